package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

func makeComplex(pos diag.Pos, re, im tree.Expr) *tree.MakeComplex {
	return &tree.MakeComplex{Node: node(pos, ctype.ComplexOf(re.Type())), Real: re, Imag: im}
}

// complexPart is GNU C's __real__ and __imag__.
func (c *checker) complexPart(pos diag.Pos, e tree.Expr, imaginary bool) tree.Expr {
	switch t := e.Type(); {
	case isInvalid(e), t.IsReal() && !imaginary:
		return e
	case t.IsReal():
		if e = c.value(e); isConstant(e) {
			return c.zero(pos, t.Unqualified())
		}
		return comma(e, c.zero(pos, t.Unqualified()))
	case t.Kind != ctype.Complex:
		return c.errorf(pos, "__real__ and __imag__ need a number, not '%s'", t)
	}
	if k, ok := e.(*tree.MakeComplex); ok && isConstant(k) {
		if imaginary {
			return k.Imag
		}
		return k.Real
	}
	part := e.Type().Elem
	field := &ctype.Field{Name: "real", Type: part, Align: part.Align()}
	if imaginary {
		field.Name, field.Offset = "imag", part.Size()
	}
	return selectField(pos, c.materialise(e), field)
}

// isComplexInteger reports whether t is one of GNU C's complex integer types.
// The tree has no operators for those: they are computed part by part.
func isComplexInteger(t *ctype.Type) bool { return t.Kind == ctype.Complex && t.Elem.IsInteger() }

// parts evaluates a number, and returns it in a form whose parts can be used
// freely. A real number stays real.
func (s *sequence) parts(e tree.Expr) tree.Expr {
	c, pos := s.c, e.Position()
	if e = s.hold(e); e.Type().Kind != ctype.Complex || isConstant(e) {
		return e
	}
	held := e.(*tree.Load).From
	return makeComplex(pos, c.value(c.complexPart(pos, held, false)), c.value(c.complexPart(pos, held, true)))
}

// convertComplex converts between two complex types.
func (c *checker) convertComplex(e tree.Expr, to *ctype.Type) tree.Expr {
	s := sequence{c: c}
	if isComplexInteger(e.Type()) || isComplexInteger(to) {
		e = s.parts(e)
	}
	if k, ok := e.(*tree.MakeComplex); ok {
		return s.result(makeComplex(k.Pos, c.convert(k.Real, to.Elem), c.convert(k.Imag, to.Elem)))
	}
	return &tree.Convert{Node: node(e.Position(), to), X: e}
}

// complexUnary negates or conjugates a complex number, part by part.
func (c *checker) complexUnary(pos diag.Pos, op tree.Op, e tree.Expr) tree.Expr {
	s := sequence{c: c}
	z := s.parts(e).(*tree.MakeComplex)
	negate := func(part tree.Expr) tree.Expr { return c.convert(c.unaryArithmetic(pos, '-', part), part.Type()) }
	if op == tree.Neg {
		return s.result(makeComplex(pos, negate(z.Real), negate(z.Imag)))
	}
	return s.result(makeComplex(pos, z.Real, negate(z.Imag)))
}

// complexCompare applies Eq or Ne to two complex numbers of one type, part by part.
func (c *checker) complexCompare(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	s := sequence{c: c}
	p, q := s.parts(x).(*tree.MakeComplex), s.parts(y).(*tree.MakeComplex)
	both := tree.And
	if op == tree.Ne {
		both = tree.Or
	}
	return s.result(c.logical(pos, both, c.compareNumbers(pos, op, p.Real, q.Real), c.compareNumbers(pos, op, p.Imag, q.Imag)))
}

// complexBinary computes in the complex type t; one operand may be real.
func (c *checker) complexBinary(pos diag.Pos, op tree.Op, t *ctype.Type, x, y tree.Expr) tree.Expr {
	// The general product and quotient take care over infinities, which the textbook formulas do not.
	general := y.Type().Kind == ctype.Complex && (op == tree.Div || op == tree.Mul && x.Type().Kind == ctype.Complex)
	switch constants := isConstant(x) && isConstant(y); {
	case isComplexInteger(t), constants && !general:
		s := sequence{c: c}
		x, y = s.parts(x), s.parts(y)
		return s.result(c.byParts(pos, op, x, y))
	case constants && c.inStatic:
		wide := ctype.ComplexOf(ctype.Basic(ctype.Float128)) // where products are exact, or nearly
		return c.convert(c.byParts(pos, op, c.convert(x, wide), c.convert(y, wide)), t)
	}
	return &tree.Binary{Node: node(pos, t), Op: op, X: x, Y: y}
}

// byParts applies the textbook formulas to operands that come from sequence.parts.
func (c *checker) byParts(pos diag.Pos, op tree.Op, x, y tree.Expr) *tree.MakeComplex {
	calc := func(a tree.Expr, op tree.Op, b tree.Expr) tree.Expr { return c.operate(pos, op, a.Type(), a, b) }
	p, xIsComplex := x.(*tree.MakeComplex)
	q, yIsComplex := y.(*tree.MakeComplex)
	switch {
	case !yIsComplex && op <= tree.Sub:
		return makeComplex(pos, calc(p.Real, op, y), p.Imag)
	case !yIsComplex:
		return makeComplex(pos, calc(p.Real, op, y), calc(p.Imag, op, y))
	case op == tree.Div:
		conjugate := makeComplex(pos, q.Real, c.unaryArithmetic(pos, '-', q.Imag))
		return c.byParts(pos, tree.Div, c.byParts(pos, tree.Mul, x, conjugate), c.byParts(pos, tree.Mul, q, conjugate).Real)
	case !xIsComplex && op == tree.Sub:
		return makeComplex(pos, calc(x, op, q.Real), c.unaryArithmetic(pos, '-', q.Imag))
	case !xIsComplex:
		return c.byParts(pos, op, y, x)
	case op == tree.Mul:
		return makeComplex(pos,
			calc(calc(p.Real, tree.Mul, q.Real), tree.Sub, calc(p.Imag, tree.Mul, q.Imag)),
			calc(calc(p.Real, tree.Mul, q.Imag), tree.Add, calc(p.Imag, tree.Mul, q.Real)))
	}
	return makeComplex(pos, calc(p.Real, op, q.Real), calc(p.Imag, op, q.Imag))
}
