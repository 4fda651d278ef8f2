package analysis

import (
	"math"

	"minicc/mid/il"
)

// Interval is the signed integers from lo to hi, inclusive. It is empty if lo > hi.
type Interval struct{ Lo, Hi int64 }

func FullInterval(t il.Type) Interval { return Interval{t.Min(), t.Max()} }

func (x Interval) IsEmpty() bool            { return x.Lo > x.Hi }
func (x Interval) Within(y Interval) bool   { return y.Lo <= x.Lo && x.Hi <= y.Hi }
func (x Interval) Meet(y Interval) Interval { return Interval{max(x.Lo, y.Lo), min(x.Hi, y.Hi)} }
func (x Interval) Join(y Interval) Interval { return Interval{min(x.Lo, y.Lo), max(x.Hi, y.Hi)} }
func (x Interval) crossesZero() bool        { return x.Lo < 0 && x.Hi >= 0 }

// unsigned returns the least and the greatest member as they are ordered without a sign.
func (x Interval) unsigned() (least, greatest int64) {
	if x.crossesZero() {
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

// given returns x without members that stand in the relation cond to no member of y.
func (x Interval) given(t il.Type, cond il.Cond, y Interval) Interval {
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

// saturate returns the result of an operation on two numbers of type t, or the
// nearest number of that type, and reports whether it is the result itself.
func saturate(op il.Op, t il.Type, x, y int64) (n int64, exact bool) {
	n, _ = foldInt(op, il.I64, x, y)
	negative := x < 0
	switch op {
	case il.Add:
		exact = il.I64.SumFits(x, y)
	case il.Sub:
		exact = (x < y) == (n < 0)
	default:
		exact, negative = foldMulHi(il.MulHiS, il.I64, x, y) == n>>63, (x < 0) != (y < 0)
	}
	switch {
	case exact:
		return min(max(n, t.Min()), t.Max()), n == t.Wrap(n)
	case negative:
		return t.Min(), false
	}
	return t.Max(), false
}

// plus, minus and times bound the results that fit t, and report whether all do.
func (x Interval) plus(t il.Type, y Interval) (r Interval, fits bool) {
	lo, loFits := saturate(il.Add, t, x.Lo, y.Lo)
	hi, hiFits := saturate(il.Add, t, x.Hi, y.Hi)
	return Interval{lo, hi}, loFits && hiFits
}

func (x Interval) minus(t il.Type, y Interval) (r Interval, fits bool) {
	lo, loFits := saturate(il.Sub, t, x.Lo, y.Hi)
	hi, hiFits := saturate(il.Sub, t, x.Hi, y.Lo)
	return Interval{lo, hi}, loFits && hiFits
}

func (x Interval) times(t il.Type, y Interval) (r Interval, fits bool) {
	r, fits = noInterval(), true
	for _, corner := range [...][2]int64{{x.Lo, y.Lo}, {x.Lo, y.Hi}, {x.Hi, y.Lo}, {x.Hi, y.Hi}} {
		n, exact := saturate(il.Mul, t, corner[0], corner[1])
		r, fits = r.Join(Interval{n, n}), fits && exact
	}
	return r, fits
}
