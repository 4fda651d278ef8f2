package sema

import (
	"fmt"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A local variable in a named register is an ordinary variable, which is put in that
// register whenever it is an operand of an asm statement. That is all that gcc promises.

// registerVariable declares `register T name asm("rbx")`.
func (c *checker) registerVariable(d *declared, syntax *cc.InitDeclarator) {
	machine := c.Target.Asm()
	name, _ := literalText(c.stringLiteral(syntax.Asm.Token3))
	reg, isKnown := machine.Named(name)
	switch t := d.typ; {
	case t.Kind == ctype.Invalid:
	case !isKnown:
		d.typ = c.refuse(d.pos, "a variable in the register '%s'", name).Type()
	case !t.IsComplete() || t.IsVariablyModified() || t.Kind == ctype.Func || t.Kind == ctype.Array:
		d.typ = c.errorf(d.pos, "a register cannot hold '%s', of the type '%s'", d.name, t).Type()
	case reg == machine.StackPointer && (syntax.Initializer != nil || t.Size() != 8):
		d.typ = c.refuse(d.pos, "a variable for the stack pointer that has an initialiser, or another size,").Type()
	case reg == machine.StackPointer:
		c.declare(d.name, entity{kind: stackPointer, pos: d.pos, typ: t})
		return
	case c.depth == 0:
		d.typ = c.refuse(d.pos, "a global variable in a named register, other than the stack pointer,").Type()
	}
	if d.typ.Kind == ctype.Invalid {
		c.names.bind(d.name, c.depth, entity{kind: undeclared})
		return
	}
	c.checkStorage(d)
	c.declareAutomatic(d, syntax.Initializer)
	c.registerCleanup(d)
	e := c.names.lookup(d.name)
	e.applyAttributes(d)
	v := e.variable
	if v == nil {
		return
	}
	facts := c.varFacts[v]
	facts.inRegister, facts.constant = reg+1, nil
	c.varFacts[v] = facts
	// Without an initialiser it has what the register holds. Garbage collectors find their roots so.
	if syntax.Initializer == nil && d.typ.Size() == 8 && !machine.Stack.Has(reg) {
		c.emit(&tree.Asm{At: at(d.pos), Operands: []tree.AsmOperand{{Constraint: "=" + machine.Constraint(reg), X: varRef(d.pos, v)}}})
	}
}

// readStackPointer returns a temporary that has its value, and cannot be assigned.
func (c *checker) readStackPointer(pos diag.Pos, t *ctype.Type) tree.Expr {
	machine, v := c.Target.Asm(), c.newVar(pos, "", t.Unqualified())
	c.varFacts[v] = varFacts{rvalue: true, inRegister: machine.StackPointer + 1}
	read := &tree.Asm{
		At: at(pos), Template: fmt.Sprintf(machine.Idioms.MoveInt, "%0", "%1"), Acts: true,
		Operands: []tree.AsmOperand{{Constraint: "=r", X: varRef(pos, v)}, {Constraint: "$" + machine.Name(machine.StackPointer)}},
	}
	return &tree.Temporary{Node: node(pos, v.Type), Var: v, Init: read}
}

// namedRegister returns the register of the variable that e is, perhaps converted to another type of its size.
func (c *checker) namedRegister(e tree.Expr) (reg il.Location, ok bool) {
	switch e := e.(type) {
	case *tree.VarRef:
		reg = c.varFacts[e.Var].inRegister
	case *tree.Temporary:
		reg = c.varFacts[e.Var].inRegister
	case *tree.Load:
		return c.namedRegister(e.From)
	case *tree.Convert:
		if e.T.Kind != ctype.Void && e.T.Size() == e.X.Type().Size() {
			return c.namedRegister(e.X)
		}
	}
	return reg - 1, reg != 0
}
