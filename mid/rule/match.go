package rule

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"minicc/mid/il"
)

// way is one way in which a pattern can match, as far as it has been followed.
type way struct {
	*generator
	tests []string          // in Go
	names map[string]string // the Go expression for each name that is bound
}

func (w way) test(format string, args ...any) way {
	w.tests = append(slices.Clip(w.tests), fmt.Sprintf(format, args...))
	return w
}

// unify binds t to the Go expression if t is a new name, and otherwise tests that the two are equal.
func (w way) unify(t *Term, goExpr string) way {
	switch {
	case t == nil || t.Kind == Name && (t.Text == "" || w.names[t.Text] == goExpr):
		return w
	case t.Kind == Name && t.Text == "true":
		return w.test("%s", goExpr)
	case t.Kind == Name && w.lookUp(t.Text) == "":
		w.names = maps.Clone(w.names)
		w.names[t.Text] = goExpr
		return w
	}
	return w.test("%s == %s", goExpr, w.expression(t, "", false))
}

func (w way) matchSubject(t *Term) []way {
	if subject := w.table.subject(); subject != "l" {
		return w.match(t, subject, "")
	}
	return w.unify(&Term{Text: t.Alias}, "l.Dst()").matchLet(t, "l", false)
}

// match returns the ways in which the value v matches t. A number is read modulo the width of countOf, unless that is "".
func (w way) match(t *Term, v, countOf string) []way {
	w = w.unify(&Term{Text: t.Alias}, v)
	typed := func(w way) way { return w.unify(&Term{Text: t.Type}, "s.TypeOf("+v+")") }
	number := "s.Values[" + v + "].Bits"
	if countOf != "" {
		number = fmt.Sprintf("(%s & (%s.Bits() - 1))", number, countOf)
	}
	_, isOp := OpNamed(t.Text)
	switch {
	case t.Kind == Name:
		return []way{typed(w.unify(t, v))}
	case t.Kind == Number:
		return []way{typed(w.test("s.isInteger(%s)", v).unify(t, number))}
	case t.Kind == Constant:
		return []way{typed(w.test("s.isInteger(%s)", v).unify(t.Args[0], number))}
	case isOp:
		l := "s.opened(" + v + ")"
		return w.test("%s.Op == %s", l, w.spelling[t.Text]).matchLet(t, l, false)
	case w.TableNamed(t.Text) != nil:
		return typed(w).matchView(w.TableNamed(t.Text), t.Args, v)
	case w.Words[t.Text] != nil && strings.HasSuffix(w.Words[t.Text].Go, "}"):
		return w.matchFields(w.Words[t.Text].Params, t.Args, v)
	case t.Kind == Operator || len(t.Args) != 1 || w.Words[t.Text] == nil:
		fail("%s is no operation, and no word that guards one pattern", t.Text)
	case w.TableNamed(t.Args[0].Text) != nil: // the guard is what bounds a table that uses itself
		return typed(w).test("%s", w.call(t, []string{v})).match(t.Args[0], v, countOf)
	}
	ways := typed(w).match(t.Args[0], v, countOf)
	for i := range ways {
		ways[i] = ways[i].test("%s", w.call(t, []string{v}))
	}
	return ways
}

// matchView returns the ways in which what a table makes of v matches the patterns:
// one for a value, and for a struct one for each parameter of the word that makes it.
func (w way) matchView(view *Table, patterns []*Term, v string) []way {
	call := "s." + view.Name + "(" + v + ")"
	i := slices.IndexFunc(w.views, func(declaration string) bool { return strings.HasSuffix(declaration, call+"\n") })
	if i < 0 {
		i = len(w.views)
		w.views = append(w.views, fmt.Sprintf("var view%d %s\n_ = view%[1]d // %[3]s\n", i, view.Result, call))
	}
	result := fmt.Sprint("view", i)
	w = w.test("func() (ok bool) { %s, ok = %s; return }()", result, call)
	if maker := w.Words[view.Result]; maker != nil {
		return w.matchFields(maker.Params, patterns, result)
	} else if len(patterns) != 1 {
		fail("%s takes one pattern", view.Name)
	}
	return w.match(patterns[0], result, "")
}

// matchFields matches each pattern with a field of the struct v. A bare number stands for itself, not for a value.
func (w way) matchFields(fields []string, patterns []*Term, v string) (ways []way) {
	switch {
	case len(patterns) != len(fields):
		fail("expected patterns for %s", strings.Join(fields, ", "))
	case len(fields) == 0:
		return []way{w}
	case patterns[0].Kind == Number:
		return w.unify(patterns[0], v+"."+fields[0]).matchFields(fields[1:], patterns[1:], v)
	}
	for _, w := range w.match(patterns[0], v+"."+fields[0], "") {
		ways = append(ways, w.matchFields(fields[1:], patterns[1:], v)...)
	}
	return ways
}

// matchLet returns the ways in which the let l, which has the operation of t, matches t.
// With negated, l is a comparison that is to be read as its opposite.
func (w way) matchLet(t *Term, l string, negated bool) []way {
	op := operation(t)
	w = w.unify(&Term{Text: t.Type}, l+".Type").unify(t.NoWrap, l+".NoWrap")
	relation := l + ".Cond"
	if negated {
		relation += ".Negated()"
	}
	ways := w.unify(t.Relation, relation).matchOperands(t.Args, l, op, 0, 1, 2)
	switch {
	case op == il.Select && t.Args[0].Text == "cmp" && t.Args[0].Alias == "":
		c := "s.opened(" + l + ".Args[0])"
		for _, w := range w.test("%s.Op == il.Cmp", c).matchLet(t.Args[0], c, true) {
			ways = append(ways, w.matchOperands(t.Args[1:], l, op, 2, 1)...)
		}
	case op != il.Cmp && !op.Info().Is(il.Commutative):
	case !w.table.Ordered || t.Args[1].Kind != Number && t.Args[1].Kind != Constant:
		ways = append(ways, w.unify(t.Relation, relation+".Swapped()").matchOperands(t.Args, l, op, 1, 0, 2)...)
	}
	return ways
}

// matchOperands matches each pattern with the operand of l that has the corresponding index.
func (w way) matchOperands(patterns []*Term, l string, op il.Op, indices ...int) (ways []way) {
	if len(patterns) == 0 {
		return []way{w}
	}
	countOf := ""
	if op.Info().Shape == il.Shift && indices[0] == 1 {
		countOf = l + ".Type"
	}
	for _, w := range w.match(patterns[0], fmt.Sprintf("%s.Args[%d]", l, indices[0]), countOf) {
		ways = append(ways, w.matchOperands(patterns[1:], l, op, indices[1:]...)...)
	}
	return ways
}

// operation returns the operation that t applies, having checked its form.
func operation(t *Term) il.Op {
	op, ok := OpNamed(t.Text)
	switch {
	case !ok || t.Kind != Apply:
		fail("%s is neither an operation nor a declared word", t.Text)
	case len(t.Args) != int(op.Info().Arity):
		fail("%s takes %d operands", t.Text, op.Info().Arity)
	case (op == il.Cmp) != (t.Relation != nil):
		fail("cmp takes a relation, and nothing else does")
	}
	return op
}
