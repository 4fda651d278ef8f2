package simplify

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// A Select passes on only the arm that it picks, and And and Or pass on both
// operands. So a rule that makes those of a Select must keep poison out of the arm.

// mayBePoison reports whether a let that promises not to wrap may feed v.
func (s *simplifier) mayBePoison(v il.Value) bool { return analysis.MayBePoison(s.Proc, v) }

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
