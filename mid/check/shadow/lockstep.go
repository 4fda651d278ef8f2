package shadow

import (
	"slices"

	"minicc/mid/check"
	"minicc/mid/il"
)

// SameLet reports whether two lets have the same operation and the same handles.
func SameLet(x, y *il.Let) bool {
	return SameOperation(x, y) && slices.Equal(x.Args, y.Args) && slices.Equal(x.Outs, y.Outs)
}

// Lockstep checks that p has the blocks of s, in their order and with the same parameters,
// terminators and edges. It leaves the lets of each pair of blocks to lets.
//
// If detours is set, an edge may pass through a further block that only jumps on. Its lets too are the caller's to check.
func (s *Proc) Lockstep(p *il.Proc, detours bool, lets func(old, now *il.Block) error) error {
	sameEdge := func(old, e il.Edge) bool {
		if via := e.To; detours && via.ID >= len(s.Blocks) && len(via.Params) == 0 && via.Term.Op == il.Jump {
			e = via.Succs[0]
		}
		return e.To == p.Blocks[old.To.ID] && slices.Equal(old.Args, e.Args)
	}
	if len(p.Blocks) < len(s.Blocks) {
		return check.Site{Proc: p}.Violates("unchanged", "a block has gone")
	}
	for id, old := range s.Blocks {
		b := p.Blocks[id]
		if b.ID != id || !slices.Equal(old.Params, b.Params) || !SameLet(old.Term, b.Term) || !slices.EqualFunc(old.Succs, b.Succs, sameEdge) {
			return check.Site{Proc: p, Block: b}.Violates("unchanged", "the parameters or the end of the block have changed")
		}
		if err := lets(old, b); err != nil {
			return err
		}
	}
	return nil
}
