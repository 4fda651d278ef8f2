// Package loop holds the passes that optimise loops. Each takes a procedure
// that is renamed apart and nested, leaves it so, and reports whether it changed
// anything but the empty blocks of the canonical form. The passes leave dead
// lets, copies and empty blocks for the general optimiser to clear away.
//
// Package form finds loops and copies them, package affine finds induction
// variables, trip counts and run-time checks, and package vector is the vectoriser.
package loop

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt/loop/affine"
	"minicc/mid/opt/loop/form"
)

// Env is what the passes know beyond the procedure.
type Env struct {
	Features *il.Features
	// Summaries may be nil.
	Summaries *analysis.Summaries
	// OneThread is set if the program cannot start a second thread.
	OneThread bool
}

// facts holds the analyses of one round of a pass, and makes each when it is first needed.
type facts struct {
	*Env
	forest   *form.Forest
	aliasing *analysis.Aliases
	polys    *affine.Analysis
}

func analyse(p *il.Proc, env *Env) *facts { return &facts{Env: env, forest: form.Find(p)} }

// aliases must first be called before the procedure changes.
func (f *facts) aliases() *analysis.Aliases {
	if f.aliasing == nil {
		f.aliasing = analysis.FindAliases(f.forest.Proc, f.Summaries)
	}
	return f.aliasing
}

// affine must first be called before the procedure changes.
func (f *facts) affine() *affine.Analysis {
	if f.polys == nil {
		f.polys = affine.Analyse(f.forest)
	}
	return f.polys
}

// mayRewrite reports whether the program cannot tell if o is given a value that it already has.
func (f *facts) mayRewrite(o analysis.Object) bool {
	return f.aliases().IsPrivate(o) || f.OneThread && f.aliases().IsWritable(o)
}

// rewrite offers every loop of p to change, as [form.Forest.Rewrite] does. It
// goes on while that changes something, for at most the given number of rounds.
func rewrite(p *il.Proc, env *Env, rounds int, change func(*facts, *form.Loop) bool) (changed bool) {
	for range rounds {
		f := analyse(p, env)
		if !f.forest.Rewrite(func(l *form.Loop) bool { return change(f, l) }) {
			break
		}
		changed = true
	}
	return changed
}

// isAccess reports whether let is a load or a store that may be moved.
func isAccess(let *il.Let) bool {
	return (let.Op == il.Load || let.Op == il.Store) && !let.Mem.Volatile
}
