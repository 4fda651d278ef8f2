package elffile

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"minicc/backend/obj"
)

// Is reports whether data starts like an ELF file.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(elf.ELFMAG)) }

// Parse reads an ELF relocatable file, for one of the known architectures, from minicc or another
// C compiler. Each section that is part of the program becomes an atom, whose bytes share memory
// with data. A symbol that is in no such section becomes a local, undefined one.
func Parse(data []byte, known ...*obj.Architecture) (*obj.Object, error) {
	p := parser{data: data, known: known, object: &obj.Object{}}
	for _, step := range [...]func() error{p.readSections, p.readAtoms, p.readSymbols, p.readRelocs, p.readDebug} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if err := p.object.Validate(); err != nil {
		return nil, damaged("%v", err)
	}
	return p.object, nil
}

type parser struct {
	data     []byte
	known    []*obj.Architecture
	sections []inputSection
	object   *obj.Object
	homes    []*inputSection // of each symbol, or nil
	library  *elf.File       // the same file, once a section has had to be decompressed
}

type inputSection struct {
	Section
	name   uint32
	atom   int32 // or obj.Undefined
	relocs []obj.Reloc
	debug  *obj.DebugSection // or nil
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("damaged object file: "+format, args...)
}

func (p *parser) readHeader() (elf.Header64, error) {
	var h elf.Header64
	if !Is(p.data) {
		return h, errors.New("not an ELF object file")
	}
	if _, err := binary.Decode(p.data, binary.LittleEndian, &h); err != nil {
		return h, damaged("the header is cut short")
	}
	var names []string
	for _, arch := range p.known {
		if names = append(names, arch.Name); arch.Machine == elf.Machine(h.Machine) {
			p.object.Arch = arch
		}
	}
	switch {
	case h.Ident[elf.EI_CLASS] != byte(elf.ELFCLASS64) || h.Ident[elf.EI_DATA] != byte(elf.ELFDATA2LSB) || p.object.Arch == nil:
		return h, errors.New("the object file is for neither " + strings.Join(names, " nor "))
	case elf.Type(h.Type) != elf.ET_REL:
		return h, errors.New("an executable or a shared library cannot be linked statically")
	case h.Shentsize != sectionHeaderSize || h.Shoff > uint64(len(p.data)-sectionHeaderSize):
		return h, damaged("the section table is missing")
	}
	return h, nil
}

func (p *parser) readSections() error {
	h, err := p.readHeader()
	if err != nil {
		return err
	}
	table := p.data[h.Shoff:]
	count, names := uint64(h.Shnum), uint32(h.Shstrndx)
	first := decodeSection(table)
	if count == 0 {
		count = uint64(first.Size)
	}
	if names == uint32(elf.SHN_XINDEX) {
		names = first.Link
	}
	if count > uint64(len(table)/sectionHeaderSize) || uint64(names) >= count {
		return damaged("the section table is cut short")
	}
	p.sections = make([]inputSection, count)
	for i := range p.sections {
		s := decodeSection(table[i*sectionHeaderSize:])
		if s.Type != elf.SHT_NOBITS && s.Type != elf.SHT_NULL {
			if s.Offset < 0 || s.Size < 0 || s.Size > int64(len(p.data))-s.Offset {
				return damaged("section %d lies outside the file", i)
			}
			s.Data = p.data[s.Offset:][:s.Size:s.Size]
		}
		p.sections[i] = s
	}
	nameTable := string(p.sections[names].Data)
	for i := range p.sections {
		p.sections[i].Name = stringAt(nameTable, p.sections[i].name)
	}
	return nil
}

func decodeSection(b []byte) inputSection {
	le := binary.LittleEndian
	return inputSection{
		name: le.Uint32(b),
		atom: obj.Undefined,
		Section: Section{
			Type:   elf.SectionType(le.Uint32(b[4:])),
			Flags:  elf.SectionFlag(le.Uint64(b[8:])),
			Offset: int64(le.Uint64(b[24:])),
			Size:   int64(le.Uint64(b[32:])),
			Link:   le.Uint32(b[40:]),
			Info:   le.Uint32(b[44:]),
			Align:  int64(le.Uint64(b[48:])),
		},
	}
}

