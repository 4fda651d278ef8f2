package cgen

import "fmt"

// thrower writes a function that may call longjmp, itself or in its last call.
func (w *world) thrower() {
	s := w.newSignature(w.between(1, 3))
	if s.throws = true; w.chance(50) {
		s.linkage = noinline + " static "
	}
	f := w.newFunction(s)
	f.nesting = deepest
	f.statements(w.IntN(2))
	if earlier := filter(w.callees, func(c *signature) bool { return c.throws }); len(earlier) > 0 && w.chance(40) {
		callee := pick(w.generator, earlier...)
		s.result = callee.result
		f.lastCall(callee)
		f.finish(f.head())
		w.callees = append(w.callees, s)
		return
	}
	f.throw(false)
	f.statements(w.IntN(2))
	f.end()
}

// lastCall ends a function with a call of one that has the same result.
func (f *function) lastCall(s *signature) {
	if s.result.typ == nil {
		f.line("%s;", f.call(s))
	} else {
		f.line("return %s;", f.call(s))
	}
}

// newCatcher starts a function that calls setjmp. Its tables, if any, are lasting ones.
func (w *world) newCatcher(s *signature, hasHeap bool) *function {
	s.parameters = filter(s.parameters, func(v parameter) bool { return !isPointer(v) })
	f := w.newFunction(s)
	f.hasHeap, f.catches = hasHeap, true
	f.addLocals(pick(w.generator, 1, 2, 4, 14))
	for range w.IntN(3) {
		f.addLasting()
	}
	if w.chance(30 + when(hasHeap, 50)) {
		f.addLastingTable(w.plainType(), pick(w.generator, 2, 4))
	}
	return f
}

// catcher writes a function with handlers among its other statements.
func (w *world) catcher(throws bool) {
	s := w.newSignature(w.between(1, 4))
	s.throws = throws
	f := w.newCatcher(s, !throws)
	f.statements(w.IntN(2))
	if w.chance(35) {
		f.loop(func() { f.nesting++; f.tryStatement(); f.nesting-- })
	} else {
		f.tryStatement()
	}
	f.statements(w.IntN(2))
	f.observeAll(pick(w.generator, 30, 100))
	f.end()
}

// returnOnThrow writes a setjmp whose handler returns.
func (f *function) returnOnThrow(set string, changed []place, kept []expr) {
	f.block("if ("+set+")", func() {
		f.recover(changed, kept)
		f.observeAll(pick(f.generator, 0, 0, 30, 100))
		f.returnStatement()
	}, "")
}

// armedCall writes a setjmp, and then a last call that may return there.
func (f *function) armedCall(callee *signature) {
	f.result, f.nesting = callee.result, deepest
	set, kept, _ := f.arm(f.places[f.ownPlaces:])
	var changed []place
	rest := f.apart(func() { changed = f.protect(func() { f.statements(f.IntN(2)); f.lastCall(callee) }) })
	f.returnOnThrow(set, changed, kept)
	f.block("else", func() { f.code.WriteString(rest) }, "")
}

// leaver writes a function that sets one handler and never takes it off the stack: before its last
// call, or on the first trip of a loop. A second function calls it and puts the stack right.
func (w *world) leaver() {
	s := w.newSignature(w.between(1, 4))
	f := w.newCatcher(s, false)
	if throwers := filter(w.callees, func(c *signature) bool { return c.throws }); w.chance(50) {
		f.armedCall(pick(w.generator, throwers...))
	} else {
		f.armedLoop()
		f.returnStatement()
	}
	f.finish(f.head())

	outer := w.newFunction(&signature{linkage: w.linkage(), name: w.fresh("fn"), cost: 1})
	_, pop := outer.saveTop()
	outer.callStatement(s)
	outer.line("%s", pop)
	outer.observeAll(100)
	outer.end()
}

// armedLoop writes a loop whose first trip calls setjmp, and whose later trips may return there.
// Nothing is frozen but the keepsakes, which are copies of values that each trip computes anew.
func (f *function) armedLoop() {
	trip, trips := f.fresh("j"), f.between(2, 6)
	var kept []expr
	var set string
	f.local("int %s;", trip)
	f.repeats, f.nesting = trips, 2
	f.counters = []expr{{trip, i32, spanOf(0, trips)}}
	fresh := some(f.generator, f.between(1, 6), f.places[f.ownPlaces:]...)
	start := f.apart(func() {
		for _, p := range fresh {
			f.store(p, f.binary("+", f.of(p.typ, f.IntN(2)), f.counters[0]))
		}
	})
	f.indent++
	arm := f.apart(func() { set, kept, _ = f.arm(fresh) })
	f.indent--
	f.protected = true
	rest := f.apart(func() {
		f.statements(f.IntN(3))
		for _, p := range fresh {
			f.observe(p.expr)
		}
		f.block(fmt.Sprintf("if (%s >= %d)", trip, f.between(1, trips-1)), f.risk, "")
	})
	f.protected, f.counters = false, nil
	f.block(fmt.Sprintf("for (%s = 0; %[1]s < %v; %[1]s++)", trip, opaque(number(trips))), func() {
		f.code.WriteString(start)
		f.block("if ("+trip+" == 0)", func() {
			f.code.WriteString(arm)
			f.returnOnThrow(set, f.automaticPlaces(), kept)
		}, "")
		f.code.WriteString(rest)
	}, "")
}

// setjmpScene has handlers in the usual shapes, nested in one function and across several.
func (g *generator) setjmpScene() string {
	w := g.newWorld(weights{branches: 2, loops: 1, swaps: 1, calls: 3, copies: 1, pointers: pick(g, 0, 0, 4), depth: 1}, pick(g, 0, 0, 0, 1))
	g.hasLongDouble, g.realChance = g.chance(50), pick(g, 20, 60)
	w.addHandlers()
	w.special = func(f *function) []option {
		return []option{
			{when(f.protected, 2), func() { f.throw(false) }},
			{when(f.catches && f.nesting < 2, 2), f.tryStatement},
		}
	}
	for range g.between(1, 2) {
		w.thrower()
	}
	g.choose(
		option{3, func() { w.catcher(g.chance(15)) }},
		option{1, func() { w.catcher(true); w.catcher(false) }},
		option{4, w.leaver},
	)
	return w.entry(1)
}
