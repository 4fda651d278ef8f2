package loop

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/loop/form"
)

// Hoist moves invariant lets to the preheader.
//
//	fun body (i) =                       let x = load p in
//	  let x = load p in                  let y = x * n in
//	  let y = x * n in           =>      fun body (i) =
//	  store (a + i, y); ...                store (a + i, y); ...
//
// A load moves if nothing in the loop may change its result: it passes only earlier
// stores, so types count. A let that may get stuck moves only if it was certain to
// run. One that may give poison moves freely, as its users stay. No action moves.
//
// A hoisted value takes a register for the whole loop, so one that is as cheap
// to compute as to reload moves only while there are registers to spare.
func Hoist(p *il.Proc, env *Env) (changed bool) {
	f := analyse(p, env)
	if len(f.forest.Loops) == 0 {
		return false
	}
	h := hoister{facts: f, p: p, values: make([]invariant, len(p.Values))}
	for _, l := range f.forest.Loops {
		h.loop = l
		if h.findInvariants() {
			h.choose()
			changed = h.move() || changed
		}
	}
	return opt.Moved(p, changed, nil)
}

const (
	// maxWriters bounds the lets that each load is compared with.
	maxWriters = 128
	// worthASpill is the saving on each trip, in additions, that pays for a reload.
	worthASpill = 2
	// minShare is how often a block must run on one trip for its lets to move.
	minShare = 1.0 / 8
	// scratchRegisters is the allowance for values that live within one trip.
	scratchRegisters = 3
)

type hoister struct {
	*facts
	p      *il.Proc
	loop   *form.Loop
	values []invariant
	// spare counts the free integer registers, and then the floating-point ones.
	spare [2]int
}

// invariant is what the hoister knows of a value. The marks name the loop that they hold for.
type invariant struct {
	certain, movable, chosen, counted *form.Loop
	// cost is that of the lets that move with the value.
	cost int
}

// findInvariants marks the lets that could move, and reports whether there are any.
func (h *hoister) findInvariants() (found bool) {
	var writers []*il.Let
	for _, let := range h.loop.Lets() {
		if h.p.Info(let.Op).Is(il.Writes) {
			writers = append(writers, let)
		}
	}
	for let := range h.certain(h.loop) {
		h.values[let.Dst()].certain = h.loop
	}
	varies := func(v il.Value) bool { return !h.loop.Invariant(v) && !h.isMovable(v) }
	for _, let := range h.loop.Lets() {
		if len(let.Outs) != 1 || slices.ContainsFunc(let.Args, varies) || !h.mayMove(let, writers) {
			continue
		}
		v := &h.values[let.Dst()]
		v.movable, v.cost, found = h.loop, h.p.Cost(let), true
		for _, arg := range let.Args {
			if h.isMovable(arg) {
				v.cost = min(v.cost+h.values[arg].cost, 1<<10)
			}
		}
	}
	return found
}

func (h *hoister) isMovable(v il.Value) bool { return h.values[v].movable == h.loop }

func (h *hoister) mayMove(let *il.Let, writers []*il.Let) bool {
	certain := h.values[let.Dst()].certain == h.loop
	switch {
	case let.Mem.Volatile:
		return false
	case let.Op == il.Call:
		return certain && h.Summaries.IsFunction(h.p, let) && h.Summaries.Returns(h.p, let)
	case let.Op == il.Load && len(writers) <= maxWriters:
		aliases := h.aliases()
		ref := aliases.Ref(let)
		return (certain || aliases.IsAccessible(ref)) &&
			!slices.ContainsFunc(writers, func(w *il.Let) bool { return aliases.MayChangeLoad(w, ref) })
	}
	return h.p.IsSpeculable(let) || certain && h.p.IsPure(let)
}

// choose picks among the invariants that the rest of the loop reads.
func (h *hoister) choose() {
	h.countRegisters()
	for _, b := range h.loop.Blocks {
		for let := range b.All() {
			if h.isMovable(let.Dst()) {
				continue
			}
			for i, v := range let.Args {
				h.consider(v, i == 0 && h.foldsInto(let, v))
			}
		}
		for _, e := range b.Succs {
			for _, v := range e.Args {
				h.consider(v, false)
			}
		}
	}
	for _, v := range h.loop.Results() {
		h.consider(v, false)
	}
}

// foldsInto reports whether v, the first operand of user, will be part of user's instruction.
func (h *hoister) foldsInto(user *il.Let, v il.Value) bool {
	switch user.Op {
	case il.Load, il.Store:
		base, _ := h.p.SplitOffset(v)
		return base != v
	case il.If, il.Select:
		return h.p.DefBy(v, il.Cmp) != nil && !user.Type.IsVector()
	}
	return false
}

func (h *hoister) consider(v il.Value, folds bool) {
	if !h.isMovable(v) || h.values[v].chosen == h.loop {
		return
	}
	if folds {
		for _, arg := range h.p.Def(v).Args {
			h.consider(arg, false)
		}
		return
	}
	share, spare := h.loop.Share(h.loop.Home(v)), &h.spare[registerClass(h.p.TypeOf(v))]
	if share >= minShare && (*spare > 0 || share*float64(h.values[v].cost) >= worthASpill) {
		*spare--
		h.values[v].chosen = h.loop
	}
}

func registerClass(t il.Type) int {
	if t.IsInt() {
		return 0
	}
	return 1
}

// countRegisters estimates the registers that stay free through the whole loop.
func (h *hoister) countRegisters() {
	h.spare = [2]int{h.Features.IntRegisters - scratchRegisters, h.Features.FloatRegisters - scratchRegisters}
	for b, let := range h.loop.Lets() {
		if let.Op == il.Call && !h.isMovable(let.Dst()) && h.loop.Share(b) >= 2*minShare {
			// Only about a third of the integer registers survive a call.
			h.spare = [2]int{h.Features.IntRegisters / 3, 0}
		}
	}
	occupy := func(v il.Value) {
		if h.p.IsVar(v) && h.values[v].counted != h.loop {
			h.values[v].counted = h.loop
			h.spare[registerClass(h.p.TypeOf(v))]--
		}
	}
	for _, v := range h.loop.Header.Params {
		occupy(v)
	}
	for _, b := range h.loop.Blocks {
		for let := range b.All() {
			for _, v := range let.Args {
				if !h.isMovable(let.Dst()) && h.loop.Invariant(v) {
					occupy(v)
				}
			}
		}
	}
}

// move takes the chosen lets, and those that they depend on, to the preheader.
func (h *hoister) move() (moved bool) {
	l := h.loop
	for _, b := range slices.Backward(l.Blocks) {
		for _, let := range slices.Backward(b.Lets) {
			if h.values[let.Dst()].chosen == l {
				for _, v := range let.Args {
					h.values[v].chosen = l
				}
			}
		}
	}
	for _, b := range l.Blocks {
		b.Lets = slices.DeleteFunc(b.Lets, func(let *il.Let) bool {
			if h.values[let.Dst()].chosen != l {
				return false
			}
			l.Preheader.Lets, moved = append(l.Preheader.Lets, let), true
			l.SetHome(let.Dst(), l.Preheader)
			return true
		})
	}
	return moved
}
