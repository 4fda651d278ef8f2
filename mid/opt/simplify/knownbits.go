package simplify

import (
	"math/bits"

	"minicc/mid/il"
)

// ones returns the bits that may be set in the integer v, within its width.
func (s *simplifier) ones(v il.Value) uint64 {
	info := &s.Values[v]
	if info.Kind == il.Number {
		return info.Type.Unsigned(info.Bits)
	}
	return info.Type.AllOnes() &^ s.factsOf(v).zeros
}

func (s *simplifier) isNonNegative(v il.Value) bool  { return s.ones(v)>>(s.TypeOf(v).Bits()-1) == 0 }
func (s *simplifier) isBoolean(v il.Value) bool      { return s.ones(v) <= 1 }
func (s *simplifier) areDisjoint(x, y il.Value) bool { return s.ones(x)&s.ones(y) == 0 }

// learnParams finds the clear bits of parameters whose arguments have all been seen.
func (s *simplifier) learnParams(b *il.Block) {
	if b.ID == 0 || len(b.Params) == 0 || b.ClosesCycle() {
		return
	}
	for i, v := range b.Params {
		if s.TypeOf(v).IsInt() {
			var ones uint64
			for _, pred := range b.Preds {
				ones |= s.ones(pred.Edge().Args[i])
			}
			s.factsOf(v).zeros = ^ones
		}
	}
}

// upTo returns the bits that a number no greater than n may have.
func upTo(n uint64) uint64 { return 1<<bits.Len64(n) - 1 }

// possibleOnes returns the bits that may be set in the integer result of l.
func (s *simplifier) possibleOnes(l *il.Let) uint64 {
	all := l.Type.AllOnes()
	switch {
	case l.Op == il.Cmp:
		return 1
	case len(l.Args) == 0 || !s.IsPure(l) || !s.TypeOf(l.Args[0]).IsInt():
		return all
	}
	x, y := s.ones(l.Args[0]), s.ones(l.Args[len(l.Args)-1])
	switch l.Op {
	case il.ZExt, il.Trunc, il.Opaque:
		return x & all
	case il.SExt:
		return uint64(s.TypeOf(l.Args[0]).Wrap(int64(x))) & all
	case il.And:
		return x & y
	case il.Or, il.Xor, il.MinS, il.MaxU:
		return x | y
	case il.MaxS:
		return (x | y) & (x&y | all>>1)
	case il.Select:
		return s.ones(l.Args[1]) | y
	case il.MinU, il.RemU:
		return upTo(min(x, y))
	case il.DivU:
		if d, ok := s.IntValue(l.Args[1]); ok && d != 0 {
			return upTo(x / y)
		}
		return upTo(x)
	case il.Popcount:
		return upTo(uint64(l.Type.Bits()))
	case il.Add, il.Mul:
		return arithmeticOnes(l.Op, x, y) & all
	case il.Shl, il.ShrU, il.ShrS:
		return s.shiftedOnes(l, x) & all
	}
	return all
}

// arithmeticOnes bounds a sum or a product from above, and counts its trailing zeros.
func arithmeticOnes(op il.Op, x, y uint64) uint64 {
	largest, overflow := bits.Add64(x, y, 0)
	zeros := bits.TrailingZeros64(x | y)
	if op == il.Mul {
		overflow, largest = bits.Mul64(x, y)
		zeros = bits.TrailingZeros64(x) + bits.TrailingZeros64(y)
	}
	if overflow != 0 {
		largest = ^uint64(0)
	}
	return upTo(largest) >> zeros << zeros
}

func (s *simplifier) shiftedOnes(l *il.Let, x uint64) uint64 {
	count, known := s.IntValue(l.Args[1])
	count &= l.Type.Bits() - 1
	switch {
	case l.Op == il.Shl && known:
		return x << count
	case l.Op == il.Shl:
		return ^uint64(0) << bits.TrailingZeros64(x)
	case l.Op == il.ShrU && known:
		return x >> count
	case known:
		return uint64(l.Type.Wrap(int64(x)) >> count)
	}
	return upTo(x)
}

// demand returns the simplest existing value that agrees with v in the bits of mask.
func (s *simplifier) demand(v il.Value, mask uint64) il.Value {
	const maxSteps = 8
	for range maxSteps {
		x := s.open(v)
		switch {
		case x.with(il.And) && (uint64(x.k)|^s.ones(x.a))&mask == mask:
			v = x.a
		case (x.op == il.Or || x.op == il.Xor) && s.ones(x.b)&mask == 0:
			v = x.a
		case (x.op == il.Or || x.op == il.Xor) && s.ones(x.a)&mask == 0:
			v = x.b
		case (x.op == il.Add || x.op == il.Sub) && s.ones(x.b)&upTo(mask) == 0:
			v = x.a
		case x.op == il.ZExt || x.op == il.SExt:
			narrow := s.open(x.a)
			if narrow.op != il.Trunc || s.TypeOf(narrow.a) != s.TypeOf(v) || mask > s.TypeOf(x.a).AllOnes() {
				return v
			}
			v = narrow.a
		default:
			return v
		}
	}
	return v
}
