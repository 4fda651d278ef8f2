package simplify

import (
	"minicc/mid/analysis"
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

func (s *simplifier) within(v il.Value, mask int64) bool { return s.ones(v)&^uint64(mask) == 0 }
func (s *simplifier) nonNegative(v il.Value) bool        { return s.within(v, s.TypeOf(v).Max()) }

// decide reports whether what is known of an integer settles its comparison l with a constant.
func (s *simplifier) decide(l *il.Let) (holds, known bool) {
	x, t := l.Args[0], s.TypeOf(l.Args[0])
	n, isConstant := s.IntValue(l.Args[1])
	bounds := analysis.FullInterval(t)
	switch def := s.opened(x); {
	case !isConstant:
		return false, false
	case l.Cond.IsEquality() && t.Unsigned(n)&^s.ones(x) != 0:
		return l.Cond == il.Ne, true
	case s.nonNegative(x):
		bounds = analysis.Interval{Lo: 0, Hi: int64(s.ones(x))}
	case def.Op == il.SExt:
		bounds = analysis.FullInterval(s.TypeOf(def.Args[0]))
	}
	return bounds.Decides(t, l.Cond, analysis.Interval{Lo: n, Hi: n})
}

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

// possibleOnes returns the bits that may be set in the integer result of l.
func (s *simplifier) possibleOnes(l *il.Let) uint64 { return analysis.OnesOfLet(s.Proc, l, s.ones) }

// demand returns the simplest existing value that agrees with v in the given bits.
func (s *simplifier) demand(v il.Value, wanted int64) il.Value {
	const maxSteps = 8
	mask := s.TypeOf(v).Unsigned(wanted)
	for range maxSteps {
		switch l := s.opened(v); {
		case l.Op == il.And && s.isInteger(l.Args[1]) && (s.ones(l.Args[1])|^s.ones(l.Args[0]))&mask == mask:
			v = l.Args[0]
		case (l.Op == il.Or || l.Op == il.Xor) && s.ones(l.Args[1])&mask == 0:
			v = l.Args[0]
		case (l.Op == il.Or || l.Op == il.Xor) && s.ones(l.Args[0])&mask == 0:
			v = l.Args[1]
		case (l.Op == il.Add || l.Op == il.Sub) && s.ones(l.Args[1])&analysis.OnesUpTo(mask) == 0:
			v = l.Args[0]
		case isExtension(l):
			narrow := s.opened(l.Args[0])
			if narrow.Op != il.Trunc || s.TypeOf(narrow.Args[0]) != l.Type || mask > narrow.Type.AllOnes() {
				return v
			}
			v = narrow.Args[0]
		default:
			return v
		}
	}
	return v
}
