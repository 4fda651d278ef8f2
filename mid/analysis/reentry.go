package analysis

import (
	"maps"
	"slices"

	"minicc/mid/il"
)

// Reentry is a call that may return again, as setjmp does.
type Reentry struct {
	Block *il.Block
	Call  *il.Let
	// Live holds, in ascending order, the variables that are live across the call.
	Live []il.Value
}

// FindReentries lists the calls of p that return twice. Its Preds must be current.
func FindReentries(p *il.Proc) (reentries []Reentry) {
	if !p.CallsReturnsTwice() {
		return nil
	}
	globals := Liveness(p)
	for _, b := range p.Blocks {
		if !slices.ContainsFunc(b.Lets, p.ReturnsTwice) {
			continue
		}
		live := map[il.Value]bool{}
		read := func(operands []il.Value) {
			for _, v := range operands {
				if p.IsVar(v) {
					live[v] = true
				}
			}
		}
		read(b.Term.Args)
		for _, e := range b.Succs {
			read(e.Args)
			read(globals[e.To.ID])
		}
		for _, l := range slices.Backward(b.Lets) {
			for _, v := range l.Outs {
				delete(live, v)
			}
			if p.ReturnsTwice(l) {
				reentries = append(reentries, Reentry{b, l, slices.Sorted(maps.Keys(live))})
			}
			read(l.Args)
		}
	}
	return reentries
}
