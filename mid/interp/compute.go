package interp

import "minicc/mid/il"

// An operation is a let without its operands, or one lane of that.
type operation struct {
	op               il.Op
	t                il.Type
	cond             il.Cond
	noWrap, volatile bool
}

// compute runs an operation that is a function of its operands. [Eval] gives the
// bits; this adds poison, arbitrary bits, and the object that the result belongs to.
func (m *machine) compute(l *il.Let, args []datum) (result datum) {
	o := operation{l.Op, l.Type, l.Cond, l.NoWrap, l.Mem.Volatile}
	switch {
	case o.op == il.Copy, o.op == il.Opaque && m.AsC && m.isLibrary: // printf holds a pointer as an integer
		return args[0]
	case o.op == il.Freeze:
		return m.freeze(args[0])
	case o.op == il.Select && !args[0].Type.IsVector():
		return m.selectArm(args)
	case o.op == il.Opaque || o.op == il.Bitcast:
		result = args[0].as(o.t)
	case o.op.Is(il.MovesLanes):
		result = m.moveLanes(o, args)
	case o.t.IsVector():
		result = m.eachLane(o, args)
	default:
		result = m.scalar(o, args)
	}
	result.provenance = m.provenanceOf(l, args)
	return result
}

func (m *machine) scalar(o operation, args []datum) datum {
	var operands [3]Value
	hasFlaws := false
	for i := range args {
		operands[i], hasFlaws = args[i].Value, hasFlaws || args[i].flaws != nil
	}
	var f flaws
	if hasFlaws {
		m.checkDivision(o, args)
		f = m.passedOn(o, args)
	}
	v, err := Eval(o.op, o.t, o.cond, operands[:len(args)]...)
	if o.t.IsFloat() || args[0].Type.IsFloat() {
		v = m.inEnvironment(o, operands[:len(args)], v, err, !f.arbitrary.isZero())
	}
	if m.AsC && !f.arbitrary.isZero() {
		o.noWrap = false // whether it overflows is not known
	} else if (err != nil || o.noWrap || o.op == il.Abs) && m.isProgram() {
		m.checkOperation(o, operands[:len(args)], v, err)
	}
	switch {
	case err == ErrUnspecified:
		f.arbitrary = allBits(o.t)
		v = m.choose(v, f.arbitrary)
	case err != nil:
		m.stuck("%v", err)
	case o.noWrap && overflows(o, operands[0].Bits(), operands[len(args)-1].Bits(), v.Bits()):
		f.arbitrary, f.poison = allBits(o.t), 1
	case o.t.IsFloat() && o.mayMakeNaN() && isNaN(v) && m.AsC:
		v = m.usualNaN(v, operands[:len(args)])
	case o.t.IsFloat() && o.mayMakeNaN() && isNaN(v):
		f.arbitrary = f.arbitrary.or(freeBitsOfNaN(o.t))
		v = m.choose(v, freeBitsOfNaN(o.t))
	case !hasFlaws:
		return datum{Value: v}
	}
	return flawed(v, f)
}

// truthOf returns c != 0.
func (m *machine) truthOf(c datum) datum {
	return m.scalar(operation{op: il.Cmp, t: il.I8, cond: il.Ne}, []datum{c, {Value: Value{Type: c.Type}}})
}

// selectArm passes on the flaws of the condition and of the arm that it picks.
func (m *machine) selectArm(args []datum) datum {
	picked, other := args[1], args[2]
	if args[0].unsigned() == 0 {
		picked, other = other, picked
	}
	if args[0].flaws == nil {
		return picked
	}
	condition, f := m.truthOf(args[0]), picked.flawsOrNone()
	if g := other.flawsOrNone(); condition.isArbitrary() {
		f.arbitrary = f.arbitrary.or(g.arbitrary).or(picked.words.xor(other.words))
		f.risk |= f.poison | g.poison | g.risk
	}
	c, allLanes := condition.flawsOrNone(), uint32(1<<picked.Type.Lanes()-1)
	f.poison, f.risk = f.poison|c.poison*allLanes, f.risk|c.risk*allLanes
	return flawed(picked.Value, m.excuse(f)).with(picked.provenance)
}

func (m *machine) eachLane(o operation, args []datum) datum {
	t := o.t
	o.t = t.Elem()
	var lanes [3]datum
	return fromLanes(t, func(i int) datum {
		for j := range args {
			lanes[j] = args[j].lane(i)
		}
		if o.op == il.Select {
			return m.selectArm(lanes[:])
		}
		result := m.scalar(o, lanes[:len(args)])
		if o.op == il.Cmp {
			return m.scalar(operation{op: il.Neg, t: o.t}, []datum{result})
		}
		return result
	})
}

func (m *machine) moveLanes(o operation, args []datum) datum {
	var operands [3]Value
	for i := range args {
		operands[i] = args[i].Value
	}
	if o.op == il.Signs {
		f := args[0].flawsOrNone()
		v, _ := Eval(o.op, o.t, 0, operands[0])
		arbitrary, _ := Eval(o.op, o.t, 0, Value{f.arbitrary, args[0].Type})
		return flawed(v, m.excuse(flaws{arbitrary.words, min(f.poison, 1), min(f.risk, 1)}))
	}
	return fromLanes(o.t, func(i int) datum {
		operand, from, ok := laneSource(o.op, o.t, operands[:len(args)], i)
		if !ok {
			return m.arbitrary(Value{Type: o.t.Elem()})
		}
		lane := args[operand].lane(from)
		if o.op == il.Permute {
			return m.withFlawsOfIndex(lane, args[1].lane(i), o.t.Lanes())
		}
		if conversion := laneConversion(o.op, o.t, lane.Type); conversion != il.Copy {
			return m.scalar(operation{op: conversion, t: o.t.Elem()}, []datum{lane})
		}
		return lane
	})
}

// withFlawsOfIndex returns the lane that an index has picked from several. It is arbitrary or poison if the index is.
func (m *machine) withFlawsOfIndex(lane, index datum, lanes int) datum {
	f, from := lane.flawsOrNone(), index.flawsOrNone()
	if from.arbitrary[0]&uint64(lanes-1) != 0 {
		f.arbitrary = allBits(lane.Type)
	}
	f.poison, f.risk = f.poison|from.poison, f.risk|from.risk
	return flawed(lane.Value, m.excuse(f))
}
