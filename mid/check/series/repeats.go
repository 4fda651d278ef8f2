package series

import (
	"math"
	"slices"

	"minicc/mid/il"
)

// A form is a polynomial for the number of trips after the first, and a bound of its value.
type form struct {
	Poly
	most uint64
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
			switch {
			case x.Type != il.I64:
			case x.Op == il.ShrU || x.Op == il.DivU || x.Op == il.ZExt:
				c.noteQuotient(x.Dst(), dividends)
			case x.Op == il.Select && c.Cond != il.Ne:
				c.noteChoice(x)
			}
		}
	}
}

// noteQuotient notes v if it is the distance, or one of the dividends, divided by the stride.
func (c *Count) noteQuotient(v il.Value, dividends []form) {
	a := c.facts.a
	d, ok := c.dividend(v)
	if !ok {
		return
	}
	if c.Cond == il.Ne && c.isExtension(d, c.distance(c.First, c.Limit), Unsigned) {
		c.note(a.Of(v, Wrapping), c.Type.AllOnes())
	} else if i := slices.IndexFunc(dividends, func(y form) bool { return a.Equal(d, y.Poly) }); i >= 0 {
		c.note(a.Of(v, Wrapping), dividends[i].most)
	}
}

// noteChoice notes the result of a Select if that is, on 64 bits,
//
//	first cond limit ? (distance - 1) / stride + 1 : 0
func (c *Count) noteChoice(choice *il.Let) {
	a, view := c.facts.a, viewOfCond(c.Cond)
	test := a.s.DefBy(choice.Args[0], il.Cmp)
	if test == nil || test.Cond != c.Cond || a.s.TypeOf(test.Args[0]) != il.I64 || !a.s.IsInt(choice.Args[2], 0) {
		return
	}
	first, limit := a.Of(test.Args[0], view), a.Of(test.Args[1], view)
	shorter, ok := a.Of(choice.Args[1], Wrapping).Offset(-1), abs(c.Step) == 1
	if sum := a.s.DefBy(choice.Args[1], il.Add); !ok && sum != nil && a.s.IsInt(sum.Args[1], 1) {
		shorter, ok = c.dividend(sum.Args[0])
	}
	if !ok || !a.Equal(shorter, c.distance(first, limit).Offset(-1)) {
		return
	}
	if c.isExtension(first, c.First, view) && c.isExtension(limit, c.Limit, view) {
		c.note(a.Of(choice.Dst(), Wrapping), c.Type.AllOnes())
	} else if f, l, ok := c.extended(view); ok && a.Equal(first, f) && a.Equal(limit, l) {
		c.note(a.Of(choice.Dst(), Wrapping), c.span(view))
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
