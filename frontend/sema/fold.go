package sema

import (
	"cmp"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

func intOf(k *tree.IntConst) constant.Int { return constant.Int{Lo: k.Lo, Hi: k.Hi} }

func floatOf(k *tree.FloatConst) constant.Float {
	return constant.Float{Kind: k.T.Kind, Bits: constant.Int{Lo: k.Lo, Hi: k.Hi}}
}

func makeInt(pos diag.Pos, t *ctype.Type, x constant.Int) tree.Expr {
	if t.IsWide() {
		return makeBig(pos, t, x.Big(ctype.Basic(ctype.Int128)))
	}
	x = x.Wrap(t)
	return &tree.IntConst{Node: node(pos, t), Lo: x.Lo, Hi: x.Hi}
}

func makeFloat(pos diag.Pos, t *ctype.Type, x constant.Float) tree.Expr {
	return &tree.FloatConst{Node: node(pos, t.Plain()), Lo: x.Bits.Lo, Hi: x.Bits.Hi}
}

func intConst(pos diag.Pos, t *ctype.Type, n int64) tree.Expr {
	return makeInt(pos, t, constant.FromInt64(n))
}

func truthConst(pos diag.Pos, b bool) tree.Expr {
	if b {
		return intConst(pos, intType(), 1)
	}
	return intConst(pos, intType(), 0)
}

// zero returns 0 in a scalar type.
func (c *checker) zero(pos diag.Pos, t *ctype.Type) tree.Expr {
	switch {
	case t.Kind == ctype.Complex:
		return makeComplex(pos, c.zero(pos, t.Elem), c.zero(pos, t.Elem))
	case t.IsFloat():
		return makeFloat(pos, t, constant.Float{Kind: t.Kind})
	}
	return intConst(pos, t, 0)
}

// isConstant reports whether e is a number, a vector of numbers, or a pointer that is one.
func isConstant(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.IntConst, *tree.WideConst, *tree.FloatConst:
		return true
	case *tree.MakeComplex:
		return isConstant(e.Real) && isConstant(e.Imag)
	case *tree.Vector:
		return areConstants(e.Lanes)
	}
	return false
}

// mayRound reports whether a floating-point operation may be folded even if it
// is not exact. In a strict function that is only where C needs a constant (C11 F.8.4).
func (c *checker) mayRound() bool { return !c.fn.StrictFloat || c.inStatic || c.inConstant }

// constantValue checks an expression that must be folded if it can be.
func (c *checker) constantValue(syntax cc.ExpressionNode) tree.Expr {
	wasInConstant := c.inConstant
	c.inConstant = true
	e := c.rvalue(syntax)
	c.inConstant = wasInConstant
	return e
}

// rounded returns e with the arithmetic on constants done that a strict function
// has left for run time, for a static initialiser that reads a const variable.
func (c *checker) rounded(e tree.Expr) tree.Expr {
	if c.mayRound() {
		return e
	}
	var fold func(e tree.Expr) tree.Expr
	fold = func(e tree.Expr) tree.Expr {
		switch e := e.(type) {
		case *tree.Convert:
			return cmp.Or(c.foldConversion(fold(e.X), e.T), tree.Expr(e))
		case *tree.Binary:
			return cmp.Or(c.foldBinary(e.Pos, e.Op, e.T, fold(e.X), fold(e.Y)), tree.Expr(e))
		case *tree.Unary:
			if e.Op == tree.Neg {
				return cmp.Or(foldUnary(e.Pos, e.Op, fold(e.X)), tree.Expr(e))
			}
		}
		return e
	}
	c.inConstant = true
	e = fold(e)
	c.inConstant = false
	return e
}

// The fold functions return nil unless they can compute a constant.

func (c *checker) foldConversion(e tree.Expr, to *ctype.Type) tree.Expr {
	if (to.IsWide() || e.Type().IsWide()) && isConstant(e) {
		return c.foldWideConversion(e, to)
	}
	switch k := e.(type) {
	case *tree.IntConst:
		if !to.IsFloat() {
			return makeInt(k.Pos, to, intOf(k))
		}
		if c.mayRound() || constant.IsExactFromInt(to.Kind, intOf(k), k.T) {
			return makeFloat(k.Pos, to, constant.FloatFromInt(to.Kind, intOf(k), k.T))
		}
	case *tree.FloatConst:
		if !c.mayRound() && !floatOf(k).IsExactIn(to) {
			return nil
		}
		if to.IsFloat() {
			return makeFloat(k.Pos, to, floatOf(k).Convert(to.Kind))
		}
		return makeInt(k.Pos, to, floatOf(k).ToInt(to))
	}
	return nil
}

