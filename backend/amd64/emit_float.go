package amd64

import (
	"minicc/mid/il"
)

// threeOperands writes dst = x op y. Without AVX, dst must be x.
func (e *emitter) threeOperands(enc encoding, size int64, dst, x operand, rest ...operand) {
	operands := [4]operand{dst, x}
	n := 1
	if e.avx {
		n++
	}
	n += copy(operands[n:], rest)
	e.put(enc, size, operands[:n]...)
}

func (e *emitter) sseBinary(r *row, v variant, l *il.Let) {
	t, enc := l.Type, r.form(l.Type)
	dst, x, y := e.operand(l.Dst(), t), e.operand(l.Args[0], t), e.source(l, v, 1, t)
	if r.flags&commutes != 0 && v == plain && (e.avx && x.isMemory() || !e.avx && dst.is(y)) {
		x, y = y, x
	}
	if !e.avx || x.isMemory() {
		e.move(t, dst, x)
		x = dst
	}
	switch {
	case r.shape == sseShift && y.isImmediate():
		const immediateShifts = 0x0f70
		enc.opcode, enc.layout = immediateShifts|enc.opcode&3, digitRM
		e.threeOperands(enc, 0, dst, x, y)
	case r.shape == sseShift:
		e.threeOperands(enc, 0, dst, x, y.sized(16))
	case v == plain && len(l.Args) == 3:
		e.threeOperands(enc, 0, dst, x, y, e.operand(l.Args[2], il.I8))
	default:
		e.threeOperands(enc, 0, dst, x, y)
	}
}

func (e *emitter) sseUnary(o operation, v variant, l *il.Let) {
	r, t := &rows[o], l.Type
	enc, dst, size := r.form(t), e.operand(l.Dst(), t), int64(0)
	if r.shape == sseMerging {
		src := e.source(l, v, 0, l.From)
		if o == opIntToFloat {
			size, enc.traits = l.From.Size(), enc.traits|suffixed
		}
		if !dst.is(src) {
			e.clear(dst)
		}
		e.threeOperands(enc, size, dst, dst, src)
		return
	}
	src := e.operand(l.Args[0], t)
	if r.narrow&narrowResult != 0 {
		dst = dst.sized(16)
	}
	if r.narrow&narrowOperand != 0 {
		src = src.sized(16)
	}
	if o == opPermute {
		size = 8
	}
	if len(l.Args) == 2 {
		e.put(enc, size, dst, src, e.operand(l.Args[1], il.I8))
	} else {
		e.put(enc, size, dst, src)
	}
}

// Values pass to and from the x87 stack through the red zone, which nothing else uses.
var redZone, controlWords = memory(rsp, -16), memory(rsp, -24)

func (e *emitter) x87Push(t il.Type, x operand) {
	e.move(t, redZone, x)
	e.put(x87Loads[t], 0, redZone)
}

func (e *emitter) x87Pop(t il.Type, dst operand) {
	e.put(x87Stores[t], 0, redZone)
	e.move(t, dst, redZone)
}

func (e *emitter) x87(r *row, l *il.Let) {
	for _, v := range l.Args {
		e.x87Push(il.F80, e.operand(v, il.F80))
	}
	e.put(r.forms[0], 0)
	e.x87Pop(il.F80, e.operand(l.Dst(), il.F80))
}

func (e *emitter) x87Compare(x, y operand) {
	e.x87Push(il.F80, y)
	e.x87Push(il.F80, x)
	e.put(fucomip, 0)
	e.put(fpop, 0)
}

func (e *emitter) x87Convert(l *il.Let) {
	e.x87Push(l.From, e.operand(l.Args[0], l.From))
	if l.Type.IsInt() {
		const towardsZero = 0xc00
		truncating := controlWords.plus(2)
		e.put(fnstcw, 0, controlWords)
		e.put(fnstcw, 0, truncating)
		e.arithmetic(orDigit, 2, truncating, immediate(towardsZero, 2))
		e.put(fldcw, 0, truncating)
	}
	if e.x87Pop(l.Type, e.operand(l.Dst(), l.Type)); l.Type.IsInt() {
		e.put(fldcw, 0, controlWords)
	}
}
