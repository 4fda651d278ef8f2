package dwarf

import (
	"debug/dwarf"
	"encoding/binary"
	"slices"

	"minicc/mid/decl"
)

// An entry of .debug_info starts with the code of an abbreviation, which lists its attributes and
// their forms. Here the attributes are written one by one, and the code is looked up afterwards.

// Attribute forms (DWARF 5, §7.5.6).
const (
	formAddress       = 0x01
	formString        = 0x08
	formBlock         = 0x09
	formSigned        = 0x0d
	formUnsigned      = 0x0f
	formReference     = 0x13
	formSectionOffset = 0x17
	formExpression    = 0x18
	formPresent       = 0x19
)

// A label stands for an entry of the unit, which may not have been written yet. 0 stands for none.
type label int32

// A reference is a field that is to hold the offset of an entry in its unit.
type reference struct {
	offset int64
	to     label
}

func (u *unit) newLabel() label {
	u.labels = append(u.labels, 0)
	return label(len(u.labels) - 1)
}

// place makes l stand for the next entry.
func (u *unit) place(l label) { u.labels[l] = uint32(u.info.size() - u.start) }

func (u *unit) resolveReferences() {
	for _, r := range u.references {
		binary.LittleEndian.PutUint32(u.info.Bytes[r.offset:], u.labels[r.to])
	}
}

// leaf writes an entry that has no children.
func (u *unit) leaf(tag dwarf.Tag, attributes func()) { u.entry(tag, 0, attributes) }

// parent writes an entry and its children, if it turns out to have any.
func (u *unit) parent(tag dwarf.Tag, attributes, children func()) {
	e := u.entry(tag, 1, attributes)
	end := u.info.size()
	if children(); u.info.size() > end {
		u.info.bytes(0)
		return
	}
	_, flag := binary.Uvarint(u.abbreviation)
	u.abbreviation[flag] = 0
	u.setCode(&e)
}

// A lastEntry says where the entry at the end of the section starts, in each list.
type lastEntry struct{ start, codeSize, refs, references int }

func (u *unit) entry(tag dwarf.Tag, hasChildren byte, attributes func()) lastEntry {
	e := lastEntry{start: len(u.info.Bytes), refs: len(u.info.Refs), references: len(u.references)}
	u.abbreviation = append(binary.AppendUvarint(u.abbreviation[:0], uint64(tag)), hasChildren)
	attributes()
	u.setCode(&e)
	return e
}

// setCode puts the code of the abbreviation in hand before the attributes.
func (u *unit) setCode(e *lastEntry) {
	code, isKnown := u.codes[string(u.abbreviation)]
	if !isKnown {
		code = binary.AppendUvarint(nil, uint64(len(u.codes)+1))
		u.codes[string(u.abbreviation)] = code
		u.abbrev.Bytes = append(append(append(u.abbrev.Bytes, code...), u.abbreviation...), 0, 0)
	}
	s, shift := u.info, int64(len(code)-e.codeSize)
	s.Bytes, e.codeSize = slices.Replace(s.Bytes, e.start, e.start+e.codeSize, code...), len(code)
	for i := e.refs; i < len(s.Refs); i++ {
		s.Refs[i].Offset += shift
	}
	for i := e.references; i < len(u.references); i++ {
		u.references[i].offset += shift
	}
}

// attribute starts one, whose value the caller appends to the section that it returns.
func (u *unit) attribute(name dwarf.Attr, form byte) *section {
	u.abbreviation = append(binary.AppendUvarint(u.abbreviation, uint64(name)), form)
	return u.info
}

func (u *unit) number(name dwarf.Attr, n int64) { u.attribute(name, formUnsigned).unsigned(n) }

func (u *unit) flag(name dwarf.Attr, isSet bool) {
	if isSet {
		u.attribute(name, formPresent)
	}
}

// text writes nothing for an empty one.
func (u *unit) text(name dwarf.Attr, text string) {
	if text != "" {
		u.attribute(name, formString).text(text)
	}
}

func (u *unit) reference(name dwarf.Attr, to label) {
	if to != 0 {
		u.references = append(u.references, reference{u.info.size(), to})
		u.attribute(name, formReference).uint32(0)
	}
}

// offsetOfNext refers to what will next be appended to another section.
func (u *unit) offsetOfNext(name dwarf.Attr, target *section) {
	u.attribute(name, formSectionOffset).sectionOffset(target, target.size())
}

// declaration writes the name of something, and where it is declared.
func (u *unit) declaration(name string, pos decl.Position) {
	if u.text(dwarf.AttrName, name); pos.File != "" {
		u.number(dwarf.AttrDeclFile, u.files.number(pos.File))
		u.number(dwarf.AttrDeclLine, int64(pos.Line))
	}
}
