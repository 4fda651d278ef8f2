// Package obj holds compiled code and data between the code generator and the linker.
//
// An [Object] is a list of atoms, the symbols that name places in them, and the relocations
// that join them. Package elffile converts it to and from an ELF relocatable file; this package
// has a form for the runtime cache, the [Library], of which only what a program reaches is decoded.
// An Object that elffile returns has passed [Object.Validate]: its indices and offsets are in range.
package obj

import (
	"debug/elf"
	"strings"
)

// An Object is the result of compiling one or more source files for one machine.
type Object struct {
	Arch     *Architecture
	Atoms    []*Atom
	Symbols  []Symbol
	Features Features
	Files    []string // the source files that Line.File indexes; empty without debug information
	Dir      string   // the folder that relative Files start from; may be empty
	// Source, if not nil, is what else the compiler knows for a debugger. No reader of objects gives it.
	Source *Source
	// Debug holds the DWARF of an object that was read from an ELF file, which has no Files, Lines or Source.
	Debug []*DebugSection
	// NeedsExecutableStack is only read from ELF files.
	NeedsExecutableStack bool
}

// An Architecture is what objects, their files and their debug information need to know of a target.
type Architecture struct {
	Name    string
	Machine elf.Machine
	// These are the relocations for an address in data, for an offset in a section,
	// and for the distance from a datum to an address.
	Absolute64, Absolute32, Relative32 uint32
	// Moved is the relocation by which an executable adds its own address to a field.
	Moved uint32
	// These are for the offset of a thread-local variable in debug information, or 0 if the GNU tools have none.
	ThreadOffset64, ThreadOffset32 uint32
	// FeaturesProperty is the type of the GNU property that holds [Features].
	FeaturesProperty uint32
	// SignsReturns says that [GuardedReturns] are signed by the code, where other processors keep a shadow stack.
	SignsReturns bool
	// ArrayAlign, if not zero, is the least alignment of an array of at least that many bytes.
	ArrayAlign int64
	// PageSize is the largest page with which an executable must load.
	PageSize int64
	// ReturnAddress is the DWARF number of the return address. AfterCall holds the
	// rules for unwinding with which a function starts; the first defines the CFA.
	ReturnAddress uint8
	AfterCall     []Unwind
}

// An Atom is one function or one data object: the unit that the linker keeps or drops.
// Atoms refer to each other only through relocations.
type Atom struct {
	Kind     Kind
	Section  string // the name given by the section attribute, or ""
	Priority int    // of an InitArray or FiniArray atom: FirstPriority, 1 to 65535, or 0 for none, which runs last
	Retain   bool   // keep the atom although nothing refers to it
	Align    int64  // a power of two; 0 means 1
	Size     int64
	Bytes    []byte // may be shorter than Size: the rest is zero
	Relocs   []Reloc
	Lines    []Line   // of a Text atom, in order of offset
	Unwind   []Unwind // of a Text atom, in order of offset
	// IsForeign is set in an atom that was read from an ELF file. It has Frames in place of Unwind.
	IsForeign bool
	Frames    []Frame
	// IsWritable is set in a Text atom whose section is both writable and executable. It is only read from ELF files.
	IsWritable bool
	// Scope, of a Text atom that was compiled from C under -g, is the body of its function. No reader of objects gives it.
	Scope *Scope
	// Handler, of a Text atom, is only written to ELF files: the built-in runtime has no unwinder.
	Handler *Handler
	// Address, if not nil, is where an empty atom is whatever the layout: the value of an absolute
	// symbol. It is only read from ELF files.
	Address *int64
}

// IsRoot reports whether a linker keeps the atom although nothing refers to it.
func (a *Atom) IsRoot() bool {
	p := a.Placement()
	return a.Retain || p.Name != "" || p.Kind.IsHookList()
}

// A Handler is what an unwinder does about a function's frames.
type Handler struct {
	Personality *Atom // the function that it calls for each
	Datum       int32 // what _Unwind_GetLanguageSpecificData then gives
}

// FirstPriority is the Priority that a section's name spells as 0.
const FirstPriority = -1

