package affine

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// No loop is taken to end: a run that does not end must not end after a pass.
// A loop is known to end if its counter cannot pass its limit, or if it walks
// through memory, since it is stuck at the latest where the objects give out.

// Ends reports whether l cannot go round for ever. Its inner loops and calls are another matter.
func (a *Analysis) Ends(l *form.Loop) bool {
	ends, known := a.ends[l]
	if !known {
		ends = a.Count(l) != nil || a.stride(l) > 0
		a.ends[l] = ends
	}
	return ends
}

// Completes reports whether each trip round l does nothing but store, and comes to the latch.
func (a *Analysis) Completes(l *form.Loop) bool {
	return l.HasOnlyLatchExit() && l.IsPlain() && !l.HasIrreducibleCycle() && a.innerLoopsEnd(l)
}

func (a *Analysis) innerLoopsEnd(l *form.Loop) bool {
	return !slices.ContainsFunc(l.Inner, func(inner *form.Loop) bool { return !a.Ends(inner) || !a.innerLoopsEnd(inner) })
}

// stride returns the longest constant step of an access that every trip makes before it goes round, or zero.
func (a *Analysis) stride(l *form.Loop) (longest int64) {
	for b, let := range l.Lets() {
		if let.Op != il.Load && let.Op != il.Store || !b.Dominates(l.Latch) {
			continue
		}
		if s, ok := a.Series(l, let.Args[0], Wrapping); ok && s.Step.IsConst() && within(s.Step.Const, maxStep) {
			longest = max(longest, abs(s.Step.Const))
		}
	}
	return longest
}

// stopsAtLimit reports whether the tested value cannot step over its limit and come round again.
func (a *Analysis) stopsAtLimit(l *form.Loop, c *Count, test il.Relation) bool {
	def := a.p.DefBy(test.X, il.Add)
	switch {
	case abs(c.step) == 1 && (c.cond == il.Ne || isStrict(c.cond)):
		return true
	case c.cond == il.Ne:
		return a.isWholeSteps(c)
	case c.extended && c.typ != il.I64:
		return true
	case c.cond.IsSigned() && def != nil && def.NoWrap && isCarried(l, def):
		return true // past the end of its type it is poison, and the latch is stuck
	}
	return a.hasRoom(c, a.In(l, test.Y, viewOfCond(c.cond)))
}

// isCarried reports whether add is the increment of one of the header's parameters.
func isCarried(l *form.Loop, add *il.Let) bool {
	for i, param := range l.Header.Params {
		if param == add.Args[0] && l.Back().Args[i] == add.Dst() {
			return true
		}
	}
	return false
}

// isWholeSteps reports whether the distance to the limit is a multiple of the step.
func (a *Analysis) isWholeSteps(c *Count) bool {
	step, d := abs(c.step), c.distance()
	if d.IsConst() {
		return c.typ.Unsigned(d.Const)%uint64(step) == 0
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
	beyond := abs(c.step)
	if isStrict(c.cond) {
		beyond--
	}
	if c.step > 0 {
		r.Hi += beyond
	} else {
		r.Lo -= beyond
	}
	return ok && r.Within(rangeOf(c.typ, viewOfCond(c.cond)))
}

// isStuckPastLimit reports whether a run in which the tested value steps over its limit walks out of memory.
func (a *Analysis) isStuckPastLimit(l *form.Loop, c *Count) bool {
	if !a.Completes(l) {
		return false
	}
	// With a step that is a power of two, a value that misses its limit once always will.
	if isPowerOfTwo(abs(c.step)) {
		return a.stride(l) > 0
	}
	// Any other comes to it again only after a round of all 64-bit numbers.
	return c.cond == il.Ne && c.typ == il.I64 && a.stride(l) >= abs(c.step)
}

// Confirm adds the check that makes a guess the count of the loop, if it needs one.
func (s *Setup) Confirm(c *Count) bool { return !c.isGuess || s.RequireEnd(c) }

// RequireEnd is Confirm for a pass that has counted another loop than the
// program's, and so cannot rely on its getting stuck. It checks that the test
// fails on the last trip that is counted.
func (s *Setup) RequireEnd(c *Count) bool {
	if !c.mayPass {
		return true
	}
	repeats, ok := s.bound(s.Loop, c)
	last := s.ValueAs(c.first.Plus(repeats.Scale(c.step)), c.typ)
	goesOn := s.Resize(il.ZExt, il.I64, s.Cmp(c.cond, last, s.ValueAs(c.limit, c.typ)))
	return ok && s.RequireBetween(s.Atom(goesOn), 0, 1)
}

// MaxStep returns the longest step with which a 64-bit counter cannot come back
// to a value that it had before l ends. The count may be nil.
func (a *Analysis) MaxStep(l *form.Loop, c *Count) int64 {
	switch {
	case c == nil:
		return 0
	case c.typ != il.I64 || a.isShort(c):
		return maxStep
	case a.Completes(l):
		return max(abs(c.step), a.stride(l))
	}
	return abs(c.step)
}

// isShort reports whether a 64-bit count runs between values of narrower types, as that of a widened counter does.
func (a *Analysis) isShort(c *Count) bool {
	const maxMagnitude = 1 << 34
	for _, x := range []Poly{c.first, c.limit} {
		r, ok := a.bounds(x)
		if !ok || !within(r.Lo, maxMagnitude) || !within(r.Hi, maxMagnitude) || r.Lo < 0 && !c.cond.IsSigned() {
			return false
		}
	}
	return c.cond != il.Ne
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
