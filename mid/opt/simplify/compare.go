package simplify

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

func (s *simplifier) cmp(t il.Type, cond il.Cond, x, y il.Value) il.Value {
	return s.build(il.Cmp, t, cond, false, x, y)
}

func (s *simplifier) cmpInt(t il.Type, cond il.Cond, x il.Value, n int64) il.Value {
	return s.cmp(t, cond, x, s.Int(s.TypeOf(x), n))
}

// withoutSign returns the relation that orders unsigned integers as cond orders signed ones.
func withoutSign(cond il.Cond) il.Cond {
	if cond.IsSigned() {
		return cond + il.LtU - il.LtS
	}
	return cond
}

func (s *simplifier) comparison(t il.Type, cond il.Cond, x, y *term) il.Value {
	from := s.TypeOf(x.v)
	switch {
	case cond.IsFloat():
		return s.floatComparison(t, cond, x, y)
	case x.v == y.v:
		return s.Int(t, il.Truth(analysis.Compare(cond, from, 0, 0)))
	case s.isAddress(x.v):
		return s.addressComparison(t, cond, x.v, y.v)
	case !s.canCompute(from):
		return il.None
	case y.isInt:
		return s.constantComparison(t, cond, x, y.n)
	case x.op == il.SExt && y.op == il.SExt && s.TypeOf(x.a) == il.I32 && s.TypeOf(y.a) == il.I32:
		return s.cmp(t, cond, x.a, y.a)
	case x.op == il.ZExt && y.op == il.ZExt && s.TypeOf(x.a) == il.I32 && s.TypeOf(y.a) == il.I32:
		return s.cmp(t, withoutSign(cond), x.a, y.a)
	case x.with(il.Add) && x.a == y.v && (cond.IsEquality() || cond.IsSigned() && x.noWrap): // y + k < y
		return s.Int(t, il.Truth(analysis.Compare(cond, from, x.k, 0)))
	case y.with(il.Add) && y.a == x.v && (cond.IsEquality() || cond.IsSigned() && y.noWrap):
		return s.Int(t, il.Truth(analysis.Compare(cond, from, 0, y.k)))
	case x.op == il.Add && y.op == il.Add && x.b == y.b && x.once && y.once && (cond.IsEquality() || cond.IsSigned() && x.noWrap && y.noWrap):
		return s.cmp(t, cond, x.a, y.a)
	}
	return il.None
}

func (s *simplifier) addressComparison(t il.Type, cond il.Cond, x, y il.Value) il.Value {
	a, b := &s.Values[x], &s.Values[y]
	switch {
	case a.SameObject(b) && a.Bits >= 0 && b.Bits >= 0:
		return s.Int(t, il.Truth(analysis.Compare(cond, il.I64, a.Bits, b.Bits)))
	case cond.IsEquality() && s.IsInt(y, 0) && a.IsNonNull():
		return s.Int(t, il.Truth(cond == il.Ne))
	case cond.IsEquality() && s.isUnique(x) && s.isUnique(y):
		return s.Int(t, il.Truth(cond == il.Ne))
	}
	return il.None
}

// isUnique reports whether addr is a constant address that no other object or procedure can have.
func (s *simplifier) isUnique(addr il.Value) bool {
	switch c := &s.Values[addr]; {
	case c.Kind == il.SymAddr && c.Sym.Data == nil:
		return c.Bits == 0 && c.Sym.IsFinal() && !c.Sym.Is(il.InlineOnly)
	case c.Kind == il.SymAddr && c.Sym.Data.ReadOnly: // equal string literals may share their bytes
		return false
	}
	return s.Proc.IsInsideObject(addr, 1)
}

func (s *simplifier) constantComparison(t il.Type, cond il.Cond, x *term, n int64) il.Value {
	from := s.TypeOf(x.v)
	if holds, known := s.bounds(x).Decides(from, cond, analysis.Interval{Lo: n, Hi: n}); known {
		return s.Int(t, il.Truth(holds))
	}
	switch {
	case cond == il.LtU && n == 1 || cond == il.LeU && n == 0:
		return s.cmpInt(t, il.Eq, x.v, 0)
	case cond == il.GeU && n == 1 || cond == il.GtU && n == 0:
		return s.cmpInt(t, il.Ne, x.v, 0)
	case x.op == il.SExt && s.TypeOf(x.a) == il.I32 && n == il.I32.Wrap(n):
		return s.cmpInt(t, cond, x.a, n)
	case x.op == il.ZExt && s.TypeOf(x.a) == il.I32 && n>>32 == 0:
		return s.cmpInt(t, withoutSign(cond), x.a, n)
	case n == 0 && !cond.IsUnsigned() && s.isThreeWay(x):
		order := s.Def(x.a)
		return s.cmp(t, withSignOf(order.Cond, cond), order.Args[0], order.Args[1])
	case x.op == il.Select && s.choosesIntegers(x):
		arms := s.Def(x.v).Args
		return s.selection(arms[0], s.cmpInt(t, cond, arms[1], n), s.cmpInt(t, cond, arms[2], n))
	case cond.IsEquality():
		return s.equality(t, cond, x, n)
	case cond.IsSigned() && x.with(il.Add) && x.noWrap && x.once && x.k != from.Min() && from.SumFits(n, -x.k):
		return s.cmpInt(t, cond, x.a, n-x.k)
	}
	return il.None
}

