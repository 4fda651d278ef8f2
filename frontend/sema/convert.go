package sema

import (
	"fmt"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// convert converts a value to a type that it is known to be convertible to.
func (c *checker) convert(e tree.Expr, to *ctype.Type) tree.Expr {
	if precise := excessOf(e); precise != nil {
		e = precise
	}
	from := e.Type()
	if from == to {
		return e
	}
	to = to.Unqualified()
	switch pos := e.Position(); {
	case from.Kind == ctype.Invalid || to.Kind == ctype.Invalid:
		return invalid(pos)
	case from.Enum == to.Enum && ctype.Compatible(from, to) && !to.IsVariablyModified():
		return e
	case to.Kind == ctype.Void:
		return &tree.Convert{Node: node(pos, to), X: e}
	case to.Kind == ctype.Vector:
		return c.reinterpret(e, to)
	case to.Kind == ctype.Bool && from.Kind != ctype.Bool:
		return c.convertScalar(c.compare(pos, tree.Ne, e, c.zero(pos, from)), to)
	case to.Kind == ctype.Complex && from.Kind != ctype.Complex:
		return makeComplex(pos, c.convert(e, to.Elem), c.zero(pos, to.Elem))
	case to.Kind != ctype.Complex && from.Kind == ctype.Complex:
		return c.convert(c.value(c.complexPart(pos, e, false)), to)
	case to.Kind == ctype.Complex:
		return c.convertComplex(e, to)
	}
	return c.convertScalar(e, to)
}

func (c *checker) convertScalar(e tree.Expr, to *ctype.Type) tree.Expr {
	if folded := c.foldConversion(e, to); folded != nil {
		return folded
	}
	return &tree.Convert{Node: node(e.Position(), to), X: e}
}

// retype converts a value to exactly the given type, and makes it forget that
// it came from a bit-field.
func (c *checker) retype(e tree.Expr, to *ctype.Type) tree.Expr {
	e, to = c.convert(e, to), to.Unqualified()
	if !isInvalid(e) && (to.Kind == ctype.Pointer && e.Type() != to || bitFieldOf(e) != nil) {
		return c.convertScalar(e, to)
	}
	return e
}

// promote applies the integer promotions (C11 6.3.1.1).
func (c *checker) promote(e tree.Expr) tree.Expr {
	if t := e.Type(); !t.IsInteger() && t.Family != ctype.Storage {
		return e
	}
	return c.convert(e, promotedType(e.Type(), bitFieldOf(e)))
}

// promotedType returns what type t promotes to, in a bit-field if field is not
// nil. As in gcc, a bit-field wider than int computes in its own width.
func promotedType(t *ctype.Type, field *ctype.Field) *ctype.Type {
	if field == nil || t.IsBitInt() {
		return t.Promoted()
	}
	switch width := int(field.Bits.Width); {
	case width < 32:
		return intType()
	case width == t.Bits():
		return t.Promoted()
	case width == 32 || width == 64:
		return ctype.IntegerOfSize(int64(width/8), t.IsSigned())
	default:
		return &ctype.Type{Kind: t.Kind, Precision: uint32(width)}
	}
}

// promoteArgument applies the default argument promotions (C11 6.5.2.2p6).
func (c *checker) promoteArgument(e tree.Expr) tree.Expr {
	e = c.promote(e)
	return c.convert(e, e.Type().DefaultPromoted())
}

// condition checks a controlling expression, and makes it a condition in the sense of package tree.
func (c *checker) condition(e tree.Expr) tree.Expr {
	switch t := e.Type(); {
	case isInvalid(e):
		return e
	case !t.IsScalar():
		return c.errorf(e.Position(), "a condition must be a scalar, not '%s'", t)
	case t.IsInteger() && t.Size() <= 8, t.Kind == ctype.Pointer && !c.inStatic:
		return e
	default:
		return c.compare(e.Position(), tree.Ne, e, c.zero(e.Position(), t))
	}
}

// cast is C11 6.5.4.
func (c *checker) cast(pos diag.Pos, e tree.Expr, to *ctype.Type) tree.Expr {
	switch from := e.Type(); {
	case isInvalid(e) || to.Kind == ctype.Invalid:
		return invalid(pos)
	case to.Kind == ctype.Void:
		return c.convert(e, to)
	case !to.IsComplete() && to.Kind != ctype.Func && to.Kind != ctype.Array:
		return c.errorf(pos, "cast to the incomplete type '%s'", to)
	case misconvertsNullptr(e, to):
		return c.errorf(pos, "cannot convert '%s' to '%s'", from, to)
	case ctype.SameRecord(from, to):
		c.extension(pos, "casts to structs or unions")
		return e
	case to.Kind == ctype.Union:
		c.extension(pos, "casts to structs or unions")
		for i := range to.Record.Fields {
			if field := &to.Record.Fields[i]; field.Name != "" && ctype.CompatibleUnqualified(field.Type, from) {
				return c.unionHolding(pos, to.Unqualified(), field, e)
			}
		}
		return c.errorf(pos, "cast to '%s', which has no member of type '%s'", to, from)
	case to.Kind == ctype.Vector || from.Kind == ctype.Vector:
		return c.vectorCast(pos, e, to)
	case !to.IsScalar():
		return c.errorf(pos, "cast to '%s', which is not a scalar type", to)
	case !from.IsScalar(),
		from.Kind == ctype.Pointer && to.IsArithmetic() && !to.IsInteger(),
		to.Kind == ctype.Pointer && from.IsArithmetic() && !from.IsInteger():
		return c.errorf(pos, "cannot convert '%s' to '%s'", from, to)
	}
	c.checkPointerConversion(pos, e, to)
	return c.retype(e, to)
}

// unionHolding returns a union whose given member has a value.
func (c *checker) unionHolding(pos diag.Pos, t *ctype.Type, field *ctype.Field, value tree.Expr) tree.Expr {
	store := tree.Store{Offset: field.Offset, Bits: field.Bits, Value: c.convert(value, field.Type.Unqualified()), Reversed: isReversed(field.Type)}
	if c.inStatic {
		g := c.anonymousObject(pos, t.Qualified(ctype.Const))
		image := newImage(c, g.Data)
		image.store(store)
		image.finish()
		return c.value(symbolRef(pos, g, g.Type))
	}
	v := c.newVar(pos, "", t)
	init := &tree.Init{At: at(pos), Var: v, Zero: true, Stores: []tree.Store{store}}
	return c.value(&tree.Temporary{Node: node(pos, t), Var: v, Init: init})
}

// A purpose says, for messages, why a value is converted as if by assignment.
type purpose struct {
	what     string // "assignment", "initialisation" or "return", or the name of a function
	argument int    // counted from 1, in a call
}

func (p purpose) String() string {
	if p.argument != 0 {
		return fmt.Sprintf("argument %d of %s", p.argument, describeCallee(p.what))
	}
	return p.what
}

// isNullPointerConstant is C11 6.3.2.3p3.
func isNullPointerConstant(e tree.Expr) bool {
	t := e.Type()
	return tree.IsZeroBits(e) && (t.IsInteger() || t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Void && t.Elem.Quals == 0)
}

// convertAsIfAssigned applies the constraints of simple assignment (C11 6.5.16.1).
func (c *checker) convertAsIfAssigned(e tree.Expr, to *ctype.Type, why purpose) tree.Expr {
	switch pos, from := e.Position(), e.Type(); {
	case isInvalid(e) || to.Kind == ctype.Invalid:
		return invalid(pos)
	case from.Kind == ctype.Void:
		return c.errorf(pos, "%s uses a value of type void", why)
	case !to.IsComplete():
		return c.errorf(pos, "%s needs the incomplete type '%s'", why, to)
	case from.IsArithmetic() && to.IsArithmetic(), to.Kind == ctype.Bool && from.Kind == ctype.Pointer:
	case misconvertsNullptr(e, to):
		return c.errorf(pos, "incompatible types in %s: '%s' is needed, not '%s'", why, to, from)
	case ctype.SameRecord(from, to):
		return e
	case c.convertsToVector(from, to):
	case to.Kind == ctype.Pointer && isNullPointerConstant(e):
	case to.Kind == ctype.Pointer && from.Kind == ctype.Pointer:
		c.checkPointerAssignment(pos, from, to, why)
		c.checkPointerConversion(pos, e, to)
	case to.Kind == ctype.Pointer && isPlainInteger(from):
		c.log.Violationf(pos, "int-conversion", "%s makes the pointer '%s' from the integer '%s' without a cast", why, to, from)
	case isPlainInteger(to) && from.Kind == ctype.Pointer:
		c.log.Violationf(pos, "int-conversion", "%s makes the integer '%s' from the pointer '%s' without a cast", why, to, from)
	default:
		return c.errorf(pos, "incompatible types in %s: '%s' is needed, not '%s'", why, to, from)
	}
	return c.convert(e, to)
}

func (c *checker) checkPointerAssignment(pos diag.Pos, from, to *ctype.Type, why purpose) {
	switch lost := from.Elem.Quals &^ to.Elem.Quals &^ ctype.Atomic; {
	case !pointersAgree(from, to):
		c.log.Violationf(pos, "incompatible-pointer-types", "incompatible pointer types in %s: '%s' is needed, not '%s'", why, to, from)
	case lost != 0:
		name := "discarded-qualifiers"
		if from.Elem.Kind == ctype.Array {
			name = "discarded-array-qualifiers"
		}
		c.log.Violationf(pos, name, "%s discards %sfrom the target of '%s'", why, lost, from)
	case from.Elem.IsInteger() && to.Elem.IsInteger() && !ctype.CompatibleUnqualified(from.Elem, to.Elem):
		c.log.Violationf(pos, "pointer-sign", "the targets of the pointers in %s differ in sign: '%s' is needed, not '%s'", why, to, from)
	}
}

// pointersAgree reports whether one pointer converts to another without a cast.
// As in gcc, a difference in sign alone does not count.
func pointersAgree(a, b *ctype.Type) bool {
	x, y := a.Elem, b.Elem
	return x.Kind == ctype.Void || y.Kind == ctype.Void || ctype.CompatibleUnqualified(x, y) ||
		x.IsInteger() && y.IsInteger() && x.Unsigned() == y.Unsigned()
}
