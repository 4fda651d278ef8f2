package amd64

import (
	"debug/elf"
	"slices"

	"minicc/backend/emit"
	"minicc/mid/il"
)

// emitter writes the instructions for machine operations.
type emitter struct {
	assembler
	p     *il.Proc
	frame *emit.Frame
	// usesYMM is set if the upper halves of vector registers are ever dirty.
	usesYMM  bool
	x87InUse il.RegSet
	flags    flagsState
}

func (t *target) NewEmitter(a *emit.Assembler, frame *emit.Frame) emit.Emitter {
	t = t.with(frame.Proc.Sym.Extensions)
	e := &emitter{assembler: assembler{a, t.has.avx}, p: frame.Proc, frame: frame}
	e.usesYMM = t.has.avx && slices.ContainsFunc(e.p.Values, func(v il.ValueInfo) bool { return v.Type.Size() == 32 })
	e.x87InUse = frame.Written & x87Registers
	return e
}

// operand returns v, read as a t. A floating-point or vector constant is in memory.
func (e *emitter) operand(v il.Value, t il.Type) operand {
	switch info := &e.p.Values[v]; {
	case info.Kind == il.Variable && info.Loc.IsReg():
		return register(info.Loc, t.Size())
	case info.Kind == il.Variable:
		return e.inFrame(v)
	case info.Type.IsInt():
		return immediate(info.Bits, 1)
	default:
		return relative(elf.R_X86_64_PC32, e.Pooled(info))
	}
}

// address returns the memory at the last four operands of l.
func (e *emitter) address(l *il.Let) operand {
	args := l.Args[len(l.Args)-4:]
	base, index, displacement := &e.p.Values[args[0]], &e.p.Values[args[1]], &e.p.Values[args[3]]
	m := memory(base.Loc, 0)
	if base.Kind == il.SlotAddr {
		m = e.inFrame(args[0])
	}
	m.index, m.scale, m.value = index.Loc, uint8(e.p.Values[args[2]].Bits), m.value+displacement.Bits
	if m.sym = displacement.Sym; m.sym != nil {
		if m.reloc = elf.R_X86_64_32S; m.reg == il.Nowhere && m.index == il.Nowhere {
			m.reloc = elf.R_X86_64_PC32
		}
	}
	return m
}

// source returns the last operand of a plain or fromMemory variant.
func (e *emitter) source(l *il.Let, v variant, i int, t il.Type) operand {
	if v == fromMemory {
		return e.address(l)
	}
	return e.operand(l.Args[i], t)
}

// computed returns the type in which registers compute with the integer type t.
func computed(t il.Type) il.Type { return max(t, il.I32) }

func (e *emitter) Let(l *il.Let) {
	switch l.Op {
	case il.Copy:
		e.copy(l)
		return
	case il.Trap, il.Unreachable:
		e.put(ud2, 0)
		return
	}
	o, v := split(l.Op)
	switch r := &rows[o]; r.shape {
	case intBinary:
		e.binary(o, v, l)
	case intInPlace:
		dst := e.tied(l, computed(l.Type))
		e.put(r.forms[0], int64(dst.width), dst)
	case intShift:
		e.shift(o, l)
	case intThree:
		t := computed(l.Type)
		e.put(r.forms[0], t.Size(), e.operand(l.Dst(), t), e.operand(l.Args[0], t), e.operand(l.Args[1], t))
	case intUnary:
		e.unary(o, v, l)
	case comparison:
		if v == choosing {
			e.choose(o, l)
		} else {
			e.set(o, v, l)
		}
	case sseBinary, sseShuffle, sseShift:
		e.sseBinary(r, v, l)
	case sseFused:
		e.put(r.form(l.Type), 0, e.tied(l, l.Type), e.operand(l.Args[1], l.Type), e.source(l, v, 2, l.Type))
	case sseUnary, sseMerging:
		e.sseUnary(o, v, l)
	case x87Operation:
		e.x87(r, l)
	default:
		e.special(o, l)
	}
}

// tied moves the first operand of l to its result, and returns the result.
func (e *emitter) tied(l *il.Let, t il.Type) operand {
	dst := e.operand(l.Dst(), t)
	e.move(t, dst, e.operand(l.Args[0], t))
	return dst
}

func (e *emitter) binary(o operation, v variant, l *il.Let) {
	enc := rows[o].forms[0]
	if v == toMemory {
		e.arithmetic(enc.digit, l.Type.Size(), e.address(l), e.operand(l.Args[0], l.Type))
		return
	}
	t := computed(l.Type)
	if n, ok := e.p.IntValue(l.Args[1]); ok && o == opAnd && v == plain && n >= 0 {
		t = il.I32
	}
	size := t.Size()
	dst, x, y := e.operand(l.Dst(), t), e.operand(l.Args[0], t), e.source(l, v, 1, t)
	if dst.is(y) && o != opSub {
		x, y = y, x
	}
	if o == opAdd && x.isRegister() && !dst.is(x) && !y.isMemory() {
		sum := memory(x.reg, y.value)
		if y.isRegister() {
			sum = indexed(x.reg, y.reg, 1)
		}
		e.put(lea, size, dst, sum)
		return
	}
	if e.move(t, dst, x); o == opMul {
		e.put(enc, size, dst, y)
		return
	}
	e.arithmetic(enc.digit, size, dst, y)
	e.flags = flagsState{position: e.Position(), x: dst, fromResult: true}
}

