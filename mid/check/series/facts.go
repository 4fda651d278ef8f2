package series

import (
	"cmp"
	"math"
	"slices"

	"minicc/mid/il"
)

// maxDominators bounds the blocks above a place that are searched for branches and for computed counts.
const maxDominators = 24

// Facts are what the branches on the way to some place say. A run is stuck if it branches on poison, so none of that is.
type Facts struct {
	// OfAllRuns makes what is said of counts hold even of a run that would go on to walk out of memory.
	OfAllRuns bool

	a         *Analysis
	place     *il.Block
	loop      *Loop         // one whose facts these include, or nil
	relations []il.Relation // a Y that is None stands for zero
	// The same in polynomials, once they are asked for.
	read   int
	arcs   []arc
	orders []order
}

// An arc says that x is one of the numbers from lo upwards to hi, which may lie beyond the point where they wrap.
type arc struct {
	x      Poly
	lo, hi int64
}

// An order says that low + gap <= high, where gap is 0 or 1.
type order struct {
	low, high Poly
	gap       int64
	unsigned  bool
}

// At returns the facts that hold whenever a run is in b.
func (a *Analysis) At(b *il.Block) *Facts {
	f := &Facts{a: a, place: b}
	for n := 0; b != nil && n < maxDominators; n, b = n+1, b.Parent {
		if len(b.Preds) == 1 {
			f.Take(b.Preds[0])
		}
	}
	return f
}

// Entering returns the facts that hold throughout l.
func (a *Analysis) Entering(l *Loop) *Facts {
	f := a.At(cmp.Or(l.Entry.From, l.Header.Parent))
	if f.loop = l; l.Entry.From != nil {
		f.Take(l.Entry)
	}
	return f
}

// Take adds that the run has taken the edge.
func (f *Facts) Take(edge il.Pred) {
	if term := edge.From.Term; term.Op == il.If {
		f.assume(term.Args[0], edge.Index == 0)
	}
}

// assume adds that the integer c is no poison, and is other than zero or not, as truth says.
func (f *Facts) assume(c il.Value, truth bool) {
	const maxRelations = 256
	s, r := f.a.s, f.a.Relation(c, truth)
	if !s.TypeOf(r.X).IsInt() {
		return
	}
	f.relations = append(f.relations, r)
	if both := s.DefBy(c, il.And); both != nil && truth && len(f.relations) < maxRelations {
		f.assume(both.Args[0], true)
		f.assume(both.Args[1], true)
	}
	if wide := s.DefBy(r.X, il.ZExt); wide != nil && r.Cond == il.LtU && s.IsInt(r.Y, 1) {
		f.assume(wide.Args[0], false)
	}
}

// Relation returns what it means that c is true, or that it is false. A Y that is None stands for zero.
func (a *Analysis) Relation(c il.Value, truth bool) il.Relation {
	r := il.Relation{Cond: il.Ne, X: c}
	if test := a.s.DefBy(c, il.Cmp); test != nil {
		r = test.Relation()
	}
	if !truth {
		return r.Negated()
	}
	return r
}

// within returns f together with the facts that hold in l.
func (f *Facts) within(l *Loop) *Facts {
	if f.loop == l {
		return f
	}
	g := f.a.Entering(l)
	g.place, g.OfAllRuns = f.place, f.OfAllRuns
	for _, r := range f.relations {
		if !slices.Contains(g.relations, r) {
			g.relations = append(g.relations, r)
		}
	}
	return g
}

// viewOfCond returns a view that keeps the relation.
func viewOfCond(cond il.Cond) View {
	if cond.IsSigned() {
		return Signed
	}
	return Unsigned
}

// limits returns the least and the greatest t in a view. For an unsigned I64 they form an arc.
func limits(t il.Type, view View) (lo, hi int64) {
	if view == Unsigned {
		return 0, int64(t.AllOnes())
	}
	return t.Min(), t.Max()
}

func orderOf(cond il.Cond, x, y Poly) order {
	if cond.Outcomes()&il.Greater != 0 {
		x, y = y, x
	}
	return order{x, y, il.Truth(cond.Outcomes()&il.Equal == 0), cond.IsUnsigned()}
}

// arc restates o, which relates two values of the type t, if one is a constant and o can hold.
func (o order) arc(t il.Type) (arc, bool) {
	lo, hi := limits(t, Signed)
	if o.unsigned {
		lo, hi = limits(t, Unsigned)
	}
	if o.low.IsConst() {
		return arc{o.high, o.low.Const + o.gap, hi}, o.gap == 0 || o.low.Const != hi
	}
	return arc{o.low, lo, o.high.Const - o.gap}, o.high.IsConst() && (o.gap == 0 || o.high.Const != lo)
}

// isPlain reports whether the difference of the two sides of o cannot overflow, given their ranges.
func (o order) isPlain(rangeOf func(Poly) (lo, hi int64)) bool {
	const far = 1<<62 - 1
	return !slices.ContainsFunc([]Poly{o.low, o.high}, func(x Poly) bool {
		lo, hi := rangeOf(x)
		return lo < -far || hi > far || o.unsigned && lo < 0
	})
}

