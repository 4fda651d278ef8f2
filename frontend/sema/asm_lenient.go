package sema

import (
	"strings"

	"minicc/backend/inline"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// Many asm statements say less than they do, and work because of where gcc's optimiser stops. This one
// goes further, and across files. So a statement is trusted less if its template shows that it must be.

// distrust takes care of a statement that reads memory or uses registers without saying so.
func (a *asmChecker) distrust() {
	addresses := strings.Contains(a.Template, "(%") || strings.Contains(a.Template, "[%")
	a.Acts = a.Acts || addresses && !strings.Contains(a.Template, "lea")
	// Only the calling convention says what such a register holds, and that the caller does not mind.
	if owner := a.fn.global; owner != nil && !owner.Inline && !owner.AlwaysInline && a.namedRegisters()&^a.declaredRegisters() != 0 {
		owner.NoInline, owner.Used = true, owner.Used || owner.Linkage == tree.External
	}
}

// namedRegisters returns the general registers that the template spells out.
func (a *asmChecker) namedRegisters() (named il.RegSet) {
	afterPercent := false
	for piece := range inline.Pieces(a.Template) {
		words := strings.FieldsFunc(piece.Text, func(r rune) bool {
			return r != '_' && r != '.' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
		})
		for i := 0; piece.Kind == inline.Verbatim && i < len(words); i++ {
			if reg, ok := a.machine.Named(words[i]); ok && (!a.machine.MarksRegisters || afterPercent && i == 0) {
				named |= il.Regs(reg)
			}
		}
		afterPercent = piece.Kind == inline.Percent
	}
	return named &^ a.machine.Vectors &^ a.machine.Stack
}

// declaredRegisters returns those that the statement clobbers, or that an operand must be in.
func (a *asmChecker) declaredRegisters() (declared il.RegSet) {
	for _, name := range a.Clobbers {
		declared |= a.machine.Clobbered(name)
	}
	for i, o := range a.Operands {
		if regs := a.places[i].Registers; regs.Len() == 1 || o.IsPair && regs.Len() == 2 {
			declared |= regs
		} else if o.X == nil {
			declared |= il.Regs(a.machine.StackPointer)
		}
	}
	return declared
}
