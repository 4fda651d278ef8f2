package vector

import "minicc/mid/il"

// mask returns all ones in the lanes where v is not zero, for a selection between lanes of the given type.
func (e *emitter) mask(v il.Value, lane il.Type) pack {
	lane = il.IntOfSize(lane.Size())
	key := conversion{value: v, lane: lane, mask: true}
	x := e.converted[key]
	switch info := e.value(v); {
	case x != nil:
	case e.masks[v] != nil:
		x = e.resize(e.masks[v], lane, true)
	case info.varies:
		x = e.resize(e.compare(il.Ne, e.pack(v, info.lane), e.constant(info.lane, 0)), lane, true)
	default:
		spread := func() {
			truth := e.at.Cmp(il.Ne, e.frozen(v), e.Proc.Int(e.Proc.TypeOf(v), 0))
			x = e.spread(e.at.Resize(il.SExt, lane, e.at.Op(il.Neg, il.I32, truth)))
		}
		if e.isNest() {
			spread()
		} else {
			e.beforeLoop(spread)
		}
	}
	e.converted[key] = x
	return x
}

func (e *emitter) compare(cond il.Cond, x, y pack) pack {
	mask := e.each(il.Cmp, il.IntOfSize(e.laneIn(x).Size()), x, y)
	for _, part := range mask {
		e.Proc.Def(part).Cond = cond
	}
	if cond.IsUnsigned() {
		e.cost += e.price * float64(len(mask)) // not every target has these
	}
	return mask
}

// anyLane returns an integer that is zero if the mask in one vector has no lane.
func (e *emitter) anyLane(mask il.Value) il.Value {
	e.cost += e.price // the branch
	as := func(lane il.Type) il.Value {
		if e.Proc.TypeOf(mask).Elem() == lane {
			return mask
		}
		return e.at.Op(il.Bitcast, e.vectorOf(lane), mask)
	}
	if e.Features.Signs && e.bytes == minVectorBytes {
		return e.at.Op(il.Signs, il.I32, as(il.I8))
	}
	return e.fold(il.Or, as(il.I64))
}

// blockMask returns the lanes in which block runs, or nil for all.
func (e *emitter) blockMask(block *il.Block, lane il.Type) pack {
	if block.Dominates(e.Latch) {
		return nil
	}
	lane = il.IntOfSize(lane.Size())
	key := conversion{block: block, lane: lane}
	if e.converted[key] == nil {
		mask := e.edgeMask(block.Preds[0], lane)
		for _, pred := range block.Preds[1:] {
			mask = e.each(il.Or, lane, mask, e.edgeMask(pred, lane))
		}
		e.converted[key] = mask
	}
	return e.converted[key]
}

// edgeMask returns the lanes that take an edge.
func (e *emitter) edgeMask(edge il.Pred, lane il.Type) pack {
	lane = il.IntOfSize(lane.Size())
	reached := e.blockMask(edge.From, lane)
	if edge.From.Term.Op == il.Jump {
		if reached == nil {
			return e.constant(lane, -1)
		}
		return reached
	}
	taken := e.mask(edge.From.Term.Args[0], lane)
	if edge.Index == 1 {
		taken = e.each(il.Not, lane, taken)
	}
	if reached == nil {
		return taken
	}
	return e.each(il.And, lane, reached, taken)
}

// selectParams gives each parameter of a join, in each lane, the argument of the edge that the lane takes.
func (e *emitter) selectParams(block *il.Block) {
	for i, param := range block.Params {
		lane := e.value(param).lane
		if lane == il.Void {
			continue
		}
		last := len(block.Preds) - 1
		x := e.pack(block.Preds[last].Edge().Args[i], lane)
		for _, pred := range block.Preds[:last] {
			x = e.each(il.Select, lane, e.edgeMask(pred, lane), e.pack(pred.Edge().Args[i], lane), x)
		}
		e.packs[param] = x
	}
}
