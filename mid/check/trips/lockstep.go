package trips

import (
	"slices"

	"minicc/mid/check/series"
	"minicc/mid/il"
)

// lockstep checks a new loop that works on all the trips of a chunk at once. For an innermost loop it has
// no branches, but for masked stores. For a nest it has a twin of each old block, and all trips go the same way.
type lockstep struct {
	*batch
	origins   map[il.Mark]*il.Let // the old loop's lets, by the marks that new ones claim
	twins     map[*il.Block]*il.Block
	twinEdges map[il.Pred]il.Edge

	accesses []*access
	loaded   map[lane]element
	clock    int // counts the new accesses

	sums    []sum
	shares  map[il.Value][]lane // by trip, for each parameter that is a sum
	partial map[il.Value]bool   // what depends on a sum

	goals   map[goal]bool
	assumed []goal
	choices map[goal]lane
	affine  map[il.Value]*series.Series
}

func (b *batch) checkLockstep() error {
	c := &lockstep{
		batch: b, origins: map[il.Mark]*il.Let{}, twins: map[*il.Block]*il.Block{b.loop.Header: b.head},
		twinEdges: map[il.Pred]il.Edge{b.loop.Entry: b.start.Succs[0], b.loop.Back: b.latch.Succs[0]},
		loaded:    map[lane]element{}, shares: map[il.Value][]lane{}, partial: map[il.Value]bool{},
		goals: map[goal]bool{}, choices: map[goal]lane{}, affine: map[il.Value]*series.Series{},
	}
	body := c.checkInnermost
	if c.isNest() {
		body = c.checkNest
	}
	for _, step := range []func() error{c.survey, c.findSums, body, c.checkFinish, c.checkAssumptions, c.checkOrder} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (c *lockstep) isNest() bool { return len(c.loop.Inner) > 0 }

func (c *lockstep) on(number int) trip { return trip{c, number} }

// inLane returns the trip that the witness puts in a lane, counting through all the vectors of one value.
func (c *lockstep) inLane(i int) trip {
	if c.Backwards {
		return c.on(c.size - 1 - i)
	}
	return c.on(i)
}

// tripsWhere returns the set of the trips of which such holds.
func (c *lockstep) tripsWhere(such func(trip) bool) (trips uint64) {
	for i := range c.size {
		if such(c.on(i)) {
			trips |= 1 << i
		}
	}
	return trips
}

func (c *lockstep) allTrips() uint64 { return 1<<c.size - 1 }

func (c *lockstep) survey() error {
	for _, b := range c.blocks {
		for _, l := range b.Lets {
			if l.Type.IsVector() || l.Type > il.F64 || !c.p.IsPure(l) && l.Op != il.Load && l.Op != il.Store {
				return c.refuse(laneRule, "the old %v does not fit in a lane", l.Op)
			}
			if c.origins[c.p.LetWas(l)] = l; !c.p.IsPure(l) {
				c.accesses = append(c.accesses, c.describe(b, l))
			}
		}
	}
	return nil
}

// A place is a new block, and when it runs.
type place struct {
	block *il.Block
	// twin is the block of a nest that it runs with, or after whose loop it runs if sunk is set.
	twin *il.Block
	sunk bool
	// guarded, if not nil, is the only access that the block makes. It runs if all trips store there or, with some, if any does.
	guarded *access
	some    bool
}

// visit checks the lets of a new block that are not harmless.
func (c *lockstep) visit(at place) error {
	for _, l := range at.block.Lets {
		if c.p.IsSpeculable(l) {
			continue
		}
		old := c.origins[c.p.LetWas(l)]
		if old == nil || l.Mem.Volatile {
			return c.p.At(l).Violates(accessRule, "the new %v stands for nothing", l.Op)
		}
		if a := c.accessFor(old); a != nil && (l.Op == il.Load || l.Op == il.Store) {
			if err := c.checkAccess(l, a, at); err != nil {
				return err
			}
		} else if home := c.p.BlockOf(old); a != nil || home != at.twin && !c.isCertain(home) || !c.on(0).repeats(c.term(lane{l.Dst(), 0}), old) {
			return c.p.At(l).Violates(accessRule, "the new %v may be stuck where the old loop was not", l.Op)
		}
	}
	return nil
}

// isCertain reports whether b is a block of an innermost loop that every trip runs.
func (c *lockstep) isCertain(b *il.Block) bool { return !c.isNest() && b.Dominates(c.loop.Back.From) }

func (c *lockstep) checkInnermost() error {
	if err := c.visit(place{block: c.start}); err != nil {
		return err
	}
	for b, n := c.head, 0; n <= len(c.accesses); b, n = b.Succs[1].To, n+1 {
		if err := c.visit(place{block: b}); err != nil || b == c.latch {
			return err
		}
		if err := c.checkGuard(b); err != nil {
			return err
		}
	}
	return c.refuse(frameRule, "a chunk does not come to its end")
}

// checkGuard checks the branches round a masked store:
//
//	if some trip stores then (if some trip does not then some () else all ()) else after ()
func (c *lockstep) checkGuard(b *il.Block) error {
	refusal := func() error { return c.refuse(accessRule, "the branch in %v does not guard a store by its mask", b) }
	storing := c.anyLane(b)
	if storing == il.None {
		return refusal()
	}
	test, after := b.Succs[0].To, b.Succs[1].To
	skipping := c.p.DefBy(c.anyLane(test), il.Not)
	if skipping == nil {
		return refusal()
	}
	var a *access
	for _, l := range test.Succs[0].To.Lets {
		if l.Op == il.Store {
			a = c.accessFor(c.origins[c.p.LetWas(l)])
		}
	}
	if a == nil || a.covered != 0 || !c.merges(storing, il.Or, a.block) || !c.merges(skipping.Args[0], il.And, a.block) {
		return refusal()
	}
	for i, arm := range test.Succs {
		a.covered = 0
		if err := c.visit(place{block: arm.To, guarded: a, some: i == 0}); err != nil {
			return err
		}
		if a.covered != c.allTrips() || arm.To.Term.Op != il.Jump || arm.To.Succs[0].To != after {
			return refusal()
		}
	}
	return c.areHarmless(test.Lets)
}

func (c *lockstep) checkNest() error {
	isTaken := map[*il.Block]bool{c.head: true}
	for _, old := range c.blocks {
		twin := c.twins[old]
		if err := c.visit(place{block: twin, twin: old}); err != nil {
			return err
		}
		if old == c.loop.Back.From && twin == c.latch {
			continue
		}
		if twin.Term.Op != old.Term.Op || old.Term.Op != il.Jump && (old.Term.Op != il.If ||
			c.tripsWhere(func(t trip) bool { return t.same(lane{twin.Term.Args[0], 0}, old.Term.Args[0]) }) != c.allTrips()) {
			return c.refuse(laneRule, "not all the trips of a chunk go on from %v as the new loop does", old)
		}
		for i, e := range twin.Succs {
			if between := e.To; c.p.BlockWas(between) == 0 && between.Term.Op == il.Jump && len(between.Preds) == 1 {
				if err := c.visit(place{block: between, twin: old, sunk: true}); err != nil {
					return err
				}
				if inner := c.polys.Around(old); inner == c.loop || !inner.HasOneExit() || inner.Exit() != &old.Succs[i] {
					return c.refuse(frameRule, "%v follows no inner loop", between)
				}
				e = between.Succs[0]
			}
			to := old.Succs[i].To
			if c.twins[to] == nil && !isTaken[e.To] && c.chunks.Contains(e.To) {
				c.twins[to], isTaken[e.To] = e.To, true
			}
			if c.twinEdges[il.Pred{From: old, Index: i}] = e; c.twins[to] != e.To || to == c.loop.Header {
				return c.refuse(frameRule, "%v has no twin", to)
			}
		}
	}
	return c.areHarmless(c.start.Lets)
}

// checkFinish checks the values with which the run goes on.
func (c *lockstep) checkFinish() error {
	last := c.on(c.size - 1)
	for i, v := range c.resume.Args {
		if j := slices.IndexFunc(c.sums, func(s sum) bool { return s.index == i }); j >= 0 {
			if err := c.checkSum(c.sums[j], v); err != nil {
				return err
			}
		} else if !c.resumesCounter(i) && !last.same(lane{v, 0}, c.back().Args[i]) {
			return c.refuse(frameRule, "%v resumes with another value", c.loop.Header.Params[i])
		}
	}
	return c.checkResults(func(n, v il.Value) bool {
		i := slices.Index(c.back().Args, v)
		return i >= 0 && n == c.resume.Args[i] || c.isOnTrip(n, v, c.polys.Of(c.covered, series.Wrapping).Offset(-1))
	})
}

func (c *lockstep) checkAssumptions() error {
	for i := 0; i < len(c.assumed); i++ { // which may grow
		if g := c.assumed[i]; !c.on(g.trip).isInductive(g) {
			return c.refuse(laneRule, "%v does not keep up with %v", g.v, g.old)
		}
	}
	return nil
}
