package main

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/rule/prove/internal/smt"
)

// flagClaims holds the tables of operations and of relations against their meaning.
func flagClaims() (list []claim) {
	add := func(flag string, ops []il.Op, state func(*world, il.Op)) {
		for _, op := range ops {
			list = append(list, claim{flag + "-" + op.Info().Name, "op.go", func(w *world) { state(w, op) }})
		}
	}
	onInts := slices.DeleteFunc(scalarOps(0), func(op il.Op) bool {
		return !op.Is(il.OnInts) && op != il.SToF && op != il.UToF || op == il.FToS || op == il.FToU || op.Info().Shape == il.Special
	})
	add("commutative", scalarOps(il.Commutative), (*world).stateCommutative)
	add("associative", scalarOps(il.Associative), (*world).stateAssociative)
	add("identity", scalarOps(il.Identity), (*world).stateIdentity)
	add("modular", scalarOps(il.Modular), (*world).stateModular)
	add("signed", onInts, (*world).stateSigned)
	add("partial", scalarOps(0), (*world).statePartial)
	add("overflows", scalarOps(il.OnInts), (*world).stateOverflows)
	for _, c := range allRelations() {
		list = append(list, claim{"relation-" + c.String(), "cond.go", func(w *world) { w.stateRelation(c) }})
	}
	return list
}

// mustStand requires that a let may stand for a value.
func (w *world) mustStand(want *value, what string, l let, args ...*value) {
	got, stuck := w.compute(l, args...)
	w.require(smt.All(smt.Not(stuck), refines(got, want)), what)
}

func (w *world) stateCommutative(op il.Op) {
	l, args := w.anyLet(op, scalarTypes)
	w.assume(smt.Truth(len(args) > 1))
	l.noWrap = w.fresh("nowrap", 0)
	w.mustStand(w.run(l, args...), "the order matters", l, slices.Concat([]*value{args[1], args[0]}, args[2:])...)
}

func (w *world) stateAssociative(op il.Op) {
	l, args := w.anyLet(op, intTypes)
	w.assume(smt.Truth(len(args) == 2 && op.Info().Shape == il.Uniform))
	x, y, z := args[0], args[1], w.valueOf(l.t, w.fresh("z", w.width(l.t)))
	w.mustStand(w.run(l, w.run(l, x, y), z), "the grouping matters", l, x, w.run(l, y, z))
}

func (w *world) stateIdentity(op il.Op) {
	l, args := w.anyLet(op, scalarTypes)
	w.require(smt.Truth(len(args) == 1 && args[0].t == l.t), "it does not give its operand")
	if args[0].t == l.t {
		w.mustStand(args[0], "it does not give its operand", l, args...)
	}
}

// stateModular claims that the lower half of the result is what the lower halves of the operands give.
func (w *world) stateModular(op il.Op) {
	l, args := w.anyLet(op, intTypes)
	w.assume(smt.Truth(op.Info().Shape == il.Uniform || op.Info().Shape == il.Shift))
	x, y, whole := args[0].bits, args[len(args)-1].bits, w.run(l, args...)
	if op.Info().Shape == il.Shift {
		w.require(no(), "a count is read modulo another width")
		return
	}
	low := x.Bits / 2
	w.require(smt.Equal(whole.bits.Extract(0, low), computeInt(op, x.Extract(0, low), y.Extract(0, low))), "the high bits of the operands matter")
}

