package driver

import (
	"embed"
	"io/fs"
	"path/filepath"
	"slices"

	"minicc/frontend/cpp"
	"minicc/runtime"
)

// glibcFixes holds headers that stand in front of the few of glibc's that minicc cannot take as they are.
//
//go:embed c/glibc
var glibcFixes embed.FS

// headerConfig returns the preprocessor's configuration with the C library's headers in it.
func (j *job) headerConfig() cpp.Config {
	cfg, triple := j.CPP, j.Target.Triple()
	machine := []string{j.Sysroot + "/usr/include/" + triple, j.Sysroot + "/usr/include"}
	switch {
	case j.NoStandardHeaders:
	case cfg.SystemLibc:
		cfg.Builtin = append(folders(runtime.Files(), runtime.CompilerHeaders), folders(glibcFixes, "c/glibc")...)
		first := j.Sysroot + "/usr/local/include"
		if !j.isNative() {
			first = j.Sysroot + "/usr/" + triple + "/include"
		}
		cfg.LibcDirs = slices.Concat([]string{first}, machine, cfg.LibcDirs)
	default:
		cfg.Builtin = folders(runtime.Files(), runtime.CompilerHeaders, runtime.HostedHeaders)
		// -I/usr/include may reach a library's header, but must not put glibc's before the runtime's.
		for _, dir := range cfg.IncludeDirs {
			if slices.Contains(machine, filepath.Clean(dir)) {
				cfg.LibcDirs = append(slices.Clip(cfg.LibcDirs), dir)
			}
		}
	}
	return cfg
}

func folders(files fs.FS, names ...string) []fs.FS {
	var list []fs.FS
	for _, name := range names {
		folder, err := fs.Sub(files, name)
		if err != nil {
			panic(err) // only a malformed name fails
		}
		list = append(list, folder)
	}
	return list
}
