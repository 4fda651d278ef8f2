package affine

import (
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// maxStep bounds the steps of counters and addresses that are reasoned about.
const maxStep = 1 << 28

// Count says how often a loop's latch goes round again, if no other exit comes
// first. The latch does so while first + step*k stands in the relation cond to
// limit, which is Ne or orders the two in the direction of step.
type Count struct {
	cond         il.Cond
	first, limit Poly
	step         int64
	typ          il.Type
	// extended is set if first and limit are in the view that cond takes, and not Wrapping.
	extended bool
	// guarded is set if the test would have held one trip before the first.
	guarded bool
	// mayPass is set if the value may step over its limit, and isGuess if it may in a run that is not stuck.
	mayPass, isGuess bool
}

// Count returns the count of l, or nil if it is not known.
func (a *Analysis) Count(l *form.Loop) *Count {
	if c := a.Guess(l); c != nil && !c.isGuess {
		return c
	}
	return nil
}

// Guess is Count for a pass that can check it at run time, by [Setup.Confirm].
// It also takes a loop that may step over its limit, as i <= n does if n is the greatest number.
func (a *Analysis) Guess(l *form.Loop) *Count {
	if l.LatchExit() == nil {
		return nil
	}
	test := l.ContinueTest()
	wrapping, ok := a.Series(l, test.X, Wrapping)
	if !ok || !l.Invariant(test.Y) || !wrapping.Step.IsConst() {
		return nil
	}
	c := &Count{cond: test.Cond, typ: a.p.TypeOf(test.X), first: wrapping.Start, limit: a.In(l, test.Y, Wrapping)}
	c.step = c.typ.Wrap(wrapping.Step.Const)
	if c.step == 0 || !within(c.step, maxStep) || c.cond == il.Eq || c.cond != il.Ne && isLess(c.cond) != (c.step > 0) {
		return nil
	}
	if c.cond != il.Ne {
		a.extend(l, c, test)
	} else if abs(c.step) == 1 {
		// A counter that starts on the near side of its limit stays there.
		for _, view := range []View{Signed, Unsigned} {
			ordered := *c
			ordered.cond = towards(view, c.step)
			if a.extend(l, &ordered, test); ordered.guarded {
				return &ordered
			}
		}
	}
	c.mayPass = !a.stopsAtLimit(l, c, test)
	c.isGuess = c.mayPass && !a.isStuckPastLimit(l, c)
	// The polynomials of poison may lie beyond the type. That matters to a trip that does not come to the test.
	c.extended = c.extended && (c.guarded || c.typ == il.I64 || a.Completes(l))
	return c
}

// extend restates c in the view that its relation takes, if the tested value is affine in it.
func (a *Analysis) extend(l *form.Loop, c *Count, test il.Relation) {
	view := viewOfCond(c.cond)
	series, ok := a.Series(l, test.X, view)
	if ok && series.Step.Equal(Constant(c.step)) {
		c.first, c.limit, c.extended = series.Start, a.In(l, test.Y, view), true
		c.guarded = a.holdsOnEntry(l, c.cond, c.first.Offset(-c.step), c.limit)
	}
}

// distance returns how far the tested value is from the first that fails the test.
func (c *Count) distance() Poly {
	d := c.limit.Minus(c.first)
	if c.step < 0 {
		d = d.Scale(-1)
	}
	if c.cond != il.Ne && !isStrict(c.cond) {
		d.Const++
	}
	return d
}

// Repeats returns the number of trips after the first, if it is a polynomial.
func (c *Count) Repeats() (Poly, bool) {
	step, d := abs(c.step), c.distance()
	switch {
	case c.cond == il.Ne && d.IsConst():
		n := c.typ.Unsigned(d.Const)
		return Constant(int64(n / uint64(step))), n%uint64(step) == 0
	case c.cond == il.Ne:
		return d, step == 1 && c.typ == il.I64
	case c.guarded && d.IsConst():
		return Constant(int64(uint64(d.Const+step-1) / uint64(step))), true
	}
	return d, c.guarded && step == 1
}

// Trips returns the number of trips, if it is a constant. A nil Count has none.
func (c *Count) Trips() (int64, bool) {
	if c == nil {
		return 0, false
	}
	repeats, ok := c.Repeats()
	return repeats.Const + 1, ok && isModest(repeats)
}

// Repeats returns the number of trips after the first, and computes it if it is not a polynomial.
func (s *Setup) Repeats(c *Count) Poly {
	if repeats, ok := c.Repeats(); ok {
		return repeats
	}
	step := abs(c.step)
	if c.cond == il.Ne {
		return s.Atom(s.divide(s.Value(s.inView(c.distance(), c.typ, Unsigned)), step))
	}
	if c.guarded {
		return s.Atom(s.divide(s.Value(c.distance().Offset(step-1)), step))
	}
	ordered := *c
	if view := viewOfCond(c.cond); !c.extended {
		ordered.first, ordered.limit = s.inView(c.first, c.typ, view), s.inView(c.limit, c.typ, view)
	}
	repeats := s.Value(ordered.distance())
	if step > 1 {
		repeats = s.BinaryInt(il.Add, s.divide(s.Value(ordered.distance().Offset(-1)), step), 1)
	}
	goesRound := s.Cmp(c.cond, s.Value(ordered.first), s.Value(ordered.limit))
	return s.Atom(s.Select(goesRound, repeats, s.Int(il.I64, 0)))
}

// After returns the value of series, whose Step is a constant, after the last trip.
func (s *Setup) After(series Series, c *Count) Poly {
	// A test for equality ends the loop only if the distance is a whole number of steps.
	if step := abs(c.step); c.cond == il.Ne && c.typ == il.I64 && series.Step.Const%step == 0 {
		return series.Start.Plus(c.distance().Offset(step).Scale(series.Step.Const / step))
	}
	return series.Start.Plus(s.Repeats(c).Offset(1).Scale(series.Step.Const))
}
