package arm64

import "minicc/mid/il"

// condition is a comparison, ready to become part of the let that reads it.
type condition struct {
	test    test
	cond    il.Cond
	t       il.Type
	x, y    il.Value
	mod     modifier // of y
	earlier earlier
}

// earlier is the first comparison of a chainTest.
type earlier struct {
	x, y il.Value
	link link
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
		k := c.earlier.link
		c.earlier.link = k&wideFirst | ^k&either | link(k.cond().Negated())
	}
	return c
}

func (s *selector) test(kind test, cond il.Cond, x, y il.Value, mod modifier) condition {
	return condition{test: kind, cond: cond, t: computed(s.TypeOf(x)), x: x, y: y, mod: mod}
}

// masked compares some bits of x with zero. The mask is an immediate at one width or the other.
func (s *selector) masked(cond il.Cond, x il.Value, mask int64) condition {
	t := il.I64
	if mask>>32 == 0 && fitsLogic(mask, il.I32) {
		t = il.I32
	}
	return condition{test: maskTest, cond: cond, t: t, x: s.Reg(x), y: s.Int(t, mask)}
}

func (s *selector) compareFloats(cond il.Cond, x, y il.Value) condition {
	if f, ok := s.FloatValue(y); !ok || f != 0 {
		y = s.Reg(y)
	}
	return s.test(floatTest, cond, s.Reg(x), y, 0)
}

// chain joins the comparison of a with b to that of x with y.
func (s *selector) chain(first il.Cond, a, b il.Value, second il.Cond, x, y il.Value, isEither bool) condition {
	e := earlier{s.Reg(a), b, link(first)}
	if n, ok := s.IntValue(b); !ok || !fitsEitherWay(n) {
		e.y = s.Reg(b)
	}
	if s.TypeOf(a) == il.I64 {
		e.link |= wideFirst
	}
	if isEither {
		e.link |= either
	}
	c := s.test(chainTest, second, s.Reg(x), y, 0)
	if c.earlier = e; !s.fitsChain(y) {
		c.y = s.Reg(y)
	}
	return c
}

// fitsChain reports whether the later comparison of a chain can hold v.
func (s *selector) fitsChain(v il.Value) bool {
	const largest = 31
	n, ok := s.IntValue(v)
	return ok && -largest <= n && n <= largest
}

// constantsOf counts the constants that need a register in a chain of the comparisons that bound c and d.
func (s *selector) constantsOf(c, d il.Value) int64 {
	first, second := s.Def(c).Args[1], s.Def(d).Args[1]
	n, ok := s.IntValue(first)
	return il.Truth(ok && !fitsEitherWay(n)) + il.Truth(s.IsConst(second) && !s.fitsChain(second))
}

// operands appends those of the test to args.
func (s *selector) operands(c condition, args ...il.Value) []il.Value {
	switch args = append(args, c.x, c.y); c.test {
	case floatTest:
		return args
	case chainTest:
		return append(args, c.earlier.x, c.earlier.y, s.number(int64(c.earlier.link)))
	}
	return append(args, s.number(int64(c.mod)))
}

// describe makes l test c, and returns its result.
func (c condition) describe(l *il.Let) il.Value {
	l.Cond, l.From = c.cond, c.t
	return l.Dst()
}

// conditional is make for one of the operations that select.
func (s *selector) conditional(o operation, t il.Type, c condition, then, otherwise il.Value) il.Value {
	args := s.operands(c, s.regOrZero(then), s.regOrZero(otherwise))
	return c.describe(s.Let(o.with(c.test), t, s.NewVar(t, ""), args...))
}
