package series

import (
	"slices"

	"minicc/mid/il"
)

// Series is the value Start + Step*k on trip k, counting from zero. Both are invariant.
type Series struct{ Start, Step Poly }

// At returns the value on the given trip, unless the product has too many factors.
func (s Series) At(trip Poly) (Poly, bool) {
	moved, ok := s.Step.Times(trip)
	return s.Start.Plus(moved), ok
}

// Series returns how the integer v changes in l, if it is affine there.
func (a *Analysis) Series(l *Loop, v il.Value, view View) (Series, bool) {
	t := a.s.TypeOf(v)
	if !t.IsInt() {
		return Series{}, false
	}
	return a.SeriesOf(l, a.Of(v, view), bitsOf(t, view))
}

// bitsOf returns the type in whose bits a view of a t is exact.
func bitsOf(t il.Type, view View) il.Type {
	if view == Wrapping {
		return t
	}
	return il.I64
}

// SeriesOf is Series for the bits of x that the type t has.
func (a *Analysis) SeriesOf(l *Loop, x Poly, t il.Type) (Series, bool) {
	varies := func(x atom) bool { return !l.IsInvariant(x.value()) }
	series := Series{Start: a.unfold(x, t, varies)}
	for {
		var param atom
		if !series.Start.mentions(func(x atom) bool { param = x; return varies(x) }) {
			series.Step = series.Step.modulo(t)
			return series, true
		}
		counter, ok := a.Counter(l, param.value(), param.view())
		if !ok && a.typeOf(param) >= t {
			counter, ok = a.Counter(l, param.value(), Wrapping)
		}
		scale, rest := series.Start.Divide(param.poly())
		start, startFits := scale.Times(counter.Start)
		step, stepFits := scale.Times(counter.Step)
		if !ok || !startFits || !stepFits || scale.mentions(varies) {
			return Series{}, false
		}
		series = Series{rest.Plus(start), series.Step.Plus(step)}
	}
}

// Counter returns the series of v, if that is a parameter of the header of l that grows by an invariant.
func (a *Analysis) Counter(l *Loop, v il.Value, view View) (Series, bool) {
	step, ok := a.Step(l, v, view)
	if !ok || l.Entry.From == nil {
		return Series{}, false
	}
	return Series{a.Of(l.Entry.Edge().Through(v), view), step}, true
}

// Step is the Step of Counter. The loop may have several entries.
func (a *Analysis) Step(l *Loop, v il.Value, view View) (Poly, bool) {
	if l.Back.From == nil || !slices.Contains(l.Header.Params, v) || !a.s.TypeOf(v).IsInt() {
		return Poly{}, false
	}
	if step, ok := a.isTestedBeforeStep(l, v, view); ok {
		return Constant(step), true
	}
	varies := func(x atom) bool { return !l.IsInvariant(x.value()) }
	step := a.unfold(a.Of(l.Back.Edge().Through(v), view).Minus(a.leaf(v, view)), bitsOf(a.s.TypeOf(v), view), varies)
	return step, !step.mentions(varies)
}

// IsInvariant reports whether all the atoms of x are invariant in l.
func (x Poly) IsInvariant(l *Loop) bool {
	return !x.mentions(func(x atom) bool { return !l.IsInvariant(x.value()) })
}
