package series

import (
	"cmp"
	"slices"

	"minicc/mid/il"
)

// An atom is an integer that is not taken apart, extended to 64 bits with its sign or with zeros. Zero is no atom.
type atom int32

func (x atom) value() il.Value { return il.Value(x >> 1) }

func (x atom) view() View {
	if x&1 != 0 {
		return Unsigned
	}
	return Signed
}

// A product lists atoms in descending order, and then zeros.
type product [2 * maxDegree]atom

type term struct {
	factors     product
	coefficient int64
}

// Poly is a polynomial in values, with arithmetic modulo 2⁶⁴. It never changes, and
// the zero Poly is 0. A number may have several polynomials: see [Analysis.Distance].
type Poly struct {
	Const int64
	terms []term // in ascending order of factors, without zero coefficients
}

// Constant returns the polynomial n.
func Constant(n int64) Poly { return Poly{Const: n} }

func (x atom) poly() Poly { return Poly{terms: []term{{product{x}, 1}}} }

// IsConst reports whether x is its Const alone.
func (x Poly) IsConst() bool { return len(x.terms) == 0 }

// Is reports whether x is the constant n.
func (x Poly) Is(n int64) bool { return x.IsConst() && x.Const == n }

// Offset returns x + n.
func (x Poly) Offset(n int64) Poly { return Poly{x.Const + n, x.terms} }

// Plus returns x + y.
func (x Poly) Plus(y Poly) Poly { return x.plusScaled(y, 1) }

// Minus returns x - y.
func (x Poly) Minus(y Poly) Poly { return x.plusScaled(y, -1) }

// Scale returns x * n.
func (x Poly) Scale(n int64) Poly { return Poly{}.plusScaled(x, n) }

// plusScaled returns x + y*n.
func (x Poly) plusScaled(y Poly, n int64) Poly {
	sum := Poly{x.Const + y.Const*n, x.terms}
	switch {
	case y.IsConst() || n == 0:
		return sum
	case x.IsConst() && n == 1:
		return Poly{sum.Const, y.terms}
	}
	rest := x.terms
	sum.terms = make([]term, 0, len(x.terms)+len(y.terms))
	for _, t := range y.terms {
		for len(rest) > 0 && slices.Compare(rest[0].factors[:], t.factors[:]) < 0 {
			sum.terms, rest = append(sum.terms, rest[0]), rest[1:]
		}
		if t.coefficient *= n; len(rest) > 0 && rest[0].factors == t.factors {
			t.coefficient, rest = t.coefficient+rest[0].coefficient, rest[1:]
		}
		if t.coefficient != 0 {
			sum.terms = append(sum.terms, t)
		}
	}
	sum.terms = append(sum.terms, rest...)
	return sum
}

// Times returns x * y, unless a term would have too many factors.
func (x Poly) Times(y Poly) (Poly, bool) {
	result := x.Scale(y.Const).plusScaled(Poly{terms: y.terms}, x.Const)
	for _, t := range x.terms {
		for _, u := range y.terms {
			var all [2 * len(product{})]atom
			copy(all[copy(all[:], t.factors[:]):], u.factors[:])
			slices.SortFunc(all[:], func(a, b atom) int { return cmp.Compare(b, a) })
			if all[len(product{})] != 0 {
				return Poly{}, false
			}
			result = result.plusScaled(Poly{terms: []term{{product(all[:]), t.coefficient}}}, u.coefficient)
		}
	}
	return result, true
}

// Divide returns q and r such that x = q*y + r, where q takes the terms that y
// visibly divides. Unless y is one term or a constant other than zero, q is zero.
func (x Poly) Divide(y Poly) (q, r Poly) {
	divisor := term{coefficient: y.Const}
	switch {
	case len(y.terms) == 1 && y.Const == 0:
		divisor, r.Const = y.terms[0], x.Const
	case y.IsConst() && y.Const != 0:
		q.Const, r.Const = x.Const/y.Const, x.Const%y.Const
	default:
		return Poly{}, x
	}
	for _, t := range x.terms {
		switch rest, ok := t.factors.without(divisor.factors); {
		case !ok || t.coefficient%divisor.coefficient != 0:
			r.terms = append(r.terms, t)
		case rest == product{}:
			q.Const += t.coefficient / divisor.coefficient
		default:
			q = q.Plus(Poly{terms: []term{{rest, t.coefficient / divisor.coefficient}}})
		}
	}
	return q, r
}

// without returns x divided by y, if it has all the factors of y.
func (x product) without(y product) (product, bool) {
	for _, factor := range y {
		if i := slices.Index(x[:], factor); factor != 0 && i < 0 {
			return x, false
		} else if factor != 0 {
			copy(x[i:], x[i+1:])
			x[len(x)-1] = 0
		}
	}
	return x, true
}

// atoms yields the factors of the terms of x.
func (x Poly) atoms(yield func(atom) bool) {
	for _, t := range x.terms {
		for _, factor := range t.factors {
			if factor != 0 && !yield(factor) {
				return
			}
		}
	}
}

func (x Poly) mentions(such func(atom) bool) bool {
	for factor := range x.atoms {
		if such(factor) {
			return true
		}
	}
	return false
}

// replace returns x with y in the place of one power of the atom.
func (x Poly) replace(old atom, y Poly) (Poly, bool) {
	q, r := x.Divide(old.poly())
	q, ok := q.Times(y)
	return q.Plus(r), ok
}

// modulo reduces the coefficients of x to the width of t.
func (x Poly) modulo(t il.Type) Poly {
	if t == il.I64 {
		return x
	}
	cut := Poly{Const: t.Wrap(x.Const)}
	for _, u := range x.terms {
		if u.coefficient = t.Wrap(u.coefficient); u.coefficient != 0 {
			cut.terms = append(cut.terms, u)
		}
	}
	return cut
}
