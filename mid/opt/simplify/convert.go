package simplify

import (
	"math"

	"minicc/mid/il"
)

func (s *simplifier) conversion(op il.Op, t il.Type, x *term) il.Value {
	from := s.TypeOf(x.v)
	switch {
	case op == il.SExt || op == il.ZExt:
		return s.extension(op, t, x)
	case op == il.Trunc:
		return s.truncation(t, x)
	case op == il.Bitcast && x.op == il.Bitcast && s.TypeOf(x.a) == t:
		return x.a
	case op == il.FConv:
		return s.floatConversion(t, x)
	case op == il.SToF && x.op == il.SExt && s.TypeOf(x.a) == il.I32:
		return s.convert(il.SToF, t, x.a)
	case op == il.UToF && s.isNonNegative(x.v):
		return s.convert(il.SToF, t, x.v)
	case (op == il.FToS || op == il.FToU) && from == il.F64 && s.isWidened(x):
		return s.convert(op, t, x.a)
	}
	return il.None
}

func (s *simplifier) extension(op il.Op, t il.Type, x *term) il.Value {
	from := s.TypeOf(x.v)
	switch {
	case x.op == il.ZExt || x.op == op:
		return s.convert(x.op, t, x.a)
	case x.op == il.Cmp && x.once && s.canCompute(t):
		return s.cmp(t, x.cond, x.a, x.b)
	case x.op == il.Trunc && s.ones(x.a) <= from.AllOnes()>>il.Truth(op == il.SExt) && (s.TypeOf(x.a) >= t || from < il.I32):
		return s.resize(il.ZExt, t, x.a)
	case op == il.ZExt:
		return il.None
	case x.op == il.Trunc && s.extendsSign(x.a, from):
		return s.resize(il.SExt, t, x.a)
	case x.with(il.Add) && x.noWrap && s.inAddress && t == il.I64:
		return s.exact(true, il.Add, s.convert(il.SExt, t, x.a), x.k)
	case s.isNonNegative(x.v):
		return s.convert(il.ZExt, t, x.v)
	}
	return il.None
}

// extendsSign reports whether v already lies in the range of the narrower type t.
func (s *simplifier) extendsSign(v il.Value, t il.Type) bool {
	x := s.open(v)
	return x.with(il.ShrS) && s.TypeOf(v).Bits()-x.k <= t.Bits()
}

func (s *simplifier) truncation(t il.Type, x *term) il.Value {
	switch fewer := s.demand(x.v, t.AllOnes()); {
	case x.op == il.SExt || x.op == il.ZExt || x.op == il.Trunc:
		return s.resize(x.op, t, x.a)
	case fewer != x.v:
		return s.convert(il.Trunc, t, fewer)
	case s.ones(x.v)&t.AllOnes() == 0:
		return s.Int(t, 0)
	case t != il.I32 || !x.once:
		// Targets compute in 32 and 64 bits, so nothing is gained below that.
	case x.op == il.Cmp:
		return s.cmp(t, x.cond, x.a, x.b)
	case keepsLowBits(x.op) && s.truncatesFreely(x.a) && s.truncatesFreely(x.b):
		return s.op(x.op, s.convert(il.Trunc, t, x.a), s.convert(il.Trunc, t, x.b))
	}
	return il.None
}

// keepsLowBits reports whether the low bits of op's result depend only on those of its operands.
func keepsLowBits(op il.Op) bool {
	return op == il.Add || op == il.Sub || op == il.Mul || op == il.And || op == il.Or || op == il.Xor
}

func (s *simplifier) truncatesFreely(v il.Value) bool {
	x := s.open(v)
	return x.isInt || x.op == il.SExt || x.op == il.ZExt
}

// isWidened reports whether x is an F32, converted.
func (s *simplifier) isWidened(x *term) bool { return x.op == il.FConv && s.TypeOf(x.a) == il.F32 }

// narrowed returns the F32 that equals the F64 v, if one is at hand.
func (s *simplifier) narrowed(v il.Value) il.Value {
	if c, ok := s.FloatValue(v); ok && float64(float32(c)) == c {
		return s.Float(il.F32, c)
	}
	if x := s.open(v); s.isWidened(&x) {
		return x.a
	}
	return il.None
}

// floatConversion relies on an F64 having over twice the digits of an F32, so
// that rounding the result of one operation twice is the same as rounding it once.
func (s *simplifier) floatConversion(t il.Type, x *term) il.Value {
	if t != il.F32 || s.TypeOf(x.v) != il.F64 {
		return il.None
	}
	switch x.op {
	case il.FConv:
		return s.narrowed(x.v)
	case il.Neg, il.Abs, il.Sqrt:
		if a := s.narrowed(x.a); a != il.None && x.once {
			return s.unary(x.op, a)
		}
	case il.Add, il.Sub, il.Mul, il.Div:
		if a, b := s.narrowed(x.a), s.narrowed(x.b); a != il.None && b != il.None && x.once {
			return s.op(x.op, a, b)
		}
	}
	return il.None
}

func (s *simplifier) floatComparison(t il.Type, cond il.Cond, x, y *term) il.Value {
	if s.TypeOf(x.v) == il.F64 && s.isWidened(x) && s.narrowed(y.v) != il.None {
		return s.cmp(t, cond, x.a, s.narrowed(y.v))
	}
	return il.None
}

// floating holds the identities that are exact for all numbers, zeros of both signs included.
func (s *simplifier) floating(op il.Op, t il.Type, x, y *term) il.Value {
	if !t.HasConstants() {
		return il.None
	}
	c, isConst := s.FloatValue(y.v)
	switch {
	case op == il.Neg && x.op == il.Neg:
		return x.a
	case op == il.Abs && (x.op == il.Neg || x.op == il.Abs):
		return s.unary(il.Abs, x.a)
	case op == il.Add && y.op == il.Neg:
		return s.op(il.Sub, x.v, y.a)
	case op == il.Add && x.op == il.Neg:
		return s.op(il.Sub, y.v, x.a)
	case op == il.Sub && y.op == il.Neg:
		return s.op(il.Add, x.v, y.a)
	case (op == il.Mul || op == il.Div) && x.op == il.Neg && y.op == il.Neg:
		return s.op(op, x.a, y.a)
	case !isConst || math.IsNaN(c):
	case (op == il.Mul || op == il.Div) && x.op == il.Neg:
		return s.op(op, x.a, s.Float(t, -c))
	case op == il.Add && c == 0 && math.Signbit(c), op == il.Sub && c == 0 && !math.Signbit(c), op == il.Mul && c == 1:
		return x.v
	case op == il.Mul && c == 2:
		return s.op(il.Add, x.v, x.v)
	case op == il.Div && hasExactReciprocal(c):
		return s.op(il.Mul, x.v, s.Float(t, 1/c))
	}
	return il.None
}

// hasExactReciprocal reports whether c is a power of two whose reciprocal even an F32 holds.
func hasExactReciprocal(c float64) bool {
	fraction, exponent := math.Frexp(math.Abs(c))
	return fraction == 0.5 && -120 < exponent && exponent < 120
}
