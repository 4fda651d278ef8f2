package integers

import (
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Poison tells which values of a copy may be poison: the least set that holds the results of nowrap
// lets, and is closed under pure operations other than Freeze and under passing arguments. Poison
// gets into no call and no memory. The zero Poison is ready for Reset, and keeps its memory.
type Poison struct {
	p       *shadow.Proc
	solved  bool
	tainted []bool // by value
}

// Reset turns to p. The work waits for the first question.
func (po *Poison) Reset(p *shadow.Proc) { po.p, po.solved = p, false }

// May reports whether v may be poison, in any lane.
func (po *Poison) May(v il.Value) bool {
	if !po.p.IsVar(v) {
		return false
	}
	if !po.solved {
		po.solve()
	}
	return po.tainted[v]
}

// MayAfter is May for a run that has left b, and so is not stuck at the branch of b or of a block around it.
func (po *Poison) MayAfter(b *il.Block, v il.Value) bool {
	const maxDistance = 16 // further than the passes look
	if !po.May(v) {
		return false
	}
	for distance := 0; b != nil && distance < maxDistance; distance, b = distance+1, b.Parent {
		if b.Term.IsBranch() && po.infects(v, b.Term.Args[0], maxDepth) {
			return false
		}
	}
	return true
}

// infects reports whether the scalar result is surely poison if v is.
func (po *Poison) infects(v, result il.Value, depth int) bool {
	if po.p.TypeOf(result).IsVector() {
		return false
	}
	l := po.p.Def(result)
	return v == result || depth > 0 && l != nil && l.Op != il.Select && po.passesOn(l) &&
		slices.ContainsFunc(l.Args, func(arg il.Value) bool { return po.infects(v, arg, depth-1) })
}

func (po *Poison) passesOn(l *il.Let) bool { return l.Op != il.Freeze && po.p.IsPure(l) }

func (po *Poison) solve() {
	const maxRounds = 16 // more than the passes take, before they too give up on parameters
	po.solved, po.tainted = true, shadow.Cleared(po.tainted, len(po.p.Values))
	for round := 0; po.spread(); round++ {
		if round == maxRounds {
			for _, b := range po.p.Blocks[1:] {
				for _, param := range b.Params {
					po.tainted[param] = true
				}
			}
		}
	}
}

// spread reports whether it has tainted a parameter of a block that it had passed.
func (po *Poison) spread() (again bool) {
	for _, b := range po.p.Blocks {
		for _, l := range b.Lets {
			if l.NoWrap || slices.ContainsFunc(l.Args, po.May) && po.passesOn(l) {
				for _, v := range l.Outs {
					po.tainted[v] = true
				}
			}
		}
		for _, e := range b.Succs {
			for i, param := range e.To.Params {
				if !po.tainted[param] && po.MayAfter(b, e.Args[i]) {
					po.tainted[param], again = true, again || e.To.ID <= b.ID
				}
			}
		}
	}
	return again
}
