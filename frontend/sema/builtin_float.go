package sema

import (
	"strconv"
	"strings"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// floatBuiltin returns the rule for a builtin on floating or complex numbers.
func floatBuiltin(stem string) builtinRule {
	switch stem {
	case "isgreater", "isgreaterequal", "isless", "islessequal":
		op := map[string]tree.Op{"isgreater": tree.Gt, "isgreaterequal": tree.Ge, "isless": tree.Lt, "islessequal": tree.Le}[stem]
		return comparison(func(b *builtinCall, x, y tree.Expr) tree.Expr { return b.quietly(x, op, y) })
	case "islessgreater":
		return comparison(func(b *builtinCall, x, y tree.Expr) tree.Expr {
			return b.op(b.quietly(x, tree.Lt, y), tree.Or, b.quietly(x, tree.Gt, y))
		})
	case "isunordered":
		return comparison((*builtinCall).areUnordered)
	case "fpclassify":
		return takes(6, (*builtinCall).classify)
	case "complex":
		return takes(2, (*builtinCall).complex)
	}
	if test := classifier(stem); test != nil {
		return takes(1, func(b *builtinCall) tree.Expr {
			if !b.args[0].Type().IsFloat() {
				return b.wrong(0, "of a real floating type")
			}
			return test(b, b.hold(b.arg(0, b.args[0].Type())))
		})
	}
	for _, suffix := range [...]string{"", "f", "l", "q", "f16", "f32", "f64", "f128", "f32x", "f64x"} {
		if stem, ok := strings.CutSuffix(stem, suffix); ok {
			if rule := typedFloatBuiltin(stem, suffix); rule.expand != nil {
				return rule
			}
		}
	}
	return builtinRule{}
}

// classifier returns the test for a builtin that takes any floating type, or nil.
func classifier(stem string) func(*builtinCall, tree.Expr) tree.Expr {
	switch stem {
	case "isnan":
		return (*builtinCall).isNaN
	case "isinf", "isinf_sign":
		return (*builtinCall).infinitySign
	case "isfinite":
		return (*builtinCall).isFinite
	case "isnormal":
		return (*builtinCall).isNormal
	case "signbit":
		return (*builtinCall).signbit
	}
	return nil
}

// typedFloatBuiltin returns the rule for a builtin whose type is given by a suffix.
func typedFloatBuiltin(stem, suffix string) builtinRule {
	typed := func(n int, expand func(*builtinCall, *ctype.Type) tree.Expr) builtinRule {
		return takes(n, func(b *builtinCall) tree.Expr { return expand(b, b.c.floatNamed(suffix)) })
	}
	switch stem {
	case "inf", "huge_val":
		return typed(0, (*builtinCall).infinity)
	case "nan", "nans":
		return typed(1, func(b *builtinCall, t *ctype.Type) tree.Expr { return b.nan(t, stem == "nan") })
	case "fabs":
		return typed(1, func(b *builtinCall, t *ctype.Type) tree.Expr { return b.fabs(b.arg(0, t)) })
	case "copysign":
		return typed(2, (*builtinCall).copysign)
	case "sqrt":
		if suffix == "" || suffix == "f" || suffix == "f32" || suffix == "f64" || suffix == "f32x" {
			return typed(1, (*builtinCall).sqrt)
		}
	case "creal", "cimag":
		return typed(1, func(b *builtinCall, t *ctype.Type) tree.Expr {
			return b.c.value(b.c.complexPart(b.pos, b.arg(0, ctype.ComplexOf(t)), stem == "cimag"))
		})
	case "conj":
		return typed(1, func(b *builtinCall, t *ctype.Type) tree.Expr {
			return b.c.unaryArithmetic(b.pos, '~', b.arg(0, ctype.ComplexOf(t)))
		})
	case "finite":
		stem = "isfinite"
		fallthrough
	case "isnan", "isinf", "signbit":
		return typed(1, func(b *builtinCall, t *ctype.Type) tree.Expr { return classifier(stem)(b, b.hold(b.arg(0, t))) })
	}
	return builtinRule{}
}

func comparison(test func(b *builtinCall, x, y tree.Expr) tree.Expr) builtinRule {
	return takes(2, func(b *builtinCall) tree.Expr {
		x, y := b.args[0], b.args[1]
		if !x.Type().IsReal() || !y.Type().IsReal() || !x.Type().IsFloat() && !y.Type().IsFloat() {
			return b.c.errorf(b.pos, "'%s' needs real arguments, at least one of them floating", b.name)
		}
		return test(b, b.hold(x), b.hold(y))
	})
}

func (b *builtinCall) infinity(t *ctype.Type) tree.Expr {
	return makeFloat(b.pos, t, constant.Infinity(t.Kind))
}

func (b *builtinCall) nan(t *ctype.Type, quiet bool) tree.Expr {
	text, ok := literalText(b.args[0])
	payload, err := strconv.ParseUint(text, 0, 64)
	if !ok || err != nil && text != "" {
		return b.c.refuse(b.pos, "'%s' of anything but a literal that is empty or a number", b.name)
	}
	return makeFloat(b.pos, t, constant.NaN(t.Kind, quiet, constant.Int{Lo: payload}))
}

func (b *builtinCall) fabs(x tree.Expr) tree.Expr {
	if k, ok := x.(*tree.FloatConst); ok {
		return makeFloat(b.pos, k.T, floatOf(k).WithSign(false))
	}
	return builtin(b.pos, x.Type(), tree.Fabs, x)
}

func (b *builtinCall) sqrt(t *ctype.Type) tree.Expr {
	x := b.arg(0, t)
	if k, ok := x.(*tree.FloatConst); ok && !floatOf(k).Signbit() && (b.c.mayRound() || floatOf(k).HasExactSqrt()) {
		return makeFloat(b.pos, k.T, floatOf(k).Sqrt())
	}
	return builtin(b.pos, t, tree.Sqrt, x)
}

func (b *builtinCall) copysign(t *ctype.Type) tree.Expr {
	x, y := b.arg(0, t), b.arg(1, t)
	magnitude, xKnown := x.(*tree.FloatConst)
	if sign, ok := y.(*tree.FloatConst); ok && xKnown {
		return makeFloat(b.pos, t, floatOf(magnitude).WithSign(floatOf(sign).Signbit()))
	}
	return builtin(b.pos, t, tree.Copysign, x, y)
}

func (b *builtinCall) signbit(x tree.Expr) tree.Expr {
	if k, ok := x.(*tree.FloatConst); ok {
		return truthConst(b.pos, floatOf(k).Signbit())
	}
	return builtin(b.pos, intType(), tree.Signbit, x)
}

func (b *builtinCall) isNaN(x tree.Expr) tree.Expr { return b.op(x, tree.Ne, x) }

func (b *builtinCall) areUnordered(x, y tree.Expr) tree.Expr {
	return b.op(b.isNaN(x), tree.Or, b.isNaN(y))
}

// quietly orders two held values. Unlike the operator, it raises no exception for a NaN (C11 7.12.14).
func (b *builtinCall) quietly(x tree.Expr, op tree.Op, y tree.Expr) tree.Expr {
	if b.c.mayRound() {
		return b.op(x, op, y)
	}
	return b.choose(b.areUnordered(x, y), b.number(0), b.op(x, op, y))
}

func (b *builtinCall) isFinite(x tree.Expr) tree.Expr {
	return b.quietly(b.fabs(x), tree.Lt, b.infinity(x.Type()))
}

func (b *builtinCall) isNormal(x tree.Expr) tree.Expr {
	smallest := makeFloat(b.pos, x.Type(), constant.SmallestNormal(x.Type().Kind))
	return b.op(b.isFinite(x), tree.And, b.quietly(b.fabs(x), tree.Ge, smallest))
}

// infinitySign is 1 for positive infinity, -1 for negative infinity, and otherwise 0.
func (b *builtinCall) infinitySign(x tree.Expr) tree.Expr {
	infinity := b.infinity(x.Type())
	return b.op(b.op(x, tree.Eq, infinity), tree.Sub, b.op(x, tree.Eq, foldUnary(b.pos, tree.Neg, infinity)))
}

// classify picks one of its first five arguments: for a NaN, an infinity, a
// normal number, a subnormal one and zero.
func (b *builtinCall) classify() tree.Expr {
	if !b.args[5].Type().IsFloat() {
		return b.wrong(5, "of a real floating type")
	}
	x := b.hold(b.args[5])
	result := b.arg(4, intType())
	tests := [...]tree.Expr{b.isNaN(x), b.infinitySign(x), b.isNormal(x), x}
	for i := len(tests) - 1; i >= 0; i-- {
		result = b.choose(tests[i], b.arg(i, intType()), result)
	}
	return result
}

func (b *builtinCall) complex() tree.Expr {
	re, im := b.args[0], b.args[1]
	if !re.Type().IsFloat() || !ctype.Compatible(re.Type(), im.Type()) {
		return b.c.errorf(b.pos, "'%s' needs two arguments of one real floating type", b.name)
	}
	return makeComplex(b.pos, b.arg(0, re.Type()), b.arg(1, im.Type()))
}
