package interp

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"

	"minicc/mid/il"
)

// A run makes one choice for each arbitrary value, and follows which bits may
// depend on its choices. It errs only one way: the other bits are the same in every run.

// A chooser is a source of garbage. The nil one has none.
type chooser struct{ rand.PCG }

func newChooser(seed uint64) *chooser {
	if seed == 0 {
		return nil
	}
	return &chooser{*rand.NewPCG(seed, 0)}
}

// word is often one of the numbers that are likely to make a difference.
func (c *chooser) word() uint64 {
	notable := [...]uint64{0, 1, math.MaxUint64, math.MaxInt32, math.MaxInt64}
	if i := c.Uint64() % uint64(2*len(notable)); i < uint64(len(notable)) {
		return notable[i]
	}
	return c.Uint64()
}

// choose returns v with garbage in the given bits, if the run has any.
func (m *machine) choose(v Value, free words) Value {
	for i := 0; m.garbage != nil && i < len(free); i++ {
		if free[i] != 0 {
			v.words[i] = v.words[i]&^free[i] | m.garbage.word()&free[i]
		}
	}
	return v
}

// arbitrary makes an arbitrary value. It is usual, unless the run has garbage.
func (m *machine) arbitrary(usual Value) datum {
	all := allBits(usual.Type)
	return flawed(m.choose(usual, all), flaws{arbitrary: all})
}

// decide returns an integer on which the course of the run depends.
func (m *machine) decide(d *datum, what string) int64 {
	if d.isArbitrary() {
		m.fork(what)
	}
	return d.Bits()
}

// fork notes that from here on the run is only one of many.
func (m *machine) fork(what string) {
	if m.AsC {
		m.stuck("%s depends on an uninitialised value, one that was never written", what)
	}
	if m.outcome.Fork == nil {
		m.outcome.Fork = &Dependence{what, m.sites(), len(m.outcome.Trace)}
		m.outcome.Dependence = cmp.Or(m.outcome.Dependence, m.outcome.Fork)
	}
}

func (m *machine) depend(what string) {
	if m.outcome.Dependence == nil {
		m.outcome.Dependence = &Dependence{what, m.sites(), len(m.outcome.Trace)}
	}
}

// A pattern is an integer of which some bits are open. Those are zero in known.
type pattern struct{ known, open uint64 }

func patternOf(d *datum) pattern {
	open := d.arbitraryBits()[0]
	return pattern{d.unsigned() &^ open, open}
}

func (p pattern) least() uint64 { return p.known }
func (p pattern) most() uint64  { return p.known | p.open }

// dependentBits returns the bits of a scalar operation's result that may depend on a choice.
func dependentBits(o operation, args []datum) words {
	first, last := &args[0], &args[len(args)-1]
	switch {
	case !first.isArbitrary() && !last.isArbitrary() && !args[len(args)/2].isArbitrary():
		return words{}
	case o.t.IsFloat() || first.Type.IsFloat():
		return dependentFloatBits(o, args)
	case first.flaws == last.flaws && (o.op == il.Sub || o.op == il.Xor || o.op == il.Cmp): // one choice, twice
		return words{}
	case o.op == il.Cmp:
		return truth(o.t, isOpen(o.cond, first.Type, patternOf(first), patternOf(last))).words
	case o.op.Info().Shape == il.Shift && !last.isArbitrary(), o.op.Info().Shape == il.Convert, o.op == il.Bswap:
		moved, _ := Eval(o.op, o.t, 0, Value{first.arbitraryBits(), first.Type}, last.Value)
		return moved.words
	}
	return FromBits(o.t, int64(openBits(o, patternOf(first), patternOf(last)))).words
}

// openBits leaves every bit open for an operation that has no case here.
func openBits(o operation, x, y pattern) uint64 {
	const anyCount = 127
	either := x.open | y.open
	switch o.op {
	case il.And:
		return either & x.most() & y.most()
	case il.Or:
		return either &^ x.known &^ y.known
	case il.Xor, il.Not:
		return either
	case il.Add: // a carry is open if it differs between the extremes
		return either | ((x.least() + y.least()) ^ (x.most() + y.most()))
	case il.Sub:
		return either | ((x.least() - y.most()) ^ (x.most() - y.least()))
	case il.Neg:
		return either | (-x.least() ^ -x.most())
	case il.Mul:
		return math.MaxUint64 << min(bits.TrailingZeros64(x.open)+bits.TrailingZeros64(y.most()), bits.TrailingZeros64(y.open)+bits.TrailingZeros64(x.most()))
	case il.Ctz:
		if bits.TrailingZeros64(x.known) < bits.TrailingZeros64(x.open) {
			return 0
		}
	case il.Clz:
		if bits.Len64(x.known) > bits.Len64(x.open) {
			return 0
		}
	case il.Popcount:
		return anyCount
	}
	return math.MaxUint64
}

// isOpen reports whether a relation may hold for some choices and not for others.
func isOpen(cond il.Cond, t il.Type, x, y pattern) bool {
	if cond == il.Eq || cond == il.Ne {
		return (x.known^y.known)&^(x.open|y.open) == 0
	}
	var sign uint64 // flipping it turns the signed order into the unsigned one
	if !cond.IsUnsigned() {
		sign = 1 << (t.Bits() - 1)
	}
	x.known, y.known = (x.known^sign)&^x.open, (y.known^sign)&^y.open
	holdsOf := func(a, b uint64) bool { return holds(cond, FromBits(t, int64(a^sign)), FromBits(t, int64(b^sign))) }
	return holdsOf(x.least(), y.most()) != holdsOf(x.most(), y.least())
}

func dependentFloatBits(o operation, args []datum) words {
	switch last := &args[len(args)-1]; {
	case o.op == il.Neg:
		return last.arbitraryBits()
	case o.op == il.Abs:
		return floatOperation(il.Abs, o.t, []Value{{last.arbitraryBits(), o.t}}).words
	case !isSurelyNaN(&args[0]) && !isSurelyNaN(last) && !isSurelyNaN(&args[len(args)/2]):
		if o.op == il.Cmp {
			return words{1}
		}
		return allBits(o.t)
	case o.op == il.Min || o.op == il.Max:
		return last.arbitraryBits()
	}
	return words{} // a comparison is unordered, and any other result is chosen anew
}
