package series

import (
	"slices"

	"minicc/mid/il"
)

// Count describes the test at the latch of a loop, which sends it round again while
// First + Step*k stands in Cond to Limit, as numbers of the Type. Cond is Ne, or it
// orders the two in the direction of Step. The value does not step over its limit.
type Count struct {
	Cond         il.Cond
	Type         il.Type
	First, Limit Poly
	Step         int64

	facts   *Facts
	loop    *Loop
	test    il.Relation
	repeats []form
}

// Test returns what holds when l, which has an Exit, goes round again. If only one
// operand is invariant, it is Y. A Y that is None stands for zero.
func (l *Loop) Test() il.Relation {
	test := l.a.Relation(l.Back.From.Term.Args[0], l.Back.Index == 0)
	if l.IsInvariant(test.X) && test.Y != il.None {
		return test.Swapped()
	}
	return test
}

// Count returns the count of l in a run for which f holds, or nil if it has none.
func (f *Facts) Count(l *Loop) *Count {
	if l.Exit() == nil {
		return nil
	}
	test := l.Test()
	tested, ok := f.a.Series(l, test.X, Wrapping)
	if !ok || !l.IsInvariant(test.Y) || !tested.Step.IsConst() {
		return nil
	}
	c := &Count{
		Cond: test.Cond, Type: f.a.s.TypeOf(test.X), First: tested.Start, Limit: f.a.Of(test.Y, Wrapping), Step: tested.Step.Const,
		facts: f.within(l), loop: l, test: test,
	}
	if c.Step == 0 || !isShort(c.Step) || c.Cond != il.Ne && c.Cond.Outcomes()&^il.Equal != towards(Signed, c.Step).Outcomes() {
		return nil
	}
	if !c.stopsAtLimit() && (f.OfAllRuns || !c.isStuckPastLimit()) && !c.wasTested() {
		return nil
	}
	return c
}

// towards returns the relation, in a view, of a value to a limit that its steps have yet to reach.
func towards(view View, step int64) il.Cond {
	cond := il.LtS.WithSign(view != Unsigned)
	if step < 0 {
		return cond.Swapped()
	}
	return cond
}

// beyond returns 1 if the limit itself passes the test, and otherwise 0.
func (c *Count) beyond() int64 { return il.Truth(c.Cond.Outcomes()&il.Equal != 0) }

// distance returns how far first is from the nearest value that fails the test.
func (c *Count) distance(first, limit Poly) Poly {
	return limit.Minus(first).Scale(c.Step / abs(c.Step)).Offset(c.beyond())
}

// extended returns the first tested value and the limit in a view, if the former takes the same steps in it.
func (c *Count) extended(view View) (first, limit Poly, ok bool) {
	tested, ok := c.facts.a.Series(c.loop, c.test.X, view)
	return tested.Start, c.facts.a.Of(c.test.Y, view), ok && tested.Step.Is(c.Step)
}

func (c *Count) stopsAtLimit() bool {
	a, view := c.facts.a, viewOfCond(c.Cond)
	overshoot := abs(c.Step) - 1 + c.beyond()
	if overshoot == 0 || c.Cond == il.Ne {
		return overshoot == 0 || c.isWholeSteps()
	}
	// A value that would wrap is poison, and the latch stuck,
	if _, _, ok := c.extended(view); ok && c.Type != il.I64 {
		return true
	}
	if sum := a.s.DefBy(c.test.X, il.Add); sum != nil && sum.NoWrap && view == Signed && a.Congruent(a.Of(sum.Args[1], Wrapping), Constant(c.Step), c.Type) {
		return true
	}
	// or the type has room beyond the limit.
	lo, hi := limits(c.Type, view)
	if c.Step > 0 {
		return c.facts.Within(a.Of(c.test.Y, view), lo, hi-overshoot)
	}
	return c.facts.Within(a.Of(c.test.Y, view), lo+overshoot, hi)
}

// isWholeSteps reports whether the step divides the distance. Only a power of two still divides a sum that has wrapped.
func (c *Count) isWholeSteps() bool {
	a, stride := c.facts.a, abs(c.Step)
	d := a.unfold(c.distance(c.First, c.Limit), c.Type, func(atom) bool { return true })
	if d.IsConst() {
		return c.Type.Unsigned(d.Const)%uint64(stride) == 0
	}
	return stride&(stride-1) == 0 && d.Const%stride == 0 && !slices.ContainsFunc(d.terms, func(t term) bool {
		for _, factor := range t.factors {
			if def := a.def(factor); def != nil && def.Op == il.And {
				if mask, ok := a.s.IntValue(def.Args[1]); ok {
					t.coefficient *= mask & -mask
				}
			}
		}
		return t.coefficient%stride != 0
	})
}

// isStuckPastLimit reports whether a run in which the value steps over its limit walks out of memory. With a step that
// is a power of two it misses the limit for ever, and with another it comes near again only after a round of all numbers.
func (c *Count) isStuckPastLimit() bool {
	stride := abs(c.Step)
	if stride&(stride-1) == 0 {
		return c.loop.Stride() > 0 && c.loop.Completes()
	}
	return c.Cond == il.Ne && c.Type == il.I64 && c.loop.Stride() >= stride && c.loop.Completes()
}

// wasTested reports whether a branch before the loop has found that the test fails on the last trip that is counted.
func (c *Count) wasTested() bool {
	a := c.facts.a
	return slices.ContainsFunc(c.facts.relations, func(r il.Relation) bool {
		return r.Cond == c.Cond.Negated() && a.s.TypeOf(r.X) == c.Type && a.Congruent(a.Of(r.Y, Wrapping), c.Limit, c.Type) &&
			slices.ContainsFunc(c.forms(), func(n form) bool {
				return a.Congruent(a.Of(r.X, Wrapping), c.First.plusScaled(n.Poly, c.Step), c.Type)
			})
	})
}

// Repeats returns the known polynomials for the number of trips after the first, which is unsigned:
// the test holds on all trips before that one, and fails on it. A nil Count has none. Where the number
// takes a division or a choice, they are the variables that compute it on the way to the place of the facts.
func (c *Count) Repeats() (polys []Poly) {
	for _, n := range c.forms() {
		polys = append(polys, n.Poly)
	}
	return polys
}

// IsRepeats reports whether x is one of the Repeats.
func (c *Count) IsRepeats(x Poly) bool {
	return slices.ContainsFunc(c.forms(), func(n form) bool { return c.facts.a.Equal(n.Poly, x) })
}

// Covers reports whether a value that takes the given step moves by x from the first trip to the last.
func (c *Count) Covers(x Poly, step int64) bool {
	a, stride := c.facts.a, abs(c.Step)
	if c.Cond == il.Ne && c.Type == il.I64 && step%stride == 0 && a.Equal(x, c.distance(c.First, c.Limit).Scale(step/stride)) {
		return true
	}
	return slices.ContainsFunc(c.forms(), func(n form) bool { return a.Equal(x, n.Scale(step)) })
}

// Most returns a bound of the number of trips after the first.
func (c *Count) Most() uint64 {
	most := c.Type.AllOnes() / uint64(abs(c.Step))
	if c.Type != il.I64 {
		return most
	}
	lo, hi := c.facts.Range(c.distance(c.First, c.Limit))
	if c.Cond == il.Ne && lo >= 0 && c.isWholeSteps() || c.Cond != il.Ne && orderOf(c.Cond, c.First, c.Limit).isPlain(c.facts.Range) {
		return min(most, uint64(max(hi, 0)))
	}
	return most
}
