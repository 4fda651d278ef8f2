package cgen

import "fmt"

func (g *generator) newWorld(w weights, recordCount int) *world {
	if g.chance(12) {
		g.integers = append(g.integers, pick(g, boolean, i128, u128))
	}
	g.hasLongDouble = g.chance(12)
	scene := &world{generator: g, weights: w}
	for range recordCount {
		scene.records = append(scene.records, g.newRecord(scene.records))
	}
	scene.addGlobals(g.between(1, 3))
	return scene
}

// entry writes the function that calls the scene's last one a few times, and then shows the globals.
func (w *world) entry(calls int) string {
	f := w.newFunction(&signature{linkage: "static ", name: w.fresh("scene")})
	f.addLocals(2)
	last := w.callees[len(w.callees)-1]
	f.block(fmt.Sprintf("for (int t = 0; t < %d; t++)", w.between(1, 4)), func() {
		for range calls {
			if last.throws {
				f.nesting = deepest
				f.try(nil, func() { f.callStatement(last) })
			} else {
				f.callStatement(last)
			}
			f.assign(f.destination(), 1)
		}
	}, "")
	f.ownPlaces = 0
	f.observeAll(100)
	f.finish(f.head())
	return f.name
}

// helper writes a small function for others to call.
func (w *world) helper(parameterCount int) {
	f := w.newFunction(w.newSignature(parameterCount))
	if w.chance(15) {
		f.linkage = "__attribute__((__always_inline__)) static inline "
	}
	if w.chance(30) {
		f.addMemory()
	}
	f.nesting = 1
	f.statements(w.IntN(4))
	f.observeAll(pick(w.generator, 0, 40, 100))
	f.end()
}

// addMemory gives a function pointers and tables, if its scene has any.
func (f *function) addMemory() {
	if f.world.weights.pointers == 0 {
		return
	}
	for range f.IntN(3) {
		if t := f.world.valueType(); t != longDouble {
			f.newLocal(pointer{t})
		}
	}
	if f.chance(60) {
		f.addTable()
	}
}

// pressureScene keeps more values live than there are registers, round a loop and across calls.
func (g *generator) pressureScene() string {
	w := g.newWorld(weights{branches: 1, loops: 1, swaps: 1, calls: pick(g, 0, 2, 4), pointers: pick(g, 0, 0, 1), depth: 2}, 0)
	g.realChance = pick(g, 10, 50, 85)
	w.helper(g.between(0, 3))
	w.helper(g.between(5, 20))
	f := w.newFunction(w.newSignature(g.between(1, 14)))
	f.addLocals(g.between(10, 40))
	f.addMemory()
	f.statements(g.IntN(4))
	f.loop(func() { f.nesting++; f.statements(g.between(10, 25)); f.nesting-- })
	f.observeAll(100)
	f.end()
	return w.entry(1)
}

// jumpScene has switches, and jumps that make loops with several entries.
func (g *generator) jumpScene() string {
	w := g.newWorld(weights{branches: 3, loops: 3, switches: 2, jumps: 7, swaps: 2, calls: 1, pointers: pick(g, 0, 0, 1), depth: 1}, 0)
	w.helper(g.between(0, 3))
	f := w.newFunction(w.newSignature(g.between(1, 4)))
	f.addLocals(pick(g, 2, 4, 8, 18))
	f.addMemory()
	f.addLabels(g.between(2, 6))
	f.statements(g.between(6, 11))
	f.placeLastLabels()
	f.observeAll(100)
	f.end()
	return w.entry(1)
}

// swapScene has values that change places in loops and on branches.
func (g *generator) swapScene() string {
	g.integers = g.integers[:1]
	w := g.newWorld(weights{branches: 8, loops: 4, switches: 1, jumps: 4, swaps: 20, calls: pick(g, 0, 4), depth: 1}, 0)
	w.helper(g.between(2, 9))
	f := w.newFunction(w.newSignature(g.between(1, 9)))
	f.addLocals(pick(g, 1, 4, 9, 16, 30))
	if g.chance(30) {
		f.addLabels(2)
	}
	f.loop(func() { f.nesting++; f.statements(g.between(2, 6)); f.nesting-- })
	if f.labels != nil {
		f.placeLastLabels()
	}
	f.observeAll(100)
	f.end()
	return w.entry(1)
}

// recordScene copies structs, passes and returns them, and works on their members and bit-fields.
func (g *generator) recordScene() string {
	w := g.newWorld(weights{branches: 2, loops: 2, calls: 6, copies: 6, pointers: pick(g, 0, 2, 5), depth: 1}, g.between(1, 3))
	w.helper(g.between(1, 3))
	w.helper(g.between(2, 10))
	f := w.newFunction(w.newSignature(g.between(1, 3)))
	f.addLocals(g.between(1, 4))
	f.addMemory()
	f.statements(g.between(5, 10))
	f.observeAll(100)
	f.end()
	return w.entry(1)
}

// arithmeticScene has deep expressions over all widths, for the simplifier and instruction selection.
func (g *generator) arithmeticScene() string {
	g.integers = append(g.integers, some(g, 3, i8, u8, i16, u16, i32, u32, i64, u64)...)
	w := g.newWorld(weights{branches: 3, switches: 1, pointers: pick(g, 0, 0, 1), depth: 4}, 0)
	f := w.newFunction(w.newSignature(g.between(2, 6)))
	f.addLocals(g.between(1, 4))
	f.addMemory()
	f.loop(func() {
		for range g.between(5, 9) {
			f.nesting = 1
			f.statement()
			f.observe(f.of(f.operand(f.chance(30)).typ, 3))
		}
	})
	f.observeAll(100)
	f.end()
	return w.entry(1)
}
