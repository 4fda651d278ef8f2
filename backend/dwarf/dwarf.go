// Package dwarf writes what is known of an object's source and frames as DWARF 5, or 4.
//
// In go atoms with their lines, scopes and unwinding rules, and the declarations of package decl.
// Out come sections, with references that the caller turns into relocations (in an object) or labels
// (in assembly text), or resolves (in an executable). A unit never refers into another.
package dwarf

import (
	"encoding/binary"

	"minicc/backend/obj"
)

const addressSize = 8

// A section is an [obj.DebugSection] that is being written.
type section obj.DebugSection

func (s *section) finished() *obj.DebugSection { return (*obj.DebugSection)(s) }

func (s *section) size() int64 { return int64(len(s.Bytes)) }

func (s *section) bytes(b ...byte) { s.Bytes = append(s.Bytes, b...) }
func (s *section) uint16(v uint16) { s.Bytes = binary.LittleEndian.AppendUint16(s.Bytes, v) }
func (s *section) uint32(v uint32) { s.Bytes = binary.LittleEndian.AppendUint32(s.Bytes, v) }
func (s *section) uint64(v uint64) { s.Bytes = binary.LittleEndian.AppendUint64(s.Bytes, v) }
func (s *section) text(v string)   { s.Bytes = append(append(s.Bytes, v...), 0) }

// unsigned appends v as unsigned LEB128, which is Go's varint.
func (s *section) unsigned(v int64) { s.Bytes = binary.AppendUvarint(s.Bytes, uint64(v)) }

// signed appends v as signed LEB128.
func (s *section) signed(v int64) {
	for ; v < -64 || v >= 64; v >>= 7 {
		s.bytes(byte(v) | 0x80)
	}
	s.bytes(byte(v) & 0x7f)
}

// refer appends a field for the linker to fill in.
func (s *section) refer(r obj.DebugRef) {
	r.Offset = s.size()
	s.Refs, s.Bytes = append(s.Refs, r), append(s.Bytes, make([]byte, r.Size)...)
}

func (s *section) address(a *obj.Atom, offset int64) {
	s.refer(obj.DebugRef{Size: addressSize, Atom: a, Addend: offset})
}

func (s *section) relative(a *obj.Atom) { s.refer(obj.DebugRef{Size: 4, From: obj.FromField, Atom: a}) }

func (s *section) sectionOffset(target *section, offset int64) {
	s.refer(obj.DebugRef{Size: 4, Section: target.finished(), Addend: offset})
}

// withLength appends a 4-byte length and then the bytes that body appends, which it counts.
func (s *section) withLength(body func()) {
	start := s.beginLength()
	body()
	s.endLength(start)
}

func (s *section) beginLength() (start int64) {
	s.uint32(0)
	return s.size()
}

func (s *section) endLength(start int64) {
	binary.LittleEndian.PutUint32(s.Bytes[start-4:], uint32(s.size()-start))
}
