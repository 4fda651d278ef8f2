package trips

import (
	"slices"

	"minicc/mid/il"
)

// A mask has all ones in the lanes in which something is true, and zero in the others.

// unsized strips n of the conversions that keep a mask a mask.
func (c *lockstep) unsized(n lane) term {
	x := c.term(n)
	for x.op == il.SExt || x.op == il.Trunc {
		x = c.term(x.args[0])
	}
	return x
}

// masks reports whether v is 1 or 0, and n is its mask. As in [trip.agrees], v is taken to be computed and no poison.
func (t trip) masks(n lane, v il.Value) bool {
	x, l := t.unsized(n), t.p.Def(v)
	return l != nil && t.inLoop(v) && t.decide(goal{lane: x.lane, old: v, trip: t.number}, func() bool {
		switch l.Op {
		case il.Freeze:
			return t.masks(n, l.Args[0]) && t.freezes(x, l)
		case il.Copy, il.SExt, il.ZExt, il.Trunc:
			return t.masks(n, l.Args[0])
		case il.And, il.Or, il.Xor:
			return x.op == l.Op && t.masks(x.args[0], l.Args[0]) && t.masks(x.args[1], l.Args[1])
		}
		switch {
		case l.Op != il.Cmp || x.op != il.Cmp || !x.let.Type.IsVector() || x.let.Cond.WithSign(true) != l.Cond.WithSign(true):
			return false
		case l.Cond.IsFloat():
			return t.same(x.args[0], l.Args[0]) && t.same(x.args[1], l.Args[1])
		}
		return t.orders(x, x.let.Cond.IsSigned(), l, l.Cond.IsSigned())
	})
}

// isTruth reports whether n is v, by being the low bit of its mask.
func (t trip) isTruth(n lane, v il.Value) bool {
	x := t.term(n)
	for x.op == il.ZExt {
		x = t.term(x.args[0])
	}
	return x.op == il.And && t.is(x.args[1], 1) && t.masks(x.args[0], v)
}

// tests reports whether n is the mask of v != 0.
func (t trip) tests(n lane, v il.Value) bool {
	x := t.unsized(n)
	negated := x.op == il.Neg // a comparison of scalars gives 1
	if negated {
		x = t.term(x.args[0])
	}
	return t.masks(n, v) || x.op == il.Cmp && x.let.Cond == il.Ne && negated != x.let.Type.IsVector() && t.is(x.args[1], 0) &&
		(t.equals(x.args[0], true, v, true) || t.equals(x.args[0], false, v, true))
}

// reaches reports whether n is the mask of whether the trip runs block, which is one of an innermost loop. Such a mask is no poison.
func (t trip) reaches(n lane, block *il.Block) bool {
	if block.Dominates(t.loop.Back.From) {
		return t.is(n, -1)
	}
	return t.decide(goal{lane: n, block: block, trip: t.number}, func() bool {
		taken := make([]bool, len(block.Preds))
		return t.takesSome(n, block.Preds, taken) && !slices.Contains(taken, false)
	})
}

// takesSome reports whether n is the mask of whether the trip takes any of some edges, and marks those.
func (t trip) takesSome(n lane, edges []il.Pred, taken []bool) bool {
	if i := slices.IndexFunc(edges, func(edge il.Pred) bool { return t.takes(n, edge) }); i >= 0 {
		taken[i] = true
		return true
	}
	x := t.term(n)
	return x.op == il.Or && t.takesSome(x.args[0], edges, taken) && t.takesSome(x.args[1], edges, taken)
}

// takes is reaches for an edge.
func (t trip) takes(n lane, edge il.Pred) bool {
	branch, x := edge.From.Term, t.term(n)
	if branch.Op != il.If {
		return branch.Op == il.Jump && t.reaches(n, edge.From)
	}
	if !edge.From.Dominates(t.loop.Back.From) {
		// The condition counts only where it was tested, but poison would spread from the other lanes too.
		if x.op != il.And || !t.reaches(x.args[0], edge.From) || !t.isSound(x.args[1].v) {
			return false
		}
		x = t.term(x.args[1])
	}
	if edge.Index == 1 {
		return x.op == il.Not && t.tests(x.args[0], branch.Args[0])
	}
	return t.tests(x.lane, branch.Args[0])
}

// anyLane returns the vector of which the branch that ends b tests whether it has a bit that is set, if it is a mask. Otherwise it returns None.
func (c *lockstep) anyLane(b *il.Block) il.Value {
	if b.Term.Op != il.If {
		return il.None
	}
	vector := il.None
	if signs := c.p.DefBy(b.Term.Args[0], il.Signs); signs != nil {
		vector = signs.Args[0]
		if cast := c.p.DefBy(vector, il.Bitcast); cast != nil && c.p.TypeOf(vector).Elem() != il.I8 {
			return il.None // some lanes would have no sign among these
		}
	} else if vector = c.folded(b.Term.Args[0]); vector == il.None {
		return il.None
	}
	if cast := c.p.DefBy(vector, il.Bitcast); cast != nil {
		return cast.Args[0]
	}
	return vector
}

// folded returns the vector whose lanes, joined by Or, give v. It returns None if there is none.
func (c *lockstep) folded(v il.Value) il.Value {
	x := c.term(lane{v, 0})
	for x.op == il.Or {
		first := x.let.Args[0]
		lanes := map[lane]int{}
		for i := range c.p.TypeOf(first).Lanes() {
			lanes[lane{first, i}]++
		}
		if c.isTreeOf(lane{v, 0}, il.Or, lanes) {
			return first
		}
		x = c.term(x.args[0])
	}
	return il.None
}

// merges reports whether v is the masks of all trips for reaching block, joined by op into one vector.
func (c *lockstep) merges(v il.Value, op il.Op, block *il.Block) bool {
	lanes := c.p.TypeOf(v).Lanes()
	for first := c.size - lanes; first >= 0; first -= lanes {
		part := v
		if l := c.p.DefBy(v, op); first > 0 && l == nil {
			return false
		} else if first > 0 {
			v, part = l.Args[0], l.Args[1]
		}
		for i := range lanes {
			if !c.inLane(first+i).reaches(lane{part, i}, block) {
				return false
			}
		}
	}
	return lanes > 1 && lanes <= c.size
}
