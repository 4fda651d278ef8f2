package integers

import (
	"math"
	"math/bits"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// Transfer bounds what op gives in the type t on a member of x, which has the type from, and one of y.
// A unary operation has y = x. If op may overflow, the range is that of the results which do not.
func Transfer(op il.Op, t, from il.Type, x, y Range) (r Range, mayOverflow bool) {
	switch {
	case x.IsEmpty() || y.IsEmpty():
		return nothing(), false
	case op == il.Neg:
		return exactly(il.Sub, t, Only(0), x)
	case op == il.Shl && y.Within(Range{0, t.Bits() - 2}):
		return exactly(il.Mul, t, x, Range{1 << y.Lo, 1 << y.Hi})
	case op == il.Shl:
		return Full(t), true
	case op == il.Add || op == il.Sub || op == il.Mul:
		return exactly(op, t, x, y)
	case op == il.Copy || op == il.SExt || op == il.ZExt && x.IsNatural() || op == il.Trunc && x.Within(Full(t)):
		return x, false
	case op == il.ZExt:
		return Range{0, int64(from.AllOnes())}, false
	}
	return bounds(op, t, x, y), false
}

// exactly is Transfer for Add, Sub and Mul. On unbounded numbers, each has its extremes at the corners.
func exactly(op il.Op, t il.Type, x, y Range) (r Range, mayOverflow bool) {
	r = nothing()
	for _, a := range [...]int64{x.Lo, x.Hi} {
		for _, b := range [...]int64{y.Lo, y.Hi} {
			high, low := wide(op, a, b)
			switch {
			case high == low>>63 && low == t.Wrap(low):
			case high < 0:
				low, mayOverflow = t.Min(), true
			default:
				low, mayOverflow = t.Max(), true
			}
			r = Range{min(r.Lo, low), max(r.Hi, low)}
		}
	}
	return r, mayOverflow
}

// wide returns the halves of a sum, a difference or a product of 128 bits.
func wide(op il.Op, a, b int64) (high, low int64) {
	switch op {
	case il.Add:
		_, carry := bits.Add64(uint64(a), uint64(b), 0)
		return a>>63 + b>>63 + int64(carry), a + b
	case il.Sub:
		_, borrow := bits.Sub64(uint64(a), uint64(b), 0)
		return a>>63 - b>>63 - int64(borrow), a - b
	}
	unsigned, _ := bits.Mul64(uint64(a), uint64(b))
	return int64(unsigned) - a>>63&b - b>>63&a, a * b
}

// bounds is Transfer for the other operations. Each statement is true by itself.
func bounds(op il.Op, t il.Type, x, y Range) Range {
	r, isCount := Full(t), y.Within(Range{0, t.Bits() - 1})
	natural := x.IsNatural() && y.IsNatural()
	if op == il.MinS || op == il.MaxS || (op == il.MinU || op == il.MaxU) && natural ||
		(op == il.ShrS || op == il.ShrU && x.IsNatural()) && isCount || (op == il.DivS || op == il.DivU && x.IsNatural()) && y.Lo > 0 {
		return corners(op, t, x, y)
	}
	if x.IsNatural() && (op == il.And || op == il.MinU || op == il.ShrS || op == il.ShrU || op == il.DivU || op == il.RemS || op == il.RemU) {
		r = Range{0, x.Hi}
	}
	switch {
	case (op == il.And || op == il.MinU) && y.IsNatural():
		return r.Meet(Range{0, y.Hi})
	case (op == il.Or || op == il.Xor) && natural:
		return Range{0, math.MaxInt64 >> (63 - bits.Len64(uint64(x.Hi|y.Hi)))}
	case op == il.ShrU && isCount && y.Lo > 0:
		return Range{0, int64(t.AllOnes() >> y.Lo)}
	case op == il.DivU && y.Lo > 1:
		return Range{0, int64(t.AllOnes() / uint64(y.Lo))}
	case op == il.RemU && y.IsNatural():
		return r.Meet(Range{0, y.Hi - 1})
	case op == il.RemS && y.IsNatural():
		return r.Meet(Range{1 - y.Hi, y.Hi - 1})
	case op == il.Abs && x.Lo > t.Min():
		return Range{0, max(-x.Lo, x.Hi)}
	case op == il.Popcount:
		return Range{0, t.Bits()}
	}
	return r
}

// corners bounds an operation that is defined on all of x and y, and monotone in each while the other is fixed.
func corners(op il.Op, t il.Type, x, y Range) Range {
	r := nothing()
	for _, a := range [...]int64{x.Lo, x.Hi} {
		for _, b := range [...]int64{y.Lo, y.Hi} {
			v, _ := interp.Eval(op, t, 0, interp.FromBits(t, a), interp.FromBits(t, b))
			r = r.Join(Only(v.Bits()))
		}
	}
	return r
}
