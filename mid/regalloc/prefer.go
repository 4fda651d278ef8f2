package regalloc

import (
	"cmp"
	"fmt"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// chooser is the Fresh of Assign. When the walk first meets a web, the chooser
// picks the register that looks cheapest over the whole web and reserves it
// there. Later members take that register if it is free, and other webs avoid
// it. None of this bears on correctness.
type chooser struct {
	p       *il.Proc
	ranges  *liveRanges
	profile *analysis.Profile
	webs    webs
	home    []*il.Block
	// reserved and lost hold, by point, the registers that some web is counting
	// on, and those that a let clobbers as it writes.
	reserved, lost []il.RegSet
	// unsaved holds the preserved registers that nothing uses yet.
	unsaved il.RegSet

	slots    map[il.Type][]busySlot // each in the order in which they fall idle
	nextSlot il.Location
}

func newChooser(p *il.Proc, ranges *liveRanges) *chooser {
	c := &chooser{
		p: p, ranges: ranges, profile: analysis.Frequencies(p, ranges.loops), home: p.DefBlocks(),
		reserved: make([]il.RegSet, ranges.points), lost: make([]il.RegSet, ranges.points),
		unsaved: p.Machine.Preserved, slots: map[il.Type][]busySlot{}, nextSlot: il.FirstSpillSlot,
	}
	c.webs = findWebs(p, ranges, c.profile)
	for _, b := range p.Blocks {
		for i, l := range b.Lets {
			if l.Regs != nil {
				c.lost[ranges.readPoint(b, i)+1] = l.Regs.Clobbers
			}
		}
	}
	c.reserveFixed()
	return c
}

// reserveFixed settles the webs that want a fixed register before the walk
// begins, so that others do not take it just ahead of them.
func (c *chooser) reserveFixed() {
	for v := range il.Value(len(c.webs)) {
		w := &c.webs[v]
		if len(w.hints) == 0 || c.p.Values[v].Spilled {
			continue
		}
		best := c.cheapest(w.segments, w.hints, c.p.Machine.RegistersFor(c.p.TypeOf(v)))
		for _, h := range w.hints {
			if h.reg == best {
				c.reserve(w, w.segments, best)
				break
			}
		}
	}
}

func (c *chooser) fresh(v il.Value, taken *Names) il.Location {
	w := c.webs.of(v)
	if c.p.Values[v].Spilled {
		if w.loc == il.Nowhere {
			w.loc = c.spillSlot(w, SpillType(c.p.TypeOf(v)))
		}
		return w.loc
	}
	free := c.p.Machine.RegistersFor(c.p.TypeOf(v)) &^ taken.registers()
	if free == 0 {
		panic(fmt.Sprintf("no register is free for variable %d in block %d", v, c.home[v].ID))
	}
	switch {
	case w.loc == il.Nowhere:
		c.reserve(w, w.segments, c.cheapest(w.segments, w.hints, free))
	case !free.Has(w.loc):
		return c.displace(v, w, free)
	}
	return w.loc
}

// displace finds a register for v when that of its web is taken. If v is a
// loop's parameter the rest of the web follows it, so that the loop has no copy.
func (c *chooser) displace(v il.Value, w *web, free il.RegSet) il.Location {
	b := c.home[v]
	first := firstEndingAfter(w.segments, c.ranges.start[b.ID])
	var end point
	loop := c.ranges.loops.HeadedBy(b)
	followed := loop != nil && c.p.Def(v) == nil
	if followed {
		end = c.ranges.end(loop.Blocks[len(loop.Blocks)-1])
	} else {
		const lookAhead = 16
		for w.segments[first].v != v {
			first++
		}
		last := first
		for last+1 < min(len(w.segments), first+lookAhead) && w.segments[last+1].v == v {
			last++
		}
		end = w.segments[last].to
	}
	segments := w.segments[first:firstEndingAfter(w.segments, end)]
	reg, planned := c.cheapest(segments, nil, free), w.loc
	c.reserve(w, segments, reg)
	if !followed {
		w.loc = planned
	}
	return reg
}

func (c *chooser) reserve(w *web, segments []segment, reg il.Location) {
	var old il.RegSet
	if w.loc != il.Nowhere {
		old = il.Regs(w.loc)
	}
	for _, s := range segments {
		for at := s.from; at < s.to; at++ {
			c.reserved[at] = c.reserved[at]&^old | 1<<reg
		}
	}
	w.loc = reg
	c.unsaved &^= 1 << reg
}

// cheapest returns the register among candidates that is expected to need the fewest copies.
func (c *chooser) cheapest(segments []segment, hints []hint, candidates il.RegSet) il.Location {
	const saveCost, evacuationCost, displacementCost = 0.9, 2, 1.1
	var cost [il.FirstSpillSlot]float64
	charge := func(regs il.RegSet, amount float64) {
		for r := range (regs & candidates).All() {
			cost[r] += amount
		}
	}
	charge(c.unsaved, saveCost)
	charge(c.p.Machine.Preserved, 1e-7) // all else being equal, leave these to those who need them
	for _, s := range segments {
		frequency := c.profile.Block(c.p.Blocks[s.block])
		reserved := c.reserved[s.from]
		for at := s.from + 1; at < s.to; at++ {
			reserved |= c.reserved[at]
			if c.lost[at] != 0 {
				charge(c.lost[at], evacuationCost*frequency)
			}
		}
		charge(reserved, displacementCost*frequency)
	}
	for _, h := range hints {
		reg := h.reg
		if reg == il.Nowhere {
			reg = c.webs.of(h.other).loc
		}
		if reg.IsReg() {
			cost[reg] -= h.weight
		}
	}
	best := candidates.First()
	for r := range candidates.All() {
		if cost[r] < cost[best] {
			best = r
		}
	}
	return best
}

// SpillType returns the type of the spill slot that holds a value of type t.
func SpillType(t il.Type) il.Type {
	switch {
	case t.IsInt():
		return il.I64
	case t.Size() <= 8:
		return il.F64
	}
	return il.Vector(il.I64, int(t.Size()/8))
}

// busySlot is a spill slot, and the point from which it is idle.
type busySlot struct {
	loc   il.Location
	until point
}

// spillSlot gives a web a slot that is idle from the web's first point to its last.
func (c *chooser) spillSlot(w *web, t il.Type) il.Location {
	slots := c.slots[t]
	slot := busySlot{c.nextSlot, w.segments[len(w.segments)-1].to}
	if len(slots) > 0 && slots[0].until <= w.segments[0].from {
		slot.loc, slots = slots[0].loc, slots[1:]
	} else {
		c.nextSlot++
	}
	i, _ := slices.BinarySearchFunc(slots, slot, func(a, b busySlot) int { return cmp.Compare(a.until, b.until+1) })
	c.slots[t] = slices.Insert(slots, i, slot)
	return slot.loc
}
