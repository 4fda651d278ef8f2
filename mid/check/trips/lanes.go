package trips

import (
	"math"
	"slices"

	"minicc/mid/check/integers"
	"minicc/mid/check/series"
	"minicc/mid/il"
)

// A lane names one scalar of the new code: lane i of v. A scalar has the lane 0.
type lane struct {
	v il.Value
	i int
}

// A term is the operation on scalars that gives a lane. Where there is none, op is Invalid.
type term struct {
	lane
	t    il.Type
	op   il.Op
	let  *il.Let
	args [3]lane
}

// term follows n through the new lets that only move lanes.
func (c *lockstep) term(n lane) term {
	x, l := term{lane: n, t: c.p.TypeOf(n.v).Elem()}, c.p.Def(n.v)
	if l == nil || !c.isNew(n.v) || len(l.Args) > len(x.args) {
		return x
	}
	x.op, x.let = l.Op, l
	for j, arg := range l.Args {
		x.args[j] = lane{arg, n.i % c.p.TypeOf(arg).Lanes()}
	}
	lanes, number := l.Type.Lanes(), int(c.p.Values[x.args[1].v].Bits)
	resized := func(op il.Op, from lane) {
		if x.op, x.args[0] = op, from; x.t.IsFloat() {
			x.op = il.FConv
		}
	}
	switch {
	case l.Op == il.Copy, l.Op == il.Splat, l.Op == il.SetLane && n.i != number:
		return c.term(x.args[0])
	case l.Op == il.SetLane:
		return c.term(x.args[2])
	case l.Op == il.Lane, l.Op == il.SlideOut && n.i+number < lanes:
		return c.term(lane{l.Args[0], n.i + number})
	case l.Op == il.WidenS:
		resized(il.SExt, lane{l.Args[0], number*lanes + n.i})
	case l.Op == il.WidenU:
		resized(il.ZExt, lane{l.Args[0], number*lanes + n.i})
	case l.Op == il.Narrow:
		resized(il.Trunc, lane{l.Args[2*n.i/lanes], n.i % (lanes / 2)})
	case l.Op.Is(il.MovesLanes), l.Op == il.Bitcast && c.p.TypeOf(l.Args[0]).Lanes() != lanes:
		x.op = il.Invalid
	}
	return x
}

// constant returns the value of n, with its sign, if it is an integer constant.
func (c *lockstep) constant(n lane) (int64, bool) { return c.p.IntValue(c.term(n).v) }

// is reports whether n is the constant k, as far as its type goes.
func (c *lockstep) is(n lane, k int64) bool {
	x := c.term(n)
	return c.p.IsInt(x.v, x.t.Wrap(k))
}

// A trip is the one with the given number within the present chunk. Its methods compare new lanes with old values on it.
type trip struct {
	*lockstep
	number int
}

// A goal is a question about a lane whose answer is remembered.
type goal struct {
	lane
	old   il.Value
	block *il.Block
	trip  int
	bits  int64
}

func (c *lockstep) decide(g goal, find func() bool) bool {
	holds, known := c.goals[g]
	if !known {
		holds = find()
		c.goals[g] = holds
	}
	return holds
}

// agrees is the judgment on values: if the trip computes v and that is no poison, then n is none, and
// has the same low bits. Beyond the width of v, those are its sign. Floats have the same type.
func (t trip) agrees(n lane, v il.Value, bits int64) bool {
	x, old := t.term(n), t.p.TypeOf(v)
	if x.t != old && !(x.t.IsInt() && old.IsInt()) {
		return false
	}
	return x.v == v || t.decide(goal{lane: x.lane, old: v, trip: t.number, bits: bits}, func() bool {
		if old.IsInt() && (t.resizes(x, v, bits) || bits <= old.Bits() && t.counts(x.lane, v, bits)) {
			return true
		}
		switch l := t.p.Def(v); {
		case x.op == il.Freeze && t.agrees(x.args[0], v, bits):
			return true
		case !t.inLoop(v) || bits > old.Bits():
			return false
		case l == nil:
			return t.carries(x, v, bits)
		default:
			return t.passesOn(x, l, bits) || t.repeats(x, l) || t.converts(x, l) || x.t.IsInt() && t.narrows(x, l, bits)
		}
	})
}

