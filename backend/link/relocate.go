package link

import (
	"encoding/binary"
	"errors"
	"fmt"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// relocNone is the relocation type that asks for nothing, on every machine.
const relocNone = 0

// A machine is what the linker needs to know about a target.
type machine interface {
	// pageSize is the largest page with which the executable must load.
	pageSize() int64
	// threadPointer says where the thread pointer lies relative to a thread's block of data.
	threadPointer(block elffile.Segment) int64
	// span is the number of relocations, from r on, that apply replaces at once.
	span(r obj.Reloc) int
	// tableUse says which entry of the global offset table a relocation in an atom reads.
	tableUse(a *obj.Atom, r obj.Reloc) (use tableUse, addend int64)
	apply(f *fixup) error
	relocName(typ uint32) string
}

// A fixup is a relocation with all its operands known. The letters are those of the ABIs.
type fixup struct {
	typ           uint32
	code          []byte // the atom, in the image
	offset        int64  // of the field in code
	place         int64  // P: the field's address
	value         int64  // S + A: the target's address and the addend
	addend        int64  // A
	slot          int64  // G + GOT: the address of the target's table entry, or 0 if it has none
	table         int64  // GOT
	threadPointer int64
	usedAsThread  bool // whether threadOffset was called
}

var (
	errUnsupported = errors.New("is not supported")
	errOutside     = errors.New("lies outside its section")
	errRange       = errors.New("is out of range: the program's code or static data is too large")
	errMisaligned  = errors.New("needs a more strictly aligned address")
	errSequence    = errors.New("is not part of the instruction sequence that the ABI prescribes")
	errThreadLocal = errors.New("and the definition disagree about whether it is thread-local")
)

// threadOffset returns the target's distance from the thread pointer.
func (f *fixup) threadOffset() int64 {
	f.usedAsThread = true
	return f.value - f.threadPointer
}

// bytes returns n bytes of the atom, from a distance after the field on, or nil if there are none.
func (f *fixup) bytes(distance, n int64) []byte {
	start := f.offset + distance
	if start < 0 || start+n > int64(len(f.code)) {
		return nil
	}
	return f.code[start : start+n]
}

// put stores the low bytes of v in the field.
func (f *fixup) put(size, v int64) error {
	field := f.bytes(0, size)
	if field == nil {
		return errOutside
	}
	var all [8]byte
	binary.LittleEndian.PutUint64(all[:], uint64(v))
	copy(field, all[:])
	return nil
}

// putIf is put for a value that may not fit.
func (f *fixup) putIf(fits bool, size, v int64) error {
	if !fits {
		return errRange
	}
	return f.put(size, v)
}

func (f *fixup) putSigned32(v int64) error { return f.putIf(fitsSigned(v, 32), 4, v) }

func fitsSigned(v int64, bits int) bool   { return v>>(bits-1) == 0 || v>>(bits-1) == -1 }
func fitsUnsigned(v int64, bits int) bool { return v>>bits == 0 }

// relocate copies an atom into the image and fills in its references.
func (l *linker) relocate(image []byte, ref atomRef) error {
	m, a, p := ref.module, ref.atom(), ref.place()
	code := image[p.section.Offset+p.address-p.section.Address:][:a.Size]
	copy(code, a.Bytes)
	var f fixup
	for i := 0; i < len(a.Relocs); i += l.machine.span(a.Relocs[i]) {
		r := a.Relocs[i]
		if r.Type == relocNone {
			continue
		}
		target := m.targets[r.Symbol]
		f = fixup{
			typ: r.Type, code: code, offset: r.Offset, place: p.address + r.Offset,
			value: target.address() + r.Addend, addend: r.Addend,
			table: baseAddress, threadPointer: l.threadPointer,
		}
		if l.got != nil {
			f.table = l.got.Address
		}
		if s, needed := l.slotFor(a, r, target); needed {
			f.slot, f.usedAsThread = f.table+l.slots[s], s.use == threadOffsetSlot
		}
		err := l.machine.apply(&f)
		if err != errUnsupported && target.exists() && f.usedAsThread != target.atom().Kind.IsThreadLocal() {
			err = errThreadLocal
		}
		if err != nil {
			return l.describeFailure(ref, r, err)
		}
	}
	return nil
}

func (l *linker) describeFailure(ref atomRef, r obj.Reloc, err error) error {
	m := ref.module
	what := "the reference"
	if s := &m.Symbols[r.Symbol]; !s.IsAnonymous() {
		what += fmt.Sprintf(" to '%s'", s.Name)
	}
	if from := m.nameAt(ref.index, r.Offset); from != "" {
		what += fmt.Sprintf(" in '%s'", from)
	}
	return fmt.Errorf("%s: %s (%s) %w", m.name, what, l.machine.relocName(r.Type), err)
}
