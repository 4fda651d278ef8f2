package analysis

import (
	"math/bits"

	"minicc/mid/il"
)

// IntervalOfLet is [IntervalOfOp] for l, whose result is an integer. Its integer operands lie where of says.
func IntervalOfLet(p *il.Proc, l *il.Let, of func(il.Value) Interval) (r Interval, fits bool) {
	switch {
	case l.Op == il.Cmp:
		return Interval{0, 1}, true
	case !l.Op.Is(il.Computes) || !p.TypeOf(l.Args[0]).IsInt():
		return FullInterval(l.Type), true
	case l.Op == il.Select:
		return of(l.Args[1]).Join(of(l.Args[2])), true
	}
	x, y := l.Args[0], l.Args[len(l.Args)-1]
	if r, fits = IntervalOfOp(l.Op, l.Type, p.TypeOf(x), of(x), of(y)); l.Op == il.Mul && x == y {
		r.Lo = max(r.Lo, 0)
	}
	return r, fits
}

// IntervalOfOp is the transfer function of ranges. It bounds the results of the type t that op gives without
// overflow, on a member of x, which has the type from, and one of y. It reports whether there is never an
// overflow. A unary operation ignores y. An operation that has no case here may give anything.
func IntervalOfOp(op il.Op, t, from il.Type, x, y Interval) (r Interval, fits bool) {
	switch {
	case op == il.Add:
		return x.plus(t, y)
	case op == il.Sub:
		return x.minus(t, y)
	case op == il.Neg:
		return Interval{}.minus(t, x)
	case op == il.Mul:
		return x.times(t, y)
	case op == il.Shl && y.Within(Interval{0, t.Bits() - 2}):
		return x.times(t, Interval{1 << y.Lo, 1 << y.Hi})
	case op == il.ZExt && !x.IsNatural():
		return Interval{0, int64(from.AllOnes())}, true
	case op == il.Copy || op == il.SExt || op == il.ZExt || op == il.Trunc && x.Within(FullInterval(t)):
		return x, true
	}
	return nonlinearInterval(op, t, x, y), !op.Is(il.Overflows)
}

func nonlinearInterval(op il.Op, t il.Type, x, y Interval) Interval {
	natural, isCount := x.IsNatural() && y.IsNatural(), y.Within(Interval{0, t.Bits() - 1})
	switch {
	case op == il.MinS, op == il.MinU && natural:
		return Interval{min(x.Lo, y.Lo), min(x.Hi, y.Hi)}
	case op == il.MaxS, op == il.MaxU && natural:
		return Interval{max(x.Lo, y.Lo), max(x.Hi, y.Hi)}
	case op == il.And && natural:
		return Interval{0, min(x.Hi, y.Hi)}
	case (op == il.And || op == il.MinU) && y.Lo >= 0:
		return Interval{0, y.Hi}
	case (op == il.And || op == il.MinU || op == il.RemU || op == il.DivU) && x.Lo >= 0 && y.Lo <= 0:
		return Interval{0, x.Hi}
	case (op == il.Or || op == il.Xor) && natural:
		return Interval{0, 1<<bits.Len64(uint64(x.Hi|y.Hi)) - 1}
	case (op == il.ShrS || op == il.ShrU && x.Lo >= 0) && isCount:
		return Interval{min(x.Lo>>y.Lo, x.Lo>>y.Hi), max(x.Hi>>y.Lo, x.Hi>>y.Hi)}
	case (op == il.ShrS || op == il.ShrU) && x.Lo >= 0:
		return Interval{0, x.Hi}
	case op == il.ShrU && isCount && y.Lo > 0:
		return Interval{0, int64(t.AllOnes() >> y.Lo)}
	case (op == il.DivS || op == il.DivU && x.Lo >= 0) && y.Lo > 0:
		return Interval{min(x.Lo/y.Lo, x.Lo/y.Hi), max(x.Hi/y.Lo, x.Hi/y.Hi)}
	case op == il.DivU && y.Lo > 1:
		return Interval{0, int64(t.AllOnes() / uint64(y.Lo))}
	case (op == il.RemU || op == il.RemS && x.Lo >= 0) && y.Lo >= 0 && y.Hi > 0:
		return Interval{0, y.Hi - 1}
	case op == il.RemS && x.Lo >= 0:
		return Interval{0, x.Hi}
	case op == il.RemS && y.Lo >= 0 && y.Hi > 0:
		return Interval{1 - y.Hi, y.Hi - 1}
	case op == il.Abs && x.Lo > t.Min():
		return Interval{0, max(-x.Lo, x.Hi)}
	case op == il.Popcount:
		return Interval{0, t.Bits()}
	}
	return FullInterval(t)
}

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
