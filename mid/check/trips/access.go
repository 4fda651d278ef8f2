package trips

import (
	"math/bits"
	"slices"

	"minicc/mid/check/series"
	"minicc/mid/il"
)

// An access is a load or a store of the old loop, and what the new loop has made of it.
type access struct {
	let   *il.Let
	block *il.Block
	// If it is affine, it touches Start + Step*k + innerStep*i on trip k of the loop and trip i of inner, which may be nil.
	isAffine bool
	series.Series
	inner     *series.Loop
	innerStep series.Poly

	// first and last are the times of the new accesses that stand for it, or zero.
	first, last int
	// covered is the set of the trips whose store has been made.
	covered uint64
	// hoisted is set if a load is made before the new loop, and sunk if a store is made only after inner.
	hoisted, sunk bool
	// shuffled is set if the stores of one chunk are not simply made in the order of their trips.
	shuffled bool
	later    map[*il.Block]bool // the blocks that may follow block on one trip
}

func (a *access) size() int64 { return a.let.Type.Size() }

// An element is what one lane of a new load reads: what an old access touches on each of some trips.
type element struct {
	*access
	trips uint64
}

func (e element) isOf(l *il.Let, trip int) bool { return e.trips>>trip&1 != 0 && e.let == l }

func (c *lockstep) describe(b *il.Block, l *il.Let) *access {
	a := &access{let: l, block: b}
	if inner := c.polys.Around(b); inner == c.loop {
		a.Series, a.isAffine = c.polys.Series(c.loop, l.Args[0], series.Wrapping)
	} else if within, ok := c.polys.Series(inner, l.Args[0], series.Wrapping); ok && inner.Outer == c.loop && within.Step.IsInvariant(c.loop) {
		a.inner, a.innerStep = inner, within.Step
		a.Series, a.isAffine = c.polys.SeriesOf(c.loop, within.Start, il.I64)
	}
	return a
}

func (c *lockstep) accessFor(l *il.Let) *access {
	if i := slices.IndexFunc(c.accesses, func(a *access) bool { return a.let == l }); i >= 0 {
		return c.accesses[i]
	}
	return nil
}

// checkAccess checks a new load or store that stands for a. A load may stand for a store, to read what that writes back.
func (c *lockstep) checkAccess(l *il.Let, a *access, at place) error {
	refuse := func(rule, why string) error { return c.p.At(l).Violates(rule, "the new %v %s", l.Op, why) }
	if c.clock++; a.first == 0 {
		a.first = c.clock
	}
	a.last, a.hoisted, a.sunk = c.clock, a.hoisted || at.block == c.start, a.sunk || at.sunk
	isStore, masked := l.Op == il.Store, !c.isNest() && !c.isCertain(a.block)
	switch {
	case l.Type.Elem() != a.let.Type || l.Mem != l.Mem.Common(a.let.Mem):
		return refuse(accessRule, "has another type")
	case isStore && (a.let.Op != il.Store || a.hoisted) || at.guarded != nil && (at.guarded != a || !isStore):
		return refuse(accessRule, "is out of place")
	case at.sunk && !(isStore && a.isAffine && a.innerStep.Is(0) && a.inner == c.polys.Around(at.twin) && a.block.Dominates(at.twin)):
		return refuse(accessRule, "is not the last of a series that write the same bytes")
	case c.isNest() && !at.sunk && at.twin != a.block:
		return refuse(accessRule, "is not made just when the old one is")
	}
	address, scrapped := l.Args[0], c.p.DefBy(l.Args[0], il.Select)
	if at.some {
		if scrapped == nil || l.Type.IsVector() || !c.isScrap(scrapped.Args[2], a.size()) || !c.isSound(l.Args[1]) {
			return refuse(accessRule, "may be seen, or be stuck, when its trip makes none")
		}
		address = scrapped.Args[1]
	}
	offset, isExact, ok := c.offsetFrom(a, address)
	if masked && (at.guarded != nil && !isExact || at.guarded == nil && !c.mayTouch(l, a, isExact)) {
		return refuse(accessRule, "may touch what its trip does not")
	}
	for i := range l.Type.Lanes() {
		trips := c.tripsWhere(func(t trip) bool {
			if !a.isAffine {
				return i == 0 && t.same(lane{address, 0}, a.let.Args[0])
			}
			return ok && c.polys.Equal(offset.Offset(int64(i)*a.size()), a.Step.Scale(int64(t.number)))
		})
		t := c.on(bits.TrailingZeros64(trips))
		switch {
		case trips == 0 || isStore && (trips != 1<<t.number || trips&a.covered != 0):
			return refuse(accessRule, "has an address that is not that of a trip, or not of one more")
		case !isStore:
			c.loaded[lane{l.Dst(), i}] = element{a, trips}
			continue
		case at.some && !t.reaches(lane{scrapped.Args[0], 0}, a.block):
			return refuse(laneRule, "is not made just if its trip makes it")
		case !t.stores(lane{l.Args[1], i}, a, masked && at.guarded == nil):
			return refuse(laneRule, "has a lane that is not what its trip stores")
		}
		a.shuffled = a.shuffled || trips < a.covered || masked && at.guarded == nil
		a.covered |= trips
	}
	return nil
}

