package track

import (
	"slices"

	"minicc/mid/il"
)

// maxTermSize bounds the nodes of a term.
const maxTermSize = 15

func isKnown(t *il.Term) bool { return t.Type != il.Void }

func size(t *il.Term) int {
	if t == nil {
		return 0
	}
	return 1 + size(t.X) + size(t.Y)
}

func number(t il.Type, n int64) *il.Term {
	return &il.Term{Type: t, Constant: &il.ValueInfo{Kind: il.Number, Type: t, Bits: t.Wrap(n)}}
}

func isNumber(t *il.Term) bool { return t != nil && t.Constant != nil && t.Constant.Kind == il.Number }

// slotOf returns the slot into which t is a constant address, or -1.
func slotOf(t *il.Term) int32 {
	if t.Constant == nil || t.Constant.Kind != il.SlotAddr {
		return -1
	}
	return t.Constant.Slot
}

// apply returns the term for an operation. The operand y may be nil.
func apply(op il.Op, t il.Type, x, y *il.Term) *il.Term {
	switch {
	case !isKnown(x) || y != nil && !isKnown(y) || size(x)+size(y) >= maxTermSize:
		return &il.Term{}
	case op == il.Add && isNumber(y) && x.Op == il.Add && x.Variable == il.None && isNumber(x.Y):
		x, y = x.X, number(t, x.Y.Constant.Bits+y.Constant.Bits)
	}
	return &il.Term{Type: t, Op: op, X: x, Y: y}
}

// formula returns what l computes from the terms of its operands, if a debugger can do that. It returns a term of its own.
func formula(p *il.Proc, l *il.Let, operand func(il.Value) *il.Term) *il.Term {
	switch {
	case l.Op.Is(il.Identity):
		return resized(operand(l.Args[0]), l.Type)
	case !l.Type.IsInt():
		return &il.Term{}
	}
	switch l.Op {
	case il.Neg, il.Not, il.Trunc, il.SExt, il.ZExt:
		return apply(l.Op, l.Type, operand(l.Args[0]), nil)
	case il.Shl, il.ShrS, il.ShrU:
		if n, ok := p.IntValue(l.Args[1]); ok {
			return apply(l.Op, l.Type, operand(l.Args[0]), number(l.Type, n&(l.Type.Bits()-1)))
		}
	case il.Add, il.Sub, il.Mul, il.And, il.Or, il.Xor:
		return apply(l.Op, l.Type, operand(l.Args[0]), operand(l.Args[1]))
	}
	return &il.Term{}
}

// resized returns a new term for the t that the register of x holds. The back end lets one variable stand for another on those grounds.
func resized(x *il.Term, t il.Type) *il.Term {
	switch {
	case !isKnown(x):
	case x.Type == t:
		return clone(x)
	case x.Type.IsInt() && t.IsInt() && x.Type < t:
		return apply(il.ZExt, t, x, nil)
	case x.Type.Size() >= t.Size():
		return apply(il.Trunc, t, x, nil)
	}
	return &il.Term{}
}

func clone(t *il.Term) *il.Term {
	c := *t
	return &c
}

// Equal reports whether two terms, which may be nil, are spelt alike.
func Equal(x, y *il.Term) bool {
	switch {
	case x == y:
		return true
	case x == nil || y == nil || x.Type != y.Type || x.Variable != y.Variable:
		return false
	case x.Constant != nil || y.Constant != nil:
		return x.Constant != nil && y.Constant != nil && *x.Constant == *y.Constant
	}
	return x.Variable != il.None || x.Op == y.Op && Equal(x.X, y.X) && Equal(x.Y, y.Y)
}

// eachTerm calls change once for each term of p, operands first. A term whose operand has become unknown becomes so too.
func eachTerm(p *il.Proc, change func(*il.Term)) {
	d := p.Debug
	d.Visits++
	var visit func(t *il.Term)
	visit = func(t *il.Term) {
		if t.X != nil {
			for _, operand := range [...]*il.Term{t.X, t.Y} {
				if operand != nil && operand.Visit != d.Visits {
					visit(operand)
				}
			}
			if !isKnown(t.X) || t.Y != nil && !isKnown(t.Y) || size(t) > 2*maxTermSize {
				if t.Op, t.X, t.Y = il.Invalid, nil, nil; t.Variable == il.None {
					t.Type = il.Void
				}
			}
		}
		change(t)
		t.Visit = d.Visits
	}
	eachList(p, func(list []il.Binding) []il.Binding {
		lost := false
		for i := range list {
			t := list[i].Term
			if t.Visit != d.Visits {
				visit(t)
			}
			lost = lost || !isKnown(t)
		}
		if lost {
			return withoutUnknown(list)
		}
		return list
	})
}

// eachList replaces each list of bindings in p.
func eachList(p *il.Proc, change func([]il.Binding) []il.Binding) {
	p.Debug.Homes = change(p.Debug.Homes)
	for _, b := range p.Blocks {
		for i := range b.Stops {
			b.Stops[i].Bindings = change(b.Stops[i].Bindings)
		}
	}
}

func withoutUnknown(list []il.Binding) []il.Binding {
	return slices.DeleteFunc(list, func(b il.Binding) bool { return !isKnown(b.Term) })
}

// Renumber follows a pass that has given new numbers to the values and slots of p. The
// slots count from 1 here, so that in both lists zero stands for one that is gone.
func Renumber(p *il.Proc, values []il.Value, slots []int32) {
	if p.Debug != nil {
		eachTerm(p, func(t *il.Term) { renumber(t, values, slots) })
	}
}

func renumber(t *il.Term, values []il.Value, slots []int32) {
	switch slot := slotOf(t); {
	case t.Variable != il.None:
		if t.Variable = values[t.Variable]; t.Variable == il.None {
			*t = il.Term{}
		}
	case slot >= 0 && slots[slot] == 0:
		*t = il.Term{}
	case slot >= 0:
		address := *t.Constant
		address.Slot, t.Constant = slots[slot]-1, &address
	}
}
