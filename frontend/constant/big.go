package constant

import (
	"math/big"
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// The integers of more than 128 bits are held as their values, which are never changed.

// WrapBig returns the integer of a width that has the low bits of n.
func WrapBig(n *big.Int, width int, signed bool) *big.Int {
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(width))
	z := new(big.Int).Mod(n, modulus)
	if signed && z.Bit(width-1) == 1 {
		z.Sub(z, modulus)
	}
	return z
}

// FromBig returns the low 128 bits of n.
func FromBig(n *big.Int) Int { return fromBig(WrapBig(n, 128, false)) }

// FromBytes reads an unsigned integer, lowest byte first.
func FromBytes(bytes []byte) *big.Int {
	bytes = slices.Clone(bytes)
	slices.Reverse(bytes)
	return new(big.Int).SetBytes(bytes)
}

// BigBinary is IntBinary for a type of the given width, but leaves the result to be wrapped.
func BigBinary(op tree.Op, width int, x, y *big.Int) (*big.Int, bool) {
	z := new(big.Int)
	switch {
	case (op == tree.Div || op == tree.Rem) && y.Sign() == 0, op >= tree.Shl && y.Sign() < 0:
		return nil, false
	case op == tree.Shl:
		return z.Lsh(x, uint(min(y.Int64(), int64(width)))), true
	case op == tree.Shr:
		return z.Rsh(x, uint(min(y.Int64(), int64(width)))), true
	}
	return [...]func(x, y *big.Int) *big.Int{
		tree.Add: z.Add, tree.Sub: z.Sub, tree.Mul: z.Mul, tree.Div: z.Quo, tree.Rem: z.Rem, tree.And: z.And, tree.Or: z.Or, tree.Xor: z.Xor,
	}[op](x, y), true
}

// FloatFromBig converts an integer, and reports whether that was exact.
func FloatFromBig(k ctype.Kind, n *big.Int) (Float, bool) {
	x := round(k, working().SetInt(n))
	return x, x.equals(new(big.Float).SetInt(n))
}

// ToBig returns x without its fraction, or nil for an infinity or a NaN.
func (x Float) ToBig() *big.Int {
	if x.IsNaN() {
		return nil
	}
	n, _ := x.exact().Int(nil)
	return n
}
