package interp

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strings"

	"minicc/mid/il"
)

// A storeSet holds the bytes that a run has stored to, in the objects that have one key.
type storeSet struct {
	bytes map[int64]uint64 // by offset / 64
	// isShared is set if another thread could tell: the object is a symbol, or has escaped.
	isShared bool
	object   *object // the first with the key
}

// A storeKey finds an object again after a pass. Inlining moves slots, so all
// those of one name and size count as one.
type storeKey struct {
	address, size int64
	name          string
}

// bitRange gives the numbers of words of 64 bits, each with its share of the size bits from offset on.
func bitRange(offset, size int64) iter.Seq2[int64, uint64] {
	return func(yield func(int64, uint64) bool) {
		for end := offset + size; offset < end; offset = il.AlignUp(offset+1, 64) {
			if !yield(offset/64, math.MaxUint64>>max(64-(end-offset), 0)<<(offset%64)) {
				return
			}
		}
	}
}

func (s *storeSet) add(offset, size int64) {
	for word, bytes := range bitRange(offset, size) {
		s.bytes[word] |= bytes
	}
}

// watchStores gives a new object its set, if the run is watched and the object has a key.
func (m *machine) watchStores(o *object) {
	key := storeKey{address: o.address}
	switch {
	case !m.watched || o.kind == temporary || o.kind == slot && o.name == "" || o.kind == symbol && (o.size == 0 || m.Library[o.sym]):
		return
	case o.kind == slot:
		stem, _, _ := strings.Cut(o.name, ".") // IL text numbers the slots of one name
		key = storeKey{size: o.size, name: stem}
	}
	if o.stores = m.stores[key]; o.stores == nil {
		o.stores = &storeSet{make(map[int64]uint64), o.kind == symbol, o}
		m.stores[key] = o.stores
	}
}

func (m *memory) storeKeys() []storeKey {
	return slices.SortedFunc(maps.Keys(m.stores), func(a, b storeKey) int {
		return cmp.Or(cmp.Compare(a.address, b.address), cmp.Compare(a.name, b.name), cmp.Compare(a.size, b.size))
	})
}

// offsets gives the bytes that are in s and not in except, in order.
func (s *storeSet) offsets(except map[int64]uint64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, word := range slices.Sorted(maps.Keys(s.bytes)) {
			for rest := s.bytes[word] &^ except[word]; rest != 0; rest &= rest - 1 {
				if !yield(64*word + int64(bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}

// inventedStore describes a byte that is stored to only after a pass, where another thread could tell.
func (c *comparison) inventedStore() error {
	for _, key := range c.after.memory.storeKeys() {
		made, allowed := c.after.memory.stores[key], c.before.memory.stores[key]
		if allowed == nil {
			allowed = &storeSet{isShared: made.object.kind == symbol}
		}
		if made.isShared && allowed.isShared {
			for offset := range made.offsets(allowed.bytes) {
				return fmt.Errorf("it stores to byte %d of %v, and the original does not", offset, made.object)
			}
		}
	}
	return nil
}
