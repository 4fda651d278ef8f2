package asm

import (
	"debug/elf"
	"errors"
	"strings"

	"minicc/backend/obj"
)

// A fixup is a Fixup whose Offset counts from the start of a fragment.
type fixup struct {
	Fixup
	start int // of the instruction
	pos   Position
	// at, for the fixup of a .reloc, is the place in the section that it is about.
	at *Expr
}

// A reloc is a field that is left to the linker.
type reloc struct {
	offset int64
	typ    uint32
	symbol *symbol // or nil
	addend int64
}

// settle fills in a field of f, which is in its section's contents already, or leaves a relocation.
func (a *assembler) settle(fix fixup, f *fragment) {
	a.pos = fix.pos
	s, v := f.owner, a.valueOf(fix.Value)
	address := f.offset + int64(fix.Offset)
	if fix.at != nil {
		if address = a.origin(*fix.at, s); address < 0 || address >= s.size {
			a.failf("the relocation is outside its section")
		}
	}
	if v.minus != nil { // x - y is x - . plus a number, if y is in this section
		if v.minus.fragment == nil || v.minus.section() != s || fix.Relative || fix.Size == 0 {
			a.check(notConstant(v))
			return
		}
		v.n += address - v.minus.address()
		fix.Relative, fix.Reloc = true, a.parser.DataReloc(fix.Size, fix.Value.Modifier, true)
	}
	code, field := s.contents[f.offset+int64(fix.start):], fix.Fixup
	field.Offset -= fix.start
	switch forLinker := fix.ForLinker || fix.ThreadLocal; {
	case a.err != nil:
	case v.plus == nil && !fix.Relative && !forLinker:
		a.store(code, field, v.n)
	case fix.Relative && !forLinker && v.plus.isFixedIn(s) && (v.plus.binding == obj.Local || fix.Reloc == 0):
		a.store(code, field, v.plus.address()+v.n-address)
	case fix.Reloc == 0 && fix.at == nil:
		a.check(notConstant(v))
	default:
		s.relocs = append(s.relocs, a.relocTo(v, fix, address))
	}
}

// store puts n into a field of the instruction at the start of code.
func (a *assembler) store(code []byte, f Fixup, n int64) {
	switch {
	case f.Size == 0:
		a.check(a.parser.Patch(code, f, n))
	case !fits(n, f.Size, f.Signed || f.Relative):
		a.failf("%d does not fit in %d bits", n, 8*f.Size)
	default:
		copy(code[f.Offset:], littleEndian(n, f.Size))
	}
}

// relocTo returns the relocation for v. It names a local symbol by its section, where that says as much.
func (a *assembler) relocTo(v value, fix fixup, address int64) reloc {
	r, s := reloc{address, fix.Reloc, v.plus, v.n}, v.plus
	switch {
	case s == nil:
		return r
	case !s.isDefined() && s.isTemporary:
		a.check(errors.New("no label follows '" + s.name + "'"))
	case !s.isDefined() && s.isPrivate() && !a.isSnippet:
		a.failf("the local label '%s' is not defined", s.name)
	case fix.ThreadLocal:
		s.typ = elf.STT_TLS
	case s.fragment != nil && s.binding == obj.Local && s.typ != elf.STT_GNU_IFUNC && fix.Value.Modifier == "" && fix.at == nil &&
		s.section().flags&(elf.SHF_MERGE|elf.SHF_TLS) == 0:
		r.symbol, r.addend = a.startOf(s.section()), v.n+s.address()
	}
	r.symbol.isNeeded = true
	return r
}

// startOf returns the symbol that stands for a section.
func (a *assembler) startOf(s *section) *symbol {
	if s.start == nil {
		s.start = a.temporary(s.origin())
		s.start.name, s.start.typ = "", elf.STT_SECTION
	}
	return s.start
}

// explicitReloc obeys .reloc place, type, value.
func (a *assembler) explicitReloc(parts []string) {
	if a.relocTypes == nil {
		const numberOfTypes = 1100
		a.relocTypes = map[string]uint32{"BFD_RELOC_NONE": 0}
		for typ := range uint32(numberOfTypes) {
			a.relocTypes[a.target.RelocName(typ)] = typ
		}
	}
	typ, ok := a.relocTypes[parts[1]]
	if !ok || !strings.Contains(parts[1], "_") {
		a.check(Unknown("the relocation '%s'", parts[1]))
	}
	at, f := a.expr(parts[0]), a.current.last()
	fix := fixup{Fixup: Fixup{Offset: len(f.bytes), Reloc: typ, ForLinker: true}, start: len(f.bytes), pos: a.pos, at: &at}
	if parts[2] != "" {
		fix.Value = a.expr(parts[2])
	}
	f.fixups = append(f.fixups, fix)
	a.spend(2 * recordWork)
}
