package isa

import (
	"fmt"
	"strings"
)

// fieldOf returns the lowest bit of the field that a letter stands for.
func fieldOf(letter byte) int {
	switch letter {
	case 'n':
		return 5
	case 'a', 'u':
		return 10
	case 'm', 's':
		return 16
	}
	return 0
}

func (m *match) setRegister(r register, fields string) bool {
	for _, letter := range []byte(fields) {
		m.set(int64(r.number), fieldOf(letter))
	}
	return true
}

// registerSlot reads a name such as Rd|sp, Vn.16b*2 or Vm[HLM].
func registerSlot(name string) slot {
	name, count, isList := strings.Cut(name, "*")
	end := strings.IndexAny(name+"|", "|.[")
	fields, rest := name[1:end], name[end:]
	var s slot
	switch {
	case name[0] != 'V':
		s = scalarSlot(name[0], fields, rest == "|sp")
	case rest[0] == '.':
		s = vectorSlot(rest[1:], fields)
	default:
		s = laneSlot(rest, fields)
	}
	if s.fields = fields; isList {
		s.count = int(number(count, 10))
		each := s.describe
		s.describe = func(m *match) string { return "a list of " + count + ", each " + each(m) }
	}
	return s
}

// width is the number of bits in the registers of the class R.
func (v variant) width() int64 {
	if v.wide {
		return 64
	}
	return 32
}

// length is the number of bytes in the vectors of the arrangement T.
func (v variant) length() int64 {
	if v.long {
		return 16
	}
	return 8
}

func (v variant) generalClass() byte { return v.class('R') }

// class returns the first letter of the registers that a class of the table stands for.
func (v variant) class(inTable byte) byte {
	switch {
	case inTable == 'F':
		return sizeLetters[v.size]
	case inTable == 'L':
		return sizeLetters[v.size+1]
	case inTable == 'R' && v.wide, inTable == 'G' && v.size == doubleSize:
		return 'x'
	case inTable == 'R', inTable == 'G':
		return 'w'
	}
	return inTable | ' '
}

func scalarSlot(class byte, fields string, takesSP bool) slot {
	return slot{
		hasWidth: class == 'R',
		fill: func(m *match, o *operand) bool {
			m.previous = int64(o.number)
			return o.is(m.class(class), takesSP) && m.setRegister(o.register, fields)
		},
		describe: func(m *match) string {
			if takesSP {
				return fmt.Sprintf("one of %c0 to %[1]c30 or the stack pointer", m.class(class))
			}
			return fmt.Sprintf("a register such as %c0", m.class(class))
		},
	}
}

// is reports whether r has the class. Of the two general registers 31, only one can be encoded in any field.
func (r register) is(class byte, takesSP bool) bool {
	return r.class == class && (r.number != lastRegister || r.isSP == takesSP)
}

func (m *match) general(r register, class byte, takesSP bool, field byte) bool {
	return r.is(class, takesSP) && m.set(int64(r.number), fieldOf(field))
}

// arrangement returns the number and the size of the lanes that an arrangement of the table stands for.
func (v variant) arrangement(name string) (lanes int64, s size) {
	switch name {
	case "T", "H":
		return v.length() >> v.size, v.size
	case "B":
		return v.length(), byteSize
	case "P":
		return v.length() >> (v.size + 1), v.size + 1
	case "W":
		return 16 >> (v.size + 1), v.size + 1
	}
	last := len(name) - 1
	return int64(number(name[:last], 10)), size(strings.IndexByte(sizeLetters, name[last]))
}

func vectorSlot(arrangement, fields string) slot {
	return slot{
		hasLength: strings.Contains("THBP", arrangement),
		fill: func(m *match, o *operand) bool {
			if !o.isTyped || o.isLane {
				return false
			}
			lanes, size := m.arrangement(arrangement)
			m.previous, m.laneSize = int64(o.count), size
			return o.lanes == lanes && o.size == size && m.setRegister(o.register, fields)
		},
		describe: func(m *match) string {
			lanes, size := m.arrangement(arrangement)
			return fmt.Sprintf("a vector such as v0.%d%c", lanes, sizeLetters[size])
		},
	}
}

func laneSlot(indexField, fields string) slot {
	return slot{
		fill: func(m *match, o *operand) bool {
			r := o.register
			if indexField == "[HL]" { // four bytes count as one lane
				if r.size = singleSize; o.size != byteSize || o.lanes != 4 {
					return false
				}
			} else if r.lanes<<r.size == 4 || o.count > 0 && r.lanes != 0 {
				return false
			}
			m.previous = int64(o.count)
			return r.isLane && r.size == m.size && within(r.index, 0, 15>>r.size) && m.setIndex(indexField, r) && m.setRegister(r, fields)
		},
		describe: func(m *match) string {
			switch {
			case indexField == "[HL]":
				return "a lane from v0.4b[0] to v31.4b[3]"
			case indexField == "[upper]":
				return "a lane such as v0.d[1]"
			case indexField == "[HLM]" && m.size == halfSize:
				return "a lane from v0.h[0] to v15.h[7]"
			}
			return fmt.Sprintf("a lane from v0.%c[0] to v31.%[1]c[%d]", sizeLetters[m.size], 15>>m.size)
		},
	}
}

func (m *match) setIndex(field string, r register) bool {
	offset := r.index << r.size // in bytes
	switch field {
	case "[imm5]":
		return m.set(offset, 17)
	case "[imm4]":
		return m.set(offset, 11)
	case "[QS]":
		return m.set(offset>>3, 30) && m.set(offset&7, 10)
	case "[upper]":
		return r.index == 1
	}
	// The bit M is the highest of the register's number, unless the lanes are halfwords.
	return (r.size != halfSize || r.number < 16) && m.set(offset>>3, 11) && m.set(offset>>1&3, 20)
}

// shifted takes a register with any shift up to last.
func (m *match) shifted(o *operand, last modifierKind) bool {
	kind, amount := max(o.modifier.kind, lsl), o.modifier.amount
	return m.general(o.register, m.generalClass(), false, 'm') && kind <= last && within(amount, 0, m.width()-1) &&
		m.set(int64(kind-lsl), 22) && m.set(amount, 10)
}

// extended takes a register with an extension. Next to the stack pointer, lsl stands for the one that changes nothing.
func (m *match) extended(o *operand) bool {
	kind, class := o.modifier.kind, m.generalClass()
	switch {
	case kind <= lsl && m.wide:
		kind = uxtx
	case kind <= lsl:
		kind = uxtw
	case o.class == 'w':
		class = 'w'
	}
	return m.general(o.register, class, false, 'm') && kind.isExtension() && within(o.modifier.amount, 0, 4) &&
		m.set(int64(kind-uxtb), 13) && m.set(o.modifier.amount, 10)
}
