package selection

import (
	"math"

	"minicc/mid/il"
)

// A comparison of scalars makes no term. It asks a question, and a goal is tried with each way to answer its questions.
type question struct {
	kind     questionKind
	outcomes il.Outcomes // of floats
	x, y     value
}

type questionKind uint8

const (
	someBit questionKind = iota // x is not zero
	same
	lessSigned
	lessUnsigned
	floats
)

// maxQuestions is more than any machine let asks, with the lets that it absorbs.
const maxQuestions = 8

// inAllCases reports whether a goal holds however its questions are answered.
func (a *algebra) inAllCases(goal func() bool) bool {
	for a.answers = 0; ; {
		a.clear()
		if !goal() || len(a.questions) > maxQuestions {
			return false
		}
		for _, i := range a.loads {
			if a.terms[i].unasked {
				return false
			}
		}
		last := len(a.questions) - 1
		for ; last >= 0 && a.answers>>last&1 == 1; last-- {
			a.answers &^= 1 << last
		}
		if last < 0 {
			return true
		}
		a.answers |= 1 << last
	}
}

// mirrored returns the outcomes for y and x, given those for x and y.
func mirrored(o il.Outcomes) il.Outcomes {
	if order := o & (il.Less | il.Greater); order == il.Less || order == il.Greater {
		return o ^ (il.Less | il.Greater)
	}
	return o
}

// mask makes a comparison of vectors.
func (a *algebra) mask(t il.Type, cond il.Cond, x, y value) value {
	o := cond.Outcomes()
	if mirrored(o) < o {
		o, x, y = mirrored(o), y, x
	}
	mask := a.make(il.Cmp, x.Type, int64(o)<<1|il.Truth(cond.IsSigned()), x, y, value{})
	return as(mask, t)
}

// holds answers for a relation. Integers are extended to 64 bits, so that their types do not matter.
func (a *algebra) holds(cond il.Cond, x, y value) bool {
	o := cond.Outcomes()
	if cond.IsFloat() && o&il.Incomparable != 0 {
		return !a.ask(question{floats, (il.Less | il.Equal | il.Greater) &^ o, x, y})
	} else if cond.IsFloat() {
		return a.ask(question{floats, o, x, y})
	}
	extension, kind := il.ZExt, lessUnsigned
	if cond.IsSigned() {
		extension, kind = il.SExt, lessSigned
	}
	x, y = a.extend(extension, il.I64, x, x.Type.Bits()), a.extend(extension, il.I64, y, y.Type.Bits())
	switch o {
	case il.Less, il.Greater | il.Equal:
		return a.isLess(kind, x, y) == (o == il.Less)
	case il.Greater, il.Less | il.Equal:
		return a.isLess(kind, y, x) == (o == il.Greater)
	}
	if isConstant(x) {
		x, y = y, x
	}
	switch {
	case isConstant(x):
		return (x.Bits == y.Bits) == (o == il.Equal)
	case isConstant(y) && y.Bits == 0:
		return a.hasSomeBit(x) != (o == il.Equal)
	}
	return a.ask(question{kind: same, x: x, y: y}) == (o == il.Equal)
}

func (a *algebra) isLess(kind questionKind, x, y value) bool {
	bias := int64(0) // brings unsigned numbers into the order of signed ones
	if kind == lessUnsigned {
		bias = math.MinInt64
	}
	switch {
	case isConstant(x) && isConstant(y):
		return x.Bits+bias < y.Bits+bias
	case isConstant(x):
		return x.Bits+bias != math.MaxInt64 && !a.isLess(kind, y, number(x.Bits+1))
	case isConstant(y) && y.Bits == 0 && kind == lessSigned:
		return a.hasSomeBit(a.binary(il.ShrU, il.I64, x, number(63)))
	}
	return a.ask(question{kind: kind, x: x, y: y})
}

// hasSomeBit answers for x != 0. It asks of v & (1 << n) in place of (v >> n) & 1.
func (a *algebra) hasSomeBit(x value) bool {
	first, at := a.nextBit(x, 0, zero)
	if t := a.terms[first.term]; t.op == il.ShrU && t.t.IsInt() && first == (bit{term: first.term}) {
		if _, more := a.nextBit(x, at, first); more == 64 {
			mask := a.binary(il.Shl, t.t, as(number(1), t.t), t.args[1])
			x = a.extend(il.ZExt, il.I64, a.bitwise(il.And, t.t, t.args[0], mask), t.t.Bits())
			first, at = a.nextBit(x, 0, zero)
		}
	}
	if at == 64 || first == one {
		return at < 64
	}
	return a.ask(question{kind: someBit, x: x})
}

func (a *algebra) ask(q question) bool {
	i := 0
	for i < len(a.questions) && !a.isSame(q, a.questions[i]) {
		i++
	}
	if i == len(a.questions) {
		a.questions = append(a.questions, q)
	}
	return a.answers>>i&1 == 1
}

func (a *algebra) isSame(p, q question) bool {
	w := width(p.x.Type)
	switch {
	case p.kind != q.kind || p.x.Type != q.x.Type:
		return false
	case p.kind == someBit:
		return a.congruent(p.x, q.x, 64) || a.sameBitSets(p.x, q.x)
	case p.outcomes == q.outcomes && a.equal(p.x, q.x, w) && a.equal(p.y, q.y, w):
		return true
	}
	return (p.kind == same || p.kind == floats) && p.outcomes == mirrored(q.outcomes) && a.equal(p.x, q.y, w) && a.equal(p.y, q.x, w)
}

// sameBitSets reports whether the same bits make up x and y, in one order, apart from zeros and repetitions.
func (a *algebra) sameBitSets(x, y value) bool {
	p, i := a.nextBit(x, 0, zero)
	q, j := a.nextBit(y, 0, zero)
	for i < 64 && j < 64 && a.sameBit(p, q) {
		p, i = a.nextBit(x, i+1, p)
		q, j = a.nextBit(y, j+1, q)
	}
	return i == 64 && j == 64
}

// nextBit returns the first bit of x from place i on that is neither zero nor last, and its place, or 64.
func (a *algebra) nextBit(x value, i int64, last bit) (bit, int64) {
	for ; i < 64; i++ {
		if b := a.bitOf(x, i); b != zero && b != last {
			return b, i
		}
	}
	return zero, 64
}
