// Package affine finds how integers and addresses change from one trip round a
// loop to the next, how many trips a loop makes, and whether it ends. It takes
// loops in canonical form, and changes no code.
//
// A value is read as a [Poly] in the values that cannot be taken apart further.
// It is affine in a loop if it is Start + Step*k on trip k, where Start and Step
// are invariant. With int counters and 8-byte elements, in the loop over j:
//
//	&a[i][j+1]   =   a + 8*sext(n)*sext(i) + 8*sext(j) + 8
//	Start        =   a + 8*sext(n)*sext(i) + 8
//	Step         =   8
//
// An extension is moved inwards only across arithmetic that cannot wrap, or that
// gives poison if it does. So a polynomial equals its value unless that is poison,
// and may replace it. Freeze is never taken apart.
package affine

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// maxDepth bounds the recursion that takes a value apart.
const maxDepth = 24

// Analysis holds the polynomials of one procedure, which it finds on demand.
type Analysis struct {
	forest *analysis.Forest
	p      *il.Proc
	known  [][numViews]int32 // by value: one more than an index in polys, or zero
	polys  []Poly
	// stoppedInTime holds the counters that the exit test keeps from wrapping, with their steps.
	stoppedInTime map[atom]int64
	ends          map[*analysis.Canonical]bool
	Poison        *analysis.Poison
}

// Analyse prepares to answer questions about the loops of f.
func Analyse(f *analysis.Forest) *Analysis {
	a := &Analysis{forest: f, p: f.Proc, stoppedInTime: map[atom]int64{}, ends: map[*analysis.Canonical]bool{}, Poison: analysis.FindPoison(f.Proc)}
	for _, l := range slices.Backward(f.Loops) {
		a.noteBoundedCounter(l)
	}
	return a
}

// In returns the polynomial of the integer v, as it is read in the loop l.
func (a *Analysis) In(l *analysis.Canonical, v il.Value, view View) Poly {
	if l.Invariant(v) {
		return a.operand(l.Header, v, view, 0)
	}
	return a.of(v, view, 0)
}

// operand returns the polynomial of v as b reads it. What has varied in a loop
// that has ended is an atom, so that no polynomial keeps more of that loop alive.
func (a *Analysis) operand(b *il.Block, v il.Value, view View, depth int) Poly {
	if b == nil || depth > maxDepth {
		return a.Leaf(v, view)
	}
	x := a.of(v, view, depth)
	if a.forest.Outlives(v, b) && x.mentions(func(v il.Value) bool { return a.forest.Outlives(v, b) }) {
		return a.Leaf(v, view)
	}
	return x
}

func (a *Analysis) of(v il.Value, view View, depth int) Poly {
	def := a.p.Def(v)
	if def == nil || a.forest.Home(v) == nil {
		return a.Leaf(v, view)
	}
	view = a.atom(v, view).view()
	if int(v) < len(a.known) && a.known[v][view] != 0 {
		return a.polys[a.known[v][view]-1]
	}
	x, ok := a.expand(def, view, depth+1)
	if !ok || len(x.terms) > maxTerms {
		x = a.Leaf(v, view)
	}
	a.remember(v, view, x)
	return x
}

func (a *Analysis) remember(v il.Value, view View, x Poly) {
	if int(v) >= len(a.known) {
		a.known = append(a.known, make([][numViews]int32, len(a.p.Values)-len(a.known))...)
	}
	a.polys = append(a.polys, x)
	a.known[v][view] = int32(len(a.polys))
}

func (a *Analysis) atom(v il.Value, view View) atom {
	if a.p.TypeOf(v) == il.I64 {
		view = Wrapping
	}
	return atomOf(v, view)
}

// Leaf returns the polynomial that is just v.
func (a *Analysis) Leaf(v il.Value, view View) Poly {
	switch info := a.p.Values[v]; {
	case info.Kind == il.Number && view == Unsigned:
		return Constant(int64(info.Type.Unsigned(info.Bits)))
	case info.Kind == il.Number:
		return Constant(info.Bits)
	case info.Kind == il.SymAddr || info.Kind == il.SlotAddr:
		base, offset := a.p.SplitOffset(v)
		return polyOfAtom(atomOf(base, Wrapping)).Offset(offset)
	}
	return polyOfAtom(a.atom(v, view))
}

func (a *Analysis) expand(let *il.Let, view View, depth int) (Poly, bool) {
	arg := func(i int, view View) Poly { return a.operand(a.forest.Home(let.Dst()), let.Args[i], view, depth) }
	switch {
	case let.Op == il.Copy:
		return arg(0, view), true
	case let.Op == il.ZExt || let.Op == il.SExt && view != Unsigned:
		return arg(0, ViewOf(let.Op)), true
	case view == Unsigned || view == Signed && !let.NoWrap:
		return Poly{}, false
	}
	switch let.Op {
	case il.Trunc:
		return arg(0, view), view == Wrapping
	case il.Add:
		return arg(0, view).Plus(arg(1, view)), true
	case il.Sub:
		return arg(0, view).Minus(arg(1, view)), true
	case il.Neg:
		return arg(0, view).Scale(-1), true
	case il.Mul:
		return arg(0, view).Times(arg(1, view))
	case il.Shl:
		if n, ok := a.p.IntValue(let.Args[1]); ok {
			return arg(0, view).Scale(1 << (n & (let.Type.Bits() - 1))), true
		}
	}
	return Poly{}, false
}

