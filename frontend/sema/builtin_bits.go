package sema

import (
	"math/big"
	"math/bits"
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// genericBitBuiltin returns the rule for a builtin that works on the bits of an integer
// of any type, in that type's width: clzg and its relatives, and those of <stdbit.h>.
func genericBitBuiltin(stem string) builtinRule {
	switch stem {
	case "clzg":
		return onBits(false, 2, func(b *builtinCall, x tree.Expr) tree.Expr { return b.countOr(tree.Clz, x) })
	case "ctzg":
		return onBits(false, 2, func(b *builtinCall, x tree.Expr) tree.Expr { return b.countOr(tree.Ctz, x) })
	case "popcountg":
		return onBits(false, 1, (*builtinCall).ones)
	case "parityg":
		return onBits(false, 1, func(b *builtinCall, x tree.Expr) tree.Expr { return b.op(b.ones(x), tree.And, b.number(1)) })
	case "ffsg":
		return onBits(true, 1, func(b *builtinCall, x tree.Expr) tree.Expr { return b.firstOne(tree.Ctz, x) })
	case "clrsbg":
		return onBits(true, 1, func(b *builtinCall, x tree.Expr) tree.Expr {
			return b.count(tree.Clz, b.inTypeOf(x, b.op(b.op(x, tree.Xor, b.op(x, tree.Shl, b.number(1))), tree.Or, b.number(1))))
		})
	case "stdc_has_single_bit":
		return onBits(false, 1, func(b *builtinCall, x tree.Expr) tree.Expr {
			return b.c.convert(b.op(b.ones(x), tree.Eq, b.number(1)), boolType())
		})
	case "stdc_bit_floor":
		return onBits(false, 1, func(b *builtinCall, x tree.Expr) tree.Expr { return b.c.convert(b.choose(x, b.topBit(x), x), x.Type()) })
	case "stdc_bit_ceil":
		return onBits(false, 1, (*builtinCall).bitCeiling)
	case "stdc_rotate_left", "stdc_rotate_right":
		rule := onBits(false, 2, (*builtinCall).rotate)
		rule.fewest = 2
		return rule
	}
	if name, ok := strings.CutPrefix(stem, "stdc_"); ok {
		return standardCount(name)
	}
	return builtinRule{}
}

// standardCount covers the functions of <stdbit.h> that give an unsigned int. Half of them are the others, on the complement.
func standardCount(name string) builtinRule {
	opposites := map[string]string{
		"leading_ones": "leading_zeros", "trailing_ones": "trailing_zeros", "count_zeros": "count_ones",
		"first_leading_zero": "first_leading_one", "first_trailing_zero": "first_trailing_one",
	}
	opposite, complements := opposites[name]
	if complements {
		name = opposite
	}
	end := tree.Ctz
	if strings.Contains(name, "leading") {
		end = tree.Clz
	}
	var count func(*builtinCall, tree.Expr) tree.Expr
	switch name {
	case "leading_zeros", "trailing_zeros":
		count = func(b *builtinCall, x tree.Expr) tree.Expr { return b.choose(x, b.count(end, x), b.widthOf(x)) }
	case "first_leading_one", "first_trailing_one":
		count = func(b *builtinCall, x tree.Expr) tree.Expr { return b.firstOne(end, x) }
	case "count_ones":
		count = (*builtinCall).ones
	case "bit_width":
		count = func(b *builtinCall, x tree.Expr) tree.Expr { return b.choose(x, b.length(x), b.number(0)) }
	default:
		return builtinRule{}
	}
	return onBits(false, 1, func(b *builtinCall, x tree.Expr) tree.Expr {
		if complements {
			x = b.inTypeOf(x, b.c.unaryArithmetic(b.pos, '~', x))
		}
		return b.c.convert(count(b, x), ctype.Basic(ctype.UInt))
	})
}

// onBits makes a rule whose expansion gets the first argument, held, as an unsigned integer.
func onBits(signed bool, most int, expand func(b *builtinCall, x tree.Expr) tree.Expr) builtinRule {
	return builtinRule{fewest: 1, most: most, expand: func(b *builtinCall) tree.Expr {
		switch t := b.args[0].Type(); {
		case signed && (!isPlainInteger(t) || !t.IsSigned()):
			return b.wrong(0, "of a signed integer type")
		case !signed && (!isPlainInteger(t) || t.IsSigned()):
			return b.wrong(0, "of an unsigned integer type")
		case len(b.args) > 1 && !b.args[1].Type().IsInteger():
			return b.wrong(1, "an integer")
		}
		return expand(b, b.hold(b.c.convert(b.args[0], b.args[0].Type().Unsigned())))
	}}
}

// inTypeOf holds e, converted to the type of x.
func (b *builtinCall) inTypeOf(x, e tree.Expr) tree.Expr { return b.hold(b.c.convert(e, x.Type())) }

func (b *builtinCall) widthOf(x tree.Expr) tree.Expr { return b.number(int64(x.Type().Bits())) }

// count applies Clz, Ctz or Popcount to a held unsigned integer of any width.
func (b *builtinCall) count(op tree.BuiltinOp, x tree.Expr) tree.Expr {
	c, t, word := b.c, x.Type(), ctype.Basic(ctype.ULong)
	if k, ok := x.(*tree.WideConst); ok {
		return b.number(int64(countWide(op, k.Value, t.Bits())))
	}
	var n tree.Expr
	switch size := max(t.Size(), 4); {
	case t.IsWide():
		return builtin(b.pos, intType(), op, x)
	case size <= 8:
		n = b.bitOp(op, c.convert(x, ctype.IntegerOfSize(size, false)))
	default:
		near, far := c.convert(x, word), c.convert(b.op(x, tree.Shr, b.number(64)), word)
		if op == tree.Clz {
			near, far = far, near
		}
		if n = b.op(b.bitOp(op, near), tree.Add, b.bitOp(op, far)); op != tree.Popcount {
			n = b.choose(near, b.bitOp(op, near), b.op(b.number(64), tree.Add, b.bitOp(op, far)))
		}
	}
	if op == tree.Clz {
		return b.op(n, tree.Sub, b.number(8*max(t.Size(), 4)-int64(t.Bits())))
	}
	return n
}

func countWide(op tree.BuiltinOp, x *big.Int, width int) (n int) {
	switch op {
	case tree.Clz:
		return width - x.BitLen()
	case tree.Ctz:
		return int(x.TrailingZeroBits())
	}
	for _, word := range x.Bits() {
		n += bits.OnesCount(uint(word))
	}
	return n
}

// countOr gives the second argument, if there is one, for zero.
func (b *builtinCall) countOr(op tree.BuiltinOp, x tree.Expr) tree.Expr {
	if len(b.args) == 1 {
		return b.count(op, x)
	}
	return b.choose(x, b.count(op, x), b.hold(b.arg(1, intType())))
}

func (b *builtinCall) ones(x tree.Expr) tree.Expr { return b.count(tree.Popcount, x) }

func (b *builtinCall) firstOne(end tree.BuiltinOp, x tree.Expr) tree.Expr {
	return b.choose(x, b.op(b.count(end, x), tree.Add, b.number(1)), b.number(0))
}

// length and topBit are for an x that is not zero.
func (b *builtinCall) length(x tree.Expr) tree.Expr {
	return b.op(b.widthOf(x), tree.Sub, b.count(tree.Clz, x))
}

func (b *builtinCall) topBit(x tree.Expr) tree.Expr {
	return b.op(intConst(b.pos, x.Type(), 1), tree.Shl, b.op(b.length(x), tree.Sub, b.number(1)))
}

// bitCeiling gives 0 if the result does not fit, as gcc does.
func (b *builtinCall) bitCeiling(x tree.Expr) tree.Expr {
	one := intConst(b.pos, x.Type(), 1)
	top := b.topBit(b.inTypeOf(x, b.op(x, tree.Sub, one)))
	return b.c.convert(b.choose(b.op(x, tree.Gt, one), b.op(top, tree.Add, top), one), x.Type())
}

func (b *builtinCall) rotate(x tree.Expr) tree.Expr {
	along, back, width := tree.Shl, tree.Shr, b.c.convert(b.widthOf(x), ctype.Basic(ctype.UInt))
	if strings.HasSuffix(b.name, "right") {
		along, back = back, along
	}
	count := b.inTypeOf(width, b.op(b.args[1], tree.Rem, width))
	rest := b.op(b.op(width, tree.Sub, count), tree.Rem, width)
	return b.c.convert(b.op(b.op(x, along, count), tree.Or, b.op(x, back, rest)), x.Type())
}
