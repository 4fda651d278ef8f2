// Package rewrites checks a step that replaces lets by what refines them, and leaves
// the blocks, the edges and the order of the other lets as they were.
//
// It replays the witness on the procedure before, let by let in the order of the blocks.
// First the operands of a let are replaced as their own lets were. Then each of its steps
// must follow from the reason that it gives, and the lets that a step makes are replayed in
// their turn. A let that is left must be the next one of the procedure after, or else the
// witness must give a reason for a change in place. Any other let there must be harmless.
//
// So at each moment the procedure is the one after up to some point, and the one before
// from there on, and each moment refines the last. A step may rely on the definitions
// and the known bits of the values in its scope, all of which lie in the part that is done.
package rewrites

//go:generate go run minicc/mid/rule/generate -data rules.go ../../opt/simplify/*.rules ../../opt/scalar/divide.rules

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Checker keeps its memory from one check to the next. The zero Checker is ready for use.
type Checker struct {
	old, now *shadow.Proc
	// log is what is left of the witness, and unmade the same as its Made.
	log    annot.Rewrites
	unmade []il.Let
	pool   []il.Let
	// by holds what has replaced each variable, or None.
	by []il.Value
	// block is the one at hand in now, and next the first of its lets that is not accounted for.
	block *il.Block
	next  il.Mark
	// fresh is the first of the new lets that stand just before next.
	fresh il.Mark

	matcher
	bits        []knownBits             // by value
	hasOtherUse []bool                  // by value, for isOnlyTested
	arguments   map[il.Value][]il.Value // by parameter, for estimates
}

// Check decides whether after follows from before by w. It uses up both before and w.
func (c *Checker) Check(before, after *shadow.Proc, w annot.Rewrites) error {
	c.old, c.now, c.log, c.arguments = before, after, w, nil
	c.by, c.bits, c.hasOtherUse = shadow.Cleared(c.by, len(after.Values)), c.bits[:0], c.hasOtherUse[:0]
	site := check.Site{Proc: &after.Proc}
	if len(after.Blocks) != len(before.Blocks) {
		return site.Violates("same blocks", "there were %d blocks, and there are %d", len(before.Blocks), len(after.Blocks))
	}
	if w.InPlace != "" && len(w.Steps) > 0 || !c.readMade() {
		return site.Violates("witness", "the log is malformed")
	}
	for id, b := range before.Blocks {
		c.block = after.Blocks[id]
		if err := c.replayBlock(b); err != nil {
			return err
		}
	}
	if len(c.log.Steps) > 0 {
		return site.Violates("witness", "the step by %s belongs to no let", c.log.Steps[0].Why)
	}
	return nil
}

// readMade turns the log's new lets into IL, and reports whether each binds a new variable.
func (c *Checker) readMade() bool {
	c.pool = slices.Grow(c.pool[:0], len(c.log.Made))[:len(c.log.Made)]
	c.unmade = c.pool
	last := il.Value(c.old.NumHandles() - 1)
	for i := range c.log.Made {
		m, l := &c.log.Made[i], &c.pool[i]
		l.Op, l.Type, l.Cond, l.NoWrap, l.Outs, l.Args = m.Op, m.Type, m.Cond, m.NoWrap, m.Outs[:], m.Args[:]
		if end := slices.Index(l.Args, il.None); end >= 0 {
			l.Args = l.Args[:end]
		}
		if l.Dst() <= last {
			return false
		}
		last = l.Dst()
	}
	return true
}

func (c *Checker) site() check.Site { return check.Site{Proc: &c.now.Proc, Block: c.block} }

func (c *Checker) replayBlock(old *il.Block) error {
	b := c.block
	c.next = b.Term.Mark - il.Mark(len(b.Lets))
	for _, l := range old.Lets {
		if err := c.replay(l); err != nil {
			return err
		}
	}
	if err := c.replay(old.Term); err != nil {
		return err
	}
	same := c.next == b.Term.Mark+1 && slices.Equal(old.Params, b.Params) && len(old.Succs) == len(b.Succs)
	for i := 0; same && i < len(b.Succs); i++ {
		c.replaceOperands(old.Succs[i].Args)
		same = old.Succs[i].To.ID == b.Succs[i].To.ID && c.sameOperands(old.Succs[i].Args, b.Succs[i].Args)
	}
	if !same {
		return c.site().Violates("same blocks", "the parameters, the successors or their arguments have changed")
	}
	return nil
}

