// Package loop holds the passes that optimise loops. Each takes a procedure
// that is renamed apart and nested and in which no undef matters, leaves it so,
// and reports whether it changed anything but the empty blocks of the canonical
// form. The passes leave dead lets, copies and empty blocks for the general
// optimiser to clear away.
//
// Each pass's comment says why it is legal under docs/meaning.md. None has a case for
// a call that returns twice: that is one more call which may touch all memory and
// may not come back, and when it returns again the variables are as they were.
//
// Package form reshapes loops and writes run-time checks, package vector is the
// vectoriser, and analysis/affine finds induction variables and trip counts.
package loop

import (
	"iter"

	"minicc/mid/analysis"
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
	"minicc/mid/ssa"
)

// Env is what the passes know beyond the procedure.
type Env struct {
	Features *il.Features
	// Summaries may be nil.
	Summaries *analysis.Summaries
	// Unchanged tells the next pass that the procedure is as the last one found it, so that it need not look for the loops again.
	Unchanged bool

	latest *analysis.Forest
}

// loops returns those of p, in canonical form.
func (env *Env) loops(p *il.Proc) *analysis.Forest {
	if !env.Unchanged || env.latest == nil {
		env.latest = form.Find(p)
	}
	env.Unchanged = false
	return env.latest
}

// facts holds the analyses of one round of a pass, and makes each when it is first needed.
type facts struct {
	*Env
	forest   *analysis.Forest
	aliasing *analysis.Aliases
	polys    *affine.Analysis
	// witness accounts for all that the round changes. The pass sets it.
	witness il.Witness
}

func analyse(p *il.Proc, env *Env) *facts { return &facts{Env: env, forest: env.loops(p)} }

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

// certain yields what runs on every trip round l: see [analysis.Canonical.Certain]. If l
// has inner loops, it must first be called before the procedure changes.
func (f *facts) certain(l *form.Loop) iter.Seq[*il.Let] {
	return l.Certain(f.Summaries, func(inner *form.Loop) bool { return f.affine().Ends(inner) })
}

// rewrite offers every loop of p to change, as [form.Offer] does, and renames p apart again.
// It goes on while that changes something, for at most the given number of rounds.
func rewrite(p *il.Proc, env *Env, rounds int, change func(*facts, *form.Loop) bool) (changed bool) {
	for range rounds {
		f := analyse(p, env)
		if !form.Offer(f.forest, func(l *form.Loop) bool { return change(f, l) }) {
			break
		}
		ssa.Reconstruct(p, f.witness)
		changed = true
	}
	return changed
}

// isAccess reports whether let is a load or a store that may be moved.
func isAccess(let *il.Let) bool {
	return (let.Op == il.Load || let.Op == il.Store) && !let.Mem.Volatile
}
