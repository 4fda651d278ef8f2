package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/frontend/warn"
)

// This file shows package warn what it asks to see.

// usage returns what the program has done with the entity.
func (e *entity) usage() *warn.Usage {
	if e.global != nil {
		return &e.global.usage
	}
	return &e.ownUsage
}

// noteUse counts a mention of e. As in gcc, a function that only calls itself is not used.
func (c *checker) noteUse(e *entity) {
	if e.global == nil || e.global != c.fn.global {
		e.usage().Mentions++
	}
}

// noteSpareType notes a struct, union or enumeration with the attribute unused, whose variables need not be used.
func (c *checker) noteSpareType(t *ctype.Type, a *attributes) {
	if a.isSpare {
		c.spareTypes[t] = true
	}
}

func describeName(b *binding[entity]) warn.Name {
	e := &b.meaning
	n := warn.Name{Usage: *e.usage(), Text: b.name, Pos: e.pos, Type: e.typ, IsGlobal: b.depth == 0}
	switch {
	case e.kind == typedefName:
		n.Kind = warn.Typedef
	case e.kind == enumerator:
		n.Kind = warn.Constant
	case e.isParameter:
		n.Kind = warn.Parameter
	case e.typ.Kind == ctype.Func:
		n.Kind = warn.Function
	}
	return n
}

// watchHiding looks at a new binding in a block.
func (c *checker) watchHiding(b *binding[entity]) {
	if outer := b.shadowed; c.watch.Shadow && outer != nil && outer.depth < b.depth && outer.meaning.kind != undeclared && b.meaning.kind != undeclared {
		c.watch.Hides(describeName(b), describeName(outer))
	}
}

// watchParameters looks at the names that a definition's list of parameters declares, as its body begins.
func (c *checker) watchParameters(count int) {
	for _, b := range c.names.stack[len(c.names.stack)-count:] {
		b.meaning.isParameter = b.meaning.variable != nil
		c.watchHiding(b)
	}
}

// isWhole reports whether all of the current function has been checked, so that no use can have been missed.
func (c *checker) isWhole() bool {
	g := c.fn.global
	return g != nil && len(g.refusals) == 0 && !c.log.IsInvalid()
}

// watchScopeEnd looks at the names that a scope has declared.
func (c *checker) watchScopeEnd(names []*binding[entity]) {
	if !c.watch.Unused || c.inPrototype || !c.isWhole() || c.fn.global.naked {
		return
	}
	for _, b := range names {
		e := &b.meaning
		isKnownOutside := e.kind == linked && (e.typ.Kind == ctype.Func || e.global.Pos != e.pos)
		if e.kind != undeclared && e.kind != stackPointer && !isKnownOutside {
			c.watch.EndOfScope(describeName(b))
		}
	}
}

func (c *checker) watchLabels() {
	if !c.watch.Unused || !c.isWhole() {
		return
	}
	for _, l := range c.fn.mentioned {
		if l.placedAt != 0 && l.usedAt == 0 && !l.isSpare {
			c.watch.UnusedLabel(l.placedAt, l.Name)
		}
	}
}

// watchUnit looks at the functions and the static objects, once it is known which are needed.
func (c *checker) watchUnit() {
	if c.log.IsInvalid() {
		return
	}
	if c.watch.Flow() {
		for _, g := range c.globals.all {
			if g.Function != nil && !g.naked && len(g.refusals) == 0 {
				c.watch.Function(g.Function, g.isNeeded)
			}
		}
	}
	if !c.watch.Unused {
		return
	}
	aliased := map[string]bool{}
	for _, g := range c.globals.all {
		aliased[g.alias], aliased[g.weakTarget] = true, true
	}
	for _, g := range c.globals.all {
		if g.Linkage != tree.Internal || g.private || g.weakTarget != "" || aliased[g.Name] {
			continue
		}
		n := warn.Name{Usage: g.usage, Text: g.identifier, Pos: g.Pos, Type: g.Type, IsGlobal: true}
		if g.definedAt != 0 {
			n.Pos = g.definedAt
		}
		if g.Type.Kind == ctype.Func {
			n.Kind, n.IsSpare = warn.Function, n.IsSpare || g.Inline || g.constructor != 0 || g.destructor != 0
		}
		c.watch.EndOfUnit(n, g.definedAt != 0)
	}
}

