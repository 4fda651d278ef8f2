package loop

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// ReduceStrength computes the affine addresses of an innermost loop in ways that
// the target's addressing modes do for free, from as few counters as it can.
//
//	fun body (k) =                          fun body (k, q) =
//	  x := load (a + (i*n + k)*8);            x := load (row + k*8);
//	  y := load (b + (k*n + j)*8);     =>     y := load q;
//	  ...                                     ...
//	  body (k + 1)                            body (k + 1, q + stride)
//
// Addresses that differ by a constant form a stream, which has one base. A
// stream is indexed by a counter of the loop if the scale fits. The other streams
// with one step share a new index, and a stream that is alone gets a pointer. If
// the counter of the exit test then serves nothing else, the test moves to another.
//
// Each new address equals the old one and belongs to the same object, or to none
// while that object escapes. No counter that is used is poison, and the one that
// is tested has its last value on no earlier trip.
func ReduceStrength(p *il.Proc, env *Env) bool {
	f := analyse(p, env)
	if len(f.forest.Loops) == 0 {
		return false
	}
	f.forest.Profile()
	f.aliases()
	var reducers []*reducer
	for _, l := range f.forest.Loops {
		if len(l.Inner) > 0 {
			continue
		}
		r := &reducer{facts: f, p: p, loop: l, setup: form.Before(l, f.affine())}
		if r.findStreams(); len(r.streams) > 0 {
			r.count = f.affine().Count(l)
			r.maxStep, reducers = f.affine().MaxStep(l, r.count), append(reducers, r)
			r.useCounters()
		}
	}
	if len(reducers) == 0 {
		return false
	}
	// That the old counters are no poison is a step of its own, on which the next builds.
	if slices.ContainsFunc(reducers, func(r *reducer) bool { return r.hasMended }) {
		for _, r := range reducers {
			r.setup.Commit()
		}
		p.Justify(annot.Counters{})
	}
	for _, r := range reducers {
		r.addCounters()
		r.rewriteAddresses()
		r.replaceTest()
		r.setup.Commit()
	}
	p.Justify(annot.Counters{})
	return true
}

const (
	// maxStreams bounds the streams of one loop.
	maxStreams = 32
	// minStreamShare is how often an access must run on one trip to be worth a counter.
	minStreamShare = 1.0 / 4
	// The constants that fit in an address beside an index, and those that surely do beside a base alone.
	maxIndexedOffset, maxPlainOffset = 1 << 24, 256
)

type reducer struct {
	*facts
	p       *il.Proc
	loop    *form.Loop
	setup   *form.Setup
	streams []*stream
	// counters are those that addresses are computed from.
	counters []counter
	// hasMended is set once one of the loop's own counters is computed in another way.
	hasMended bool
	// count may be nil. A counter can take over the exit test if its step is at most maxStep.
	count   *affine.Count
	maxStep int64
}

// A stream is a set of accesses whose addresses differ by constants.
type stream struct {
	affine.Series // of the first access
	accesses      []streamAccess
	// The address of the first access is base + index*scale + offset. Either value may be None.
	base, index   il.Value
	scale, offset int64
	// hidesIndex is set if the index may belong to another object than the accesses are in.
	hidesIndex bool
}

type streamAccess struct {
	let    *il.Let
	offset int64 // from the first
}

// A counter is an I64 parameter of the header that grows by an invariant.
type counter struct {
	affine.Series
	value il.Value
}

