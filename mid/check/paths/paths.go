// Package paths checks the steps that copy blocks: each path through the new procedure is
// a path through the old one, with the same lets, and is taken by the same runs.
//
// The two run in lockstep. Within one procedure a copy binds the variables of its
// original, so under the imperative reading they hold the same values on both sides at all
// times, but for poison that has become a number. So what is known of the old procedure may
// decide a branch of the new, or choose a cheaper operation. inlining.go is for copies from
// other procedures, and looping.go for calls that become jumps.
package paths

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/integers"
	"minicc/mid/check/objects"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Checker keeps its tables from step to step. The zero Checker is ready for use.
type Checker struct {
	old    *shadow.Proc
	memory *objects.Facts
	p      *il.Proc

	integers integers.Facts
	poison   integers.Poison
	series   series.Analysis
	repeats  map[*series.Loop]uint64 // the trips after the first

	visits   []visit // by ID
	arrivals []arrival
	added    []addedLet // those that are in scope
	addedAt  []int32    // by new variable: its place in added
	search   int32      // numbers the searches, so that none must clear the marks of the last
	foreseen []int32    // by old ID: see surelyTests
}

type visit struct {
	arrivals int32 // the head of a list, or 0
	// What the last search that came here wanted to know.
	search int32
	wanted int
}

// An arrival is a way into a copy, from the copy before. It stands for an edge of the old procedure.
type arrival struct {
	from *il.Block
	old  il.Pred
	// passed is the last new branch on the way, if there is one, and truth how it has gone.
	passed test
	truth  bool
	next   int32
}

// Copies checks a step that [annot.Paths] describes.
func (c *Checker) Copies(old *shadow.Proc, memory *objects.Facts, p *il.Proc, w annot.Paths) error {
	c.old, c.memory, c.p, c.search = old, memory, p, 0
	c.integers.Reset(old, w.Bounds)
	c.poison.Reset(old)
	c.series.Reset(old)
	c.repeats = map[*series.Loop]uint64{}
	c.visits, c.foreseen = shadow.Cleared(c.visits, len(p.Blocks)), shadow.Cleared(c.foreseen, len(old.Blocks))
	c.addedAt = shadow.Cleared(c.addedAt, len(p.Values)-old.NumHandles())
	c.arrivals = append(c.arrivals[:0], arrival{})
	if c.original(p.Entry()) != old.Entry() {
		return c.at(p.Entry()).Violates("same path", "the entry is a copy of another block")
	}
	for _, b := range p.Blocks {
		if c.original(b) == nil { // it is checked with each edge that leads to it
			continue
		}
		if err := c.block(b, w.Decided); err != nil {
			return err
		}
	}
	for _, b := range p.Blocks {
		if original := c.original(b); original != nil && len(b.Succs) == 1 && len(original.Succs) > 1 && !c.isDecided(b, w.Decided[b]) {
			return c.at(b).Violates("decided", "the branch on %v is gone, but a run may take another way", original.Term.Args[0])
		}
	}
	return nil
}

func (c *Checker) original(b *il.Block) *il.Block { return c.old.Block(b.Mark) }

func (c *Checker) at(b *il.Block) check.Site { return check.Site{Proc: c.p, Block: b} }

// block compares the copy b with its original. A branch that is gone is left for later, when all arrivals are known.
func (c *Checker) block(b *il.Block, decided annot.Decisions) error {
	old := c.original(b)
	if !slices.Equal(b.Params, old.Params) || len(b.Lets) < len(old.Lets) {
		return c.at(b).Violates("same lets", "the block differs from its original")
	}
	for i, l := range old.Lets {
		if !c.refines(old, l, b.Lets[i]) {
			return c.at(b).Violates("same lets", "a %v has changed, and may not give the same", l.Op)
		}
	}
	c.added = c.added[:0]
	if err := c.add(b, b.Lets[len(old.Lets):], old); err != nil {
		return err
	}
	way := arrival{from: b, old: il.Pred{From: old}}
	if (shadow.SameLet(b.Term, old.Term) || c.isTrimmed(old, b.Term)) && len(b.Succs) == len(old.Succs) {
		for way.old.Index = range b.Succs {
			if err := c.follow(&b.Succs[way.old.Index], way, 0); err != nil {
				return err
			}
		}
		return nil
	}
	if b.Term.Op == il.Jump && len(old.Succs) > 1 {
		way.old.Index = decided[b].Succ
	} else if len(old.Succs) != 1 {
		return c.at(b).Violates("same path", "the block ends otherwise than its original")
	}
	if uint(way.old.Index) >= uint(len(old.Succs)) {
		return c.at(b).Violates("witness", "the branch has no such successor")
	}
	return c.leave(b, way, 0)
}

// leave checks a terminator that the old run does not have: wherever it leads, it stands for the one edge way.old.
func (c *Checker) leave(b *il.Block, way arrival, depth int) error {
	switch {
	case b.Term.Op == il.Jump && len(b.Succs) == 1:
		return c.follow(&b.Succs[0], way, depth)
	case b.Term.Op != il.If || len(b.Succs) != 2:
		return c.at(b).Violates("same path", "the run ends or parts here, and did not before")
	}
	var err error
	if way.passed, err = c.newTest(b, way.old); err != nil {
		return err
	}
	for i := range b.Succs {
		way.truth = i == 0
		if err := c.follow(&b.Succs[i], way, depth); err != nil {
			return err
		}
	}
	return nil
}

// follow checks that e leads to a copy of the target of way.old, with its arguments. New blocks may stand between.
func (c *Checker) follow(e *il.Edge, way arrival, depth int) error {
	const maxNewBlocks = 8 // so they form no cycle
	to, old := e.To, way.old.Edge()
	switch {
	case uint(to.ID) >= uint(len(c.p.Blocks)) || c.p.Blocks[to.ID] != to:
		return c.at(way.from).Violates("well-formed", "%v is not in the procedure", to)

	case to.Mark == 0 && to.IsStuck() && c.isIdleDefault(way.old):
		return nil

	case to.Mark == 0 && len(to.Params)+len(e.Args) == 0 && depth < maxNewBlocks:
		defer func(scope int) { c.added = c.added[:scope] }(len(c.added))
		if err := c.add(to, to.Lets, way.old.From); err != nil {
			return err
		}
		return c.leave(to, way, depth+1)

	case c.original(to) != old.To || !slices.Equal(e.Args, old.Args):
		return c.at(way.from).Violates("same path", "%v is applied where the original applies another block, or to other arguments", to)
	}
	v := &c.visits[to.ID]
	way.next, v.arrivals = v.arrivals, int32(len(c.arrivals))
	c.arrivals = append(c.arrivals, way)
	return nil
}
