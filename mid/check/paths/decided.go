package paths

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check/integers"
	"minicc/mid/check/series"
	"minicc/mid/il"
)

// isDecided reports whether each run that gets to the copy b leaves its original as d says, or is stuck.
func (c *Checker) isDecided(b *il.Block, d annot.Decision) bool {
	old := c.original(b)
	c.search++
	switch d.Reason {
	case annot.ByRanges:
		return leaves(c.integers.At(old), old.Term, old.Term.Args[0], d.Succ)
	case annot.ByArrival:
		return c.onAllPaths(b, 0, func(way *arrival, _ int) (int, finding) { return 0, foundIf(c.takes(way.old, d.Succ)) })
	case annot.ByConstant:
		return c.carriesConstant(b, old.Term, d.Succ)
	case annot.ByTest:
		return old.Term.Op == il.If && c.hasPassed(b, c.oldTest(old.Term.Args[0]), d.Succ == 0)
	case annot.ByCount:
		return c.isCounted(b, d)
	}
	return false
}

type finding int

const (
	refuted finding = iota
	proved
	earlier // it depends on what held in the block before
)

func foundIf(holds bool) finding {
	if holds {
		return proved
	}
	return refuted
}

// onAllPaths searches backwards from the copy b, for the proof of something that wanted encodes. across decides
// it for one arrival, or says what is wanted before that. A cycle proves nothing and harms nothing, by induction on the run.
func (c *Checker) onAllPaths(b *il.Block, wanted int, across func(way *arrival, wanted int) (int, finding)) bool {
	v := &c.visits[b.ID]
	if v.search == c.search {
		return v.wanted == wanted
	}
	v.search, v.wanted = c.search, wanted
	for i := v.arrivals; i != 0; i = c.arrivals[i].next {
		way := &c.arrivals[i]
		if before, found := across(way, wanted); found == refuted || found == earlier && !c.onAllPaths(way.from, before, across) {
			return false
		}
	}
	return b != c.p.Entry()
}

// takes reports whether a run that comes along an old edge leaves its target by succ.
func (c *Checker) takes(edge il.Pred, succ int) bool {
	e, f := edge.Edge(), c.integers.Through(edge)
	if e.To.Dominates(edge.From) { // the arguments would speak of the last trip
		return false
	}
	v := e.Through(e.To.Term.Args[0])
	if l := c.old.DefBy(v, il.Cmp); l != nil && e.To.Term.Op == il.If {
		r := integers.Tested(l, succ == 0)
		if f.Holds(il.Relation{Cond: r.Cond, X: e.Through(r.X), Y: e.Through(r.Y)}) {
			return true
		}
	}
	return leaves(f, e.To.Term, v, succ)
}

// leaves reports whether a branch on v takes succ.
func leaves(f *integers.Facts, branch *il.Let, v il.Value, succ int) bool {
	if branch.Op == il.If {
		return f.Is(v, succ == 0)
	}
	r := f.Range(v)
	return r.IsEmpty() || r.Lo == r.Hi && branch.SuccessorFor(r.Lo) == succ
}

// carriesConstant follows the operand of branch back through parameters, to numbers for which it takes succ.
func (c *Checker) carriesConstant(b *il.Block, branch *il.Let, succ int) bool {
	return c.onAllPaths(b, int(branch.Args[0]), func(way *arrival, wanted int) (int, finding) {
		v, e := il.Value(wanted), way.old.Edge()
		if c.old.Home(v) == e.To && !slices.Contains(e.To.Params, v) {
			return 0, refuted
		}
		v = e.Through(v)
		if n, isNumber := c.old.IntValue(v); isNumber {
			return 0, foundIf(branch.SuccessorFor(n) == succ)
		}
		return int(v), earlier
	})
}

// hasPassed reports whether each path to b has passed a new branch on t with that truth, since its operands were bound.
func (c *Checker) hasPassed(b *il.Block, t test, truth bool) bool {
	return c.onAllPaths(b, 0, func(way *arrival, _ int) (int, finding) {
		switch {
		case c.changes(way.old.Edge().To, t):
			return 0, refuted
		case way.passed == t:
			return 0, foundIf(way.truth == truth)
		}
		return 0, earlier
	})
}

// isCounted reports whether b is the latch of a loop on the trip that d names, and the loop's count sends it that way.
func (c *Checker) isCounted(b *il.Block, d annot.Decision) bool {
	l := c.series.Around(c.original(b))
	if l == nil || l.Back.From != c.original(b) || l.Entry.From == nil {
		return false
	}
	repeats, isKnown := c.repeats[l]
	if !isKnown {
		counts := c.series.Entering(l).Count(l).Repeats()
		i := slices.IndexFunc(counts, series.Poly.IsConst)
		if i < 0 {
			return false
		}
		repeats, c.repeats[l] = uint64(counts[i].Const), uint64(counts[i].Const)
	}
	if uint64(d.Trip) > repeats || (d.Succ == l.Back.Index) != (uint64(d.Trip) < repeats) {
		return false
	}
	return c.onAllPaths(b, d.Trip, func(way *arrival, trip int) (int, finding) {
		switch way.old {
		case l.Entry:
			return 0, foundIf(trip == 0)
		case l.Back:
			return trip - 1, earlier
		}
		return trip, earlier
	})
}
