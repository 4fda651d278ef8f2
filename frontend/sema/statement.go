package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// emit adds a statement to the current block.
func (c *checker) emit(s tree.Stmt) { c.fn.block.Stmts = append(c.fn.block.Stmts, s) }

func (c *checker) emitEval(e tree.Expr) { c.emit(eval(e)) }

func eval(e tree.Expr) tree.Stmt { return &tree.Eval{At: at(e.Position()), X: e} }

// inBlock runs check in a new scope, and returns the statements that it emits.
func (c *checker) inBlock(pos diag.Pos, check func()) *tree.Block {
	f := c.fn
	block, outerBlock, outerGuard := &tree.Block{At: at(pos)}, f.block, f.guard
	f.block = block
	c.openScope()
	check()
	c.leaveGuards(outerGuard, false)
	c.closeScope()
	f.block = outerBlock
	return block
}

// simplified returns the statement that a block merely wraps, or else the block.
func simplified(b *tree.Block) tree.Stmt {
	if len(b.Stmts) == 1 && len(b.Vars) == 0 {
		return b.Stmts[0]
	}
	return b
}

// subStatement checks the body of a selection or iteration, which is a scope (C11 6.8.4p3).
func (c *checker) subStatement(pos diag.Pos, s *cc.Statement) tree.Stmt {
	return simplified(c.inBlock(pos, func() { c.statement(s) }))
}

func (c *checker) blockItems(list *cc.BlockItemList) {
	c.checkItemOrder(list)
	for ; list != nil; list = list.BlockItemList {
		c.blockItem(list.BlockItem)
	}
}

func (c *checker) blockItem(item *cc.BlockItem) {
	switch item.Case {
	case cc.BlockItemDecl:
		c.declaration(item.Declaration)
	case cc.BlockItemStmt:
		c.statement(item.Statement)
	case cc.BlockItemLabel:
		for list := item.LabelDeclaration.IdentifierList; list != nil; list = list.IdentifierList {
			c.fn.localLabels.bind(list.Token2.SrcStr(), c.depth, c.newNamedLabel(list.Token2))
		}
	case cc.BlockItemFuncDef:
		c.nestedDefinition(item)
	}
}

func (c *checker) statement(s *cc.Statement) {
	switch s = c.placeLabels(s); s.Case {
	case cc.StatementCompound:
		body := s.CompoundStatement
		c.emit(c.inBlock(c.pos(body.Token), func() { c.blockItems(body.BlockItemList) }))
	case cc.StatementExpr:
		if e := s.ExpressionStatement.ExpressionList; e != nil {
			c.expressionStatement(e)
		} else if semicolon := s.ExpressionStatement.Token; c.source.IsFallthrough(semicolon) {
			c.emit(c.watch.Announced(c.pos(semicolon)))
		}
	case cc.StatementSelection:
		pos := c.pos(s.SelectionStatement.Token)
		c.emit(simplified(c.inBlock(pos, func() { c.selection(pos, s.SelectionStatement) })))
	case cc.StatementIteration:
		pos := c.pos(s.IterationStatement.Token)
		c.emit(simplified(c.inBlock(pos, func() { c.iteration(pos, s.IterationStatement) })))
	case cc.StatementJump:
		c.jumpStatement(s.JumpStatement)
	case cc.StatementAsm:
		c.asmStatement(s.AsmStatement.Asm)
	}
}

// placeLabels places the labels of a statement, and returns what they label.
func (c *checker) placeLabels(s *cc.Statement) *cc.Statement {
	for ; s.Case == cc.StatementLabeled; s = s.LabeledStatement.Statement {
		if labeled := s.LabeledStatement; labeled.Case == cc.LabeledStatementLabel {
			c.placeNamedLabel(labeled.Token)
		} else {
			c.placeCase(labeled)
		}
	}
	return s
}

func (c *checker) selection(pos diag.Pos, s *cc.SelectionStatement) {
	if s.Case == cc.SelectionStatementSwitch {
		c.switchStatement(pos, s)
		return
	}
	result := &tree.If{At: at(pos), Cond: c.controlling(s.ExpressionList)}
	result.Then = c.subStatement(pos, s.Statement)
	if s.Statement2 != nil {
		result.Else = c.subStatement(c.pos(s.Token4), s.Statement2)
	}
	c.emit(result)
}

func (c *checker) iteration(pos diag.Pos, s *cc.IterationStatement) {
	cond, step := s.ExpressionList, cc.ExpressionNode(nil)
	switch s.Case {
	case cc.IterationStatementFor:
		if s.ExpressionList != nil {
			c.emitEval(c.forEffect(s.ExpressionList))
		}
		cond, step = s.ExpressionList2, s.ExpressionList3
	case cc.IterationStatementForDecl:
		c.since(1999, pos, "declarations in a for statement")
		c.forDeclaration(s.Declaration)
		step = s.ExpressionList2
	}

	f := c.fn
	breakTo, continueTo := c.newLabelHere(pos), c.newLabelHere(pos)
	loop := &tree.Loop{At: at(pos), TestLast: s.Case == cc.IterationStatementDo, Break: &breakTo.Label, Continue: &continueTo.Label}
	if cond != nil && !loop.TestLast {
		loop.Cond = c.controlling(cond)
	}
	if step != nil {
		loop.Step = c.forEffect(step)
	}
	outerBreak, outerContinue := f.breakTo, f.continueTo
	f.breakTo, f.continueTo = breakTo, continueTo
	loop.Body = c.subStatement(pos, s.Statement)
	f.breakTo, f.continueTo = outerBreak, outerContinue
	if loop.TestLast {
		loop.Cond = c.controlling(cond)
	}
	c.emit(loop)
}

