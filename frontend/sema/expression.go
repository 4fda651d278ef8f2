package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// rvalue checks an expression that is used for its value.
func (c *checker) rvalue(syntax cc.ExpressionNode) tree.Expr { return c.value(c.expr(syntax)) }

// unevaluated checks an expression that is used only for its type.
func (c *checker) unevaluated(syntax cc.ExpressionNode) tree.Expr {
	wasInStatic, wasUnevaluated := c.inStatic, c.isUnevaluated
	c.inStatic, c.isUnevaluated = false, true
	e := c.expr(syntax)
	c.inStatic, c.isUnevaluated = wasInStatic, wasUnevaluated
	return e
}

// expr checks an expression. The result may be an lvalue.
func (c *checker) expr(syntax cc.ExpressionNode) tree.Expr {
	switch n := syntax.(type) {
	case *cc.PrimaryExpression:
		return c.primary(n)
	case *cc.PostfixExpression:
		return c.postfix(n)
	case *cc.UnaryExpression:
		return c.unary(n)
	case *cc.CastExpression:
		t, sizes := c.evaluatedTypeName(n.TypeName)
		return after(sizes, c.cast(c.pos(n.Token), c.rvalue(n.CastExpression), t))
	case *cc.ConditionalExpression:
		return c.conditionalExpression(n)
	case *cc.AssignmentExpression:
		pos, target, value := c.pos(n.Token), c.expr(n.UnaryExpression), c.rvalue(n.AssignmentExpression)
		if n.Case == cc.AssignmentExpressionAssign {
			return c.assignment(pos, target, value)
		}
		c.watchOperands(pos, operatorOf(n.Token), target, value)
		return c.compoundAssignment(pos, operatorOf(n.Token), target, value)
	case *cc.ExpressionList:
		e := c.rvalue(n.AssignmentExpression)
		for last := e; n.ExpressionList != nil; n = n.ExpressionList {
			c.watchDiscarded(n.AssignmentExpression, last, true)
			last = c.rvalue(n.ExpressionList.AssignmentExpression)
			e = comma(c.discarded(e), last)
		}
		return e
	case *cc.ConstantExpression:
		return c.expr(n.ConditionalExpression)
	}
	return c.operatorChain(syntax)
}

// operatorChain checks binary operators. They nest to the left without limit,
// so it goes down that side in a loop.
func (c *checker) operatorChain(source cc.ExpressionNode) tree.Expr {
	type link struct {
		operator    *cc.Token
		left, right cc.ExpressionNode
	}
	links := make([]link, 0, 4)
	for left, operator, right := syntax.SplitBinary(source); operator != nil; left, operator, right = syntax.SplitBinary(source) {
		links, source = append(links, link{operator, left, right}), left
	}
	e := c.rvalue(source)
	for _, l := range slices.Backward(links) {
		pos, op := c.pos(*l.operator), operatorOf(*l.operator)
		if c.watch.Parentheses {
			c.watch.Precedence(pos, l.operator, l.left)
			c.watch.Precedence(pos, l.operator, l.right)
		}
		if l.operator.Ch == rune(cc.ANDAND) || l.operator.Ch == rune(cc.OROR) {
			wasUnevaluated := c.isUnevaluated
			c.isUnevaluated = wasUnevaluated || isConstant(e) && e.Type().IsInteger() && tree.IsZeroBits(e) == (op == tree.And)
			right := c.rvalue(l.right)
			c.isUnevaluated = wasUnevaluated
			e = c.logical(pos, op, e, right)
		} else {
			right := c.rvalue(l.right)
			c.watchOperands(pos, op, e, right)
			e = c.trapping(c.binary(pos, op, e, right))
		}
	}
	return e
}

// operatorOf returns the operation of a binary or compound assignment operator.
func operatorOf(t cc.Token) tree.Op {
	return tree.Op(slices.IndexFunc(operatorTokens[:], func(tokens []rune) bool { return slices.Contains(tokens, t.Ch) }))
}

