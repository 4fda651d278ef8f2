package opt

import (
	"math"

	"minicc/mid/il"
)

// interval is the signed integers from lo to hi, inclusive. It is empty if lo > hi.
type interval struct{ lo, hi int64 }

func fullInterval(t il.Type) interval { return interval{minInt(t), maxInt(t)} }

func (x interval) isEmpty() bool            { return x.lo > x.hi }
func (x interval) within(y interval) bool   { return y.lo <= x.lo && x.hi <= y.hi }
func (x interval) meet(y interval) interval { return interval{max(x.lo, y.lo), min(x.hi, y.hi)} }
func (x interval) join(y interval) interval { return interval{min(x.lo, y.lo), max(x.hi, y.hi)} }
func (x interval) crossesZero() bool        { return x.lo < 0 && x.hi >= 0 }

// unsigned returns the least and the greatest member as they are ordered without a sign.
func (x interval) unsigned() (least, greatest int64) {
	if x.crossesZero() {
		return 0, -1
	}
	return x.lo, x.hi
}

// decides tells whether cond holds between all members of x and y, or between none.
func (x interval) decides(t il.Type, cond il.Cond, y interval) (holds, known bool) {
	if isEquality(cond) {
		same := x.lo == x.hi && x == y
		return same == (cond == il.Eq), same || x.meet(y).isEmpty()
	}
	xLo, xHi, yLo, yHi := x.lo, x.hi, y.lo, y.hi
	if cond.IsUnsigned() {
		xLo, xHi = x.unsigned()
		yLo, yHi = y.unsigned()
	}
	holds = compare(cond, t, xLo, yHi)
	return holds, holds == compare(cond, t, xHi, yLo)
}

// given returns x without members that stand in the relation cond to no member of y.
func (x interval) given(t il.Type, cond il.Cond, y interval) interval {
	switch {
	case cond == il.Eq:
		return x.meet(y)
	case cond == il.Ne && y.lo == y.hi && x.lo == y.lo && x.lo < x.hi:
		x.lo++
	case cond == il.Ne && y.lo == y.hi && x.hi == y.lo && x.lo < x.hi:
		x.hi--
	case cond == il.LeS, cond == il.LtS && y.hi > minInt(t):
		x.hi = min(x.hi, y.hi-truth(cond == il.LtS))
	case cond == il.GeS, cond == il.GtS && y.lo < maxInt(t):
		x.lo = max(x.lo, y.lo+truth(cond == il.GtS))
	case (cond == il.LeU || cond == il.LtU) && y.lo >= 0:
		return x.meet(interval{0, y.hi - truth(cond == il.LtU)})
	case (cond == il.GeU || cond == il.GtU) && x.lo >= 0 && y.lo >= 0 && y.lo < maxInt(t):
		x.lo = max(x.lo, y.lo+truth(cond == il.GtU))
	}
	return x
}

func noInterval() interval { return interval{math.MaxInt64, math.MinInt64} }

// saturate returns the result of an operation on two numbers of type t, or the
// nearest number of that type, and reports whether it is the result itself.
func saturate(op il.Op, t il.Type, x, y int64) (n int64, exact bool) {
	n, _ = foldInt(op, il.I64, x, y)
	negative := x < 0
	switch op {
	case il.Add:
		exact = sumFits(il.I64, x, y)
	case il.Sub:
		exact = (x < y) == (n < 0)
	default:
		exact, negative = foldMulHi(il.MulHiS, il.I64, x, y) == n>>63, (x < 0) != (y < 0)
	}
	switch {
	case exact:
		return min(max(n, minInt(t)), maxInt(t)), n == t.Wrap(n)
	case negative:
		return minInt(t), false
	}
	return maxInt(t), false
}

// plus, minus and times bound the results that fit t, and report whether all do.
func (x interval) plus(t il.Type, y interval) (r interval, fits bool) {
	lo, loFits := saturate(il.Add, t, x.lo, y.lo)
	hi, hiFits := saturate(il.Add, t, x.hi, y.hi)
	return interval{lo, hi}, loFits && hiFits
}

func (x interval) minus(t il.Type, y interval) (r interval, fits bool) {
	lo, loFits := saturate(il.Sub, t, x.lo, y.hi)
	hi, hiFits := saturate(il.Sub, t, x.hi, y.lo)
	return interval{lo, hi}, loFits && hiFits
}

func (x interval) times(t il.Type, y interval) (r interval, fits bool) {
	r, fits = noInterval(), true
	for _, corner := range [...][2]int64{{x.lo, y.lo}, {x.lo, y.hi}, {x.hi, y.lo}, {x.hi, y.hi}} {
		n, exact := saturate(il.Mul, t, corner[0], corner[1])
		r, fits = r.join(interval{n, n}), fits && exact
	}
	return r, fits
}
