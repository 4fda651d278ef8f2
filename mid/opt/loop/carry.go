package loop

import (
	"minicc/mid/il"
	"minicc/mid/opt/loop/affine"
)

// A carry is a load of what a store wrote on the trip before. Promote passes
// the value round the loop, so that the recurrence does not go through memory.
//
//	fun body (i) =                       fun body (i, x) =
//	  let x = load (a + i - 8) in          let y = x * c in
//	  let y = x * c in            =>       store (a + i, y);
//	  store (a + i, y);                    body (i + 8, y)
//	  body (i + 8)                       in body (8, load a)
type carry struct {
	load   *il.Let
	stored il.Value
	// address is where the load starts, and first is what it gives there.
	address, first il.Value
}

func (pr *promoter) findCarries() (carries []*carry) {
	if len(pr.loop.Inner) > 0 {
		return nil
	}
	series := map[*il.Let]affine.Series{}
	var loads, stores []*il.Let
	for b, let := range pr.loop.Lets() {
		if !isAccess(let) || !b.Dominates(pr.loop.Latch) {
			continue
		}
		s, ok := pr.affine().Series(pr.loop, let.Args[0], affine.Wrapping)
		switch series[let] = s; {
		case !ok || s.Step.IsZero():
		case let.Op == il.Store:
			stores = append(stores, let)
		case pr.certain[let]:
			loads = append(loads, let)
		}
	}
	for _, load := range loads {
		for _, store := range stores {
			read, written := series[load], series[store]
			if load.Type == store.Type && read.Step.Equal(written.Step) && read.Start.Plus(read.Step).Equal(written.Start) &&
				pr.setup.Try(pr.checkLimit, func() bool { return pr.requireUndisturbed(load, store, series) }) {
				carries = append(carries, &carry{load: load, stored: store.Args[1], address: pr.setup.Value(read.Start)})
				break
			}
		}
	}
	return carries
}

// requireUndisturbed adds checks that nothing else writes what load reads.
func (pr *promoter) requireUndisturbed(load, store *il.Let, series map[*il.Let]affine.Series) bool {
	read, size, aliases := series[load], load.Type.Size(), pr.aliases()
	// The store itself must not reach into the element before.
	if !pr.setup.RequireOutside(read.Step, 1-size, affine.Constant(size)) {
		return false
	}
	ref := aliases.Ref(load)
	return pr.requireApart(load, func(other *il.Let) bool {
		if other == store || !pr.loop.Proc.Info(other.Op).Is(il.Writes) {
			return false
		}
		if other.Op != il.Store {
			return true
		}
		// A store that keeps pace matters only on the load's trip and the one before.
		if s, ok := series[other]; ok && s.Step.IsConst() && s.Step.Equal(read.Step) && s.Start.SameTerms(read.Start) {
			overlaps := func(distance int64) bool { return -other.Type.Size() < distance && distance < size }
			distance := s.Start.Const - read.Start.Const
			return overlaps(distance) || overlaps(distance-s.Step.Const)
		}
		return !aliases.Independent(aliases.Ref(other), ref)
	})
}

func (pr *promoter) loadFirst(c *carry) {
	c.first = pr.loop.At(pr.loop.Preheader).Load(c.load.Type, c.address, c.load.Mem)
}

func (pr *promoter) carry(c *carry) {
	v := pr.loop.Proc.NewVarLike(c.load.Dst())
	pr.loop.AddParam(v, c.first, c.stored)
	c.load.Become(il.Copy, v)
}
