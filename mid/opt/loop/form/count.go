package form

import (
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
)

// Repeats returns the number of trips after the first, and computes it if it is not a polynomial.
func (s *Setup) Repeats(c *affine.Count) affine.Poly {
	if repeats, ok := c.Repeats(); ok {
		return repeats
	}
	step := c.Stride()
	if c.Cond == il.Ne {
		return s.Atom(s.divide(s.Value(s.inView(c.Distance(), c.Type, affine.Unsigned)), step))
	}
	if c.Guarded {
		return s.Atom(s.divide(s.Value(c.Distance().Offset(step-1)), step))
	}
	ordered := *c
	if view := affine.ViewOfCond(c.Cond); !c.Extended {
		ordered.First, ordered.Limit = s.inView(c.First, c.Type, view), s.inView(c.Limit, c.Type, view)
	}
	repeats := s.Value(ordered.Distance())
	if step > 1 {
		repeats = s.BinaryInt(il.Add, s.divide(s.Value(ordered.Distance().Offset(-1)), step), 1)
	}
	goesRound := s.Cmp(c.Cond, s.Value(ordered.First), s.Value(ordered.Limit))
	return s.Atom(s.Select(goesRound, repeats, s.Int(il.I64, 0)))
}

// After returns the value of series, whose Step is a constant, after the last trip.
func (s *Setup) After(series affine.Series, c *affine.Count) affine.Poly {
	// A test for equality ends the loop only if the distance is a whole number of steps.
	if step := c.Stride(); c.Cond == il.Ne && c.Type == il.I64 && series.Step.Const%step == 0 {
		return series.Start.Plus(c.Distance().Offset(step).Scale(series.Step.Const / step))
	}
	return series.Start.Plus(s.Repeats(c).Offset(1).Scale(series.Step.Const))
}

// Confirm adds the check that makes a guess the count of the loop, if it needs one.
func (s *Setup) Confirm(c *affine.Count) bool { return !c.IsGuess || s.RequireEnd(c) }

// RequireEnd is Confirm for a pass that has counted another loop than the
// program's, and so cannot rely on its getting stuck. It checks that the test
// fails on the last trip that is counted.
func (s *Setup) RequireEnd(c *affine.Count) bool {
	if !c.MayPass {
		return true
	}
	repeats, ok := s.bound(s.Loop, c)
	last := s.ValueAs(c.First.Plus(repeats.Scale(c.Step)), c.Type)
	goesOn := s.Resize(il.ZExt, il.I64, s.Cmp(c.Cond, last, s.ValueAs(c.Limit, c.Type)))
	return ok && s.RequireBetween(s.Atom(goesOn), 0, 1)
}
