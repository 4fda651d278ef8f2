package amd64

import (
	"math"
	"math/bits"

	"minicc/backend/amd64/isa"
)

// choose returns the match with the first form that fits the operands of s. A suffix may have given the operand size.
func (s *statement) choose(forms []isa.Form, suffix int64) (m match, found bool) {
	for i := range forms {
		form := &forms[i]
		if len(form.Operands) != len(s.args) || suffix != 0 && form.Traits&isa.NoSuffix != 0 {
			continue
		}
		m = match{statement: s, form: form, size: suffix}
		if m.inferSize() && m.fits() && !m.isShorterSwapped() {
			return m, true
		}
	}
	return match{}, false
}

// A match compares a statement with a form that has as many operands.
type match struct {
	*statement
	form *isa.Form
	// size is the operand size, and length that of the vectors of size x. Each is 0 until it is known.
	size   int64
	length uint8
	// isGuess is set if neither a suffix nor a register gives the size.
	isGuess bool
}

// inferSize settles the operand size, and reports whether the form has it.
func (m *match) inferSize() bool {
	for i, want := range m.form.Operands {
		if a := &m.args[i]; m.size == 0 && want.Size == 'v' && want.Class == isa.General && a.kind == registerArgument {
			m.size = int64(a.reg.size)
		}
	}
	switch sizes := m.form.Sizes; {
	case m.size != 0:
	case bits.OnesCount8(sizes) <= 1:
		m.size = int64(sizes)
	case m.form.Traits&isa.Default64 != 0:
		m.size = 8
	default:
		m.size, m.isGuess = 4, true
	}
	return m.size&int64(m.form.Sizes) == m.size
}

func (m *match) fits() bool {
	for i, want := range m.form.Operands {
		a, fits := &m.args[i], false
		switch {
		case a.starred && !want.Indirect, want.Indirect && !a.starred && a.isBare():
		case a.kind == registerArgument:
			fits = m.fitsRegister(want, a.reg)
		case a.kind == immediateArgument:
			fits = m.fitsImmediate(want, a)
		case want.Field == isa.Relative:
			n, isNumber := a.value.Constant()
			fits = a.isBare() && !a.segment.isPresent() && (!isNumber || want.Size != 'b' && fits32(n))
		default:
			fits = want.Memory && m.fitsMemory(want, a)
		}
		if !fits {
			return false
		}
	}
	return true
}

func (m *match) fitsRegister(want isa.Operand, r writtenRegister) bool {
	return r.class == want.Class && r.class != isa.NoRegister && (want.Field != isa.Implied || r.number == want.Number) && m.fitsSize(want.Size, r.size)
}

func (m *match) fitsSize(letter byte, size uint8) bool {
	switch letter {
	case 'e':
		return size == 4 || size == 8
	case 'x':
		if m.length == 0 {
			m.length = size
		}
		return size == m.length
	}
	return int(size) == width(letter, m.size)
}

// width returns the number of bytes that a letter of the table's notation stands for, at an operand size.
func width(letter byte, size int64) int {
	switch letter {
	case 'b', 's':
		return 1
	case 'w':
		return 2
	case 'd':
		return 4
	case 'q':
		return 8
	case 'o':
		return 16
	case 'y':
		return 32
	case 'v':
		return int(size)
	case 'z':
		return int(min(size, 4))
	}
	return 0
}

func (m *match) fitsImmediate(want isa.Operand, a *argument) bool {
	n, isKnown := known(a.value)
	switch {
	case want.Field == isa.Implied:
		return want.Class == isa.NoRegister && isKnown && n == int64(want.Number)
	case want.Field != isa.Immediate:
		return false
	case !isKnown:
		return want.Size != 's' && hasField(a.value.Modifier, width(want.Size, m.size))
	case want.Size == 'b' || want.Size == 'w':
		limit := int64(1) << (8 * width(want.Size, 0))
		return -limit/2 <= n && n < limit
	}
	// An operand of 4 bytes may be written as 0xffffffff or as -1, and a mask as ~0x80000000.
	if unused := 64 - 8*m.size; unused > 0 {
		if limit := int64(1) << (8 * m.size); n <= -limit || n >= limit || m.isGuess && n < -limit/2 {
			return false
		} else if n > 0 && !m.isGuess {
			n = n << unused >> unused
		}
	}
	switch {
	case want.Size == 's':
		return fits8(n)
	case want.Size == 'z' && m.size == 8:
		return fits32(n)
	}
	return true
}

func (m *match) fitsMemory(want isa.Operand, a *argument) bool {
	n, isKnown := known(a.value)
	isPlain := isKnown && n == 0 && !a.index.isPresent()
	switch want.Field {
	case isa.Absolute:
		return a.isBare()
	case isa.Source:
		return isPlain && a.reg.location() == rsi
	case isa.Destination:
		return isPlain && a.reg.location() == rdi && a.segment.number == extraSegment
	case isa.VectorIndex:
		if a.index.class != isa.Vector || !m.fitsSize(want.Size, a.index.size) {
			return false
		}
	default:
		if a.index.class == isa.Vector {
			return false
		}
	}
	return !isKnown || fits32(n) || wraps(m.form, m.size, a) && -math.MaxUint32 <= n && n <= math.MaxUint32
}

// wraps reports whether only the low four bytes of the address a matter.
func wraps(form *isa.Form, size int64, a *argument) bool {
	return a.hasShortAddress() || form.Traits&isa.AddressOnly != 0 && size < 8
}

// isShorterSwapped reports whether a move would do with the VEX prefix of two bytes in its other form.
func (m *match) isShorterSwapped() bool {
	const both = isa.VEX | isa.Swappable
	if m.form.Traits&both != both {
		return false
	}
	dst, src := &m.args[0], &m.args[len(m.args)-1]
	return src.kind == registerArgument && src.reg.number >= 8 && dst.reg.number < 8
}
