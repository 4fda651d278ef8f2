package vector

import (
	"math/bits"
	"slices"

	"minicc/mid/il"
)

// span is the signed integers from low to high, inclusive.
type span struct{ low, high int64 }

func fullSpan(t il.Type) span { return span{-1 << (t.Bits() - 1), 1<<(t.Bits()-1) - 1} }

func (x span) join(y span) span   { return span{min(x.low, y.low), max(x.high, y.high)} }
func (x span) within(y span) bool { return y.low <= x.low && x.high <= y.high }
func (x span) isNatural() bool    { return x.low >= 0 }

// bits returns how many low bits tell the members of x apart. A natural span needs no sign.
func (x span) bits() int64 {
	if x.isNatural() {
		return max(1, int64(bits.Len64(uint64(x.high))))
	}
	return 1 + int64(bits.Len64(uint64(^x.low|max(x.high, 0))))
}

// maxSpanDepth bounds the lets that are looked at for one span.
const maxSpanDepth = 32

// spanOf bounds the integer v. It takes no branch into account, so the bounds
// also hold in the lanes that a mask leaves out.
func (b *body) spanOf(v il.Value) span { return b.spanAt(v, 0) }

func (b *body) spanAt(v il.Value, depth int) span {
	if n, ok := b.Proc.IntValue(v); ok {
		return span{n, n}
	}
	info := b.value(v)
	if info.span == nil {
		x := fullSpan(b.Proc.TypeOf(v))
		info.sound = !b.Polys.Poison.May(v)
		if let := b.Proc.Def(v); let != nil && depth < maxSpanDepth {
			if y, ok := b.resultSpan(let, depth+1); ok && y.within(x) {
				// Then let does not wrap.
				x, info.sound = y, info.sound || !slices.ContainsFunc(let.Args, b.mayBePoison)
			}
		}
		info.span = &x
	}
	return *info.span
}

// mayBePoison is for a value whose span has been asked for.
func (b *body) mayBePoison(v il.Value) bool { return b.Polys.Poison.May(v) && !b.value(v).sound }

// resultSpan bounds what let would give if it did not wrap.
func (b *body) resultSpan(let *il.Let, depth int) (span, bool) {
	arg := func(i int) span { return b.spanAt(let.Args[i], depth) }
	switch let.Op {
	case il.Cmp:
		return span{0, 1}, true
	case il.SExt, il.Trunc:
		return arg(0), true
	case il.Freeze:
		x := arg(0)
		return x, !b.mayBePoison(let.Args[0])
	case il.ZExt:
		if x := arg(0); x.isNatural() {
			return x, true
		}
		return span{0, 1<<b.Proc.TypeOf(let.Args[0]).Bits() - 1}, true
	case il.Select:
		return arg(1).join(arg(2)), true
	case il.Neg:
		return binarySpan(il.Sub, let.Type, span{}, arg(0))
	case il.Abs:
		x := arg(0)
		return span{0, max(x.high, -x.low)}, x.within(fullSpan(il.I32))
	}
	if shape := let.Op.Info().Shape; len(let.Args) == 2 && (shape == il.Uniform || shape == il.Shift) {
		return binarySpan(let.Op, let.Type, arg(0), arg(1))
	}
	return span{}, false
}

func binarySpan(op il.Op, t il.Type, x, y span) (span, bool) {
	isCount := op.Info().Shape == il.Shift && y.low == y.high
	if isCount {
		y.low &= t.Bits() - 1
		y.high = y.low
	}
	natural := x.isNatural() && y.isNatural()
	isDivisor := y.low == y.high && y.low > 0
	switch {
	case op == il.MinS, op == il.MinU && natural:
		return span{min(x.low, y.low), min(x.high, y.high)}, true
	case op == il.MaxS, op == il.MaxU && natural:
		return span{max(x.low, y.low), max(x.high, y.high)}, true
	case op == il.And && natural:
		return span{0, min(x.high, y.high)}, true
	case (op == il.And || op == il.MinU) && y.isNatural():
		return span{0, y.high}, true
	case op == il.And && x.isNatural():
		return span{0, x.high}, true
	case (op == il.Or || op == il.Xor) && natural:
		return span{0, 1<<x.join(y).bits() - 1}, true
	case isCount && (op == il.ShrS || op == il.ShrU && natural):
		return span{x.low >> y.low, x.high >> y.low}, true
	case isCount && op == il.ShrU && y.low > 0:
		return span{0, int64(t.Unsigned(-1) >> y.low)}, true
	case isDivisor && (op == il.DivS || op == il.DivU && natural):
		return span{x.low / y.low, x.high / y.low}, true
	case isDivisor && (op == il.RemU || op == il.RemS && natural):
		return span{0, y.low - 1}, true
	case isCount && op == il.Shl && y.low < 31:
		op, y = il.Mul, span{1 << y.low, 1 << y.low}
	}
	// Within these bounds, the arithmetic here cannot overflow.
	if !x.join(y).within(fullSpan(il.I32)) {
		return span{}, false
	}
	switch op {
	case il.Add:
		return span{x.low + y.low, x.high + y.high}, true
	case il.Sub:
		return span{x.low - y.high, x.high - y.low}, true
	case il.Mul:
		a, b, c, d := x.low*y.low, x.low*y.high, x.high*y.low, x.high*y.high
		return span{min(a, b, c, d), max(a, b, c, d)}, true
	}
	return span{}, false
}
