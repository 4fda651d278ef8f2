package interp

import (
	"math"
	"math/big"

	"minicc/mid/il"
)

// An exact is a floating-point value without a format. The formats that Go
// lacks, and all conversions, are computed exactly or nearly so and rounded once.
type exact struct{ *big.Float } // nil for a NaN

// A format describes the bits of a floating-point type.
type format struct {
	precision, exponentBits int
	explicitOne             bool // the leading bit of the significand is stored
}

func formatOf(t il.Type) format {
	switch t {
	case il.F32:
		return format{24, 8, false}
	case il.F64:
		return format{53, 11, false}
	case il.F80:
		return format{64, 15, true}
	}
	return format{113, 15, false}
}

func (f format) fractionBits() int {
	if f.explicitOne {
		return f.precision
	}
	return f.precision - 1
}

func (f format) topExponent() int { return 1<<f.exponentBits - 1 }

// unit returns the power of two of the last place, in a number with the given biased exponent.
func (f format) unit(biased int) int { return max(biased, 1) - f.topExponent()/2 - f.precision + 1 }

func toExact(v Value) exact {
	f := formatOf(v.Type)
	bits := new(big.Int).SetUint64(v.words[1])
	bits.Lsh(bits, 64).Or(bits, new(big.Int).SetUint64(v.words[0]))
	top := new(big.Int).Rsh(bits, uint(f.fractionBits()))
	significand := bits.Sub(bits, new(big.Int).Lsh(top, uint(f.fractionBits())))
	biased, negative := int(top.Int64())&f.topExponent(), top.Bit(f.exponentBits) == 1
	if biased == f.topExponent() {
		if significand.SetBit(significand, f.precision-1, 0).Sign() != 0 {
			return exact{}
		}
		return exact{new(big.Float).SetInf(negative)}
	}
	if biased != 0 && !f.explicitOne {
		significand.SetBit(significand, f.precision-1, 1)
	}
	x := new(big.Float).SetPrec(uint(f.precision)).SetInt(significand)
	if x.SetMantExp(x, f.unit(biased)); negative {
		x.Neg(x)
	}
	return exact{x}
}

func (x exact) isNaN() bool { return x.Float == nil }

func (x exact) String() string {
	if x.isNaN() {
		return "NaN"
	}
	return x.Text('g', -1)
}

// round returns the nearest value of type t, and on a tie the even one.
func (x exact) round(t il.Type) Value {
	v, _ := x.roundBy(big.ToNearestEven, t)
	return v
}

// roundBy returns a value of type t. Of the exceptions, it reports inexact and overflow.
func (x exact) roundBy(mode big.RoundingMode, t il.Type) (Value, exceptions) {
	var raised exceptions
	f := formatOf(t)
	significand, biased := big.NewInt(0), f.topExponent()
	if x.isNaN() {
		significand.SetBit(significand, f.precision-2, 1)
	} else if !x.IsInf() {
		significand, biased, raised = x.digits(mode, f)
	}
	if biased >= f.topExponent() && f.explicitOne {
		significand.SetBit(significand, f.precision-1, 1)
	} else if !f.explicitOne {
		significand.SetBit(significand, f.precision-1, 0)
	}
	bits := big.NewInt(int64(biased))
	if !x.isNaN() && x.Signbit() {
		bits.SetBit(bits, f.exponentBits, 1)
	}
	bits.Lsh(bits, uint(f.fractionBits())).Or(bits, significand)
	v := Value{Type: t}
	v.words[0] = new(big.Int).And(bits, new(big.Int).SetUint64(math.MaxUint64)).Uint64()
	v.words[1] = bits.Rsh(bits, 64).Uint64()
	return v, raised
}

