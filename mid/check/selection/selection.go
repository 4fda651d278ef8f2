// Package selection decides that machine lets mean what the IL did that they were selected for.
//
// The blocks and edges must be the same, and each block must make the same actions, in order. Each
// old value that the new code uses has a home: a variable whose register holds it, with zeros above it
// if the witness says so. That is shown let by let, in the order of dominance:
//
//	the homes of the values before l hold them
//	------------------------------------------------------------------------------------------
//	the meaning of the machine lets that bind the home of l's result = l, on the same leaves
//
// and likewise for the operands of actions and the arguments of edges. Both sides become terms, in
// which a load names the state of memory, so that none can pass a store. The comparisons in them
// are decided both ways, and the rest must be equal by congruence, as sums, bit by bit, or lane by lane.
// No rule of selection is consulted, so a false rule is rejected as a wrong search for an address is.
//
// The meanings are the target's, and are trusted: see package machine.
package selection

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// Checker keeps its memory from one step to the next. The zero Checker is ready for use.
type Checker struct {
	algebra
	annot.Selection
	before, after *shadow.Proc
	target        *machine.Description
	machine       *il.Machine
	meanings      []machine.Meaning // by operation
	reading       machine.Reading

	vars      []variable
	states    [2][]int32 // by the mark of an old let, and of a new one: the state of memory before it
	partners  []il.Mark  // by the mark of an old action: the new one
	tables    []int64    // by block: one more than the number of its jump table
	registers []il.Location
	accesses  []*il.Let
	// isFrameless is set once the old code has been found to have no use for its frame.
	isFrameless bool

	// The goal at hand.
	goals, cases   int32
	leaves, opened []il.Value
	operands       []value
	// isStuck is set if this case cannot be read.
	isStuck bool
}

// start checks that the blocks and edges are the same, apart from the parameters of the entry.
func (c *Checker) start(before, after *shadow.Proc, target *machine.Description) error {
	if c.machine != after.Machine || c.target != target {
		c.machine, c.target, c.meanings = after.Machine, target, make([]machine.Meaning, len(after.Machine.Ops))
	}
	c.before, c.after, c.values, c.reading = before, after, after.Values, machine.Reading{Algebra: &c.algebra, Target: target}
	c.vars, c.goals, c.cases = shadow.Cleared(c.vars, len(after.Values)), 0, 0
	sameBlock := func(old, b *il.Block) bool {
		sameEdge := func(x, y il.Edge) bool { return x.To.ID == y.To.ID }
		return (b.ID == 0 || slices.Equal(old.Params, b.Params)) && slices.EqualFunc(old.Succs, b.Succs, sameEdge)
	}
	if !slices.EqualFunc(before.Blocks, after.Blocks, sameBlock) {
		return check.Site{Proc: &after.Proc}.Violates("same blocks", "a block or an edge has changed")
	}
	return nil
}

// Check decides on the selection of after for before.
func (c *Checker) Check(before, after *shadow.Proc, w annot.Selection) error {
	if err := c.start(before, after, w.Target); err != nil {
		return err
	}
	c.Selection, c.isFrameless, c.partners = w, false, shadow.Cleared(c.partners, before.NumLets())
	c.states = [2][]int32{shadow.Cleared(c.states[0], before.NumLets()), shadow.Cleared(c.states[1], after.NumLets())}
	c.tables = shadow.Cleared(c.tables, len(before.Blocks))
	for n, b := range w.Tables {
		c.tables[b.ID] = int64(n + 1)
	}
	c.findUses()
	state := int32(0)
	for _, b := range before.Blocks {
		for _, v := range b.Params {
			c.vars[v].holds, c.vars[v].home = v, v
		}
		state++
		if err := c.pairActions(b, after.Blocks[b.ID], &state); err != nil {
			return err
		}
		if err := c.block(b, after.Blocks[b.ID]); err != nil {
			return err
		}
	}
	return nil
}

