package asm

import (
	"cmp"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"strings"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// stackNote is the section without which the GNU linker would make the stack executable.
const stackNote = ".note.GNU-stack"

// A group is sections that a linker keeps or drops together.
type group struct {
	header    *elffile.Section
	signature *symbol
}

// objectFile returns the ELF file, once the sections are filled.
func (a *assembler) objectFile() []byte {
	a.section(standardSection(stackNote))
	file := &elffile.File{Type: elf.ET_REL, Machine: a.arch.Machine}
	groups := a.addGroups(file)
	join := func(s *section, index uint32) {
		if g := groups[s.group]; g != nil {
			g.header.Data = binary.LittleEndian.AppendUint32(g.header.Data, index)
			g.header.Size = int64(len(g.header.Data))
		}
	}
	for _, s := range a.sections {
		s.index = file.Add(&elffile.Section{Name: s.name, Type: s.typ, Flags: s.flags, Size: s.size, Align: s.align, EntrySize: s.entrySize, Data: s.contents})
		join(s, s.index)
	}
	symtab := file.AddSymbols(a.symbolTableOfFile())
	for _, g := range groups {
		g.header.Link, g.header.Info = symtab, g.signature.index
	}
	for _, s := range a.sections {
		var entries []byte
		for _, r := range s.relocs {
			entries = elffile.AppendReloc(entries, r.offset, r.typ, cmp.Or(r.symbol, &symbol{}).index, r.addend)
		}
		if len(entries) > 0 {
			join(s, file.AddRelocs(s.index, symtab, entries))
		}
	}
	data, err := file.Bytes()
	if err != nil {
		a.check(fmt.Errorf("%w: %v", ErrLimit, err))
	}
	return data
}

// addGroups adds the sections that list the members of groups, which must come before those.
func (a *assembler) addGroups(file *elffile.File) map[string]*group {
	groups := map[string]*group{}
	for _, s := range a.sections {
		if s.group == "" || groups[s.group] != nil {
			continue
		}
		g := &group{&elffile.Section{Name: ".group", Type: elf.SHT_GROUP, Align: 4, EntrySize: 4, Data: littleEndian(truth(s.isComdat), 4)}, a.named[s.group]}
		if g.signature == nil {
			g.signature = a.symbol(s.group)
			g.signature.place = s.origin()
		}
		g.signature.isNeeded, groups[s.group] = true, g
		file.Add(g.header)
	}
	return groups
}

// An entry is a symbol as the file has it.
type entry struct {
	obj.Symbol
	of      *symbol // whose index it is, or nil
	typ     elf.SymType
	section uint32
}

func (a *assembler) symbolTableOfFile() *elffile.SymbolTable {
	var entries []entry
	for _, s := range a.symbols {
		if s.isPrivate() && !s.isNeeded {
			continue
		}
		if e, ok := a.entryFor(s); ok {
			entries = appendVersions(entries, e, s)
		}
	}
	table := elffile.NewSymbolTable()
	for _, local := range [...]bool{true, false} {
		for _, e := range entries {
			if (e.Binding == obj.Local) != local {
				continue
			}
			if index := table.AddTyped(&e.Symbol, e.typ, e.section, e.Offset); e.of != nil {
				e.of.index = index
			}
		}
	}
	return table
}

// entryFor returns the entry for s, if it has one.
func (a *assembler) entryFor(s *symbol) (entry, bool) {
	a.pos = s.pos
	v := a.valueOf(s.expr())
	e := entry{Symbol: obj.Symbol{Name: s.name, Binding: s.binding, Visibility: s.visibility}, of: s, typ: s.typ}
	size := s.size
	for alias := s; alias.equals != nil && alias.equals.base != nil && a.spend(1); alias = alias.equals.base {
		e.typ, size = cmp.Or(e.typ, alias.equals.base.typ), cmp.Or(size, alias.equals.base.size)
	}
	if size != nil {
		e.Size = a.numberOf(*size)
	}
	switch {
	case v.isNumber():
		e.section, e.Offset = elffile.Absolute, v.n
	case v.plus != s: // another name for what is defined elsewhere, which relocations name instead
		if s.binding != obj.Local && !s.equals.isWeakRef {
			a.failf("'%s' is global, so it cannot stand for what this file does not define", s.name)
		}
		return e, false
	case s.common != nil:
		e.Binding, e.Offset, e.Size = obj.Common, s.common.align, s.common.size
	case s.fragment != nil:
		if e.section, e.Offset = s.section().index, s.address(); s.section().flags&elf.SHF_TLS != 0 && e.typ != elf.STT_SECTION {
			e.typ = elf.STT_TLS
		}
	case s.binding == obj.Weak || s.binding == obj.Local && s.isWeakRef && !s.isMentioned:
		e.Binding = obj.Weak
		return e, s.isNeeded || s.isMentioned
	default:
		e.Binding = obj.Global
		return e, s.isNeeded || s.binding == obj.Global || s.visibility != elf.STV_DEFAULT
	}
	return e, true
}

// appendVersions appends e under the names that .symver has given it, and under its own unless one replaces that.
func appendVersions(entries []entry, e entry, s *symbol) []entry {
	replaced := false
	for _, v := range s.versions {
		versioned, marks := e, "@"
		if s.isDefined() {
			marks = "@@"
		}
		versioned.Name = strings.Replace(v.name, "@@@", marks, 1)
		if v.replaces || !s.isDefined() {
			replaced = true
		} else {
			versioned.of = nil
		}
		entries = append(entries, versioned)
	}
	if replaced {
		return entries
	}
	return append(entries, e)
}
