package amd64

import (
	"math"

	"minicc/backend/lower"
	"minicc/mid/il"
)

func (t *target) Expand(e *lower.Expander, l *il.Let) bool {
	if l.Op.Is(il.Assembles) {
		t.chooseForm(e, l)
		return false
	}
	if l.Op == il.Bitcast && (l.Type == il.F80 || e.TypeOf(l.Args[0]) == il.F80) {
		slot := e.SlotAddr(e.NewSlot("", 16, 16), 0)
		e.Store(slot, l.Args[0], il.Access{})
		return e.Replace(l, e.Load(l.Type, slot, il.Access{}))
	}
	if l.Type.IsVector() {
		return t.expandVector(e, l)
	}
	if l.Op == il.Bswap && l.Type == il.I16 {
		return e.Replace(l, e.BinaryInt(il.RotL, l.Args[0], 8))
	}
	if constantShift := (l.Op == il.Shl || l.Op == il.RotL) && e.Values[l.Args[1]].Kind == il.Number; !constantShift && e.Widen(l) {
		return true
	}
	switch l.Op {
	case il.VaStart:
		vaStart(e, l.Args[0])
		return true
	case il.VaArg:
		return e.Replace(l, t.vaArg(e, l.Args[0], l.Sig.Params[0]))
	case il.MinS, il.MaxS, il.MinU, il.MaxU:
		return e.BySelect(l)
	case il.Abs:
		return l.Type.IsInt() && e.BySelect(l)
	case il.Min, il.Max:
		return l.Type == il.F80 && e.BySelect(l)
	case il.Floor, il.Ceil, il.Chop:
		// Without an instruction for it, the way through an integer raises exceptions that an action must not.
		return (l.Type == il.F80 || l.Mem.Volatile && !t.has.sse41) && callLibrary(e, l, [...]string{il.Floor: "floor", il.Ceil: "ceil", il.Chop: "trunc"}[l.Op])
	case il.MulAdd:
		return (l.Type == il.F80 || !t.has.fma) && callLibrary(e, l, "fma")
	case il.Popcount:
		return !t.has.popcnt && e.Replace(l, countBits(e, l.Args[0]))
	case il.UToF:
		return e.Replace(l, unsignedToFloat(e, l.Type, l.Args[0]))
	case il.FToU:
		return e.Replace(l, floatToUnsigned(e, l.Type, l.Args[0]))
	}
	return false
}

// callLibrary leaves l to the mathematical function whose name for doubles is given. It returns true.
func callLibrary(e *lower.Expander, l *il.Let, name string) bool {
	return e.Replace(l, e.CallHelper(name+[...]string{il.F32: "f", il.F64: "", il.F80: "l"}[l.Type], l.Type, l.Args...))
}

// countBits adds up the bits in pairs, then in nibbles, and then the bytes with a multiplication.
func countBits(e *lower.Expander, x il.Value) il.Value {
	const pairs, nibbles, bytes, ones = 0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f, 0x0101010101010101
	down := func(v il.Value, n int64) il.Value { return e.BinaryInt(il.ShrU, v, n) }
	x = e.Binary(il.Sub, x, e.BinaryInt(il.And, down(x, 1), pairs))
	x = e.Binary(il.Add, e.BinaryInt(il.And, x, nibbles), e.BinaryInt(il.And, down(x, 2), nibbles))
	x = e.BinaryInt(il.And, e.Binary(il.Add, x, down(x, 4)), bytes)
	return down(e.BinaryInt(il.Mul, x, ones), e.TypeOf(x).Bits()-8)
}

// floatConstant returns x, which an F32 holds exactly, as a t.
func floatConstant(e *lower.Expander, t il.Type, x float64) il.Value {
	if t == il.F80 {
		return e.Op(il.FConv, t, e.Float(il.F32, x))
	}
	return e.Float(t, x)
}

// correction returns x, which an F32 holds exactly, if c is not zero, and otherwise zero. To add
// that is exact either way, while a sum that is computed and then not chosen may raise an exception.
func correction(e *lower.Expander, t il.Type, c il.Value, x float64) il.Value {
	if t == il.F80 {
		return e.Op(il.FConv, t, correction(e, il.F32, c, x))
	}
	return e.Select(c, e.Float(t, x), e.Float(t, 0))
}

func unsignedToFloat(e *lower.Expander, t il.Type, x il.Value) il.Value {
	if e.TypeOf(x) == il.I32 {
		return e.Op(il.SToF, t, e.Resize(il.ZExt, il.I64, x))
	}
	isLarge := func() il.Value { return e.Cmp(il.LtS, x, e.Int(il.I64, 0)) }
	if t == il.F80 {
		return e.Binary(il.Add, e.Op(il.SToF, t, x), correction(e, t, isLarge(), 1<<64))
	}
	// Halve a large number, and keep its lowest bit so that it rounds the same way.
	half := e.Binary(il.Or, e.BinaryInt(il.ShrU, x, 1), e.BinaryInt(il.And, x, 1))
	f := e.Op(il.SToF, t, e.Select(isLarge(), half, x))
	return e.Select(isLarge(), e.Binary(il.Add, f, f), f)
}

func floatToUnsigned(e *lower.Expander, t il.Type, x il.Value) il.Value {
	if t == il.I32 {
		return e.Op(il.Trunc, t, e.Op(il.FToS, il.I64, x))
	}
	from := e.TypeOf(x)
	isLarge := e.Cmp(il.FGe, x, floatConstant(e, from, 1<<63))
	n := e.Op(il.FToS, t, e.Binary(il.Sub, x, correction(e, from, isLarge, 1<<63)))
	return e.Select(isLarge, e.BinaryInt(il.Xor, n, math.MinInt64), n)
}