// findUses marks the variables that the new code needs. The lets of the others do nothing, and DVE removes them.
func (c *Checker) findUses() {
	use := func(operands []il.Value) {
		for _, x := range operands {
			c.vars[x].isUsed = true
		}
	}
	for _, b := range slices.Backward(c.after.Blocks) {
		for _, e := range b.Succs {
			use(e.Args)
		}
		use(b.Term.Args)
		for _, l := range slices.Backward(b.Lets) {
			if c.after.IsAction(l) || slices.ContainsFunc(l.Outs, func(x il.Value) bool { return c.vars[x].isUsed }) {
				use(l.Args)
			}
		}
	}
}

// pairActions gives each action of an old block, and its terminator, a partner in the new one. It numbers the states of memory.
func (c *Checker) pairActions(old, b *il.Block, state *int32) error {
	at := 0
	next := func() *il.Let {
		for ; at < len(b.Lets); at++ {
			l := b.Lets[at]
			if c.states[1][l.Mark] = *state; c.after.IsAction(l) {
				at++
				return l
			}
		}
		c.states[1][b.Term.Mark] = *state
		return b.Term
	}
	if b.ID == 0 {
		if l := next(); l.Op != c.target.Enter || !slices.Equal(l.Outs, old.Params) || len(b.Params) > 0 || slices.ContainsFunc(l.Outs, c.isNarrowAndZeroed) {
			return c.after.At(l).Violates("same actions", "the parameters are not bound as they were")
		}
	}
	for l := range old.All() {
		// A volatile operation on floats is kept by a barrier after it, and need only stay between the same actions.
		isAction := c.before.IsAction(l) && !l.Op.Is(il.Computes) || l.Op == il.FrameAddr
		if c.states[0][l.Mark] = *state; !isAction && l != old.Term {
			continue
		}
		partner := next()
		if c.partners[l.Mark] = partner.Mark; (l == old.Term) != (partner == b.Term) && (partner.Op != c.target.TailCall || l.Op != il.Call) {
			return c.before.At(l).Violates("same actions", "%v has become %v", l.Op, partner.Op)
		}
		for _, v := range l.Args {
			if l.Op == il.Barrier && c.before.IsVar(v) {
				if keeper := next(); keeper.Op != il.Barrier || !slices.Equal(keeper.Args, []il.Value{c.Replaced.Get(v)}) {
					return c.before.At(l).Violates("same actions", "no barrier keeps %v", v)
				}
			}
		}
		if l.Op.Is(il.Writes) || l.Mem.Volatile {
			*state++
		}
	}
	return nil
}

func (c *Checker) isNarrowAndZeroed(v il.Value) bool {
	t := c.values[v].Type
	return t.IsInt() && t != il.I64 && c.Zeroed(v)
}

func (c *Checker) block(old, b *il.Block) error {
	for l := range old.All() {
		if partner := c.after.Let(c.partners[l.Mark]); partner != nil && !c.sameAction(l, partner) {
			return c.before.At(l).Violates("same actions", "%v does not do what %v did", partner.Op, l.Op)
		} else if partner == nil && !c.findHome(l) {
			return c.before.At(l).Violates("same values", "no register surely holds %v, which is the result of %v", l.Dst(), l.Op)
		}
	}
	for i, e := range old.Succs {
		for j, v := range e.Args {
			if !c.passes(v, b.Succs[i].Args[j], c.isNarrowAndZeroed(e.To.Params[j])) {
				return c.before.At(old.Term).Violates("same values", "%v does not surely get %v", e.To.Params[j], v)
			}
		}
	}
	return nil
}

// passes reports whether to copy x gives the old value v, and if zeroed, zeros above it.
func (c *Checker) passes(v, x il.Value, zeroed bool) bool {
	if !c.after.IsVar(x) {
		return x == v && (!zeroed || c.values[x].Kind == il.Number)
	}
	return c.vars[v].home == x && (!zeroed || c.vars[x].holds == v && c.Zeroed(v)) ||
		c.sameClass(v, x) && c.proves(func() bool { now := c.now(x); return c.contains(now, c.old(v), zeroed) })
}