func (r *reducer) findStreams() {
	maxOffset := int64(maxPlainOffset)
	if r.Features.IndexWithOffset {
		maxOffset = maxIndexedOffset
	}
	for b, let := range r.loop.Lets() {
		if let.Op != il.Load && let.Op != il.Store {
			continue
		}
		series, ok := r.affine().Series(r.loop, let.Args[0], affine.Wrapping)
		if !ok || series.Step.IsZero() {
			continue
		}
		i := slices.IndexFunc(r.streams, func(s *stream) bool {
			offset := series.Start.Const - s.Start.Const
			return s.Step.Equal(series.Step) && s.Start.SameTerms(series.Start) && -maxOffset < offset && offset < maxOffset
		})
		if i < 0 {
			if len(r.streams) == maxStreams || r.loop.Share(b) < minStreamShare {
				continue
			}
			i, r.streams = len(r.streams), append(r.streams, &stream{Series: series})
		}
		s := r.streams[i]
		s.accesses = append(s.accesses, streamAccess{let, series.Start.Const - s.Start.Const})
	}
}

// canIndex reports whether every access of s can add a register times scale at no cost.
func (r *reducer) canIndex(s *stream, scale int64) bool {
	return !slices.ContainsFunc(s.accesses, func(a streamAccess) bool {
		return !r.Features.ScaledIndex(a.let.Type, scale) || a.offset != 0 && !r.Features.IndexWithOffset
	})
}

// useCounters serves what streams it can from the counters that the loop has.
func (r *reducer) useCounters() {
	var own []counter
	for _, param := range r.loop.Header.Params {
		if r.p.TypeOf(param) != il.I64 {
			continue
		}
		if series, ok := r.affine().Counter(r.loop, param, affine.Wrapping); ok && !series.Step.IsZero() {
			own = append(own, counter{series, param})
		}
	}
	for _, s := range r.streams {
		// A counter that some stream uses already comes first.
		for _, c := range slices.Concat(r.counters, own) {
			if r.serve(s, c) {
				r.adopt(c)
				break
			}
		}
	}
}

// adopt makes one of the loop's own counters fit for addresses and the exit test.
// As it stands it may be poison where they are not, if nothing else depends on it then.
func (r *reducer) adopt(c counter) {
	l := r.loop
	if slices.ContainsFunc(r.counters, func(old counter) bool { return old.value == c.value }) {
		return
	}
	r.counters = append(r.counters, c)
	poison, i := r.affine().Poison, slices.Index(l.Header.Params, c.value)
	if first := &l.Entry().Args[i]; poison.MayAfter(l.Preheader, *first) {
		*first, r.hasMended = r.setup.Value(c.Start), true
	}
	if next := &l.Back().Args[i]; poison.MayAfter(l.Latch, *next) {
		*next, r.hasMended = l.Proc.At(l.Latch).Binary(il.Add, c.value, r.setup.Value(c.Step)), true
	}
}

// serve computes the addresses of s from c, if that is free.
func (r *reducer) serve(s *stream, c counter) bool {
	if s.Step.Equal(c.Step) && s.Start.SameTerms(c.Start) {
		s.base, s.offset = c.value, s.Start.Const-c.Start.Const
		return true
	}
	// As an index, such a pointer would make its object escape.
	if aliases := r.aliases(); aliases.IsIdentified(aliases.ObjectOf(c.value)) {
		return false
	}
	for scale := int64(1); scale <= 16; scale *= 2 {
		if s.Step.Equal(c.Step.Scale(scale)) && r.canIndex(s, scale) {
			r.indexBy(s, c, scale)
			return true
		}
	}
	return false
}

func (r *reducer) indexBy(s *stream, c counter, scale int64) {
	base := s.Start.Minus(c.Start.Scale(scale))
	if r.Features.IndexWithOffset && -maxIndexedOffset < base.Const && base.Const < maxIndexedOffset {
		base, s.offset = base.Symbolic(), base.Const
	}
	s.base, s.index, s.scale = r.setup.Value(base), c.value, scale
	s.hidesIndex = scale == 1 && c.Start.MayBePointer() && base.Subtracts()
}

