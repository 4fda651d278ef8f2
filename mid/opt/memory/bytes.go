package memory

import "minicc/mid/il"

// byteOf names byte index of the integer v, counting from the least significant.
// The zero byteOf is a byte that is always zero.
type byteOf struct {
	v     il.Value
	index int64
}

// layout says where each byte of an integer comes from.
type layout [8]byteOf

// byteTracer follows bytes back through the operations that only move them.
type byteTracer struct {
	p      *il.Proc
	budget int
}

func traceBytes(p *il.Proc, v il.Value) layout {
	const maxLets = 48
	return (&byteTracer{p, maxLets}).trace(v)
}

func (t *byteTracer) trace(v il.Value) (own layout) {
	size := t.p.TypeOf(v).Size()
	n, isInt := t.p.IntValue(v)
	for i := range size {
		if !isInt || uint8(n>>(8*i)) != 0 {
			own[i] = byteOf{v, i}
		}
	}
	l := t.p.Def(v)
	if t.budget--; l == nil || t.budget < 0 {
		return own
	}
	if l.Op == il.Or || l.Op == il.Xor || l.Op == il.Add {
		return t.overlay(own, l)
	}
	source := t.sourceOfBytes(l)
	if source == nil {
		return own
	}
	operand := t.trace(l.Args[0])
	for i := range size {
		if from := source(i); from >= 0 {
			own[i] = operand[from]
		} else if from == zeroByte {
			own[i] = byteOf{}
		}
	}
	return own
}

// overlay returns the bytes of l if at each place one of its operands is zero, and otherwise own.
func (t *byteTracer) overlay(own layout, l *il.Let) layout {
	x := t.trace(l.Args[0])
	if x[0].v == l.Args[0] && x[l.Type.Size()-1].v == l.Args[0] {
		return own
	}
	for i, b := range t.trace(l.Args[1]) {
		if x[i].v == il.None {
			x[i] = b
		} else if b.v != il.None {
			return own
		}
	}
	return x
}

// What a byte of a result is, if it is no byte of the operand.
const zeroByte, mixedByte = -1, -2

// sourceOfBytes returns a function that tells, for a byte of the result of l,
// which byte of its first operand it is. It returns nil if l does more than move bytes.
func (t *byteTracer) sourceOfBytes(l *il.Let) func(int64) int64 {
	if len(l.Args) == 0 {
		return nil
	}
	size := t.p.TypeOf(l.Args[0]).Size()
	within := func(shift, otherwise int64) func(int64) int64 {
		return func(i int64) int64 {
			if i += shift; i < 0 || i >= size {
				return otherwise
			}
			return i
		}
	}
	k, hasK := t.p.IntValue(l.Args[len(l.Args)-1])
	count, wholeBytes := k/8&(size-1), hasK && k%8 == 0
	switch {
	case l.Op == il.ZExt || l.Op == il.Trunc:
		return within(0, zeroByte)
	case l.Op == il.SExt:
		return within(0, mixedByte)
	case l.Op == il.Shl && wholeBytes:
		return within(-count, zeroByte)
	case l.Op == il.ShrU && wholeBytes:
		return within(count, zeroByte)
	case l.Op == il.ShrS && wholeBytes:
		return within(count, mixedByte)
	case l.Op == il.RotL && wholeBytes:
		return func(i int64) int64 { return (i - count) & (size - 1) }
	case l.Op == il.Bswap:
		return func(i int64) int64 { return size - 1 - i }
	case l.Op == il.And && hasK:
		return func(i int64) int64 { return maskedByte(i, uint8(k>>(8*i))) }
	}
	return nil
}

func maskedByte(i int64, mask uint8) int64 {
	switch mask {
	case 0xff:
		return i
	case 0:
		return zeroByte
	}
	return mixedByte
}

// byteRun is size neighbouring bytes, from position first on, in their order or reversed.
type byteRun struct {
	first, size int64
	reversed    bool
}

// findRun reports whether two, four or eight positions are a run.
func findRun(positions []int64) (run byteRun, ok bool) {
	size := int64(len(positions))
	if size != 2 && size != 4 && size != 8 {
		return run, false
	}
	step := positions[1] - positions[0]
	for i, position := range positions {
		if position != positions[0]+int64(i)*step {
			return run, false
		}
	}
	return byteRun{min(positions[0], positions[size-1]), size, step < 0}, step == 1 || step == -1
}

// runWithin reports whether the bytes are a run within one value.
func runWithin(bytes []byteOf) (run byteRun, ok bool) {
	positions := make([]int64, 0, 8)
	for _, b := range bytes {
		if b.v != bytes[0].v || b.v == il.None {
			return run, false
		}
		positions = append(positions, b.index)
	}
	return findRun(positions)
}

// extract returns the run, taken from the integer v, as an integer of its own size.
func (run byteRun) extract(b *il.Builder, v il.Value) il.Value {
	if run.first > 0 {
		v = b.BinaryInt(il.ShrU, v, 8*run.first)
	}
	v = b.Resize(il.ZExt, il.IntOfSize(run.size), v)
	if run.reversed {
		return b.Op(il.Bswap, b.TypeOf(v), v)
	}
	return v
}