// same is agrees for all the bits of one type.
func (t trip) same(n lane, v il.Value) bool {
	return t.term(n).t == t.p.TypeOf(v) && t.agrees(n, v, t.p.TypeOf(v).Bits())
}

// equals reports whether n and v are one number, when each is read with or without its sign.
func (t trip) equals(n lane, signed bool, v il.Value, wasSigned bool) bool {
	x, span := t.term(n), t.span(v)
	fits := x.t == t.p.TypeOf(v) && signed == wasSigned || (wasSigned || span.IsNatural()) && span.Within(rangeOf(x.t, signed))
	return fits && t.agrees(n, v, x.t.Bits()) || x.op == il.ZExt && t.equals(x.args[0], false, v, wasSigned)
}

func rangeOf(t il.Type, signed bool) integers.Range {
	if signed {
		return integers.Full(t)
	}
	return integers.Range{Hi: int64(min(t.AllOnes(), math.MaxInt64))}
}

// resizes is agrees for an x that is a constant, or that only changes the form of its operand.
func (t trip) resizes(x term, v il.Value, bits int64) bool {
	switch k, isConst := t.p.IntValue(x.v); {
	case isConst:
		span := t.span(v)
		return span.Lo == span.Hi && (span.Lo-k)<<(64-bits) == 0
	case x.op == il.And:
		return t.is(x.args[1], 1) && t.masks(x.args[0], v)
	case x.op != il.Trunc && x.op != il.SExt && x.op != il.ZExt:
		return false
	case bits <= t.term(x.args[0]).t.Bits():
		return t.agrees(x.args[0], v, bits)
	}
	return x.op == il.ZExt && t.isTruth(x.args[0], v) || t.equals(x.args[0], x.op == il.SExt, v, true)
}

// counts is agrees for affine values.
func (t trip) counts(n lane, v il.Value, bits int64) bool {
	old := t.seriesOf(v)
	if old == nil || t.partial[v] || !t.isSound(n.v) {
		return false
	}
	keepsPointer, width := bits < il.I64.Bits(), il.IntOfSize(bits/8)
	now, ok := t.laneSeries(n, func(scalar il.Value) {
		keepsPointer = keepsPointer || t.polys.KeepsPointer(v, scalar, t.loop, t.chunks)
	})
	return ok && keepsPointer && t.polys.Congruent(now.Step, old.Step.Scale(int64(t.size)), width) &&
		t.polys.Congruent(now.Start, old.Start.Plus(old.Step.Scale(int64(t.number))), width)
}

// seriesOf returns how v changes in the old loop, or nil if it is not affine.
func (c *lockstep) seriesOf(v il.Value) *series.Series {
	s, known := c.affine[v]
	if !known {
		if found, ok := c.polys.Series(c.loop, v, series.Wrapping); ok {
			s = &found
		}
		c.affine[v] = s
	}
	return s
}

// laneSeries returns how n changes from chunk to chunk, and visits the scalars that it is the sum of.
func (c *lockstep) laneSeries(n lane, visit func(il.Value)) (s series.Series, ok bool) {
	x := c.term(n)
	switch j := slices.Index(c.head.Params, x.v); {
	case !c.p.TypeOf(x.v).IsVector():
		visit(x.v)
		return c.polys.Series(c.chunks, x.v, series.Wrapping)
	case x.op == il.Add:
		s, ok = c.laneSeries(x.args[0], visit)
		other, isAffine := c.laneSeries(x.args[1], visit)
		return series.Series{Start: s.Start.Plus(other.Start), Step: s.Step.Plus(other.Step)}, ok && isAffine
	case j >= 0:
		next := c.term(lane{c.latch.Succs[0].Args[j], x.i})
		if next.op != il.Add || next.args[0] != x.lane || c.p.Home(next.args[1].v) != c.start {
			return s, false
		}
		first, ok := c.laneSeries(lane{c.start.Succs[0].Args[j], x.i}, visit)
		step, isAffine := c.laneSeries(next.args[1], visit)
		return series.Series{Start: first.Start, Step: step.Start}, ok && isAffine
	}
	return s, false
}

