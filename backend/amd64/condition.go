package amd64

import "minicc/mid/il"

// condition is a comparison, ready to become part of the let that reads it.
type condition struct {
	operation operation
	cond      il.Cond
	t         il.Type
	args      []il.Value
	// loads is set if the operands end in an address.
	loads bool
}

func (*selector) comparison(o operation, cond il.Cond, t il.Type, args ...il.Value) condition {
	return condition{o, cond, t, args, len(args) > addressOperands}
}

// isAbove reports whether the flags of a comparison of floats can tell cond as it stands.
func isAbove(cond il.Cond) bool {
	return cond != il.FLt && cond != il.FLe && cond != il.FNotLt && cond != il.FNotLe
}

// predicates are the immediates of cmpss and its like.
var predicates = [il.NumConds]int64{il.FEq: 0, il.FLt: 1, il.FLe: 2, il.Unordered: 3, il.FNe: 4, il.FNotLt: 5, il.FNotLe: 6, il.Ordered: 7}

func hasPredicate(cond il.Cond) bool { return isAbove(cond.Swapped()) }

func (s *selector) branch(c condition) il.Value {
	v := branching
	if c.loads {
		v = branchingOnMemory
	}
	l := s.Terminate(c.operation.with(v), c.args...)
	l.Cond, l.From = c.cond, c.t
	return il.None
}

// reading returns the t that a variant of c makes, of the given operands and those of c.
func (s *selector) reading(c condition, v variant, t il.Type, args ...il.Value) il.Value {
	if c.loads {
		v = settingFromMemory
	}
	result := s.MakeFrom(c.operation.with(v), t, c.t, append(args, c.args...)...)
	s.Proc.Def(result).Cond = c.cond
	return result
}
