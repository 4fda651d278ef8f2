package asm

import (
	"cmp"
	"debug/elf"
	"math"
	"slices"
	"strings"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// A section is what becomes one section of the object.
type section struct {
	sectionForm
	align       int64
	subsections []*subsection // in the order of their numbers
	size        int64         // in the present layout
	passes      int           // how often it has been laid out

	contents []byte
	relocs   []reloc
	start    *symbol // which stands for the section in relocations; nil until one needs it
	index    uint32
}

// A sectionForm is what .section says.
type sectionForm struct {
	sectionKey
	typ       elf.SectionType
	flags     elf.SectionFlag
	entrySize int64
	isComdat  bool
}

// A sectionKey tells sections apart.
type sectionKey struct {
	name, group string
	unique      int64 // 1 more than the number after "unique", or 0
	isRetained  bool
}

// A subsection is a part of a section that is written in one piece.
type subsection struct {
	*section
	number    int64
	fragments []*fragment // the last has no tail
	literals  literalPool
}

// A fragment is bytes whose number is known, and then a tail whose size may depend on the layout.
type fragment struct {
	owner  *section
	bytes  []byte
	fixups []fixup
	tail   *tail
	offset int64 // in the section, in the present layout
	pass   int   // that gave it the offset
	region int   // the number of alignments before it
	// anchor is the first fragment from which the distance to this one is known before any layout.
	anchor     *fragment
	fromAnchor int64
}

// A place is a point in a fragment.
type place struct {
	fragment *fragment
	offset   int64
}

func (p place) section() *section { return p.fragment.owner }

// address returns the offset in the section, in the present layout.
func (p place) address() int64 { return p.fragment.offset + p.offset }

type sectionTable struct {
	sections []*section
	byKey    map[sectionKey]*section
	selection
	pushed []selection
}

// A selection says where bytes go, and where they would after .previous.
type selection struct{ current, previous *subsection }

const flagExclude elf.SectionFlag = 0x80000000

// standardSection returns the form that a section has by its name alone.
func standardSection(name string) sectionForm {
	form := sectionForm{sectionKey: sectionKey{name: name}, typ: elf.SHT_PROGBITS}
	for kind := range obj.NumKinds {
		if strings.HasPrefix(name+".", kind.SectionName()+".") || kind == obj.Text && (name == ".init" || name == ".fini") {
			s := elffile.NewSection(name, kind)
			form.typ, form.flags, form.entrySize = s.Type, s.Flags, s.EntrySize
		}
	}
	if strings.HasPrefix(name+".", ".noinit.") {
		form.typ, form.flags = elf.SHT_NOBITS, elf.SHF_ALLOC|elf.SHF_WRITE
	}
	if obj.IsNote(name) && name != stackNote {
		form.typ = elf.SHT_NOTE
	}
	return form
}

// section returns the section with the key of form. The first mention decides the rest.
func (a *assembler) section(form sectionForm) *section {
	s := a.byKey[form.sectionKey]
	if s == nil {
		s = &section{sectionForm: form, align: 1}
		a.sections = append(a.sections, s)
		put(&a.byKey, form.sectionKey, s)
		a.spend(10 * recordWork)
	}
	return s
}

func (a *assembler) subsection(s *section, number int64) *subsection {
	i, found := slices.BinarySearchFunc(s.subsections, number, func(sub *subsection, n int64) int { return cmp.Compare(sub.number, n) })
	if !found {
		first := &fragment{owner: s}
		first.anchor = first
		s.subsections = slices.Insert(s.subsections, i, &subsection{section: s, number: number, fragments: []*fragment{first}})
		a.spend(recordWork + int64(len(s.subsections)-i)/16)
	}
	return s.subsections[i]
}

func (s *section) origin() place { return place{s.subsections[0].fragments[0], 0} }

func (s *section) isCode() bool { return s.flags&elf.SHF_EXECINSTR != 0 }

func (sub *subsection) last() *fragment { return sub.fragments[len(sub.fragments)-1] }

// end returns the place of the next byte.
func (sub *subsection) end() place { return place{sub.last(), int64(len(sub.last().bytes))} }

// write appends bytes to the current section.
func (a *assembler) write(bytes []byte, fixups ...Fixup) {
	if a.current.typ == elf.SHT_NOBITS && (len(fixups) > 0 || !isZero(bytes)) {
		a.refuseContents()
	}
	if !a.reserve(int64(len(bytes))) {
		return
	}
	f := a.current.last()
	for _, fix := range fixups {
		fix.Offset += len(f.bytes)
		f.fixups = append(f.fixups, fixup{Fixup: fix, start: len(f.bytes), pos: a.pos})
		a.spend(2 * recordWork)
	}
	f.bytes = append(f.bytes, bytes...)
}

func (a *assembler) refuseContents() {
	a.failf("the section '%s' can hold nothing but zeros", a.current.name)
}

// addTail ends the current fragment with t.
func (a *assembler) addTail(t *tail) {
	if a.current.typ == elf.SHT_NOBITS && (t.kind == branchTail || t.kind == numberTail || t.kind == fillTail && !isZero(t.pattern)) {
		a.refuseContents()
	}
	f, next := a.current.last(), &fragment{owner: a.current.section}
	if next.anchor = next; t.kind == fillTail && t.amount.term == nil {
		next.anchor, next.fromAnchor = f.anchor, f.fromAnchor+int64(len(f.bytes))+t.amount.addend*int64(len(t.pattern))
	}
	f.tail, t.pos, a.current.fragments = t, a.pos, append(a.current.fragments, next)
	a.spend(4 * recordWork)
}

func (a *assembler) enter(s *section, subsection string) {
	a.selection = selection{a.subsection(s, a.bounded(subsection, 0, math.MinInt32, math.MaxInt32)), a.current}
}

func (a *assembler) sectionDirective(name, operands string) bool {
	switch name {
	case ".text", ".data", ".bss":
		a.enter(a.section(standardSection(name)), operands)
	case ".subsection":
		a.enter(a.current.section, operands)
	case ".section":
		a.enter(a.namedSection(SplitOperands(operands)), "")
	case ".pushsection":
		parts, subsection := SplitOperands(operands), ""
		if len(parts) > 1 && !strings.HasPrefix(parts[1], `"`) {
			subsection = parts[1]
			parts = slices.Delete(parts, 1, 2)
		}
		a.pushed = append(a.pushed, a.selection)
		a.enter(a.namedSection(parts), subsection)
	case ".popsection":
		if last := len(a.pushed) - 1; last < 0 {
			a.failf("'.popsection' has no '.pushsection'")
		} else {
			a.selection, a.pushed = a.pushed[last], a.pushed[:last]
		}
	case ".previous":
		if a.previous == nil {
			a.Warnf("'.previous' follows no change of section")
		} else {
			a.selection = selection{a.previous, a.current}
		}
	case ".ident":
		a.ident(a.stringOperand(operands))
	default:
		return false
	}
	return true
}

// namedSection returns the section for name, "flags", @type, and what the flags ask for.
func (a *assembler) namedSection(parts []string) *section {
	next := func() (part string) {
		if len(parts) > 0 {
			part, parts = parts[0], parts[1:]
		}
		return part
	}
	nextIs := func(word string) bool { return len(parts) > 0 && parts[0] == word && next() != "" }
	name := next()
	if strings.HasPrefix(name, `"`) {
		name = a.stringOperand(name)
	}
	if name == "" || strings.ContainsAny(name, " \t\x00") {
		a.failf("expected the name of a section, not '%s'", name)
	}
	form := standardSection(name)
	if len(parts) > 0 {
		a.addFlags(&form, a.stringOperand(next()))
	}
	if len(parts) > 0 && parts[0] != "" && strings.IndexByte(`@%"`, parts[0][0]) >= 0 {
		form.typ = a.sectionType(strings.Trim(next(), `@%" `), form.typ)
	}
	if form.flags&elf.SHF_MERGE != 0 {
		if form.entrySize = a.bounded(next(), 0, 0, math.MaxInt32); form.entrySize == 0 {
			form.flags &^= elf.SHF_MERGE
		}
	}
	if form.flags&elf.SHF_GROUP != 0 && form.group == "" {
		form.group, form.isComdat = a.nameOperand(next()), nextIs("comdat")
	}
	if nextIs("unique") {
		form.unique = 1 + a.bounded(next(), 0, 0, math.MaxUint32)
	}
	if len(parts) > 0 {
		a.check(Unknown("'%s' as a property of a section", parts[0]))
	}
	return a.section(form)
}

func (a *assembler) addFlags(form *sectionForm, letters string) {
	const known = "awxMSGTRe"
	flags := [len(known)]elf.SectionFlag{
		elf.SHF_ALLOC, elf.SHF_WRITE, elf.SHF_EXECINSTR, elf.SHF_MERGE, elf.SHF_STRINGS, elf.SHF_GROUP, elf.SHF_TLS, elffile.FlagRetain, flagExclude,
	}
	for _, letter := range letters {
		switch i := strings.IndexRune(known, letter); {
		case i >= 0:
			form.flags |= flags[i]
		case letter == '?': // the group of the current section
			form.group, form.isComdat = a.current.group, a.current.isComdat
			form.flags |= a.current.flags & elf.SHF_GROUP
		default:
			a.check(Unknown("the flag '%c' of a section", letter))
		}
	}
	form.isRetained = form.flags&elffile.FlagRetain != 0
}

func (a *assembler) sectionType(word string, standard elf.SectionType) elf.SectionType {
	switch word {
	case "progbits", "unwind":
		if standard == elf.SHT_INIT_ARRAY || standard == elf.SHT_FINI_ARRAY || standard == elf.SHT_PREINIT_ARRAY {
			return standard
		}
		return elf.SHT_PROGBITS
	case "nobits":
		return elf.SHT_NOBITS
	case "note":
		return elf.SHT_NOTE
	case "init_array":
		return elf.SHT_INIT_ARRAY
	case "fini_array":
		return elf.SHT_FINI_ARRAY
	case "preinit_array":
		return elf.SHT_PREINIT_ARRAY
	}
	a.check(Unknown("the type '%s' of a section", word))
	return standard
}

// ident adds a remark on how the object was made.
func (a *assembler) ident(text string) {
	form, before := standardSection(".comment"), a.current
	form.flags, form.entrySize = elf.SHF_MERGE|elf.SHF_STRINGS, 1
	if a.current = a.subsection(a.section(form), 0); a.current.end().offset == 0 {
		text = "\x00" + text
	}
	a.write([]byte(text + "\x00"))
	a.current = before
}
