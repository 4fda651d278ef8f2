package sema

import (
	"fmt"
	"slices"

	"modernc.org/cc/v4"

	"minicc/backend/inline"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/tree"
)

// maxAsmOperands is gcc's limit.
const maxAsmOperands = 30

// asmChecker checks one asm statement.
type asmChecker struct {
	*checker
	*tree.Asm
	machine *inline.Target
	// By operand: its name, which may be empty, and all that its alternatives allow.
	names  []string
	places []inline.Places
	// outputs counts those operands, and labels holds the names of an asm goto.
	outputs int
	labels  []cc.Token
	failed  bool
}

// asmStatement checks a basic or an extended asm statement within a function.
func (c *checker) asmStatement(s *cc.Asm) {
	pos := c.pos(s.Token)
	template, isPlain := literalText(c.stringLiteral(s.Token3))
	if !isPlain {
		c.log.Errorf(pos, "the template of an asm statement must be a plain string")
	}
	a := &asmChecker{checker: c, Asm: &tree.Asm{At: at(pos)}, machine: c.Target.Asm()}
	isGoto := false
	for list := s.AsmQualifierList; list != nil; list = list.AsmQualifierList {
		isGoto = isGoto || list.AsmQualifier.Case == cc.AsmQualifierGoto
		a.Acts = a.Acts || list.AsmQualifier.Case != cc.AsmQualifierInline
	}
	var lists [4]*cc.AsmExpressionList
	count := 0
	for list := s.AsmArgList; list != nil; list, count = list.AsmArgList, count+1 {
		if count == len(lists) || count == len(lists)-1 && !isGoto {
			c.log.Errorf(c.pos(list.Token), "too many colons in an asm statement")
			return
		}
		lists[count] = list.AsmExpressionList
	}
	if isGoto && lists[3] == nil {
		c.log.Errorf(pos, "an asm goto needs labels")
	}
	a.operands(lists[0], a.output)
	a.outputs, a.Acts = len(a.Operands), a.Acts || len(a.Operands) == 0
	a.operands(lists[1], a.input)
	a.clobbers(lists[2])
	a.readLabels(lists[3])
	if a.Template = inline.Quote(template); count > 0 && !a.failed {
		a.Template = a.template(template)
	}
	if !a.failed {
		a.finish()
	}
}

// fail reports an error in the statement.
func (a *asmChecker) fail(pos diag.Pos, format string, args ...any) {
	a.log.Errorf(pos, format, args...)
	a.failed = true
}

// reject reports what may be right for another processor. Like a refusal, that waits until the function is known to be needed.
func (a *asmChecker) reject(pos diag.Pos, format string, args ...any) {
	if owner := a.fn.global; owner != nil {
		owner.refusals, a.failed = append(owner.refusals, refusal{pos, fmt.Sprintf(format, args...)}), true
	} else {
		a.fail(pos, format, args...)
	}
}

// operands checks a list of `[name] "constraint" (expression)`, which the parser takes for calls.
func (a *asmChecker) operands(list *cc.AsmExpressionList, check func(constraint string, e tree.Expr)) {
	for ; list != nil; list = list.AsmExpressionList {
		call, ok := list.AssignmentExpression.(*cc.PostfixExpression)
		if !ok || call.Case != cc.PostfixExpressionCall || call.ArgumentExpressionList == nil {
			a.fail(a.Pos, "expected a constraint and an operand in parentheses")
			continue
		}
		parts := arguments(call.ArgumentExpressionList)
		e := a.expr(parts[0])
		if unary, ok := parts[0].(*cc.UnaryExpression); ok && unary.Case == cc.UnaryExpressionLabelAddr {
			a.reject(e.Position(), "the address of a label is not supported as an asm operand; asm goto can name the label")
		}
		for _, next := range parts[1:] {
			e = comma(a.value(e), a.rvalue(next))
		}
		name := ""
		if list.AsmIndex != nil {
			name = a.operandName(a.name(list.AsmIndex.ExpressionList))
		}
		a.names, a.places = append(a.names, name), append(a.places, inline.Places{})
		if a.Operands = append(a.Operands, tree.AsmOperand{}); len(a.Operands) == maxAsmOperands+1 {
			a.fail(e.Position(), "an asm statement can have at most %d operands", maxAsmOperands)
		}
		if constraint := a.stringArgument(call.PostfixExpression); isInvalid(e) {
			a.failed = true
		} else {
			check(constraint, e)
		}
	}
}

// name returns the identifier that syntax must be.
func (a *asmChecker) name(syntax cc.ExpressionNode) (name cc.Token) {
	if e, ok := syntax.(*cc.PrimaryExpression); ok && e.Case == cc.PrimaryExpressionIdent {
		return e.Token
	}
	a.fail(a.Pos, "expected a name in an asm statement")
	return name
}

func (a *asmChecker) operandName(token cc.Token) string {
	if a.failed {
		return ""
	}
	name := syntax.OperandName(token)
	if slices.Contains(a.names, name) {
		a.fail(a.pos(token), "two asm operands have the name '%s'", name)
	}
	return name
}

func (a *asmChecker) clobbers(list *cc.AsmExpressionList) {
	for ; list != nil; list = list.AsmExpressionList {
		name := a.stringArgument(list.AssignmentExpression)
		switch reg, isRegister := a.machine.Named(name); {
		case name == "memory":
			a.Acts = true
		case isRegister && reg != a.machine.StackPointer:
			a.Clobbers = append(a.Clobbers, a.machine.Name(reg))
			a.checkClobber(name, a.machine.Constraint(reg))
		case isRegister:
			a.log.Warnf(a.Pos, "deprecated", "an asm statement must leave the stack pointer as it found it")
		case !slices.Contains([]string{"", "cc", "flags", "fpsr", "fpcr", "dirflag", "redzone"}, name):
			a.reject(a.Pos, "unknown register '%s' among the clobbers of an asm statement", name)
		}
	}
}

// checkClobber reports an operand that must be in a register which is clobbered. The x87's are meant to be both.
func (a *asmChecker) checkClobber(name, constraint string) {
	for i, places := range a.places {
		if only := a.machine.Allowed(constraint); places.Registers == only && only&a.machine.Stack == 0 && !places.Memory && !places.AllowsConstants() {
			a.reject(a.Pos, "asm operand %d must be in '%s', which is clobbered", i, name)
		}
	}
}

func (a *asmChecker) readLabels(list *cc.AsmExpressionList) {
	for ; list != nil; list = list.AsmExpressionList {
		a.labels = append(a.labels, a.name(list.AssignmentExpression))
	}
}

// finish emits the statement. An asm goto becomes an output that says which label it has taken, and a goto for each.
func (a *asmChecker) finish() {
	if !a.fn.Intrinsic {
		a.asmStatements = append(a.asmStatements, a.Asm)
		a.distrust()
	}
	if a.emit(a.Asm); len(a.labels) == 0 {
		return
	}
	taken := a.newVar(a.Pos, "", intType())
	a.Labels, a.Taken = len(a.labels), varRef(a.Pos, taken)
	for i, name := range a.labels {
		isTaken := &tree.Compare{Node: node(a.Pos, intType()), Op: tree.Eq, X: loadVar(a.Pos, taken), Y: intConst(a.Pos, intType(), int64(i+1))}
		jump := a.inBlock(a.Pos, func() { a.jumpTo(a.Pos, a.namedLabel(name)) })
		a.emit(&tree.If{At: a.At, Cond: isTaken, Then: jump})
	}
}
