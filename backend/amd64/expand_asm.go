package amd64

import (
	"slices"
	"strings"

	"minicc/backend/inline"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// chooseForm settles an asm let whose template starts with %v: one instruction of SSE, which must have the
// VEX form wherever there is AVX. Inlining has only now decided that. The VEX form has a result of its own, and a mask in any register.
//
//	"%vpaddsb %2, %0" ("=x", "0", "xm")   =>   "vpaddsb %2, %1, %0" ("=x", "x", "xm")
func (t *target) chooseForm(e *lower.Expander, l *il.Let) {
	a := *e.AssemblyOf(l)
	rest, hasForms := strings.CutPrefix(a.Template, "%v")
	if !hasForms {
		return
	}
	if a.Template = rest; t.has.avx {
		a.Template, a.Operands = "v"+rest, slices.Clone(a.Operands)
		for i, o := range a.Operands {
			if sources, endsInResult := strings.CutSuffix(a.Template, "%0"); o.Constraint == "0" && endsInResult {
				a.Template, a.Operands[i].Constraint = sources+inline.Reference(i, 0)+", %0", "x"
			} else if o.Constraint == "Yz" {
				a.Operands[i].Constraint = "x"
			}
		}
	}
	l.Args[0] = e.Code(il.NewCode(&a))
}
