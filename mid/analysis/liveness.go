package analysis

import (
	"iter"

	"minicc/mid/il"
)

// Liveness returns the globals of each block, by ID: the variables, other than
// its parameters, that the block or what it applies may read before binding
// them. Each list is in ascending order. It serves IL/I and IL/F alike.
func Liveness(p *il.Proc) [][]il.Value {
	type fact struct {
		block int32
		v     il.Value
	}
	occurrences := FindOccurrences(p)
	var facts []fact
	count := make([]int32, len(p.Blocks))
	for v := range il.Value(len(p.Values)) {
		for _, b := range occurrences.LiveBlocks(v) {
			facts = append(facts, fact{int32(b.ID), v})
			count[b.ID]++
		}
	}
	globals, pool := make([][]il.Value, len(p.Blocks)), make([]il.Value, len(facts))
	for i, n := range count {
		globals[i], pool = pool[:0:n], pool[n:]
	}
	for _, f := range facts {
		globals[f.block] = append(globals[f.block], f.v)
	}
	return globals
}

// Occurrences records, for each variable, the blocks that bind it and the
// blocks that read it before they bind it.
type Occurrences struct {
	proc        *il.Proc
	binds, uses []int32 // by variable: the head of a list in links
	links       []link
	seen        []il.Value // by block: the last variable found live there
	bound       []il.Value // by block: the last variable found bound there
	live        []*il.Block
}

type link struct{ block, next int32 }

// FindOccurrences scans p, whose Preds must be current.
func FindOccurrences(p *il.Proc) *Occurrences {
	heads, marks := make([]int32, 2*len(p.Values)), make([]il.Value, 2*len(p.Blocks))
	o := &Occurrences{
		proc: p, links: make([]link, 1, len(p.Values)),
		binds: heads[:len(p.Values)], uses: heads[len(p.Values):],
		seen: marks[:len(p.Blocks)], bound: marks[len(p.Blocks):],
	}
	for _, b := range p.Blocks {
		o.noteBinds(b, b.Params)
		for _, l := range b.Lets {
			o.noteUses(b, l.Args)
			o.noteBinds(b, l.Outs)
		}
		o.noteUses(b, b.Term.Args)
		for i := range b.Succs {
			o.noteUses(b, b.Succs[i].Args)
		}
	}
	return o
}

func (o *Occurrences) startsWith(head int32, b *il.Block) bool {
	return head != 0 && o.links[head].block == int32(b.ID)
}

func (o *Occurrences) push(head *int32, b *il.Block) {
	if !o.startsWith(*head, b) {
		o.links = append(o.links, link{int32(b.ID), *head})
		*head = int32(len(o.links) - 1)
	}
}

func (o *Occurrences) noteBinds(b *il.Block, vars []il.Value) {
	for _, v := range vars {
		o.push(&o.binds[v], b)
	}
}

func (o *Occurrences) noteUses(b *il.Block, operands []il.Value) {
	for _, v := range operands {
		if !o.startsWith(o.binds[v], b) && o.proc.IsVar(v) {
			o.push(&o.uses[v], b)
		}
	}
}

func (o *Occurrences) blocks(head int32) iter.Seq[*il.Block] {
	return func(yield func(*il.Block) bool) {
		for at := head; at != 0 && yield(o.proc.Blocks[o.links[at].block]); at = o.links[at].next {
		}
	}
}

// Binders yields the blocks that bind v.
func (o *Occurrences) Binders(v il.Value) iter.Seq[*il.Block] { return o.blocks(o.binds[v]) }

// Readers yields the blocks that read v before they bind it.
func (o *Occurrences) Readers(v il.Value) iter.Seq[*il.Block] { return o.blocks(o.uses[v]) }

// LiveBlocks returns the blocks that have v as a global, by walking backwards
// from its readers to its binders. It may be asked once for each variable, and
// its result lasts until the next call.
func (o *Occurrences) LiveBlocks(v il.Value) []*il.Block {
	if o.uses[v] == 0 {
		return nil
	}
	for b := range o.Binders(v) {
		o.bound[b.ID] = v
	}
	live := o.live[:0]
	for b := range o.Readers(v) {
		o.seen[b.ID] = v
		live = append(live, b)
	}
	for i := 0; i < len(live); i++ {
		for _, pred := range live[i].Preds {
			if id := pred.From.ID; o.seen[id] != v && o.bound[id] != v {
				o.seen[id] = v
				live = append(live, pred.From)
			}
		}
	}
	o.live = live
	return live
}

// IsLive reports whether b was among the result of the last LiveBlocks, which was about v.
func (o *Occurrences) IsLive(v il.Value, b *il.Block) bool { return o.seen[b.ID] == v }
