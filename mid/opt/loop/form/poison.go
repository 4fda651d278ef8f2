package form

import (
	"slices"

	"minicc/mid/il"
)

// Poison tells which variables may be poison. What it rules out stays ruled out
// while passes refine the procedure.
type Poison struct {
	p       *il.Proc
	tainted []bool // by value
}

// FindPoison analyses p, which is renamed apart and nested.
func FindPoison(p *il.Proc) *Poison {
	const maxRounds = 8
	po := &Poison{p, make([]bool, len(p.Values))}
	for round := 0; po.spread(); round++ {
		if round == maxRounds { // this keeps very deep nests linear
			for _, b := range p.Blocks[1:] {
				for _, param := range b.Params {
					po.tainted[param] = true
				}
			}
		}
	}
	return po
}

// spread reports whether a block that it had already passed needs another look.
func (po *Poison) spread() (again bool) {
	for _, b := range po.p.Blocks {
		for _, let := range b.Lets {
			if let.NoWrap || po.passesOn(let) && slices.ContainsFunc(let.Args, po.May) {
				po.tainted[let.Dst()] = true
			}
		}
		for _, e := range b.Succs {
			for i, arg := range e.Args {
				if param := e.To.Params[i]; !po.tainted[param] && po.MayAfter(b, arg) {
					po.tainted[param], again = true, again || e.To.ID <= b.ID
				}
			}
		}
	}
	return again
}

func (po *Poison) passesOn(let *il.Let) bool { return let.Op != il.Freeze && po.p.IsPure(let) }

// May reports whether v may be poison. It knows nothing of variables that are newer than the analysis, and says no.
func (po *Poison) May(v il.Value) bool { return int(v) < len(po.tainted) && po.tainted[v] }

// MayAfter is May for a run that has left b: it is stuck already if it has branched on poison.
func (po *Poison) MayAfter(b *il.Block, v il.Value) bool {
	const maxDistance, maxDepth = 8, 3
	if !po.May(v) {
		return false
	}
	for distance := 0; b != nil && distance < maxDistance; distance, b = distance+1, b.Parent {
		if b.Term.Op == il.If && po.infects(v, b.Term.Args[0], maxDepth) {
			return false
		}
	}
	return true
}

// infects reports whether result is surely poison if v is.
func (po *Poison) infects(v, result il.Value, depth int) bool {
	if po.p.TypeOf(result).IsVector() {
		return false // only some of its lanes may count
	}
	let := po.p.Def(result)
	return v == result || depth > 0 && let != nil && let.Op != il.Select && po.passesOn(let) &&
		slices.ContainsFunc(let.Args, func(arg il.Value) bool { return po.infects(v, arg, depth-1) })
}
