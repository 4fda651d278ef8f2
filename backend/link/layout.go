package link

import (
	"cmp"
	"debug/elf"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"minicc/backend/elffile"
	"minicc/backend/obj"
	"minicc/mid/il"
)

const (
	addressLimit = 1 << 47 // the end of user space
	tableSection = ".got"
	// mutableSection holds the writable code of sections that would otherwise be part of .text.
	mutableSection = ".mutable_text"
)

// A section is a run of atoms in the executable.
type section struct {
	*elffile.Section
	kind          obj.Kind
	isMutableCode bool
	region        region
	atoms         []atomRef
	index         uint32 // in the file
}

// A layout is what giving out the addresses has decided.
type layout struct {
	segments        []elffile.Segment
	ends            [numParts]int64
	fileEnd         int64           // where what is not loaded may start
	tls             elffile.Segment // its Type is PT_NULL if there is no thread-local data
	lastThreadLocal *section
	threadPointer   int64 // where the thread pointer would be if tls were a thread's own block
}

func (l *linker) layOut() error {
	if err := l.gatherSections(); err != nil {
		return err
	}
	for _, s := range l.sections {
		if err := s.packAtoms(); err != nil {
			return err
		}
	}
	l.makeSegments()
	if l.ends[everything] > addressLimit {
		return errAddressSpace
	}
	for _, s := range l.sections {
		for _, r := range s.atoms {
			if r.place().address += s.Address; r.atom().Address != nil {
				r.place().address = *r.atom().Address
			}
		}
	}
	l.placeBoundaries()
	return nil
}

var errAddressSpace = errors.New("the program's data does not fit in the address space")

// gatherSections sorts the kept atoms into sections, and those into their order.
func (l *linker) gatherSections() error {
	var conventional [obj.NumKinds]*section
	named := map[string]*section{}
	for ref := range l.keptAtoms() {
		a, p := ref.atom(), ref.placement()
		if l.isIgnored(p.Name) && a.Size > 0 {
			return fmt.Errorf("%s: section '%s' is not supported: use the attributes constructor and destructor, or --libc=system", ref.module.name, p.Name)
		}
		s := conventional[p.Kind]
		if p.Name != "" {
			s = named[p.Name]
		}
		switch {
		case s == nil && p.Name == "":
			s = l.addSection(p.Kind.SectionName(), p.Kind)
			conventional[p.Kind] = s
		case s == nil:
			s = l.addSection(p.Name, p.Kind)
			named[p.Name] = s
		}
		s.isMutableCode = s.isMutableCode || a.IsWritable
		s.atoms, ref.place().section = append(s.atoms, ref), s
	}
	for _, s := range l.sections {
		if named[s.Name] == s {
			if err := s.settleKind(); err != nil {
				return err
			}
		}
	}
	l.addTable()
	if l.config.Movable {
		l.addDynamicSections()
	}
	l.sortSections()
	return nil
}

// placement is that of the atom, unless it has to be writable after all.
func (r atomRef) placement() obj.Placement {
	p := r.atom().Placement()
	if p.Kind == obj.ReadOnly && r.place().isPatched {
		p.Kind = obj.RelRO
	}
	if p.Name == "" && r.atom().IsWritable {
		p.Name = mutableSection
	}
	return p
}

// settleKind gives a section of the program's own a kind that suits all its atoms, if that is safe.
func (s *section) settleKind() error {
	widening := [...]obj.Kind{obj.Zero, obj.ReadOnly, obj.RelRO, obj.Data, obj.Text}
	hasCode, isWritten := false, false
	for _, ref := range s.atoms {
		kind := ref.placement().Kind
		hasCode, isWritten = hasCode || kind == obj.Text, isWritten || kind == obj.Data || kind == obj.Zero || ref.place().isPatched
		if hasCode && isWritten && !s.isMutableCode {
			return fmt.Errorf("%s: section '%s' would hold both code and writable data", ref.module.name, s.Name)
		}
		if kind != s.kind && (kind == obj.Zero || s.kind == obj.Zero) && !hasCode {
			kind = obj.Data
		}
		if slices.Index(widening[:], kind) > slices.Index(widening[:], s.kind) {
			s.kind, s.Section = kind, elffile.NewSection(s.Name, kind)
		}
	}
	return nil
}

// isIgnored reports whether a section holds code that should run before or after main, and that nothing would run.
// A program with its own entry point may call the functions that .init and .fini add up to.
func (l *linker) isIgnored(name string) bool {
	if name == ".init" || name == ".fini" {
		return l.globals[l.config.Entry].module == l.runtime
	}
	return strings.HasPrefix(name+".", ".ctors.") || strings.HasPrefix(name+".", ".dtors.")
}

func (l *linker) addSection(name string, kind obj.Kind) *section {
	s := &section{Section: elffile.NewSection(name, kind), kind: kind}
	if name == indirectSection {
		s.Type, s.EntrySize = elf.SHT_RELA, relocationSize
	}
	l.sections = append(l.sections, s)
	return s
}

// packAtoms orders the section's atoms and sets their addresses as if the section were at 0.
func (s *section) packAtoms() error {
	if s.kind.IsHookList() || s.kind == obj.Zero {
		slices.SortStableFunc(s.atoms, func(a, b atomRef) int { return cmp.Compare(s.sortKey(a.atom()), s.sortKey(b.atom())) })
	}
	if s.Name == obj.Text.SectionName() {
		s.Align = 64 // a cache line, so that a change in the constants does not shift hot loops
	}
	for _, r := range s.atoms {
		a := r.atom()
		s.Align = max(s.Align, a.Align)
		r.place().address = il.AlignUp(s.Size, a.Align)
		if s.Size = r.place().address + a.Size; s.Size > addressLimit {
			return errAddressSpace
		}
	}
	return nil
}

// sortKey puts constructors in order of priority, and large zero data last and in order of size,
// where it pushes least out of reach of the code.
func (s *section) sortKey(a *obj.Atom) int64 {
	if s.kind == obj.Zero {
		return max(a.Size, obj.LargeSize-1)
	}
	return cmp.Or(int64(a.Placement().Priority), math.MaxInt64)
}
