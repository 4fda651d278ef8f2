package dwarf

import (
	"math"

	"minicc/backend/obj"
)

// Call frame instructions (DWARF 5, §6.4.2). The last holds an operand in its low 6 bits.
const (
	cfaNop                  = 0x00
	cfaAdvance2             = 0x03
	cfaAdvance4             = 0x04
	cfaRestoreExtended      = 0x06
	cfaRememberState        = 0x0a
	cfaRestoreState         = 0x0b
	cfaDefine               = 0x0c
	cfaOffsetExtendedSigned = 0x11
	cfaNegateReturnState    = 0x2d
	cfaAdvance              = 0x40

	cfaOperandMask = 0x3f
)

const frameVersion = 1

// dataAlignment multiplies the offsets of saved registers, which lie below the CFA.
const dataAlignment = -1

// The encodings of fields in .eh_frame. Both are four bytes with a sign.
const (
	SignedNumbers    = 0x0b
	RelativePointers = 0x1b // distances from the field
)

// EHFrame returns the call frame information of the code among atoms as an object carries it,
// for unwinding at run time as well as in a debugger.
func EHFrame(arch *obj.Architecture, atoms []*obj.Atom) *obj.DebugSection {
	s := &section{Name: ".eh_frame"}
	commonEntries := map[*obj.Atom]int64{} // by personality routine, which is nil for most functions
	for _, a := range atoms {
		if a.Kind != obj.Text || a.Size == 0 {
			continue
		}
		var personality *obj.Atom
		if a.Handler != nil {
			personality = a.Handler.Personality
		}
		if _, ok := commonEntries[personality]; !ok {
			commonEntries[personality] = s.size()
			writeCommonEntry(s, arch, personality)
		}
		writeFrameRecord(s, a.Unwind, func() {
			s.uint32(uint32(s.size() - commonEntries[personality]))
			s.relative(a)
			s.uint32(uint32(a.Size))
			if a.Handler == nil {
				s.bytes(0) // the length of the augmentation data
			} else {
				s.bytes(4)
				s.uint32(uint32(a.Handler.Datum))
			}
		})
	}
	return s.finished()
}

// writeCommonEntry writes what the functions with one personality routine, or with none, share in .eh_frame.
func writeCommonEntry(s *section, arch *obj.Architecture, personality *obj.Atom) {
	writeFrameRecord(s, arch.AfterCall, func() {
		s.uint32(0) // marks the common entry
		if personality == nil {
			writeCommonFields(s, "zR", arch.ReturnAddress)
			s.bytes(1, RelativePointers)
			return
		}
		const augmentationLength = 1 + 4 + 1 + 1
		writeCommonFields(s, "zPLR", arch.ReturnAddress)
		s.bytes(augmentationLength, RelativePointers)
		s.relative(personality)
		s.bytes(SignedNumbers, RelativePointers)
	})
}

// DebugFrame is like EHFrame, but in the form that is not loaded with the program. It has the atoms' Frames too.
func DebugFrame(arch *obj.Architecture, atoms []*obj.Atom) *obj.DebugSection {
	const commonEntry = math.MaxUint32
	s := &section{Name: ".debug_frame"}
	writeFrameRecord(s, arch.AfterCall, func() {
		s.uint32(commonEntry)
		writeCommonFields(s, "", arch.ReturnAddress)
	})
	header := func(common int64, a *obj.Atom, offset, size int64) {
		s.sectionOffset(s, common)
		s.address(a, offset)
		s.uint64(uint64(size))
	}
	commons := map[*obj.CommonFrame]int64{}
	for _, a := range atoms {
		if a.Kind == obj.Text && a.Size > 0 && !a.IsForeign {
			writeFrameRecord(s, a.Unwind, func() { header(0, a, 0, a.Size) })
		}
		for _, f := range a.Frames {
			if commons[f.Common] == 0 {
				commons[f.Common] = s.size()
				writeFrameRecord(s, nil, func() {
					s.uint32(commonEntry)
					writeForeignFields(s, f.Common)
				})
			}
			writeFrameRecord(s, nil, func() {
				header(commons[f.Common], a, f.Offset, f.Size)
				s.bytes(f.Instructions...)
			})
		}
	}
	return s.finished()
}

func writeForeignFields(s *section, c *obj.CommonFrame) {
	if s.bytes(frameVersion); c.IsSignal {
		s.bytes('S')
	}
	s.bytes(0)
	s.unsigned(c.CodeFactor)
	s.signed(c.DataFactor)
	s.bytes(byte(c.ReturnAddress))
	s.bytes(c.Instructions...)
}

func writeCommonFields(s *section, augmentation string, returnAddress uint8) {
	const codeAlignment = 1
	s.bytes(frameVersion)
	s.text(augmentation)
	s.unsigned(codeAlignment)
	s.signed(dataAlignment)
	s.bytes(returnAddress)
}

// writeFrameRecord writes a length, a header, the rules, and padding.
func writeFrameRecord(s *section, rules []obj.Unwind, header func()) {
	s.withLength(func() {
		header()
		var offset int32
		for _, rule := range rules {
			writeAdvance(s, rule.Offset-offset)
			offset = rule.Offset
			writeRule(s, rule)
		}
		for s.size()%addressSize != 0 {
			s.bytes(cfaNop)
		}
	})
}

func writeAdvance(s *section, distance int32) {
	switch {
	case distance == 0:
	case distance <= cfaOperandMask:
		s.bytes(cfaAdvance | byte(distance))
	case distance <= math.MaxUint16:
		s.bytes(cfaAdvance2)
		s.uint16(uint16(distance))
	default:
		s.bytes(cfaAdvance4)
		s.uint32(uint32(distance))
	}
}

func writeRule(s *section, rule obj.Unwind) {
	switch rule.Op {
	case obj.DefineCFA:
		s.bytes(cfaDefine)
		s.unsigned(int64(rule.Register))
		s.unsigned(rule.Value)
	case obj.SaveRegister:
		s.bytes(cfaOffsetExtendedSigned)
		s.unsigned(int64(rule.Register))
		s.signed(rule.Value / dataAlignment)
	case obj.RestoreRegister:
		s.bytes(cfaRestoreExtended)
		s.unsigned(int64(rule.Register))
	case obj.RememberState:
		s.bytes(cfaRememberState)
	case obj.RestoreState:
		s.bytes(cfaRestoreState)
	case obj.ToggleSigned:
		s.bytes(cfaNegateReturnState)
	}
}
