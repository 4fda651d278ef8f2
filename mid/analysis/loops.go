// Package analysis computes facts about IL procedures: loops, estimated
// frequencies, liveness, aliasing, constants, ranges, known bits and poison. An
// analysis takes a nested procedure, changes no code, and describes the procedure
// as it was at that moment. Package affine, below, reads the counters of loops.
package analysis

import "minicc/mid/il"

// Loops is the forest of natural loops. A cycle with several entries is not a loop.
type Loops struct {
	// All lists the loops, each before the one that contains it.
	All []*Loop
	// Order lists all blocks so that those of each loop stand together, and only
	// the edges that close a cycle go backwards.
	Order []*il.Block

	innermost []*Loop
	position  []int32 // in Order
}

// Loop is a header and the blocks that it dominates and that can come back to it.
type Loop struct {
	// ID is the loop's index in Loops.All.
	ID       int
	Header   *il.Block
	Parent   *Loop
	Children []*Loop
	// Depth is 1 for an outermost loop.
	Depth int
	// Blocks is the loop's part of Loops.Order. It starts with the header, and includes inner loops.
	Blocks []*il.Block

	forest      *Loops
	start, size int32
}

// FindLoops returns the loops of p.
func FindLoops(p *il.Proc) *Loops {
	n := len(p.Blocks)
	forest := &Loops{innermost: make([]*Loop, n), position: make([]int32, n)}
	var outermost []*Loop // by ID: a loop known to contain this one, or itself
	var work []*il.Block
	for i := n - 1; i >= 0; i-- {
		header := p.Blocks[i]
		for _, pred := range header.Preds {
			if header.Dominates(pred.From) {
				work = append(work, pred.From)
			}
		}
		if len(work) == 0 {
			continue
		}
		loop := &Loop{ID: len(forest.All), Header: header, forest: forest, size: 1}
		forest.All, outermost = append(forest.All, loop), append(outermost, loop)
		forest.innermost[i] = loop
		work = loop.claim(work, outermost)
	}
	forest.arrange(p)
	return forest
}

// claim walks backwards from the latches in work, and takes the blocks and the
// loops that it meets. It returns work, empty.
func (loop *Loop) claim(work []*il.Block, outermost []*Loop) []*il.Block {
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if inner := loop.forest.innermost[b.ID]; inner == nil {
			loop.forest.innermost[b.ID] = loop
			loop.size++
		} else {
			for outermost[inner.ID] != inner {
				inner, outermost[inner.ID] = outermost[inner.ID], loop
			}
			if inner == loop {
				continue
			}
			inner.Parent, outermost[inner.ID] = loop, loop
			loop.size += inner.size
			b = inner.Header
		}
		for _, pred := range b.Preds {
			work = append(work, pred.From)
		}
	}
	return work
}

// arrange fills in Order, and what follows from it.
func (ls *Loops) arrange(p *il.Proc) {
	ls.Order = make([]*il.Block, len(p.Blocks))
	next := make([]int32, len(ls.All)+1) // the next free position in each loop, and outside all
	cursor := func(loop *Loop) *int32 {
		if loop == nil {
			return &next[len(ls.All)]
		}
		return &next[loop.ID]
	}
	for _, b := range p.Blocks {
		loop := ls.innermost[b.ID]
		if loop != nil && loop.Header == b {
			loop.start, loop.Depth = *cursor(loop.Parent), 1
			*cursor(loop.Parent) += loop.size
			*cursor(loop) = loop.start
			loop.Blocks = ls.Order[loop.start : loop.start+loop.size : loop.start+loop.size]
			if loop.Parent != nil {
				loop.Depth += loop.Parent.Depth
				loop.Parent.Children = append(loop.Parent.Children, loop)
			}
		}
		at := cursor(loop)
		ls.Order[*at], ls.position[b.ID] = b, *at
		*at++
	}
}

// Of returns the innermost loop around b, or nil. A block that was made after
// the analysis is in no loop.
func (ls *Loops) Of(b *il.Block) *Loop {
	if b.ID >= len(ls.innermost) {
		return nil
	}
	return ls.innermost[b.ID]
}

// HeadedBy returns the loop whose header is b, or nil.
func (ls *Loops) HeadedBy(b *il.Block) *Loop {
	if loop := ls.Of(b); loop != nil && loop.Header == b {
		return loop
	}
	return nil
}

// Depth returns the number of loops around b.
func (ls *Loops) Depth(b *il.Block) int {
	if loop := ls.Of(b); loop != nil {
		return loop.Depth
	}
	return 0
}

// Position returns the index of b in Order.
func (ls *Loops) Position(b *il.Block) int { return int(ls.position[b.ID]) }

// Contains reports whether b is in the loop, or in one of its inner loops.
func (loop *Loop) Contains(b *il.Block) bool {
	position := loop.forest.position
	return b.ID < len(position) && uint32(position[b.ID]-loop.start) < uint32(loop.size)
}

// Exits returns the edges that leave the loop.
func (loop *Loop) Exits() []il.Pred {
	var exits []il.Pred
	for _, b := range loop.Blocks {
		for i := range b.Succs {
			if !loop.Contains(b.Succs[i].To) {
				exits = append(exits, il.Pred{From: b, Index: i})
			}
		}
	}
	return exits
}
