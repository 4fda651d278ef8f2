package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

func (f *function) convert(e *tree.Convert) value {
	from, to := e.X.Type(), e.T
	if to.Kind == ctype.Void {
		f.effect(e.X)
		return value{}
	}
	x := f.expr(e.X)
	switch {
	case f.rooms != nil && from.Kind == ctype.Pointer && e.LeavesMember():
		return scalar(f.rooms.Whole(&f.Builder, x.first))
	case to.IsWide():
		return f.toWide(x, from, to)
	case from.IsWide():
		return f.fromWide(x.first, from, to)
	case shapeOf(to) == memoryShape:
		return x
	case to.Kind == ctype.Complex:
		return value{f.convertFloat(x.first, from.Elem, to.Elem), f.convertFloat(x.second, from.Elem, to.Elem)}
	case from.IsFloat() && to.IsFloat():
		return scalar(f.convertFloat(x.first, from, to))
	case isHalf(to): // a float holds every integer that does not overflow a _Float16
		return scalar(f.toHalf(f.integerToFloat(x, from, ctype.Basic(ctype.Float))))
	case isHalf(from):
		x = f.floatToInteger(f.fromHalf(x.first), ctype.Basic(ctype.Float), to)
	case to.IsFloat():
		return scalar(f.integerToFloat(x, from, to))
	case from.IsFloat():
		x = f.floatToInteger(x.first, from, to)
	default:
		x = f.convertInteger(x, from, to)
	}
	return f.toPrecision(x, to)
}

func (f *function) convertFloat(x il.Value, from, to *ctype.Type) il.Value {
	switch {
	case from.Kind == to.Kind:
		return x
	case isHalf(to):
		return f.toHalf(x)
	case isHalf(from):
		x = f.fromHalf(x)
	}
	return f.reformat(x, scalarType(to))
}

func (f *function) reformat(x il.Value, to il.Type) il.Value {
	if f.TypeOf(x) == to {
		return x
	}
	return f.Op(il.FConv, to, x)
}

// convertInteger converts among integers and pointers.
func (f *function) convertInteger(x value, from, to *ctype.Type) value {
	switch {
	case from.Kind == ctype.Pointer && to.Kind == ctype.Pointer, isInt128(from) && isInt128(to):
		return x
	case from.Kind == ctype.Pointer:
		x.first = f.opaque(x.first)
	case to.Kind == ctype.Pointer:
		return scalar(f.opaque(f.Resize(extension(from), il.I64, x.first)))
	}
	if !isInt128(to) {
		return scalar(f.Resize(extension(from), scalarType(to), x.first))
	}
	// As in gcc, a pointer has a sign when it is widened.
	return f.widen(f.Resize(extension(from), il.I64, x.first), from.IsSigned() || from.Kind == ctype.Pointer)
}

// opaque marks a cast between pointer and integer: arithmetic on the integer
// may lead to any object whose address has been so cast.
func (f *function) opaque(x il.Value) il.Value {
	if _, isNumber := f.IntValue(x); isNumber {
		return x
	}
	return f.Op(il.Opaque, il.I64, x)
}

func (f *function) integerToFloat(x value, from, to *ctype.Type) il.Value {
	switch {
	case isInt128(from) && from.IsSigned():
		return f.callHelper("__floatti"+modeName(to), to, typed{x, from}).first
	case isInt128(from):
		return f.callHelper("__floatunti"+modeName(to), to, typed{x, from}).first
	case isNarrow(from) || from.IsSigned():
		return f.Op(il.SToF, scalarType(to), f.toPassed(x.first, from))
	}
	return f.Op(il.UToF, scalarType(to), x.first)
}

func (f *function) floatToInteger(x il.Value, from, to *ctype.Type) value {
	switch {
	case isInt128(to) && to.IsSigned():
		return f.callHelper("__fix"+modeName(from)+"ti", to, typed{scalar(x), from})
	case isInt128(to):
		return f.callHelper("__fixuns"+modeName(from)+"ti", to, typed{scalar(x), from})
	case isNarrow(to) || to.IsSigned():
		return scalar(f.fromPassed(f.Op(il.FToS, passedType(to), x), to))
	}
	return scalar(f.Op(il.FToU, scalarType(to), x))
}

// modeName returns the letters by which the names of the arithmetic helpers
// know a real or complex floating type.
func modeName(t *ctype.Type) string {
	precision := [...]string{"s", "d", "x", "t"}[t.Part().Kind-ctype.Float]
	if t.Kind == ctype.Complex {
		return precision + "c"
	}
	return precision + "f"
}
