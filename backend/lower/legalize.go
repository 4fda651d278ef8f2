package lower

import (
	"math/bits"
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// maxInlineBlock is the size of the largest block that is copied or filled without a call.
const maxInlineBlock = 128

// Legalize turns block copies and fills into loads and stores, or into calls of the C library.
//
//	memcopy d, s, 12    =>    let a = load.i64 s in let b = load.i32 (s + 8) in
//	                          store d, a; store (d + 8), b
func (m *Module) Legalize(p *il.Proc) bool {
	e := &Expander{Builder: il.Builder{Proc: p}, m: m}
	found := rewrite(&e.Builder, isBlockOp, e.blockOp)
	if found {
		p.Justify(annot.BlockOperations)
	}
	return found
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
	var all []chunk
	switch {
	case mem.Volatile: // each byte exactly once
		all = chunks(n, 8)
	case l.Op == il.MemCopy:
		all = e.asWritten(from, n)
	default:
		all = covering(n, 16)
	}
	var patterns [17]il.Value // by size
	// Two loads go before their stores, since a target may be able to do each two at once.
	for group := range slices.Chunk(all, 2) {
		var values [2]il.Value
		for i, c := range group {
			if l.Op == il.MemCopy {
				values[i] = e.Load(chunkType(c.size), e.Offset(from, c.at), mem)
			} else if values[i] = patterns[c.size]; values[i] == il.None {
				values[i] = e.repeatByte(from, c.size)
				patterns[c.size] = values[i]
			}
		}
		for i, c := range group {
			e.Store(e.Offset(to, c.at), values[i], mem)
		}
	}
}

// asWritten cuts the n bytes at from into the pieces in which they were probably
// stored, since a load that spans several recent stores must wait for them to reach the cache.
func (e *Expander) asWritten(from il.Value, n int64) (all []chunk) {
	const smallRecord = 24
	widest := int64(16)
	if n <= smallRecord {
		widest = 8
	}
	stored := e.recentStores(from, n)
	for at := int64(0); at < n; {
		run, limit := int64(stored[at]), int64(16)
		if run == 0 {
			for limit = widest; at+run < n && stored[at+run] == 0; {
				run++
			}
		}
		for _, c := range covering(run, limit) {
			all = append(all, chunk{at + c.at, c.size})
		}
		at += run
	}
	return all
}

// recentStores returns, by offset, the sizes of the last few stores within the n bytes at start.
func (e *Expander) recentStores(start il.Value, n int64) (sizes [maxInlineBlock]uint8) {
	const reach = 32
	base, offset := e.SplitOffset(start)
	lets := e.Block.Lets
	for _, l := range lets[max(0, len(lets)-reach):] {
		if l.Op != il.Store {
			continue
		}
		if other, at := e.SplitOffset(l.Args[0]); other == base && at-offset >= 0 && at-offset <= n-l.Type.Size() {
			sizes[at-offset] = uint8(l.Type.Size())
		}
	}
	return sizes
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

type chunk struct{ at, size int64 }

// chunks cuts n bytes into powers of two of at most widest.
func chunks(n, widest int64) (all []chunk) {
	for at := int64(0); at < n; at += all[len(all)-1].size {
		all = append(all, chunk{at, min(widest, int64(1)<<(bits.Len64(uint64(n-at))-1))})
	}
	return all
}

// covering is like chunks, but does a ragged end in one access that overlaps the one before.
func covering(n, widest int64) []chunk {
	all := chunks(n, widest)
	for i, c := range all {
		if rest := n - c.at; c.at > 0 && c.size < rest && rest < widest && rest%4 != 0 {
			return append(all[:i], chunk{n - 2*c.size, 2 * c.size})
		}
	}
	return all
}
