package cgen

import "fmt"

// variadicScene calls a function that reads its arguments as a string of digits tells it to.
func (g *generator) variadicScene() string {
	w := g.newWorld(weights{calls: 20, copies: 1, depth: 1}, g.between(0, 3))
	s := w.newSignature(pick(g, 0, 1, 2, 5, 9))
	s.optional = some[ctype](g, 3, i32, u32, i64, u64, f64, f64, f64, longDouble, i128)
	for _, r := range w.records {
		s.optional = append(s.optional, r)
	}
	handsOn := g.chance(40)
	reader := g.fresh("read")
	if handsOn {
		b := &body{expressions: expressions{generator: g}}
		b.readArguments(s.optional, "list")
		b.finish(fmt.Sprintf("%svoid %s(const char *kinds, __builtin_va_list list)", g.linkage(), reader))
	}

	f := w.newFunction(s)
	f.local("__builtin_va_list list, copy;")
	f.line("__builtin_va_start(list, kinds);")
	f.line("__builtin_va_copy(copy, list);")
	f.statements(g.IntN(3))
	if handsOn {
		f.line("%s(kinds, list);", reader)
		f.line("%s(kinds, copy);", reader)
	} else {
		f.readArguments(s.optional, pick(g, "list", "copy"))
	}
	f.line("__builtin_va_end(copy);")
	f.line("__builtin_va_end(list);")
	f.observeAll(100)
	f.end()
	return w.entry(3)
}

func (b *body) readArguments(types []ctype, list string) {
	b.block("while (*kinds)", func() {
		b.block("switch (*kinds++ - 48)", func() {
			for i, t := range types {
				b.block(fmt.Sprintf("case %d:", i), func() {
					b.line("%v next = __builtin_va_arg(%s, %[1]v);", t, list)
					for _, p := range scopeOf("next", t).places {
						b.observe(p.expr)
					}
				}, " break;")
			}
		}, "")
	}, "")
}

// optionalArguments returns the string of kinds and then the arguments, often more than registers hold.
func (f *function) optionalArguments(types []ctype) []string {
	kinds, arguments := "", []string{""}
	for range pick(f.generator, 1, 3, 7, 12, 18) {
		i := f.IntN(len(types))
		kinds += fmt.Sprint(i)
		if t, ok := types[i].(scalar); ok {
			arguments = append(arguments, f.cast(t, f.of(t, 0)).text)
		} else {
			arguments = append(arguments, f.valueOf(parameter{typ: types[i]}))
		}
	}
	arguments[0] = `"` + kinds + `"`
	return arguments
}
