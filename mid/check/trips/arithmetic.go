package trips

import (
	"math"
	"math/bits"

	"minicc/mid/check/integers"
	"minicc/mid/il"
)

// These are the cases of [trip.agrees] in which the new code works in other lanes than the old type, or by other operations.

// narrows is agrees for integers.
func (t trip) narrows(x term, l *il.Let, bits int64) bool {
	low := func(i int) bool { return t.agrees(x.args[i], l.Args[i], bits) }
	switch op := l.Op; {
	case x.let != nil && x.let.NoWrap:
		return false
	case t.shiftsBy(l) > 0:
		return t.shifts(x, l, bits)
	case op == il.DivS || op == il.DivU:
		return t.divides(x.lane, l)
	case op == il.RemS || op == il.RemU:
		d, _ := t.p.IntValue(l.Args[1])
		return x.op == il.Sub && low(0) && t.isScaled(x.args[1], func(quotient lane, factor int64) bool {
			return x.t.Wrap(factor-d) == 0 && t.divides(quotient, l)
		})
	case op == il.MinS || op == il.MinU:
		return (x.op == il.MinS || x.op == il.MinU) && t.orders(x, x.op == il.MinS, l, op == il.MinS)
	case op == il.MaxS || op == il.MaxU:
		return (x.op == il.MaxS || x.op == il.MaxU) && t.orders(x, x.op == il.MaxS, l, op == il.MaxS)
	case x.op != op:
		return false
	case op == il.Abs:
		return t.equals(x.args[0], true, l.Args[0], true)
	case op == il.Select:
		return x.let.Type.IsVector() && t.tests(x.args[0], l.Args[0]) && low(1) && low(2)
	}
	return l.Op.Is(il.Modular) && low(0) && low(len(l.Args)-1)
}

// orders reports whether the integer operands of x are those of l, and compare as they do.
func (t trip) orders(x term, signed bool, l *il.Let, wasSigned bool) bool {
	both, width := t.span(l.Args[0]).Join(t.span(l.Args[1])), t.term(x.args[0]).t
	// A sign extension keeps both orders.
	keepsOrder := signed == wasSigned && both.Within(integers.Full(width)) || both.IsNatural() && both.Within(rangeOf(width, signed))
	return keepsOrder && t.agrees(x.args[0], l.Args[0], width.Bits()) && t.agrees(x.args[1], l.Args[1], width.Bits())
}

// shiftsBy returns the count of l if that is a shift or a rotation by a constant, and otherwise -1.
func (c *lockstep) shiftsBy(l *il.Let) int64 {
	if l == nil || l.Op.Info().Shape != il.Shift {
		return -1
	}
	if count, isConst := c.p.IntValue(l.Args[1]); isConst {
		return count & (l.Type.Bits() - 1)
	}
	return -1
}

// shifted returns m if n is m shifted by op and count.
func (c *lockstep) shifted(n lane, op il.Op, count int64) (m lane, ok bool) {
	x := c.term(n)
	return x.args[0], x.op == op && c.shiftsBy(x.let) == count && !x.let.NoWrap
}

func (t trip) shifts(x term, l *il.Let, bits int64) bool {
	u, count, width := l.Args[0], t.shiftsBy(l), x.t.Bits()
	isShift := func(op il.Op, count int64) bool { return x.op == op && t.shiftsBy(x.let) == count }
	switch l.Op {
	case il.Shl:
		return isShift(il.Shl, count) && t.agrees(x.args[0], u, bits) || count >= bits && t.is(x.lane, 0)
	case il.RotL:
		if x.op != il.Or {
			return isShift(il.RotL, count) && t.same(x.args[0], u)
		}
		high, isLeft := t.shifted(x.args[0], il.Shl, count)
		low, isRight := t.shifted(x.args[1], il.ShrU, width-count)
		return isLeft && isRight && t.same(high, u) && t.same(low, u)
	}
	return (isShift(il.ShrU, count) || isShift(il.ShrS, min(count, width-1))) && t.equals(x.args[0], x.op == il.ShrS, u, l.Op == il.ShrS)
}

