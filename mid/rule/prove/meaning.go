package main

import (
	"math/bits"

	"minicc/mid/il"
	"minicc/mid/rule/prove/internal/smt"
)

// This file and float.go are docs/meaning.md for scalars, in SMT. They take nothing from the tables of package il but names and typing.

// value is a value of IL.
type value struct {
	t    il.Type
	bits *smt.Term
	// float is what the bits stand for, if t is a floating-point type.
	float  *smt.Term
	poison *smt.Term
	// isRounded is set if arithmetic has just made it, so that any NaN would do for a NaN.
	isRounded bool
	// isArbitrary holds if the let at hand might as well have given any value.
	isArbitrary *smt.Term
	isConstant  *smt.Term
	// object numbers the one that the value belongs to. It is zero for none.
	object *smt.Term
	// above is the rest of its register.
	above *smt.Term
}

const objectBits, registerBits = 4, 128

func no() *smt.Term  { return smt.Truth(false) }
func yes() *smt.Term { return smt.Truth(true) }

// width returns the bits that a value has.
func (w *world) width(t il.Type) int {
	if w.isMiniature && t.IsFloat() {
		return w.format(t).Bits
	}
	return int(8 * t.StoredSize())
}

// valueOf returns a value that is not poison, and belongs to no object.
func (w *world) valueOf(t il.Type, bits *smt.Term) *value {
	v := &value{t: t, bits: bits, poison: no(), isArbitrary: no(), isConstant: no(), object: smt.Number(0, objectBits)}
	if v.above = w.fresh("", registerBits); t.IsFloat() {
		v.float = w.floatOf(t, bits)
	}
	return v
}

// constant returns the number n, cut to t.
func (w *world) constant(t il.Type, n *smt.Term) *value {
	v := w.valueOf(t, n.Resize(w.width(t), true))
	v.isConstant = yes()
	return v
}

// number is the form that constants have.
func (v *value) number() *smt.Term { return v.bits.Resize(64, true) }

func (v *value) isTrue() *smt.Term { return smt.Not(v.bits.Equals(0)) }

// either returns x where c holds, and otherwise y.
func either(c *smt.Term, x, y *value) *value {
	v := &value{
		t: x.t, bits: smt.If(c, x.bits, y.bits), poison: smt.If(c, x.poison, y.poison), isArbitrary: no(),
		isConstant: smt.If(c, x.isConstant, y.isConstant), object: smt.If(c, x.object, y.object), above: smt.If(c, x.above, y.above),
	}
	if x.float != nil {
		v.float = smt.If(c, x.float, y.float)
	}
	return v
}

// let is an operation with all but its operands. The relation is the number of an il.Cond.
type let struct {
	op               il.Op
	t                il.Type
	relation, noWrap *smt.Term
}

// isWellTyped says whether the operation applies to operands of these types.
func (l let) isWellTyped(args ...il.Type) *smt.Term {
	x, t, info := args[0], l.t, l.op.Info()
	ok := t.IsInt() && info.Is(il.OnInts) || t.IsFloat() && info.Is(il.OnFloats)
	switch l.op {
	case il.Cmp:
		return smt.All(smt.Truth(ok && x == args[1] && !x.IsVector()), isRelationOn(l.relation, x))
	case il.Select:
		return smt.Truth(x.IsInt() && args[1] == t && args[2] == t)
	case il.Lane:
		return smt.Truth(x.IsVector() && x.Elem() == t)
	case il.Bitcast:
		return smt.Truth(x.Size() == t.Size())
	case il.SExt, il.ZExt:
		return smt.Truth(ok && x.IsInt() && x < t)
	case il.Trunc:
		return smt.Truth(ok && x.IsInt() && x > t)
	case il.SToF, il.UToF:
		return smt.Truth(ok && x.IsInt())
	case il.FConv, il.FToS, il.FToU:
		return smt.Truth(ok && x.IsFloat() && x != t)
	}
	for i, arg := range args {
		ok = ok && (arg == t || info.Shape == il.Shift && i == 1 && arg.IsInt())
	}
	return smt.Truth(ok)
}

