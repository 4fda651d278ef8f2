package link

import (
	"cmp"
	"debug/elf"
	"slices"

	"minicc/backend/elffile"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// Each region that has sections is one loaded segment. They follow each other in the file with no padding.
// In memory each starts on a new page, at the same offset within the page as in the file, which is all that mmap asks.
type region uint8

const (
	constants    region = iota // and the headers; also what would be patched, if the linker has done all that
	instructions               // the code
	patched                    // constants that hold addresses, which the start-up code writes and then protects
	mutableCode                // sections that ask to be both writable and executable
	variables                  // initialised data, the image of thread-local data, zero data
	numRegions
)

var permissions = [numRegions]elf.ProgFlag{
	constants: elf.PF_R, instructions: elf.PF_R | elf.PF_X, patched: elf.PF_R | elf.PF_W,
	mutableCode: elf.PF_R | elf.PF_W | elf.PF_X, variables: elf.PF_R | elf.PF_W,
}

// regionOrder lists the regions by address, and sectionOrder the kinds of section within one.
var (
	regionOrder  = [numRegions]region{constants, instructions, patched, mutableCode, variables}
	sectionOrder = [...]obj.Kind{
		obj.ReadOnly, obj.RelRO, obj.PreinitArray, obj.InitArray, obj.FiniArray, obj.Text,
		obj.Data, obj.ThreadData, obj.ThreadZero, obj.Zero,
	}
)

// fixedBase is the address of an executable that is not movable.
const fixedBase = 0x400000

// holdsAddresses reports whether a kind is constant once the program has been loaded, but not before.
func holdsAddresses(kind obj.Kind) bool { return kind == obj.RelRO || kind.IsHookList() }

func (l *linker) regionOf(s *section) region {
	switch {
	case s.isMutableCode:
		return mutableCode
	case s.kind == obj.Text:
		return instructions
	case s.kind == obj.ReadOnly, holdsAddresses(s.kind) && !l.patchesItself() && l.config.RelRO != Off:
		return constants
	case holdsAddresses(s.kind):
		return patched
	}
	return variables
}

// patchesItself reports whether some address is not known until the program starts.
func (l *linker) patchesItself() bool { return l.config.Movable || l.hasIndirect }

// sortSections puts the sections in order of address. Notes come first, since a core file keeps the first page.
func (l *linker) sortSections() {
	rank := func(s *section) int {
		if s.Type == elf.SHT_NOTE {
			return -1
		}
		return slices.Index(sectionOrder[:], s.kind)
	}
	for _, s := range l.sections {
		s.region, s.Flags = l.regionOf(s), s.Flags&^elf.SHF_WRITE
		if permissions[s.region]&elf.PF_W != 0 {
			s.Flags |= elf.SHF_WRITE
		}
	}
	slices.SortStableFunc(l.sections, func(a, b *section) int {
		return cmp.Or(slices.Index(regionOrder[:], a.region)-slices.Index(regionOrder[:], b.region), rank(a)-rank(b))
	})
}

// makeSegments gives the sections their addresses and file offsets, and makes the program headers.
// Those come first in the file, so a trial finds out how many there are.
func (l *linker) makeSegments() {
	l.alignThreadLocal()
	l.placeSections(0)
	l.placeSections(len(l.segments))
}

func (l *linker) placeSections(segmentCount int) {
	page, headers := cmp.Or(l.config.PageSize, l.arch.PageSize), int64(segmentCount)*elffile.SegmentHeaderSize
	if !l.config.Movable {
		l.ends[nothing] = il.AlignUp(fixedBase, page)
	}
	base, size := l.ends[nothing], elffile.HeaderSize+headers
	l.segments = []elffile.Segment{
		{Type: elf.PT_PHDR, Flags: elf.PF_R, Offset: elffile.HeaderSize, Address: base + elffile.HeaderSize, FileSize: headers, MemorySize: headers, Align: 8},
		{Type: elf.PT_LOAD, Flags: elf.PF_R, Address: base, FileSize: size, MemorySize: size, Align: page},
	}
	current := constants
	for _, s := range l.sections {
		if s.region != current {
			l.beginSegment(s, page, l.config.SeparateCode && (permissions[current]|permissions[s.region])&elf.PF_X != 0)
			current = s.region
		}
		l.extendSegment(&l.segments[len(l.segments)-1], s)
	}
	last := &l.segments[len(l.segments)-1]
	if l.fileEnd = last.Offset + last.FileSize; l.config.SeparateCode && last.Flags&elf.PF_X != 0 {
		l.fileEnd = il.AlignUp(l.fileEnd, page)
	}
	l.addDescriptiveSegments()
}

func (l *linker) beginSegment(s *section, page int64, sharesNoPage bool) {
	previous, step := &l.segments[len(l.segments)-1], min(s.Align, page)
	if sharesNoPage {
		step = page
	}
	offset := il.AlignUp(previous.Offset+previous.FileSize, step)
	address := il.AlignUp(previous.Address+previous.MemorySize, max(s.Align, page)) + offset%page
	l.segments = append(l.segments, elffile.Segment{Type: elf.PT_LOAD, Flags: permissions[s.region], Offset: offset, Address: address, Align: page})
}

func (l *linker) extendSegment(load *elffile.Segment, s *section) {
	s.Address = il.AlignUp(load.Address+load.MemorySize, s.Align)
	s.Offset = load.Offset + load.FileSize
	if s.kind != obj.ThreadZero || l.hasOneThread() { // otherwise it exists only in each thread's copy
		load.MemorySize = s.Address + s.Size - load.Address
	}
	if !s.kind.IsZero() {
		s.Offset, load.FileSize = load.Offset+s.Address-load.Address, load.MemorySize
	}
	if s == l.lastThreadLocal && l.hasOneThread() {
		load.MemorySize += l.tls.Align + controlBlockSize
	}
	if l.config.Movable { // the kernel moves it by a multiple of the greatest
		l.segments[1].Align = max(l.segments[1].Align, s.Align)
	}
	if s.kind == obj.Text {
		l.ends[code] = s.Address + s.Size
	}
	l.ends[initialised], l.ends[everything] = load.Address+load.FileSize, load.Address+load.MemorySize
}

// alignThreadLocal aligns the first thread-local section as the whole block must be.
func (l *linker) alignThreadLocal() {
	for _, s := range slices.Backward(l.sections) {
		if s.kind.IsThreadLocal() {
			l.tls.Align, l.lastThreadLocal = max(l.tls.Align, s.Align), cmp.Or(l.lastThreadLocal, s)
			s.Align = l.tls.Align
		}
	}
}

// controlBlockSize is how much the runtime may use at a thread pointer that lies after the data.
const controlBlockSize = 64

// hasOneThread reports whether thread-local variables are where they were linked, so that a debugger can find them.
func (l *linker) hasOneThread() bool { return l.config.OneThread && l.start.module == l.runtime }

// span returns a segment around the sections that pass a test, which must be neighbours. Its Type is PT_NULL if there are none.
func (l *linker) span(typ elf.ProgType, flags elf.ProgFlag, includes func(*section) bool) (span elffile.Segment) {
	for _, s := range l.sections {
		if !includes(s) {
			continue
		}
		if span.Type == elf.PT_NULL {
			span = elffile.Segment{Type: typ, Flags: flags, Offset: s.Offset, Address: s.Address, Align: s.Align}
		}
		if span.MemorySize = s.Address + s.Size - span.Address; !s.kind.IsZero() {
			span.FileSize = span.MemorySize
		}
	}
	return span
}

// addDescriptiveSegments adds the program headers that load nothing.
func (l *linker) addDescriptiveSegments() {
	add := func(s elffile.Segment) {
		if s.Type != elf.PT_NULL {
			l.segments = append(l.segments, s)
		}
	}
	add(l.span(elf.PT_DYNAMIC, elf.PF_R|elf.PF_W, func(s *section) bool { return s == l.tags }))
	if l.tls = l.span(elf.PT_TLS, elf.PF_R, func(s *section) bool { return s.kind.IsThreadLocal() }); l.tls.Type != elf.PT_NULL {
		l.threadPointer = l.config.Target.ThreadPointer(l.tls)
	}
	add(l.tls)
	for _, s := range l.sections {
		note := elffile.Segment{Type: elf.PT_NOTE, Flags: elf.PF_R, Offset: s.Offset, Address: s.Address, FileSize: s.Size, MemorySize: s.Size, Align: s.Align}
		if s.Type == elf.SHT_NOTE {
			add(note)
		}
		if note.Type = elf.PT_GNU_PROPERTY; s.Name == obj.FeaturesSection { // the kernel looks for this note under a type of its own
			add(note)
		}
	}
	stack := elffile.Segment{Type: elf.PT_GNU_STACK, Flags: elf.PF_R | elf.PF_W, MemorySize: l.config.StackSize, Align: 16}
	if l.config.ExecutableStack == On {
		stack.Flags |= elf.PF_X
	}
	if add(stack); l.config.RelRO == On || l.config.RelRO == Unset && l.patchesItself() {
		relRO := l.span(elf.PT_GNU_RELRO, elf.PF_R, func(s *section) bool { return holdsAddresses(s.kind) })
		relRO.Align = 1
		add(relRO)
	}
}