// forDeclaration checks a declaration that before C23 may declare only automatic objects (C11 6.8.5p3).
func (c *checker) forDeclaration(d *cc.Declaration) {
	first, firstTag := len(c.names.stack), len(c.tags.stack)
	if c.declaration(d); c.hasC23() {
		return
	}
	for _, b := range c.tags.stack[firstTag:] {
		c.log.Errorf(b.meaning.pos, "'%s' is declared in a for statement", b.meaning.typ)
	}
	for _, b := range c.names.stack[first:] {
		isImplicit := b.meaning.global != nil && (b.meaning.global.implicit || b.meaning.global.provisional)
		if kind := b.meaning.kind; kind != automatic && kind != variableArray && kind != undeclared && !isImplicit {
			c.log.Errorf(b.meaning.pos, "'%s' is declared in a for statement, but is not an automatic variable", b.name)
		}
	}
}

func (c *checker) jumpStatement(s *cc.JumpStatement) {
	pos := c.pos(s.Token)
	switch s.Case {
	case cc.JumpStatementGoto:
		c.gotoStatement(pos, s.Token2)
	case cc.JumpStatementGotoExpr:
		if n, ok := s.ExpressionList.(*cc.UnaryExpression); ok && n.Case == cc.UnaryExpressionLabelAddr {
			c.gotoStatement(pos, n.Token2)
			return
		}
		target := c.rvalue(s.ExpressionList)
		if target.Type().Kind != ctype.Pointer && !isInvalid(target) {
			c.log.Errorf(pos, "a computed goto needs a pointer, not '%s'", target.Type())
		}
		c.emit(&tree.IndirectGoto{At: at(pos), Target: target})
	case cc.JumpStatementBreak:
		if c.fn.breakTo == nil {
			c.log.Errorf(pos, "break is not within a loop or switch")
			return
		}
		c.jumpTo(pos, c.fn.breakTo)
	case cc.JumpStatementContinue:
		if c.fn.continueTo == nil {
			c.log.Errorf(pos, "continue is not within a loop")
			return
		}
		c.jumpTo(pos, c.fn.continueTo)
	case cc.JumpStatementReturn:
		c.returnStatement(pos, s.ExpressionList)
	}
}

func (c *checker) returnStatement(pos diag.Pos, syntax cc.ExpressionNode) {
	f := c.fn
	var value tree.Expr
	switch {
	case syntax == nil:
		if f.result.Kind != ctype.Void && f.result.Kind != ctype.Invalid {
			c.warnf(c.isC89(), pos, "return-type", "return without a value in a function that returns '%s'", f.result)
		}
	case f.result.Kind == ctype.Void:
		e := c.rvalue(syntax)
		if e.Type().Kind != ctype.Void && !isInvalid(e) {
			c.log.Violationf(pos, "return-type", "return with a value in a function that returns void")
		} else {
			c.extension(pos, "return with an expression in a function that returns void")
		}
		c.emitEval(e)
	default:
		value = c.convertAsIfAssigned(c.rvalue(syntax), f.result, purpose{what: "return"})
	}
	if cleanups := exits(f.guard, nil, true); len(cleanups) > 0 {
		value = c.saved(value)
		f.block.Stmts = append(f.block.Stmts, cleanups...)
	}
	c.emit(&tree.Return{At: at(pos), Value: value})
}

// saved evaluates a value now, and returns what gives it later. It passes nil on.
func (c *checker) saved(value tree.Expr) tree.Expr {
	if value == nil {
		return nil
	}
	v := c.newVar(value.Position(), "", value.Type())
	c.emitEval(setVar(v, value))
	return loadVar(value.Position(), v)
}

// statementExpression is GNU C's ({ ... }), whose value is that of its last statement.
func (c *checker) statementExpression(pos diag.Pos, body *cc.CompoundStatement) tree.Expr {
	f := c.fn
	if f.global == nil || c.inPrototype {
		return c.errorf(pos, "a statement expression is allowed only inside a function")
	}
	wasInStatic := c.inStatic
	c.inStatic = false
	e := &tree.StmtExpr{Node: node(pos, voidType())}
	var record *ctype.Type // the type of the result, if that has a variable size
	e.Body = c.inBlock(pos, func() {
		c.pushGuard(guard{kind: expressionGuard})
		own := f.guard
		if e.Result = c.itemsAndResult(body.BlockItemList); e.Result != nil {
			if e.T = e.Result.Type(); isVariableRecord(e.T) {
				record, e.Result = e.T, c.temporaryCopy(e.Result)
				e.T = e.Result.Type()
				c.keepStack(own)
			}
			if f.guard != own {
				e.Result = c.saved(e.Result)
			}
		}
	})
	c.inStatic = wasInStatic
	e.Body.Vars = nil // Result may still read them
	if record != nil {
		return c.recordAt(pos, record, e)
	}
	if len(e.Body.Stmts) == 0 && e.Result != nil && isConstant(e.Result) {
		return e.Result
	}
	return e
}

// itemsAndResult checks block items. If the last is an expression that has a
// value, it is returned instead of being emitted.
func (c *checker) itemsAndResult(list *cc.BlockItemList) tree.Expr {
	for ; list != nil; list = list.BlockItemList {
		if list.BlockItemList != nil || list.BlockItem.Case != cc.BlockItemStmt {
			c.blockItem(list.BlockItem)
			continue
		}
		last := c.placeLabels(list.BlockItem.Statement)
		if last.Case != cc.StatementExpr || last.ExpressionStatement.ExpressionList == nil {
			c.statement(last)
		} else if e := c.rvalue(last.ExpressionStatement.ExpressionList); e.Type().Kind == ctype.Void {
			c.emitEval(e)
		} else {
			return e
		}
	}
	return nil
}