// compute applies a well-typed operation. The result means nothing where the run is stuck.
func (w *world) compute(l let, args ...*value) (result *value, stuck *smt.Term) {
	x, y := args[0], args[len(args)-1]
	poison, stuck := no(), no()
	for _, arg := range args {
		poison = smt.Any(poison, arg.poison)
	}
	switch {
	case l.op == il.Copy || l.op == il.Freeze:
		result, poison = either(yes(), x, x), smt.All(poison, smt.Truth(l.op == il.Copy))
		if l.op == il.Freeze {
			result = either(x.poison, w.valueOf(l.t, w.fresh("", x.bits.Bits)), x)
			result.isArbitrary, result.object = x.poison, x.object
		}
	case l.op == il.Select:
		result = either(x.isTrue(), args[1], y)
		poison = smt.Any(x.poison, result.poison)
	case l.op == il.Cmp:
		result = w.valueOf(l.t, smt.If(holds(l.relation, x, y), smt.Number(1, w.width(l.t)), smt.Number(0, w.width(l.t))))
	case l.op == il.Lane:
		lane := smt.ShrU.Of(x.bits, smt.Mul.By(y.bits.Resize(x.bits.Bits, false), l.t.Bits()))
		result = w.valueOf(l.t, lane.Extract(0, w.width(l.t)))
	case l.op == il.Opaque || l.op == il.Bitcast || l.op == il.SExt || l.op == il.ZExt || l.op == il.Trunc:
		result = w.valueOf(l.t, x.bits.Resize(w.width(l.t), l.op == il.SExt))
	case l.t.IsFloat() || x.t.IsFloat():
		result = w.computeFloat(l, args)
	default:
		result, stuck = w.valueOf(l.t, computeInt(l.op, x.bits, y.bits)), isStuck(l.op, x, y)
		poison = smt.Any(poison, smt.All(l.noWrap, overflows(l.op, x.bits, y.bits)))
		if l.op == il.Clz || l.op == il.Ctz {
			result.isArbitrary = x.bits.Equals(0)
			result.bits = smt.If(result.isArbitrary, w.fresh("", x.bits.Bits), result.bits)
		} else if l.op == il.Add {
			none := smt.Number(0, objectBits)
			result.object = smt.If(x.object.Equals(0), y.object, smt.If(y.object.Equals(0), x.object, none))
		}
	}
	result.poison, result.isConstant, result.above = poison, no(), w.fresh("", registerBits)
	return result, stuck
}

// countOf returns the count of a shift of x.
func countOf(x, y *smt.Term) *smt.Term {
	return y.Extract(0, bits.TrailingZeros(uint(x.Bits))).Resize(x.Bits, false)
}

func computeInt(op il.Op, x, y *smt.Term) *smt.Term {
	width := smt.Number(int64(x.Bits), x.Bits)
	switch op {
	case il.MulHiS, il.MulHiU:
		return smt.Mul.Of(x.Resize(2*x.Bits, op == il.MulHiS), y.Resize(2*x.Bits, op == il.MulHiS)).Extract(x.Bits, x.Bits)
	case il.MinS, il.MinU:
		return smt.If(smt.Less(x, y, op == il.MinS), x, y)
	case il.MaxS, il.MaxU:
		return smt.If(smt.Less(x, y, op == il.MaxS), y, x)
	case il.Shl, il.ShrS, il.ShrU:
		y = countOf(x, y)
	case il.RotL:
		return smt.Or.Of(smt.Shl.Of(x, countOf(x, y)), smt.ShrU.Of(x, smt.Sub.Of(width, countOf(x, y))))
	case il.Neg:
		return x.Negated()
	case il.Not:
		return smt.Xor.By(x, -1)
	case il.Abs:
		return smt.If(x.IsNegative(), x.Negated(), x)
	case il.Clz:
		return smt.Sub.Of(width, x.Length())
	case il.Ctz:
		return x.TrailingZeros()
	case il.Popcount:
		return x.Ones()
	case il.Bswap:
		return x.Reversed()
	}
	same, ok := map[il.Op]smt.Op{
		il.Add: smt.Add, il.Sub: smt.Sub, il.Mul: smt.Mul, il.DivS: smt.DivS, il.DivU: smt.DivU, il.RemS: smt.RemS, il.RemU: smt.RemU,
		il.And: smt.And, il.Or: smt.Or, il.Xor: smt.Xor, il.Shl: smt.Shl, il.ShrS: smt.ShrS, il.ShrU: smt.ShrU,
	}[op]
	if !ok {
		fail("%v has no meaning in SMT", op.Info().Name)
	}
	return same.Of(x, y)
}

