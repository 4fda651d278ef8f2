package amd64

import (
	"minicc/mid/il"
)

func isSSE(t il.Type) bool { return t == il.F32 || t == il.F64 }

var (
	floatOperations = [il.NumOps]operation{il.Add: opFAdd, il.Sub: opFSub, il.Mul: opFMul, il.Div: opFDiv, il.Min: opFMin, il.Max: opFMax}
	x87Operations   = [il.NumOps]operation{
		il.Add: opX87Add, il.Sub: opX87Sub, il.Mul: opX87Mul, il.Div: opX87Div, il.Neg: opX87Neg, il.Abs: opX87Abs, il.Sqrt: opX87Sqrt,
		il.FConv: opX87Convert, il.SToF: opX87Convert, il.FToS: opX87Convert,
	}
)

// float selects a scalar operation with a floating-point operand or result.
func (s *selector) float(l *il.Let) {
	x := l.Args[0]
	from := s.TypeOf(x)
	if l.Type == il.F80 || from == il.F80 {
		m := s.NewLet(x87Operations[l.Op].op(), l.Type, l.Dst())
		for _, v := range l.Args {
			if s.Values[v].Kind != il.Number || from.IsInt() {
				v = s.Reg(v)
			}
			m.Args = append(m.Args, v)
		}
		m.From, m.Pos = from, l.Pos
		s.Append(m)
		return
	}
	switch l.Op {
	case il.Neg, il.Abs:
		s.changeSign(l)
	case il.Sqrt:
		s.unary(opSqrt, l, x)
	case il.Floor, il.Ceil, il.Chop:
		s.round(l)
	case il.SToF:
		s.unary(opIntToFloat, l, x)
	case il.FToS:
		s.emit(opFloatToInt.op(), l, s.Reg(x)).From = from
	case il.FConv:
		if l.Type == il.F64 {
			s.unary(opToDouble, l, x)
		} else {
			s.unary(opToSingle, l, x)
		}
	case il.Bitcast:
		s.bitcast(l)
	default:
		s.sseBinary(floatOperations[l.Op], l)
	}
}

func (s *selector) bitcast(l *il.Let) {
	x := l.Args[0]
	switch load := s.FoldableLoad(x); {
	case load != nil:
		s.emit(opLoad.op(), l, s.addressOf(load.Args[0])...)
	case l.Type.IsInt():
		s.emit(opFromVector.op(), l, s.Reg(x))
	case s.TypeOf(x).IsInt():
		s.emit(opToVector.op(), l, s.Reg(x)).From = s.TypeOf(x)
	default:
		s.Alias(l.Dst(), x)
	}
}

// floatOperand leaves a constant in memory, unless a loop would keep reading it there.
func (s *selector) floatOperand(v il.Value) il.Value {
	if s.Values[v].Kind == il.Number && !s.HoistsConstants() {
		return v
	}
	return s.Reg(v)
}

func (s *selector) sseBinary(o operation, l *il.Let) {
	x, y := l.Args[0], l.Args[1]
	loadable := func(v il.Value) *il.Let {
		if l.Type.IsVector() && !s.v3 { // SSE insists on aligned vectors
			return nil
		}
		return s.FoldableLoad(v)
	}
	// An operand that lives on must be copied before it is overwritten; it is as quick to overwrite the loaded one.
	if rows[o].flags&commutes != 0 && (s.IsConst(x) || loadable(x) != nil && s.DiesHere(y) && loadable(y) == nil) {
		x, y = y, x
	}
	load := loadable(y)
	if load != nil && (s.v3 || rows[o].flags&commutes == 0 || s.DiesHere(x)) {
		s.emit(o.with(fromMemory), l, s.withAddress(s.Reg(x), load.Args[0])...)
	} else {
		s.emit(o.op(), l, s.Reg(x), s.floatOperand(y))
	}
}

