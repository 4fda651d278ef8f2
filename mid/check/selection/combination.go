package selection

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// CheckCombination decides on a step that joins machine lets.
//
// Each new let is an old one of its block, or by its meaning binds what old ones bound and makes stores that
// they made. Each old action is made once. Two old lets that have changed their order are independent.
func (c *Checker) CheckCombination(before, after *shadow.Proc, w annot.Combination) error {
	if err := c.start(before, after, w.Target); err != nil {
		return err
	}
	c.partners = shadow.Cleared(c.partners, before.NumLets())
	for id, b := range after.Blocks {
		old := before.Blocks[id]
		sameArgs := func(x, y il.Edge) bool { return slices.Equal(x.Args, y.Args) }
		if !isSameLet(old.Term, b.Term) || !slices.Equal(old.Params, b.Params) || !slices.EqualFunc(old.Succs, b.Succs, sameArgs) {
			return after.At(b.Term).Violates("same blocks", "the parameters or the end of a block have changed")
		}
		if err := c.pairLets(old, b); err != nil {
			return err
		}
		if err := c.keepsOrder(old); err != nil {
			return err
		}
	}
	return nil
}

func isSameLet(l, m *il.Let) bool {
	return shadow.SameOperation(l, m) && slices.Equal(l.Args, m.Args) && slices.Equal(l.Outs, m.Outs)
}

// pairLets finds the new let that does the work of each old one, if any does.
func (c *Checker) pairLets(old, b *il.Block) error {
	var joined, stores []*il.Let
	for _, m := range b.Lets {
		if l := c.before.Let(c.after.LetWas(m)); l != nil && c.before.BlockOf(l) == old && c.partners[l.Mark] == 0 && isSameLet(l, m) {
			c.partners[l.Mark] = m.Mark
		} else {
			joined = append(joined, m)
		}
	}
	for _, l := range old.Lets {
		if c.partners[l.Mark] == 0 && c.before.IsAction(l) {
			stores = append(stores, l)
		}
	}
	for _, m := range joined {
		if !c.isJoined(m, old, &stores) {
			return c.after.At(m).Violates("same values", "%v is not made of lets that were there", m.Op)
		}
	}
	if len(stores) > 0 {
		return c.before.At(stores[0]).Violates("same actions", "%v is gone", stores[0].Op)
	}
	return nil
}

// newCase starts to read machine lets whose operands have the same values before and after.
func (c *Checker) newCase() {
	c.clear()
	c.cases, c.isStuck = c.cases+1, false
}

// register returns an operand in such a case.
func (c *Checker) register(x il.Value) value {
	at, t := &c.vars[x], c.values[x].Type
	if !c.after.IsVar(x) {
		return c.constant(x)
	} else if at.newIn != c.cases {
		at.newIn, at.now = c.cases, c.whole(c.unknown(t), false)
	}
	return at.now
}

// only returns the one thing that the old let l computes or does.
func (c *Checker) only(l *il.Let) value {
	results := c.read(l, c.register, 0)
	if l.Mem.Volatile || results[1].Type != il.Void || len(c.questions) > 0 {
		return c.stuck()
	}
	return results[0]
}

// isJoined reports whether m does just the work of some lets of old. It takes the actions among them from stores.
func (c *Checker) isJoined(m *il.Let, old *il.Block, stores *[]*il.Let) bool {
	c.newCase()
	var results machine.Results
	for i, x := range m.Outs { // the old lets may use what another of them binds
		l := c.before.Def(x)
		if int(x) >= c.before.NumHandles() || l == nil || c.before.BlockOf(l) != old || c.before.IsAction(l) {
			return false
		}
		c.partners[l.Mark], results[i] = m.Mark, c.only(l)
		c.vars[x].newIn, c.vars[x].now = c.cases, results[i]
	}
	for i, now := range c.read(m, c.register, 0) {
		isSame := func(x value) bool { return width(x.Type) == width(now.Type) && c.equal(x, now, width(x.Type)) }
		if i < len(m.Outs) && !isSame(results[i]) {
			return false
		} else if i < len(m.Outs) || now.Type == il.Void {
			continue
		}
		at := slices.IndexFunc(*stores, func(l *il.Let) bool { return isSame(c.only(l)) })
		if at < 0 || !c.after.IsAction(m) {
			return false
		}
		// The first is dropped, since the list may be long.
		c.partners[(*stores)[at].Mark] = m.Mark
		copy((*stores)[1:], (*stores)[:at])
		*stores = (*stores)[1:]
	}
	return !c.isStuck && !m.Mem.Volatile
}

// keepsOrder sorts the lets of old that touch memory or act into their new order, and looks at each two that change places.
func (c *Checker) keepsOrder(old *il.Block) error {
	c.accesses = c.accesses[:0]
	for _, l := range old.Lets {
		if c.partners[l.Mark] == 0 || c.before.IsPure(l) {
			continue
		}
		at := len(c.accesses)
		for ; at > 0 && c.partners[c.accesses[at-1].Mark] > c.partners[l.Mark]; at-- {
			if other := c.accesses[at-1]; !c.areIndependent(l, other) {
				return c.before.At(l).Violates("same order", "%v has passed %v, which may touch the same memory", l.Op, other.Op)
			}
		}
		c.accesses = slices.Insert(c.accesses, at, l)
	}
	return nil
}

// areIndependent reports whether two old lets only read, or are plain accesses to different bytes.
func (c *Checker) areIndependent(l, m *il.Let) bool {
	if !c.before.IsAction(l) && !c.before.IsAction(m) {
		return true
	}
	c.newCase()
	access := func(l *il.Let) term { return c.terms[c.bare(c.only(l), 1).Term] }
	x, y := access(l), access(m)
	if c.isStuck || x.op != il.Load && x.op != il.Store || y.op != il.Load && y.op != il.Store {
		return false
	}
	d, ok := c.difference(x.args[0], y.args[0], 64)
	return ok && (d >= y.t.StoredSize() || d <= -x.t.StoredSize())
}
