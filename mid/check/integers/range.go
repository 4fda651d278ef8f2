package integers

import (
	"math"

	"minicc/mid/il"
)

// Range is the signed numbers from Lo to Hi, inclusive. There are none if Lo > Hi.
type Range struct{ Lo, Hi int64 }

// Full returns all the numbers of the integer type t.
func Full(t il.Type) Range { return Range{t.Min(), t.Max()} }

// Only returns the range that holds n alone.
func Only(n int64) Range { return Range{n, n} }

func nothing() Range        { return Range{math.MaxInt64, math.MinInt64} }
func atLeast(n int64) Range { return Range{n, math.MaxInt64} }
func atMost(n int64) Range  { return Range{math.MinInt64, n} }

// IsEmpty reports whether x holds no number.
func (x Range) IsEmpty() bool { return x.Lo > x.Hi }

// Within reports whether y holds all that x does.
func (x Range) Within(y Range) bool { return x.IsEmpty() || y.Lo <= x.Lo && x.Hi <= y.Hi }

// IsNatural reports whether x holds no negative number.
func (x Range) IsNatural() bool { return x.Within(atLeast(0)) }

// Meet returns the numbers that both hold.
func (x Range) Meet(y Range) Range { return Range{max(x.Lo, y.Lo), min(x.Hi, y.Hi)} }

// Join returns the least range around both.
func (x Range) Join(y Range) Range {
	switch {
	case x.IsEmpty():
		return y
	case y.IsEmpty():
		return x
	}
	return Range{min(x.Lo, y.Lo), max(x.Hi, y.Hi)}
}

// given returns the least range around the members of x that stand in the relation cond to some member of y.
func (x Range) given(cond il.Cond, y Range) Range {
	if !cond.IsUnsigned() {
		return x.comparing(cond.Outcomes(), y)
	}
	// Without a sign, the negative numbers come after the others, and each half keeps its order.
	xLow, xHigh, yLow, yHigh := x.Meet(atLeast(0)), x.Meet(atMost(-1)), y.Meet(atLeast(0)), y.Meet(atMost(-1))
	r := xLow.comparing(cond.Outcomes(), yLow).Join(xHigh.comparing(cond.Outcomes(), yHigh))
	if cond.Outcomes()&il.Less != 0 && !yHigh.IsEmpty() {
		r = r.Join(xLow)
	}
	if cond.Outcomes()&il.Greater != 0 && !yLow.IsEmpty() {
		r = r.Join(xHigh)
	}
	return r
}

// comparing is given for the outcomes of a signed comparison.
func (x Range) comparing(outcomes il.Outcomes, y Range) Range {
	r := nothing()
	if y.IsEmpty() {
		return r
	}
	if outcomes&il.Less != 0 && y.Hi > math.MinInt64 {
		r = x.Meet(atMost(y.Hi - 1))
	}
	if outcomes&il.Equal != 0 {
		r = r.Join(x.Meet(y))
	}
	if outcomes&il.Greater != 0 && y.Lo < math.MaxInt64 {
		r = r.Join(x.Meet(atLeast(y.Lo + 1)))
	}
	return r
}
