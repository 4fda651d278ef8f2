package trips

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// The step leaves IL/I, about which there are no facts. So the checker reads both codes in a
// joint procedure that is renamed apart. In it, every way out of the new code leads to the old
// loop with its first arguments, and the real ways out are noted aside:
//
//	preheader -> tests -> start -> new loop -> finish -> join -> old loop
//	               |______________________________________^

// A draft of the joint procedure has the blocks of p under the same IDs, and shares their lets.
type draft struct {
	il.Proc
	p   *il.Proc
	old *shadow.Proc
}

// join makes c.p the joint procedure, and returns the batches in it.
func (c *Checker) join(p *il.Proc, w annot.Trips) ([]*batch, error) {
	d := &draft{Proc: il.Proc{Sym: p.Sym, Sig: p.Sig, Bare: p.Bare, Values: p.Values, Slots: p.Slots}, p: p, old: c.old}
	if err := d.copyBlocks(w); err != nil {
		return nil, err
	}
	batches := make([]*batch, len(w.Batches))
	for i := range batches {
		batches[i] = &batch{Checker: c, Batch: w.Batches[i]}
		if err := d.detach(batches[i]); err != nil {
			return nil, err
		}
	}
	copies := slices.Clone(d.Blocks)
	d.Nest()
	if err := c.p.Take(&d.Proc); err != nil {
		return nil, err
	}
	c.was = shadow.Cleared(c.was, len(d.Blocks))
	for id, b := range copies[:len(c.old.Blocks)] {
		if !isListed(&d.Proc, b) {
			return nil, check.Site{Proc: p}.Violates(frameRule, "%v can no longer be reached", b)
		}
		c.was[b.ID] = c.old.Blocks[id]
	}
	for _, b := range batches {
		for _, block := range [...]**il.Block{&b.Preheader, &b.start, &b.Finish, &b.join, &b.exit.To, &b.untested} {
			if *block != nil && !isListed(&d.Proc, *block) {
				return nil, check.Site{Proc: p}.Violates(frameRule, "%v cannot be reached", *block)
			} else if *block != nil {
				*block = c.p.Blocks[(*block).ID]
			}
		}
	}
	return batches, check.WellTyped(&c.p.Proc)
}

func isListed(p *il.Proc, b *il.Block) bool {
	return b != nil && uint(b.ID) < uint(len(p.Blocks)) && p.Blocks[b.ID] == b
}

func (d *draft) isOld(b *il.Block) bool { return b.ID < len(d.old.Blocks) }

// copyBlocks fills the draft, and checks that the old blocks are as they were, but for the ends of the preheaders.
func (d *draft) copyBlocks(w annot.Trips) error {
	blocks, continues := make([]il.Block, len(d.p.Blocks)), make([]bool, len(d.p.Blocks))
	for _, b := range w.Batches {
		if !isListed(d.p, b.Preheader) || !isListed(d.p, b.Finish) || !d.isOld(b.Preheader) || d.isOld(b.Finish) || continues[b.Preheader.ID] {
			return check.Site{Proc: d.p}.Violates("witness", "a batch needs an old preheader and a new finish of its own")
		}
		continues[b.Preheader.ID] = true
	}
	for id, b := range d.p.Blocks {
		blocks[id] = il.Block{ID: id, Name: b.Name, Params: b.Params, Lets: b.Lets, Term: b.Term, Succs: slices.Clone(b.Succs), Mark: b.Mark}
		d.Blocks = append(d.Blocks, &blocks[id])
		for i, e := range b.Succs {
			if !isListed(d.p, e.To) {
				return check.Site{Proc: d.p, Block: b}.Violates("well-formed", "%v cannot be applied", e.To)
			}
			blocks[id].Succs[i].To = &blocks[e.To.ID]
		}
	}
	for id, old := range d.old.Blocks {
		if id >= len(blocks) || !beginsLike(&blocks[id], old) || !continues[id] && !(endsLike(&blocks[id], old) && slices.EqualFunc(blocks[id].Succs, old.Succs, sameEdge)) {
			return check.Site{Proc: &d.old.Proc, Block: old}.Violates("unchanged", "the block has changed without a witness")
		}
	}
	return nil
}

func sameLet(x, y *il.Let) bool {
	return shadow.SameOperation(x, y) && slices.Equal(x.Args, y.Args) && slices.Equal(x.Outs, y.Outs)
}

func sameEdge(x, y il.Edge) bool { return x.To.ID == y.To.ID && slices.Equal(x.Args, y.Args) }

// beginsLike reports whether b has the parameters and the lets of old, and perhaps more lets.
func beginsLike(b, old *il.Block) bool {
	return slices.Equal(b.Params, old.Params) && len(b.Lets) >= len(old.Lets) && slices.EqualFunc(b.Lets[:len(old.Lets)], old.Lets, sameLet)
}

func endsLike(b, old *il.Block) bool {
	return len(b.Lets) == len(old.Lets) && sameLet(b.Term, old.Term) && len(b.Succs) == len(old.Succs)
}

