package vector

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/il"
)

// pack returns v in lanes of the given type. An integer is cut, or extended as its span says.
func (e *emitter) pack(v il.Value, lane il.Type) pack {
	key := conversion{value: v, lane: lane}
	if x := e.converted[key]; x != nil {
		return x
	}
	var x pack
	switch info := e.value(v); {
	case !info.varies:
		x = e.splat(v, lane)
	case e.masks[v] != nil:
		// The lanes of a mask are -1 or 0.
		ones := e.resize(e.masks[v], min(lane, e.laneIn(e.masks[v])), true)
		x = e.resize(e.each(il.And, e.laneIn(ones), ones, e.constant(e.laneIn(ones), 1)), lane, false)
	default:
		if e.packs[v] == nil {
			e.packs[v] = e.counter(*info.series, info.lane)
		}
		x = e.resize(e.packs[v], lane, lane.IsInt() && !e.spanOf(v).IsNatural())
	}
	e.converted[key] = x
	return x
}

// lane returns the scalar that x has in the lane with the given number.
func (e *emitter) lane(x pack, n int64) il.Value {
	t := e.Proc.TypeOf(x[0])
	return e.op(il.Lane, t.Elem(), x[n/int64(t.Lanes())], e.index(n%int64(t.Lanes())))
}

// resize cuts or extends the lanes of x, or converts them between floating-point types.
func (e *emitter) resize(x pack, lane il.Type, signed bool) pack {
	widen := il.WidenU
	if signed || lane.IsFloat() {
		widen = il.WidenS
	}
	for from := e.laneIn(x); from != lane; from = e.laneIn(x) {
		if from < lane {
			x = e.build(from+1, func(t il.Type, i int) il.Value { return e.op(widen, t, x[i/2], e.index(int64(i%2))) })
		} else {
			x = e.build(from-1, func(t il.Type, i int) il.Value { return e.op(il.Narrow, t, x[2*i], x[2*i+1]) })
		}
	}
	return x
}

// splat returns v, which is the same in all lanes, as a pack.
func (e *emitter) splat(v il.Value, lane il.Type) pack {
	key := conversion{value: v, lane: lane}
	x := e.splats[key]
	spread := func() {
		scalar := e.frozen(v)
		if lane.IsInt() {
			scalar = e.at.Resize(il.SExt, lane, scalar)
		}
		x = e.spread(scalar)
	}
	switch {
	case x != nil:
	case e.isNest() && !e.Invariant(v):
		spread()
	default:
		e.beforeLoop(spread)
		e.splats[key] = x
	}
	return x
}

// spread returns a pack with a new scalar in every lane.
func (e *emitter) spread(scalar il.Value) pack {
	lane := e.Proc.TypeOf(scalar)
	return slices.Repeat(pack{e.op(il.Splat, e.vectorOf(lane), scalar)}, int(e.lanes*lane.Size()/e.bytes))
}

func (e *emitter) constant(lane il.Type, bits int64) pack {
	return e.splat(e.Proc.FromBits(lane, bits), lane)
}

// trip returns which trip of a chunk runs in the lane with the given number, and the other way round.
func (e *emitter) trip(lane int64) int64 {
	if e.direction < 0 {
		return e.lanes - 1 - lane
	}
	return lane
}

// counter returns the lanes of an affine value. Their first part is a parameter of the new loop.
func (e *emitter) counter(series affine.Series, lane il.Type) (x pack) {
	t := e.vectorOf(lane)
	param, perPart := e.Proc.NewVar(t, ""), int64(t.Lanes())
	var first, toNextPart, toNextChunk il.Value
	e.beforeLoop(func() {
		steps := func(n int64) il.Value { return e.op(il.Splat, t, e.setup.ValueAs(series.Step.Scale(n), lane)) }
		first = e.Proc.Undef(t)
		for i := range perPart {
			first = e.op(il.SetLane, t, first, e.index(i), e.setup.ValueAs(series.Step.Scale(e.trip(i)), lane))
		}
		first = e.op(il.Add, t, first, e.op(il.Splat, t, e.setup.ValueAs(series.Start, lane)))
		toNextPart, toNextChunk = steps(e.direction*perPart), steps(e.lanes)
	})
	e.advance = append(e.advance, func() { e.chunks.AddParam(param, first, e.op(il.Add, t, param, toNextChunk)) })

	// The other parts go in the head, which dominates every use.
	block, price, part := e.at.Block, e.price, param
	e.at.Block, e.price = e.chunks.Head, 1
	x = e.build(lane, func(t il.Type, i int) il.Value {
		if i > 0 {
			part = e.op(il.Add, t, part, toNextPart)
		}
		return part
	})
	e.at.Block, e.price = block, price
	return x
}
