package isa

import (
	"debug/elf"
	"fmt"
	"strings"

	"minicc/backend/asm"
)

// slot is the place of one operand in a form.
type slot struct {
	name string // in the table
	// fill puts the operand in the word, and reports whether it fits.
	fill func(*match, *operand) bool
	// describe says what would.
	describe func(*match) string

	count                   int // of the registers in a list
	isModifiable, isAddress bool
	hasLength, hasWidth     bool // it depends on the variant's long, or on its wide
	fields                  string
}

func plain(what string, fill func(*match, *operand) bool) slot {
	return slot{fill: fill, describe: func(*match) string { return what }}
}

func modifiable(what string, fill func(*match, *operand) bool) slot {
	s := plain(what, fill)
	s.isModifiable = true
	return s
}

// modifiedRegister is the last operand of arithmetic, which is in the field m.
func modifiedRegister(what string, fill func(*match, *operand) bool) slot {
	s := modifiable(what, fill)
	s.fields = "m"
	return s
}

func addressing(what string, fill func(*match, *operand) bool) slot {
	s := plain(what, func(m *match, o *operand) bool { return m.general(o.register, 'x', true, 'n') && fill(m, o) })
	s.isAddress, s.fields = true, "n"
	return s
}

// immediate is a number that encode takes or refuses.
func immediate(what string, encode func(*match, int64) bool) slot {
	return plain(what, func(m *match, o *operand) bool {
		n, ok := m.constant(o)
		return ok && encode(m, n)
	})
}

// ranged is a number between two limits, whose bits encode returns.
func ranged(limits func(*match) (low, high int64), encode func(*match, int64) int64) slot {
	s := immediate("", func(m *match, n int64) bool {
		low, high := limits(m)
		return within(n, low, high) && m.set(encode(m, n), 0)
	})
	s.describe = func(m *match) string {
		low, high := limits(m)
		return fmt.Sprintf("a number from %d to %d", low, high)
	}
	return s
}

func newSlot(name string) slot {
	var s slot
	switch {
	case name[0] == '[':
		s = addressSlot(name)
	case name[0] == '#':
		s = numberSlot(name)
	case name[0] == 'C':
		s = plain("one of c0 to c15", func(m *match, o *operand) bool {
			n, ok := smallNumber(o.text[1:], 15)
			return o.text[0]|' ' == 'c' && ok && m.set(int64(n), map[string]int{"Cn": 12, "Cm": 8}[name])
		})
	case name[0] < 'a':
		s = registerSlot(name)
	default:
		s = otherSlot(name)
	}
	s.name = name
	return s
}

func addressSlot(name string) slot {
	const anyAddress = "an address whose offset fits the access"
	switch name {
	case "[address]":
		return addressing(anyAddress, (*match).single)
	case "[fixedAddress]":
		return addressing(anyAddress, func(m *match, o *operand) bool { return o.address.update == never && m.single(o) })
	case "[unscaled]":
		return addressing("an address with an offset from -256 to 255", func(m *match, o *operand) bool { return o.address.update == never && m.unscaled(o.address) })
	case "[pair]":
		return addressing("an address with an offset of -64 to 63 registers", func(m *match, o *operand) bool {
			return m.pair(o.address) && m.set([...]int64{never: 2, before: 3, after: 1}[o.address.update], 23)
		})
	case "[fixedPair]":
		return addressing("an address with an offset of -64 to 63 registers", func(m *match, o *operand) bool { return o.address.update == never && m.pair(o.address) })
	case "[base]":
		return addressing("an address without an offset", func(m *match, o *operand) bool {
			n, ok := m.offset(o.address)
			return ok && n == 0 && o.address.update == never
		})
	}
	return addressing("an address without an offset, perhaps followed by a register or by the number of bytes moved", func(m *match, o *operand) bool {
		switch {
		case name == "[element]":
			return m.structure(o.address, m.previous*m.size.bytes())
		case m.long:
			return m.structure(o.address, m.previous*16)
		}
		return m.structure(o.address, m.previous*8)
	})
}

