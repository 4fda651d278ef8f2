package main

import (
	"cmp"
	"slices"

	"minicc/mid/il"
	"minicc/mid/rule"
	"minicc/mid/rule/prove/internal/smt"
)

// action is a let that does more than compute. Selection must keep its operation and what its operands say.
type action struct {
	op   il.Op
	t    il.Type
	args []*value
}

// load is one that a pattern has matched.
type load struct {
	address, result *value
	// now is what lies at the address while the let at hand runs. The load has given that if it isCurrent.
	now, isCurrent *smt.Term
}

// operandType returns the type of an operand of an action whose own type is t, or void for any integer type.
func operandType(op il.Op, i int, t il.Type) il.Type {
	switch {
	case op == il.If || op == il.Alloca && i == 1:
		return il.Void
	case i == 0:
		return il.I64
	case op == il.Prefetch:
		return il.I32
	}
	return t
}

func (s scope) matchAction(t *rule.Term, op il.Op, typ il.Type, isRoot bool) item {
	s.assume(smt.Truth(typ.IsInt() || !op.Is(il.Atomic|il.System)))
	a := &action{op: op, t: typ}
	for i, arg := range t.Args {
		if want := operandType(op, i, typ); want != il.Void {
			a.args = append(a.args, s.match(arg, want))
		} else {
			a.args = append(a.args, s.match(arg, s.typeFor(arg, intTypes)))
		}
	}
	if op != il.Load {
		return item{action: a}
	}
	l := load{address: a.args[0], now: s.fresh("memory", s.width(typ)), isCurrent: smt.Any(smt.Truth(isRoot), s.fresh("", 0))}
	l.result = s.valueOf(typ, smt.If(l.isCurrent, l.now, s.fresh("", l.now.Bits)))
	s.loads = append(s.loads, l)
	return item{value: l.result}
}

func (s scope) isCurrent(v *value) *smt.Term {
	if i := slices.IndexFunc(s.loads, func(l load) bool { return l.result == v }); i >= 0 {
		return s.loads[i].isCurrent
	}
	return s.fresh("", 0)
}

// act makes a new action, or a load. That may read only bytes which the pattern has read.
func (s scope) act(t *rule.Term, op il.Op, typ il.Type) item {
	a := &action{op: op, t: typ}
	for i, arg := range t.Args {
		want := operandType(op, i, typ)
		v := s.value(arg, want)
		a.args = append(a.args, s.as(v, cmp.Or(want, v.t)))
	}
	if op != il.Load {
		return item{action: a}
	}
	bits, wasRead := s.fresh("", s.width(typ)), no()
	for _, l := range s.loads {
		if same := smt.Equal(l.address.bits, a.args[0].bits); l.now.Bits >= bits.Bits {
			bits, wasRead = smt.If(same, l.now.Extract(0, bits.Bits), bits), smt.Any(wasRead, same)
		}
	}
	s.require(wasRead, "it loads bytes that the pattern does not")
	return item{value: s.valueOf(typ, bits)}
}

// does says whether a may stand for want. An exchange whose result is not used is a store.
func (a *action) does(want *action) *smt.Term {
	if a.op != want.op && (a.op != il.AtomicSwap || want.op != il.AtomicStore) {
		return no()
	}
	all := smt.Truth(a.op != il.AtomicLoad || a.t == want.t)
	for i, x := range a.args {
		switch y := want.args[i]; {
		case a.op == il.If:
			all = smt.Equal(x.isTrue(), y.isTrue())
		case a.op == il.Alloca && i == 1:
			all = smt.All(all, smt.Not(smt.Less(x.number(), y.number(), true)))
		case x.bits.Bits != y.bits.Bits:
			return no()
		default:
			all = smt.All(all, smt.Equal(x.bits, y.bits))
		}
	}
	return all
}
