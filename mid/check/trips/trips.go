// Package trips checks steps in which new code does several trips of an old loop at once.
//
// The old loop stays as it was, and the new code stands before it. The judgment is: if the tests at the
// start of the new code pass, it has the effect of the first n trips, and the run goes on as it would after
// those; if one fails, nothing has happened. Nothing else in the procedure has changed. There are three ways:
//
//	in turn       a new loop runs chunks of copies of the trip, without the latch's test     joint.go
//	at once       one MemSet or MemCopy stands for all the trips                             transfer.go
//	in lockstep   a new loop runs each access for a whole chunk before the next              lockstep.go
//
// This file has their frame. In lockstep, each new access must also stand for old ones (access.go), each lane must
// agree with the old value on its trip (lanes.go), and no two accesses that may meet may change places (order.go).
package trips

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/objects"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// The rules that a verdict may name.
const (
	frameRule  = "same trips"
	laneRule   = "same lanes"
	accessRule = "same accesses"
	orderRule  = "dependence"
	sumRule    = "regrouping"
)

// maxSize bounds the trips of a chunk, so that a set of them fits in a word.
const maxSize = 64

// Checker keeps its tables from one step to the next. The zero Checker is ready for use.
type Checker struct {
	old     *shadow.Proc
	objects *objects.Facts // of old
	p       shadow.Proc    // the joint procedure
	polys   series.Analysis
	spans   map[il.Value]span
	was     []*il.Block // by ID in p: the block of old, or nil for a new one
}

// A batch is the new code for one loop. Its blocks are those of the joint procedure.
type batch struct {
	*Checker
	annot.Batch
	// start follows the tests, and join is the old loop's preheader now.
	start, join *il.Block
	// Finish really takes resume, unless that is nil or resumesIf is zero, and otherwise exit. It first gives old variables the values in rebound.
	resume    *il.Edge
	resumesIf il.Value
	exit      il.Edge
	rebound   map[il.Value]il.Value
	// turns counts the copies of the trip, and untested is the old block whose branch they lack.
	turns    int
	untested *il.Block

	loop   *series.Loop
	blocks []*il.Block // the old loop's
	// results are the old loop's variables that are read outside it.
	results []il.Value
	facts   *series.Facts // in start
	count   *series.Count

	// The new loop does covered trips, in chunks of size.
	chunks      *series.Loop
	head, latch *il.Block
	size        int
	covered     il.Value
}

// Check decides whether p, which is IL/I, refines old.
func (c *Checker) Check(old *shadow.Proc, memory *objects.Facts, p *il.Proc, w annot.Trips) error {
	c.old, c.objects, c.spans = old, memory, map[il.Value]span{}
	batches, err := c.join(p, w)
	if err != nil {
		return err
	}
	c.polys.Reset(&c.p)
	owner := make([]*batch, len(c.p.Blocks))
	for _, b := range batches {
		if err := b.findLoop(); err != nil {
			return err
		}
		for _, block := range b.blocks {
			owner[block.ID] = b
		}
	}
	for _, block := range c.p.Blocks {
		for operands := range block.Operands() {
			for _, v := range operands {
				if home := c.p.Home(v); home != nil && owner[home.ID] != nil && owner[home.ID] != owner[block.ID] {
					owner[home.ID].results = append(owner[home.ID].results, v)
				}
			}
		}
	}
	for _, b := range batches {
		if err := b.check(); err != nil {
			return err
		}
	}
	return nil
}

func (b *batch) refuse(rule, format string, args ...any) error {
	return check.Site{Proc: &b.p.Proc, Block: b.join.Succs[0].To}.Violates(rule, format, args...)
}

func (c *Checker) isNew(v il.Value) bool { return int(v) >= c.old.NumHandles() }

func (b *batch) inLoop(v il.Value) bool { return !b.loop.IsInvariant(v) }

func (b *batch) back() *il.Edge { return b.loop.Back.Edge() }

