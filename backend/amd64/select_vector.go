package amd64

import (
	"minicc/mid/il"
)

var floatOperations = [il.NumOps]operation{il.Add: opFAdd, il.Sub: opFSub, il.Mul: opFMul, il.Div: opFDiv, il.Min: opFMin, il.Max: opFMax}

var packedOperations = [il.NumOps]operation{
	il.Add: opPAdd, il.Sub: opPSub, il.Mul: opPMul, il.MulHiS: opPMulHiS, il.MulHiU: opPMulHiU,
	il.And: opPAnd, il.Or: opPOr, il.Xor: opPXor, il.MinS: opPMinS, il.MaxS: opPMaxS, il.MinU: opPMinU, il.MaxU: opPMaxU,
	il.Shl: opPShl, il.ShrU: opPShr, il.ShrS: opPSar,
}

// laneShifts holds the shifts that take a count for each lane.
var laneShifts = [il.NumOps]operation{il.Shl: opPShlEach, il.ShrU: opPShrEach, il.ShrS: opPSarEach}

func (s *selector) vector(l *il.Let) {
	t, x := l.Type, l.Args[0]
	result := il.None
	switch {
	case l.Op.Is(il.MovesLanes):
		result = s.moveLanes(l)
	case l.Op == il.Cmp:
		result = s.compareLanes(l)
	case l.Op == il.Select:
		result = s.selectLanes(l)
	case l.Op == il.And || l.Op == il.Or || l.Op == il.Xor:
		result = s.logic(l.Op, s.domain(t, s.TypeOf(s.Bare(x)).Elem().IsFloat()), x, l.Args[1])
	case l.Op == il.SToF && t.Elem() == il.F32:
		result = s.make(opIntsToSingles, t, s.Reg(x))
	case l.Op == il.SToF:
		result = s.make(opIntsToDoubles, t, s.half(s.Def(x)))
	case l.Op == il.FToS:
		result = s.make(opSinglesToInts, t, s.Reg(x))
	case l.Op == il.Sqrt:
		result = s.make(opSqrtPacked, t, s.Reg(x))
	default:
		s.laneArithmetic(l)
	}
	if result != il.None {
		s.Alias(l.Dst(), result)
	}
}

func (s *selector) laneArithmetic(l *il.Let) {
	t, elem, o := l.Type, l.Type.Elem(), packedOperations[l.Op]
	switch {
	case elem.IsFloat() && (l.Op == il.Neg || l.Op == il.Abs || l.Op == il.MulAdd):
		s.ApplyRule(l)
	case elem.IsFloat():
		s.sseBinary(floatOperations[l.Op], l)
	case l.Op == il.Abs:
		s.emit(opPAbs.op(), l, s.Reg(l.Args[0]))
	case l.Op.Info().Shape == il.Shift && s.TypeOf(l.Args[1]).IsVector():
		s.emit(laneShifts[l.Op].op(), l, s.Reg(l.Args[0]), s.laneCounts(t, l.Args[1]))
	case l.Op.Info().Shape == il.Shift:
		count := s.byte(s.Values[l.Args[1]].Bits & (elem.Bits() - 1))
		if s.IsVar(l.Args[1]) {
			count = s.inVector(s.make(opAnd, il.I32, l.Args[1], s.byte(elem.Bits()-1)))
		}
		s.emit(o.op(), l, s.Reg(l.Args[0]), count)
	case elem == il.I64 && l.Op == il.Mul:
		s.emit(opPMulEvenU.op(), l, s.Reg(lowHalfOfLanes(s.Proc, s.Def, l.Args[0])), s.Reg(lowHalfOfLanes(s.Proc, s.Def, l.Args[1])))
	case elem == il.I32 && l.Op == il.Mul && !s.has.sse41 && s.DefBy(l.Args[0], il.WidenS) != nil && s.DefBy(l.Args[1], il.WidenS) != nil:
		s.multiplyWords(l)
	case elem == il.I32 && (l.Op == il.MulHiS || l.Op == il.MulHiU || l.Op == il.Mul && !s.has.sse41):
		s.multiplyInPairs(l)
	default:
		s.sseBinary(o, l)
	}
}

// laneCounts returns the counts of a shift, each modulo the width of a lane.
func (s *selector) laneCounts(t il.Type, counts il.Value) il.Value {
	if info := s.Values[counts]; info.HasBytes() {
		return s.Reg(s.FromLanes(t, func(i int) int64 { return info.Lane(i) & (t.Bits() - 1) }))
	}
	return s.logic(il.And, t, counts, s.FromBits(t, t.Bits()-1))
}

// inverted returns the vector whose complement is v, or None.
func (s *selector) inverted(v il.Value) il.Value {
	if not := s.DefBy(s.Bare(v), il.Xor); not != nil && not.Args[1] == s.FromBits(not.Type, -1) {
		return not.Args[0]
	}
	return il.None
}

// logic returns And, Or or Xor of x and y, by an instruction for the kind of lanes that t has.
func (s *selector) logic(op il.Op, t il.Type, x, y il.Value) il.Value {
	if op == il.And && s.inverted(y) != il.None {
		x, y = y, x
	}
	switch {
	case op == il.And && s.inverted(x) != il.None:
		return s.make(bitwise(t, opScalarAndNot, opPAndNot), t, s.Reg(s.inverted(x)), s.Reg(y))
	case t.Elem().IsFloat():
		return s.make([...]operation{il.And: opScalarAnd, il.Or: opScalarOr, il.Xor: opScalarXor}[op], t, s.Reg(x), s.floatOperand(y))
	}
	return s.combine(packedOperations[op], t, x, y)
}

func (s *selector) sseBinary(o operation, l *il.Let) {
	s.Define(l.Dst(), s.combine(o, l.Type, l.Args[0], l.Args[1]))
}

// combine applies an operation that can take its second operand from memory.
func (s *selector) combine(o operation, t il.Type, x, y il.Value) il.Value {
	loadable := func(v il.Value) bool { return s.has.avx && s.FoldableLoad(s.Bare(v)) != nil } // SSE insists on aligned vectors
	if rows[o].flags&commutes != 0 && (s.IsConst(x) || loadable(x) && !loadable(y)) {
		x, y = y, x
	}
	if loadable(y) && s.TypeOf(y).Size() == t.Size() {
		return s.fromMemory(o, t, x, s.Def(s.Bare(y)).Args[0])
	}
	return s.make(o, t, s.Reg(x), s.floatOperand(y))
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
	products := il.I64.Resized(t.Size())
	switch l.Op {
	case il.Mul:
		halves = evenLanes
	case il.MulHiS:
		o = opPMulEvenS
	}
	odd := func(v il.Value) il.Value {
		if s.Values[v].Kind == il.Number || s.DefBy(v, il.Splat) != nil {
			return s.Reg(v)
		}
		return s.make(opShuffle, t, s.Reg(v), s.byte(0b11_11_01_01))
	}
	x, y := l.Args[0], l.Args[1]
	odds := s.make(o, products, odd(x), odd(y))
	evens := s.make(o, products, s.Reg(x), s.Reg(y))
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
	if inverse := s.inverted(mask); inverse != il.None {
		mask, then, otherwise = inverse, otherwise, then
	}
	return sure(s.blend(then, otherwise, s.Reg(mask)))
}
