package dwarf

import (
	"cmp"
	"debug/dwarf"
	"slices"
	"strings"

	"minicc/backend/obj"
)

// Opcodes of the line number program (DWARF 4, §6.2.5).
const (
	lineExtended    = 0
	lineAdvancePC   = 2
	lineAdvanceLine = 3
	lineSetFile     = 4
	lineNegateStmt  = 6
	firstSpecial    = 13

	lineEndSequence = 1 // extended
	lineSetAddress  = 2 // extended
)

// A special opcode advances the address, and the line by lineBase to lineBase+lineRange-1.
const (
	lineBase  = -5
	lineRange = 14
)

// writeLineTable writes one table, with a sequence for each atom.
func writeLineTable(s *Section, files []string, code []*obj.Atom) {
	s.withLength(func() {
		s.uint16(version)
		s.withLength(func() {
			const instructionLength, operationsPerInstruction, isStatement = 1, 1, 1
			s.bytes(instructionLength, operationsPerInstruction, isStatement, lineBase&0xff, lineRange, firstSpecial)
			s.bytes(0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1) // how many operands each standard opcode has
			s.bytes(0)                                  // no include directories
			for _, file := range files {
				s.text(cmp.Or(file, "<unknown>")) // an empty name would end the list
				s.bytes(0, 0, 0)                  // directory, time and size
			}
			s.bytes(0)
		})
		for _, a := range code {
			writeSequence(s, a)
		}
	})
}

func writeSequence(s *Section, a *obj.Atom) {
	s.bytes(lineExtended, 1+addressSize, lineSetAddress)
	s.address(a, 0)
	state := obj.Line{Line: 1}
	for _, l := range a.Lines {
		if l.File != state.File {
			s.bytes(lineSetFile)
			s.unsigned(int64(l.File) + 1)
		}
		if l.Midway != state.Midway {
			s.bytes(lineNegateStmt)
		}
		writeRow(s, int64(l.Offset-state.Offset), int64(l.Line)-int64(state.Line))
		state = l
	}
	s.bytes(lineAdvancePC)
	s.unsigned(a.Size - int64(state.Offset))
	s.bytes(lineExtended, 1, lineEndSequence)
}

// writeRow advances by so many bytes and lines, and adds a row to the table.
func writeRow(s *Section, bytes, lines int64) {
	if lines < lineBase || lines >= lineBase+lineRange {
		s.bytes(lineAdvanceLine)
		s.signed(lines)
		lines = 0
	}
	special := firstSpecial + lines - lineBase
	if special+bytes*lineRange > 0xff {
		s.bytes(lineAdvancePC)
		s.unsigned(bytes)
		bytes = 0
	}
	s.bytes(byte(special + bytes*lineRange))
}

// PlaceAddress is the address that ReadLines and ReadFrames expect for the start of an atom,
// which in an object has none yet.
func PlaceAddress(atom int32) uint64 { return uint64(atom+1) << 32 }

// locate undoes PlaceAddress. The atom is nil unless the address is in code.
func locate(o *obj.Object, address uint64) (*obj.Atom, int32) {
	index, offset := address>>32-1, int32(address)
	if index >= uint64(len(o.Atoms)) {
		return nil, 0
	}
	if a := o.Atoms[index]; a.Kind == obj.Text && offset >= 0 && int64(offset) < a.Size {
		return a, offset
	}
	return nil, 0
}

// ReadLines fills in the object's files and its atoms' lines from the relocated contents of its
// debug sections, given by name. Debug information is optional, so it reads as much as it can.
func ReadLines(o *obj.Object, sections map[string][]byte) {
	data, err := dwarf.New(sections[".debug_abbrev"], nil, nil, sections[".debug_info"],
		sections[".debug_line"], nil, nil, sections[".debug_str"])
	if err != nil {
		return
	}
	for _, name := range []string{".debug_addr", ".debug_line_str", ".debug_str_offsets", ".debug_rnglists"} {
		if data.AddSection(name, sections[name]) != nil {
			return
		}
	}
	r := lineReader{object: o, files: map[string]int32{}}
	for entries := data.Reader(); ; entries.SkipChildren() {
		unit, err := entries.Next()
		if err != nil || unit == nil || unit.Tag != dwarf.TagCompileUnit {
			break
		}
		if rows, err := data.LineReader(unit); err == nil && rows != nil {
			r.readUnit(unit, rows)
		}
	}
	for _, a := range o.Atoms {
		slices.SortStableFunc(a.Lines, func(x, y obj.Line) int { return cmp.Compare(x.Offset, y.Offset) })
	}
}

type lineReader struct {
	object *obj.Object
	files  map[string]int32
}

func (r *lineReader) readUnit(unit *dwarf.Entry, rows *dwarf.LineReader) {
	if name, ok := unit.Val(dwarf.AttrName).(string); ok && len(r.files) == 0 {
		r.object.Dir, _ = unit.Val(dwarf.AttrCompDir).(string)
		r.file(name)
	}
	var row dwarf.LineEntry
	for rows.Next(&row) == nil {
		a, offset := locate(r.object, row.Address)
		if a != nil && row.IsStmt && !row.EndSequence && row.File != nil {
			a.Lines = append(a.Lines, obj.Line{Offset: offset, File: r.file(row.File.Name), Line: int32(row.Line)})
		}
	}
}

// file returns the index of a file, adding it if it is new.
func (r *lineReader) file(name string) int32 {
	if r.object.Dir != "" {
		name = strings.TrimPrefix(name, r.object.Dir+"/")
	}
	index, ok := r.files[name]
	if !ok {
		index = int32(len(r.object.Files))
		r.files[name] = index
		r.object.Files = append(r.object.Files, name)
	}
	return index
}
