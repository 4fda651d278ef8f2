package ilgen

import (
	"math/bits"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A byType holds what an operator becomes for each class of operand.
type byType[T il.Op | il.Cond] struct{ signed, unsigned, float T }

func (b byType[T]) on(t *ctype.Type) T {
	switch {
	case t.IsFloat():
		return b.float
	case t.IsSigned():
		return b.signed
	}
	return b.unsigned
}

// operations gives each binary operator's IL operation, by the type of its operands.
var operations = [...]byType[il.Op]{
	tree.Add: {il.Add, il.Add, il.Add},
	tree.Sub: {il.Sub, il.Sub, il.Sub},
	tree.Mul: {il.Mul, il.Mul, il.Mul},
	tree.Div: {il.DivS, il.DivU, il.Div},
	tree.Rem: {signed: il.RemS, unsigned: il.RemU},
	tree.And: {signed: il.And, unsigned: il.And},
	tree.Or:  {signed: il.Or, unsigned: il.Or},
	tree.Xor: {signed: il.Xor, unsigned: il.Xor},
	tree.Shl: {signed: il.Shl, unsigned: il.Shl},
	tree.Shr: {signed: il.ShrS, unsigned: il.ShrU},
}

// relations does the same for comparisons.
var relations = [...]byType[il.Cond]{
	tree.Eq: {il.Eq, il.Eq, il.FEq},
	tree.Ne: {il.Ne, il.Ne, il.FNe},
	tree.Lt: {il.LtS, il.LtU, il.FLt},
	tree.Le: {il.LeS, il.LeU, il.FLe},
	tree.Gt: {il.GtS, il.GtU, il.FGt},
	tree.Ge: {il.GeS, il.GeU, il.FGe},
}

func (f *function) unary(e *tree.Unary) value {
	x := f.expr(e.X)
	switch {
	case e.Op == tree.Not:
		return scalar(f.compareWithZero(il.Eq, x.first))
	case e.T.Kind == ctype.Complex:
		return f.complexUnary(e.Op, x)
	case isInt128(e.T):
		if f.options.Watch && e.Op == tree.Neg {
			f.watchOperator(il.Neg, e.T, x, x, e.T)
		}
		x = f.int128Unary(e.Op, x)
	case e.Op == tree.Complement:
		x.first = f.Op(il.Not, scalarType(e.T), x.first)
	default:
		x.first = f.promiseNoWrap(f.negate(x.first), e.T.IsSigned())
	}
	return f.toPrecision(x, e.T)
}

func (f *function) negate(x il.Value) il.Value { return f.Op(il.Neg, f.TypeOf(x), x) }

func (f *function) binary(e *tree.Binary) value {
	if e.T.Kind == ctype.Vector {
		return scalar(f.vectorBinary(e))
	}
	x, y := f.expr(e.X), f.expr(e.Y)
	if e.T.IsWide() {
		return f.wideBinary(e, x.first, y.first)
	}
	if f.options.Watch && e.T.IsInteger() {
		f.watchOperator(operations[e.Op].on(e.T), e.T, x, y, e.Y.Type())
	}
	switch {
	case e.T.Kind == ctype.Complex:
		return f.complexBinary(e, x, y)
	case isInt128(e.T):
		return f.toPrecision(f.int128Binary(e, x, y), e.T)
	}
	result := f.Binary(operations[e.Op].on(e.T), x.first, y.first)
	// GNU C defines a left shift into the sign bit, so only + - * cannot overflow.
	f.promiseNoWrap(result, e.T.IsSigned() && e.Op <= tree.Mul)
	return f.toPrecision(scalar(result), e.T)
}

// promiseNoWrap records that signed overflow is undefined (C11 6.5p5) in the
// let that has just computed v, and returns v.
func (f *function) promiseNoWrap(v il.Value, signed bool) il.Value {
	f.Def(v).NoWrap = signed && !f.wraps
	return v
}

// toPrecision wraps a result in a _BitInt, or in the type of a bit-field that is wider than int.
func (f *function) toPrecision(v value, t *ctype.Type) value {
	if t.Precision == 0 || int64(t.Precision) == 8*t.Size() {
		return v
	}
	return f.cut(v, t, int64(t.Precision))
}

func (f *function) compare(e *tree.Compare) il.Value {
	t := e.X.Type()
	if t.Kind == ctype.Vector {
		return f.vectorCompare(e)
	}
	x, y := f.expr(e.X), f.expr(e.Y)
	switch {
	case t.Kind == ctype.Complex:
		return f.complexCompare(e.Op, x, y)
	case t.IsWide():
		return f.wideCompare(e.Op, t, x.first, y.first)
	case isInt128(t):
		return f.int128Compare(e.Op, t, x, y)
	}
	return f.Cmp(relations[e.Op].on(t), x.first, y.first)
}

// pointerAdd always adds to the pointer, so that alias analysis can tell the
// base of an address from its offset.
func (f *function) pointerAdd(e *tree.PointerAdd) il.Value {
	pointer, offset := f.scalar(e.Pointer), f.scalar(e.Index)
	if index, ok := f.IntValue(offset); ok {
		return f.Offset(pointer, index*e.Scale)
	}
	if size := max(e.Scale, -e.Scale); size != 1 {
		offset = f.promiseNoWrap(f.BinaryInt(il.Mul, offset, size), !f.options.WrapvPointer)
	}
	if e.Scale < 0 {
		offset = f.promiseNoWrap(f.negate(offset), !f.options.WrapvPointer)
	}
	sum := f.Binary(il.Add, pointer, offset)
	if _, isNumber := f.IntValue(pointer); isNumber {
		return f.opaque(sum) // (T *)0 + n is an old way to make a pointer from an integer
	}
	return sum
}

// pointerDiff needs no division: an exact quotient is a shift for the even part
// of the divisor, and a product with the inverse of its odd part.
func (f *function) pointerDiff(e *tree.PointerDiff) il.Value {
	twos := bits.TrailingZeros64(uint64(e.Scale))
	distance := f.shift(il.ShrS, f.Binary(il.Sub, f.scalar(e.X), f.scalar(e.Y)), int64(twos))
	if odd := e.Scale >> twos; odd != 1 {
		return f.BinaryInt(il.Mul, distance, inverse(odd))
	}
	return distance
}

// inverse returns the number whose product with odd is 1, modulo 2^64. Each
// step of Newton's method doubles the number of correct bits.
func inverse(odd int64) int64 {
	x := odd
	for odd*x != 1 {
		x *= 2 - odd*x
	}
	return x
}

// shift shifts x by a constant, which may be zero.
func (f *function) shift(op il.Op, x il.Value, count int64) il.Value {
	if count == 0 {
		return x
	}
	return f.BinaryInt(op, x, count)
}
