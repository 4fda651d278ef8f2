package cells

import (
	"slices"

	"minicc/mid/check/series"
	"minicc/mid/il"
)

// fault says why the cell may differ from the memory that it stands for, or returns nothing.
func (c *Promotion) fault(cell *cell) string {
	for outer := cell.loop.Outer; outer != nil; outer = outer.Outer {
		if c.promoted[outer] != nil {
			return "a loop with cells lies in another"
		}
	}
	members := slices.Concat(cell.reads, cell.sources)
	// The new accesses may claim no more of types than each that they stand for.
	if slices.ContainsFunc(cell.reads, func(l *il.Let) bool { return !isWeaker(cell.fill.Mem, l.Mem) }) ||
		cell.sinks && slices.ContainsFunc(cell.sources, func(l *il.Let) bool { return !isWeaker(cell.fill.Mem, l.Mem) }) {
		return "the cell is accessed with a type that the loop does not claim"
	}
	models := slices.DeleteFunc(slices.Clone(members), func(l *il.Let) bool { return !c.isFirst(cell.loop, cell.fill.Args[0], l.Args[0]) })
	if len(models) == 0 {
		return "the cell is loaded from elsewhere"
	}
	if !c.facts.IsAccessible(c.facts.Target(models[0])) && !c.isCertain(cell.loop, models) {
		return "the load of the cell may be undefined where the loop is not"
	}
	if cell.previous != il.None {
		return c.carryFault(cell, models[0])
	}
	return c.placeFault(cell, models[0], members)
}

func isWeaker(x, than il.Access) bool { return x.Common(than) == x }

// placeFault decides on a cell whose address stays the same. Nothing but its members may
// change what its reads give, or, if its stores are put off, write those bytes or depend on them.
func (c *Promotion) placeFault(cell *cell, model *il.Let, members []*il.Let) string {
	loop, place := cell.loop, c.facts.Target(model)
	for _, l := range members {
		if x := c.facts.Target(l); !x.SameBase(place) || x.Offset != place.Offset || !loop.IsInvariant(x.Base) || !loop.IsInvariant(x.Index) {
			return "the accesses to the cell have different addresses"
		}
		place.Tags = place.Tags.Common(l.Mem)
	}
	if slices.ContainsFunc(cell.sources, func(l *il.Let) bool { return l.Op != il.Store }) {
		return "a load assigns the cell"
	}
	// Where no store has run, what is written back must be unseen, and readable as any type.
	if cell.sinks && !c.isCertain(loop, cell.sources) && (!c.facts.IsPrivate(place.Object) || cell.fill.Mem != il.Access{}) {
		return "an exit may store where the loop has not"
	}
	tests := c.series.Entering(loop)
	for _, l := range c.memory(loop) {
		if slices.Contains(members, l) {
			continue
		}
		if len(cell.reads) > 0 && c.facts.MayChange(l, place) || cell.sinks && (c.facts.MayWrite(l, place) || c.facts.MayObserve(place, l)) {
			if !isPlainAccess(l) || !tests.NeverMeet(loop, model, l) {
				return "a " + c.p.Info(l.Op).Name + " in the loop may touch the bytes of the cell"
			}
		}
	}
	return ""
}

// carryFault decides on a cell that takes to the next trip what its one read loads there.
// Each trip accesses those bytes by a source, and nothing else writes them on that trip, or before the read on the next.
func (c *Promotion) carryFault(cell *cell, read *il.Let) string {
	loop, size := cell.loop, read.Type.StoredSize()
	walk, isAffine := c.series.Series(loop, read.Args[0], series.Wrapping)
	if !isAffine || cell.sinks || !slices.Equal(cell.reads, []*il.Let{read}) {
		return "the carried cell does not serve just one load that walks through memory"
	}
	// start returns the address of l on the first trip, if l keeps pace with the read.
	start := func(l *il.Let) (series.Poly, bool) {
		s, ok := c.series.Series(loop, l.Args[0], series.Wrapping)
		return s.Start, ok && c.series.Equal(s.Step, walk.Step)
	}
	next := walk.Start.Plus(walk.Step)
	for _, l := range cell.sources {
		if at, ok := start(l); !ok || !c.series.Equal(at, next) || l.Op == il.Load && !isWeaker(l.Mem, read.Mem) {
			return "the cell is given other bytes than the next trip loads"
		}
	}
	if !c.search(loop, cell.sources, false) {
		return "a trip may leave the carried cell as it was"
	}
	tests, anywhere := c.series.Entering(loop), c.facts.Target(read).Anywhere()
	for _, l := range c.memory(loop) {
		if !c.facts.MayChange(l, anywhere) {
			continue
		}
		if l.Op != il.Store {
			return "a " + c.p.Info(l.Op).Name + " in the loop may change the carried bytes"
		}
		at, keepsPace := start(l)
		misses := func(bytes series.Poly) bool {
			return tests.Apart(series.Bytes(at, l.Type.StoredSize()), series.Bytes(bytes, size))
		}
		if !(keepsPace && (l.Mark > read.Mark || misses(walk.Start)) && (slices.Contains(cell.sources, l) || misses(next))) && !tests.NeverMeet(loop, read, l) {
			return "a store in the loop may change the carried bytes"
		}
	}
	for _, b := range loop.Blocks() { // or else the marks would not tell what comes first
		if slices.ContainsFunc(b.Succs, func(e il.Edge) bool { return e.To.ID <= b.ID && e.To != loop.Header && loop.Contains(e.To) }) {
			return "the loop that carries a cell has a cycle in it"
		}
	}
	return ""
}

// memory returns the lets of the loop that may read or write memory.
func (c *Promotion) memory(loop *series.Loop) (lets []*il.Let) {
	for _, b := range loop.Blocks() {
		for _, l := range b.Lets {
			if l.Op.Is(il.Reads | il.Writes) {
				lets = append(lets, l)
			}
		}
	}
	return lets
}

// isCertain reports whether each run that enters the loop is stuck, or gets to one of the lets with no action that shows.
func (c *Promotion) isCertain(loop *series.Loop, lets []*il.Let) bool {
	return c.search(loop, lets, true)
}

// search reports whether no trip goes round the loop without one of the lets. If it is
// strict, neither does one leave, stay in an inner cycle, or take an action that need not come back.
func (c *Promotion) search(loop *series.Loop, lets []*il.Let, strict bool) bool {
	c.searches++
	for work := []*il.Block{loop.Header}; len(work) > 0; work = work[1:] {
		b := work[0]
		met := slices.IndexFunc(b.Lets, func(l *il.Let) bool { return slices.Contains(lets, l) || strict && !c.comesBack(l) })
		if met >= 0 {
			if !slices.Contains(lets, b.Lets[met]) {
				return false
			}
			continue
		}
		for _, e := range b.Succs {
			inner := c.series.Around(e.To)
			if e.To == loop.Header || strict && (!loop.Contains(e.To) || e.To.ID <= b.ID && (inner.Header != e.To || !inner.Contains(b) || !inner.Ends())) {
				return false
			}
			if loop.Contains(e.To) && c.seen[e.To.ID] != c.searches {
				c.seen[e.To.ID], work = c.searches, append(work, e.To)
			}
		}
	}
	return true
}

func (c *Promotion) comesBack(l *il.Let) bool {
	isWrite := l.Op == il.Store || l.Op == il.MemCopy || l.Op == il.MemSet
	return !c.old.IsAction(l) || isWrite && !l.Mem.Volatile || l.Op == il.Call && c.facts.Returns(l)
}
