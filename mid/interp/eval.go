package interp

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"minicc/mid/il"
)

// EvalError says why an operation has no one result.
type EvalError string

func (e EvalError) Error() string { return string(e) }

// The errors of Eval.
const (
	// ErrUnspecified comes with one of the values that the operation may give.
	ErrUnspecified    EvalError = "the result is unspecified"
	ErrDivisionByZero EvalError = "division by zero"
	ErrOverflow       EvalError = "the quotient overflows"
	// ErrNotPure is for an operation whose result does not depend on its operands alone.
	ErrNotPure EvalError = "the operation is not a function of its operands"
)

// Eval applies a pure operation with the result type t to well-typed operands;
// cond is the relation of a Cmp. It defines what the operations mean, for the
// interpreter, for the checkers, and for tests of the optimiser's folds.
func Eval(op il.Op, t il.Type, cond il.Cond, args ...Value) (Value, error) {
	if !op.Is(il.Computes) || len(args) == 0 {
		return Value{}, ErrNotPure
	}
	x := args[0]
	switch {
	case op.Is(il.Identity) || op == il.Bitcast:
		return x.as(t), nil
	case op == il.Select && !x.Type.IsVector():
		if x.unsigned() != 0 {
			return args[1], nil
		}
		return args[2], nil
	case op.Is(il.MovesLanes):
		return rearrange(op, t, args)
	case t.IsVector():
		return laneByLane(op, t, cond, args)
	case op == il.Cmp:
		return truth(t, holds(cond, x, args[1])), nil
	case op.Info().Shape == il.Convert:
		return convert(op, t, x)
	case t.IsFloat():
		return floatOperation(op, t, args), nil
	}
	n, err := intOperation(op, t, x, args[len(args)-1])
	return FromBits(t, n), err
}

func truth(t il.Type, b bool) Value {
	if b {
		return FromBits(t, 1)
	}
	return Value{Type: t}
}

func intOperation(op il.Op, t il.Type, a, b Value) (int64, error) {
	x, y, ux, uy := a.Bits(), b.Bits(), a.unsigned(), b.unsigned()
	width := uint64(t.Bits())
	switch op {
	case il.Add:
		return x + y, nil
	case il.Sub:
		return x - y, nil
	case il.Mul:
		return x * y, nil
	case il.DivS, il.DivU, il.RemS, il.RemU:
		return divide(op, t, a, b)
	case il.MulHiS:
		product := new(big.Int).Mul(big.NewInt(x), big.NewInt(y))
		return product.Rsh(product, uint(width)).Int64(), nil
	case il.MulHiU:
		high, low := bits.Mul64(ux, uy)
		return int64(high<<(64-width) | low>>width), nil
	case il.And:
		return x & y, nil
	case il.Or:
		return x | y, nil
	case il.Xor:
		return x ^ y, nil
	case il.MinS:
		return min(x, y), nil
	case il.MaxS:
		return max(x, y), nil
	case il.MinU:
		return int64(min(ux, uy)), nil
	case il.MaxU:
		return int64(max(ux, uy)), nil
	case il.Shl:
		return x << (uy % width), nil
	case il.ShrS:
		return x >> (uy % width), nil
	case il.ShrU:
		return int64(ux >> (uy % width)), nil
	case il.RotL:
		return int64(ux<<(uy%width) | ux>>(width-uy%width)), nil
	case il.Neg:
		return -x, nil
	case il.Not:
		return ^x, nil
	case il.Abs:
		return x ^ x>>63 - x>>63, nil
	case il.Clz:
		return int64(bits.LeadingZeros64(ux)) - int64(64-width), unspecifiedIf(x == 0)
	case il.Ctz:
		return int64(min(uint64(bits.TrailingZeros64(ux)), width)), unspecifiedIf(x == 0)
	case il.Popcount:
		return int64(bits.OnesCount64(ux)), nil
	case il.Bswap:
		return int64(bits.ReverseBytes64(ux << (64 - width))), nil
	}
	return 0, ErrNotPure
}

