package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// binary checks an operator from Add to Ge, applied to two values (C11 6.5.5 to 6.5.12).
func (c *checker) binary(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	a, b := x.Type(), y.Type()
	xPointer, yPointer := a.Kind == ctype.Pointer, b.Kind == ctype.Pointer
	switch {
	case isInvalid(x, y):
		return invalid(pos)
	case a.Kind == ctype.Vector || b.Kind == ctype.Vector:
		return c.vectorBinary(pos, op, x, y)
	case misusesNullptr(op, x, y):
	case op >= tree.Eq && (xPointer && (yPointer || b.IsInteger()) || yPointer && a.IsInteger()):
		return c.comparePointers(pos, op, x, y)
	case op >= tree.Eq && (a.IsReal() && b.IsReal() || op <= tree.Ne && a.IsArithmetic() && b.IsArithmetic()):
		return c.compareNumbers(pos, op, x, y)
	case op <= tree.Div && a.IsArithmetic() && b.IsArithmetic(), op <= tree.Xor && a.IsInteger() && b.IsInteger():
		return c.arithmetic(pos, op, x, y)
	case op <= tree.Shr && a.IsInteger() && b.IsInteger():
		x = c.promote(x)
		if x.Type().IsWide() {
			return c.operate(pos, op, x.Type(), x, c.convert(y, longType()))
		}
		if c.KeepUndefined && x.Type().Size() <= 8 && b.Size() <= 8 {
			return c.operate(pos, op, x.Type(), x, c.promote(y))
		}
		return c.operate(pos, op, x.Type(), x, c.convert(y, x.Type()))
	case op <= tree.Sub && xPointer && b.IsInteger():
		return c.pointerAdd(pos, op, x, y)
	case op == tree.Add && yPointer && a.IsInteger():
		return c.pointerAdd(pos, op, y, x)
	case op == tree.Sub && xPointer && yPointer && ctype.CompatibleUnqualified(a.Elem, b.Elem):
		return c.pointerDifference(pos, x, y)
	}
	return c.errorf(pos, "invalid operands for '%s': '%s' and '%s'", op, a, b)
}

// commonReal promotes two numbers, and returns the real type in which they combine.
func (c *checker) commonReal(x, y tree.Expr) (tree.Expr, tree.Expr, *ctype.Type) {
	x, y = c.promote(x), c.promote(y)
	return x, y, ctype.CommonReal(x.Type().Part().Promoted(), y.Type().Part().Promoted())
}

// commonType promotes two numbers, and returns the type that both are brought to (C11 6.3.1.8).
func (c *checker) commonType(x, y tree.Expr) (tree.Expr, tree.Expr, *ctype.Type) {
	x, y, t := c.commonReal(x, y)
	if x.Type().Kind == ctype.Complex || y.Type().Kind == ctype.Complex {
		t = ctype.ComplexOf(t)
	}
	return x, y, t
}

// arithmetic applies an operator from Add to Xor to two numbers.
func (c *checker) arithmetic(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	x, y, part := c.commonReal(x, y)
	t := part
	// A real operand of complex arithmetic stays real.
	convert := func(e tree.Expr) tree.Expr {
		if e.Type().Kind != ctype.Complex {
			return c.convert(e, evaluationType(part))
		}
		t = ctype.ComplexOf(part)
		return c.convert(e, evaluationType(t))
	}
	x, y = convert(x), convert(y)
	return c.withExcess(c.operate(pos, op, evaluationType(t), x, y), t)
}

// operate applies an operator to converted operands.
func (c *checker) operate(pos diag.Pos, op tree.Op, t *ctype.Type, x, y tree.Expr) tree.Expr {
	switch {
	case isInvalid(x, y):
		return invalid(pos)
	case t.Kind == ctype.Complex:
		return c.complexBinary(pos, op, t, x, y)
	}
	if folded := c.foldBinary(pos, op, t, x, y); folded != nil {
		return folded
	}
	return &tree.Binary{Node: node(pos, t), Op: op, X: x, Y: y}
}

func (c *checker) compareNumbers(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	x, y, t := c.commonType(x, y)
	return c.compare(pos, op, c.convert(x, evaluationType(t)), c.convert(y, evaluationType(t)))
}

// compare compares converted operands.
func (c *checker) compare(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	if x.Type().Part().Kind == ctype.Float16 {
		x, y = c.widened(x), c.widened(y)
	}
	if t := x.Type(); isComplexInteger(t) || t.Kind == ctype.Complex && isConstant(x) && isConstant(y) {
		return c.complexCompare(pos, op, x, y)
	}
	if result, known := c.foldComparison(op, x, y); known {
		return truthConst(pos, result)
	}
	return &tree.Compare{Node: node(pos, intType()), Op: op, X: x, Y: y}
}

