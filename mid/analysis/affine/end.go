package affine

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// No loop is taken to end: a run that does not end must not end after a pass.
// A loop is known to end if its counter cannot pass its limit, or if it walks
// through memory, since it is stuck at the latest where the objects give out.

// Ends reports whether l cannot go round for ever. Its inner loops and calls are another matter.
func (a *Analysis) Ends(l *analysis.Canonical) bool {
	ends, known := a.ends[l]
	if !known {
		ends = a.Count(l) != nil || a.stride(l) > 0
		a.ends[l] = ends
	}
	return ends
}

// Completes reports whether each trip round l does nothing but store, and comes to the latch.
func (a *Analysis) Completes(l *analysis.Canonical) bool {
	return l.HasOnlyLatchExit() && l.IsPlain() && !l.HasIrreducibleCycle() && a.innerLoopsEnd(l)
}

func (a *Analysis) innerLoopsEnd(l *analysis.Canonical) bool {
	return !slices.ContainsFunc(l.Inner, func(inner *analysis.Canonical) bool { return !a.Ends(inner) || !a.innerLoopsEnd(inner) })
}

// stride returns the longest constant step of an access that every trip makes before it goes round, or zero.
func (a *Analysis) stride(l *analysis.Canonical) (longest int64) {
	for b, let := range l.Lets() {
		if let.Op != il.Load && let.Op != il.Store || !b.Dominates(l.Latch) {
			continue
		}
		if s, ok := a.Series(l, let.Args[0], Wrapping); ok && s.Step.IsConst() && within(s.Step.Const, StepLimit) {
			longest = max(longest, abs(s.Step.Const))
		}
	}
	return longest
}

// stopsAtLimit reports whether the tested value cannot step over its limit and come round again.
func (a *Analysis) stopsAtLimit(l *analysis.Canonical, c *Count, test il.Relation) bool {
	def := a.p.DefBy(test.X, il.Add)
	switch {
	case c.Stride() == 1 && (c.Cond == il.Ne || isStrict(c.Cond)):
		return true
	case c.Cond == il.Ne:
		return a.isWholeSteps(c)
	case c.Extended && c.Type != il.I64:
		return true
	case c.Cond.IsSigned() && def != nil && def.NoWrap && isCarried(l, def):
		return true // past the end of its type it is poison, and the latch is stuck
	}
	return a.hasRoom(c, a.In(l, test.Y, ViewOfCond(c.Cond)))
}

// isCarried reports whether add is the increment of one of the header's parameters.
func isCarried(l *analysis.Canonical, add *il.Let) bool {
	for i, param := range l.Header.Params {
		if param == add.Args[0] && l.Back().Args[i] == add.Dst() {
			return true
		}
	}
	return false
}

// isWholeSteps reports whether the distance to the limit is a multiple of the step.
func (a *Analysis) isWholeSteps(c *Count) bool {
	step, d := c.Stride(), c.Distance()
	if d.IsConst() {
		return c.Type.Unsigned(d.Const)%uint64(step) == 0
	}
	// Only a power of two still divides a sum that has wrapped.
	return isPowerOfTwo(step) && d.Const%step == 0 && !slices.ContainsFunc(d.terms, func(t term) bool {
		multiple := t.coefficient
		if and := a.p.DefBy(t.factors[0].value(), il.And); and != nil {
			if mask, ok := a.p.IntValue(and.Args[1]); ok {
				multiple *= mask & -mask
			}
		}
		return multiple%step != 0
	})
}

// hasRoom reports whether the type holds the first value beyond the limit.
func (a *Analysis) hasRoom(c *Count, limit Poly) bool {
	r, ok := a.bounds(limit)
	beyond := c.Stride()
	if isStrict(c.Cond) {
		beyond--
	}
	if c.Step > 0 {
		r.Hi += beyond
	} else {
		r.Lo -= beyond
	}
	return ok && r.Within(rangeOf(c.Type, ViewOfCond(c.Cond)))
}

// isStuckPastLimit reports whether a run in which the tested value steps over its limit walks out of memory.
func (a *Analysis) isStuckPastLimit(l *analysis.Canonical, c *Count) bool {
	if !a.Completes(l) {
		return false
	}
	// With a step that is a power of two, a value that misses its limit once always will.
	if isPowerOfTwo(c.Stride()) {
		return a.stride(l) > 0
	}
	// Any other comes to it again only after a round of all 64-bit numbers.
	return c.Cond == il.Ne && c.Type == il.I64 && a.stride(l) >= c.Stride()
}

// MaxStep returns the longest step with which a 64-bit counter cannot come back
// to a value that it had before l ends. The count may be nil.
func (a *Analysis) MaxStep(l *analysis.Canonical, c *Count) int64 {
	switch {
	case c == nil:
		return 0
	case c.Type != il.I64 || a.isShort(c):
		return StepLimit
	case a.Completes(l):
		return max(c.Stride(), a.stride(l))
	}
	return c.Stride()
}

// isShort reports whether a 64-bit count runs between values of narrower types, as that of a widened counter does.
func (a *Analysis) isShort(c *Count) bool {
	const maxMagnitude = 1 << 34
	for _, x := range []Poly{c.First, c.Limit} {
		r, ok := a.bounds(x)
		if !ok || !within(r.Lo, maxMagnitude) || !within(r.Hi, maxMagnitude) || r.Lo < 0 && !c.Cond.IsSigned() {
			return false
		}
	}
	return c.Cond != il.Ne
}

// bounds returns the interval of x, if it can be read over the integers.
func (a *Analysis) bounds(x Poly) (r analysis.Interval, ok bool) {
	if !x.isSmall() {
		return r, false
	}
	r = analysis.Only(x.Const)
	for _, t := range x.terms {
		part := rangeOf(a.p.TypeOf(t.factors[0].value()), t.factors[0].view())
		part, _ = analysis.IntervalOfOp(il.Mul, il.I64, il.I64, part, analysis.Only(t.coefficient))
		r, _ = analysis.IntervalOfOp(il.Add, il.I64, il.I64, r, part)
	}
	return r, true
}

// rangeOf returns the values of t in a view, as far as an int64 holds them.
func rangeOf(t il.Type, view View) analysis.Interval {
	if view == Unsigned {
		return analysis.UpTo(1<<min(t.Bits(), 63) - 1)
	}
	return analysis.FullInterval(t)
}

func isPowerOfTwo(n int64) bool { return n > 0 && n&(n-1) == 0 }