// addCounters gives the remaining streams new counters, while registers last.
func (r *reducer) addCounters() {
	for i, s := range r.streams {
		if s.base != il.None || len(r.counters) >= r.Features.IntRegisters-scratchRegisters {
			continue
		}
		sharing := slices.DeleteFunc(slices.Clone(r.streams[i:]), func(other *stream) bool {
			return other.base != il.None || !other.Step.Equal(s.Step) || !r.canIndex(other, 1)
		})
		if len(sharing) < 2 || sharing[0] != s {
			s.base = r.newCounter(s.Series).value
			continue
		}
		index := r.newCounter(affine.Series{Step: s.Step})
		for _, other := range sharing {
			r.indexBy(other, index, 1)
		}
	}
}

func (r *reducer) newCounter(series affine.Series) counter {
	c := counter{series, r.p.NewVar(il.I64, "")}
	next := r.loop.Proc.At(r.loop.Latch).Binary(il.Add, c.value, r.setup.Value(series.Step))
	form.AddParam(r.loop, c.value, r.setup.Value(series.Start), next)
	r.counters = append(r.counters, c)
	return c
}

// rewriteAddresses computes each address just before its access, where the back end folds it in.
func (r *reducer) rewriteAddresses() {
	type place struct {
		*stream
		offset int64
	}
	places := map[*il.Let]place{}
	for _, s := range r.streams {
		for _, a := range s.accesses {
			if s.base != il.None {
				places[a.let] = place{s, s.offset + a.offset}
			}
		}
	}
	r.p.ExpandLets(r.loop.Blocks, func(b *il.Builder, _ *il.Block, let *il.Let) bool {
		at, ok := places[let]
		if ok {
			let.Args[0] = b.Offset(at.address(b), at.offset)
		}
		return ok
	})
}

func (s *stream) address(b *il.Builder) il.Value {
	if s.index == il.None {
		return s.base
	}
	if s.hidesIndex {
		return b.Binary(il.Add, s.base, b.Op(il.Opaque, il.I64, s.index))
	}
	return b.Binary(il.Add, s.base, form.Scaled(b, s.index, s.scale))
}

// replaceTest makes the exit test compare a counter that the addresses need, if
// the counter that it compares now has no other use, or if it compares something
// else than a counter's next value.
func (r *reducer) replaceTest() {
	l := r.loop
	i := slices.IndexFunc(r.counters, func(c counter) bool {
		return c.Step.IsConst() && -r.maxStep <= c.Step.Const && c.Step.Const <= r.maxStep
	})
	if i < 0 || !l.IsHot() || slices.Contains(l.Back().Args, l.ContinueTest().X) && !r.hasCounterForTestAlone() {
		return
	}
	c := r.counters[i]
	end := r.setup.Value(r.setup.After(c.Series, r.count))
	form.ContinueIf(l, il.Ne, l.Back().Args[slices.Index(l.Header.Params, c.value)], end)
}

func (r *reducer) hasCounterForTestAlone() bool {
	withTest, without := liveIn(r.loop, true), liveIn(r.loop, false)
	return slices.ContainsFunc(r.loop.Header.Params, func(v il.Value) bool { return withTest[v] && !without[v] })
}

// liveIn returns the values that the effects, branches and results of an
// innermost loop depend on. The latch's own branch counts only if withTest is set.
func liveIn(l *form.Loop, withTest bool) map[il.Value]bool {
	live, work := map[il.Value]bool{}, l.Results()
	for _, b := range l.Blocks {
		for _, let := range b.Lets {
			if l.Proc.IsAction(let) {
				work = append(work, let.Args...)
			}
		}
		if withTest || b != l.Latch {
			work = append(work, b.Term.Args...)
		}
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		if work = work[:len(work)-1]; live[v] || l.Invariant(v) {
			continue
		}
		live[v] = true
		if def := l.Proc.Def(v); def != nil {
			work = append(work, def.Args...)
		} else if home := l.Home(v); home != nil {
			i := slices.Index(home.Params, v)
			for _, pred := range home.Preds {
				work = append(work, pred.Edge().Args[i])
			}
		}
	}
	return live
}
