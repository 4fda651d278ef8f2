package sema

import (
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
	x = x.Wrap(t)
	return &tree.IntConst{Node: node(pos, t), Lo: x.Lo, Hi: x.Hi}
}

func makeFloat(pos diag.Pos, x constant.Float) tree.Expr {
	return &tree.FloatConst{Node: node(pos, ctype.Basic(x.Kind)), Lo: x.Bits.Lo, Hi: x.Bits.Hi}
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
		return makeFloat(pos, constant.Float{Kind: t.Kind})
	}
	return intConst(pos, t, 0)
}

// isConstant reports whether e is a number, or a pointer that is one.
func isConstant(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.IntConst, *tree.FloatConst:
		return true
	case *tree.MakeComplex:
		return isConstant(e.Real) && isConstant(e.Imag)
	}
	return false
}

// isZeroBits reports whether e is a constant whose representation is all zeros.
func isZeroBits(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.IntConst:
		return e.Lo|e.Hi == 0
	case *tree.FloatConst:
		return e.Lo|e.Hi == 0
	}
	return false
}

// The fold functions return nil unless they can compute a constant.

func foldConversion(e tree.Expr, to *ctype.Type) tree.Expr {
	switch k := e.(type) {
	case *tree.IntConst:
		if to.IsFloat() {
			return makeFloat(k.Pos, constant.FloatFromInt(to.Kind, intOf(k), k.T))
		}
		return makeInt(k.Pos, to, intOf(k))
	case *tree.FloatConst:
		if to.IsFloat() {
			return makeFloat(k.Pos, floatOf(k).Convert(to.Kind))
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
		return makeFloat(pos, floatOf(k).WithSign(!floatOf(k).Signbit()))
	case *tree.MakeComplex:
		switch {
		case !isConstant(k):
		case op == tree.Neg:
			return makeComplex(pos, foldUnary(pos, tree.Neg, k.Real), foldUnary(pos, tree.Neg, k.Imag))
		default:
			return makeComplex(pos, k.Real, foldUnary(pos, tree.Neg, k.Imag))
		}
	}
	return nil
}

func (c *checker) foldBinary(pos diag.Pos, op tree.Op, t *ctype.Type, x, y tree.Expr) tree.Expr {
	switch {
	case isInvalid(x, y):
		return invalid(pos)
	case !isConstant(x) || !isConstant(y):
		if c.inStatic && op == tree.Sub && t.IsInteger() {
			if bytes, known := constantDistance(x, y); known {
				return intConst(pos, t, bytes)
			}
		}
	case t.IsInteger():
		if z, ok := constant.IntBinary(op, t, intOf(x.(*tree.IntConst)), intOf(y.(*tree.IntConst))); ok {
			return makeInt(pos, t, z)
		}
	case t.IsFloat():
		// The sign of a new NaN is the hardware's choice, if there is a run time to ask it at.
		if z, ok := constant.FloatBinary(op, floatOf(x.(*tree.FloatConst)), floatOf(y.(*tree.FloatConst))); ok || c.inStatic {
			return makeFloat(pos, z)
		}
	default:
		return c.foldComplex(pos, op, x, y)
	}
	return nil
}

// foldComplex computes with two constants, of which one may be real.
func (c *checker) foldComplex(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	calc := func(op tree.Op, a, b tree.Expr) tree.Expr { return c.operate(pos, op, a.Type(), a, b) }
	p, xIsComplex := x.(*tree.MakeComplex)
	q, yIsComplex := y.(*tree.MakeComplex)
	switch {
	case !yIsComplex && op <= tree.Sub:
		return makeComplex(pos, calc(op, p.Real, y), p.Imag)
	case !yIsComplex:
		return makeComplex(pos, calc(op, p.Real, y), calc(op, p.Imag, y))
	case !xIsComplex && op == tree.Sub:
		return c.foldComplex(pos, tree.Add, foldUnary(pos, tree.Neg, y), x)
	case !xIsComplex && op != tree.Div:
		return c.foldComplex(pos, op, y, x)
	case op <= tree.Sub:
		return makeComplex(pos, calc(op, p.Real, q.Real), calc(op, p.Imag, q.Imag))
	case !c.inStatic:
		return nil // the run-time routines take care over infinities
	}
	// The textbook formulas, in a format where their products are exact or nearly so.
	wide := ctype.ComplexOf(ctype.Basic(ctype.Float128))
	p, q = c.convert(x, wide).(*tree.MakeComplex), c.convert(y, wide).(*tree.MakeComplex)
	times := func(p, q *tree.MakeComplex) *tree.MakeComplex {
		return makeComplex(pos,
			calc(tree.Sub, calc(tree.Mul, p.Real, q.Real), calc(tree.Mul, p.Imag, q.Imag)),
			calc(tree.Add, calc(tree.Mul, p.Real, q.Imag), calc(tree.Mul, p.Imag, q.Real))).(*tree.MakeComplex)
	}
	if op == tree.Mul {
		return c.convert(times(p, q), y.Type())
	}
	conjugate := foldUnary(pos, tree.Complement, q).(*tree.MakeComplex)
	return c.convert(c.foldComplex(pos, tree.Div, times(p, conjugate), times(q, conjugate).Real), y.Type())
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
	case *tree.FloatConst:
		if order, ordered := constant.CompareFloats(floatOf(p), floatOf(y.(*tree.FloatConst))); ordered {
			return holds(op, order), true
		}
		return op == tree.Ne, true
	default:
		a, b := x.(*tree.MakeComplex), y.(*tree.MakeComplex)
		realsEqual, _ := c.foldComparison(tree.Eq, a.Real, b.Real)
		imagsEqual, _ := c.foldComparison(tree.Eq, a.Imag, b.Imag)
		return (realsEqual && imagsEqual) == (op == tree.Eq), true
	}
}

