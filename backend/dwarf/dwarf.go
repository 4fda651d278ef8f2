// Package dwarf converts the line and unwinding records of atoms to DWARF 4 and back.
//
// It writes enough for a debugger to break on file:line and print a backtrace: a line table, a
// compilation unit that lists the functions, and call frame information. Types and variables
// are not described. The sections come with references that the caller turns into relocations
// (in an object) or resolves (in an executable).
package dwarf

import (
	"encoding/binary"

	"minicc/backend/obj"
)

// A Section is the contents of one DWARF section. The fields that Refs name hold zero.
type Section struct {
	Name  string
	Bytes []byte
	Refs  []Ref
}

// A Ref is a field whose value only the linker knows.
type Ref struct {
	Offset int64
	Kind   RefKind
	Atom   *obj.Atom // the target of an Address or Relative field
	Target *Section  // the target of a SectionOffset field
	Addend int64
}

// A RefKind says what a field holds.
type RefKind uint8

// The kinds of field.
const (
	Address       RefKind = iota // 8 bytes: the address of Atom + Addend
	Relative                     // 4 bytes: the same, less the address of the field
	SectionOffset                // 4 bytes: the offset Addend in Target
)

const (
	version     = 4
	addressSize = 8
)

func (s *Section) size() int64 { return int64(len(s.Bytes)) }

func (s *Section) bytes(b ...byte) { s.Bytes = append(s.Bytes, b...) }
func (s *Section) uint16(v uint16) { s.Bytes = binary.LittleEndian.AppendUint16(s.Bytes, v) }
func (s *Section) uint32(v uint32) { s.Bytes = binary.LittleEndian.AppendUint32(s.Bytes, v) }
func (s *Section) uint64(v uint64) { s.Bytes = binary.LittleEndian.AppendUint64(s.Bytes, v) }
func (s *Section) text(v string)   { s.Bytes = append(append(s.Bytes, v...), 0) }

// unsigned appends v as unsigned LEB128, which is Go's varint.
func (s *Section) unsigned(v int64) { s.Bytes = binary.AppendUvarint(s.Bytes, uint64(v)) }

// signed appends v as signed LEB128.
func (s *Section) signed(v int64) {
	for ; v < -64 || v >= 64; v >>= 7 {
		s.bytes(byte(v) | 0x80)
	}
	s.bytes(byte(v) & 0x7f)
}

func (s *Section) address(a *obj.Atom, offset int64) {
	s.Refs = append(s.Refs, Ref{Offset: s.size(), Kind: Address, Atom: a, Addend: offset})
	s.uint64(0)
}

func (s *Section) relative(a *obj.Atom) {
	s.Refs = append(s.Refs, Ref{Offset: s.size(), Kind: Relative, Atom: a})
	s.uint32(0)
}

func (s *Section) sectionOffset(target *Section, offset int64) {
	s.Refs = append(s.Refs, Ref{Offset: s.size(), Kind: SectionOffset, Target: target, Addend: offset})
	s.uint32(0)
}

// withLength appends a 4-byte length and then the bytes that body appends, which it counts.
func (s *Section) withLength(body func()) {
	s.uint32(0)
	start := len(s.Bytes)
	body()
	binary.LittleEndian.PutUint32(s.Bytes[start-4:], uint32(len(s.Bytes)-start))
}
