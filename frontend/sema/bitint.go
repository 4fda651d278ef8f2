package sema

import (
	"math/big"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A _BitInt of up to 128 bits is an integer like any other, whose arithmetic wraps early.
// One of more is wide: its constants have a node of their own, and are folded here.

func (c *checker) bitIntType(width int, signed bool) *ctype.Type {
	t := ctype.BitIntOf(width, signed, c.Target.BitIntChunk)
	if t.IsWide() {
		c.needSupport("bitint.c")
	}
	return t
}

// bitIntSpecifier reads _BitInt(N), which the parser takes for typeof.
func (c *checker) bitIntSpecifier(s *cc.TypeSpecifier) *ctype.Type {
	if s.ExpressionList == nil {
		return c.errorf(c.pos(s.Token), "_BitInt needs a width, not a type").Type()
	}
	width, ok := c.integerConstant(s.ExpressionList, "the width of a _BitInt")
	switch {
	case !ok:
		return invalidType()
	case width < 1 || width > ctype.MaxBitIntWidth:
		return c.errorf(c.pos(s.Token), "the width of a _BitInt must be from 1 to %d", ctype.MaxBitIntWidth).Type()
	}
	return c.bitIntType(int(width), true)
}

// bitIntConstant gives a constant with the suffix wb the narrowest type that holds it
// (C23 6.4.4.2). It returns nil for any other suffix.
func (c *checker) bitIntConstant(pos diag.Pos, digits string, base int, suffix string) tree.Expr {
	stem := strings.Trim(suffix, "uU")
	if stem != "wb" && stem != "WB" || len(suffix) > len("uwb") {
		return nil
	}
	c.since(2023, pos, "constants with the suffix 'wb'")
	n, ok := new(big.Int).SetString(digits, base)
	if !ok {
		return c.errorf(pos, "invalid digits in the integer constant '%s'", digits+suffix)
	}
	width, signed := max(n.BitLen(), 1), stem == suffix
	if signed {
		width++
	}
	if width > ctype.MaxBitIntWidth {
		return c.errorf(pos, "the integer constant is too large for any type")
	}
	return makeBig(pos, c.bitIntType(width, signed), n)
}

// bigOf returns the value of any integer constant.
func bigOf(e tree.Expr) *big.Int {
	if k, ok := e.(*tree.WideConst); ok {
		return k.Value
	}
	return intOf(e.(*tree.IntConst)).Big(e.Type())
}

// makeBig converts n to any integer or pointer type.
func makeBig(pos diag.Pos, t *ctype.Type, n *big.Int) tree.Expr {
	if !t.IsWide() {
		return makeInt(pos, t, constant.FromBig(n))
	}
	return &tree.WideConst{Node: node(pos, t), Value: constant.WrapBig(n, t.Bits(), t.IsSigned())}
}

// narrowed returns e, which may be nil, as an __int128 if it is a wide constant that fits in one.
func (c *checker) narrowed(e tree.Expr) tree.Expr {
	if k, ok := e.(*tree.WideConst); ok && k.Value.BitLen() < 128 {
		return c.convert(e, ctype.Basic(ctype.Int128))
	}
	return e
}

// compareConstants orders two integer constants of one type.
func compareConstants(x, y tree.Expr) int {
	if k, ok := x.(*tree.IntConst); ok {
		return constant.CompareInts(k.T, intOf(k), intOf(y.(*tree.IntConst)))
	}
	return bigOf(x).Cmp(bigOf(y))
}

// foldWideConversion is foldConversion for a constant, where one of the two types is wide.
func (c *checker) foldWideConversion(e tree.Expr, to *ctype.Type) tree.Expr {
	switch k, isFloat := e.(*tree.FloatConst); {
	case isFloat:
		if n := floatOf(k).ToBig(); n != nil && c.mayRound() {
			return makeBig(k.Pos, to, n)
		}
	case to.IsFloat():
		if x, isExact := constant.FloatFromBig(to.Kind, bigOf(e)); isExact || c.mayRound() {
			return makeFloat(e.Position(), to, x)
		}
	default:
		return makeBig(e.Position(), to, bigOf(e))
	}
	return nil
}

// wideUnary computes -x as 0 - x, and ~x as -1 ^ x.
func (c *checker) wideUnary(pos diag.Pos, op tree.Op, e tree.Expr) tree.Expr {
	if op == tree.Neg {
		return c.operate(pos, tree.Sub, e.Type(), c.zero(pos, e.Type()), e)
	}
	return c.operate(pos, tree.Xor, e.Type(), intConst(pos, e.Type(), -1), e)
}

// checkedBitPrecisely is checkedArithmetic in a _BitInt that holds the operands, the exact result, and any t.
func (b *builtinCall) checkedBitPrecisely(x tree.Expr, op tree.Op, y tree.Expr, t *ctype.Type, width int) (result, overflow tree.Expr) {
	c, needed := b.c, max(x.Type().Bits(), y.Type().Bits())+1
	if op == tree.Mul {
		needed = x.Type().Bits() + y.Type().Bits()
	}
	roomy := c.bitIntType(max(needed, width)+1, true)
	exact := b.hold(b.op(c.convert(x, roomy), op, c.convert(y, roomy)))
	kept := c.convert(c.convert(exact, c.bitIntType(width, t.IsSigned())), roomy)
	return c.convert(exact, t), c.convert(b.op(kept, tree.Ne, exact), boolType())
}
