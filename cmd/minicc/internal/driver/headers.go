package driver

import (
	"path/filepath"
	"slices"

	"minicc/frontend/cpp"
	"minicc/runtime"
)

// headerConfig returns the preprocessor's configuration with the C library's headers in it.
func (j *job) headerConfig() cpp.Config {
	cfg := j.CPP
	first, machine := j.Target.HeaderFolders(j.Sysroot)
	switch {
	case j.NoStandardHeaders:
	case cfg.SystemLibc:
		cfg.Builtin = runtime.Folders(j.Target.Name, runtime.CompilerHeaders)
		cfg.LibcDirs = slices.Concat([]string{first}, machine, cfg.LibcDirs)
	default:
		cfg.Builtin = runtime.Folders(j.Target.Name, runtime.CompilerHeaders, runtime.HostedHeaders)
		// -I/usr/include may reach a library's header, but must not put glibc's before the runtime's.
		for _, dir := range cfg.IncludeDirs {
			if slices.Contains(machine, filepath.Clean(dir)) {
				cfg.LibcDirs = append(slices.Clip(cfg.LibcDirs), dir)
			}
		}
	}
	return cfg
}
