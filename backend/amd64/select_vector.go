package amd64

import (
	"minicc/mid/il"
)

var floatOperations = [il.NumOps]operation{il.Add: opFAdd, il.Sub: opFSub, il.Mul: opFMul, il.Div: opFDiv, il.Min: opFMin, il.Max: opFMax}

// unpacks holds the operation for each half of the lanes.
var unpacks = [2]operation{opUnpackLow, opUnpackHigh}

var packedOperations = [il.NumOps]operation{
	il.Add: opPAdd, il.Sub: opPSub, il.Mul: opPMul, il.MulHiS: opPMulHiS, il.MulHiU: opPMulHiU,
	il.And: opPAnd, il.Or: opPOr, il.Xor: opPXor, il.MinS: opPMinS, il.MaxS: opPMaxS, il.MinU: opPMinU, il.MaxU: opPMaxU,
	il.Shl: opPShl, il.ShrU: opPShr, il.ShrS: opPSar,
}

// The immediates of shuffles: two bits for each 32-bit lane of the result.
const (
	evenLanes, oddLanes = 0b10_00_10_00, 0b11_01_11_01
	middleSwapped       = 0b11_01_10_00
	lowHalfTwice        = 0b01_00_01_00
)

// The immediates of vperm2i128.
const lowHalves, lowHalfRaised, highHalfLowered = 0x20, 0x08, 0x81

func (s *selector) vector(l *il.Let) {
	t, x := l.Type, l.Args[0]
	result := il.None
	switch l.Op {
	case il.Cmp:
		result = s.compareLanes(l)
	case il.Select:
		result = s.selectLanes(l)
	case il.Splat:
		result = s.splat(t, s.inVector(x))
	case il.Lane:
		result = s.lane(t, x, s.Values[l.Args[1]].Bits)
	case il.SetLane:
		if lanes := s.allLanes(l); len(lanes) > 2 {
			result = s.gather(t, lanes)
		} else {
			result = s.setLane(x, s.Values[l.Args[1]].Bits, l.Args[2])
		}
	case il.Signs:
		result = s.make(opSigns, t, s.Reg(x))
	case il.SlideOut:
		result = s.slideOut(t, s.Reg(x), s.Values[l.Args[1]].Bits*t.Elem().Size())
	case il.WidenS, il.WidenU:
		result = s.widen(l)
	case il.Narrow:
		result = s.narrow(t, s.TypeOf(x), s.Reg(x), s.Reg(l.Args[1]))
	case il.SToF:
		if t.Elem() == il.F32 {
			result = s.make(opIntsToSingles, t, s.Reg(x))
		} else {
			result = s.make(opIntsToDoubles, t, s.half(s.Def(x)))
		}
	case il.FToS:
		result = s.make(opSinglesToInts, t, s.Reg(x))
	case il.Sqrt:
		result = s.make(opSqrtPacked, t, s.Reg(x))
	default:
		s.laneArithmetic(l)
	}
	if result != il.None {
		s.Alias(l.Dst(), result)
	}
}

func (s *selector) laneArithmetic(l *il.Let) {
	elem, o := l.Type.Elem(), packedOperations[l.Op]
	switch {
	case elem.IsFloat() && (l.Op == il.Neg || l.Op == il.Abs):
		s.ApplyRule(l)
	case elem.IsFloat():
		s.sseBinary(floatOperations[l.Op], l)
	case l.Op == il.Abs:
		s.emit(opPAbs.op(), l, s.Reg(l.Args[0]))
	case l.Op.Info().Shape == il.Shift:
		count := s.byte(s.Values[l.Args[1]].Bits & (elem.Bits() - 1))
		if s.IsVar(l.Args[1]) {
			count = s.inVector(s.make(opAnd, il.I32, l.Args[1], s.byte(elem.Bits()-1)))
		}
		s.emit(o.op(), l, s.Reg(l.Args[0]), count)
	case elem == il.I32 && l.Op == il.Mul && !s.has.sse42 && s.DefBy(l.Args[0], il.WidenS) != nil && s.DefBy(l.Args[1], il.WidenS) != nil:
		s.multiplyWords(l)
	case elem == il.I32 && (l.Op == il.MulHiS || l.Op == il.MulHiU || l.Op == il.Mul && !s.has.sse42):
		s.multiplyInPairs(l)
	default:
		s.sseBinary(o, l)
	}
}

func (s *selector) sseBinary(o operation, l *il.Let) {
	x, y := l.Args[0], l.Args[1]
	loadable := func(v il.Value) bool { return s.has.avx && s.FoldableLoad(v) != nil } // SSE insists on aligned vectors
	if rows[o].flags&commutes != 0 && (s.IsConst(x) || loadable(x) && s.DiesHere(y) && !loadable(y)) {
		x, y = y, x
	}
	if loadable(y) {
		s.emit(o.with(fromMemory), l, s.withAddress(s.Reg(x), s.Def(y).Args[0])...)
	} else {
		s.emit(o.op(), l, s.Reg(x), s.floatOperand(y))
	}
}