var operatorTokens = [...][]rune{
	tree.Add: {'+', rune(cc.ADDASSIGN), rune(cc.INC)},
	tree.Sub: {'-', rune(cc.SUBASSIGN), rune(cc.DEC)},
	tree.Mul: {'*', rune(cc.MULASSIGN)},
	tree.Div: {'/', rune(cc.DIVASSIGN)},
	tree.Rem: {'%', rune(cc.MODASSIGN)},
	tree.And: {'&', rune(cc.ANDASSIGN), rune(cc.ANDAND)},
	tree.Or:  {'|', rune(cc.ORASSIGN), rune(cc.OROR)},
	tree.Xor: {'^', rune(cc.XORASSIGN)},
	tree.Shl: {rune(cc.LSH), rune(cc.LSHASSIGN)},
	tree.Shr: {rune(cc.RSH), rune(cc.RSHASSIGN)},
	tree.Eq:  {rune(cc.EQ)},
	tree.Ne:  {rune(cc.NEQ)},
	tree.Lt:  {'<'},
	tree.Le:  {rune(cc.LEQ)},
	tree.Gt:  {'>'},
	tree.Ge:  {rune(cc.GEQ)},
}

func (c *checker) primary(n *cc.PrimaryExpression) tree.Expr {
	switch n.Case {
	case cc.PrimaryExpressionIdent:
		return c.identifier(c.pos(n.Token), n.Token.SrcStr())
	case cc.PrimaryExpressionInt, cc.PrimaryExpressionFloat:
		return c.number(c.pos(n.Token), n.Token.SrcStr())
	case cc.PrimaryExpressionChar, cc.PrimaryExpressionLChar:
		return c.characterConstant(c.pos(n.Token), c.source.Spelling(n.Token))
	case cc.PrimaryExpressionString, cc.PrimaryExpressionLString:
		return c.stringLiteral(n.Token)
	case cc.PrimaryExpressionStmt:
		return c.statementExpression(c.pos(n.Token), n.CompoundStatement)
	case cc.PrimaryExpressionGeneric:
		return c.genericSelection(n.GenericSelection)
	}
	return c.expr(n.ExpressionList)
}

func (c *checker) identifier(pos diag.Pos, name string) tree.Expr {
	if c.isBeingInferred(name) {
		return c.errorf(pos, "'%s' is used in the initialiser that gives its type", name)
	}
	if e := c.names.lookup(name); e != nil {
		return c.entityRef(pos, e)
	}
	switch {
	case name == "__func__":
		ref := c.functionName(pos)
		return &tree.SymbolRef{Node: node(pos, ref.T.Qualified(ctype.Const)), Symbol: ref.Symbol}
	case libraryBuiltin(name) != "":
		return c.libraryFunction(pos, libraryBuiltin(name))
	case c.source.Dialect().IsDefault && c.widthNamed(name) != 0:
		return intConst(pos, intType(), c.widthNamed(name))
	case HasBuiltin(name):
		return c.errorf(pos, "the builtin '%s' can only be called", name)
	}
	c.names.bind(name, c.depth, entity{kind: undeclared})
	return c.errorf(pos, "'%s' is not declared%s", name, c.suggestName(name, false))
}

func (c *checker) functionName(pos diag.Pos) *tree.SymbolRef {
	if c.fn.global == nil {
		return c.narrowString(pos, "")
	}
	return c.narrowString(pos, c.fn.global.identifier)
}

func (c *checker) entityRef(pos diag.Pos, e *entity) tree.Expr {
	if e.kind == undeclared || e.typ.Kind == ctype.Invalid {
		return invalid(pos)
	}
	c.noteUse(e)
	c.checkUsable(pos, e.restriction)
	if e.global != nil {
		c.checkUsable(pos, e.global.restriction)
	}
	switch e.kind {
	case enumerator:
		c.noteEnumerator(e)
		return makeInt(pos, e.typ, e.value)
	case automatic:
		return varRef(pos, e.variable)
	case stackPointer:
		return c.readStackPointer(pos, e.typ)
	case variableArray:
		return &tree.Deref{Node: node(pos, e.typ), Pointer: loadVar(pos, e.variable)}
	case typedefName:
		return c.errorf(pos, "expected an expression, not the type '%s'", e.typ)
	}
	return symbolRef(pos, e.global, e.typ)
}

