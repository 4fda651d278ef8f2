package vector

import "minicc/mid/il"

// addressOf returns the address that a touches in a lane, given the one on the chunk's first trip.
func (e *emitter) addressOf(a *access, first il.Value, lane int64) il.Value {
	offset := a.Step.Scale(e.trip(lane))
	if offset.IsConst() {
		return e.at.Offset(first, offset.Const)
	}
	return e.at.Binary(il.Add, first, e.setup.Value(offset))
}

// load reads whole vectors if the lanes lie side by side, and otherwise one lane at a time.
func (e *emitter) load(a *access) pack {
	first, elem, mem := e.scalar(a.let.Args[0]), a.let.Type, a.let.Mem
	return e.build(elem, func(t il.Type, part int) il.Value {
		lanes := int64(t.Lanes())
		if a.isContiguous(e.direction) {
			e.charge(il.Load, t, il.I64)
			return e.at.Load(t, e.addressOf(a, first, int64(part)*lanes), wholeElements(mem))
		}
		x := e.Proc.Undef(t)
		for i := range lanes {
			e.cost += e.price * laneAccessCost
			x = e.op(il.SetLane, t, x, e.index(i), e.at.Load(elem, e.addressOf(a, first, int64(part)*lanes+i), mem))
		}
		return x
	})
}

// laneAccessCost is the cost of the access to one lane, which often joins the instruction that moves the lane.
const laneAccessCost = 0.5

func (e *emitter) store(a *access) {
	elem, mem := a.let.Type, a.let.Mem
	x, t := e.pack(a.let.Args[1], elem), e.vectorOf(elem)
	if a.masked {
		x = e.each(il.Select, elem, e.blockMask(a.block, elem), x, e.load(a))
	}
	first, lanes := e.scalar(a.let.Args[0]), int64(t.Lanes())
	if a.isContiguous(e.direction) {
		for i, part := range x {
			e.charge(il.Store, t, il.I64)
			e.at.Store(e.addressOf(a, first, int64(i)*lanes), part, wholeElements(mem))
		}
		return
	}
	for trip := range e.lanes {
		lane := e.trip(trip)
		e.cost += e.price * laneAccessCost
		e.at.Store(e.addressOf(a, first, lane), e.op(il.Lane, elem, x[lane/lanes], e.index(lane%lanes)), mem)
	}
}

// wholeElements returns what still holds of an access once it covers its neighbours too.
func wholeElements(mem il.Access) il.Access { return il.Access{Class: mem.Class} }
