package cgen

import "strings"

// The expressions in this file are those that a compiler looks for, and near misses of them.
// Independent random operands would hardly ever form one.

func (x expressions) idiom() (e expr) {
	a, b := x.integer(0), x.integer(0)
	x.choose(
		option{6, func() { e = x.related(a, b) }},
		option{1, func() { e = x.clamp(x.binary(pick(x.generator, "+", "-"), a, b)) }},
		option{1, func() { e = x.binary(">>", x.binary("+", x.binary("+", a, b), number(x.IntN(2))), number(1)) }},
		option{1, func() { e = x.absolute(x.binary("-", a, b)) }},
		option{1, func() { e = x.highProduct(a, b) }},
		option{2, func() {
			e = x.binary(pick(x.generator, "/", "%"), a, number(pick(x.generator, 2, 4, 8, 256, -4, 3, 7, 10, 255)))
		}},
		option{1, func() { e = x.rotate(a, number(pick(x.generator, 1, 7, 8, 13, 16))) }},
		option{1, func() {
			e = x.binary("&", x.binary(">>", a, number(x.IntN(a.typ.bits))), number(1<<x.between(1, 16)-1))
		}},
		option{1, func() {
			mask := x.orConstant(func() expr { return x.integer(0) })
			e = x.binary("|", x.binary("&", a, mask), x.binary("&", b, complement(mask)))
		}},
	)
	return e
}

// related returns an expression in which the same few operands keep meeting each other.
func (x expressions) related(a, b expr) expr {
	operands := []expr{a, a, a, b, b, complement(a), number(pick(x.generator, 0, 1, -1, 2, a.typ.bits-1)), x.constant(a.typ)}
	x.operand = func(bool) expr { return pick(x.generator, operands...) }
	x.noIdioms = true
	return x.integer(x.between(2, 3))
}

// clamp brings e into the span of a narrow type, or nearly.
func (x expressions) clamp(e expr) expr {
	lo, hi := pick(x.generator, u8, i8, u16, i16).span().ints()
	hi += x.IntN(5) / 4
	return conditional(truth("(%v < %d)", e, lo), number(lo), conditional(truth("(%v > %d)", e, hi), number(hi), e))
}

func (x expressions) highProduct(a, b expr) expr {
	types := pick(x.generator, [2]scalar{i16, i32}, [2]scalar{u16, u32}, [2]scalar{i32, i64}, [2]scalar{u32, u64}, [2]scalar{i64, i128}, [2]scalar{u64, u128})
	widen := func(e expr) expr { return x.cast(types[1], x.cast(types[0], e)) }
	return x.cast(types[0], x.binary(">>", x.binary("*", widen(a), widen(b)), number(types[0].bits-x.IntN(5)/4)))
}

// membership tests whether a small value is one of several, or none of them.
func (x expressions) membership() expr {
	base := pick(x.generator, 0, 0, -5, 30, 60, 120)
	v := x.binary("+", x.squeeze(x.integer(0), spanOf(0, pick(x.generator, 7, 15, 63, 127))), number(base))
	equal, join := " == ", " || "
	if x.chance(30) {
		equal, join = " != ", " && "
	}
	tests := make([]string, x.between(2, 6))
	for i := range tests {
		tests[i] = v.text + equal + number(base+x.IntN(pick(x.generator, 8, 16, 70))).text
	}
	return truth("(%s)", strings.Join(tests, join))
}

// rounded applies one of the roundings that some processors have an instruction for.
func (x expressions) rounded(t scalar, e expr) expr {
	return newExpr(t, e.span, "__builtin_%s%s(%v)", pick(x.generator, "floor", "ceil", "trunc"), realSuffix(t), e)
}

// quietComparison is one of those that differ from the operators only on NaNs.
func (x expressions) quietComparison(a, b expr) expr {
	if x.chance(30) {
		return truth("(__builtin_%s(%v) != 0)", pick(x.generator, "isnan", "isinf", "isfinite"), a)
	}
	return truth("(__builtin_%s(%v, %v))", pick(x.generator, "isunordered", "isgreater", "islessequal", "islessgreater"), a, b)
}
