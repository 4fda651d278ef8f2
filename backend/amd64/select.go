package amd64

import (
	"math/bits"
	"slices"

	"minicc/backend/isel"
	"minicc/mid/il"
)

// selector holds the patterns.
type selector struct {
	*isel.Selector
	v3 bool
	// pairs holds the instructions with two results: divisions, and products of
	// double width. A product that is yet to be selected is there as nil.
	pairs map[pair]*il.Let
}

type pair struct {
	block     *il.Block
	operation operation
	x, y      il.Value
}

func (t *target) Select(shared *isel.Selector) {
	machine := &t.plain
	if shared.FramePointer {
		machine = &t.withPointer
	}
	s := &selector{Selector: shared, v3: t.V3, pairs: map[pair]*il.Let{}}
	for _, b := range s.Blocks {
		for _, l := range b.Lets {
			if (l.Op == il.MulHiS || l.Op == il.MulHiU) && l.Type.IsInt() {
				s.pairs[pair{b, intOperations[l.Op], l.Args[0], l.Args[1]}] = nil
			}
		}
	}
	s.Run(machine, opEnter.op(), s.let)
}

// emit adds a machine let that binds the result of l.
func (s *selector) emit(op il.Op, l *il.Let, args ...il.Value) *il.Let {
	return s.Let(op, l.Type, l.Dst(), args...)
}

// make adds a machine let that binds a new variable.
func (s *selector) make(o operation, t il.Type, args ...il.Value) il.Value {
	return s.Op(o.op(), t, args...)
}

func (s *selector) byte(n int64) il.Value { return s.Int(il.I32, n) }

// immediate returns v if it is an integer that an instruction can hold, and otherwise a variable.
func (s *selector) immediate(v il.Value) il.Value {
	if n, ok := s.IntValue(v); ok && fits32(n) {
		return v
	}
	return s.Reg(v)
}

// withAddress returns v followed by the operands for an access at address.
func (s *selector) withAddress(v, address il.Value) []il.Value {
	return slices.Concat([]il.Value{v}, s.addressOf(address))
}

func (s *selector) let(l *il.Let) {
	switch l.Op {
	case il.Load:
		s.emit(opLoad.op(), l, s.addressOf(l.Args[0])...).Mem = l.Mem
	case il.Store:
		s.store(l)
	case il.If:
		s.branch(l)
	case il.Switch:
		s.jumpTable(l)
	case il.Return:
		s.Return(l, opReturn.op())
	case il.Call:
		s.call(l)
	default:
		switch {
		case l.Op.Is(il.System | il.Terminator):
			s.system(l)
		case l.Type.IsVector() || l.Op == il.Lane || l.Op == il.Signs:
			s.vector(l)
		case l.Op == il.Cmp:
			s.set(s.comparison(l.Cond, l.Args[0], l.Args[1], true), l.Type, l.Dst())
		case l.Op == il.Select:
			s.choose(l)
		case l.Type.IsInt() && s.TypeOf(l.Args[0]).IsInt():
			s.integer(l)
		default:
			s.float(l)
		}
	}
}

var intOperations = [il.NumOps]operation{
	il.Add: opAdd, il.Sub: opSub, il.And: opAnd, il.Or: opOr, il.Xor: opXor, il.Mul: opMul,
	il.Neg: opNeg, il.Not: opNot, il.Bswap: opBswap, il.Ctz: opTzcnt, il.Popcount: opPopcnt,
	il.Shl: opShl, il.ShrU: opShr, il.ShrS: opSar, il.RotL: opRol,
	il.DivS: opDivS, il.RemS: opDivS, il.DivU: opDivU, il.RemU: opDivU, il.MulHiS: opMulWideS, il.MulHiU: opMulWideU,
}

