package sema

import (
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// An asmOperand is `"constraint" (expression)`.
type asmOperand struct {
	constraint string
	expr       tree.Expr
}

// asmStatement accepts the statement with no instructions, which programs use
// as a barrier to optimisation. Its only effect on values is that an output
// receives the input that shares its register.
func (c *checker) asmStatement(s *cc.Asm) {
	pos := c.pos(s.Token)
	if template, _ := literalText(c.stringLiteral(s.Token3)); strings.TrimSpace(template) != "" {
		c.refuse(pos, "inline assembly, other than an empty barrier,")
		return
	}
	for list := s.AsmQualifierList; list != nil; list = list.AsmQualifierList {
		if list.AsmQualifier.Case == cc.AsmQualifierGoto {
			c.refuse(pos, "asm goto")
			return
		}
	}
	var outputs, inputs []asmOperand
	if list := s.AsmArgList; list != nil {
		outputs = c.asmOperands(list.AsmExpressionList)
		if list = list.AsmArgList; list != nil {
			inputs = c.asmOperands(list.AsmExpressionList)
		}
	}

	barrier := builtin(pos, voidType(), tree.Barrier)
	tied := make([]tree.Expr, len(outputs))
	for _, in := range inputs {
		if i, err := strconv.Atoi(in.constraint); err == nil && 0 <= i && i < len(outputs) {
			tied[i] = c.saved(c.value(in.expr))
			in.expr = tied[i]
		}
		c.exposeOperand(barrier, in)
	}
	for i, out := range outputs {
		switch target := c.modifiable(out.expr.Position(), out.expr, "an asm output"); {
		case target == nil:
		case tied[i] != nil:
			c.emitEval(c.assign(pos, target, c.cast(pos, tied[i], target.Type())))
		default:
			c.exposeOperand(barrier, out)
		}
	}
	c.emitEval(barrier)
}

func (c *checker) asmOperands(list *cc.AsmExpressionList) (operands []asmOperand) {
	for ; list != nil; list = list.AsmExpressionList {
		call, ok := list.AssignmentExpression.(*cc.PostfixExpression)
		if !ok || call.Case != cc.PostfixExpressionCall || call.ArgumentExpressionList == nil {
			c.log.Errorf(c.expr(list.AssignmentExpression).Position(), "expected a constraint and an operand in parentheses")
			continue
		}
		// The parser takes the operand for the arguments of a call.
		parts := arguments(call.ArgumentExpressionList)
		e := c.expr(parts[0])
		for _, next := range parts[1:] {
			e = comma(c.value(e), c.rvalue(next))
		}
		operands = append(operands, asmOperand{c.stringArgument(call.PostfixExpression), e})
	}
	return operands
}

// exposeOperand evaluates an operand, and shows the barrier the memory that it gives access to.
func (c *checker) exposeOperand(barrier *tree.Builtin, operand asmOperand) {
	e := operand.expr
	if object, ok := e.(tree.Lvalue); ok && strings.Trim(operand.constraint, "=+&") == "m" && bitFieldOf(e) == nil {
		e = c.addressOf(e.Position(), object)
	}
	if e = c.value(e); e.Type().Kind == ctype.Pointer {
		barrier.Args = append(barrier.Args, e)
	} else {
		c.emitEval(e)
	}
}
