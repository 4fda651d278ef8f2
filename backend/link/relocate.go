package link

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// relocNone is the relocation type that asks for nothing, on every machine.
const relocNone = 0

// A Target is what the linker needs to know about a machine.
type Target interface {
	Architecture() *obj.Architecture
	// ThreadPointer says where the thread pointer lies relative to a thread's block of data.
	ThreadPointer(block elffile.Segment) int64
	// Span is the number of relocations, from r on, that Apply replaces at once.
	Span(r obj.Reloc) int
	// TableUse says which entry of the global offset table a relocation in an atom reads.
	TableUse(a *obj.Atom, r obj.Reloc) (use TableUse, addend int64)
	Measure(typ uint32) Measure
	Apply(f *Fixup) error
	RelocName(typ uint32) string
	// IndirectJump returns code that jumps to the address in a slot, and the number of the relocation IRELATIVE.
	IndirectJump(slot int32) (code *obj.Atom, irelative uint32)
}

// A Fixup is a relocation with all its operands known. The letters are those of the ABIs.
type Fixup struct {
	Type   uint32
	Offset int64 // of the field in its atom
	Place  int64 // P: the field's address
	Value  int64 // S + A: the target's address and the addend
	Addend int64 // A
	Slot   int64 // G + GOT: the address of the target's table entry, or 0 if it has none
	Table  int64 // GOT
	Size   int64 // Z: that of the target
	// UsedAsThread is set if the relocation takes its target for thread-local data, as ThreadOffset does.
	UsedAsThread bool

	code          []byte // the atom, in the image
	threadPointer int64
}

// The ways in which a relocation fails. Each ends a sentence about the reference.
var (
	ErrUnsupported = errors.New("is not supported")
	ErrOutside     = errors.New("lies outside its section")
	ErrRange       = errors.New("is out of range: the program's code or static data is too large")
	ErrMisaligned  = errors.New("needs a more strictly aligned address")
	ErrSequence    = errors.New("is not part of the instruction sequence that the ABI prescribes")
	errThreadLocal = errors.New("and the definition disagree about whether it is thread-local")
)

// ThreadOffset returns the target's distance from the thread pointer.
func (f *Fixup) ThreadOffset() int64 {
	f.UsedAsThread = true
	return f.Value - f.threadPointer
}

// Bytes returns n bytes of the atom, from a distance after the field on, or nil if there are none.
func (f *Fixup) Bytes(distance, n int64) []byte {
	start := f.Offset + distance
	if start < 0 || start+n > int64(len(f.code)) {
		return nil
	}
	return f.code[start : start+n]
}

// Put stores the low bytes of v in the field.
func (f *Fixup) Put(size, v int64) error {
	field := f.Bytes(0, size)
	if field == nil {
		return ErrOutside
	}
	var all [8]byte
	binary.LittleEndian.PutUint64(all[:], uint64(v))
	copy(field, all[:])
	return nil
}

// Put32 is Put for four bytes, if v lies between least and most.
func (f *Fixup) Put32(v, least, most int64) error {
	if v < least || v > most {
		return ErrRange
	}
	return f.Put(4, v)
}

// PutShort is Put for one or two bytes, if v fits them with a sign, or for an address without one.
func (f *Fixup) PutShort(size, v int64, isAddress bool) error {
	if rest := v >> (8*size - 1); rest != 0 && rest != -1 && !(isAddress && rest == 1) {
		return ErrRange
	}
	return f.Put(size, v)
}

// PutSigned32 is Put32 for a field that has a sign.
func (f *Fixup) PutSigned32(v int64) error { return f.Put32(v, math.MinInt32, math.MaxInt32) }

// relocate copies an atom into the image and fills in its references.
func (l *linker) relocate(image []byte, ref atomRef) error {
	m, a, p := ref.module, ref.atom(), ref.place()
	code := ref.in(image)
	copy(code, a.Bytes)
	var f Fixup
	for i := 0; i < len(a.Relocs); i += l.config.Target.Span(a.Relocs[i]) {
		r := a.Relocs[i]
		if r.Type == relocNone {
			continue
		}
		target := m.targets[r.Symbol]
		f = Fixup{
			Type: r.Type, code: code, Offset: r.Offset, Place: p.address + r.Offset,
			Value: target.address() + r.Addend, Addend: r.Addend,
			Table: l.ends[nothing], threadPointer: l.threadPointer,
		}
		if target.exists() {
			f.Size = target.symbol().Size
		}
		if l.got != nil {
			f.Table = l.got.Address
		}
		if s, needed := l.slotFor(a, r, target); needed {
			f.Slot, f.UsedAsThread = f.Table+l.slots[s], s.use == ThreadOffsetSlot
		}
		err := l.config.Target.Apply(&f)
		if err != ErrUnsupported && target.exists() && f.UsedAsThread != target.atom().Kind.IsThreadLocal() {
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
	return fmt.Errorf("%s: %s (%s) %w", m.name, what, l.config.Target.RelocName(r.Type), err)
}
