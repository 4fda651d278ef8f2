package cgen

import (
	"math/big"
	"slices"
)

// A span holds all the values that an expression can take, from lo to hi. A floating-point
// expression that may be large, infinite or NaN has the zero span.
type span struct{ lo, hi *big.Int }

func spanOf(lo, hi int) span { return span{big.NewInt(int64(lo)), big.NewInt(int64(hi))} }

// bitSpan returns the values of an integer of the given width.
func bitSpan(bits int, signed bool) span {
	one, lo := big.NewInt(1), new(big.Int)
	if signed {
		bits--
		lo.Neg(lo.Lsh(one, uint(bits)))
	}
	hi := new(big.Int).Lsh(one, uint(bits))
	return span{lo, hi.Sub(hi, one)}
}

func (s span) known() bool { return s.lo != nil }

func (s span) within(outer span) bool {
	return s.known() && s.lo.Cmp(outer.lo) >= 0 && s.hi.Cmp(outer.hi) <= 0
}

func (s span) holds(n int) bool { return spanOf(n, n).within(s) }

func (s span) nonNegative() bool { return s.known() && s.lo.Sign() >= 0 }

// ints returns the ends of a span that is known to be small.
func (s span) ints() (lo, hi int) { return int(s.lo.Int64()), int(s.hi.Int64()) }

func hull(values ...*big.Int) span {
	return span{slices.MinFunc(values, (*big.Int).Cmp), slices.MaxFunc(values, (*big.Int).Cmp)}
}

func (s span) union(t span) span {
	if !s.known() || !t.known() {
		return span{}
	}
	return hull(s.lo, s.hi, t.lo, t.hi)
}

// corners returns the span of an operation that is monotonic in each operand.
func corners(op func(z, x, y *big.Int) *big.Int, s, t span) span {
	if !s.known() || !t.known() {
		return span{}
	}
	return hull(op(new(big.Int), s.lo, t.lo), op(new(big.Int), s.lo, t.hi), op(new(big.Int), s.hi, t.lo), op(new(big.Int), s.hi, t.hi))
}

// apply returns the span of s op t in exact arithmetic. A divisor's span does not hold 0.
func (s span) apply(op string, t span) span {
	switch op {
	case "+":
		return corners((*big.Int).Add, s, t)
	case "-":
		return corners((*big.Int).Sub, s, t)
	case "*":
		return corners((*big.Int).Mul, s, t)
	case "/":
		return corners((*big.Int).Quo, s, t)
	case "<<":
		return corners(func(z, x, y *big.Int) *big.Int { return z.Lsh(x, uint(y.Uint64())) }, s, t)
	case ">>":
		return corners(func(z, x, y *big.Int) *big.Int { return z.Rsh(x, uint(y.Uint64())) }, s, t)
	case "%":
		most := new(big.Int).Sub(t.magnitude(), big.NewInt(1))
		if s.nonNegative() {
			return span{new(big.Int), most}
		}
		return span{new(big.Int).Neg(most), most}
	case "&":
		if t.nonNegative() {
			return span{new(big.Int), t.hi}
		}
	}
	both := s.union(t) // a bitwise operation needs no more bits than its operands
	if both.nonNegative() {
		return bitSpan(both.hi.BitLen(), false)
	}
	return bitSpan(max(both.hi.BitLen(), new(big.Int).Not(both.lo).BitLen())+1, true)
}

func (s span) magnitude() *big.Int { return hull(new(big.Int).Abs(s.lo), new(big.Int).Abs(s.hi)).hi }
