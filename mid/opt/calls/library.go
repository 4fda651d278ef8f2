package calls

import (
	"bytes"
	"math"
	"math/bits"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// ExpandLibraryCalls does without a call of the C library where its arguments
// have become constants, or where all that is asked of its result is whether it is zero.
//
//	let d = @memcmp (p, q, 4) in       =>     let d = load.i32 (p) != load.i32 (q) in
//	if d == 0 ...                             if d == 0 ...
func ExpandLibraryCalls(p *il.Proc) bool {
	var otherUses []int32
	isOnlyTested := func(v il.Value) bool {
		if otherUses == nil {
			otherUses = usesBesideTests(p)
		}
		return otherUses[v] == 0
	}
	changed := p.ExpandLets(p.Blocks, func(b *il.Builder, _ *il.Block, l *il.Let) bool {
		if l.Op != il.Call || !isFromLibrary(p.Callee(l)) || len(l.Outs) != 1 || !l.Type.IsInt() {
			return false
		}
		result := expandCall(b, l, isOnlyTested)
		if result != il.None {
			l.Become(il.Copy, b.Resize(il.ZExt, l.Type, result))
		}
		return result != il.None
	})
	if changed {
		p.Justify(annot.Rewrites{InPlace: annot.ByLibrary})
	}
	return changed
}

// isFromLibrary reports whether the front end has vouched for what sym does.
func isFromLibrary(sym *il.Symbol) bool { return sym != nil && !sym.IsDefined() && sym.Is(il.Library) }

// usesBesideTests counts the uses of each value, other than in comparisons for equality with zero.
func usesBesideTests(p *il.Proc) []int32 {
	uses := p.UseCounts()
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if l.Op == il.Cmp && l.Cond.IsEquality() && p.IsInt(l.Args[1], 0) {
				uses[l.Args[0]]--
			}
		}
	}
	return uses
}

// expandCall returns a value that can stand for the result of call, or None.
func expandCall(b *il.Builder, call *il.Let, isOnlyTested func(il.Value) bool) il.Value {
	const maxCompared = 16
	name, args := b.Callee(call).Name, call.Args[1:]
	for _, v := range args {
		if b.TypeOf(v) != il.I64 {
			return il.None
		}
	}
	switch {
	case name == "strlen" && len(args) == 1:
		if text, known := constantString(&b.Values[args[0]]); known {
			return b.Int(il.I64, int64(len(text)))
		}
		if isOnlyTested(call.Dst()) {
			return b.Load(il.I8, args[0], il.Access{})
		}
	case call.Type != il.I32:
	case name == "strcmp" && len(args) == 2:
		return compareStrings(b, args[0], args[1], math.MaxUint64)
	case name == "strncmp" && len(args) == 3:
		if limit, known := b.IntValue(args[2]); known {
			return compareStrings(b, args[0], args[1], uint64(limit))
		}
	case name == "memcmp" && len(args) == 3:
		if size, known := b.IntValue(args[2]); known && 0 < size && size <= maxCompared && isOnlyTested(call.Dst()) {
			return blocksDiffer(b, args[0], args[1], size)
		}
	}
	return il.None
}

// constantString returns the string at addr, without its final zero, if that is read-only data.
func constantString(addr *il.ValueInfo) (text []byte, known bool) {
	if addr.Kind != il.SymAddr || addr.Sym.Data == nil || !addr.Sym.IsFinal() {
		return nil, false
	}
	data := addr.Sym.Data
	if !data.ReadOnly || len(data.Relocs) > 0 || addr.Bits < 0 || addr.Bits >= data.Size {
		return nil, false
	}
	text, _, _ = bytes.Cut(data.Bytes[min(addr.Bits, int64(len(data.Bytes))):], []byte{0})
	return text, addr.Bits+int64(len(text)) < data.Size
}

// firstDifference is what strncmp gives for two strings without their final zeros.
func firstDifference(x, y []byte, limit uint64) int64 {
	i := 0
	for i < len(x) && i < len(y) && x[i] == y[i] {
		i++
	}
	var difference int64
	if i < len(x) {
		difference += int64(x[i])
	}
	if i < len(y) {
		difference -= int64(y[i])
	}
	return difference * il.Truth(uint64(i) < limit)
}

// compareStrings gives the difference of the first bytes that differ, among at most limit, if both strings are
// constants, or one is so short a constant that three bytes decide. It needs no branch, and yet reads only what
// the call must: after a difference, which is where the other string may end, it reads that string's first byte again.
func compareStrings(b *il.Builder, x, y il.Value, limit uint64) il.Value {
	const maxBytes = 3
	first, swapped := constantString(&b.Values[x])
	text, known := constantString(&b.Values[y])
	constant, other := y, x
	if swapped && known {
		return b.Int(il.I32, firstDifference(first, text, limit))
	} else if swapped {
		constant, other, text, known = x, y, first, true
	}
	count := int64(min(limit, uint64(len(text))+1))
	if !known || count == 0 || count > maxBytes {
		return il.None
	}
	differenceAt := func(i int64, address il.Value) il.Value {
		left := b.Resize(il.ZExt, il.I32, b.Load(il.I8, address, il.Access{}))
		right := b.Resize(il.ZExt, il.I32, b.Load(il.I8, b.Offset(constant, i), il.Access{}))
		if swapped {
			left, right = right, left
		}
		return b.Binary(il.Sub, left, right)
	}
	difference := differenceAt(0, other)
	for i := int64(1); i < count; i++ {
		equal := b.Cmp(il.Eq, difference, b.Int(il.I32, 0))
		offset := b.Select(equal, b.Int(il.I64, i), b.Int(il.I64, 0))
		difference = b.Select(equal, differenceAt(i, b.Binary(il.Add, other, offset)), difference)
	}
	return difference
}

// blocksDiffer compares the two ends of the blocks, which may overlap.
func blocksDiffer(b *il.Builder, x, y il.Value, size int64) il.Value {
	t := il.IntOfSize(min(8, int64(1)<<(bits.Len64(uint64(size))-1)))
	differenceAt := func(offset int64) il.Value {
		load := func(base il.Value) il.Value {
			return b.Resize(il.ZExt, max(t, il.I32), b.Load(t, b.Offset(base, offset), il.Access{}))
		}
		return b.Binary(il.Xor, load(x), load(y))
	}
	difference := differenceAt(0)
	if size > t.Size() {
		difference = b.Binary(il.Or, difference, differenceAt(size-t.Size()))
	}
	return b.Cmp(il.Ne, difference, b.Int(b.TypeOf(difference), 0))
}
