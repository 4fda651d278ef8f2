package vector

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// body is what is known of a loop, whatever the shape of the vectors.
type body struct {
	*form.Loop
	Facts
	count *affine.Count

	values     map[il.Value]*value
	accesses   []*access // in order
	reductions []*reduction
	// direction is -1 if the first lane has the last trip of a chunk, and otherwise 1.
	direction int64
	// keepsLast is set if only the old loop can compute the results.
	keepsLast bool
	// floor is the size of the narrowest access; narrowest and widest are sizes of lanes.
	floor, narrowest, widest int64
	scalarCost               float64
	refused                  bool
	// scrap is the address of a slot that takes the lanes which a masked store leaves out, or None.
	scrap il.Value
}

// value is what is known of a variable or a constant.
type value struct {
	// varies is set if the value may differ from lane to lane.
	varies bool
	// series is set for an integer that varies and is affine.
	series *affine.Series
	// span holds unless the value is poison, which it is not if it is sound.
	span  *analysis.Interval
	sound bool
	// demand is the number of low bits that are read from the lanes, and lane is the type of a lane.
	demand int64
	lane   il.Type
	// needsScalar is set if the value on the chunk's first trip is read.
	needsScalar bool
}

// access is a load or a store. If it is affine, it touches Start + Step*k + innerStep*i
// on trip k of the loop and trip i of the inner loop that it may be in.
type access struct {
	let   *il.Let
	block *il.Block
	affine.Series
	inner            *form.Loop
	innerStep        affine.Poly
	isAffine, varies bool
	// masked is set if the access is under a branch that the new loop does not have.
	masked bool
	// writesBack is set for a masked store that may rewrite its other lanes, since
	// the trip stores there anyway or the object is private.
	writesBack bool
	// sinks is set for a store that need only run after the last trip of its inner loop.
	sinks bool
}

func (a *access) size() int64 { return a.let.Type.Size() }

// isContiguous reports whether the lanes lie side by side in memory.
func (a *access) isContiguous(direction int64) bool {
	return a.Step.Equal(affine.Constant(direction * a.size()))
}

func (b *body) isNest() bool { return len(b.Inner) > 0 }

func (b *body) value(v il.Value) *value {
	info := b.values[v]
	if info == nil {
		info = new(value)
		b.values[v] = info
	}
	return info
}

func (b *body) varies(v il.Value) bool { return b.values[v] != nil && b.values[v].varies }

// survey reports whether the loop can run in lockstep, if its memory allows that.
func (b *body) survey() bool {
	b.values = map[il.Value]*value{}
	if !b.classifyParams() {
		return false
	}
	for b.spreadVariation() {
	}
	if !b.findAccesses() || !b.hasFittingBranches() || b.isNest() && !slices.ContainsFunc(b.Inner, b.gainsFromLockstep) {
		return false
	}
	for _, v := range b.Results() {
		_, isAffine := b.Polys.Series(b.Loop, v, affine.Wrapping)
		b.keepsLast = b.keepsLast || !isAffine && !slices.ContainsFunc(b.reductions, func(r *reduction) bool { return r.next == v })
	}
	return b.chooseWidths()
}

// classifyParams reports whether each of the header's parameters is a counter or a reduction.
func (b *body) classifyParams() bool {
	for i, param := range b.Header.Params {
		b.value(param).varies = true
		if series, ok := b.Polys.Counter(b.Loop, param, affine.Wrapping); ok {
			b.value(param).series = &series
		} else if r := b.findReduction(i); r != nil {
			b.reductions = append(b.reductions, r)
		} else {
			return false
		}
	}
	return true
}

// spreadVariation marks what depends on the values that vary, and reports whether it must run again.
func (b *body) spreadVariation() (again bool) {
	for _, block := range b.Blocks {
		for _, let := range block.Lets {
			if v := let.Dst(); v != il.None && !b.varies(v) && slices.ContainsFunc(let.Args, b.varies) {
				b.value(v).varies = true
				if series, ok := b.Polys.Series(b.Loop, v, affine.Wrapping); ok {
					b.value(v).series = &series
				}
			}
		}
		for _, e := range block.Succs {
			for i, arg := range e.Args {
				// Without branches, a parameter is a selection by a mask.
				if param := e.To.Params[i]; b.Contains(e.To) && !b.varies(param) && (b.varies(arg) || !b.isNest()) {
					b.value(param).varies, again = true, b.isNest()
				}
			}
		}
	}
	return again
}

