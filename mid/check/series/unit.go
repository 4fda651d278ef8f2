package series

import "minicc/mid/il"

// A narrow counter that moves by one towards a limit that it may not reach cannot wrap, though nothing promises so.

// unitStep returns the step of the narrow parameter v of l, if that is 1 or -1 and l has an Exit whose limit is invariant.
func (a *Analysis) unitStep(l *Loop, v il.Value) (step int64, ok bool) {
	sum := a.s.DefBy(l.Back.Edge().Through(v), il.Add)
	if sum == nil || sum.Args[0] != v || sum.Type == il.I64 || l.Exit() == nil || !l.IsInvariant(l.Test().Y) {
		return 0, false
	}
	step, ok = a.s.IntValue(sum.Args[1])
	return step, ok && abs(step) == 1
}

// isTestedBeforeStep returns the step of a counter that goes round only while it is short of a limit, so that it cannot wrap in the view.
func (a *Analysis) isTestedBeforeStep(l *Loop, v il.Value, view View) (step int64, ok bool) {
	if step, ok = a.unitStep(l, v); !ok || view == Wrapping {
		return 0, false
	}
	test, cond := l.Test(), towards(view, step)
	return step, test.X == v && (test.Cond == cond || test.Cond == il.Ne && cond == il.GtU && a.Of(test.Y, view).Is(0))
}

// stepsShortOfLimit returns the step that sum adds to a counter, if the counter starts short
// of a limit in the view, and goes round only while the sum is short of it too. So the sum does not wrap.
func (a *Analysis) stepsShortOfLimit(sum *il.Let, view View) (step int64, ok bool) {
	if sum.Op != il.Add || a.s.Def(sum.Args[0]) != nil || a.s.Home(sum.Args[0]) == nil {
		return 0, false
	}
	v := sum.Args[0]
	l := a.Around(a.s.Home(v))
	if l == nil || l.Header != a.s.Home(v) || l.Entry.From == nil || l.Back.From == nil || l.Back.Edge().Through(v) != sum.Dst() {
		return 0, false
	}
	if step, ok = a.unitStep(l, v); !ok {
		return 0, false
	}
	test, cond := l.Test(), towards(view, step)
	return step, test.X == sum.Dst() && (test.Cond == cond || test.Cond == il.Ne) &&
		(view == Unsigned || !a.MayBePoison(test.Y, l.Entry.From)) && // or its polynomial might lie beyond the type
		a.Entering(l).Holds(cond, a.Of(l.Entry.Edge().Through(v), view), a.Of(test.Y, view))
}