// stringAt returns the string at an offset in a string table, or "" if there is none.
func stringAt(table string, offset uint32) string {
	s, _, _ := strings.Cut(table[min(int64(offset), int64(len(table))):], "\x00")
	return s
}

func (p *parser) readAtoms() error {
	for i := range p.sections {
		s := &p.sections[i]
		switch {
		case s.Name == ".note.GNU-stack" && s.Flags&elf.SHF_EXECINSTR != 0:
			p.object.NeedsExecutableStack = true
			continue
		case s.Flags&elf.SHF_ALLOC == 0 || s.Type == elf.SHT_NULL || s.Name == frameSection:
			continue
		case s.Name == obj.FeaturesSection: // what holds of this object need not hold of the executable
			p.object.Features |= p.object.Arch.FeaturesIn(s.Data)
			continue
		}
		a := &obj.Atom{
			Kind: s.kind(), Section: s.Name, Retain: s.Flags&FlagRetain != 0,
			Align: s.Align, Size: s.Size, Bytes: s.Data, IsForeign: true,
		}
		if both := elf.SHF_WRITE | elf.SHF_EXECINSTR; s.Flags&(both|elf.SHF_TLS) == both {
			a.Kind, a.IsWritable = obj.Text, true
		}
		if place := a.Placement(); place.Name == "" && a.Size > 0 {
			a.Kind, a.Section, a.Priority = place.Kind, "", place.Priority
		}
		s.atom = p.addAtom(a)
	}
	return nil
}

func (p *parser) addAtom(a *obj.Atom) int32 {
	p.object.Atoms = append(p.object.Atoms, a)
	return int32(len(p.object.Atoms) - 1)
}

func (s *inputSection) kind() obj.Kind {
	switch {
	case s.Flags&elf.SHF_TLS != 0 && s.Type == elf.SHT_NOBITS:
		return obj.ThreadZero
	case s.Flags&elf.SHF_TLS != 0:
		return obj.ThreadData
	case s.Type == elf.SHT_NOBITS:
		return obj.Zero
	case s.Flags&elf.SHF_EXECINSTR != 0:
		return obj.Text
	case s.Flags&elf.SHF_WRITE == 0:
		return obj.ReadOnly
	case strings.HasPrefix(s.Name+".", obj.RelRO.SectionName()+"."):
		return obj.RelRO
	}
	return obj.Data
}

// find returns the first section of a type, or an empty one.
func (p *parser) find(typ elf.SectionType) *inputSection {
	if i := slices.IndexFunc(p.sections, func(s inputSection) bool { return s.Type == typ }); i >= 0 {
		return &p.sections[i]
	}
	return &inputSection{}
}

