package emit

import (
	"bytes"
	"debug/elf"

	"minicc/backend/obj"
	"minicc/mid/il"
)

// This file says how the symbols of a module look to a linker.

func (m *Module) bindingOf(sym *il.Symbol) obj.Binding {
	switch {
	case sym.Linkage == il.Local:
		return obj.Local
	case m.isCommon(sym):
		return obj.Common
	case sym.Linkage == il.Weak || sym.Is(il.Tentative):
		return obj.Weak
	}
	return obj.Global
}

// isCommon reports whether sym is a tentative definition that ELF can express. A common symbol
// has no place in the object, and so no contents, section or alias.
func (m *Module) isCommon(sym *il.Symbol) bool {
	return sym.Is(il.Tentative) && sym.Linkage == il.Global && sym.Data != nil && isBlank(sym.Data) && sym.Section == "" && !m.hasAlias[sym]
}

func isBlank(d *il.Data) bool {
	return len(d.Relocs) == 0 && len(bytes.TrimRight(d.Bytes, "\x00")) == 0
}

// commonAtom returns the atom for a common symbol. It asks for no more alignment than the
// convention does, since a linker complains if the definition that wins has less.
func (m *Module) commonAtom(sym *il.Symbol) obj.Atom {
	atom := obj.Atom{Kind: obj.Zero, Align: max(sym.Data.Align, 1), Size: sym.Data.Size}
	if least := m.arch.ArrayAlign; sym.Is(il.ThreadLocal) {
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
