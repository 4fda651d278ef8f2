package affine

import (
	"cmp"
	"slices"

	"minicc/mid/il"
)

// View is a way of reading an integer that is narrower than 64 bits. For an
// I64, all views are the same.
type View uint8

// The views.
const (
	Wrapping View = iota // only the bits of the type count
	Signed               // extended with its sign
	Unsigned             // extended with zeros
	numViews
)

// ViewOf returns the view that the operation SExt or ZExt takes of its operand.
func ViewOf(extend il.Op) View {
	if extend == il.ZExt {
		return Unsigned
	}
	return Signed
}

// Extension returns the operation that turns a narrow integer into this view of it.
func (view View) Extension() il.Op {
	if view == Unsigned {
		return il.ZExt
	}
	return il.SExt
}

// An atom is a value that is not taken apart further, in one view. Zero is no atom.
type atom int32

func atomOf(v il.Value, view View) atom { return atom(v)<<2 | atom(view) }
func (a atom) value() il.Value          { return il.Value(a >> 2) }
func (a atom) view() View               { return View(a & 3) }

// A product lists atoms in descending order, and then zeros. Three are enough
// for a subscript of a variable-length array of three dimensions.
type product [3]atom

func (x product) compare(y product) int { return slices.Compare(x[:], y[:]) }

// times returns the product of x and y, unless it has too many factors.
func (x product) times(y product) (product, bool) {
	all := [...]atom{x[0], x[1], x[2], y[0], y[1], y[2]}
	slices.SortFunc(all[:], func(a, b atom) int { return cmp.Compare(b, a) })
	return product(all[:]), all[len(x)] == 0
}

type term struct {
	factors     product
	coefficient int64
}

// maxTerms bounds the polynomial of a value. A value that needs more is an atom.
const maxTerms = 8

// Poly is a polynomial in values, with arithmetic modulo 2⁶⁴. It never changes.
// The zero Poly is 0.
type Poly struct {
	Const int64
	terms []term // in ascending order of factors, without zero coefficients
}

// Constant returns the polynomial n.
func Constant(n int64) Poly { return Poly{Const: n} }

func polyOfAtom(a atom) Poly { return Poly{terms: []term{{product{a}, 1}}} }

// IsConst reports whether x is its Const alone.
func (x Poly) IsConst() bool { return len(x.terms) == 0 }

// IsSimple reports whether x adds and subtracts values without scaling them.
func (x Poly) IsSimple() bool {
	return !slices.ContainsFunc(x.terms, func(t term) bool { return abs(t.coefficient) != 1 || t.factors[1] != 0 })
}

// IsZero reports whether x is 0.
func (x Poly) IsZero() bool { return x.IsConst() && x.Const == 0 }

// Symbolic returns x without its Const.
func (x Poly) Symbolic() Poly { return Poly{terms: x.terms} }

// SameTerms reports whether x and y differ by a constant.
func (x Poly) SameTerms(y Poly) bool { return slices.Equal(x.terms, y.terms) }

// Equal reports whether x and y are the same polynomial.
func (x Poly) Equal(y Poly) bool { return x.Const == y.Const && x.SameTerms(y) }

