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
	if len(m.Args) != count || len(m.Outs) != len(l.Outs) || m.Args[machine.AsmCodeArg] != l.Args[0] || a.Labels > 0 ||
		(form.Effect() == machine.AsmActs) != (l.Op == il.Asm) {
		return false
	}
	inputs, results := l.Args[1:], l.Outs
	for i, o := range a.Operands {
		ok := true
		if o.IsResult() {
			v := results[0]
			ok, results = m.Outs[places[i].Out] == v && !c.isNarrowAndZeroed(v), results[1:]
			c.vars[v].home, c.vars[v].holds = v, v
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
		return c.passes(v, m.Args[place.Arg], false)
	}
	if !o.IsAddress() {
		load := c.before.DefBy(v, il.Load)
		if load == nil || load.Mem.Volatile || c.states[0][load.Mark] != c.states[1][m.Mark] || !c.target.MayLoad(o.Type) {
			return false
		}
		v = load.Args[0]
	}
	parts := m.Args[place.Arg:][:machine.AddressArgs]
	return c.proves(func() bool {
		base, index, scale, displacement := c.now(parts[0]), c.now(parts[1]), c.now(parts[2]), c.now(parts[3])
		sum := c.binary(il.Add, il.I64, c.binary(il.Add, il.I64, base, c.binary(il.Mul, il.I64, index, scale)), displacement)
		return c.equal(sum, c.old(v), 64)
	})
}

// meetsConstraint reports whether any allocation that m allows puts operand i of the template where its constraint asks.
func (c *Checker) meetsConstraint(a *il.Assembly, i int, m *il.Let, places []machine.AsmPlace) bool {
	o, fixed, sharing := a.Operands[i], c.target.FixedRegister(a, i), machine.AsmForm(m.Op-c.target.Asm).Sharing()
	x, reg := il.None, il.Nowhere
	if o.IsResult() {
		x, reg = m.Outs[places[i].Out], m.Regs.Out(places[i].Out)
	} else {
		x, reg = m.Args[places[i].Arg], m.Regs.Arg(places[i].Arg)
	}
	file := c.machine.RegistersFor(c.values[x].Type)
	switch _, isTied := o.Tie(); {
	case reg != fixed:
		return false
	case fixed != il.Nowhere:
		return file.Has(fixed) && m.Regs.Clobbers.Has(fixed) && !c.isContested(a, i)
	case o.Constraint == "i":
		return c.values[x].Kind == il.Number || c.values[x].Kind == il.SymAddr
	case !c.after.IsVar(x):
		return false
	case isTied: // the copy to the result must not overwrite another operand
		return sharing != machine.AsmShares && places[i].Arg == machine.AsmTiedArg && file == c.machine.RegistersFor(c.values[m.Dst()].Type)
	case o.IsEarly() && sharing != machine.AsmEarly:
		if tied := m.Args[machine.AsmTiedArg]; sharing == machine.AsmShares || tied == il.None || slices.Contains(m.Args[1:], tied) {
			return false
		}
	}
	return file&^c.target.Allowed(o.Places()) == 0
}

// isContested reports whether another operand of the template needs the fixed register of operand i at the same time.
func (c *Checker) isContested(a *il.Assembly, i int) bool {
	o, reg := a.Operands[i], c.target.FixedRegister(a, i)
	for j, other := range a.Operands {
		_, isTied := other.Tie()
		if j != i && !other.IsBare() && c.target.FixedRegister(a, j) == reg && (other.IsResult() == o.IsResult() || o.IsEarly() && !isTied) {
			return true
		}
	}
	return slices.ContainsFunc(a.Clobbers, func(name string) bool { return c.target.Clobbered(name).Has(reg) })
}
