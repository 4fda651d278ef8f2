package analysis

import (
	"iter"
	"slices"

	"minicc/mid/il"
)

// Canonical is a loop that is entered from one block, its preheader, which ends
// in a jump, and that has one edge back to its header, from its latch:
//
//	fun pre () = ...; head (0)            the preheader
//	fun head (i) = ...                    the header
//	  fun latch () =                      the latch
//	    if c then head (j) else done ()
type Canonical struct {
	*Loop
	*Forest
	Preheader, Latch *il.Block
	// Inner lists the loops that this one contains directly.
	Inner []*Canonical
	// BackIndex is that of the back edge among the successors of the latch.
	BackIndex int

	height int
}

// Entry returns the edge from the preheader to the header.
func (l *Canonical) Entry() *il.Edge { return &l.Preheader.Succs[0] }

// Back returns the edge from the latch to the header.
func (l *Canonical) Back() *il.Edge { return &l.Latch.Succs[l.BackIndex] }

// LatchExit returns the edge on which the latch leaves the loop, or nil if the
// latch does not choose between the header and an exit.
func (l *Canonical) LatchExit() *il.Edge {
	if l.Latch.Term.Op != il.If || l.Contains(l.Latch.Succs[1-l.BackIndex].To) {
		return nil
	}
	return &l.Latch.Succs[1-l.BackIndex]
}

// ContinueTest returns what holds when a loop that has a LatchExit goes round
// again. If only one operand is invariant, it is Y.
func (l *Canonical) ContinueTest() il.Relation {
	test, _ := l.Proc.RelationOn(il.Pred{From: l.Latch, Index: l.BackIndex})
	if l.Invariant(test.X) {
		return test.Swapped()
	}
	return test
}

// Invariant reports whether v is a constant or is known to be bound outside the loop.
func (l *Canonical) Invariant(v il.Value) bool {
	if home := l.Home(v); home != nil {
		return !l.Contains(home)
	}
	return !l.Proc.IsVar(v)
}

// Owns reports whether b is in the loop and in none of its inner loops.
func (l *Canonical) Owns(b *il.Block) bool { return l.natural.Of(b) == l.Loop }

// Lets yields the lets of the loop, each with its block. A let comes after those that bind its operands.
func (l *Canonical) Lets() iter.Seq2[*il.Block, *il.Let] {
	return func(yield func(*il.Block, *il.Let) bool) {
		for _, b := range l.Blocks {
			for _, let := range b.Lets {
				if !yield(b, let) {
					return
				}
			}
		}
	}
}

// Size returns the number of lets and terminators in the loop.
func (l *Canonical) Size() int {
	size := 0
	for _, b := range l.Blocks {
		size += len(b.Lets) + 1
	}
	return size
}

// Results returns the variables that the loop binds and that are read after it.
func (l *Canonical) Results() []il.Value {
	var results []il.Value
	note := func(vars []il.Value) {
		for _, v := range vars {
			if int(v) < len(l.lastUse) && int(l.lastUse[v]) >= l.end(l.Loop) {
				results = append(results, v)
			}
		}
	}
	for _, b := range l.Blocks {
		note(b.Params)
		for _, let := range b.Lets {
			note(let.Outs)
		}
	}
	return results
}

// IsHot reports whether the loop may run often enough to be worth more code.
func (l *Canonical) IsHot() bool {
	return !l.Header.Remainder && !l.Proc.Sym.Is(il.Cold) && !l.Profile().Cold(l.Header)
}

// Share returns the estimated number of times that b runs on one trip.
func (l *Canonical) Share(b *il.Block) float64 {
	return l.Profile().Block(b) / l.Profile().Block(l.Header)
}

// HasOnlyLatchExit reports whether the loop has a LatchExit and no other.
func (l *Canonical) HasOnlyLatchExit() bool { return l.LatchExit() != nil && len(l.Exits()) == 1 }

// IsPlain reports whether the only effects of the loop are ordinary stores.
func (l *Canonical) IsPlain() bool {
	for _, let := range l.Lets() {
		if let.Mem.Volatile || let.Op != il.Store && l.Proc.IsAction(let) {
			return false
		}
	}
	return true
}

// Certain yields the lets and terminators that run on every trip, whatever
// happens: no exit, no action that might not come back and no inner loop that
// might not end precedes them.
func (l *Canonical) Certain(summaries *Summaries, ends func(inner *Canonical) bool) iter.Seq[*il.Let] {
	return func(yield func(*il.Let) bool) {
		for _, b := range l.Blocks {
			if inner := l.Around(b); entersIrreducibleCycle(b) || inner != l && inner.Header == b && !ends(inner) {
				return
			}
			always := l.Owns(b) && b.Dominates(l.Latch)
			for let := range b.All() {
				if always && !yield(let) || !comesBack(l.Proc, let, summaries) {
					return
				}
			}
			if slices.ContainsFunc(b.Succs, func(e il.Edge) bool { return !l.Contains(e.To) }) {
				return
			}
		}
	}
}

// AlwaysPasses reports whether every way round an innermost loop leads through one of the blocks.
func (l *Canonical) AlwaysPasses(blocks []*il.Block) bool {
	if l.HasIrreducibleCycle() {
		return false
	}
	avoids := make([]bool, len(l.Blocks))
	for i, b := range l.Blocks {
		avoids[i] = !slices.Contains(blocks, b) &&
			(b == l.Header || slices.ContainsFunc(b.Preds, func(pred il.Pred) bool { return avoids[l.Index(pred.From)] }))
	}
	return !avoids[l.Index(l.Latch)]
}

// HasIrreducibleCycle reports whether the loop contains a cycle that is not a loop.
func (l *Canonical) HasIrreducibleCycle() bool {
	return slices.ContainsFunc(l.Blocks, entersIrreducibleCycle)
}

func entersIrreducibleCycle(b *il.Block) bool {
	return slices.ContainsFunc(b.Preds, func(pred il.Pred) bool {
		return pred.From.ID >= b.ID && !b.Dominates(pred.From)
	})
}

func comesBack(p *il.Proc, let *il.Let, summaries *Summaries) bool {
	switch let.Op {
	case il.Call:
		return summaries.Returns(p, let)
	case il.Store, il.MemCopy, il.MemSet:
		return !let.Mem.Volatile
	}
	return !p.IsAction(let)
}

// Index returns the index of b in the loop's Blocks.
func (l *Canonical) Index(b *il.Block) int {
	return l.natural.Position(b) - l.natural.Position(l.Header)
}
