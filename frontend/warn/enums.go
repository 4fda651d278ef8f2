package warn

import (
	"slices"
	"strings"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// An Enumerator is a member of an enumeration.
type Enumerator struct {
	Name    string
	Pos     diag.Pos
	Value   constant.Int
	IsSpare bool // it has the attribute unused
}

// A Case is a label of a switch, with its bounds in the promoted type of the controlling expression.
type Case struct {
	Pos       diag.Pos
	Low, High constant.Int
}

// Enumeration notes the members of t, for the switches on it.
func (w *Watcher) Enumeration(t *ctype.Type, members []Enumerator) {
	slices.SortStableFunc(members, func(a, b Enumerator) int { return compare(a.Value, b.Value) })
	w.enumerators[t.Enum] = members
}

// Switch looks at a switch on a value that is not promoted yet. The cases are in ascending order.
func (w *Watcher) Switch(pos diag.Pos, value tree.Expr, cases []Case, hasDefault bool) {
	if !hasDefault {
		w.log.Warnf(pos, "switch-default", "the switch has no default label")
	}
	t := value.Type()
	members := w.enumerators[t.Enum]
	if members == nil {
		return
	}
	warning := "switch"
	if !w.log.Asks(warning) {
		warning = "switch-enum"
	}
	for _, k := range cases {
		for _, bound := range [...]constant.Int{k.Low, k.High} {
			if _, isMember := slices.BinarySearchFunc(members, bound, func(m Enumerator, k constant.Int) int { return compare(m.Value, k) }); !isMember {
				w.log.Warnf(k.Pos, warning, "the case value %s is not in '%s'", bound.Big(ctype.Basic(ctype.Int128)), t)
			}
		}
	}
	if hasDefault {
		warning = "switch-enum"
	}
	if !w.log.Asks(warning) {
		return
	}
	known, isKnown := w.valueOf(value)
	for _, m := range members {
		for len(cases) > 0 && compare(cases[0].High, m.Value) < 0 {
			cases = cases[1:]
		}
		isHandled := len(cases) > 0 && compare(cases[0].Low, m.Value) <= 0
		isPrivate := strings.HasPrefix(m.Name, "_") && w.log.InSystemHeader(m.Pos)
		if !isHandled && !m.IsSpare && !isPrivate && (!isKnown || known == m.Value) {
			w.log.Warnf(pos, warning, "the enumerator '%s' is not handled in the switch", m.Name)
		}
	}
}