func isStuck(op il.Op, x, y *value) *smt.Term {
	switch byZero := smt.Any(y.poison, y.bits.Equals(0)); op {
	case il.DivU, il.RemU:
		return byZero
	case il.DivS, il.RemS:
		return smt.Any(byZero, smt.All(y.bits.Equals(-1), smt.Any(x.poison, x.bits.Equals(x.t.Min()))))
	}
	return no()
}

// overflows says whether the result differs from the true one, for signed operands.
func overflows(op il.Op, x, y *smt.Term) *smt.Term {
	exact := x.Resize(2*x.Bits, true)
	switch op {
	case il.Shl:
		exact = smt.Shl.Of(exact, countOf(x, y).Resize(exact.Bits, false))
	case il.Add, il.Sub, il.Neg, il.Mul:
		exact = computeInt(op, exact, y.Resize(exact.Bits, true))
	default:
		return no()
	}
	greatest := smt.Number(1<<(x.Bits-1)-1, exact.Bits)
	return smt.Any(smt.Less(greatest, exact, true), smt.Less(exact, smt.Xor.By(greatest, -1), true))
}

func relation(c il.Cond) *smt.Term { return smt.Number(int64(c), 8) }

func isRelationOn(r *smt.Term, t il.Type) *smt.Term {
	var cases []*smt.Term
	for c := range relationsOn(t.IsFloat(), nil, nil) {
		cases = append(cases, smt.Equal(r, relation(c)))
	}
	return smt.Any(cases...)
}

// holds says whether the relation r holds of x and y.
func holds(r *smt.Term, x, y *value) *smt.Term {
	var cases []*smt.Term
	for c, truth := range relationsOn(x.t.IsFloat(), x, y) {
		if is := smt.Equal(r, relation(c)); !is.Is(false) {
			cases = append(cases, smt.All(is, truth()))
		}
	}
	return smt.Any(cases...)
}

// relationsOn yields the relations on floats or on integers, and what each says of x and y.
func relationsOn(floats bool, x, y *value) func(yield func(il.Cond, func() *smt.Term) bool) {
	type pair struct {
		relation, opposite il.Cond
		truth              func() *smt.Term
	}
	less := func(x, y *value, signed bool) func() *smt.Term {
		return func() *smt.Term { return smt.Less(x.bits, y.bits, signed) }
	}
	pairs := []pair{
		{il.Eq, il.Ne, func() *smt.Term { return smt.Equal(x.bits, y.bits) }},
		{il.LtS, il.GeS, less(x, y, true)}, {il.GtS, il.LeS, less(y, x, true)},
		{il.LtU, il.GeU, less(x, y, false)}, {il.GtU, il.LeU, less(y, x, false)},
	}
	if floats {
		is := func(op string) func() *smt.Term { return func() *smt.Term { return test(op, x.float, y.float) } }
		pairs = []pair{
			{il.FEq, il.FNe, is("fp.eq")}, {il.FLt, il.FNotLt, is("fp.lt")}, {il.FGt, il.FNotGt, is("fp.gt")},
			{il.FLe, il.FNotLe, is("fp.leq")}, {il.FGe, il.FNotGe, is("fp.geq")},
			{il.Unordered, il.Ordered, func() *smt.Term { return smt.Any(x.isNaN(), y.isNaN()) }},
		}
	}
	return func(yield func(il.Cond, func() *smt.Term) bool) {
		for _, p := range pairs {
			if !yield(p.relation, p.truth) || !yield(p.opposite, func() *smt.Term { return smt.Not(p.truth()) }) {
				return
			}
		}
	}
}

// refines says whether got, of the same type, may stand for want.
func refines(got, want *value) *smt.Term {
	same := smt.Equal(got.bits, want.bits)
	if want.isRounded { // only a NaN has more than one form
		same = smt.Equal(got.float, want.float)
	}
	return smt.Any(want.poison, smt.All(smt.Not(got.poison), smt.Any(want.isArbitrary, same)))
}