// original returns the let of old that l, a let of the old loop, is.
func (c *Checker) original(l *il.Let) *il.Let { return c.was[c.p.BlockOf(l).ID].Lets[c.p.Index(l)] }

// isSound reports whether v, which the new code reads, is no poison.
func (b *batch) isSound(v il.Value) bool {
	if home := b.p.Home(v); home != nil && b.start.Dominates(home) {
		return !b.polys.MayBePoison(v, home.Parent)
	}
	return !b.polys.MayBePoison(v, b.start.Parent)
}

func (b *batch) findLoop() error {
	header := b.join.Succs[0].To
	if b.loop = b.polys.Around(header); b.loop == nil || b.loop.Header != header || b.loop.Entry.From != b.join || b.loop.Exit() == nil {
		return b.refuse(frameRule, "there is no loop with one entry and a test at its end")
	}
	b.blocks = b.loop.Blocks()
	if slices.ContainsFunc(b.blocks, func(block *il.Block) bool { return b.was[block.ID] == nil }) {
		return b.refuse(frameRule, "the loop has changed within")
	}
	return nil
}

func (b *batch) check() error {
	for block := b.Preheader; block != b.start; block = block.Succs[0].To {
		if b.polys.MayBePoison(block.Term.Args[0], block.Parent) || len(block.Succs[0].To.Preds) != 1 {
			return b.refuse(frameRule, "the test of %v may be of poison, or be bypassed", block.Term.Args[0])
		}
		if err := b.areHarmless(b.newLets(block)); err != nil {
			return err
		}
	}
	b.facts = b.polys.At(b.start)
	if b.count = b.facts.Count(b.loop); b.count == nil || b.Way != annot.InTurn && !b.loop.Completes() {
		return b.refuse(frameRule, "the number of trips is not known, or a trip may do more than store")
	}
	if b.exit.To != nil && !sameEdge(b.exit, *b.loop.Exit()) {
		return b.refuse(frameRule, "the new code takes another exit")
	}
	if b.Way == annot.AtOnce {
		return b.checkTransfer()
	}
	if err := b.checkChunks(); err != nil {
		return err
	}
	if b.Way == annot.InTurn {
		return b.checkTurns()
	}
	return b.checkLockstep()
}

// newLets returns those of a block that the step has added, without the Barrier of Finish.
func (b *batch) newLets(block *il.Block) []*il.Let {
	if old := b.was[block.ID]; old != nil {
		return block.Lets[len(old.Lets):]
	}
	return block.Lets[:len(block.Lets)-int(il.Truth(block == b.Finish))]
}

func (b *batch) areHarmless(lets []*il.Let) error {
	for _, l := range lets {
		if !b.p.IsSpeculable(l) {
			return b.p.At(l).Violates(accessRule, "the new %v may be stuck or have an effect", l.Op)
		}
	}
	return nil
}

// operands returns those of the let that binds v, if it has the operation and the relation and promises nothing. Otherwise they are None.
func (c *Checker) operands(v il.Value, op il.Op, cond il.Cond) (x, y il.Value) {
	if l := c.p.DefBy(v, op); l != nil && l.Cond == cond && !l.NoWrap {
		return l.Args[0], l.Args[1]
	}
	return il.None, il.None
}

