// Package counters checks steps that keep the actions of a procedure, and change how the values in its loops are computed.
//
// The procedure after the step must be the one before, with these differences:
//
//   - there are new parameters, and new lets that cannot get stuck;
//   - lets without effects and parameters are gone, promises not to wrap are dropped, sums and comparisons have moved;
//   - edges lead past loops that end and do nothing;
//   - operands are replaced.
//
// Without the last, the two do the same. And each new operand must refine the old one: wherever it
// is read, it has the same value, unless the old one is poison. That is proved by induction over trips.
package counters

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Checker keeps its memory from step to step. The zero Checker is ready for use.
type Checker struct {
	old, now *shadow.Proc
	// The facts about old and now.
	before, after series.Analysis

	image   []*il.Block // by old ID
	was     []il.Mark   // by the mark of a let
	meant   []il.Value  // by new variable: the old one that it was renamed from
	changes []change
	loads   []*il.Let // the new ones
	twins   map[annot.Twin]bool
	counts  map[*series.Loop]*series.Count
}

// A change is an operand that was replaced. The let reads it, or passes it on the edge if that is not nil.
type change struct {
	operand  *il.Value
	old, now il.Value
	let      *il.Let
	edge     *il.Edge
}

func (x change) isTest() bool { return x.let.Op == il.If && x.edge == nil }

// compare finds the changes and the new loads, and checks all other differences.
func (c *Checker) compare(old, now *shadow.Proc, renamed []annot.Replacement) error {
	c.old, c.now, c.changes, c.loads = old, now, c.changes[:0], c.loads[:0]
	c.before.Reset(old)
	c.after.Reset(now)
	c.image, c.meant = shadow.Cleared(c.image, len(old.Blocks)), shadow.Cleared(c.meant, now.NumHandles())
	c.was = shadow.Cleared(c.was, now.NumLets())
	for _, r := range renamed {
		c.meant[r.New] = r.Old
	}
	for _, b := range now.Blocks {
		was := old.Block(now.BlockWas(b))
		if was == nil || c.image[was.ID] != nil || (was.ID == 0) != (b.ID == 0) {
			return c.at(b).Violates("same blocks", "the block is new, or a copy")
		}
		c.image[was.ID] = b
	}
	if !slices.Equal(old.Entry().Params, now.Entry().Params) {
		return c.at(now.Entry()).Violates("same blocks", "the procedure has other parameters")
	}
	for _, b := range now.Blocks {
		was := old.Block(now.BlockWas(b))
		if err := c.compareLets(was, b); err != nil {
			return err
		}
		if err := c.compareEdges(was, b); err != nil {
			return err
		}
	}
	return nil
}

func (c *Checker) at(b *il.Block) check.Site { return check.Site{Proc: &c.now.Proc, Block: b} }

func (c *Checker) isNew(v il.Value) bool { return c.old.Home(v) == nil }

func (c *Checker) compareLets(was, b *il.Block) error {
	rest := was.Lets
	for _, l := range b.Lets {
		if isLoad := l.Op == il.Load && !l.Mem.Volatile; len(l.Outs) == 1 && c.isNew(l.Dst()) && (isLoad || c.now.IsSpeculable(l)) {
			if err := c.now.At(l).WellTyped(); err != nil {
				return err
			}
			if isLoad {
				c.loads = append(c.loads, l)
			}
			c.note(l.Args, nil, l, nil)
			continue
		}
		old := c.original(l, rest)
		switch {
		case old == nil || !isSame(old, l):
			return c.now.At(l).Violates("same lets", "this %v has changed, or is new and may get stuck or have an effect", l.Op)
		case !c.mayMove(old):
			for len(rest) > 0 && rest[0] != old && !c.old.IsAction(rest[0]) {
				rest = rest[1:]
			}
			if len(rest) == 0 || rest[0] != old {
				return c.now.At(l).Violates("same lets", "this %v has moved, or an action before it is gone", l.Op)
			}
			rest = rest[1:]
		}
		c.note(l.Args, old.Args, l, nil)
		c.was[l.Mark] = old.Mark
	}
	if slices.ContainsFunc(rest, c.old.IsAction) || !isSame(was.Term, b.Term) || len(was.Succs) != len(b.Succs) {
		return c.at(b).Violates("same lets", "an action is gone, or the block ends in another way")
	}
	c.note(b.Term.Args, was.Term.Args, b.Term, nil)
	return nil
}

// original returns the old let that l must be, or nil. One without results is the next action of those that remain.
func (c *Checker) original(l *il.Let, rest []*il.Let) *il.Let {
	if !c.isNew(l.Dst()) {
		return c.old.Def(l.Dst())
	}
	if i := slices.IndexFunc(rest, c.old.IsAction); i >= 0 {
		return rest[i]
	}
	return nil
}

// isSame reports whether now is old but for its operands, and promises no more.
func isSame(old, now *il.Let) bool {
	if old.NoWrap && !now.NoWrap {
		wrapping := *old
		wrapping.NoWrap = false
		return isSame(&wrapping, now)
	}
	return shadow.SameOperation(old, now) && slices.Equal(old.Outs, now.Outs)
}

// mayMove reports whether, by the equational lemma, l gives the same wherever it stands.
func (c *Checker) mayMove(l *il.Let) bool {
	return (l.Op == il.Add || l.Op == il.Cmp) && c.old.TypeOf(l.Args[0]).IsInt()
}

// note records where operands differ from the old ones. If they are new, they had those that they were renamed from.
func (c *Checker) note(operands, old []il.Value, l *il.Let, e *il.Edge) {
	for i, v := range operands {
		was := c.meant[v]
		if old != nil {
			was = old[i]
		}
		if was != il.None && was != v {
			c.changes = append(c.changes, change{&operands[i], was, v, l, e})
		}
	}
}

func (c *Checker) compareEdges(was, b *il.Block) error {
	for i := range b.Succs {
		old, e := &was.Succs[i], &b.Succs[i]
		if c.image[old.To.ID] == nil {
			old = c.exitOfIdleLoop(old.To)
		}
		if old == nil || c.image[old.To.ID] != e.To {
			return c.at(b).Violates("same blocks", "an edge leads elsewhere, and not just past a loop that ends and has no action")
		}
		next := 0
		for j, param := range e.To.Params {
			if c.isNew(param) {
				c.note(e.Args[j:j+1], nil, b.Term, e)
				continue
			}
			skipped := slices.Index(old.To.Params[next:], param)
			if skipped < 0 {
				return c.at(e.To).Violates("same blocks", "%v was bound elsewhere", param)
			}
			next += skipped + 1
			c.note(e.Args[j:j+1], old.Args[next-1:next], b.Term, e)
		}
	}
	return nil
}

// exitOfIdleLoop returns the edge that every run takes, unless it gets stuck, as the next thing after coming to an old header. It may be nil.
func (c *Checker) exitOfIdleLoop(header *il.Block) *il.Edge {
	l := c.before.Around(header)
	if l == nil || l.Header != header || !l.Completes() || !l.Ends() || len(c.stores(l)) > 0 {
		return nil
	}
	return l.Exit()
}

func (c *Checker) stores(l *series.Loop) (stores []*il.Let) {
	for _, b := range l.Blocks() {
		for _, x := range b.Lets {
			if x.Op == il.Store {
				stores = append(stores, x)
			}
		}
	}
	return stores
}
