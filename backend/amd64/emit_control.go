package amd64

import (
	"debug/elf"
	"slices"

	"minicc/backend/emit"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// control writes the operations that transfer control, or concern the stack or the thread.
func (e *emitter) control(o operation, l *il.Let) {
	arg := func(i int) operand { return e.operand(l.Args[i], il.I64) }
	result := func() operand { return e.operand(l.Dst(), il.I64) }
	switch o {
	case opEnter:
	case opCall:
		e.transfer(l, callDirect, callIndirect)
		e.popResults(l.Outs)
	case opTailCall:
		e.epilogue()
		e.transfer(l, jumpDirect, jumpIndirect)
	case opReturn:
		e.emptyX87(l.Args)
		e.epilogue()
		e.leaveAVX(e.p.Sig.Results...)
		e.put(ret, 0)
	case opSyscall:
		e.put(syscall, 0)
	case opTableAddress:
		e.put(lea, 8, result(), relative(elf.R_X86_64_PC32, e.Table(arg(0).value)))
	case opJumpTable:
		to := arg(0)
		if len(l.Args) == 2 {
			to = indexed(il.Nowhere, to.reg, 8)
			to.reloc, to.value = elf.R_X86_64_32S, e.Table(arg(1).value).Offset
		}
		e.put(jumpIndirect, 8, to)
	case opAlloca:
		e.alloca(result(), arg(0))
	case opGetRegister:
		e.mov(8, result(), register(il.Location(arg(0).value), 8))
	case opSetStack:
		e.mov(8, stackPointer, arg(0))
	case opThreadAddress, opSharedThreadAddress:
		e.threadAddress(o, result(), &e.p.Values[l.Args[0]])
	default:
		panic("no instruction for " + rows[o].name)
	}
}

func isYMM(t il.Type) bool { return t.Size() == 32 }

// leaveAVX spares other code the cost of mixing SSE with dirty upper halves, unless one of those is passed to it.
func (e *emitter) leaveAVX(passed ...il.Type) {
	if e.usesYMM && !slices.ContainsFunc(passed, isYMM) {
		e.put(vzeroupper, 0)
	}
}

func callee(sym *il.Symbol) operand {
	return operand{kind: immediateOperand, width: 4, reloc: elf.R_X86_64_PLT32, sym: sym}
}

func (e *emitter) transfer(l *il.Let, direct, indirect encoding) {
	e.emptyX87(nil)
	if e.leaveAVX(l.From); e.p.IsVar(l.Args[0]) {
		e.put(indirect, 8, e.operand(l.Args[0], il.I64))
		return
	}
	to := e.p.Callee(l)
	if direct == jumpDirect && (to.Linkage == il.Local || to.Is(il.Hidden|il.Protected)) { // an assembler might shorten it
		direct.mnemonic = longJumpPrefix + direct.mnemonic
	}
	e.put(direct, 0, callee(to))
}

// threadAddress uses the cheapest of the psABI's sequences that the kind of output allows.
func (e *emitter) threadAddress(o operation, dst operand, info *il.ValueInfo) {
	ref := emit.Ref{Sym: info.Sym}
	threadPointer := memory(il.Nowhere, 0)
	threadPointer.threadLocal = true
	switch {
	case o == opSharedThreadAddress:
		e.emptyX87(nil)
		e.leaveAVX()
		// The prefixes pad the pair to the length at which a linker can rewrite it.
		e.put(encoding{mnemonic: ".byte 0x66; leaq", prefix: 0x66, opcode: lea.opcode}, 8, register(rdi, 8), relative(elf.R_X86_64_TLSGD, ref))
		e.put(encoding{mnemonic: ".byte 0x66, 0x66, 0x48; call", opcode: 0x666648<<8 | callDirect.opcode, layout: bare}, 0, callee(e.Symbol("__tls_get_addr")))
	case e.Options.TLSModelOf(info.Sym) == lower.InitialExec:
		e.mov(8, dst, threadPointer)
		e.arithmetic(addDigit, 8, dst, relative(elf.R_X86_64_GOTTPOFF, ref))
	default:
		offset := memory(dst.reg, 0)
		offset.reloc, offset.sym = elf.R_X86_64_TPOFF32, info.Sym
		e.mov(8, dst, threadPointer)
		e.put(lea, 8, dst, offset)
	}
	if info.Bits != 0 {
		e.put(lea, 8, dst, memory(dst.reg, info.Bits))
	}
}
