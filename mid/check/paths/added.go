package paths

import (
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// An addedLet binds a new variable, which only other added lets and new branches can read.
type addedLet struct {
	*il.Let
	mayBePoison bool
}

// A test is what a branch asks: whether a relation holds or, if that has no Cond, whether X is other than zero.
type test il.Relation

// add checks lets of b that run, in addition, at the end of the old block.
func (c *Checker) add(b *il.Block, lets []*il.Let, old *il.Block) error {
	for _, l := range lets {
		if len(l.Outs) == 1 && c.isRepetition(l, old) {
			continue
		}
		if len(l.Outs) != 1 || int(l.Outs[0]) < c.old.NumHandles() || !c.p.IsVar(l.Outs[0]) || !c.p.IsSpeculable(l) {
			return c.at(b).Violates("same lets", "a new %v has an effect, may be stuck, or binds an old variable", l.Op)
		}
		added := addedLet{l, l.NoWrap}
		for _, v := range l.Args {
			inScope, mayBePoison := c.operand(v, old)
			if !inScope {
				return c.at(b).Violates("well-scoped", "%v is read outside the scope of its binding", v)
			}
			added.mayBePoison = added.mayBePoison || mayBePoison && l.Op != il.Freeze
		}
		c.addedAt[int(l.Outs[0])-c.old.NumHandles()], c.added = int32(len(c.added)), append(c.added, added)
	}
	return nil
}

// isRepetition reports whether l gives an old variable the value that it has, by the equational lemma.
func (c *Checker) isRepetition(l *il.Let, old *il.Block) bool {
	home := c.old.Home(l.Outs[0])
	if home == nil || !home.Dominates(old) || c.old.Def(l.Outs[0]) == nil || !shadow.SameLet(l, c.old.Def(l.Outs[0])) {
		return false
	}
	return l.Type.IsInt() && (l.Op.Is(il.Modular|il.Overflows) || l.Op == il.SExt || l.Op == il.ZExt) // which have one result
}

// operand describes v at the end of the old block.
func (c *Checker) operand(v il.Value, old *il.Block) (inScope, mayBePoison bool) {
	if home := c.old.Home(v); home != nil {
		return home.Dominates(old), c.poison.MayAfter(old, v)
	}
	if l := c.addedLet(v); l != nil {
		return true, l.mayBePoison
	}
	return c.p.IsConst(v), false
}

func (c *Checker) addedLet(v il.Value) *addedLet {
	if i := int(v) - c.old.NumHandles(); i >= 0 && int(c.addedAt[i]) < len(c.added) && c.added[c.addedAt[i]].Outs[0] == v {
		return &c.added[c.addedAt[i]]
	}
	return nil
}

// newTest checks that the new branch of b, which stands on an old edge, gets no run stuck that was not. It returns
// what the branch tests. Where that is poison, a frozen test may go either way, and an old branch on it is stuck.
func (c *Checker) newTest(b *il.Block, on il.Pred) (test, error) {
	v := b.Term.Args[0]
	inScope, mayBePoison := c.operand(v, on.From)
	if l := c.addedLet(v); l != nil && l.Op == il.Freeze {
		v = l.Args[0]
	}
	t := test{X: v}
	if l := c.addedLet(v); l != nil && l.Op == il.Cmp {
		t = test(l.Relation())
	} else if c.old.Home(v) != nil {
		t = c.oldTest(v)
		mayBePoison = mayBePoison && (c.poison.MayAfter(on.From, t.X) || c.poison.MayAfter(on.From, t.Y))
	}
	if c.search++; !inScope || mayBePoison && !c.surelyTests(on.Edge().To, t) {
		return t, c.at(b).Violates("defined", "the new branch tests %v, which may be poison or unbound", b.Term.Args[0])
	}
	return t, nil
}

func (c *Checker) oldTest(v il.Value) test {
	if l := c.old.DefBy(v, il.Cmp); l != nil {
		return test(l.Relation())
	}
	return test{X: v}
}

// changes reports whether the old block binds an operand of t.
func (c *Checker) changes(old *il.Block, t test) bool {
	return c.old.Home(t.X) == old || c.old.Home(t.Y) == old
}

// surelyTests reports whether each run that enters the old block gets to a branch on t, and shows nothing on the way.
func (c *Checker) surelyTests(old *il.Block, t test) bool {
	if mark := c.foreseen[old.ID]; mark == c.search || mark == -c.search {
		return mark == c.search // the negative one is on this very path, which may then go round for ever
	}
	c.foreseen[old.ID] = -c.search
	if c.changes(old, t) || len(old.Succs) == 0 || slices.ContainsFunc(old.Lets, c.mayShow) {
		return false
	}
	if old.Term.Op != il.If || c.oldTest(old.Term.Args[0]) != t {
		for _, e := range old.Succs {
			if !c.surelyTests(e.To, t) {
				return false
			}
		}
	}
	c.foreseen[old.ID] = c.search
	return true
}

// mayShow reports whether a run may do something at l, other than go on or get stuck.
func (c *Checker) mayShow(l *il.Let) bool {
	switch l.Op {
	case il.Call:
		return !c.memory.Returns(l)
	case il.Store, il.MemCopy, il.MemSet:
		return l.Mem.Volatile
	}
	return c.old.IsAction(l)
}
