package constant

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// Float is a floating-point number: a kind from ctype.Float16 to ctype.Float128,
// and the encoding of the number in that format.
type Float struct {
	Kind ctype.Kind
	Bits Int
}

// A format is a binary format of IEEE 754, or the x87's.
type format struct {
	precision    uint // bits of the significand
	fractionBits uint // those that are stored: the x87 stores the leading one
	exponentBits uint
}

var formats = [...]format{
	ctype.Float16:  {11, 10, 5},
	ctype.Float:    {24, 23, 8},
	ctype.Double:   {53, 52, 11},
	ctype.Float80:  {64, 64, 15},
	ctype.Float128: {113, 112, 15},
}

func (f format) maxExponent() int { return 1<<f.exponentBits - 1 }
func (f format) bias() int        { return f.maxExponent() / 2 }
func (f format) leadingOne() Int  { return Int{Lo: 1}.ShiftLeft(f.precision - 1) }

// pack encodes a number from a biased exponent and a whole significand.
func pack(k ctype.Kind, negative bool, exponent int, significand Int) Float {
	f := formats[k]
	if negative {
		exponent |= 1 << f.exponentBits
	}
	return Float{k, FromInt64(int64(exponent)).ShiftLeft(f.fractionBits).Or(significand.Truncate(f.fractionBits, false))}
}

// unpack returns the biased exponent, and the bits after the leading one.
func (x Float) unpack() (exponent int, fraction Int) {
	f := formats[x.Kind]
	return int(x.Bits.ShiftRight(f.fractionBits, false).Lo) & f.maxExponent(), x.Bits.Truncate(f.precision-1, false)
}

// Infinity returns positive infinity.
func Infinity(k ctype.Kind) Float {
	f := formats[k]
	return pack(k, false, f.maxExponent(), f.leadingOne())
}

// SmallestNormal returns the least positive number that is not subnormal.
func SmallestNormal(k ctype.Kind) Float { return pack(k, false, 1, formats[k].leadingOne()) }

// NaN returns a positive NaN with the given payload.
func NaN(k ctype.Kind, quiet bool, payload Int) Float {
	f := formats[k]
	payload = payload.Truncate(f.precision-2, false)
	if quiet {
		payload = payload.Or(f.leadingOne().ShiftRight(1, false))
	} else if payload.IsZero() {
		payload = f.leadingOne().ShiftRight(2, false)
	}
	return pack(k, false, f.maxExponent(), f.leadingOne().Or(payload))
}

// IsNaN reports whether x is not a number.
func (x Float) IsNaN() bool {
	exponent, fraction := x.unpack()
	return exponent == formats[x.Kind].maxExponent() && !fraction.IsZero()
}

// IsInf reports whether x is an infinity.
func (x Float) IsInf() bool { return x.WithSign(false) == Infinity(x.Kind) }

// Signbit reports whether the sign of x is set.
func (x Float) Signbit() bool { return x != x.WithSign(false) }

// WithSign returns x with its sign set or clear.
func (x Float) WithSign(negative bool) Float {
	f := formats[x.Kind]
	position := f.fractionBits + f.exponentBits
	x.Bits = x.Bits.Truncate(position, false)
	if negative {
		x.Bits = x.Bits.Or(Int{Lo: 1}.ShiftLeft(position))
	}
	return x
}

// working returns a number with bits to spare over every format. It truncates,
// so that round, which knows whether anything was lost, rounds only once.
func working() *big.Float { return new(big.Float).SetPrec(192).SetMode(big.ToZero) }

// exact returns the value of x, which is not a NaN.
func (x Float) exact() *big.Float {
	f := formats[x.Kind]
	exponent, significand := x.unpack()
	z := working()
	if exponent == f.maxExponent() {
		return z.SetInf(x.Signbit())
	}
	if exponent != 0 {
		significand = significand.Or(f.leadingOne())
	}
	z.SetInt(significand.unsignedBig())
	z.SetMantExp(z, max(exponent, 1)-f.bias()-int(f.precision-1))
	if x.Signbit() {
		z.Neg(z)
	}
	return z
}

// round encodes z, the result of one operation on a working number, to the
// nearest value of a format, with ties to even.
func round(k ctype.Kind, z *big.Float) Float {
	f := formats[k]
	if z.IsInf() {
		return Infinity(k).WithSign(z.Signbit())
	}
	exponent := max(z.MantExp(nil)-1+f.bias(), 1)
	scaled := working().Abs(z)
	withGuard, accuracy := scaled.SetMantExp(scaled, int(f.precision)-(exponent-f.bias())).Int(nil)
	sticky := accuracy != big.Exact || z.Acc() != big.Exact
	significand := fromBig(withGuard).ShiftRight(1, false)
	if withGuard.Bit(0) == 1 && (sticky || significand.Lo&1 == 1) {
		significand = significand.Add(Int{Lo: 1})
	}
	switch significand.ShiftRight(f.precision-1, false).Lo {
	case 0: // subnormal, or zero
		exponent = 0
	case 2: // rounded up to a power of two
		exponent, significand = exponent+1, f.leadingOne()
	}
	if exponent >= f.maxExponent() {
		return Infinity(k).WithSign(z.Signbit())
	}
	return pack(k, z.Signbit(), exponent, significand)
}

