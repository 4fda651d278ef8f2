package elffile

import (
	"debug/elf"
	"fmt"

	"minicc/backend/dwarf"
	"minicc/backend/obj"
)

// Marshal returns the object as an ELF relocatable file, with call frame information, and with
// what it knows of its source. The extra sections come last.
func Marshal(o *obj.Object, extra ...*Section) ([]byte, error) {
	if err := o.Validate(); err != nil {
		return nil, fmt.Errorf("invalid object: %w", err)
	}
	m := marshaller{
		object:       o,
		file:         File{Type: elf.ET_REL, Machine: o.Arch.Machine},
		table:        NewSymbolTable(),
		atomSymbols:  make(map[*obj.Atom]uint32, len(o.Atoms)),
		debugSymbols: map[*obj.DebugSection]uint32{},
	}
	m.addAtoms()
	debug := append(dwarf.Describe(o, nil), dwarf.EHFrame(o.Arch, o.Atoms))
	debugIndex := make([]uint32, len(debug))
	for i, s := range debug {
		debugIndex[i] = m.addDebug(s)
	}
	// Without this section the GNU linker would make the stack executable.
	m.file.Add(&Section{Name: ".note.GNU-stack", Type: elf.SHT_PROGBITS, Align: 1})
	if o.Features != 0 {
		m.file.Add(atomSection(o.Arch.FeaturesNote(o.Features)))
	}
	m.addSymbols()
	for i, a := range o.Atoms {
		m.addRelocs(m.sections[i], m.atomRelocs(a))
	}
	for i, s := range debug {
		m.addRelocs(debugIndex[i], m.debugRelocs(s))
	}
	for _, s := range extra {
		m.file.Add(s)
	}
	return m.file.Bytes()
}

type marshaller struct {
	object   *obj.Object
	file     File
	table    *SymbolTable
	symtab   uint32   // the index of the table's section
	sections []uint32 // the index of each atom's section; that of a common symbol has none

	// Indices in the table.
	symbols      []uint32 // of the object's symbols
	atomSymbols  map[*obj.Atom]uint32
	debugSymbols map[*obj.DebugSection]uint32
}

func (m *marshaller) addAtoms() {
	isCommon := make([]bool, len(m.object.Atoms))
	for i := range m.object.Symbols {
		if s := &m.object.Symbols[i]; s.Binding == obj.Common {
			isCommon[s.Atom] = true
		}
	}
	m.sections = make([]uint32, len(m.object.Atoms))
	for i, a := range m.object.Atoms {
		if !isCommon[i] {
			m.sections[i] = m.file.Add(atomSection(a))
			m.atomSymbols[a] = m.table.addSection(m.sections[i])
		}
	}
}

func atomSection(a *obj.Atom) *Section {
	place := a.Placement()
	s := NewSection(place.SectionName(), place.Kind)
	s.Size, s.Align, s.Data = a.Size, max(a.Align, 1), a.Bytes
	if a.Retain {
		s.Flags |= FlagRetain
	}
	return s
}

func (m *marshaller) addDebug(d *obj.DebugSection) uint32 {
	s := &Section{Name: d.Name, Type: elf.SHT_PROGBITS, Align: 1, Data: d.Bytes}
	if d.Name == frameSection {
		s.Flags, s.Align = elf.SHF_ALLOC, 8
	}
	index := m.file.Add(s)
	m.debugSymbols[d] = m.table.addSection(index)
	return index
}

func (m *marshaller) addSymbols() {
	m.symbols = make([]uint32, len(m.object.Symbols))
	for _, local := range [...]bool{true, false} {
		for i := range m.object.Symbols {
			s := &m.object.Symbols[i]
			switch {
			case (s.Binding == obj.Local) != local:
			case s.Atom == obj.Undefined:
				m.symbols[i] = m.table.Add(s, uint32(elf.SHN_UNDEF), s.Offset)
			case s.Binding == obj.Common:
				m.symbols[i] = m.table.Add(s, 0, max(m.object.Atoms[s.Atom].Align, 1))
			case s.IsAnonymous() && s.Offset == 0 && s.Type != obj.ThreadLocalSymbol:
				m.symbols[i] = m.atomSymbols[m.object.Atoms[s.Atom]]
			default:
				m.symbols[i] = m.table.Add(s, m.sections[s.Atom], s.Offset)
			}
		}
	}
	m.symtab = m.file.AddSymbols(m.table)
}

func (m *marshaller) atomRelocs(a *obj.Atom) []byte {
	entries := make([]byte, 0, len(a.Relocs)*relocSize)
	for _, r := range a.Relocs {
		entries = AppendReloc(entries, r.Offset, r.Type, m.symbols[r.Symbol], r.Addend)
	}
	return entries
}

func (m *marshaller) debugRelocs(s *obj.DebugSection) []byte {
	entries := make([]byte, 0, len(s.Refs)*relocSize)
	for _, r := range s.Refs {
		var symbol uint32
		switch {
		case r.Section != nil:
			symbol = m.debugSymbols[r.Section]
		case r.Atom != nil:
			symbol = m.atomSymbols[r.Atom]
		default:
			symbol = m.symbols[r.Symbol]
		}
		entries = AppendReloc(entries, r.Offset, m.object.Arch.DebugReloc(r), symbol, r.Addend)
	}
	return entries
}

func (m *marshaller) addRelocs(target uint32, entries []byte) {
	if len(entries) > 0 {
		m.file.AddRelocs(target, m.symtab, entries)
	}
}
