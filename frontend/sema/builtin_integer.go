package sema

import (
	"math/bits"
	"slices"
	"strings"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// integerBuiltin returns the rule for a builtin that counts bits, swaps bytes or detects overflow.
func integerBuiltin(stem string) builtinRule {
	switch stem {
	case "bswap16":
		return byteSwap(ctype.UShort)
	case "bswap32":
		return byteSwap(ctype.UInt)
	case "bswap64":
		return byteSwap(ctype.ULong)
	case "bswap128":
		return takes(1, (*builtinCall).byteSwap128)
	case "abs", "labs", "llabs", "imaxabs":
		return takes(1, (*builtinCall).absolute)
	}
	if operation, variant, ok := strings.Cut(stem, "_overflow"); ok {
		return overflowBuiltin(operation, variant)
	}
	if narrow, ok := strings.CutSuffix(stem, "imax"); ok {
		stem = narrow + "l"
	}
	stem, t := cutLength(stem)
	var count func(*builtinCall, tree.Expr) tree.Expr
	switch stem {
	case "clz", "ctz", "popcount":
		op := map[string]tree.BuiltinOp{"clz": tree.Clz, "ctz": tree.Ctz, "popcount": tree.Popcount}[stem]
		count = func(b *builtinCall, x tree.Expr) tree.Expr { return b.bitOp(op, x) }
	case "parity":
		count = func(b *builtinCall, x tree.Expr) tree.Expr {
			return b.op(b.bitOp(tree.Popcount, x), tree.And, b.number(1))
		}
	case "ffs":
		count = (*builtinCall).firstSet
	case "clrsb":
		count = (*builtinCall).redundantSignBits
	default:
		return builtinRule{}
	}
	return takes(1, func(b *builtinCall) tree.Expr { return count(b, b.arg(0, t.Unsigned())) })
}

// cutLength removes the suffix l or ll from a name, and returns the signed type that it stands for.
func cutLength(name string) (string, *ctype.Type) {
	switch {
	case strings.HasSuffix(name, "mul"):
	case strings.HasSuffix(name, "ll") && !strings.HasSuffix(name, "mull"):
		return name[:len(name)-2], ctype.Basic(ctype.LongLong)
	case strings.HasSuffix(name, "l"):
		return name[:len(name)-1], longType()
	}
	return name, intType()
}

func byteSwap(kind ctype.Kind) builtinRule {
	return takes(1, func(b *builtinCall) tree.Expr { return b.bitOp(tree.Bswap, b.arg(0, ctype.Basic(kind))) })
}

// bitOp applies Clz, Ctz, Popcount or Bswap to an unsigned value.
func (b *builtinCall) bitOp(op tree.BuiltinOp, x tree.Expr) tree.Expr {
	result, width := intType(), x.Type().Bits()
	if op == tree.Bswap {
		result = x.Type()
	}
	k, ok := x.(*tree.IntConst)
	switch {
	case !ok:
		return builtin(b.pos, result, op, x)
	case op == tree.Clz:
		return b.number(int64(width - bits.Len64(k.Lo)))
	case op == tree.Ctz:
		return b.number(int64(min(bits.TrailingZeros64(k.Lo), width)))
	case op == tree.Popcount:
		return b.number(int64(bits.OnesCount64(k.Lo)))
	}
	return makeInt(b.pos, result, constant.Int{Lo: bits.ReverseBytes64(k.Lo) >> (64 - width)})
}

func (b *builtinCall) firstSet(x tree.Expr) tree.Expr {
	x = b.hold(x)
	return b.choose(x, b.op(b.bitOp(tree.Ctz, x), tree.Add, b.number(1)), b.number(0))
}

// redundantSignBits is clz((x ^ x << 1) | 1): the first bit that differs from the one below it.
func (b *builtinCall) redundantSignBits(x tree.Expr) tree.Expr {
	x = b.hold(x)
	return b.bitOp(tree.Clz, b.op(b.op(x, tree.Xor, b.op(x, tree.Shl, b.number(1))), tree.Or, b.number(1)))
}

func (b *builtinCall) absolute() tree.Expr {
	x := b.hold(b.arg(0, b.c.libraryType(libraryBuiltin(b.name)).Elem))
	return b.choose(b.op(x, tree.Lt, b.number(0)), b.c.trapping(b.c.unaryArithmetic(b.pos, '-', x)), x)
}

// overflowBuiltin covers add_overflow, add_overflow_p, uaddl_overflow and their relatives.
func overflowBuiltin(operation, variant string) builtinRule {
	var fixed *ctype.Type
	if len(operation) > len("add") {
		sign := operation[0]
		if operation, fixed = cutLength(operation[1:]); sign == 'u' {
			fixed = fixed.Unsigned()
		} else if sign != 's' {
			return builtinRule{}
		}
	}
	op, ok := operationNamed(operation)
	switch {
	case !ok || op > tree.Mul:
	case variant == "":
		return takes(3, func(b *builtinCall) tree.Expr { return b.storeWithOverflow(op, fixed) })
	case variant == "_p" && fixed == nil:
		return takes(3, func(b *builtinCall) tree.Expr { return b.predictOverflow(op) })
	}
	return builtinRule{}
}

// operationNamed returns the operator that a part of a builtin's name stands for.
func operationNamed(name string) (tree.Op, bool) {
	op := slices.Index([]string{tree.Add: "add", tree.Sub: "sub", tree.Mul: "mul", tree.And: "and", tree.Or: "or", tree.Xor: "xor"}, name)
	return tree.Op(op), op >= 0 && name != ""
}

func (b *builtinCall) storeWithOverflow(op tree.Op, fixed *ctype.Type) tree.Expr {
	if fixed != nil {
		b.args = []tree.Expr{b.arg(0, fixed), b.arg(1, fixed), b.arg(2, ctype.PointerTo(fixed))}
	}
	pointer := b.args[2].Type()
	if isInvalid(b.args...) {
		return invalid(b.pos)
	}
	if pointer.Kind != ctype.Pointer || !isPlainInteger(pointer.Elem) || pointer.Elem.Quals&ctype.Const != 0 {
		return b.wrong(2, "a pointer to a modifiable integer, other than a _Bool or an enumeration")
	}
	t := pointer.Elem
	result, overflow := b.checkedArithmetic(op, t.Unqualified(), t.Bits())
	overflow = b.hold(overflow)
	b.do(b.c.assignment(b.pos, b.c.dereference(b.pos, b.args[2]), result))
	return overflow
}

func (b *builtinCall) predictOverflow(op tree.Op) tree.Expr {
	t := b.args[2].Type()
	if !isPlainInteger(t) {
		return b.wrong(2, "an integer, other than a _Bool or an enumeration")
	}
	width := t.Bits()
	if field := bitFieldOf(b.args[2]); field != nil {
		width = int(field.Bits.Width)
	}
	b.ignoreFrom(2)
	_, overflow := b.checkedArithmetic(op, t, width)
	return overflow
}

func isPlainInteger(t *ctype.Type) bool {
	return t.IsInteger() && t.Kind != ctype.Bool && t.Enum == nil
}

// checkedArithmetic combines the first two arguments, and returns the result
// wrapped to type t, and whether the exact result does not fit in width bits of t.
func (b *builtinCall) checkedArithmetic(op tree.Op, t *ctype.Type, width int) (result, overflow tree.Expr) {
	c := b.c
	for i, arg := range b.args[:2] {
		if !arg.Type().IsInteger() {
			return invalid(b.pos), b.wrong(i, "an integer")
		}
	}
	x, y := b.hold(b.args[0]), b.hold(b.args[1])
	if x.Type().IsBitInt() || y.Type().IsBitInt() || t.IsBitInt() {
		return b.checkedBitPrecisely(x, op, y, t, width)
	}
	largest := max(x.Type().Size(), y.Type().Size())
	if op != tree.Mul && largest >= 8 && t.Size() == largest && width == t.Bits() && keepsValue(x, t) && keepsValue(y, t) {
		return b.carry(op, c.convert(x, t), c.convert(y, t))
	}
	lowest, highest := constant.Range(width, t.IsSigned())
	if largest > 8 {
		result = b.op(c.convert(x, uint128Type()), op, c.convert(y, uint128Type()))
		return c.convert(result, t), c.convert(b.wideOverflow(x, op, y, lowest, highest), boolType())
	}
	// Twice the width holds any result: as unsigned, for a product of unsigned operands.
	wide := ctype.IntegerOfSize(max(2*largest, 8), op != tree.Mul || x.Type().IsSigned() || y.Type().IsSigned())
	exact := b.hold(b.op(c.convert(x, wide), op, c.convert(y, wide)))
	overflow = b.number(0)
	if highest.Fits(t, wide) {
		overflow = b.op(exact, tree.Gt, makeInt(b.pos, wide, highest))
	}
	if lowest.Fits(t, wide) && wide.IsSigned() {
		overflow = b.op(overflow, tree.Or, b.op(exact, tree.Lt, makeInt(b.pos, wide, lowest)))
	}
	return c.convert(exact, t), c.convert(overflow, boolType())
}

// keepsValue reports whether converting e to t, which is at least as wide, cannot change it.
func keepsValue(e tree.Expr, t *ctype.Type) bool {
	if k, ok := e.(*tree.IntConst); ok {
		return intOf(k).Fits(k.T, t)
	}
	return e.Type().IsSigned() == t.IsSigned() || t.IsSigned() && e.Type().Size() < t.Size()
}

// carry adds or subtracts two values of one type, and tells overflow from the operands and the wrapped result.
func (b *builtinCall) carry(op tree.Op, x, y tree.Expr) (result, overflow tree.Expr) {
	c, t := b.c, x.Type()
	result = b.hold(c.convert(b.op(c.convert(x, t.Unsigned()), op, c.convert(y, t.Unsigned())), t))
	switch {
	case !t.IsSigned() && op == tree.Add:
		overflow = b.op(result, tree.Lt, x)
	case !t.IsSigned():
		overflow = b.op(x, tree.Lt, y)
	case op == tree.Add:
		overflow = b.op(b.op(b.op(x, tree.Xor, result), tree.And, b.op(y, tree.Xor, result)), tree.Lt, b.number(0))
	default:
		overflow = b.op(b.op(b.op(x, tree.Xor, result), tree.And, b.op(x, tree.Xor, y)), tree.Lt, b.number(0))
	}
	return result, c.convert(overflow, boolType())
}