func (c *Checker) sameClass(v, x il.Value) bool {
	return c.machine.RegistersFor(c.values[v].Type) == c.machine.RegistersFor(c.values[x].Type)
}

// contains reports whether a register has x at its bottom, and if zeroed, zeros above it.
func (c *Checker) contains(register, x value, zeroed bool) bool {
	if x.Type.IsVector() {
		return width(register.Type) >= width(x.Type) && c.refines(register, x)
	}
	return width(register.Type) >= width(x.Type) && c.equal(register, x, max(width(x.Type), 1)) &&
		(!zeroed || c.equal(register, c.whole(as(register, x.Type), true), 64))
}

// means reports whether result i of the new let m is that of the old let l, or whether they do the same.
func (c *Checker) means(m *il.Let, i int, l *il.Let) bool {
	zeroed := c.isNarrowAndZeroed(l.Dst())
	by := func(lemma machine.Meaning) bool {
		return c.proves(func() bool { now := c.result(m, i); return c.contains(now, c.computed(l, lemma), zeroed) })
	}
	if by(nil) {
		return true
	}
	lemma := c.target.Lemma(l.Op.Info().Name)
	return lemma != nil && by(lemma)
}

// findHome checks the witness's home for the result of the old let l, which is no action.
func (c *Checker) findHome(l *il.Let) bool {
	if l.Op.Is(il.Assembles) {
		return c.findAsm(l)
	}
	v := l.Dst()
	x := c.Replaced.Get(v)
	m, isTaken := c.after.Def(x), c.vars[x].holds != il.None
	switch {
	case !c.vars[x].isUsed:
		return true
	case !c.sameClass(v, x) || c.after.Home(x) == nil || !c.before.Blocks[c.after.Home(x).ID].Dominates(c.before.BlockOf(l)):
		return false
	case l.Mem.Volatile && (m == nil || c.states[1][m.Mark] != c.states[0][l.Mark]):
		return false
	case isTaken && c.proves(func() bool { now := c.now(x); return c.contains(now, c.computed(l, nil), false) }):
	case m != nil && !c.after.IsAction(m) && c.means(m, slices.Index(m.Outs, x), l):
	default:
		return false
	}
	// A constant is read as itself wherever it is made.
	if c.vars[v].home = x; !isTaken && m.Op != il.Copy && c.after.Home(x).ID == c.before.BlockOf(l).ID {
		c.vars[x].holds = v
	}
	return true
}

// sameAction reports whether the new action or terminator m does what the old one l did. It gives homes to the results.
func (c *Checker) sameAction(l, m *il.Let) bool {
	same := false
	switch l.Op {
	case il.Jump, il.Trap, il.Unreachable, il.Barrier:
		same = m.Op == l.Op
	case il.Asm:
		return c.sameAsm(l, m)
	case il.Call:
		same = (m.Op == c.target.Call || m.Op == c.target.TailCall) && c.sameCall(l, m)
	case il.Return:
		same = m.Op == c.target.Return && c.sameOperands(l, m) && c.returnsInPlace(m) || m.Op == c.target.TailCall && c.mayJump(l, m)
	case il.Syscall:
		same = m.Op == c.target.Syscall && c.sameOperands(l, m)
	default:
		same = l.Mem.Volatile == m.Mem.Volatile && (len(m.Outs) == len(l.Outs) || l.Op == il.AtomicStore) &&
			slices.Equal(l.Cases, m.Cases) && c.means(m, 0, l)
	}
	for i, v := range l.Outs {
		if same && m.Op != c.target.TailCall {
			same = i < len(m.Outs) && c.sameClass(v, m.Outs[i]) && (l.Op == il.Load || !c.isNarrowAndZeroed(v))
			c.vars[v].home, c.vars[m.Outs[i]].holds = m.Outs[i], v
		}
	}
	return same
}
