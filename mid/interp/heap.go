package interp

import (
	"math/bits"

	"minicc/mid/il"
)

const allocationAlignment = 16

// callAllocator gives the C library's allocator its meaning, in which each block
// is an object, and reports whether name is part of that. A request that fails is
// left to the library's own code, if there is any, which fails too and sets errno.
func (m *machine) callAllocator(sym *il.Symbol, args []datum) bool {
	arg := func(i int) int64 { return m.decide(&args[i], "an allocation") }
	var block *object
	switch name, arity := sym.Name, len(args); {
	case name == "malloc" && arity == 1:
		block = m.allocate(arg(0), allocationAlignment)
	case name == "valloc" && arity == 1:
		block = m.allocate(arg(0), pageSize)
	case (name == "aligned_alloc" || name == "memalign") && arity == 2:
		block = m.allocate(arg(1), int64(max(uint64(arg(0)), allocationAlignment)))
	case name == "calloc" && arity == 2:
		if excess, size := bits.Mul64(uint64(arg(0)), uint64(arg(1))); excess == 0 {
			block = m.allocate(int64(size), allocationAlignment)
		}
		if block != nil {
			block.isUnwritten = false
		}
	case name == "realloc" && arity == 2 && (arg(0) == 0 || arg(1) != 0):
		block, args[0] = m.reallocate(m.allocationAt(&args[0], name), arg(1)), number(0)
	case name == "free" && arity == 1, name == "realloc" && arity == 2:
		if old := m.allocationAt(&args[0], name); old != nil {
			m.free(old)
		}
		m.complete(number(0))
		return true
	case name == "malloc_usable_size" && arity == 1:
		var size int64
		if old := m.allocationAt(&args[0], name); old != nil {
			size = old.size
		}
		m.complete(number(size))
		return true
	default:
		return false
	}
	if block != nil {
		m.complete(block.pointer(0))
	} else if sym.Proc == nil {
		m.complete(number(0))
	}
	return block != nil || sym.Proc == nil
}

// allocate returns nil if it fails.
func (m *machine) allocate(size, align int64) *object {
	if !m.hasRoom(size) || !m.hasRoom(align) || align&(align-1) != 0 {
		return nil
	}
	block := m.placeInHeap(m.unwritten(allocation, size), align)
	m.note(block, "allocated")
	return block
}

func (m *machine) free(block *object) {
	m.note(block, "freed")
	m.release(block)
}

func (m *machine) reallocate(old *object, size int64) *object {
	block := m.allocate(size, allocationAlignment)
	if block != nil && old != nil {
		place{block, 0}.copyFrom(place{old, 0}, min(size, old.size))
		m.free(old)
	}
	return block
}

// allocationAt returns the live allocation that a function is given, or nil for null.
func (m *machine) allocationAt(address *datum, function string) *object {
	at, o := m.decide(address, "an address"), address.object
	if at == 0 {
		return nil
	}
	if o == nil {
		o = m.objectAt(at)
	}
	switch {
	case m.AsC:
		m.refuseRelease(o, at, function)
	case o == nil || o.kind != allocation || o.address != at:
		m.stuck("@%s is given %#x, which is not the address of an allocation", function, uint64(at))
	case o.isDead:
		m.stuck("@%s is given an allocation that has been freed", function)
	}
	return o
}
