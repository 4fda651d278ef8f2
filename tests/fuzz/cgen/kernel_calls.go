package cgen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A trials is the table of sizes and offsets with which a kernel is called, one call for each row.
type trials struct{ rows [][]string }

// column adds an argument to each call, and returns the expression for it. With one row it is a
// constant, which the optimiser can follow into the kernel.
func (t *trials) column(value func() int) string {
	for i := range t.rows {
		t.rows[i] = append(t.rows[i], strconv.Itoa(value()))
	}
	if last := len(t.rows[0]) - 1; len(t.rows) > 1 {
		return fmt.Sprintf("trials[t][%d]", last)
	}
	return t.rows[0][len(t.rows[0])-1]
}

// columnOf is column for values that are known already, one for each row.
func (t *trials) columnOf(values []int) string {
	row := -1
	return t.column(func() int { row++; return values[row] })
}

func (t *trials) definition() string {
	rows := make([]string, len(t.rows))
	for i, row := range t.rows {
		rows[i] = "{" + strings.Join(row, ",") + "}"
	}
	return fmt.Sprintf("static const int trials[][%d] = {%s};", len(t.rows[0]), strings.Join(rows, ", "))
}

// An extra adds to a kernel's parameters, and to the function that calls it, once the trials are known.
type extra func(t *trials, caller *body) supply

// A supply is some parameters, their arguments, and the lines that go round each call and after the last.
type supply struct{ parameters, arguments, before, after, last []string }

func (k *kernel) supplies(t *trials, caller *body) (all supply) {
	all.parameters, all.arguments = k.signature(t)
	for _, more := range k.extras {
		s := more(t, caller)
		all.parameters, all.arguments = append(all.parameters, s.parameters...), append(all.arguments, s.arguments...)
		all.before, all.after, all.last = append(all.before, s.before...), append(all.after, s.after...), append(all.last, s.last...)
	}
	return all
}

// finishScene writes the kernel, its arrays, and a function that calls it.
func (k *kernel) finishScene() string {
	for _, p := range k.scalars {
		k.observe(p.expr)
	}
	t := &trials{make([][]string, pick(k.generator, 1, 8, 12, 12))}
	caller := &body{expressions: k.expressions}
	call := k.supplies(t, caller)
	for _, s := range k.storages {
		definition := s.definition()
		k.choose(
			option{4, func() { k.declare("%s%s", pick(k.generator, "static ", "static ", ""), definition) }},
			option{when(s.views[0].pointer, 2), func() { caller.local("%s", definition) }},
			option{when(s.views[0].pointer, 2), func() {
				caller.local("%v *%s = malloc(%d * sizeof *%[2]s);", s.elem, s.name, s.size)
				call.last = append(call.last, "free("+s.name+");")
			}},
		)
	}
	name, entry := k.fresh("kernel"), k.fresh("scene")
	k.finish(fmt.Sprintf("%svoid %s(%s)", k.linkage(), name, strings.Join(call.parameters, ", ")))

	if len(t.rows) > 1 {
		caller.local("%s", t.definition())
	}
	caller.block(fmt.Sprintf("for (int t = 0; t < %d; t++)", len(t.rows)), func() {
		for _, s := range k.storages {
			lo, count := k.filling(s)
			caller.line("fill_%v((%[1]v *)%s, %d, %d + 999 * t, %d, %d);", s.elem, s.name, s.size, k.IntN(1<<20), lo, count)
		}
		caller.lines(call.before)
		caller.line("%s(%s);", name, strings.Join(call.arguments, ", "))
		caller.lines(call.after)
		for _, s := range k.storages {
			if !s.readOnly() {
				caller.line("mix_all_%v((%[1]v *)%s, %d);", s.elem, s.name, s.size)
			}
		}
	}, "")
	caller.lines(call.last)
	caller.finish("static void " + entry + "(void)")
	return entry
}

// filling returns the values that s starts with, as fill_T takes them.
func (g *generator) filling(s *storage) (lo, count int) {
	switch {
	case s.readOnly():
		lo, hi := s.contents.ints()
		return lo, hi - lo + 1
	case g.chance(20), s.elem.real && g.chance(60):
		return -3, 8
	}
	return 0, 0
}

func (k *kernel) signature(t *trials) (parameters, arguments []string) {
	for _, n := range slices.Concat(k.extents, []expr{k.strideParameter}) {
		lo, hi := n.span.ints()
		parameters = append(parameters, fmt.Sprint(n.typ, " ", n))
		arguments = append(arguments, t.column(func() int { return max(lo, k.tripCount(hi)-when(k.chance(5), 3)) }))
	}
	for _, x := range k.invariants {
		parameters = append(parameters, fmt.Sprint(x.typ, " ", x))
		first, second := k.initial(place{expr: x}), k.initial(place{expr: x})
		arguments = append(arguments, fmt.Sprintf("t & 1 ? %v : %v", k.cast(x.typ, first), k.cast(x.typ, second)))
	}
	for _, v := range k.views {
		if !v.pointer {
			continue
		}
		parameters = append(parameters, k.parameters(v)...)
		if v.width != "" && v.width != fixedWidth {
			arguments = append(arguments, t.column(v.rowLength))
		}
		arguments = append(arguments, fmt.Sprintf("(void *)(%s + %s)", v.storage.name, t.column(func() int { return k.offset(v) })))
	}
	return parameters, arguments
}
