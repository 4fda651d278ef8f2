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
	if f.breach != "" {
		return "first seen after pass " + f.pass
	}
	passes, switches := w.listPasses()
	verdict := w.firstBadPass(f, passes)
	var cures []string
	for _, flag := range switches {
		if w.isRight(f, f.config.with(flag), f.sample.sources()...) {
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
	plain := f.config.with("-O0")
	if !w.isRight(f, plain, f.sample.sources()...) {
		return "wrong at -O0, so in the front end, the back end or the runtime"
	}
	first := sort.Search(len(passes), func(i int) bool {
		files, ok := w.emitIL(f.config, passes[i], f.sample.sources())
		return !ok || !w.isRight(f, plain, files...)
	})
	if first == len(passes) {
		return "the optimised IL is right, so in the back end"
	}
	return "first wrong after pass " + passes[first]
}

// emitIL writes the IL after a pass: one file for the whole program, or one for each source that is compiled apart.
func (w *worker) emitIL(c config, pass string, sources []string) (files []string, ok bool) {
	modules := slices.Collect(slices.Chunk(sources, 1))
	if !c.apart {
		c, modules = c.with("-fwhole-program"), [][]string{sources}
	}
	for _, module := range modules {
		file := withExtension(module[0], ".il")
		command := slices.Concat([]string{w.minicc}, c.args(), []string{"--emit=il", "--after=" + pass, "-o", file}, module)
		if w.run(compilerSeconds, command...).ending != "" {
			return nil, false
		}
		files = append(files, file)
	}
	return files, true
}

func (w *worker) isRight(f *failure, c config, sources ...string) bool {
	got, built := w.buildAndRun(c, sources...)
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
