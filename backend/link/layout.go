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

// The executable has up to three segments:
//
//	read           headers, constants, constructor lists, the global offset table
//	read, execute  code
//	read, write    the image of thread-local data, initialised data, zero data
//
// They follow each other in the file with no padding. In memory each starts on a new page, at the
// same offset within the page as in the file, which is all that mmap asks.

const (
	baseAddress  = 0x400000
	addressLimit = 1 << 47 // the end of user space
	tableSection = ".got"
)

// sectionOrder lists the kinds of section by address.
var sectionOrder = [...]obj.Kind{
	obj.ReadOnly, obj.RelRO, obj.PreinitArray, obj.InitArray, obj.FiniArray,
	obj.Text,
	obj.ThreadData, obj.ThreadZero, obj.Data, obj.Zero,
}

// A section is a run of atoms in the executable.
type section struct {
	*elffile.Section
	kind  obj.Kind
	atoms []atomRef
	index uint32 // in the file
}

// A layout is what giving out the addresses has decided.
type layout struct {
	segments      []elffile.Segment
	ends          [numParts]int64
	tls           elffile.Segment // its Type is PT_NULL if there is no thread-local data
	threadPointer int64           // where the thread pointer would be if tls were a thread's own block
}

func permissions(kind obj.Kind) elf.ProgFlag {
	switch kind {
	case obj.Text:
		return elf.PF_R | elf.PF_X
	case obj.ThreadData, obj.ThreadZero, obj.Data, obj.Zero:
		return elf.PF_R | elf.PF_W
	}
	return elf.PF_R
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
	l.placeSections()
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
	for _, m := range l.modules {
		for i, a := range m.Atoms {
			if !m.places[i].kept {
				continue
			}
			p := a.Placement()
			if l.isIgnored(p.Name) && a.Size > 0 {
				return fmt.Errorf("%s: section '%s' is not supported: use the attributes constructor and destructor, or --libc=system", m.name, p.Name)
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
			case !s.admit(p.Kind):
				return fmt.Errorf("%s: section '%s' would hold both code and writable data", m.name, p.Name)
			}
			s.atoms = append(s.atoms, atomRef{m, int32(i)})
			m.places[i].section = s
		}
	}
	if len(l.slots) > 0 {
		l.got = l.addSection(tableSection, obj.ReadOnly)
		l.got.Size, l.got.Align = int64(len(l.slots))*SlotSize, SlotSize
	}
	rank := func(s *section) int { return slices.Index(sectionOrder[:], s.kind) }
	slices.SortStableFunc(l.sections, func(a, b *section) int { return cmp.Compare(rank(a), rank(b)) })
	return nil
}

// isIgnored reports whether a section holds code that should run before or after main, and that nothing would run.
// A program with its own entry point may call the functions that .init and .fini add up to.
func (l *linker) isIgnored(name string) bool {
	if name == ".init" || name == ".fini" {
		return l.globals[entryName].module == l.runtime
	}
	return strings.HasPrefix(name+".", ".ctors.") || strings.HasPrefix(name+".", ".dtors.")
}

func (l *linker) addSection(name string, kind obj.Kind) *section {
	s := &section{Section: elffile.NewSection(name, kind), kind: kind}
	if permissions(kind)&elf.PF_W == 0 {
		s.Flags &^= elf.SHF_WRITE // no loader relocates a static executable
	}
	if name == indirectSection {
		s.Type, s.EntrySize = elf.SHT_RELA, relocationSize
	}
	l.sections = append(l.sections, s)
	return s
}

