package form

import (
	"iter"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Entry returns the edge from the preheader to the header.
func (l *Loop) Entry() *il.Edge { return &l.Preheader.Succs[0] }

// Back returns the edge from the latch to the header.
func (l *Loop) Back() *il.Edge { return &l.Latch.Succs[l.backIndex] }

// LatchExit returns the edge on which the latch leaves the loop, or nil if the
// latch does not choose between the header and an exit.
func (l *Loop) LatchExit() *il.Edge {
	if l.Latch.Term.Op != il.If || l.Contains(l.Latch.Succs[1-l.backIndex].To) {
		return nil
	}
	return &l.Latch.Succs[1-l.backIndex]
}

// ContinueTest returns what holds when a loop that has a LatchExit goes round
// again. If only one operand is invariant, it is Y.
func (l *Loop) ContinueTest() il.Relation {
	test, _ := l.Proc.RelationOn(il.Pred{From: l.Latch, Index: l.backIndex})
	if l.Invariant(test.X) {
		return test.Swapped()
	}
	return test
}

// ContinueIf makes the latch, which has a LatchExit, go round again while x cond y holds.
func (l *Loop) ContinueIf(cond il.Cond, x, y il.Value) {
	if l.backIndex == 1 {
		cond = cond.Negated()
	}
	b := l.At(l.Latch)
	l.Latch.Term.Args[0] = b.Cmp(cond, x, y)
}

// At returns a builder that adds to the end of b.
func (l *Loop) At(b *il.Block) *il.Builder {
	return &il.Builder{Proc: l.Proc, Block: b, Line: b.Term.Pos}
}

// AddParam gives the header the parameter v, which is first on the first trip
// and next on the others.
func (l *Loop) AddParam(v, first, next il.Value) {
	l.Header.Params = append(l.Header.Params, v)
	l.Entry().Args = append(l.Entry().Args, first)
	l.Back().Args = append(l.Back().Args, next)
	l.SetHome(v, l.Header)
}

// Invariant reports whether v is a constant or is known to be bound outside the loop.
func (l *Loop) Invariant(v il.Value) bool {
	if home := l.Home(v); home != nil {
		return !l.Contains(home)
	}
	return !l.Proc.IsVar(v)
}

// Owns reports whether b is in the loop and in none of its inner loops.
func (l *Loop) Owns(b *il.Block) bool { return l.natural.Of(b) == l.Loop }

// Lets yields the lets of the loop, each with its block. A let comes after those that bind its operands.
func (l *Loop) Lets() iter.Seq2[*il.Block, *il.Let] {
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
func (l *Loop) Size() int {
	size := 0
	for _, b := range l.Blocks {
		size += len(b.Lets) + 1
	}
	return size
}

// Results returns the variables that the loop binds and that are read after it.
func (l *Loop) Results() []il.Value {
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
func (l *Loop) IsHot() bool {
	return !l.Header.Remainder && !l.Proc.Sym.Is(il.Cold) && !l.Profile().Cold(l.Header)
}

// Share returns the estimated number of times that b runs on one trip.
func (l *Loop) Share(b *il.Block) float64 {
	return l.Profile().Block(b) / l.Profile().Block(l.Header)
}

// HasOnlyLatchExit reports whether the loop has a LatchExit and no other.
func (l *Loop) HasOnlyLatchExit() bool { return l.LatchExit() != nil && len(l.Exits()) == 1 }

// IsPlain reports whether the only effects of the loop are ordinary stores.
func (l *Loop) IsPlain() bool {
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
func (l *Loop) Certain(summaries *analysis.Summaries, ends func(inner *Loop) bool) iter.Seq[*il.Let] {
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
func (l *Loop) AlwaysPasses(blocks []*il.Block) bool {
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
func (l *Loop) HasIrreducibleCycle() bool {
	return slices.ContainsFunc(l.Blocks, entersIrreducibleCycle)
}

func entersIrreducibleCycle(b *il.Block) bool {
	return slices.ContainsFunc(b.Preds, func(pred il.Pred) bool {
		return pred.From.ID >= b.ID && !b.Dominates(pred.From)
	})
}

func comesBack(p *il.Proc, let *il.Let, summaries *analysis.Summaries) bool {
	switch let.Op {
	case il.Call:
		return summaries.Returns(p, let)
	case il.Store, il.MemCopy, il.MemSet:
		return !let.Mem.Volatile
	}
	return !p.IsAction(let)
}
