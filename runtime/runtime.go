// Package runtime holds minicc's built-in C library as source text: its headers,
// and the C files that minicc compiles on first use and links into executables.
//
// The library stands on raw Linux system calls and serves every target from the
// same sources. What differs stands in headers under target/NAME, which the include
// path selects. docs/runtime.md says what it offers to programs and what it
// needs from the compiler and the linker.
package runtime

import (
	"embed"
	"io/fs"
	"path"
	"slices"
)

// The header folders of [Files], in the order in which they are searched.
const (
	// CompilerHeaders describe the language and the target, and declare no
	// functions. They also go in front of the machine's headers with --libc=system.
	CompilerHeaders = "include/compiler"
	// HostedHeaders declare the built-in library.
	HostedHeaders = "include/hosted"
	// PrivateHeaders are searched only when compiling [Part.Sources].
	PrivateHeaders = "include/private"
)

//go:generate go run ./internal/mathgen

//go:embed include src target
var files embed.FS

// Files returns every header and source file of the library.
func Files() fs.FS { return files }

// TargetFolder returns the folder of [Files] that holds a target's part of a header folder.
func TargetFolder(target, headers string) string {
	return path.Join("target", target, path.Base(headers))
}

// Folders returns the include path for a target: each of the header folders, and then the target's part of it.
func Folders(target string, headers ...string) []fs.FS {
	var list []fs.FS
	for _, common := range headers {
		for _, name := range []string{common, TargetFolder(target, common)} {
			if _, err := fs.Stat(files, name); err == nil {
				folder, _ := fs.Sub(files, name) // only a malformed name fails
				list = append(list, folder)
			}
		}
	}
	return list
}

// A Part of the library is compiled as one module, and only for a program that names something
// which the parts before it lack. It may use those. It may refer to a later part only weakly.
// Only Core has weak definitions and constructors.
type Part string

// The parts.
const (
	Core    Part = "core"    // what most programs use
	Checked Part = "checked" // what hardened code calls
	Rare    Part = "rare"    // the rest of ISO C
	Unix    Part = "unix"    // the rest of POSIX
)

// Parts returns the parts in order.
func Parts() []Part { return []Part{Core, Checked, Rare, Unix} }

// partOf returns the part that a folder of sources belongs to.
func partOf(folder string) Part {
	switch folder {
	case "checked":
		return Checked
	case "complex", "extended", "wide":
		return Rare
	case "network", "patterns", "unix":
		return Unix
	}
	return Core
}

// Sources returns the paths, within [Files], of the part's translation units,
// in a fixed order. Each serves every target. They must be compiled without
// type-based alias analysis and without fusing multiplications and additions.
func (p Part) Sources(v Variant) []string {
	paths, err := fs.Glob(files, "src/*/*.c")
	if err != nil {
		panic(err) // only a malformed pattern fails
	}
	return slices.DeleteFunc(paths, func(file string) bool {
		folder := path.Base(path.Dir(file))
		return partOf(folder) != p || folder == "threads" && !v.Threaded
	})
}
