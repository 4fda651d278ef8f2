package smt

import "fmt"

// Two bit vectors differ if they do at some position. To follow one position through shifts and masks takes only sums of small numbers.

const positionBits = 10

// atOneBit returns a formula that can hold exactly if t can.
func atOneBit(t *Term) *Term {
	switch {
	case t.op == "and" || t.op == "or":
		args := make([]*Term, len(t.args))
		for i, arg := range t.args {
			args[i] = atOneBit(arg)
		}
		return t.with(args)
	case t.op == "not" && t.args[0].op == "and" && len(t.counts()) >= 2:
		some := Truth(false)
		for _, arg := range t.args[0].args {
			some = Any(some, atOneBit(Not(arg)))
		}
		return some
	case t.op != "not" || !t.args[0].comparesShifts():
		return t
	}
	x, y, at, f := t.args[0].args[0], t.args[0].args[1], Var(fmt.Sprintf("%x", t.Key), positionBits), follower{bits: map[[2]Key]*Term{}}
	differs := Not(Equal(f.bit(x, at), f.bit(y, at)))
	return All(isBelow(at, x.Bits), differs, All(f.hints...))
}

func (t *Term) comparesShifts() bool {
	return t.op == "=" && t.args[0].Bits != 0 && len(t.counts()) >= 2
}

func isBelow(t *Term, n int) *Term { return Less(t, Number(int64(n), t.Bits), false) }

type follower struct {
	bits map[[2]Key]*Term
	// reads has the terms that cannot be looked into, each with a position and its bit. The hints say that equal positions give equal bits.
	reads [][3]*Term
	hints []*Term
}

// bit returns a bit of t, which means nothing if the position lies beyond it.
func (f *follower) bit(t, at *Term) *Term {
	key := [2]Key{t.Key, at.Key}
	if f.bits[key] == nil {
		f.bits[key] = f.follow(t, at)
	}
	return f.bits[key]
}

func (f *follower) follow(t, at *Term) *Term {
	if len(t.args) == 0 {
		return f.read(t, at)
	}
	x, y := t.args[0], t.args[len(t.args)-1]
	clamped := func(count *Term) *Term {
		return If(isBelow(count, t.Bits), count.Resize(positionBits, false), Number(int64(t.Bits), positionBits))
	}
	withSign := func(at *Term) *Term {
		return f.bit(x, If(isBelow(at, x.Bits), at, Number(int64(x.Bits-1), positionBits)))
	}
	withZeros := func(at *Term) *Term { return All(isBelow(at, x.Bits), f.bit(x, at)) }
	switch op := Op(t.op); {
	case op == And:
		return All(f.bit(x, at), f.bit(y, at))
	case op == Or:
		return Any(f.bit(x, at), f.bit(y, at))
	case op == Xor:
		return Not(Equal(f.bit(x, at), f.bit(y, at)))
	case op == "ite":
		return If(x, f.bit(t.args[1], at), f.bit(y, at))
	case op == "extract":
		return f.bit(x, Add.By(at, int64(t.low)))
	case op == "concat":
		return If(isBelow(at, y.Bits), f.bit(y, at), f.bit(x, Sub.By(at, int64(y.Bits))))
	case op == "sign_extend":
		return withSign(at)
	case op == "zero_extend":
		return withZeros(at)
	case op == ShrS:
		return withSign(Add.Of(at, clamped(y)))
	case op == ShrU:
		return withZeros(Add.Of(at, clamped(y)))
	case op == Shl:
		return All(Not(Less(at, clamped(y), false)), f.bit(x, Sub.Of(at, clamped(y))))
	case op == Sub && y.Equals(1).Is(true) && Op(x.op) == Shl && x.args[0].Equals(1).Is(true):
		return Less(at, clamped(x.args[1]), false)
	}
	return f.read(t, at)
}

func (f *follower) read(t, at *Term) *Term {
	wide := max(t.Bits, positionBits)
	bit := ShrU.Of(t.Resize(wide, false), at.Resize(wide, false)).Extract(0, 1).Equals(1)
	for _, other := range f.reads {
		if other[0].is(t) {
			f.hints = append(f.hints, Implies(Equal(at, other[1]), Equal(bit, other[2])))
		}
	}
	f.reads = append(f.reads, [3]*Term{t, at, bit})
	return bit
}
