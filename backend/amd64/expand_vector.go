package amd64

import (
	"minicc/backend/lower"
	"minicc/mid/il"
)

// vectorCost is il.Features.VectorCost. What costs zero is still compiled, lane by lane.
func (t *target) vectorCost(op il.Op, typ, from il.Type) int {
	elem := typ.Elem()
	// byLane picks by the size of a lane, from the row for SSE2 or from that for SSE4.2 and later.
	byLane := func(lane il.Type, sse2, sse42 [4]int) int {
		if t.has.sse42 {
			sse2 = sse42
		}
		return sse2[il.IntOfSize(lane.Size())-il.I8]
	}
	switch op {
	case il.Copy, il.Load, il.Store, il.Add, il.Sub, il.And, il.Or, il.Xor, il.Not, il.Neg,
		il.Div, il.Min, il.Max, il.Sqrt, il.Bitcast, il.SlideOut, il.WidenU:
		return 1
	case il.Splat, il.Lane, il.SetLane: // a SetLane is cheap as part of a chain that sets them all
		if elem.IsFloat() {
			return 1
		}
		return 2
	case il.WidenS:
		return 2
	case il.Select, il.Narrow:
		return 3
	case il.Cmp:
		if from.Elem().IsFloat() {
			return 1
		}
		return byLane(elem, [4]int{2, 2, 2, 0}, [4]int{2, 2, 2, 2})
	case il.SToF, il.FToS:
		if from.Elem().Size() == 4 && (elem.Size() == 4 || op == il.SToF && from.Size() == typ.Size()) {
			return 1
		}
		return 0
	case il.Mul, il.Abs:
		if elem.IsFloat() {
			return 1
		} else if from != typ { // of widened factors
			return byLane(elem, [4]int{0, 0, 3, 0}, [4]int{0, 0, 0, 0})
		} else if op == il.Abs {
			return byLane(elem, [4]int{3, 3, 3, 0}, [4]int{1, 1, 1, 3})
		}
		return byLane(elem, [4]int{0, 1, 6, 0}, [4]int{0, 1, 2, 0})
	case il.MulHiU:
		return byLane(elem, [4]int{0, 1, 6, 0}, [4]int{0, 1, 6, 0})
	case il.MulHiS:
		return byLane(elem, [4]int{0, 1, 11, 0}, [4]int{0, 1, 6, 0})
	case il.Shl, il.ShrU:
		return byLane(elem, [4]int{2, 1, 1, 1}, [4]int{2, 1, 1, 1})
	case il.ShrS:
		return byLane(elem, [4]int{4, 1, 1, 3}, [4]int{4, 1, 1, 3})
	case il.RotL:
		return byLane(elem, [4]int{5, 3, 3, 3}, [4]int{5, 3, 3, 3})
	case il.MinS, il.MaxS:
		return byLane(elem, [4]int{4, 1, 4, 0}, [4]int{1, 1, 1, 4})
	case il.MinU, il.MaxU:
		return byLane(elem, [4]int{1, 6, 6, 0}, [4]int{1, 1, 1, 6})
	}
	return 0
}

