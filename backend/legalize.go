package backend

import (
	"iter"
	"math/bits"
	"slices"

	"minicc/mid/il"
)

// maxInlineBlock is the size of the largest block that is copied or filled without a call.
const maxInlineBlock = 128

// Legalize turns block copies and fills into loads and stores, or into calls of the C library.
//
//	memcopy d, s, 24    =>    store d, (load.i64x2 s);
//	                          store (d + 16), (load.i64 (s + 16))
func (g *Generator) Legalize(p *il.Proc) (changed bool) {
	e := &Expander{Builder: il.Builder{Proc: p}, g: g}
	for _, b := range p.Blocks {
		if !slices.ContainsFunc(b.Lets, isBlockOp) {
			continue
		}
		lets := b.Lets
		e.Block, b.Lets, changed = b, make([]*il.Let, 0, len(lets)+4), true
		for _, l := range lets {
			if e.Line = l.Pos; isBlockOp(l) {
				e.blockOp(l)
			} else {
				e.Append(l)
			}
		}
	}
	return changed
}

func isBlockOp(l *il.Let) bool { return l.Op == il.MemCopy || l.Op == il.MemSet }

func (e *Expander) blockOp(l *il.Let) {
	to, from, size := l.Args[0], l.Args[1], l.Args[2]
	n, known := e.IntValue(size)
	if !known || uint64(n) > maxInlineBlock {
		name := "memcpy"
		if l.Op == il.MemSet {
			name, from = "memset", e.Resize(il.ZExt, il.I32, from)
		}
		e.CallHelper(name, il.Void, to, from, e.Resize(il.ZExt, il.I64, size))
		return
	}
	mem := il.Access{Volatile: l.Mem.Volatile}
	var patterns [17]il.Value // by size
	for at, size := range covering(n) {
		var v il.Value
		if l.Op == il.MemCopy {
			v = e.Load(chunkType(size), e.Offset(from, at), mem)
		} else if v = patterns[size]; v == il.None {
			v = e.repeatByte(from, size)
			patterns[size] = v
		}
		e.Store(e.Offset(to, at), v, mem)
	}
}

func chunkType(size int64) il.Type {
	if size == 16 {
		return il.Vector(il.I64, 2)
	}
	return il.IntOfSize(size)
}

// repeatByte returns a value of the given size that has b in each byte.
func (e *Expander) repeatByte(b il.Value, size int64) il.Value {
	const ones = 0x0101010101010101
	t := chunkType(size)
	if t.IsVector() {
		return e.Op(il.Splat, t, e.repeatByte(b, 8))
	}
	if n, ok := e.IntValue(b); ok {
		return e.Int(t, int64(uint8(n))*ones)
	}
	return e.BinaryInt(il.Mul, e.Resize(il.ZExt, t, b), ones)
}

// chunks cuts n bytes into powers of two of at most 16, and yields each one's offset and size.
func chunks(n int64) iter.Seq2[int64, int64] {
	return func(yield func(at, size int64) bool) {
		for at := int64(0); at < n; {
			size := min(16, int64(1)<<(bits.Len64(uint64(n-at))-1))
			if !yield(at, size) {
				return
			}
			at += size
		}
	}
}

// covering is like chunks, but does a ragged end in one access that overlaps the one before.
func covering(n int64) iter.Seq2[int64, int64] {
	return func(yield func(at, size int64) bool) {
		for at, size := range chunks(n) {
			if rest := n - at; at > 0 && size < rest && rest < 16 && rest%4 != 0 {
				yield(n-2*size, 2*size)
				return
			}
			if !yield(at, size) {
				return
			}
		}
	}
}