// multiplyWords multiplies lanes whose signs were extended from 16 bits. The
// instruction adds the products of two neighbouring words, so one of each pair is zero.
func (s *selector) multiplyWords(l *il.Let) {
	zeroExtended := func(v il.Value) il.Value {
		widen := s.Def(v)
		words := s.TypeOf(widen.Args[0])
		return s.make(unpacks[s.Values[widen.Args[1]].Bits], words, s.Reg(widen.Args[0]), s.Reg(s.FromBits(words, 0)))
	}
	s.emit(opPMulAddWords.op(), l, zeroExtended(l.Args[0]), zeroExtended(l.Args[1]))
}

// multiplyInPairs makes the 64-bit products of the even lanes and of the odd ones, and gathers one half of each.
func (s *selector) multiplyInPairs(l *il.Let) {
	t, o, halves := l.Type, opPMulEvenU, int64(oddLanes)
	switch l.Op {
	case il.Mul:
		halves = evenLanes
	case il.MulHiS:
		o = opPMulEvenS
	}
	odd := func(v il.Value) il.Value {
		if s.IsConst(v) || s.DefBy(v, il.Splat) != nil {
			return s.Reg(v)
		}
		return s.make(opShuffle, t, v, s.byte(0b11_11_01_01))
	}
	x, y := l.Args[0], l.Args[1]
	odds := s.make(o, t, odd(x), odd(y))
	evens := s.make(o, t, s.Reg(x), s.Reg(y))
	s.emit(opShuffle.op(), l, s.make(opShuffle2, t, evens, odds, s.byte(halves)), s.byte(middleSwapped))
}

func (s *selector) compareLanes(l *il.Let) il.Value {
	switch {
	case l.Cond.IsFloat():
		r := l.Relation()
		if !hasPredicate(r.Cond) {
			r = r.Swapped()
		}
		return s.make(opFMask, s.TypeOf(r.X), s.Reg(r.X), s.Reg(r.Y), s.byte(predicates[r.Cond]))
	case l.Cond == il.Eq:
		s.sseBinary(opPEqual, l)
	default:
		s.sseBinary(opPGreater, l)
	}
	return il.None
}

func (s *selector) selectLanes(l *il.Let) il.Value {
	mask, then, otherwise := l.Args[0], l.Args[1], l.Args[2]
	if not := s.DefBy(mask, il.Xor); not != nil && not.Args[1] == s.FromBits(not.Type, -1) {
		mask, then, otherwise = not.Args[0], otherwise, then
	}
	return sure(s.blend(then, otherwise, s.Reg(mask)))
}

// inVector returns an SSE register with the scalar x at the bottom. Above an integer of four or eight bytes are zeros.
func (s *selector) inVector(x il.Value) il.Value {
	t := s.TypeOf(x)
	if !t.IsInt() {
		return s.Reg(x)
	}
	return s.MakeFrom(opToVector.op(), il.Vector(il.I64, 2), computed(t), s.Reg(x))
}

func (s *selector) splat(t il.Type, x il.Value) il.Value {
	if s.has.avx2 {
		return s.make(opBroadcast, t, x)
	} else if t.Size() == 32 {
		half := s.make(opRetype, t, s.splat(il.Vector(t.Elem(), t.Lanes()/2), x))
		return s.make(opMixHalves, t, half, half, s.byte(lowHalves))
	}
	for lane := t.Elem(); lane < il.I32; lane++ {
		x = s.make(opUnpackLow, il.Vector(lane, int(16/lane.Size())), x, x)
	}
	switch t.Elem() {
	case il.F64:
		return s.make(opShuffleDoubles, t, x, x, s.byte(0))
	case il.I64:
		return s.make(opShuffle, t, x, s.byte(lowHalfTwice))
	}
	return s.make(opShuffle, t, x, s.byte(0))
}

// slideOut moves the bytes of x down. What comes in at the top is unspecified.
func (s *selector) slideOut(t il.Type, x il.Value, bytes int64) il.Value {
	if bytes >= 16 {
		x, bytes = s.make(opUpperHalf, t, x, s.byte(1)), bytes-16
	} else if bytes > 0 && t.Size() == 32 {
		return s.make(opAlignBytes, t, s.make(opMixHalves, t, x, x, s.byte(highHalfLowered)), x, s.byte(bytes))
	}
	switch {
	case bytes == 0:
		return x
	case bytes%4 == 0:
		return s.make(opShuffle, t, x, s.byte(0b11_10_01_00>>(bytes/2)))
	}
	return s.make(opBytesRight, t, x, s.byte(bytes))
}

// lane returns lane i of x as a t, which may be an integer of the size of a floating-point lane.
func (s *selector) lane(t il.Type, x il.Value, i int64) il.Value {
	x = s.slideOut(s.TypeOf(x), s.Reg(x), i*t.Size())
	if t.IsInt() {
		return s.make(opFromVector, t, x)
	}
	return s.make(opRetype, t, x)
}