func (f *Facts) readRelations() {
	for _, r := range f.relations[f.read:] {
		t, view := f.a.s.TypeOf(r.X), viewOfCond(r.Cond)
		x, y := f.a.Of(r.X, view), f.a.Of(r.Y, view)
		switch {
		case r.Cond == il.Eq:
			f.arcs = append(f.arcs, arc{x.Minus(y), 0, 0})
			continue
		case r.Cond == il.Ne && !y.Is(0):
			f.arcs = append(f.arcs, arc{x.Minus(y), 1, -1})
			continue
		case r.Cond == il.Ne:
			r.Cond = il.GtU
		}
		o := orderOf(r.Cond, x, y)
		f.orders = append(f.orders, o)
		if c, ok := o.arc(t); ok {
			f.arcs = append(f.arcs, c)
		} else if t != il.I64 {
			f.arcs = append(f.arcs, arc{o.high.Minus(o.low), o.gap, int64(t.AllOnes())})
		} else if o.isPlain(f.a.rangeByTypes) {
			f.arcs = append(f.arcs, arc{o.high.Minus(o.low), o.gap, math.MaxInt64})
		}
	}
	f.read = len(f.relations)
}

// arcsOf returns the arcs on which x lies.
func (f *Facts) arcsOf(x Poly) (arcs []arc) {
	if x.IsConst() {
		return nil
	}
	f.readRelations()
	negated := x.Scale(-1)
	for _, c := range f.arcs {
		if n, ok := f.a.Distance(x, c.x, il.I64); ok {
			arcs = append(arcs, arc{x, c.lo + n, c.hi + n})
		} else if n, ok := f.a.Distance(negated, c.x, il.I64); ok {
			arcs = append(arcs, arc{x, -c.hi - n, -c.lo - n})
		}
	}
	return arcs
}

// rangeByTypes returns signed bounds of x that follow from the types of its atoms.
func (a *Analysis) rangeByTypes(x Poly) (lo, hi int64) {
	if n, ok := a.Distance(x, Poly{}, il.I64); ok {
		return n, n
	}
	x = a.unfold(x, il.I64, func(x atom) bool { return a.typeOf(x) == il.I64 })
	lo, hi = x.Const, x.Const
	for _, t := range x.terms {
		factor := t.factors[0]
		least, most := limits(a.typeOf(factor), factor.view())
		least, most = min(least*t.coefficient, most*t.coefficient), max(least*t.coefficient, most*t.coefficient)
		if t.factors[1] != 0 || a.typeOf(factor) == il.I64 || !isShort(t.coefficient) || !il.I64.SumFits(lo, least) || !il.I64.SumFits(hi, most) {
			return math.MinInt64, math.MaxInt64
		}
		lo, hi = lo+least, hi+most
	}
	return lo, hi
}

// Range returns signed bounds of x. If lo exceeds hi, no run comes here.
func (f *Facts) Range(x Poly) (lo, hi int64) { return f.narrow(x, f.arcsOf(x)) }

func (f *Facts) narrow(x Poly, arcs []arc) (lo, hi int64) {
	lo, hi = f.a.rangeByTypes(x)
	for _, c := range arcs {
		switch {
		case c.lo <= c.hi:
			lo, hi = max(lo, c.lo), min(hi, c.hi)
		case c.hi < lo:
			lo = max(lo, c.lo)
		case hi < c.lo:
			hi = min(hi, c.hi)
		}
	}
	return lo, hi
}

// Within reports whether x is one of the numbers from lo upwards to hi. If
// lo exceeds hi they wrap round, so that x is none of those between hi and lo.
func (f *Facts) Within(x Poly, lo, hi int64) bool {
	fits := func(c arc) bool { return uint64(c.lo-lo) <= uint64(c.hi-lo) && uint64(c.hi-lo) <= uint64(hi-lo) }
	arcs := f.arcsOf(x)
	least, most := f.narrow(x, arcs)
	return hi+1 == lo || least > most || fits(arc{x, least, most}) || slices.ContainsFunc(arcs, fits)
}

// Holds reports whether the I64s x and y stand in cond, which orders integers.
func (f *Facts) Holds(cond il.Cond, x, y Poly) bool {
	goal := orderOf(cond, x, y)
	if c, ok := goal.arc(il.I64); ok && f.Within(c.x, c.lo, c.hi) {
		return true
	}
	f.readRelations()
	return slices.ContainsFunc(f.orders, func(o order) bool {
		return o.unsigned == goal.unsigned && o.gap >= goal.gap && f.a.Equal(o.low, goal.low) && f.a.Equal(o.high, goal.high)
	}) || goal.isPlain(f.Range) && f.Within(goal.high.Minus(goal.low), goal.gap, math.MaxInt64)
}