// detach leads the ways out of b's new code to a new block, and notes in b where they went.
func (d *draft) detach(b *batch) error {
	b.Preheader, b.Finish = d.Blocks[b.Preheader.ID], d.Blocks[b.Finish.ID]
	old, site := d.old.Blocks[b.Preheader.ID], check.Site{Proc: d.p, Block: b.Preheader}
	if old.Term.Op != il.Jump {
		return site.Violates(frameRule, "the block was no preheader")
	}
	entry := il.Edge{To: d.Blocks[old.Succs[0].To.ID], Args: old.Succs[0].Args}
	b.join = d.NewBlock("")
	b.join.Term, b.join.Succs = d.NewLet(il.Jump, il.Void, il.None), []il.Edge{entry}
	for b.start = b.Preheader; b.start.Term.Op == il.If; b.start = b.start.Succs[0].To {
		if !sameEdge(b.start.Succs[1], entry) || d.isOld(b.start.Succs[0].To) {
			return site.Violates(frameRule, "a test that fails must leave all trips to the old loop")
		}
		b.start.Succs[1] = il.Edge{To: b.join}
	}
	if b.start.Term.Op != il.Jump || d.isOld(b.start.Succs[0].To) {
		return site.Violates(frameRule, "the tests lead to no new code")
	}
	if b.Way == annot.InTurn {
		if err := d.foldTurns(b, old.Succs[0]); err != nil {
			return err
		}
	}
	return d.detachFinish(b, entry.To)
}

func (d *draft) detachFinish(b *batch, header *il.Block) error {
	finish := b.Finish
	switch succs := finish.Succs; {
	case finish.Term.Op == il.If && succs[0].To == header:
		b.resume, b.resumesIf, b.exit = &succs[0], finish.Term.Args[0], succs[1]
	case finish.Term.Op == il.Jump && succs[0].To == header:
		b.resume = &succs[0]
	case finish.Term.Op == il.Jump:
		b.exit = succs[0]
	default:
		return check.Site{Proc: d.p, Block: finish}.Violates(frameRule, "the new code ends neither in the old loop nor at its exit")
	}
	// A Barrier keeps the operands of the ways out, so that their scopes are checked. Only copies may leave old variables bound.
	read := slices.Clone(finish.Term.Args)
	if b.resume != nil && len(b.resume.Args) != len(header.Params) {
		return check.Site{Proc: d.p, Block: finish}.Violates("well-formed", "%v cannot be applied so", header)
	} else if b.resume != nil {
		read = append(read, b.resume.Args...)
	}
	if b.Way == annot.InTurn {
		read = slices.DeleteFunc(read, func(v il.Value) bool { return d.old.Home(v) != nil })
	}
	b.rebound = map[il.Value]il.Value{}
	finish.Lets = slices.DeleteFunc(slices.Clone(finish.Lets), func(l *il.Let) bool {
		rebinds := l.Op == il.Copy && d.old.Home(l.Dst()) != nil
		if rebinds {
			b.rebound[l.Dst()], read = l.Args[0], append(read, l.Args[0])
		}
		return rebinds
	})
	finish.Lets = append(finish.Lets, d.NewLet(il.Barrier, il.Void, il.None, read...))
	finish.Term, finish.Succs = d.NewLet(il.Jump, il.Void, il.None), []il.Edge{{To: b.join}}
	return nil
}

// foldTurns checks that the new loop runs copies of the old trip, one after the other, that lack only the
// latch's test. It takes them out of the draft. Their other exits are the old loop's, in the same state.
func (d *draft) foldTurns(b *batch, entry il.Edge) error {
	first := b.start.Succs[0]
	head, header, n := first.To, entry.To, len(entry.Args)
	refusal := check.Site{Proc: d.p, Block: head}.Violates(frameRule, "the chunk is no series of copies of the old trip")
	back := slices.IndexFunc(header.Preds, func(pred il.Pred) bool { return header.Dominates(pred.From) })
	if back < 0 || len(head.Params) != n+1 || len(first.Args) != n+1 || !slices.Equal(first.Args[:n], entry.Args) ||
		len(head.Lets) > 0 || head.Term.Op != il.Jump || !slices.Equal(head.Succs[0].Args, head.Params[:n]) {
		return refusal
	}
	latch, again := header.Preds[back].From, header.Preds[back].Edge().Args
	for at := head; b.turns < maxSize; {
		if at = d.copyOfTrip(header, latch, at.Succs[0].To); at == nil || len(at.Succs) == 0 || len(at.Succs[0].Args) < n || !slices.Equal(at.Succs[0].Args[:n], again) {
			break
		}
		if b.turns++; at.Term.Op != il.Jump {
			head.Lets, head.Term, head.Succs = at.Lets[len(latch.Lets):], at.Term, at.Succs
			head.Succs[0].Args = slices.Concat(head.Params[:n], at.Succs[0].Args[n:])
			b.untested = d.Blocks[latch.ID]
			return nil
		} else if len(at.Lets) > len(latch.Lets) {
			break
		}
	}
	return refusal
}

// copyOfTrip checks that from first on the new blocks are those from header to latch, and returns the copy of latch, or nil.
func (d *draft) copyOfTrip(header, latch, first *il.Block) *il.Block {
	copies := map[*il.Block]*il.Block{}
	var isCopy func(b, old *il.Block) bool
	isCopy = func(b, old *il.Block) bool {
		if known := copies[old]; known != nil {
			return known == b && old != header
		}
		copies[old] = b
		return !d.isOld(b) && beginsLike(b, old) && (old == latch || endsLike(b, old) && slices.EqualFunc(b.Succs, old.Succs, func(e, was il.Edge) bool {
			return sameEdge(e, was) || slices.Equal(e.Args, was.Args) && isCopy(e.To, was.To)
		}))
	}
	if !isCopy(first, header) {
		return nil
	}
	return copies[latch]
}
