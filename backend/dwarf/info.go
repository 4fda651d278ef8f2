package dwarf

import (
	"debug/dwarf"

	"minicc/backend/obj"
)

// Attribute forms (DWARF 4, §7.5.4).
const (
	formAddress       = 0x01
	formString        = 0x08
	formData1         = 0x0b
	formFlag          = 0x0c
	formUnsigned      = 0x0f
	formSectionOffset = 0x17
)

const languageC99 = 0x0c

// The codes of the two kinds of entry that writeAbbreviations declares.
const (
	unitEntry = 1 + iota
	functionEntry
)

// A Unit is an object and those of its atoms that are in the output.
type Unit struct {
	Object *obj.Object
	Atoms  []*obj.Atom
}

// Describe returns the sections that map the units' code to functions and source lines,
// or nothing if no atom has lines.
func Describe(units []Unit) []*Section {
	d := description{
		info:   &Section{Name: ".debug_info"},
		abbrev: &Section{Name: ".debug_abbrev"},
		line:   &Section{Name: ".debug_line"},
		ranges: &Section{Name: ".debug_ranges"},
	}
	for _, u := range units {
		var code []*obj.Atom
		for _, a := range u.Atoms {
			if len(a.Lines) > 0 && a.Size > 0 {
				code = append(code, a)
			}
		}
		if len(code) > 0 {
			d.writeUnit(u.Object, code)
		}
	}
	if d.info.size() == 0 {
		return nil
	}
	d.writeAbbreviations()
	return []*Section{d.info, d.abbrev, d.line, d.ranges}
}

type description struct{ info, abbrev, line, ranges *Section }

func (d *description) writeAbbreviations() {
	const hasChildren, noChildren = 1, 0
	d.abbrev.bytes(
		unitEntry, byte(dwarf.TagCompileUnit), hasChildren,
		byte(dwarf.AttrProducer), formString,
		byte(dwarf.AttrLanguage), formData1,
		byte(dwarf.AttrName), formString,
		byte(dwarf.AttrCompDir), formString,
		byte(dwarf.AttrLowpc), formAddress,
		byte(dwarf.AttrRanges), formSectionOffset,
		byte(dwarf.AttrStmtList), formSectionOffset,
		0, 0,
		functionEntry, byte(dwarf.TagSubprogram), noChildren,
		byte(dwarf.AttrName), formString,
		byte(dwarf.AttrExternal), formFlag,
		byte(dwarf.AttrLowpc), formAddress,
		byte(dwarf.AttrHighpc), formUnsigned,
		0, 0,
		0)
}

func (d *description) writeUnit(o *obj.Object, code []*obj.Atom) {
	s := d.info
	s.withLength(func() {
		s.uint16(version)
		s.sectionOffset(d.abbrev, 0)
		s.bytes(addressSize, unitEntry)
		s.text("minicc")
		s.bytes(languageC99)
		s.text(o.Files[0])
		s.text(o.Dir)
		s.uint64(0) // the base address of the ranges
		s.sectionOffset(d.ranges, d.ranges.size())
		s.sectionOffset(d.line, d.line.size())
		d.writeFunctions(o, code)
		s.bytes(0)
	})
	for _, a := range code {
		d.ranges.address(a, 0)
		d.ranges.address(a, a.Size)
	}
	d.ranges.uint64(0)
	d.ranges.uint64(0)
	writeLineTable(d.line, o.Files, code)
}

// writeFunctions writes an entry for each function in code, under the first of its names.
func (d *description) writeFunctions(o *obj.Object, code []*obj.Atom) {
	described := make(map[*obj.Atom]map[int64]bool, len(code))
	for _, a := range code {
		described[a] = map[int64]bool{}
	}
	for _, symbol := range o.Symbols {
		if symbol.Type != obj.FuncSymbol || symbol.Atom == obj.Undefined || symbol.IsAnonymous() {
			continue
		}
		a := o.Atoms[symbol.Atom]
		offsets := described[a]
		if offsets == nil || offsets[symbol.Offset] {
			continue
		}
		offsets[symbol.Offset] = true
		var external byte
		if symbol.Binding != obj.Local {
			external = 1
		}
		d.info.bytes(functionEntry)
		d.info.text(symbol.Name)
		d.info.bytes(external)
		d.info.address(a, symbol.Offset)
		d.info.unsigned(symbol.Size)
	}
}
