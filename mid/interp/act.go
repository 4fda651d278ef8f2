package interp

import "minicc/mid/il"

// act runs an operation that concerns memory, the stack or the outside world. No operand is poison.
func (m *machine) act(l *il.Let, args []datum) (result datum) {
	if m.watched && (l.Mem.Volatile || l.Op.Is(il.Atomic)) {
		m.watchLet(l, args)
	}
	switch l.Op {
	case il.Load, il.AtomicLoad:
		if at := args[0].Bits(); l.Mem.Volatile && args[0].object == nil && (at == m.base || at == m.base+8) {
			m.unsupported("a walk along the chain of frames")
		}
		return m.load(l.Type, &args[0], l.Mem)
	case il.Store, il.AtomicStore:
		m.store(&args[0], &args[1], l.Mem)
	case il.MemCopy:
		m.copyMemory(&args[0], &args[1], m.decide(&args[2], "a length"))
	case il.MemSet:
		m.setMemory(&args[0], &args[1], m.decide(&args[2], "a length"))
	case il.AtomicSwap, il.AtomicAdd, il.AtomicCAS:
		return m.update(l, &args[0], args[1:])
	case il.Extern:
		action := m.proc.Values[l.Args[0]].Sym.Name
		if !m.AsC {
			return m.event(action, args[1:])
		}
		m.check(action, args[1:])
	case il.Alloca:
		if m.AsC && m.decide(&args[0], "a length") < 0 {
			m.stuck("an array on the stack with a negative size, of %d bytes", args[0].Bits())
		}
		return m.newOnStack(temporary, "", m.decide(&args[0], "a length"), args[1].Bits()).pointer(0)
	case il.StackSave:
		return number(m.sp)
	case il.StackRestore:
		sp := m.decide(&args[0], "an address")
		if sp >= m.base || !isOnStack(sp) {
			m.stuck("stackrestore is given %#x, which no stacksave of this call gave", uint64(sp))
		}
		m.cutStack(sp)
	case il.VaStart:
		m.storeWord(args[0], m.varargs)
	case il.VaArg:
		return m.nextArgument(args[0], l.Sig.Params[0])
	case il.FrameAddr:
		return number(m.base)
	case il.ReturnAddr:
		return m.addressOf(m.frames[max(len(m.frames)-2, 0)].proc.Sym).with(provenance{})
	case il.Fence, il.Prefetch:
	case il.Barrier:
		for i := range args {
			args[i].escape()
		}
	default: // a volatile floating-point operation
		return m.compute(l, args)
	}
	return result
}

// update runs an atomic read-modify-write, and returns the old value.
func (m *machine) update(l *il.Let, address *datum, args []datum) datum {
	old, value := m.load(l.Type, address, l.Mem), args[len(args)-1]
	switch operands := []datum{old, args[0]}; l.Op {
	case il.AtomicAdd:
		value = m.scalar(operation{op: il.Add, t: l.Type}, operands)
		args[0].escape()
	case il.AtomicCAS:
		if m.AsC { // it may compare padding
			operands[0].flaws, operands[1].flaws = nil, nil
		}
		if same := m.scalar(operation{op: il.Cmp, t: il.I8, cond: il.Eq}, operands); m.decide(&same, "a branch") == 0 {
			return old
		}
	}
	m.store(address, &value, l.Mem)
	return old
}
