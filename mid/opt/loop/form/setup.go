package form

import (
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
)

// Setup collects the code that a change to a loop needs before the loop. The
// code is on trial: it joins the preheader only when Commit is called.
//
// It freezes what it reads and has no nowrap, so none of its results is poison,
// and a branch may test them even if the program would never have looked.
type Setup struct {
	il.Builder
	*affine.Analysis
	Loop *Loop

	computed []computed
	frozen   map[il.Value]il.Value
	checks   []check
	repeats  map[*Loop]affine.Poly // those that the checks keep bounded
}

type computed struct {
	poly  affine.Poly
	value il.Value
}

// Before starts the set-up code of l.
func Before(l *Loop, a *affine.Analysis) *Setup {
	return &Setup{Builder: il.Builder{Proc: l.Proc, Block: &il.Block{}, Line: l.Latch.Term.Pos}, Analysis: a, Loop: l}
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
func (s *Setup) Atom(v il.Value) affine.Poly {
	if s.IsVar(v) && s.Loop.Home(v) == nil {
		s.Loop.SetHome(v, s.Loop.Preheader)
	}
	return s.Leaf(v, affine.Wrapping)
}

// Value computes x, which is invariant, as an I64.
func (s *Setup) Value(x affine.Poly) il.Value {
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
func (s *Setup) ValueAs(x affine.Poly, t il.Type) il.Value { return s.Resize(il.SExt, t, s.Value(x)) }

// compute works from the last term inwards, so that polynomials that start
// alike share code. It subtracts last: alias analysis then sees no object in a
// sum that has a difference of pointers in it.
func (s *Setup) compute(x affine.Poly) il.Value {
	if x.Const != 0 {
		return s.Offset(s.Value(x.Symbolic()), x.Const)
	}
	if x.NumTerms() == 1 {
		return s.computeTerm(x)
	}
	part := x.LastTerm()
	rest := s.Value(x.Minus(part))
	if part.LooksNegative() {
		return s.Binary(il.Sub, rest, s.Value(part.Scale(-1)))
	}
	if v := s.Value(part); s.IsConst(rest) {
		return s.Binary(il.Add, v, rest)
	}
	return s.Binary(il.Add, rest, s.Value(part))
}

func (s *Setup) computeTerm(x affine.Poly) il.Value {
	if product, n := x.Unscaled(); n != 1 {
		return Scaled(&s.Builder, s.Value(product), n)
	}
	v, view, rest := x.FirstFactor()
	if rest.IsConst() {
		return s.Resize(view.Extension(), il.I64, s.read(v))
	}
	return s.Binary(il.Mul, s.Value(rest), s.Value(s.Leaf(v, view)))
}

// Scaled adds the cheapest let that gives x * n.
func Scaled(b *il.Builder, x il.Value, n int64) il.Value {
	shift, isPower := il.I64.Log2(n)
	switch k, isConst := b.IntValue(x); {
	case isConst:
		return b.Int(b.TypeOf(x), k*n)
	case n == 1:
		return x
	case n == -1:
		return b.Op(il.Neg, b.TypeOf(x), x)
	case isPower && n > 0:
		return b.BinaryInt(il.Shl, x, shift)
	}
	return b.BinaryInt(il.Mul, x, n)
}

// Product returns x * y, and computes it if it is not a polynomial.
func (s *Setup) Product(x, y affine.Poly) affine.Poly {
	if product, ok := x.Times(y); ok && product.NumTerms() <= max(x.NumTerms(), y.NumTerms()) {
		return product
	}
	return s.Atom(s.Binary(il.Mul, s.Value(x), s.Value(y)))
}

// divide returns x / n for an unsigned x and a positive n.
func (s *Setup) divide(x il.Value, n int64) il.Value {
	switch shift, isPower := il.I64.Log2(n); {
	case n == 1:
		return x
	case isPower:
		return s.BinaryInt(il.ShrU, x, shift)
	}
	return s.BinaryInt(il.DivU, x, n)
}

// inView cuts x to the type t and extends it again.
func (s *Setup) inView(x affine.Poly, t il.Type, view affine.View) affine.Poly {
	if t == il.I64 {
		return x
	}
	return s.Atom(s.Resize(view.Extension(), il.I64, s.ValueAs(x, t)))
}

// Advance returns start + distance, in a form whose value belongs to the object that start does.
func (s *Setup) Advance(start, distance affine.Poly) affine.Poly {
	if sum := start.Plus(distance); sum.KeepsPointersOf(start) {
		return sum
	}
	return start.Plus(s.Atom(s.Op(il.Opaque, il.I64, s.Value(distance))))
}
