package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// noteUnmet tells of an attribute for a protection that minicc lacks, unless it only switches that off.
func (c *checker) noteUnmet(pos diag.Pos, name string, args []cc.ExpressionNode) {
	if len(args) == 1 {
		if choice := c.stringArgument(args[0]); choice == "keep" || choice == "skip" {
			return
		}
	}
	c.log.Remarkf(pos, "attribute '%s' has no effect: minicc does not have that protection", name)
}

// withoutSignature returns a return address as a plain pointer.
func (b *builtinCall) withoutSignature(address tree.Expr) tree.Expr {
	idioms := b.c.Target.Idioms
	if !b.c.GuardedReturns || idioms.StripSignature == "" || b.c.KeepUndefined || isInvalid(address) {
		return address
	}
	plain := varRef(b.pos, b.c.newVar(b.pos, "", voidPointer()))
	b.do(b.assemble(idioms.StripSignature, []string{idioms.Link},
		tree.AsmOperand{Constraint: "=r", X: plain, IsGeneral: true}, tree.AsmOperand{Constraint: "r", X: address, IsGeneral: true}))
	return b.c.value(plain)
}

// prefill marks the declaration of a variable without an initialiser, if the command line wants it to have a value.
func (c *checker) prefill(v *tree.Var, d *declared) {
	if c.Prefills && !d.attrs.uninitialised {
		c.emit(&tree.Prefill{At: at(d.pos), Var: v})
	}
}
