package elffile

import (
	"bytes"
	"crypto/sha256"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"strings"

	"minicc/backend/obj"
)

// FlagExclude is SHF_EXCLUDE: a linker leaves the section out of executables and shared libraries.
const FlagExclude elf.SectionFlag = 0x80000000

// Contents returns those of the named section of a relocatable file, and whether there is one.
func Contents(data []byte, section string, known ...*obj.Architecture) ([]byte, bool) {
	p := parser{data: data, known: known, object: &obj.Object{}}
	if !p.mayHave(section) || p.readSections() != nil {
		return nil, false
	}
	for i := range p.sections {
		if p.sections[i].Name == section {
			return p.sections[i].Data, true
		}
	}
	return nil, false
}

// mayHave is a quick test for a section, which reads only the table of names.
func (p *parser) mayHave(section string) bool {
	h, err := p.readHeader()
	at := h.Shoff + uint64(h.Shstrndx)*sectionHeaderSize
	if err != nil || h.Shstrndx == uint16(elf.SHN_XINDEX) || at+sectionHeaderSize > uint64(len(p.data)) {
		return err == nil
	}
	names := decodeSection(p.data[at:])
	return names.Offset >= 0 && names.Size >= 0 && names.Size <= int64(len(p.data))-names.Offset &&
		bytes.Contains(p.data[names.Offset:][:names.Size], []byte(section))
}

// Fingerprint returns a hash of all that a relocatable file gives to a program: its sections, their
// relocations, and its symbols that are not local. It leaves out the section called ignored, and what
// strip may remove or rearrange. Objects store the result, so its definition must never change.
func Fingerprint(data []byte, ignored string, known ...*obj.Architecture) (string, error) {
	p := parser{data: data, known: known, object: &obj.Object{}}
	for _, step := range [...]func() error{p.readSections, p.readAtoms, p.readSymbols, p.readRelocs} {
		if err := step(); err != nil {
			return "", err
		}
	}
	var counted []*inputSection
	numbers := map[*inputSection]int{} // from 1
	for i := range p.sections {
		if s := &p.sections[i]; !s.isTable() && s.Name != ignored && !strings.HasPrefix(s.Name, ".debug_") {
			counted = append(counted, s)
			numbers[s] = len(counted)
		}
	}
	hash, table := sha256.New(), p.find(elf.SHT_SYMTAB).Data
	describe := func(symbol int) string {
		entry, home := table[symbol*symbolSize:], numbers[p.homes[symbol]]
		value, size := binary.LittleEndian.Uint64(entry[8:]), binary.LittleEndian.Uint64(entry[16:])
		if elf.ST_BIND(entry[4]) == elf.STB_LOCAL {
			return fmt.Sprintf("%d %d", home, value)
		}
		return fmt.Sprintf("%x %d %d %d %d %d", p.object.Symbols[symbol].Name, entry[4], entry[5], home, value, size)
	}
	fmt.Fprintf(hash, "%d\n", uint16(p.object.Arch.Machine))
	for _, s := range counted {
		fmt.Fprintf(hash, "%x %d %d %d %d %d\n", s.Name, uint32(s.Type), uint32(s.Flags), s.Align, s.Size, len(s.relocs))
		hash.Write(s.Data)
		for _, r := range s.relocs {
			fmt.Fprintf(hash, "%d %d %d %s\n", r.Offset, r.Type, r.Addend, describe(int(r.Symbol)))
		}
	}
	for i := range p.object.Symbols {
		if elf.ST_BIND(table[i*symbolSize+4]) != elf.STB_LOCAL {
			fmt.Fprintln(hash, describe(i))
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}

// isTable reports whether the section only describes others.
func (s *inputSection) isTable() bool {
	switch s.Type {
	case elf.SHT_NULL, elf.SHT_SYMTAB, elf.SHT_SYMTAB_SHNDX, elf.SHT_STRTAB, elf.SHT_RELA:
		return true
	}
	return false
}
