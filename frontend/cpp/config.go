// Package cpp is the C preprocessor: translation phases 1 to 4 of C11 5.1.1.2.
//
// In goes a source file as somebody saved it. Out come its tokens, with
// headers included, conditionals decided and macros expanded, each with a
// position in a diag.Log; and the pragmas, macros and headers that were met on
// the way. Time and memory are bounded by the limits in this file.
package cpp

import "io/fs"

// Limits on a translation unit, well above what real code needs.
const (
	MaxIncludeDepth = 200
	MaxSourceBytes  = 256 << 20 // of all files together, counting each inclusion
	MaxMacroDepth   = 1000      // invocations within arguments of invocations
	MaxMacroTokens  = 1 << 22   // that go into expanding one macro in the source text
	MaxTokens       = 1 << 25   // that all expansions together produce
)

// Config is what the command line says about preprocessing.
type Config struct {
	Arch         string // "amd64" or "arm64"
	Std          string // the value of -std=; empty means gnu17
	UnsignedChar bool   // whether plain char is unsigned
	Optimize     bool
	PIC          bool
	Freestanding bool
	GNU89Inline  bool

	Defines  []Define // -D and -U, in order
	Includes []string // -include

	// Headers are looked for in this order.
	QuoteDirs   []string // -iquote, for "name" only
	IncludeDirs []string // -I
	SystemDirs  []string // -isystem
	Builtin     fs.FS    // the embedded headers, or nil
	LibcDirs    []string // the machine's headers, and -idirafter

	SystemLibc     bool // the C library is the machine's, not the built-in runtime
	MissingHeaders bool // -MG: a missing header is a dependency, not an error

	// HasBuiltin and HasAttribute answer __has_builtin and __has_attribute. Nil answers no.
	HasBuiltin, HasAttribute func(name string) bool
}

// Define is one -D or -U flag.
type Define struct {
	Text     string // "NAME", "NAME=value" or "NAME(a)=value"
	Undefine bool
}

// Source is the main file of a translation unit.
type Source struct {
	Name string
	Text []byte
	// Embedded says that Name is a path within Config.Builtin.
	Embedded bool
}
