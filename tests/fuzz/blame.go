package main

import (
	"slices"
	"sort"
	"strings"
)

// lastPortablePass is the last row of the pass table whose output minicc can compile again.
const lastPortablePass = "optimised"

// blame finds the pass at fault in a program that runs wrongly; program.c holds it. A checker's or a
// crash's message names the pass already.
func (w *worker) blame(f *failure) string {
	if !f.built {
		return ""
	}
	passes, switches := w.listPasses()
	verdict := w.firstBadPass(f, passes)
	var cures []string
	for _, flag := range switches {
		if w.isRight(f, f.config, flag, "program.c") {
			cures = append(cures, flag)
		}
	}
	if len(cures) > 0 {
		verdict += "; right with " + strings.Join(cures, " or ")
	}
	return verdict
}

// firstBadPass bisects the pass table. The IL after a pass is run by compiling it at -O0.
func (w *worker) firstBadPass(f *failure, passes []string) string {
	passes = passes[:slices.Index(passes, lastPortablePass)+1]
	plain := config{f.config.target, append(slices.Clone(f.config.flags), "-O0")}
	if !w.isRight(f, plain, "program.c") {
		return "wrong at -O0, so in the front end, the back end or the runtime"
	}
	first := sort.Search(len(passes), func(i int) bool {
		emit := []string{"--emit=il", "--after=" + passes[i], "-fwhole-program", "program.c", "-o", "program.il"}
		emitted := w.run(compilerSeconds, slices.Concat([]string{w.minicc}, f.config.args(), emit)...)
		return emitted.ending != "" || !w.isRight(f, plain, "program.il")
	})
	if first == len(passes) {
		return "the optimised IL is right, so in the back end"
	}
	return "first wrong after pass " + passes[first]
}

func (w *worker) isRight(f *failure, c config, args ...string) bool {
	got, built := w.buildAndRun(c, args...)
	return built && got.ending == "" && got.stdout == f.sample.want
}

// listPasses returns the rows of the pass table, and the flags that switch optimisations off.
func (w *worker) listPasses() (passes, switches []string) {
	for line := range strings.Lines(w.run(compilerSeconds, w.minicc, "--list-passes").stdout) {
		for i, word := range strings.Fields(line) {
			if strings.HasPrefix(word, "-fno-") {
				switches = append(switches, word)
			} else if i == 0 {
				passes = append(passes, word)
			}
		}
	}
	return passes, switches
}