// genericSelection is C11 6.5.1.1.
func (c *checker) genericSelection(n *cc.GenericSelection) tree.Expr {
	pos, control := c.pos(n.Token), c.value(c.unevaluated(n.AssignmentExpression))
	var chosen, fallback tree.Expr
	var seen []*ctype.Type
	failed := isInvalid(control)
	for list := n.GenericAssociationList; list != nil; list = list.GenericAssociationList {
		association := list.GenericAssociation
		here, e := c.pos(association.Token), c.expr(association.AssignmentExpression)
		if association.Case == cc.GenericAssociationDefault {
			if fallback != nil {
				c.log.Errorf(here, "more than one default in _Generic")
			}
			fallback = e
			continue
		}
		t := c.unevaluatedTypeName(association.TypeName)
		if t.Kind == ctype.Invalid {
			failed = true
			continue
		}
		c.checkAssociation(here, t, seen)
		if seen = append(seen, t); c.seemCompatible(t, control.Type()) {
			chosen = e
		}
	}
	switch {
	case failed:
		return invalid(pos)
	case chosen != nil:
		return chosen
	case fallback != nil:
		return fallback
	}
	return c.errorf(pos, "no association of _Generic matches '%s'", control.Type())
}

func (c *checker) checkAssociation(pos diag.Pos, t *ctype.Type, earlier []*ctype.Type) {
	if !t.IsComplete() || t.IsVariablyModified() {
		c.log.Errorf(pos, "an association of _Generic needs a complete object type of fixed size, not '%s'", t)
	}
	for _, other := range earlier {
		if c.seemCompatible(t, other) {
			c.log.Errorf(pos, "two associations of _Generic are compatible with '%s'", t)
		}
	}
}

func (c *checker) postfix(n *cc.PostfixExpression) tree.Expr {
	pos := c.pos(n.Token)
	switch n.Case {
	case cc.PostfixExpressionIndex:
		return c.subscript(pos, c.subscripted(c.expr(n.PostfixExpression)), c.rvalue(n.ExpressionList))
	case cc.PostfixExpressionCall:
		return c.callExpression(n)
	case cc.PostfixExpressionSelect:
		return c.member(pos, c.expr(n.PostfixExpression), n.Token2.SrcStr())
	case cc.PostfixExpressionPSelect:
		pointer := c.rvalue(n.PostfixExpression)
		if pointer.Type().Kind != ctype.Pointer && !isInvalid(pointer) {
			return c.errorf(pos, "'->' needs a pointer, not '%s'", pointer.Type())
		}
		return c.member(pos, c.dereference(pos, pointer), n.Token2.SrcStr())
	case cc.PostfixExpressionComplit:
		c.since(1999, pos, "compound literals")
		return c.compoundLiteral(pos, n)
	}
	return c.increment(pos, operatorOf(n.Token), c.expr(n.PostfixExpression), true)
}

func (c *checker) unary(n *cc.UnaryExpression) tree.Expr {
	pos := c.pos(n.Token)
	switch n.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		return c.increment(pos, operatorOf(n.Token), c.expr(n.UnaryExpression), false)
	case cc.UnaryExpressionAddrof:
		return c.addressOperator(pos, c.expr(n.CastExpression))
	case cc.UnaryExpressionDeref:
		return c.dereference(pos, c.rvalue(n.CastExpression))
	case cc.UnaryExpressionNot:
		return c.not(pos, c.rvalue(n.CastExpression))
	case cc.UnaryExpressionSizeofExpr:
		return c.sizeofExpression(pos, c.unevaluated(n.UnaryExpression))
	case cc.UnaryExpressionSizeofType:
		t, sizes := c.evaluatedTypeName(n.TypeName)
		if t.IsVLA() {
			return after(sizes, c.sizeof(pos, t))
		}
		return c.sizeof(pos, t)
	case cc.UnaryExpressionAlignofExpr:
		return intConst(pos, sizeType(), c.alignmentOfExpression(pos, c.unevaluated(n.UnaryExpression)))
	case cc.UnaryExpressionAlignofType:
		return intConst(pos, sizeType(), c.alignmentOfType(pos, c.unevaluatedTypeName(n.TypeName)))
	case cc.UnaryExpressionLabelAddr:
		c.extension(pos, "addresses of labels")
		return c.labelAddress(pos, n.Token2)
	case cc.UnaryExpressionReal, cc.UnaryExpressionImag:
		return c.complexPart(pos, c.expr(n.UnaryExpression), n.Case == cc.UnaryExpressionImag)
	}
	operand := c.rvalue(n.CastExpression)
	if n.Token.Ch == '~' && operand.Type().Kind == ctype.Complex {
		c.extension(pos, "'~' for complex numbers")
	}
	return c.trapping(c.unaryArithmetic(pos, n.Token.Ch, operand))
}

