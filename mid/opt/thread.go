package opt

import (
	"slices"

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
	learn := func(f *facts, b *il.Block) {
		for _, l := range b.Lets {
			f.learn(l)
		}
	}
	found := false
	walkFacts(p, learn, func(f *facts, pred il.Pred) {
		if to := pred.Edge().To; candidate[to.ID] {
			if succ, ok := branchAfter(f, pred.Edge()); ok {
				threads[to.ID], found = append(threads[to.ID], thread{pred, succ}), true
			}
		}
	})
	if !found {
		return false
	}
	// Backwards, so that a copy has the edges of the original after their own threading.
	for _, b := range slices.Backward(p.Blocks) {
		copyForThreads(p, b, threads[b.ID])
	}
	ssa.Construct(p)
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
	if !isBranch(b.Term) || len(b.Preds) < 2 || len(b.Lets) > maxLets || len(b.Params) > maxParams || closesCycle(b) {
		return false
	}
	return !slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return l.Op.Info().Is(il.Action) && l.Op != il.Store })
}

// branchAfter runs the target of e on what is known on e, and returns the successor that it takes.
func branchAfter(f *facts, e *il.Edge) (succ int, ok bool) {
	b := e.To
	for i, param := range b.Params {
		f.bound(param, f.rangeOf(e.Args[i]))
	}
	for _, l := range b.Lets {
		f.learn(l)
	}
	operand := valueThrough(e, b.Term.Args[0])
	if b.Term.Op == il.Switch {
		r := f.rangeOf(operand)
		return successorFor(b.Term, r.lo), r.lo == r.hi
	}
	holds, known := f.truth(operand)
	if cmp := f.p.DefBy(b.Term.Args[0], il.Cmp); cmp != nil && !known {
		c := condition{cmp.Cond, valueThrough(e, cmp.Args[0]), valueThrough(e, cmp.Args[1])}
		holds, known = f.decide(c)
		if isEquality(c.cond) && f.p.IsInt(c.y, 0) && len(b.Lets) == 1 && c.x != cmp.Args[0] {
			operand = c.x
		}
	}
	if !known && len(b.Lets) <= 1 && operand != b.Term.Args[0] && f.p.DefBy(operand, il.Cmp) != nil {
		return undecided, true // the edge passes a comparison, and can branch on it directly
	}
	return successorFor(b.Term, truth(holds)), known
}

func copyForThreads(p *il.Proc, b *il.Block, threads []thread) {
	if len(threads) == 0 {
		return
	}
	copies := make(map[int]*il.Block)
	for _, t := range threads {
		if t.succ == undecided {
			copies[t.succ] = p.CloneBlock(b)
		} else if copies[t.succ] == nil {
			// A Switch may have many successors, so the copy leaves them out.
			e := b.Succs[t.succ]
			c := p.CloneBlock(&il.Block{Params: b.Params, Lets: b.Lets, Term: p.NewLet(il.Jump, il.Void, il.None), Succs: []il.Edge{e}})
			c.Term.Pos, copies[t.succ] = b.Term.Pos, c
		}
		t.pred.Edge().To = copies[t.succ]
	}
}
