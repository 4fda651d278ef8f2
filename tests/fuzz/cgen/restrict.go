package cgen

import (
	"fmt"
	"slices"
)

// A loan is the restrict pointers that a function takes. Each call passes parts of an array that only
// the caller can name, and the function takes no other pointers, so the promise of C11 6.7.3.1 is kept.
type loan struct {
	elem scalar
	// written point to parts that are side by side. read, which are only read, may all point to the same part.
	written, read []string
}

// partLength is the number of elements that each pointer of a loan reaches.
const partLength = 2

func (l *loan) parameters() (list []string) {
	for _, name := range l.written {
		list = append(list, fmt.Sprintf("%v *restrict %s", l.elem, name))
	}
	for _, name := range l.read {
		list = append(list, fmt.Sprintf("const %v %s[restrict]", l.elem, name))
	}
	return list
}

// addBorrowed brings what the function's restrict parameters point to into scope.
func (f *function) addBorrowed() {
	if f.loan == nil {
		return
	}
	for _, name := range f.loan.written {
		f.tables = append(f.tables, table{name, f.loan.elem, partLength})
	}
	for _, name := range f.loan.read {
		for _, p := range (table{name, f.loan.elem, partLength}).elements() {
			f.readOnly = append(f.readOnly, p.expr)
		}
	}
}

// lend returns the arguments for a loan.
func (f *function) lend(l *loan) (arguments []string) {
	const parts = 4
	suited := filter(f.tables, func(t table) bool { return t.elem == l.elem && t.length == parts*partLength })
	if len(suited) == 0 {
		suited = append(suited, f.addLastingTable(l.elem, parts*partLength))
	}
	t, order := pick(f.generator, suited...), f.Perm(parts)
	for i := range len(l.written) + len(l.read) {
		if i >= len(l.written) {
			i = f.between(len(l.written), parts-1)
		}
		start := number(order[i] * partLength)
		arguments = append(arguments, fmt.Sprintf("%s + %v", t.name, pick(f.generator, start, opaque(start))))
	}
	return arguments
}

// restrictBlock writes a block in which one table is reached only through a restrict pointer, and
// through pointers that are based on it.
func (f *function) restrictBlock() {
	tables, at := f.tables, f.IntN(len(f.tables))
	inner := table{f.fresh("r"), tables[at].elem, tables[at].length}
	f.tables = slices.Replace(slices.Clone(tables), at, at+1, inner)
	f.block("", func() {
		f.line("%v *restrict %s = %s;", inner.elem, inner.name, tables[at].name)
		f.without(filter(f.variables, isPointer), func() { // they may point into the table
			places := inner.elements()
			if f.chance(50) {
				based := f.fresh("q")
				f.line("%v *%s = %s + %v;", inner.elem, based, inner.name, f.squeeze(f.integer(0), spanOf(0, inner.length-1)))
				places = append(places[:2], newPlace("(*"+based+")", inner.elem.(scalar)))
			}
			f.storesAmid(places)
			f.few()
		})
	}, "")
	f.tables[at] = tables[at]
}

// storesAmid works on some places on both sides of a call, which may throw if that is allowed here.
func (f *function) storesAmid(places []place) {
	if f.protected {
		f.riskAmid(some(f.generator, 2, places...))
		return
	}
	f.burst(places...)
	if callees := f.affordableCallees(); len(callees) > 0 {
		f.callStatement(pick(f.generator, callees...))
	}
	f.burst(places...)
}

// borrower writes a function with restrict parameters.
func (w *world) borrower(elem scalar) {
	s := w.newSignature(w.between(1, 2))
	s.parameters = filter(s.parameters, func(v parameter) bool { return !isPointer(v) })
	s.throws, s.loan = w.handlers != nil, &loan{elem: elem}
	for range w.between(1, 3) {
		s.loan.written = append(s.loan.written, w.fresh("r"))
	}
	for range pick(w.generator, 0, 0, 2) {
		s.loan.read = append(s.loan.read, w.fresh("r"))
	}
	f := w.newFunction(s)
	if w.chance(50) {
		f.newLocal(pointer{elem})
		f.line("%s = %s + %v;", f.pointers[0].name, f.tables[0].name, f.squeeze(f.integer(0), spanOf(0, 1)))
	}
	f.nesting = 1
	f.statements(w.IntN(3))
	f.storesAmid(pick(w.generator, f.tables...).elements())
	f.statements(w.IntN(3))
	f.tables = nil // the caller shows them
	f.observeAll(50)
	f.end()
}

// restrictScene has restrict parameters and restrict pointers in blocks. Most often a longjmp may
// leave their blocks between two stores.
func (g *generator) restrictScene() string {
	w := g.newWorld(weights{branches: 2, loops: 2, calls: 3, pointers: 3, depth: 1}, 0)
	if g.chance(65) {
		w.addHandlers()
		w.thrower()
	} else {
		w.helper(g.between(0, 2))
	}
	w.special = func(f *function) []option {
		return []option{{when(len(f.tables) > 0 && f.nesting < 2, 3), f.restrictBlock}}
	}
	elem := g.plainType()
	for range g.between(1, 2) {
		w.borrower(elem)
	}
	borrower := w.callees[len(w.callees)-1]
	f := w.newCatcher(w.newSignature(g.between(1, 2)), true)
	for range g.between(1, 2) {
		if borrower.throws {
			f.try(nil, func() { f.callStatement(borrower); f.statements(g.IntN(2)) })
		} else {
			f.callStatement(borrower)
			f.statement()
		}
	}
	f.observeAll(100)
	f.end()
	return w.entry(1)
}
