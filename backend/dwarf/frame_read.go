package dwarf

import (
	"bytes"
	"encoding/binary"

	"minicc/backend/obj"
)

// ReadFrames fills in the unwinding rules of the object's atoms from its .eh_frame section, in
// which addresses gives the target of the relocation at each offset (see [PlaceAddress]).
// A function whose rules obj.Unwind cannot express is left without any.
func ReadFrames(o *obj.Object, section []byte, addresses map[int64]uint64) {
	factors := map[int64]scaling{} // of each common entry, by its offset
	for rest := (cursor{data: section}); len(rest.data) > 0; {
		start := int64(len(section) - len(rest.data))
		record := cursor{data: rest.take(rest.fixed(4))}
		back := record.fixed(4)
		if back == 0 {
			if s, ok := readCommonEntry(&record); ok {
				factors[start] = s
			}
			continue
		}
		s, ok := factors[start+4-back]
		if a, offset := locate(o, addresses[start+8]); ok && a != nil {
			readFunction(o, a, offset, &record, s)
		}
	}
}

// A scaling holds the factors by which a common entry multiplies operands.
type scaling struct{ code, data int64 }

func readCommonEntry(c *cursor) (scaling, bool) {
	c.take(1) // version
	augmentation, rest, _ := bytes.Cut(c.data, []byte{0})
	c.data = rest
	s := scaling{code: c.unsigned(), data: c.signed()}
	return s, !c.failed && bytes.HasPrefix(augmentation, []byte("z"))
}

// readFunction appends the rules of the function that starts at offset in a.
func readFunction(o *obj.Object, a *obj.Atom, offset int32, c *cursor, s scaling) {
	c.take(4) // the relocated address
	end := int64(offset) + c.fixed(4)
	c.take(c.unsigned()) // augmentation data
	if end > a.Size || len(a.Unwind) > 0 && a.Unwind[len(a.Unwind)-1].Offset > offset {
		return
	}
	p := frameParser{cursor: c, scaling: s, offset: int64(offset), cfa: o.Arch.AfterCall[0]}
	for len(c.data) > 0 {
		previous := p.offset
		if !p.instruction() || p.offset < previous || p.offset > end {
			return
		}
	}
	if c.failed {
		return
	}
	if end == a.Size {
		a.Unwind = append(a.Unwind, p.rules...)
		return
	}
	// Another function follows in the same atom, and must start in the entry state too.
	a.Unwind = append(a.Unwind, obj.Unwind{Offset: offset, Op: obj.RememberState})
	a.Unwind = append(a.Unwind, p.rules...)
	for range len(p.remembered) + 1 {
		a.Unwind = append(a.Unwind, obj.Unwind{Offset: int32(end), Op: obj.RestoreState})
	}
}

type frameParser struct {
	*cursor
	scaling    scaling
	offset     int64
	cfa        obj.Unwind
	remembered []obj.Unwind // the CFA at each open RememberState
	rules      []obj.Unwind
}

// instruction reads one call frame instruction, and reports whether it was understood.
func (p *frameParser) instruction() bool {
	opcode := p.fixed(1)
	operand := opcode & cfaOperandMask
	if opcode > cfaOperandMask {
		opcode -= operand
	}
	switch opcode {
	case cfaNop:
	case cfaAdvance:
		p.offset += operand * p.scaling.code
	case cfaAdvance1, cfaAdvance2, cfaAdvance4:
		p.offset += p.fixed(1<<(opcode-cfaAdvance1)) * p.scaling.code
	case cfaOffset:
		p.add(obj.SaveRegister, operand, p.unsigned()*p.scaling.data)
	case cfaOffsetExtended:
		p.add(obj.SaveRegister, p.unsigned(), p.unsigned()*p.scaling.data)
	case cfaOffsetExtendedSigned:
		p.add(obj.SaveRegister, p.unsigned(), p.signed()*p.scaling.data)
	case cfaRestore:
		p.add(obj.RestoreRegister, operand, 0)
	case cfaRestoreExtended:
		p.add(obj.RestoreRegister, p.unsigned(), 0)
	case cfaDefine:
		p.cfa = p.add(obj.DefineCFA, p.unsigned(), p.unsigned())
	case cfaDefineRegister:
		p.cfa = p.add(obj.DefineCFA, p.unsigned(), p.cfa.Value)
	case cfaDefineOffset:
		p.cfa = p.add(obj.DefineCFA, int64(p.cfa.Register), p.unsigned())
	case cfaRememberState:
		p.remembered = append(p.remembered, p.cfa)
		p.add(obj.RememberState, 0, 0)
	case cfaRestoreState:
		last := len(p.remembered) - 1
		if last < 0 {
			return false
		}
		p.cfa, p.remembered = p.remembered[last], p.remembered[:last]
		p.add(obj.RestoreState, 0, 0)
	default:
		return false
	}
	return true
}

func (p *frameParser) add(op obj.UnwindOp, register, value int64) obj.Unwind {
	rule := obj.Unwind{Offset: int32(p.offset), Op: op, Register: uint8(register), Value: value}
	p.rules = append(p.rules, rule)
	return rule
}

// A cursor reads fields in turn. Past the end it fails and yields zeros.
type cursor struct {
	data   []byte
	failed bool
}

func (c *cursor) take(n int64) []byte {
	if n < 0 || n > int64(len(c.data)) {
		c.data, c.failed = nil, true
		return nil
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

// fixed reads an unsigned field of n bytes.
func (c *cursor) fixed(n int64) int64 {
	var field [8]byte
	copy(field[:], c.take(n))
	return int64(binary.LittleEndian.Uint64(field[:]))
}

func (c *cursor) unsigned() int64 {
	v, n := binary.Uvarint(c.data)
	if n <= 0 {
		n = -1
	}
	c.take(int64(n))
	return int64(v)
}

func (c *cursor) signed() int64 {
	before := len(c.data)
	v := c.unsigned()
	unused := max(0, 64-7*(before-len(c.data)))
	return v << unused >> unused
}
