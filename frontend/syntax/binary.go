package syntax

import "modernc.org/cc/v4"

// SplitBinary takes a binary operation apart. For anything else operator is nil.
func SplitBinary(e cc.ExpressionNode) (left cc.ExpressionNode, operator *cc.Token, right cc.ExpressionNode) {
	switch n := e.(type) {
	case *cc.MultiplicativeExpression:
		return n.MultiplicativeExpression, &n.Token, n.CastExpression
	case *cc.AdditiveExpression:
		return n.AdditiveExpression, &n.Token, n.MultiplicativeExpression
	case *cc.ShiftExpression:
		return n.ShiftExpression, &n.Token, n.AdditiveExpression
	case *cc.RelationalExpression:
		return n.RelationalExpression, &n.Token, n.ShiftExpression
	case *cc.EqualityExpression:
		return n.EqualityExpression, &n.Token, n.RelationalExpression
	case *cc.AndExpression:
		return n.AndExpression, &n.Token, n.EqualityExpression
	case *cc.ExclusiveOrExpression:
		return n.ExclusiveOrExpression, &n.Token, n.AndExpression
	case *cc.InclusiveOrExpression:
		return n.InclusiveOrExpression, &n.Token, n.ExclusiveOrExpression
	case *cc.LogicalAndExpression:
		return n.LogicalAndExpression, &n.Token, n.InclusiveOrExpression
	case *cc.LogicalOrExpression:
		return n.LogicalOrExpression, &n.Token, n.LogicalAndExpression
	}
	return nil, nil, nil
}
