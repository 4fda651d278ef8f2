// Package target describes each machine as C sees it: its names, its types, its
// predefined macros, and those choices of its gcc that programs come to depend on.
//
// The preprocessor, the checker, ilgen and the driver ask a [Target] for a
// property. None of them knows a target by name.
package target

import (
	"runtime"
	"slices"
	"strings"

	"minicc/backend/inline"
	"minicc/frontend/ctype"
)

// A Target is a processor and its Linux ABI.
type Target struct {
	// Name is as in --target, GOARCH, IL text and the runtime's folders.
	Name string
	// CPU is the name in GNU and QEMU tools.
	CPU string
	// Features are those that the command line permits.
	Features  Features
	catalogue *catalogue
	// Builtins names the table of package intrinsic that holds the builtins which only this target has.
	// Their names start with one of builtinPrefixes.
	Builtins        string
	builtinPrefixes []string
	// Macros holds the #define lines that are not common to all targets.
	Macros string

	// CharKind and WideCharKind are the ABI's, unless the command line has changed them.
	CharKind, WideCharKind, LongDoubleKind ctype.Kind
	// BitIntChunk is the size and the alignment of each part of a _BitInt of more than 64 bits.
	BitIntChunk uint8
	// UnnamedBitFieldsAlign says that a bit-field without a name aligns its record as one with a name does.
	UnnamedBitFieldsAlign bool
	VaList                VaList
	// MaxVectorAlign bounds the alignment of a vector, which is otherwise its size.
	MaxVectorAlign int64
	// WideVectors is the feature that gives vector registers 32 bytes, if there is one.
	WideVectors Features

	// Records says what the calling convention needs to know of a struct or a union.
	Records RecordPassing
	// ArgumentsBackwards says that gcc evaluates the arguments of a call from the last to the first.
	ArgumentsBackwards bool
	// UpdatesAreBarriers says that no access of memory passes an atomic update.
	UpdatesAreBarriers bool
	// FramePointer is the register's number in DWARF.
	FramePointer int64
	Idioms       *Idioms
	// BranchProtection is the flag that has the processor check indirect branches and returns,
	// and FullBranchProtection its value for both.
	BranchProtection, FullBranchProtection string
	// LandingPadsMacro and SignedReturnsMacro tell of the halves of -mbranch-protection.
	LandingPadsMacro, SignedReturnsMacro string
	// AllInstructions is the option, if one is needed, with which GNU as takes the instructions of all extensions.
	AllInstructions string
}

// VaList describes the struct behind va_list.
type VaList struct {
	Tag     string
	Members []Member
	InArray bool // va_list is an array of one such struct
}

// A Member is an integer, or a pointer to void.
type Member struct {
	Name string
	Kind ctype.Kind
}

// RecordPassing is a way to choose the registers for a record.
type RecordPassing uint8

// The ways.
const (
	ByEightbytes  RecordPassing = iota // each eight bytes have a class, as in the System V psABI
	ByHomogeneity                      // up to four floats of one type travel apart, as in AAPCS64
)

// All returns every target.
func All() []Target { return []Target{AMD64(), ARM64()} }

// Named returns the target whose Name or CPU is name.
func Named(name string) (Target, bool) {
	for _, t := range All() {
		if name == t.Name || name == t.CPU {
			return t, true
		}
	}
	return Target{}, false
}

// Assumed returns the target for when nothing chooses one.
func Assumed() Target { return All()[0] }

// Host returns the target with this machine's processor, or else the assumed one.
func Host() Target {
	if t, ok := Named(runtime.GOARCH); ok {
		return t
	}
	return Assumed()
}

// IsNative reports whether this machine runs the target's executables without an emulator.
func (t *Target) IsNative() bool { return runtime.GOOS == "linux" && runtime.GOARCH == t.Name }

// Triple returns the GNU name of the target.
func (t *Target) Triple() string { return t.CPU + "-linux-gnu" }

// CrossRoot returns the folder in which other machines keep the target's C library.
func (t *Target) CrossRoot() string { return "/usr/" + t.Triple() }

// HeaderFolders returns where the machine keeps the target's headers: those
// that are searched first, and those of the C library itself.
func (t *Target) HeaderFolders(sysroot string) (first string, library []string) {
	first = t.CrossRoot() + "/include"
	if t.IsNative() {
		first = "/usr/local/include"
	}
	return sysroot + first, []string{sysroot + "/usr/include/" + t.Triple(), sysroot + "/usr/include"}
}

// MayHaveBuiltin reports whether it is worth looking for name among [Target.Builtins].
func (t *Target) MayHaveBuiltin(name string) bool {
	return slices.ContainsFunc(t.builtinPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// Char returns plain char.
func (t *Target) Char() *ctype.Type { return ctype.Basic(t.CharKind) }

// WideChar returns wchar_t.
func (t *Target) WideChar() *ctype.Type { return ctype.Basic(t.WideCharKind) }

// LongDouble returns long double.
func (t *Target) LongDouble() *ctype.Type { return ctype.Basic(t.LongDoubleKind) }

// NewVaList returns va_list. Each call makes a distinct struct type.
func (t *Target) NewVaList() *ctype.Type {
	var members []ctype.Member
	for _, m := range t.VaList.Members {
		member := ctype.Member{Name: m.Name, Type: ctype.PointerTo(ctype.Basic(ctype.Void))}
		if m.Kind != ctype.Pointer {
			member.Type = ctype.Basic(m.Kind)
		}
		members = append(members, member)
	}
	list := ctype.NewRecord(ctype.Struct, t.VaList.Tag)
	list.Define(ctype.Packing{}, members)
	if t.VaList.InArray {
		return ctype.ArrayOf(list, 1)
	}
	return list
}

// HasWideVectors reports whether a function with the features has vector registers of 32 bytes.
func (t *Target) HasWideVectors(f Features) bool { return f&t.WideVectors != 0 }

// Asm says what the words of an asm statement mean.
func (t *Target) Asm() *inline.Target { return t.catalogue.asm() }
