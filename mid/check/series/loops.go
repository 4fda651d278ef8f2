package series

import (
	"cmp"
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Loop is a header, and the blocks nested in it from which a run can come back to it without leaving them.
type Loop struct {
	Header *il.Block
	// Entry is the only edge from outside, and Back the only one from within, which no inner loop has. If not, its From is nil.
	Entry, Back il.Pred
	Outer       *Loop
	Inner       []*Loop

	a           *Analysis
	own         []*il.Block // those that no inner loop has
	top         *Loop       // some loop around this one, while they are being found
	first, size int         // the loops within this one have the numbers that follow first
	ends        verdict
}

type verdict uint8

const (
	open verdict = iota
	yes
	no
)

// Loops returns all loops, each before those around it.
func (a *Analysis) Loops() []*Loop {
	if !a.hasLoops {
		a.findLoops()
	}
	return a.loops
}

// Around returns the innermost loop that contains b, or nil.
func (a *Analysis) Around(b *il.Block) *Loop {
	a.Loops()
	return a.around[b.ID]
}

func (a *Analysis) findLoops() {
	a.loops, a.around, a.hasLoops = a.loops[:0], shadow.Cleared(a.around, len(a.s.Blocks)), true
	for _, b := range slices.Backward(a.s.Blocks) {
		var entries, backs int
		var entry, back il.Pred
		for _, pred := range b.Preds {
			if b.Dominates(pred.From) {
				back, backs = pred, backs+1
			} else {
				entry, entries = pred, entries+1
			}
		}
		if backs == 0 {
			continue
		}
		l := &Loop{Header: b, a: a, own: []*il.Block{b}, size: 1}
		a.loops, a.around[b.ID] = append(a.loops, l), l
		l.gather()
		if entries == 1 {
			l.Entry = entry
		}
		if backs == 1 && a.around[back.From.ID] == l {
			l.Back = back
		}
	}
	next := 0
	for _, l := range slices.Backward(a.loops) {
		if l.Outer == nil {
			l.first, next = next, next+l.size
		}
		first := l.first + 1
		for _, inner := range l.Inner {
			inner.first, first = first, first+inner.size
		}
	}
}

// gather walks backwards from the header. The loops that it meets are complete.
func (l *Loop) gather() {
	for work := append(make([]*il.Block, 0, 16), l.Header); len(work) > 0; {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		for _, pred := range b.Preds {
			switch inner := l.a.around[pred.From.ID].outermost(); {
			case inner == l || !l.Header.Dominates(pred.From):
			case inner == nil:
				l.a.around[pred.From.ID], l.own, work = l, append(l.own, pred.From), append(work, pred.From)
			default:
				inner.Outer, inner.top, l.size = l, l, l.size+inner.size
				l.Inner, work = append(l.Inner, inner), append(work, inner.Header)
			}
		}
	}
}

func (l *Loop) outermost() *Loop {
	if l == nil || l.top == nil {
		return l
	}
	l.top = l.top.outermost()
	return l.top
}

// Contains reports whether b is in l, or in a loop within it.
func (l *Loop) Contains(b *il.Block) bool {
	inner := l.a.around[b.ID]
	return inner != nil && l.first <= inner.first && inner.first < l.first+l.size
}

// IsInvariant reports whether v is a constant or is bound outside l.
func (l *Loop) IsInvariant(v il.Value) bool {
	home := l.a.s.Home(v)
	return home == nil || !l.Contains(home)
}

// Blocks returns a new list of the blocks that l contains, by their IDs.
func (l *Loop) Blocks() []*il.Block {
	blocks := slices.Clone(l.own)
	for _, inner := range l.Inner {
		blocks = append(blocks, inner.Blocks()...)
	}
	slices.SortFunc(blocks, func(x, y *il.Block) int { return cmp.Compare(x.ID, y.ID) })
	return blocks
}

// Exit returns the other edge of the latch, the block that Back leaves, if that is an If between the header and the outside. Else it returns nil.
func (l *Loop) Exit() *il.Edge {
	latch := l.Back.From
	if latch == nil || latch.Term.Op != il.If || l.Contains(latch.Succs[1-l.Back.Index].To) {
		return nil
	}
	return &latch.Succs[1-l.Back.Index]
}

// HasOneExit reports whether l has an Exit, and no other way out.
func (l *Loop) HasOneExit() bool {
	exit := l.Exit()
	for _, b := range l.Blocks() {
		for i := range b.Succs {
			if e := &b.Succs[i]; e != exit && !l.Contains(e.To) {
				return false
			}
		}
	}
	return exit != nil
}

// Completes reports whether each trip round l comes to the Exit's test, with no other action than plain stores.
func (l *Loop) Completes() bool { return l.HasOneExit() && l.isPlain() }

func (l *Loop) isPlain() bool {
	for _, b := range l.own {
		if slices.ContainsFunc(b.Lets, func(x *il.Let) bool { return x.Mem.Volatile || x.Op != il.Store && l.a.s.IsAction(x) }) {
			return false
		}
	}
	return !l.hasOtherCycle() && !slices.ContainsFunc(l.Inner, func(inner *Loop) bool { return !inner.isPlain() || !inner.Ends() })
}

// hasOtherCycle is true if some cycle through the loop's own blocks is no loop. Every cycle has an edge that leads to no later block.
func (l *Loop) hasOtherCycle() bool {
	isReentered := func(b *il.Block) bool {
		return slices.ContainsFunc(b.Preds, func(pred il.Pred) bool { return pred.From.ID >= b.ID && !b.Dominates(pred.From) })
	}
	return slices.ContainsFunc(l.own[1:], isReentered) || slices.ContainsFunc(l.Inner, func(inner *Loop) bool { return isReentered(inner.Header) })
}

// Ends reports whether l cannot go round for ever. What happens within a trip is another matter.
func (l *Loop) Ends() bool {
	if l.ends == open {
		if l.ends = no; l.Stride() > 0 || l.a.Entering(l).Count(l) != nil {
			l.ends = yes
		}
	}
	return l.ends == yes
}

// maxStep bounds the constant steps that are reasoned about. So many addresses in a row lie in no object.
const maxStep = 1 << 30

// Stride returns the longest constant step of an access that every trip makes before it goes round,
// or zero. The loop gets stuck before that access has come round all the addresses.
func (l *Loop) Stride() (longest int64) {
	for b := l.Back.From; b != nil && l.Contains(b); b = b.Parent {
		for _, x := range b.Lets {
			if x.Op != il.Load && x.Op != il.Store {
				continue
			}
			if s, ok := l.a.Series(l, x.Args[0], Wrapping); ok && s.Step.IsConst() && isShort(s.Step.Const) {
				longest = max(longest, abs(s.Step.Const))
			}
		}
	}
	return longest
}

func isShort(step int64) bool { return -maxStep < step && step < maxStep }

func abs(n int64) int64 { return max(n, -n) }
