package arm64

import (
	"math/bits"

	"minicc/backend/lower"
	"minicc/mid/il"
)

// condition is a comparison, ready to become part of the let that reads it.
type condition struct {
	test test
	cond il.Cond
	t    il.Type
	x    il.Value
	y    term
	// In a chainTest, these are the operands of the earlier comparison, and its link to this one.
	firstX, firstY il.Value
	link           link
}

// link joins an earlier comparison to a later one. Its low byte is the earlier one's il.Cond.
type link uint16

const (
	wideFirst link = 1 << (8 + iota) // the earlier operands are I64s
	either                           // it is enough that one relation holds
)

func (k link) cond() il.Cond { return il.Cond(k) }

func (c condition) negated() condition {
	if c.cond = c.cond.Negated(); c.test == chainTest {
		c.link ^= either | link(c.link.cond()^c.link.cond().Negated())
	}
	return c
}

// truthOf returns the comparison that bound v, perhaps at another width, if v is its only use.
func (s *selector) truthOf(v il.Value) *il.Let {
	if l := s.Single(v, il.ZExt); l != nil {
		v = l.Args[0]
	}
	return s.Single(v, il.Cmp)
}

// conditionOf returns the test that v is not zero.
func (s *selector) conditionOf(v il.Value) condition {
	if l := s.FusibleCompare(v); l != nil {
		return s.comparison(l.Cond, l.Args[0], l.Args[1])
	}
	return s.comparison(il.Ne, v, s.Int(s.TypeOf(v), 0))
}

func (s *selector) comparison(cond il.Cond, x, y il.Value) condition {
	t := s.TypeOf(x)
	if s.Values[x].Kind == il.Number || s.IsVar(y) && t.IsInt() && s.addend(y).mod == 0 && s.addend(x).mod != 0 {
		cond, x, y = cond.Swapped(), y, x
	}
	if cond.IsFloat() {
		if f, ok := s.FloatValue(y); !ok || f != 0 {
			y = s.Reg(y)
		}
		return condition{test: floatTest, cond: cond, t: t, x: s.Reg(x), y: term{v: y}}
	}
	if s.IsInt(y, 0) && (cond == il.Eq || cond == il.Ne) {
		if c, ok := s.testForZero(cond, x); ok {
			return c
		}
	}
	if holds, ok := s.signTest(cond, y); ok {
		if f := s.fieldOf(x, maxFieldChain); (f.x != x || lower.IsNarrow(t)) && (f.signed || f.end() == t.Bits()) {
			return s.masked(holds, f.x, 1<<(f.lsb+f.width-1))
		}
	}
	c := condition{test: intTest, cond: cond, t: computed(t), x: s.widened(x, cond.IsSigned())}
	switch n, isConstant := s.IntValue(y); {
	case isConstant:
		if lower.IsNarrow(t) && !cond.IsSigned() {
			n = int64(t.Unsigned(n))
		}
		c.cond, c.y.v = s.bound(cond, c.t, n)
	case lower.IsNarrow(t):
		c.y = term{s.Reg(y), extension(t, cond.IsSigned())}
	default:
		c.y = s.addend(y)
		c.y.v = s.Reg(c.y.v)
	}
	return c
}

// signTest reports whether to compare with y is to test the sign, and how that bit then compares with zero.
func (s *selector) signTest(cond il.Cond, y il.Value) (il.Cond, bool) {
	switch {
	case cond == il.LtS && s.IsInt(y, 0), cond == il.LeS && s.IsInt(y, -1):
		return il.Ne, true
	case cond == il.GeS && s.IsInt(y, 0), cond == il.GtS && s.IsInt(y, -1):
		return il.Eq, true
	}
	return 0, false
}

// widened returns a variable that holds v, extended to 32 bits if it is narrow.
func (s *selector) widened(v il.Value, signed bool) il.Value {
	t := s.TypeOf(v)
	switch load := s.FoldableLoad(v); {
	case !lower.IsNarrow(t) || !signed && s.IsZeroExtended(v):
		return s.Reg(v)
	case !signed:
		return s.make(opFieldU, il.I32, s.fieldOperands(bitField{x: v, width: t.Bits()})...)
	case load != nil:
		return s.makeFrom(opLoadSigned, il.I32, t, s.addressOf(load.Args[0], t)...)
	}
	return s.make(opFieldS, il.I32, s.fieldOperands(bitField{x: v, width: t.Bits()})...)
}

