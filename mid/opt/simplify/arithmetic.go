package simplify

import (
	"minicc/mid/il"
)

func (s *simplifier) isAddress(v il.Value) bool {
	kind := s.Values[v].Kind
	return kind == il.SymAddr || kind == il.SlotAddr
}

// multiple reads x as a value times a constant.
func (x *term) multiple() (v il.Value, factor int64) {
	switch {
	case x.with(il.Mul) && x.once:
		return x.a, x.k
	case x.with(il.Shl) && x.once:
		return x.a, 1 << x.k
	}
	return x.v, 1
}

func (s *simplifier) add(t il.Type, noWrap bool, x, y *term) il.Value {
	switch {
	case y.is(0):
		return x.v
	case y.isInt && s.isAddress(x.v):
		return s.Displaced(x.v, y.n)
	case y.isInt && x.with(il.Add):
		return s.exact(noWrap && x.noWrap && t.SumFits(x.k, y.n), il.Add, x.a, x.k+y.n)
	case y.isInt && x.op == il.Sub && s.IsConst(x.a) && !s.isAddress(x.a):
		return s.op(il.Sub, s.opInt(il.Add, x.a, y.n), x.b)
	case y.is(1) && x.op == il.Not:
		return s.unary(il.Neg, x.a)
	case y.isInt:
		return il.None
	}
	if v := s.addEitherWay(t, x, y); v != il.None {
		return v
	}
	if v := s.addEitherWay(t, y, x); v != il.None {
		return v
	}
	xBase, xFactor := x.multiple()
	yBase, yFactor := y.multiple()
	if xBase == yBase && (x.v != y.v || !s.env.Legalized) {
		return s.opInt(il.Mul, xBase, xFactor+yFactor)
	}
	if s.areDisjoint(x.v, y.v) {
		return s.rotation(t, x, y)
	}
	return il.None
}

func (s *simplifier) addEitherWay(t il.Type, x, y *term) il.Value {
	switch {
	case y.op == il.Sub && y.b == x.v: // x + (a - x)
		return y.a
	case y.op == il.Neg && (t != il.I64 || s.env.Legalized || y.a == x.v):
		return s.op(il.Sub, x.v, y.a)
	case x.with(il.Add) && s.inAddress && t == il.I64: // (a + k) + y = (a + y) + k
		return s.opInt(il.Add, s.op(il.Add, x.a, y.v), x.k)
	case x.with(il.Add) && y.with(il.Add) && x.once && y.once && t == il.I64:
		return s.opInt(il.Add, s.op(il.Add, x.a, y.a), x.k+y.k)
	}
	return il.None
}

func (s *simplifier) sub(t il.Type, noWrap bool, x, y *term) il.Value {
	xInfo, yInfo := &s.Values[x.v], &s.Values[y.v]
	switch {
	case x.v == y.v:
		return s.Int(t, 0)
	case y.isInt:
		return s.exact(noWrap && y.n != t.Min(), il.Add, x.v, -y.n)
	case x.is(0):
		return s.build(il.Neg, t, 0, noWrap, y.v)
	case x.is(-1):
		return s.unary(il.Not, y.v)
	case s.isAddress(x.v) && xInfo.SameObject(yInfo):
		return s.Int(t, xInfo.Bits-yInfo.Bits)
	case x.other(il.Add, y.v) != il.None: // (y + a) - y
		return x.other(il.Add, y.v)
	case y.other(il.Add, x.v) != il.None: // x - (x + a)
		return s.unary(il.Neg, y.other(il.Add, x.v))
	case y.op == il.Sub && y.a == x.v: // x - (x - b)
		return y.b
	case x.op == il.Sub && x.a == y.v: // (y - b) - y
		return s.unary(il.Neg, x.b)
	case x.op == il.Add && y.op == il.Add && x.a == y.a:
		return s.op(il.Sub, x.b, y.b)
	case x.op == il.Add && y.op == il.Add && x.b == y.b:
		return s.op(il.Sub, x.a, y.a)
	case y.op == il.Neg:
		return s.op(il.Add, x.v, y.a)
	case x.isInt && y.with(il.Add) && y.once:
		return s.op(il.Sub, s.Int(t, x.n-y.k), y.a)
	case x.with(il.Add) && s.inAddress && t == il.I64:
		return s.opInt(il.Add, s.op(il.Sub, x.a, y.v), x.k)
	case y.with(il.Add) && s.inAddress && t == il.I64:
		return s.opInt(il.Add, s.op(il.Sub, x.v, y.a), -y.k)
	}
	xBase, xFactor := x.multiple()
	if yBase, yFactor := y.multiple(); xBase == yBase {
		return s.opInt(il.Mul, xBase, xFactor-yFactor)
	}
	return il.None
}

