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
package ssa

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Construct turns the IL/I procedure p into nested IL/F that is renamed apart.
func Construct(p *il.Proc) {
	p.Nest()
	AddParameters(p)
	RenameApart(p)
}

// AddParameters makes a nested procedure coherent. A block gets a variable as a
// parameter if the variable is one of its globals and different bindings meet
// there: this is pruned SSA. Every application passes the variable itself, so
// the IL/I reading does not change.
func AddParameters(p *il.Proc) {
	occurrences := analysis.FindOccurrences(p)
	var frontiers [][]*il.Block
	var added []il.Value // by block: the last variable that it got
	var work []*il.Block
	for v := range il.Value(len(p.Values)) {
		if hasOneDominatingBinder(occurrences, v) {
			continue
		}
		if frontiers == nil {
			frontiers, added = dominanceFrontiers(p), make([]il.Value, len(p.Blocks))
		}
		occurrences.LiveBlocks(v)
		for b := range occurrences.Binders(v) {
			work = append(work, b)
		}
		for len(work) > 0 {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			for _, join := range frontiers[b.ID] {
				if added[join.ID] != v && occurrences.IsLive(v, join) {
					added[join.ID] = v
					addParameter(join, v)
					work = append(work, join)
				}
			}
		}
	}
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

// dominanceFrontiers returns, for each block, the joins that it can reach
// without dominating them, and that no other such join comes before.
func dominanceFrontiers(p *il.Proc) [][]*il.Block {
	frontiers := make([][]*il.Block, len(p.Blocks))
	for _, join := range p.Blocks {
		for _, pred := range join.Preds {
			for b := pred.From; b != join.Parent; b = b.Parent {
				known := frontiers[b.ID]
				if len(known) > 0 && known[len(known)-1] == join {
					break
				}
				frontiers[b.ID] = append(known, join)
			}
		}
	}
	return frontiers
}
