package obj

import "minicc/mid/decl"

// A Source is what the compiler knows of an object's source, beyond the lines and scopes of its atoms.
type Source struct {
	// Version is that of the DWARF to write: 4, or else 5.
	Version int
	Units   []*decl.Unit
	// Symbols gives the index of the symbol of each static variable that is in memory, and always up to date there.
	Symbols map[*decl.Static]int32
	// Constants gives the values of those that have gone, and never change.
	Constants map[*decl.Static][]byte
}

// A DebugSection is a section of DWARF. The fields that Refs name hold zero.
type DebugSection struct {
	Name  string
	Bytes []byte
	Refs  []DebugRef
}

// A DebugRef is a field whose value only the linker knows: the sum of Addend and of where its target is.
// The target is Section or Atom, if one is not nil, and otherwise Symbol.
type DebugRef struct {
	Offset  int64
	Size    int8 // 4 or 8
	From    Origin
	Symbol  int32
	Atom    *Atom
	Section *DebugSection
	Addend  int64
}

// An Origin is what a DebugRef counts from.
type Origin uint8

// The origins.
const (
	FromZero        Origin = iota // which gives an address, or an offset in a debug section
	FromField                     // the field itself
	FromThreadBlock               // the start of a thread's data
)

// DebugReloc returns the type of the relocation for r, or 0 if there is none.
func (arch *Architecture) DebugReloc(r DebugRef) uint32 {
	switch {
	case r.From == FromField:
		return arch.Relative32
	case r.From == FromThreadBlock && r.Size == 8:
		return arch.ThreadOffset64
	case r.From == FromThreadBlock:
		return arch.ThreadOffset32
	case r.Size == 8:
		return arch.Absolute64
	}
	return arch.Absolute32
}

// A Frame is the call frame information of one function, as another object file has it.
type Frame struct {
	Offset, Size int64 // of the function in its atom
	Common       *CommonFrame
	Instructions []byte
}

// A CommonFrame is what several Frames share.
type CommonFrame struct {
	CodeFactor, DataFactor, ReturnAddress int64
	IsSignal                              bool
	Instructions                          []byte
}
