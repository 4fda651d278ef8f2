package analysis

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
			if let.NoWrap || passesPoisonOn(po.p, let) && slices.ContainsFunc(let.Args, po.May) {
				for _, v := range let.Outs {
					po.tainted[v] = true
				}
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

// passesPoisonOn reports whether poison in an operand may reach the result. It crosses no call, and is not in memory.
func passesPoisonOn(p *il.Proc, let *il.Let) bool { return let.Op != il.Freeze && p.IsPure(let) }

// MayBePoison is [Poison.May] for a procedure that is changing. It looks only at the lets near v.
func MayBePoison(p *il.Proc, v il.Value) bool {
	const maxValues = 12
	seen := append(make([]il.Value, 0, maxValues+4), v)
	for i := 0; i < len(seen); i++ {
		switch let := p.Def(seen[i]); {
		case len(seen) > maxValues, let != nil && let.NoWrap:
			return true
		case let == nil && p.IsVar(seen[i]) && !slices.Contains(p.Entry().Params, seen[i]):
			return true
		case let != nil && passesPoisonOn(p, let):
			seen = append(seen, let.Args...)
		}
	}
	return false
}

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
	return v == result || depth > 0 && let != nil && let.Op != il.Select && passesPoisonOn(po.p, let) &&
		slices.ContainsFunc(let.Args, func(arg il.Value) bool { return po.infects(v, arg, depth-1) })
}
