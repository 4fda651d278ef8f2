package arm64

import (
	"slices"

	"minicc/mid/il"
)

// The operations that are one instruction on integer lanes, and on floating-point ones.
var (
	intLaneOperations = [il.NumOps]operation{
		il.Add: opVAdd, il.Sub: opVSub, il.Mul: opVMul, il.Neg: opVNeg, il.Abs: opVAbs, il.Clz: opVClz,
		il.MinS: opVMinS, il.MaxS: opVMaxS, il.MinU: opVMinU, il.MaxU: opVMaxU,
		il.And: opVAnd, il.Or: opVOr, il.Xor: opVXor, il.Not: opVNot,
		il.FToS: opVFToS, il.FToU: opVFToU,
	}
	floatLaneOperations = [il.NumOps]operation{
		il.Add: opVFAdd, il.Sub: opVFSub, il.Mul: opVFMul, il.Div: opVFDiv, il.Neg: opVFNeg, il.Abs: opVFAbs, il.Sqrt: opVFSqrt,
		il.SToF: opVSToF, il.UToF: opVUToF, il.Narrow: opVToSingle,
	}
	laneComparisons = [il.NumConds]operation{
		il.Eq: opVEq, il.GtS: opVGtS, il.GeS: opVGeS, il.GtU: opVGtU, il.GeU: opVGeU, il.FEq: opVFEq, il.FGt: opVFGt, il.FGe: opVFGe,
	}
)

func (s *selector) vector(l *il.Let) {
	t, x := l.Type, l.Args[0]
	switch l.Op {
	case il.Cmp:
		s.inOne(laneComparisons[l.Cond], l)
	case il.Select:
		s.blend(l)
	case il.Splat:
		s.inOne(opVSplat, l)
	case il.Lane:
		if t.IsFloat() && s.IsInt(l.Args[1], 0) {
			s.emit(opRetype, l, s.Reg(x))
		} else {
			s.emit(opVLane, l, s.Reg(x), l.Args[1])
		}
	case il.SetLane:
		s.setLane(l)
	case il.SlideOut, il.Shuffle:
		s.Alias(l.Dst(), s.shuffle(s.PicksOf(l)))
	case il.Permute:
		s.emit(opVTable, l, s.Reg(x), s.make(opVAnd, t, s.Reg(l.Args[1]), s.Reg(s.FromBits(t, 15))))
	case il.WidenS, il.WidenU:
		s.emit(wideningFor(l), l, s.Reg(x), l.Args[1]).From = s.TypeOf(x)
	case il.MulAdd:
		s.emit(opVFMulAdd, l, s.Reg(l.Args[2]), s.Reg(x), s.Reg(l.Args[1]))
	default:
		if t.Elem().IsFloat() {
			s.floatLanes(l)
		} else if !s.intLanes(l) {
			s.inOne(intLaneOperations[l.Op], l)
		}
	}
}

// inOne selects l as the operation o on its operands.
func (s *selector) inOne(o operation, l *il.Let) {
	s.Define(l.Dst(), s.inRegisters(o, l.Type, slices.Clone(l.Args)...))
}

func (s *selector) setLane(l *il.Let) {
	x, i, z := l.Args[0], l.Args[1], s.Reg(l.Args[2])
	switch {
	case s.Values[x].Kind != il.Undef:
		s.emit(opVSetLane, l, s.Reg(x), i, z)
	case l.Type.Elem().IsFloat() && s.IsInt(i, 0):
		s.emit(opRetype, l, z)
	default:
		s.emit(opVSplat, l, z)
	}
}

func (s *selector) floatLanes(l *il.Let) {
	for i, v := range l.Args {
		if splat := s.Nearby(v, il.Splat); splat != nil && l.Op == il.Mul {
			s.emit(opVFScale, l, s.Reg(l.Args[1-i]), s.Reg(splat.Args[0]))
			return
		}
	}
	s.inOne(floatLaneOperations[l.Op], l)
}

func wideningFor(l *il.Let) operation {
	switch {
	case l.Type.Elem().IsFloat():
		return opVToDouble
	case l.Op == il.WidenS:
		return opVWidenS
	}
	return opVWidenU
}

func (s *selector) blend(l *il.Let) {
	mask, then, otherwise := l.Args[0], l.Args[1], l.Args[2]
	if inverse := s.DefBy(mask, il.Not); inverse != nil {
		mask, then, otherwise = inverse.Args[0], otherwise, then
	}
	switch zero := s.FromBits(l.Type, 0); zero {
	case otherwise:
		s.emit(opVAnd, l, s.Reg(then), s.Reg(mask))
	case then:
		s.emit(opVAndNot, l, s.Reg(otherwise), s.Reg(mask))
	default:
		s.emit(opVBlend, l, s.Reg(mask), s.Reg(otherwise), s.Reg(then))
	}
}

