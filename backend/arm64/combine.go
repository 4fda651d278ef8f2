package arm64

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// CombineAccesses joins selected lets that one load or store can do together:
// accesses to neighbouring memory, and an access with the step of its base.
//
//	let a = ldr p, 0 in
//	let b = ldr p, 8 in       =>     let q, a, b = ldr_update p, 16, post in
//	let q = add p, 16 in
func (t *target) CombineAccesses(p *il.Proc) bool {
	c := &combiner{Proc: p, left: p.UseCounts(), users: make([][2]user, len(p.Values))}
	c.dropUnused()
	for _, b := range p.Blocks {
		c.block = b
		c.pairs()
		c.updates()
		b.RemoveLets(func(l *il.Let) bool { return l == nil })
	}
	p.Justify(annot.Combination{Target: &t.description})
	return true
}

// The operands of an access. The values that a store writes follow them.
const (
	baseArg = iota
	offsetArg
	modifierArg
	addressArgs
)

type combiner struct {
	*il.Proc
	// block is the one at hand. A let that has been joined to another leaves nil in it.
	block *il.Block
	// left counts the uses of each variable that the walk has yet to meet, and users are the last two that it has met.
	left  []int32
	users [][2]user
}

type user struct {
	block *il.Block
	let   *il.Let
}

// dropUnused removes the lets that patterns have absorbed.
func (c *combiner) dropUnused() {
	for _, b := range slices.Backward(c.Blocks) {
		for i, l := range slices.Backward(b.Lets) {
			if len(l.Outs) == 1 && c.left[l.Dst()] == 0 && !c.IsAction(l) {
				for _, v := range l.Args {
					c.left[v]--
				}
				b.Lets[i] = nil
			}
		}
		b.RemoveLets(func(l *il.Let) bool { return l == nil })
	}
}

// offsetOf returns the offset of l, if it is an ordinary load or store at a constant distance from a register or a slot.
func (c *combiner) offsetOf(l *il.Let) (int64, bool) {
	if l.Op != opLoad.op() && l.Op != opStore.op() || l.Mem.Volatile {
		return 0, false
	}
	return c.IntValue(l.Args[offsetArg])
}

// registersOf returns the number of registers that an access moves.
func registersOf(l *il.Let) int64 { return int64(len(l.Outs) + len(l.Args) - addressArgs) }

// pairs moves a load up to its neighbour, or a store down to its neighbour.
func (c *combiner) pairs() {
	const window = 8
	lets := c.block.Lets
	for i, l := range lets {
		if _, ok := c.offsetOf(l); !ok || l.From < il.I32 {
			continue
		}
		for j := i - 1; j >= max(0, i-window); j-- {
			if lets[j] == nil || !c.areNeighbours(lets[j], l) {
				continue
			}
			moves, stays := i, j
			if l.Op == opStore.op() {
				moves, stays = j, i
			}
			if !slices.ContainsFunc(lets[j+1:i], func(between *il.Let) bool { return c.conflict(lets[moves], between) }) {
				c.join(lets[stays], lets[moves])
				lets[moves] = nil
			}
			break
		}
	}
}

func (c *combiner) areNeighbours(l, m *il.Let) bool {
	a, ok := c.offsetOf(l)
	if !ok || l.Op != m.Op || l.From != m.From || l.Args[baseArg] != m.Args[baseArg] || registersOf(l) != 1 {
		return false
	}
	b, _ := c.offsetOf(m)
	size := l.From.Size()
	return max(a, b)-min(a, b) == size && fitsPair(min(a, b), size)
}

// conflict reports whether the access l must keep its order with other, which may be nil.
func (c *combiner) conflict(l, other *il.Let) bool {
	if other == nil || !c.IsAction(other) && (l.Op == opLoad.op() || !c.Info(other.Op).Is(il.Reads)) {
		return false
	}
	a, _ := c.offsetOf(l)
	b, ok := c.offsetOf(other)
	return !ok || l.Args[baseArg] != other.Args[baseArg] || a < b+registersOf(other)*other.From.Size() && b < a+l.From.Size()
}

