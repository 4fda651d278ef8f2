package sema

import (
	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// The builtins on 128-bit integers, which have no wider type to compute in.

func uint128Type() *ctype.Type { return ctype.Basic(ctype.UInt128) }

func (b *builtinCall) byteSwap128() tree.Expr {
	c, half := b.c, ctype.Basic(ctype.ULong)
	x := b.hold(b.arg(0, uint128Type()))
	swapped := func(e tree.Expr) tree.Expr { return c.convert(b.bitOp(tree.Bswap, c.convert(e, half)), uint128Type()) }
	return b.op(b.op(swapped(x), tree.Shl, b.number(64)), tree.Or, swapped(b.op(x, tree.Shr, b.number(64))))
}

// A signMagnitude is an integer of up to 129 bits: a truth value and an unsigned __int128.
type signMagnitude struct{ negative, magnitude tree.Expr }

func (b *builtinCall) takeApart(e tree.Expr) signMagnitude {
	negative, bits := b.hold(b.op(e, tree.Lt, b.number(0))), b.c.convert(e, uint128Type())
	return signMagnitude{negative, b.hold(b.choose(negative, b.c.unaryArithmetic(b.pos, '-', bits), bits))}
}

// exactly combines two numbers, and tells whether the magnitude of the result has lost bits.
func (b *builtinCall) exactly(x signMagnitude, op tree.Op, y signMagnitude) (result signMagnitude, lost tree.Expr) {
	if op == tree.Mul {
		product := b.hold(b.op(x.magnitude, tree.Mul, y.magnitude))
		lost = b.c.logical(b.pos, tree.And, x.magnitude, b.op(b.op(product, tree.Div, x.magnitude), tree.Ne, y.magnitude))
		return signMagnitude{b.op(x.negative, tree.Xor, y.negative), product}, lost
	}
	if op == tree.Sub {
		y.negative = b.c.not(b.pos, y.negative)
	}
	alike, xDecides := b.op(x.negative, tree.Eq, y.negative), b.op(x.magnitude, tree.Ge, y.magnitude)
	sum := b.hold(b.op(x.magnitude, tree.Add, y.magnitude))
	distance := b.choose(xDecides, b.op(x.magnitude, tree.Sub, y.magnitude), b.op(y.magnitude, tree.Sub, x.magnitude))
	result = signMagnitude{b.choose(xDecides, x.negative, y.negative), b.choose(alike, sum, distance)}
	return result, b.op(alike, tree.And, b.op(sum, tree.Lt, x.magnitude))
}

// wideOverflow reports whether the exact value of x op y is outside lowest to highest.
func (b *builtinCall) wideOverflow(x tree.Expr, op tree.Op, y tree.Expr, lowest, highest constant.Int) tree.Expr {
	exact, lost := b.exactly(b.takeApart(x), op, b.takeApart(y))
	deepest := b.c.unaryArithmetic(b.pos, '-', makeInt(b.pos, uint128Type(), lowest))
	limit := b.choose(exact.negative, deepest, makeInt(b.pos, uint128Type(), highest))
	return b.op(lost, tree.Or, b.op(exact.magnitude, tree.Gt, limit))
}