func (s *selector) integer(l *il.Let) {
	x, o := l.Args[0], intOperations[l.Op]
	switch l.Op {
	case il.Mul:
		for _, wide := range [...]operation{opMulWideU, opMulWideS} {
			if _, ok := s.pairs[pair{s.Block, wide, x, l.Args[1]}]; ok {
				s.halfOfPair(l, wide, 0)
				return
			}
		}
		s.binary(l, o)
	case il.Add, il.Sub:
		if !s.withCarry(l) {
			s.binary(l, o)
		}
	case il.And, il.Or, il.Xor:
		s.binary(l, o)
	case il.Neg, il.Not, il.Bswap:
		s.emit(o.op(), l, s.Reg(x))
	case il.Ctz, il.Popcount:
		s.unary(o, l, x)
	case il.Clz:
		if s.v3 {
			s.unary(opLzcnt, l, x)
			return
		}
		highest := s.make(opBsr, l.Type, s.Reg(x))
		s.emit(opXor.op(), l, highest, s.Int(l.Type, l.Type.Bits()-1))
	case il.Shl, il.ShrU, il.ShrS, il.RotL:
		s.shift(l, o)
	case il.DivS, il.DivU:
		s.halfOfPair(l, o, 0)
	case il.RemS, il.RemU, il.MulHiS, il.MulHiU:
		s.halfOfPair(l, o, 1)
	case il.Trunc, il.Bitcast:
		s.Alias(l.Dst(), x)
	case il.SExt:
		s.unary(opSignExtend, l, x)
	case il.ZExt:
		s.zeroExtend(l, x)
	}
}

// unary selects an operation whose operand may be in memory.
func (s *selector) unary(o operation, l *il.Let, x il.Value) {
	if load := s.FoldableLoad(x); load != nil {
		s.emit(o.with(fromMemory), l, s.addressOf(load.Args[0])...).From = s.TypeOf(x)
	} else {
		s.emit(o.op(), l, s.Reg(x)).From = s.TypeOf(x)
	}
}

func (s *selector) zeroExtend(l *il.Let, x il.Value) {
	if s.IsZeroExtended(x) {
		s.Alias(l.Dst(), x)
	} else {
		s.unary(opZeroExtend, l, x)
	}
}

func (s *selector) binary(l *il.Let, o operation) {
	x, y := l.Args[0], l.Args[1]
	loadable := func(v il.Value) *il.Let {
		if l.Type < il.I32 {
			return nil
		}
		return s.FoldableLoad(v)
	}
	if o != opSub && (s.IsConst(x) && s.Values[y].Kind != il.Number || loadable(x) != nil && s.IsVar(y) && loadable(y) == nil) {
		x, y = y, x
	}
	if n, ok := s.IntValue(y); ok && s.withConstant(l, x, n) {
		return
	}
	if load := loadable(y); load != nil {
		s.emit(o.with(fromMemory), l, s.withAddress(s.Reg(x), load.Args[0])...)
		return
	}
	switch {
	case o == opAdd && s.addsAsAddress(l, x, y):
	case o == opAnd && s.v3 && s.Single(y, il.Not) != nil:
		s.emit(opAndNot.op(), l, s.Reg(s.Def(y).Args[0]), s.Reg(x))
	case o == opAnd && s.v3 && s.Single(x, il.Not) != nil:
		s.emit(opAndNot.op(), l, s.Reg(s.Def(x).Args[0]), s.Reg(y))
	case o == opSub:
		s.emit(o.op(), l, s.immediate(x), s.immediate(y))
	case o == opMul:
		s.emit(o.op(), l, s.Reg(x), s.Reg(y))
	default:
		s.emit(o.op(), l, s.Reg(x), s.immediate(y))
	}
}

// addsAsAddress selects lea if that does more than one addition.
func (s *selector) addsAsAddress(l *il.Let, x, y il.Value) bool {
	a := s.sumOf(x, y)
	isSlot := s.Values[a.base].Kind == il.SlotAddr
	if a.scale == 1 && a.symbol == il.None && !isSlot && (a.index == il.None || a.displacement == 0) {
		return false
	}
	s.emit(opLea.op(), l, s.operandsOf(a)...)
	return true
}

// withConstant selects the special cases of an operation whose second operand is n.
func (s *selector) withConstant(l *il.Let, x il.Value, n int64) bool {
	switch l.Op {
	case il.And:
		for from := il.I8; from < l.Type; from++ {
			if uint64(n) == from.Unsigned(-1) {
				s.emit(opZeroExtend.op(), l, s.Reg(x)).From = from
				return true
			}
		}
	case il.Mul:
		return s.multiply(l, x, n)
	}
	return false
}

