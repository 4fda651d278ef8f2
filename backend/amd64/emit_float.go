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
	if r == &rows[opInsert] {
		y = y.sized(computed(t.Elem()).Size())
	} else if r.narrow&narrowOperand != 0 {
		y = y.sized(16)
	}
	if r.flags&commutes != 0 && v == plain && (e.avx && x.isMemory() || !e.avx && dst.is(y)) {
		x, y = y, x
	}
	if !e.avx || x.isMemory() {
		e.move(t, dst, x)
		x = dst
	}
	switch {
	case r.immediates != nil && y.isImmediate():
		e.threeOperands(r.immediates[laneIndex(t)], 0, dst, x, y)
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
			size = l.From.Size()
		}
		if !dst.is(src) {
			e.clear(dst)
		}
		e.threeOperands(enc, size, dst, dst, src)
		return
	}
	src := e.operand(l.Args[0], t)
	if r.narrow&narrowResult != 0 {
		src = src.sized(l.From.Size())
	}
	if r.narrow&narrowOperand != 0 {
		src = src.sized(16)
	}
	if len(l.Args) == 2 {
		e.put(enc, size, dst, src, e.operand(l.Args[1], il.I8))
	} else {
		e.put(enc, size, dst, src)
	}
}
