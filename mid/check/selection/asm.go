package selection

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/machine"
)

// findAsm checks the homes of the results of the pure asm let l. They keep their variables, and their block.
func (c *Checker) findAsm(l *il.Let) bool {
	if !slices.ContainsFunc(l.Outs, func(v il.Value) bool { return c.vars[c.Replaced.Get(v)].isUsed }) {
		return true
	}
	m := c.after.Def(l.Dst())
	return m != nil && c.after.BlockOf(m).ID == c.before.BlockOf(l).ID && c.sameAsm(l, m)
}

// sameAsm reports whether the new let m runs the text of l on the operands of l, and whether the
// register allocator will put them where the constraints of l ask. It gives homes to the results.
func (c *Checker) sameAsm(l, m *il.Let) bool {
	if m.Op < c.target.Asm || !c.after.Info(m.Op).Is(il.Assembles) {
		return false
	}
	a, form := c.before.AssemblyOf(l), machine.AsmForm(m.Op-c.target.Asm)
	places, count := machine.AsmPlaces(nil, a, form)
	if len(m.Args) != count || !slices.Equal(m.Outs, l.Outs) || m.Args[machine.AsmCodeArg] != l.Args[0] || a.Labels > 0 ||
		(form.Effect() == machine.AsmActs) != (l.Op == il.Asm) {
		return false
	}
	inputs := l.Args[1:]
	for i, o := range a.Operands {
		ok := true
		if o.IsResult() {
			v := l.Outs[places[i].Index]
			ok, c.vars[v].home, c.vars[v].holds = !c.isNarrowAndZeroed(v), v, v
		} else if o.IsInput() {
			ok, inputs = c.passesToAsm(o, inputs[0], m, places[i]), inputs[1:]
		}
		if !ok || !o.IsBare() && !places[i].InMemory && !c.meetsConstraint(a, i, m, places) {
			return false
		}
	}
	assignable := c.machine.Volatile() | c.machine.Preserved
	return !slices.ContainsFunc(a.Clobbers, func(name string) bool { return c.target.Clobbered(name)&assignable&^m.Regs.Lost(il.I64) != 0 })
}

// passesToAsm reports whether the template of m finds the old value v as its operand o.
func (c *Checker) passesToAsm(o il.AsmOperand, v il.Value, m *il.Let, place machine.AsmPlace) bool {
	if !place.InMemory {
		return c.passes(v, m.Args[place.Index], false)
	}
	if !o.IsAddress() {
		load := c.before.DefBy(v, il.Load)
		if load == nil || load.Mem.Volatile || c.states[0][load.Mark] != c.states[1][m.Mark] || !c.target.MayLoad(o.Type) {
			return false
		}
		v = load.Args[0]
	}
	parts := m.Args[place.Index:][:machine.AddressArgs]
	return c.proves(func() bool {
		base, index, scale, displacement := c.now(parts[0]), c.now(parts[1]), c.now(parts[2]), c.now(parts[3])
		sum := c.binary(il.Add, il.I64, c.binary(il.Add, il.I64, base, c.binary(il.Mul, il.I64, index, scale)), displacement)
		return c.equal(sum, c.old(v), 64)
	})
}

// meetsConstraint reports whether any allocation that m allows puts operand i of the template where its constraint asks.
func (c *Checker) meetsConstraint(a *il.Assembly, i int, m *il.Let, places []machine.AsmPlace) bool {
	o, want := a.Operands[i], c.target.AsmRegister(a, i, places)
	values, reg := m.Args, m.Regs.Arg(places[i].Index)
	if o.IsResult() {
		values, reg = m.Outs, m.Regs.Out(places[i].Index)
	}
	x := &c.values[values[places[i].Index]]
	file := c.machine.RegistersFor(x.Type)
	switch result, isTied := want.Tie(); {
	case reg != want:
		return false
	case isTied:
		return file == c.machine.RegistersFor(c.values[m.Outs[result]].Type)
	case want != il.Nowhere:
		return file.Has(want) && m.Regs.Clobbers.Has(want) && !c.isContested(a, i, places)
	case o.Constraint == "i":
		return x.Kind == il.Number || x.Kind == il.SymAddr
	}
	return x.Kind == il.Variable && file&^c.target.Allowed(o.Places()) == 0 && (!o.IsEarly() || c.after.Info(m.Op).Is(il.EarlyOut))
}

// isContested reports whether the template needs the fixed register of operand i for something else at the same time.
func (c *Checker) isContested(a *il.Assembly, i int, places []machine.AsmPlace) bool {
	o, reg := a.Operands[i], c.target.AsmRegister(a, i, places)
	for j, other := range a.Operands {
		_, isTied := other.Tie()
		if j != i && !other.IsBare() && c.target.AsmRegister(a, j, places) == reg && (other.IsResult() == o.IsResult() || o.IsEarly() && !isTied) {
			return true
		}
	}
	return slices.ContainsFunc(a.Clobbers, func(name string) bool { return c.target.Clobbered(name).Has(reg) })
}
