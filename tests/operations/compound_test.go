package operations

import "minicc/mid/il"

// This file makes the groups of lets that some target does in one instruction, and near misses of those.

func (g *generator) compound(t il.Type) il.Value {
	return pick(g, g.fieldChain, g.insertion, g.funnel, g.longProduct, g.counted, g.derivedChoice, g.testedBit)(t)
}

// run returns a mask of ones that stand together.
func (g *generator) run(t il.Type) (mask, lsb int64) {
	lsb = pick(g, 0, g.random.Int64N(t.Bits()))
	return (2<<g.random.Int64N(t.Bits()-lsb) - 1) << lsb, lsb
}

// fieldChain shifts, masks and resizes a value a few times.
func (g *generator) fieldChain(t il.Type) il.Value {
	x := g.operand(g.someInt())
	for range 1 + g.random.IntN(4) {
		switch from := g.TypeOf(x); g.random.IntN(4) {
		case 0:
			mask, _ := g.run(from)
			x = g.BinaryInt(il.And, x, mask)
		case 1:
			x = g.Resize(pick(g, il.SExt, il.ZExt), g.someInt(), x)
		default:
			x = g.BinaryInt(pick(g, il.Shl, il.ShrU, il.ShrS), x, g.random.Int64N(from.Bits()))
		}
	}
	return g.Resize(pick(g, il.SExt, il.ZExt), t, x)
}

// insertion puts a field of one value in a hole of another.
func (g *generator) insertion(t il.Type) il.Value {
	mask, lsb := g.run(t)
	field := g.BinaryInt(il.And, g.BinaryInt(pick(g, il.Shl, il.Shl, il.ShrU), g.operand(t), pick(g, lsb, lsb, 3)), mask)
	return g.Binary(il.Or, g.BinaryInt(il.And, g.operand(t), ^mask^pick[int64](g, 0, 0, 4)), field)
}

// funnel joins the bottom of one value to the top of another.
func (g *generator) funnel(t il.Type) il.Value {
	n := 1 + g.random.Int64N(t.Bits()-1)
	return g.Binary(il.Or, g.BinaryInt(il.Shl, g.operand(t), n), g.BinaryInt(pick(g, il.ShrU, il.ShrU, il.ShrS), g.operand(t), t.Bits()-n))
}

func (g *generator) longProduct(t il.Type) il.Value {
	factor := func() il.Value { return g.Resize(pick(g, il.SExt, il.ZExt), t, g.operand(il.I32)) }
	return g.Binary(pick(g, il.Add, il.Sub, il.Xor), g.operand(t), g.Binary(il.Mul, factor(), factor()))
}

// counted does arithmetic with the result of a comparison.
func (g *generator) counted(t il.Type) il.Value {
	truth := g.Resize(pick(g, il.SExt, il.ZExt), t, g.condition(g.someInt()))
	return g.Binary(pick(g, il.Add, il.Sub), pick(g, g.operand(t), g.Int(t, 0)), truth)
}

// testedBit asks whether a bit is set, whose place is not constant.
func (g *generator) testedBit(t il.Type) il.Value {
	bit := g.Binary(il.And, g.operand(t), g.Binary(il.Shl, g.Int(t, 1), g.operand(g.someInt())))
	return g.Resize(il.ZExt, t, g.compare(pick(g, il.Eq, il.Ne), bit, g.Int(t, 0)))
}

// derivedChoice chooses between a value and one that is a step away from it.
func (g *generator) derivedChoice(t il.Type) il.Value {
	x, n := g.operand(t), g.bits(t)
	pair := pick(g, [2]il.Value{g.Int(t, n), g.Int(t, pick(g, n+1, -n, ^n, 1, -1))},
		[2]il.Value{x, g.BinaryInt(il.Add, x, 1)}, [2]il.Value{x, g.Op(pick(g, il.Neg, il.Not), t, x)})
	first := g.random.IntN(2)
	return g.Select(g.condition(g.someInt()), pair[first], pair[1-first])
}

// walk loads and stores neighbouring values through a pointer that takes steps, and returns one of them.
func (g *generator) walk(t il.Type) il.Value {
	if t.Elem() > il.F64 {
		return il.None
	}
	size := t.Size()
	at := g.Binary(il.Add, g.BinaryInt(il.Mul, g.index, size), g.Addr(g.inputs[t.Elem()], inputCells/2*cell))
	values := []il.Value{g.operand(t)}
	for range 12 {
		switch near := g.Offset(at, pick(g, -size, 0, 0, size, 2*size)); g.random.IntN(5) {
		case 0:
			at = g.Op(il.Opaque, il.I64, near)
			g.record("a pointer's step", g.Binary(il.Sub, at, g.Addr(g.inputs[t.Elem()], 0)))
		case 1, 2:
			g.Store(near, g.withoutNaN(pick(g, values...)), il.Access{})
		default:
			values = append(values, g.Load(t, near, il.Access{}))
		}
	}
	for _, v := range values[1:] {
		g.record("a neighbouring load", v)
	}
	return g.Load(t, at, il.Access{})
}