// digits rounds the magnitude of a finite x to a significand and a biased exponent.
func (x exact) digits(mode big.RoundingMode, f format) (significand *big.Int, biased int, raised exceptions) {
	biased = max(x.MantExp(nil)-1+f.topExponent()/2, 1)
	scaled := new(big.Float).SetMantExp(x.Float, -f.unit(biased))
	significand, _ = scaled.Abs(scaled).Int(nil)
	rest := scaled.Sub(scaled, new(big.Float).SetInt(significand))
	if rest.Sign() != 0 || x.Acc() != big.Exact {
		raised = inexact
	}
	nearest, outwards := mode == big.ToNearestEven, mode == big.ToPositiveInf && !x.Signbit() || mode == big.ToNegativeInf && x.Signbit()
	if c := rest.Cmp(big.NewFloat(0.5)); outwards && rest.Sign() != 0 || nearest && (c > 0 || c == 0 && significand.Bit(0) == 1) {
		significand.Add(significand, big.NewInt(1))
	}
	switch n := significand.BitLen(); {
	case n > f.precision:
		significand, biased = significand.Rsh(significand, 1), biased+1
	case n < f.precision:
		biased = 0
	}
	switch one := big.NewInt(1); {
	case biased < f.topExponent():
		return significand, biased, raised
	case nearest || outwards:
		return new(big.Int), f.topExponent(), overflow | inexact
	default: // the largest finite number
		return significand.Lsh(one, uint(f.precision)).Sub(significand, one), f.topExponent() - 1, overflow | inexact
	}
}

// Working precisions at which rounding twice is harmless: over twice the widest
// format's for one operation, and the whole range of exponents for a fused one.
const (
	workingPrecision = 256
	fusedPrecision   = 1 << 17
	// rootPrecision drops the last digits of a square root, which big does not round exactly.
	rootPrecision = workingPrecision - 16
)

// exactArithmetic computes Add, Sub, Mul, Div, Sqrt or MulAdd, for a result that is to be rounded by mode.
func exactArithmetic(op il.Op, mode big.RoundingMode, args []Value) (result exact) {
	var x [3]*big.Float
	for i, arg := range args {
		if x[i] = toExact(arg).Float; x[i] == nil {
			return exact{}
		}
	}
	defer func() {
		if failure := recover(); failure != nil {
			result = exact{}
			if _, invalid := failure.(big.ErrNaN); !invalid {
				panic(failure)
			}
		}
	}()
	z := new(big.Float).SetPrec(workingPrecision).SetMode(mode)
	switch op {
	case il.Add:
		add(z, x[0], x[1])
	case il.Sub:
		add(z, x[0], new(big.Float).Neg(x[1]))
	case il.Mul:
		z.Mul(x[0], x[1])
	case il.Div:
		z.Quo(x[0], x[1])
	case il.Sqrt:
		z.Set(new(big.Float).SetPrec(workingPrecision).Sqrt(x[0]).SetPrec(rootPrecision))
	case il.MulAdd:
		add(z.SetPrec(fusedPrecision), new(big.Float).SetPrec(workingPrecision).Mul(x[0], x[1]), x[2])
	case il.Floor, il.Ceil, il.Chop:
		toWhole(z.Set(x[0]), op)
	}
	return exact{z}
}

// toWhole rounds z to a whole number of the same sign.
func toWhole(z *big.Float, op il.Op) {
	if z.IsInf() || z.IsInt() {
		return
	}
	isNegative := z.Signbit()
	magnitude, _ := z.Abs(z).Int(nil)
	if op == il.Floor && isNegative || op == il.Ceil && !isNegative {
		magnitude.Add(magnitude, big.NewInt(1))
	}
	if z.SetInt(magnitude); isNegative {
		z.Neg(z)
	}
}

// add is z.Add, except that zeros of opposite signs too give -0 when rounding downwards.
func add(z, x, y *big.Float) {
	if z.Add(x, y); z.Sign() == 0 && z.Mode() == big.ToNegativeInf && x.Signbit() != y.Signbit() {
		z.Neg(z.Abs(z))
	}
}
