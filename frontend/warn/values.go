package warn

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// Discarded looks at an expression whose value is not used: a statement, or with isOperand the left operand of a comma.
func (w *Watcher) Discarded(source cc.ExpressionNode, e tree.Expr, isOperand bool) {
	last, value := lastOperand(source, e)
	operator, isForEffect := operatorOf(last)
	if kind := value.Type().Kind; kind == ctype.Void || kind == ctype.Invalid || isForEffect {
		return
	}
	pos, isWhole := w.source.Pos(operator), value == e
	if w.isParenthesisedBySystem(source) {
		return
	}
	switch _, isCast := last.(*cc.CastExpression); {
	case hasEffects(value):
		if isWhole && isComputed(value) {
			w.log.Warnf(pos, "unused-value", "the value is computed but not used")
		}
	case isOperand && !hasEffects(e):
		w.log.Warnf(pos, "unused-value", "the left operand of the comma has no effect")
	case isOperand:
	case !hasEffects(e):
		w.log.Warnf(pos, "unused-value", "the statement has no effect")
	case !isCast:
		w.log.Warnf(pos, "unused-value", "the right operand of the comma has no effect")
	}
}

func (w *Watcher) isParenthesisedBySystem(source cc.ExpressionNode) bool {
	p, ok := source.(*cc.PrimaryExpression)
	return ok && w.log.InSystemMacro(w.source.Pos(p.Token))
}

// isComputed reports whether the last thing that e does is to compute a value, which has no effect itself.
func isComputed(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Binary:
		return !isConstant(e.Y) || !tree.IsZeroBits(e.Y)
	case *tree.Compare, *tree.Unary, *tree.PointerAdd, *tree.PointerDiff:
		return true
	case *tree.Load:
		return !isVolatile(e.From)
	case *tree.Logical: // which compares its right operand with 0
		call, isCall := e.Y.(*tree.Call)
		return isCall && call.T.Kind != ctype.Bool || isComputed(e.Y)
	}
	return false
}

// operatorOf returns the token that stands for an expression in messages,
// and whether the expression is of a kind that programs write for its effect.
func operatorOf(source cc.ExpressionNode) (t cc.Token, isForEffect bool) {
	if _, operator, _ := syntax.SplitBinary(source); operator != nil {
		return *operator, false
	}
	switch n := source.(type) {
	case *cc.PrimaryExpression:
		return n.Token, n.Case == cc.PrimaryExpressionStmt || n.Case == cc.PrimaryExpressionGeneric
	case *cc.PostfixExpression:
		return n.Token, n.Case != cc.PostfixExpressionIndex && n.Case != cc.PostfixExpressionSelect && n.Case != cc.PostfixExpressionPSelect
	case *cc.UnaryExpression:
		return n.Token, n.Case == cc.UnaryExpressionInc || n.Case == cc.UnaryExpressionDec
	case *cc.CastExpression:
		return n.Token, false
	case *cc.ConditionalExpression:
		_, isThenForEffect := operatorOf(withoutParentheses(n.ExpressionList))
		_, isElseForEffect := operatorOf(withoutParentheses(n.ConditionalExpression))
		return n.Token, isThenForEffect || isElseForEffect
	}
	return cc.Token{}, true
}

// withoutParentheses returns what stands within any parentheses around an expression.
func withoutParentheses(source cc.ExpressionNode) cc.ExpressionNode {
	for {
		switch n := source.(type) {
		case *cc.PrimaryExpression:
			if n.Case != cc.PrimaryExpressionExpr {
				return n
			}
			source = n.ExpressionList
		case *cc.ExpressionList:
			if n.ExpressionList != nil {
				return n
			}
			source = n.AssignmentExpression
		default:
			return source
		}
	}
}

// lastOperand returns what gives an expression its value, past commas and parentheses, as source and as tree.
func lastOperand(source cc.ExpressionNode, e tree.Expr) (cc.ExpressionNode, tree.Expr) {
	for {
		source = withoutParentheses(source)
		list, isList := source.(*cc.ExpressionList)
		comma, isComma := e.(*tree.Comma)
		if !isList || !isComma {
			return source, e
		}
		for list.ExpressionList != nil {
			list = list.ExpressionList
		}
		source, e = list.AssignmentExpression, comma.Second
	}
}

func isVolatile(object tree.Lvalue) bool {
	return object.Type().Quals&(ctype.Volatile|ctype.Atomic) != 0
}

// hasEffects reports whether evaluating e may do more than give a value.
func hasEffects(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.IntConst, *tree.FloatConst, *tree.WideConst, *tree.VarRef, *tree.SymbolRef:
		return false
	case *tree.Load:
		return isVolatile(e.From) || hasEffects(e.From)
	case *tree.Address:
		return hasEffects(e.Of)
	case *tree.Member:
		return hasEffects(e.Of)
	case *tree.Deref:
		return hasEffects(e.Pointer)
	case *tree.Convert:
		return hasEffects(e.X)
	case *tree.Unary:
		return hasEffects(e.X)
	case *tree.Binary:
		return hasEffects(e.Y) || hasEffects(e.X)
	case *tree.Compare:
		return hasEffects(e.Y) || hasEffects(e.X)
	case *tree.Logical:
		return hasEffects(e.Y) || hasEffects(e.X)
	case *tree.PointerAdd:
		return hasEffects(e.Index) || hasEffects(e.Pointer)
	case *tree.PointerDiff:
		return hasEffects(e.Y) || hasEffects(e.X)
	case *tree.Conditional:
		return hasEffects(e.Cond) || hasEffects(e.Then) || hasEffects(e.Else)
	case *tree.Comma:
		return hasEffects(e.Second) || hasEffects(e.First)
	}
	return true
}

// Condition looks at the controlling expression of a statement.
func (w *Watcher) Condition(source cc.ExpressionNode) {
	if list, ok := source.(*cc.ExpressionList); ok && list.ExpressionList == nil {
		source = list.AssignmentExpression
	}
	if n, ok := source.(*cc.AssignmentExpression); ok && n.Case == cc.AssignmentExpressionAssign {
		w.log.Warnf(w.source.Pos(n.Token), "parentheses", "an assignment is used as a condition: write '==' to compare, or put it in parentheses")
	}
}

// Precedence looks at an operand of a binary operator, for an operator that binds otherwise than many expect.
func (w *Watcher) Precedence(pos diag.Pos, outer *cc.Token, operand cc.ExpressionNode) {
	_, inner, _ := syntax.SplitBinary(operand)
	if inner == nil || w.log.InSystemMacro(pos) {
		return
	}
	isSum := inner.Ch == '+' || inner.Ch == '-'
	isDoubtful := false
	switch outer.Ch {
	case rune(cc.OROR):
		isDoubtful = inner.Ch == rune(cc.ANDAND)
	case rune(cc.LSH), rune(cc.RSH):
		isDoubtful = isSum
	case '|', '^', '&':
		isDoubtful = isSum || isComparison(inner) || inner.Ch != outer.Ch && (inner.Ch == '&' || inner.Ch == '^')
	default:
		isDoubtful = isComparison(outer) && isComparison(inner)
	}
	if isDoubtful {
		w.log.Warnf(w.source.Pos(*inner), "parentheses", "'%s' within an operand of '%s' should be in parentheses", inner.Src(), outer.Src())
	}
}

func isComparison(t *cc.Token) bool {
	switch t.Ch {
	case '<', '>', rune(cc.LEQ), rune(cc.GEQ), rune(cc.EQ), rune(cc.NEQ):
		return true
	}
	return false
}
