package loop

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
	"minicc/mid/opt/loop/vector"
)

// Vectorise runs several trips of an innermost loop at once, one in each lane of a vector.
//
//	fun body (i) =                       let cs = splat c in
//	  let x = load.f32 (a + i*4) in      fun wide (i) =
//	  store (b + i*4, x * c);      =>      let xs = load.f32x4 (a + i*4) in
//	  ... body (i + 1)                     store (b + i*4, xs * cs);
//	                                       ... wide (i + 4)
//
// The old loop stays, for the trips that are left over and for arrays that overlap.
// Package vector says why the new one is legal.
func Vectorise(p *il.Proc, env *Env) bool {
	return vectorise(p, env, func(l *form.Loop) bool { return len(l.Inner) == 0 })
}

// VectoriseNests is Vectorise for a loop around innermost loops. Each lane runs
// the inner loops for its own trip, in step with the others.
//
//	for j: s = 0                         for j by 4: ss = splat 0
//	  for k: s += a[k] * b[k][j]    =>     for k: ss += splat a[k] * b[k][j..j+3]
//	  c[j] = s                             c[j..j+3] = ss
//
// Every sum keeps its order, yet no addition waits for the one before, and a
// walk down a column becomes a walk down several adjacent ones.
func VectoriseNests(p *il.Proc, env *Env) bool {
	return vectorise(p, env, func(l *form.Loop) bool {
		return len(l.Inner) > 0 && !slices.ContainsFunc(l.Inner, func(inner *form.Loop) bool { return len(inner.Inner) > 0 })
	})
}

// maxVectorisedSize bounds the lets of a loop that is vectorised.
const maxVectorisedSize = 250

func vectorise(p *il.Proc, env *Env, suits func(*form.Loop) bool) bool {
	if env.Features.VectorBytes == 0 {
		return false
	}
	return rewrite(p, env, 1, func(f *facts, l *form.Loop) bool {
		if !suits(l) || !isCountable(l) || l.Size() > maxVectorisedSize || !f.affine().Completes(l) {
			return false
		}
		batch, ok := vector.Transform(l, vector.Facts{Polys: f.affine(), Aliases: f.aliases(), Features: f.Features})
		if ok {
			f.addBatch(batch)
		}
		return ok
	})
}

// addBatch adds one loop's part to the witness of the round.
func (f *facts) addBatch(batch annot.Batch) {
	w, _ := f.witness.(annot.Trips)
	f.witness = annot.Trips{Batches: append(w.Batches, batch)}
}

// isCountable reports whether l is a hot loop that only stores, and that only its latch ends.
func isCountable(l *form.Loop) bool {
	return l.IsHot() && l.IsPlain() && l.HasOnlyLatchExit() && !l.HasIrreducibleCycle()
}
