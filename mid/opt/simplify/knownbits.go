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

// possibleOnes returns the bits that may be set in the integer result of l.
func (s *simplifier) possibleOnes(l *il.Let) uint64 { return analysis.OnesOfLet(s.Proc, l, s.ones) }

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
		case (x.op == il.Add || x.op == il.Sub) && s.ones(x.b)&analysis.OnesUpTo(mask) == 0:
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