// allLanes returns the scalars of a vector if l ends a chain that sets each of its lanes in turn.
func (s *selector) allLanes(l *il.Let) []il.Value {
	lanes := make([]il.Value, l.Type.Lanes())
	for i := len(lanes) - 1; i >= 0; i-- {
		if l == nil || !s.IsInt(l.Args[1], int64(i)) {
			return nil
		}
		lanes[i], l = l.Args[2], s.DefBy(l.Args[0], il.SetLane)
	}
	return lanes
}

// gather returns a register of type t that starts with the given scalars. It joins them in pairs, and the pairs likewise.
func (s *selector) gather(t il.Type, lanes []il.Value) il.Value {
	if len(lanes) == 1 {
		return s.inVector(lanes[0])
	}
	half := len(lanes) / 2
	low, high := s.gather(t, lanes[:half]), s.gather(t, lanes[half:])
	size := int64(half) * t.Elem().Size()
	if size == 16 {
		return s.make(opMixHalves, t, s.make(opRetype, t, low), s.make(opRetype, t, high), s.byte(lowHalves))
	}
	joined := s.make(opUnpackLow, il.Vector(il.IntOfSize(size), int(16/size)), low, high)
	if len(lanes) == t.Lanes() {
		return s.make(opRetype, t, joined)
	}
	return joined
}

func (s *selector) setLane(x il.Value, i int64, z il.Value) il.Value {
	t := s.TypeOf(x)
	size := t.Elem().Size()
	isPair := size == 8 && t.Lanes() == 2
	switch load := s.FoldableLoad(z); {
	case i == 0 && s.Values[x].Kind == il.Undef:
		return s.make(opRetype, t, s.inVector(z))
	case isPair && i == 1 && load != nil:
		return s.fromMemory(opLoadHigh, t, x, load.Args[0])
	case isPair && i == 1:
		return s.make(opShuffleDoubles, t, s.Reg(x), s.inVector(z), s.byte(0b00))
	case isPair:
		return s.make(opShuffleDoubles, t, s.inVector(z), s.Reg(x), s.byte(0b10))
	}
	// Flip the bits in which the old lane and the new one differ.
	bits := il.IntOfSize(size)
	if z = s.Reg(z); !t.Elem().IsInt() {
		z = s.make(opFromVector, bits, z)
	}
	difference := s.make(opXor, bits, s.lane(bits, x, i), z)
	if size < 4 {
		difference = s.make(opAnd, il.I32, difference, s.byte(int64(bits.Unsigned(-1))))
	}
	flips := s.MakeFrom(opToVector.op(), t, computed(bits), difference)
	if flips = s.make(opBytesLeft, t, flips, s.byte(i*size%16)); i*size >= 16 {
		flips = s.make(opMixHalves, t, flips, flips, s.byte(lowHalfRaised))
	}
	return s.make(opPXor, t, s.Reg(x), flips)
}

// half returns a register that starts with the lanes that the WidenS or WidenU l takes.
func (s *selector) half(l *il.Let) il.Value {
	return s.slideOut(l.Type, s.Reg(l.Args[0]), s.Values[l.Args[1]].Bits*l.Type.Size()/2)
}

func (s *selector) widen(l *il.Let) il.Value {
	t, from := l.Type, s.TypeOf(l.Args[0])
	switch {
	case t.Elem().IsFloat():
		return s.make(opSinglesToDoubles, t, s.half(l))
	case s.has.sse41 && l.Op == il.WidenS:
		return s.make(opPSignExtend, t, s.half(l))
	case s.has.sse41:
		return s.make(opPZeroExtend, t, s.half(l))
	}
	x, upper := s.Reg(l.Args[0]), s.Reg(s.FromBits(from, 0))
	if l.Op == il.WidenS {
		upper = s.make(opPGreater, from, upper, x)
	}
	return s.make(unpacks[s.Values[l.Args[1]].Bits], from, x, upper)
}

func (s *selector) narrow(t, from il.Type, x, y il.Value) il.Value {
	var result il.Value
	switch t.Elem() {
	case il.F32:
		x, y = s.make(opDoublesToSingles, t, x), s.make(opDoublesToSingles, t, y)
		if t.Size() == 32 {
			return s.make(opMixHalves, t, x, y, s.byte(lowHalves))
		}
		return s.make(opShuffleDoubles, t, x, y, s.byte(0))
	case il.I32:
		result = s.make(opShuffle2, t, x, y, s.byte(evenLanes))
	case il.I16: // packing saturates, so first make each lane fit
		low := func(v il.Value) il.Value {
			return s.make(opPSar, from, s.make(opPShl, from, v, s.byte(16)), s.byte(16))
		}
		result = s.make(opPackWords, t, low(x), low(y))
	default:
		low := func(v il.Value) il.Value { return s.make(opPAnd, from, v, s.Reg(s.FromBits(from, 0xff))) }
		result = s.make(opPackBytes, t, low(x), low(y))
	}
	if t.Size() == 32 { // each half was packed on its own
		return s.make(opPermute, t, result, s.byte(middleSwapped))
	}
	return result
}