func numberSlot(name string) slot {
	inRegister := func(m *match) (low, high int64) { return 0, m.width() - 1 }
	afterBit := func(m *match) (low, high int64) { return 1, m.width() - m.previous }
	switch name {
	case "#addend":
		return modifiable("a number of 12 bits, perhaps shifted by 12", (*match).addend)
	case "#mask":
		return immediate("a repeating run of bits", (*match).mask)
	case "#invertedMask":
		return immediate("a repeating run of bits", func(m *match, n int64) bool { return m.mask(^n) })
	case "#wide":
		return immediate("a number with one halfword that differs from the others", (*match).oneHalfword)
	case "#invertedWide":
		return immediate("a number with one halfword that differs from the others", func(m *match, n int64) bool { return m.oneHalfword(^n) })
	case "#halfword":
		return modifiable("a number of 16 bits, perhaps shifted by a multiple of 16", (*match).halfword)
	case "#immr":
		return ranged(inRegister, func(m *match, n int64) int64 { m.previous = n; return n << immr })
	case "#imms":
		return ranged(inRegister, func(_ *match, n int64) int64 { return n << imms })
	case "#widthFrom":
		return ranged(afterBit, func(m *match, n int64) int64 { return (m.previous + n - 1) << imms })
	case "#to":
		return ranged(inRegister, func(m *match, n int64) int64 { m.previous = n; return -n & (m.width() - 1) << immr })
	case "#widthTo":
		return ranged(afterBit, func(_ *match, n int64) int64 { return (n - 1) << imms })
	case "#up":
		return ranged(inRegister, func(m *match, n int64) int64 { return -n&(m.width()-1)<<immr | (m.width()-1-n)<<imms })
	case "#bit":
		return ranged(inRegister, func(_ *match, n int64) int64 { return n>>5<<31 | n&31<<19 })
	case "#fraction":
		return ranged(func(m *match) (low, high int64) { return 1, m.width() }, func(_ *match, n int64) int64 { return (64 - n) << 10 })
	case "#left":
		return ranged(func(m *match) (low, high int64) { return 0, m.size.bits() - 1 }, func(_ *match, n int64) int64 { return n << 16 })
	case "#right":
		return ranged(func(m *match) (low, high int64) { return 1, m.size.bits() }, func(m *match, n int64) int64 { return (m.size.bits() - n) << 16 })
	case "#position":
		return ranged(func(m *match) (low, high int64) { return 0, m.length() - 1 }, func(_ *match, n int64) int64 { return n << 11 })
	case "#lane":
		return immediate("the number of bits in a narrow lane", func(m *match, n int64) bool { return n == m.size.bits() })
	case "#0":
		return immediate("zero", func(_ *match, n int64) bool { return n == 0 })
	case "#0.0":
		return plain("zero", (*match).floatZero)
	case "#float@13":
		return plain(shortFloat, func(m *match, o *operand) bool { n, ok := m.float(o, m.size); return ok && m.set(n, 13) })
	case "#floats":
		return plain(shortFloat, func(m *match, o *operand) bool { n, ok := m.float(o, m.laneSize); return ok && m.setByte(n) })
	case "#byte":
		return modifiable("a byte, perhaps shifted by whole bytes", (*match).shiftedByte)
	case "#byteOnOnes":
		return modifiable("a byte with msl #8 or msl #16", (*match).byteOnOnes)
	case "#bytes":
		return immediate("a number whose bytes are 0 or 255", func(m *match, n int64) bool {
			mask, ok := ByteMask(uint64(n))
			return ok && m.setByte(int64(mask))
		})
	}
	width, at, _ := strings.Cut(strings.TrimPrefix(name, "#u"), "@")
	most, shift := int64(1)<<number(width, 10)-1, number(at, 10)
	return ranged(func(*match) (low, high int64) { return 0, most }, func(_ *match, n int64) int64 { return n << shift })
}

const shortFloat = "a float with four bits of fraction, from 0.125 to 31 in magnitude"

func otherSlot(name string) slot {
	switch name {
	case "shifted":
		return modifiedRegister("a register of that width, perhaps with lsl, lsr or asr", func(m *match, o *operand) bool { return m.shifted(o, asr) })
	case "rotated":
		return modifiedRegister("a register of that width, perhaps with lsl, lsr, asr or ror", func(m *match, o *operand) bool { return m.shifted(o, ror) })
	case "extended":
		return modifiedRegister("a register with an extension that shifts by at most 4", (*match).extended)
	case "odd":
		return plain("the register after an even one", func(m *match, o *operand) bool {
			return m.previous%2 == 0 && o.register == register{class: m.generalClass(), number: uint32(m.previous) + 1}
		})
	case "label26":
		return plain("a label within 128 MB", func(m *match, o *operand) bool {
			if m.word&wideBit != 0 { // it links
				return m.label(o, 0, 26, elf.R_AARCH64_CALL26)
			}
			return m.label(o, 0, 26, elf.R_AARCH64_JUMP26)
		})
	case "label19":
		return plain("a label within 1 MB", func(m *match, o *operand) bool { return m.label(o, 5, 19, elf.R_AARCH64_CONDBR19) })
	case "label14":
		return plain("a label within 32 KB", func(m *match, o *operand) bool { return m.label(o, 5, 14, elf.R_AARCH64_TSTBR14) })
	case "label21":
		return plain("a label within 1 MB", (*match).nearAddress)
	case "page":
		return plain("a symbol", (*match).page)
	case "literal":
		return plain("an aligned label within 1 MB", (*match).literal)
	case "prefetchLiteral":
		return plain("an aligned label within 1 MB", func(m *match, o *operand) bool { return m.label(o, 5, 19, elf.R_AARCH64_LD_PREL_LO19) })
	case "opposite":
		return plain("a condition other than al and nv", func(m *match, o *operand) bool {
			const always = 14 << conditionField
			bits, ok := m.table.names["condition"][strings.ToLower(o.text)]
			return ok && bits < always && m.set(int64(bits^1<<conditionField), 0)
		})
	case "prefetch":
		return plain("a kind of prefetch", func(m *match, o *operand) bool {
			if m.named(name, o) {
				return true
			}
			n, ok := m.constant(o)
			return ok && within(n, 0, 31) && m.set(n, 0)
		})
	case "system":
		return plain("a system register", func(m *match, o *operand) bool {
			if bits, ok := systemRegister(strings.ToLower(o.text)); ok {
				return m.set(int64(bits), 0)
			}
			if ok := m.named(name, o); ok || m.word&readsSystem == 0 {
				return ok
			}
			m.err = asm.Unknown("the system register '%s'", o.text)
			return false
		})
	}
	return plain("the name of a "+name, func(m *match, o *operand) bool { return m.named(name, o) })
}

// readsSystem is the bit by which mrs differs from msr.
const readsSystem = 1 << 21

func (m *match) named(set string, o *operand) bool {
	bits, ok := m.table.names[set][strings.ToLower(o.text)]
	return ok && m.set(int64(bits), 0)
}

// set puts n in the word, from the given bit. It returns true, for use as the last part of a condition.
func (m *match) set(n int64, at int) bool {
	m.word |= uint32(n) << at
	return true
}
