package vector

import (
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

const (
	// maxChecks bounds the run-time checks before an innermost loop, and twice as many suit a nest.
	maxChecks = 12
	// maxStride bounds the steps of addresses that are reasoned about.
	maxStride = affine.StepLimit
)

// requireIndependent adds the checks under which the accesses give the same
// results when the given number of trips run in lockstep.
func (b *body) requireIndependent(setup *form.Setup, lanes int64) bool {
	d, limit := dependences{b, setup, lanes}, maxChecks
	if trips, known := b.count.Trips(); b.isNest() {
		limit *= 2
	} else if known {
		limit = int(min(maxChecks, trips/lanes))
	}
	for _, a := range b.accesses {
		a.sinks = a.let.Op == il.Store && a.inner != nil && a.innerStep.IsZero() &&
			a.block.Dominates(a.inner.Latch) && a.inner.HasOnlyLatchExit()
	}
	for i, x := range b.accesses {
		for _, y := range b.accesses[i:] {
			if b.commute(x, y) {
				continue
			}
			if !x.isAffine || !y.isAffine || !d.require(x, y) || setup.Checks() > limit {
				return false
			}
		}
	}
	return true
}

// commute reports whether lockstep is right for x and y, where x does not come
// after y, whatever their addresses. It takes x above the y of earlier trips, and
// within an inner loop y above x too. Types allow that only to a load.
func (b *body) commute(x, y *access) bool {
	xRef, yRef := b.Aliases.Ref(x.let), b.Aliases.Ref(y.let)
	switch {
	case x.let.Op == il.Load && y.let.Op == il.Load:
		return true
	case x.let.Op == il.Load && (b.Owns(x.block) || b.Around(x.block) != b.Around(y.block)):
		return b.Aliases.NeverFeeds(yRef, xRef)
	}
	return b.Aliases.Disjoint(xRef, yRef)
}

type dependences struct {
	*body
	setup *form.Setup
	lanes int64
}

// require adds the checks for x and y, where x does not come after y.
func (d dependences) require(x, y *access) bool {
	switch {
	case !x.Step.Equal(y.Step):
		return d.drawApart(x, y) || d.requireApart(x, y)
	case !d.isNest():
		return d.requireForwards(x, y)
	case d.setup.Try(2*maxChecks, func() bool { return d.requireOwnColumns(x, y) }):
	case !x.Start.SameTerms(y.Start):
		return d.requireApart(x, y)
	case !d.requireOwnRows(x, y):
		return false
	}
	if x != y && x.inner == y.inner {
		x.sinks, y.sinks = false, false // they may meet within a lane
	}
	return true
}

// requireForwards is for an innermost loop. There, x runs for all lanes before y
// does, so y must not touch what x touches on a later trip of the same chunk.
func (d dependences) requireForwards(x, y *access) bool {
	if x == y && !x.masked {
		return true // the lanes of one store are written in order
	}
	distance, step := y.Start.Minus(x.Start), x.Step
	if step.LooksNegative() {
		x, y, distance, step = y, x, distance.Scale(-1), step.Scale(-1)
	}
	switch {
	case !step.IsConst() && !distance.IsConst():
		return d.requireApart(x, y)
	case !step.IsConst():
		return d.setup.RequireBetween(step, abs(distance.Const)+x.size()+y.size(), maxStride)
	case step.Const >= maxStride:
		return false
	case !distance.IsConst():
		return d.setup.RequireOutside(distance, step.Const-y.size()+1, affine.Constant(step.Const*(d.lanes-1)+x.size()))
	}
	for later := int64(1); later < d.lanes; later++ {
		if overlap(x, y, distance.Const-later*step.Const) {
			return false
		}
	}
	return true
}

// drawApart reports whether x and y, which have different steps, start at
// one place and move away from each other too fast for two lanes to meet.
func (d dependences) drawApart(x, y *access) bool {
	xStep, yStep := x.Step.Const, y.Step.Const
	if !x.Start.Equal(y.Start) || !x.Step.IsConst() || !y.Step.IsConst() || !x.innerStep.IsZero() || !y.innerStep.IsZero() ||
		x.inner != nil && x.inner == y.inner {
		return false
	}
	// The slower covers less in a whole chunk than the faster does in one trip.
	slow, fast, size := min(abs(xStep), abs(yStep)), max(abs(xStep), abs(yStep)), max(x.size(), y.size())
	return slow >= size && fast < maxStride && slow*d.lanes+size <= fast
}

// overlap reports whether x and y share a byte if y starts distance bytes after x.
func overlap(x, y *access, distance int64) bool { return -y.size() < distance && distance < x.size() }

// requireOwnColumns is for a nest whose inner loops move x and y by whole rows,
// if at all. No two lanes may then come to the same place within a row.
func (d dependences) requireOwnColumns(x, y *access) bool {
	row, step := x.innerStep.Magnitude(), abs(x.Step.Const)
	if row.IsZero() {
		row = y.innerStep.Magnitude()
	}
	rows, offset := y.Start.Minus(x.Start).Divide(row)
	if !y.innerStep.IsZero() && !y.innerStep.Magnitude().Equal(row) || !x.Step.IsConst() || !offset.IsConst() ||
		step >= maxStride || abs(offset.Const) >= maxStride {
		return false
	}
	for apart := int64(1); apart < d.lanes; apart++ {
		if overlap(x, y, offset.Const+apart*step) || overlap(x, y, offset.Const-apart*step) {
			return false
		}
	}
	reach := abs(offset.Const) + (d.lanes-1)*step + max(x.size(), y.size())
	return row.IsZero() || d.setup.RequireBetween(row, reach, maxStride) && d.setup.RequireBetween(rows, -1<<31, 1<<31)
}

// requireOwnRows is for a nest in which x and y start close together. All that
// they touch on one trip must then fit within one step.
func (d dependences) requireOwnRows(x, y *access) bool {
	xs, xKnown := d.onOneTrip(x)
	ys, yKnown := d.onOneTrip(y)
	step := x.Step.Magnitude()
	fits := func(first, last affine.Range) bool {
		room := step.Minus(last.Low.Plus(last.Length).Minus(first.Low))
		return affine.IsInvariant(d.Loop, room) && d.setup.RequireBetween(room, 0, 2*maxStride)
	}
	if step.IsConst() && abs(y.Start.Const-x.Start.Const) >= step.Const {
		return false
	}
	return xKnown && yKnown && d.setup.RequireBetween(step, 1, maxStride) && fits(xs, ys) && fits(ys, xs)
}

// onOneTrip returns a range that holds all that a touches on one trip round the loop.
func (d dependences) onOneTrip(a *access) (affine.Range, bool) {
	if a.inner == nil {
		return d.setup.RangeOf(d.Loop, a.let), true
	}
	return d.setup.Sweep(a.inner, d.setup.RangeOf(a.inner, a.let))
}

// requireApart adds a check that x and y have nothing in common on any trips.
func (d dependences) requireApart(x, y *access) bool {
	var sweeps [2]affine.Range
	for i, a := range [...]*access{x, y} {
		r, ok := d.onOneTrip(a)
		if !ok {
			return false
		}
		if sweeps[i], ok = d.setup.Sweep(d.Loop, r); !ok {
			return false
		}
	}
	return d.setup.RequireApart(sweeps[0], sweeps[1])
}

func abs(n int64) int64 { return max(n, -n) }
