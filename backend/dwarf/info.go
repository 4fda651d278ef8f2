package dwarf

import (
	"cmp"
	"debug/dwarf"

	"minicc/backend/obj"
	"minicc/mid/decl"
)

const (
	languageC99 = 0x0c
	languageC11 = 0x1d

	fullUnit = 1 // DW_UT_compile
)

// LineSection is the name of the section of line tables.
const LineSection = ".debug_line"

// Describe returns the sections that describe an object's source, or nothing if it has none.
// A linker gives isKept, and they refer only to the atoms for which that holds.
func Describe(o *obj.Object, isKept func(*obj.Atom) bool) []*obj.DebugSection {
	return newDescription(o, isKept).write()
}

// DescribeForText is Describe for assembly text. No field depends on the distance between two instructions,
// and the section of lines is empty: the assembler makes one table, for all units, of the files that are returned.
func DescribeForText(o *obj.Object) (sections []*obj.DebugSection, files []string) {
	d := newDescription(o, nil)
	d.sharedFiles = newFileTable(o.Files)
	return d.write(), d.sharedFiles.names
}

// A description is the sections of one object.
type description struct {
	object      *obj.Object
	source      *obj.Source
	version     int
	isKept      func(*obj.Atom) bool
	isForLinker bool       // so any reference can be made, with or without a relocation for it
	sharedFiles *fileTable // nil unless the result is text

	info, abbrev, line, ranges, locations, addresses *section

	codes        map[string][]byte // of the abbreviations
	abbreviation []byte            // of the entry in hand
	functions    map[*obj.Atom][]*obj.Symbol
}

func newDescription(o *obj.Object, isKept func(*obj.Atom) bool) *description {
	d := &description{object: o, source: cmp.Or(o.Source, &obj.Source{}), isKept: isKept, isForLinker: isKept != nil}
	if isKept == nil {
		d.isKept = func(*obj.Atom) bool { return true }
	}
	return d
}

func (d *description) isText() bool { return d.sharedFiles != nil }

// A unit is the description of one translation unit, while that is written.
type unit struct {
	*description
	*decl.Unit
	files      *fileTable
	start      int64    // in .debug_info
	labels     []uint32 // the offset of each from there
	references []reference

	types     map[decl.Type]label
	pending   []pendingType
	isVarying map[decl.Type]bool
	copy      *functionCopy // nil outside functions
	origins   map[*decl.Function]*origin
	inlined   []*decl.Function // the keys of origins, in order
	namesakes map[*decl.Unit][]*decl.Static
}

func (d *description) write() []*obj.DebugSection {
	if len(d.object.Files)+len(d.source.Units) == 0 {
		return nil
	}
	units, code := d.sortCode()
	if len(units) == 0 {
		return nil
	}
	d.addSections()
	d.findFunctions()
	d.withLists(func() {
		for _, source := range units {
			d.writeUnit(source, code[source])
		}
	})
	d.abbrev.bytes(0)
	var sections []*obj.DebugSection
	for _, s := range [...]*section{d.info, d.abbrev, d.line, d.ranges, d.locations, d.addresses} {
		if s.size() > 0 || s == d.line {
			sections = append(sections, s.finished())
		}
	}
	return sections
}

func (d *description) addSections() {
	d.info, d.abbrev, d.line = &section{Name: ".debug_info"}, &section{Name: ".debug_abbrev"}, &section{Name: LineSection}
	d.version, d.ranges, d.locations = 5, &section{Name: ".debug_rnglists"}, &section{Name: ".debug_loclists"}
	if d.source.Version == 4 {
		d.version, d.ranges.Name, d.locations.Name = 4, ".debug_ranges", ".debug_loc"
	}
	d.addresses, d.codes = &section{Name: ".debug_aranges"}, map[string][]byte{}
}

// sortCode returns the units and their code. The first gets the code of which only lines are known.
func (d *description) sortCode() (units []*decl.Unit, code map[*decl.Unit][]*obj.Atom) {
	units, code = d.source.Units, map[*decl.Unit][]*obj.Atom{}
	for _, a := range d.object.Atoms {
		if len(a.Lines) == 0 || a.Size == 0 || !d.isKept(a) {
			continue
		}
		if len(units) == 0 {
			units = []*decl.Unit{{File: d.object.Files[0]}}
		}
		home := units[0]
		if a.Scope != nil {
			home = cmp.Or(a.Scope.Decl.Function.Unit, home)
		}
		code[home] = append(code[home], a)
	}
	return units, code
}

