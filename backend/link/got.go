package link

import (
	"encoding/binary"

	"minicc/backend/obj"
)

// Position-independent code loads addresses from the global offset table. In a static executable
// their distances are all known, so most such loads are rewritten to compute the address instead.
// The table holds the rest.

// SlotSize is the size of an entry.
const SlotSize = 8

// A slot is an entry of the global offset table.
type slot struct {
	target definition
	addend int64
	use    TableUse
}

// A TableUse says what a relocation wants from the global offset table.
type TableUse uint8

// The uses.
const (
	NoSlot           TableUse = iota
	AddressSlot               // the target's address
	OptionalSlot              // the same, but the instruction can be rewritten to do without
	ThreadOffsetSlot          // the target's offset from the thread pointer
)

// slotFor returns the entry that a relocation in an atom reads, if it reads one.
func (l *linker) slotFor(a *obj.Atom, r obj.Reloc, target definition) (s slot, needed bool) {
	use, addend := l.config.Target.TableUse(a, r)
	if use == OptionalSlot {
		// Large objects come last in memory and may be out of the instruction's reach.
		if target.moves() && target.atom().Size < obj.LargeSize {
			return slot{}, false
		}
		use = AddressSlot
	}
	return slot{target, addend, use}, use != NoSlot
}

func (l *linker) reserveFor(a *obj.Atom, r obj.Reloc, target definition) {
	s, needed := l.slotFor(a, r, target)
	if !needed {
		return
	}
	if _, ok := l.slots[s]; !ok {
		l.slots[s], l.slotOrder = int64(len(l.slots))*SlotSize, append(l.slotOrder, s)
	}
}

// addTable adds the table's section if it has entries, or if the header for RELRO must have something to describe.
func (l *linker) addTable() {
	if len(l.slots) > 0 || l.config.RelRO == On {
		l.got = l.addSection(tableSection, obj.RelRO)
		l.got.Size, l.got.Align = int64(max(len(l.slots), 1))*SlotSize, SlotSize
	}
}

func (l *linker) writeTable(image []byte) {
	for s, offset := range l.slots {
		value := s.target.address() + s.addend
		if s.use == ThreadOffsetSlot {
			value -= l.threadPointer
		}
		binary.LittleEndian.PutUint64(image[l.got.Offset+offset:], uint64(value))
	}
}
