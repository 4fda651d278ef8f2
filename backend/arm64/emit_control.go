package arm64

import (
	"debug/elf"

	"minicc/backend/emit"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// control writes the operations that transfer control, or concern the stack or the thread.
func (e *emitter) control(o operation, l *il.Let) {
	arg := func(i int) operand { return e.reg(l.Args[i], il.I64) }
	switch o {
	case opEnter:
	case opCall:
		e.call(l, bl, blr, elf.R_AARCH64_CALL26)
	case opTailCall:
		e.epilogue()
		e.tailCall(l)
	case opReturn:
		e.epilogue()
		e.put(ret)
	case opSyscall:
		e.put(svc, decimal(0, 0))
	case opTableAddress:
		e.setAddress(e.result(l).reg, e.Table(e.constant(l.Args[0])))
	case opJumpTable:
		e.jumpTable(arg(0), arg(1))
	case opAlloca:
		e.alloca(e.result(l), arg(0))
	case opGetRegister:
		e.move(e.result(l), x(il.Location(e.constant(l.Args[0]))))
	case opSetStack:
		e.move(x(sp), arg(0))
	case opThreadAddress, opSharedThreadAddress:
		e.threadAddress(o, e.result(l), &e.p.Values[l.Args[0]])
	default:
		panic("no instruction for " + rows[o].name)
	}
}

func (e *emitter) call(l *il.Let, direct, indirect encoding, reloc elf.R_AARCH64) {
	if e.p.IsVar(l.Args[0]) {
		e.put(indirect, e.reg(l.Args[0], il.I64))
	} else {
		e.put(direct, symbol(reloc, emit.Ref{Sym: e.p.Callee(l)}))
	}
}

func (e *emitter) jumpTable(index, table operand) {
	to := x(scratch)
	if e.Options.PIC {
		e.access(ldrsw, il.I32, to, indexed(table.reg, index.reg, lsl+2))
		e.put(add, to, to, table)
	} else {
		e.load(to, indexed(table.reg, index.reg, lsl+3))
	}
	e.put(br, to)
}

// threadAddress uses the cheapest of the ABI's sequences that the kind of output allows.
func (e *emitter) threadAddress(o operation, dst operand, info *il.ValueInfo) {
	ref := emit.Ref{Sym: info.Sym}
	addThreadPointer := func() {
		e.put(mrs, x(scratch), tpidrEL0)
		e.put(add, dst, dst, x(scratch))
	}
	switch {
	case o == opSharedThreadAddress:
		// The function in the descriptor gives the offset in x0, and changes no other register.
		e.put(adrp, dst, symbol(elf.R_AARCH64_TLSDESC_ADR_PAGE21, ref))
		e.load(x(x1), inPage(dst.reg, elf.R_AARCH64_TLSDESC_LD64_LO12_NC, ref))
		e.put(add.like(addImmediate), dst, dst, symbol(elf.R_AARCH64_TLSDESC_ADD_LO12_NC, ref))
		if e.Relocate(uint32(elf.R_AARCH64_TLSDESC_CALL), ref); e.Options.Assembly {
			e.Text(".tlsdesccall " + e.Name(ref, ""))
		}
		e.put(blr, x(x1))
		addThreadPointer()
	case e.Options.TLSModelOf(info.Sym) == lower.InitialExec:
		e.loadFromTable(dst.reg, info.Sym, elf.R_AARCH64_TLSIE_ADR_GOTTPREL_PAGE21, elf.R_AARCH64_TLSIE_LD64_GOTTPREL_LO12_NC)
		addThreadPointer()
	default:
		e.put(mrs, dst, tpidrEL0)
		e.put(add.like(addImmediate), dst, dst, symbol(elf.R_AARCH64_TLSLE_ADD_TPREL_HI12, ref), shiftedByTwelve)
		e.put(add.like(addImmediate), dst, dst, symbol(elf.R_AARCH64_TLSLE_ADD_TPREL_LO12_NC, ref))
	}
	e.addConstant(dst, dst, info.Bits)
}
