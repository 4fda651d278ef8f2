package cgen

import (
	"fmt"
	"slices"
)

// handlers is a scene's stack of jmp_bufs: an array and its depth, or a pointer to the innermost.
//
// C11 7.13.2.1 makes an automatic variable indeterminate if it is not volatile and has changed
// between setjmp and longjmp. So before each setjmp the function's automatic variables are divided:
// some are frozen, and may only be read, and the rest get new values as soon as setjmp has returned again.
type handlers struct {
	bufferType, set, jump string
	// top names the depth or the pointer. array is empty for a pointer.
	top, array string
}

func (w *world) addHandlers() {
	h := &handlers{bufferType: "jmp_buf", set: "setjmp(%s)", jump: "longjmp", top: w.fresh("top")}
	w.choose(
		option{4, func() {}},
		option{1, func() { h.set, h.jump = "_setjmp(%s)", "_longjmp" }},
		option{1, func() {
			h.bufferType, h.set, h.jump = "sigjmp_buf", fmt.Sprintf("sigsetjmp(%%s, %d)", w.IntN(2)), "siglongjmp"
		}},
	)
	if w.chance(40) {
		h.array = w.fresh("handlers")
		w.declare("static %s %s[32];\nstatic int %s;", h.bufferType, h.array, h.top)
	} else {
		w.declare("static %s *%s;", h.bufferType, h.top)
	}
	w.handlers = h
}

// saveTop writes the statement that remembers the innermost handler, and returns the one that goes back to it.
func (f *function) saveTop() (saved, pop string) {
	h := f.world.handlers
	saved = f.fresh("outer")
	f.local("__typeof__(%s) %s;", h.top, saved)
	f.line("%s = %s;", saved, h.top)
	return saved, fmt.Sprintf("%s = %s;", h.top, saved)
}

// push makes a new buffer the innermost, and returns the call of setjmp that fills it.
func (f *function) push(saved string) string {
	h := f.world.handlers
	if h.array != "" {
		f.line("%s = %s + 1;", h.top, saved)
		return fmt.Sprintf(h.set, fmt.Sprintf("%s[%s]", h.array, saved))
	}
	buffer := f.fresh("buffer")
	f.local("%s%s %s;", pick(f.generator, "", "static ", "static "), h.bufferType, buffer)
	f.line("%s = &%s;", h.top, buffer)
	return fmt.Sprintf(h.set, buffer)
}

// throw writes a longjmp to the innermost handler, mostly under a condition.
func (f *function) throw(always bool) {
	h := f.world.handlers
	buffer := "*" + h.top
	if h.array != "" {
		buffer = fmt.Sprintf("%s[%s - 1]", h.array, h.top)
	}
	guard := ""
	if !always {
		guard = fmt.Sprintf("if %v ", f.likely())
	}
	value := pick(f.generator, number(1), number(f.IntN(4)), f.squeeze(f.integer(0), spanOf(0, 3)))
	f.line("%s%s(%s, %v);", guard, h.jump, buffer, value)
}

// risk writes a statement that may throw.
func (f *function) risk() {
	if throwers := filter(f.affordableCallees(), func(s *signature) bool { return s.throws }); len(throwers) > 0 && f.chance(80) {
		f.callStatement(pick(f.generator, throwers...))
	} else {
		f.throw(false)
	}
}

// riskAmid writes stores and loads of some places on both sides of a statement that may throw.
func (f *function) riskAmid(places []place) {
	f.burst(places...)
	f.risk()
	if f.chance(70) {
		f.burst(places...)
	}
}

// keepsakes copies values from some places to variables that only a handler reads. It returns them.
func (f *function) keepsakes(from []place) (kept []expr) {
	for _, source := range some(f.generator, pick(f.generator, 0, 1, 2, 3, 4, 8), from...) {
		name, t, value := f.fresh("kept"), source.typ, source.text
		if source.text != source.target && t.real {
			t, value = longDouble, source.target
		} else if f.chance(40) {
			value = f.fit(newPlace(name, t), f.of(t, 1)).text
		}
		f.local("%v %s = 0;", t, name)
		f.line("%s = %s;", name, value)
		kept = append(kept, newPlace(name, t).expr)
	}
	return kept
}

