package regalloc

import (
	"math/bits"

	"minicc/mid/il"
)

// Fresh chooses a location for v that is not among taken.
type Fresh func(v il.Value, taken *Names) il.Location

// Smallest is the Fresh of the paper. With it, no more locations are used than
// there are variables in the largest live set.
func Smallest(_ il.Value, taken *Names) il.Location {
	for i, word := range taken.words {
		if ^word != 0 {
			return il.Location(64*i + bits.TrailingZeros64(^word))
		}
	}
	return il.Location(64 * len(taken.words))
}

// Assign gives each variable of a spilled procedure a register or a spill slot.
// It chooses by preference, so that few copies remain.
func Assign(p *il.Proc) []il.Location {
	ranges := findLiveRanges(p)
	return rassign(p, ranges, newChooser(p, ranges).fresh)
}

// AssignWith is Assign for any nested procedure that is renamed apart, with any
// choice of names. The result is indexed by variable.
func AssignWith(p *il.Proc, fresh Fresh) []il.Location { return rassign(p, findLiveRanges(p), fresh) }

// rassign visits each block after the block that defines it, and gives every
// binding a name that no live variable has. That needs no interference graph:
// whatever is live at a binding was bound further out, and has its name already.
func rassign(p *il.Proc, ranges *liveRanges, fresh Fresh) []il.Location {
	assignment := make([]il.Location, len(p.Values))
	for v := range assignment {
		assignment[v] = il.Nowhere
	}
	until := make([]point, len(p.Values))
	taken := &Names{words: make([]uint64, 1)}
	bind := func(vars []il.Value) {
		for _, v := range vars {
			assignment[v] = fresh(v, taken)
			taken.add(assignment[v])
		}
	}
	release := func(vars []il.Value, at point) {
		for _, v := range vars {
			if until[v] == at {
				taken.remove(assignment[v])
			}
		}
	}
	for _, b := range ranges.loops.Order {
		for _, s := range ranges.segments[b.ID] {
			until[s.v] = s.to
		}
		clear(taken.words)
		for _, v := range ranges.globals[b.ID] {
			taken.add(assignment[v])
		}
		bind(b.Params)
		release(b.Params, ranges.start[b.ID]+1)
		for i, l := range b.Lets {
			write := ranges.readPoint(b, i) + 1
			release(l.Args, write)
			bind(l.Outs)
			release(l.Args, write+1)
			release(l.Outs, write+1)
		}
	}
	return assignment
}

// Names is a set of locations.
type Names struct{ words []uint64 }

// Has reports whether loc is in the set.
func (n *Names) Has(loc il.Location) bool {
	return int(loc/64) < len(n.words) && n.words[loc/64]>>(loc%64)&1 != 0
}

func (n *Names) registers() il.RegSet { return il.RegSet(n.words[0]) }

func (n *Names) add(loc il.Location) {
	for int(loc/64) >= len(n.words) {
		n.words = append(n.words, 0)
	}
	n.words[loc/64] |= 1 << (loc % 64)
}

func (n *Names) remove(loc il.Location) { n.words[loc/64] &^= 1 << (loc % 64) }
