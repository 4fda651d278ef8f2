package rewrites

import (
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/interp"
)

// justify checks a step of l, and returns the lets that it makes. Its reason must account for each of them.
func (c *Checker) justify(l *il.Let, step *annot.Step) (made []il.Let, err error) {
	if int(step.Made) > len(c.unmade) || step.Operand < annot.Result || int(step.Operand) >= len(l.Args) || uint(step.By) >= uint(len(c.by)) {
		return nil, c.site().Violates("witness", "the step by %s is malformed", step.Why)
	}
	c.made, c.opened = c.unmade[:step.Made], 0
	for i := range c.made {
		site := c.site()
		site.Let = &c.made[i]
		if err := site.WellTyped(); err != nil {
			return nil, err
		}
	}
	replaced, follows := l.Dst(), false
	if step.Operand == annot.Result {
		follows = c.now.TypeOf(replaced) == c.now.TypeOf(step.By) && !l.Mem.Volatile && c.replacesResult(l, step.By, step.Why)
	} else {
		replaced = l.Args[step.Operand]
		follows = c.replacesOperand(l, replaced, step.By, step.Why)
	}
	if !follows || c.opened != 1<<step.Made-1 {
		return nil, c.site().Violates("refines", "%v does not replace %v in this %v by the reason '%s'", step.By, replaced, l.Op, step.Why)
	}
	return c.made, nil
}

// replacesResult reports whether l, which is not volatile, may go, and by stand for its result.
func (c *Checker) replacesResult(l *il.Let, by il.Value, why annot.Justification) bool {
	switch why {
	case annot.ByCopy:
		return (l.Op == il.Copy || l.Op == il.Freeze && c.isNeverPoison(l.Args[0])) && by == l.Args[0]
	case annot.ByFolding:
		return l.Op != il.Opaque && c.folds(l, by) // unlike a number, its result is no offset
	case annot.ByAddresses:
		return len(l.Args) == 2 && c.foldsAddresses(l, by)
	case annot.ByData:
		return l.Op == il.Load && isDataAt(&c.now.Values[l.Args[0]], &c.now.Values[by])
	case annot.ByBits:
		n, isInteger := c.now.IntValue(by)
		return isInteger && l.Op.Is(il.Computes) && (n == 0 && c.possibleOnes(l) == 0 || l.Op == il.Cmp && c.alwaysGives(l, n))
	case annot.ByLanes:
		return c.sameLanes(l, by)
	case annot.ByIdentity:
		return c.isIdentity(l, by)
	case annot.ByIdleness:
		return c.isIdle(l)
	case annot.ByUndef: // no run uses the value of an undef that is left after settling
		return l.Op == il.Select && (c.isUndef(l.Args[1]) && by == l.Args[2] || c.isUndef(l.Args[2]) && by == l.Args[1])
	}
	return c.isInstance(string(why), l, by)
}

// replacesOperand reports whether l may read by in the place of its operand x.
func (c *Checker) replacesOperand(l *il.Let, x, by il.Value, why annot.Justification) bool {
	p := c.now
	switch why {
	case annot.ByExchanging:
		return l.Op == il.Cmp || l.Op.Is(il.Commutative)
	case annot.ByUndef:
		return c.isUndef(x) && p.Values[by].Kind == il.Number && p.TypeOf(by) == p.TypeOf(x)
	case annot.ByTruth:
		if test := c.openMade(by); test != nil {
			return l.Op == il.If && test.Op == il.Cmp && test.Cond == il.Ne && test.Args[0] == x && p.IsInt(test.Args[1], 0)
		}
		return l.Op == il.If && (c.sameTruth(x, by) || isNonNull(&p.Values[x]) && p.IsInt(by, 1))
	}
	return p.Def(x) != nil && p.TypeOf(by) == p.TypeOf(x) && c.isInstance(string(why), p.Def(x), by)
}

// folds reports whether l gives the number by. Where it overflows in spite of a promise, any number refines it.
func (c *Checker) folds(l *il.Let, by il.Value) bool {
	args := make([]interp.Value, 0, 3)
	for _, v := range l.Args {
		info := &c.now.Values[v]
		if !info.HasBytes() {
			return false
		}
		args = append(args, interp.Constant(info))
	}
	result, err := interp.Eval(l.Op, l.Type, l.Cond, args...)
	want := &c.now.Values[by]
	return err == nil && want.HasBytes() && result == interp.Constant(want)
}

// isIdle reports whether l leaves memory as it may: the old bytes are one choice for an undef.
func (c *Checker) isIdle(l *il.Let) bool {
	switch l.Op {
	case il.Store:
		return c.isUndef(l.Args[1])
	case il.MemCopy:
		return c.now.IsInt(l.Args[2], 0) || l.Args[0] == l.Args[1]
	}
	return l.Op == il.MemSet && c.now.IsInt(l.Args[2], 0)
}

// compare returns what a comparison of two numbers gives.
func compare(r il.Cond, t il.Type, x, y int64) int64 {
	result, _ := interp.Eval(il.Cmp, il.I32, r, interp.FromBits(t, x), interp.FromBits(t, y))
	return result.Bits()
}
