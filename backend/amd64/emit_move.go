package amd64

import (
	"debug/elf"

	"minicc/backend/emit"
	"minicc/mid/il"
)

// move copies a t, unless both operands are one register. At most one is in memory. It leaves the flags alone.
func (e *emitter) move(t il.Type, dst, src operand) {
	switch {
	case dst.is(src):
	case dst.isX87() || src.isX87():
		e.x87Push(il.F80, src)
		e.x87Pop(il.F80, dst)
	case t.IsInt():
		e.mov(t.Size(), dst, src)
	case dst.isMemory():
		e.put(floatMove(t, true), 0, dst, src)
	case src.isMemory():
		e.put(floatMove(t, false), 0, dst, src)
	case e.avx && src.reg >= xmm0+8 && dst.reg < xmm0+8: // this way round, the short prefix will do
		e.put(movapsStore, 0, dst, src)
	default:
		e.put(movaps, 0, dst, src)
	}
}

// clear zeroes a register in the way that processors recognise as waiting for nothing.
func (e *emitter) clear(reg operand) {
	if reg.reg < xmm0 {
		e.arithmetic(xorDigit, 4, reg.sized(4), reg.sized(4))
	} else {
		e.threeOperands(xorps, 0, reg.sized(16), reg.sized(16), reg.sized(16))
	}
}

// copy writes a Copy between any two places. An integer fills all eight bytes of its destination.
func (e *emitter) copy(l *il.Let) {
	t, src := l.Type, &e.p.Values[l.Args[0]]
	if t.IsInt() {
		t = il.I64
	}
	dst := e.operand(l.Dst(), t)
	switch {
	case src.Kind == il.Undef && dst.isX87(): // to read an empty register would raise an exception
		e.put(fldz, 0)
		e.x87Pop(il.F80, dst)
	case src.Kind == il.Undef:
	case src.Kind == il.Number && t.IsInt():
		e.setInteger(dst, int64(src.Type.Unsigned(src.Bits)))
	case src.Kind == il.Number && dst.isRegister() && src.Bits == 0:
		e.clear(dst)
	case src.Kind == il.Number && dst.isRegister() && src.Bits == -1 && t.IsVector() && t.Size() == 16:
		e.threeOperands(pcmpeqd, 0, dst, dst, dst)
	case src.Kind == il.SymAddr || src.Kind == il.SlotAddr:
		e.setAddress(dst, l.Args[0])
	default:
		from := e.operand(l.Args[0], t)
		if dst.isMemory() && from.isMemory() {
			if t.IsInt() {
				t = il.F64
			}
			e.move(t, register(scratch, t.Size()), from)
			from = register(scratch, t.Size())
		}
		if dst.isMemory() && t == il.F32 {
			t = il.F64 // a reload may read the whole slot, and would wait for a narrower store
		}
		e.move(t, dst, from)
	}
}

func (e *emitter) setInteger(dst operand, n int64) {
	switch {
	case n == 0 && dst.isRegister():
		e.clear(dst)
	case dst.isRegister() || fits32(n):
		e.mov(8, dst, immediate(n, 0))
	default:
		e.move(il.F64, register(scratch, 8), relative(elf.R_X86_64_PC32, e.Constant(il.I64, n)))
		e.move(il.F64, dst, register(scratch, 8))
	}
}

func (e *emitter) setAddress(dst operand, v il.Value) {
	info := &e.p.Values[v]
	switch {
	case dst.isMemory(): // borrow a register
		borrowed, keeper := register(rax, 8), register(scratch, 16)
		e.put(movdToVector[8], 8, keeper, borrowed)
		e.setAddress(borrowed, v)
		e.mov(8, dst, borrowed)
		e.put(movdToInt[8], 8, borrowed, keeper)
	case info.Kind == il.SlotAddr:
		e.put(lea, 8, dst, e.inFrame(v))
	case e.Options.NeedsGOT(info.Sym):
		if e.mov(8, dst, relative(elf.R_X86_64_REX_GOTPCRELX, emit.Ref{Sym: info.Sym})); info.Bits != 0 {
			e.put(lea, 8, dst, memory(dst.reg, info.Bits))
		}
	default:
		e.put(lea, 8, dst, relative(elf.R_X86_64_PC32, emit.Ref{Sym: info.Sym, Offset: info.Bits}))
	}
}