// FloatFromInt converts x, of type t.
func FloatFromInt(k ctype.Kind, x Int, t *ctype.Type) Float {
	return round(k, working().SetInt(x.Big(t)))
}

// Convert converts x to another format.
func (x Float) Convert(k ctype.Kind) Float {
	if k == x.Kind {
		return x
	}
	if x.IsNaN() {
		_, fraction := x.unpack()
		payload := fraction.ShiftLeft(128-formats[x.Kind].precision).ShiftRight(128-formats[k].precision, false)
		return NaN(k, true, payload).WithSign(x.Signbit())
	}
	return round(k, x.exact())
}

// ToInt converts x to the integer type t. Where C leaves the result undefined it
// is, as in gcc, the nearest value of t, and 0 for a NaN.
func (x Float) ToInt(t *ctype.Type) Int {
	if x.IsNaN() {
		return Int{}
	}
	lowest, highest := Range(t.Bits(), t.IsSigned())
	z := x.exact()
	switch {
	case z.Cmp(working().SetInt(lowest.Big(t))) < 0:
		return lowest
	case z.Cmp(working().SetInt(highest.Big(t))) > 0:
		return highest
	}
	n, _ := z.Int(nil)
	return fromBig(n)
}

// CompareFloats returns -1, 0 or 1 as x is below, equal to or above y, unless
// they are unordered.
func CompareFloats(x, y Float) (order int, ordered bool) {
	if x.IsNaN() || y.IsNaN() {
		return 0, false
	}
	return x.exact().Cmp(y.exact()), true
}

// FloatBinary applies Add, Sub, Mul or Div. An invalid operation, such as 0/0,
// gives a positive NaN and false; the NaN that hardware gives depends on the target.
func FloatBinary(op tree.Op, x, y Float) (Float, bool) {
	if x.IsNaN() {
		return x, true
	}
	if y.IsNaN() {
		return y, true
	}
	if z := unroundedBinary(op, x, y); z != nil {
		return round(x.Kind, z), true
	}
	return NaN(x.Kind, true, Int{}), false
}

// unroundedBinary applies an operator to two numbers, and returns a working
// number, or nil if the operation is invalid.
func unroundedBinary(op tree.Op, x, y Float) *big.Float {
	a, b := x.exact(), y.exact()
	if op == tree.Sub {
		op, b = tree.Add, b.Neg(b)
	}
	switch {
	case op == tree.Add && !(a.IsInf() && b.IsInf() && a.Sign() != b.Sign()):
		return working().Add(a, b)
	case op == tree.Mul && !(a.IsInf() && b.Sign() == 0 || a.Sign() == 0 && b.IsInf()):
		return working().Mul(a, b)
	case op == tree.Div && !(a.IsInf() && b.IsInf() || a.Sign() == 0 && b.Sign() == 0):
		return working().Quo(a, b)
	}
	return nil
}

// Sqrt returns the square root of a float or double that is not negative. The
// host's is correctly rounded, and a double has bits enough to round again.
func (x Float) Sqrt() Float {
	if x.IsNaN() {
		return x
	}
	root := math.Sqrt(math.Float64frombits(x.Convert(ctype.Double).Bits.Lo))
	return Float{ctype.Double, Int{Lo: math.Float64bits(root)}}.Convert(x.Kind)
}

// ParseFloat returns the number nearest to a well-formed decimal or hexadecimal
// floating constant without its suffix.
func ParseFloat(k ctype.Kind, text string) Float {
	// The only error left is one of range, and it comes with an infinity.
	switch k {
	case ctype.Float:
		value, _ := strconv.ParseFloat(text, 32)
		return Float{k, Int{Lo: uint64(math.Float32bits(float32(value)))}}
	case ctype.Double:
		value, _ := strconv.ParseFloat(text, 64)
		return Float{k, Int{Lo: math.Float64bits(value)}}
	}
	value, ok := new(big.Rat).SetString(clampExponent(strings.ToLower(text)))
	if !ok {
		return Infinity(k)
	}
	return round(k, working().SetRat(value))
}

// clampExponent brings an absurd exponent down to one that is just as far
// beyond every format, so that the exact value is of a reasonable size.
func clampExponent(text string) string {
	marker := "e"
	if strings.HasPrefix(text, "0x") {
		marker = "p"
	}
	digits, exponentText, found := strings.Cut(text, marker)
	if !found {
		return text
	}
	exponent, _ := strconv.ParseInt(exponentText, 10, 64) // saturates
	limit := int64(17000 + 4*len(digits))
	return digits + marker + strconv.FormatInt(min(max(exponent, -limit), limit), 10)
}
