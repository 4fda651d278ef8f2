package constant

import (
	"math/big"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// An operation is exact if it gives the same result in every rounding mode, and
// raises no exception. To be safe, nothing that involves a NaN counts as exact.

// IsExactBinary reports whether FloatBinary is exact for these operands.
func IsExactBinary(op tree.Op, x, y Float) bool {
	z, _ := FloatBinary(op, x, y)
	if z.IsNaN() {
		return false
	}
	isSum := op == tree.Add || op == tree.Sub
	if isSum && z.exact().Sign() == 0 {
		return false // x - x is -0 when rounding downward
	}
	if op == tree.Div && y.exact().Sign() == 0 {
		return false
	}
	unrounded := unroundedBinary(op, x, y)
	return unrounded.Acc() == big.Exact && z.equals(unrounded)
}

// IsExactFromInt reports whether FloatFromInt is exact.
func IsExactFromInt(k ctype.Kind, x Int, t *ctype.Type) bool {
	return FloatFromInt(k, x, t).equals(working().SetInt(x.Big(t)))
}

// IsExactIn reports whether converting x to the integer or real floating type t is exact.
func (x Float) IsExactIn(t *ctype.Type) bool {
	if t.IsFloat() {
		return !x.IsNaN() && x.Convert(t.Kind).equals(x.exact())
	}
	return x.equals(working().SetInt(x.ToInt(t).Big(t)))
}

// HasExactSqrt reports whether Sqrt is exact.
func (x Float) HasExactSqrt() bool {
	return !x.IsNaN() && x.equals(unroundedBinary(tree.Mul, x.Sqrt(), x.Sqrt()))
}

func (x Float) equals(z *big.Float) bool { return !x.IsNaN() && x.exact().Cmp(z) == 0 }
