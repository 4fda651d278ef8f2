package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// Under -ftrapv, the signed arithmetic that the program writes calls abort when it overflows, as gcc's does.
// That is a sum, a difference, a product, a negation or an absolute value; not a quotient, a shift or a conversion.

func (c *checker) traps() bool {
	g := c.fn.global
	return g != nil && (g.dialect&trapv != 0 || c.Trapv && g.dialect&noTrapv == 0)
}

// trapping adds the check to the operator that e has just been built from, if it needs one.
func (c *checker) trapping(e tree.Expr) tree.Expr {
	t := e.Type()
	if !c.traps() || !t.IsSigned() {
		return e
	}
	b := &builtinCall{sequence: sequence{c: c}, pos: e.Position()}
	op := tree.Sub
	if n, ok := e.(*tree.Binary); ok && n.Op <= tree.Mul {
		op, b.args = n.Op, []tree.Expr{n.X, n.Y}
	} else if n, ok := e.(*tree.Unary); ok && n.Op == tree.Neg {
		b.args = []tree.Expr{c.zero(b.pos, t), n.X}
	} else {
		return e
	}
	width := t.Bits()
	if t.Precision != 0 {
		width = int(t.Precision)
	}
	result, overflows := b.checkedArithmetic(op, t, width)
	b.do(b.choose(overflows, c.callBuiltin(b.pos, "abort"), b.nothing()))
	return b.result(result)
}

// trappingIn is trapping for the new value of an object. An atomic one wraps (C11 7.17.7.5).
func (c *checker) trappingIn(object tree.Lvalue, e tree.Expr) tree.Expr {
	if object.Type().Quals&ctype.Atomic != 0 {
		return e
	}
	return c.trapping(e)
}

// isTrappingCall reports whether a call is of abs or a relative, and must be checked.
func (c *checker) isTrappingCall(name string, args []cc.ExpressionNode) bool {
	return c.traps() && len(args) == 1 && (name == "abs" || name == "labs" || name == "llabs" || name == "imaxabs")
}
