package vector

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// A pack holds a value for all the lanes, in as many vectors as that takes.
type pack []il.Value

// emitter writes the new loop, and adds up what a trip round it costs.
type emitter struct {
	*body
	shape
	setup  *form.Setup
	chunks *form.Chunks
	// at adds to the current block, where an instruction costs price.
	at    *il.Builder
	price float64
	cost  float64
	// failed is set once something is needed that the target lacks.
	failed bool

	blocks  []*il.Block // the new ones, as in Blocks
	scalars map[il.Value]il.Value
	packs   map[il.Value]pack
	// masks holds the values that are 1 or 0 and are at hand as all ones or zero.
	masks map[il.Value]pack
	// converted holds what the current block has made from packs and masks, and splats what Start has.
	converted map[conversion]pack
	splats    map[conversion]pack
	// advance lists the steps of the vector counters, which the latch adds.
	advance []func()
	resume  []il.Value
	// standsFor gives the old parameter for each new one, other than the counters.
	standsFor map[il.Value]il.Value
}

type conversion struct {
	value il.Value
	block *il.Block // in place of the value, for the mask of a block
	lane  il.Type
	mask  bool
}

func newEmitter(b *body, s shape, setup *form.Setup) *emitter {
	return &emitter{
		body: b, shape: s, setup: setup, chunks: setup.Chunks(b.count, s.lanes, b.keepsLast),
		scalars: map[il.Value]il.Value{}, packs: map[il.Value]pack{}, masks: map[il.Value]pack{},
		converted: map[conversion]pack{}, splats: map[conversion]pack{}, standsFor: map[il.Value]il.Value{},
	}
}

func (e *emitter) emit() {
	e.at = &il.Builder{Proc: e.Proc, Block: e.chunks.Head, Line: e.Latch.Term.Pos}
	e.makeBlocks()
	for _, r := range e.reductions {
		if !r.ordered {
			e.packs[r.param] = e.newParams(r.param, e.Proc.TypeOf(r.param))
		}
	}
	accesses := e.accesses
	for i, block := range e.Blocks {
		e.at.Block, e.price = e.blocks[i], e.weight(block)
		if e.isNest() {
			clear(e.converted)
		} else if block != e.Header {
			e.selectParams(block)
		}
		for _, let := range block.Lets {
			var a *access
			if len(accesses) > 0 && accesses[0].let == let {
				a, accesses = accesses[0], accesses[1:]
			}
			if e.emitLet(let, a); e.failed {
				return
			}
		}
		if e.isNest() && block != e.Latch {
			e.branch(block)
		}
	}
	e.finish()
}

// makeBlocks gives each block of a nest its twin. Those of an innermost loop all share the current one.
func (e *emitter) makeBlocks() {
	for _, old := range e.Blocks {
		block := e.chunks.Head
		if e.isNest() && old != e.Header {
			block = e.Proc.NewBlock(old.Name)
			block.Mark = old.Mark
			for _, param := range old.Params {
				if e.value(param).needsScalar {
					e.scalars[param] = e.newParam(param)
					block.Params = append(block.Params, e.scalars[param])
				}
				if lane := e.value(param).lane; lane != il.Void {
					e.packs[param] = e.newParams(param, lane)
					block.Params = append(block.Params, e.packs[param]...)
				}
			}
		}
		e.blocks = append(e.blocks, block)
	}
}

func (e *emitter) branch(old *il.Block) {
	var edges []il.Edge
	for _, succ := range old.Succs {
		edge := il.Edge{To: e.blocks[e.Index(succ.To)], Unlikely: succ.Unlikely}
		for i, param := range succ.To.Params {
			if e.value(param).needsScalar {
				edge.Args = append(edge.Args, e.scalar(succ.Args[i]))
			}
			if lane := e.value(param).lane; lane != il.Void {
				edge.Args = append(edge.Args, e.pack(succ.Args[i], lane)...)
			}
		}
		edges = append(edges, edge)
	}
	var args []il.Value
	for _, v := range old.Term.Args {
		args = append(args, e.scalar(v))
	}
	e.at.End(old.Term.Op, args, edges...).Pos = old.Term.Pos
	if i := slices.IndexFunc(e.Inner, func(inner *form.Loop) bool { return inner.Latch == old }); i >= 0 {
		e.storeAfter(e.Inner[i])
	}
}

// storeAfter adds the stores that sink out of an inner loop, whose latch is the current block.
func (e *emitter) storeAfter(inner *form.Loop) {
	latch := e.at.Block
	for _, a := range e.accesses {
		if a.sinks && a.inner == inner {
			if e.at.Block == latch {
				exit := slices.IndexFunc(inner.Latch.Succs, func(edge il.Edge) bool { return edge.To != inner.Header })
				e.at.Block, e.price = e.Proc.SplitEdge(&latch.Succs[exit]), 1
			}
			e.store(a)
		}
	}
}

func (e *emitter) emitLet(let *il.Let, a *access) {
	e.at.Line = let.Pos
	if let.Op == il.Store {
		if !a.sinks {
			e.store(a)
		}
		return
	}
	v := let.Dst()
	info := e.value(v)
	if info.series != nil {
		return // made on demand
	}
	if info.needsScalar {
		at := e.at
		if !e.isNest() && !info.varies {
			at = e.chunks.Start
		} else if info.demand > 0 {
			e.cost += e.price
		}
		e.scalars[v] = form.Repeat(at, let, e.scalar)
	}
	switch {
	case info.lane == il.Void:
	case let.Op == il.Load:
		e.packs[v] = e.load(a, let.Mem)
	default:
		e.compute(let, info.lane)
	}
}

