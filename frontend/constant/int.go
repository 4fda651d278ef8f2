// Package constant computes with C's constants exactly as the target would.
//
// Values are bit patterns, and each operation is told their type. Nothing here
// depends on the arithmetic of the machine that runs the compiler.
package constant

import (
	"cmp"
	"math/big"
	"math/bits"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// Int is an integer, extended to 128 bits according to the sign of its type.
type Int struct{ Lo, Hi uint64 }

// FromInt64 returns n as an Int.
func FromInt64(n int64) Int { return Int{uint64(n), uint64(n >> 63)} }

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x == Int{} }

// IsNegative reports whether x, of type t, is below 0.
func (x Int) IsNegative(t *ctype.Type) bool { return t.IsSigned() && int64(x.Hi) < 0 }

// Int64 returns x, of type t, and whether it fits.
func (x Int) Int64(t *ctype.Type) (int64, bool) {
	return int64(x.Lo), x == FromInt64(int64(x.Lo)) && x.IsNegative(t) == (x.Hi != 0)
}

// Wrap converts x to an integer or pointer type by dropping bits.
func (x Int) Wrap(t *ctype.Type) Int {
	return x.Truncate(cmp.Or(uint(t.Precision), uint(8*t.Size())), t.IsSigned())
}

// Truncate keeps the low bits of x, and extends them again.
func (x Int) Truncate(width uint, signed bool) Int {
	return x.ShiftLeft(128-width).ShiftRight(128-width, signed)
}

// Range returns the least and the greatest integer of a width.
func Range(width int, signed bool) (lowest, highest Int) {
	if signed {
		lowest = FromInt64(-1).ShiftLeft(uint(width - 1))
	}
	return lowest, lowest.Complement().Truncate(uint(width), signed)
}

// Fits reports whether type to can represent x, of type from.
func (x Int) Fits(from, to *ctype.Type) bool {
	return x.Truncate(uint(to.Bits()), to.IsSigned()) == x && x.IsNegative(from) == x.IsNegative(to)
}

// ShiftLeft returns x << n.
func (x Int) ShiftLeft(n uint) Int {
	if n >= 64 {
		return Int{0, x.Lo << (n - 64)}
	}
	return Int{x.Lo << n, x.Hi<<n | x.Lo>>(64-n)}
}

// ShiftRight returns x >> n, shifting in copies of the top bit if signed.
func (x Int) ShiftRight(n uint, signed bool) Int {
	if signed && int64(x.Hi) < 0 {
		return x.Complement().ShiftRight(n, false).Complement()
	}
	if n >= 64 {
		return Int{x.Hi >> (n - 64), 0}
	}
	return Int{x.Lo>>n | x.Hi<<(64-n), x.Hi >> n}
}

// Complement returns ^x.
func (x Int) Complement() Int { return Int{^x.Lo, ^x.Hi} }

// Negate returns -x, modulo 2^128.
func (x Int) Negate() Int { return x.Complement().Add(Int{Lo: 1}) }

// Add returns x + y, modulo 2^128.
func (x Int) Add(y Int) Int {
	lo, carry := bits.Add64(x.Lo, y.Lo, 0)
	return Int{lo, x.Hi + y.Hi + carry}
}

// Or returns x | y.
func (x Int) Or(y Int) Int { return Int{x.Lo | y.Lo, x.Hi | y.Hi} }

// Big returns the value of x, of type t.
func (x Int) Big(t *ctype.Type) *big.Int {
	if x.IsNegative(t) {
		magnitude := x.Negate().unsignedBig()
		return magnitude.Neg(magnitude)
	}
	return x.unsignedBig()
}

func (x Int) unsignedBig() *big.Int {
	n := new(big.Int).SetUint64(x.Hi)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(x.Lo))
}

// fromBig returns n, whose magnitude is below 2^128, modulo 2^128.
func fromBig(n *big.Int) Int {
	var x Int
	for _, b := range n.Bytes() {
		x = x.ShiftLeft(8).Or(Int{Lo: uint64(b)})
	}
	if n.Sign() < 0 {
		return x.Negate()
	}
	return x
}

// CompareInts returns -1, 0 or 1 as x is below, equal to or above y in type t.
func CompareInts(t *ctype.Type, x, y Int) int {
	if t.IsSigned() {
		x.Hi, y.Hi = x.Hi^1<<63, y.Hi^1<<63
	}
	return cmp.Or(cmp.Compare(x.Hi, y.Hi), cmp.Compare(x.Lo, y.Lo))
}

// IntBinary applies an operator from Add to Shr in type t. Overflow wraps. It
// fails for a division by zero and for a shift by a negative count.
func IntBinary(op tree.Op, t *ctype.Type, x, y Int) (Int, bool) {
	var z Int
	switch op {
	case tree.Add:
		z = x.Add(y)
	case tree.Sub:
		z = x.Add(y.Negate())
	case tree.Mul:
		z.Hi, z.Lo = bits.Mul64(x.Lo, y.Lo)
		z.Hi += x.Lo*y.Hi + x.Hi*y.Lo
	case tree.Div, tree.Rem:
		if y.IsZero() {
			return z, false
		}
		z = divide(op, t, x, y)
	case tree.And:
		z = Int{x.Lo & y.Lo, x.Hi & y.Hi}
	case tree.Or:
		z = x.Or(y)
	case tree.Xor:
		z = Int{x.Lo ^ y.Lo, x.Hi ^ y.Hi}
	case tree.Shl, tree.Shr:
		if y.Hi != 0 {
			return z, false
		}
		if count := uint(min(y.Lo, 128)); op == tree.Shl {
			z = x.ShiftLeft(count)
		} else {
			z = x.ShiftRight(count, t.IsSigned())
		}
	}
	return z.Wrap(t), true
}

func divide(op tree.Op, t *ctype.Type, x, y Int) Int {
	var quotient, remainder Int
	if x.Hi == 0 && y.Hi == 0 {
		quotient.Lo, remainder.Lo = x.Lo/y.Lo, x.Lo%y.Lo
	} else {
		q, r := new(big.Int).QuoRem(x.Big(t), y.Big(t), new(big.Int))
		quotient, remainder = fromBig(q), fromBig(r)
	}
	if op == tree.Div {
		return quotient
	}
	return remainder
}