func unspecifiedIf(condition bool) error {
	if condition {
		return ErrUnspecified
	}
	return nil
}

func divide(op il.Op, t il.Type, a, b Value) (int64, error) {
	x, y := a.Bits(), b.Bits()
	switch {
	case y == 0:
		return 0, ErrDivisionByZero
	case op == il.DivU:
		return int64(a.unsigned() / b.unsigned()), nil
	case op == il.RemU:
		return int64(a.unsigned() % b.unsigned()), nil
	case y == -1 && x != 0 && t.Wrap(-x) == x:
		return 0, ErrOverflow
	case op == il.DivS:
		return x / y, nil
	}
	return x % y, nil
}

func floatOperation(op il.Op, t il.Type, args []Value) Value {
	a, b := args[0], args[len(args)-1]
	signBit := 8*t.StoredSize() - 1
	switch op {
	case il.Neg:
		a.words[signBit/64] ^= 1 << (signBit % 64)
		return a
	case il.Abs:
		a.words[signBit/64] &^= 1 << (signBit % 64)
		return a
	case il.Min, il.Max:
		if op == il.Min && holds(il.FLt, a, b) || op == il.Max && holds(il.FGt, a, b) {
			return a
		}
		return b
	}
	if t > il.F64 || op == il.MulAdd && t == il.F32 {
		return exactArithmetic(op, big.ToNearestEven, args).round(t)
	}
	// An F64 has over twice the digits of an F32, so rounding an F32's result twice does no harm.
	x, y := a.Float(), b.Float()
	switch op {
	case il.Add:
		return Float(t, x+y)
	case il.Sub:
		return Float(t, x-y)
	case il.Mul:
		return Float(t, x*y)
	case il.Div:
		return Float(t, x/y)
	case il.Sqrt:
		return Float(t, math.Sqrt(x))
	case il.Floor:
		return Float(t, math.Floor(x))
	case il.Ceil:
		return Float(t, math.Ceil(x))
	case il.Chop:
		return Float(t, math.Trunc(x))
	}
	return Float(t, math.FMA(x, args[1].Float(), y))
}

// holds reports whether the relation holds of two scalars.
func holds(cond il.Cond, a, b Value) bool {
	order, ordered := 0, true
	switch {
	case cond.IsFloat():
		order, ordered = compareFloats(a, b)
	case cond.IsUnsigned():
		order = cmp.Compare(a.unsigned(), b.unsigned())
	default:
		order = cmp.Compare(a.Bits(), b.Bits())
	}
	switch cond {
	case il.Eq, il.FEq:
		return ordered && order == 0
	case il.LtS, il.LtU, il.FLt:
		return ordered && order < 0
	case il.GtS, il.GtU, il.FGt:
		return ordered && order > 0
	case il.FLe:
		return ordered && order <= 0
	case il.FGe:
		return ordered && order >= 0
	case il.Ordered:
		return ordered
	}
	return !holds(cond.Negated(), a, b)
}

func compareFloats(a, b Value) (order int, ordered bool) {
	if a.Type <= il.F64 {
		x, y := a.Float(), b.Float()
		return cmp.Compare(x, y), !math.IsNaN(x) && !math.IsNaN(y)
	}
	x, y := toExact(a), toExact(b)
	if x.isNaN() || y.isNaN() {
		return 0, false
	}
	return x.Cmp(y.Float), true
}

