package control

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/ssa"
)

// ThreadJumps finds edges into a small block on which the block's branch is
// already decided, and gives them a copy of the block without the branch.
//
//	fun test (ok) =                           fun test (ok) =
//	  if ok then yes () else no ()     =>       if ok then yes () else no ()
//	in if p then test (x)                     in if p then test (x)
//	else test (0)                             else no ()
//
// It does not copy the header of a loop, which would give the loop two entries.
func ThreadJumps(p *il.Proc) bool {
	candidate := make([]bool, len(p.Blocks))
	for _, b := range p.Blocks {
		candidate[b.ID] = isThreadable(b)
	}
	if !slices.Contains(candidate, true) {
		return false
	}
	threads := make([][]thread, len(p.Blocks))
	learn := func(f *analysis.Facts, b *il.Block) {
		for _, l := range b.Lets {
			f.Learn(l)
		}
	}
	found := false
	bounds := analysis.WalkFacts(p, learn, func(f *analysis.Facts, pred il.Pred) {
		if to := pred.Edge().To; candidate[to.ID] {
			if succ, ok := branchAfter(p, f, pred.Edge()); ok {
				threads[to.ID], found = append(threads[to.ID], thread{pred, succ}), true
			}
		}
	})
	if !found {
		return false
	}
	decided := annot.Decisions{}
	// Backwards, so that a copy has the edges of the original after their own threading.
	for _, b := range slices.Backward(p.Blocks) {
		copyForThreads(p, b, threads[b.ID], decided)
	}
	ssa.Reconstruct(p, annot.Paths{Decided: decided, Bounds: bounds})
	return true
}

// thread is an edge into a block, and the successor by which control then leaves the block.
type thread struct {
	pred il.Pred
	succ int
}

// undecided is the successor of a thread that keeps its own copy of the branch.
const undecided = -1

func isThreadable(b *il.Block) bool {
	const maxLets, maxParams = 6, 32
	if !b.Term.IsBranch() || len(b.Preds) < 2 || len(b.Lets) > maxLets || len(b.Params) > maxParams || b.ClosesCycle() {
		return false
	}
	return !slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return l.Op.Info().Is(il.Action) && l.Op != il.Store })
}

// branchAfter runs the target of e on what is known on e, and returns the successor that it takes.
func branchAfter(p *il.Proc, f *analysis.Facts, e *il.Edge) (succ int, ok bool) {
	b := e.To
	for i, param := range b.Params {
		f.Bound(param, f.RangeOf(e.Args[i]))
	}
	for _, l := range b.Lets {
		f.Learn(l)
	}
	operand := e.Through(b.Term.Args[0])
	if b.Term.Op == il.Switch {
		r := f.RangeOf(operand)
		return b.Term.SuccessorFor(r.Lo), r.Lo == r.Hi
	}
	holds, known := f.Truth(operand)
	if cmp := p.DefBy(b.Term.Args[0], il.Cmp); cmp != nil && !known {
		c := il.Relation{Cond: cmp.Cond, X: e.Through(cmp.Args[0]), Y: e.Through(cmp.Args[1])}
		holds, known = f.Decide(c)
		if c.Cond.IsEquality() && p.IsInt(c.Y, 0) && len(b.Lets) == 1 && c.X != cmp.Args[0] {
			operand = c.X
		}
	}
	if !known && len(b.Lets) <= 1 && operand != b.Term.Args[0] && p.DefBy(operand, il.Cmp) != nil {
		return undecided, true // the edge passes a comparison, and can branch on it directly
	}
	return b.Term.SuccessorFor(il.Truth(holds)), known
}

func copyForThreads(p *il.Proc, b *il.Block, threads []thread, decided annot.Decisions) {
	if len(threads) == 0 {
		return
	}
	copies := make(map[int]*il.Block)
	for _, t := range threads {
		if t.succ == undecided {
			copies[t.succ] = p.CloneBlock(b)
		} else if copies[t.succ] == nil {
			// A Switch may have many successors, so the copy leaves them out.
			e, jump := b.Succs[t.succ], p.NewLet(il.Jump, il.Void, il.None)
			jump.Pos = b.Term.Pos
			c := p.CloneBlock(&il.Block{Params: b.Params, Lets: b.Lets, Term: jump, Succs: []il.Edge{e}, Mark: b.Mark, Stops: b.Stops})
			copies[t.succ] = c
			decided[c] = annot.Decision{Succ: t.succ, Reason: annot.ByArrival}
		}
		t.pred.Edge().To = copies[t.succ]
	}
}
