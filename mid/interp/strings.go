package interp

import (
	"math"

	"minicc/mid/il"
)

// callBlockFunction gives the meaning that C gives them to the functions of string.h that
// the library writes with vectors, and reports whether name is one. The library's own
// read ahead, so they would hide a missing terminator, and decide on bytes that do not matter.
func (m *machine) callBlockFunction(name string, args []datum) bool {
	size := func(i int) int64 { return m.decide(&args[i], "a length") }
	const unlimited = -1
	switch arity := len(args); {
	case name == "memcpy" && arity == 3:
		m.copyMemory(&args[0], &args[1], size(2))
		m.complete(args[0])
	case name == "memmove" && arity == 3:
		source := m.access(&args[1], size(2), reading)
		if target := m.access(&args[0], size(2), writing); size(2) > 0 {
			target.copyFrom(source, size(2))
		}
		m.complete(args[0])
	case name == "memset" && arity == 3:
		m.setMemory(&args[0], &args[1], size(2))
		m.complete(args[0])
	case name == "memcmp" && arity == 3:
		m.access(&args[0], size(2), reading)
		m.access(&args[1], size(2), reading)
		m.complete(m.compareBytes(args[0], args[1], size(2), false))
	case name == "strcmp" && arity == 2:
		m.complete(m.compareBytes(args[0], args[1], unlimited, true))
	case name == "strncmp" && arity == 3:
		m.complete(m.compareBytes(args[0], args[1], size(2), true))
	case name == "strlen" && arity == 1:
		m.complete(number(m.findByte(args[0], 0, 0, unlimited)))
	case name == "strchrnul" && arity == 2:
		m.complete(args[0].plus(m.findByte(args[0], m.decideByte(&args[1]), 0, unlimited)))
	case name == "strchr" && arity == 2:
		wanted := m.decideByte(&args[1])
		found := args[0].plus(m.findByte(args[0], wanted, 0, unlimited))
		if m.byteAt(found, 0) != wanted {
			found = number(0)
		}
		m.complete(found)
	case name == "memchr" && arity == 3:
		wanted, found := m.decideByte(&args[1]), number(0)
		if i := m.findByte(args[0], wanted, wanted, size(2)); i != size(2) {
			found = args[0].plus(i)
		}
		m.complete(found)
	case name == "__atomic_compare_exchange" && arity >= 4:
		m.complete(m.compareAndExchange(args[1], args[2], args[3], size(0)))
	default:
		return false
	}
	return true
}

const aComparison = "a comparison of bytes"

func (m *machine) decideByte(d *datum) byte {
	if d.arbitraryBits()[0]&math.MaxUint8 != 0 {
		m.fork(aComparison)
	}
	return byte(d.Bits())
}

func (m *machine) octetAt(start datum, offset int64) octet {
	address := start.plus(offset)
	return m.access(&address, 1, reading).run(1)[0]
}

// byteAt reads a byte that will be decided on.
func (m *machine) byteAt(start datum, offset int64) byte {
	b := m.octetAt(start, offset)
	if b.arbitrary != 0 {
		m.fork(aComparison)
	}
	return b.bits
}

// findByte returns the offset of the first byte that is a or b, or else the limit.
func (m *machine) findByte(start datum, a, b byte, limit int64) (i int64) {
	for ; i != limit; i++ {
		if found := m.byteAt(start, i); found == a || found == b {
			break
		}
	}
	return i
}

// compareAndExchange is for an atomic object of any size. It compares padding as it finds it, which is no decision of the program's.
func (m *machine) compareAndExchange(object, expected, desired datum, size int64) datum {
	for i := range size {
		if m.octetAt(object, i).bits != m.octetAt(expected, i).bits {
			m.copyMemory(&expected, &object, size)
			return number(0)
		}
	}
	m.copyMemory(&object, &desired, size)
	return number(1)
}

// compareBytes returns the difference of the first bytes that differ. That is arbitrary
// if it meets one that was never written, such as padding: the decision is the caller's.
func (m *machine) compareBytes(x, y datum, limit int64, areStrings bool) datum {
	for i := int64(0); i != limit; i++ {
		switch a, b := m.octetAt(x, i), m.octetAt(y, i); {
		case a.arbitrary|b.arbitrary != 0 && areStrings:
			m.fork(aComparison)
		case a.arbitrary|b.arbitrary != 0:
			return m.arbitrary(Value{Type: il.I32})
		case a.bits != b.bits || areStrings && a.bits == 0:
			return number(int64(a.bits) - int64(b.bits))
		}
	}
	return number(0)
}