// strictOrNot holds, for each ordering, the one that says the same of the next constant up or down.
var strictOrNot = [il.NumConds]struct {
	cond il.Cond
	step int64
}{
	il.LtS: {il.LeS, -1}, il.LeS: {il.LtS, 1}, il.GtS: {il.GeS, 1}, il.GeS: {il.GtS, -1},
	il.LtU: {il.LeU, -1}, il.LeU: {il.LtU, 1}, il.GtU: {il.GeU, 1}, il.GeU: {il.GtU, -1},
}

// bound returns a relation and an operand that do for comparing with n.
func (s *selector) bound(cond il.Cond, t il.Type, n int64) (il.Cond, il.Value) {
	switch other := strictOrNot[cond]; {
	case fitsEitherWay(n):
		return cond, s.Int(t, n)
	case fitsEitherWay(n + other.step):
		return other.cond, s.Int(t, n+other.step)
	}
	return cond, s.Reg(s.Int(t, n))
}

// masked compares some bits of x with zero. The mask is an immediate at one width or the other.
func (s *selector) masked(cond il.Cond, x il.Value, mask uint64) condition {
	t := il.I64
	if mask>>32 == 0 && fitsLogic(int64(mask), il.I32) {
		t = il.I32
	}
	return condition{test: maskTest, cond: cond, t: t, x: s.Reg(x), y: term{v: s.Int(t, int64(mask))}}
}

// testForZero returns the condition that v is zero, or is not, if there is a better way than to compute v.
func (s *selector) testForZero(cond il.Cond, v il.Value) (condition, bool) {
	t := s.TypeOf(v)
	if l := s.Def(v); l != nil && s.DiesHere(v) {
		if c, ok := s.chain(l); ok && cond == il.Ne {
			return c, true
		} else if ok {
			return c.negated(), true
		}
	}
	if f := s.fieldOf(v, maxFieldChain); f.x != v && (f.lsb > 0 || f.width%32 != 0) && (f.width < s.TypeOf(f.x).Bits() || !s.IsZeroExtended(f.x)) {
		return s.masked(cond, f.x, ones(f.width)<<f.lsb), true
	}
	if l := s.Single(v, il.And); l != nil {
		if mask, ok := s.maskOf(l.Args[1]); ok {
			return s.masked(cond, l.Args[0], uint64(mask)), true
		}
		if !lower.IsNarrow(t) {
			y := s.shifted(l.Args[1], true)
			return condition{test: maskTest, cond: cond, t: t, x: s.Reg(l.Args[0]), y: term{s.Reg(y.v), y.mod}}, true
		}
	}
	if lower.IsNarrow(t) && !s.IsZeroExtended(v) {
		return s.masked(cond, v, t.Unsigned(-1)), true
	}
	return condition{}, false
}

// chain returns the condition that l is not zero, if l joins two comparisons of integers.
func (s *selector) chain(l *il.Let) (condition, bool) {
	if l.Op != il.And && l.Op != il.Or {
		return condition{}, false
	}
	first, second := s.truthOf(l.Args[0]), s.truthOf(l.Args[1])
	isPlain := func(cmp *il.Let) bool { return cmp != nil && !cmp.Cond.IsFloat() }
	if !isPlain(first) || !isPlain(second) {
		return condition{}, false
	}
	const largestImmediate = 31
	isSmall := func(v il.Value) bool {
		n, ok := s.IntValue(v)
		return ok && -largestImmediate <= n && n <= largestImmediate
	}
	if s.IsConst(second.Args[1]) && !isSmall(second.Args[1]) {
		first, second = second, first
	}
	operands := func(cmp *il.Let, fits func(il.Value) bool) (x, y il.Value) {
		x, y = s.widened(cmp.Args[0], cmp.Cond.IsSigned()), cmp.Args[1]
		if t := s.TypeOf(y); lower.IsNarrow(t) && s.Values[y].Kind == il.Number {
			if y = s.Int(il.I32, s.Values[y].Bits); !cmp.Cond.IsSigned() {
				y = s.Int(il.I32, int64(t.Unsigned(s.Values[y].Bits)))
			}
		}
		if fits(y) {
			return x, y
		}
		return x, s.widened(y, cmp.Cond.IsSigned())
	}
	c := condition{test: chainTest, cond: second.Cond, t: computed(s.TypeOf(second.Args[0])), link: link(first.Cond)}
	c.firstX, c.firstY = operands(first, func(v il.Value) bool { n, ok := s.IntValue(v); return ok && fitsEitherWay(n) })
	c.x, c.y.v = operands(second, isSmall)
	if s.TypeOf(first.Args[0]) == il.I64 {
		c.link |= wideFirst
	}
	if l.Op == il.Or {
		c.link |= either
	}
	return c, true
}

