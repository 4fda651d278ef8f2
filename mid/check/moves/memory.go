package moves

import (
	"slices"

	"minicc/mid/check/objects"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// A moment is a state of memory, in the old procedure: the one after the latest run of
// the action with that mark or, if it is negative, at the latest entry to that block.
// The zero moment is none of them.
type moment int32

// findMoments gives each let of both procedures the moment at which it runs.
func (c *Checker) findMoments() {
	for _, b := range c.old.Blocks {
		info := &c.blocks[b.ID]
		info.entry = c.entryMoment(b)
		now := info.entry
		for _, l := range b.Lets {
			if c.lets[l.Mark].before = now; c.old.IsAction(l) && !c.lets[l.Mark].dropped {
				now = moment(l.Mark)
			}
		}
		c.lets[b.Term.Mark].before = now
	}
	c.newExit = shadow.Cleared(c.newExit, len(c.now.Blocks))
	for _, b := range c.now.Blocks {
		var now moment
		if origin := c.origin(b); origin != nil {
			now = c.blocks[origin.ID].entry
		} else if len(b.Preds) == 1 {
			now = c.newExit[b.Preds[0].From.ID]
		}
		for _, l := range b.Lets {
			if c.now.IsAction(l) && !c.hasMoved(l) {
				now = c.newLets[l.Mark].at
			}
			c.newLets[l.Mark].at = now
		}
		c.newExit[b.ID] = now
	}
}

// entryMoment is that at the end of all the block's predecessors, if they agree.
func (c *Checker) entryMoment(b *il.Block) (m moment) {
	for _, pred := range b.Preds {
		if !c.edge(pred).taken {
			continue
		}
		exit := c.lets[pred.From.Term.Mark].before
		if pred.From.ID >= b.ID || m != 0 && m != exit {
			return -moment(b.Mark)
		}
		m = exit
	}
	if m == 0 {
		return -moment(b.Mark)
	}
	return m
}

func isWrite(l *il.Let) bool      { return l.Op == il.Store || l.Op == il.MemCopy || l.Op == il.MemSet }
func isPlainWrite(l *il.Let) bool { return isWrite(l) && !l.Mem.Volatile }

// target returns the bytes that an old load reads, or that an old write writes. Its variables are stand-ins.
func (c *Checker) target(p *path, l *il.Let) objects.Access {
	size := l.Type.StoredSize()
	if l.Op == il.MemCopy || l.Op == il.MemSet {
		if n, known := c.now.IntValue(c.standIn[l.Args[2]]); known && n >= 0 {
			return c.at(p, l.Args[0], n, il.Access{})
		}
		return c.at(p, l.Args[0], objects.AnySize, il.Access{})
	}
	return c.at(p, l.Args[0], size, l.Mem)
}

func (c *Checker) at(p *path, address il.Value, size int64, tags il.Access) objects.Access {
	w := c.standIn[address]
	if w == il.None {
		return objects.Access{Object: c.objects.Of(address), Size: objects.AnySize, Tags: tags}
	}
	x := c.place(p, w)
	if x.Size, x.Tags = size, tags; x.Base != il.None {
		if c.old.Home(w) != nil {
			address = w // what it was loaded as may be traced to an object
		}
		x.Object = c.objects.Of(address)
	}
	return x
}

// place takes a new address apart. It gives the Object only if it needs no Base.
func (c *Checker) place(p *path, address il.Value) (x objects.Access) {
	peel := func(v il.Value) il.Value {
		for sum := c.now.DefBy(v, il.Add); sum != nil; sum = c.now.DefBy(v, il.Add) {
			addend := sum.Args[1]
			for l := c.now.DefBy(addend, il.Select); l != nil && c.original(l) == nil && c.unfold(p, addend) != il.None; l = c.now.DefBy(addend, il.Select) {
				addend = c.unfold(p, addend)
			}
			n, isNumber := c.now.IntValue(addend)
			if !isNumber {
				break
			}
			v, x.Offset = sum.Args[0], x.Offset+n
		}
		return v
	}
	x.Base = peel(address)
	if sum := c.now.DefBy(x.Base, il.Add); sum != nil {
		if x.Base, x.Index = peel(sum.Args[0]), peel(sum.Args[1]); c.now.IsConst(x.Index) {
			x.Base, x.Index = x.Index, x.Base
		}
	}
	if base := c.now.Values[x.Base]; c.now.IsConst(x.Base) {
		if x.Object, x.Offset = c.objects.OfConstant(&base), x.Offset+base.Bits; x.Object != objects.Unknown {
			x.Base = il.None
		} else {
			x.Base = c.now.Displaced(x.Base, -base.Bits)
		}
	}
	return x
}

// wanted says that the bytes of an access are those of a new value, from one of them on.
type wanted struct {
	objects.Access
	part
}

// isLoaded reports whether the new value w is what the old load gives. It searches backwards on every path.
func (c *Checker) isLoaded(at *path, load *il.Let, w il.Value) bool {
	c.search++
	s := loadSearch{c, at, load}
	want := wanted{c.target(at, load), c.partOf(w, 0, load.Type.StoredSize())}
	return want.Size > 0 && (s.isNewLoad(want, c.lets[load.Mark].before) || s.before(c.old.BlockOf(load), c.old.Index(load), want))
}

type loadSearch struct {
	*Checker
	at   *path
	load *il.Let
}

// before reports whether memory is as wanted before let end of b.
func (s loadSearch) before(b *il.Block, end int, want wanted) bool {
	for _, l := range slices.Backward(b.Lets[:end]) {
		if l.Op != il.Load && !s.old.IsAction(l) {
			continue
		}
		if isWrite(l) || l.Op == il.Load {
			x := s.target(s.at, l)
			if !l.Mem.Volatile && x.Covers(want.Access) && s.supplies(l, want.Offset-x.Offset, want) {
				return true
			}
			if l.Op != il.Load && s.objects.MayFeed(x, want.Access) {
				return false
			}
		} else if s.objects.MayChange(l, unnamed(want.Access)) {
			return false
		}
		if s.old.IsAction(l) && s.isNewLoad(want, s.lets[l.Mark].before) {
			return true
		}
	}
	return b.ID > 0 && !slices.ContainsFunc(b.Preds, func(pred il.Pred) bool { return s.edge(pred).taken && !s.along(pred, want) })
}

// unnamed is for questions in which the facts would compare the old procedure's names with stand-ins.
func unnamed(x objects.Access) objects.Access {
	if x.Base != il.None || x.Index != il.None {
		return x.Anywhere()
	}
	return x
}

// isNewLoad reports whether what is wanted was loaded from its place, at the given moment.
func (s loadSearch) isNewLoad(want wanted, now moment) bool {
	l := s.now.DefBy(want.v, il.Load)
	if l == nil || s.newLets[l.Mark].at != now || !claimsNoMore(l.Mem, want.Tags) {
		return false
	}
	x := s.place(s.at, l.Args[0])
	if !x.SameBase(want.Access) || x.Offset+want.first != want.Offset {
		return false
	}
	s.noteCover(l, cover{let: s.load, bytes: bytesFrom(want.first, want.Size), isAhead: true})
	return true
}

// supplies reports whether the old access l, from its byte skip on, has the wanted value.
func (s loadSearch) supplies(l *il.Let, skip int64, want wanted) bool {
	switch l.Op {
	case il.Load:
		v := s.standIn[l.Dst()]
		return v != il.None && claimsNoMore(l.Mem, want.Tags) && s.samePart(s.partOf(v, skip, want.Size), want.part, want.Size)
	case il.Store:
		v := s.standIn[l.Args[1]]
		return v != il.None && s.samePart(s.partOf(v, skip, want.Size), want.part, want.Size)
	case il.MemSet:
		for i := range want.Size {
			if !s.samePart(part{s.standIn[l.Args[1]], 0}, part{want.v, want.first + i}, 1) {
				return false
			}
		}
		return true
	}
	return false
}

// along goes back over an edge. What it binds becomes its arguments, and the rest must be the same before it.
func (s loadSearch) along(pred il.Pred, want wanted) bool {
	e := pred.Edge()
	joins, partner := s.blocks[e.To.ID].entries > 1, s.blocks[e.To.ID].partner
	isFixed := func(w il.Value) bool {
		home := s.now.Home(w)
		return !joins || home == nil || partner != nil && home != partner && home.Dominates(partner)
	}
	if i := slices.Index(e.To.Params, want.Base); i >= 0 && want.Index == il.None {
		offset := want.Offset
		want.Access = s.Checker.at(s.at, e.Args[i], want.Size, want.Tags)
		want.Offset += offset
	} else if !isFixed(want.Base) || !isFixed(want.Index) {
		return false
	}
	if now := s.edge(pred).now; now != nil && now.To != nil && s.through(now, want.v) != want.v {
		want.part = s.partOf(s.through(now, want.v), want.first, want.Size)
	} else if !isFixed(want.v) && (now == nil || now.To != s.now.Home(want.v) || s.now.Def(want.v) != nil) {
		return false
	}
	if s.isNewLoad(want, s.lets[pred.From.Term.Mark].before) {
		return true
	}
	info := &s.blocks[pred.From.ID]
	if info.search == s.search {
		return info.wanted == want
	}
	info.search, info.wanted = s.search, want
	return s.before(pred.From, len(pred.From.Lets), want)
}

// isDead reports whether nothing depends on what an old write writes. It searches forwards on every path.
func (c *Checker) isDead(write *il.Let) bool {
	x := c.objects.Target(write)
	c.search++
	return c.objects.IsNeverRead(x.Object) || c.isDeadFrom(c.old.BlockOf(write), c.old.Index(write)+1, x)
}

func (c *Checker) isDeadFrom(b *il.Block, start int, x objects.Access) bool {
	for _, l := range b.Lets[start:] {
		switch {
		case !c.old.Info(l.Op).Is(il.Reads | il.Writes):
		case c.objects.MayObserve(x, l) || l.Mem.Volatile && !c.objects.IsPrivate(x.Object):
			return false
		case isPlainWrite(l) && c.objects.Target(l).Covers(x):
			return true
		}
	}
	// Round a cycle the variables of an address change, and another thread may look for ever.
	mayCycle := x.Base == il.None && x.Index == il.None && c.objects.IsPrivate(x.Object)
	for _, e := range b.Succs {
		info := &c.blocks[e.To.ID]
		if e.To.ID <= b.ID && !mayCycle {
			return false
		}
		if info.search != c.search {
			if info.search = c.search; !c.isDeadFrom(e.To, 0, x) {
				return false
			}
		}
	}
	return !c.objects.MayObserve(x, b.Term)
}

// makeStores takes a new store, which must do the work of old ones. It reports false if the old procedure must first leave its block.
func (c *Checker) makeStores(p *path, store *il.Let) (done bool, err error) {
	x := c.place(p, store.Args[0])
	x.Size = store.Type.StoredSize()
	for {
		if parts := c.tiling(p, x); parts != nil {
			return true, c.replaceStores(p, parts, store, x)
		}
		for !p.oldWaits && p.oldNext < len(p.old.Lets) && !c.old.IsAction(p.old.Lets[p.oldNext]) {
			p.oldNext++
		}
		if p.oldWaits || p.oldNext == len(p.old.Lets) {
			return false, nil
		}
		next := p.old.Lets[p.oldNext]
		if c.lets[next.Mark].kept != nil {
			return false, c.now.At(store).Violates("same actions", "the store has no counterpart")
		}
		if err := c.skip(p, next); err != nil {
			return false, err
		}
		p.oldNext++
	}
}

// tiling returns the unmade stores within x, if they write each of its bytes once.
func (c *Checker) tiling(p *path, x objects.Access) (parts []*il.Let) {
	var written uint64
	for _, l := range p.unmade {
		if y := c.target(p, l); x.Covers(y) {
			if written&bytesFrom(y.Offset-x.Offset, y.Size) != 0 {
				return nil
			}
			written, parts = written|bytesFrom(y.Offset-x.Offset, y.Size), append(parts, l)
		}
	}
	if written != bytesFrom(0, x.Size) {
		return nil
	}
	return parts
}

func bytesFrom(first, size int64) uint64 { return (1<<size - 1) << first }

func (c *Checker) replaceStores(p *path, parts []*il.Let, store *il.Let, x objects.Access) error {
	last := p.unmade[len(p.unmade)-1]
	p.unmade = slices.DeleteFunc(slices.Clone(p.unmade), func(l *il.Let) bool { return slices.Contains(parts, l) })
	for _, l := range parts {
		same := len(parts) == 1 && c.refines(p, l.Args[1], store.Args[1]) || c.hasBytesAt(l.Args[1], store.Args[1], c.target(p, l).Offset-x.Offset)
		if !same || !claimsNoMore(store.Mem, l.Mem) {
			return c.now.At(store).Violates("same operands", "the store does not write what was written")
		}
		if err := c.passesUnmade(p, l, store); err != nil {
			return err
		}
	}
	if !p.forked {
		c.newLets[store.Mark].at = moment(last.Mark)
	}
	return nil
}

// passesUnmade checks that an old let, which the new procedure runs as now, is independent of the stores that it has passed.
func (c *Checker) passesUnmade(p *path, old, now *il.Let) error {
	for _, store := range p.unmade {
		if old == nil || old.Op != il.Load && old.Op != il.Store && !c.old.IsPure(old) || old.Mem.Volatile ||
			old.Op == il.Load && c.objects.MayFeed(c.target(p, store), c.target(p, old)) ||
			old.Op == il.Store && c.objects.MayOverlap(c.target(p, store), c.target(p, old)) {
			return c.now.At(now).Violates("same memory", "the %v has passed a store that it may depend on", now.Op)
		}
	}
	return nil
}
