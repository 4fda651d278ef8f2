// Package series holds the checkers' facts about the loops of one copy of a procedure.
//
// An integer is read as a [Poly] in the values that cannot be taken apart. It is a [Series] in
// a loop if it is Start + Step*k on trip k. From these follow how often a loop goes round
// ([Count]), that it ends, and, with the [Facts] that branches give, that two accesses never meet.
//
// Whatever is said of a value holds unless that value is poison, and whatever is said of
// polynomials holds unless one of their atoms is. Nothing is said of a run that is bound to get
// stuck before its next action, other than a plain store. [Analysis.MayBePoison] rules poison out.
package series

import (
	"slices"

	"minicc/mid/check/integers"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// View is a way of reading an integer as one of 64 bits. For an I64, all are the same.
type View uint8

// The views.
const (
	Wrapping View = iota // any number that has the same low bits
	Signed               // extended with its sign
	Unsigned             // extended with zeros
	numViews
)

// ViewOf returns the view that SExt or ZExt takes of its operand.
func ViewOf(extend il.Op) View {
	if extend == il.ZExt {
		return Unsigned
	}
	return Signed
}

// A value with a larger polynomial is folded into an atom, and unfolded only to settle a comparison.
const (
	maxTerms, maxDegree = 8, 3
	maxUnfoldings       = 128
)

// Analysis finds facts on demand. The zero Analysis is ready for Reset, which reuses its memory.
type Analysis struct {
	s *shadow.Proc

	hasLoops bool
	loops    []*Loop
	around   []*Loop // by block ID

	hasPolys bool
	known    [][numViews]int32 // by value: one more than an index in polys, or -1 if it cannot be taken apart
	polys    []Poly
	isFrozen []bool              // by value: some freeze reads it
	objects  map[object]il.Value // the first address that was met in each

	poison integers.Poison
}

type object struct {
	sym  *il.Symbol
	slot int32
}

// Reset makes a answer for s, which must not change until the next Reset. It does no work.
func (a *Analysis) Reset(s *shadow.Proc) {
	a.s, a.hasLoops, a.hasPolys = s, false, false
	a.poison.Reset(s)
}

func (a *Analysis) startPolys() {
	a.known, a.isFrozen = shadow.Cleared(a.known, a.s.NumHandles()), shadow.Cleared(a.isFrozen, a.s.NumHandles())
	a.polys, a.objects, a.hasPolys = a.polys[:0], map[object]il.Value{}, true
	for _, b := range a.s.Blocks {
		for _, l := range b.Lets {
			if l.Op == il.Freeze {
				a.isFrozen[l.Args[0]] = true
			}
		}
	}
}

func (a *Analysis) typeOf(x atom) il.Type { return a.s.TypeOf(x.value()) }
func (a *Analysis) def(x atom) *il.Let    { return a.s.Def(x.value()) }

// Of returns the polynomial of the integer v in a view. That of None is zero.
func (a *Analysis) Of(v il.Value, view View) Poly {
	if !a.hasPolys {
		a.startPolys()
	}
	def := a.s.Def(v)
	if def == nil || a.isFrozen[v] {
		return a.leaf(v, view)
	}
	x, ok := a.expansion(def, view)
	if !ok || len(x.terms) > maxTerms || slices.ContainsFunc(x.terms, func(t term) bool { return t.factors[maxDegree] != 0 }) {
		return a.leaf(v, view)
	}
	return x
}

// expansion remembers what expand gives.
func (a *Analysis) expansion(l *il.Let, view View) (Poly, bool) {
	if l.Type == il.I64 {
		view = Wrapping
	}
	known := &a.known[l.Dst()][view]
	if *known == 0 {
		x, ok := a.expand(l, view)
		if *known = -1; ok {
			a.polys = append(a.polys, x)
			*known = int32(len(a.polys))
		}
	}
	if *known < 0 {
		return Poly{}, false
	}
	return a.polys[*known-1], true
}

func (a *Analysis) leaf(v il.Value, view View) Poly {
	switch c := &a.s.Values[v]; {
	case c.Kind == il.Number && view == Unsigned:
		return Constant(int64(c.Type.Unsigned(c.Bits)))
	case c.Kind == il.Number || v == il.None:
		return Constant(c.Bits)
	case c.Kind == il.SymAddr || c.Kind == il.SlotAddr:
		first := a.object(v)
		return atom(first << 1).poly().Offset(c.Bits - a.s.Values[first].Bits)
	case view == Unsigned && c.Type != il.I64:
		return atom(v<<1 | 1).poly()
	}
	return atom(v << 1).poly()
}

// object returns the same constant for all the addresses in one object.
func (a *Analysis) object(address il.Value) il.Value {
	key := object{a.s.Values[address].Sym, a.s.Values[address].Slot}
	if a.objects[key] == il.None {
		a.objects[key] = address
	}
	return a.objects[key]
}

// expand returns the polynomial of the result of l in those of its operands. An
// extension moves inwards only across arithmetic that cannot wrap, or that gives poison if it does.
func (a *Analysis) expand(l *il.Let, view View) (Poly, bool) {
	arg := func(i int) Poly { return a.Of(l.Args[i], view) }
	switch {
	case !l.Type.IsInt():
		return Poly{}, false
	case l.Op == il.Copy, l.Op == il.Trunc && view == Wrapping:
		return arg(0), true
	case l.Op == il.ZExt, l.Op == il.SExt && view != Unsigned:
		return a.Of(l.Args[0], ViewOf(l.Op)), true
	case view == Unsigned, view == Signed && !l.NoWrap:
		if step, ok := a.stepsShortOfLimit(l, view); ok {
			return arg(0).Offset(step), true
		}
		return Poly{}, false
	}
	switch l.Op {
	case il.Add:
		return arg(0).Plus(arg(1)), true
	case il.Sub:
		return arg(0).Minus(arg(1)), true
	case il.Neg:
		return arg(0).Scale(-1), true
	case il.Mul:
		return arg(0).Times(arg(1))
	case il.Shl:
		if n, ok := a.s.IntValue(l.Args[1]); ok {
			return arg(0).Scale(1 << (n & (l.Type.Bits() - 1))), true
		}
	}
	return Poly{}, false
}

// Equal reports whether x and y are the same number.
func (a *Analysis) Equal(x, y Poly) bool { return a.Congruent(x, y, il.I64) }

// Congruent reports whether x and y agree in the bits of the type t.
func (a *Analysis) Congruent(x, y Poly, t il.Type) bool {
	n, ok := a.Distance(x, y, t)
	return ok && n == 0
}

// Distance returns x - y as a number of the type t, if that is a constant.
// A frozen value is the value itself if that is an atom too, and so is no poison.
func (a *Analysis) Distance(x, y Poly, t il.Type) (n int64, ok bool) {
	if slices.Equal(x.terms, y.terms) {
		return t.Wrap(x.Const - y.Const), true
	}
	if t == il.I64 && !x.mentions(a.isFolded) && !y.mentions(a.isFolded) {
		return 0, false
	}
	d := a.unfold(x.Minus(y), t, func(atom) bool { return true })
	return d.Const, d.IsConst()
}

// isFolded is false if x surely has no other polynomial.
func (a *Analysis) isFolded(x atom) bool {
	def := a.def(x)
	return def != nil && (def.Op.Is(il.Overflows|il.Identity) || a.isFrozen[x.value()])
}

// unfold takes the wanted atoms of x apart, as far as the bits of t go. The latest comes first, since it may cancel earlier ones.
func (a *Analysis) unfold(x Poly, t il.Type, wanted func(atom) bool) Poly {
	for range maxUnfoldings {
		x = x.modulo(t)
		latest, age, parts := atom(0), -1, Poly{}
		for factor := range x.atoms {
			if at := a.age(factor.value()); at > age && wanted(factor) {
				if y, ok := a.unfolding(factor, t, x); ok {
					latest, age, parts = factor, at, y
				}
			}
		}
		if latest == 0 || len(x.terms) > maxUnfoldings {
			break
		}
		next, ok := x.replace(latest, parts)
		if !ok {
			break
		}
		x = next
	}
	return x
}

// age is greater for a variable than for those in whose scope it is bound, and zero for any other value.
func (a *Analysis) age(v il.Value) int {
	home := a.s.Home(v)
	switch {
	case home == nil:
		return 0
	case a.s.Def(v) != nil:
		return 2 * int(a.s.Def(v).Mark)
	}
	return 2*(int(home.Term.Mark)-len(home.Lets)) - 1
}

// unfolding returns another polynomial that agrees with x, an atom of whole, in the bits of t.
func (a *Analysis) unfolding(x atom, t il.Type, whole Poly) (Poly, bool) {
	def, view := a.def(x), x.view()
	if a.typeOf(x) >= t {
		if view == Unsigned {
			return a.leaf(x.value(), Signed), true
		}
		view = Wrapping
	}
	switch {
	case def == nil:
		return Poly{}, false
	case def.Op == il.Opaque:
		return a.Of(def.Args[0], view), true
	case def.Op == il.Freeze:
		thawed := a.leaf(def.Args[0], view)
		return thawed, thawed.IsConst() || whole.mentions(func(y atom) bool { return y.value() == thawed.terms[0].factors[0].value() })
	}
	return a.expansion(def, view)
}
