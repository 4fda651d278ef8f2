package amd64

import (
	"slices"

	"minicc/mid/il"
)

// condition is a comparison, ready to become part of the let that reads it.
type condition struct {
	operation operation
	cond      il.Cond
	t         il.Type
	x, y      il.Value
	// load, if not nil, stands for x, or in a comparison of floats for y.
	load *il.Let
}

// conditionOf returns the test that c is not zero.
func (s *selector) conditionOf(c il.Value, mayLoad bool) condition {
	if l := s.FusibleCompare(c); l != nil {
		return s.comparison(l.Cond, l.Args[0], l.Args[1], mayLoad)
	}
	return s.comparison(il.Ne, c, s.Int(s.TypeOf(c), 0), mayLoad)
}

func (s *selector) comparison(cond il.Cond, x, y il.Value, mayLoad bool) condition {
	c := condition{operation: opCmp, cond: cond, t: s.TypeOf(x), x: x, y: y}
	if cond.IsFloat() {
		return s.floatComparison(c, mayLoad)
	}
	if s.IsConst(c.x) || mayLoad && s.FoldableLoad(c.y) != nil && s.FoldableLoad(c.x) == nil {
		c.swap()
	}
	if and := s.Single(c.x, il.And); and != nil && s.IsInt(c.y, 0) && (cond == il.Eq || cond == il.Ne) {
		if s.bitTest(&c, and.Args[0], and.Args[1]) || s.bitTest(&c, and.Args[1], and.Args[0]) {
			return c
		}
		c.operation, c.x, c.y = opTest, and.Args[0], and.Args[1]
		if s.FoldableLoad(c.y) != nil {
			c.x, c.y = c.y, c.x
		}
	}
	if c.y = s.immediate(c.y); mayLoad {
		c.load = s.FoldableLoad(c.x)
	}
	if c.load == nil {
		c.x = s.Reg(c.x)
	}
	return c
}

func (c *condition) swap() { c.cond, c.x, c.y = c.cond.Swapped(), c.y, c.x }

// bitTest recognises x & (1 << n) and (x >> n) & 1. The instruction puts the bit in the carry flag.
func (s *selector) bitTest(c *condition, a, b il.Value) bool {
	x, n := il.None, il.None
	if l := s.Single(a, il.Shl); l != nil && s.IsInt(l.Args[0], 1) {
		x, n = b, l.Args[1]
	} else if l := s.Single(a, il.ShrU); l != nil && s.IsInt(b, 1) {
		x, n = l.Args[0], l.Args[1]
	}
	if !s.IsVar(n) || c.t < il.I32 {
		return false
	}
	c.operation, c.x, c.y = opBitTest, s.Reg(x), s.ShiftCount(n, c.t)
	if c.cond == il.Ne {
		c.cond = il.LtU
	} else {
		c.cond = il.GeU
	}
	return true
}

// floatComparison turns the operands so that a NaN, which sets the flags as "below" does, fails the test.
func (s *selector) floatComparison(c condition, mayLoad bool) condition {
	switch c.cond {
	case il.FLt, il.FLe, il.FNotLt, il.FNotLe:
		c.swap()
	}
	if c.operation, c.x = opCompareFloats, s.Reg(c.x); c.t == il.F80 {
		c.operation, c.y = opCompareX87, s.Reg(c.y)
		return c
	}
	if c.load = s.FoldableLoad(c.y); c.load == nil || !mayLoad {
		c.load, c.y = nil, s.floatOperand(c.y)
	}
	return c
}

// operands returns the operation and operands for the variant v, or for the one after it if there is a load.
func (s *selector) operands(c condition, v variant) (il.Op, []il.Value) {
	switch {
	case c.load == nil:
		return c.operation.with(v), []il.Value{c.x, c.y}
	case c.cond.IsFloat():
		c.y = c.x
	}
	return c.operation.with(v + 1), slices.Concat([]il.Value{c.y}, s.addressOf(c.load.Args[0]))
}

func (c condition) describe(l *il.Let) { l.Cond, l.From = c.cond, c.t }

func (s *selector) branch(l *il.Let) {
	c := s.conditionOf(l.Args[0], true)
	op, args := s.operands(c, branching)
	c.describe(s.Terminate(op, args...))
}

func (s *selector) set(c condition, t il.Type, dst il.Value) {
	op, args := s.operands(c, setting)
	c.describe(s.Let(op, t, dst, args...))
}

func (s *selector) choose(l *il.Let) {
	then, otherwise := l.Args[1], l.Args[2]
	if cmp := s.FusibleCompare(l.Args[0]); cmp != nil && isSSE(l.Type) && s.TypeOf(cmp.Args[0]) == l.Type {
		s.Alias(l.Dst(), s.blend(l.Type, s.floatMask(l.Type, cmp), then, otherwise))
		return
	}
	c := s.conditionOf(l.Args[0], false)
	if c.cond == il.FEq || c.cond == il.FNe { // these take two flags
		flag := s.NewVar(il.I32, "")
		s.set(c, il.I32, flag)
		c = condition{operation: opCmp, cond: il.Ne, t: il.I32, x: flag, y: s.Int(il.I32, 0)}
	}
	c.describe(s.emit(c.operation.with(choosing), l, s.Reg(otherwise), s.Reg(then), c.x, c.y))
}

// withCarry selects the addition or subtraction of an unsigned comparison, which the carry flag holds.
func (s *selector) withCarry(l *il.Let) bool {
	for i := 1; i >= 0 && (i == 1 || l.Op == il.Add); i-- {
		flag := l.Args[i]
		if widened := s.Single(flag, il.ZExt); widened != nil {
			flag = widened.Args[0]
		}
		cmp := s.Single(flag, il.Cmp)
		if cmp == nil || cmp.Cond != il.LtU && cmp.Cond != il.GtU || s.IsConst(l.Args[1-i]) {
			continue
		}
		c := condition{cond: cmp.Cond, t: s.TypeOf(cmp.Args[0]), x: cmp.Args[0], y: cmp.Args[1]}
		if c.cond == il.GtU {
			c.swap()
		}
		o := opAddCarry
		if l.Op == il.Sub {
			o = opSubBorrow
		}
		c.describe(s.emit(o.op(), l, l.Args[1-i], s.Reg(c.x), s.immediate(c.y)))
		return true
	}
	return false
}
