package link

import (
	"debug/elf"
	"encoding/binary"
	"errors"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// A movable executable is linked at address 0, and the kernel loads it anywhere. Its code may use only
// distances. Each address in its data gets a relocation of the type RELATIVE in .rela.dyn, which
// the start-up code finds through .dynamic: it adds the distance by which the executable has moved.

const (
	movesSection   = ".rela.dyn"
	dynamicSection = ".dynamic"
)

// A Measure says how a relocation's field depends on where the executable is.
type Measure uint8

// The measures.
const (
	Steady   Measure = iota // it does not; or it is a call, which is never made if there is nothing to call
	Address                 // it holds the target's address, or a part of that
	Distance                // it holds the distance from a place in the executable to the target
)

var errNotMovable = errors.New("cannot be used in a position-independent executable: compile with -fPIE, or link with -no-pie")

// A move is a field of an atom that holds an address in the executable.
type move struct {
	atomRef
	obj.Reloc
}

// dynamic holds what the linker adds to a movable executable.
type dynamic struct {
	moves                        []move
	records, tags, names, symbol *section
}

// moves reports whether d has an address in the executable, and not a fixed one or none.
func (d definition) moves() bool { return d.exists() && d.place().kept && d.atom().Address == nil }

// findMoves lists the addresses in the kept atoms, and refuses references that could not follow the executable.
func (l *linker) findMoves() error {
	for ref := range l.keptAtoms() {
		a := ref.atom()
		if a.Section == indirectSection { // whose reader adds the distance itself
			continue
		}
		for i := 0; i < len(a.Relocs); i += l.config.Target.Span(a.Relocs[i]) {
			r := a.Relocs[i]
			switch measure, moves := l.config.Target.Measure(r.Type), ref.module.targets[r.Symbol].moves(); {
			case measure == Steady, moves == (measure == Distance):
			case r.Type == l.arch.Absolute64 && (a.Placement().Kind != obj.Text || a.IsWritable):
				l.moves, ref.place().isPatched = append(l.moves, move{ref, r}), true
			default:
				return l.describeFailure(ref, r, errNotMovable)
			}
		}
	}
	return nil
}

func (s slot) moves() bool { return s.use == AddressSlot && s.target.moves() }

// addDynamicSections adds them with their sizes. Tools expect a table of symbols too, though it is empty.
func (l *linker) addDynamicSections() {
	count := len(l.moves)
	for _, s := range l.slotOrder {
		if s.moves() {
			count++
		}
	}
	add := func(name string, kind obj.Kind, typ elf.SectionType, count int, entrySize int64) *section {
		s := l.addSection(name, kind)
		s.Type, s.Align, s.Size, s.EntrySize = typ, 8, int64(count)*entrySize, entrySize
		return s
	}
	const symbolSize, tagSize = 24, 16
	l.symbol = add(".dynsym", obj.ReadOnly, elf.SHT_DYNSYM, 1, symbolSize)
	l.names = add(".dynstr", obj.ReadOnly, elf.SHT_STRTAB, 1, 1)
	l.records = add(movesSection, obj.ReadOnly, elf.SHT_RELA, count, relocationSize)
	l.tags = add(dynamicSection, obj.RelRO, elf.SHT_DYNAMIC, len(l.dynamicTags()), tagSize)
}

func (l *linker) dynamicTags() []elf.Dyn64 {
	var tags []elf.Dyn64
	add := func(tag elf.DynTag, value int64) { tags = append(tags, elf.Dyn64{Tag: int64(tag), Val: uint64(value)}) }
	add(elf.DT_SYMTAB, l.symbol.Address)
	add(elf.DT_SYMENT, l.symbol.EntrySize)
	add(elf.DT_STRTAB, l.names.Address)
	add(elf.DT_STRSZ, l.names.Size)
	add(elf.DT_RELA, l.records.Address)
	add(elf.DT_RELASZ, l.records.Size)
	add(elf.DT_RELAENT, relocationSize)
	add(elf.DT_DEBUG, 0)
	flags := elf.DF_1_PIE
	if l.config.BindNow {
		flags |= elf.DF_1_NOW
		add(elf.DT_FLAGS, int64(elf.DF_BIND_NOW))
	}
	add(elf.DT_FLAGS_1, int64(flags))
	add(elf.DT_NULL, 0)
	return tags
}

// fillDynamicSections needs the addresses, and the indices of the sections.
func (l *linker) fillDynamicSections() {
	record := func(field, value int64) {
		l.records.Data = elffile.AppendReloc(l.records.Data, field, l.arch.Moved, 0, value)
	}
	for _, m := range l.moves {
		record(m.place().address+m.Offset, m.module.targets[m.Symbol].address()+m.Addend)
	}
	for _, s := range l.slotOrder {
		if s.moves() {
			record(l.got.Address+l.slots[s], s.target.address()+s.addend)
		}
	}
	for _, tag := range l.dynamicTags() {
		l.tags.Data = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(l.tags.Data, uint64(tag.Tag)), tag.Val)
	}
	l.symbol.Link, l.symbol.Info, l.records.Link, l.tags.Link = l.names.index, 1, l.symbol.index, l.names.index
}