// offsetFrom returns how far a new address lies beyond what a touches on the first trip of the chunk. That is exact if
// it also holds where the old address is poison, or not computed.
func (c *lockstep) offsetFrom(a *access, address il.Value) (offset series.Poly, isExact, ok bool) {
	first, old := c.on(0), a.let.Args[0]
	if !first.same(lane{address, 0}, old) {
		base, added := c.operands(address, il.Add, 0)
		if base == il.None || !c.isSound(added) || !first.same(lane{base, 0}, old) {
			return offset, false, false
		}
		address, offset = base, c.polys.Of(added, series.Wrapping)
	}
	return offset, !c.isNest() && !c.isCertain(a.block) && first.counts(lane{address, 0}, old, il.I64.Bits()), true
}

// isScrap reports whether size bytes at the address lie in a new slot, which no old access reaches.
func (c *lockstep) isScrap(address il.Value, size int64) bool {
	info := &c.p.Values[address]
	return info.Kind == il.SlotAddr && int(info.Slot) >= len(c.old.Slots) && info.Bits == 0 && size <= c.p.Slots[info.Slot].Size
}

// mayTouch reports whether l may be made on the trips that do not make a. A store then writes back what is there. Nobody can tell,
// if it has no type, and the trip writes there anyway or the object is private.
func (c *lockstep) mayTouch(l *il.Let, a *access, isExact bool) bool {
	isCertain := func(writing bool) bool {
		touches := map[*il.Block]bool{}
		for _, other := range c.accesses {
			if other.size() >= a.size() && (!writing || other.let.Op == il.Store) && (other.let.Args[0] == a.let.Args[0] ||
				isExact && other.isAffine && c.polys.Equal(other.Start, a.Start) && c.polys.Equal(other.Step, a.Step)) {
				touches[other.block] = true
			}
		}
		return touches[c.loop.Header] || !c.following(c.loop.Header, touches)[c.loop.Back.From]
	}
	target := c.objects.Target(c.original(a.let))
	if a.let.Op == il.Load {
		return isCertain(false) || c.objects.IsAccessible(target)
	}
	return l.Mem == il.Access{} && (isCertain(true) || c.objects.IsPrivate(target.Object) && isCertain(false))
}

// following returns the blocks that a trip may run after from, without running one of those to avoid.
func (c *lockstep) following(from *il.Block, avoid map[*il.Block]bool) map[*il.Block]bool {
	found := map[*il.Block]bool{}
	for work := []*il.Block{from}; len(work) > 0; work = work[1:] {
		for _, e := range work[0].Succs {
			if work[0] != c.loop.Back.From && !found[e.To] && !avoid[e.To] {
				found[e.To], work = true, append(work, e.To)
			}
		}
	}
	return found
}

// stores reports whether n is what a stores. With writesBack, on a trip that does not store it is what a new load has found there.
func (t trip) stores(n lane, a *access, writesBack bool) bool {
	if !writesBack {
		return t.same(n, a.let.Args[1])
	}
	x := t.term(n)
	return x.op == il.Select && t.reaches(x.args[0], a.block) && t.same(x.args[1], a.let.Args[1]) && t.loaded[t.term(x.args[2]).lane].isOf(a.let, t.number)
}
