package loop

import (
	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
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
func Delete(p *il.Proc, env *Env) (changed bool) {
	const rounds = 3
	for range rounds {
		d := deleter{facts: analyse(p, env), last: map[il.Value]il.Value{}}
		if !form.Offer(d.forest, d.computeResults) {
			break
		}
		if len(d.renamed) > 0 {
			d.replaceResults()
			p.Justify(annot.Counters{Renamed: d.renamed})
		}
		for _, l := range d.idle {
			l.Preheader.JumpTo(*l.LatchExit())
		}
		p.Nest()
		p.Justify(annot.Counters{})
		changed = true
	}
	return changed
}

type deleter struct {
	*facts
	idle []*form.Loop
	// The results of those loops, each with the variable that holds its last value.
	last    map[il.Value]il.Value
	renamed []annot.Replacement
}

// computeResults reports whether l can go, and then binds its last values before it.
func (d *deleter) computeResults(l *form.Loop) bool {
	if !isIdle(l) {
		return false
	}
	setup := form.Before(l, d.affine())
	last, ok := lastValues(setup)
	if !ok {
		return false
	}
	setup.Commit()
	for i, v := range l.Results() {
		d.last[v] = l.Proc.NewVarLike(v)
		l.Proc.At(l.Preheader).Assign(d.last[v], last[i])
		d.renamed = append(d.renamed, annot.Replacement{Old: v, New: d.last[v]})
	}
	d.idle = append(d.idle, l)
	return true
}

// replaceResults makes all that comes after a loop read its last values.
func (d *deleter) replaceResults() {
	replace := func(operands []il.Value, reader *il.Block) {
		for i, v := range operands {
			if last, ok := d.last[v]; ok && d.forest.Outlives(v, reader) {
				operands[i] = last
			}
		}
	}
	for _, b := range d.forest.Proc.Blocks {
		for let := range b.All() {
			replace(let.Args, b)
		}
		for _, e := range b.Succs {
			replace(e.Args, e.To)
		}
	}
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
