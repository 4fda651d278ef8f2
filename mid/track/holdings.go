package track

import (
	"slices"

	"minicc/mid/il"
)

// Assigned notes where the variables that terms name are bound, just before locations replace them.
func Assigned(p *il.Proc, assignment []il.Location) {
	d := p.Debug
	if d == nil {
		return
	}
	eachTerm(p, func(t *il.Term) { t.Variable = d.Replaced.Get(t.Variable) }) // a parameter that arrives in the frame
	named := namedVariables(p)
	d.Results, d.Arrivals = map[*il.Let][]il.Value{}, map[*il.Block][]il.Held{}
	for _, b := range p.Blocks {
		for _, v := range b.Params {
			if named[v] {
				d.Arrivals[b] = append(d.Arrivals[b], il.Held{Loc: assignment[v], Variable: v})
			}
		}
		for _, l := range b.Lets {
			if slices.ContainsFunc(l.Outs, func(v il.Value) bool { return named[v] }) {
				d.Results[l] = slices.Clone(l.Outs)
			}
		}
	}
}

// Holdings says which values of the SSA form the locations hold at some point, oldest first. A value
// stays until it is overwritten, even if it is dead. None is left from an earlier trip round a loop,
// since a binding can be reached without passing it, and only what all paths agree on is held.
type Holdings []il.Held

// maxHeld bounds Holdings. Only values in spill slots can be so many.
const maxHeld = 192

// FindHoldings returns those at the start of each block of p, whose variables are locations. There must be an [il.Debug].
func FindHoldings(p *il.Proc, reversePostorder []*il.Block) []Holdings {
	entry, reached, stale := make([]Holdings, len(p.Blocks)), make([]bool, len(p.Blocks)), make([]bool, len(p.Blocks))
	reached[0], stale[0] = true, true
	var h Holdings
	for again := true; again; {
		again = false
		for _, b := range reversePostorder {
			if !stale[b.ID] {
				continue
			}
			stale[b.ID], h = false, append(append(h[:0], entry[b.ID]...), p.Debug.Arrivals[b]...)
			for l := range b.All() {
				h.Lose(p, l)
				h.Gain(p, l)
			}
			for _, e := range b.Succs {
				to, before := e.To.ID, len(entry[e.To.ID])
				if !reached[to] {
					entry[to], reached[to], before = slices.Clone(h), true, -1
				} else {
					entry[to] = slices.DeleteFunc(entry[to], func(held il.Held) bool { return !slices.Contains(h, held) })
				}
				if len(entry[to]) != before {
					stale[to], again = true, true
				}
			}
		}
	}
	for _, b := range p.Blocks {
		entry[b.ID] = append(entry[b.ID], p.Debug.Arrivals[b]...)
	}
	return entry
}

// Lose removes what l may overwrite while it runs, and reports whether there was any.
func (h *Holdings) Lose(p *il.Proc, l *il.Let) bool {
	before := len(*h)
	if l.Op.Is(il.Identity) && l.Args[0] == l.Dst() {
		return false
	}
	if p.ReturnsTwice(l) {
		*h = (*h)[:0]
	}
	*h = slices.DeleteFunc(*h, func(held il.Held) bool {
		for _, v := range l.Outs {
			if p.Values[v].Loc == held.Loc {
				return true
			}
		}
		return l.Regs.Lost(p.TypeOf(held.Variable)).Has(held.Loc)
	})
	return len(*h) < before
}

// Gain adds the results of l after Lose, and reports whether there were any.
func (h *Holdings) Gain(p *il.Proc, l *il.Let) bool {
	before := len(*h)
	if l.Op == il.Copy && p.IsVar(l.Args[0]) && l.Args[0] != l.Dst() {
		from, to := p.Values[l.Args[0]].Loc, p.Values[l.Dst()].Loc
		for _, held := range *h {
			if held.Loc == from && p.TypeOf(held.Variable).Size() <= l.Type.Size() {
				*h = append(*h, il.Held{Loc: to, Variable: held.Variable})
			}
		}
	}
	for i, v := range p.Debug.Results[l] {
		*h = append(*h, il.Held{Loc: p.Values[l.Outs[i]].Loc, Variable: v})
	}
	gained := len(*h) > before
	if excess := len(*h) - maxHeld; excess > 0 {
		*h = slices.Delete(*h, 0, excess)
	}
	return gained
}
