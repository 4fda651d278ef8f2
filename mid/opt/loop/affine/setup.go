package affine

import (
	"math/bits"

	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// Setup collects the code that a change to a loop needs before the loop. The
// code is on trial: it joins the preheader only when Commit is called.
//
// It freezes what it reads and has no nowrap, so none of its results is poison,
// and a branch may test them even if the program would never have looked.
type Setup struct {
	il.Builder
	*Analysis
	Loop *form.Loop

	computed []computed
	frozen   map[il.Value]il.Value
	checks   []check
	repeats  map[*form.Loop]Poly // those that the checks keep bounded
}

type computed struct {
	poly  Poly
	value il.Value
}

// Before starts the set-up code of l.
func (a *Analysis) Before(l *form.Loop) *Setup {
	return &Setup{Builder: il.Builder{Proc: a.p, Block: &il.Block{}, Line: l.Latch.Term.Pos}, Analysis: a, Loop: l}
}

// Commit moves the code so far to the end of the preheader.
func (s *Setup) Commit() {
	preheader := s.Loop.Preheader
	for _, let := range s.Block.Lets {
		s.Loop.SetHome(let.Dst(), preheader)
	}
	preheader.Lets, s.Block.Lets = append(preheader.Lets, s.Block.Lets...), nil
}

// Atom returns the polynomial that is just v, an I64 that the set-up code binds.
func (s *Setup) Atom(v il.Value) Poly {
	if s.IsVar(v) && s.Loop.Home(v) == nil {
		s.Loop.SetHome(v, s.Loop.Preheader)
	}
	return s.leaf(v, Wrapping)
}

// Value computes x, which is invariant, as an I64.
func (s *Setup) Value(x Poly) il.Value {
	if x.IsConst() {
		return s.Int(il.I64, x.Const)
	}
	for _, c := range s.computed {
		if c.poly.Equal(x) {
			return c.value
		}
	}
	v := s.compute(x)
	s.computed = append(s.computed, computed{x, v})
	return v
}

// FrozenIn returns the invariant v. If that may be poison, it adds to b a let that freezes it.
func (s *Setup) FrozenIn(b *il.Builder, v il.Value) il.Value {
	if s.Poison.MayAfter(s.Loop.Header.Parent, v) {
		return b.Op(il.Freeze, s.TypeOf(v), v)
	}
	return v
}

// read returns v frozen, with the same choice every time.
func (s *Setup) read(v il.Value) il.Value {
	if s.frozen == nil {
		s.frozen = map[il.Value]il.Value{}
	}
	if _, ok := s.frozen[v]; !ok {
		s.frozen[v] = s.FrozenIn(&s.Builder, v)
	}
	return s.frozen[v]
}

// ValueAs computes x and cuts it to the integer type t.
func (s *Setup) ValueAs(x Poly, t il.Type) il.Value { return s.Resize(il.SExt, t, s.Value(x)) }

// compute works from the last term inwards, so that polynomials that start
// alike share code. It subtracts last: alias analysis then sees no object in a
// sum that has a difference of pointers in it.
func (s *Setup) compute(x Poly) il.Value {
	if x.Const != 0 {
		return s.Offset(s.Value(x.Symbolic()), x.Const)
	}
	last := len(x.terms) - 1
	if last == 0 {
		return s.computeTerm(x.terms[0])
	}
	for i, t := range x.terms {
		if t.coefficient < 0 {
			last = i
		}
	}
	part := Poly{terms: x.terms[last : last+1]}
	rest := s.Value(x.Minus(part))
	if part.LooksNegative() {
		return s.Binary(il.Sub, rest, s.Value(part.Scale(-1)))
	}
	if v := s.Value(part); s.IsConst(rest) {
		return s.Binary(il.Add, v, rest)
	}
	return s.Binary(il.Add, rest, s.Value(part))
}

func (s *Setup) computeTerm(t term) il.Value {
	if t.coefficient != 1 {
		return Scaled(&s.Builder, s.Value(Poly{terms: []term{{t.factors, 1}}}), t.coefficient)
	}
	first := t.factors[0]
	if t.factors[1] == 0 {
		return s.Resize(first.view().Extension(), il.I64, s.read(first.value()))
	}
	rest := Poly{terms: []term{{product{t.factors[1], t.factors[2]}, 1}}}
	return s.Binary(il.Mul, s.Value(rest), s.Value(polyOfAtom(first)))
}

// Scaled adds the cheapest let that gives x * n.
func Scaled(b *il.Builder, x il.Value, n int64) il.Value {
	switch k, isConst := b.IntValue(x); {
	case isConst:
		return b.Int(b.TypeOf(x), k*n)
	case n == 1:
		return x
	case n == -1:
		return b.Op(il.Neg, b.TypeOf(x), x)
	case isPowerOfTwo(n):
		return b.BinaryInt(il.Shl, x, int64(bits.TrailingZeros64(uint64(n))))
	}
	return b.BinaryInt(il.Mul, x, n)
}

// Product returns x * y, and computes it if it is not a polynomial.
func (s *Setup) Product(x, y Poly) Poly {
	if product, ok := x.Times(y); ok && len(product.terms) <= max(len(x.terms), len(y.terms)) {
		return product
	}
	return s.Atom(s.Binary(il.Mul, s.Value(x), s.Value(y)))
}

// divide returns x / n for an unsigned x and a positive n.
func (s *Setup) divide(x il.Value, n int64) il.Value {
	switch {
	case n == 1:
		return x
	case isPowerOfTwo(n):
		return s.BinaryInt(il.ShrU, x, int64(bits.TrailingZeros64(uint64(n))))
	}
	return s.BinaryInt(il.DivU, x, n)
}

// inView cuts x to the type t and extends it again.
func (s *Setup) inView(x Poly, t il.Type, view View) Poly {
	if t == il.I64 {
		return x
	}
	return s.Atom(s.Resize(view.Extension(), il.I64, s.ValueAs(x, t)))
}
