package loop

import (
	"cmp"
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
	"minicc/mid/ssa"
)

// HoistBounds moves out of a loop the loads of its bound and of its arrays'
// addresses, where its stores might change them but hardly ever do.
//
//	fun body (i) =                       let n = load size in
//	  store (a + i, 0);           =>     if size is not within a .. a + n then
//	  let n = load size in                 fun body (i) = store (a + i, 0); ...
//	  if i + 1 < n then body (i + 1)     else the loop as it was
//
// The ranges that the stores cover are computed as if the loads were invariant.
// If they miss the loads, and the loop ends where it is then counted to, trip
// by trip the assumption comes true. Each load was certain to run on the first
// trip, at the same address, and passes only earlier stores, so types count.
//
// It takes three steps: it loads before the loops as well, gives them second versions, and removes the loads.
func HoistBounds(p *il.Proc, env *Env) bool {
	f := analyse(p, env)
	var all []*presumption
	form.Offer(f.forest, func(l *form.Loop) bool {
		if len(l.Inner) > 0 || !isCountable(l) || l.Size() > maxVersionedSize {
			return false
		}
		pr := &presumption{facts: f, loop: l, setup: form.Before(l, f.affine())}
		if !pr.find() || !pr.isNeeded() {
			return false
		}
		restore := pr.pretend()
		if !pr.require() {
			restore()
			return false
		}
		pr.loadEarly()
		all = append(all, pr)
		return true
	})
	if len(all) == 0 {
		return false
	}
	p.Justify(annot.Counters{})
	if slices.ContainsFunc(all, func(pr *presumption) bool { return pr.setup.Checks() > 0 }) {
		for _, pr := range all {
			pr.version()
		}
		ssa.Reconstruct(p, annot.Paths{})
	}
	var witness annot.Invariants
	for _, pr := range all {
		witness.Replaced = pr.remove(witness.Replaced)
	}
	var subst il.Subst
	for _, r := range witness.Replaced {
		subst.Set(r.Old, r.New)
	}
	subst.Apply(p)
	for i, r := range witness.Replaced {
		witness.Replaced[i].New = subst.Get(r.New)
	}
	p.Justify(witness)
	return true
}

// A presumption is what would be invariant in a loop if its stores changed
// nothing that it loads from an invariant address.
type presumption struct {
	*facts
	loop         *form.Loop
	setup        *form.Setup
	lets, stores []*il.Let
	// params holds the indices of the header's parameters that carry such a load to the next trip.
	params []int

	// Before the loop, early has the same values. They are bound by a copy of each of lets,
	// and by a freeze for each of params, which is nil where none is needed.
	early           map[il.Value]il.Value
	copies, freezes []*il.Let
}

// find reports whether the loop has both stores and such loads.
func (pr *presumption) find() bool {
	l := pr.loop
	certain := slices.Collect(pr.certain(l))
	// A value is sure if the first trip has it too, whatever the stores do. Only then may it be used as an address.
	isSure := map[il.Value]bool{}
	varies := func(v il.Value) bool { _, ok := isSure[v]; return !ok && !l.Invariant(v) }
	inDoubt := func(v il.Value) bool { return !isSure[v] && !l.Invariant(v) }
	isFixed := func(let *il.Let) bool {
		return let != nil && let.Op == il.Load && !inDoubt(let.Args[0]) && slices.Contains(certain, let)
	}
	for i, param := range l.Header.Params {
		if next := l.Back().Args[i]; l.Proc.TypeOf(param).IsInt() && isFixed(l.Proc.Def(next)) {
			pr.params, isSure[param] = append(pr.params, i), true
		}
	}
	loads := false
	for _, let := range l.Lets() {
		switch {
		case let.Op == il.Store:
			pr.stores = append(pr.stores, let)
		case isFixed(let):
			pr.lets, isSure[let.Dst()], loads = append(pr.lets, let), len(pr.stores) == 0, true
		case l.Proc.IsSpeculable(let) && !slices.ContainsFunc(let.Args, varies):
			pr.lets, isSure[let.Dst()] = append(pr.lets, let), !slices.ContainsFunc(let.Args, inDoubt)
		}
	}
	return loads && len(pr.stores) > 0
}

