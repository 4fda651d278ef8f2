// Package runtime holds minicc's built-in C library as source text: its headers,
// and the C files that minicc compiles on first use and links into executables.
//
// The library stands on raw Linux system calls and serves amd64 and arm64 from
// the same sources. docs/runtime.md says what it offers to programs and what it
// needs from the compiler and the linker.
package runtime

import (
	"embed"
	"io/fs"
)

// The header folders of [Files], in the order in which they are searched.
const (
	// CompilerHeaders describe the language and the target, and declare no
	// functions. They also go in front of the machine's headers with --libc=system.
	CompilerHeaders = "include/compiler"
	// HostedHeaders declare the built-in library.
	HostedHeaders = "include/hosted"
	// PrivateHeaders are searched only when compiling [Sources].
	PrivateHeaders = "include/private"
)

//go:generate go run ./internal/mathgen

//go:embed include src
var files embed.FS

// Files returns every header and source file of the library.
func Files() fs.FS { return files }

// Sources returns the paths, within [Files], of the library's translation units,
// in a fixed order. Each serves both targets. They must be compiled without
// type-based alias analysis and without fusing multiplications and additions.
func Sources() []string {
	paths, err := fs.Glob(files, "src/*/*.c")
	if err != nil {
		panic(err) // only a malformed pattern fails
	}
	return paths
}
