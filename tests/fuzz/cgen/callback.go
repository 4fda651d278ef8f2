package cgen

import (
	"fmt"
	"strings"
)

// A sorter is a comparison function for qsort and bsearch. How often a library calls it, and with what,
// is open. So it orders all values, by a key that depends on the globals, and its only effect is to
// set a flag.
type sorter struct {
	name, flag string
	elem       scalar
}

func (w *world) newSorter() *sorter {
	s := &sorter{w.fresh("compare"), w.fresh("called"), pick(w.generator, i8, u16, i32, i32, u32, i64)}
	key, x := w.fresh("key"), newPlace("x", s.elem).expr
	operands := expressions{generator: w.generator, operand: func(bool) expr { return pick(w.generator, x, pick(w.generator, w.globals.places...).expr) }}
	global := w.toInteger(pick(w.generator, w.globals.places...).expr)
	w.declare("static int %s;", s.flag)
	w.declare("static u64 %s(%v x) { return %v; }", key, s.elem, w.binary("^", w.binary(pick(w.generator, "^", "*"), x, global), operands.integer(1)))
	w.declare(`static int %s(const void *a, const void *b) {
	%v x = *(const %[2]v *)a, y = *(const %[2]v *)b;
	%s = 1;
	return %s(x) != %[4]s(y) ? (%[4]s(x) < %[4]s(y) ? -1 : 1) : (x > y) - (x < y);
}`, s.name, s.elem, s.flag, key)
	return s
}

// sort changes the globals on both sides of a qsort, and perhaps of a bsearch.
func (f *function) sort(s *sorter) {
	array, length := f.fresh("sorted"), f.between(2, 12)
	f.local("%s%v %s[%d];", pick(f.generator, "", "static "), s.elem, array, length)
	f.line("fill_%v(%s, %d, %d, 0, 20);", s.elem, array, length, f.IntN(1000))
	f.burst(f.world.globals.places...)
	f.line("%s = 0;", s.flag)
	f.line("qsort(%s, %d, sizeof *%[1]s, %[3]s);", array, length, s.name)
	if f.chance(50) {
		if f.chance(50) {
			f.line("%s = 0;", s.flag)
		}
		wanted := f.squeeze(f.integer(0), spanOf(0, 15))
		f.line("mix(!bsearch(&(%v){%v}, %s, %d, sizeof *%[3]s, %[5]s));", s.elem, wanted, array, length, s.name)
	}
	f.line("mix(%s);", s.flag)
	f.burst(f.world.globals.places...)
	f.line("mix_all_%v(%s, %d);", s.elem, array, length)
}

// hooks are functions of one type that work on the globals, and are only called through pointers.
type hooks struct {
	*signature
	names []string
	// current is a global pointer, table an array of four, and apply a function that calls its first argument.
	current, table, apply string
}

func (w *world) newHooks() *hooks {
	h := &hooks{signature: w.newSignature(w.between(1, 2)), current: w.fresh("hook"), table: w.fresh("hooks"), apply: w.fresh("apply")}
	h.result, h.linkage = parameter{}, "static "
	for range w.between(2, 3) {
		h.name = w.fresh("fn")
		f := w.newFunction(h.signature)
		f.nesting = 2
		f.burst(w.globals.places...)
		f.statements(w.IntN(2))
		f.finish(f.head())
		h.names = append(h.names, h.name)
	}
	typ := "__typeof__(" + h.name + ")"
	w.declare("static %s *%s = %s;", typ, h.current, h.names[0])
	w.declare("static %s *%s%s[] = {%s};", typ, pick(w.generator, "", "const "), h.table, strings.Join(some(w.generator, 4, h.names...), ", "))
	var declared, passed string
	for _, p := range h.parameters {
		declared, passed = fmt.Sprint(declared, ", ", p.typ, " ", p.name), passed+", "+p.name
	}
	w.declare("%svoid %s(%s *callback%s) { callback(%s); }", w.linkage(), h.apply, typ, declared, passed[2:])
	return h
}

// someHook returns an expression for one of the hooks.
func (f *function) someHook(h *hooks) string {
	return pick(f.generator, h.current,
		fmt.Sprintf("%s[%v]", h.table, f.squeeze(f.integer(0), spanOf(0, 3))),
		fmt.Sprintf("(%v ? %s : %s)", f.condition(0), pick(f.generator, h.names...), pick(f.generator, h.names...)))
}

func (f *function) callHook(h *hooks) {
	var arguments []string
	for _, p := range h.parameters {
		arguments = append(arguments, f.valueOf(p))
	}
	f.cost += h.cost * f.repeats
	f.burst(f.world.globals.places...)
	if f.chance(30) {
		f.line("%s(%s, %s);", h.apply, f.someHook(h), strings.Join(arguments, ", "))
	} else {
		f.line("%s(%s);", f.someHook(h), strings.Join(arguments, ", "))
	}
	f.observe(pick(f.generator, f.world.globals.places...).expr)
}

// callbackScene has functions that read and change static state, and that the library or a pointer calls.
func (g *generator) callbackScene() string {
	w := g.newWorld(weights{branches: 2, loops: 2, calls: 3, depth: 1}, 0)
	s, h := w.newSorter(), w.newHooks()
	calls := func(f *function) []option {
		return []option{
			{when(f.repeats < 20, 2), func() { f.sort(s) }},
			{3, func() { f.callHook(h) }},
			{1, func() { f.line("%s = %s;", h.current, f.someHook(h)) }},
		}
	}
	w.special = calls
	w.helper(g.between(0, 2))
	f := w.newFunction(w.newSignature(g.between(1, 2)))
	f.choose(calls(f)...)
	f.statements(g.between(2, 4))
	f.observeAll(100)
	f.end()
	return w.entry(1)
}

// exitScene registers functions that show the globals, and then changes them for the last time. It is
// a program's last scene, and may call exit.
func (g *generator) exitScene() string {
	w := g.newWorld(weights{branches: 2, loops: 1, depth: 1}, 0)
	var handlers []string
	for range g.between(1, 3) {
		f := w.newFunction(&signature{linkage: "static ", name: g.fresh("last")})
		for _, p := range w.globals.places {
			f.observe(p.expr)
		}
		f.statements(g.IntN(3))
		if len(handlers) > 0 && g.chance(30) {
			f.line("atexit(%s);", pick(g, handlers...))
		}
		f.line(`report("exit:%s");`, f.name)
		f.finish(f.head())
		handlers = append(handlers, f.name)
	}
	f := w.newFunction(&signature{linkage: "static ", name: g.fresh("scene")})
	for _, name := range handlers {
		f.line("atexit(%s);", name)
		f.statements(g.IntN(3))
	}
	f.burst(w.globals.places...)
	if g.chance(50) {
		f.line("if %v exit(0);", f.condition(0))
		f.burst(w.globals.places...)
	}
	f.finish(f.head())
	return f.name
}
