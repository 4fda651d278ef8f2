package opt

import "minicc/mid/il"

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