// isNeeded reports whether the count of the loop, or the address of one of its stores, is unknown as things stand.
func (pr *presumption) isNeeded() bool {
	return pr.setup.Guess(pr.loop) == nil || slices.ContainsFunc(pr.stores, func(store *il.Let) bool {
		_, isAffine := pr.setup.Series(pr.loop, store.Args[0], affine.Wrapping)
		return !isAffine
	})
}

// pretend tells the analyses that the presumed values are bound before the loop.
func (pr *presumption) pretend() (restore func()) {
	l, homes := pr.loop, map[il.Value]*il.Block{}
	for _, let := range pr.lets {
		homes[let.Dst()] = l.Home(let.Dst())
	}
	for _, i := range pr.params {
		homes[l.Header.Params[i]] = l.Header
	}
	for v := range homes {
		l.SetHome(v, l.Preheader)
	}
	return func() {
		for v, home := range homes {
			l.SetHome(v, home)
		}
	}
}

// require adds the checks under which the presumption is true.
func (pr *presumption) require() bool {
	l, setup, aliases := pr.loop, pr.setup, pr.aliases()
	if count := setup.Guess(l); count == nil || !setup.RequireEnd(count) {
		return false
	}
	for _, load := range pr.lets {
		for _, store := range pr.stores {
			if load.Op != il.Load || aliases.NeverFeeds(aliases.Ref(store), aliases.Ref(load)) {
				continue
			}
			written, ok := setup.Sweep(l, setup.RangeOf(l, store))
			if !ok || !setup.RequireApart(written, setup.RangeOf(l, load)) || setup.Checks() > maxChecks {
				return false
			}
		}
	}
	for _, i := range pr.params {
		setup.RequireBetween(setup.In(l, l.Header.Params[i], affine.Signed).Minus(setup.In(l, l.Back().Args[i], affine.Signed)), 0, 1)
	}
	return true
}

// loadEarly computes the presumed values before the loop as well.
func (pr *presumption) loadEarly() {
	l, before := pr.loop, pr.loop.Proc.At(pr.loop.Preheader)
	pr.early, pr.freezes = map[il.Value]il.Value{}, make([]*il.Let, len(pr.params))
	for n, i := range pr.params {
		first := l.Entry().Args[i]
		if pr.setup.Poison.May(first) { // it stands for the load on later trips, so it must be the value that is checked
			first = before.Op(il.Freeze, before.TypeOf(first), first)
			pr.freezes[n] = before.Def(first)
		}
		pr.early[l.Header.Params[i]] = first
	}
	for _, let := range pr.lets {
		pr.early[let.Dst()] = form.Repeat(before, let, pr.earlyValue)
		pr.copies = append(pr.copies, before.Def(pr.early[let.Dst()]))
	}
}

func (pr *presumption) earlyValue(v il.Value) il.Value { return cmp.Or(pr.early[v], v) }

// version lets the loop run only if the checks pass.
func (pr *presumption) version() {
	if pr.setup.Checks() == 0 {
		return
	}
	passed, before := pr.setup.Passed(), pr.loop.Proc.At(pr.loop.Preheader)
	for _, let := range pr.setup.Block.Lets {
		pr.early[let.Dst()] = form.Repeat(before, let, pr.earlyValue)
	}
	form.Assume(pr.loop, pr.earlyValue(passed))
}

// remove takes the presumed values out of the loop, and adds to a list what is to replace them. They may have new names by now.
func (pr *presumption) remove(replaced []annot.Replacement) []annot.Replacement {
	l := pr.loop
	for n, i := range slices.Backward(pr.params) {
		early := l.Entry().Args[i]
		if pr.freezes[n] != nil {
			early = pr.freezes[n].Dst()
		}
		replaced = append(replaced, annot.Replacement{Old: l.Header.Params[i], New: early})
		for _, list := range []*[]il.Value{&l.Header.Params, &l.Entry().Args, &l.Back().Args} {
			*list = slices.Delete(*list, i, i+1)
		}
	}
	for n, let := range pr.lets {
		replaced = append(replaced, annot.Replacement{Old: let.Dst(), New: pr.copies[n].Dst()})
	}
	for _, b := range l.Blocks {
		b.RemoveLets(func(let *il.Let) bool { return slices.Contains(pr.lets, let) })
	}
	return replaced
}
