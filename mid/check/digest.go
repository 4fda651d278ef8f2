package check

import (
	"math/bits"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// A Digest stands for a term, by a hash of 64 bits. An annotation of UCE or DVE prescribes
// one, so their rewrites can be checked on IL/I too, and without a copy of their input.
type Digest uint64

// Add is one to one, both in the digest so far and in word. So no change of a single word goes unseen.
func (d *Digest) Add(word uint64) {
	*d = Digest(bits.RotateLeft64((uint64(*d)^word)*0x9e3779b97f4a7c15, 29) + 1)
}

// values adds those elements of list whose parameter stays, or all if stays is nil.
func (d *Digest) values(list []il.Value, stays func(index int) bool) {
	for i, v := range list {
		if stays == nil || stays(i) {
			d.Add(uint64(v))
		}
	}
	d.Add(uint64(il.None))
}

func (d *Digest) let(l *il.Let) {
	d.Add(uint64(l.Op)<<32 | uint64(l.Type)<<24 | uint64(l.From)<<16 | uint64(l.Cond)<<8 | uint64(il.Truth(l.NoWrap)<<1|il.Truth(l.Mem.Volatile)))
	d.Add(uint64(l.Mem.Class)<<32 | uint64(l.Mem.Record)<<16 | uint64(l.Mem.Field))
	d.values(l.Args, nil)
	d.values(l.Outs, nil)
	for _, c := range l.Cases {
		d.Add(uint64(c.Lo))
		d.Add(uint64(c.Hi))
		d.Add(uint64(c.Succ))
	}
}

// block takes b backwards, as the checker of liveness does, with the given end. The function id numbers the blocks.
func (d *Digest) block(b *il.Block, term *il.Let, succs []il.Edge, id func(*il.Block) int) {
	for i := range succs {
		d.Add(uint64(id(succs[i].To)))
		d.values(succs[i].Args, nil)
	}
	d.let(term)
	for i := len(b.Lets) - 1; i >= 0; i-- {
		d.let(b.Lets[i])
	}
	d.values(b.Params, nil)
	if b.Parent != nil {
		d.Add(uint64(id(b.Parent)))
	}
}

// Is checks that p is the term for which d stands.
func (d Digest) Is(p *il.Proc) error {
	var actual Digest
	for _, b := range p.Blocks {
		actual.block(b, b.Term, b.Succs, func(b *il.Block) int { return b.ID })
	}
	if actual != d {
		return Site{Proc: p}.Violates("rewrite", "the result is not the term that the annotation prescribes")
	}
	return nil
}

// WithoutUnreachable returns what UCE must make of p: its reachable blocks, with jumps for the tests of numbers.
func WithoutUnreachable(p *il.Proc, reachable annot.Reachability) (d Digest) {
	rank := make([]int, len(p.Blocks)+1)
	for id, stays := range reachable {
		rank[id+1] = rank[id] + int(il.Truth(stays))
	}
	for _, b := range p.Blocks {
		term, succs := b.Term, b.Succs
		if taken, known := decidedEdge(p, b, func(v il.Value) il.Value { return v }); known {
			term, succs = &il.Let{Op: il.Jump}, succs[taken:taken+1]
		}
		if reachable[b.ID] {
			d.block(b, term, succs, func(b *il.Block) int { return rank[b.ID] })
		}
	}
	return d
}
