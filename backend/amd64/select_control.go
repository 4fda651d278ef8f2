package amd64

import (
	"minicc/backend/isel"
	"minicc/backend/lower"
	"minicc/mid/il"
)

func (s *selector) call(l *il.Let) {
	m, passing := s.Call(l, opCall.op(), opTailCall.op())
	if l.Sig.Variadic {
		m.Args, m.Regs.Args = append(m.Args, s.Int(il.I32, int64(passing.Floats))), append(m.Regs.Args, rax)
		m.Regs.Clobbers |= il.Regs(rax)
	}
	if s.v3 {
		m.Regs.ClobbersWide = floatRegisters // by vzeroupper
	}
}

func (s *selector) jumpTable(l *il.Let) {
	table, index := s.NewTable(), s.Reg(l.Args[0])
	if !s.Options.PIC {
		s.Terminate(opJumpTable.op(), index, table)
		return
	}
	start := s.make(opTableAddress, il.I64, table)
	distance := s.NewVar(il.I64, "")
	s.Let(opSignExtend.with(fromMemory), il.I64, distance, s.operandsOf(address{base: start, index: index, scale: 4})...).From = il.I32
	s.Terminate(opJumpTable.op(), s.make(opAdd, il.I64, distance, start))
}

// system selects the operations on the stack, threads and the kernel.
func (s *selector) system(l *il.Let) {
	switch l.Op {
	case il.Syscall:
		regs := []il.Location{rax, rdi, rsi, rdx, r10, r8, r9}[:len(l.Args)]
		s.emit(opSyscall.op(), l, l.Args...).Regs = isel.Fixed(regs, []il.Location{rax}, rcx, r11)
	case il.Alloca:
		s.emit(opAlloca.op(), l, s.immediate(l.Args[0]))
	case il.StackSave:
		s.emit(opGetRegister.op(), l, s.byte(int64(rsp)))
	case il.FrameAddr:
		s.emit(opGetRegister.op(), l, s.byte(int64(rbp)))
	case il.StackRestore:
		s.emit(opSetStack.op(), l, s.Reg(l.Args[0]))
	case il.ThreadAddr:
		if s.Options.TLSModelOf(s.Values[l.Args[0]].Sym) != lower.GlobalDynamic {
			s.emit(opThreadAddress.op(), l, l.Args[0])
			return
		}
		s.emit(opSharedThreadAddress.op(), l, l.Args[0]).Regs = &il.Constraint{Outs: []il.Location{rax}, Clobbers: s.Machine.Volatile()}
	case il.AtomicLoad:
		s.emit(opAtomicLoad.op(), l, s.addressOf(l.Args[0])...)
	case il.AtomicStore:
		s.make(opExchange, l.Type, s.withAddress(s.immediate(l.Args[1]), l.Args[0])...)
	case il.AtomicSwap:
		s.emit(opExchange.op(), l, s.withAddress(s.immediate(l.Args[1]), l.Args[0])...)
	case il.AtomicAdd:
		s.emit(opExchangeAdd.op(), l, s.withAddress(s.immediate(l.Args[1]), l.Args[0])...)
	case il.AtomicCAS:
		args := append([]il.Value{l.Args[1]}, s.withAddress(s.Reg(l.Args[2]), l.Args[0])...)
		s.emit(opCompareExchange.op(), l, args...).Regs = isel.Fixed([]il.Location{rax}, []il.Location{rax})
	case il.Fence:
		s.emit(opFence.op(), l)
	default:
		panic("no pattern for " + l.Op.Info().Name)
	}
}
