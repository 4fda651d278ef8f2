package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// nullptr_t is a pointer to void with one value, which allows little (C23 6.3.2.4, 7.21.2).

func nullptrType() *ctype.Type {
	t := voidPointer()
	t.IsNullptr = true
	return t
}

// misconvertsNullptr reports whether a conversion is to or from nullptr_t, and not allowed even by a cast.
func misconvertsNullptr(e tree.Expr, to *ctype.Type) bool {
	if e.Type().IsNullptr {
		return to.Kind != ctype.Pointer && to.Kind != ctype.Bool
	}
	return to.IsNullptr && !isNullPointerConstant(e)
}

// misusesNullptr reports whether a binary operator has an operand of type nullptr_t that it cannot take.
func misusesNullptr(op tree.Op, x, y tree.Expr) bool {
	isPointer := func(e tree.Expr) bool { return e.Type().Kind == ctype.Pointer || isNullPointerConstant(e) }
	return (x.Type().IsNullptr || y.Type().IsNullptr) && (op != tree.Eq && op != tree.Ne || !isPointer(x) || !isPointer(y))
}