// Series is the value Start + Step*k on trip k, counting from zero.
type Series struct{ Start, Step Poly }

// Series returns how the integer v changes in the loop l, if it is affine there.
// An address that is computed from the series belongs to the object that v does.
func (a *Analysis) Series(l *analysis.Canonical, v il.Value, view View) (Series, bool) {
	if !a.p.TypeOf(v).IsInt() {
		return Series{}, false
	}
	series, ok := a.SeriesOf(l, a.In(l, v, view))
	return series, ok && a.keepsPointer(l, v, series.Start)
}

// SeriesOf is Series for a polynomial.
func (a *Analysis) SeriesOf(l *analysis.Canonical, x Poly) (Series, bool) {
	series, rest := a.split(l, x)
	return series, rest.IsZero()
}

// split returns the part of x that is affine in l, and the rest.
func (a *Analysis) split(l *analysis.Canonical, x Poly) (series Series, rest Poly) {
	series.Start.Const = x.Const
	for _, t := range x.terms {
		if part, ok := a.termSeries(l, t); ok {
			series = Series{series.Start.Plus(part.Start), series.Step.Plus(part.Step)}
		} else {
			rest.terms = append(rest.terms, t)
		}
	}
	return series, rest
}

func (a *Analysis) termSeries(l *analysis.Canonical, t term) (Series, bool) {
	var counter atom
	others, n := product{}, 0
	for _, factor := range t.factors {
		switch {
		case factor == 0:
		case l.Invariant(factor.value()):
			others[n] = factor
			n++
		case counter != 0:
			return Series{}, false
		default:
			counter = factor
		}
	}
	scale := Constant(t.coefficient)
	if n > 0 {
		scale = Poly{terms: []term{{others, t.coefficient}}}
	}
	if counter == 0 {
		return Series{Start: scale}, true
	}
	series, ok := a.Counter(l, counter.value(), counter.view())
	if !ok {
		return Series{}, false
	}
	start, startFits := scale.Times(series.Start)
	step, stepFits := scale.Times(series.Step)
	return Series{start, step}, startFits && stepFits
}

// Counter returns the series of v if v is a parameter of the loop's header that
// grows by an invariant on every trip: a basic induction variable.
func (a *Analysis) Counter(l *analysis.Canonical, v il.Value, view View) (Series, bool) {
	if a.p.Def(v) != nil || l.Home(v) != l.Header || !a.p.TypeOf(v).IsInt() {
		return Series{}, false
	}
	i := slices.Index(l.Header.Params, v)
	if i < 0 {
		return Series{}, false
	}
	start := a.In(l, l.Entry().Args[i], view)
	if step, ok := a.stoppedInTime[a.atom(v, view)]; ok {
		return Series{start, Constant(step)}, true
	}
	step := a.operand(l.Latch, l.Back().Args[i], view, 0).Minus(a.Leaf(v, view))
	if view == Wrapping && step.IsConst() {
		step.Const = a.p.TypeOf(v).Wrap(step.Const)
	}
	return Series{start, step}, IsInvariant(l, step) && a.keepsPointer(l, v, start)
}

// IsInvariant reports whether all the values in x are invariant in l.
func IsInvariant(l *analysis.Canonical, x Poly) bool {
	return !x.mentions(func(v il.Value) bool { return !l.Invariant(v) })
}

// noteBoundedCounter finds a narrow counter that moves by one towards a bound
// that it may not reach. Such a counter cannot wrap, though nothing promises so:
//
//	for (unsigned i = 0; i < n; i++)
func (a *Analysis) noteBoundedCounter(l *analysis.Canonical) {
	if l.LatchExit() == nil {
		return
	}
	test := l.ContinueTest()
	t := a.p.TypeOf(test.X)
	if !t.IsInt() || t == il.I64 || !l.Invariant(test.Y) {
		return
	}
	for i, counter := range l.Header.Params {
		next := l.Back().Args[i]
		base, step := a.p.SplitOffset(next)
		if base != counter || abs(step) != 1 || test.X != counter && test.X != next {
			continue
		}
		for _, view := range []View{Signed, Unsigned} {
			cond := towards(view, step)
			// Zero is the least unsigned value, so to differ from it is to exceed it.
			bounds := test.Cond == cond || test.Cond == il.Ne && cond == il.GtU && a.p.IsInt(test.Y, 0)
			switch {
			case test.X == counter && bounds:
				a.stoppedInTime[atomOf(counter, view)] = step
			case view == Signed && a.Poison.MayAfter(l.Preheader, test.Y):
				// Its polynomial may lie beyond the type, and the first trip may not come to the test.
			case test.X == next && (bounds || test.Cond == il.Ne) &&
				a.holdsOnEntry(l, cond, a.In(l, l.Entry().Args[i], view), a.In(l, test.Y, view)):
				a.remember(next, view, a.Leaf(counter, view).Offset(step))
			}
		}
	}
}

// towards returns the strict relation between a counter and a bound that it has yet to reach.
func towards(view View, step int64) il.Cond {
	cond := il.LtS.WithSign(view != Unsigned)
	if step < 0 {
		return cond.Swapped()
	}
	return cond
}

// Range is the Length bytes that start at the address Low.
type Range struct{ Low, Length Poly }

// RangeOf returns what a load or a store touches on one trip round l.
func (a *Analysis) RangeOf(l *analysis.Canonical, access *il.Let) Range {
	return Range{a.In(l, access.Args[0], Wrapping), Constant(access.Type.Size())}
}