// join makes l do the access of its neighbour too.
func (c *combiner) join(l, neighbour *il.Let) {
	c.left[l.Args[baseArg]]--
	var values []il.Value
	if l.Op == opLoad.op() {
		c.Bind(l, neighbour.Dst())
		values = l.Outs
	} else {
		l.Args = append(l.Args, neighbour.Args[addressArgs])
		values = l.Args[addressArgs:]
	}
	if c.Values[neighbour.Args[offsetArg]].Bits < c.Values[l.Args[offsetArg]].Bits {
		slices.Reverse(values)
		l.Args[offsetArg], l.Type = neighbour.Args[offsetArg], neighbour.Type
	}
	l.Mem = il.Access{}
}

// stepOf returns the constant that l adds to an address, if that is all that it does.
func (c *combiner) stepOf(l *il.Let) (int64, bool) {
	if l.Op != opAdd.op() || l.Type != il.I64 {
		return 0, false
	}
	return c.IntValue(l.Args[1])
}

// updates joins the addition of a constant to an access from its operand or its
// result, if the old address is then needed no longer.
func (c *combiner) updates() {
	lets := c.block.Lets
	// steps holds the position of each addition whose result has had no use yet, under that and under its operand.
	steps := map[il.Value]int{}
	for i, l := range lets {
		if l == nil {
			continue
		}
		c.meet(l)
		if _, isAccess := c.offsetOf(l); isAccess {
			base := l.Args[baseArg]
			if at, ok := steps[base]; ok && c.left[lets[at].Args[0]] == 0 && c.update(l, lets[at], base) {
				delete(steps, lets[at].Dst())
				delete(steps, lets[at].Args[0])
				lets[at] = nil
			}
		}
		for _, v := range l.Args {
			if at, ok := steps[v]; ok && lets[at].Dst() == v {
				delete(steps, v)
				delete(steps, lets[at].Args[0])
			}
		}
		if _, isStep := c.stepOf(l); isStep {
			old := l.Args[0]
			if before := c.users[old][1]; c.left[old] == 0 && before.block == c.block && c.update(before.let, l, old) {
				lets[i] = nil
			} else {
				steps[old], steps[l.Dst()] = i, i
			}
		}
	}
	c.meet(c.block.Term)
	for _, e := range c.block.Succs {
		for _, v := range e.Args {
			c.left[v]--
		}
	}
}

func (c *combiner) meet(l *il.Let) {
	for _, v := range l.Args {
		if c.IsVar(v) {
			c.left[v]--
			c.users[v] = [2]user{{c.block, l}, c.users[v][0]}
		}
	}
}

// update makes l do the addition too, if l is an access from base, which is the operand or the result of that addition.
func (c *combiner) update(l, addition *il.Let, base il.Value) bool {
	offset, ok := c.offsetOf(l)
	isBase := func(v il.Value) bool { return v == addition.Args[0] || v == addition.Dst() }
	if !ok || l.Args[baseArg] != base || slices.ContainsFunc(l.Args[addressArgs:], isBase) {
		return false
	}
	step, _ := c.stepOf(addition)
	if base == addition.Dst() {
		offset += step
	}
	fits := fitsUnscaled(step)
	if registersOf(l) == 2 {
		fits = fitsPair(step, l.From.Size())
	}
	if !fits || offset != 0 && offset != step {
		return false
	}
	mod := postIndex
	if offset == step {
		mod = preIndex
	}
	if l.Op = opLoadUpdate.op(); len(l.Outs) == 0 {
		l.Op = opStoreUpdate.op()
	}
	l.Args[baseArg], l.Args[offsetArg], l.Args[modifierArg] = addition.Args[0], addition.Args[1], c.Int(il.I32, int64(mod))
	loaded := slices.Clone(l.Outs)
	l.Type, l.Outs = il.I64, nil
	for _, v := range slices.Insert(loaded, 0, addition.Dst()) {
		c.Bind(l, v)
	}
	return true
}