func (c *checker) comparePointers(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	a, b := x.Type(), y.Type()
	switch {
	case isNullPointerConstant(x) || isNullPointerConstant(y):
		if op > tree.Ne {
			c.extension(pos, "order between a pointer and a null pointer")
		}
	case a.Kind != b.Kind:
		c.log.Violationf(pos, "int-conversion", "comparison between a pointer and an integer: '%s' and '%s'", a, b)
	case a.Elem.Kind != ctype.Void && b.Elem.Kind != ctype.Void && !ctype.CompatibleUnqualified(a.Elem, b.Elem):
		c.log.Violationf(pos, "compare-distinct-pointer-types", "comparison of distinct pointer types: '%s' and '%s'", a, b)
	case op > tree.Ne && (a.Elem.Kind != b.Elem.Kind || a.Elem.Kind == ctype.Func):
		c.extension(pos, "order between '"+a.String()+"' and '"+b.String()+"'")
	default:
		c.checkPointerConversion(pos, x, b)
	}
	if a.Kind != ctype.Pointer {
		x = c.convert(x, b)
	} else if b.Kind != ctype.Pointer {
		y = c.convert(y, a)
	}
	return c.compare(pos, op, x, y)
}

// canStep checks that arithmetic is possible on a pointer. GNU C allows it on void and functions.
func (c *checker) canStep(pos diag.Pos, pointer *ctype.Type) bool {
	if t := pointer.Elem; !t.IsComplete() && t.Kind != ctype.Void && t.Kind != ctype.Func {
		c.log.Errorf(pos, "arithmetic on a pointer to the incomplete type '%s'", t)
		return false
	}
	c.checkSizeOf(pos, pointer.Elem)
	return true
}

// pointerAdd adds an integer to a pointer, or subtracts it.
func (c *checker) pointerAdd(pos diag.Pos, op tree.Op, pointer, index tree.Expr) tree.Expr {
	t := pointer.Type()
	if !c.canStep(pos, t) {
		return invalid(pos)
	}
	index = c.convert(index, longType())
	count, scale := c.stride(pos, t.Elem)
	if op == tree.Sub {
		scale = -scale
	}
	if count != nil {
		// The size may be computed by the pointer, in a cast, so that goes first.
		index = c.operate(pos, tree.Mul, longType(), index, count)
	}
	base, isAbsolute := pointer.(*tree.IntConst)
	if k, ok := index.(*tree.IntConst); ok && isAbsolute {
		return intConst(pos, t, int64(base.Lo)+int64(k.Lo)*scale)
	}
	return &tree.PointerAdd{Node: node(pos, t), Pointer: pointer, Index: index, Scale: scale}
}

func (c *checker) pointerDifference(pos diag.Pos, x, y tree.Expr) tree.Expr {
	if !c.canStep(pos, x.Type()) || !c.canStep(pos, y.Type()) {
		return invalid(pos)
	}
	count, scale := c.stride(pos, x.Type().Elem)
	if scale == 0 {
		return c.errorf(pos, "subtraction of pointers to '%s', whose size is 0", x.Type().Elem)
	}
	var difference tree.Expr = &tree.PointerDiff{Node: node(pos, longType()), X: x, Y: y, Scale: scale}
	if bytes, known := constantDistance(x, y); known {
		difference = intConst(pos, longType(), bytes/scale)
	}
	if count != nil {
		return c.operate(pos, tree.Div, longType(), difference, count)
	}
	return difference
}

// logical is && (op is And) or || (Or).
func (c *checker) logical(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	x, y = c.condition(x), c.condition(y)
	if isInvalid(x, y) {
		return invalid(pos)
	}
	if k, ok := x.(*tree.IntConst); ok {
		if intOf(k).IsZero() == (op == tree.And) {
			return truthConst(pos, op == tree.Or)
		}
		if k, ok := y.(*tree.IntConst); ok {
			return truthConst(pos, !intOf(k).IsZero())
		}
	}
	return &tree.Logical{Node: node(pos, intType()), Op: op, X: x, Y: y}
}

func (c *checker) not(pos diag.Pos, e tree.Expr) tree.Expr {
	if e = c.condition(e); isInvalid(e) {
		return e
	}
	if k, ok := e.(*tree.IntConst); ok {
		return truthConst(pos, intOf(k).IsZero())
	}
	return &tree.Unary{Node: node(pos, intType()), Op: tree.Not, X: e}
}

// unaryArithmetic applies '+', '-' or '~', which in GNU C also gives a complex conjugate.
func (c *checker) unaryArithmetic(pos diag.Pos, operator rune, e tree.Expr) tree.Expr {
	if t := e.Type(); isInvalid(e) {
		return e
	} else if t.Kind == ctype.Vector {
		return c.vectorUnary(pos, operator, e)
	} else if !t.IsArithmetic() || operator == '~' && t.IsFloat() {
		return c.errorf(pos, "invalid operand for unary '%c': '%s'", operator, t)
	}
	if e = c.promote(e); e.Type().Part().Kind == ctype.Float16 {
		return c.withExcess(c.unaryArithmetic(pos, operator, c.widened(e)), e.Type())
	}
	op := tree.Neg
	switch operator {
	case '+':
		return c.retype(e, e.Type())
	case '~':
		op = tree.Complement
	}
	if e.Type().IsWide() {
		return c.wideUnary(pos, op, e)
	}
	if t := e.Type(); isComplexInteger(t) || t.Kind == ctype.Complex && isConstant(e) {
		return c.complexUnary(pos, op, e)
	}
	if folded := foldUnary(pos, op, e); folded != nil && !(op == tree.Neg && c.keepsForRunTime(tree.Sub, e.Type(), c.zero(pos, e.Type()), e)) {
		return folded
	}
	return &tree.Unary{Node: node(pos, e.Type()), Op: op, X: e}
}