func convert(op il.Op, t il.Type, x Value) (Value, error) {
	switch op {
	case il.SExt, il.Trunc:
		return FromBits(t, x.Bits()), nil
	case il.ZExt:
		return FromBits(t, int64(x.unsigned())), nil
	case il.SToF:
		if n := x.Bits(); -1<<53 <= n && n <= 1<<53 {
			return Float(t, float64(n)), nil
		}
		return exact{new(big.Float).SetInt64(x.Bits())}.round(t), nil
	case il.UToF:
		return exact{new(big.Float).SetUint64(x.unsigned())}.round(t), nil
	case il.FConv:
		if x.Type <= il.F64 {
			return Float(t, x.Float()), nil
		}
		return toExact(x).round(t), nil
	}
	outOfRange := FromBits(t, 1<<(t.Bits()-1))
	whole := toExact(x)
	if whole.isNaN() || whole.IsInf() {
		return outOfRange, ErrUnspecified
	}
	switch n, _ := whole.Int(nil); {
	case op == il.FToS && n.IsInt64() && t.Wrap(n.Int64()) == n.Int64():
		return FromBits(t, n.Int64()), nil
	case op == il.FToU && n.IsUint64() && n.BitLen() <= int(t.Bits()):
		return FromBits(t, int64(n.Uint64())), nil
	}
	return outOfRange, ErrUnspecified
}

// laneByLane applies a scalar operation to each lane. A scalar operand serves every lane.
func laneByLane(op il.Op, t il.Type, cond il.Cond, args []Value) (result Value, unspecified error) {
	result.Type = t
	var scalars [3]Value
	for i := range t.Lanes() {
		for j, arg := range args {
			if scalars[j] = arg; arg.Type.IsVector() {
				scalars[j] = arg.Lane(i)
			}
		}
		lane, err := Eval(op, t.Elem(), cond, scalars[:len(args)]...)
		if errors.Is(err, ErrUnspecified) {
			unspecified = err
		} else if err != nil {
			return result, err
		}
		if op == il.Cmp {
			result.setLane(i, -lane.Bits())
		} else {
			result.setLane(i, lane.Bits())
		}
	}
	return result, unspecified
}

// rearrange evaluates the operations that move lanes.
func rearrange(op il.Op, t il.Type, args []Value) (result Value, unspecified error) {
	result.Type = t
	if x := args[0]; op == il.Signs {
		for i := range x.Type.Lanes() {
			result.words[0] |= uint64(x.Lane(i).Bits() >> 63 & (1 << i))
		}
		return result, nil
	}
	for i := range t.Lanes() {
		operand, from, ok := laneSource(op, t, args, i)
		if !ok {
			unspecified = ErrUnspecified
			continue
		}
		lane := args[operand].Lane(from)
		lane, _ = Eval(laneConversion(op, t, lane.Type), t.Elem(), 0, lane)
		result.setLane(i, lane.Bits())
	}
	return result, unspecified
}

// laneSource returns the operand, and the lane of it, that goes to lane i of the result, unless that is arbitrary.
func laneSource(op il.Op, t il.Type, args []Value, i int) (operand, lane int, ok bool) {
	n, lanes := int(args[min(1, len(args)-1)].Bits()), t.Lanes()
	switch op {
	case il.SetLane:
		if i == n {
			return 2, 0, true
		}
		return 0, i, true
	case il.Splat:
		return 0, 0, true
	case il.Narrow:
		return 2 * i / lanes, i % (lanes / 2), true
	case il.SlideOut:
		return 0, i + n, i+n < lanes
	case il.Shuffle:
		index, each := int(args[2].Lane(i).Bits()), args[0].Type.Lanes()
		return index / each, index % each, index != il.AnyLane
	case il.Permute:
		return 0, int(args[1].Lane(i).Bits()) & (lanes - 1), true
	}
	return 0, n*lanes + i, true
}

// laneConversion returns what op does to a lane on its way.
func laneConversion(op il.Op, to, from il.Type) il.Op {
	switch {
	case to.Elem() == from:
		return il.Copy
	case from.IsFloat():
		return il.FConv
	case op == il.WidenU:
		return il.ZExt
	case op == il.WidenS:
		return il.SExt
	}
	return il.Trunc
}
