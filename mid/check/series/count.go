package series

import (
	"math"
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

// A form is a polynomial for the number of trips after the first, and a bound of its value.
type form struct {
	Poly
	most uint64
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
	if !c.stopsAtLimit() && (f.MayNotGetStuck || !c.isStuckPastLimit()) && !c.wasTested() {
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
	if c.Cond == il.Ne {
		return most
	}
	o := orderOf(c.Cond, c.First, c.Limit)
	if c.Type == il.I64 && o.isPlain(c.facts.Range) {
		_, hi := c.facts.Range(c.distance(c.First, c.Limit))
		return min(most, uint64(max(hi, 0)))
	}
	return most
}

func (c *Count) forms() []form {
	if c == nil {
		return nil
	}
	if c.repeats == nil {
		c.findRepeats()
	}
	return c.repeats
}

// note adds a form. One that is computed from poison may lie beyond the type.
func (c *Count) note(x Poly, most uint64) {
	n := form{x, most}
	if lo, hi := c.facts.Range(x); lo >= 0 {
		n.most = min(most, uint64(max(hi, 0)))
	}
	if !slices.ContainsFunc(c.repeats, func(old form) bool { return old.Minus(x).Is(0) }) {
		c.repeats = append(c.repeats, n)
	}
}

// span bounds the distance between the first tested value and the limit in a view, poison or not.
func (c *Count) span(view View) uint64 {
	const far = 1 << 40
	a := c.facts.a
	first, limit, _ := c.extended(view)
	lo, hi := a.rangeByTypes(first)
	least, most := a.rangeByTypes(limit)
	if (least < -far || most > far) && !a.MayBePoison(c.test.Y, c.loop.Header.Parent) {
		least, most = limits(c.Type, view)
	}
	if c.Type == il.I64 || min(lo, least) < -far || max(hi, most) > far {
		return math.MaxUint64
	}
	return uint64(max(hi, most) - min(lo, least) + 1)
}

func (c *Count) findRepeats() {
	a, stride := c.facts.a, abs(c.Step)
	c.repeats = []form{}
	// The number is each of these, divided by the stride.
	var dividends []form
	if d := c.distance(c.First, c.Limit); c.Cond == il.Ne && c.Type == il.I64 {
		dividends = append(dividends, form{d, math.MaxUint64})
	} else if n, ok := a.Distance(d, Poly{}, c.Type); ok && c.Cond == il.Ne {
		dividends = append(dividends, form{Constant(int64(c.Type.Unsigned(n))), c.Type.AllOnes()})
	}
	for _, view := range []View{Signed, Unsigned} {
		cond := c.Cond
		if cond == il.Ne && stride == 1 && c.Type != il.I64 {
			cond = towards(view, c.Step)
		}
		if cond == il.Ne || viewOfCond(cond) != view {
			continue
		}
		// If the test would have held a trip before the first, then it holds up to the limit.
		if first, limit, ok := c.extended(view); ok && c.facts.Holds(cond, first.Offset(-c.Step), limit) {
			dividends = append(dividends, form{c.distance(first, limit).Offset(stride - 1), c.span(view)})
		}
	}
	for _, d := range dividends {
		if n, ok := a.Distance(d.Poly, Poly{}, il.I64); ok {
			c.note(Constant(int64(uint64(n)/uint64(stride))), math.MaxUint64)
		}
		if stride == 1 { // also beside the constant, since its atoms may be frozen where it is computed
			c.note(d.Poly, d.most)
		}
	}
	for b, n := c.facts.place, 0; b != nil && n < maxDominators; b, n = b.Parent, n+1 {
		for _, x := range b.Lets {
			c.noteIfCounts(x, dividends)
		}
	}
}

// noteIfCounts notes the result of x if that is the number of trips after the first.
func (c *Count) noteIfCounts(x *il.Let, dividends []form) {
	a := c.facts.a
	if x.Type != il.I64 || x.Op != il.Select && x.Op != il.ShrU && x.Op != il.DivU && x.Op != il.ZExt {
		return
	}
	if d, ok := c.dividend(x.Dst()); ok && x.Op != il.Select {
		if c.Cond == il.Ne && c.isExtension(d, c.distance(c.First, c.Limit), Unsigned) {
			c.note(a.Of(x.Dst(), Wrapping), c.Type.AllOnes())
		} else if i := slices.IndexFunc(dividends, func(y form) bool { return a.Equal(d, y.Poly) }); i >= 0 {
			c.note(a.Of(x.Dst(), Wrapping), dividends[i].most)
		}
		return
	}
	// first cond limit ? (distance - 1) / stride + 1 : 0
	test, view := a.s.DefBy(x.Args[0], il.Cmp), viewOfCond(c.Cond)
	if x.Op != il.Select || c.Cond == il.Ne || test == nil || test.Cond != c.Cond || a.s.TypeOf(test.Args[0]) != il.I64 || !a.s.IsInt(x.Args[2], 0) {
		return
	}
	first, limit, rest := a.Of(test.Args[0], view), a.Of(test.Args[1], view), a.Of(x.Args[1], Wrapping).Offset(-1)
	if sum := a.s.DefBy(x.Args[1], il.Add); abs(c.Step) > 1 {
		var ok bool
		if sum == nil || !a.s.IsInt(sum.Args[1], 1) {
			return
		} else if rest, ok = c.dividend(sum.Args[0]); !ok {
			return
		}
	}
	if !a.Equal(rest, c.distance(first, limit).Offset(-1)) {
		return
	}
	if c.isExtension(first, c.First, view) && c.isExtension(limit, c.Limit, view) {
		c.note(a.Of(x.Dst(), Wrapping), c.Type.AllOnes())
	} else if f, l, ok := c.extended(view); ok && a.Equal(first, f) && a.Equal(limit, l) {
		c.note(a.Of(x.Dst(), Wrapping), c.span(view))
	}
}

// dividend returns the unsigned number whose quotient by the stride v is.
func (c *Count) dividend(v il.Value) (Poly, bool) {
	a, stride := c.facts.a, abs(c.Step)
	shift, isPower := il.I64.Log2(stride)
	switch x := a.s.Def(v); {
	case stride == 1:
		return a.Of(v, Wrapping), true
	case x != nil && (x.Op == il.DivU && a.s.IsInt(x.Args[1], stride) || x.Op == il.ShrU && isPower && a.s.IsInt(x.Args[1], shift)):
		return a.Of(x.Args[0], Wrapping), true
	}
	return Poly{}, false
}

// isExtension reports whether wide is x, cut to the type of the count and read in a view.
func (c *Count) isExtension(wide, x Poly, view View) bool {
	lo, hi := limits(c.Type, view)
	return c.facts.a.Congruent(wide, x, c.Type) && (&Facts{a: c.facts.a}).Within(wide, lo, hi)
}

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
