package emit

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/ssa"
)

// Shrink-wrapping builds the frame only on the paths that need one.
//
//	f:  push rbx                  f:  cmp edi, 2
//	    cmp edi, 2                    jl small
//	    jl small           =>         push rbx
//	    ...                           ...

// framedBlocks returns, by ID, the blocks that run with a frame: those that
// need one, and all that follow them. Each is either the entry, or has only framed
// predecessors, or has just one predecessor and starts with the prologue.
func framedBlocks(p *il.Proc, needsFrame func(*il.Block) bool) (framed []bool, prologues []*il.Block) {
	framed = make([]bool, len(p.Blocks))
	var work []*il.Block
	mark := func(b *il.Block) {
		if !framed[b.ID] {
			framed[b.ID], work = true, append(work, b)
		}
	}
	for _, b := range p.Blocks {
		if needsFrame(b) {
			mark(b)
		}
	}
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		for _, e := range b.Succs {
			mark(e.To)
		}
		for _, pred := range b.Preds {
			if len(pred.From.Succs) == 1 || len(b.Preds) > 1 {
				mark(pred.From)
			}
		}
	}
	for _, b := range p.Blocks {
		if framed[b.ID] && (b.ID == 0 || !framed[b.Preds[0].From.ID]) {
			prologues = append(prologues, b)
		}
	}
	return framed, prologues
}

// worthWrapping reports whether enough calls would get by without a frame to pay for several prologues.
func worthWrapping(prologues []*il.Block, profile *analysis.Profile) bool {
	const maxPrologues, nearlyAlways = 6, 0.95
	total := 0.0
	for _, b := range prologues {
		total += profile.Block(b)
	}
	return len(prologues) <= maxPrologues && total < nearlyAlways
}

// SplitAtPrologues copies the live variables wherever a prologue is likely to
// go. Only the copies live across calls, so the paths without a frame keep their
// values in registers that need no saving.
func SplitAtPrologues(p *il.Proc, profile *analysis.Profile) bool {
	_, prologues := framedBlocks(p, func(b *il.Block) bool {
		return slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return p.Info(l.Op).Is(il.Leaves) })
	})
	if len(prologues) == 0 || !worthWrapping(prologues, profile) {
		return false
	}
	globals := analysis.Liveness(p)
	for _, b := range prologues {
		var copies []*il.Let
		for _, v := range globals[b.ID] {
			l := p.NewLet(il.Copy, p.TypeOf(v), il.None, v)
			if def := p.DefBy(v, il.Copy); def != nil && p.IsConst(def.Args[0]) {
				l.Args[0] = def.Args[0]
			}
			l.Outs, copies = append(l.Outs, v), append(copies, l)
		}
		b.Lets = append(copies, b.Lets...)
	}
	ssa.Reconstruct(p, annot.Reassignments)
	return true
}
