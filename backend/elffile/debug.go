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
	for _, r := range s.relocs {
		switch room := int64(len(data)) - r.Offset; {
		case r.Offset < 0:
		case r.Type == p.object.Arch.Absolute64 && room >= 8:
			binary.LittleEndian.PutUint64(data[r.Offset:], p.debugValue(r))
		case r.Type == p.object.Arch.Absolute32 && room >= 4:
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
