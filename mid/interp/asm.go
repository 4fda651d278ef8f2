package interp

import (
	"strings"

	"minicc/mid/il"
)

// asm runs an asm let whose template is empty. A result is the operand that is tied to it, or that was in its register; any other is arbitrary.
func (m *machine) asm(l *il.Let, args []datum) {
	a := m.proc.AssemblyOf(l)
	if strings.TrimSpace(a.Template) != "" {
		m.unsupported("inline assembly that has instructions")
	}
	if l.Op == il.Asm {
		m.refusePoison(args, l.Op)
	}
	var inputs []il.AsmOperand
	for _, o := range a.Operands {
		if o.IsInput() {
			inputs = append(inputs, o)
			args[len(inputs)].escape()
		}
	}
	var results []datum
	for i, o := range a.Operands {
		if !o.IsResult() {
			continue
		}
		result := m.arbitrary(Value{Type: o.Type})
		for j, input := range inputs {
			if arg := args[1+j]; sharesPlace(input, o, i) {
				if result = arg.with(provenance{}); arg.Type.IsInt() && o.Type.IsInt() && arg.Type != o.Type {
					result = m.scalar(operation{op: resizing(arg.Type, o.Type), t: o.Type}, []datum{result})
				}
			}
		}
		results = append(results, result)
	}
	if a.Labels > 0 {
		results = append(results, plain(FromBits(il.I32, 0))...)
	}
	m.complete(results...)
}

func resizing(from, to il.Type) il.Op {
	if from < to {
		return il.ZExt
	}
	return il.Trunc
}

// sharesPlace reports whether input is where result, which is operand i of the template, will be.
func sharesPlace(input, result il.AsmOperand, i int) bool {
	tie, isTied := input.Tie()
	return isTied && tie == i || strings.HasPrefix(input.Constraint, "{") && input.Constraint == result.Places()
}
