package opt

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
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
		only, decided := p.DecidedSuccessor(b)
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
	check.Enforce(p, func() error { return check.Reachability(p, reachable) })
	if p.IsAudited() { // the step that this is part of will be compared with its input
		return removeUnreachable(p, reachable)
	}
	rest := check.Record(p, func(p *il.Proc) check.Digest { return check.WithoutUnreachable(p, reachable) })
	changed := removeUnreachable(p, reachable)
	check.Enforce(p, func() error { return rest.Is(p) })
	return changed
}

func removeUnreachable(p *il.Proc, reachable annot.Reachability) bool {
	step, before := certificate.UCE(p, reachable), len(p.Blocks)
	p.Blocks = slices.DeleteFunc(p.Blocks, func(b *il.Block) bool { return !reachable[b.ID] })
	changed := len(p.Blocks) < before
	for _, b := range p.Blocks {
		if only, decided := p.DecidedSuccessor(b); decided {
			b.JumpTo(b.Succs[only])
			changed = true
		}
	}
	p.FindPreds()
	step.End()
	return changed
}