func (c *Checker) final(v il.Value) il.Value {
	if by := c.by[v]; by != il.None {
		return by
	}
	return v
}

func (c *Checker) replaceOperands(operands []il.Value) {
	for i, v := range operands {
		operands[i] = c.final(v)
	}
}

// replay takes the steps of l, and finds what is left of it in the procedure after.
func (c *Checker) replay(l *il.Let) error {
	c.replaceOperands(l.Args)
	for len(c.log.Steps) > 0 && c.log.Steps[0].Mark == l.Mark && c.log.Steps[0].Dst == l.Dst() {
		step := &c.log.Steps[0]
		made, err := c.justify(l, step)
		if err != nil {
			return err
		}
		c.log.Steps, c.unmade = c.log.Steps[1:], c.unmade[len(made):]
		for i := range made {
			if err := c.replay(&made[i]); err != nil {
				return err
			}
		}
		switch {
		case step.Operand == annot.Result:
			c.by[l.Dst()] = c.final(step.By)
			return nil
		case step.Why == annot.ByExchanging:
			l.Args[0], l.Args[1], l.Cond = l.Args[1], l.Args[0], l.Cond.Swapped()
		default:
			l.Args[step.Operand] = c.final(step.By)
		}
	}
	return c.find(l)
}

// find accounts for the lets after, up to the one that stands for l.
func (c *Checker) find(l *il.Let) error {
	c.fresh = c.next
	if c.log.InPlace != "" {
		for c.next < c.block.Term.Mark && c.now.LetWas(c.now.Let(c.next)) == 0 {
			c.next++
		}
	}
	now := c.now.Let(c.next)
	if c.next > c.block.Term.Mark || !slices.Equal(l.Outs, now.Outs) {
		return c.notKept(l, "is not in its place, and no step removes it")
	}
	c.opened = 0
	if !shadow.SameOperation(l, now) || !c.sameOperands(l.Args, now.Args) {
		if err := c.now.At(now).WellTyped(); err != nil {
			return err
		}
		if !c.inPlace(l, now) {
			return c.notKept(l, "has changed without a valid reason")
		}
	}
	for m := c.fresh; m < c.next; m++ {
		added := c.now.Let(m)
		if err := c.now.At(added).WellTyped(); err != nil {
			return err
		}
		if !isHarmless(added) && c.opened>>(m-c.fresh)&1 == 0 {
			return c.now.At(added).Violates("harmless", "the new %v may be stuck, or have an effect", added.Op)
		}
	}
	c.next++
	return nil
}

func (c *Checker) notKept(l *il.Let, how string) error {
	if l.Dst() == il.None {
		return c.site().Violates("kept", "a %v %s", l.Op, how)
	}
	return c.site().Violates("kept", "the %v that binds %v %s", l.Op, l.Dst(), how)
}

func isHarmless(l *il.Let) bool {
	return l.Op.Is(il.Computes) && !l.Op.Is(il.Partial) && !l.Mem.Volatile
}

// sameOperands reports whether two lists are equal. When undefs are being settled, each must have become a value.
func (c *Checker) sameOperands(old, now []il.Value) bool {
	if c.log.InPlace != annot.BySettling {
		return slices.Equal(old, now)
	}
	return slices.EqualFunc(old, now, func(v, w il.Value) bool {
		if !c.isUndef(v) {
			return v == w
		}
		return c.now.TypeOf(v) == c.now.TypeOf(w) && !c.isUndef(w) && c.isNeverPoison(w)
	})
}

func (c *Checker) isUndef(v il.Value) bool { return c.now.Values[v].Kind == il.Undef }
