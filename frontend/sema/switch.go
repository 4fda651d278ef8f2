package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A switchBody gathers the labels of a switch statement.
type switchBody struct {
	typ          *ctype.Type
	guard        *guard
	cases        []caseLabel
	defaultLabel *label
}

type caseLabel struct {
	low, high tree.Expr // constants of the switch's type
	label     *label
}

func (c *checker) switchStatement(pos diag.Pos, s *cc.SelectionStatement) {
	value := c.rvalue(s.ExpressionList)
	unpromoted := value
	switch t := value.Type(); {
	case isInvalid(value):
	case !t.IsInteger():
		value = c.errorf(value.Position(), "a switch needs an integer, not '%s'", t)
	default:
		value = c.promote(value)
	}

	f := c.fn
	body, end := &switchBody{typ: value.Type(), guard: f.guard}, c.newLabelHere(pos)
	result := &tree.Switch{At: at(pos), Value: value, Default: &end.Label, Break: &end.Label}
	outerCases, outerBreak := f.cases, f.breakTo
	f.cases, f.breakTo = body, end
	result.Body = c.subStatement(pos, s.Statement)
	f.cases, f.breakTo = outerCases, outerBreak

	if body.defaultLabel != nil {
		result.Default = &body.defaultLabel.Label
	}
	result.Cases = c.sortedCases(body)
	c.watchSwitch(pos, unpromoted, body)
	if body.typ.Size() > 8 {
		result.Value = c.caseNumber(c.saved(value), body.cases, 0)
	} else if body.typ.IsBitInt() && body.typ.Size() < 4 {
		result.Value = c.convert(value, intType())
	}
	c.emit(result)
}

// caseNumber searches sorted cases, numbered from first on, for a value that is
// too wide for a tree.Switch. It gives the number of the case, or -1.
func (c *checker) caseNumber(value tree.Expr, cases []caseLabel, first int) tree.Expr {
	pos, middle := value.Position(), len(cases)/2
	if len(cases) == 0 {
		return intConst(pos, intType(), -1)
	}
	below := c.binary(pos, tree.Lt, value, cases[middle].low)
	above := c.binary(pos, tree.Gt, value, cases[middle].high)
	rest := c.conditional(pos, above, c.caseNumber(value, cases[middle+1:], first+middle+1), intConst(pos, intType(), int64(first+middle)))
	return c.conditional(pos, below, c.caseNumber(value, cases[:middle], first), rest)
}

// placeCase places a case or default label.
func (c *checker) placeCase(s *cc.LabeledStatement) {
	pos, body := c.pos(s.Token), c.fn.cases
	if body == nil {
		c.log.Errorf(pos, "%s label is not within a switch", s.Token.Src())
		return
	}
	l := c.newLabelHere(pos)
	c.checkEntry(pos, "the switch jumps", body.guard, l.guard)
	c.emit(&tree.Place{At: at(pos), Label: &l.Label})
	if s.Case == cc.LabeledStatementDefault {
		if body.defaultLabel != nil {
			c.log.Errorf(pos, "more than one default label in a switch")
			c.notePrevious(body.defaultLabel.placedAt)
		}
		body.defaultLabel = l
		return
	}
	low := c.anyIntegerConstant(s.ConstantExpression, "a case label")
	high := low
	if s.Case == cc.LabeledStatementRange {
		high = c.anyIntegerConstant(s.ConstantExpression2, "a case label")
	}
	if low == nil || high == nil || body.typ.Kind == ctype.Invalid {
		return
	}
	k := caseLabel{c.convert(low, body.typ), c.convert(high, body.typ), l}
	if compareConstants(k.low, k.high) > 0 {
		c.log.Warnf(pos, "switch-outside-range", "the case range is empty")
		return
	}
	body.cases = append(body.cases, k)
}

// sortedCases puts the cases in order, which brings duplicates together.
func (c *checker) sortedCases(body *switchBody) []tree.Case {
	slices.SortStableFunc(body.cases, func(a, b caseLabel) int { return compareConstants(a.low, b.low) })
	cases := make([]tree.Case, len(body.cases))
	for i, k := range body.cases {
		if i > 0 && compareConstants(k.low, body.cases[i-1].high) <= 0 {
			first, second := body.cases[i-1].label, k.label
			if first.Index > second.Index {
				first, second = second, first
			}
			c.log.Errorf(second.placedAt, "duplicate case value %s", bigOf(k.low))
			c.notePrevious(first.placedAt)
		}
		cases[i] = tree.Case{Low: uint64(i), High: uint64(i), Label: &k.label.Label} // for caseNumber
		if body.typ.Size() <= 8 {
			cases[i].Low, cases[i].High = k.low.(*tree.IntConst).Lo, k.high.(*tree.IntConst).Lo
		}
	}
	return cases
}
