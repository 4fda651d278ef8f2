package counters

import (
	"math/bits"

	"minicc/mid/annot"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Counters checks a step that replaces operands by equal values.
//
// It puts the old operands back for a while. The procedure then does what it did before, and computes
// the new values on the side. If each refines its old one there, then by induction over the steps
// of a run every variable with the replacements refines that variable without them.
func (c *Checker) Counters(old, now *shadow.Proc, w annot.Counters) error {
	if err := c.compare(old, now, w.Renamed); err != nil {
		return err
	}
	for _, x := range c.changes {
		if !c.isInScope(x.old, x.let) {
			return now.At(x.let).Violates("equal", "%v replaces %v, which is not in scope", x.now, x.old)
		}
		*x.operand = x.old
	}
	err := c.checkChanges(w.Twins)
	for _, x := range c.changes {
		*x.operand = x.now
	}
	return err
}

func (c *Checker) isInScope(v il.Value, l *il.Let) bool {
	home, def := c.now.Home(v), c.now.Def(v)
	return c.now.IsConst(v) || home != nil && home.Dominates(c.now.BlockOf(l)) && (def == nil || def.Mark < l.Mark)
}

func (c *Checker) checkChanges(twins []annot.Twin) error {
	for _, load := range c.loads {
		if !c.isMadeAnyway(load) {
			return c.now.At(load).Violates("defined", "the loop that follows is not sure to make this new load")
		}
	}
	if err := c.checkTwins(twins); err != nil {
		return err
	}
	c.counts = nil
	for rest := c.changes; len(rest) > 0; rest = rest[1:] {
		x := rest[0]
		if len(rest) > 1 && c.comparesTwins(x, rest[1]) {
			rest = rest[1:]
		} else if !c.refines(x) {
			return c.now.At(x.let).Violates("equal", "%v is not known to refine %v", x.now, x.old)
		}
	}
	return nil
}

func (c *Checker) refines(x change) bool {
	if c.now.TypeOf(x.old) != c.now.TypeOf(x.now) && !x.isTest() {
		return false
	}
	return c.isWidened(x.old, x.now) || c.isEqual(x)
}

func (c *Checker) isEqual(x change) bool {
	b := c.now.BlockOf(x.let)
	passed := b.Parent
	if x.let == b.Term {
		passed = b
	}
	if !c.now.TypeOf(x.old).IsInt() || c.after.MayBePoison(x.now, passed, c.counterOf(x)) {
		return false
	}
	if x.isTest() {
		return c.isSameEquality(x.old, x.now) || c.endsOnSameTrip(b, x.now)
	}
	a, t := &c.after, c.now.TypeOf(x.old)
	value := a.Of(x.now, series.Wrapping)
	if x.edge != nil {
		b = x.edge.To
	}
	// The old value may be one that a loop has left behind.
	if home := c.now.Home(x.old); home != nil && a.Around(home) != nil && !a.Around(home).Contains(b) && c.isLastValue(a.Around(home), x.old, value) {
		return a.KeepsPointer(x.old, x.now, a.Around(home))
	}
	l := a.Around(b)
	if l == nil {
		return a.Congruent(a.Of(x.old, series.Wrapping), value, t) && a.KeepsPointer(x.old, x.now)
	}
	return (a.Congruent(a.Of(x.old, series.Wrapping), value, t) || x.edge == nil && c.isSameSeries(l, x.old, x.now)) && a.KeepsPointer(x.old, x.now, l)
}

// counterOf returns the counter, if any, whose next value is replaced. That is poison if the counter is.
func (c *Checker) counterOf(x change) il.Value {
	if l := c.after.Around(c.now.BlockOf(x.let)); l != nil && l.Back.From != nil && l.Back.Edge() == x.edge {
		for i, param := range l.Header.Params {
			if &x.edge.Args[i] != x.operand {
				continue
			}
			if _, counts := c.after.Step(l, param, series.Wrapping); counts {
				return param
			}
		}
	}
	return il.None
}

func (c *Checker) isSameSeries(l *series.Loop, old, now il.Value) bool {
	a, t := &c.after, c.now.TypeOf(old)
	x, xKnown := a.Series(l, old, series.Wrapping)
	y, yKnown := a.Series(l, now, series.Wrapping)
	return xKnown && yKnown && a.Congruent(x.Start, y.Start, t) && a.Congruent(x.Step, y.Step, t)
}

// isLastValue reports whether v, which l binds, has the given value once l has ended.
func (c *Checker) isLastValue(l *series.Loop, v il.Value, value series.Poly) bool {
	count, known := c.counts[l]
	if !known && l.HasOneExit() {
		count = c.after.Entering(l).Count(l)
	}
	if c.counts == nil {
		c.counts = map[*series.Loop]*series.Count{}
	}
	c.counts[l] = count
	s, ok := c.after.Series(l, v, series.Wrapping)
	for _, repeats := range count.Repeats() {
		if last, fits := s.At(repeats); ok && fits && c.after.Congruent(last, value, c.now.TypeOf(v)) {
			return true
		}
	}
	return false
}

// isSameEquality reports whether two tests for equality compare values that differ by the same.
func (c *Checker) isSameEquality(old, now il.Value) bool {
	a := &c.after
	x, y := a.Relation(old, true), a.Relation(now, true)
	difference := func(r il.Relation) series.Poly { return a.Of(r.X, series.Wrapping).Minus(a.Of(r.Y, series.Wrapping)) }
	t := c.now.TypeOf(x.X)
	return x.Cond.IsEquality() && x.Cond == y.Cond && t == c.now.TypeOf(y.X) && a.Congruent(difference(x), difference(y), t)
}

// endsOnSameTrip reports whether the latch of a counted loop may test now, which compares a counter with its value on the last trip.
func (c *Checker) endsOnSameTrip(latch *il.Block, now il.Value) bool {
	a := &c.after
	l := a.Around(latch)
	if l == nil || l.Back.From != latch {
		return false
	}
	count, test := a.Entering(l).Count(l), a.Relation(now, l.Back.Index == 0)
	s, ok := a.Series(l, test.X, series.Wrapping)
	if count == nil || !ok || test.Cond != il.Ne || c.now.TypeOf(test.X) != il.I64 || !l.IsInvariant(test.Y) || !s.Step.IsConst() || s.Step.Is(0) {
		return false
	}
	// To have that value on an earlier trip, it must come round all numbers.
	stride := uint64(max(s.Step.Const, -s.Step.Const))
	rounds, _ := bits.Mul64(stride, count.Most())
	return count.Covers(a.Of(test.Y, series.Wrapping).Minus(s.Start), s.Step.Const) && (rounds == 0 || stride <= uint64(l.Stride()) && l.Completes())
}
