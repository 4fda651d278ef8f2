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
	w.keepGCCPlain() // it can lose a variable that has not changed since the setjmp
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

// arm writes all that comes before a setjmp. It returns the call, the keepsakes, and the statement that
// takes the handler off the stack.
func (f *function) arm(from []place) (set string, kept []expr, pop string) {
	kept = f.keepsakes(from)
	saved, pop := f.saveTop()
	return f.push(saved), kept, pop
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
