package cgen

import (
	"math/big"
	"strings"
)

// The functions in this file apply an operator to any operands, and change them if they have to
// for the result to be defined.

// cast converts e, guarding a floating-point value that may not fit.
func (g *generator) cast(t scalar, e expr) expr {
	if e.typ.real && !t.real && t != boolean && !e.span.within(t.span()) {
		e = g.toInteger(e)
	}
	if e.typ == t {
		return e
	}
	return newExpr(t, e.span, "(%v)%v", t, e)
}

func (g *generator) toInteger(e expr) expr {
	switch {
	case !e.typ.real:
		return e
	case e.span.known():
		return g.cast(pick(g, i32, i32, i64), e)
	}
	t := pick(g, i32, i32, u32, i64, u64)
	return newExpr(t, t.span(), "to_%v(%v)", t, e)
}

// squeeze brings an integer into a span that holds 0 and 1.
func (g *generator) squeeze(e expr, s span) expr {
	if e = g.toInteger(e); e.span.within(s) {
		return e
	}
	if narrow := pick(g, i8, u8, i16, u16); narrow.span().within(s) {
		return g.cast(narrow, e)
	}
	count := new(big.Int).Add(s.hi, big.NewInt(1))
	t := i32
	if !count.IsInt64() || count.Int64() >= 1<<31 {
		t = i64
	}
	if g.chance(25) {
		if rest := g.binary("%", e, literal(t, count)); rest.span.within(s) {
			return rest
		}
	}
	return g.binary("&", e, literal(t, bitSpan(count.BitLen()-1, false).hi))
}

func (g *generator) binary(op string, a, b expr) expr {
	a, b = g.safeOperands(op, a, b)
	if op == "-" && a.typ.real && strings.Contains(a.text, "0.0") {
		a = opaque(a) // gcc folds 0.0 - (double)n to a negation, which gives -0.0 for 0
	}
	t, s := exactResult(op, a, b)
	return newExpr(t, s, "(%v %s %v)", a, op, b)
}

// exactResult returns the type of a op b, and its span before any wrapping.
func exactResult(op string, a, b expr) (scalar, span) {
	if op == "<<" || op == ">>" {
		return a.typ.promoted(), a.span.apply(op, b.span)
	}
	t := common(a.typ, b.typ)
	if t.real && op == "/" {
		return t, span{}
	}
	return t, convertedSpan(t, a).apply(op, convertedSpan(t, b))
}

func convertedSpan(t scalar, e expr) span { return newExpr(t, e.span, "").span }

// safeOperands changes only b if it can, so that the caller may write a op= b.
func (g *generator) safeOperands(op string, a, b expr) (expr, expr) {
	if common(a.typ, b.typ).real {
		return a, b
	}
	switch op {
	case "/", "%":
		b = g.divisor(a, b)
	case "<<", ">>":
		b = g.squeeze(b, spanOf(0, a.typ.promoted().bits-1))
	}
	t, s := exactResult(op, a, b)
	switch {
	case !t.signed:
	case op == "<<" && !(a.span.nonNegative() && s.within(t.span())):
		a = g.cast(t.unsigned(), a)
	case !s.within(t.span()) && t == i32 && g.chance(25):
		return g.safeOperands(op, a, g.cast(i64, b))
	case !s.within(t.span()):
		b = g.cast(t.unsigned(), b)
	}
	return a, b
}

// divisor keeps b from 0, and from -1 if a can be the least value of its type.
func (g *generator) divisor(a, b expr) expr {
	t := common(a.typ, b.typ)
	overflows := t.signed && b.span.holds(-1) && a.span.lo.Cmp(t.span().lo) == 0
	if !convertedSpan(t, b).holds(0) && !overflows {
		return b
	}
	b = g.squeeze(b, bitSpan(min(pick(g, 3, 8, 15, 30, 61), t.bits-2), false))
	if t.signed && b.typ.signed && g.chance(30) {
		return g.divisor(a, g.binary("-", number(-2), b))
	}
	return g.divisor(a, g.binary("+", b, number(1)))
}

func (g *generator) negate(e expr) expr {
	t := e.typ.promoted()
	s := spanOf(0, 0).apply("-", e.span)
	if t.signed && !s.within(t.span()) {
		return g.negate(g.cast(t.unsigned(), e))
	}
	return newExpr(t, s, "(-%v)", e)
}

func complement(e expr) expr {
	return newExpr(e.typ.promoted(), spanOf(-1, -1).apply("-", e.span), "(~%v)", e)
}

func truth(format string, args ...any) expr { return newExpr(i32, spanOf(0, 1), format, args...) }

func (g *generator) compare(a, b expr) expr {
	return truth("(%v %s %v)", a, pick(g, "<", "<", "<=", ">", ">", ">=", "==", "!="), b)
}

func conditional(test, a, b expr) expr {
	t := common(a.typ, b.typ)
	return newExpr(t, convertedSpan(t, a).union(convertedSpan(t, b)), "(%v ? %v : %v)", test, a, b)
}

// extreme returns the lesser or the greater of a and b.
func (g *generator) extreme(a, b expr) expr {
	return conditional(truth("(%v %s %v)", a, pick(g, "<", ">", "<=", ">="), b), a, b)
}

func (g *generator) absolute(e expr) expr {
	if e.typ.real && g.chance(70) {
		return newExpr(e.typ, e.span.union(spanOf(0, 0).apply("-", e.span)), "__builtin_fabs%s(%v)", realSuffix(e.typ), e)
	}
	return conditional(truth("(%v < 0)", e), g.negate(e), e)
}

func realSuffix(t scalar) string {
	if t == f32 {
		return "f"
	}
	return ""
}

func (g *generator) rotate(e, count expr) expr {
	t := pick(g, u8, u16, u32, u32, u64, u64)
	e, count = g.cast(t, e), g.squeeze(count, spanOf(0, t.bits-1))
	directions := pick(g, [2]string{"<<", ">>"}, [2]string{">>", "<<"})
	return newExpr(t, t.span(), "(%v)(%v %s %v | %v %s (-%v & %d))", t, e, directions[0], count, e, directions[1], count, t.bits-1)
}

func (g *generator) bitBuiltin(e expr) expr {
	if g.chance(30) {
		t := pick(g, u16, u32, u64)
		return newExpr(t, t.span(), "__builtin_bswap%d(%v)", t.bits, e)
	}
	name := pick(g, "clz", "ctz", "popcount", "parity", "ffs")
	if name == "clz" || name == "ctz" {
		e = g.binary("|", e, number(1<<g.IntN(31)))
	}
	return newExpr(i32, spanOf(0, 64), "__builtin_%s%s(%v)", name, pick(g, "", "l"), e)
}
