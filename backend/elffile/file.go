// Package elffile reads and writes 64-bit little-endian ELF files.
//
// [Marshal] and [Parse] convert between an obj.Object and a relocatable file that other linkers
// accept; each atom is a section of its own, so it can still be dropped after a round trip.
// [File] and [SymbolTable] are the container underneath, which the linker uses for executables.
package elffile

import (
	"debug/elf"
	"encoding/binary"
	"errors"

	"minicc/backend/obj"
	"minicc/mid/il"
)

// The sizes of the records of ELF64.
const (
	HeaderSize        = 64
	SegmentHeaderSize = 56
	sectionHeaderSize = 64
	symbolSize        = 24
	relocSize         = 24
)

// MaxFileSize bounds the output, so that a huge initialised array is an error and not a crash.
const MaxFileSize = 1<<31 - 1

// ErrTooLarge reports an output of more than MaxFileSize bytes.
var ErrTooLarge = errors.New("the output would be larger than 2 GB: the program has too much initialised data")

// FlagRetain is SHF_GNU_RETAIN: the linker must keep the section.
const FlagRetain elf.SectionFlag = 0x200000

// A File is an ELF file under construction.
type File struct {
	Type        elf.Type
	Machine     elf.Machine
	Entry       int64
	Segments    []Segment
	LoadedSize  int64      // the least offset for a section that has none yet
	hasIndirect bool       // whether a symbol is an indirect function
	sections    []*Section // from index 1
}

// A Segment is a program header.
type Segment struct {
	Type                                         elf.ProgType
	Flags                                        elf.ProgFlag
	Offset, Address, FileSize, MemorySize, Align int64
}

// A Section is a section header and its contents.
type Section struct {
	Name                 string
	Type                 elf.SectionType
	Flags                elf.SectionFlag
	Address, Size, Align int64
	Offset               int64 // in the file; 0 leaves the choice to File.Bytes
	Link, Info           uint32
	EntrySize            int64
	Data                 []byte // may be shorter than Size: the rest is zero
}

// NewSection returns an empty section with the type and flags that suit atoms of a kind.
func NewSection(name string, kind obj.Kind) *Section {
	s := &Section{Name: name, Type: elf.SHT_PROGBITS, Flags: elf.SHF_ALLOC | elf.SHF_WRITE, Align: 1}
	switch kind {
	case obj.Text:
		s.Flags = elf.SHF_ALLOC | elf.SHF_EXECINSTR
	case obj.ReadOnly:
		s.Flags = elf.SHF_ALLOC
	case obj.Zero, obj.ThreadZero:
		s.Type = elf.SHT_NOBITS
	case obj.InitArray:
		s.Type, s.EntrySize = elf.SHT_INIT_ARRAY, 8
	case obj.FiniArray:
		s.Type, s.EntrySize = elf.SHT_FINI_ARRAY, 8
	case obj.PreinitArray:
		s.Type, s.EntrySize = elf.SHT_PREINIT_ARRAY, 8
	}
	if obj.IsNote(name) {
		s.Type = elf.SHT_NOTE
	}
	if kind.IsThreadLocal() {
		s.Flags |= elf.SHF_TLS
	}
	return s
}

// Add appends a section and returns its index. A Size of 0 stands for the length of Data.
func (f *File) Add(s *Section) uint32 {
	s.Size = max(s.Size, int64(len(s.Data)))
	f.sections = append(f.sections, s)
	return uint32(len(f.sections))
}

// AppendReloc appends an entry for [File.AddRelocs]. The symbol is an index in the table.
func AppendReloc(entries []byte, offset int64, typ, symbol uint32, addend int64) []byte {
	return append64(entries, offset, int64(elf.R_INFO(symbol, typ)), addend)
}

// AddRelocs appends the section that holds the relocations of another, and returns its index.
func (f *File) AddRelocs(target, symtab uint32, entries []byte) uint32 {
	of := f.sections[target-1]
	return f.Add(&Section{
		Name: ".rela" + of.Name, Type: elf.SHT_RELA, Flags: elf.SHF_INFO_LINK | of.Flags&elf.SHF_GROUP,
		Align: 8, Link: symtab, Info: target, EntrySize: relocSize, Data: entries,
	})
}

