package cgen

import (
	"fmt"
	"strings"
)

// fuel is the number of jumps that one call may take, which is why it ends.
const fuel = 12

// labels are the targets of a function's jumps. They are put before random statements, at any
// depth, so that loops get several entries.
type labels struct {
	names []string
	// placed of them have been written.
	placed int
	// table, if not empty, names an array of their addresses.
	table string
}

func (f *function) addLabels(count int) {
	f.labels = &labels{}
	for range count {
		f.labels.names = append(f.labels.names, f.fresh("L"))
	}
	f.local("int fuel = %d;", fuel)
	if f.chance(25) {
		f.labels.table = f.fresh("targets")
		f.local("static void *const %s[] = {&&%s};", f.labels.table, strings.Join(f.labels.names, ", &&"))
	}
	f.repeats *= fuel
}

func (f *function) maybeLabel() {
	if l := f.labels; l != nil && l.placed < len(l.names) && f.chance(25) {
		f.line("%s:;", l.names[l.placed])
		l.placed++
	}
}

func (f *function) placeLastLabels() {
	for l := f.labels; l.placed < len(l.names); l.placed++ {
		f.line("%s:;", l.names[l.placed])
	}
}

func (f *function) jump() {
	l := f.labels
	f.choose(
		option{8, func() { f.line("if (%v && fuel-- > 0) goto %s;", f.condition(0), pick(f.generator, l.names...)) }},
		option{2, func() { f.line("if (fuel-- > 0) goto %s;", pick(f.generator, l.names...)) }},
		option{when(l.table != "", 5), func() {
			f.line("if (fuel-- > 0) goto *%s[(u32)%v %% %d];", l.table, f.integer(1), len(l.names))
		}},
		option{when(f.nesting > 0, 1), func() { f.block("if "+f.condition(1).text, f.returnStatement, "") }},
		option{when(f.nesting < 2, 1), f.duffsDevice},
		option{when(f.nesting < 2, 1), f.stateMachine},
	)
}

// duffsDevice writes a switch that jumps into a loop.
func (f *function) duffsDevice() {
	rounds := f.fresh("j")
	f.local("int %s = 0;", rounds)
	f.line("%s = %v;", rounds, opaque(number(f.between(1, 3))))
	f.nesting += 2
	f.block(fmt.Sprintf("switch ((int)(%v & 3))", f.integer(1)), func() {
		f.repeated(3, func() {
			f.block("do", func() {
				for _, n := range f.Perm(4)[:f.between(2, 4)] {
					f.line("case %d:", n)
					f.statement()
				}
			}, fmt.Sprintf(" while (--%s > 0);", rounds))
		})
	}, "")
	f.nesting -= 2
}

// stateMachine writes a loop round a switch whose arms choose the next arm, for jump threading.
func (f *function) stateMachine() {
	state, count := f.fresh("state"), f.between(3, 6)
	f.local("int %s = %d;", state, f.IntN(count))
	f.nesting += 2
	f.loop(func() {
		f.block("switch ("+state+")", func() {
			for n := range count {
				f.line("case %d:", n)
				f.statement()
				next := number(f.IntN(count))
				if f.chance(50) {
					next = conditional(f.condition(0), next, number(f.IntN(count+1)))
				}
				f.line("%s = %v;", state, next)
				f.line("%s", pick(f.generator, "break;", "break;", "continue;", ";"))
			}
		}, "")
	})
	f.nesting -= 2
}
