package ilgen

import (
	"bytes"
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// libraryName returns the name of the library function that c calls, or "".
func (f *function) libraryName(c *preparedCall) string {
	if c.direct == nil || f.forwards(c) || !c.Builtin && !f.isLibraryFunction(c.direct) && !f.isAbsoluteValue(c.direct) && !f.isAlloca(c.direct) {
		return ""
	}
	return c.direct.Name
}

// isAbsoluteValue reports whether s is abs or one of its relatives. As in gcc,
// these keep their meaning even if the program gives them an external definition.
func (f *function) isAbsoluteValue(s *tree.Symbol) bool {
	return isAbsName(s.Name) && s.HasLibraryType && f.mayAssume(s.Name)
}

// isAlloca reports whether s is alloca, which no library has, however it is declared.
func (f *function) isAlloca(s *tree.Symbol) bool {
	return s.Name == "alloca" && !isDefined(s) && !s.Weak && f.mayAssume(s.Name)
}

func isAbsName(name string) bool {
	return name == "abs" || name == "labs" || name == "llabs" || name == "imaxabs"
}

// is reports whether the call has these types. A program may declare a library
// function wrongly, or not at all, and such calls are left as they are.
func (c *preparedCall) is(result il.Type, args ...il.Type) bool {
	return hasType(c.T, result) && c.takes(args...)
}

func (c *preparedCall) takes(args ...il.Type) bool {
	return slices.EqualFunc(c.args, args, func(arg typed, t il.Type) bool { return hasType(arg.t, t) })
}

func hasType(t *ctype.Type, want il.Type) bool {
	return shapeOf(t) == scalarShape && scalarType(t) == want
}

// expandLibraryCall replaces a call of the C library by IL operations, if it can.
func (f *function) expandLibraryCall(c *preparedCall) (result value, ok bool) {
	name := f.libraryName(c)
	if name == "" || len(c.args) == 0 {
		return value{}, false
	}
	var v il.Value
	if part := c.args[0].t.Part(); part.IsFloat() && !isHalf(part) {
		v = f.expandMath(name, c)
	} else {
		v = f.expandGeneral(name, c)
	}
	return scalar(v), v != il.None
}

// expandGeneral expands functions of stdlib.h and string.h. It returns None for no change.
func (f *function) expandGeneral(name string, c *preparedCall) il.Value {
	const pointer, size, integer = il.I64, il.I64, il.I32
	x := c.args[0].first
	switch {
	case name == "abs" && c.is(integer, integer), name != "abs" && isAbsName(name) && c.is(il.I64, il.I64):
		return f.Op(il.Abs, f.TypeOf(x), x)
	case name == "alloca" && c.is(pointer, size):
		return f.alloca(x)
	case name == "memcpy" && c.is(pointer, pointer, pointer, size) && f.IsInt(c.args[2].first, 8) && arePointerAndInteger(pointee(c.Args[0]), pointee(c.Args[1])):
		f.Store(x, f.opaque(f.Load(il.I64, c.args[1].first, il.Access{})), il.Access{})
		return x
	case name == "memcpy" && c.is(pointer, pointer, pointer, size):
		f.Let(il.MemCopy, il.Void, il.None, x, c.args[1].first, c.args[2].first)
		return x
	case name == "memset" && c.is(pointer, pointer, integer, size):
		f.Let(il.MemSet, il.Void, il.None, x, f.Resize(il.ZExt, il.I8, c.args[1].first), c.args[2].first)
		return x
	case name == "memmove" && c.is(pointer, pointer, pointer, size):
		if n, _ := f.IntValue(c.args[2].first); f.IsInt(c.args[2].first, n) && (n == 1 || n == 2 || n == 4 || n == 8) {
			f.move(x, c.args[1].first, il.IntOfSize(n), 1)
			return x
		} else if c.Builtin && f.IsInt(c.args[2].first, n) && (n == 16 || n == 32 || n == 64) {
			f.move(x, c.args[1].first, il.Vector(il.I64, 2), n/16)
			return x
		}
	case name == "strlen" && c.is(size, pointer):
		if text, ok := literalText(c.Args[0]); ok {
			return f.Int(size, int64(len(text)))
		}
	case name == "strcpy" && c.is(pointer, pointer, pointer):
		if text, ok := literalText(c.Args[1]); ok {
			f.copyBytes(x, c.args[1].first, int64(len(text))+1, false)
			return x
		}
	}
	return il.None
}

// move loads count values of type t before it stores any, so the blocks may overlap.
func (f *function) move(to, from il.Value, t il.Type, count int64) {
	values := make([]il.Value, count)
	for i := range count {
		values[i] = f.Load(t, f.Offset(from, i*t.Size()), il.Access{})
	}
	for i := range count {
		f.Store(f.Offset(to, i*t.Size()), values[i], il.Access{})
	}
}

// expandMath expands functions of math.h and complex.h. It returns None for no change.
func (f *function) expandMath(name string, c *preparedCall) il.Value {
	x := c.args[0]
	part := x.t.Part()
	suffix := [...]string{"f", "", "l", "l"}[part.Kind-ctype.Float]
	t := scalarType(part)
	ofComplex := len(c.args) == 1 && x.t.Kind == ctype.Complex && hasType(c.T, t)
	switch {
	case name == "creal"+suffix && ofComplex:
		return x.first
	case name == "cimag"+suffix && ofComplex:
		return x.second
	case name == "fabs"+suffix && c.is(t, t):
		return f.Op(il.Abs, t, x.first)
	case name == "copysign"+suffix && c.is(t, t, t):
		return f.copySign(x.first, c.args[1].first, part)
	case name == "sqrt"+suffix && c.is(t, t) && t != il.F128:
		root := f.Op(il.Sqrt, t, x.first)
		f.reportError(c, func() il.Value { return f.Cmp(il.Unordered, root, root) })
		return root
	case f.definition.StrictFloat: // the rest would raise other exceptions than the library does
	case name == "fma"+suffix && c.is(t, t, t, t) && !isLongDouble(t) && f.definition.Features.Has(target.FMA): // as in gcc, errno stays
		return f.Op(il.MulAdd, t, x.first, c.args[1].first, c.args[2].first)
	case name == "floor"+suffix && c.is(t, t) && !isLongDouble(t):
		return f.Op(il.Floor, t, x.first)
	case name == "ceil"+suffix && c.is(t, t) && !isLongDouble(t):
		return f.Op(il.Ceil, t, x.first)
	case name == "trunc"+suffix && c.is(t, t) && !isLongDouble(t):
		return f.Op(il.Chop, t, x.first)
	case name == "pow"+suffix && c.is(t, t, t) && !isLongDouble(t) && c.args[1].first == f.Float(t, 2):
		square := f.Binary(il.Mul, x.first, x.first)
		f.reportError(c, func() il.Value { // only an infinity or a zero is its own double
			return f.Cmp(il.FEq, square, f.Binary(il.Add, square, square))
		})
		return square
	}
	return il.None
}

// reportError makes the call c after all where it may fail, for its effect on errno.
// If nothing can see errno, the optimiser removes the call and the test.
func (f *function) reportError(c *preparedCall, mayFail func() il.Value) {
	if f.options.MathErrno != MathErrnoOff && !isDefined(c.direct) { // a definition may be in terms of the builtin
		f.rarely(mayFail(), func() { f.plainCall(c, il.None) })
	}
}

// literalText returns the characters of the string literal that e points to, up to the first null.
func literalText(e tree.Expr) (text string, ok bool) {
	if conversion, ok := e.(*tree.Convert); ok && conversion.X.Type().Kind == ctype.Pointer {
		e = conversion.X
	}
	s := tree.AddressedSymbol(e)
	if s == nil || s.Data == nil || !s.Data.Literal {
		return "", false
	}
	before, _, _ := bytes.Cut(s.Data.Bytes, []byte{0})
	return string(before), int64(len(before)) < s.Data.Size
}
