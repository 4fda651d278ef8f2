package link

import (
	"encoding/binary"

	"minicc/backend/obj"
)

// Position-independent code loads addresses from the global offset table. In a static executable
// they are all constants, so most such loads are rewritten to compute the address instead, and
// the table is read-only data that holds the rest.

const slotSize = 8

// A slot is an entry of the global offset table.
type slot struct {
	target definition
	addend int64
	use    tableUse
}

// A tableUse says what a relocation wants from the global offset table.
type tableUse uint8

const (
	noSlot           tableUse = iota
	addressSlot               // the target's address
	optionalSlot              // the same, but the instruction can be rewritten to do without
	threadOffsetSlot          // the target's offset from the thread pointer
)

// slotFor returns the entry that a relocation in an atom reads, if it reads one.
func (l *linker) slotFor(a *obj.Atom, r obj.Reloc, target definition) (s slot, needed bool) {
	use, addend := l.machine.tableUse(a, r)
	if use == optionalSlot {
		// Large objects come last in memory and may be out of the instruction's reach.
		if target.exists() && target.atom().Size < obj.LargeSize {
			return slot{}, false
		}
		use = addressSlot
	}
	return slot{target, addend, use}, use != noSlot
}

func (l *linker) reserve(s slot) {
	if _, ok := l.slots[s]; !ok {
		l.slots[s] = int64(len(l.slots)) * slotSize
	}
}

func (l *linker) writeTable(image []byte) {
	for s, offset := range l.slots {
		value := s.target.address() + s.addend
		if s.use == threadOffsetSlot {
			value -= l.threadPointer
		}
		binary.LittleEndian.PutUint64(image[l.got.Offset+offset:], uint64(value))
	}
}
