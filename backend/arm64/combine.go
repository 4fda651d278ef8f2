package arm64

import (
	"slices"

	"minicc/mid/il"
)

// combineAccesses joins selected lets that one load or store can do together:
// accesses to neighbouring memory, and an access with the step of its base.
//
//	let a = ldr p, 0 in
//	let b = ldr p, 8 in       =>     let q, a, b = ldr_update p, 16, post in
//	let q = add p, 16 in
func combineAccesses(p *il.Proc) {
	c := &combiner{Proc: p, left: p.UseCounts(), lastUser: make([]user, len(p.Values))}
	c.dropUnused()
	for _, b := range p.Blocks {
		c.block = b
		c.pairs()
		c.updates()
		b.Lets = slices.DeleteFunc(b.Lets, func(l *il.Let) bool { return l == nil })
	}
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
	// left counts the uses of each variable that the walk has yet to meet, and lastUser is the last that it has met.
	left     []int32
	lastUser []user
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
		b.Lets = slices.DeleteFunc(b.Lets, func(l *il.Let) bool { return l == nil })
	}
}

// offsetOf returns the offset of l, if it is an ordinary load or store at a constant distance from a register or a slot.
func (c *combiner) offsetOf(l *il.Let) (int64, bool) {
	if l.Op != opLoad.op() && l.Op != opStore.op() || l.Mem.Volatile || c.Values[l.Args[baseArg]].Kind == il.SymAddr {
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
	if l == nil || l.Op != opAdd.op() || l.Type != il.I64 {
		return 0, false
	}
	return c.IntValue(l.Args[1])
}

// updates joins the addition that is the last use of an address to the access just before or after it.
func (c *combiner) updates() {
	lets := c.block.Lets
	steps := map[il.Value]int{} // where the steps are whose results have had no use yet
	for i, l := range lets {
		if l == nil {
			continue
		}
		if len(l.Args) > 0 {
			if at, ok := steps[l.Args[baseArg]]; ok && c.update(l, lets[at], lets[at].Dst()) {
				delete(steps, lets[at].Dst())
				lets[at] = nil
			}
		}
		if _, ok := c.stepOf(l); ok && c.left[l.Args[0]] == 1 {
			if last := c.lastUser[l.Args[0]]; last.block == c.block && c.update(last.let, l, l.Args[0]) {
				lets[i] = nil
				continue
			}
			steps[l.Dst()] = i
		}
		c.meet(l)
		for _, v := range l.Args {
			delete(steps, v)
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
			c.lastUser[v] = user{c.block, l}
		}
	}
}

// update makes l do the addition too, if l is an access from base, which is the operand or the result of that addition.
func (c *combiner) update(l, addition *il.Let, base il.Value) bool {
	offset, ok := c.offsetOf(l)
	if !ok || l.Args[baseArg] != base || slices.Contains(l.Args[addressArgs:], base) || slices.Contains(l.Args[addressArgs:], addition.Args[0]) {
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
