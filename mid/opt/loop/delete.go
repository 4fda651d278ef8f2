package loop

import (
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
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
//
// The count proves that the loop ends, so no endless run is cut short.
func Delete(p *il.Proc, env *Env) bool {
	const rounds = 3
	return rewrite(p, env, rounds, func(f *facts, l *form.Loop) bool {
		if !isIdle(l) {
			return false
		}
		setup := form.Before(l, f.affine())
		last, ok := lastValues(setup)
		if ok {
			setup.Commit()
			bypass(l, last)
		}
		return ok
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

// lastValues computes what the results of a loop are on its last trip, if they are affine.
func lastValues(setup *form.Setup) (last []il.Value, ok bool) {
	l := setup.Loop
	count := setup.Count(l)
	if count == nil {
		return nil, false
	}
	repeats := setup.Repeats(count)
	for _, v := range l.Results() {
		series, ok := setup.Series(l, v, affine.Wrapping)
		if !ok {
			return nil, false
		}
		last = append(last, setup.ValueAs(setup.Advance(series.Start, setup.Product(series.Step, repeats)), l.Proc.TypeOf(v)))
	}
	return last, true
}

// bypass makes the preheader bind the results of the loop and go straight to its exit.
func bypass(l *form.Loop, last []il.Value) {
	for i, v := range l.Results() {
		form.Rebind(l.Proc.At(l.Preheader), v, last[i])
	}
	l.Preheader.JumpTo(*l.LatchExit())
}