// findFunctions lists the functions in each atom that has no Scope, under the first of their names.
func (d *description) findFunctions() {
	type start struct {
		atom   int32
		offset int64
	}
	d.functions = map[*obj.Atom][]*obj.Symbol{}
	isListed := map[start]bool{}
	for i := range d.object.Symbols {
		s := &d.object.Symbols[i]
		if s.Type != obj.FuncSymbol || s.Atom == obj.Undefined || s.IsAnonymous() || isListed[start{s.Atom, s.Offset}] {
			continue
		}
		if a := d.object.Atoms[s.Atom]; a.Scope == nil {
			d.functions[a], isListed[start{s.Atom, s.Offset}] = append(d.functions[a], s), true
		}
	}
}

func (d *description) writeUnit(source *decl.Unit, code []*obj.Atom) {
	u := &unit{
		description: d, Unit: source, files: d.sharedFiles, start: d.info.size(), labels: []uint32{0},
		types: map[decl.Type]label{}, isVarying: map[decl.Type]bool{}, origins: map[*decl.Function]*origin{},
		namesakes: map[*decl.Unit][]*decl.Static{},
	}
	switch {
	case d.isText():
	case len(d.source.Units) > 1:
		u.files = newFileTable([]string{source.File})
	default:
		u.files = newFileTable(d.object.Files) // an assembler's text may have numbered them
	}
	d.info.withLength(func() {
		u.writeHeader()
		u.parent(dwarf.TagCompileUnit, func() { u.writeAttributes(code) }, func() { u.writeContents(code) })
	})
	u.resolveReferences()
	if u.writeAddresses(code); !d.isText() {
		u.writeLineTable(code)
	}
}

func (u *unit) writeHeader() {
	s := u.info
	if s.uint16(uint16(u.version)); u.version == 4 {
		s.sectionOffset(u.abbrev, 0)
		s.bytes(addressSize)
		return
	}
	s.bytes(fullUnit, addressSize)
	s.sectionOffset(u.abbrev, 0)
}

func (u *unit) writeAttributes(code []*obj.Atom) {
	u.text(dwarf.AttrProducer, "minicc")
	u.number(dwarf.AttrLanguage, map[int]int64{4: languageC99, 5: languageC11}[u.version])
	u.text(dwarf.AttrName, u.File)
	u.text(dwarf.AttrCompDir, u.object.Dir)
	u.offsetOfNext(dwarf.AttrStmtList, u.line)
	if len(code) > 0 {
		u.attribute(dwarf.AttrLowpc, formAddress).uint64(0) // the base address of lists
		u.offsetOfNext(dwarf.AttrRanges, u.ranges)
		u.writeWholeAtoms(code)
	}
}

func (u *unit) writeContents(code []*obj.Atom) {
	for _, s := range u.Statics {
		u.writeStatic(s)
	}
	for _, a := range code {
		if a.Scope != nil {
			u.writeFunction(a)
		}
		for _, s := range u.functions[a] {
			u.leaf(dwarf.TagSubprogram, func() {
				u.text(dwarf.AttrName, s.Name)
				u.flag(dwarf.AttrExternal, s.Binding != obj.Local)
				u.writeExtent(a, s.Offset, s.Offset+s.Size)
			})
		}
	}
	for _, f := range u.inlined {
		u.writeOrigin(f)
	}
	for _, t := range u.Types {
		u.typeLabel(t)
	}
	u.writePendingTypes()
}

// writeAddresses writes the unit's part of the table that leads from an address to its unit (§6.1.2).
func (u *unit) writeAddresses(code []*obj.Atom) {
	if s := u.addresses; len(code) > 0 && !u.isText() {
		s.withLength(func() {
			const version, padding = 2, 0
			s.uint16(version)
			s.sectionOffset(u.info, u.start)
			s.bytes(addressSize, 0)
			s.uint32(padding)
			for _, a := range code {
				s.address(a, 0)
				s.uint64(uint64(a.Size))
			}
			s.uint64(0)
			s.uint64(0)
		})
	}
}