// intLanes selects the operations on integer lanes that take more or less than one instruction each.
func (s *selector) intLanes(l *il.Let) bool {
	x := l.Args[0]
	switch l.Op {
	case il.Add:
		return s.absorb(opVMulAdd, l, x, l.Args[1], il.Mul) || s.absorb(opVMulAdd, l, l.Args[1], x, il.Mul)
	case il.Sub:
		return s.absorb(opVMulSub, l, x, l.Args[1], il.Mul)
	case il.And:
		return s.absorb(opVAndNot, l, x, l.Args[1], il.Not) || s.absorb(opVAndNot, l, l.Args[1], x, il.Not)
	case il.Narrow:
		s.emit(opVEvenLanes, l, s.Reg(x), s.Reg(l.Args[1])).From = l.Type
	case il.Or:
		return s.mix(l, x, l.Args[1]) || s.mix(l, l.Args[1], x) || s.absorb(opVOrNot, l, x, l.Args[1], il.Not) || s.absorb(opVOrNot, l, l.Args[1], x, il.Not)
	case il.Mul:
		return s.longProduct(l)
	case il.MulHiS:
		s.highProducts(opVMulLongS, l)
	case il.MulHiU:
		s.highProducts(opVMulLongU, l)
	case il.Shl, il.ShrU, il.ShrS:
		s.shiftLanes(l)
	case il.Bswap:
		s.Alias(l.Dst(), s.make(reversals[l.Type.Elem().Size()], bytes16, s.Reg(x)))
	case il.Popcount:
		counts := s.make(opVCount, bytes16, s.Reg(x))
		for elem := il.I8; elem < l.Type.Elem(); elem++ {
			counts = s.MakeFrom(opVAddPairs.op(), fullVector(elem+1), fullVector(elem), counts)
		}
		s.Alias(l.Dst(), counts)
	default:
		return false
	}
	return true
}

// mix selects the Or of x and y as one instruction, if they are m & a and ^m & b.
func (s *selector) mix(l *il.Let, x, y il.Value) bool {
	then, otherwise := s.Single(s.Bare(x), il.And), s.Single(s.Bare(y), il.And)
	for i := 0; i < 4 && then != nil && otherwise != nil; i++ {
		mask, not := then.Args[i/2], s.DefBy(otherwise.Args[i%2], il.Not)
		if not != nil && not.Args[0] == mask {
			s.emit(opVBlend, l, s.Reg(mask), s.Reg(otherwise.Args[1-i%2]), s.Reg(then.Args[1-i/2]))
			return true
		}
	}
	return false
}

// absorb selects o on x and the operands of y, if op bound y.
func (s *selector) absorb(o operation, l *il.Let, x, y il.Value, op il.Op) bool {
	if op == il.Not {
		y = s.Bare(y)
	}
	inner := s.Single(y, op)
	if inner == nil || s.Proc.Def(y).Op != intLaneOperations[op].op() {
		return false
	}
	args := []il.Value{s.Reg(x)}
	for _, v := range inner.Args {
		args = append(args, s.Reg(v))
	}
	s.emit(o, l, args...)
	return true
}

// longProduct selects the product of the same half of two vectors that were widened alike.
func (s *selector) longProduct(l *il.Let) bool {
	x, y := s.Def(l.Args[0]), s.Def(l.Args[1])
	if x == nil || y == nil || x.Op != y.Op || x.Op != il.WidenS && x.Op != il.WidenU || x.Args[1] != y.Args[1] {
		return false
	}
	o := opVMulLongS
	if x.Op == il.WidenU {
		o = opVMulLongU
	}
	s.emit(o, l, s.Reg(x.Args[0]), s.Reg(y.Args[0]), x.Args[1]).From = s.TypeOf(x.Args[0])
	return true
}

// highProducts multiplies each half of the lanes at twice the width, and gathers the upper halves of the products.
func (s *selector) highProducts(o operation, l *il.Let) {
	half := func(i int64) il.Value {
		return s.MakeFrom(o.op(), fullVector(l.Type.Elem()+1), l.Type, s.Reg(l.Args[0]), s.Reg(l.Args[1]), s.number(i))
	}
	s.emit(opVOddLanes, l, half(0), half(1)).From = l.Type
}

func (s *selector) shiftLanes(l *il.Let) {
	x, mask := l.Args[0], l.Type.Bits()-1
	if n, ok := s.IntValue(l.Args[1]); ok && n&mask == 0 {
		s.Alias(l.Dst(), x)
		return
	} else if ok {
		s.emit([...]operation{il.Shl: opVShl, il.ShrU: opVShr, il.ShrS: opVSar}[l.Op], l, s.Reg(x), s.number(n&mask))
		return
	}
	counts := s.Reg(l.Args[1])
	if !s.TypeOf(counts).IsVector() {
		counts = s.make(opVSplat, bytes16, counts)
	}
	s.emit([...]operation{il.Shl: opVShlEach, il.ShrU: opVShrEach, il.ShrS: opVSarEach}[l.Op], l, s.Reg(x), counts)
}
