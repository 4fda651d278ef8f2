package amd64

import (
	"minicc/backend/lower"
	"minicc/mid/il"
)

// vectorCost is il.Features.VectorCost. What costs zero is still compiled, lane by lane.
func (t *target) vectorCost(op il.Op, typ, from il.Type) int {
	elem := typ.Elem()
	// byLane picks by the size of a lane, from the row for SSE2 or from that for the extension that adds to the operation.
	byLane := func(lane il.Type, sse2, extended [4]int) int {
		if op == il.Abs && t.has.ssse3 || lane.Size() < 8 && t.has.sse41 || t.has.sse42 {
			sse2 = extended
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
	case il.MulAdd:
		return int(il.Truth(t.has.fma))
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
	case !l.Op.Is(il.Computes) || l.Op == il.Shuffle:
		return false
	case l.Type.Size() > group && !t.has.avx2 && !isForAVX(e.Proc, l):
		return e.ByHalves(l)
	case l.Op == il.Permute:
		return t.expandPermute(e, l)
	case l.Op.Info().Shape == il.Shift && e.TypeOf(l.Args[1]).IsVector():
		return t.expandShiftByLanes(e, l)
	case l.Op == il.Mul && (l.Type.Elem() == il.I8 || l.Type.Elem() == il.I64):
		return expandProduct(e, l)
	case l.Op == il.Cmp && l.Type.Elem() == il.I64 && l.Cond.IsEquality() && !l.Cond.IsFloat() && !t.has.sse42:
		return e.Replace(l, compareInHalves(e, l.Cond, l.Args[0], l.Args[1]))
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
		return l.Type.Elem() == il.I32 && !t.has.sse41 && e.Replace(l, signedHighProduct(e, x, l.Args[1]))
	case il.Cmp:
		return !l.Cond.IsFloat() && l.Cond != il.Eq && l.Cond != il.GtS && e.Replace(l, compareLanes(e, l.Cond, x, l.Args[1]))
	}
	return false
}

// isForAVX reports whether l, on vectors of 32 bytes, needs none of the instructions on integers that AVX2 has added.
func isForAVX(p *il.Proc, l *il.Let) bool {
	switch l.Op {
	case il.And, il.Or, il.Xor, il.Not, il.Bitcast, il.Splat, il.SetLane, il.SlideOut, il.Narrow:
		return l.Op != il.Narrow || l.Type.Elem().IsFloat()
	case il.Permute:
		return false
	}
	return l.Type.Elem().IsFloat() || p.TypeOf(l.Args[0]).Elem().IsFloat()
}

// expandPermute leaves the two that have an instruction: that of 16 bytes, and that of eight lanes of four bytes.
func (t *target) expandPermute(e *lower.Expander, l *il.Let) bool {
	switch size := l.Type.Elem().Size(); {
	case !t.has.ssse3:
		return e.PermuteInMemory(l)
	case l.Type.Size() == group:
		return size > 1 && e.PermuteAs(l, il.I8)
	case size < 4:
		return e.ByHalves(l)
	default:
		return size > 4 && e.PermuteAs(l, il.I32)
	}
}

func (t *target) expandShiftByLanes(e *lower.Expander, l *il.Let) bool {
	x, counts := l.Args[0], l.Args[1]
	switch known := e.Values[counts]; {
	case l.Op == il.RotL:
		return e.RotateByShifts(l)
	case t.has.avx2 && l.Type.Bits() == 64 && l.Op == il.ShrS:
		sign := e.Binary(il.ShrU, e.Lanes(l.Type, l.Type.Min()), counts)
		return e.Replace(l, e.Binary(il.Sub, e.Binary(il.Xor, e.Binary(il.ShrU, x, counts), sign), sign))
	case t.has.avx2 && l.Type.Bits() >= 32:
		return false
	case l.Op == il.Shl && known.HasBytes():
		return e.Replace(l, e.Binary(il.Mul, x, e.FromLanes(l.Type, func(i int) int64 { return 1 << (known.Lane(i) & (l.Type.Bits() - 1)) })))
	case l.Type.Bits() <= 16:
		return e.Replace(l, shiftInSteps(e, l))
	}
	return e.LaneByLane(l)
}

// shiftInSteps shifts by each power of two in the lanes whose counts have it.
func shiftInSteps(e *lower.Expander, l *il.Let) il.Value {
	x := l.Args[0]
	for step := l.Type.Bits() / 2; step > 0; step /= 2 {
		stays := e.Compare(il.Eq, e.BinaryInt(il.And, l.Args[1], step), e.Lanes(l.Type, 0))
		x = e.Select(stays, x, e.Binary(l.Op, x, e.Int(il.I32, step)))
	}
	return x
}

const low32 = 1<<32 - 1

// lowHalfOfLanes returns a vector of which v has the low 32 bits of each lane and then zeros, or None.
func lowHalfOfLanes(p *il.Proc, def func(il.Value) *il.Let, v il.Value) il.Value {
	if info := &p.Values[v]; info.HasBytes() {
		for i := range info.Type.Lanes() {
			if info.Lane(i)&^low32 != 0 {
				return il.None
			}
		}
		return v
	}
	if and := def(v); and != nil && and.Op == il.And && and.Args[1] == p.FromBits(and.Type, low32) {
		return and.Args[0]
	}
	return il.None
}

// expandProduct multiplies bytes as the two halves of words. Of lanes of 64 bits, an instruction multiplies the low halves.
func expandProduct(e *lower.Expander, l *il.Let) bool {
	x, y := l.Args[0], l.Args[1]
	if l.Type.Elem() == il.I8 {
		words := il.I16.Resized(l.Type.Size())
		x, y = e.Bitcast(words, x), e.Bitcast(words, y)
		even := e.BinaryInt(il.And, e.Binary(il.Mul, x, y), 0xff)
		odd := e.Binary(il.Mul, e.Binary(il.ShrU, x, e.Int(il.I32, 8)), e.BinaryInt(il.And, y, ^0xff))
		return e.Replace(l, e.Bitcast(l.Type, e.Binary(il.Or, even, odd)))
	}
	isShort := func(v il.Value) bool { return lowHalfOfLanes(e.Proc, e.Def, v) != il.None }
	if isShort(x) && isShort(y) {
		return false
	}
	thirtyTwo := e.Int(il.I32, 32)
	product := func(a, b il.Value) il.Value {
		return e.Binary(il.Mul, e.BinaryInt(il.And, a, low32), e.BinaryInt(il.And, b, low32))
	}
	result := product(x, y)
	for _, pair := range [...][2]il.Value{{x, y}, {y, x}} {
		if !isShort(pair[0]) {
			result = e.Binary(il.Add, result, e.Binary(il.Shl, product(e.Binary(il.ShrU, pair[0], thirtyTwo), pair[1]), thirtyTwo))
		}
	}
	return e.Replace(l, result)
}

// compareInHalves takes two lanes of 64 bits for equal if both of their halves are.
func compareInHalves(e *lower.Expander, cond il.Cond, x, y il.Value) il.Value {
	t := e.TypeOf(x)
	halves := il.I32.Resized(t.Size())
	same := e.Compare(il.Eq, e.Bitcast(halves, x), e.Bitcast(halves, y))
	both := e.Bitcast(t, e.Binary(il.And, same, e.Shuffle(same, same, halves.Lanes(), func(i int) int { return i ^ 1 })))
	if cond == il.Ne {
		return e.Op(il.Not, t, both)
	}
	return both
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