// operands appends those of the test to args.
func (s *selector) operands(c condition, args ...il.Value) []il.Value {
	switch args = append(args, c.x, c.y.v); c.test {
	case floatTest:
		return args
	case chainTest:
		return append(args, c.firstX, c.firstY, s.number(int64(c.link)))
	}
	return append(args, s.number(int64(c.y.mod)))
}

func (s *selector) branch(l *il.Let) {
	c := s.conditionOf(l.Args[0])
	n, isConstant := s.IntValue(c.y.v)
	onBit := func(cond il.Cond, bit int64) { s.Terminate(opBranchBit.op(), c.x, s.number(bit)).Cond = cond }
	switch sign, isSign := s.signTest(c.cond, c.y.v); {
	case c.test == maskTest && isConstant && bits.OnesCount64(c.t.Unsigned(n)) == 1:
		onBit(c.cond, log2(n))
	case c.test == intTest && isSign:
		onBit(sign, c.t.Bits()-1)
	case c.test == intTest && s.IsInt(c.y.v, 0) && (c.cond == il.Eq || c.cond == il.Ne):
		c.describe(s.Terminate(opBranchZero.op(), c.x))
	default:
		c.describe(s.Terminate(opBranch.with(c.test), s.operands(c)...))
	}
}

func (c condition) describe(l *il.Let) { l.Cond, l.From = c.cond, c.t }

// conditional binds the result of l to one of the operations that select.
func (s *selector) conditional(o operation, l *il.Let, c condition, then, otherwise il.Value) {
	c.describe(s.Let(o.with(c.test), l.Type, l.Dst(), s.operands(c, s.regOrZero(then), s.regOrZero(otherwise))...))
}

// set binds the result of l to 1 if c holds, and otherwise to 0.
func (s *selector) set(l *il.Let, c condition) {
	zero := s.Int(l.Type, 0)
	s.conditional(opSelectInc, l, c.negated(), zero, zero)
}

// count selects x + y as one instruction, if y is the result of a comparison.
func (s *selector) count(l *il.Let, x, y il.Value) bool {
	truth := s.truthOf(y)
	if truth != nil {
		s.conditional(opSelectInc, l, s.conditionOf(truth.Dst()).negated(), x, x)
	}
	return truth != nil
}

func (s *selector) choose(l *il.Let) {
	c, then, otherwise := s.conditionOf(l.Args[0]), l.Args[1], l.Args[2]
	switch {
	case l.Type.Size() > 8:
		s.conditional(opSelectWide, l, c, then, otherwise)
	case l.Type.IsFloat():
		s.conditional(opSelectFloat, l, c, then, otherwise)
	default:
		o, from := s.derivation(otherwise, then)
		if swapped, other := s.derivation(then, otherwise); o == opSelect && swapped != opSelect {
			o, c, then, from = swapped, c.negated(), otherwise, other
		}
		s.conditional(o, l, c, then, from)
	}
}

// derivation returns the selecting operation that makes v on the way, and the
// operand from which it does. The other operand of the selection is at hand.
func (s *selector) derivation(v, atHand il.Value) (operation, il.Value) {
	t := s.TypeOf(v)
	if n, ok := s.IntValue(v); ok && n != 0 {
		for _, from := range [...]il.Value{s.Int(t, 0), atHand} {
			switch {
			case s.IsInt(from, n-1):
				return opSelectInc, from
			case s.IsInt(from, ^n):
				return opSelectNot, from
			case s.IsInt(from, -n):
				return opSelectNeg, from
			}
		}
	}
	switch l := s.Def(v); {
	case l == nil || !s.DiesHere(v):
	case l.Op == il.Add && s.IsInt(l.Args[1], 1):
		return opSelectInc, l.Args[0]
	case l.Op == il.Not:
		return opSelectNot, l.Args[0]
	case l.Op == il.Neg:
		return opSelectNeg, l.Args[0]
	}
	return opSelect, v
}