func (p *parser) readSymbols() error {
	table, overflow := p.find(elf.SHT_SYMTAB), p.find(elf.SHT_SYMTAB_SHNDX).Data
	if int64(table.Link) >= int64(len(p.sections)) {
		return damaged("the symbols have no names")
	}
	names := string(p.sections[table.Link].Data)
	p.object.Symbols = make([]obj.Symbol, len(table.Data)/symbolSize)
	p.homes = make([]*inputSection, len(p.object.Symbols))
	for i := range p.object.Symbols {
		le, entry := binary.LittleEndian, table.Data[i*symbolSize:]
		s := &p.object.Symbols[i]
		*s = obj.Symbol{
			Name: stringAt(names, le.Uint32(entry)), Atom: obj.Undefined, Visibility: elf.ST_VISIBILITY(entry[5]),
			Offset: int64(le.Uint64(entry[8:])), Size: int64(le.Uint64(entry[16:])),
		}
		if err := classify(s, entry[4]); err != nil {
			return err
		}
		var err error
		switch section := elf.SectionIndex(le.Uint16(entry[6:])); {
		case section == elf.SHN_XINDEX && 4*i+4 <= len(overflow):
			err = p.define(i, le.Uint32(overflow[4*i:]))
		case section == elf.SHN_COMMON:
			p.defineCommon(s)
		case section == elf.SHN_ABS && s.Binding != obj.Local:
			s.Atom, s.Offset = p.addAtom(&obj.Atom{Kind: obj.ReadOnly, Address: new(s.Offset)}), 0
		case section >= elf.SHN_LORESERVE && s.Binding != obj.Local:
			err = damaged("symbol '%s' is in no section", s.Name)
		case i == 0: // a relocation that names it has the address in its addend
			s.Binding = obj.Weak
		case section != elf.SHN_UNDEF && section < elf.SHN_LORESERVE:
			err = p.define(i, uint32(section))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// classify sets the type and binding of a symbol from its st_info field.
func classify(s *obj.Symbol, info uint8) error {
	if s.Name == "__gnu_lto_slim" {
		return errors.New("the object file holds only GCC's intermediate code: compile it without -flto")
	}
	s.Type, s.Binding = obj.NoType, obj.Weak
	if i := slices.Index(symbolTypes[:], elf.ST_TYPE(info)); i >= 0 {
		s.Type = obj.SymbolType(i)
	}
	if i := slices.Index(symbolBindings[:], elf.ST_BIND(info)); i >= 0 {
		s.Binding = obj.Binding(i)
	}
	if s.Binding == obj.Local && s.Type == obj.NoType && strings.HasPrefix(s.Name, "$") {
		s.Name = "" // Arm's marks for the start of code and of data
	}
	return nil
}

func (p *parser) define(index int, section uint32) error {
	s := &p.object.Symbols[index]
	if int64(section) >= int64(len(p.sections)) {
		return damaged("symbol '%s' is in no section", s.Name)
	}
	p.homes[index] = &p.sections[section]
	if s.Atom = p.sections[section].atom; s.Atom == obj.Undefined {
		s.Binding = obj.Local
	}
	return nil
}

// defineCommon gives a common symbol an atom of its own. The value of such a symbol is its alignment.
func (p *parser) defineCommon(s *obj.Symbol) {
	a := &obj.Atom{Kind: obj.Zero, Align: s.Offset, Size: s.Size}
	if s.Type == obj.ThreadLocalSymbol {
		a.Kind = obj.ThreadZero
	}
	if s.Atom, s.Offset = p.addAtom(a), 0; s.Binding == obj.Global {
		s.Binding = obj.Common
	}
}

func (p *parser) readRelocs() error {
	for i := range p.sections {
		s := &p.sections[i]
		if s.Type == elf.SHT_REL {
			return errors.New("relocations without addends are not supported")
		}
		if s.Type != elf.SHT_RELA {
			continue
		}
		if int64(s.Info) >= int64(len(p.sections)) || p.sections[s.Info].relocs != nil {
			return damaged("%s has no section of its own to relocate", s.Name)
		}
		target := &p.sections[s.Info]
		target.relocs = make([]obj.Reloc, len(s.Data)/relocSize)
		for j := range target.relocs {
			le, entry := binary.LittleEndian, s.Data[j*relocSize:]
			info := le.Uint64(entry[8:])
			if int64(elf.R_SYM64(info)) >= int64(len(p.object.Symbols)) {
				return damaged("a relocation in %s has no symbol", s.Name)
			}
			target.relocs[j] = obj.Reloc{
				Offset: int64(le.Uint64(entry)), Type: elf.R_TYPE64(info),
				Symbol: int32(elf.R_SYM64(info)), Addend: int64(le.Uint64(entry[16:])),
			}
		}
		if target.atom != obj.Undefined {
			p.object.Atoms[target.atom].Relocs = target.relocs
		}
	}
	return nil
}
