package emit

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// layout orders the blocks of a procedure so that likely edges need no jump.
// The blocks of a loop stand together, and cold blocks go last.
type layout struct {
	loops   *analysis.Loops
	profile *analysis.Profile
	// final is, by ID, where control goes from the start of a block once those that only jump are skipped.
	final  []*il.Block
	placed []bool
	order  []*il.Block
	// hot holds the part of order that each innermost loop takes, as first and last block.
	hot [][2]*il.Block
}

// layOut orders the blocks. Those in kept have code even if they have no lets.
func layOut(p *il.Proc, loops *analysis.Loops, profile *analysis.Profile, kept []*il.Block) *layout {
	ly := &layout{loops: loops, profile: profile, placed: make([]bool, len(p.Blocks))}
	ly.skipEmpty(p, kept)
	ly.region(loops.Order, nil)
	for _, b := range loops.Order {
		for ; b != nil && !ly.placed[b.ID]; b = ly.next(b, func(b *il.Block) bool { return true }) {
			ly.place(b)
		}
	}
	return ly
}

func (ly *layout) skipEmpty(p *il.Proc, kept []*il.Block) {
	ly.final = slices.Clone(p.Blocks)
	for _, b := range slices.Backward(p.Blocks) {
		if len(b.Lets) == 0 && b.Term.Op == il.Jump && ly.loops.HeadedBy(b) == nil && !slices.Contains(kept, b) {
			// An edge that goes backwards is followed no further, since it may close a cycle of empty blocks.
			if to := b.Succs[0].To; to.ID > b.ID {
				ly.final[b.ID], ly.placed[b.ID] = ly.final[to.ID], true
			} else if len(to.Lets) > 0 || to.Term.Op != il.Jump || ly.loops.HeadedBy(to) != nil {
				ly.final[b.ID], ly.placed[b.ID] = to, true
			}
		}
	}
}

// successor returns the block with code that successor i of b leads to.
func (ly *layout) successor(b *il.Block, i int) *il.Block { return ly.final[b.Succs[i].To.ID] }

func (ly *layout) place(b *il.Block) { ly.placed[b.ID], ly.order = true, append(ly.order, b) }

// region places the blocks of a loop, or of the procedure if loop is nil, that are not cold.
func (ly *layout) region(blocks []*il.Block, loop *analysis.Loop) {
	start := len(ly.order)
	inside := func(b *il.Block) bool {
		return !ly.profile.Cold(b) && (loop == nil || loop.Contains(b))
	}
	for _, b := range blocks {
		for b != nil && !ly.placed[b.ID] && inside(b) {
			if inner := ly.loops.HeadedBy(b); inner != nil && inner != loop {
				ly.region(inner.Blocks, inner)
			} else {
				ly.place(b)
			}
			b = ly.next(ly.order[len(ly.order)-1], inside)
		}
	}
	if loop != nil {
		body := ly.order[start:]
		ly.rotate(body, loop)
		if len(loop.Children) == 0 && !loop.Header.Remainder {
			ly.hot = append(ly.hot, [2]*il.Block{body[0], body[len(body)-1]})
		}
	}
}

// next returns the likeliest successor of b that may follow it now, or nil.
func (ly *layout) next(b *il.Block, allowed func(*il.Block) bool) (best *il.Block) {
	likeliest := 0.0
	for i := range b.Succs {
		to, chance := ly.successor(b, i), ly.profile.Probability(b, i)
		if chance > likeliest && !ly.placed[to.ID] && allowed(to) && ly.isReady(to, ly.profile.Edge(b, i)) {
			best, likeliest = to, chance
		}
	}
	return best
}

// isReady reports whether the blocks that lead to b from above have been placed,
// apart from those that bring much less than the given frequency.
func (ly *layout) isReady(b *il.Block, frequency float64) bool {
	const manyPreds, minor = 16, 0.25
	if len(b.Preds) > manyPreds {
		return false
	}
	for _, pred := range b.Preds {
		from := pred.From
		if ly.final[from.ID] != from && len(from.Preds) == 1 {
			from = from.Preds[0].From
		}
		if !ly.placed[from.ID] && from.ID < b.ID && ly.profile.Block(pred.From) > minor*frequency {
			return false
		}
	}
	return true
}

// rotate moves the end of a loop's body in front of its header if that end only
// jumps back. The loop then ends in a branch that either repeats it or leaves.
func (ly *layout) rotate(body []*il.Block, loop *analysis.Loop) {
	if last := body[len(body)-1]; last.Term.Op != il.Jump || ly.successor(last, 0) != body[0] {
		return
	}
	for i := len(body) - 2; i >= 0; i-- {
		b := body[i]
		if len(b.Succs) != 2 || ly.loops.Of(b) != loop || ly.profile.Block(b) < 0.5*ly.profile.Block(loop.Header) {
			continue
		}
		for j := range b.Succs {
			if out := ly.successor(b, j); !loop.Contains(out) && !ly.profile.Cold(out) && ly.successor(b, 1-j) == body[i+1] {
				copy(body, slices.Concat(body[i+1:], body[:i+1]))
				return
			}
		}
	}
}