func (s *simplifier) mul(t il.Type, noWrap bool, x, y *term) il.Value {
	shift, isPower := t.Log2(y.n)
	switch {
	case x.op == il.Neg && y.op == il.Neg:
		return s.op(il.Mul, x.a, y.a)
	case !y.isInt:
		return il.None
	case y.n == -1:
		return s.build(il.Neg, t, 0, noWrap, x.v)
	case isPower:
		return s.exact(noWrap && y.n > 0, il.Shl, x.v, shift)
	}
	return s.scale(t, x, y.n)
}

// scale holds the rules that a product with n shares with a shift.
func (s *simplifier) scale(t il.Type, x *term, n int64) il.Value {
	switch {
	case x.with(il.Mul) && x.once:
		return s.opInt(il.Mul, x.a, x.k*n)
	case x.with(il.Shl) && x.once:
		return s.opInt(il.Mul, x.a, n<<x.k)
	case x.with(il.Add) && s.inAddress && t == il.I64: // (a + k) * n = a*n + k*n
		return s.opInt(il.Add, s.opInt(il.Mul, x.a, n), x.k*n)
	}
	return il.None
}

// division leaves the harder divisors to Divide.
func (s *simplifier) division(op il.Op, t il.Type, x, y *term) il.Value {
	shift, isPower := t.Log2(y.n)
	isPower = isPower && y.isInt
	switch {
	case op == il.DivS && s.isNonNegative(x.v) && s.isNonNegative(y.v):
		return s.op(il.DivU, x.v, y.v)
	case op == il.RemS && s.isNonNegative(x.v) && s.isNonNegative(y.v):
		return s.op(il.RemU, x.v, y.v)
	case op == il.DivU && isPower:
		return s.opInt(il.ShrU, x.v, shift)
	case op == il.RemU && isPower:
		return s.opInt(il.And, x.v, y.n-1)
	case op == il.RemU && y.op == il.Shl && s.IsInt(y.a, 1):
		return s.op(il.And, x.v, s.opInt(il.Add, y.v, -1))
	case op == il.DivU && y.op == il.Shl && s.IsInt(y.a, 1):
		return s.op(il.ShrU, x.v, y.b)
	case op == il.DivS && (y.is(1) || y.is(-1)):
		return s.op(il.Mul, x.v, y.v)
	case op == il.RemS && (y.is(1) || y.is(-1)):
		return s.Int(t, 0)
	case op == il.DivS && isPower && y.n > 0 && s.ones(x.v)&uint64(y.n-1) == 0:
		return s.opInt(il.ShrS, x.v, shift)
	case op == il.DivS && x.with(il.Mul) && x.noWrap && y.is(x.k):
		return x.a
	case (op == il.DivU || op == il.RemU) && t == il.I64 && !y.isInt && (s.ones(x.v)|s.ones(y.v))>>32 == 0:
		// A 32-bit division is the faster one.
		return s.convert(il.ZExt, t, s.op(op, s.convert(il.Trunc, il.I32, x.v), s.convert(il.Trunc, il.I32, y.v)))
	}
	return il.None
}

func (s *simplifier) extremum(op il.Op, x, y *term) il.Value {
	switch {
	case x.v == y.v || x.other(op, y.v) != il.None:
		return x.v
	case y.isInt && x.with(op):
		return s.op(op, x.a, s.op(op, x.b, y.v))
	}
	return il.None
}

func (s *simplifier) unaryInteger(op il.Op, t il.Type, x *term) il.Value {
	switch {
	case op == x.op && (op == il.Neg || op == il.Not || op == il.Bswap):
		return x.a
	case op == il.Neg && x.op == il.Sub && x.once:
		return s.op(il.Sub, x.b, x.a)
	case op == il.Neg && x.with(il.Add) && s.inAddress && t == il.I64:
		return s.opInt(il.Add, s.unary(il.Neg, x.a), -x.k)
	case op == il.Not && x.op == il.Neg:
		return s.opInt(il.Add, x.a, -1)
	case op == il.Abs && s.isNonNegative(x.v):
		return x.v
	case op == il.Opaque && (x.op == il.Opaque || s.env.Legalized || x.isInt && il.IsNull(x.n)):
		return x.v
	}
	return il.None
}
