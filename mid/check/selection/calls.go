package selection

import (
	"slices"

	"minicc/mid/il"
)

func (c *Checker) sameOperands(l, m *il.Let) bool {
	return slices.EqualFunc(l.Args, m.Args, func(v, x il.Value) bool { return c.passes(v, x, false) })
}

// returnsInPlace reports whether the operands of m are in the convention's registers for results. The address of an aggregate may come first.
func (c *Checker) returnsInPlace(m *il.Let) bool {
	c.registers = c.Registers(c.registers[:0], c.before.Sig)
	first := int(il.Truth(c.before.Sig.ResultAgg != nil))
	for i, reg := range c.registers[len(c.before.Sig.Params):] {
		if first+i < len(m.Args) && m.Regs.Arg(first+i) != reg {
			return false
		}
	}
	return first == 0 || len(m.Args) == 0 || m.Regs.Arg(0) != il.Nowhere
}

// sameCall reports whether m has the callee of l, and its arguments and results in the registers of the convention.
// The other arguments have been stored in the frame already.
func (c *Checker) sameCall(l, m *il.Let) bool {
	c.registers = c.Registers(c.registers[:0], l.Sig)
	at, floats := 1, int64(0)
	for i, v := range l.Args[1:] {
		if reg := c.registers[i]; reg != il.Nowhere {
			if at >= len(m.Args) || m.Regs.Arg(at) != reg || !c.passes(v, m.Args[at], false) {
				return false
			}
			at, floats = at+1, floats+il.Truth(c.machine.Floats.Has(reg))
		} else if m.Op == c.target.TailCall {
			return false
		}
	}
	if l.Sig.Variadic && c.target.FloatCount != il.Nowhere {
		if at >= len(m.Args) || m.Regs.Arg(at) != c.target.FloatCount || !c.after.IsInt(m.Args[at], floats) {
			return false
		}
		at++
	}
	for i := range m.Outs {
		if i >= len(l.Outs) || m.Regs.Out(i) != c.registers[len(l.Sig.Params)+i] {
			return false
		}
	}
	return at == len(m.Args) && c.passes(l.Args[0], m.Args[0], false)
}

// mayJump reports whether the call before the Return l may leave the procedure as the jump m. What the callee
// gives must be what l gives, or be nothing that has to be popped, and the callee must not reach the frame.
func (c *Checker) mayJump(l, m *il.Let) bool {
	call := c.before.Let(l.Mark - 1)
	if call == nil || c.partners[call.Mark] != m.Mark {
		return false
	}
	passesOn := slices.Equal(l.Args, call.Outs) && len(l.Args) > 0 && c.before.Sig.ResultAgg == nil
	c.isFrameless = c.isFrameless || !c.usesFrame()
	return c.isFrameless && (passesOn || len(l.Args) == 0 && !slices.Contains(call.Sig.Results, il.F80))
}

// usesFrame reports whether the old code has any address in its frame, or may be entered again.
func (c *Checker) usesFrame() bool {
	for _, b := range c.before.Blocks {
		for operands := range b.Operands() {
			if slices.ContainsFunc(operands, func(v il.Value) bool { return c.values[v].Kind == il.SlotAddr }) {
				return true
			}
		}
		for _, l := range b.Lets {
			if l.Op == il.Alloca || l.Op == il.FrameAddr || l.Op == il.StackSave || l.Op == il.Call && c.before.ReturnsTwice(l) {
				return true
			}
		}
	}
	return false
}
