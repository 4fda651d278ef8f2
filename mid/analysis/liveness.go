package analysis

import (
	"iter"
	"slices"

	"minicc/mid/il"
)

// Liveness returns the globals of each block, by ID: the variables, other than
// its parameters, that the block or what it applies may read before binding
// them. Each list is in ascending order. It serves IL/I and IL/F alike.
func Liveness(p *il.Proc) [][]il.Value {
	occurrences := FindOccurrences(p)
	var found []int32 // the blocks of each variable in turn
	ends, next := make([]int, len(p.Values)), make([]int, len(p.Blocks))
	for v := range il.Value(len(p.Values)) {
		blocks := occurrences.LiveBlocks(v, len(p.Blocks))
		if len(found)+len(blocks) > cap(found) {
			found = slices.Grow(found, len(found)+len(p.Blocks))
		}
		for _, id := range blocks {
			next[id]++
		}
		found = append(found, blocks...)
		ends[v] = len(found)
	}
	globals, pool, start := make([][]il.Value, len(p.Blocks)), make([]il.Value, len(found)), 0
	for id, n := range next {
		globals[id], next[id], start = pool[start:start+n:start+n], start, start+n
	}
	start = 0
	for v, end := range ends {
		for _, id := range found[start:end] {
			pool[next[id]] = il.Value(v)
			next[id]++
		}
		start = end
	}
	return globals
}

// Occurrences records, for each variable, the blocks that bind it and the
// blocks that read it before they bind it.
type Occurrences struct {
	proc        *il.Proc
	binds, uses []int32 // by variable: the head of a list in links
	links       []link
	nodes       []node // by block, and one more; made by the first walk
	preds, live []int32
}

// A node is what a walk needs of a block, in little room.
type node struct {
	seen, bound il.Value // the last variable found live there, and the last found bound there
	firstPred   int32    // in preds
}

type link struct{ block, next int32 }

// FindOccurrences scans p, whose Preds must be current.
func FindOccurrences(p *il.Proc) *Occurrences {
	heads := make([]int32, 2*len(p.Values))
	o := &Occurrences{
		proc: p, links: make([]link, 1, 2*len(p.Values)),
		binds: heads[:len(p.Values)], uses: heads[len(p.Values):],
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

// LiveBlocks returns the IDs of the blocks that have v as a global, by walking backwards from
// its readers to its binders. It may give up once it has more than most. It may be
// asked once for each variable, and its result lasts until the next call.
func (o *Occurrences) LiveBlocks(v il.Value, most int) []int32 {
	if o.uses[v] == 0 {
		return nil
	}
	if o.nodes == nil {
		o.makeNodes()
	}
	nodes, live := o.nodes, o.live[:0]
	for at := o.binds[v]; at != 0; at = o.links[at].next {
		nodes[o.links[at].block].bound = v
	}
	for at := o.uses[v]; at != 0; at = o.links[at].next {
		nodes[o.links[at].block].seen, live = v, append(live, o.links[at].block)
	}
	for i := 0; i < len(live) && len(live) <= most; i++ {
		for _, id := range o.preds[nodes[live[i]].firstPred:nodes[live[i]+1].firstPred] {
			if n := &nodes[id]; n.seen != v && n.bound != v {
				n.seen, live = v, append(live, id)
			}
		}
	}
	return live
}

func (o *Occurrences) makeNodes() {
	blocks := o.proc.Blocks
	o.nodes, o.preds, o.live = make([]node, len(blocks)+1), make([]int32, 0, 2*len(blocks)), make([]int32, len(blocks))
	for id, b := range blocks {
		for _, pred := range b.Preds {
			o.preds = append(o.preds, int32(pred.From.ID))
		}
		o.nodes[id+1].firstPred = int32(len(o.preds))
	}
}

// IsLive reports whether b was among the result of the last LiveBlocks, which was about v, and found some.
func (o *Occurrences) IsLive(v il.Value, b *il.Block) bool { return o.nodes[b.ID].seen == v }
