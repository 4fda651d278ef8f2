package arm64

import (
	"math/bits"

	"minicc/mid/il"
)

// term is the last operand of addition or logic: an immediate, or a value with a modifier.
type term struct {
	v   il.Value
	mod modifier
}

// flexible binds the result of l to an operation on the given registers, and then on y.
func (s *selector) flexible(o operation, l *il.Let, y term, first ...il.Value) {
	var buffer [3]il.Value
	args := buffer[:0]
	for _, v := range first {
		args = append(args, s.Reg(v))
	}
	s.emit(o, l, append(args, s.Reg(y.v), s.number(int64(y.mod)))...)
}

// withImmediate is flexible for a constant that fits.
func (s *selector) withImmediate(o operation, l *il.Let, x il.Value, n int64) {
	s.emit(o, l, s.Reg(x), s.Int(computed(l.Type), n), s.number(0))
}

// constantShift returns the let that bound v and its count, if it is a shift op by a constant that may be done again here.
func (s *selector) constantShift(v il.Value, op il.Op) (*il.Let, int64) {
	l := s.Nearby(v, op)
	if l == nil || s.IsCarried(v) {
		return nil, 0
	}
	n, ok := s.IntValue(l.Args[1])
	if !ok {
		return nil, 0
	}
	return l, n & (l.Type.Bits() - 1)
}

// freeShift is the longest left shift that adds nothing to the time of an addition.
const freeShift = 4

// shifted returns v as a shifted register. Only logic can rotate its operand.
func (s *selector) shifted(v il.Value, mayRotate bool) term {
	def := s.Def(v)
	if def == nil || def.Op.Info().Shape != il.Shift {
		return term{v: v}
	}
	l, n := s.constantShift(v, def.Op)
	switch {
	case l == nil || n == 0 || !s.DiesHere(v) && (l.Op != il.Shl || n > freeShift):
	case l.Op == il.Shl:
		return term{l.Args[0], lsl + modifier(n)}
	case l.Op == il.ShrU:
		return term{l.Args[0], lsr + modifier(n)}
	case l.Op == il.ShrS:
		return term{l.Args[0], asr + modifier(n)}
	case mayRotate:
		return term{l.Args[0], ror + modifier(l.Type.Bits()-n)}
	}
	return term{v: v}
}

// extensionOf returns v as an extended register, if it is an extension that takes an instruction of its own.
func (s *selector) extensionOf(v il.Value) (term, bool) {
	if l := s.Nearby(v, il.SExt); l != nil && s.Proc.DefBy(v, opFieldS.op()) != nil {
		return term{l.Args[0], extension(s.TypeOf(l.Args[0]), true)}, true
	}
	if l := s.Nearby(v, il.ZExt); l != nil && !s.IsZeroExtended(l.Args[0]) {
		return term{l.Args[0], extension(s.TypeOf(l.Args[0]), false)}, true
	}
	if l := s.Single(v, il.And); l != nil {
		for from := il.I8; from < l.Type; from++ {
			if s.IsInt(l.Args[1], int64(from.Unsigned(-1))) {
				return term{l.Args[0], extension(from, false)}, true
			}
		}
	}
	return term{}, false
}

// addend returns v as a shifted or an extended register.
func (s *selector) addend(v il.Value) term {
	y := s.shifted(v, false)
	if y.mod <= lsl+freeShift {
		if extended, ok := s.extensionOf(y.v); ok && s.DiesHere(y.v) {
			return term{extended.v, extended.mod + y.mod}
		}
	}
	return y
}

func (s *selector) add(l *il.Let) {
	x, y := l.Args[0], l.Args[1]
	if s.Values[x].Kind == il.Number {
		x, y = y, x
	}
	if n, ok := s.IntValue(y); ok && (fitsEitherWay(n) || fitsTwoAdditions(n) && !s.HoistsConstants() && integerCost(l.Type.Unsigned(n)) > 1) {
		s.withImmediate(opAdd, l, x, n)
		return
	}
	if s.accumulate(l, x, y, 1) || s.accumulate(l, y, x, 1) || s.count(l, x, y) || s.count(l, y, x) {
		return
	}
	last := s.addend(y)
	if other := s.addend(x); other.mod != 0 && (last.mod == 0 || s.DiesHere(x) && !s.DiesHere(y)) {
		x, last = y, other
	}
	s.flexible(opAdd, l, last, x)
}

func (s *selector) subtract(l *il.Let, x, y il.Value) {
	n, isConstant := s.IntValue(y)
	switch {
	case isConstant && fitsEitherWay(n):
		s.withImmediate(opAdd, l, x, -n)
	case s.IsInt(x, 0) && s.truthOf(y) != nil:
		s.conditional(opSelectNot, l, s.conditionOf(s.truthOf(y).Dst()).negated(), x, x)
	case s.IsInt(x, 0):
		s.flexible(opNeg, l, s.shifted(y, false))
	case !s.accumulate(l, x, y, -1):
		s.flexible(opSub, l, s.addend(y), x)
	}
}

