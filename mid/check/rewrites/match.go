package rewrites

import (
	"slices"
	"sort"

	"minicc/mid/il"
)

// A rule says that result refines pattern wherever condition holds. docs/rules.md describes the language.
type rule struct {
	name                       string
	pattern, result, condition ref
}

// A term reads alias=name.typ[relation]{nowrap: noWrap}(args).
type term struct {
	name                         string // of a word or an operator
	n                            int64  // a number, the index of a variable, or an operation
	form                         form
	args                         refs
	alias, typ, relation, noWrap ref
}

// A ref is an index into terms, or 0 for no term.
type (
	ref  uint16
	refs [5]ref
)

type form uint8

const (
	number    form = iota // also a type, a relation, an operation's name or a truth
	variable              // stands for any of those, or for a value
	constant              // the value that is the integer args[0]
	operation             // a value that a let binds
	word                  // also an operator
)

// The variables that every rule has: the type of its pattern, and its first operand.
const (
	variableT = iota
	variableOperand
)

// matcher is the state of an attempt to read a step as an instance of a rule.
type matcher struct {
	// made holds the step's new lets, and opened has a bit for each that is accounted for.
	made   []il.Let
	opened uint64

	values   [numVariables]int64
	isBound  [numVariables]bool
	inResult bool
	// way has a bit for each choice between two readings, and choices counts those met so far.
	way     uint64
	choices int
}

// isInstance reports whether a rule with the name rewrites l to by.
func (c *Checker) isInstance(name string, l *il.Let, by il.Value) bool {
	first := sort.Search(len(rules), func(i int) bool { return rules[i].name >= name })
	for _, r := range rules[first:] {
		if r.name != name {
			break
		}
		for c.way = 0; terms[r.pattern].n == int64(l.Op); {
			c.opened, c.choices, c.inResult, c.isBound = 0, 0, false, [numVariables]bool{variableT: true, variableOperand: true}
			c.values[variableT], c.values[variableOperand] = int64(l.Type), int64(l.Args[0])
			matches := c.match(r.pattern, l.Dst(), l)
			if c.inResult = true; matches && c.matchValue(r.result, by) && c.eval(r.condition) != 0 {
				return true
			}
			if !c.nextWay() {
				break
			}
		}
	}
	return false
}

// choose reports whether this attempt takes the second of two readings.
func (m *matcher) choose() bool {
	m.choices++
	return m.way>>(m.choices-1)&1 != 0
}

// nextWay backtracks to the last choice whose second reading has not been tried, if there is one.
func (m *matcher) nextWay() bool {
	for i := m.choices - 1; i >= 0; i-- {
		if m.way ^= 1 << i; m.way>>i&1 != 0 {
			return true
		}
	}
	return false
}

// openMade returns the new let that binds v, or nil, and takes it to be accounted for.
func (m *matcher) openMade(v il.Value) *il.Let {
	i := slices.IndexFunc(m.made, func(l il.Let) bool { return l.Outs[0] == v })
	if i < 0 {
		return nil
	}
	m.opened |= 1 << i
	return &m.made[i]
}

// unify reports whether r, if there is one, stands for n. A variable that is still free is bound to it.
func (c *Checker) unify(r ref, n int64) bool {
	if t := &terms[r]; t.form == variable && !c.isBound[t.n] {
		c.values[t.n], c.isBound[t.n] = n, true
	}
	return r == 0 || c.eval(r) == n
}

// matchValue reports whether v is an instance of r. The operations of a pattern are lets
// that exist, and those of a result are the step's new ones.
func (c *Checker) matchValue(r ref, v il.Value) bool {
	switch {
	case terms[r].form != operation:
		return c.match(r, v, nil)
	case c.inResult:
		return c.match(r, v, c.openMade(v))
	}
	return c.match(r, v, c.now.Def(v))
}

// match is matchValue for a value that l binds, unless that is nil.
func (c *Checker) match(r ref, v il.Value, l *il.Let) bool {
	t, typ := &terms[r], c.now.TypeOf(v)
	if typ.IsVector() || !c.unify(t.alias, int64(v)) || !c.unify(t.typ, int64(typ)) {
		return false
	}
	switch t.form {
	case variable:
		return c.unify(r, int64(v))
	case constant:
		n, isInteger := c.now.IntValue(v)
		return isInteger && (c.unify(t.args[0], n) || c.inResult && typ.Wrap(c.eval(t.args[0])) == n)
	case operation:
		return l != nil && c.matchLet(t, l, l.Cond)
	}
	return c.inResult && c.gives(t, v)
}

// matchLet matches l, read with the given relation, against an operation.
func (c *Checker) matchLet(t *term, l *il.Let, relation il.Cond) bool {
	if l.Op != il.Op(t.n) || l.Mem.Volatile {
		return false
	}
	var args [3]il.Value
	copy(args[:], l.Args)
	if c.inResult { // it may promise less than the rule allows
		if l.NoWrap && c.eval(t.noWrap) == 0 {
			return false
		}
	} else if !c.unify(t.noWrap, il.Truth(l.NoWrap)) {
		return false
	} else if (l.Op == il.Cmp || l.Op.Is(il.Commutative)) && c.choose() {
		args[0], args[1], relation = args[1], args[0], relation.Swapped()
	} else if test := &terms[t.args[0]]; l.Op == il.Select && test.relation != 0 && test.alias == 0 && test.typ == 0 && c.choose() {
		negated := c.now.Def(args[0])
		return negated != nil && c.matchLet(test, negated, negated.Cond.Negated()) && c.matchValue(t.args[1], args[2]) && c.matchValue(t.args[2], args[1])
	}
	if !c.unify(t.relation, int64(relation)) {
		return false
	}
	for i, v := range args[:len(l.Args)] {
		if count := &terms[t.args[i]]; i == 1 && l.Op.Info().Shape == il.Shift && count.form == constant && !c.inResult {
			n, isInteger := c.now.IntValue(v)
			return isInteger && c.unify(count.alias, int64(v)) && c.unify(count.typ, int64(c.now.TypeOf(v))) && c.unify(count.args[0], n&(l.Type.Bits()-1))
		}
		if !c.matchValue(t.args[i], v) {
			return false
		}
	}
	return true
}
