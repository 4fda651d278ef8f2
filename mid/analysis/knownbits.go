package analysis

import (
	"math/bits"

	"minicc/mid/il"
)

// What is known of an integer's bits is a mask of those that may be set, within its width.

// OnesOfLet is [OnesOfOp] for l, whose result is an integer. Its integer operands have the masks that of gives.
func OnesOfLet(p *il.Proc, l *il.Let, of func(il.Value) uint64) uint64 {
	switch {
	case l.Op == il.Cmp:
		return 1
	case !l.Op.Is(il.Computes) || !p.TypeOf(l.Args[0]).IsInt():
		return l.Type.AllOnes()
	case l.Op == il.Select:
		return of(l.Args[1]) | of(l.Args[2])
	}
	x, y := l.Args[0], l.Args[len(l.Args)-1]
	_, isNumber := p.IntValue(y)
	return OnesOfOp(l.Op, l.Type, p.TypeOf(x), of(x), of(y), isNumber)
}

// OnesOfOp is the transfer function of known bits. It returns the mask of the results of the type t that op
// gives on an operand of the type from, with the mask x, and on one with the mask y. If yIsExact, that operand
// is y itself. A unary operation ignores y. An operation that has no case here may give anything.
func OnesOfOp(op il.Op, t, from il.Type, x, y uint64, yIsExact bool) uint64 {
	all := t.AllOnes()
	switch op {
	case il.ZExt, il.Trunc, il.Opaque:
		return x & all
	case il.SExt:
		return uint64(from.Wrap(int64(x))) & all
	case il.And:
		return x & y
	case il.Or, il.Xor, il.MinS, il.MaxU:
		return x | y
	case il.MaxS:
		return (x | y) & (x&y | all>>1)
	case il.MinU, il.RemU:
		return OnesUpTo(min(x, y))
	case il.DivU:
		if yIsExact && y != 0 {
			return OnesUpTo(x / y)
		}
		return OnesUpTo(x)
	case il.Popcount:
		return OnesUpTo(uint64(t.Bits()))
	case il.Add, il.Mul:
		return arithmeticOnes(op, x, y) & all
	case il.Shl, il.ShrU, il.ShrS:
		return shiftedOnes(op, t, x, y, yIsExact) & all
	}
	return all
}

// arithmeticOnes bounds a sum or a product from above, and counts its trailing zeros.
func arithmeticOnes(op il.Op, x, y uint64) uint64 {
	largest, overflow := bits.Add64(x, y, 0)
	zeros := bits.TrailingZeros64(x | y)
	if op == il.Mul {
		overflow, largest = bits.Mul64(x, y)
		zeros = bits.TrailingZeros64(x) + bits.TrailingZeros64(y)
	}
	if overflow != 0 {
		largest = ^uint64(0)
	}
	return OnesUpTo(largest) >> zeros << zeros
}

func shiftedOnes(op il.Op, t il.Type, x, count uint64, known bool) uint64 {
	count &= uint64(t.Bits() - 1)
	switch {
	case op == il.Shl && known:
		return x << count
	case op == il.Shl:
		return ^uint64(0) << bits.TrailingZeros64(x)
	case op == il.ShrU && known:
		return x >> count
	case known:
		return uint64(t.Wrap(int64(x)) >> count)
	}
	return OnesUpTo(x)
}

// OnesUpTo returns the bits that a number no greater than n may have.
func OnesUpTo(n uint64) uint64 { return 1<<bits.Len64(n) - 1 }
