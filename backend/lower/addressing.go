package lower

import "minicc/mid/il"

// Addressing says where the code may be loaded, and so how it reaches a symbol.
type Addressing struct {
	// PIC makes code that runs at any address, and Shared makes it fit for a shared library too.
	PIC, Shared bool
}

// NeedsGOT reports whether the address of sym must be loaded from the global offset table.
func (a Addressing) NeedsGOT(sym *il.Symbol) bool {
	switch {
	case sym.Is(il.Indirect):
		return a.PIC
	case !a.PIC || sym.Linkage == il.Local:
		return false
	case sym.Is(il.Hidden):
		return !sym.IsDefined() && sym.Linkage == il.Weak // it may be null
	}
	// An executable may hold its own copy of a library's protected variable.
	return !sym.IsDefined() || sym.Is(il.Preemptible|il.Tentative) || a.Shared && sym.Is(il.Protected)
}

// A TLSModel is a way to find thread-local data.
type TLSModel uint8

// The models, by their names in the ELF conventions.
const (
	LocalExec     TLSModel = iota // the linker knows its distance from the thread pointer
	InitialExec                   // the dynamic linker puts that distance in the global offset table
	GlobalDynamic                 // a call finds it
)

// TLSModelOf returns the cheapest model that the kind of output allows for sym.
func (a Addressing) TLSModelOf(sym *il.Symbol) TLSModel {
	switch {
	case a.Shared && !sym.Is(il.StaticTLS):
		return GlobalDynamic
	case a.Shared || a.PIC && (!sym.IsDefined() || sym.Is(il.Tentative)):
		return InitialExec
	}
	return LocalExec
}
