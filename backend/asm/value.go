package asm

import (
	"errors"
	"fmt"
)

// A value is n + plus - minus. Either symbol may be nil.
type value struct {
	n           int64
	plus, minus *symbol
}

func (v value) isNumber() bool { return v.plus == nil && v.minus == nil }

// maxChain bounds how many operators and symbols an expression may lead through.
const maxChain = 10000

var errNotANumber = errors.New("the expression is neither a number nor an address plus a number")

// fold returns e as a number, if that is what it will be however the text goes on.
func (a *assembler) fold(e Expr) Expr {
	a.epoch++
	if v, err := a.evaluate(e, 0); err == nil && v.isNumber() {
		return Number(v.n)
	}
	return e
}

// valueOf returns the value of e in the present layout.
func (a *assembler) valueOf(e Expr) value {
	v, err := a.evaluate(e, 0)
	a.check(err)
	return v
}

// numberOf is valueOf for what must be a number.
func (a *assembler) numberOf(e Expr) int64 {
	v := a.valueOf(e)
	if !v.isNumber() {
		a.check(notConstant(v))
	}
	return v.n
}

// notConstant explains why v is no number.
func notConstant(v value) error {
	for _, s := range [...]*symbol{v.plus, v.minus} {
		if s != nil && !s.isDefined() {
			return fmt.Errorf("'%s' is not defined, and its value is needed here", s.name)
		}
	}
	return errors.New("the value must be a number, but only the linker will know it")
}

func (a *assembler) evaluate(e Expr, depth int) (v value, err error) {
	switch t := e.term; {
	case t == nil:
	case depth > maxChain || !a.spend(1):
		err = fmt.Errorf("%w: the expression is too long", ErrLimit)
	case t.symbol != nil:
		v, err = a.evaluateSymbol(t.symbol, depth)
	default:
		v, err = a.evaluateOperator(t, depth)
	}
	v.n += e.addend
	return v, err
}

// evaluateSymbol gives a symbol that stands for a place in a section that place.
func (a *assembler) evaluateSymbol(s *symbol, depth int) (value, error) {
	eq := s.equals
	switch {
	case eq == nil:
		return value{plus: s}, nil
	case eq.isOpen:
		return value{}, fmt.Errorf("'%s' is defined by itself", s.name)
	case eq.epoch == a.epoch:
		return eq.value, nil
	}
	eq.isOpen = true
	v, err := a.evaluate(eq.expr, depth+1)
	if eq.isOpen = false; err != nil {
		return v, err
	}
	if v.minus == nil && v.plus != nil && v.plus.fragment != nil && !eq.isWeakRef {
		s.place, eq.base = place{v.plus.fragment, v.plus.offset + v.n}, v.plus
		v = value{plus: s}
	}
	eq.value, eq.epoch = v, a.epoch
	return v, nil
}

func (a *assembler) evaluateOperator(t *term, depth int) (value, error) {
	x, err := a.evaluate(t.left, depth+1)
	if err != nil {
		return x, err
	}
	y, err := a.evaluate(t.right, depth+1)
	if err != nil {
		return y, err
	}
	negated := value{-y.n, y.minus, y.plus}
	switch {
	case t.operator == "+":
		return a.add(x, y)
	case t.operator == "-":
		return a.add(x, negated)
	case x.isNumber() && y.isNumber():
		n, err := compute(t.operator, x.n, y.n)
		return value{n: n}, err
	case precedence(t.operator) == precedence("=="):
		if difference, err := a.add(x, negated); err == nil && difference.isNumber() {
			n, err := compute(t.operator, difference.n, 0)
			return value{n: n}, err
		}
	}
	if x.isNumber() {
		x = y
	}
	return value{}, notConstant(x)
}

// add returns x + y, in which symbols whose distance is known cancel.
func (a *assembler) add(x, y value) (value, error) {
	sum := value{n: x.n + y.n}
	plus, minus := [...]*symbol{x.plus, y.plus}, [...]*symbol{x.minus, y.minus}
	for i := range plus {
		for j := range minus {
			if d, ok := a.distance(minus[j], plus[i]); ok {
				sum.n, plus[i], minus[j] = sum.n+d, nil, nil
			}
		}
	}
	if plus[0] != nil && plus[1] != nil || minus[0] != nil && minus[1] != nil {
		return sum, errNotANumber
	}
	if sum.plus = plus[0]; sum.plus == nil {
		sum.plus = plus[1]
	}
	if sum.minus = minus[0]; sum.minus == nil {
		sum.minus = minus[1]
	}
	return sum, nil
}

// distance returns how far it is from one symbol to another, if that is known.
func (a *assembler) distance(from, to *symbol) (int64, bool) {
	switch {
	case from == nil || to == nil:
		return 0, false
	case from == to:
		return 0, true
	case from.fragment == nil || to.fragment == nil:
		return 0, false
	case a.isLaidOut:
		return to.address() - from.address(), from.section() == to.section()
	}
	return to.fragment.fromAnchor + to.offset - from.fragment.fromAnchor - from.offset, from.fragment.anchor == to.fragment.anchor
}
