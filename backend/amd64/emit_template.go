package amd64

import (
	"minicc/backend/amd64/asmwords"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// BeforeTemplate gives an empty x87 stack to a template that clobbers it.
func (e *emitter) BeforeTemplate(l *il.Let) {
	if l.Regs.Lost(il.F80)&x87Registers != 0 {
		e.emptyX87(nil)
	}
	e.flags = flagsState{}
}

func (e *emitter) SpellMemory(operands []il.Value, t il.Type, modifier byte) string {
	if len(operands) == machine.AddressArgs {
		return asmwords.Address(e.spellOperand(e.address(&il.Let{Args: operands})), t, modifier)
	}
	return asmwords.Address(e.spellOperand(e.operand(operands[0], t)), t, modifier)
}
