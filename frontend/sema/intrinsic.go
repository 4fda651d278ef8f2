package sema

import (
	"fmt"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/target"
	"minicc/frontend/tree"
)

// An intrinsic is what the attribute minicc_intrinsic("FEATURES", PARAMETER, LOW, HIGH, ...) says.
// Package intrinsic gives it to the functions that it defines. Such a function is always inlined, and
// is compiled for just those features. Its asm statements cannot trap, unless they are volatile.
type intrinsic struct {
	needs      target.Features
	immediates []immediate
}

// An immediate is a parameter that must be a constant, at the latest after inlining.
type immediate struct{ index, low, high int64 }

func (c *checker) intrinsicAttribute(pos diag.Pos, args []cc.ExpressionNode) *intrinsic {
	needs, err := c.Target.Required(c.stringArgument(args[0]))
	if err != nil {
		c.log.Errorf(pos, "%v", err)
	}
	in := &intrinsic{needs: needs}
	number := func(i int) int64 {
		n, _ := c.integerConstant(args[i], "the bound of an immediate")
		return n
	}
	for i := 1; i+2 < len(args); i += 3 {
		in.immediates = append(in.immediates, immediate{number(i), number(i + 1), number(i + 2)})
	}
	return in
}

// checkImmediates returns the call of the intrinsic g. If an immediate is out of its range, the call
// comes after one that is forbidden: macros often have such a call in an arm that is never taken.
func (c *checker) checkImmediates(g *global, call *tree.Call) tree.Expr {
	for _, imm := range g.intrinsic.immediates {
		if uint64(imm.index) >= uint64(len(call.Args)) {
			continue
		}
		k, isConstant := call.Args[imm.index].(*tree.IntConst)
		if !isConstant || imm.low <= int64(int32(k.Lo)) && int64(int32(k.Lo)) <= imm.high {
			continue
		}
		name := fmt.Sprintf("%s with %d", g.identifier, int32(k.Lo))
		forbidden := c.globals.linked[name]
		if forbidden == nil {
			forbidden = c.globals.addLinked(name, call.Pos, ctype.FuncOf(voidType(), &ctype.Signature{}))
			forbidden.CallError = new(fmt.Sprintf("argument %d must be from %d to %d", imm.index+1, imm.low, imm.high))
		}
		call.Args[imm.index] = intConst(k.Pos, k.T, imm.low)
		first := c.call(call.Pos, c.addressAs(call.Pos, symbolRef(call.Pos, forbidden, forbidden.Type), ctype.PointerTo(forbidden.Type)), nil)
		return &tree.Comma{Node: call.Node, First: first, Second: call}
	}
	return call
}