// holds reports whether a comparison is true of operands in the given order.
func holds(op tree.Op, order int) bool {
	switch op {
	case tree.Eq:
		return order == 0
	case tree.Ne:
		return order != 0
	case tree.Lt:
		return order < 0
	case tree.Le:
		return order <= 0
	case tree.Gt:
		return order > 0
	}
	return order >= 0
}

// An address is an address constant (C11 6.6p9). Without a symbol it is a plain number.
type address struct {
	symbol *tree.Symbol
	offset int64
}

// constantAddress evaluates a pointer, or a 64-bit integer made from one.
func constantAddress(e tree.Expr) (a address, known bool) {
	for e.Type().Size() == 8 && !e.Type().IsFloat() {
		switch n := e.(type) {
		case *tree.IntConst:
			return address{nil, a.offset + int64(n.Lo)}, true
		case *tree.Convert:
			e = n.X
		case *tree.PointerAdd:
			index, ok := n.Index.(*tree.IntConst)
			if !ok {
				return a, false
			}
			e, a.offset = n.Pointer, a.offset+int64(index.Lo)*n.Scale
		case *tree.Binary:
			left, leftIsConstant := n.X.(*tree.IntConst)
			right, rightIsConstant := n.Y.(*tree.IntConst)
			switch {
			case n.Op == tree.Add && leftIsConstant:
				e, a.offset = n.Y, a.offset+int64(left.Lo)
			case n.Op == tree.Add && rightIsConstant:
				e, a.offset = n.X, a.offset+int64(right.Lo)
			case n.Op == tree.Sub && rightIsConstant:
				e, a.offset = n.X, a.offset-int64(right.Lo)
			default:
				return a, false
			}
		case *tree.Address:
			place, known := constantPlace(n.Of)
			return address{place.symbol, place.offset + a.offset}, known
		default:
			return a, false
		}
	}
	return a, false
}

// constantPlace evaluates the address of an lvalue.
func constantPlace(object tree.Lvalue) (a address, known bool) {
	root, offset := rootOf(object)
	switch root := root.(type) {
	case *tree.SymbolRef:
		a, known = address{symbol: root.Symbol}, !root.Symbol.ThreadLocal
	case *tree.Deref:
		a, known = constantAddress(root.Pointer)
	}
	return address{a.symbol, a.offset + offset}, known
}

// constantDistance returns x - y in bytes, if both are constant addresses in one object.
func constantDistance(x, y tree.Expr) (int64, bool) {
	b, known := constantAddress(y)
	if !known {
		return 0, false
	}
	a, known := constantAddress(x)
	return a.offset - b.offset, known && a.symbol == b.symbol
}

func compareAddresses(op tree.Op, x, y tree.Expr) (result, known bool) {
	if distance, known := constantDistance(x, y); known {
		return holds(op, int(min(max(distance, -1), 1))), true
	}
	a, xKnown := constantAddress(x)
	b, yKnown := constantAddress(y)
	// Only a weak symbol can be null, or be at the address of another.
	distinct := func(a address) bool { return a.offset == 0 && (a.symbol == nil || !a.symbol.Weak) }
	if a.symbol == nil || b.symbol == nil {
		a.offset, b.offset = offsetIfAbsolute(a), offsetIfAbsolute(b)
	}
	return op == tree.Ne, xKnown && yKnown && op <= tree.Ne && distinct(a) && distinct(b)
}

func offsetIfAbsolute(a address) int64 {
	if a.symbol != nil {
		return 0
	}
	return a.offset
}