// passesOn is agrees for an old let that needs no new one.
func (t trip) passesOn(x term, l *il.Let, bits int64) bool {
	if len(l.Args) == 0 {
		return false
	}
	switch u := l.Args[0]; {
	case l.Op == il.Freeze:
		return t.agrees(x.lane, u, bits) && t.freezes(x, l)
	case l.Op == il.ZExt && bits > t.p.TypeOf(u).Bits() && !t.span(u).IsNatural():
		return false
	case l.Op == il.Copy, l.Op == il.Trunc, l.Op == il.SExt, l.Op == il.ZExt, t.shiftsBy(l) == 0:
		return t.agrees(x.lane, u, bits)
	}
	return false
}

// freezes reports whether x is no poison, and the only choice that the new code makes for the old Freeze l.
func (t trip) freezes(x term, l *il.Let) bool {
	if !t.isSound(x.v) {
		return false
	}
	for x.op == il.Trunc || x.op == il.SExt || x.op == il.ZExt || x.op == il.And && t.is(x.args[1], 1) {
		x = t.term(x.args[0])
	}
	key := goal{old: l.Dst(), trip: t.number}
	if _, chosen := t.choices[key]; !chosen {
		t.choices[key] = x.lane
	}
	return t.choices[key] == x.lane || t.spanOf(l.Args[0]).sound
}

// repeats is agrees for an x that does just what l does.
func (t trip) repeats(x term, l *il.Let) bool {
	switch {
	case x.op != l.Op || x.t != l.Type || x.let.Cond != l.Cond || x.let.NoWrap && (!l.NoWrap || t.partial[l.Dst()]):
		return false
	case l.Op == il.Load:
		return t.loaded[x.lane].isOf(l, t.number)
	case x.let.Type.IsVector() && l.Op == il.Cmp:
		return false
	}
	for i, arg := range l.Args {
		if i == 0 && l.Op == il.Select && x.let.Type.IsVector() {
			if !t.tests(x.args[0], arg) {
				return false
			}
		} else if !t.same(x.args[i], arg) {
			return false
		}
	}
	return true
}

// carries is agrees for a parameter of a block of the loop.
func (t trip) carries(x term, param il.Value, bits int64) bool {
	block := t.p.Home(param)
	i := slices.Index(block.Params, param)
	switch {
	case t.partial[param] && block == t.loop.Header:
		return x.lane == t.shares[param][t.number]
	case t.isNest():
		return block != t.loop.Header && t.assume(x, param, bits)
	case block == t.loop.Header && t.number > 0:
		return t.seriesOf(param) == nil && t.on(t.number-1).agrees(x.lane, t.back().Args[i], bits)
	case block == t.loop.Header:
		return t.assume(x, param, bits)
	}
	// Where the block is reached, just one of its edges is taken.
	left := slices.Clone(block.Preds)
	for ; len(left) > 1; x = t.term(x.args[2]) {
		j := slices.IndexFunc(left, func(edge il.Pred) bool { return x.op == il.Select && t.takes(x.args[0], edge) })
		if j < 0 || !t.agrees(x.args[1], left[j].Edge().Args[i], bits) {
			return false
		}
		left = slices.Delete(left, j, j+1)
	}
	return t.agrees(x.lane, left[0].Edge().Args[i], bits)
}

// assume takes it that a new parameter agrees with an old one. By induction it does, if [trip.isInductive] holds, which is asked in the end.
func (t trip) assume(x term, param il.Value, bits int64) bool {
	if t.StandsFor[x.v] != param || t.p.Def(x.v) != nil || t.p.Home(x.v) != t.twins[t.p.Home(param)] {
		return false
	}
	t.assumed = append(t.assumed, goal{lane: x.lane, old: param, trip: t.number, bits: bits})
	return true
}

func (t trip) isInductive(g goal) bool {
	block := t.p.Home(g.old)
	i, j := slices.Index(block.Params, g.old), slices.Index(t.twins[block].Params, g.v)
	return !slices.ContainsFunc(block.Preds, func(pred il.Pred) bool {
		on := t
		if pred == t.loop.Back {
			on = t.on(t.size - 1)
		}
		return !on.agrees(lane{t.twinEdges[pred].Args[j], g.i}, pred.Edge().Args[i], g.bits)
	})
}
