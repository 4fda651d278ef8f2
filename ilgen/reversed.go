package ilgen

import (
	"math/bits"

	"minicc/frontend/ctype"
	"minicc/mid/il"
)

// A [ctype.Reversed] object is accessed through a copy in the usual order, which the optimiser keeps in a register.

func (f *function) loadReversed(p place) value {
	plain, size := f.plainTwin(p)
	f.copyReversed(plain, p, size)
	return f.load(plain)
}

func (f *function) storeReversed(p place, v value) value {
	plain, size := f.plainTwin(p)
	if p.bits.Width != 0 {
		f.copyReversed(plain, p, size)
	}
	v = f.store(plain, v)
	f.copyReversed(p, plain, size)
	return v
}

// plainTwin returns a new place for the copy of p, or of the storage unit of a bit-field, and its size.
func (f *function) plainTwin(p place) (plain place, size int64) {
	plain, size = place{t: p.t.Unqualified()}, p.t.Size()
	if p.bits.Width != 0 {
		plain.bits, size = p.bits.Mirrored(), int64(p.bits.Unit)
	}
	plain.address = f.SlotAddr(f.NewSlot("plain", size, 16), 0)
	return plain, size
}

func (f *function) copyReversed(to, from place, size int64) {
	for done := int64(0); done < size; {
		step := min(8, int64(1)<<(bits.Len64(uint64(size-done))-1))
		word := f.Load(il.IntOfSize(step), f.Offset(from.address, done), from.access)
		if step > 1 {
			word = f.Op(il.Bswap, il.IntOfSize(step), word)
		}
		done += step
		f.Store(f.Offset(to.address, size-done), word, to.access)
	}
}

func isReversed(t *ctype.Type) bool { return t.Quals&ctype.Reversed != 0 }