// scalar returns the value that v has on the first trip of the chunk.
func (e *emitter) scalar(v il.Value) il.Value {
	if e.Invariant(v) {
		return v
	}
	if series := e.value(v).series; series != nil {
		return e.chunks.At(e.at, *series, e.Proc.TypeOf(v), e.chunks.Index)
	}
	return e.scalars[v]
}

// frozen is scalar for a value that goes into the lanes.
func (e *emitter) frozen(v il.Value) il.Value {
	if e.Polys.Poison.MayAfter(e.Preheader, v) {
		return e.at.Op(il.Freeze, e.Proc.TypeOf(v), e.scalar(v))
	}
	return e.scalar(v)
}

// finish closes the cycles of the new loop, and computes what follows it.
func (e *emitter) finish() {
	e.at.Block, e.price = e.latch(), 1
	e.resume = make([]il.Value, len(e.Header.Params))
	totals := make([]pack, len(e.reductions))
	for i, r := range e.reductions {
		if r.ordered {
			total := e.newParam(r.param)
			e.resume[r.index] = e.collectInOrder(r, total)
			e.chunks.AddParam(total, e.Entry().Args[r.index], e.resume[r.index])
			continue
		}
		t := e.Proc.TypeOf(r.param)
		totals[i] = e.pack(r.next, t)
		for j, first := range e.pack(e.neutral(r), t) {
			e.chunks.AddParam(e.packs[r.param][j], first, totals[i][j])
		}
	}
	for _, step := range e.advance {
		step()
	}
	e.at.Block, e.price = e.chunks.Finish, 0
	for i, param := range e.Header.Params {
		if series := e.value(param).series; series != nil {
			e.resume[i] = e.chunks.At(e.at, *series, e.Proc.TypeOf(param), e.chunks.Covered)
		}
	}
	for i, r := range e.reductions {
		if !r.ordered {
			e.resume[r.index] = e.combine(r, totals[i])
		}
	}
}

func (e *emitter) latch() *il.Block { return e.blocks[e.Index(e.Latch)] }

// install binds the results of the old loop after the new one, and puts that in place.
func (e *emitter) install() {
	for _, v := range e.Results() {
		if e.keepsLast {
			break
		}
		var last il.Value
		if series, ok := e.Polys.Series(e.Loop, v, affine.Wrapping); ok {
			series.Start = series.Start.Minus(series.Step)
			last = e.chunks.At(e.at, series, e.Proc.TypeOf(v), e.chunks.Covered)
		} else {
			last = e.resume[slices.Index(e.Back().Args, v)]
		}
		form.Rebind(e.at, v, last)
	}
	e.chunks.Install(e.latch(), e.resume)
}

// op adds a vector operation, and charges for it.
func (e *emitter) op(op il.Op, t il.Type, args ...il.Value) il.Value {
	e.charge(op, t, e.Proc.TypeOf(args[0]))
	return e.at.Op(op, t, args...)
}

func (e *emitter) charge(op il.Op, t, from il.Type) {
	cost := e.Features.VectorCost(op, t, from)
	e.failed = e.failed || cost == 0
	e.cost += e.price * float64(cost+stall(op))
}

// beforeLoop runs emit with Start as the current block.
func (e *emitter) beforeLoop(emit func()) {
	at, price := e.at, e.price
	e.at, e.price = e.chunks.Start, 0
	emit()
	e.at, e.price = at, price
}

// index returns the constant that names a lane or a half.
func (e *emitter) index(n int64) il.Value { return e.Proc.Int(il.I64, n) }

func (e *emitter) vectorOf(lane il.Type) il.Type { return il.Vector(lane, int(e.bytes/lane.Size())) }
func (e *emitter) laneIn(x pack) il.Type         { return e.Proc.TypeOf(x[0]).Elem() }

// build makes a pack of the given lanes, one part at a time.
func (e *emitter) build(lane il.Type, part func(t il.Type, i int) il.Value) pack {
	x := make(pack, e.lanes*lane.Size()/e.bytes)
	for i := range x {
		x[i] = part(e.vectorOf(lane), i)
	}
	return x
}

func (e *emitter) newPack(lane il.Type) pack {
	return e.build(lane, func(t il.Type, _ int) il.Value { return e.Proc.NewVar(t, "") })
}

// newParam returns a variable for a parameter that stands for old.
func (e *emitter) newParam(old il.Value) il.Value {
	v := e.Proc.NewVarLike(old)
	e.standsFor[v] = old
	return v
}

// newParams is newParam for a pack.
func (e *emitter) newParams(old il.Value, lane il.Type) pack {
	x := e.newPack(lane)
	for _, v := range x {
		e.standsFor[v] = old
	}
	return x
}

// each applies op to the corresponding parts of its operands.
func (e *emitter) each(op il.Op, lane il.Type, operands ...pack) pack {
	return e.build(lane, func(t il.Type, i int) il.Value {
		var args [3]il.Value
		for j, x := range operands {
			args[j] = x[i%len(x)]
		}
		return e.op(op, t, args[:len(operands)]...)
	})
}
