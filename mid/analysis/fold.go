package analysis

import (
	"math"
	"math/bits"

	"minicc/mid/il"
)

// Fold returns the constant that the pure operation of l gives on args, or None.
// It declines where the operation is stuck or its result is unspecified, and
// where arithmetic gives a NaN, whose bits depend on the target.
// An operation that has no case here is not folded. This does not call interp.Eval,
// because the checker of constants takes that as the meaning.
func Fold(p *il.Proc, l *il.Let, args []il.Value) il.Value {
	if len(args) == 0 || len(args) > 2 || !l.Type.HasConstants() {
		return il.None
	}
	x, y := &p.Values[args[0]], &p.Values[args[len(args)-1]]
	if x.Kind != il.Number || y.Kind != il.Number || x.Type.IsVector() {
		return il.None
	}
	result, ok := foldScalars(l.Op, l.Type, l.Cond, x.Type, x.Bits, y.Bits)
	if !ok {
		return il.None
	}
	return p.FromBits(l.Type, result)
}

// foldScalars applies op, whose result is a t and whose first operand has the type from.
func foldScalars(op il.Op, t il.Type, cond il.Cond, from il.Type, x, y int64) (result int64, ok bool) {
	switch {
	case op == il.Cmp:
		return il.Truth(Compare(cond, from, x, y)), true
	case op.Info().Shape == il.Convert:
		return foldConversion(op, t, from, x)
	case t.IsInt():
		return foldInt(op, t, x, y)
	}
	return foldFloat(op, t, x, y)
}

func foldInt(op il.Op, t il.Type, x, y int64) (result int64, ok bool) {
	ux, uy, width := t.Unsigned(x), t.Unsigned(y), t.Bits()
	count := y & (width - 1)
	switch op {
	case il.Add:
		return x + y, true
	case il.Sub:
		return x - y, true
	case il.Mul:
		return x * y, true
	case il.DivS, il.DivU, il.RemS, il.RemU:
		return foldDivision(op, t, x, y)
	case il.MulHiS, il.MulHiU:
		return foldMulHi(op, t, x, y), true
	case il.And:
		return x & y, true
	case il.Or:
		return x | y, true
	case il.Xor:
		return x ^ y, true
	case il.MinS:
		return min(x, y), true
	case il.MaxS:
		return max(x, y), true
	case il.MinU:
		return int64(min(ux, uy)), true
	case il.MaxU:
		return int64(max(ux, uy)), true
	case il.Shl:
		return x << count, true
	case il.ShrS:
		return x >> count, true
	case il.ShrU:
		return int64(ux >> count), true
	case il.RotL:
		return int64(ux<<count | ux>>(width-count)), true
	case il.Neg:
		return -x, true
	case il.Not:
		return ^x, true
	case il.Abs:
		return max(x, -x), true
	case il.Clz:
		return width - int64(bits.Len64(ux)), x != 0
	case il.Ctz:
		return int64(bits.TrailingZeros64(ux)), x != 0
	case il.Popcount:
		return int64(bits.OnesCount64(ux)), true
	case il.Bswap:
		return int64(bits.ReverseBytes64(ux) >> (64 - width)), true
	}
	return 0, false
}

func foldDivision(op il.Op, t il.Type, x, y int64) (result int64, ok bool) {
	switch {
	case y == 0:
		return 0, false
	case op == il.DivU:
		return int64(t.Unsigned(x) / t.Unsigned(y)), true
	case op == il.RemU:
		return int64(t.Unsigned(x) % t.Unsigned(y)), true
	case x == t.Min() && y == -1:
		return 0, false
	case op == il.DivS:
		return x / y, true
	}
	return x % y, true
}

func foldMulHi(op il.Op, t il.Type, x, y int64) int64 {
	high, _ := bits.Mul64(uint64(x), uint64(y))
	switch {
	case t == il.I64 && op == il.MulHiU:
		return int64(high)
	case t == il.I64:
		return int64(high) - x>>63&y - y>>63&x
	case op == il.MulHiU:
		return int64(t.Unsigned(x) * t.Unsigned(y) >> t.Bits())
	}
	return x * y >> t.Bits()
}

func toFloat(t il.Type, n int64) float64 {
	if t == il.F32 {
		return float64(math.Float32frombits(uint32(n)))
	}
	return math.Float64frombits(uint64(n))
}

func fromFloat(t il.Type, x float64) (result int64, ok bool) {
	if t == il.F32 {
		return int64(math.Float32bits(float32(x))), !math.IsNaN(x)
	}
	return int64(math.Float64bits(x)), !math.IsNaN(x)
}

// foldFloat computes an F32 as an F64 and rounds again, which is exact for these operations.
func foldFloat(op il.Op, t il.Type, xBits, yBits int64) (result int64, ok bool) {
	x, y := toFloat(t, xBits), toFloat(t, yBits)
	switch op {
	case il.Add:
		return fromFloat(t, x+y)
	case il.Sub:
		return fromFloat(t, x-y)
	case il.Mul:
		return fromFloat(t, x*y)
	case il.Div:
		return fromFloat(t, x/y)
	case il.Sqrt:
		return fromFloat(t, math.Sqrt(x))
	case il.Floor:
		return fromFloat(t, math.Floor(x))
	case il.Ceil:
		return fromFloat(t, math.Ceil(x))
	case il.Chop:
		return fromFloat(t, math.Trunc(x))
	case il.Neg:
		return xBits ^ t.Min(), true
	case il.Abs:
		return xBits & t.Max(), true
	case il.Min, il.Max:
		if op == il.Min && x < y || op == il.Max && x > y {
			return xBits, true
		}
		return yBits, true
	}
	return 0, false
}

func foldConversion(op il.Op, to, from il.Type, n int64) (result int64, ok bool) {
	switch op {
	case il.SExt, il.Trunc, il.Bitcast:
		return n, true
	case il.ZExt:
		return int64(from.Unsigned(n)), true
	case il.FConv:
		return fromFloat(to, toFloat(from, n))
	case il.SToF:
		return roundInteger(to, n)
	case il.UToF:
		return roundInteger(to, from.Unsigned(n))
	}
	x, limit := math.Trunc(toFloat(from, n)), math.Ldexp(1, int(to.Bits()))
	if op == il.FToS {
		return int64(x), -limit/2 <= x && x < limit/2
	}
	return int64(uint64(x)), 0 <= x && x < limit
}

// roundInteger rounds once: going to F32 by way of F64 would round twice.
func roundInteger[Integer int64 | uint64](to il.Type, n Integer) (result int64, ok bool) {
	if to == il.F32 {
		return fromFloat(to, float64(float32(n)))
	}
	return fromFloat(to, float64(n))
}

// Compare reports whether cond holds of two numbers of type t.
func Compare(cond il.Cond, t il.Type, x, y int64) bool {
	switch cond {
	case il.Eq:
		return x == y
	case il.LtS:
		return x < y
	case il.GtS:
		return x > y
	case il.LtU:
		return uint64(x) < uint64(y)
	case il.GtU:
		return uint64(x) > uint64(y)
	case il.FEq:
		return toFloat(t, x) == toFloat(t, y)
	case il.FLt:
		return toFloat(t, x) < toFloat(t, y)
	case il.FGt:
		return toFloat(t, x) > toFloat(t, y)
	case il.FLe:
		return toFloat(t, x) <= toFloat(t, y)
	case il.FGe:
		return toFloat(t, x) >= toFloat(t, y)
	case il.Ordered:
		return !math.IsNaN(toFloat(t, x)) && !math.IsNaN(toFloat(t, y))
	}
	return !Compare(cond.Negated(), t, x, y)
}