// A Kind says what an atom holds, and so where the linker puts it.
type Kind uint8

// The kinds of atom.
const (
	Text         Kind = iota // machine code
	ReadOnly                 // constants with no absolute addresses in them
	RelRO                    // constants that a dynamic loader must relocate first
	Data                     // writable, initialised
	Zero                     // writable, all zero; takes no room in a file
	ThreadData               // like Data, once for each thread
	ThreadZero               // like Zero, once for each thread
	InitArray                // addresses of functions to call before main
	FiniArray                // addresses of functions to call at exit
	PreinitArray             // addresses of functions to call before those of any InitArray
	NumKinds
)

// IsZero reports whether atoms of this kind have no bytes and no relocations.
func (k Kind) IsZero() bool { return k == Zero || k == ThreadZero }

// IsHookList reports whether atoms of this kind list functions for the runtime to call.
func (k Kind) IsHookList() bool { return k == PreinitArray || k == InitArray || k == FiniArray }

// IsThreadLocal reports whether each thread has its own copy of atoms of this kind.
func (k Kind) IsThreadLocal() bool { return k == ThreadData || k == ThreadZero }

// A Symbol names a place in an atom, or something that another object must define.
// A Local symbol whose name is empty, or that of a label or a string literal, is left out of executables.
type Symbol struct {
	Name         string
	Atom         int32 // an index in Object.Atoms, or Undefined
	Offset, Size int64
	Type         SymbolType
	Binding      Binding
	Visibility   elf.SymVis
}

// IsAnonymous reports whether the symbol exists only for relocations to refer to.
func (s *Symbol) IsAnonymous() bool {
	return s.Binding == Local && (s.Name == "" || strings.HasPrefix(s.Name, ".L") || strings.HasPrefix(s.Name, ".str."))
}

// Undefined is the Atom of a symbol that the object uses but does not define.
const Undefined = -1

// A SymbolType says what a symbol names.
type SymbolType uint8

// The types of symbol.
const (
	NoType            SymbolType = iota // a label, or an undefined symbol of unknown type
	FuncSymbol                          // a function
	DataSymbol                          // an object
	ThreadLocalSymbol                   // a thread-local object; undefined ones need this type too
	IndirectSymbol                      // a function whose address is what the code here returns, when the program is loaded
)

// IsFunction reports whether a symbol of this type can be called.
func (t SymbolType) IsFunction() bool { return t == FuncSymbol || t == IndirectSymbol }

// A Binding says who can see a symbol, and which of several definitions wins.
type Binding uint8

// The bindings.
const (
	Local  Binding = iota // seen only in its own object
	Global                // seen everywhere, defined once
	Weak                  // gives way to a Global definition; its address is 0 if there is none
	// Common gives way to a Global definition, and beats a Weak one. Several become one, with the
	// greatest size and alignment. Its atom is all zero, and has no other symbol.
	Common
)

// A Reloc asks the linker to write the address of Symbol plus Addend at Offset in an atom.
type Reloc struct {
	Offset int64
	Type   uint32 // the machine's ELF relocation type
	Symbol int32  // an index in Object.Symbols
	Addend int64
}

// A Line says that the code from Offset on comes from a line of Object.Files[File].
// A debugger takes the second Line of a function as the end of its prologue.
type Line struct {
	Offset, File, Line int32
	// Midway is set if no statement starts here, so that a debugger must not stop for it.
	Midway bool
}

// An Unwind says how to find the caller's frame once the code before Offset has run.
// A function starts with [Architecture.AfterCall]. The CFA is the canonical frame address.
type Unwind struct {
	Offset   int32
	Op       UnwindOp
	Register uint8 // DWARF number
	Value    int64
}

// An UnwindOp is one kind of change to the unwinding rules.
type UnwindOp uint8

// The changes to the unwinding rules.
const (
	DefineCFA       UnwindOp = iota // the CFA is Register + Value
	SaveRegister                    // the caller's Register is stored at CFA + Value
	RestoreRegister                 // Register holds the caller's value again
	RememberState                   // push all the rules
	RestoreState                    // pop them
	ToggleSigned                    // the return address now has a signature, or has one no more
)
