package regalloc

import (
	"math"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// distance counts the lets until a variable is next read.
type distance int32

const (
	dead     distance = math.MaxInt32
	farthest distance = dead / 2 // of a live variable

	// Crossing one of these edges counts as many lets, so that what is needed
	// only after a loop, or only on a rare path, goes to the frame first.
	loopExitDistance distance = 100_000
	coldDistance     distance = 20_000
)

// nextUses holds the distance from the start of each block to the next use of
// its globals and parameters. Passing a variable to a parameter is not a use:
// the distance runs on to where the parameter is read.
type nextUses struct {
	p       *il.Proc
	loops   *analysis.Loops
	profile *analysis.Profile
	// liveIn lists the globals of each block and then its parameters; atEntry is parallel to it.
	liveIn  [][]il.Value
	atEntry [][]distance
	// next is the working state: by variable, its next use as a position in the
	// current block. It is dead for all variables between blocks.
	next []distance
}

func findNextUses(p *il.Proc, loops *analysis.Loops, profile *analysis.Profile) *nextUses {
	u := &nextUses{p: p, loops: loops, profile: profile, liveIn: analysis.Liveness(p)}
	u.atEntry, u.next = make([][]distance, len(p.Blocks)), make([]distance, len(p.Values))
	for v := range u.next {
		u.next[v] = dead
	}
	total := 0
	for _, b := range p.Blocks {
		u.liveIn[b.ID] = append(u.liveIn[b.ID], b.Params...)
		total += len(u.liveIn[b.ID])
	}
	pool := slices.Repeat([]distance{farthest}, total)
	for id, list := range u.liveIn {
		u.atEntry[id], pool = pool[:len(list)], pool[len(list):]
	}
	// Each round carries distances over one more back edge. What lies beyond three is far enough.
	for range min(len(loops.All), 2) + 1 {
		for i := len(loops.Order) - 1; i >= 0; i-- {
			u.update(loops.Order[i])
		}
	}
	return u
}

// globals returns the part of liveIn that is not parameters.
func (u *nextUses) globals(b *il.Block) []il.Value {
	return u.liveIn[b.ID][:len(u.liveIn[b.ID])-len(b.Params)]
}

func (u *nextUses) update(b *il.Block) {
	u.startAtEnd(b, func(il.Value) {})
	for i := len(b.Lets); i >= 0; i-- {
		u.stepBack(letAt(b, i), i)
	}
	for i, v := range u.liveIn[b.ID] {
		u.atEntry[b.ID][i], u.next[v] = u.next[v], dead
	}
}

// letAt returns let i of b, counting the terminator as the last.
func letAt(b *il.Block, i int) *il.Let {
	if i == len(b.Lets) {
		return b.Term
	}
	return b.Lets[i]
}

// startAtEnd sets next for the variables that are live after the terminator of
// b, and calls found once for each.
func (u *nextUses) startAtEnd(b *il.Block, found func(il.Value)) {
	for i := range b.Succs {
		e := &b.Succs[i]
		base := distance(len(b.Lets)+1) + u.edgeLength(b, e)
		liveIn := u.liveIn[e.To.ID]
		firstParam := len(liveIn) - len(e.Args)
		for j, v := range liveIn {
			if j >= firstParam {
				if v = e.Args[j-firstParam]; !u.p.IsVar(v) {
					continue
				}
			}
			if u.next[v] == dead {
				found(v)
			}
			u.next[v] = min(u.next[v], base+min(u.atEntry[e.To.ID][j], farthest), farthest)
		}
	}
}

func (u *nextUses) edgeLength(from *il.Block, e *il.Edge) distance {
	if loop := u.loops.Of(from); loop != nil && !loop.Contains(e.To) {
		return loopExitDistance
	}
	if u.profile.Cold(e.To) && !u.profile.Cold(from) {
		return coldDistance
	}
	return 0
}

// stepBack moves next from after l to before it.
func (u *nextUses) stepBack(l *il.Let, position int) {
	for _, v := range l.Outs {
		u.next[v] = dead
	}
	for _, v := range l.Args {
		if u.p.IsVar(v) {
			u.next[v] = distance(position)
		}
	}
}
