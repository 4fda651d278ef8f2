package affine

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// StepLimit bounds the steps of counters and addresses that are reasoned about.
const StepLimit = 1 << 28

// Count says how often a loop's latch goes round again, if no other exit comes
// first. The latch does so while First + Step*k stands in the relation Cond to
// Limit, which is Ne or orders the two in the direction of Step.
type Count struct {
	Cond         il.Cond
	First, Limit Poly
	Step         int64
	Type         il.Type
	// Extended is set if First and Limit are in the view that Cond takes, and not Wrapping.
	Extended bool
	// Guarded is set if the test would have held one trip before the first.
	Guarded bool
	// MayPass is set if the value may step over its limit, and IsGuess if it may in a run that is not stuck.
	MayPass, IsGuess bool
	// IsSmall is set if the count, as it is computed, is below 2³⁴ even where the test is poison.
	IsSmall bool
}

// Stride returns the length of the step.
func (c *Count) Stride() int64 { return abs(c.Step) }

// Count returns the count of l, or nil if it is not known.
func (a *Analysis) Count(l *analysis.Canonical) *Count {
	if c := a.Guess(l); c != nil && !c.IsGuess {
		return c
	}
	return nil
}

// Guess is Count for a pass that can check it at run time.
// It also takes a loop that may step over its limit, as i <= n does if n is the greatest number.
func (a *Analysis) Guess(l *analysis.Canonical) *Count {
	if l.LatchExit() == nil {
		return nil
	}
	test := l.ContinueTest()
	wrapping, ok := a.Series(l, test.X, Wrapping)
	if !ok || !l.Invariant(test.Y) || !wrapping.Step.IsConst() {
		return nil
	}
	c := &Count{Cond: test.Cond, Type: a.p.TypeOf(test.X), First: wrapping.Start, Limit: a.In(l, test.Y, Wrapping)}
	c.Step = c.Type.Wrap(wrapping.Step.Const)
	if c.Step == 0 || !within(c.Step, StepLimit) || c.Cond == il.Eq || c.Cond != il.Ne && isLess(c.Cond) != (c.Step > 0) {
		return nil
	}
	if c.Cond != il.Ne {
		a.extend(l, c, test)
	} else if c.Stride() == 1 {
		// A counter that starts on the near side of its limit stays there.
		for _, view := range []View{Signed, Unsigned} {
			ordered := *c
			ordered.Cond = towards(view, c.Step)
			if a.extend(l, &ordered, test); ordered.Guarded {
				ordered.IsSmall = a.isSmall(l, &ordered, test)
				return &ordered
			}
		}
	}
	c.MayPass = !a.stopsAtLimit(l, c, test)
	c.IsGuess = c.MayPass && !a.isStuckPastLimit(l, c)
	// The polynomials of poison may lie beyond the type. That matters to a trip that does not come to the test.
	c.Extended = c.Extended && (c.Guarded || c.Type == il.I64 || a.Completes(l))
	c.IsSmall = a.isSmall(l, c, test)
	return c
}

func (a *Analysis) isSmall(l *analysis.Canonical, c *Count, test il.Relation) bool {
	const maxMagnitude = 1<<32 + 1<<16
	fits := func(x Poly) bool {
		r, ok := a.bounds(x)
		return ok && within(r.Lo, maxMagnitude) && within(r.Hi, maxMagnitude)
	}
	return c.Type != il.I64 && (!c.Extended || fits(c.First) && (fits(c.Limit) || !a.Poison.MayAfter(l.Preheader, test.Y)))
}

// extend restates c in the view that its relation takes, if the tested value is affine in it.
func (a *Analysis) extend(l *analysis.Canonical, c *Count, test il.Relation) {
	view := ViewOfCond(c.Cond)
	series, ok := a.Series(l, test.X, view)
	if ok && series.Step.Equal(Constant(c.Step)) {
		c.First, c.Limit, c.Extended = series.Start, a.In(l, test.Y, view), true
		c.Guarded = a.holdsOnEntry(l, c.Cond, c.First.Offset(-c.Step), c.Limit)
	}
}

// Distance returns how far the tested value is from the first that fails the test.
func (c *Count) Distance() Poly {
	d := c.Limit.Minus(c.First)
	if c.Step < 0 {
		d = d.Scale(-1)
	}
	if c.Cond != il.Ne && !isStrict(c.Cond) {
		d.Const++
	}
	return d
}

// Repeats returns the number of trips after the first, if it is a polynomial.
func (c *Count) Repeats() (Poly, bool) {
	step, d := c.Stride(), c.Distance()
	switch {
	case c.Cond == il.Ne && d.IsConst():
		n := c.Type.Unsigned(d.Const)
		return Constant(int64(n / uint64(step))), n%uint64(step) == 0
	case c.Cond == il.Ne:
		return d, step == 1 && c.Type == il.I64
	case c.Guarded && d.IsConst():
		return Constant(int64(uint64(d.Const+step-1) / uint64(step))), true
	}
	return d, c.Guarded && step == 1
}

// Trips returns the number of trips, if it is a constant. A nil Count has none.
func (c *Count) Trips() (int64, bool) {
	if c == nil {
		return 0, false
	}
	repeats, ok := c.Repeats()
	return repeats.Const + 1, ok && isModest(repeats)
}
