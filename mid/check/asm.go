package check

import (
	"slices"

	"minicc/mid/il"
)

// typeAsm is the typing rule of Asm, PureAsm and TotalAsm: the operands and the results are those that the Code lists.
func (s Site) typeAsm() error {
	p, l := s.Proc, s.Let
	if len(l.Args) == 0 || p.Values[l.Args[0]].Kind != il.Code {
		return s.Violates("well-typed", "the first operand of %v must be its text", l.Op)
	}
	a, args := p.Values[l.Args[0]].Sym.Asm, l.Args[1:]
	for i, o := range a.Operands {
		switch tie, isTied := o.Tie(); {
		case o.IsAddress() && l.Op != il.Asm:
			return s.Violates("well-typed", "%v cannot have an operand in memory", l.Op)
		case isTied && (tie >= len(a.Operands) || !a.Operands[tie].IsResult()):
			return s.Violates("well-typed", "%%%d of %v is tied to what is no result", i, l.Op)
		case !o.IsInput():
		case len(args) == 0 || o.ValueType() == il.Void || p.TypeOf(args[0]) != o.ValueType():
			return s.Violates("well-typed", "%%%d of %v needs an operand of the type %v", i, l.Op, o.ValueType())
		default:
			args = args[1:]
		}
	}
	results := a.Results()
	switch {
	case len(args) > 0:
		return s.Violates("well-typed", "%v has more operands than its text lists", l.Op)
	case !slices.EqualFunc(l.Outs, results, func(v il.Value, t il.Type) bool { return p.TypeOf(v) == t }) || l.Type != p.TypeOf(l.Dst()):
		return s.Violates("well-typed", "%v must bind results of the types %v", l.Op, results)
	case l.Op != il.Asm && (len(results) == 0 || a.Labels > 0), l.Op == il.TotalAsm && len(results) > 1:
		return s.Violates("well-typed", "%v cannot have %d results and %d labels", l.Op, len(results), a.Labels)
	}
	return nil
}
