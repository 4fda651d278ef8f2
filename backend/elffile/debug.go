package elffile

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"strings"

	"minicc/backend/dwarf"
	"minicc/backend/obj"
)

const frameSection = ".eh_frame"

// debugRelocTypes returns the machine's relocation type for each kind of DWARF field.
func debugRelocTypes(machine elf.Machine) [3]uint32 {
	if machine == elf.EM_AARCH64 {
		return [...]uint32{
			dwarf.Address:       uint32(elf.R_AARCH64_ABS64),
			dwarf.Relative:      uint32(elf.R_AARCH64_PREL32),
			dwarf.SectionOffset: uint32(elf.R_AARCH64_ABS32),
		}
	}
	return [...]uint32{
		dwarf.Address:       uint32(elf.R_X86_64_64),
		dwarf.Relative:      uint32(elf.R_X86_64_PC32),
		dwarf.SectionOffset: uint32(elf.R_X86_64_32),
	}
}

// readDebug turns the file's DWARF back into the lines and unwinding rules of its atoms.
func (p *parser) readDebug() {
	debug := map[string][]byte{}
	for i := range p.sections {
		switch s := &p.sections[i]; {
		case s.Flags&elf.SHF_COMPRESSED != 0:
		case s.Name == frameSection:
			addresses := make(map[int64]uint64, len(s.relocs))
			for _, r := range s.relocs {
				addresses[r.Offset] = p.debugValue(r)
			}
			dwarf.ReadFrames(p.object, s.Data, addresses)
		case strings.HasPrefix(s.Name, ".debug_") && debug[s.Name] == nil:
			debug[s.Name] = p.relocateDebug(s)
		}
	}
	if debug[".debug_line"] != nil {
		dwarf.ReadLines(p.object, debug)
	}
}

// relocateDebug returns the contents of a debug section with its references filled in.
func (p *parser) relocateDebug(s *inputSection) []byte {
	data := bytes.Clone(s.Data)
	types := debugRelocTypes(p.object.Machine)
	for _, r := range s.relocs {
		switch room := int64(len(data)) - r.Offset; {
		case r.Offset < 0:
		case r.Type == types[dwarf.Address] && room >= 8:
			binary.LittleEndian.PutUint64(data[r.Offset:], p.debugValue(r))
		case r.Type == types[dwarf.SectionOffset] && room >= 4:
			binary.LittleEndian.PutUint32(data[r.Offset:], uint32(p.debugValue(r)))
		}
	}
	return data
}

// debugValue returns what a relocation refers to: an offset in another debug section, or a place
// in an atom.
func (p *parser) debugValue(r obj.Reloc) uint64 {
	s := &p.object.Symbols[r.Symbol]
	value := uint64(s.Offset + r.Addend)
	if s.Atom != obj.Undefined {
		value += dwarf.PlaceAddress(s.Atom)
	}
	return value
}