func (c *checker) conditionalExpression(n *cc.ConditionalExpression) tree.Expr {
	pos, first := c.pos(n.Token), c.rvalue(n.LogicalOrExpression)
	if n.ExpressionList != nil {
		wasUnevaluated, isKnown := c.isUnevaluated, isConstant(first)
		c.isUnevaluated = wasUnevaluated || isKnown && tree.IsZeroBits(first)
		x := c.rvalue(n.ExpressionList)
		c.isUnevaluated = wasUnevaluated || isKnown && !tree.IsZeroBits(first)
		y := c.rvalue(n.ConditionalExpression)
		if c.isUnevaluated = wasUnevaluated; !isKnown {
			c.watchBranches(pos, x, y)
		}
		return c.conditional(pos, first, x, y)
	}
	// GNU C's x ?: y evaluates x once.
	s := sequence{c: c}
	if !c.inStatic {
		first = s.hold(c.promote(first))
	}
	return s.result(c.conditional(pos, first, first, c.rvalue(n.ConditionalExpression)))
}

// conditional is C11 6.5.15.
func (c *checker) conditional(pos diag.Pos, cond, x, y tree.Expr) tree.Expr {
	if cond = c.condition(cond); isInvalid(cond, x, y) {
		return invalid(pos)
	}
	if x.Type().IsArithmetic() && y.Type().IsArithmetic() {
		var t *ctype.Type
		x, y, t = c.commonType(x, y)
		isRounded := func(e tree.Expr) bool { return e.Type().Kind == t.Kind && excessOf(e) == nil }
		if precise := evaluationType(t); precise != t && !(isRounded(x) && isRounded(y)) {
			return c.withExcess(c.conditional(pos, cond, c.convert(x, precise), c.convert(y, precise)), t)
		}
		x, y = c.convert(x, t), c.convert(y, t)
	}
	t := c.conditionalType(pos, x, y)
	if t == nil {
		return c.errorf(pos, "the branches of '?:' have the incompatible types '%s' and '%s'", x.Type(), y.Type())
	}
	k, known := cond.(*tree.IntConst)
	switch {
	case isVariableRecord(t):
		return c.recordAt(pos, t, c.conditional(pos, cond, c.whereIs(x), c.whereIs(y)))
	case !known:
		return &tree.Conditional{Node: node(pos, t), Cond: cond, Then: c.convert(x, t), Else: c.convert(y, t)}
	case intOf(k).IsZero():
		return c.retype(y, t)
	}
	return c.retype(x, t)
}

func (c *checker) conditionalType(pos diag.Pos, x, y tree.Expr) *ctype.Type {
	if x.Type().Kind != ctype.Pointer || y.Type().Kind == ctype.Pointer && isNullPointerConstant(x) {
		x, y = y, x
	}
	switch a, b := x.Type(), y.Type(); {
	case a.Kind == ctype.Void || b.Kind == ctype.Void:
		if a.Kind != b.Kind {
			c.extension(pos, "'?:' with only one branch of type void")
		}
		return voidType()
	case a.IsArithmetic() && b.IsArithmetic(), ctype.SameRecord(a, b):
		return a
	case a.IsNullptr != b.IsNullptr:
		if a.Kind != b.Kind {
			return nil
		} else if a.IsNullptr {
			return b
		}
		return a
	case a.IsNullptr:
		return a
	case a.Kind == ctype.Vector && (ctype.CompatibleUnqualified(a, b) || (a.Opaque || b.Opaque) && c.convertsToVector(a, b)):
		return a
	case a.Kind != ctype.Pointer:
		return nil
	case isNullPointerConstant(y):
		return a
	case b.IsInteger():
		c.log.Violationf(pos, "int-conversion", "the branches of '?:' are a pointer and an integer")
		return a
	case b.Kind != ctype.Pointer:
		return nil
	case ctype.CompatibleUnqualified(a.Elem, b.Elem):
		return ctype.PointerTo(ctype.Composite(a.Elem, b.Elem).Qualified(a.Elem.Quals | b.Elem.Quals))
	case a.Elem.Kind == ctype.Void || b.Elem.Kind == ctype.Void:
		c.checkPointerConversion(pos, x, b)
		return ctype.PointerTo(voidType().Qualified((a.Elem.Quals | b.Elem.Quals) &^ ctype.Atomic))
	default:
		c.log.Violationf(pos, "incompatible-pointer-types", "the branches of '?:' have the distinct pointer types '%s' and '%s'", a, b)
		return voidPointer()
	}
}