// protect runs write with some automatic variables frozen. It returns the places that are
// indeterminate after a longjmp out of what was written.
func (f *function) protect(write func()) (changed []place) {
	share := pick(f.generator, 30, 70, 100)
	frozen := filter(f.variables, func(v parameter) bool { return !v.lasting && f.chance(share) })
	readOnly, protected, inLoop := f.readOnly, f.protected, f.inLoop
	for _, p := range placesOf(frozen) {
		f.readOnly = append(slices.Clip(f.readOnly), p.expr)
	}
	f.protected, f.inLoop = true, false
	f.without(frozen, func() {
		write()
		changed = f.automaticPlaces()
	})
	f.readOnly, f.protected, f.inLoop = readOnly, protected, inLoop
	return changed
}

// automaticPlaces returns the places in scope that are not lasting.
func (f *function) automaticPlaces() []place {
	return placesOf(filter(f.variables, func(v parameter) bool { return !v.lasting }))
}

func placesOf(variables []parameter) []place {
	var s scope
	for _, v := range variables {
		s.add(v)
	}
	return s.places
}

// recover writes the start of a handler: it renews what is indeterminate, and shows what must have survived.
func (f *function) recover(changed []place, kept []expr) {
	for _, p := range changed {
		f.store(p, f.initial(p))
	}
	for _, e := range kept {
		f.observe(e)
	}
}

// try writes a setjmp in one of its usual shapes, round what inside writes. The watched places
// are lasting ones, which are stored before it and shown by its handler.
func (f *function) try(watched []place, inside func()) {
	set, kept, pop := f.arm(f.places[f.ownPlaces:])
	for _, p := range watched {
		if kept = append(kept, p.expr); f.chance(70) {
			f.store(p, f.of(p.typ, 0))
		}
	}
	retries := f.nesting < deepest && f.repeats*3 <= maxRepeats && f.chance(25)
	var changed []place
	attempt := f.apart(func() {
		changed = f.protect(func() {
			repeats := f.repeats
			f.repeats *= 1 + when(retries, 2)
			inside()
			f.repeats = repeats
		})
	})
	body := func() { f.code.WriteString(attempt) }
	if retries {
		f.retry(set, body, func() { f.recover(changed, kept) })
		f.line("%s", pop)
		return
	}
	f.catch(set, func() { body(); f.line("%s", pop) }, func() {
		f.line("%s", pop)
		f.recover(changed, kept)
		f.nesting += 2
		f.statements(f.IntN(2))
		f.nesting -= 2
		if f.protected && f.chance(25) {
			f.throw(f.chance(50))
		}
	})
}

// catch writes an if or a switch on setjmp.
func (f *function) catch(set string, body, handler func()) {
	f.choose(
		option{3, func() {
			f.block(fmt.Sprintf(pick(f.generator, "if (!%s)", "if (%s == 0)"), set), body, "")
			f.block("else", handler, "")
		}},
		option{2, func() {
			f.block(fmt.Sprintf(pick(f.generator, "if (%s)", "if (%s != 0)", "if (0 < %s)"), set), handler, "")
			f.block("else", body, "")
		}},
		option{2, func() {
			f.block("switch ("+set+")", func() {
				f.block("case 0:", body, " break;")
				f.line("case %d: mix(%[1]d);", f.between(1, 3))
				f.block("default:", handler, "")
			}, "")
		}},
	)
}

// retry runs the body until it no longer throws, but at most three times.
func (f *function) retry(set string, body, recover func()) {
	tries := f.fresh("tries")
	f.local("%s int %s;", pick(f.generator, "volatile", "static"), tries)
	f.line("%s = 0;", tries)
	f.choose(
		option{1, func() { f.block("while ("+set+")", recover, "") }},
		option{1, func() { f.block("if ("+set+")", recover, "") }},
		option{1, func() {
			f.line("%s%s;", pick(f.generator, "", "(void)"), set)
			f.block("if ("+tries+")", recover, "")
		}},
	)
	f.block(fmt.Sprintf("if (%s++ < 3)", tries), body, "")
}

func (f *function) tryStatement() {
	watched := some(f.generator, 2, f.lastingPlaces()...)
	f.try(watched, func() {
		f.nesting++
		f.statements(f.IntN(3))
		f.riskAmid(watched)
		f.nesting--
		if f.chance(40) {
			f.throw(true)
		}
	})
}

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

// arm writes all that comes before a setjmp. It returns the call, the keepsakes, and the statement that
// takes the handler off the stack.
func (f *function) arm(from []place) (set string, kept []expr, pop string) {
	kept = f.keepsakes(from)
	saved, pop := f.saveTop()
	return f.push(saved), kept, pop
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
