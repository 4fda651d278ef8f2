package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// The bits of a _BitInt beyond its width mean nothing in memory or in a call, as both psABIs say.
// In a value they extend it. So reading one cuts it to its width, and so does each operator.
//
// A wide integer, of more than 128 bits, stays in memory, and the functions of bitint.c work on it.

func (f *function) limbs(t *ctype.Type) il.Value { return f.Int(il.I64, t.Size()/8) }

func (f *function) signFlag(t *ctype.Type) il.Value {
	if t.IsSigned() {
		return f.Int(il.I32, 1)
	}
	return f.Int(il.I32, 0)
}

// resizeWide makes r a t, from the integer of a width and the sign of like that lies at x.
func (f *function) resizeWide(r il.Value, t *ctype.Type, x il.Value, width int64, like *ctype.Type) value {
	f.callSupport("wide_resize", r, f.limbs(t), x, f.Int(il.I64, width), f.signFlag(like))
	return scalar(r)
}

func hasSpareBits(t *ctype.Type) bool { return t.IsBitInt() && int64(t.Bits()) < 8*t.Size() }

// wrapped cuts a new result to its width, where it lies.
func (f *function) wrapped(r il.Value, t *ctype.Type) value {
	if hasSpareBits(t) {
		f.resizeWide(r, t, r, int64(t.Bits()), t)
	}
	return scalar(r)
}

func (f *function) wideBinary(e *tree.Binary, x, y il.Value) value {
	t := e.T
	r, n := f.scratch(t).address, f.limbs(t)
	switch e.Op {
	case tree.Shl:
		f.callSupport("wide_shift_left", r, x, n, y)
	case tree.Shr:
		f.callSupport("wide_shift_right", r, x, n, y, f.signFlag(t))
	case tree.Div:
		f.callSupport("wide_divide", r, f.scratch(t).address, x, y, n, f.signFlag(t))
	case tree.Rem:
		f.callSupport("wide_divide", f.scratch(t).address, r, x, y, n, f.signFlag(t))
	default:
		names := [...]string{tree.Add: "add", tree.Sub: "subtract", tree.Mul: "multiply", tree.And: "and", tree.Or: "or", tree.Xor: "xor"}
		f.callSupport("wide_"+names[e.Op], r, x, y, n)
	}
	return f.wrapped(r, t)
}

func (f *function) wideCompare(op tree.Op, t *ctype.Type, x, y il.Value) il.Value {
	return f.compareWithZero(relations[op].signed, f.callSupport("wide_compare", x, y, f.limbs(t), f.signFlag(t)))
}

func (f *function) wideCount(op tree.BuiltinOp, t *ctype.Type, x il.Value) il.Value {
	switch op {
	case tree.Clz:
		return f.Binary(il.Sub, f.Int(il.I32, int64(t.Bits())), f.callSupport("wide_length", x, f.limbs(t)))
	case tree.Ctz:
		return f.callSupport("wide_trailing_zeros", x, f.limbs(t))
	}
	return f.callSupport("wide_ones", x, f.limbs(t))
}

// toWide converts any real number or pointer. Floats go by way of _Float128, and narrow integers by way of 128 bits.
func (f *function) toWide(x value, from, to *ctype.Type) value {
	r := f.scratch(to).address
	switch {
	case from.IsFloat():
		f.callSupport("wide_from_float", r, f.limbs(to), f.convertFloat(x.first, from, ctype.Basic(ctype.Float128)))
	case from.IsWide():
		f.resizeWide(r, to, x.first, 8*from.Size(), from)
	default:
		pair := ctype.IntegerOfSize(16, from.IsSigned() || from.Kind == ctype.Pointer)
		f.resizeWide(r, to, f.inMemory(f.convertInteger(x, from, pair), pair), 128, pair)
	}
	return f.wrapped(r, to)
}

// fromWide converts to any other real type or pointer.
func (f *function) fromWide(x il.Value, from, to *ctype.Type) value {
	if !to.IsFloat() {
		pair := ctype.Basic(ctype.UInt128)
		return f.toPrecision(f.convertInteger(f.load(placeAt(x, pair)), pair, to), to)
	}
	kept := int64(112) // exact in a _Float128, and more than a narrower format needs
	if to.Kind == ctype.Float128 {
		kept = 126
	}
	number := f.callSupport("wide_to_float", x, f.limbs(from), f.signFlag(from), f.Int(il.I32, kept))
	return scalar(f.convertFloat(number, ctype.Basic(ctype.Float128), to))
}

func (f *function) loadWideBitField(p place) value {
	r, start, width := f.scratch(p.t).address, int64(p.bits.Shift), int64(p.bits.Width)
	for at := int64(0); at < width; at += 64 {
		f.Store(f.Offset(r, at/8), f.loadBits(p, il.I64, start+at, min(64, width-at), false), il.Access{})
	}
	return f.resizeWide(r, p.t, r, width, p.t)
}

func (f *function) storeWideBitField(p place, x il.Value) {
	start, width := int64(p.bits.Shift), int64(p.bits.Width)
	for at := int64(0); at < width; at += 64 {
		f.storeBits(p, f.Load(il.I64, f.Offset(x, at/8), il.Access{}), start+at, min(64, width-at))
	}
}