// mentions reports whether x has a factor for which such holds.
func (x Poly) mentions(such func(il.Value) bool) bool {
	for _, t := range x.terms {
		for _, factor := range t.factors {
			if factor != 0 && such(factor.value()) {
				return true
			}
		}
	}
	return false
}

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
	if y.IsConst() {
		return sum
	}
	sum.terms = make([]term, 0, len(x.terms)+len(y.terms))
	rest := x.terms
	for _, t := range y.terms {
		for len(rest) > 0 && rest[0].factors.compare(t.factors) < 0 {
			sum.terms, rest = append(sum.terms, rest[0]), rest[1:]
		}
		t.coefficient *= n
		if len(rest) > 0 && rest[0].factors == t.factors {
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
	if x.IsConst() {
		return y.Scale(x.Const), true
	}
	result := x.Scale(y.Const)
	for _, t := range y.terms {
		result = result.plusScaled(Poly{terms: []term{t}}, x.Const)
		for _, u := range x.terms {
			factors, ok := t.factors.times(u.factors)
			if !ok {
				return Poly{}, false
			}
			result = result.plusScaled(Poly{terms: []term{{factors, t.coefficient}}}, u.coefficient)
		}
	}
	return result, true
}

// LooksNegative guesses the sign of x from its leading coefficient.
func (x Poly) LooksNegative() bool {
	if x.IsConst() {
		return x.Const < 0
	}
	return x.terms[len(x.terms)-1].coefficient < 0
}

// isSmall reports whether x is so far from overflow that it can be read as a
// polynomial over the integers.
func (x Poly) isSmall() bool {
	const maxCoefficient, maxConst = 1 << 26, 1 << 58
	for _, t := range x.terms {
		if t.factors[0].view() == Wrapping || t.factors[1] != 0 || !within(t.coefficient, maxCoefficient) {
			return false
		}
	}
	return within(x.Const, maxConst) && len(x.terms) <= maxTerms
}

// within reports whether n lies strictly between -bound and bound.
func within(n, bound int64) bool { return -bound < n && n < bound }

func abs(n int64) int64 { return max(n, -n) }

// Magnitude returns x or -x, whichever does not look negative.
func (x Poly) Magnitude() Poly {
	if x.LooksNegative() {
		return x.Scale(-1)
	}
	return x
}

// Divide returns q and r such that x = q*y + r, where q takes all that y visibly
// divides. Unless y is one positive term or a positive constant, q is zero.
func (x Poly) Divide(y Poly) (q, r Poly) {
	divisor := term{coefficient: y.Const}
	if len(y.terms) == 1 && y.Const == 0 {
		divisor = y.terms[0]
	} else if !y.IsConst() {
		return Poly{}, x
	}
	if divisor.coefficient <= 0 {
		return Poly{}, x
	}
	if r.Const = x.Const; y.IsConst() {
		q.Const, r.Const = x.Const/y.Const, x.Const%y.Const
	}
	for _, t := range x.terms {
		switch factors, ok := t.factors.without(divisor.factors); {
		case !ok || t.coefficient%divisor.coefficient != 0:
			r.terms = append(r.terms, t)
		case factors == product{}:
			q.Const += t.coefficient / divisor.coefficient
		default:
			q = q.Plus(Poly{terms: []term{{factors, t.coefficient / divisor.coefficient}}})
		}
	}
	return q, r
}

// without returns x divided by y, if it has all the factors of y.
func (x product) without(y product) (product, bool) {
	for _, factor := range y {
		i := slices.Index(x[:], factor)
		if factor == 0 {
			break
		} else if i < 0 {
			return x, false
		}
		copy(x[i:], x[i+1:])
		x[len(x)-1] = 0
	}
	return x, true
}

// NumTerms returns the number of terms, apart from Const.
func (x Poly) NumTerms() int { return len(x.terms) }

// LastTerm returns the last term of x that is subtracted, or else its last one. It has some.
func (x Poly) LastTerm() Poly {
	last := len(x.terms) - 1
	for i, t := range x.terms {
		if t.coefficient < 0 {
			last = i
		}
	}
	return Poly{terms: x.terms[last : last+1]}
}

// Unscaled takes x, which is one term, apart into a product of values and its coefficient.
func (x Poly) Unscaled() (Poly, int64) {
	return Poly{terms: []term{{x.terms[0].factors, 1}}}, x.terms[0].coefficient
}

// FirstFactor takes x, which is a product of values, apart into one of them, in a view, and the rest, which may be 1.
func (x Poly) FirstFactor() (v il.Value, view View, rest Poly) {
	factors, rest := x.terms[0].factors, Constant(1)
	if factors[1] != 0 {
		rest = Poly{terms: []term{{product{factors[1], factors[2]}, 1}}}
	}
	return factors[0].value(), factors[0].view(), rest
}
