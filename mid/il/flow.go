package il

import (
	"slices"
	"sort"
)

// ClosesCycle reports whether some edge goes backwards to b.
func (b *Block) ClosesCycle() bool {
	for _, pred := range b.Preds {
		if pred.From.ID >= b.ID {
			return true
		}
	}
	return false
}

// HasCycle reports whether control can come back to some block of p.
func (p *Proc) HasCycle() bool { return slices.ContainsFunc(p.Blocks, (*Block).ClosesCycle) }

// IsStuck reports whether a run that enters b is stuck at once.
func (b *Block) IsStuck() bool { return len(b.Lets) == 0 && b.Term.Op == Unreachable }

// IsBranch reports whether l is an If or a Switch.
func (l *Let) IsBranch() bool { return l.Op == If || l.Op == Switch }

// SuccessorFor returns the successor that an If or a Switch takes when its operand is n.
func (l *Let) SuccessorFor(n int64) int {
	if l.Op == If {
		return int(Truth(n == 0))
	}
	i := sort.Search(len(l.Cases), func(i int) bool { return l.Cases[i].Hi >= n })
	if i < len(l.Cases) && l.Cases[i].Lo <= n {
		return l.Cases[i].Succ
	}
	return 0
}

// DecidedSuccessor returns the successor that b takes, if b tests a number.
func (p *Proc) DecidedSuccessor(b *Block) (index int, decided bool) {
	if !b.Term.IsBranch() {
		return 0, false
	}
	n, decided := p.IntValue(b.Term.Args[0])
	return b.Term.SuccessorFor(n), decided
}

// Through returns what v, as seen in the target of e, is for those who take e.
func (e *Edge) Through(v Value) Value {
	if i := slices.Index(e.To.Params, v); i >= 0 {
		return e.Args[i]
	}
	return v
}

// AllThrough is Through for a list.
func (e *Edge) AllThrough(values []Value) []Value {
	through := make([]Value, len(values))
	for i, v := range values {
		through[i] = e.Through(v)
	}
	return through
}
