package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// In IL a pointer keeps its object on its way through memory, and so would an integer
// with its bytes, on which arithmetic may lead elsewhere. This file finds where a
// program plainly turns one into the other without a cast of the value.

// punsPointer reports whether e is an integer in a union that also holds a
// pointer, or is one of the two by way of a cast of the other's address.
func punsPointer(e tree.Lvalue) bool {
	if deref, ok := e.(*tree.Deref); ok && arePointerAndInteger(e.Type(), pointee(deref.Pointer)) {
		return true
	}
	if !isPointerSized(e.Type()) {
		return false
	}
	for e != nil {
		switch step := e.(type) {
		case *tree.Member:
			if e = step.Of; e.Type().Kind == ctype.Union && holdsPointer(e.Type(), 0) {
				return true
			}
		case *tree.Deref:
			e = indexedArray(step.Pointer)
		default:
			return false
		}
	}
	return false
}

// isPointerSized reports whether t is an integer type as wide as a pointer.
func isPointerSized(t *ctype.Type) bool { return t.IsInteger() && t.Size() == 8 }

func arePointerAndInteger(x, y *ctype.Type) bool {
	return isPointerSized(x) && holdsPointer(y, 0) || isPointerSized(y) && holdsPointer(x, 0)
}

// holdsPointer reports whether t is a pointer, or has one within a few levels.
func holdsPointer(t *ctype.Type, depth int) bool {
	const maxDepth = 3
	for t.Kind == ctype.Array {
		t = t.Elem
	}
	if !t.IsRecord() || depth == maxDepth {
		return t.Kind == ctype.Pointer
	}
	return slices.ContainsFunc(t.Record.Fields, func(member ctype.Field) bool { return holdsPointer(member.Type, depth+1) })
}

// pointee returns the type that a pointer pointed to before any casts.
func pointee(pointer tree.Expr) *ctype.Type {
	switch step := pointer.(type) {
	case *tree.Address:
		return step.Of.Type()
	case *tree.Convert:
		if step.X.Type().Kind == ctype.Pointer {
			return pointee(step.X)
		}
	}
	if t := pointer.Type(); t.Kind == ctype.Pointer {
		return t.Elem
	}
	return ctype.Basic(ctype.Void)
}
