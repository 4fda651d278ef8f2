package control

import (
	"minicc/mid/il"
)

// findIncoming returns, by parameter, the arguments that it gets.
func findIncoming(p *il.Proc) [][]il.Value {
	incoming := make([][]il.Value, len(p.Values))
	for _, b := range p.Blocks {
		pool := make([]il.Value, 0, len(b.Params)*len(b.Preds))
		for i, param := range b.Params {
			for _, pred := range b.Preds {
				pool = append(pool, pred.Edge().Args[i])
			}
			incoming[param], pool = pool, pool[len(pool):]
		}
	}
	return incoming
}

// pathTimer finds how long after one variable others can be ready, round loops too.
type pathTimer struct {
	p        *il.Proc
	incoming [][]il.Value
	after    map[il.Value]int32 // starts with that variable, at zero
}

// unrelated is the time of what does not depend on the variable, as far as a short search can tell.
const unrelated = -1

func (t *pathTimer) to(v il.Value) int32 {
	const maxVisited, maxOperands = 64, 8
	if time, seen := t.after[v]; seen {
		return time
	}
	if !t.p.IsVar(v) || len(t.after) > maxVisited {
		return unrelated
	}
	t.after[v] = unrelated
	var operands []il.Value
	var own, latest int32 = 0, unrelated
	if l := t.p.Def(v); l != nil {
		operands, own = l.Args, t.p.Latency(l)
	} else {
		operands = t.incoming[v]
	}
	for _, operand := range operands[:min(len(operands), maxOperands)] {
		latest = max(latest, t.to(operand))
	}
	if latest != unrelated {
		t.after[v] = latest + own
	}
	return t.after[v]
}
