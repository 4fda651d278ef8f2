package warn

import (
	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// gcc folds more than C's constant expressions before it looks for what can be reached, or what may
// be negative. To stay silent where it does, this file finds a range for the value of an expression.

// maxDepth is how far below an expression the analyses look, which keeps them linear.
const maxDepth = 6

// An interval holds the values from low to high, as signed numbers of 128 bits.
type interval struct{ low, high constant.Int }

func only(k constant.Int) interval { return interval{k, k} }

func truth(b bool) interval {
	if b {
		return only(constant.Int{Lo: 1})
	}
	return interval{}
}

func eitherTruth() interval { return interval{high: constant.Int{Lo: 1}} }

func ofWidth(width int, signed bool) interval {
	if width > 64 {
		width, signed = 128, true
	}
	low, high := constant.Range(width, signed)
	return interval{low, high}
}

func ofType(t *ctype.Type) interval {
	if !t.IsInteger() && t.Kind != ctype.Pointer {
		return ofWidth(128, true)
	}
	return ofWidth(t.Bits(), t.IsSigned())
}

func compare(x, y constant.Int) int { return constant.CompareInts(ctype.Basic(ctype.Int128), x, y) }

func (r interval) isOneValue() bool { return r.low == r.high }
func (r interval) mayBeTrue() bool  { return r != interval{} }
func (r interval) mayBeFalse() bool { return r.holds(interval{}) }
func (r interval) holds(s interval) bool {
	return compare(r.low, s.low) <= 0 && compare(s.high, r.high) <= 0
}

func intOf(k *tree.IntConst) constant.Int { return constant.Int{Lo: k.Lo, Hi: k.Hi} }
func isNegative(k *tree.IntConst) bool    { return intOf(k).IsNegative(k.T) }

func isConstant(e tree.Expr) bool {
	_, ok := e.(*tree.IntConst)
	return ok
}

func withoutConversions(e tree.Expr) tree.Expr {
	for c, ok := e.(*tree.Convert); ok; c, ok = e.(*tree.Convert) {
		e = c.X
	}
	return e
}

// bitFieldOf returns the bit-field that e reads, or nil.
func bitFieldOf(e tree.Expr) *ctype.Field {
	if load, ok := e.(*tree.Load); ok {
		if member, ok := load.From.(*tree.Member); ok && member.Field.IsBitField {
			return member.Field
		}
	}
	return nil
}

// areSame reports whether two expressions read the same variable.
func areSame(x, y tree.Expr) bool {
	a, _ := withoutConversions(x).(*tree.Load)
	b, _ := withoutConversions(y).(*tree.Load)
	if a == nil || b == nil {
		return false
	}
	switch a := a.From.(type) {
	case *tree.VarRef:
		b, ok := b.From.(*tree.VarRef)
		return ok && a.Var == b.Var
	case *tree.SymbolRef:
		b, ok := b.From.(*tree.SymbolRef)
		return ok && a.Symbol == b.Symbol
	}
	return false
}

// valueOf returns the value of e, if it can have only one.
func (w *Watcher) valueOf(e tree.Expr) (_ constant.Int, isKnown bool) {
	r := w.rangeOf(e, maxDepth)
	return r.low, r.isOneValue()
}

// rangeOf returns the values that e can have.
func (w *Watcher) rangeOf(e tree.Expr, depth int) interval {
	all := ofType(e.Type())
	if depth--; depth < 0 || e.Type().Size() > 8 || !e.Type().IsInteger() && e.Type().Kind != ctype.Pointer {
		return all
	}
	switch e := e.(type) {
	case *tree.IntConst:
		return only(intOf(e))
	case *tree.Address:
		if ref, ok := e.Of.(*tree.SymbolRef); ok && !ref.Symbol.Weak || !isThroughPointer(e.Of) && !ok {
			all.low = constant.Int{Lo: 1}
		}
	case *tree.Load:
		if field := bitFieldOf(e); field != nil {
			return ofWidth(int(field.Bits.Width), e.T.IsSigned())
		}
		if w.isOptimising() && e.From.Type().Quals == ctype.Const {
			if contents := w.options.Contents(e.From); contents != nil {
				return w.rangeOf(contents, depth)
			}
		}
	case *tree.Convert:
		if r := w.rangeOf(e.X, depth); all.holds(r) {
			return r
		} else if r.isOneValue() {
			return only(r.low.Wrap(e.T))
		}
	case *tree.Unary:
		if r := w.rangeOf(e.X, depth); e.Op == tree.Not {
			return ofPossibilities(r.mayBeTrue(), r.mayBeFalse())
		}
	case *tree.Logical:
		x, y := w.rangeOf(e.X, depth), w.rangeOf(e.Y, depth)
		if e.Op == tree.And {
			return ofPossibilities(x.mayBeFalse() || y.mayBeFalse(), x.mayBeTrue() && y.mayBeTrue())
		}
		return ofPossibilities(x.mayBeFalse() && y.mayBeFalse(), x.mayBeTrue() || y.mayBeTrue())
	case *tree.Compare:
		if areSame(e.X, e.Y) && !e.X.Type().IsFloat() {
			return truth(e.Op == tree.Eq || e.Op == tree.Le || e.Op == tree.Ge)
		}
		return compareRanges(e.Op, w.rangeOf(e.X, depth), w.rangeOf(e.Y, depth))
	case *tree.Binary:
		return w.rangeOfBinary(e, depth)
	case *tree.Conditional:
		return w.rangeOfChoice(e, depth)
	case *tree.Comma:
		return w.rangeOf(e.Second, depth)
	case *tree.Assign:
		return w.rangeOf(e.Value, depth)
	case *tree.StmtExpr:
		return w.rangeOf(e.Result, depth)
	case *tree.Builtin:
		if e.Op == tree.Expect {
			return w.rangeOf(e.Args[0], depth+1)
		}
	}
	return all
}

func isThroughPointer(object tree.Lvalue) bool {
	for whole := wholeOf(object); whole != nil; whole = wholeOf(object) {
		object = whole
	}
	_, ok := object.(*tree.Deref)
	return ok
}

func ofPossibilities(mayBeFalse, mayBeTrue bool) interval {
	if mayBeFalse && mayBeTrue {
		return eitherTruth()
	}
	return truth(mayBeTrue)
}

func compareRanges(op tree.Op, x, y interval) interval {
	less, greater := compare(x.low, y.high) < 0, compare(x.high, y.low) > 0
	equal := compare(x.low, y.high) <= 0 && compare(x.high, y.low) >= 0
	switch op {
	case tree.Eq:
		return ofPossibilities(less || greater, equal)
	case tree.Ne:
		return ofPossibilities(equal, less || greater)
	case tree.Lt:
		return ofPossibilities(equal || greater, less)
	case tree.Le:
		return ofPossibilities(greater, less || equal)
	case tree.Gt:
		return ofPossibilities(less || equal, greater)
	}
	return ofPossibilities(less, equal || greater)
}

func (w *Watcher) rangeOfBinary(e *tree.Binary, depth int) interval {
	x, y, zero := w.rangeOf(e.X, depth), w.rangeOf(e.Y, depth), constant.Int{}
	switch {
	case x.isOneValue() && y.isOneValue():
		if k, ok := constant.IntBinary(e.Op, e.T, x.low, y.low); ok {
			return only(k.Wrap(e.T))
		}
	case (e.Op == tree.Mul || e.Op == tree.And) && (!x.mayBeTrue() || !y.mayBeTrue()), (e.Op == tree.Sub || e.Op == tree.Xor) && areSame(e.X, e.Y):
		return only(zero)
	case e.Op == tree.And && compare(y.low, zero) >= 0 && (compare(x.low, zero) < 0 || compare(y.high, x.high) < 0):
		return interval{high: y.high}
	case e.Op == tree.And && compare(x.low, zero) >= 0:
		return interval{high: x.high}
	case e.Op == tree.Rem && !e.T.IsSigned() && y.mayBeTrue():
		return interval{high: y.high.Add(constant.FromInt64(-1))}
	}
	return ofType(e.T)
}

func (w *Watcher) rangeOfChoice(e *tree.Conditional, depth int) interval {
	cond, x, y := w.rangeOf(e.Cond, depth), w.rangeOf(e.Then, depth), w.rangeOf(e.Else, depth)
	switch {
	case !cond.mayBeFalse():
		return x
	case !cond.mayBeTrue():
		return y
	}
	if compare(y.low, x.low) < 0 {
		x.low = y.low
	}
	if compare(y.high, x.high) > 0 {
		x.high = y.high
	}
	return x
}
