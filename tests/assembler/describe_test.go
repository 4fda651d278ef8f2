package assembler

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"minicc/tests/toolchain"
)

// An object is a file to describe in words that two right assemblers agree on.
type object struct {
	toolchain.ELF
	t *testing.T
}

func open(t *testing.T, path string) object { return object{toolchain.OpenELF(t, path), t} }

// isCompared leaves out the tables of ELF itself, and the sections that can say the same in many ways.
func isCompared(s *elf.Section) bool {
	return s.Size > 0 && !slices.Contains([]elf.SectionType{elf.SHT_SYMTAB, elf.SHT_STRTAB, elf.SHT_RELA, elf.SHT_GROUP}, s.Type) &&
		s.Name != ".eh_frame" && s.Name != ".note.gnu.property" && !strings.HasPrefix(s.Name, ".debug_")
}

// describe returns a line for each section, row of bytes, relocation and symbol.
func (o object) describe() (lines []string) {
	for i, s := range o.Sections {
		if !isCompared(s) {
			continue
		}
		lines = append(lines, fmt.Sprintf("%s: %v %v size %d align %d entries %d", s.Name, s.Type, s.Flags, s.Size, s.Addralign, s.Entsize))
		if s.Type == elf.SHT_NOBITS {
			continue
		}
		data, err := s.Data()
		toolchain.Check(o.t, err)
		for at := 0; at < len(data); at += 16 {
			lines = append(lines, fmt.Sprintf("%s+%06x: % x", s.Name, at, data[at:min(at+16, len(data))]))
		}
		for _, r := range o.relocations(i) {
			lines = append(lines, fmt.Sprintf("%s+%06x: %s", s.Name, r.Off, o.describeReloc(r)))
		}
	}
	for _, s := range o.Symbols {
		isMark := s.Name == "" || s.Name[0] == '$' || strings.HasPrefix(s.Name, ".L") || s.Name == "_GLOBAL_OFFSET_TABLE_"
		if typ := elf.ST_TYPE(s.Info); !isMark && typ != elf.STT_FILE && o.sectionOf(s) != ".group" {
			lines = append(lines, fmt.Sprintf("symbol %s: %s+%#x size %d %v %v %v", s.Name, o.sectionOf(s), s.Value, s.Size, typ, elf.ST_BIND(s.Info), elf.ST_VISIBILITY(s.Other)))
		}
	}
	slices.Sort(lines)
	return lines
}

func (o object) relocations(section int) []elf.Rela64 {
	for _, s := range o.Sections {
		if s.Type == elf.SHT_RELA && int(s.Info) == section {
			all := make([]elf.Rela64, s.Size/s.Entsize)
			toolchain.Check(o.t, binary.Read(s.Open(), binary.LittleEndian, all))
			return all
		}
	}
	return nil
}

func (o object) sectionOf(s elf.Symbol) string {
	if s.Section == elf.SHN_UNDEF || s.Section >= elf.SHN_LORESERVE {
		return s.Section.String()
	}
	return o.Sections[s.Section].Name
}

// describeReloc names a local symbol by its place. A call of one needs no PLT, whichever way it is written.
func (o object) describeReloc(r elf.Rela64) string {
	typ, index := elf.R_TYPE64(r.Info), elf.R_SYM64(r.Info)
	if index == 0 {
		return fmt.Sprintf("relocation %d to %d", typ, r.Addend)
	}
	s := o.Symbols[index-1]
	if elf.ST_BIND(s.Info) != elf.STB_LOCAL {
		return fmt.Sprintf("relocation %d to %s%+d", typ, s.Name, r.Addend)
	}
	if o.Machine == elf.EM_X86_64 && typ == uint32(elf.R_X86_64_PLT32) {
		typ = uint32(elf.R_X86_64_PC32)
	}
	return fmt.Sprintf("relocation %d to %s%+d", typ, o.sectionOf(s), int64(s.Value)+r.Addend)
}

// unwindingRules returns the rules at each address of each function, as readelf works them out.
func unwindingRules(t *testing.T, target toolchain.Target, path string) (lines []string) {
	for record := range strings.SplitSeq(toolchain.Run(t, ".", target.Tool(t, "readelf"), "--debug-dump=frames-interp", path), "\n\n") {
		if _, table, ok := strings.Cut(record, " pc="); ok {
			rows := strings.Split(strings.TrimSpace(table), "\n")
			if len(rows) == 3 { // one row: GNU as has it in the common entry
				rows = rows[:1]
			}
			lines = append(lines, rows...)
		}
	}
	return lines
}
