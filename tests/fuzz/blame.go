package main

import (
	"slices"

	"minicc/cmd/minicc/blame"
)

// blame finds the pass at fault in a program that runs wrongly; program.c holds it. A checker's or a
// crash's message names the pass already.
func (w *worker) blame(f *failure) string {
	if !f.built {
		return ""
	}
	if f.breach != "" {
		return "first seen after pass " + f.pass
	}
	c := blame.Case{
		Listing: w.listPasses(),
		Sources: f.sample.sources(),
		EmitIL:  func(flags ...string) ([]string, bool) { return w.emitIL(f.config.with(flags...), f.sample.sources()) },
		IsRight: func(flag string, files []string) bool {
			got, built := w.buildAndRun(f.config.with(flag), files...)
			return built && got.ending == "" && got.stdout == f.sample.want
		},
	}
	return c.FirstBadPass() + c.Cures()
}

// emitIL writes the IL that c asks for: one file for the whole program, or one for each source that is compiled apart.
func (w *worker) emitIL(c config, sources []string) (files []string, ok bool) {
	modules := slices.Collect(slices.Chunk(sources, 1))
	if !c.apart {
		c, modules = c.with("-fwhole-program"), [][]string{sources}
	}
	for _, module := range modules {
		file := withExtension(module[0], ".il")
		if w.run(compilerSeconds, slices.Concat([]string{w.minicc}, c.args(), []string{"-o", file}, module)...).ending != "" {
			return nil, false
		}
		files = append(files, file)
	}
	return files, true
}

func (w *worker) listPasses() string { return w.run(compilerSeconds, w.minicc, "--list-passes").stdout }
