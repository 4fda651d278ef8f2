package cgen

import (
	_ "embed"
	"strings"
)

// ownAllocator is a program's own malloc and its kin. They count their calls in statics, which the
// library's strdup therefore changes. The memory is mapped, so that it has no declared type. gcc's
// address sanitizer needs its own allocator, and gets it by the macros.
//
//go:embed c/allocator.c
var ownAllocator string

// allocatorScene calls a program's own allocator, directly and through the library. The library may
// also allocate for itself, but does not within the scene, so the counts are cleared at its start.
func (g *generator) allocatorScene() string {
	g.declare("%s", strings.ReplaceAll(strings.TrimSpace(ownAllocator), "$", pick(g, "", "", noinline+" ")))
	w := g.newWorld(weights{branches: 2, loops: 2, calls: 3, depth: 1}, 0)
	var counts []place
	for _, name := range []string{"heap_calls", "heap_bytes", "heap_frees"} {
		counts = append(counts, newPlace(name, u64))
	}
	w.globals.places = append(w.globals.places, counts...)
	w.special = func(f *function) []option { return []option{{when(f.repeats < 20, 6), func() { f.useHeap(counts) }}} }
	w.helper(g.between(0, 2))
	f := w.newFunction(w.newSignature(g.between(1, 2)))
	f.useHeap(counts)
	f.statements(g.between(2, 5))
	f.observeAll(100)
	f.end()
	inner, entry := w.entry(1), g.fresh("scene")
	g.declare("static void %s(void) {\n\theap_calls = heap_bytes = heap_frees = 0;\n\t%s();\n}", entry, inner)
	return entry
}

// useHeap takes some blocks, and shows that they are apart and that each was counted.
func (f *function) useHeap(counts []place) {
	var blocks []string
	for range f.between(1, 3) {
		name := f.fresh("block")
		f.local("char *%s;", name)
		f.burst(pick(f.generator, counts...))
		text := `"a line of text" + ` + f.squeeze(f.integer(0), spanOf(0, 7)).text
		f.choose(
			option{3, func() { f.line("%s = strdup(%s);", name, text) }},
			option{1, func() { f.line("%s = strndup(%s, %d);", name, text, f.between(1, 20)) }},
			option{1, func() { f.line("%s = calloc(%d, 2);", name, f.between(1, 20)) }},
			option{1, func() { f.line("%s = memcpy(malloc(%d), \"word\", 5);", name, f.between(5, 40)) }},
		)
		if f.chance(20) {
			f.line("%s = realloc(%[1]s, %d);", name, f.between(40, 90))
		}
		f.observe(pick(f.generator, counts...).expr)
		blocks = append(blocks, name)
	}
	for _, name := range blocks {
		f.line("mix_all_u8((u8 *)%s, strlen(%[1]s));", name)
		f.line("free(%s);", name)
	}
}
