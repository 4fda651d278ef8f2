// Package random writes seeded random IL terms, for the tests of whatever takes IL.
//
// The terms are in the papers' notation, over 64-bit integers. They have
// shadowing, mutual recursion, irreducible loops, unreachable code and actions.
// Some diverge, but with a value for each input none is stuck.
package random

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Shape says what kind of term to write.
type Shape struct {
	// Size is about the number of constructs.
	Size int
	// Names is the number of variable names. Fewer names give more shadowing.
	Names int
	// Silent leaves out the actions.
	Silent bool
}

// Term returns the text of a bare term. Its variables are x0, x1 and so on, and any of them may be free.
func Term(seed uint64, shape Shape) string {
	g := &generator{Shape: shape, Rand: rand.New(rand.NewPCG(seed, 0))}
	g.term(shape.Size, scope{})
	return g.text.String()
}

type generator struct {
	Shape
	*rand.Rand
	text      strings.Builder
	functions int
}

// A scope holds what is bound around a term, innermost last.
type scope struct {
	variables []string
	functions []function
}

type function struct {
	name   string
	params []string
}

func (s scope) binding(names ...string) scope {
	return scope{slices.Concat(s.variables, names), s.functions}
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// pickRecent favours the end of a list that is not empty.
func pickRecent[T any](g *generator, list []T) T {
	return list[max(g.IntN(len(list)), g.IntN(len(list)))]
}

func (g *generator) name() string { return fmt.Sprint("x", g.IntN(g.Names)) }

func (g *generator) operand(s scope) string {
	switch {
	case g.oneIn(6):
		return fmt.Sprint(g.IntN(5))
	case g.oneIn(5) || len(s.variables) == 0:
		return g.name()
	}
	return pickRecent(g, s.variables)
}

func (g *generator) operands(n int, s scope, separator string) string {
	list := make([]string, n)
	for i := range list {
		list[i] = g.operand(s)
	}
	return strings.Join(list, separator)
}

func (g *generator) expression(s scope) string {
	if g.oneIn(5) {
		return g.operand(s)
	}
	return g.operands(2, s, pick(g, " + ", " + ", " - ", " - ", " * ", " ^ ", " << ", " < "))
}

func (g *generator) term(size int, s scope) {
	for ; size > 1; size-- {
		switch choice, x := g.IntN(20), g.name(); {
		case choice < 3 && !g.Silent:
			g.line("let %s = extern %s (%s) in", x, pick(g, "a", "b"), g.operands(g.IntN(4), s, ", "))
			s = s.binding(x)
		case choice < 11:
			g.line("let %s = %s in", x, g.expression(s))
			s = s.binding(x)
		case choice < 15 || len(s.functions) == 0:
			rest := 1 + size/3
			s, size = g.group(size-rest, s), rest+1
		default:
			g.branch(size, s)
			return
		}
	}
	if len(s.functions) == 0 || g.oneIn(5) {
		g.line("%s", g.operands(1+g.IntN(1+g.Names/2), s, " + "))
		return
	}
	f := pickRecent(g, s.functions)
	if g.oneIn(3) && len(f.params) > 1 { // the parameters change places
		g.line("%s (%s, %s)", f.name, strings.Join(f.params[1:], ", "), f.params[0])
		return
	}
	g.line("%s (%s)", f.name, g.operands(len(f.params), s, ", "))
}

// group writes definitions, and returns the scope after them.
func (g *generator) group(size int, s scope) scope {
	group := make([]function, 1+g.IntN(3))
	for i := range group {
		g.functions++
		group[i].name = fmt.Sprint("f", g.functions)
		for _, n := range g.Perm(g.Names)[:g.IntN(1+min(g.Names, 2+g.Names/3))] {
			group[i].params = append(group[i].params, fmt.Sprint("x", n))
		}
	}
	s.functions = slices.Concat(s.functions, group)
	keyword := "fun"
	for _, f := range group {
		g.line("%s %s (%s) =", keyword, f.name, strings.Join(f.params, ", "))
		if keyword = "and"; g.oneIn(2) {
			g.branch(size/len(group), s.binding(f.params...))
		} else {
			g.term(size/len(group), s.binding(f.params...))
		}
	}
	g.line("in")
	return s
}

func (g *generator) branch(size int, s scope) {
	subject := "(" + g.operands(2, s, " ^ ") + ") & 1"
	switch {
	case g.oneIn(10):
		subject = fmt.Sprint(g.IntN(2))
	case g.oneIn(2) && !g.Silent: // so that most loops end
		subject = g.name()
		g.line("let %s = extern choose () in", subject)
		s = s.binding(subject)
		subject += " & 1"
	case g.oneIn(2):
		subject = g.operands(2, s, " < ")
	}
	if g.oneIn(6) {
		g.line("switch %s case 0 then", subject)
		g.term(size/3, s)
		g.line("case 2..5 then")
		size -= size / 3
	} else {
		g.line("if %s then", subject)
	}
	g.term(size/2, s)
	g.line("else")
	g.term(size/2, s)
}
