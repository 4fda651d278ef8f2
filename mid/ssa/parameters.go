// Package ssa turns IL/I into IL/F. It adds parameters until the program is
// coherent, so that both readings agree, and then renames it apart.
//
//	i := 0;                       i := 0;                       let i = 0 in
//	fun f () =                    fun f (i) =                   fun f (i1) =
//	  i := i + 1; f ()      =>      i := i + 1; f (i)     =>      let i2 = i1 + 1 in f (i2)
//	in f ()                       in f (i)                      in f (i)
//
// The front end is not the only client. A pass that copies blocks or binds a
// variable in a second place has made IL/I, and calls Construct to get SSA back.
// Every exported function runs its checker, so no client can use one unchecked.
package ssa

import (
	"math"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
)

// Construct turns the IL/I procedure p into nested IL/F that is renamed apart.
//
// Renaming keeps the IL/F reading, so the result has the IL/I reading of p only if what is renamed is coherent.
func Construct(p *il.Proc) {
	p.Nest()
	source := makeCoherent(p)
	rename(p, check.Record(p, func(p *il.Proc) *check.Snapshot { return source.WithParameters(p) }))
}

// Reconstruct is Construct for a pass whose step, which w accounts for, is checked as IL/I.
func Reconstruct(p *il.Proc, w il.Witness) {
	p.Justify(w)
	Construct(p)
	p.Justify(annot.Construction{})
}

// AddParameters makes a nested procedure coherent. A block gets a variable as a
// parameter if the variable is one of its globals and different bindings meet
// there: this is pruned SSA. Every application passes the variable itself, so
// the IL/I reading does not change.
func AddParameters(p *il.Proc) { makeCoherent(p) }

// makeCoherent returns the record against which it was checked.
func makeCoherent(p *il.Proc) *check.Snapshot {
	source, step := check.Record(p, check.TakeSnapshot), certificate.Parameters(p)
	addParameters(p)
	step.End()
	check.Enforce(p, func() error { return check.AddedParameters(source, p) })
	return source
}

func addParameters(p *il.Proc) {
	pl := placer{Occurrences: analysis.FindOccurrences(p), added: make([]il.Value, len(p.Blocks)), walked: make([]il.Value, len(p.Blocks))}
	pl.outermost = findOutermost(p)
	for v := range il.Value(len(p.Values)) {
		if !hasOneDominatingBinder(pl.Occurrences, v) {
			pl.place(v)
		}
	}
}

// A placer follows each binding of a variable to its dominance frontier: the
// joins that it reaches without dominating them. It walks only where the variable
// is live, and lists no frontiers, whose sizes can add up to the square of the blocks.
type placer struct {
	*analysis.Occurrences
	// By block: the last variable that it got, and the last that was followed through it.
	added, walked []il.Value
	binders, work []*il.Block
	// outermost holds, by block, the least ID of a block that defines a function which is applied within it.
	outermost []int32
}

// hasFrontier reports whether b, or a block nested in it, applies one that is not nested in b.
func (pl *placer) hasFrontier(b *il.Block) bool { return int(pl.outermost[b.ID]) < b.ID }

func findOutermost(p *il.Proc) []int32 {
	outermost := slices.Repeat([]int32{math.MaxInt32}, len(p.Blocks))
	for id, b := range slices.Backward(p.Blocks) {
		for i := range b.Succs {
			outermost[id] = min(outermost[id], int32(b.Succs[i].To.Parent.ID))
		}
		if b.Parent != nil {
			outermost[b.Parent.ID] = min(outermost[b.Parent.ID], outermost[id])
		}
	}
	return outermost
}

// place takes inner binders before those that they are nested in, which have lower
// IDs. A block is then walked once, for the innermost binder has the widest frontier there.
func (pl *placer) place(v il.Value) {
	byID := func(a, b *il.Block) int { return a.ID - b.ID }
	pl.LiveBlocks(v, len(pl.added))
	binders := slices.AppendSeq(pl.binders[:0], pl.Binders(v))
	slices.SortFunc(binders, byID)
	for len(binders) > 0 {
		binder := binders[len(binders)-1]
		binders = binders[:len(binders)-1]
		work := append(pl.work[:0], binder)
		for len(work) > 0 {
			b := work[len(work)-1]
			if work = work[:len(work)-1]; pl.walked[b.ID] == v || !pl.hasFrontier(b) {
				continue
			}
			pl.walked[b.ID] = v
			for i := range b.Succs {
				switch to := b.Succs[i].To; {
				case !pl.IsLive(v, to):
				case to != binder && binder.Dominates(to):
					work = append(work, to)
				case pl.added[to.ID] != v:
					pl.added[to.ID] = v
					addParameter(to, v)
					at, _ := slices.BinarySearchFunc(binders, to, byID)
					binders = slices.Insert(binders, at, to)
				}
			}
		}
		pl.work = work
	}
	pl.binders = binders
}

func addParameter(b *il.Block, v il.Value) {
	b.Params = append(b.Params, v)
	for _, pred := range b.Preds {
		e := pred.Edge()
		e.Args = append(e.Args, v)
	}
}

// hasOneDominatingBinder recognises the variables that are in SSA form already.
func hasOneDominatingBinder(occurrences *analysis.Occurrences, v il.Value) bool {
	var only *il.Block
	binders := 0
	for b := range occurrences.Binders(v) {
		only = b
		binders++
	}
	for b := range occurrences.Readers(v) {
		if binders > 1 || binders == 1 && (b == only || !only.Dominates(b)) {
			return false
		}
	}
	return true
}