// multiply does by at most two quick instructions what imul would take three cycles for.
func (s *selector) multiply(l *il.Let, x il.Value, n int64) bool {
	isLea := func(n int64) bool { return n == 3 || n == 5 || n == 9 }
	lea := func(base, index il.Value, scale int64) il.Value {
		return s.make(opLea, l.Type, s.operandsOf(address{base: base, index: index, scale: scale})...)
	}
	x = s.Reg(x)
	shift := int64(bits.TrailingZeros64(uint64(n)))
	switch {
	case isLea(n):
		s.emit(opLea.op(), l, s.operandsOf(address{base: x, index: x, scale: n - 1})...)
	case n > 0 && isLea(n>>shift):
		s.emit(opShl.op(), l, lea(x, x, n>>shift-1), s.byte(shift))
	case n > 0 && n>>shift == 1:
		s.emit(opShl.op(), l, x, s.byte(shift))
	case n > 2 && n&(n+1) == 0 && n < 1<<30:
		s.emit(opSub.op(), l, s.make(opShl, l.Type, x, s.byte(int64(bits.Len64(uint64(n))))), x)
	case n > 2 && (n-1)&(n-2) == 0 && n < 1<<30:
		s.emit(opAdd.op(), l, s.make(opShl, l.Type, x, s.byte(int64(bits.Len64(uint64(n))-1))), x)
	case fits32(n):
		s.emit(opMulImmediate.op(), l, x, s.Int(l.Type, n))
	default:
		return false
	}
	return true
}

func (s *selector) shift(l *il.Let, o operation) {
	x := s.Reg(l.Args[0])
	n, isConstant := s.IntValue(l.Args[1])
	n &= l.Type.Bits() - 1
	switch {
	case isConstant && o == opRol && s.v3 && l.Type >= il.I32:
		s.emit(opRorx.op(), l, x, s.byte(-n&(l.Type.Bits()-1)))
	case isConstant:
		s.emit(o.op(), l, x, s.byte(n))
	case s.v3 && o != opRol:
		s.emit((o - opShl + opShlx).op(), l, x, s.Reg(s.ShiftCount(l.Args[1], l.Type)))
	default:
		s.emit(o.op(), l, x, s.ShiftCount(l.Args[1], l.Type)).Regs = isel.Fixed([]il.Location{il.Nowhere, rcx}, nil)
	}
}

// halfOfPair takes one result of an instruction that leaves two, in rax and rdx.
func (s *selector) halfOfPair(l *il.Let, o operation, half int) {
	x, y := l.Args[0], l.Args[1]
	key := pair{s.Block, o, x, y}
	m := s.pairs[key]
	if m == nil {
		// The factor in rax is lost, so let it be one that costs nothing to put there.
		if isProduct := o == opMulWideS || o == opMulWideU; isProduct && (s.IsConst(y) || s.Nearby(y, il.Load) != nil) {
			x, y = y, x
		}
		m = s.Let(o.op(), l.Type, s.NewVar(l.Type, ""), x, s.Reg(y))
		s.Bind(m, s.NewVar(l.Type, ""))
		m.Regs, s.pairs[key] = isel.Fixed([]il.Location{rax}, []il.Location{rax, rdx}), m
	}
	s.Alias(l.Dst(), m.Outs[half])
}

func (s *selector) store(l *il.Let) {
	address, v, t := l.Args[0], l.Args[1], l.Type
	if s.update(l) {
		return
	}
	if info := s.Values[v]; info.Kind == il.Number && t.IsFloat() && fits32(info.Bits) {
		t = il.IntOfSize(t.Size())
		v = s.Int(t, info.Bits)
	}
	s.Let(opStore.op(), t, il.None, s.withAddress(s.immediate(v), address)...).Mem = l.Mem
}

// update selects an instruction that changes memory in place, if the store is of that kind.
func (s *selector) update(store *il.Let) bool {
	l := s.Def(store.Args[1])
	if l == nil || !l.Type.IsInt() || store.Mem.Volatile || s.Single(l.Dst(), l.Op) == nil {
		return false
	}
	o := intOperations[l.Op]
	if o < opAdd || o > opXor {
		return false
	}
	for i, operand := range l.Args {
		if load := s.FoldableLoad(operand); load != nil && load.Args[0] == store.Args[0] && (i == 0 || o != opSub) {
			s.Let(o.with(toMemory), l.Type, il.None, s.withAddress(s.immediate(l.Args[1-i]), store.Args[0])...)
			return true
		}
	}
	return false
}
