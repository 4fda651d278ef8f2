package trips

import (
	"slices"

	"minicc/mid/check/series"
	"minicc/mid/il"
)

// checkTransfer checks that the one action of Finish writes just the bytes that the loop's one store does, with the same
// values. Afterwards they agree with every type. A loop that is not stuck covers too few bytes for their number to wrap.
func (b *batch) checkTransfer() error {
	isAction := func(l *il.Let) bool { return !b.p.IsSpeculable(l) }
	added, old := b.newLets(b.Finish), b.loop.Header.Lets
	i, j := slices.IndexFunc(added, isAction), slices.IndexFunc(old, b.p.IsAction)
	if i < 0 || j < 0 || len(b.blocks) > 1 || slices.ContainsFunc(old[j+1:], b.p.IsAction) ||
		b.start.Succs[0].To != b.Finish || len(b.Finish.Preds) != 1 || b.resume != nil {
		return b.refuse(frameRule, "one operation does not stand for a loop with one store")
	}
	transfer, store := added[i], old[j]
	if err := b.areHarmless(slices.Concat(b.newLets(b.start), added[i+1:])); err != nil {
		return err
	}
	switch load := b.p.DefBy(store.Args[1], il.Load); {
	case transfer.Op == il.MemSet && !transfer.Mem.Volatile && b.fills(transfer.Args[1], store):
	case transfer.Op != il.MemCopy || transfer.Mem.Volatile || load == nil || !b.inLoop(load.Dst()):
		return b.refuse(laneRule, "the %v writes other values than the loop", transfer.Op)
	case b.sweeps(load, transfer.Args[1], transfer.Args[2]) != b.sweeps(store, transfer.Args[0], transfer.Args[2]):
		return b.refuse(accessRule, "the copy does not take each element to its place")
	case !b.areApartObjects(load, store) && !b.facts.NeverMeet(b.loop, load, store):
		return b.refuse(orderRule, "the ranges of the copy may overlap")
	}
	if b.sweeps(store, transfer.Args[0], transfer.Args[2]) == 0 {
		return b.refuse(accessRule, "the %v writes other bytes than the loop", transfer.Op)
	}
	return b.checkResults(func(n, v il.Value) bool {
		return slices.ContainsFunc(b.count.Repeats(), func(last series.Poly) bool { return b.isOnTrip(n, v, last) })
	})
}

// fills reports whether each byte of what store writes is filler.
func (b *batch) fills(filler il.Value, store *il.Let) bool {
	value := &b.p.Values[store.Args[1]]
	k, isConst := b.p.IntValue(filler)
	return filler == store.Args[1] || isConst && value.Kind == il.Number && value.Bits == value.Type.Wrap(int64(uint8(k))*0x0101010101010101)
}

// sweeps returns the step of an access if all trips together touch just the length bytes from low on, and otherwise 0.
func (b *batch) sweeps(access *il.Let, low, length il.Value) (step int64) {
	s, isAffine := b.polys.Series(b.loop, access.Args[0], series.Wrapping)
	size := access.Type.StoredSize()
	for _, last := range b.count.Repeats() {
		if isAffine && b.isSound(length) && b.polys.Equal(b.polys.Of(length, series.Wrapping), last.Offset(1).Scale(size)) &&
			(s.Step.Is(size) && b.isOnTrip(low, access.Args[0], series.Poly{}) || s.Step.Is(-size) && b.isOnTrip(low, access.Args[0], last)) {
			return s.Step.Const
		}
	}
	return 0
}

// areApartObjects reports whether two accesses of the old loop lie in objects that share no memory.
func (c *Checker) areApartObjects(x, y *il.Let) bool {
	return c.objects.Apart(c.objects.Of(x.Args[0]), c.objects.Of(y.Args[0]))
}
