package backend

import (
	"debug/elf"

	"minicc/backend/obj"
	"minicc/mid/il"
)

// This file says how the symbols of a module look to a linker, in an object and in assembly text alike.

func (g *Generator) bindingOf(sym *il.Symbol) obj.Binding {
	switch {
	case sym.Linkage == il.Local:
		return obj.Local
	case g.isCommon(sym):
		return obj.Common
	case sym.Linkage == il.Weak || sym.Is(il.Tentative):
		return obj.Weak
	}
	return obj.Global
}

// isCommon reports whether sym is a tentative definition that ELF can express. A common symbol
// has no place in the object, and so no contents, section or alias.
func (g *Generator) isCommon(sym *il.Symbol) bool {
	return sym.Is(il.Tentative) && sym.Linkage == il.Global && sym.Data != nil && isBlank(sym.Data) && sym.Section == "" && !g.hasAlias[sym]
}

func isBlank(d *il.Data) bool { return len(d.Relocs) == 0 && len(withoutTrailingZeros(d.Bytes)) == 0 }

func withoutTrailingZeros(data []byte) []byte {
	for len(data) > 0 && data[len(data)-1] == 0 {
		data = data[:len(data)-1]
	}
	return data
}

// commonAtom returns the atom for a common symbol. It asks for no more alignment than the
// convention does, since a linker complains if the definition that wins has less.
func (g *Generator) commonAtom(sym *il.Symbol) obj.Atom {
	atom := obj.Atom{Kind: obj.Zero, Align: max(sym.Data.Align, 1), Size: sym.Data.Size}
	if least := g.target.Format().ArrayAlign; sym.Is(il.ThreadLocal) {
		atom.Kind = obj.ThreadZero
	} else if atom.Size >= least {
		atom.Align = max(atom.Align, least)
	}
	return atom
}

func visibilityOf(sym *il.Symbol) elf.SymVis {
	switch {
	case sym.Linkage == il.Local:
	case sym.Is(il.Internal):
		return elf.STV_INTERNAL
	case sym.Is(il.Hidden):
		return elf.STV_HIDDEN
	case sym.Is(il.Protected):
		return elf.STV_PROTECTED
	}
	return elf.STV_DEFAULT
}

func aliased(sym *il.Symbol) *il.Symbol {
	for sym.AliasOf != nil {
		sym = sym.AliasOf
	}
	return sym
}

// NeedsGOT reports whether the address of sym must be loaded from the global offset table.
func (o *Options) NeedsGOT(sym *il.Symbol) bool {
	switch {
	case !o.PIC || sym.Linkage == il.Local:
		return false
	case sym.Is(il.Hidden):
		return !sym.IsDefined() && sym.Linkage == il.Weak // it may be null
	}
	// An executable may hold its own copy of a library's protected variable.
	return !sym.IsDefined() || sym.Is(il.Preemptible|il.Tentative) || o.Shared && sym.Is(il.Protected)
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
func (o *Options) TLSModelOf(sym *il.Symbol) TLSModel {
	switch {
	case o.Shared && !sym.Is(il.StaticTLS):
		return GlobalDynamic
	case o.Shared || o.PIC && (!sym.IsDefined() || sym.Is(il.Tentative)):
		return InitialExec
	}
	return LocalExec
}
