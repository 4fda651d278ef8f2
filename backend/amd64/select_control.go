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
	if s.has.avx {
		m.Regs.ClobbersWide = floatRegisters // by vzeroupper
		// The call names a type that forbids vzeroupper. Its operands need not have the types of the parameters.
		for i, param := range l.Sig.Params {
			if isYMM(param.Type) && passing.Params[i].Reg != il.Nowhere {
				m.From = param.Type
			}
		}
	}
}

func (s *selector) jumpTable(l *il.Let) {
	table, index := s.NewTable(), s.Reg(l.Args[0])
	if !s.Options.PIC {
		s.Terminate(opJumpTable.op(), index, table)
		return
	}
	start := s.make(opTableAddress, il.I64, table)
	distance := s.MakeFrom(opSignExtend.with(fromMemory), il.I64, il.I32, s.operandsOf(address{base: start, index: index, scale: 4})...)
	s.Terminate(opJumpTable.op(), s.make(opAdd, il.I64, distance, start))
}

func (s *selector) syscall(l *il.Let) {
	regs := []il.Location{rax, rdi, rsi, rdx, r10, r8, r9}[:len(l.Args)]
	s.emit(opSyscall.op(), l, l.Args...).Regs = isel.Fixed(regs, []il.Location{rax}, rcx, r11)
}

func (s *selector) threadAddress(l *il.Let) {
	if s.Options.TLSModelOf(s.Values[l.Args[0]].Sym) != lower.GlobalDynamic {
		s.emit(opThreadAddress.op(), l, l.Args[0])
		return
	}
	s.emit(opSharedThreadAddress.op(), l, l.Args[0]).Regs = &il.Constraint{Outs: []il.Location{rax}, Clobbers: s.Machine.Volatile()}
}
