package asm

import "strings"

// A condition is an .if that has not ended.
type condition struct {
	pos     Position
	holds   bool // for the statements at hand
	settled bool // no later branch can hold
	hasElse bool
}

func (a *assembler) isSkipping() bool {
	return len(a.conditions) > 0 && !a.conditions[len(a.conditions)-1].holds
}

// conditional obeys .if and its like, and reports whether name is one of them.
func (a *assembler) conditional(name, operands string) bool {
	if test, ok := strings.CutPrefix(name, ".if"); ok {
		c := condition{pos: a.pos, settled: true}
		if !a.isSkipping() {
			c.holds = a.holds(test, operands)
			c.settled = c.holds
		}
		a.conditions = append(a.conditions, c)
		return true
	}
	if name != ".else" && name != ".elseif" && name != ".endif" {
		return false
	}
	last := len(a.conditions) - 1
	switch {
	case last < 0:
		a.failf("'%s' has no '.if'", name)
	case name == ".endif":
		a.conditions = a.conditions[:last]
	case a.conditions[last].hasElse:
		a.failf("'%s' follows '.else'", name)
	default:
		c := &a.conditions[last]
		c.hasElse = name == ".else"
		c.holds = !c.settled && (c.hasElse || a.holds("", operands))
		c.settled = c.settled || c.holds
	}
	return true
}

// holds decides the directive whose name is ".if" and then test.
func (a *assembler) holds(test, operands string) bool {
	switch test {
	case "def", "ndef", "notdef":
		a.needsContext = true
		s := a.named[a.nameOperand(operands)]
		return (s != nil && s.isDefined()) == (test == "def")
	case "b", "nb":
		return (operands == "") == (test == "b")
	case "c", "nc":
		x, y, _ := strings.Cut(operands, ",")
		return (trim(x) == trim(y)) == (test == "c")
	case "eqs", "nes":
		parts := a.operands(operands, 2, 2)
		return (a.stringOperand(parts[0]) == a.stringOperand(parts[1])) == (test == "eqs")
	}
	switch n := a.constant(a.operands(operands, 1, 1)[0]); test {
	case "", "ne":
		return n != 0
	case "eq":
		return n == 0
	case "lt":
		return n < 0
	case "le":
		return n <= 0
	case "gt":
		return n > 0
	case "ge":
		return n >= 0
	}
	a.check(Unknown("the directive '.if%s'", test))
	return false
}
