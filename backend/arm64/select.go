package arm64

import (
	"minicc/backend/isel"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// selector holds the patterns.
type selector struct {
	*isel.Selector
	// offsets counts the different addresses within each symbol that the procedure mentions.
	offsets   map[*il.Symbol]int
	pages     map[il.Value]page
	calls     int // so far
	quotients map[division]il.Value
}

type division struct {
	block *il.Block
	op    il.Op
	x, y  il.Value
}

func (t *target) Select(shared *isel.Selector) {
	machine := &t.plain
	if shared.FramePointer {
		machine = &t.withPointer
	}
	s := &selector{Selector: shared, offsets: countOffsets(shared.Proc), pages: map[il.Value]page{}, quotients: map[division]il.Value{}}
	s.Run(machine, opEnter.op(), s.let)
}

// emit adds a machine let that binds the result of l.
func (s *selector) emit(o operation, l *il.Let, args ...il.Value) *il.Let {
	return s.Let(o.op(), l.Type, l.Dst(), args...)
}

// inRegisters is emit for all the operands of l.
func (s *selector) inRegisters(o operation, l *il.Let) {
	var buffer [3]il.Value
	args := buffer[:0]
	for _, v := range l.Args {
		args = append(args, s.Reg(v))
	}
	s.emit(o, l, args...).From = s.TypeOf(l.Args[0])
}

// make adds a machine let that binds a new variable.
func (s *selector) make(o operation, t il.Type, args ...il.Value) il.Value {
	return s.Op(o.op(), t, args...)
}

// makeFrom is make for an operation that must know the type of its operands.
func (s *selector) makeFrom(o operation, t, from il.Type, args ...il.Value) il.Value {
	v := s.make(o, t, args...)
	s.Proc.Def(v).From = from
	return v
}

func (s *selector) number(n int64) il.Value { return s.Int(il.I32, n) }

// regOrZero returns a variable that holds v, or the constant zero, which stands for the zero register.
func (s *selector) regOrZero(v il.Value) il.Value {
	if s.IsInt(v, 0) {
		return v
	}
	return s.Reg(v)
}

func (s *selector) let(l *il.Let) {
	switch l.Op {
	case il.Load:
		s.load(opLoad, l, l)
	case il.Store:
		s.store(l)
	case il.If:
		s.branch(l)
	case il.Switch:
		s.Terminate(opJumpTable.op(), s.Reg(l.Args[0]), s.Invariant(opTableAddress.op(), s.NewTable()))
	case il.Return:
		s.Return(l, opReturn.op())
	case il.Call:
		m, _ := s.Call(l, opCall.op(), opTailCall.op())
		m.Regs.ClobbersWide = preservedFloats
		s.calls++
	case il.Bitcast:
		s.bitcast(l)
	default:
		switch {
		case l.Op.Is(il.System | il.Terminator):
			s.system(l)
		case l.Type.IsVector() || l.Op == il.Lane:
			s.vector(l)
		case l.Op == il.Cmp:
			s.set(l, s.comparison(l.Cond, l.Args[0], l.Args[1]))
		case l.Op == il.Select:
			s.choose(l)
		case l.Type.IsInt() && s.TypeOf(l.Args[0]).IsInt():
			s.integer(l)
		default:
			s.float(l)
		}
	}
}

// computed returns the type in which registers compute with the integer type t.
func computed(t il.Type) il.Type { return max(t, il.I32) }

var intOperations = [il.NumOps]operation{
	il.DivS: opDivS, il.DivU: opDivU, il.MulHiS: opMulHiS, il.MulHiU: opMulHiU,
	il.Clz: opClz, il.Bswap: opReverseBytes, il.Popcount: opPopcount, il.Shl: opShl, il.ShrU: opShr, il.ShrS: opSar,
}

func (s *selector) integer(l *il.Let) {
	x := l.Args[0]
	switch l.Op {
	case il.Add:
		s.add(l)
	case il.Sub:
		s.subtract(l, x, l.Args[1])
	case il.Neg:
		s.subtract(l, s.Int(l.Type, 0), x)
	case il.And, il.Or, il.Xor:
		s.logic(l)
	case il.Not:
		s.flexible(opNot, l, s.shifted(x, true))
	case il.Mul:
		s.multiply(l)
	case il.Shl, il.ShrU, il.ShrS:
		if !s.field(l) {
			s.emit(intOperations[l.Op], l, s.Reg(x), s.Reg(s.ShiftCount(l.Args[1], l.Type)))
		}
	case il.DivS, il.DivU:
		s.divide(l)
	case il.RotL:
		s.rotate(l)
	case il.Ctz:
		s.emit(opClz, l, s.make(opReverseBits, l.Type, s.Reg(x)))
	case il.Trunc:
		s.Alias(l.Dst(), x)
	case il.SExt, il.ZExt:
		s.extend(l)
	default:
		s.inRegisters(intOperations[l.Op], l)
	}
}

func (s *selector) extend(l *il.Let) {
	x := l.Args[0]
	switch load := s.FoldableLoad(x); {
	case s.IsZeroExtended(x) && (l.Op == il.ZExt || s.DefBy(x, il.Cmp) != nil):
		s.Alias(l.Dst(), x)
	case load != nil:
		s.load(opLoadSigned, l, load)
	default:
		s.field(l)
	}
}

// divide does once the division that a quotient and a remainder share.
func (s *selector) divide(l *il.Let) {
	key := division{s.Block, l.Op, l.Args[0], l.Args[1]}
	if quotient, ok := s.quotients[key]; ok {
		s.Alias(l.Dst(), quotient)
		return
	}
	s.quotients[key] = l.Dst()
	s.inRegisters(intOperations[l.Op], l)
}

func (s *selector) rotate(l *il.Let) {
	x, count := s.Reg(l.Args[0]), s.ShiftCount(l.Args[1], l.Type)
	if n, ok := s.IntValue(count); ok {
		s.emit(opExtract, l, x, x, s.number(-n&(l.Type.Bits()-1)))
	} else if negation := s.Nearby(count, il.Neg); negation != nil {
		s.emit(opRor, l, x, s.Reg(s.ShiftCount(negation.Args[0], l.Type)))
	} else {
		s.emit(opRor, l, x, s.make(opNeg, il.I32, s.Reg(count), s.number(0)))
	}
}

var floatOperations = [il.NumOps]operation{
	il.Add: opFAdd, il.Sub: opFSub, il.Mul: opFMul, il.Div: opFDiv, il.Neg: opFNeg, il.Abs: opFAbs, il.Sqrt: opFSqrt,
	il.Floor: opFloor, il.Ceil: opCeil, il.Chop: opChop, il.SToF: opSToF, il.UToF: opUToF, il.FToS: opFToS, il.FToU: opFToU,
}

// float selects a scalar operation with a floating-point operand or result.
func (s *selector) float(l *il.Let) {
	switch {
	case l.Op == il.MulAdd:
		s.fused(l)
	case l.Op == il.FConv && l.Type == il.F64:
		s.inRegisters(opToDouble, l)
	case l.Op == il.FConv:
		s.inRegisters(opToSingle, l)
	default:
		s.inRegisters(floatOperations[l.Op], l)
	}
}

func (s *selector) fused(l *il.Let) {
	o, x, y, z := opFMulAdd, l.Args[0], l.Args[1], l.Args[2]
	if s.Nearby(y, il.Neg) != nil {
		x, y = y, x
	}
	if negation := s.Nearby(x, il.Neg); negation != nil {
		o, x = opFMulSubFrom, negation.Args[0]
	} else if negation := s.Nearby(z, il.Neg); negation != nil {
		o, z = opFMulSub, negation.Args[0]
	}
	s.emit(o, l, s.Reg(x), s.Reg(y), s.Reg(z))
}

func (s *selector) bitcast(l *il.Let) {
	x := l.Args[0]
	switch load := s.FoldableLoad(x); {
	case l.Type.IsInt() == s.TypeOf(x).IsInt():
		s.Alias(l.Dst(), x)
	case load != nil:
		s.emit(opLoad, l, s.addressOf(load.Args[0], l.Type)...).From = l.Type
	case l.Type.IsInt():
		s.inRegisters(opFloatToBits, l)
	default:
		s.inRegisters(opBitsToFloat, l)
	}
}

var atomicOperations = [il.NumOps]operation{
	il.AtomicLoad: opAtomicLoad, il.AtomicStore: opAtomicStore, il.AtomicSwap: opAtomicSwap, il.AtomicAdd: opAtomicAdd, il.AtomicCAS: opAtomicCAS,
}

// system selects the operations on the stack, threads and the kernel.
func (s *selector) system(l *il.Let) {
	switch l.Op {
	case il.Syscall:
		regs := []il.Location{x8, x0, x0 + 1, x0 + 2, x0 + 3, x0 + 4, x0 + 5}[:len(l.Args)]
		s.emit(opSyscall, l, l.Args...).Regs = isel.Fixed(regs, []il.Location{x0})
	case il.Alloca:
		s.emit(opAlloca, l, s.Reg(l.Args[0]))
	case il.StackSave:
		s.emit(opGetRegister, l, s.number(int64(sp)))
	case il.FrameAddr:
		s.emit(opGetRegister, l, s.number(int64(fp)))
	case il.StackRestore:
		s.inRegisters(opSetStack, l)
	case il.ThreadAddr:
		if s.Options.TLSModelOf(s.Values[l.Args[0]].Sym) == lower.GlobalDynamic {
			s.emit(opSharedThreadAddress, l, l.Args[0]).Regs = isel.Fixed(nil, []il.Location{x0}, x1)
		} else {
			s.emit(opThreadAddress, l, l.Args[0])
		}
	case il.AtomicLoad, il.AtomicStore, il.AtomicSwap, il.AtomicAdd, il.AtomicCAS:
		s.inRegisters(atomicOperations[l.Op], l)
	case il.Fence:
		s.emit(opFence, l)
	default:
		panic("no pattern for " + l.Op.Info().Name)
	}
}