// forEffect checks an expression whose value is not used.
func (c *checker) forEffect(syntax cc.ExpressionNode) tree.Expr {
	e := c.discarded(c.rvalue(syntax))
	c.watchDiscarded(syntax, e, false)
	return e
}

// watchDiscarded looks at the expression of a statement, or with isOperand at the left operand of a comma.
func (c *checker) watchDiscarded(syntax cc.ExpressionNode, e tree.Expr, isOperand bool) {
	if c.watch.Unused {
		if target := c.names.lookup(warn.OnlySets(syntax, e)); target != nil {
			target.usage().Sets++
		}
	}
	if c.isUnevaluated {
		return
	}
	if c.watch.Values {
		c.watch.Discarded(syntax, e, isOperand)
	}
	if call, ok := e.(*tree.Call); ok && call.T.Kind != ctype.Void {
		if g := c.directCallee(call.Callee); g != nil && g.noDiscard && !g.mustUseResult {
			c.log.Warnf(call.Pos, "unused-result", "the result of '%s' must be used, or cast to void", g.identifier)
		}
	}
}

// controlling checks the condition of an if statement or a loop.
func (c *checker) controlling(syntax cc.ExpressionNode) tree.Expr {
	if c.watch.Parentheses {
		c.watch.Condition(syntax)
	}
	return c.condition(c.rvalue(syntax))
}

// watchOperands looks at those of a binary operator or a compound assignment, before they are converted.
func (c *checker) watchOperands(pos diag.Pos, op tree.Op, x, y tree.Expr) {
	switch {
	case c.isUnevaluated || !y.Type().IsInteger():
	case op == tree.Div || op == tree.Rem:
		c.watch.Division(pos, y)
	case !x.Type().IsInteger():
	case op == tree.Shl || op == tree.Shr:
		c.watch.Shift(pos, op, promotedType(x.Type(), bitFieldOf(x)), x, y)
	case op >= tree.Eq && c.watch.Signs:
		x, y, t := c.commonType(x, y)
		c.watch.Comparison(pos, op, t, x, y)
	}
}

// watchBranches looks at those of a conditional expression.
func (c *checker) watchBranches(pos diag.Pos, x, y tree.Expr) {
	if c.watch.Signs && !c.isUnevaluated && x.Type().IsInteger() && y.Type().IsInteger() {
		x, y, t := c.commonType(x, y)
		c.watch.Choice(pos, t, x)
		c.watch.Choice(pos, t, y)
	}
}

func (c *checker) watchEnumeration(t *ctype.Type, members []enumMember) {
	if !c.watch.Switches {
		return
	}
	list := make([]warn.Enumerator, len(members))
	for i, m := range members {
		list[i] = warn.Enumerator{Name: m.name, Pos: m.pos, Value: m.value, IsSpare: m.ownUsage.IsSpare}
	}
	c.watch.Enumeration(t, list)
}

// watchSwitch looks at a switch whose cases are sorted. The value is not promoted.
func (c *checker) watchSwitch(pos diag.Pos, value tree.Expr, body *switchBody) {
	if !c.watch.Switches || body.typ.Size() > 8 || c.log.IsInvalid() {
		return
	}
	cases := make([]warn.Case, len(body.cases))
	for i, k := range body.cases {
		cases[i] = warn.Case{Pos: k.label.placedAt, Low: intOf(k.low.(*tree.IntConst)), High: intOf(k.high.(*tree.IntConst))}
	}
	c.watch.Switch(pos, value, cases, body.defaultLabel != nil)
}