// checkChunks checks that the new loop has this frame, in which the old one would make at least covered trips:
//
//	if trips >= size then ... let covered = trips & -size in head (..., 0)
//	fun head (..., index) = ... if index + size != covered then head (..., index + size) else finish ()
//	fun finish () = ... if covered != trips then old (...) else exit (...)
//
// If finish always goes to the old loop, then trips is one less than that would make.
func (b *batch) checkChunks() error {
	b.head = b.start.Succs[0].To
	chunks := b.polys.Around(b.head)
	if chunks == nil || chunks.Header != b.head || chunks.Entry.From != b.start || chunks.Exit() == nil || chunks.Back.Index != 0 ||
		chunks.Exit().To != b.Finish || len(b.Finish.Preds) != 1 || b.start == b.Preheader || b.resume == nil {
		return b.refuse(frameRule, "the new blocks are no loop between the tests and the old loop")
	}
	b.chunks, b.latch = chunks, chunks.Back.From
	next, covered := b.operands(b.latch.Term.Args[0], il.Cmp, il.Ne)
	index, step := b.operands(next, il.Add, 0)
	trips, multiple := b.operands(covered, il.And, 0)
	size, _ := b.p.IntValue(step)
	b.size, b.covered = int(size), covered
	tested, least := b.operands(b.Preheader.Term.Args[0], il.Cmp, il.GeU)
	last := len(b.head.Params) - 1
	if last < 0 || b.head.Params[last] != index || !b.p.IsInt(b.start.Succs[0].Args[last], 0) || b.latch.Succs[0].Args[last] != next ||
		b.p.TypeOf(index) != il.I64 || size <= 0 || size > maxSize || size&(size-1) != 0 || !b.p.IsInt(multiple, -size) || tested != trips || least != step {
		return b.refuse(frameRule, "the new loop does not run once for each whole chunk")
	}
	repeats := b.polys.Of(trips, series.Wrapping)
	if b.exit.To != nil {
		if x, y := b.operands(b.resumesIf, il.Cmp, il.Ne); x != covered || y != trips {
			return b.refuse(frameRule, "the old loop is not resumed just if trips are left")
		}
		repeats = repeats.Offset(-1)
	}
	if !b.count.IsRepeats(repeats) {
		return b.refuse(frameRule, "%v does not count the trips", trips)
	}
	return b.areHarmless(b.newLets(b.Finish))
}

// isOnTrip reports whether n, which is computed outside the loops, is the value that v has on a trip.
func (b *batch) isOnTrip(n, v il.Value, trip series.Poly) bool {
	s, isAffine := b.polys.Series(b.loop, v, series.Wrapping)
	value, fits := s.At(trip)
	t := b.p.TypeOf(v)
	return isAffine && fits && b.p.TypeOf(n) == t && b.isSound(n) && b.polys.Congruent(b.polys.Of(n, series.Wrapping), value, t) &&
		(t != il.I64 || b.polys.KeepsPointer(v, n, b.loop))
}

// resumesCounter reports whether the header's parameter i is a counter that resumes after the covered trips.
func (b *batch) resumesCounter(i int) bool {
	return b.isOnTrip(b.resume.Args[i], b.loop.Header.Params[i], b.polys.Of(b.covered, series.Wrapping))
}

// checkResults checks that Finish binds all that is read after the old loop, and nothing from outside it, as isLast says.
func (b *batch) checkResults(isLast func(n, v il.Value) bool) error {
	for v := range b.rebound {
		if !b.inLoop(v) {
			return b.refuse("unchanged", "a variable from outside the loop is bound again")
		}
	}
	for _, v := range slices.Concat(b.results, b.exit.Args) {
		if n, isBound := b.rebound[v]; b.exit.To != nil && b.inLoop(v) && !(isBound && isLast(n, v)) {
			return b.refuse(frameRule, "%v does not get the value that it has on the last trip", v)
		}
	}
	return nil
}

// checkTurns goes on from [draft.foldTurns]. The last copy has left the old variables as the last covered trip does.
func (b *batch) checkTurns() error {
	if b.turns != b.size || b.untested != b.loop.Back.From || len(b.rebound) > 0 {
		return b.refuse(frameRule, "a chunk has %d copies of the trip, and counts as %d", b.turns, b.size)
	}
	for i, v := range b.resume.Args {
		if v != b.back().Args[i] && !b.resumesCounter(i) {
			return b.refuse(frameRule, "%v resumes with another value", b.loop.Header.Params[i])
		}
	}
	return b.areHarmless(slices.Concat(b.start.Lets, b.head.Lets))
}
