package loop

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// A carry is a load of what the trip before may have stored. Promote passes the
// value round the loop, so that the recurrence does not go through memory.
//
//	fun body (i) =                       fun body (i, x) =
//	  let x = load (a + i - 8) in          let y = x * c in
//	  let y = x * c in            =>       store (a + i, y);
//	  store (a + i, y);                    body (i + 8, y)
//	  body (i + 8)                       in body (8, load a)
//
// The first trip was certain to make the load that is now before the loop. No store
// moves, and the load passes only earlier ones, so types count.
type carry struct {
	load *il.Let
	// sources are the accesses to what load reads on the next trip. Every way round the loop has one.
	sources []*il.Let
}

// A walk is an access with an affine address that moves.
type walk struct {
	affine.Series
	let   *il.Let
	block *il.Block
}

func (pr *promoter) findCarries() (carries []carry) {
	if len(pr.loop.Inner) > 0 {
		return nil
	}
	var walks []walk
	for b, let := range pr.loop.Lets() {
		if !isAccess(let) {
			continue
		}
		if s, ok := pr.affine().Series(pr.loop, let.Args[0], affine.Wrapping); ok && !s.Step.IsZero() {
			walks = append(walks, walk{s, let, b})
		}
	}
	for i, read := range walks {
		if read.let.Op != il.Load || !pr.isCertain[read.let] || !isRepeatable(pr.loop, read.let.Args[0]) {
			continue
		}
		sources := pr.sourcesOf(read, walks)
		if sources != nil && pr.try(pr.checkLimit, func() bool { return pr.requireUndisturbed(walks, i, sources) }) {
			carries = append(carries, carry{read.let, sources})
		}
	}
	return carries
}

// isRepeatable reports whether a few lets compute, before l, the value that v has on the first trip.
func isRepeatable(l *form.Loop, v il.Value) bool {
	budget := 64
	var visit func(v il.Value) bool
	visit = func(v il.Value) bool {
		if l.Invariant(v) || slices.Contains(l.Header.Params, v) {
			return true
		}
		def := l.Proc.Def(v)
		budget--
		return budget >= 0 && def != nil && l.Proc.IsSpeculable(def) && !slices.ContainsFunc(def.Args, func(v il.Value) bool { return !visit(v) })
	}
	return visit(v)
}

// sourcesOf returns the accesses that are one step ahead of read, if one of them is a store and no trip avoids them all.
func (pr *promoter) sourcesOf(read walk, walks []walk) (sources []*il.Let) {
	l, next := pr.loop, read.Start.Plus(read.Step)
	var blocks []*il.Block
	for _, w := range walks {
		// A load as another type may give an arbitrary value where read does not.
		agrees := w.let.Op == il.Store || w.let.Mem.Common(read.let.Mem) == w.let.Mem
		if agrees && w.let.Type == read.let.Type && w.Step.Equal(read.Step) && w.Start.Equal(next) {
			sources, blocks = append(sources, w.let), append(blocks, w.block)
		}
	}
	if !slices.ContainsFunc(sources, func(let *il.Let) bool { return let.Op == il.Store }) || !l.AlwaysPasses(blocks) {
		return nil
	}
	return sources
}

// requireUndisturbed adds checks that nothing but its sources writes what the load walks[at] reads.
func (pr *promoter) requireUndisturbed(walks []walk, at int, sources []*il.Let) bool {
	read, aliases := walks[at], pr.aliases()
	size := read.let.Type.Size()
	// The sources themselves must not reach into the element before.
	if !pr.require(pair{read.let, read.let}, func() bool { return pr.setup.RequireOutside(read.Step, 1-size, affine.Constant(size)) }) {
		return false
	}
	return pr.requireApart(read.let, func(other *il.Let) bool {
		if !pr.loop.Proc.Info(other.Op).Is(il.Writes) || slices.Contains(sources, other) {
			return false
		}
		if other.Op != il.Store {
			return true
		}
		// A store that keeps pace matters only on the trip before, and on the load's own if it comes first.
		i := slices.IndexFunc(walks, func(w walk) bool { return w.let == other })
		if i >= 0 && read.Step.IsConst() && walks[i].Step.Equal(read.Step) && walks[i].Start.SameTerms(read.Start) {
			overlaps := func(distance int64) bool { return -other.Type.Size() < distance && distance < size }
			distance := walks[i].Start.Const - read.Start.Const
			return i < at && overlaps(distance) || overlaps(distance-read.Step.Const)
		}
		return !aliases.NeverFeeds(aliases.Ref(other), aliases.Ref(read.let))
	})
}

func (pr *promoter) carry(c carry) {
	l, t := pr.loop, c.load.Type
	before := l.Proc.At(l.Preheader)
	latest, previous := before.Load(t, form.OnFirstTrip(l, before, c.load.Args[0]), c.load.Mem), l.Proc.NewVarLike(c.load.Dst())
	l.Header.Lets = slices.Insert(l.Header.Lets, 0, l.Proc.NewLet(il.Copy, t, previous, latest))
	for _, source := range c.sources {
		if source.Op == il.Store {
			pr.assignAfter(source, latest, source.Args[1])
		} else {
			pr.assignAfter(source, latest, source.Dst())
		}
	}
	c.load.Become(il.Copy, previous)
}
