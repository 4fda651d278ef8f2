package selection

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/machine"
)

// This file reads both procedures into terms, for one goal at a time.
//
// The new code is read by its meanings, back to the variables that are known to hold old values.
// Those are the goal's leaves. The old code is then read back to the same leaves.

// variable is what is known of a handle.
type variable struct {
	// holds is the old value that a new variable has been shown to hold. home is the new variable that holds an old one.
	holds, home il.Value
	isUsed      bool
	// leafOf is the last goal that had it as a leaf, and the others are the last cases in which it was read.
	leafOf, newIn, oldIn int32
	now, old             value
}

// proves reports whether the goal holds, which must read the new code first.
func (c *Checker) proves(goal func() bool) bool {
	inOneCase := func() bool {
		c.cases, c.isStuck = c.cases+1, false
		return goal() && !c.isStuck
	}
	if c.goals, c.leaves, c.opened = c.goals+1, c.leaves[:0], c.opened[:0]; c.inAllCases(inOneCase) {
		return true
	}
	// A machine let may use a value in one place, and absorb its let in another. Such a leaf is a function of the others.
	known := map[il.Value]bool{}
	derived := slices.DeleteFunc(slices.Clone(c.leaves), func(x il.Value) bool { return !c.isDerived(c.vars[x].holds, known) })
	for subset := 1; subset < 1<<min(len(derived), maxQuestions); subset++ {
		c.opened = c.opened[:0]
		for i, x := range derived {
			if subset>>i&1 == 1 {
				c.opened = append(c.opened, x)
			}
		}
		if c.inAllCases(inOneCase) {
			return true
		}
	}
	return false
}

func (c *Checker) isLeaf(x il.Value) bool {
	return c.vars[x].leafOf == c.goals && !slices.Contains(c.opened, x)
}

// isDerived reports whether the old code computes v from leaves and constants alone.
func (c *Checker) isDerived(v il.Value, known map[il.Value]bool) bool {
	is, ok := known[v]
	if l := c.before.Def(v); !ok && isFunction(l) {
		is = !slices.ContainsFunc(l.Args, func(u il.Value) bool {
			return c.before.IsVar(u) && !c.isLeaf(c.vars[u].home) && !c.isDerived(u, known)
		})
		known[v] = is
	}
	return is
}

// isFunction reports whether the old let l, which may be nil, depends only on its operands and on the state of memory.
func isFunction(l *il.Let) bool {
	return l != nil && !l.Mem.Volatile && (l.Op.Is(il.Computes) || l.Op == il.Load)
}

func (c *Checker) stuck() value {
	c.isStuck = true
	return c.unknown(il.I64)
}

// constant returns an operand that is no variable.
func (c *Checker) constant(v il.Value) value {
	switch info, at := &c.values[v], &c.vars[v]; info.Kind {
	case il.SymAddr, il.SlotAddr:
		return c.binary(il.Add, il.I64, c.make(unknown, il.I64, int64(v), value{}, value{}, value{}), number(info.Bits))
	case il.Packed:
		return c.make(unknown, info.Type, int64(v), value{}, value{}, value{})
	case il.Undef:
		if at.newIn != c.cases {
			at.newIn, at.now = c.cases, c.arbitrary(info.Type)
		}
		return at.now
	case il.Absent:
		return number(0)
	default:
		return machine.Constant(info.Type, info.Bits)
	}
}

// whole returns all that the register of x holds, where x is at its bottom.
func (c *Checker) whole(x value, isZeroed bool) value {
	switch {
	case !x.Type.IsInt() || x.Type == il.I64:
		return x
	case isZeroed:
		return c.extend(il.ZExt, il.I64, x, x.Type.Bits())
	}
	return c.Pad(x, il.I64)
}

// now returns an operand of the new code. An integer variable is its whole register.
func (c *Checker) now(x il.Value) value {
	at := &c.vars[x]
	switch def := c.after.Def(x); {
	case c.after.IsConst(x) || x == il.None:
		return c.constant(x)
	case at.newIn == c.cases:
	case at.holds != il.None:
		at.newIn, at.now = c.cases, c.whole(c.leaf(x), c.Zeroed(at.holds))
	case def == nil || c.after.IsAction(def):
		return c.stuck()
	default:
		at.newIn, at.now = c.cases, c.result(def, slices.Index(def.Outs, x))
	}
	return at.now
}

