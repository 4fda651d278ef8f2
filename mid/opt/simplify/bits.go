package simplify

import "minicc/mid/il"

func (s *simplifier) and(t il.Type, x, y *term) il.Value {
	switch {
	case x.v == y.v || x.other(il.And, y.v) != il.None || y.other(il.Or, x.v) != il.None:
		return x.v
	case y.other(il.And, x.v) != il.None || x.other(il.Or, y.v) != il.None:
		return y.v
	case x.op == il.Not && x.a == y.v || y.op == il.Not && y.a == x.v:
		return s.Int(t, 0)
	case x.op == il.Not && y.op == il.Not && x.once && y.once:
		return s.unary(il.Not, s.op(il.Or, x.a, y.a))
	case !y.isInt:
		return s.factor(il.And, il.Or, x, y)
	}
	mask := t.Unsigned(y.n)
	switch fewer := s.demand(x.v, mask); {
	case s.ones(x.v)&^mask == 0:
		return x.v
	case fewer != x.v:
		return s.op(il.And, fewer, y.v)
	case x.with(il.And):
		return s.opInt(il.And, x.a, x.k&y.n)
	case x.with(il.Or) && x.k&y.n == y.n:
		return y.v
	case x.op == il.Or && x.once && (x.hasK || s.ones(x.b)&^mask == 0) && s.isMasked(x.a): // the masks of neighbouring bit-fields meet
		return s.op(il.Or, s.op(il.And, x.a, y.v), s.op(il.And, x.b, y.v))
	case x.op == il.SExt && mask <= s.TypeOf(x.a).AllOnes() && x.once:
		return s.op(il.And, s.convert(il.ZExt, t, x.a), y.v)
	case x.with(il.ShrS) && mask <= t.AllOnes()>>x.k && x.once:
		return s.op(il.And, s.op(il.ShrU, x.a, x.b), y.v)
	}
	return il.None
}

func (s *simplifier) isMasked(v il.Value) bool {
	x := s.open(v)
	return x.with(il.And) && x.once
}

func (s *simplifier) or(t il.Type, x, y *term) il.Value {
	switch {
	case y.is(0) || x.v == y.v || x.other(il.Or, y.v) != il.None || y.other(il.And, x.v) != il.None:
		return x.v
	case y.isInt && s.ones(x.v)&^uint64(y.n) == 0 || y.other(il.Or, x.v) != il.None || x.other(il.And, y.v) != il.None:
		return y.v
	case y.isInt && x.with(il.Or):
		return s.opInt(il.Or, x.a, x.k|y.n)
	case y.isInt && s.demand(x.v, t.Unsigned(^y.n)) != x.v:
		return s.op(il.Or, s.demand(x.v, t.Unsigned(^y.n)), y.v)
	case x.op == il.Not && y.op == il.Not && x.once && y.once:
		return s.unary(il.Not, s.op(il.And, x.a, y.a))
	}
	if v := s.rotation(t, x, y); v != il.None {
		return v
	}
	return s.combineMasked(il.Or, x, y)
}

func (s *simplifier) xor(t il.Type, x, y *term) il.Value {
	switch {
	case y.is(0):
		return x.v
	case y.is(-1):
		return s.unary(il.Not, x.v)
	case x.v == y.v:
		return s.Int(t, 0)
	case x.other(il.Xor, y.v) != il.None:
		return x.other(il.Xor, y.v)
	case y.other(il.Xor, x.v) != il.None:
		return y.other(il.Xor, x.v)
	case y.isInt && x.with(il.Xor):
		return s.opInt(il.Xor, x.a, x.k^y.n)
	case y.isInt && x.op == il.Not:
		return s.opInt(il.Xor, x.a, ^y.n)
	case y.is(1) && x.op == il.Cmp && x.once:
		return s.cmp(t, x.cond.Negated(), x.a, x.b)
	case x.op == il.Not && y.op == il.Not:
		return s.op(il.Xor, x.a, y.a)
	case x.op != il.And && s.areDisjoint(x.v, y.v):
		return s.rotation(t, x, y)
	}
	return s.combineMasked(il.Xor, x, y)
}

// combineMasked simplifies an Or or an Xor of two Ands.
func (s *simplifier) combineMasked(op il.Op, x, y *term) il.Value {
	if x.op != il.And || y.op != il.And || !x.once || !y.once {
		return il.None
	}
	if v := s.factor(op, il.And, x, y); v != il.None {
		return v
	}
	if v := s.multiplex(x, y); v != il.None {
		return v
	}
	return s.multiplex(y, x)
}

// factor turns (a inner b) outer (a inner c) into a inner (b outer c).
func (s *simplifier) factor(outer, inner il.Op, x, y *term) il.Value {
	if x.op != inner || !x.once || !y.once {
		return il.None
	}
	if c := y.other(inner, x.a); c != il.None {
		return s.op(inner, x.a, s.op(outer, x.b, c))
	}
	if c := y.other(inner, x.b); c != il.None {
		return s.op(inner, s.op(outer, x.a, c), x.b)
	}
	return il.None
}

