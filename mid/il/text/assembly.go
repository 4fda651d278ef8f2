package text

import "minicc/mid/il"

// code reads the first operand of an asm let, as [il.Assembly.String] spells it.
//
//	"addl %2, %0" ("=r": i32, "0": i32, "ri": i32) clobbers ("rcx") labels 1
func (p *procParser) code() il.Value {
	const maxLabels = 1 << 10
	a := &il.Assembly{Template: p.string()}
	p.list("(", ")", func() {
		a.Operands = append(a.Operands, il.AsmOperand{Constraint: p.string(), Type: p.annotation()})
	})
	if p.accept("clobbers") {
		p.list("(", ")", func() { a.Clobbers = append(a.Clobbers, p.string()) })
	}
	if p.accept("labels") {
		a.Labels = int(p.integer(0, maxLabels))
	}
	spelling := a.String()
	if p.codes[spelling] == nil {
		if p.codes == nil {
			p.codes = map[string]*il.Symbol{}
		}
		p.codes[spelling] = il.NewCode(a)
	}
	return p.Code(p.codes[spelling])
}
