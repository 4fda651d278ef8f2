package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A 128-bit integer is a pair of I64s: first is the low half, second the high.

// widen extends an I64 to 128 bits.
func (f *function) widen(low il.Value, signed bool) value {
	if signed {
		return value{low, f.shift(il.ShrS, low, 63)}
	}
	return value{low, f.Int(il.I64, 0)}
}

func (f *function) int128Unary(op tree.Op, x value) value {
	if op == tree.Complement {
		return value{f.Op(il.Not, il.I64, x.first), f.Op(il.Not, il.I64, x.second)}
	}
	return f.int128Sub(f.widen(f.Int(il.I64, 0), false), x)
}

func (f *function) int128Binary(e *tree.Binary, x, y value) value {
	op := operations[e.Op].on(e.T)
	switch op {
	case il.Add:
		low := f.Binary(il.Add, x.first, y.first)
		return value{low, f.Binary(il.Add, f.Binary(il.Add, x.second, y.second), f.below(low, x.first))}
	case il.Sub:
		return f.int128Sub(x, y)
	case il.Mul:
		if isWidenedSigned(e.X) && isWidenedSigned(e.Y) {
			return value{f.Binary(il.Mul, x.first, y.first), f.Binary(il.MulHiS, x.first, y.first)}
		}
		cross := f.Binary(il.Add, f.Binary(il.Mul, x.first, y.second), f.Binary(il.Mul, x.second, y.first))
		return value{f.Binary(il.Mul, x.first, y.first), f.Binary(il.Add, f.Binary(il.MulHiU, x.first, y.first), cross)}
	case il.And, il.Or, il.Xor:
		return value{f.Binary(op, x.first, y.first), f.Binary(op, x.second, y.second)}
	case il.Shl, il.ShrS, il.ShrU:
		return f.int128Shift(op, x, y.first)
	}
	helper := [...]string{il.DivS: "__divti3", il.DivU: "__udivti3", il.RemS: "__modti3", il.RemU: "__umodti3"}[op]
	return f.callHelper(helper, e.T, typed{x, e.T}, typed{y, e.T})
}

// isWidenedSigned reports whether the high half of e is just the sign of the low half.
func isWidenedSigned(e tree.Expr) bool {
	conversion, ok := e.(*tree.Convert)
	return ok && isWord(conversion.X.Type()) && conversion.X.Type().IsSigned() && conversion.T.Precision == 0
}

// below returns the carry or borrow x < y, as an I64.
func (f *function) below(x, y il.Value) il.Value {
	return f.Resize(il.ZExt, il.I64, f.Cmp(il.LtU, x, y))
}

func (f *function) int128Sub(x, y value) value {
	high := f.Binary(il.Sub, f.Binary(il.Sub, x.second, y.second), f.below(x.first, y.first))
	return value{f.Binary(il.Sub, x.first, y.first), high}
}

// int128Shift moves bits from a source half, the one that the shift fills from
// outside, into a sink half. Bit 6 of the count moves a whole half, and IL's
// shifts look only at the bits below it.
func (f *function) int128Shift(op il.Op, x value, count il.Value) value {
	source, sink, along, back := x.second, x.first, il.ShrU, il.Shl
	if op == il.Shl {
		source, sink, along, back = x.first, x.second, il.Shl, il.ShrU
	}
	fill := f.widen(source, op == il.ShrS).second
	shifted := f.Binary(op, source, count)
	switch n, constant := f.IntValue(count); {
	case constant && n&64 != 0:
		source, sink = fill, shifted
	case constant && n&63 == 0:
	case constant:
		source, sink = shifted, f.Binary(il.Or, f.shift(along, sink, n&63), f.shift(back, source, 64-n&63))
	default:
		// In two steps, since one shift by 64 would be a shift by 0.
		crossing := f.Binary(back, f.shift(back, source, 1), f.Op(il.Not, il.I64, count))
		merged := f.Binary(il.Or, f.Binary(along, sink, count), crossing)
		far := f.compareWithZero(il.Ne, f.BinaryInt(il.And, count, 64))
		source, sink = f.Select(far, fill, shifted), f.Select(far, shifted, merged)
	}
	if op == il.Shl {
		return value{source, sink}
	}
	return value{sink, source}
}

func (f *function) int128Compare(op tree.Op, t *ctype.Type, x, y value) il.Value {
	if op == tree.Eq || op == tree.Ne {
		difference := f.Binary(il.Or, f.Binary(il.Xor, x.first, y.first), f.Binary(il.Xor, x.second, y.second))
		return f.compareWithZero(relations[op].on(t), difference)
	}
	byLow, byHigh := f.Cmp(relations[op].unsigned, x.first, y.first), f.Cmp(relations[op].on(t), x.second, y.second)
	return f.Select(f.Cmp(il.Eq, x.second, y.second), byLow, byHigh)
}
