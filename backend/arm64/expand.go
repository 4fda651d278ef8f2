package arm64

import (
	"minicc/backend/lower"
	"minicc/mid/il"
)

func (*target) Expand(e *lower.Expander, l *il.Let) bool {
	if l.Type.IsVector() {
		return expandVector(e, l)
	}
	if constantShift := l.Op == il.Shl && e.Values[l.Args[1]].Kind == il.Number; !constantShift && e.Widen(l) {
		return true
	}
	switch l.Op {
	case il.VaStart:
		vaList{e, l.Args[0]}.start()
		return true
	case il.VaArg:
		return e.Replace(l, vaList{e, l.Args[0]}.next(l.Sig.Params[0]))
	case il.MinS, il.MaxS, il.MinU, il.MaxU, il.Min, il.Max:
		return e.BySelect(l)
	case il.Abs:
		return l.Type.IsInt() && e.BySelect(l)
	case il.RemS:
		return e.Replace(l, remainder(e, il.DivS, l.Args[0], l.Args[1]))
	case il.RemU:
		return e.Replace(l, remainder(e, il.DivU, l.Args[0], l.Args[1]))
	case il.MulHiS:
		return l.Type == il.I32 && e.Replace(l, highProduct(e, il.SExt, l.Args[0], l.Args[1]))
	case il.MulHiU:
		return l.Type == il.I32 && e.Replace(l, highProduct(e, il.ZExt, l.Args[0], l.Args[1]))
	}
	return false
}

func remainder(e *lower.Expander, divide il.Op, x, y il.Value) il.Value {
	return e.Binary(il.Sub, x, e.Binary(il.Mul, e.Binary(divide, x, y), y))
}

func highProduct(e *lower.Expander, extend il.Op, x, y il.Value) il.Value {
	product := e.Binary(il.Mul, e.Resize(extend, il.I64, x), e.Resize(extend, il.I64, y))
	return e.Op(il.Trunc, il.I32, e.BinaryInt(il.ShrU, product, 32))
}

// vectorCost is il.Features.VectorCost. What costs zero is still compiled, lane by lane.
func vectorCost(op il.Op, t, from il.Type) int {
	// byLane picks by the size of a lane: one, two, four or eight bytes.
	byLane := func(costs ...int) int { return costs[log2(t.Elem().Size())] }
	switch op {
	case il.Copy, il.Load, il.Store, il.Add, il.Sub, il.And, il.Or, il.Xor, il.Not, il.Neg, il.Abs, il.Div, il.Sqrt, il.MulAdd,
		il.Shl, il.ShrS, il.ShrU, il.Cmp, il.Select, il.Bitcast, il.Splat, il.Lane, il.SetLane, il.SlideOut, il.WidenS, il.WidenU:
		return 1
	case il.Min, il.Max:
		return 2
	case il.RotL:
		return 3
	case il.Narrow:
		if t.Elem().IsFloat() {
			return 2
		}
		return 1
	case il.SToF, il.UToF, il.FToS, il.FToU:
		if t.Elem().Size() == from.Elem().Size() {
			return 1
		}
	case il.Mul:
		if t.Elem() != il.I64 {
			return 1
		}
	case il.MulHiS, il.MulHiU:
		return byLane(3, 3, 3, 0)
	case il.MinS, il.MaxS, il.MinU, il.MaxU:
		return byLane(1, 1, 1, 2)
	case il.Clz:
		return byLane(1, 1, 1, 0)
	case il.Popcount:
		return byLane(1, 2, 3, 4)
	case il.Bswap:
		return byLane(0, 1, 1, 1)
	}
	return 0
}

func expandVector(e *lower.Expander, l *il.Let) bool {
	switch {
	case !l.Op.Is(il.Computes) || l.Op == il.Shuffle:
		return false
	case l.Op == il.Permute:
		return l.Type.Bits() > 8 && e.PermuteAs(l, il.I8)
	}
	x := l.Args[0]
	cost := vectorCost(l.Op, l.Type, e.TypeOf(x))
	if cost == 0 {
		return e.LaneByLane(l)
	}
	switch l.Op {
	case il.MinS, il.MaxS, il.MinU, il.MaxU, il.Min, il.Max:
		return cost > 1 && e.BySelect(l)
	case il.RotL:
		return e.RotateByShifts(l)
	case il.Cmp:
		return laneComparisons[l.Cond] == 0 && e.Replace(l, compareLanes(e, l.Cond, x, l.Args[1]))
	}
	return false
}

// compareLanes brings a relation a step closer to one that has an instruction.
func compareLanes(e *lower.Expander, cond il.Cond, x, y il.Value) il.Value {
	switch {
	case laneComparisons[cond.Swapped()] != 0:
		return e.Compare(cond.Swapped(), y, x)
	case cond == il.Ordered:
		return e.Binary(il.And, e.Compare(il.FEq, x, x), e.Compare(il.FEq, y, y))
	}
	return e.Op(il.Not, il.MaskType(e.TypeOf(x)), e.Compare(cond.Negated(), x, y))
}
