package moves

import (
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// A part is the bytes of a value from the one at index first on, counting from the least significant.
type part struct {
	v     il.Value
	first int64
}

// partOf traces size bytes of the new value v, from first on, back through the lets that only pick them out.
func (c *Checker) partOf(v il.Value, first, size int64) part {
	for l := c.now.Def(v); l != nil; l = c.now.Def(v) {
		from := first
		switch {
		case l.Op == il.Copy:
		case l.Op == il.Bitcast && l.Type.Elem().HasConstants() && c.now.TypeOf(l.Args[0]).Elem().HasConstants():
		case l.Op == il.Lane:
			from += c.now.Values[l.Args[1]].Bits * l.Type.Size()
		case l.Op == il.Shuffle && isRun(c.now.Indices(l)):
			from += int64(c.now.Indices(l)[0]) * l.Type.Elem().Size()
		case !l.Type.HasConstants():
			return part{v, first}
		case l.Op == il.Trunc || l.Op == il.ZExt:
		case l.Op == il.ShrU && wholeBytes(c.now, l) >= 0:
			from += wholeBytes(c.now, l)
		default:
			return part{v, first}
		}
		if from+size > c.now.TypeOf(l.Args[0]).Size() {
			break
		}
		v, first = l.Args[0], from
	}
	return part{v, first}
}

// isRun reports whether the indices of a shuffle name lanes in a row.
func isRun(indices []int) bool {
	for i, index := range indices {
		if index == il.AnyLane || index != indices[0]+i {
			return false
		}
	}
	return true
}

// wholeBytes returns the count of a shift in bytes, or -1.
func wholeBytes(p *shadow.Proc, shift *il.Let) int64 {
	if n, known := p.IntValue(shift.Args[1]); known && n%8 == 0 {
		return n & (shift.Type.Bits() - 1) / 8
	}
	return -1
}

// samePart reports whether size bytes of two new values are the same.
func (c *Checker) samePart(x, y part, size int64) bool {
	a, b := &c.now.Values[x.v], &c.now.Values[y.v]
	return x == y || a.HasBytes() && b.HasBytes() && x.first+size <= a.Type.Size() && y.first+size <= b.Type.Size() &&
		a.Bytes()[x.first:][:size] == b.Bytes()[y.first:][:size]
}

// A layout says where each byte of an integer comes from. A byte with no value is the number in first.
type layout [8]part

// The two procedures, as indices.
const inOld, inNew = 0, 1

func (c *Checker) layoutOf(side int, v il.Value) layout {
	if c.layouts[side] == nil {
		c.layouts[side] = map[il.Value]layout{}
	}
	bytes, known := c.layouts[side][v]
	if !known {
		bytes = c.trace(side, v)
		c.layouts[side][v] = bytes
	}
	return bytes
}

// trace follows the bytes of v back through the operations that only move them.
func (c *Checker) trace(side int, v il.Value) (bytes layout) {
	p := [...]*shadow.Proc{c.old, c.now}[side]
	info, l := &p.Values[v], p.Def(v)
	size := info.Type.Size()
	for i := range min(size, 8) {
		if bytes[i] = (part{v, i}); info.Kind == il.Number {
			bytes[i] = part{il.None, info.Bits >> (8 * i) & 0xff}
		}
	}
	if l == nil || !info.Type.IsInt() || !l.Op.Is(il.Computes) || !p.TypeOf(l.Args[0]).IsInt() {
		return bytes
	}
	// pick takes byte i from byte from(i) of the first operand. Beyond that there are zeros, unless there are signs.
	pick := func(from func(i int64) int64) layout {
		x := c.layoutOf(side, l.Args[0])
		for i := range size {
			if j := from(i); 0 <= j && j < p.TypeOf(l.Args[0]).Size() {
				bytes[i] = x[j]
			} else if !l.Op.Is(il.Signed) {
				bytes[i] = part{}
			}
		}
		return bytes
	}
	count := int64(-1)
	if l.Op.Info().Shape == il.Shift {
		count = wholeBytes(p, l)
	}
	switch op := l.Op; {
	case op == il.Copy || op == il.Trunc || op == il.ZExt || op == il.SExt:
		return pick(func(i int64) int64 { return i })
	case op == il.Bswap:
		return pick(func(i int64) int64 { return size - 1 - i })
	case op == il.Shl && count >= 0:
		return pick(func(i int64) int64 { return i - count })
	case op == il.RotL && count >= 0:
		return pick(func(i int64) int64 { return (i - count) & (size - 1) })
	case count >= 0:
		return pick(func(i int64) int64 { return i + count })
	case op == il.And || op == il.Or || op == il.Xor || op == il.Add:
		return combine(op, bytes, c.layoutOf(side, l.Args[0]), c.layoutOf(side, l.Args[1]), size)
	}
	return bytes
}

// combine returns the layout of x op y, whose own bytes stand wherever they are neither operand's.
func combine(op il.Op, own, x, y layout, size int64) layout {
	neutral := part{}
	if op == il.And {
		neutral.first = 0xff
	}
	for i := range size {
		switch {
		case y[i] == neutral:
			own[i] = x[i]
		case x[i] == neutral:
			own[i] = y[i]
		case op == il.And && (x[i] == part{} || y[i] == part{}):
			own[i] = part{}
		case op == il.Add:
			return own // it may carry into all that follow
		}
	}
	return own
}

// hasSameBytes reports whether the new value w is made of the bytes that the old let which binds v puts together.
func (c *Checker) hasSameBytes(v, w il.Value) bool {
	for _, b := range c.layoutOf(inOld, v) {
		if b.v == v {
			return false // that would assume what is to be shown
		}
	}
	return c.hasBytesAt(v, w, 0)
}

// hasBytesAt reports whether the bytes of the old value v are those of the new value w, from its byte offset on.
func (c *Checker) hasBytesAt(v, w il.Value, offset int64) bool {
	if !c.old.TypeOf(v).IsInt() || !c.now.TypeOf(w).IsInt() {
		return false
	}
	old, now := c.layoutOf(inOld, v), c.layoutOf(inNew, w)
	for i := range c.old.TypeOf(v).Size() {
		x, y := old[i], now[offset+i]
		if (x.v != il.None && c.standIn[x.v] == il.None || (part{c.standIn[x.v], x.first}) != y) && !c.isSameLoadedByte(x, y) {
			return false
		}
	}
	return true
}

// isSameLoadedByte reports whether an old and a new byte were loaded from one address, with no write to it between.
func (c *Checker) isSameLoadedByte(x, y part) bool {
	old, now := c.old.DefBy(x.v, il.Load), c.now.DefBy(y.v, il.Load)
	if old == nil || now == nil || old.Mem.Volatile || !claimsNoMore(now.Mem, old.Mem) {
		return false
	}
	at := &path{old: c.old.BlockOf(old)}
	read, from := c.target(at, old), c.place(at, now.Args[0])
	if read.Size < 0 || !read.SameBase(from) || read.Offset+x.first != from.Offset+y.first {
		return false
	}
	read.Offset, read.Size = read.Offset+x.first, 1
	for l := old; c.lets[l.Mark].before != c.newLets[now.Mark].at; l = c.old.Let(l.Mark + 1) {
		if l == at.old.Term || isWrite(l) && c.objects.MayOverlap(c.target(at, l), read) || !isWrite(l) && c.objects.MayWrite(l, unnamed(read)) {
			return false
		}
	}
	c.noteCover(now, cover{let: old, bytes: bytesFrom(y.first, 1)})
	return true
}
