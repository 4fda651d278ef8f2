package trips

import (
	"slices"

	"minicc/mid/check/series"
	"minicc/mid/il"
)

// maxStride bounds steps and offsets, so that the sums of a few of them cannot wrap.
const maxStride = 1 << 30

// checkOrder checks that each store is made, and that wherever y now runs before an x that came first,
// they share no byte, or both are loads, or y is a load whose type keeps it from reading what x has stored.
func (c *lockstep) checkOrder() error {
	for _, x := range c.accesses {
		if x.let.Op == il.Store && x.covered != c.allTrips() {
			return c.refuse(accessRule, "the store to %v is not made for each trip", x.let.Args[0])
		}
		for _, y := range c.accesses {
			if x.let.Op == il.Load && y.let.Op == il.Load || x.first == 0 || y.first == 0 || y.let.Op == il.Load && x.let.Mem.Contradicts(y.let.Mem) {
				continue
			}
			nearest, overtakes := c.overtaking(x, y)
			if overtakes && !c.areApartObjects(x.let, y.let) && (y.hoisted || !c.areApartInChunk(x, y, nearest)) && !c.facts.NeverMeet(c.loop, x.let, y.let) {
				return c.refuse(orderRule, "the %v at %v may overtake the %v at %v, and meet it", y.let.Op, y.let.Args[0], x.let.Op, x.let.Args[0])
			}
		}
	}
	return nil
}

// overtaking reports whether the y of a later trip may now run before x. If that of the same trip may too, where it did not, nearest is 0 and not 1.
func (c *lockstep) overtaking(x, y *access) (nearest int64, overtakes bool) {
	swapped := y.first < x.last && (!c.isNest() || x.block == y.block)
	sinks := (x.sunk || y.sunk) && c.polys.Around(x.block) == c.polys.Around(y.block)
	switch {
	case x == y:
		return 1, x.shuffled || c.isNest()
	case sinks, swapped && (x.first < y.last || x.block == y.block && x.let.Mark < y.let.Mark || x.block != y.block && c.mayFollow(x, y)):
		return 0, true
	}
	return 1, swapped || c.isNest() && c.mayFollow(y, x)
}

// mayFollow reports whether y may run after x on one trip of the old loop.
func (c *lockstep) mayFollow(x, y *access) bool {
	if x.later == nil {
		x.later = c.following(x.block, nil)
	}
	return x.later[y.block] || x.block == y.block && x.let.Mark < y.let.Mark
}

// areApartInChunk reports whether x shares no byte with the y of a trip of its chunk that is at least nearest trips later.
func (c *lockstep) areApartInChunk(x, y *access, nearest int64) bool {
	if !x.isAffine || !y.isAffine {
		return false
	}
	distance, staysPut := y.Start.Minus(x.Start), x.innerStep.Is(0) && y.innerStep.Is(0)
	if n, isConst := c.polys.Distance(y.Start, x.Start, il.I64); isConst {
		distance = series.Constant(n)
	}
	switch size := max(x.size(), y.size()); {
	case !c.polys.Equal(x.Step, y.Step):
		// They start together, and the faster covers more in a trip than the slower does in a chunk.
		slow, fast := min(abs(x.Step.Const), abs(y.Step.Const)), max(abs(x.Step.Const), abs(y.Step.Const))
		return nearest > 0 && staysPut && distance.Is(0) && isShort(x.Step) && isShort(y.Step) && slow >= size && slow*int64(c.size)+size <= fast
	case staysPut && c.missEachOther(x, y, distance, nearest):
		return true
	case staysPut && nearest > 0 && isShort(distance) && c.isLongerThan(x.Step, abs(distance.Const)+size-1):
		return true
	}
	return nearest > 0 && (c.keepToColumns(x, y, distance) || c.keepToRows(x, y))
}

func abs(n int64) int64 { return max(n, -n) }

func isShort(x series.Poly) bool { return x.IsConst() && -maxStride < x.Const && x.Const < maxStride }

// isLongerThan reports whether the magnitude of step exceeds n, and not maxStride.
func (c *lockstep) isLongerThan(step series.Poly, n int64) bool {
	return n < maxStride && (c.facts.Within(step, n+1, maxStride) || c.facts.Within(step, -maxStride, -n-1))
}

// missEachOther is areApartInChunk for accesses that have one constant step, and start at the given distance.
func (c *lockstep) missEachOther(x, y *access, distance series.Poly, nearest int64) bool {
	if !isShort(x.Step) {
		return false
	}
	for later := nearest; later < int64(c.size); later++ {
		// They meet if -y.size < distance + later*step < x.size.
		if moved := later * x.Step.Const; !c.facts.Within(distance, x.size()-moved, -y.size()-moved) {
			return false
		}
	}
	return true
}

// keepToColumns is areApartInChunk for a nest whose inner loops move x and y by whole rows. No two trips come to one place within a row.
// It takes on trust that no inner loop moves an address right round the 64-bit numbers, which takes 2^33 trips.
func (c *lockstep) keepToColumns(x, y *access, distance series.Poly) bool {
	row := x.innerStep
	if row.Is(0) {
		row = y.innerStep
	}
	rows, offset := distance.Divide(row)
	return (y.innerStep.Is(0) || c.polys.Equal(y.innerStep, row) || c.polys.Equal(y.innerStep, row.Scale(-1))) && isShort(offset) &&
		c.missEachOther(x, y, offset, 1) && c.facts.Within(rows, -1<<32, 1<<32) &&
		c.isLongerThan(row, abs(offset.Const)+int64(c.size-1)*abs(x.Step.Const)+max(x.size(), y.size())-1)
}

// keepToRows is areApartInChunk for a nest in which all that y touches on one trip lies beyond all that x did on the trip before.
func (c *lockstep) keepToRows(x, y *access) bool {
	onOneTrip := func(a *access) series.Spans {
		spans := c.polys.Touched(a.let)
		if a.inner != nil {
			spans = c.facts.Sweep(a.inner, spans)
		}
		return slices.DeleteFunc(spans, func(s series.Span) bool { return !s.Length.IsInvariant(c.loop) })
	}
	// clears reports whether, once upper has moved by step, it starts after lower ends.
	clears := func(lower, upper series.Span, step series.Poly) bool {
		return c.facts.Within(step, 1, maxStride) && c.facts.Within(upper.Low.Plus(step).Minus(lower.Low.Plus(lower.Length)), 0, maxStride)
	}
	return slices.ContainsFunc(onOneTrip(x), func(xs series.Span) bool {
		return slices.ContainsFunc(onOneTrip(y), func(ys series.Span) bool { return clears(xs, ys, x.Step) || clears(ys, xs, x.Step.Scale(-1)) })
	})
}