// changeSign negates a float or a vector of them, or takes its absolute value.
func (s *selector) changeSign(l *il.Let) {
	o, mask := opScalarXor, signBit(l.Type)
	if l.Op == il.Abs {
		o, mask = opScalarAnd, ^mask
	}
	s.emit(o.op(), l, s.Reg(l.Args[0]), s.maskOperand(l.Type, mask))
}

func signBit(t il.Type) int64 { return 1 << (t.Bits() - 1) }

// maskOperand returns the constant for a bitwise operation on a t. Those read at least 16 bytes.
func (s *selector) maskOperand(t il.Type, bits int64) il.Value {
	return s.floatOperand(s.FromBits(il.Vector(t.Elem(), int(max(16, t.Size())/t.Elem().Size())), bits))
}

// round goes through an integer, unless the number is so large that it is whole already.
func (s *selector) round(l *il.Let) {
	t, x := l.Type, s.Reg(l.Args[0])
	if s.v3 {
		const quietly = 8
		s.emit(opRound.op(), l, x, x, s.byte(quietly|[...]int64{il.Floor: 1, il.Ceil: 2, il.Chop: 3}[l.Op]))
		return
	}
	less := func(a, b il.Value) il.Value { return s.make(opFMask, t, a, b, s.byte(predicates[il.FLt])) }
	one := func(mask il.Value) il.Value {
		return s.make(opScalarAnd, t, mask, s.maskOperand(t, s.Values[s.Float(t, 1)].Bits))
	}
	small := less(s.make(opScalarAnd, t, x, s.maskOperand(t, ^signBit(t))), s.floatOperand(s.Float(t, 1<<52)))
	n := s.make(opFloatToInt, il.I64, s.make(opScalarAnd, t, x, small))
	whole := s.make(opIntToFloat, t, n)
	s.Proc.Def(n).From, s.Proc.Def(whole).From = t, il.I64
	switch l.Op {
	case il.Floor:
		whole = s.make(opFSub, t, whole, one(less(x, whole)))
	case il.Ceil:
		whole = s.make(opFAdd, t, whole, one(less(whole, x)))
	}
	// A zero takes the sign of x, whatever the rounding mode has made of it.
	magnitude := s.make(opScalarAnd, t, small, s.maskOperand(t, ^signBit(t)))
	s.Alias(l.Dst(), s.blend(t, magnitude, whole, x))
}

// predicates are the immediates of cmpss and its like.
var predicates = [il.NumConds]int64{il.FEq: 0, il.FLt: 1, il.FLe: 2, il.Unordered: 3, il.FNe: 4, il.FNotLt: 5, il.FNotLe: 6, il.Ordered: 7}

// floatMask returns all ones where the comparison holds.
func (s *selector) floatMask(t il.Type, cmp *il.Let) il.Value {
	cond, x, y := cmp.Cond, cmp.Args[0], cmp.Args[1]
	switch cond {
	case il.FGt, il.FGe, il.FNotGt, il.FNotGe:
		cond, x, y = cond.Swapped(), y, x
	}
	return s.make(opFMask, t, s.Reg(x), s.Reg(y), s.byte(predicates[cond]))
}

// blend takes then where mask is all ones, and otherwise where it is zero.
func (s *selector) blend(t il.Type, mask, then, otherwise il.Value) il.Value {
	and, andNot, or := opScalarAnd, opScalarAndNot, opScalarOr
	if t.Elem().IsInt() {
		and, andNot, or = opPAnd, opPAndNot, opPOr
	}
	isZero := func(v il.Value) bool { return s.Values[v].Kind == il.Number && s.Values[v].Bits == 0 }
	switch {
	case isZero(otherwise):
		return s.make(and, t, mask, s.Reg(then))
	case isZero(then):
		return s.make(andNot, t, mask, s.Reg(otherwise))
	}
	taken := s.make(and, t, s.Reg(then), mask)
	return s.make(or, t, s.make(andNot, t, mask, s.Reg(otherwise)), taken)
}