// stateSigned claims that the flag tells how to extend the operands, so that the operation can be done in more bits.
func (w *world) stateSigned(op il.Op) {
	l, args := w.anyLet(op, scalarTypes)
	w.assume(smt.Truth(args[0].t.IsInt()))
	if slices.Contains([]il.Op{il.RotL, il.Clz, il.Ctz, il.Bswap, il.Bitcast}, op) { // these look at the width itself
		w.require(smt.Truth(!op.Is(il.Signed)), "it has no use for a sign")
		return
	}
	want, wide := w.run(l, args...), 2*args[0].bits.Bits
	x, y := args[0].bits, args[len(args)-1].bits
	if op.Info().Shape == il.Shift {
		y = countOf(x, y)
	}
	x, y = x.Resize(wide, op.Is(il.Signed)), y.Resize(wide, op.Is(il.Signed))
	switch {
	case op == il.SToF || op == il.UToF:
		w.require(smt.Equal(w.convert("to_fp", l.t, "RNE", x), want.float), "it reads its operand otherwise")
		return
	case op == il.MulHiS || op == il.MulHiU:
		x = smt.ShrU.By(smt.Mul.Of(x, y), l.t.Bits())
	case op.Info().Shape != il.Convert && !op.Is(il.Identity):
		x = computeInt(op, x, y)
	}
	w.require(smt.Equal(x.Resize(want.bits.Bits, true), want.bits), "it reads its operands otherwise")
}

func (w *world) statePartial(op il.Op) {
	l, args := w.anyLet(op, scalarTypes)
	for _, arg := range args {
		arg.poison = w.fresh("", 0)
	}
	_, stuck := w.compute(l, args...)
	w.require(smt.Truth(op.Is(il.Partial) == op.Is(il.Divides)), "only divisions are partial")
	if w.require(smt.Implies(stuck, smt.Truth(op.Is(il.Partial))), "it is stuck"); op.Is(il.Partial) {
		w.premise = stuck
	}
}

// stateOverflows claims that just the operations with the flag can break a promise not to wrap.
func (w *world) stateOverflows(op il.Op) {
	l, args := w.anyLet(op, intTypes)
	l.noWrap = yes()
	if poison := w.run(l, args...).poison; op.Is(il.Overflows) {
		w.premise = poison
	} else {
		w.require(smt.Not(poison), "it overflows")
	}
}

func (w *world) stateRelation(c il.Cond) {
	t := w.pickType("T", scalarTypes)
	w.assume(isRelationOn(relation(c), t))
	x, y := w.valueOf(t, w.fresh("x", w.width(t))), w.valueOf(t, w.fresh("y", w.width(t)))
	is := func(c il.Cond, x, y *value) *smt.Term {
		w.require(isRelationOn(relation(c), t), c.String()+" is for other types")
		return holds(relation(c), x, y)
	}
	truth := is(c, x, y)
	w.require(smt.Truth(c.IsFloat() == t.IsFloat()), "IsFloat is wrong")
	w.require(smt.Equal(is(c.Negated(), x, y), smt.Not(truth)), "Negated is wrong")
	w.require(smt.Equal(is(c.Swapped(), y, x), truth), "Swapped is wrong")

	// The outcomes are those of the order that the relation is said to read. An equality reads either.
	less, equal := il.FLt, il.FEq
	if t.IsInt() {
		less, equal = pick(w, il.LtS, il.LtU), il.Eq
		w.require(smt.Truth(c.IsEquality() == (!c.IsSigned() && !c.IsUnsigned())), "IsEquality is wrong")
		w.require(smt.Equal(is(c.WithSign(less == il.LtS), x, y), w.hasOutcome(c, less, equal, x, y)), "WithSign is wrong")
	}
	if less == il.FLt || less == il.LtS && !c.IsUnsigned() || less == il.LtU && !c.IsSigned() {
		w.require(smt.Equal(truth, w.hasOutcome(c, less, equal, x, y)), "its outcomes or its sign are wrong")
	}
	if op := c.Extremum(); op != il.Invalid {
		w.assume(let{op: op, t: t}.isWellTyped(t, t))
		w.mustStand(either(truth, x, y), "Extremum is wrong", let{op: op, t: t, noWrap: no()}, x, y)
	}
}

func (w *world) hasOutcome(c, less, equal il.Cond, x, y *value) *smt.Term {
	has := func(outcome il.Outcomes) *smt.Term { return smt.Truth(c.Outcomes()&outcome != 0) }
	return smt.If(holds(relation(less), x, y), has(il.Less), smt.If(holds(relation(equal), x, y), has(il.Equal),
		smt.If(holds(relation(less), y, x), has(il.Greater), has(il.Incomparable))))
}
