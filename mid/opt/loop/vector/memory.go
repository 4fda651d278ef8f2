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
func (e *emitter) load(a *access, mem il.Access) pack {
	first, elem := e.scalar(a.let.Args[0]), a.let.Type
	return e.build(elem, func(t il.Type, part int) il.Value {
		lanes := int64(t.Lanes())
		if a.isContiguous(e.direction) {
			e.charge(il.Load, t, il.I64)
			return e.loadFor(a, t, e.addressOf(a, first, int64(part)*lanes), wholeElements(mem))
		}
		x := e.Proc.Undef(t)
		for i := range lanes {
			e.cost += e.price * laneAccessCost
			x = e.op(il.SetLane, t, x, e.index(i), e.loadFor(a, elem, e.addressOf(a, first, int64(part)*lanes+i), mem))
		}
		return x
	})
}

// loadFor adds a load that stands for a, as its mark tells the checker.
func (e *emitter) loadFor(a *access, t il.Type, address il.Value, mem il.Access) il.Value {
	v := e.at.Load(t, address, mem)
	e.Proc.Def(v).Mark = a.let.Mark
	return v
}

// storeFor is loadFor for a store.
func (e *emitter) storeFor(a *access, address, v il.Value, mem il.Access) {
	store := e.at.Let(il.Store, e.Proc.TypeOf(v), il.None, address, v)
	store.Mem, store.Mark = mem, a.let.Mark
}

// laneAccessCost is the cost of the access to one lane, which often joins the instruction that moves the lane.
const laneAccessCost = 0.5

func (e *emitter) store(a *access) {
	elem := a.let.Type
	switch x := e.pack(a.let.Args[1], elem); {
	case !a.masked:
		e.storeAll(a, x, a.let.Mem)
	case a.writesBack:
		// The other lanes may hold any type, and must still be readable as that.
		e.storeAll(a, e.each(il.Select, elem, e.blockMask(a.block, elem), x, e.load(a, il.Access{})), il.Access{})
	default:
		e.storeSome(a, x, e.blockMask(a.block, elem))
	}
}

func (e *emitter) storeAll(a *access, x pack, mem il.Access) {
	first, t := e.scalar(a.let.Args[0]), e.Proc.TypeOf(x[0])
	if !a.isContiguous(e.direction) {
		e.storeLanes(a, x, mem, func(lane int64) il.Value { return e.addressOf(a, first, lane) })
		return
	}
	for i, part := range x {
		e.charge(il.Store, t, il.I64)
		e.storeFor(a, e.addressOf(a, first, int64(i*t.Lanes())), part, wholeElements(mem))
	}
}

// storeLanes stores the lanes of x one at a time, in the order of their trips.
func (e *emitter) storeLanes(a *access, x pack, mem il.Access, address func(lane int64) il.Value) {
	for trip := range e.lanes {
		lane := e.trip(trip)
		e.cost += e.price * laneAccessCost
		e.storeFor(a, address(lane), e.lane(x, lane), mem)
	}
}

// storeSome stores the lanes that mask has, and touches no others. It branches on
// whether there are none, all or some. In the last case the rest go to a slot,
// which saves a branch for each.
func (e *emitter) storeSome(a *access, x, mask pack) {
	const share, selectCost = 1.0 / 8, 2
	if e.scrap == il.None {
		e.scrap = e.Proc.SlotAddr(e.Proc.NewSlot("", il.I64.Size(), il.I64.Size()), 0)
	}
	p, price, lane := e.Proc, e.price, e.laneIn(mask)
	test, all, some, after := p.NewBlock(""), p.NewBlock(""), p.NewBlock(""), p.NewBlock("")
	e.at.If(e.anyLane(e.merge(il.Or, mask)), test, after)

	e.at.Block, e.price = test, share*price
	e.at.If(e.anyLane(e.op(il.Not, e.vectorOf(lane), e.merge(il.And, mask))), some, all)

	e.at.Block = all
	e.storeAll(a, x, a.let.Mem)
	e.at.Jump(after)

	e.at.Block = some
	first := e.scalar(a.let.Args[0])
	e.storeLanes(a, x, a.let.Mem, func(lane int64) il.Value {
		e.cost += e.price * selectCost
		return e.at.Select(e.lane(mask, lane), e.addressOf(a, first, lane), e.scrap)
	})
	e.at.Jump(after)

	e.at.Block, e.price = after, price
	for i := range e.blocks {
		e.blocks[i] = after
	}
}

// wholeElements returns what still holds of an access once it covers its neighbours too.
func wholeElements(mem il.Access) il.Access { return il.Access{Class: mem.Class} }
