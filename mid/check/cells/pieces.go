// Package cells checks the steps after which some bytes of memory live in a variable: those
// of a slot for good, or those at some address while a loop runs.
//
// Such a step leaves IL/I with the blocks and edges that it found. The checkers go through
// the old and the new lets in lockstep. The old variables get the values that they had, and
// each new one holds what the old program has in the memory that it stands for.
package cells

import (
	"sort"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Pieces decides on slots that move into variables, and keeps its memory from step to step.
//
// No other let may mention such a slot than a plain access at a constant offset. What stands
// in the place of that is run on symbolic bytes, and must move the same bytes to the same places.
type Pieces struct {
	old     *shadow.Proc
	p       *il.Proc
	slots   [][]annot.Piece
	isPiece []bool // by value

	// These are about the access in hand.
	size     int64
	to, from il.Value // its addresses, or None
	bound    []binding
	where    []int32 // by value: its place in bound, if it is there
	stored   int64   // the bytes at to that have been stored, if that is still memory
}

// A datum is byte index of the value that of had before the access. With None for of it is
// the number index, and with inSource the byte at that distance from the source of a copy.
type datum struct {
	of    il.Value
	index int32
}

const inSource il.Value = -1

// bytes has zeros beyond the size of its type.
type bytes [il.MaxVectorSize]datum

// hasBytes reports whether every byte of a t is a part of its value.
func hasBytes(t il.Type) bool { return t.Elem().HasConstants() }

type binding struct {
	let   *il.Let
	bytes bytes
}

// Check decides whether p is old, with the slots that w names in variables.
func (c *Pieces) Check(old *shadow.Proc, p *il.Proc, w annot.Pieces) error {
	c.old, c.p, c.slots = old, p, w.Slots
	c.isPiece, c.where = shadow.Cleared(c.isPiece, len(p.Values)), shadow.Cleared(c.where, len(p.Values))
	if old.CallsReturnsTwice() {
		return check.Site{Proc: p}.Violates("pieces", "a second return would find the variables as they were, but not the slots")
	}
	for _, pieces := range w.Slots {
		for i, piece := range pieces {
			if !isNew(old, p, piece.Var) || c.isPiece[piece.Var] || i > 0 && piece.Offset < c.end(pieces[i-1]) {
				return check.Site{Proc: p}.Violates("pieces", "%v is not a new variable with bytes of its own", piece.Var)
			}
			c.isPiece[piece.Var] = true
		}
	}
	lengths := w.Lengths
	return old.Lockstep(p, false, func(was, b *il.Block) error {
		lets := b.Lets
		for _, l := range was.Lets {
			n, ok := 1, false
			if !c.mentions(l.Args) {
				ok = len(lets) > 0 && shadow.SameLet(l, lets[0])
			} else if len(lengths) > 0 {
				n, lengths = int(lengths[0]), lengths[1:]
				ok = n <= len(lets) && c.replaces(l, lets[:n])
			}
			if !ok {
				return old.At(l).Violates("pieces", "what stands in the place of the %v does something else", l.Op)
			}
			lets = lets[n:]
		}
		remains := c.mentions(was.Term.Args)
		for i := range was.Succs {
			remains = remains || c.mentions(was.Succs[i].Args)
		}
		if len(lets) > 0 || remains {
			return old.At(was.Term).Violates("pieces", "the block ends with new lets, or passes on the address of a slot that has gone")
		}
		return nil
	})
}

func isNew(old *shadow.Proc, p *il.Proc, v il.Value) bool {
	return int(v) >= old.NumHandles() && p.IsVar(v)
}

func (c *Pieces) end(piece annot.Piece) int64 { return piece.Offset + c.p.TypeOf(piece.Var).Size() }

func (c *Pieces) isGone(address il.Value) bool {
	info := &c.p.Values[address]
	return info.Kind == il.SlotAddr && c.slots[info.Slot] != nil
}

func (c *Pieces) mentions(operands []il.Value) bool {
	for _, v := range operands {
		if c.isGone(v) {
			return true
		}
	}
	return false
}

// at returns the pieces that end beyond the byte at address + n, and the offset of that byte in the slot.
func (c *Pieces) at(address il.Value, n int64) (pieces []annot.Piece, offset int64) {
	info := &c.p.Values[address]
	pieces, offset = c.slots[info.Slot], info.Bits+n
	return pieces[sort.Search(len(pieces), func(i int) bool { return c.end(pieces[i]) > offset }):], offset
}

func (c *Pieces) replaces(l *il.Let, lets []*il.Let) bool {
	c.to, c.from, c.bound, c.stored = il.None, il.None, c.bound[:0], 0
	known := true
	switch l.Op {
	case il.Load:
		c.from, c.size = l.Args[0], l.Type.Size()
	case il.Store:
		c.to, c.size = l.Args[0], l.Type.Size()
	case il.MemCopy:
		c.from = l.Args[1]
		fallthrough
	case il.MemSet:
		c.to = l.Args[0]
		c.size, known = c.p.IntValue(l.Args[2])
	default:
		return false
	}
	switch isScalar := l.Op == il.Load || l.Op == il.Store; {
	case !known || c.size != int64(int32(c.size)) || l.Mem.Volatile || l.Op == il.Store && c.isGone(l.Args[1]):
		return false
	case isScalar && len(lets) == 1 && c.movesWhole(l, lets[0]):
		return true
	case isScalar && !hasBytes(l.Type):
		return false
	}
	for _, now := range lets {
		if !c.run(l, now) {
			return false
		}
	}
	switch {
	case l.Op == il.Load:
		return c.holds(l.Dst(), l, 0)
	case !c.isGone(c.to):
		return c.stored == c.size
	case l.Op == il.MemCopy && c.from != c.to && c.p.Values[c.from].SameObject(&c.p.Values[c.to]):
		if gap := c.p.Values[c.from].Bits - c.p.Values[c.to].Bits; -c.size < gap && gap < c.size {
			return true // the old program is stuck
		}
	}
	pieces, start := c.at(c.to, 0)
	for _, piece := range pieces {
		if piece.Offset >= start+c.size || c.size == 0 {
			break
		}
		if !hasBytes(c.p.TypeOf(piece.Var)) || !c.holds(piece.Var, l, piece.Offset-start) {
			return false
		}
	}
	return true
}

// movesWhole decides the usual case, in which a load or a store matches a piece.
func (c *Pieces) movesWhole(l, now *il.Let) bool {
	pieces, offset := c.at(l.Args[0], 0)
	if len(pieces) == 0 || pieces[0].Offset != offset || c.p.TypeOf(pieces[0].Var) != l.Type {
		return false
	}
	if l.Op == il.Load {
		return isCopy(now, l.Type, l.Dst(), pieces[0].Var)
	}
	return isCopy(now, l.Type, pieces[0].Var, l.Args[1])
}

func isCopy(l *il.Let, t il.Type, dst, src il.Value) bool {
	return l.Op == il.Copy && l.Type == t && l.Mem == (il.Access{}) && len(l.Outs) == 1 && l.Outs[0] == dst && l.Args[0] == src
}

// moved returns byte n of those that the old let l reads or writes.
func (c *Pieces) moved(l *il.Let, n int64) (d datum, ok bool) {
	switch {
	case l.Op == il.Store:
		return c.initial(l.Args[1])[n], true
	case l.Op == il.MemSet:
		return c.initial(l.Args[1])[0], true
	case !c.isGone(c.from):
		return datum{inSource, int32(n)}, true
	}
	pieces, offset := c.at(c.from, n)
	if len(pieces) == 0 || pieces[0].Offset > offset {
		return datum{}, false
	}
	return datum{pieces[0].Var, int32(offset - pieces[0].Offset)}, true
}

// holds reports whether v now has the bytes that l moves, from byte start of those on, and elsewhere its own.
func (c *Pieces) holds(v il.Value, l *il.Let, start int64) bool {
	now := c.current(v)
	for i := range c.p.TypeOf(v).Size() {
		want, ok := datum{v, int32(i)}, true
		if n := start + i; 0 <= n && n < c.size {
			want, ok = c.moved(l, n)
		}
		if !ok || now[i] != want {
			return false
		}
	}
	return true
}

func (c *Pieces) initial(v il.Value) (b bytes) {
	info := &c.p.Values[v]
	laneSize := int32(info.Type.Elem().Size())
	for i := range int32(info.Type.Size()) {
		if b[i] = (datum{v, i}); info.HasBytes() {
			b[i] = datum{il.None, int32(uint8(info.Lane(int(i/laneSize)) >> (i % laneSize * 8)))}
		}
	}
	return b
}

func (c *Pieces) binding(v il.Value) *binding {
	if i := int(c.where[v]); i < len(c.bound) && c.bound[i].let.Dst() == v {
		return &c.bound[i]
	}
	return nil
}

func (c *Pieces) current(v il.Value) bytes {
	if b := c.binding(v); b != nil {
		return b.bytes
	}
	return c.initial(v)
}

// distance returns address - base, for a base that is still memory. It fails unless size bytes there are among those of the copy.
func (c *Pieces) distance(address, base il.Value, size int64) (n int64, ok bool) {
	x, y := &c.p.Values[address], &c.p.Values[base]
	if b := c.binding(address); b != nil && b.let.Op == il.Add && b.let.Args[0] == base {
		n, ok = c.p.IntValue(b.let.Args[1])
	} else {
		n, ok = x.Bits-y.Bits, address == base || c.p.IsConst(base) && x.SameObject(y)
	}
	return n, ok && base != il.None && !c.isGone(base) && 0 <= n && n <= c.size-size
}

// run takes one of the new lets that stand for l.
func (c *Pieces) run(l, now *il.Let) bool {
	t, dst := now.Type, now.Dst()
	if !hasBytes(t) || now.NoWrap || now.Mem != (il.Access{}) {
		return false
	}
	if now.Op == il.Store { // they come in order, and leave no gaps
		n, ok := c.distance(now.Args[0], c.to, t.Size())
		c.stored += t.Size()
		return ok && c.stored == n+t.Size() && c.p.TypeOf(now.Args[1]) == t && c.holds(now.Args[1], l, n)
	}
	result, ok := c.evaluate(now)
	if !ok || len(now.Outs) != 1 || c.p.TypeOf(dst) != t || dst != l.Dst() && !c.mayBind(dst) {
		return false
	}
	clear(result[t.Size():])
	c.where[dst], c.bound = int32(len(c.bound)), append(c.bound, binding{now, result})
	return true
}

// mayBind reports whether v is a new variable, and no other piece than one that the access writes.
func (c *Pieces) mayBind(v il.Value) bool {
	if !c.isPiece[v] || !c.isGone(c.to) || c.size <= 0 {
		return !c.isPiece[v] && isNew(c.old, c.p, v)
	}
	pieces, start := c.at(c.to, 0)
	for _, piece := range pieces {
		if piece.Var == v {
			return piece.Offset < start+c.size
		}
	}
	return false
}

// evaluate knows the operations that move bytes.
func (c *Pieces) evaluate(l *il.Let) (result bytes, ok bool) {
	if len(l.Args) == 0 || c.mentions(l.Args) {
		return result, false
	}
	t, from, x := l.Type, c.p.TypeOf(l.Args[0]), c.current(l.Args[0])
	switch l.Op {
	case il.Load:
		n, ok := c.distance(l.Args[0], c.from, t.Size())
		for i := range t.Size() {
			result[i] = datum{inSource, int32(n) + int32(i)}
		}
		return result, ok
	case il.Copy:
		return x, from == t
	case il.Bitcast:
		return x, from.Size() == t.Size() && hasBytes(from)
	case il.Lane, il.SetLane, il.Shuffle:
		return c.moveLanes(l, x)
	case il.ZExt, il.Trunc:
		return x, t.IsInt() && from.IsInt() && (from < t) == (l.Op == il.ZExt)
	}
	if t != il.I64 || from != t {
		return result, false
	}
	last := l.Args[len(l.Args)-1]
	count, isInt := c.p.IntValue(last)
	switch l.Op {
	case il.Add: // for distance; its bytes match nothing
		return c.initial(l.Dst()), isInt && !c.isPiece[l.Dst()]
	case il.Shl:
		copy(result[count/8&7:], x[:])
		return result, isInt && count%8 == 0
	case il.ShrU:
		copy(result[:], x[count/8&7:])
		return result, isInt && count%8 == 0
	case il.And, il.Or, il.Not:
		y := c.current(last)
		for i := range t.Size() {
			if result[i], ok = combine(l.Op, x[i], y[i]); !ok {
				return result, false
			}
		}
		return result, c.p.TypeOf(last) == t
	}
	return result, false
}

// moveLanes is evaluate for an operation on vectors, whose first operand has the bytes x.
func (c *Pieces) moveLanes(l *il.Let, x bytes) (result bytes, ok bool) {
	if (check.Site{Proc: c.p, Block: &il.Block{}, Let: l}).WellTyped() != nil {
		return result, false
	}
	size := int(l.Type.Elem().Size())
	lane := func(of *bytes, i int) []datum { return of[i*size:][:size] }
	switch l.Op {
	case il.Lane:
		copy(result[:], lane(&x, int(c.p.Values[l.Args[1]].Bits)))
	case il.SetLane:
		z := c.current(l.Args[2])
		result = x
		copy(lane(&result, int(c.p.Values[l.Args[1]].Bits)), z[:])
	default:
		operands, lanes := [...]bytes{x, c.current(l.Args[1])}, c.p.TypeOf(l.Args[0]).Lanes()
		result = c.initial(l.Dst()) // an arbitrary lane matches nothing
		for i, index := range c.p.Indices(l) {
			if index != il.AnyLane {
				copy(lane(&result, i), lane(&operands[index/lanes], index%lanes))
			}
		}
		return result, !c.isPiece[l.Dst()]
	}
	return result, true
}

// combine knows masks whose bits are all alike.
func combine(op il.Op, x, y datum) (d datum, ok bool) {
	neutral, absorbing := datum{}, datum{index: 0xff}
	if op == il.And {
		neutral, absorbing = absorbing, neutral
	}
	switch {
	case op == il.Not:
		return datum{index: x.index ^ 0xff}, x.of == il.None
	case x == neutral || y == absorbing:
		return y, true
	}
	return x, y == neutral || x == absorbing
}
