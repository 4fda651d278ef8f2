package sema

import (
	"cmp"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// modifiable returns e if it is a modifiable lvalue (C11 6.3.2.1p1), and
// otherwise reports that what needs one, and returns nil.
func (c *checker) modifiable(pos diag.Pos, e tree.Expr, what string) tree.Lvalue {
	object, t := c.asLvalue(e), e.Type()
	switch {
	case isInvalid(e):
	case object == nil || t.Kind == ctype.Func:
		c.log.Errorf(pos, "%s needs an lvalue", what)
	case t.Kind == ctype.Array:
		c.log.Errorf(pos, "%s cannot change an array, here of type '%s'", what, t)
	case !t.IsComplete():
		c.log.Errorf(pos, "%s cannot change an object of the incomplete type '%s'", what, t)
	case t.Quals&ctype.Const != 0:
		c.log.Errorf(pos, "%s cannot change %s, which is const", what, describeObject(object))
	case t.DeepQualifiers()&ctype.Const != 0:
		c.log.Errorf(pos, "%s cannot change %s, which has a const member", what, describeObject(object))
	default:
		return object
	}
	return nil
}

func describeObject(object tree.Lvalue) string {
	switch object := object.(type) {
	case *tree.VarRef:
		return "'" + object.Var.Name + "'"
	case *tree.SymbolRef:
		return "'" + object.Symbol.Name + "'"
	case *tree.Member:
		return "member '" + object.Field.Name + "'"
	}
	return "an object of type '" + object.Type().String() + "'"
}

func (c *checker) assignment(pos diag.Pos, target, value tree.Expr) tree.Expr {
	object := c.modifiable(pos, target, "assignment")
	if object == nil {
		return invalid(pos)
	}
	return c.assign(pos, object, c.convertAsIfAssigned(value, object.Type(), purpose{what: "assignment"}))
}

// assign stores a converted value.
func (c *checker) assign(pos diag.Pos, target tree.Lvalue, value tree.Expr) tree.Expr {
	if isInvalid(value) {
		return value
	}
	if isVariableRecord(target.Type()) {
		return c.copyRecord(pos, c.addressOf(pos, target), value)
	}
	return &tree.Assign{Node: node(pos, target.Type().Unqualified()), Target: target, Value: value}
}

func (c *checker) compoundAssignment(pos diag.Pos, op tree.Op, target, operand tree.Expr) tree.Expr {
	object := c.modifiable(pos, target, "assignment")
	if object == nil {
		return invalid(pos)
	}
	return c.update(pos, object, operand, false, func(old, operand tree.Expr) tree.Expr {
		return c.convertAsIfAssigned(c.trappingIn(object, c.binary(pos, op, old, operand)), object.Type(), purpose{what: "assignment"})
	})
}

// increment is ++ (op is Add) or -- (Sub).
func (c *checker) increment(pos diag.Pos, op tree.Op, target tree.Expr, postfix bool) tree.Expr {
	what := "'++'"
	if op == tree.Sub {
		what = "'--'"
	}
	object := c.modifiable(pos, target, what)
	if object == nil {
		return invalid(pos)
	}
	if !object.Type().IsScalar() && !isVector(object) {
		return c.errorf(pos, "%s needs a scalar, not '%s'", what, object.Type())
	}
	return c.update(pos, object, intConst(pos, intType(), 1), postfix, func(old, one tree.Expr) tree.Expr {
		return c.convert(c.trappingIn(object, c.binary(pos, op, old, one)), object.Type())
	})
}

// update builds a read-modify-write of target, in which combine gives the new value.
func (c *checker) update(pos diag.Pos, target tree.Lvalue, operand tree.Expr, yieldsOld bool, combine func(old, operand tree.Expr) tree.Expr) tree.Expr {
	t := target.Type().Unqualified()
	u := &tree.Update{Node: node(pos, t), Target: target, YieldsOld: yieldsOld}
	var old tree.Expr = &tree.OldValue{Node: u.Node}
	if field := bitFieldOf(target); field != nil {
		old = c.convert(old, promotedType(t, field))
	}
	if !isConstant(operand) {
		if bitFieldOf(operand) != nil {
			operand = c.promote(operand)
		}
		u.Operand = cmp.Or(excessOf(operand), operand)
		operand = c.withExcess(&tree.OperandValue{Node: node(operand.Position(), u.Operand.Type())}, operand.Type())
	}
	if u.New = combine(old, operand); isInvalid(u.New) {
		return u.New
	}
	return u
}
