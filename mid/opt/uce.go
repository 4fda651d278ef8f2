package opt

import (
	"slices"
	"sort"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// UCE is unreachable code elimination. It removes the blocks that control
// cannot get to, and the tests of numbers.
//
//	fun f () = g ()
//	and g () = 1                 =>    fun h () = 2
//	and h () = 2                       in h ()
//	in if 0 then f () else h ()
//
// It takes any procedure, and keeps both its readings. For that it leaves the
// remaining blocks nested as they were, which need not be by dominance.
func UCE(p *il.Proc) bool { return RemoveUnreachable(p, FindReachable(p)) }

// FindReachable is the analysis of [UCE].
func FindReachable(p *il.Proc) annot.Reachability {
	reachable := make(annot.Reachability, len(p.Blocks))
	reachable[0] = true
	for work := []*il.Block{p.Entry()}; len(work) > 0; {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		only, decided := decidedSuccessor(p, b)
		for i, e := range b.Succs {
			if (!decided || i == only) && !reachable[e.To.ID] {
				reachable[e.To.ID] = true
				work = append(work, e.To)
			}
		}
	}
	return reachable
}

// RemoveUnreachable is the transformation of [UCE].
func RemoveUnreachable(p *il.Proc, reachable annot.Reachability) bool {
	before := len(p.Blocks)
	p.Blocks = slices.DeleteFunc(p.Blocks, func(b *il.Block) bool { return !reachable[b.ID] })
	changed := len(p.Blocks) < before
	for _, b := range p.Blocks {
		if only, decided := decidedSuccessor(p, b); decided {
			b.JumpTo(b.Succs[only])
			changed = true
		}
	}
	p.FindPreds()
	return changed
}

// decidedSuccessor returns the successor that b takes, if b tests a number.
func decidedSuccessor(p *il.Proc, b *il.Block) (index int, decided bool) {
	if !isBranch(b.Term) {
		return 0, false
	}
	n, ok := p.IntValue(b.Term.Args[0])
	if !ok {
		return 0, false
	}
	return successorFor(b.Term, n), true
}

func isBranch(term *il.Let) bool { return term.Op == il.If || term.Op == il.Switch }

// successorFor returns the successor that an If or a Switch takes when its operand is n.
func successorFor(term *il.Let, n int64) int {
	if term.Op == il.If {
		if n != 0 {
			return 0
		}
		return 1
	}
	cases := term.Cases
	i := sort.Search(len(cases), func(i int) bool { return cases[i].Hi >= n })
	if i < len(cases) && cases[i].Lo <= n {
		return cases[i].Succ
	}
	return 0
}
