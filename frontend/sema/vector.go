package sema

import (
	"slices"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// This file has the operators on GNU C's vectors. The tree has them only for short
// vectors. The others are computed in memory, in parts that are short vectors or scalars.

// vectorBinary is binary where an operand is a vector.
func (c *checker) vectorBinary(pos diag.Pos, op tree.Op, x, y tree.Expr) tree.Expr {
	t, a, b := x.Type(), x.Type(), y.Type()
	if !isVector(x) {
		t = b
	}
	needsIntegers, isShift := op > tree.Div && op <= tree.Shr, op == tree.Shl || op == tree.Shr
	fits := func(u *ctype.Type) bool {
		if u.Kind != ctype.Vector {
			return u.IsInteger() || u.IsFloat() && t.Elem.IsFloat()
		}
		return u.Len == t.Len && u.Size() == t.Size() && (u.Elem.IsInteger() && t.Elem.IsInteger() || u.Elem.Kind == t.Elem.Kind)
	}
	if !fits(a) || !fits(b) || needsIntegers && !t.Elem.IsInteger() {
		return c.errorf(pos, "invalid operands for '%s': '%s' and '%s'", op, a, b)
	}
	if op >= tree.Eq && isVector(x) && isVector(y) && t.Elem.IsSigned() && !b.Elem.IsSigned() {
		t = b
	}
	if x = c.vectorOperand(x, t); isShift && !isVector(y) {
		y = c.convert(y, intType())
	} else {
		y = c.vectorOperand(y, t)
	}
	result := t
	if op >= tree.Eq {
		result = c.maskType(t)
	}
	return c.onLanes(pos, result, []tree.Expr{x, y}, func(part *ctype.Type, operands []tree.Expr) tree.Expr {
		x, y := operands[0], operands[1]
		switch {
		case part.Kind != ctype.Vector && op >= tree.Eq:
			return c.convert(c.unaryArithmetic(pos, '-', c.binary(pos, op, x, y)), part)
		case part.Kind != ctype.Vector:
			return c.convert(c.binary(pos, op, x, y), part)
		case !isVector(x):
			x = c.splat(x, y.Type())
		case !isVector(y) && !isShift:
			y = c.splat(y, x.Type())
		}
		if op >= tree.Eq {
			return &tree.Compare{Node: node(pos, part), Op: op, X: x, Y: y}
		}
		return &tree.Binary{Node: node(pos, part), Op: op, X: x, Y: y}
	})
}

// vectorOperand converts a vector to t, and a scalar to the type of its lanes.
func (c *checker) vectorOperand(e tree.Expr, t *ctype.Type) tree.Expr {
	switch {
	case isVector(e):
		return c.convert(e, t)
	case isTruncatedBy(e, t.Elem):
		return c.errorf(e.Position(), "converting the scalar '%s' to the vector '%s' would truncate it", e.Type(), t)
	}
	return c.convert(e, t.Elem)
}

// isTruncatedBy reports whether e is a constant that t cannot hold, or an object of a wider type.
func isTruncatedBy(e tree.Expr, t *ctype.Type) bool {
	switch from := e.Type(); e := e.(type) {
	case *tree.IntConst:
		if t.IsFloat() {
			return !constant.IsExactFromInt(t.Kind, intOf(e), from)
		}
		// As in gcc, a change of sign alone is let pass.
		changesSign := t.IsSigned() && !from.IsSigned() || !t.IsSigned() && constant.CompareInts(from, intOf(e), constant.Int{}) < 0
		return !changesSign && !intOf(e).Fits(from, t)
	case *tree.FloatConst:
		return !floatOf(e).IsExactIn(t)
	case *tree.Load:
		return bitFieldOf(e) == nil && from.Size() > t.Size()
	}
	return false
}

// splat returns the short vector with a scalar in every lane.
func (c *checker) splat(e tree.Expr, t *ctype.Type) tree.Expr {
	return builtin(e.Position(), t, tree.Splat, e)
}

// vectorUnary is unaryArithmetic for a vector.
func (c *checker) vectorUnary(pos diag.Pos, operator rune, e tree.Expr) tree.Expr {
	op := tree.Neg
	switch {
	case operator == '+':
		return e
	case operator == '~' && e.Type().Elem.IsFloat():
		return c.errorf(pos, "invalid operand for unary '~': '%s'", e.Type())
	case operator == '~':
		op = tree.Complement
	}
	return c.onLanes(pos, e.Type(), []tree.Expr{e}, func(part *ctype.Type, operands []tree.Expr) tree.Expr {
		if part.Kind != ctype.Vector {
			return c.convert(c.unaryArithmetic(pos, operator, operands[0]), part)
		}
		return &tree.Unary{Node: node(pos, part), Op: op, X: operands[0]}
	})
}

// onLanes computes a vector of type t, each lane of which depends on the same lane of each operand that is a vector.
// It gives compute the type of a part of the result, which is a scalar or a short vector, and those parts of the operands.
func (c *checker) onLanes(pos diag.Pos, t *ctype.Type, operands []tree.Expr, compute func(part *ctype.Type, operands []tree.Expr) tree.Expr) tree.Expr {
	step := t.Len // the lanes in a part
	consider := func(u *ctype.Type) {
		if u.Kind == ctype.Vector && u.Elem.IsLane() {
			step = min(step, ctype.MaxShortVector/u.Elem.Size())
		} else if u.Kind == ctype.Vector {
			step = 0
		}
	}
	consider(t)
	for _, e := range operands {
		consider(e.Type())
	}
	parts := func(of func(j int) tree.Expr) []tree.Expr {
		all := slices.Clone(operands)
		for j, e := range operands {
			if isVector(e) {
				all[j] = of(j)
			}
		}
		return all
	}
	switch {
	case isInvalid(operands...):
		return invalid(pos)
	case areConstants(operands):
		return makeVector(pos, t, func(i int64) tree.Expr {
			return compute(t.Elem, parts(func(j int) tree.Expr { return operands[j].(*tree.Vector).Lanes[i] }))
		})
	case step == t.Len:
		return compute(t, operands)
	}
	partOf := func(whole *ctype.Type) *ctype.Type {
		if step == 0 {
			return whole.Elem
		}
		return c.vectorOf(whole.Elem, step)
	}
	s, held := sequence{c: c}, make([]tree.Lvalue, len(operands))
	for j, e := range operands {
		if isVector(e) {
			held[j] = s.holdInMemory(e)
		} else {
			operands[j] = s.hold(e)
		}
	}
	return s.fill(pos, t, partOf(t), func(index tree.Expr) tree.Expr {
		return compute(partOf(t), parts(func(j int) tree.Expr { return c.value(c.part(held[j], partOf(held[j].Type()), index)) }))
	})
}

func areConstants(list []tree.Expr) bool {
	return !slices.ContainsFunc(list, func(e tree.Expr) bool { return !isConstant(e) })
}

// holdInMemory evaluates a value next, and returns an object that has it.
func (s *sequence) holdInMemory(e tree.Expr) tree.Lvalue {
	v := s.c.newVar(e.Position(), "", e.Type())
	s.do(setVar(v, e))
	return varRef(e.Position(), v)
}

// fill ends the sequence with a vector of type t, which it makes from parts of the given type.
func (s *sequence) fill(pos diag.Pos, t, part *ctype.Type, at func(index tree.Expr) tree.Expr) tree.Expr {
	const mostUnrolled = 8
	c, count := s.c, t.Size()/part.Size()
	result := varRef(pos, c.newVar(pos, "", t))
	set := func(index tree.Expr) tree.Expr { return c.assign(pos, c.part(result, part, index), at(index)) }
	if count <= mostUnrolled {
		for i := range count {
			s.do(set(intConst(pos, longType(), i)))
		}
		return s.result(c.value(result))
	}
	counter := c.newVar(pos, "", longType())
	s.do(setVar(counter, intConst(pos, longType(), 0)))
	loop := &tree.Loop{
		At:   tree.At{Pos: pos},
		Cond: c.binary(pos, tree.Lt, loadVar(pos, counter), intConst(pos, longType(), count)),
		Step: c.increment(pos, tree.Add, varRef(pos, counter), false),
		Body: eval(set(loadVar(pos, counter))),
	}
	loop.Break, loop.Continue = &c.newLabelHere(pos).Label, &c.newLabelHere(pos).Label
	s.do(&tree.StmtExpr{Node: node(pos, voidType()), Body: &tree.Block{At: loop.At, Stmts: []tree.Stmt{loop}}})
	return s.result(c.value(result))
}

// part returns an element of object, which is taken for an array of the type t.
func (c *checker) part(object tree.Lvalue, t *ctype.Type, index tree.Expr) tree.Lvalue {
	pos := object.Position()
	first := c.addressAs(pos, object, ctype.PointerTo(t.Qualified(object.Type().Quals&(ctype.Const|ctype.Volatile))))
	return c.dereference(pos, c.pointerAdd(pos, tree.Add, first, index)).(tree.Lvalue)
}

// lane applies a subscript to a vector, which may be an lvalue.
func (c *checker) lane(pos diag.Pos, vector, index tree.Expr) tree.Expr {
	t := vector.Type()
	if isInvalid(index) {
		return index
	} else if !index.Type().IsInteger() {
		return c.errorf(pos, "a subscript must be an integer, not '%s'", index.Type())
	}
	k, isKnown := index.(*tree.IntConst)
	if !isKnown || k.Hi != 0 || k.Lo >= uint64(t.Len) {
		return c.part(c.materialise(vector), t.Elem, index)
	} else if isConstant(vector) {
		return vector.(*tree.Vector).Lanes[k.Lo]
	}
	return selectField(pos, c.materialise(vector), &ctype.Field{Name: "lane", Type: t.Elem, Offset: int64(k.Lo) * t.Elem.Size(), Align: t.Elem.Align()})
}