// isScaled reports whether n is some m times a factor, of which such holds.
func (c *lockstep) isScaled(n lane, such func(m lane, factor int64) bool) bool {
	switch x := c.term(n); {
	case such(n, 1):
		return true
	case x.op == il.Shl && c.shiftsBy(x.let) >= 0:
		return !x.let.NoWrap && such(x.args[0], 1<<c.shiftsBy(x.let))
	case x.op == il.Mul:
		factor, isConst := c.constant(x.args[1])
		return isConst && !x.let.NoWrap && such(x.args[0], int64(x.t.Unsigned(factor)))
	}
	return false
}

// divides reports whether n is the quotient of the operands of l, whose divisor is a positive constant.
func (t trip) divides(n lane, l *il.Let) bool {
	x, u := t.term(n), l.Args[0]
	d, isConst := t.p.IntValue(l.Args[1])
	if !isConst || d <= 0 {
		return false
	}
	if x.op == il.ShrS && l.Op.Is(il.Signed) && t.roundsToZero(x, u, d) {
		return true
	}
	// u/d is u*factor >> shift if the factor is 2^shift/d or more, and its excess adds less than 1/d in all.
	most := uint64(t.span(u).Hi)
	isReciprocal := func(product lane, shift int64) bool {
		return t.isScaled(product, func(m lane, factor int64) bool {
			over, scaled := bits.Mul64(uint64(factor), uint64(d))
			overExcess, excess := bits.Mul64(scaled-1<<shift, most)
			overProduct, greatest := bits.Mul64(uint64(factor), most)
			return over|overExcess|overProduct == 0 && scaled >= 1<<shift && excess < 1<<shift && greatest <= x.t.AllOnes() && t.equals(m, false, u, true)
		})
	}
	return t.span(u).IsNatural() && (isReciprocal(n, 0) || x.op == il.ShrU && t.shiftsBy(x.let) >= 0 && isReciprocal(x.args[0], t.shiftsBy(x.let)))
}

// roundsToZero reports whether the signed shift x divides u by d: it first raises a negative u by d - 1.
func (t trip) roundsToZero(x term, u il.Value, d int64) bool {
	sum, count, width := t.term(x.args[0]), t.shiftsBy(x.let), x.t.Bits()
	if count <= 0 || d != 1<<count || sum.op != il.Add || sum.let.NoWrap {
		return false
	}
	sign, isBias := t.shifted(sum.args[1], il.ShrU, width-count)
	if !isBias {
		return false
	}
	m, isSign := t.shifted(sign, il.ShrS, width-1)
	return isSign && t.same(m, u) && t.same(sum.args[0], u)
}

// converts is agrees for conversions between integers and floats.
func (t trip) converts(x term, l *il.Let) bool {
	switch {
	case l.Op == il.FToS || l.Op == il.FToU:
		// A result out of range is arbitrary, so the new range need only hold the old one. To widen a float is exact.
		if x.op != l.Op && !(x.op == il.FToS && x.t > l.Type) || x.t < l.Type {
			return false
		}
		wide := t.term(x.args[0])
		return t.same(wide.lane, l.Args[0]) || wide.op == il.FConv && wide.t > t.p.TypeOf(l.Args[0]) && t.same(wide.args[0], l.Args[0])
	case l.Op != il.SToF && l.Op != il.UToF:
		return false
	case x.op == il.SToF || x.op == il.UToF:
		return t.equals(x.args[0], x.op == il.SToF, l.Args[0], l.Op == il.SToF)
	case x.op != il.Sub || x.t != il.F64:
		return false
	}
	// From 2^52 to 2^53, neighbouring doubles differ by one, in value as in bits.
	bias, cast := int64(math.Float64bits(0x1.8p52)), t.term(x.args[0])
	if subtrahend := t.p.Values[t.term(x.args[1]).v]; cast.op != il.Bitcast || subtrahend.Kind != il.Number || subtrahend.Bits != bias {
		return false
	}
	sum, u := t.term(cast.args[0]), l.Args[0]
	isSmall := t.p.TypeOf(u) < il.I64 || t.span(u).Within(integers.Range{Lo: -1 << 51, Hi: 1 << 51})
	return sum.op == il.Add && !sum.let.NoWrap && t.is(sum.args[1], bias) && isSmall && t.equals(sum.args[0], true, u, l.Op == il.SToF)
}
