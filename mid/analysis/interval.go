package analysis

import (
	"math"
	"math/bits"

	"minicc/mid/il"
)

// Interval is the signed integers from Lo to Hi, inclusive. It is empty if Lo > Hi.
type Interval struct{ Lo, Hi int64 }

// FullInterval returns all the integers of the type t.
func FullInterval(t il.Type) Interval { return Interval{t.Min(), t.Max()} }

// Only returns the interval that holds n alone.
func Only(n int64) Interval { return Interval{n, n} }

// UpTo returns the interval from zero to n.
func UpTo(n int64) Interval { return Interval{0, n} }

// Intervals are sets: Meet is their intersection, and Join the least interval around their union.

func (x Interval) IsEmpty() bool            { return x.Lo > x.Hi }
func (x Interval) Within(y Interval) bool   { return y.Lo <= x.Lo && x.Hi <= y.Hi }
func (x Interval) Meet(y Interval) Interval { return Interval{max(x.Lo, y.Lo), min(x.Hi, y.Hi)} }
func (x Interval) Join(y Interval) Interval { return Interval{min(x.Lo, y.Lo), max(x.Hi, y.Hi)} }
func (x Interval) IsNatural() bool          { return x.Lo >= 0 }

// Bits returns how many low bits tell the members of x apart. Natural numbers need no sign.
func (x Interval) Bits() int64 {
	if x.IsNatural() {
		return max(1, int64(bits.Len64(uint64(x.Hi))))
	}
	return 1 + int64(bits.Len64(uint64(^x.Lo|max(x.Hi, 0))))
}

// unsigned returns the least and the greatest member as they are ordered without a sign.
func (x Interval) unsigned() (least, greatest int64) {
	if x.Lo < 0 && x.Hi >= 0 {
		return 0, -1
	}
	return x.Lo, x.Hi
}

// Decides tells whether cond holds between all members of x and y, or between none.
func (x Interval) Decides(t il.Type, cond il.Cond, y Interval) (holds, known bool) {
	if cond.IsEquality() {
		same := x.Lo == x.Hi && x == y
		return same == (cond == il.Eq), same || x.Meet(y).IsEmpty()
	}
	xLo, xHi, yLo, yHi := x.Lo, x.Hi, y.Lo, y.Hi
	if cond.IsUnsigned() {
		xLo, xHi = x.unsigned()
		yLo, yHi = y.unsigned()
	}
	holds = Compare(cond, t, xLo, yHi)
	return holds, holds == Compare(cond, t, xHi, yLo)
}

// Given returns x without members that stand in the relation cond to no member of y.
func (x Interval) Given(t il.Type, cond il.Cond, y Interval) Interval {
	switch {
	case cond == il.Eq:
		return x.Meet(y)
	case cond == il.Ne && y.Lo == y.Hi && x.Lo == y.Lo && x.Lo < x.Hi:
		x.Lo++
	case cond == il.Ne && y.Lo == y.Hi && x.Hi == y.Lo && x.Lo < x.Hi:
		x.Hi--
	case cond == il.LeS, cond == il.LtS && y.Hi > t.Min():
		x.Hi = min(x.Hi, y.Hi-il.Truth(cond == il.LtS))
	case cond == il.GeS, cond == il.GtS && y.Lo < t.Max():
		x.Lo = max(x.Lo, y.Lo+il.Truth(cond == il.GtS))
	case (cond == il.LeU || cond == il.LtU) && y.Lo >= 0:
		return x.Meet(Interval{0, y.Hi - il.Truth(cond == il.LtU)})
	case (cond == il.GeU || cond == il.GtU) && x.Lo >= 0 && y.Lo >= 0 && y.Lo < t.Max():
		x.Lo = max(x.Lo, y.Lo+il.Truth(cond == il.GtU))
	}
	return x
}

func noInterval() Interval { return Interval{math.MaxInt64, math.MinInt64} }
