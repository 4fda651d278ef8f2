// Package cmdline reads minicc's command line, which is gcc's with a few additions.
//
// In go the arguments; out come Options. Response files are expanded, gcc's
// spellings are normalised to --name=value, and pflag reads the result. A flag
// that cannot change what a program means is accepted and ignored; one that
// would, and that minicc lacks, is an error.
package cmdline

import (
	"minicc/backend/emit"
	"minicc/frontend/cpp"
	"minicc/frontend/diag"
	"minicc/frontend/target"
	"minicc/ilgen"
)

// Stage is how far to take the inputs. Of several that are asked for, the earliest wins.
type Stage int

// The stages.
const (
	Executable   Stage = iota
	Object             // -c
	Assembly           // -S
	IL                 // --emit=il
	Checked            // -fsyntax-only
	Preprocessed       // -E, -M, -MM
)

// Options is what the command line asks for.
type Options struct {
	Stage  Stage
	Inputs []Input
	Output string // empty for the default
	Query  string // a question about minicc itself, such as "version", to answer instead of compiling

	Target target.Target
	CPP    cpp.Config // without the folders of the C library
	Lower  ilgen.Options

	// Preprocessing.
	NoLineMarkers     bool // -P
	Macros            bool // -dM
	NoStandardHeaders bool // -nostdinc
	ListHeaders       bool // -H
	Sysroot           string
	Dependencies      Dependencies

	// Diagnostics.
	Warnings diag.Options
	Colour   string // "always", "never" or "auto"
	Verbose  bool
	Notes    []string // about flags that have no effect

	// Code.
	Optimise        bool
	DisabledPasses  map[string]bool
	FuseMultiplyAdd bool
	Hardening       emit.Hardening
	ChecksHeap      bool // some flag asks for hardening, and so for the built-in free to check its argument
	FramePointer    bool
	Debug           bool
	DebugVersion    int // of DWARF; 0 for the usual one
	DebugPrefixMap  cpp.PrefixMap
	Check           string // "none", "default" or "all"
	Certificate     string // where to write one, or empty
	Semantics       string // how IL text is read: "f", "i", or empty to go by its form
	After           string // the pass whose result --emit=il prints
	WholeProgram    bool   // --emit=il optimises as for an executable
	TimePasses      bool
	Threads         int

	SaveTemporaries string // "obj" or "cwd", for where they go; or empty
	Assembler       Assembler

	// Linking.
	LibraryDirs []string
	Strip       bool
	LTO         LTO
	SystemCC    string // the command that links with --libc=system; empty to look for one
}

// Input is a file, or a flag whose place among the files matters to a linker.
type Input struct {
	Kind InputKind
	Text string // the path, the library's name or the flag
}

// InputKind says what an Input is.
type InputKind int

// The kinds of Input.
const (
	C                  InputKind = iota
	PreprocessedC                // .i
	ILText                       // .il
	Header                       // .h, to be precompiled
	AssemblyText                 // .s
	AssemblyWithMacros           // .S and .sx
	LinkerFile                   // an object, an archive or a shared library
	Library                      // -l
	LinkerOption                 // a word of -Wl or -Xlinker
	LinkFlag                     // a flag such as -shared, as gcc spells it
)

// IsSource reports whether minicc compiles the input to IL.
func (in Input) IsSource() bool { return in.Kind <= ILText }

// IsAssembly reports whether the input is for the assembler.
func (in Input) IsAssembly() bool { return in.Kind == AssemblyText || in.Kind == AssemblyWithMacros }

// IsText reports whether minicc reads the input as text, and can make an output of its own from it.
func (in Input) IsText() bool { return in.Kind < LinkerFile }

// IsFile reports whether Text is a path.
func (in Input) IsFile() bool { return in.Kind <= LinkerFile }

// Dependencies is what the -M flags ask for.
type Dependencies struct {
	Instead    bool     // -M, -MM: write the rule instead of the preprocessed text
	Alongside  bool     // -MD, -MMD: write it as well as the output
	SkipSystem bool     // -MM, -MMD
	Phony      bool     // -MP
	File       string   // -MF
	Targets    []string // -MT and -MQ, quoted for make
}