// choosesIntegers reports whether a comparison of each arm of the Select x with a constant is likely to fold.
func (s *simplifier) choosesIntegers(x *term) bool {
	arms := s.Def(x.v).Args[1:]
	isSimple := func(v il.Value) bool { return s.Values[v].Kind == il.Number || x.once && s.DefBy(v, il.Cmp) != nil }
	return isSimple(arms[0]) && isSimple(arms[1])
}

// isThreeWay reports whether x is (a > b) - (a < b), for integers.
func (s *simplifier) isThreeWay(x *term) bool {
	if x.op != il.Sub {
		return false
	}
	above, below := s.open(x.a), s.open(x.b)
	return above.op == il.Cmp && below.op == il.Cmp && (above.cond == il.GtS || above.cond == il.GtU) &&
		below.cond == above.cond.Swapped() && above.a == below.a && above.b == below.b
}

// withSignOf returns cond, which is not unsigned, as a relation with the sign of order.
func withSignOf(order, cond il.Cond) il.Cond {
	if order.IsUnsigned() {
		return withoutSign(cond)
	}
	return cond
}

// bounds returns an interval that holds x.
func (s *simplifier) bounds(x *term) analysis.Interval {
	switch {
	case s.isNonNegative(x.v):
		return analysis.Interval{Lo: 0, Hi: int64(s.ones(x.v))}
	case x.op == il.SExt:
		return analysis.FullInterval(s.TypeOf(x.a))
	}
	return analysis.FullInterval(s.TypeOf(x.v))
}

func (s *simplifier) equality(t il.Type, cond il.Cond, x *term, n int64) il.Value {
	from := s.TypeOf(x.v)
	_, isPower := from.Log2(x.k)
	switch {
	case from.Unsigned(n)&^s.ones(x.v) != 0:
		return s.Int(t, il.Truth(cond == il.Ne))
	case n != 0 && s.ones(x.v) == from.Unsigned(n) && n&(n-1) == 0: // x is 0 or n
		return s.cmpInt(t, cond.Negated(), x.v, 0)
	case n == 0 && s.truthOf(x.v) != x.v && s.canCompute(s.TypeOf(s.truthOf(x.v))):
		return s.cmpInt(t, cond, s.truthOf(x.v), 0)
	case n == 0 && x.op == il.Cmp && cond == il.Eq:
		return s.cmp(t, x.cond.Negated(), x.a, x.b)
	case n == 0 && cond == il.Ne && s.isBoolean(x.v) && (x.op == il.Cmp || t == from):
		return s.resize(il.ZExt, t, x.v)
	case !x.once:
	case x.with(il.Add):
		return s.cmpInt(t, cond, x.a, n-x.k)
	case x.with(il.Xor):
		return s.cmpInt(t, cond, x.a, n^x.k)
	case x.op == il.Not:
		return s.cmpInt(t, cond, x.a, ^n)
	case n == 0 && (x.op == il.Sub || x.op == il.Xor):
		return s.cmp(t, cond, x.a, x.b)
	case n == 0 && x.with(il.RemS) && isPower:
		return s.cmpInt(t, cond, s.opInt(il.And, x.a, x.k-1), 0)
	case n == 1 && x.with(il.RemS) && x.k == 2: // odd and not negative
		return s.cmpInt(t, cond, s.opInt(il.And, x.a, from.Min()+1), 1)
	}
	return il.None
}

// truthOf returns the simplest value of 32 bits or more, or a comparison, that is zero when v is.
func (s *simplifier) truthOf(v il.Value) il.Value {
	const maxSteps = 4
	for simplest, step := v, 0; ; step++ {
		x := s.open(v)
		if s.TypeOf(v) >= il.I32 || x.op == il.Cmp {
			simplest = v
		}
		switch {
		case step == maxSteps:
			return simplest
		case x.op == il.ZExt, x.op == il.SExt, x.op == il.Neg:
		case x.op == il.Trunc && s.ones(x.a) <= s.TypeOf(v).AllOnes():
		default:
			return simplest
		}
		v = x.a
	}
}

