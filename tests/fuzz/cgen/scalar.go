package cgen

import (
	"fmt"
	"math/big"
	"strconv"
)

// A scalar is an arithmetic type.
type scalar struct {
	name         string
	bits         int
	signed, real bool
}

var (
	boolean = scalar{name: "_Bool", bits: 1}
	i8      = scalar{name: "i8", bits: 8, signed: true}
	u8      = scalar{name: "u8", bits: 8}
	i16     = scalar{name: "i16", bits: 16, signed: true}
	u16     = scalar{name: "u16", bits: 16}
	i32     = scalar{name: "i32", bits: 32, signed: true}
	u32     = scalar{name: "u32", bits: 32}
	i64     = scalar{name: "i64", bits: 64, signed: true}
	u64     = scalar{name: "u64", bits: 64}
	i128    = scalar{name: "i128", bits: 128, signed: true}
	u128    = scalar{name: "u128", bits: 128}
	f32     = scalar{name: "f32", bits: 32, real: true}
	f64     = scalar{name: "f64", bits: 64, real: true}
	// long double differs between the targets. It only carries values, and is read as a double.
	longDouble = scalar{name: "long double", bits: 128, real: true}
)

func (t scalar) String() string { return t.name }

func (t scalar) span() span {
	if t.real {
		return span{}
	}
	return bitSpan(t.bits, t.signed)
}

func (t scalar) unsigned() scalar { return scalar{name: "u" + strconv.Itoa(t.bits), bits: t.bits} }

func (t scalar) promoted() scalar {
	if t.bits < 32 {
		return i32
	}
	return t
}

// common returns the type of the usual arithmetic conversions.
func common(a, b scalar) scalar {
	a, b = a.promoted(), b.promoted()
	if a.real && !b.real || a.real == b.real && (a.bits > b.bits || a.bits == b.bits && !a.signed) {
		return a
	}
	return b
}

// An expr is an expression without side effects, in parentheses if it needs any.
type expr struct {
	text string
	typ  scalar
	span span
}

func (e expr) String() string { return e.text }

// newExpr returns an expression whose exact result has the given span, before it wraps or is rounded.
// The ends of a floating-point span are kept exact in a float, so that rounding cannot pass them.
func newExpr(t scalar, s span, format string, args ...any) expr {
	if t.real && !s.within(bitSpan(24, true)) || !t.real && !s.within(t.span()) {
		s = t.span()
	}
	return expr{fmt.Sprintf(format, args...), t, s}
}

func number(n int) expr {
	if n < 0 {
		return newExpr(i32, spanOf(n, n), "(%d)", n)
	}
	return newExpr(i32, spanOf(n, n), "%d", n)
}

// literal writes a value of an integer type.
func literal(t scalar, value *big.Int) expr {
	s := span{value, value}
	switch {
	case t.bits == 128:
		bits := new(big.Int).And(value, u128.span().hi)
		return newExpr(t, s, "(%v)((u128)%#xul << 64 | %#xul)", t, new(big.Int).Rsh(bits, 64), bits.And(bits, u64.span().hi))
	case t.bits < 32:
		return number(int(value.Int64()))
	}
	suffix := map[scalar]string{u32: "u", i64: "l", u64: "ul"}[t]
	switch {
	case t.signed && value.Cmp(t.span().lo) == 0:
		return newExpr(t, s, "(-%v%s - 1)", t.span().hi, suffix)
	case value.Sign() < 0:
		return newExpr(t, s, "(%v%s)", value, suffix)
	}
	return newExpr(t, s, "%v%s", value, suffix)
}

// value returns a number in a span: small, near a power of two or an end, a run of ones, or any.
func (g *generator) value(s span) *big.Int {
	one, bits := big.NewInt(1), s.magnitude().BitLen()+1
	v := big.NewInt(int64(g.between(-2, 2)))
	g.choose(
		option{5, func() { v.SetInt64(int64(g.between(-4, 17))) }},
		option{3, func() { v.Add(v, new(big.Int).Lsh(one, g.UintN(uint(bits)))) }},
		option{1, func() { v.Sub(v, new(big.Int).Lsh(one, g.UintN(uint(bits)))) }},
		option{1, func() { v.Add(v, pick(g, s.lo, s.hi)) }},
		option{1, func() { v.Lsh(bitSpan(g.between(1, bits), false).hi, g.UintN(uint(bits))) }},
		option{3, func() { v.Mul(new(big.Int).SetUint64(g.Uint64()), new(big.Int).SetUint64(g.Uint64()|1)) }},
	)
	count := new(big.Int).Sub(s.hi, s.lo)
	return v.Add(v.Mod(v.Sub(v, s.lo), count.Add(count, one)), s.lo)
}

func (g *generator) constant(t scalar) expr {
	if !t.real {
		return literal(t, g.value(t.span()))
	}
	suffix := ""
	if t == f32 {
		suffix = "f"
	} else {
		t = f64
	}
	if g.chance(6) {
		return newExpr(t, span{}, "(%s%s)", pick(g, "-0.0", "1e30", "-3e9", "1e-40", "16777217.0", "0x1p63", "4294967295.5"), suffix)
	}
	return newExpr(t, spanOf(-10, 10), "(%s%s%s)", pick(g, "", "", "-"), pick(g, "0.0", "1.0", "2.0", "0.5", "0.25", "0.1", "0.3", "1.5", "3.0", "0.999", "7.7"), suffix)
}

// scalarType returns one of the scene's types.
func (g *generator) scalarType() scalar {
	switch {
	case len(g.reals) == 0 || !g.chance(g.realChance):
		return pick(g, g.integers...)
	case g.hasLongDouble && g.chance(30):
		return longDouble
	}
	return pick(g, g.reals...)
}