// admit widens the section's permissions for an atom of another kind, if that is safe.
func (s *section) admit(kind obj.Kind) bool {
	wanted := permissions(s.kind) | permissions(kind)
	if wanted != permissions(s.kind) {
		s.kind, s.Section = kind, elffile.NewSection(s.Name, kind)
	}
	return wanted == permissions(s.kind)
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

// placeSections gives the sections their addresses and file offsets, and makes the segments.
func (l *linker) placeSections() {
	page := l.arch.PageSize
	l.alignThreadLocal()
	headers := int64(elffile.HeaderSize + l.countSegments()*elffile.SegmentHeaderSize)
	l.segments = []elffile.Segment{{
		Type: elf.PT_LOAD, Flags: elf.PF_R, Address: baseAddress, FileSize: headers, MemorySize: headers, Align: page,
	}}
	for _, s := range l.sections {
		load := &l.segments[len(l.segments)-1]
		if flags := permissions(s.kind); flags != load.Flags {
			offset := il.AlignUp(load.Offset+load.FileSize, min(s.Align, page))
			address := il.AlignUp(load.Address+load.MemorySize, max(s.Align, page)) + offset%page
			l.segments = append(l.segments, elffile.Segment{Type: elf.PT_LOAD, Flags: flags, Offset: offset, Address: address, Align: page})
			load = &l.segments[len(l.segments)-1]
		}
		s.Address = il.AlignUp(load.Address+load.MemorySize, s.Align)
		s.Offset = load.Offset + load.FileSize
		if s.kind != obj.ThreadZero { // which exists only in each thread's copy
			load.MemorySize = s.Address + s.Size - load.Address
		}
		if !s.kind.IsZero() {
			s.Offset, load.FileSize = load.Offset+s.Address-load.Address, load.MemorySize
		}
		if s.kind.IsThreadLocal() {
			l.extendThreadLocal(s)
		}
		if s.kind == obj.Text {
			l.ends[code] = s.Address + s.Size
		}
		l.ends[initialised], l.ends[everything] = load.Address+load.FileSize, load.Address+load.MemorySize
	}
	l.ends[nothing] = baseAddress
	l.addDescriptiveSegments(headers)
}

// countSegments returns how many program headers placeSections will make.
func (l *linker) countSegments() int {
	count := 3 // the program headers, the first segment and the stack
	if l.tls.Type == elf.PT_TLS {
		count++
	}
	flags := elf.PF_R
	for _, s := range l.sections {
		if permissions(s.kind) != flags {
			flags = permissions(s.kind)
			count++
		}
		if s.Type == elf.SHT_NOTE {
			count++
		}
		if s.Name == obj.FeaturesSection {
			count++
		}
	}
	return count
}

// alignThreadLocal aligns the first thread-local section as the whole block must be.
func (l *linker) alignThreadLocal() {
	for _, s := range slices.Backward(l.sections) {
		if s.kind.IsThreadLocal() {
			l.tls.Type, l.tls.Flags = elf.PT_TLS, elf.PF_R
			l.tls.Align = max(l.tls.Align, s.Align)
			s.Align = l.tls.Align
		}
	}
}

func (l *linker) extendThreadLocal(s *section) {
	if l.tls.Address == 0 {
		l.tls.Address, l.tls.Offset = s.Address, s.Offset
	}
	l.tls.MemorySize = s.Address + s.Size - l.tls.Address
	if s.kind == obj.ThreadData {
		l.tls.FileSize = s.Size
	}
	l.threadPointer = l.config.Target.ThreadPointer(l.tls)
}

// addDescriptiveSegments adds the program headers that load nothing.
func (l *linker) addDescriptiveSegments(headers int64) {
	size := headers - elffile.HeaderSize
	l.segments = slices.Insert(l.segments, 0, elffile.Segment{
		Type: elf.PT_PHDR, Flags: elf.PF_R, Offset: elffile.HeaderSize, Address: baseAddress + elffile.HeaderSize,
		FileSize: size, MemorySize: size, Align: 8,
	})
	if l.tls.Type == elf.PT_TLS {
		l.segments = append(l.segments, l.tls)
	}
	for _, s := range l.sections {
		if s.Type == elf.SHT_NOTE {
			l.segments = append(l.segments, elffile.Segment{
				Type: elf.PT_NOTE, Flags: elf.PF_R, Offset: s.Offset, Address: s.Address, FileSize: s.Size, MemorySize: s.Size, Align: s.Align,
			})
		}
		if s.Name == obj.FeaturesSection { // the kernel looks for this note under a type of its own
			property := l.segments[len(l.segments)-1]
			property.Type = elf.PT_GNU_PROPERTY
			l.segments = append(l.segments, property)
		}
	}
	stack := elffile.Segment{Type: elf.PT_GNU_STACK, Flags: elf.PF_R | elf.PF_W, Align: 16}
	if l.config.ExecutableStack {
		stack.Flags |= elf.PF_X
	}
	l.segments = append(l.segments, stack)
}