// wantsComparison reports whether the condition c is better written c != 0, for which there are rules.
func (s *simplifier) wantsComparison(c il.Value) bool {
	return s.IsVar(c) && !s.isBoolean(c) && s.canCompute(s.TypeOf(c))
}

func (s *simplifier) selection(c, x, y il.Value) il.Value {
	return s.build(il.Select, s.TypeOf(x), 0, false, c, x, y)
}

func (s *simplifier) choice(t il.Type, c *term, then, otherwise il.Value) il.Value {
	x, y := s.open(then), s.open(otherwise)
	switch {
	case c.is(0) || then == otherwise || s.Values[then].Kind == il.Undef:
		return otherwise
	case c.isInt || s.Values[otherwise].Kind == il.Undef:
		return then
	case s.truthOf(c.v) != c.v:
		return s.selection(s.truthOf(c.v), then, otherwise)
	case x.op == il.Select && x.a == c.v:
		return s.selection(c.v, x.b, otherwise)
	case y.op == il.Select && y.a == c.v:
		return s.selection(c.v, then, s.Def(otherwise).Args[2])
	case s.wantsComparison(c.v):
		return s.selection(s.cmpInt(il.I32, il.Ne, c.v, 0), then, otherwise)
	case c.op != il.Cmp:
		return il.None
	}
	if v := s.choiceEitherWay(t, c, c.cond, &x, &y); v != il.None {
		return v
	}
	return s.choiceEitherWay(t, c, c.cond.Negated(), &y, &x)
}

// choiceEitherWay simplifies "c.a cond c.b ? x : y".
func (s *simplifier) choiceEitherWay(t il.Type, c *term, cond il.Cond, x, y *term) il.Value {
	test := func() il.Value { return s.cmp(t, cond, c.a, c.b) }
	shift, isPower := t.Log2(x.n - y.n)
	switch {
	case x.v == c.a && y.v == c.b && s.canChoose(t, cond):
		return s.op(cond.Extremum(), x.v, y.v)
	case x.v == c.b && y.v == c.a && s.canChoose(t, cond.Swapped()):
		return s.op(cond.Swapped().Extremum(), x.v, y.v)
	case !t.IsInt():
	case cond == il.Eq && t != il.I64 && (x.v == c.a && y.v == c.b || x.v == c.b && y.v == c.a):
		return y.v
	case (cond == il.LtS || cond == il.LeS) && s.IsInt(c.b, 0) && y.v == c.a && x.op == il.Neg && x.a == c.a && !s.env.Legalized:
		return s.unary(il.Abs, c.a)
	case x.is(-1) && y.is(0) && cond == il.LtS && s.IsInt(c.b, 0) && s.TypeOf(c.a) == t:
		return s.opInt(il.ShrS, c.a, t.Bits()-1)
	case x.isInt && y.isInt && isPower && (shift == 0 || y.n == 0):
		return s.opInt(il.Add, s.opInt(il.Shl, test(), shift), y.n)
	case x.with(il.Add) && x.a == y.v && x.k == 1 && x.once: // counting needs no choice
		return s.build(il.Add, t, 0, x.noWrap, y.v, test())
	case x.with(il.Add) && x.a == y.v && x.k == -1 && x.once && t != il.I64:
		return s.build(il.Sub, t, 0, x.noWrap, y.v, test())
	case y.is(0) && x.op == il.Cmp:
		return s.op(il.And, test(), s.guardedComparison(t, c, x))
	case y.is(1) && x.op == il.Cmp:
		return s.op(il.Or, s.cmp(t, cond.Negated(), c.a, c.b), s.guardedComparison(t, c, x))
	}
	return il.None
}

// canChoose reports whether "x cond y ? x : y" is one operation.
func (s *simplifier) canChoose(t il.Type, cond il.Cond) bool {
	return cond.Extremum() != il.Invalid && t.HasConstants() && !s.env.Legalized
}

// branch simplifies the operand of an If or a Switch, and reports whether that decided it.
func (s *simplifier) branch(b *il.Block) bool {
	if !b.Term.IsBranch() {
		return false
	}
	operand := &b.Term.Args[0]
	if info := &s.Values[*operand]; b.Term.Op == il.If && info.IsNonNull() {
		*operand = s.Int(il.I32, 1)
	}
	if simplest := s.truthOf(*operand); b.Term.Op == il.If && simplest != *operand {
		*operand, s.changed = simplest, true
	}
	if b.Term.Op == il.If && s.wantsComparison(*operand) {
		s.factsOf(*operand).uses--
		*operand, s.changed = s.cmpInt(il.I32, il.Ne, *operand, 0), true
	}
	_, decided := s.Proc.DecidedSuccessor(b)
	return decided
}
