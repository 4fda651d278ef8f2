package cells

import (
	"cmp"
	"slices"

	"minicc/mid/check/objects"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Promotion decides on memory that lives in variables while loops run.
//
// This file reads the step: each difference must be part of some cell, as listed
// there. Then legal.go decides from the old code alone whether the cell is right.
type Promotion struct {
	old    *shadow.Proc
	p      *il.Proc
	facts  *objects.Facts
	series series.Analysis

	cells []*cell
	// byVar has the cell of each new variable, or nil for one that is part of an address.
	byVar map[il.Value]*cell
	// firstTrip has, for those, the old variable whose value on the first trip they have.
	firstTrip map[il.Value]variableIn
	promoted  map[*series.Loop][]*cell
	seen      []int // by block: the last search that got there
	searches  int
}

type variableIn struct {
	loop *series.Loop
	v    il.Value
}

// A cell is a new variable that is loaded at the end of the block before a loop.
type cell struct {
	loop *series.Loop
	fill *il.Let // that load
	// previous, unless it is None, is a copy that is taken at the top of the header.
	previous il.Value
	// The rest are old lets in the loop. The reads are loads that have become copies of the variable, or of previous.
	reads []*il.Let
	// The value that each of the sources loads or stores is assigned to the variable.
	sources []*il.Let
	// sinks is set if some of those were stores and are gone. Each exit then stores the variable, where and as fill loads it.
	sinks bool
}

// Check decides whether p is old with some cells. The facts are about old.
func (c *Promotion) Check(old *shadow.Proc, facts *objects.Facts, p *il.Proc) error {
	c.old, c.p, c.facts, c.cells = old, p, facts, c.cells[:0]
	c.byVar, c.firstTrip, c.promoted = map[il.Value]*cell{}, map[il.Value]variableIn{}, map[*series.Loop][]*cell{}
	c.seen, c.searches = shadow.Cleared(c.seen, len(old.Blocks)), 0
	c.series.Reset(old)
	if err := old.Lockstep(p, true, c.block); err != nil {
		return err
	}
	for _, b := range old.Blocks {
		for i := range b.Succs {
			if !c.spills(b, i) {
				return old.At(b.Term).Violates("promotion", "the edge does not store just the cells of the loop that it leaves")
			}
		}
	}
	for _, cell := range c.cells {
		if fault := c.fault(cell); fault != "" {
			return old.At(cell.loop.Header.Term).Violates("promotion", "%s", fault)
		}
	}
	return nil
}

// block meets the block before a loop earlier than those in it.
func (c *Promotion) block(was, b *il.Block) error {
	lets := b.Lets
	for len(lets) > 0 && c.takesPrevious(was, lets[0]) {
		lets = lets[1:]
	}
	for _, l := range was.Lets {
		if len(lets) == 0 || !shadow.SameLet(l, lets[0]) && !c.replaces(l, lets[0]) {
			return c.old.At(l).Violates("promotion", "the let has changed, and not to a copy to or from a cell")
		}
		for lets = lets[1:]; len(lets) > 0 && lets[0].Mark == 0 && c.assigns(l, lets[0]); {
			lets = lets[1:]
		}
	}
	for _, l := range lets {
		if !c.prepares(was, l) {
			return c.old.At(was.Term).Violates("promotion", "a new %v has no part in a cell", l.Op)
		}
	}
	return nil
}

// cellAt returns the cell of v, if b is in its loop.
func (c *Promotion) cellAt(v il.Value, b *il.Block) *cell {
	if cell := c.byVar[v]; cell != nil && cell.loop.Contains(b) {
		return cell
	}
	return nil
}

// declares reports whether l binds one variable, which nothing has bound so far.
func (c *Promotion) declares(l *il.Let, of *cell) bool {
	if _, bound := c.byVar[l.Dst()]; bound || len(l.Outs) != 1 || !isNew(c.old, c.p, l.Dst()) || c.p.TypeOf(l.Dst()) != l.Type {
		return false
	}
	c.byVar[l.Dst()] = of
	return true
}

func (c *Promotion) takesPrevious(b *il.Block, l *il.Let) bool {
	if l.Op != il.Copy || l.Mark != 0 {
		return false
	}
	cell := c.cellAt(l.Args[0], b)
	if cell == nil || cell.loop.Header != b || cell.previous != il.None || !isCopy(l, cell.fill.Type, l.Dst(), cell.fill.Dst()) || !c.declares(l, cell) {
		return false
	}
	cell.previous = l.Dst()
	return true
}

func isPlainAccess(l *il.Let) bool { return (l.Op == il.Load || l.Op == il.Store) && !l.Mem.Volatile }

func (c *Promotion) replaces(l, now *il.Let) bool {
	if l.Op == il.Store && c.assigns(l, now) {
		c.byVar[now.Dst()].sinks = true
		return true
	}
	if l.Op != il.Load || l.Mem.Volatile || now.Op != il.Copy {
		return false
	}
	cell := c.cellAt(now.Args[0], c.old.BlockOf(l))
	if cell == nil || l.Type != cell.fill.Type || !isCopy(now, l.Type, l.Dst(), cmp.Or(cell.previous, cell.fill.Dst())) {
		return false
	}
	cell.reads = append(cell.reads, l)
	return true
}

// assigns reports whether now gives a cell the value that the old let l loads or stores.
func (c *Promotion) assigns(l, now *il.Let) bool {
	cell, value := c.cellAt(now.Dst(), c.old.BlockOf(l)), l.Dst()
	if l.Op == il.Store {
		value = l.Args[1]
	}
	if cell == nil || !isPlainAccess(l) || l.Type != cell.fill.Type || !isCopy(now, l.Type, cell.fill.Dst(), value) {
		return false
	}
	cell.sources = append(cell.sources, l)
	return true
}

// prepares takes a new let at the end of b: the load of a cell, or a let of the loop as it runs on the first trip.
func (c *Promotion) prepares(b *il.Block, l *il.Let) bool {
	if b.Term.Op != il.Jump {
		return false
	}
	loop := c.series.Around(b.Succs[0].To)
	switch original := c.old.Let(l.Mark); {
	case loop == nil || loop.Entry.From != b:
		return false
	case l.Op == il.Load:
		cell := &cell{loop: loop, fill: l}
		c.cells, c.promoted[loop] = append(c.cells, cell), append(c.promoted[loop], cell)
		return !l.Mem.Volatile && c.declares(l, cell)
	case original == nil || !loop.Contains(c.old.BlockOf(original)) || !c.old.IsSpeculable(original) || !shadow.SameOperation(original, l) ||
		!slices.EqualFunc(l.Args, original.Args, func(now, old il.Value) bool { return c.isFirst(loop, now, old) }):
		return false
	default:
		c.firstTrip[l.Dst()] = variableIn{loop, original.Dst()}
		return c.declares(l, nil)
	}
}

// isFirst reports whether now has, before the loop, the value of old on the first trip.
func (c *Promotion) isFirst(loop *series.Loop, now, old il.Value) bool {
	if loop.IsInvariant(old) || slices.Contains(loop.Header.Params, old) {
		return now == loop.Entry.Edge().Through(old)
	}
	return c.firstTrip[now] == variableIn{loop, old}
}

// spills reports whether edge i of b stores the cells that sink out of the loop that it leaves, and does nothing else.
func (c *Promotion) spills(b *il.Block, i int) bool {
	var stores []*il.Let
	if via := c.p.Blocks[b.ID].Succs[i].To; via.ID >= len(c.old.Blocks) {
		stores = via.Lets
	}
	for loop := c.series.Around(b); loop != nil && !loop.Contains(b.Succs[i].To); loop = loop.Outer {
		for _, cell := range c.promoted[loop] {
			if !cell.sinks {
				continue
			}
			if len(stores) == 0 || stores[0].Op != il.Store || stores[0].Mem.Volatile || stores[0].Type != cell.fill.Type ||
				!slices.Equal(stores[0].Args, []il.Value{cell.fill.Args[0], cell.fill.Dst()}) || stores[0].Mem != cell.fill.Mem {
				return false
			}
			stores = stores[1:]
		}
	}
	return len(stores) == 0
}
