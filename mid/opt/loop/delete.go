package loop

import (
	"minicc/mid/il"
	"minicc/mid/opt/loop/affine"
	"minicc/mid/opt/loop/form"
)

// Delete removes a counted loop that has no effect, if its results are affine:
// it computes the values that they have on the last trip.
//
//	fun body (i, s) =
//	  let t = s + 3 in                   let t = 3 + 3 * (n - 1) in
//	  if i + 1 < n then           =>     done (t)
//	    body (i + 1, t)
//	  else done (t)
//	in body (0, 0)                       where 0 < n
func Delete(p *il.Proc, env *Env) bool {
	const rounds = 3
	return rewrite(p, env, rounds, func(f *facts, l *form.Loop) bool {
		return isIdle(l) && skip(f.affine(), l)
	})
}

// isIdle reports whether the loop does nothing but count its way to its latch's exit.
func isIdle(l *form.Loop) bool {
	if len(l.Inner) > 0 {
		return false
	}
	for _, let := range l.Lets() {
		if l.Proc.IsAction(let) {
			return false
		}
	}
	return l.HasOnlyLatchExit() && !l.HasIrreducibleCycle()
}

func skip(polys *affine.Analysis, l *form.Loop) bool {
	count := polys.Count(l)
	if count == nil {
		return false
	}
	setup := polys.Before(l)
	repeats := setup.Repeats(count)
	results := l.Results()
	last := make([]il.Value, len(results))
	for i, v := range results {
		series, ok := polys.Series(l, v, affine.Wrapping)
		if !ok {
			return false
		}
		last[i] = setup.Advanced(l.OnFirstTrip(&setup.Builder, v), series.Step, repeats)
	}
	setup.Commit()
	for i, v := range results {
		l.At(l.Preheader).Assign(v, last[i])
	}
	l.Preheader.JumpTo(*l.LatchExit())
	return true
}
