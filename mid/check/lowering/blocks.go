// Package lowering checks the back end's small steps, and two of its decisions about registers and frames.
package lowering

import (
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// BlockOperations checks that now is old, with each MemCopy and MemSet done by
// accesses that write just its bytes, or by a call of memcpy or memset.
func BlockOperations(old, now *shadow.Proc) error {
	return old.Lockstep(&now.Proc, false, func(was, b *il.Block) error {
		lets := b.Lets
		for _, l := range was.Lets {
			taken := 0
			if l.Op == il.MemCopy || l.Op == il.MemSet {
				op := blockOperation{now, l}
				if taken = op.take(lets); taken < 0 {
					return old.At(l).Violates("same bytes", "the %v has become something else", l.Op)
				}
			} else if taken = 1; len(lets) == 0 || !shadow.SameLet(l, lets[0]) {
				return old.At(l).Violates("unchanged", "the %v is not in its place", l.Op)
			}
			lets = lets[taken:]
		}
		if len(lets) > 0 {
			return now.At(lets[0]).Violates("unchanged", "the %v is new", lets[0].Op)
		}
		return nil
	})
}

type blockOperation struct {
	*shadow.Proc
	*il.Let
}

// take returns how many of lets do the operation, or -1. Its ranges are disjoint or the same, so their order is of no account.
func (op blockOperation) take(lets []*il.Let) int {
	const maxSize = 256
	size, isKnown := op.IntValue(op.Args[2])
	if isKnown && size == 0 {
		return 0
	}
	var written [maxSize]bool
	var unstored []*il.Let // the loads
	for i, missing := 0, size; i < len(lets) && op.LetWas(lets[i]) == 0; i++ {
		l := lets[i]
		switch {
		case l.Op == il.Call && missing == size && len(unstored) == 0 && op.isLibraryCall(l):
			return i + 1
		case l.Op.Is(il.Computes) && !l.Op.Is(il.Partial) && !l.NoWrap && !l.Mem.Volatile:
			continue
		case l.Op != il.Load && l.Op != il.Store || l.Mem != (il.Access{Volatile: op.Mem.Volatile}) || !isKnown || size > maxSize:
			return -1
		case l.Op == il.Load:
			unstored = append(unstored, l)
			continue
		}
		at, ok := op.offset(l.Args[0], op.Args[0])
		load := slices.Index(unstored, op.Def(l.Args[1]))
		if load >= 0 && op.Op == il.MemCopy {
			from, isSource := op.offset(unstored[load].Args[0], op.Args[1])
			ok, unstored = ok && isSource && from == at, slices.Delete(unstored, load, load+1)
		} else {
			ok = ok && op.Op == il.MemSet && op.isFill(l.Args[1])
		}
		if !ok || at < 0 || at > size-l.Type.StoredSize() || op.Mem.Volatile && slices.Contains(written[at:][:l.Type.StoredSize()], true) {
			return -1
		}
		for j := range l.Type.StoredSize() {
			missing, written[at+j] = missing-il.Truth(!written[at+j]), true
		}
		if missing == 0 && len(unstored) == 0 {
			return i + 1
		}
	}
	return -1
}

// offset returns how far a new address lies after an old one.
func (op blockOperation) offset(address, start il.Value) (n int64, ok bool) {
	x, y := &op.Values[address], &op.Values[start]
	if sum := op.DefBy(address, il.Add); sum != nil && address != start && sum.Args[0] == start {
		return op.IntValue(sum.Args[1])
	}
	return x.Bits - y.Bits, address == start || op.IsConst(start) && x.Kind != il.Undef && x.SameObject(y)
}

// isFill reports whether each byte of v is the one that the MemSet writes.
func (op blockOperation) isFill(v il.Value) bool {
	const ones = 0x0101010101010101
	t, l := op.TypeOf(v), op.Def(v)
	n, isNumber := op.IntValue(v)
	switch fill, isKnown := op.IntValue(op.Args[1]); {
	case v == op.Args[1]:
		return true
	case isNumber:
		return isKnown && n == t.Wrap(fill&0xff*ones)
	case l != nil && l.Op == il.Splat:
		return op.isFill(l.Args[0])
	}
	return l != nil && l.Op == il.Mul && op.IsInt(l.Args[1], t.Wrap(ones)) && op.extends(l.Args[0], op.Args[1])
}

// extends reports whether wide is v without a sign.
func (op blockOperation) extends(wide, v il.Value) bool {
	if n, isNumber := op.IntValue(v); isNumber {
		return op.IsInt(wide, op.TypeOf(wide).Wrap(int64(op.TypeOf(v).Unsigned(n))))
	}
	return wide == v || op.DefBy(wide, il.ZExt) != nil && op.Def(wide).Args[0] == v
}

func (op blockOperation) isLibraryCall(call *il.Let) bool {
	name, source := "memcpy", il.I64
	if op.Op == il.MemSet {
		name, source = "memset", il.I32
	}
	callee, args := op.Callee(call), call.Args[1:]
	return callee != nil && callee.Name == name && callee.Linkage != il.Local && len(args) == 3 && args[0] == op.Args[0] &&
		op.TypeOf(args[1]) == source && op.extends(args[1], op.Args[1]) && op.TypeOf(args[2]) == il.I64 && op.extends(args[2], op.Args[2])
}