// leaf returns the old value that x holds. All that is known of it is how it has been extended, or that its lanes are alike.
func (c *Checker) leaf(x il.Value) value {
	v := c.vars[x].holds
	if slices.Contains(c.opened, x) {
		return c.old(v)
	} else if c.vars[x].leafOf != c.goals {
		c.vars[x].leafOf, c.leaves = c.goals, append(c.leaves, x)
	}
	t := c.values[v].Type
	switch l := c.before.Def(v); {
	case l != nil && l.Op == il.Splat:
		return c.Apply(il.Splat, t, 0, [3]value{c.unknown(t.Elem())})
	case l == nil || !t.IsInt():
	case l.Op == il.SExt || l.Op == il.ZExt:
		return c.extend(l.Op, t, c.unknown(t), c.values[l.Args[0]].Type.Bits())
	case l.Op == il.Cmp:
		return c.extend(il.ZExt, t, c.unknown(t), 1)
	}
	return c.unknown(t)
}

// result returns what the new let l leaves in the register of result i, or its action.
func (c *Checker) result(l *il.Let, i int) value {
	if l.Op == il.Copy {
		return c.whole(c.now(l.Args[0]), c.values[l.Args[0]].Kind == il.Number)
	}
	results := c.read(l, c.now, c.states[1][l.Mark])
	if results[1].Type != il.Void && len(l.Outs) < 2 {
		return c.stuck()
	} else if len(l.Outs) == 0 {
		return results[0]
	}
	// The variable's type chooses its register, and says how much of that a copy keeps.
	if t, made := c.values[l.Outs[i]].Type, results[i].Type; t.IsInt() != made.IsInt() || !t.IsInt() && t.Size() < made.Size() {
		return c.stuck()
	}
	return c.whole(results[i], false)
}

// read returns the results of a machine let, by its meaning.
func (c *Checker) read(l *il.Let, operand func(il.Value) value, state int32) machine.Results {
	start := len(c.operands)
	for i, x := range l.Args {
		v := machine.Operand(operand(x), l, i, &c.values[x])
		c.operands = append(c.operands, v)
	}
	c.state, c.isNew = state, true
	results, ok := c.reading.Read(c.meaning(l.Op), l, c.operands[start:])
	if c.operands, c.isNew = c.operands[:start], false; !ok {
		return machine.Results{c.stuck()}
	}
	return results
}

// meaning returns that of an operation, or nil.
func (c *Checker) meaning(op il.Op) machine.Meaning {
	if op < il.FirstMachineOp {
		return nil
	}
	m := &c.meanings[op-il.FirstMachineOp]
	if *m == nil {
		*m = c.target.Meaning(c.after.Info(op).Name)
	}
	return *m
}

// old returns an operand of the old code.
func (c *Checker) old(v il.Value) value {
	at := &c.vars[v]
	switch l := c.before.Def(v); {
	case !c.before.IsVar(v):
		return c.constant(v)
	case at.home != il.None && (c.isLeaf(at.home) || c.after.DefBy(at.home, il.Copy) != nil || !isFunction(l)):
		return c.reading.As(c.now(at.home), c.values[v].Type)
	case !isFunction(l):
		return c.stuck()
	case at.oldIn != c.cases:
		at.oldIn, at.old = c.cases, c.computed(l, nil)
	}
	return at.old
}

// otherHalf returns the old let that sets one lane of a pair, if l then sets the other, and the new code does not start from it.
func (c *Checker) otherHalf(l *il.Let) *il.Let {
	if l.Op != il.SetLane || l.Type.Lanes() != 2 {
		return nil
	}
	other := c.before.DefBy(l.Args[0], il.SetLane)
	if other == nil || c.values[other.Args[1]].Bits == c.values[l.Args[1]].Bits || c.isLeaf(c.vars[l.Args[0]].home) {
		return nil
	}
	return other
}

// computed returns what the old let l computes or does: as it stands, or in the way of a lemma.
func (c *Checker) computed(l *il.Let, lemma machine.Meaning) value {
	var args [3]value
	for i, v := range l.Args {
		if other := c.otherHalf(l); i == 0 && other != nil { // what both overwrite is not read
			args[i] = c.Apply(il.SetLane, l.Type, 0, [3]value{c.unknown(l.Type), c.old(other.Args[1]), c.old(other.Args[2])})
		} else {
			args[i] = c.old(v)
		}
	}
	n := len(l.Args)
	if l.Op == il.Switch {
		n, args[1] = 2, c.binary(il.Opaque, il.I64, number(c.tables[c.before.BlockOf(l).ID]-1), value{})
	}
	if c.state = c.states[0][l.Mark]; lemma == nil {
		return c.Apply(l.Op, l.Type, l.Cond, args)
	}
	results, ok := c.reading.Read(lemma, l, slices.Clone(args[:n]))
	if !ok {
		return c.stuck()
	}
	return as(results[0], l.Type)
}
