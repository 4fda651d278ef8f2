package interp

import "minicc/mid/il"

// A protection is a set of Linux's PROT_READ and PROT_WRITE.
type protection int64

const (
	mayRead protection = 1 << iota
	mayWrite
	mayExecute
)

func (m *memory) isProtected(address, size int64, intent intent) bool {
	for page := address / pageSize; page <= (address+size-1)/pageSize; page++ {
		if p, ok := m.protections[page]; ok && (intent == writing || p&mayRead == 0) {
			return true
		}
	}
	return false
}

func (m *memory) protect(address, size int64, p protection) {
	for page := address / pageSize; page*pageSize < address+size; page++ {
		if m.protections[page] = p; p&mayWrite != 0 {
			delete(m.protections, page)
		}
	}
}

func (m *machine) mprotect(args arguments) int64 {
	if args[0].Bits()%pageSize != 0 {
		return -errInvalid
	}
	if m.objectAt(args[0].Bits()) == nil || args[1].unsigned() > maxMapped {
		return -errNoMemory
	}
	m.protect(args[0].Bits(), args[1].Bits(), protection(args[2].Bits()))
	return 0
}

// The flags of mmap.
const fixed, anonymous = 0x10, 0x20

// mmap gives only anonymous memory, and at a fixed address replaces at most one whole mapping.
func (m *machine) mmap(args arguments) int64 {
	at, size, flags := args[0].Bits(), il.AlignUp(args[1].Bits(), pageSize), args[3].Bits()
	switch {
	case flags&anonymous == 0:
		return -errNotSupported
	case size == 0 || flags&fixed != 0 && (at <= 0 || at%pageSize != 0):
		return -errInvalid
	case !m.hasRoom(size):
		return -errNoMemory
	case flags&fixed == 0:
		at = m.newOutside(size, pageSize).address
	default:
		if old := m.objectAt(at); old != nil && old.kind == outside && old.address == at && old.size <= size {
			m.release(old)
		}
		o := &object{address: at, size: size, kind: outside, born: beginning}
		if isOnStack(at) || isOnStack(at+size) || !m.tryPlace(o, 0) {
			m.unsupported("a mapping at %#x, where there is memory already", uint64(at))
		}
		o.escape()
	}
	m.protect(at, size, protection(args[2].Bits()))
	return at
}

// munmap gives back only the end of a mapping, or all of it.
func (m *machine) munmap(args arguments) int64 {
	if o := m.objectAt(args[0].Bits()); o != nil && o.kind == outside {
		if rest := o.address + o.size - args[0].Bits(); rest <= il.AlignUp(args[1].Bits(), pageSize) {
			m.mapped, o.size = m.mapped-rest, o.size-rest
		}
		if o.size == 0 {
			m.release(o)
		}
	}
	return 0
}

// mremap only moves pages to a place that is mapped already.
func (m *machine) mremap(args arguments) int64 {
	const moveToFixed = 3
	if args[3].Bits() != moveToFixed {
		return -errNoMemory
	}
	m.copyMemory(&args[4], &args[0], min(args[1].Bits(), args[2].Bits()))
	m.munmap(args)
	return args[4].Bits()
}
