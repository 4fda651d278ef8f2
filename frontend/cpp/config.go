// Package cpp is the C preprocessor: translation phases 1 to 4 of C11 5.1.1.2.
//
// In goes a source file as somebody saved it. Out come its tokens, with
// headers included, conditionals decided and macros expanded, each with a
// position in a diag.Log; and the pragmas and macros that were met on the
// way. Time and memory are bounded by the limits in this file.
package cpp

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"minicc/frontend/target"
)

// Limits on a translation unit, well above what real code needs.
const (
	maxIncludeDepth = 200
	maxInclusions   = 100_000
	maxSourceBytes  = 512 << 20 // of all files together, counting each inclusion
	maxNesting      = 1000      // of invocations within arguments, and of operators in #if
	maxMacroWork    = 1 << 23   // tokens handled to expand one macro in the source text
	maxTotalWork    = 1 << 27   // tokens handled by all expansions together
	maxTokens       = 1 << 24   // in the output
)

// Config is what the command line says about the source: about preprocessing,
// and about the dialect, much of which shows in the predefined macros.
type Config struct {
	Target       target.Target
	Std          string // the value of -std=; empty means the default dialect
	ProvesC23    bool   // the unit has shown that the default dialect is to be C23 for it
	PIC          bool
	Freestanding bool
	GNU89Inline  bool
	Trigraphs    bool

	PIE, Exceptions bool
	// Level is what follows -O, and empty without that flag. NoInline is -fno-inline.
	Level    string
	NoInline bool
	// AsmKeywords says whether asm and typeof are keywords; nil leaves that to Std.
	AsmKeywords *bool

	// The layout of types.
	ShortEnums, UnsignedBitFields bool
	// LaxVectorConversions is for the checker alone.
	LaxVectorConversions bool
	PackStructs          bool // -fpack-struct
	DefaultPack          int  // -fpack-struct=N

	MSExtensions, Trapv bool
	// Wrapv is for warnings alone.
	Wrapv bool

	// Prefills is -ftrivial-auto-var-init. LandingPads and GuardedReturns are the halves of -fcf-protection and -mbranch-protection.
	Prefills, LandingPads, GuardedReturns bool

	// Floating point.
	TrappingMath, RoundingMath, SignallingNaNs bool // each only if it is asked for
	FastMath, FiniteMathOnly, NoMathErrno      bool
	SinglePrecisionConstants                   bool
	Contracts                                  bool // -ffp-contract=fast

	// KeepUndefined leaves undefined arithmetic on constants to be found when the program runs.
	KeepUndefined bool

	// What is emitted even if nothing uses it.
	KeepInlineFunctions, KeepStaticFunctions, KeepStaticObjects bool
	// Describe keeps what a debugger wants to know of declarations.
	Describe bool

	Defines            []Define // -D and -U, in order
	Includes           []string // -include
	MacroFiles         []string // -imacros
	OnlyStandardMacros bool     // -undef

	// What else [Output.Text] has. They count only with ForText.
	KeepComments      bool // -C
	KeepMacroComments bool // -CC: those in macros too
	KeepDefinitions   bool // -dD

	// Headers are looked for in this order.
	QuoteDirs   []string // -iquote, for "name" only
	IncludeDirs []string // -I
	SystemDirs  []string // -isystem
	Builtin     []fs.FS  // the embedded headers
	LibcDirs    []string // the machine's headers, and -idirafter
	EmbedDirs   []string // --embed-dir

	SystemLibc     bool // the C library is the machine's, not the built-in runtime
	IsRuntime      bool // the unit is a part of the built-in runtime
	ForText        bool // -E: keep what [Output.Text] needs to know of the layout
	MissingHeaders bool // -MG: a missing header is a dependency, not an error

	FilePrefixMap PrefixMap // for __FILE__

	// OnHeader, if not nil, is told once of each file of the machine that is included.
	OnHeader func(Header)
	// HasBuiltin and HasAttribute answer __has_builtin and __has_attribute. Nil answers no.
	HasBuiltin, HasAttribute func(name string) bool
}

// Define is one -D or -U flag.
type Define struct {
	Text     string // "NAME", "NAME=value" or "NAME(a)=value"
	Undefine bool
}

// PrefixMap renames folders, so that a build does not record where it was made.
type PrefixMap []PrefixMapping

// PrefixMapping is one -ffile-prefix-map=From=To.
type PrefixMapping struct{ From, To string }

// Apply returns path as the last mapping that fits it renames it.
func (m PrefixMap) Apply(path string) string {
	for _, mapping := range slices.Backward(m) {
		if rest, ok := strings.CutPrefix(path, mapping.From); ok {
			return mapping.To + rest
		}
	}
	return path
}

// Source is the main file of a translation unit.
type Source struct {
	Name         string
	Text         []byte
	FS           fs.FS // where Name and its neighbours are; nil for the machine's files
	Preprocessed bool  // a .i file, in which no macro is predefined
	Assembly     bool  // a .S file: see assembly.go
}

// Dialect is a version of C.
type Dialect struct {
	Year int  // 1989, 1999, 2011, 2017 or 2023
	GNU  bool // with the extensions that take names from the program, such as linux
	// AsmKeywords makes keywords of asm and typeof, and in C89 of inline.
	AsmKeywords bool
	// IsDefault marks the dialect without -std. It has all of gnu17 and of gnu23, and where they conflict, the Year decides.
	IsDefault bool
}

// Has reports whether d has what C gained in the given year.
func (d Dialect) Has(since int) bool { return since <= d.Year || since == 2023 && d.IsDefault }

// Never stands for the year in which C gained what is only an extension.
const Never = 9999

// Lacking names d, in a message about something that C has had since a later year.
func (d Dialect) Lacking(since int) string {
	if since == Never {
		return "ISO C"
	}
	return fmt.Sprintf("C%02d", d.Year%100)
}

// ParseDialect reads the value of -std=.
func ParseDialect(std string) (d Dialect, ok bool) {
	if std == "" {
		return Dialect{Year: 2017, GNU: true, AsmKeywords: true, IsDefault: true}, true
	}
	version, gnu := strings.CutPrefix(std, "gnu")
	switch {
	case gnu:
	case strings.HasPrefix(std, "c"):
		version = std[1:]
	case strings.HasPrefix(std, "iso9899:") && len(std) >= len("iso9899:1990"):
		version = std[len("iso9899:19"):]
	default:
		return d, false
	}
	year, ok := map[string]int{
		"89": 1989, "90": 1989, "9409": 1989, "99": 1999, "9x": 1999, "11": 2011, "1x": 2011,
		"17": 2017, "18": 2017, "23": 2023, "24": 2023, "2x": 2023,
	}[version]
	if !ok {
		return d, false
	}
	return Dialect{Year: year, GNU: gnu, AsmKeywords: gnu}, true
}