// multiplex turns (m & a) | (~m & b) into ((a ^ b) & m) ^ b, which is an operation shorter.
func (s *simplifier) multiplex(x, y *term) il.Value {
	for _, operand := range [...]il.Value{y.a, y.b} {
		if not := s.open(operand); not.op == il.Not && not.once && x.other(il.And, not.a) != il.None {
			a, b := x.other(il.And, not.a), y.other(il.And, operand)
			return s.op(il.Xor, s.op(il.And, s.op(il.Xor, a, b), not.a), b)
		}
	}
	return il.None
}

// rotation returns x | y as a rotation, if they shift one value both ways by counts that make up its width.
func (s *simplifier) rotation(t il.Type, x, y *term) il.Value {
	if x.op == il.ShrU {
		x, y = y, x
	}
	if x.op != il.Shl || y.op != il.ShrU || x.a != y.a {
		return il.None
	}
	if x.hasK && y.hasK && x.k+y.k == t.Bits() || s.negatesCount(t, x.b, y.b) || s.negatesCount(t, y.b, x.b) {
		return s.op(il.RotL, x.a, x.b)
	}
	return il.None
}

// negatesCount reports whether x is -y, modulo the width of t.
func (s *simplifier) negatesCount(t il.Type, x, y il.Value) bool {
	switch count := s.open(x); count.op {
	case il.Neg:
		return s.bareCount(t, count.a) == y
	case il.Sub:
		n, ok := s.IntValue(count.a)
		return ok && n%t.Bits() == 0 && s.bareCount(t, count.b) == y
	}
	return false
}

// bareCount strips from the count of a shift what does not affect its low bits.
func (s *simplifier) bareCount(t il.Type, count il.Value) il.Value {
	count = s.demand(count, uint64(t.Bits()-1))
	if c := s.open(count); (c.op == il.ZExt || c.op == il.SExt) && s.TypeOf(c.a) >= il.I32 {
		return s.demand(c.a, uint64(t.Bits()-1))
	}
	return count
}

func (s *simplifier) shift(op il.Op, t il.Type, noWrap bool, x, y *term) il.Value {
	width := t.Bits()
	switch {
	case y.is(0) || x.is(0) || x.is(-1) && (op == il.ShrS || op == il.RotL):
		return x.v
	case op == il.ShrS && s.isNonNegative(x.v):
		return s.op(il.ShrU, x.v, y.v)
	case !y.isInt && s.bareCount(t, y.v) != y.v:
		return s.op(op, x.v, s.bareCount(t, y.v))
	case !y.isInt:
		return il.None
	case y.n != y.n&(width-1) || s.TypeOf(y.v) != t:
		return s.exact(noWrap, op, x.v, y.n&(width-1))
	case x.with(op) && op == il.ShrS:
		return s.opInt(op, x.a, min(x.k+y.n, width-1))
	case x.with(op) && (op == il.RotL || x.k+y.n < width):
		return s.exact(noWrap && x.noWrap, op, x.a, x.k+y.n)
	case op == il.Shl:
		return s.shiftLeft(t, x, y.n)
	case op == il.ShrU:
		return s.shiftRight(t, x, y.n)
	case op == il.ShrS:
		return s.shiftRightSigned(t, x, y.n)
	}
	return il.None
}

func (s *simplifier) shiftLeft(t il.Type, x *term, n int64) il.Value {
	switch fewer := s.demand(x.v, t.AllOnes()>>n); {
	case fewer != x.v:
		return s.opInt(il.Shl, fewer, n)
	case (x.with(il.ShrU) || x.with(il.ShrS)) && x.k == n:
		return s.opInt(il.And, x.a, -1<<n)
	}
	return s.scale(t, x, 1<<n)
}

func (s *simplifier) shiftRight(t il.Type, x *term, n int64) il.Value {
	switch fewer := s.demand(x.v, t.AllOnes()>>n<<n); {
	case fewer != x.v:
		return s.opInt(il.ShrU, fewer, n)
	case x.with(il.Shl) && x.k == n:
		return s.opInt(il.And, x.a, int64(t.AllOnes()>>n))
	case x.with(il.ShrS) && n == t.Bits()-1:
		return s.opInt(il.ShrU, x.a, n)
	case x.with(il.And) && x.once: // masking last leaves a smaller constant
		return s.opInt(il.And, s.opInt(il.ShrU, x.a, n), int64(t.Unsigned(x.k)>>n))
	}
	return il.None
}

func (s *simplifier) shiftRightSigned(t il.Type, x *term, n int64) il.Value {
	switch kept := t.Bits() - n; {
	case !x.with(il.Shl) || x.k != n:
	case x.noWrap:
		return x.a
	case kept == 8 || kept == 16 || kept == 32:
		return s.convert(il.SExt, t, s.convert(il.Trunc, il.IntOfSize(kept/8), x.a))
	}
	return il.None
}