// Bytes finishes the file. Sections that have no offset yet follow those that have.
func (f *File) Bytes() ([]byte, error) {
	names := &Section{Name: ".shstrtab", Type: elf.SHT_STRTAB, Align: 1}
	f.Add(names)
	nameOffsets := f.nameSections(names)
	end, err := f.placeSections()
	if err != nil {
		return nil, err
	}
	tableOffset := il.AlignUp(end, 8)
	image := make([]byte, tableOffset+int64(len(f.sections)+1)*sectionHeaderSize)
	f.appendHeaders(image[:0], tableOffset)

	// Numbers too large for the file header are kept in the otherwise empty section 0.
	var first Section
	if count := len(f.sections) + 1; count >= int(elf.SHN_LORESERVE) {
		first.Size, first.Link = int64(count), uint32(len(f.sections))
	}
	table := first.appendHeader(image[:tableOffset], 0)
	for _, s := range f.sections {
		copy(image[s.Offset:], s.Data)
		table = s.appendHeader(table, nameOffsets[s.Name])
	}
	return image, nil
}

// nameSections fills the table of section names and returns where each is.
func (f *File) nameSections(names *Section) map[string]uint32 {
	offsets := map[string]uint32{}
	names.Data = []byte{0}
	for _, s := range f.sections {
		if _, ok := offsets[s.Name]; !ok {
			offsets[s.Name] = uint32(len(names.Data))
			names.Data = append(append(names.Data, s.Name...), 0)
		}
	}
	names.Size = int64(len(names.Data))
	return offsets
}

// placeSections gives every section an offset and returns where the last one ends.
func (f *File) placeSections() (int64, error) {
	const maxFileAlign = 16 // only addresses need more
	end := int64(HeaderSize + len(f.Segments)*SegmentHeaderSize)
	for _, s := range f.sections {
		if s.Offset == 0 {
			s.Offset = il.AlignUp(max(end, f.LoadedSize), min(s.Align, maxFileAlign))
		}
		end = max(end, s.Offset)
		if s.Type != elf.SHT_NOBITS {
			end = max(end, s.Offset+s.Size)
		}
		if end > MaxFileSize {
			return 0, ErrTooLarge
		}
	}
	return end, nil
}

// appendHeaders appends the file header and the program headers.
func (f *File) appendHeaders(b []byte, sectionTable int64) []byte {
	count, names := len(f.sections)+1, len(f.sections)
	if count >= int(elf.SHN_LORESERVE) {
		count, names = 0, int(elf.SHN_XINDEX)
	}
	var segmentTable, segmentHeaderSize int64
	if len(f.Segments) > 0 {
		segmentTable, segmentHeaderSize = HeaderSize, SegmentHeaderSize
	}
	var ident [elf.EI_NIDENT]byte
	copy(ident[:], elf.ELFMAG)
	ident[elf.EI_CLASS] = byte(elf.ELFCLASS64)
	ident[elf.EI_DATA] = byte(elf.ELFDATA2LSB)
	ident[elf.EI_VERSION] = byte(elf.EV_CURRENT)
	for _, s := range f.sections {
		if s.Flags&FlagRetain != 0 || f.hasIndirect {
			ident[elf.EI_OSABI] = byte(elf.ELFOSABI_LINUX) // both are GNU extensions
		}
	}
	b = append(b, ident[:]...)
	b = append16(b, uint16(f.Type), uint16(f.Machine))
	b = append32(b, uint32(elf.EV_CURRENT))
	b = append64(b, f.Entry, segmentTable, sectionTable)
	b = append32(b, 0) // flags
	b = append16(b, HeaderSize, uint16(segmentHeaderSize), uint16(len(f.Segments)))
	b = append16(b, sectionHeaderSize, uint16(count), uint16(names))
	for _, s := range f.Segments {
		b = append32(b, uint32(s.Type), uint32(s.Flags))
		b = append64(b, s.Offset, s.Address, s.Address, s.FileSize, s.MemorySize, s.Align)
	}
	return b
}

func (s *Section) appendHeader(b []byte, name uint32) []byte {
	b = append32(b, name, uint32(s.Type))
	b = append64(b, int64(s.Flags), s.Address, s.Offset, s.Size)
	b = append32(b, s.Link, s.Info)
	return append64(b, s.Align, s.EntrySize)
}

func append16(b []byte, fields ...uint16) []byte {
	for _, v := range fields {
		b = binary.LittleEndian.AppendUint16(b, v)
	}
	return b
}

func append32(b []byte, fields ...uint32) []byte {
	for _, v := range fields {
		b = binary.LittleEndian.AppendUint32(b, v)
	}
	return b
}

func append64(b []byte, fields ...int64) []byte {
	for _, v := range fields {
		b = binary.LittleEndian.AppendUint64(b, uint64(v))
	}
	return b
}