// accumulate selects x + sign*y as one instruction, if y is a product.
func (s *selector) accumulate(l *il.Let, x, y il.Value, sign int) bool {
	product := s.Single(y, il.Mul)
	if product == nil {
		return false
	}
	o, a, b := s.factors(product)
	if n, ok := s.IntValue(product.Args[1]); ok && o == opMul && n > 0 && bits.OnesCount64(uint64(n-1)) == 1 {
		return false // two additions are quicker, and need no constant
	}
	if o += opMulAdd - opMul; sign < 0 {
		o += opMulSub - opMulAdd
	}
	s.emit(o, l, s.Reg(a), s.Reg(b), s.Reg(x)).From = il.I32
	return true
}

// factors returns the multiplication that does l, which may be one that takes 32-bit operands, and its operands.
func (s *selector) factors(l *il.Let) (o operation, x, y il.Value) {
	word := func(v il.Value, extend il.Op) il.Value {
		if n, ok := s.IntValue(v); ok && (extend == il.SExt && n == il.I32.Wrap(n) || extend == il.ZExt && uint64(n) == il.I32.Unsigned(n)) {
			return s.Int(il.I32, n)
		}
		if def := s.DefBy(v, extend); def != nil && s.TypeOf(def.Args[0]) == il.I32 {
			if s.Nearby(v, extend) == nil || s.Proc.DefBy(v, opLoadSigned.op()) != nil {
				return v // which is there anyway, and has the word in its lower half
			}
			return def.Args[0]
		}
		return il.None
	}
	if l.Type == il.I64 {
		if x, y := word(l.Args[0], il.SExt), word(l.Args[1], il.SExt); x != il.None && y != il.None {
			return opMulLongS, x, y
		}
		if x, y := word(l.Args[0], il.ZExt), word(l.Args[1], il.ZExt); x != il.None && y != il.None {
			return opMulLongU, x, y
		}
	}
	return opMul, l.Args[0], l.Args[1]
}

func (s *selector) multiply(l *il.Let) {
	o, x, y := s.factors(l)
	if n, ok := s.IntValue(y); !ok || o != opMul || !s.multiplyByShifts(l, x, n) {
		s.emit(o, l, s.Reg(x), s.Reg(y)).From = il.I32
	}
}

// multiplyByShifts selects x * n as at most two quick instructions, if it can.
func (s *selector) multiplyByShifts(l *il.Let, x il.Value, n int64) bool {
	isPower := func(n int64) bool { return n > 1 && n&(n-1) == 0 }
	shiftLeft := func(v il.Value, by int64) []il.Value {
		return s.fieldOperands(bitField{x: v, width: computed(l.Type).Bits() - by, shift: by})
	}
	switch odd := n >> log2(n); {
	case isPower(n - 1):
		s.flexible(opAdd, l, term{x, lsl + modifier(log2(n-1))}, x)
	case isPower(1 - n):
		s.flexible(opSub, l, term{x, lsl + modifier(log2(1-n))}, x)
	case isPower(-n):
		s.flexible(opNeg, l, term{x, lsl + modifier(log2(n))})
	case isPower(n):
		s.emit(opFieldU, l, shiftLeft(x, log2(n))...)
	case isPower(n + 1):
		s.flexible(opSub, l, term{v: x}, s.make(opFieldU, l.Type, shiftLeft(x, log2(n+1))...))
	case isPower(odd - 1):
		sum := s.make(opAdd, l.Type, s.Reg(x), s.Reg(x), s.number(log2(odd-1)))
		s.emit(opFieldU, l, shiftLeft(sum, log2(n))...)
	default:
		return false
	}
	return true
}

// logicOperations holds each operation, and its form that inverts the last operand.
var logicOperations = [il.NumOps][2]operation{il.And: {opAnd, opAndNot}, il.Or: {opOr, opOrNot}, il.Xor: {opXor, opXorNot}}

func (s *selector) logic(l *il.Let) {
	x, y := l.Args[0], l.Args[1]
	if s.Values[x].Kind == il.Number || s.Single(x, il.Not) != nil && s.IsVar(y) {
		x, y = y, x
	}
	if c, ok := s.chain(l); ok {
		s.set(l, c)
		return
	}
	if l.Op == il.And && s.field(l) || l.Op == il.Or && (s.merge(l, x, y) || s.merge(l, y, x)) {
		return
	}
	forms := logicOperations[l.Op]
	if mask, ok := s.maskOf(y); ok {
		s.withImmediate(forms[0], l, x, mask)
		return
	}
	if inverse := s.Single(y, il.Not); inverse != nil {
		s.flexible(forms[1], l, s.shifted(inverse.Args[0], true), x)
		return
	}
	last := s.shifted(y, true)
	if other := s.shifted(x, true); last.mod == 0 && other.mod != 0 {
		x, last = y, other
	}
	s.flexible(forms[0], l, last, x)
}

// maskOf returns v as the immediate of a logical instruction, if it can be one. The bits above a narrow v are zero.
func (s *selector) maskOf(v il.Value) (int64, bool) {
	n, ok := s.IntValue(v)
	if !ok {
		return 0, false
	}
	t := s.TypeOf(v)
	n = int64(t.Unsigned(n))
	return n, fitsLogic(n, computed(t))
}
