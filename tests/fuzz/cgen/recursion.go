package cgen

import "fmt"

// recursionScene has one or two functions that call each other with less depth each time: in tail
// position, under an operator that an accumulator can take over, or twice.
func (g *generator) recursionScene() string {
	w := g.newWorld(weights{branches: 2, swaps: 2, calls: 1, copies: 2, pointers: pick(g, 0, 0, 5), depth: 2}, pick(g, 0, 0, 1))
	group := []*signature{w.newSignature(pick(g, 1, 2, 3, 9))}
	if g.chance(30) {
		group = append(group, w.newSignature(pick(g, 1, 2, 8, 12)))
	}
	for _, s := range group {
		depth := boundedPlace(g.fresh("depth"), i32, spanOf(-1, 7))
		s.parameters = append([]parameter{{name: depth.target, typ: i32, place: depth}}, s.parameters...)
		s.result = group[0].result
		g.declare("%s;", s.head())
	}
	for _, s := range group {
		w.writeRecursive(s, group)
	}
	w.callees = group
	for _, s := range group {
		s.cost = maxCost - 1
	}
	return w.entry(2)
}

func (w *world) writeRecursive(s *signature, group []*signature) {
	w.callees = nil
	depth := s.parameters[0].place.expr
	readOnlyDepth := *s
	readOnlyDepth.parameters = s.parameters[1:]
	f := w.newFunction(&readOnlyDepth)
	f.counters = []expr{depth}
	f.addLocals(w.IntN(3))
	again := func() string {
		return f.call(pick(w.generator, group...), fmt.Sprintf("%v - %d", depth, pick(w.generator, 1, 1, 2)))
	}

	f.block(fmt.Sprintf("if (%v <= 0)", depth), func() {
		f.observeAll(pick(w.generator, 0, 100))
		f.returnStatement()
	}, "")
	f.statements(w.IntN(4))
	if w.chance(30) {
		f.block("if "+f.condition(0).text, func() { f.recur(again) }, "")
	}
	f.recur(again)
	f.finish(s.head())
}

// recur writes the statements that end one path through a recursive function.
func (f *function) recur(again func() string) {
	t, isScalar := f.result.typ.(scalar)
	switch {
	case f.result.typ == nil:
		f.line("%s;", again())
		f.observeAll(pick(f.generator, 0, 0, 50))
		f.line("return;")
	case !isScalar || t == longDouble || f.chance(30):
		f.line("return %s;", again())
	default:
		// The other operand is kept first, since the call may change what it reads.
		other := f.fit(f.result.place, f.of(t, 1)).text
		if f.chance(40) {
			other = again()
		}
		a, b := f.keep(f.signature, other), f.result.place.expr
		if b.text = again(); f.chance(50) {
			a, b = b, a
		}
		op := pick(f.generator, "+", "+", "*", "-")
		if !t.real && f.chance(30) {
			op = pick(f.generator, "^", "|", "&")
		}
		f.line("return %v;", f.fit(f.result.place, f.binary(op, a, b)))
	}
}