func foldUnary(pos diag.Pos, op tree.Op, e tree.Expr) tree.Expr {
	switch k := e.(type) {
	case *tree.IntConst:
		if op == tree.Neg {
			return makeInt(pos, k.T, intOf(k).Negate())
		}
		return makeInt(pos, k.T, intOf(k).Complement())
	case *tree.FloatConst:
		return makeFloat(pos, k.T, floatOf(k).WithSign(!floatOf(k).Signbit()))
	}
	return nil
}

func (c *checker) foldBinary(pos diag.Pos, op tree.Op, t *ctype.Type, x, y tree.Expr) tree.Expr {
	switch {
	case !isConstant(x) || !isConstant(y):
		if c.inStatic && op == tree.Sub && t.IsInteger() {
			if bytes, known := constantDistance(x, y); known {
				return intConst(pos, t, bytes)
			}
		}
	case t.IsWide():
		if z, ok := constant.BigBinary(op, t.Bits(), bigOf(x), bigOf(y)); ok {
			return makeBig(pos, t, z)
		}
	case c.keepsForRunTime(op, t, x, y):
	case t.IsInteger():
		if c.log.IsPedantic() && (c.inStatic || c.inConstant) {
			c.checkConstantOverflow(pos, op, t, intOf(x.(*tree.IntConst)), intOf(y.(*tree.IntConst)))
		}
		if z, ok := constant.IntBinary(op, t, intOf(x.(*tree.IntConst)), intOf(y.(*tree.IntConst))); ok {
			return makeInt(pos, t, z)
		}
	case t.IsFloat():
		p, q := floatOf(x.(*tree.FloatConst)), floatOf(y.(*tree.FloatConst))
		if !c.mayRound() && !constant.IsExactBinary(op, p, q) {
			return nil
		}
		// The sign of a new NaN is the hardware's choice, if there is a run time to ask it at.
		if z, ok := constant.FloatBinary(op, p, q); ok || c.inStatic {
			return makeFloat(pos, t, z)
		}
	}
	return nil
}

// keepsForRunTime reports whether an operation on two constants is undefined, and is to be found so by running it.
func (c *checker) keepsForRunTime(op tree.Op, t *ctype.Type, x, y tree.Expr) bool {
	if !c.KeepUndefined || c.inStatic || c.inConstant || !t.IsInteger() {
		return false
	}
	a, b, wide := intOf(x.(*tree.IntConst)), intOf(y.(*tree.IntConst)), ctype.Basic(ctype.Int128)
	switch op {
	case tree.Shl, tree.Shr:
		return b.Hi != 0 || b.Lo >= uint64(t.Bits())
	case tree.Rem:
		op = tree.Div
	}
	exact, _ := constant.IntBinary(op, wide, a, b)
	return t.IsSigned() && !exact.Fits(wide, t)
}

func (c *checker) foldComparison(op tree.Op, x, y tree.Expr) (result, known bool) {
	if !isConstant(x) || !isConstant(y) {
		if c.inStatic && x.Type().Kind == ctype.Pointer {
			return compareAddresses(op, x, y)
		}
		return false, false
	}
	switch p := x.(type) {
	case *tree.IntConst:
		q, ok := y.(*tree.IntConst)
		return ok && holds(op, constant.CompareInts(p.T, intOf(p), intOf(q))), ok
	case *tree.WideConst:
		return holds(op, compareConstants(x, y)), true
	case *tree.FloatConst:
		if order, ordered := constant.CompareFloats(floatOf(p), floatOf(y.(*tree.FloatConst))); ordered {
			return holds(op, order), true
		}
		return op == tree.Ne, c.mayRound()
	}
	return false, false
}

// holds reports whether a comparison is true of operands in the given order.
func holds(op tree.Op, order int) bool {
	return [...]bool{
		tree.Eq: order == 0, tree.Ne: order != 0,
		tree.Lt: order < 0, tree.Le: order <= 0,
		tree.Gt: order > 0, tree.Ge: order >= 0,
	}[op]
}
