package simplify

import (
	"math"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// What the generated matcher needs.

func (s *simplifier) opened(v il.Value) *il.Let {
	if l := s.Values[v].Def; l != nil && !l.Mem.Volatile {
		return l
	}
	return &s.nothing
}

func (s *simplifier) build(op il.Op, t il.Type, cond il.Cond, noWrap bool, args ...il.Value) il.Value {
	return s.Make(op, t, cond, noWrap, args...)
}

func (s *simplifier) isInteger(v il.Value) bool { return s.isNumber(v) && s.TypeOf(v).IsInt() }

func (s *simplifier) fired(rule string) {
	if s.Rule = annot.Justification(rule); s.env.Fired != nil {
		s.env.Fired(rule)
	}
}

// The words of words.rules, which says what they mean. Those about known bits are in knownbits.go.

func holds(r il.Cond, j, k int64) int64 { return il.Truth(analysis.Compare(r, il.I64, j, k)) }

func (s *simplifier) opposite(t il.Type, m, n il.Value) bool {
	negates := func(l *il.Let, v il.Value) bool {
		subtracts := l.Op == il.Sub && s.isInteger(l.Args[0]) && s.within(l.Args[0], -t.Bits())
		return (l.Op == il.Neg || subtracts) && s.bareCount(t, l.Args[len(l.Args)-1]) == v
	}
	return negates(s.opened(m), n) || negates(s.opened(n), m)
}

func (s *simplifier) bareCount(t il.Type, count il.Value) il.Value {
	count = s.demand(count, t.Bits()-1)
	if l := s.opened(count); isExtension(l) && s.TypeOf(l.Args[0]) >= il.I32 {
		return s.demand(l.Args[0], t.Bits()-1)
	}
	return count
}

// truthOf returns the simplest value of 32 bits or more, or a comparison, that is zero when v is.
func (s *simplifier) truthOf(v il.Value) il.Value {
	const maxSteps = 4
	for simplest, step := v, 0; ; step++ {
		l := s.opened(v)
		if s.TypeOf(v) >= il.I32 || l.Op == il.Cmp {
			simplest = v
		}
		keepsZero := isExtension(l) || l.Op == il.Neg || l.Op == il.Trunc && s.ones(l.Args[0]) <= l.Type.AllOnes()
		if !keepsZero || step == maxSteps {
			return simplest
		}
		v = l.Args[0]
	}
}

func (s *simplifier) poisonOnlyWith(x, a, b il.Value) bool {
	return x == a || x == b || !analysis.MayBePoison(s.Proc, x)
}

func (s *simplifier) frozenUnless(x, a, b il.Value) il.Value {
	if s.poisonOnlyWith(x, a, b) {
		return x
	}
	return s.build(il.Freeze, s.TypeOf(x), 0, false, x)
}

func (s *simplifier) isSingle(x il.Value) bool {
	c, isConstant := s.FloatValue(x)
	l := s.opened(x)
	return isConstant && float64(float32(c)) == c || l.Op == il.FConv && s.TypeOf(l.Args[0]) == il.F32
}

func (s *simplifier) equals(x il.Value, k float64) bool {
	c, isConstant := s.FloatValue(x)
	return isConstant && c == k && math.Signbit(c) == math.Signbit(k)
}

func (s *simplifier) isMinusZero(x il.Value) bool { return s.equals(x, math.Copysign(0, -1)) }

func (s *simplifier) hasReciprocal(x il.Value) bool {
	c, isConstant := s.FloatValue(x)
	fraction, exponent := math.Frexp(math.Abs(c))
	return isConstant && fraction == 0.5 && -120 < exponent && exponent < 120
}

func (s *simplifier) reciprocal(x il.Value) il.Value {
	c, _ := s.FloatValue(x)
	return s.Float(s.TypeOf(x), 1/c)
}

// The conditions of profit.

// once reports whether v seems to have no other use.
func (s *simplifier) once(v il.Value) bool { return s.factsOf(v).uses <= 1 }

func (s *simplifier) isNumber(v il.Value) bool { return s.Values[v].Kind == il.Number }

// isExactly reports whether the integer constant v is k of the type t.
func (s *simplifier) isExactly(v il.Value, t il.Type, k int64) bool {
	return s.TypeOf(v) == t && s.Values[v].Bits == k
}

// inAddress reports whether the let at hand, whose type is t, is part of an address.
func (s *simplifier) inAddress(t il.Type) bool { return s.addressing && t == il.I64 }

// canCompute reports whether new arithmetic may have the type t.
func (s *simplifier) canCompute(t il.Type) bool { return t >= il.I32 || !s.env.Legalized }

func (s *simplifier) hasSimplerTruth(v il.Value) bool {
	simplest := s.truthOf(v)
	return simplest != v && s.canCompute(s.TypeOf(simplest))
}

// wantsComparison reports whether the condition c is better written c != 0, for which there are rules.
func (s *simplifier) wantsComparison(c il.Value) bool {
	return s.IsVar(c) && !s.within(c, 1) && s.canCompute(s.TypeOf(c))
}

// comparesFreely reports whether a comparison of an arm of a Select with a constant is likely to fold.
func (s *simplifier) comparesFreely(choice, arm il.Value) bool {
	return s.isNumber(arm) || s.once(choice) && s.DefBy(arm, il.Cmp) != nil
}

func (s *simplifier) truncatesFreely(v il.Value) bool {
	return s.isInteger(v) || isExtension(s.opened(v))
}

// isLoaded reports whether v only extends a t that was loaded from address.
func (s *simplifier) isLoaded(v il.Value, t il.Type, address il.Value) bool {
	if wide := s.opened(v); isExtension(wide) && s.once(v) {
		load := s.opened(wide.Args[0])
		return load.Op == il.Load && load.Type == t && load.Args[0] == address
	}
	return false
}

func isExtension(l *il.Let) bool { return l.Op == il.SExt || l.Op == il.ZExt }
