package isa

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"minicc/backend/asm"
)

// The fields of the instructions on bit fields.
const immr, imms = 16, 10

// value returns the operand as an expression, even if it is spelt like a register.
func (m *match) value(o *operand) (e asm.Expr, ok bool) {
	if o.value == nil {
		if e, m.err = m.expression(o.text); m.err != nil {
			return e, false
		}
		o.value = &e
	}
	return *o.value, true
}

// number returns the operand as an expression, unless it is something else.
func (m *match) number(o *operand) (e asm.Expr, ok bool) {
	if o.class != 0 || o.text[0] == '=' {
		return e, false
	}
	return m.value(o)
}

// constant returns the value of the operand, if that is known, and otherwise notes that it is wanted.
func (m *match) constant(o *operand) (int64, bool) {
	e, ok := m.number(o)
	if !ok || e.Modifier != "" {
		return 0, false
	}
	n, isKnown := e.Constant()
	if !isKnown {
		m.open = o
	}
	return n, isKnown
}

// fitsWord reports whether the upper half of n is all zeros or all ones.
func fitsWord(n int64) bool { return n>>32 == 0 || n>>32 == -1 }

// addend takes the immediate of an addition or a subtraction. A negative one turns each into the other.
func (m *match) addend(o *operand) bool {
	const subtracts, shifted = 1 << 30, 1 << 22
	if !o.modifier.shiftsLeftBy(12, 24) {
		return false
	}
	if e, ok := m.number(o); ok && e.Modifier != "" {
		if strings.HasSuffix(e.Modifier, "hi12") {
			m.word |= shifted
		} else if o.modifier.amount != 0 {
			return false
		}
		return m.relocate(o, inAddition)
	}
	n, ok := m.constant(o)
	if n < 0 {
		n, m.word = -n, m.word^subtracts
	}
	switch {
	case o.modifier.amount != 0:
		m.word |= shifted
	case o.modifier.kind == unmodified && n != 0 && n&0xfff == 0:
		n, m.word = n>>12, m.word|shifted
	}
	return ok && within(n, 0, 0xfff) && m.set(n, 10)
}

func (m *match) mask(n int64) bool {
	fields, ok := LogicalFields(uint64(n), m.width())
	return ok && (m.wide || fitsWord(n)) && m.set(int64(fields), 0)
}

// oneHalfword takes a number that is zero but for one halfword.
func (m *match) oneHalfword(n int64) bool {
	if !m.wide && !fitsWord(n) {
		return false
	}
	all := uint64(n) & (1<<m.width() - 1)
	at := bits.TrailingZeros64(all) % 64 &^ 15
	return all>>at <= 0xffff && m.set(int64(all>>at), 5) && m.set(int64(at/16), 21)
}

// halfword takes the immediate of movz, movn or movk, or a group of an address such as :abs_g1_nc:x.
func (m *match) halfword(o *operand) bool {
	e, ok := m.number(o)
	if !ok || e.Modifier == "" {
		n, ok := m.constant(o)
		return ok && within(n, 0, 0xffff) && o.modifier.shiftsLeftBy(16, m.width()) && m.set(n, 5) && m.set(o.modifier.amount/16, 21)
	}
	name, isUnchecked := strings.CutSuffix(e.Modifier, "_nc")
	kind, digit, _ := strings.Cut(name, "_g")
	number, hasGroup := smallNumber(digit, 3)
	group := int64(number)
	if n, isKnown := e.Constant(); isKnown && kind == "abs" && hasGroup {
		part := int64(uint64(n) >> (16 * group))
		ok = (isUnchecked || part <= 0xffff) && m.set(part&0xffff, 5)
	} else {
		ok = m.relocate(o, inHalfword)
	}
	return ok && o.modifier.kind == unmodified && 16*group < m.width() && m.set(group, 21)
}

// floatValue reads a decimal number, or the bits of a float in hexadecimal.
func floatValue(o *operand, s size) (f float64, ok bool) {
	text := strings.ToLower(strings.TrimSpace(strings.TrimPrefix(o.text, "#")))
	if digits, isHex := strings.CutPrefix(text, "0x"); isHex {
		n, err := strconv.ParseUint(digits, 16, 64)
		if s == doubleSize {
			return math.Float64frombits(n), err == nil
		}
		return float64(math.Float32frombits(uint32(n))), err == nil && n <= math.MaxUint32
	}
	f, err := strconv.ParseFloat(text, 64)
	return f, err == nil
}

func (m *match) float(o *operand, s size) (field int64, ok bool) {
	f, isFloat := floatValue(o, s)
	bits, ok := FloatField(f)
	return int64(bits), isFloat && ok
}

func (m *match) floatZero(o *operand) bool {
	f, ok := floatValue(o, doubleSize)
	return ok && math.Float64bits(f) == 0
}

func (m *match) setByte(n int64) bool { return m.set(int64(ByteFields(uint8(n))), 0) }

func (m *match) byte(o *operand) bool {
	n, ok := m.constant(o)
	return ok && within(n, math.MinInt8, math.MaxUint8) && m.setByte(n)
}

func (m *match) shiftedByte(o *operand) bool {
	return o.modifier.shiftsLeftBy(8, m.size.bits()) && m.byte(o) && m.set(o.modifier.amount/8, 13)
}

func (m *match) byteOnOnes(o *operand) bool {
	amount := o.modifier.amount
	return o.modifier.kind == msl && (amount == 8 || amount == 16) && m.byte(o) && m.set(amount/16, 12)
}
