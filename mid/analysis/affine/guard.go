package affine

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// maxGuardDistance bounds the dominators that are searched for a loop's guard.
const maxGuardDistance = 16

// An ordering says that low + gap <= high, where gap is 0 or 1.
type ordering struct {
	view      View
	low, high Poly
	gap       int64
}

// ViewOfCond returns the view in which cond orders integers.
func ViewOfCond(cond il.Cond) View {
	if cond.IsUnsigned() {
		return Unsigned
	}
	return Signed
}

// isStrict and isLess are for a relation that orders integers.
func isStrict(cond il.Cond) bool { return cond.Outcomes()&il.Equal == 0 }
func isLess(cond il.Cond) bool   { return cond.Outcomes()&il.Greater == 0 }

// orderingOf restates x cond y, for a signed or an unsigned cond.
func orderingOf(cond il.Cond, x, y Poly) ordering {
	o := ordering{view: ViewOfCond(cond), low: x, high: y}
	if !isLess(cond) {
		o.low, o.high = y, x
	}
	if isStrict(cond) {
		o.gap = 1
	}
	return o
}

// holdsOnEntry reports whether x cond y follows from the branches that lead to l.
func (a *Analysis) holdsOnEntry(l *analysis.Canonical, cond il.Cond, x, y Poly) bool {
	goal := orderingOf(cond, x, y)
	if (ordering{}).implies(goal) {
		return true
	}
	b := l.Preheader
	for distance := 0; b != nil && distance < maxGuardDistance; distance, b = distance+1, b.Parent {
		if len(b.Preds) != 1 {
			continue
		}
		test, ok := a.p.RelationOn(b.Preds[0])
		if test.Cond == il.Ne && a.p.IsInt(test.Y, 0) {
			test.Cond = il.GtU
		}
		if !ok || !test.Cond.IsSigned() && !test.Cond.IsUnsigned() {
			continue
		}
		view := ViewOfCond(test.Cond)
		if orderingOf(test.Cond, a.In(l, test.X, view), a.In(l, test.Y, view)).implies(goal) {
			return true
		}
	}
	return false
}

func (fact ordering) implies(goal ordering) bool {
	if fact.view == goal.view && fact.gap >= goal.gap && fact.low.Equal(goal.low) && fact.high.Equal(goal.high) {
		return true
	}
	if fact.isOverIntegers() && goal.isOverIntegers() {
		margin := goal.slack().Minus(fact.slack())
		return margin.IsConst() && margin.Const >= 0
	}
	// What remains is a 64-bit value against constants, as in n > 0 and n >= 1.
	switch {
	case fact.view != goal.view:
		return false
	case fact.high.Equal(goal.high) && isModest(fact.low) && isModest(goal.low):
		return goal.low.Const+goal.gap <= fact.low.Const+fact.gap
	case fact.low.Equal(goal.low) && isModest(fact.high) && isModest(goal.high):
		return goal.high.Const-goal.gap >= fact.high.Const-fact.gap
	}
	return false
}

// isOverIntegers reports whether o can be rearranged without a thought for overflow.
func (o ordering) isOverIntegers() bool {
	if o.view == Unsigned && (o.low.mayBeNegative() || o.high.mayBeNegative()) {
		return false
	}
	return o.low.isSmall() && o.high.isSmall()
}

// slack returns the amount that o says is not negative.
func (o ordering) slack() Poly { return o.high.Minus(o.low).Offset(-o.gap) }

func (x Poly) mayBeNegative() bool {
	for _, t := range x.terms {
		if t.coefficient < 0 || t.factors[0].view() != Unsigned {
			return true
		}
	}
	return x.Const < 0
}

// isModest reports whether x is a constant that both views read alike.
func isModest(x Poly) bool { return x.IsConst() && x.Const >= 0 && x.isSmall() }