func (b *body) hasFittingBranches() bool {
	for _, block := range b.Blocks {
		switch term := block.Term; {
		case term.Op == il.Jump || block == b.Latch:
		case term.Op != il.If || b.isNest() && b.varies(term.Args[0]):
			return false
		}
	}
	return true
}

// findAccesses describes the loads and stores, and reports whether all lets can run for all lanes.
func (b *body) findAccesses() bool {
	votes := 0
	b.floor = il.I64.Size()
	for block, let := range b.Lets() {
		masked := !b.isNest() && !block.Dominates(b.Latch)
		switch {
		case let.Op.Is(il.Assembles), let.Type > il.F64 || slices.ContainsFunc(let.Args, func(v il.Value) bool { return b.Proc.TypeOf(v).IsVector() }):
			return false
		case let.Op == il.Load || let.Op == il.Store:
			a := b.describe(block, let)
			if a.varies && !a.isAffine || let.Op == il.Store && a.Step.IsZero() {
				return false
			}
			a.masked, b.accesses = masked, append(b.accesses, a)
			if a.varies {
				b.floor = min(b.floor, a.size())
			}
			if a.isContiguous(1) {
				votes++
			} else if a.isContiguous(-1) {
				votes--
			}
		case masked && b.Proc.Info(let.Op).Is(il.Partial) && !b.Proc.IsSpeculable(let):
			return false
		}
	}
	if b.direction = 1; votes < 0 {
		b.direction = -1
	}
	return !slices.ContainsFunc(b.accesses, func(a *access) bool { return a.masked && !b.admitMasked(a) })
}

func (b *body) describe(block *il.Block, let *il.Let) *access {
	a := &access{let: let, block: block, varies: b.varies(let.Args[0])}
	i := slices.IndexFunc(b.Inner, func(inner *form.Loop) bool { return inner.Contains(block) })
	if i < 0 {
		a.Series, a.isAffine = b.Polys.Series(b.Loop, let.Args[0], affine.Wrapping)
	} else if within, ok := b.Polys.Series(b.Inner[i], let.Args[0], affine.Wrapping); ok && affine.IsInvariant(b.Loop, within.Step) {
		a.inner, a.innerStep = b.Inner[i], within.Step
		a.Series, a.isAffine = b.Polys.SeriesOf(b.Loop, within.Start)
	}
	return a
}

// admitMasked reports whether a can run without its branch, and decides how a store does.
func (b *body) admitMasked(a *access) bool {
	var touching, writing []*il.Block
	for _, other := range b.accesses {
		// An address that does not vary is used as it stands, and may be poison though its polynomial is not.
		if a.isAffine && other.isAffine && (a.varies || other.let.Args[0] == a.let.Args[0]) &&
			other.size() >= a.size() && other.Start.Equal(a.Start) && other.Step.Equal(a.Step) {
			if touching = append(touching, other.block); other.let.Op == il.Store {
				writing = append(writing, other.block)
			}
		}
	}
	ref := b.Aliases.Ref(a.let)
	if a.let.Op == il.Load {
		return b.AlwaysPasses(touching) || b.Aliases.IsAccessible(ref)
	}
	// Lane by lane pays for an update in place, which most trips tend to skip.
	a.writesBack = b.AlwaysPasses(writing) || b.Aliases.IsPrivate(ref.Object)
	return b.AlwaysPasses(touching)
}

// gainsFromLockstep reports whether an inner loop is better run in several
// lanes than vectorised itself: because each of its trips waits for a
// floating-point result of the one before, or because it walks down columns.
func (b *body) gainsFromLockstep(inner *form.Loop) bool {
	if slices.ContainsFunc(inner.Header.Params, func(v il.Value) bool { return b.Proc.TypeOf(v).IsFloat() && b.varies(v) }) {
		return true
	}
	columns := 0
	for _, a := range b.accesses {
		if a.inner != inner || a.innerStep.IsZero() && !a.varies {
			continue
		}
		if a.let.Op == il.Store && a.let.Type.IsFloat() && slices.ContainsFunc(b.accesses, a.feeds) {
			return true
		}
		switch isRow := a.innerStep.Magnitude().Equal(affine.Constant(a.size())); {
		case a.innerStep.IsZero() || !a.varies:
		case isRow:
			columns--
		case a.isContiguous(b.direction):
			columns++
		}
	}
	return columns > 0
}

// feeds reports whether load reads, on the next trip of their inner loop, what the store a wrote.
func (a *access) feeds(load *access) bool {
	return load.let.Op == il.Load && load.inner == a.inner && load.Step.Equal(a.Step) &&
		load.innerStep.Equal(a.innerStep) && load.Start.Plus(load.innerStep).Equal(a.Start)
}
