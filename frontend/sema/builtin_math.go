package sema

import (
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// mathBuiltin returns the rule for a mathematical builtin that no function of the library stands for.
func mathBuiltin(stem string) builtinRule {
	switch stem {
	case "tgmath":
		return builtinRule{fewest: 1, most: anyNumber, expand: (*builtinCall).tgmath}
	case "assoc_barrier":
		return takes(1, (*builtinCall).associationBarrier)
	}
	for _, suffix := range [...]string{"", "f", "l"} {
		name, ok := strings.CutSuffix(stem, suffix)
		if !ok {
			continue
		}
		if name == "powi" {
			return takes(2, func(b *builtinCall) tree.Expr { return b.integerPower(b.c.libraryType("fabs" + suffix).Elem) })
		}
		if function, result := roundingTo(name); result != ctype.Invalid {
			return takes(1, func(b *builtinCall) tree.Expr {
				return b.c.convert(b.c.callBuiltin(b.pos, function+suffix, b.args[0]), ctype.Basic(result))
			})
		}
	}
	return builtinRule{}
}

// roundingTo takes apart the name of a builtin that rounds to an integer type.
func roundingTo(name string) (function string, result ctype.Kind) {
	switch name {
	case "iceil", "ifloor":
		return name[1:], ctype.Int
	case "irint", "iround":
		return "l" + name[1:], ctype.Int
	case "lceil", "lfloor":
		return name[1:], ctype.Long
	case "llceil", "llfloor":
		return name[2:], ctype.LongLong
	}
	return "", ctype.Invalid
}

// integerPower squares and multiplies, from the lowest bit of the exponent up.
func (b *builtinCall) integerPower(t *ctype.Type) tree.Expr {
	c, unsigned := b.c, ctype.Basic(ctype.UInt)
	base, exponent := b.hold(b.arg(0, t)), b.hold(b.arg(1, intType()))
	if k, ok := exponent.(*tree.IntConst); ok {
		return b.constantPower(base, int64(k.Lo))
	}
	square := b.variable(base)
	isNegative, one := b.op(exponent, tree.Lt, b.number(0)), c.convert(b.number(1), t)
	magnitude := c.convert(exponent, unsigned)
	rest := b.variable(b.choose(isNegative, b.op(b.number(0), tree.Sub, magnitude), magnitude))
	isOdd := b.op(c.value(rest), tree.And, b.number(1))
	power := b.variable(b.choose(isOdd, c.value(square), one))
	b.while(c.compoundAssignment(b.pos, tree.Shr, rest, b.number(1)), comma(
		c.compoundAssignment(b.pos, tree.Mul, square, c.value(square)),
		b.choose(isOdd, c.compoundAssignment(b.pos, tree.Mul, power, c.value(square)), one)))
	return b.choose(isNegative, b.op(one, tree.Div, c.value(power)), c.value(power))
}

// constantPower does the same without a loop, and so folds.
func (b *builtinCall) constantPower(square tree.Expr, exponent int64) tree.Expr {
	one := b.c.convert(b.number(1), square.Type())
	power := one
	for rest := max(exponent, -exponent); rest != 0; rest >>= 1 {
		if rest&1 != 0 {
			power = b.op(power, tree.Mul, square)
		}
		if rest > 1 {
			square = b.hold(b.op(square, tree.Mul, square))
		}
	}
	if exponent < 0 {
		return b.op(one, tree.Div, power)
	}
	return power
}

// associationBarrier has only fusing to prevent, since floating-point operations are never regrouped.
func (b *builtinCall) associationBarrier() tree.Expr {
	x := b.args[0]
	if !b.c.Contracts || isConstant(x) || isVariableRecord(x.Type()) {
		return x
	}
	v := b.c.newVar(b.pos, "", x.Type().Qualified(ctype.Volatile))
	b.do(setVar(v, x))
	return loadVar(b.pos, v)
}

// variable evaluates a value next, into a new variable.
func (b *builtinCall) variable(value tree.Expr) tree.Lvalue {
	v := b.c.newVar(b.pos, "", value.Type())
	b.do(setVar(v, value))
	return varRef(b.pos, v)
}

// while runs a loop next.
func (b *builtinCall) while(cond, body tree.Expr) {
	c := b.c
	loop := &tree.Loop{At: at(b.pos), Cond: c.condition(cond), Body: eval(body), Break: &c.newLabelHere(b.pos).Label, Continue: &c.newLabelHere(b.pos).Label}
	b.do(&tree.StmtExpr{Node: node(b.pos, voidType()), Body: &tree.Block{At: loop.At, Stmts: []tree.Stmt{loop}}})
}
