// Package integers holds what the checkers know of the integers in one copy of a procedure.
//
// A fact is about a place: a block, or an edge. It is true in every run that gets there,
// unless a value that it speaks of is poison. The facts are the range of each result,
// given those of the operands; the range of each parameter, given its arguments; and what
// the branches on the way have tested. A branch on poison is stuck, so what it tests is none.
//
// The range of a loop's parameter cannot be found so. A pass may claim one, which counts
// if it is inductive. An empty range means that the value is poison, or that no run gets there.
package integers

import (
	"minicc/mid/annot"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Facts answers for the place that [Facts.At], [Facts.On] or [Facts.Through] has chosen last. To move
// costs the distance in the tree of blocks. The zero Facts is ready for Reset, and keeps its memory.
type Facts struct {
	p      *shadow.Proc
	claims []annot.Bound
	solved bool

	known    []fact            // by value
	assumed  []Range           // by parameter: what is claimed, or what has arrived so far
	excluded map[pair]outcomes // how two values do not compare

	// scopes are the blocks from the entry down to the place. The logs undo what their branches have added.
	scopes   []scope
	knownLog []oldFact
	pairLog  []oldOutcomes
}

type fact struct {
	Range
	clearBits int
}

// A pair has the lower handle first.
type pair struct{ x, y il.Value }

// outcomes are sets for the order with a sign, which is also that of floats, and for the order without.
type outcomes struct{ signed, unsigned il.Outcomes }

type scope struct {
	block        *il.Block
	known, pairs int // the lengths of the logs within the block
}

type oldFact struct {
	v il.Value
	fact
}

type oldOutcomes struct {
	pair
	outcomes
}

// Reset turns to p. The work waits until a place is chosen. There need be no claims.
func (f *Facts) Reset(p *shadow.Proc, claims []annot.Bound) {
	f.p, f.claims, f.solved = p, claims, false
}

// At chooses the block b. Nothing is learnt within a block, so the facts hold wherever their values are in scope.
func (f *Facts) At(b *il.Block) *Facts {
	if !f.solved {
		if f.solved = true; !f.solve(f.claims) {
			f.solve(nil)
		}
	}
	for !f.scopes[len(f.scopes)-1].block.Dominates(b) {
		f.scopes = f.scopes[:len(f.scopes)-1]
	}
	f.descend(b)
	return f
}

// On chooses an edge. Its target's parameters are not bound yet.
func (f *Facts) On(edge il.Pred) *Facts {
	f.At(edge.From).assumeEdge(edge)
	return f
}

// Through chooses the end of an edge's target, for the runs that have just come along that edge.
func (f *Facts) Through(edge il.Pred) *Facts {
	e := edge.Edge()
	if e.To.Dominates(edge.From) { // the target would bind anew what the facts speak of
		return f.At(e.To)
	}
	f.On(edge)
	for i, param := range e.To.Params {
		f.restrict(param, f.Range(e.Args[i]))
	}
	for _, l := range e.To.Lets {
		if l.Type.IsInt() && len(l.Outs) == 1 {
			f.restrict(l.Outs[0], f.result(l))
		}
	}
	return f
}

// Range bounds the integer v.
func (f *Facts) Range(v il.Value) Range {
	switch info := &f.p.Values[v]; {
	case !info.Type.IsInt():
		return Full(il.I64)
	case info.Kind == il.Variable:
		return f.known[v].Range
	case info.Kind == il.Number:
		return Only(info.Bits)
	default:
		return Full(info.Type)
	}
}

// ClearBits returns how many low bits of v a test has shown to be zero.
func (f *Facts) ClearBits(v il.Value) int {
	if !f.p.IsVar(v) {
		return 0
	}
	return f.known[v].clearBits
}

// Holds reports whether r is sure to hold. It may be a relation of floats.
func (f *Facts) Holds(r il.Relation) bool {
	if !r.Cond.IsFloat() && f.Range(r.X).given(r.Cond.Negated(), f.Range(r.Y)).IsEmpty() ||
		r.Cond == il.Ne && f.p.IsInt(r.Y, 0) && f.p.Values[r.X].IsNonNull() {
		return true
	}
	key, cond := pairOf(r.Negated())
	excluded := f.excluded[key]
	if cond.IsUnsigned() {
		return cond.Outcomes()&^excluded.unsigned == 0
	}
	return cond.Outcomes()&^excluded.signed == 0
}

// Is reports whether the integer v is sure to be other than zero or, if truth is false, to be zero.
func (f *Facts) Is(v il.Value, truth bool) bool {
	if f.Range(v).given(testOfZero(!truth), Only(0)).IsEmpty() {
		return true
	}
	l := f.p.DefBy(v, il.Cmp)
	return l != nil && f.Holds(Tested(l, truth))
}

// NeverOverflows reports whether the scalar integer operation l could be nowrap, and make no new poison.
func (f *Facts) NeverOverflows(l *il.Let) bool {
	_, mayOverflow := f.transfer(l)
	return !mayOverflow
}

// Tested returns the relation that holds if the Cmp l has the given truth.
func Tested(l *il.Let, truth bool) il.Relation {
	if truth {
		return l.Relation()
	}
	return l.Relation().Negated()
}

func testOfZero(truth bool) il.Cond {
	if truth {
		return il.Ne
	}
	return il.Eq
}

func pairOf(r il.Relation) (pair, il.Cond) {
	if r.X > r.Y {
		r = r.Swapped()
	}
	return pair{r.X, r.Y}, r.Cond
}

func (f *Facts) descend(b *il.Block) {
	if top := f.scopes[len(f.scopes)-1]; top.block == b {
		f.undo(top)
		return
	}
	f.descend(b.Parent)
	if len(b.Preds) == 1 && b.Preds[0].From == b.Parent {
		f.assumeEdge(b.Preds[0])
	}
	f.scopes = append(f.scopes, scope{b, len(f.knownLog), len(f.pairLog)})
}

func (f *Facts) undo(to scope) {
	for ; len(f.knownLog) > to.known; f.knownLog = f.knownLog[:len(f.knownLog)-1] {
		old := f.knownLog[len(f.knownLog)-1]
		f.known[old.v] = old.fact
	}
	for ; len(f.pairLog) > to.pairs; f.pairLog = f.pairLog[:len(f.pairLog)-1] {
		if old := f.pairLog[len(f.pairLog)-1]; old.outcomes == (outcomes{}) {
			delete(f.excluded, old.pair)
		} else {
			f.excluded[old.pair] = old.outcomes
		}
	}
}
