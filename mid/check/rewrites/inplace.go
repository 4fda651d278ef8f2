package rewrites

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// inPlace reports whether now, which is well typed, may stand for the let old, which has the same results.
func (c *Checker) inPlace(old, now *il.Let) bool {
	if old.Mem.Volatile || now.Mem.Volatile {
		return false
	}
	switch c.log.InPlace {
	case annot.ByRegrouping:
		return c.regroups(old, now)
	case annot.ByContracting:
		return c.contracts(old, now)
	case annot.ByEstimating:
		return c.estimates(old, now)
	case annot.ByLibrary:
		return c.expandsCall(old, now)
	}
	return false
}

// newDef returns the let that binds v if it is new and applies op, and otherwise nil.
func (c *Checker) newDef(v il.Value, op il.Op) *il.Let {
	if int(v) < c.old.NumHandles() {
		return nil
	}
	return c.now.DefBy(v, op)
}

// chainOf returns the associative and commutative operation on integers of which l is a link, or Invalid.
func chainOf(l *il.Let) il.Op {
	switch {
	case l == nil || !l.Type.IsInt():
	case l.Op == il.Sub:
		return il.Add
	case l.Op.Is(il.Associative) && l.Op.Is(il.Commutative):
		return l.Op
	}
	return il.Invalid
}

// regroups reports whether two chains of one operation have the same operands, with the
// same signs and as often. The new one promises nothing. One of 64 bits subtracts nothing,
// since that would change which object an address belongs to.
func (c *Checker) regroups(old, now *il.Let) bool {
	const maxOperands = 128
	type operand struct {
		v       il.Value
		negated bool
	}
	var operands []operand
	chain := chainOf(old)
	var gather, cancel func(l *il.Let, negated bool) bool
	gather = func(l *il.Let, negated bool) bool {
		ok := chainOf(l) == chain && !l.NoWrap && !(l.Op == il.Sub && l.Type == il.I64) && len(operands) < maxOperands
		for i := 0; ok && i < 2; i++ {
			x := operand{l.Args[i], negated != (i == 1 && l.Op == il.Sub)}
			if def := c.now.Def(x.v); def != nil && int(x.v) >= c.old.NumHandles() {
				ok = gather(def, x.negated)
			} else {
				operands = append(operands, x)
			}
		}
		return ok
	}
	cancel = func(l *il.Let, negated bool) bool {
		ok := chainOf(l) == chain && !(l.Op == il.Sub && l.Type == il.I64)
		for i := 0; ok && i < 2; i++ {
			x := operand{l.Args[i], negated != (i == 1 && l.Op == il.Sub)}
			if j := slices.Index(operands, x); j >= 0 {
				operands = slices.Delete(operands, j, j+1)
			} else {
				ok = cancel(c.old.Def(x.v), x.negated)
			}
		}
		return ok
	}
	return chain != il.Invalid && gather(now, false) && cancel(old, false) && len(operands) == 0
}

// contracts reports whether now is the sum or difference old, but for the rounding of a product in it.
// That is no refinement: the program must allow it.
func (c *Checker) contracts(old, now *il.Let) bool {
	if old.Op != il.Add && old.Op != il.Sub || now.Op != il.MulAdd {
		return false
	}
	is := func(v, x il.Value, negated bool) bool {
		l := c.newDef(v, il.Neg)
		return !negated && v == x || negated && l != nil && l.Args[0] == x
	}
	for i, v := range old.Args {
		product := c.old.DefBy(v, il.Mul)
		if product != nil && !product.Mem.Volatile && is(now.Args[0], product.Args[0], old.Op == il.Sub && i == 1) &&
			now.Args[1] == product.Args[1] && is(now.Args[2], old.Args[1-i], old.Op == il.Sub && i == 0) {
			return true
		}
	}
	return false
}
