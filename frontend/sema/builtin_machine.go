package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// machineBuiltin returns the rule for a builtin that is an asm statement from [minicc/frontend/target.Idioms].
func machineBuiltin(stem string) builtinRule {
	switch stem {
	case "thread_pointer":
		return takes(0, (*builtinCall).threadPointer)
	case "speculation_safe_value":
		return builtinRule{fewest: 1, most: 2, expand: (*builtinCall).speculationSafe}
	case "__clear_cache":
		return takes(2, (*builtinCall).clearCache)
	case "unwind_init": // the function then saves those registers in its frame, where a garbage collector finds them
		return takes(0, func(b *builtinCall) tree.Expr { return b.assemble("", b.c.Target.Idioms.Preserved) })
	}
	return builtinRule{}
}

// assemble returns a volatile asm statement as an expression.
func (b *builtinCall) assemble(template string, clobbers []string, operands ...tree.AsmOperand) tree.Expr {
	s := &tree.Asm{At: at(b.pos), Template: template, Operands: operands, Clobbers: clobbers, Acts: true}
	return &tree.StmtExpr{Node: node(b.pos, voidType()), Body: &tree.Block{At: s.At, Stmts: []tree.Stmt{s}}}
}

func (b *builtinCall) threadPointer() tree.Expr {
	// The built-in runtime sets the pointer only for a program that has thread-local data.
	anchor := b.c.anonymousObject(b.pos, b.c.Target.Char())
	anchor.ThreadLocal, anchor.Used = true, true
	pointer := varRef(b.pos, b.c.newVar(b.pos, "", voidPointer()))
	b.do(b.assemble(b.c.Target.Idioms.ThreadPointer, nil, tree.AsmOperand{Constraint: "=r", X: pointer, IsGeneral: true}))
	return b.c.value(pointer)
}

// speculationSafe passes the value through the barrier, so that none of its uses can be moved above that.
func (b *builtinCall) speculationSafe() tree.Expr {
	t := b.args[0].Type()
	if !t.IsInteger() && t.Kind != ctype.Pointer || t.Size() > 16 {
		return b.wrong(0, "an integer or a pointer")
	}
	value := b.variable(b.args[0])
	b.ignoreFrom(1)
	through := tree.AsmOperand{Constraint: "=r", X: value, IsRead: true, IsGeneral: true, IsPair: t.Size() == 16}
	b.do(b.assemble(b.c.Target.Idioms.SpeculationBarrier, nil, through))
	return b.c.value(value)
}

func (b *builtinCall) clearCache() tree.Expr {
	bound := func(i int) tree.AsmOperand {
		return tree.AsmOperand{Constraint: "r", X: b.arg(i, voidPointer()), IsGeneral: true}
	}
	return b.assemble(b.c.Target.Idioms.PublishCode, b.c.Target.Idioms.Scratch, bound(0), bound(1))
}
