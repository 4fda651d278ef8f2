package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

func vectorBuiltin(stem string) builtinRule {
	switch stem {
	case "shuffle":
		return builtinRule{fewest: 2, most: 3, expand: (*builtinCall).shuffle}
	case "shufflevector":
		return builtinRule{fewest: 3, most: anyNumber, expand: (*builtinCall).shuffleVector}
	case "convertvector":
		return takesRaw(2, (*builtinCall).convertVector)
	}
	return builtinRule{}
}

// shuffle picks from the lanes of one vector or two, by a vector of indices.
func (b *builtinCall) shuffle() tree.Expr {
	c, last := b.c, len(b.args)-1
	sources, mask := b.args[:last], b.args[last]
	t, m := sources[0].Type(), mask.Type()
	switch {
	case t.Kind != ctype.Vector:
		return b.wrong(0, "a vector")
	case !ctype.CompatibleUnqualified(t, sources[last-1].Type()):
		return b.wrong(1, "of the type of the first, '"+t.String()+"'")
	case m.Kind != ctype.Vector || !m.Elem.IsInteger() || m.Len != t.Len || m.Size() != t.Size():
		return b.wrong(last, "a vector of integers, with the number and size of the lanes of '"+t.String()+"'")
	}
	if isConstant(mask) {
		indices := make([]int, t.Len)
		for i, lane := range mask.(*tree.Vector).Lanes {
			indices[i] = int(lane.(*tree.IntConst).Lo % uint64(t.Len*int64(last)))
		}
		return b.pick(t, sources, indices)
	} else if t.IsShortVector() && t.Len > 1 {
		return &tree.Shuffle{Node: node(b.pos, t), X: sources[0], Y: second(sources), Mask: mask}
	}
	var held []tree.Lvalue
	for _, e := range b.args {
		held = append(held, b.holdInMemory(e))
	}
	rest := sequence{c: c}
	return rest.fill(b.pos, t, t.Elem, func(i tree.Expr) tree.Expr {
		bits := func(wanted int64) tree.Expr {
			return b.op(c.convert(c.value(c.part(held[last], m.Elem, i)), longType()), tree.And, intConst(b.pos, longType(), wanted))
		}
		from := func(source tree.Lvalue) tree.Expr { return c.value(c.part(source, t.Elem, bits(t.Len-1))) }
		if len(sources) == 1 {
			return from(held[0])
		}
		return &tree.Conditional{Node: node(b.pos, t.Elem), Cond: bits(t.Len), Then: from(held[1]), Else: from(held[0])}
	})
}

func second(list []tree.Expr) tree.Expr {
	if len(list) < 2 {
		return nil
	}
	return list[1]
}

// shuffleVector picks from the lanes of two vectors, by constants.
func (b *builtinCall) shuffleVector() tree.Expr {
	x, y := b.args[0].Type(), b.args[1].Type()
	switch {
	case x.Kind != ctype.Vector:
		return b.wrong(0, "a vector")
	case y.Kind != ctype.Vector || !ctype.Compatible(x.Elem, y.Elem):
		return b.wrong(1, "a vector of '"+x.Elem.String()+"'")
	case !isPowerOfTwo(int64(len(b.args) - 2)):
		return b.c.errorf(b.pos, "the number of indices of '%s' must be a power of two", b.name)
	}
	indices := make([]int, len(b.args)-2)
	for i := range indices {
		k, ok := b.args[2+i].(*tree.IntConst)
		if !ok || !k.T.IsInteger() || int64(k.Hi) != int64(k.Lo)>>63 || int64(k.Lo) < -1 || int64(k.Lo) >= x.Len+y.Len {
			return b.wrong(2+i, "-1, or a constant that is the number of a lane")
		}
		indices[i] = int(k.Lo)
	}
	return b.pick(b.c.vectorOf(x.Elem, int64(len(indices))), b.args[:2], indices)
}

// pick returns the vector of type t that has the given lanes of one source or two.
func (b *builtinCall) pick(t *ctype.Type, sources []tree.Expr, indices []int) tree.Expr {
	c, x := b.c, sources[0].Type()
	if t.IsShortVector() && t.Len > 1 && x.IsShortVector() && x.Len > 1 && sources[len(sources)-1].Type().Len == x.Len && !areConstants(sources) {
		return &tree.Shuffle{Node: node(b.pos, t), X: sources[0], Y: second(sources), Indices: indices}
	}
	for i, e := range sources {
		if !isConstant(e) {
			sources[i] = b.holdInMemory(e)
		}
	}
	return makeVector(b.pos, t, func(i int64) tree.Expr {
		source, index := sources[0], int64(max(indices[i], 0))
		if index >= x.Len {
			source, index = sources[1], index-x.Len
		}
		return c.value(c.lane(b.pos, source, intConst(b.pos, longType(), index)))
	})
}

// convertVector converts each lane as a cast would.
func (b *builtinCall) convertVector() tree.Expr {
	e, t := b.c.rvalue(b.syntax[0]), b.typeArg(1).Unqualified()
	switch {
	case isInvalid(e) || t.Kind == ctype.Invalid:
		return invalid(b.pos)
	case !isVector(e):
		return b.wrong(0, "a vector")
	case t.Kind != ctype.Vector || t.Len != e.Type().Len:
		return b.wrong(1, "a vector type with as many lanes as '"+e.Type().String()+"'")
	}
	return b.c.onLanes(b.pos, t, []tree.Expr{e}, func(part *ctype.Type, operands []tree.Expr) tree.Expr {
		if part.Kind != ctype.Vector {
			return b.c.convert(operands[0], part)
		}
		return builtin(b.pos, part, tree.ConvertLanes, operands[0])
	})
}
