package iltool

import (
	"fmt"
	"slices"
	"strings"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/regalloc"
	"minicc/mid/ssa"
)

// rassign is register assignment as in the paper: no machine, no spilling, and always the smallest name that is free.
func (o *optimiser) rassign(p *il.Proc) {
	removeUnapplied(p) // the theorems are about terms without unreachable code
	ssa.RenameApart(p)
	// The variables of the copy are those of p, which stays nested as it is written.
	nested := p.Clone()
	nested.Nest()
	n := &namer{p: nested, blocks: nested.DefBlocks(), names: slices.Repeat([]il.Location{il.Nowhere}, len(nested.Values))}
	assignment := regalloc.AssignWith(nested, n.fresh)
	check.Enforce(p, func() error { return check.Assignment(p, assignment) })
	live, first := check.LargestLiveSet(p), len(p.Values)
	regalloc.Rename(p, assignment)

	names, subject := text.Options{}.List(p).Variables[first:], "rassign"
	if !p.Bare {
		subject += " @" + p.Sym.Name
	}
	fmt.Fprintf(o.report, "%s: largest live set %d, names used %d (%s)\n", subject, live, len(names), strings.Join(names, ", "))
	check.Enforce(p, func() error { return check.Coherent(p) })
}

// A namer is the paper's fresh, with a supply of names for each type.
type namer struct {
	p      *il.Proc
	blocks []*il.Block   // by variable: where it is bound
	names  []il.Location // by variable
	types  []il.Type     // by name
}

// fresh returns the smallest free name. The parameters of a function get the
// smallest ones together, and the paper's freshlist leaves their order open. So a
// parameter takes its argument's name if that is among them, and needs no move.
func (n *namer) fresh(v il.Value, taken *regalloc.Names) il.Location {
	t, b := n.p.TypeOf(v), n.blocks[v]
	var waiting []int // the parameters of this type that have no name yet, from v on
	if n.p.Def(v) == nil && b.ID != 0 {
		for i := slices.Index(b.Params, v); i < len(b.Params); i++ {
			if n.p.TypeOf(b.Params[i]) == t {
				waiting = append(waiting, i)
			}
		}
	}
	var smallest []il.Location
	for name := il.Location(0); len(smallest) < max(len(waiting), 1); name++ {
		if int(name) == len(n.types) {
			n.types = append(n.types, t)
		}
		if n.types[name] == t && !taken.Has(name) {
			smallest = append(smallest, name)
		}
	}
	n.names[v] = smallest[0]
	if len(waiting) > 1 {
		if argument := n.names[b.Preds[0].Edge().Args[waiting[0]]]; slices.Contains(smallest, argument) {
			n.names[v] = argument
		}
	}
	return n.names[v]
}
