package selection

import (
	"math/bits"

	"minicc/mid/il"
)

// equal reports whether x and y surely agree in their w lowest bits: by congruence, as sums, or bit by bit.
func (a *algebra) equal(x, y value, w int64) bool {
	x, y = a.bare(x, w), a.bare(y, w)
	if a.congruent(x, y, w) || a.sameSum(x, y, w) {
		return true
	}
	if w > 64 || !movesBits(&a.terms[x.Term]) && !movesBits(&a.terms[y.Term]) {
		return false
	}
	for i := range w {
		if !a.sameBit(a.bitOf(x, i), a.bitOf(y, i)) {
			return false
		}
	}
	return true
}

// congruent reports whether x and y are one operation on equal operands.
func (a *algebra) congruent(x, y value, w int64) bool {
	if x.Term == y.Term {
		return !isConstant(x) || (x.Bits^y.Bits)&low(w) == 0
	}
	s, t := &a.terms[x.Term], &a.terms[y.Term]
	switch {
	case s.op != t.op || s.op == padding || s.op == il.Load:
		return false
	case s.op == unknown:
		return s.k != 0 && t.k != 0 && a.values[s.k].SameObject(&a.values[t.k])
	case s.k != t.k:
		return false
	}
	// The bits of each operand that matter.
	needs := [3]int64{width(s.args[0].Type), width(s.args[1].Type), width(s.args[2].Type)}
	switch op := s.op; {
	case isExtension(s) && isExtension(t):
		needs[0] = s.k
	case op == il.And || op == il.Or || op == il.Xor || s.t.IsInt() && t.t.IsInt() && (op == il.Add || op == il.Sub || op == il.Mul || op == il.Neg):
		needs[0], needs[1] = w, w
	case op == il.Store && width(s.t) == width(t.t):
	case s.t != t.t || op.Info().Shape == il.Convert && s.args[0].Type != t.args[0].Type:
		return false
	case op.Info().Shape == il.Shift && (s.args[1].Type.IsVector() || t.args[1].Type.IsVector()):
		if s.args[1].Type != t.args[1].Type {
			return false
		}
	case op == gathered && (s.args[0].Type != t.args[0].Type || s.args[1].Type != t.args[1].Type):
		return false
	case op.Info().Shape == il.Shift:
		needs[1] = int64(bits.TrailingZeros64(uint64(s.t.Bits())))
	}
	agree := func(i, j int) bool { return s.args[i] == t.args[j] || a.equal(s.args[i], t.args[j], needs[i]) }
	return agree(2, 2) && (agree(0, 0) && agree(1, 1) || commutes(s) && agree(0, 1) && agree(1, 0))
}

func commutes(t *term) bool {
	switch t.op {
	case il.Add, il.Mul, il.MulHiS, il.MulHiU, il.MulAdd, il.And, il.Or, il.Xor, il.MinS, il.MaxS, il.MinU, il.MaxU:
		return true
	}
	return t.op == il.Cmp && mirrored(il.Outcomes(t.k>>1)) == il.Outcomes(t.k>>1)
}

// Sums

type summand struct {
	x      value
	factor int64
}

func isSum(t *term) bool {
	return t.t.IsInt() && (t.op == il.Add || t.op == il.Sub || t.op == il.Neg || (t.op == il.Mul || t.op == il.Shl) && isConstant(t.args[1]))
}

func (a *algebra) sameSum(x, y value, w int64) bool {
	if w > 64 || !isSum(&a.terms[x.Term]) && !isSum(&a.terms[y.Term]) {
		return false
	}
	d, ok := a.difference(x, y, w)
	return ok && d&low(w) == 0
}

// difference returns x - y, if that is a constant in its w lowest bits.
func (a *algebra) difference(x, y value, w int64) (d int64, ok bool) {
	start := len(a.summands)
	d, ok = a.gather(start, x, 1, w)+a.gather(start, y, -1, w), true
	for _, s := range a.summands[start:] {
		ok = ok && s.factor&low(w) == 0
	}
	a.summands = a.summands[:start]
	return d, ok
}

// gather adds factor*x to the summands from start on, and returns the constant part.
func (a *algebra) gather(start int, x value, factor, w int64) int64 {
	// An even factor pushes the top bits out.
	matter := func(factor int64) int64 { return w - int64(bits.TrailingZeros64(uint64(factor))) }
	if matter(factor) <= 0 {
		return 0
	}
	x = a.bare(x, matter(factor))
	switch t := &a.terms[x.Term]; {
	case isConstant(x):
		return factor * x.Bits
	case !isSum(t):
	case t.op == il.Add:
		return a.gather(start, t.args[0], factor, w) + a.gather(start, t.args[1], factor, w)
	case t.op == il.Sub:
		return a.gather(start, t.args[0], factor, w) + a.gather(start, t.args[1], -factor, w)
	case t.op == il.Neg:
		return a.gather(start, t.args[0], -factor, w)
	case t.op == il.Mul:
		return a.gather(start, t.args[0], factor*t.args[1].Bits, w)
	default:
		return a.gather(start, t.args[0], factor<<t.args[1].Bits, w)
	}
	for i := start; i < len(a.summands); i++ {
		if s := a.summands[i]; matter(s.factor) > 0 && a.equal(s.x, x, min(matter(s.factor), matter(factor))) {
			if matter(s.factor) > matter(factor) {
				x = s.x
			}
			a.summands[i] = summand{x, s.factor + factor}
			return 0
		}
	}
	a.summands = append(a.summands, summand{x, factor})
	return 0
}

// Bits

// A bit is one of a term, perhaps inverted. Term 0 has only zeros.
type bit struct {
	term     int32
	place    uint8
	inverted bool
}

var zero, one = bit{}, bit{inverted: true}

func movesBits(t *term) bool {
	return isExtension(t) || t.op == il.And || t.op == il.Or || t.op == il.Xor ||
		t.t.IsInt() && (t.op == il.Shl || t.op == il.ShrU || t.op == il.ShrS) && isConstant(t.args[1])
}

// bitOf follows bit i of x back to where it is computed.
func (a *algebra) bitOf(x value, i int64) bit {
	t := &a.terms[x.Term]
	switch n := t.args[1].Bits; {
	case isConstant(x):
		return bit{inverted: x.Bits>>i&1 == 1}
	case !movesBits(t), t.op == padding && i >= t.k:
	case t.op == il.ZExt && i >= t.k, t.op == il.Shl && i < n, t.op == il.ShrU && i+n >= t.t.Bits():
		return zero
	case isExtension(t):
		return a.bitOf(t.args[0], min(i, t.k-1))
	case t.op == il.Shl:
		return a.bitOf(t.args[0], i-n)
	case t.op == il.ShrU || t.op == il.ShrS:
		return a.bitOf(t.args[0], min(i+n, t.t.Bits()-1))
	default:
		p, q := a.bitOf(t.args[0], i), a.bitOf(t.args[1], i)
		if p.term == 0 {
			p, q = q, p
		}
		if q.term == 0 && t.op == il.Xor {
			return bit{p.term, p.place, p.inverted != q.inverted}
		} else if q.term == 0 && q.inverted == (t.op == il.And) {
			return p
		} else if q.term == 0 {
			return q
		}
	}
	return bit{term: x.Term, place: uint8(i)}
}

func (a *algebra) sameBit(p, q bit) bool {
	if p == q || p.term == 0 || q.term == 0 || p.place != q.place || p.inverted != q.inverted {
		return p == q
	}
	x, y, w := value{Term: p.term}, value{Term: q.term}, int64(p.place)+1
	return a.congruent(x, y, w) || a.sameSum(x, y, w)
}
