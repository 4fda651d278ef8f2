package dwarf

import (
	"cmp"
	"slices"

	"minicc/backend/obj"
)

// Opcodes of the line number program (DWARF 5, §6.2.5).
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

// A fileTable numbers the files of a unit, from 1.
type fileTable struct {
	names   []string
	numbers map[string]int64
}

func newFileTable(names []string) *fileTable {
	t := &fileTable{names: slices.Clip(names), numbers: make(map[string]int64, len(names))}
	for i, name := range slices.Backward(names) {
		t.numbers[name] = int64(i + 1)
	}
	return t
}

func (t *fileTable) number(name string) int64 {
	if t.numbers[name] == 0 {
		t.names = append(t.names, name)
		t.numbers[name] = int64(len(t.names))
	}
	return t.numbers[name]
}

// writeLineTable writes the unit's table, with a sequence for each atom.
func (u *unit) writeLineTable(code []*obj.Atom) {
	for _, a := range code {
		for i, l := range a.Lines {
			if i == 0 || l.File != a.Lines[i-1].File {
				u.files.number(u.object.Files[l.File])
			}
		}
	}
	s := u.line
	s.withLength(func() {
		if s.uint16(uint16(u.version)); u.version > 4 {
			s.bytes(addressSize, 0)
		}
		s.withLength(func() {
			const instructionLength, operationsPerInstruction, isStatement = 1, 1, 1
			s.bytes(instructionLength, operationsPerInstruction, isStatement, lineBase&0xff, lineRange, firstSpecial)
			s.bytes(0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1) // how many operands each standard opcode has
			u.writeFiles()
		})
		for _, a := range code {
			u.writeSequence(a)
		}
	})
}

// writeFiles lists the files, which all start from the folder of the compilation.
func (u *unit) writeFiles() {
	s := u.line
	if u.version == 4 {
		s.bytes(0) // no other folders
		for _, file := range u.files.names {
			s.text(cmp.Or(file, "<unknown>")) // an empty name would end the list
			s.bytes(0, 0, 0)                  // folder, time and size
		}
		s.bytes(0)
		return
	}
	const path, folder = 1, 2 // the fields of an entry
	s.bytes(1, path, formString, 1)
	s.text(cmp.Or(u.object.Dir, "."))
	s.bytes(2, path, formString, folder, formUnsigned)
	s.unsigned(int64(1 + len(u.files.names)))
	for _, file := range slices.Concat([]string{u.File}, u.files.names) {
		s.text(cmp.Or(file, "<unknown>"))
		s.bytes(0)
	}
}

func (u *unit) writeSequence(a *obj.Atom) {
	s := u.line
	s.bytes(lineExtended, 1+addressSize, lineSetAddress)
	s.address(a, 0)
	state := obj.Line{File: -1, Line: 1}
	for _, l := range a.Lines {
		if l.File != state.File {
			s.bytes(lineSetFile)
			s.unsigned(u.files.number(u.object.Files[l.File]))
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
func writeRow(s *section, bytes, lines int64) {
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
