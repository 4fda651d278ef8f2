package asm

import (
	"cmp"
	"debug/elf"
	"math"
	"path"
	"slices"
	"strings"

	"minicc/backend/dwarf"
	"minicc/backend/obj"
	"minicc/mid/decl"
)

// A lineTable says which line of source each instruction comes from.
type lineTable struct {
	files []string // by their number in .file, less 1
	rows  []row
	// isGiven is set once .file has numbered a file. Until then the rows are about the text itself.
	isGiven  bool
	isMidway bool // as the last is_stmt has left it
	fileZero string
	numbers  map[string]int32 // of the files that the assembler has added
}

type row struct {
	at         place
	file, line int32 // a file of -1 is fileZero
	isMidway   bool
}

const maxFiles = 1 << 20

func (a *assembler) lineDirective(name, operands string) bool {
	switch name {
	case ".file":
		if !strings.HasPrefix(operands, `"`) {
			a.numberFile(operands)
		}
	case ".loc":
		a.loc(strings.Fields(operands))
	case ".line", ".loc_mark_labels":
	default:
		return false
	}
	return true
}

// numberFile obeys .file number ["folder"] "name".
func (a *assembler) numberFile(operands string) {
	t := &a.lines
	digits, rest := cutName(operands)
	number := int(a.bounded(digits, 0, 0, maxFiles))
	name, rest, ok := cutString(trim(rest))
	if !ok {
		a.failf("'.file' needs a name in quotes")
	}
	if last, _, ok := cutString(trim(rest)); ok && path.IsAbs(last) {
		name = last
	} else if ok {
		name = path.Join(name, last)
	}
	if !t.isGiven {
		*t = lineTable{isGiven: true}
	}
	if number == 0 {
		t.fileZero = name
		return
	}
	t.files = append(t.files, make([]string, max(number-len(t.files), 0))...)
	t.files[number-1] = name
}

// loc obeys .loc file line. Of what may follow, only is_stmt matters, and a view, whose symbol other sections use.
func (a *assembler) loc(words []string) {
	if len(words) < 2 || !a.lines.isGiven {
		a.failf("'.loc' needs the number that '.file' has given a file, and a line")
		return
	}
	file, line := a.bounded(words[0], 0, 0, int64(len(a.lines.files))), a.bounded(words[1], 0, 0, math.MaxInt32)
	if i := slices.Index(words, "is_stmt") + 1; i > 0 && i < len(words) {
		a.lines.isMidway = a.bounded(words[i], 0, 0, 1) == 0
	}
	a.addRow(int32(file-1), int32(line))
	if i := slices.Index(words, "view") + 1; i > 0 && i < len(words) && strings.Trim(words[i], "-0") != "" {
		a.assign(a.nameOperand(words[i]), "0")
	}
}

func (a *assembler) addRow(file, line int32) {
	a.lines.rows = append(a.lines.rows, row{a.current.end(), file, line, a.lines.isMidway})
	a.spend(recordWork)
}

// noteLine records where the next instruction stands in the text.
func (a *assembler) noteLine() {
	if t := &a.lines; a.options.Debug && !t.isGiven {
		a.addRow(t.numberOf(a.pos.File), int32(a.pos.Line))
	}
}

func (t *lineTable) numberOf(file string) int32 {
	if _, ok := t.numbers[file]; !ok {
		put(&t.numbers, file, int32(len(t.files)))
		t.files = append(t.files, file)
	}
	return t.numbers[file]
}

// writeLines makes the table of lines, once the code is laid out, and a unit to hold it unless the text has one.
func (a *assembler) writeLines() {
	isWritten := func(name string) bool {
		s := a.byKey[sectionKey{name: name}]
		return s != nil && s.size > 0
	}
	if len(a.lines.rows) == 0 && !(a.lines.isGiven && isWritten(".debug_info")) || isWritten(".debug_line") {
		return
	}
	object, sections := a.codeWithLines()
	if isWritten(".debug_info") { // which needs the names of the files, even if there is no code
		object.Source = &obj.Source{Units: []*decl.Unit{{File: cmp.Or(a.lines.fileZero, append(object.Files, "")[0])}}}
	}
	parts := dwarf.Describe(object, nil)
	if isWritten(".debug_info") {
		parts = slices.DeleteFunc(parts, func(part *obj.DebugSection) bool { return part.Name != dwarf.LineSection })
	}
	homes := map[*obj.DebugSection]*subsection{}
	for _, part := range parts {
		homes[part] = a.subsection(a.section(standardSection(part.Name)), math.MaxInt64)
	}
	for _, part := range parts {
		fixups := make([]Fixup, len(part.Refs))
		for i, r := range part.Refs {
			if r.Atom != nil {
				fixups[i] = Fixup{Value: a.startOf(sections[r.Atom]).expr(), Size: 8, Reloc: a.arch.Absolute64}
			} else {
				fixups[i] = Fixup{Value: a.temporary(place{homes[r.Section].fragments[0], 0}).expr(), Size: 4, Reloc: a.arch.Absolute32}
			}
			fixups[i].Offset, fixups[i].Value.addend = int(r.Offset), r.Addend
		}
		a.current = homes[part]
		a.write(part.Bytes, fixups...)
		a.setOffsets(a.current.section)
	}
}

// codeWithLines describes the sections that have lines as atoms, with their functions.
func (a *assembler) codeWithLines() (*obj.Object, map[*obj.Atom]*section) {
	object := &obj.Object{Arch: a.arch, Dir: a.options.Dir}
	sections, indices := map[*obj.Atom]*section{}, map[*section]int32{}
	for _, r := range a.lines.rows {
		s := r.at.section()
		if _, ok := indices[s]; !ok {
			atom := &obj.Atom{Size: s.size}
			sections[atom], indices[s], object.Atoms = s, int32(len(object.Atoms)), append(object.Atoms, atom)
		}
		if r.file < 0 {
			r.file = a.lines.numberOf(a.lines.fileZero)
		}
		atom := object.Atoms[indices[s]]
		atom.Lines = append(atom.Lines, obj.Line{Offset: int32(r.at.address()), File: r.file, Line: r.line, Midway: r.isMidway})
	}
	for _, atom := range object.Atoms {
		slices.SortStableFunc(atom.Lines, func(x, y obj.Line) int { return cmp.Compare(x.Offset, y.Offset) })
	}
	for _, s := range a.symbols {
		if s.typ != elf.STT_FUNC || s.fragment == nil || s.size == nil {
			continue
		}
		if index, ok := indices[s.section()]; ok {
			a.pos = s.pos
			function := obj.Symbol{Name: s.name, Atom: index, Offset: s.address(), Size: a.numberOf(*s.size), Type: obj.FuncSymbol, Binding: s.binding}
			object.Symbols = append(object.Symbols, function)
		}
	}
	object.Files = a.lines.files
	return object, sections
}