func (t *target) expandVector(e *lower.Expander, l *il.Let) bool {
	switch {
	case !l.Op.Is(il.Computes):
		return false
	case l.Op == il.Shuffle:
		return e.ShuffleLaneByLane(l)
	case l.Op == il.Permute:
		return e.PermuteInMemory(l)
	case l.Op.Info().Shape == il.Shift && e.TypeOf(l.Args[1]).IsVector():
		return e.LaneByLane(l)
	}
	from := e.TypeOf(l.Args[0])
	if l.Op == il.SToF && from.Elem() == il.I64 && isWidenedInt(e.Proc, e.Def(l.Args[0])) {
		return false
	}
	cost := t.vectorCost(l.Op, l.Type, from)
	if cost == 0 {
		return e.LaneByLane(l)
	}
	x, isInt := l.Args[0], l.Type.Elem().IsInt()
	switch l.Op {
	case il.Not:
		return e.Replace(l, e.Binary(il.Xor, x, e.Lanes(l.Type, -1)))
	case il.Neg:
		return isInt && e.Replace(l, e.Binary(il.Sub, e.Lanes(l.Type, 0), x))
	case il.Abs:
		if cost == 1 {
			return false
		}
		negative := e.Compare(il.LtS, x, e.Lanes(l.Type, 0))
		return e.Replace(l, e.Binary(il.Sub, e.Binary(il.Xor, x, negative), negative))
	case il.MinS, il.MaxS, il.MinU, il.MaxU:
		return cost > 1 && e.BySelect(l)
	case il.RotL:
		return e.RotateByShifts(l)
	case il.Shl, il.ShrU, il.ShrS:
		return cost > 1 && e.Replace(l, shiftLanes(e, l))
	case il.MulHiS:
		return l.Type.Elem() == il.I32 && !t.has.sse42 && e.Replace(l, signedHighProduct(e, x, l.Args[1]))
	case il.Cmp:
		return !l.Cond.IsFloat() && l.Cond != il.Eq && l.Cond != il.GtS && e.Replace(l, compareLanes(e, l.Cond, x, l.Args[1]))
	}
	return false
}

// isWidenedInt reports whether l, which may be nil, extends the signs of 32-bit lanes.
func isWidenedInt(p *il.Proc, l *il.Let) bool {
	return l != nil && l.Op == il.WidenS && p.TypeOf(l.Args[0]).Elem() == il.I32
}

// shiftLanes shifts bytes as words and masks off what crosses, and extends a sign by subtracting it.
func shiftLanes(e *lower.Expander, l *il.Let) il.Value {
	t, x, count := l.Type, l.Args[0], e.ShiftCount(l)
	shifted := func(op il.Op, bits int64) il.Value {
		if n, ok := e.IntValue(count); ok && op == il.Shl {
			return e.Lanes(t, bits<<n)
		} else if ok {
			return e.Lanes(t, int64(t.Unsigned(bits)>>n))
		}
		return e.Op(il.Splat, t, e.Binary(op, e.Int(t.Elem(), bits), count))
	}
	if l.Op == il.ShrS {
		sign := shifted(il.ShrU, 1<<(t.Bits()-1))
		return e.Binary(il.Sub, e.Binary(il.Xor, e.Binary(il.ShrU, x, count), sign), sign)
	}
	words := e.Binary(l.Op, e.Op(il.Bitcast, il.Vector(il.I16, t.Lanes()/2), x), count)
	return e.Binary(il.And, e.Op(il.Bitcast, t, words), shifted(l.Op, -1))
}

// signedHighProduct corrects the unsigned one, which takes a negative factor for 2^32 more than it is.
func signedHighProduct(e *lower.Expander, x, y il.Value) il.Value {
	excess := func(a, b il.Value) il.Value { return e.Binary(il.And, e.Binary(il.ShrS, a, e.Int(il.I32, 31)), b) }
	return e.Binary(il.Sub, e.Binary(il.Sub, e.Binary(il.MulHiU, x, y), excess(x, y)), excess(y, x))
}

// compareLanes brings a relation a step closer to Eq or GtS.
func compareLanes(e *lower.Expander, cond il.Cond, x, y il.Value) il.Value {
	t := e.TypeOf(x)
	switch cond {
	case il.LtS, il.LtU:
		return e.Compare(cond.Swapped(), y, x)
	case il.GtU:
		biased := func(v il.Value) il.Value {
			if info := e.Values[v]; info.Kind == il.Number {
				return e.Lanes(t, info.Bits^1<<(t.Bits()-1))
			}
			return e.Binary(il.Xor, v, e.Lanes(t, 1<<(t.Bits()-1)))
		}
		return e.Compare(il.GtS, biased(x), biased(y))
	}
	return e.Op(il.Not, t, e.Compare(cond.Negated(), x, y))
}
