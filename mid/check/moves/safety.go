package moves

import "minicc/mid/il"

// A risk is a new let that may get stuck, and where the old procedure is when it runs.
type risk struct {
	let   *il.Let
	block *il.Block
	next  int
}

// A cover is an old let that gets stuck if a new one does, or if some of the bytes that a new one loads are not there.
type cover struct {
	let   *il.Let
	bytes uint64
	// isAhead is set if it is the next run of the old let that counts, and not the latest.
	isAhead bool
	next    int32
}

const allBytes = ^uint64(0)

func (c *Checker) noteCover(now *il.Let, by cover) {
	if c.now.Info(now.Op).Is(il.Partial | il.Reads) {
		head := &c.newLets[now.Mark].covers
		by.next = *head
		c.covers = append(c.covers, by)
		*head = int32(len(c.covers))
	}
}

func (c *Checker) verifyRisks() error {
	for _, r := range c.risks {
		if !c.isSafe(r) {
			return c.now.At(r.let).Violates("safe", "the %v may get stuck where nothing did", r.let.Op)
		}
	}
	return nil
}

// isSafe reports whether the let cannot get stuck, or whether covers have run or are sure to.
func (c *Checker) isSafe(r risk) bool {
	l, home := r.let, c.now.BlockOf(r.let)
	lacking := uint64(1)
	if l.Op == il.Load {
		lacking = bytesFrom(0, l.Type.StoredSize())
	}
	for i := c.newLets[l.Mark].covers; i != 0 && lacking != 0; i = c.covers[i-1].next {
		old := c.covers[i-1].let
		inStep := c.blocks[c.old.BlockOf(old).ID].joinedTo == home && c.lets[old.Mark].before == c.newLets[l.Mark].at
		if !c.covers[i-1].isAhead && (inStep || c.precedes(old, r.block, r.next)) {
			lacking &^= c.covers[i-1].bytes
		}
	}
	if lacking == 0 || c.cannotGetStuck(l) {
		return true
	}
	c.search++
	return c.isAnticipated(l, r.block, r.next, lacking)
}

func (c *Checker) cannotGetStuck(l *il.Let) bool {
	if l.Op == il.Load {
		x := c.place(&path{old: c.old.Entry()}, l.Args[0])
		x.Size = l.Type.StoredSize()
		return c.objects.IsAccessible(x) || c.now.IsInsideObject(l.Args[0], x.Size)
	}
	if !l.Op.Is(il.Divides) {
		return false
	}
	divisor, known := c.now.IntValue(l.Args[1])
	return known && divisor > 0
}

// isAnticipated reports whether, from let next of b on, the old procedure is sure to run covers for the lacking bytes of l.
func (c *Checker) isAnticipated(l *il.Let, b *il.Block, next int, lacking uint64) bool {
	for _, old := range b.Lets[next:] {
		for i := c.newLets[l.Mark].covers; i != 0 && c.old.Info(old.Op).Is(il.Partial|il.Reads); i = c.covers[i-1].next {
			if c.covers[i-1].let == old {
				lacking &^= c.covers[i-1].bytes
			}
		}
		if lacking == 0 {
			return true
		}
		if c.old.IsAction(old) && !isPlainWrite(old) && (old.Op != il.Call || !c.objects.Returns(old)) {
			return false
		}
	}
	for i, e := range b.Succs {
		switch info := &c.blocks[e.To.ID]; {
		case !c.edge(il.Pred{From: b, Index: i}).taken:
		case info.search != c.search:
			info.search, info.onTrail, info.lacking = c.search, true, lacking
			ok := c.isAnticipated(l, e.To, 0, lacking)
			if info.onTrail = false; !ok {
				return false
			}
		case lacking&^info.lacking != 0, info.onTrail && !c.closesFiniteLoop(b, e.To):
			return false
		}
	}
	return len(b.Succs) > 0 || b.Term.Op == il.Unreachable
}

// closesFiniteLoop reports whether the edge between two old blocks goes round a loop that ends. The new procedure makes the same trips.
func (c *Checker) closesFiniteLoop(latch, header *il.Block) bool {
	if latch, header = c.blocks[latch.ID].partner, c.blocks[header.ID].partner; latch == nil || header == nil {
		return false
	}
	loop := c.loops.Around(header)
	return loop != nil && loop.Header == header && loop.Contains(latch) && loop.Ends()
}