func (c *checker) sizeof(pos diag.Pos, t *ctype.Type) tree.Expr {
	switch {
	case t.Kind == ctype.Invalid:
		return invalid(pos)
	case !t.IsComplete() && t.Kind != ctype.Void && t.Kind != ctype.Func:
		return c.errorf(pos, "sizeof applied to the incomplete type '%s'", t)
	}
	c.checkSizeOf(pos, t)
	return c.sizeInBytes(pos, t)
}

// isBitField reports whether e is a bit-field itself, and not just the value of one.
func isBitField(e tree.Expr) bool {
	member, ok := e.(*tree.Member)
	return ok && member.Field.IsBitField
}

// sizeofExpression evaluates its operand only if that is a variable-length array (C11 6.5.3.4p2).
func (c *checker) sizeofExpression(pos diag.Pos, e tree.Expr) tree.Expr {
	if isBitField(e) {
		return c.errorf(pos, "sizeof applied to a bit-field")
	}
	if e.Type().IsVLA() {
		return comma(c.value(e), c.sizeof(pos, e.Type()))
	}
	return c.sizeof(pos, e.Type())
}

func (c *checker) alignmentOfType(pos diag.Pos, t *ctype.Type) int64 {
	if !t.IsComplete() && t.Kind != ctype.Void && t.Kind != ctype.Func {
		c.log.Errorf(pos, "_Alignof applied to the incomplete type '%s'", t)
	}
	return t.Align()
}

// alignmentOfExpression is GNU C's __alignof__, which knows what was asked of an object.
func (c *checker) alignmentOfExpression(pos diag.Pos, e tree.Expr) int64 {
	switch e := e.(type) {
	case *tree.VarRef:
		return e.Var.Align
	case *tree.SymbolRef:
		return max(e.Symbol.Align, e.T.Align())
	case *tree.Member:
		if e.Field.IsBitField {
			c.log.Errorf(pos, "_Alignof applied to a bit-field")
		}
		return e.Field.Align
	}
	return c.alignmentOfType(pos, e.Type())
}

func comma(first, second tree.Expr) tree.Expr {
	if isInvalid(first) {
		return first
	}
	if precise := excessOf(second); precise != nil {
		return &tree.Convert{Node: node(second.Position(), second.Type()), X: comma(first, precise), Implied: true}
	}
	return &tree.Comma{Node: node(second.Position(), second.Type()), First: first, Second: second}
}

// after returns a value that is evaluated after some effects.
func after(effects []tree.Expr, value tree.Expr) tree.Expr {
	for i := len(effects) - 1; i >= 0; i-- {
		value = comma(effects[i], value)
	}
	return value
}

// A sequence builds an expression that uses some of its operands more than once.
type sequence struct {
	c       *checker
	effects []tree.Expr
}

// hold evaluates a value next, and returns an expression without effects that gives it again.
func (s *sequence) hold(e tree.Expr) tree.Expr {
	if isConstant(e) {
		return e
	}
	v := s.c.newVar(e.Position(), "", e.Type())
	s.do(setVar(v, e))
	return loadVar(e.Position(), v)
}

func (s *sequence) do(e tree.Expr) { s.effects = append(s.effects, e) }

func (s *sequence) result(e tree.Expr) tree.Expr { return after(s.effects, e) }