func (e *emitter) shift(o operation, l *il.Let) {
	enc, t := rows[o].forms[0], computed(l.Type)
	n, isConstant := e.p.IntValue(l.Args[1])
	if dst, x := e.operand(l.Dst(), t), e.operand(l.Args[0], t); o == opShl && isConstant && 1 <= n && n <= 3 && x.isRegister() && (n == 1 || !dst.is(x)) {
		scaled := indexed(il.Nowhere, x.reg, 1<<n)
		if n == 1 {
			scaled = indexed(x.reg, x.reg, 1)
		}
		e.put(lea, t.Size(), dst, scaled)
		return
	}
	dst := e.tied(l, t)
	if o == opRol {
		dst = dst.sized(l.Type.Size())
	}
	switch size := int64(dst.width); {
	case !isConstant:
		e.put(shiftByCL[enc.digit], size, dst, implied(rcx, 1))
	case n == 1:
		e.put(shiftByOne[enc.digit], size, dst)
	default:
		e.put(enc, size, dst, immediate(n, 1))
	}
}

func (e *emitter) unary(o operation, v variant, l *il.Let) {
	t := computed(l.Type)
	dst := e.operand(l.Dst(), t)
	switch o {
	case opZeroExtend:
		e.zeroExtend(l.From, dst, e.source(l, v, 0, l.From))
	case opSignExtend:
		e.put(signExtensions[l.From], t.Size(), dst, e.source(l, v, 0, l.From))
	default:
		src := e.source(l, v, 0, t)
		if !src.reads(dst.reg) {
			e.clear(dst) // these instructions wait for the old contents
		}
		e.put(rows[o].forms[0], t.Size(), dst, src)
	}
}

func (e *emitter) zeroExtend(from il.Type, dst, src operand) {
	if from >= il.I32 {
		e.mov(from.Size(), dst, src)
	} else {
		e.put(zeroExtensions[from], 4, dst.sized(4), src)
	}
}

func (e *emitter) special(o operation, l *il.Let) {
	t := l.Type
	result := func() operand { return e.operand(l.Dst(), computed(t)) }
	switch o {
	case opLoad, opAtomicLoad:
		if t.IsInt() {
			e.zeroExtend(t, result(), e.address(l))
		} else {
			e.move(t, result(), e.address(l))
		}
	case opStore:
		e.move(t, e.address(l), e.operand(l.Args[0], t))
	case opLoadSwapped:
		e.put(movbe, t.Size(), result(), e.address(l))
	case opLea:
		e.put(lea, computed(t).Size(), result(), e.address(l))
	case opAddCarry, opSubBorrow:
		e.arithmetic(cmpDigit, l.From.Size(), e.operand(l.Args[1], l.From), e.operand(l.Args[2], l.From))
		e.arithmetic(rows[o].forms[0].digit, computed(t).Size(), e.tied(l, computed(t)), immediate(0, 1))
	case opMulImmediate:
		enc, n := imulLong, immediate(e.p.Values[l.Args[1]].Bits, 4)
		if fits8(n.value) {
			enc, n.width = imulShort, 1
		}
		e.put(enc, computed(t).Size(), result(), e.operand(l.Args[0], computed(t)), n)
	case opMulWideS, opMulWideU, opDivS, opDivU:
		if o == opDivS {
			e.put(spreadSign[t.Size()], t.Size())
		} else if o == opDivU {
			e.clear(register(rdx, 4))
		}
		e.put(rows[o].forms[0], t.Size(), e.operand(l.Args[1], t))
	case opExchange, opExchangeAdd:
		e.put(rows[o].forms[0], t.Size(), e.address(l), e.tied(l, computed(t)).sized(t.Size()))
	case opCompareExchange:
		e.put(rows[o].forms[0], t.Size(), e.address(l), e.operand(l.Args[1], t))
	case opPrefetch: // not every processor has prefetchw
		e.put(prefetchByLocality[e.p.Values[l.Args[0]].Bits&il.Locality], 0, e.address(l))
	case opFence:
		e.put(rows[o].forms[0], 0)
	case opFloatToInt:
		e.put(rows[o].form(l.From), t.Size(), result(), e.operand(l.Args[0], l.From))
	case opToVector:
		e.put(movdToVector[l.From.Size()], l.From.Size(), result().sized(16), e.operand(l.Args[0], l.From))
	case opFromVector:
		size := computed(t).Size()
		e.put(movdToInt[size], size, result(), e.operand(l.Args[0], il.F64))
	case opLoadLow:
		e.move(l.From, result(), e.address(l))
	case opLoadToAll:
		e.put(rows[o].form(t), 0, result(), e.address(l))
	case opExtract:
		e.put(rows[o].form(l.From), 0, result(), e.operand(l.Args[0], l.From), e.operand(l.Args[1], il.I8))
	case opSigns:
		e.put(rows[o].forms[0], 4, result(), e.operand(l.Args[0], e.p.TypeOf(l.Args[0])))
	case opRetype:
		e.tied(l, t)
	case opX87Convert:
		e.x87Convert(l)
	default:
		e.control(o, l)
	}
}
