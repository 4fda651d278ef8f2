package simplify

import (
	"slices"

	"minicc/mid/il"
)

// A Select passes on only the arm that it picks, and And and Or pass on both
// operands. So a rule that makes those of a Select must keep poison out of the arm.

// mayBePoison reports whether a let that promises not to wrap may feed v.
func (s *simplifier) mayBePoison(v il.Value) bool {
	const maxValues = 12
	seen := append(make([]il.Value, 0, maxValues+4), v)
	for i := 0; i < len(seen); i++ {
		switch l := s.Def(seen[i]); {
		case len(seen) > maxValues:
			return true
		case s.IsConst(seen[i]):
		case l == nil && !slices.Contains(s.Entry().Params, seen[i]):
			return true
		case l == nil || l.Op == il.Freeze || !s.IsPure(l): // poison crosses no call, and is not in memory
		case l.NoWrap:
			return true
		default:
			seen = append(seen, l.Args...)
		}
	}
	return false
}

// guardedComparison returns the comparison x, as a t that is poison only if the comparison guard is.
func (s *simplifier) guardedComparison(t il.Type, guard, x *term) il.Value {
	frozen := func(v il.Value) il.Value {
		if v == guard.a || v == guard.b || !s.mayBePoison(v) {
			return v
		}
		return s.unary(il.Freeze, v)
	}
	if a, b := frozen(x.a), frozen(x.b); a != x.a || b != x.b {
		return s.cmp(t, x.cond, a, b)
	}
	return x.v
}
