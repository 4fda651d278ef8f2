package sema

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// The attribute scalar_storage_order("big-endian") gives the qualifier [ctype.Reversed] to the numbers that a
// struct or union holds directly or in arrays. As in gcc, pointers, vectors and inner records stay as they are.

func (c *checker) readStorageOrder(a *attributes, pos diag.Pos, order string) {
	if a.bigEndian = order == "big-endian"; !a.bigEndian && order != "little-endian" {
		c.log.Errorf(pos, "scalar_storage_order must be \"big-endian\" or \"little-endian\"")
	}
}

func (c *checker) reverseMembers(pos diag.Pos, members []ctype.Member) {
	for i := range members {
		m := &members[i]
		t := m.Type
		for t.Kind == ctype.Array {
			t = t.Elem
		}
		switch {
		case !t.IsArithmetic() || t.Size() == 1 && !m.IsBitField:
		case t.Kind == ctype.Complex || t.Kind == ctype.Float80 || t.IsBitInt() || t.Quals&ctype.Atomic != 0:
			c.refuse(pos, "a big-endian member of the type '%s'", t)
		default:
			m.Type = m.Type.Qualified(ctype.Reversed)
		}
	}
}

func isReversed(t *ctype.Type) bool { return t.Quals&ctype.Reversed != 0 }

func (m *image) storeReversed(s tree.Store) {
	pos, size := s.Value.Position(), s.Value.Type().Size()
	if !isConstant(s.Value) {
		m.c.log.Errorf(pos, "the initialiser of a big-endian member is not a constant number")
		return
	}
	if s.Reversed = false; s.Bits.Unit != 0 {
		s.Bits, size = s.Bits.Mirrored(), int64(s.Bits.Unit)
	}
	slices.Reverse(m.at(pos, s.Offset, size))
	m.store(s)
	slices.Reverse(m.at(pos, s.Offset, size))
}

// isAtNull reports whether object is part of one at a constant address, as in offsetof.
func isAtNull(object tree.Lvalue) bool {
	root, _ := rootOf(object)
	deref, ok := root.(*tree.Deref)
	return ok && isConstant(deref.Pointer)
}
