package warn

import (
	"math/bits"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// Division looks at the right operand of / or %.
func (w *Watcher) Division(pos diag.Pos, divisor tree.Expr) {
	if divisor.Type().IsInteger() && tree.IsZeroBits(divisor) {
		w.log.Warnf(pos, "div-by-zero", "division by zero")
	}
}

// Shift looks at the operands of << or >>, which computes in type t.
func (w *Watcher) Shift(pos diag.Pos, op tree.Op, t *ctype.Type, x, y tree.Expr) {
	value, _ := x.(*tree.IntConst)
	count, _ := y.(*tree.IntConst)
	canOverflow := op == tree.Shl && value != nil && t.IsSigned() && !w.options.Wraps && w.source.Dialect().Year > 1989
	if canOverflow && isNegative(value) {
		w.log.Warnf(pos, "shift-negative-value", "left shift of a negative value")
	}
	switch {
	case count == nil:
	case isNegative(count):
		w.log.Warnf(pos, "shift-count-negative", "the count of the shift is negative")
	case count.Hi != 0 || count.Lo >= uint64(t.Bits()):
		w.log.Warnf(pos, "shift-count-overflow", "the count of the shift is not less than the %d bits of '%s'", t.Bits(), t)
	case canOverflow:
		// Programs shift a 1 into the sign bit on purpose, so only level 2 minds that.
		needed := signedWidth(value) + int(count.Lo)
		if needed > t.Bits()+1 || needed > t.Bits() && (isNegative(value) || w.log.Level("shift-overflow") > 1) {
			w.log.Warnf(pos, "shift-overflow", "the result of the shift needs %d bits, and '%s' has %d", needed, t, t.Bits())
		}
	}
}

// signedWidth returns the number of bits that k needs in two's complement.
func signedWidth(k *tree.IntConst) int {
	n := intOf(k)
	if isNegative(k) {
		n = n.Complement()
	}
	if n.Hi != 0 {
		return 64 + bits.Len64(n.Hi) + 1
	}
	return bits.Len64(n.Lo) + 1
}

// Comparison looks at two promoted integers that are compared in type t.
func (w *Watcher) Comparison(pos diag.Pos, op tree.Op, t *ctype.Type, x, y tree.Expr) {
	signed, unsigned, isSwapped := x, y, y.Type().IsSigned()
	if isSwapped {
		signed, unsigned = y, x
	}
	if !w.changesSign(signed, t) {
		return
	}
	if k, isKnown := w.valueOf(unsigned); isKnown {
		_, highest := constant.Range(widthOf(signed), true)
		isLarge := compare(k, highest) > 0
		isBelowZero := k.IsZero() && (op == tree.Lt || op == tree.Ge) != isSwapped
		// The conversion cannot change the result of these; or gcc gives them a constant one, and another warning.
		if op <= tree.Ne && !isLarge || isBelowZero || isLarge && widthOf(signed) < t.Bits() {
			return
		}
	}
	w.log.Warnf(pos, "sign-compare", "comparison of integers of different signedness: '%s' and '%s'", x.Type(), y.Type())
}

// Choice looks at a promoted integer that is a branch of a ?: of type t.
func (w *Watcher) Choice(pos diag.Pos, t *ctype.Type, branch tree.Expr) {
	if w.changesSign(branch, t) && !w.log.InSystemMacro(pos) {
		w.log.Warnf(branch.Position(), "sign-compare", "this operand of '?:' changes from '%s' to '%s', since the other is unsigned", branch.Type(), t)
	}
}

func (w *Watcher) changesSign(e tree.Expr, to *ctype.Type) bool {
	return e.Type().IsSigned() && !to.IsSigned() && !to.IsWide() && w.mayBeNegative(e, maxDepth)
}

// widthOf returns the number of bits that e had before it was widened.
func widthOf(e tree.Expr) int {
	if field := bitFieldOf(e); field != nil {
		return int(field.Bits.Width)
	}
	if c, ok := e.(*tree.Convert); ok && c.X.Type().IsInteger() {
		return min(widthOf(c.X), c.T.Bits())
	}
	return e.Type().Bits()
}

// mayBeNegative reports whether gcc would fail to see that a signed integer is not negative.
func (w *Watcher) mayBeNegative(e tree.Expr, depth int) bool {
	if depth--; depth < 0 || !e.Type().IsSigned() {
		return false
	}
	switch e := e.(type) {
	case *tree.IntConst:
		return isNegative(e)
	case *tree.Load:
		if ref, ok := e.From.(*tree.VarRef); ok && ref.Var.Name == "" {
			return false // what it holds is out of sight
		}
		k, isKnown := w.valueOf(e)
		return !isKnown || compare(k, constant.Int{}) < 0
	case *tree.Convert:
		switch from := e.X.Type(); {
		case from.IsSigned() && from.Size() <= e.T.Size():
			return w.mayBeNegative(e.X, depth)
		case from.IsFloat():
			return isPlain(e.X)
		}
		return compare(w.rangeOf(e, depth).low, constant.Int{}) < 0
	case *tree.Unary:
		return e.Op != tree.Not
	case *tree.Binary:
		return w.mayGiveNegative(e, depth)
	case *tree.Conditional:
		x, y := w.mayBeNegative(e.Then, depth), w.mayBeNegative(e.Else, depth)
		// gcc turns x > 0 ? x : 0 into a maximum, and x < 0 ? -x : x into an absolute value.
		if test, ok := e.Cond.(*tree.Compare); ok && test.Op > tree.Ne && !isNegativeConstant(e.Then) && !isNegativeConstant(e.Else) {
			return x && y && !isNegation(e.Then) && !isNegation(e.Else)
		}
		if r := w.rangeOf(e, depth); r.isOneValue() {
			return compare(r.low, constant.Int{}) < 0
		}
		return x || y
	case *tree.Comma:
		return w.mayBeNegative(e.Second, depth)
	case *tree.Assign:
		return w.mayBeNegative(e.Value, depth)
	case *tree.StmtExpr:
		return w.mayBeNegative(e.Result, depth)
	case *tree.Call:
		callee := tree.AddressedSymbol(e.Callee)
		return callee == nil || !neverGivesNegative(callee.Name)
	case *tree.Update, *tree.PointerDiff:
		return true
	}
	return false
}

func (w *Watcher) mayGiveNegative(e *tree.Binary, depth int) bool {
	if r := w.rangeOf(e, depth); r.isOneValue() {
		return compare(r.low, constant.Int{}) < 0
	}
	x := w.mayBeNegative(e.X, depth)
	if e.Op == tree.Rem || e.Op == tree.Shr || tree.IsZeroBits(e.Y) {
		return x
	}
	y := w.mayBeNegative(e.Y, depth)
	switch e.Op {
	case tree.And:
		return x && y
	case tree.Mul:
		return (x || y) && !areSame(e.X, e.Y)
	case tree.Add, tree.Shl: // gcc does not reckon with ranges here, but may fold a constant into another operator
		return x || y || isPlain(e.X) && isPlain(e.Y) && (isConstant(e.X) || isConstant(e.Y)) && !tree.IsZeroBits(e.X)
	case tree.Sub:
		return isPlain(e.X) || x || !isConstant(e.Y)
	}
	return x || y
}

func neverGivesNegative(function string) bool {
	switch function {
	case "abs", "labs", "llabs", "imaxabs", "ffs", "ffsl", "ffsll", "isdigit", "isascii", "toascii":
		return true
	}
	return false
}

// isPlain reports whether e is a constant or the value of an object, perhaps converted.
func isPlain(e tree.Expr) bool {
	_, isLoad := withoutConversions(e).(*tree.Load)
	return isLoad || isConstant(e)
}

func isNegation(e tree.Expr) bool {
	u, ok := withoutConversions(e).(*tree.Unary)
	return ok && u.Op == tree.Neg
}

func isNegativeConstant(e tree.Expr) bool {
	k, ok := e.(*tree.IntConst)
	return ok && isNegative(k)
}
