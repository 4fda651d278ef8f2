package counters

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check/objects"
	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// isMadeAnyway reports whether the first trip of the loop that follows a new load is sure to make the same, before it shows anything.
func (c *Checker) isMadeAnyway(load *il.Let) bool {
	b := c.now.BlockOf(load)
	if b.Term.Op != il.Jump {
		return false
	}
	l := c.after.Around(b.Succs[0].To)
	if l == nil || l.Entry.From != b || len(l.Inner) > 0 || !l.Completes() {
		return false
	}
	trip := firstTrip{c, l, c.stores(l), map[annot.Replacement]bool{}}
	for sure := l.Back.From; sure != b; sure = sure.Parent {
		if slices.ContainsFunc(sure.Lets, func(x *il.Let) bool { return !c.isNew(x.Dst()) && trip.doesTheSame(x, load) }) {
			return true
		}
	}
	return false
}

// firstTrip compares the first trip round an innermost loop with the lets at the end of the block before it.
type firstTrip struct {
	*Checker
	loop   *series.Loop
	stores []*il.Let
	known  map[annot.Replacement]bool
}

func (t firstTrip) doesTheSame(x, early *il.Let) bool {
	b := t.loop.Entry.From
	return shadow.SameOperation(x, early) && t.now.BlockOf(early) == b && !slices.ContainsFunc(b.Lets[t.now.Index(early):], t.now.IsAction) &&
		slices.EqualFunc(x.Args, early.Args, t.has)
}

// has reports whether early is a value that v can have on the first trip, unless v is poison.
func (t firstTrip) has(v, early il.Value) bool {
	if t.loop.IsInvariant(v) || t.now.Def(v) == nil {
		return isOrFreezes(t.now, early, t.loop.Entry.Edge().Through(v))
	}
	pair := annot.Replacement{Old: v, New: early}
	if _, ok := t.known[pair]; !ok {
		x, y := t.now.Def(v), t.now.Def(early)
		isUnchanged := t.now.IsPure(x) || len(t.stores) == 0 || x.Mark < t.stores[0].Mark
		t.known[pair] = y != nil && isUnchanged && t.doesTheSame(x, y)
	}
	return t.known[pair]
}

func isOrFreezes(s *shadow.Proc, now, old il.Value) bool {
	return now == old || s.DefBy(now, il.Freeze) != nil && s.Def(now).Args[0] == old
}

// Invariants checks a step that replaces what does not change in a loop by its value before the loop.
//
// How far the loop's stores reach is known only after the step, so that is where they must miss the loads. By
// induction over the steps of a run, each load that is gone would then have given what replaces it, and the two runs agree.
func (c *Checker) Invariants(old, now *shadow.Proc, memory *objects.Facts, w annot.Invariants) error {
	if err := c.compare(old, now, nil); err != nil {
		return err
	}
	if len(c.loads) > 0 {
		return now.At(c.loads[0]).Violates("same lets", "this load is new")
	}
	h := hoisting{c, memory, map[il.Value]il.Value{}}
	for _, r := range w.Replaced {
		h.replaced[r.Old] = r.New
	}
	for _, x := range c.changes {
		if h.standIn(x.old) != x.now {
			return now.At(x.let).Violates("invariant", "the witness does not say that %v replaces %v", x.now, x.old)
		}
	}
	for _, r := range w.Replaced {
		if !h.isInvariant(r.Old, h.standIn(r.Old)) {
			return c.at(nil).Violates("invariant", "%v is not known to be %v on every trip", r.Old, r.New)
		}
	}
	return nil
}

type hoisting struct {
	*Checker
	memory   *objects.Facts // of the procedure before
	replaced map[il.Value]il.Value
}

func (h hoisting) standIn(old il.Value) il.Value {
	if v, ok := h.replaced[old]; ok {
		return v
	}
	return old
}

func (h hoisting) isInvariant(v, early il.Value) bool {
	old, now, a := h.old, h.now, &h.after
	if old.Home(v) == nil || h.image[old.Home(v).ID] == nil || now.Home(v) != nil {
		return false
	}
	l := a.Around(h.image[old.Home(v).ID])
	if l == nil || l.Entry.From == nil || l.Back.From == nil || now.IsVar(early) && !h.isInScope(early, l.Entry.From.Term) {
		return false
	}
	facts := a.Entering(l)
	facts.OfAllRuns = true
	x, y := old.Def(v), now.Def(early)
	if x == nil {
		was := h.before.Around(old.Home(v))
		if was == nil || was.Header != old.Home(v) || was.Entry.From == nil || was.Back.From == nil || !now.TypeOf(v).IsInt() {
			return false
		}
		first, next := h.standIn(was.Entry.Edge().Through(v)), h.standIn(was.Back.Edge().Through(v))
		return isOrFreezes(now, early, first) && l.IsInvariant(next) && !a.MayBePoison(early, l.Entry.From) &&
			facts.Within(a.Of(early, series.Signed).Minus(a.Of(next, series.Signed)), 0, 0)
	}
	if y == nil || !shadow.SameOperation(x, y) || !slices.EqualFunc(x.Args, y.Args, func(v, early il.Value) bool { return h.standIn(v) == early }) {
		return false
	}
	return old.IsPure(x) || x.Op == il.Load && h.staysLoaded(l, facts, x, y)
}

// staysLoaded reports whether nothing changes what the load early has read, from there to the end of l. The load x did the same in l.
func (h hoisting) staysLoaded(l *series.Loop, facts *series.Facts, x, early *il.Let) bool {
	now := h.now
	b := l.Entry.From
	for ; b != now.BlockOf(early); b = b.Preds[0].From {
		if len(b.Preds) != 1 || slices.ContainsFunc(b.Lets, now.IsAction) {
			return false
		}
	}
	return !slices.ContainsFunc(b.Lets[now.Index(early):], now.IsAction) && l.Completes() &&
		!slices.ContainsFunc(h.stores(l), func(store *il.Let) bool {
			mayFeed := h.memory.MayFeed(h.memory.Target(h.old.Let(h.was[store.Mark])).Anywhere(), h.memory.Target(x))
			return mayFeed && !facts.NeverMeet(l, store, early)
		})
}
