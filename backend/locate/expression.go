package locate

import (
	"encoding/binary"

	"minicc/mid/il"
	"minicc/mid/track"
)

// Operations of DWARF's expressions (DWARF 5, §7.7.1).
const (
	opAddr          = 0x03
	opConstS        = 0x11
	opAnd           = 0x1a
	opDiv           = 0x1b
	opMinus         = 0x1c
	opMul           = 0x1e
	opNeg           = 0x1f
	opNot           = 0x20
	opOr            = 0x21
	opPlus          = 0x22
	opShl           = 0x24
	opShr           = 0x25
	opShrA          = 0x26
	opXor           = 0x27
	opReg0          = 0x50
	opBReg0         = 0x70
	opRegX          = 0x90
	opFrameBase     = 0x91
	opPiece         = 0x93
	opDerefSize     = 0x94
	opImplicitValue = 0x9e
	opStackValue    = 0x9f

	shortRegisters = 32 // so many have operations of their own
	wordSize       = 8
)

// arithmetic has the operations whose low bits depend only on those of their operands, and the division of two counts.
var arithmetic = [il.NumOps]byte{
	il.Add: opPlus, il.Sub: opMinus, il.Mul: opMul, il.And: opAnd, il.Or: opOr, il.Xor: opXor,
	il.Neg: opNeg, il.Not: opNot, il.Shl: opShl, il.DivS: opDiv,
}

// expressionWriter translates terms. Each method that reports failure may leave bytes behind.
type expressionWriter struct {
	expression
	p     *il.Proc
	frame Frame
	held  track.Holdings
}

// variable starts anew, and writes where the parts of a variable of the given size are. It reports whether any is somewhere.
func (w *expressionWriter) variable(parts []il.Binding, size int64) (found bool) {
	w.bytes, w.symbols = w.bytes[:0], w.symbols[:0]
	switch whole := parts[0]; {
	case whole.InMemory:
		return w.push(whole.Term)
	case whole.Offset == 0 && whole.Term.Type.Size() >= size:
		return w.location(whole.Term)
	}
	done := int64(0)
	for _, part := range parts {
		start := int64(part.Offset)
		if start < done || start >= size {
			continue
		}
		found = w.try(func() bool {
			w.piece(start - done)
			if !w.location(part.Term) {
				return false
			}
			done = min(start+part.Term.Type.Size(), size)
			w.piece(done - start)
			return true
		}) || found
	}
	w.piece(size - done)
	return found
}

// try takes back what write has written, if that fails.
func (w *expressionWriter) try(write func() bool) bool {
	before := w.expression
	ok := write()
	if !ok {
		w.bytes, w.symbols = w.bytes[:len(before.bytes)], w.symbols[:len(before.symbols)]
	}
	return ok
}

func (w *expressionWriter) piece(size int64) {
	if size > 0 {
		w.bytes = binary.AppendUvarint(append(w.bytes, opPiece), uint64(size))
	}
}

// withSigned writes an operation and its operand.
func (w *expressionWriter) withSigned(op byte, n int64) {
	for w.bytes = append(w.bytes, op); n < -0x40 || n >= 0x40; n >>= 7 {
		w.bytes = append(w.bytes, byte(n)|0x80)
	}
	w.bytes = append(w.bytes, byte(n)&0x7f)
}

// place is a register, or a distance from the CFA.
type place struct {
	isRegister bool
	register   uint8
	distance   int64
}

// find returns the place that has had the value of v the longest.
func (w *expressionWriter) find(v il.Value) (at place, ok bool) {
	for _, held := range w.held {
		if held.Variable != v {
			continue
		}
		if at.isRegister = held.Loc.IsReg(); at.isRegister {
			at.register, ok = w.frame.Register(held.Loc)
		} else {
			at.distance, ok = w.frame.Spill(held.Loc)
		}
		if ok {
			break
		}
	}
	return at, ok
}

// location writes a place whose first bytes are the value of t.
func (w *expressionWriter) location(t *il.Term) bool {
	switch at, ok := w.find(t.Variable); {
	case ok && !at.isRegister:
		w.withSigned(opFrameBase, at.distance)
	case ok && at.register < shortRegisters:
		w.bytes = append(w.bytes, opReg0+at.register)
	case ok:
		w.bytes = append(w.bytes, opRegX, at.register)
	case t.Op == il.Trunc:
		return w.location(t.X)
	case t.Op == il.Load:
		return w.push(t.X)
	case t.Constant != nil && t.Type.IsVector():
		w.vector(t.Constant)
	case w.push(t):
		w.bytes = append(w.bytes, opStackValue)
	default:
		return false
	}
	return true
}

func (w *expressionWriter) vector(c *il.ValueInfo) {
	if w.bytes = append(w.bytes, opImplicitValue, byte(c.Type.Size())); c.Kind == il.Packed {
		w.bytes = append(w.bytes, c.Name...)
		return
	}
	lane := binary.LittleEndian.AppendUint64(nil, uint64(c.Bits))[:c.Type.Elem().Size()]
	for range c.Type.Lanes() {
		w.bytes = append(w.bytes, lane...)
	}
}

// push writes the computation of a word whose low bits are the value of t.
func (w *expressionWriter) push(t *il.Term) bool {
	if t.Constant != nil {
		return w.constant(t.Constant)
	}
	switch at, ok := w.find(t.Variable); {
	case !ok || !w.p.TypeOf(t.Variable).IsInt():
		return t.X != nil && w.operation(t)
	case at.isRegister:
		w.withSigned(opBReg0+at.register, 0)
	default:
		w.withSigned(opFrameBase, at.distance)
		w.bytes = append(w.bytes, opDerefSize, wordSize)
	}
	return true
}

func (w *expressionWriter) constant(c *il.ValueInfo) bool {
	switch {
	case c.Kind == il.Number && !c.Type.IsVector():
		w.withSigned(opConstS, c.Bits)
		return true
	case c.Kind == il.SlotAddr:
		distance, ok := w.frame.Slot(c.Slot)
		w.withSigned(opFrameBase, distance+c.Bits)
		return ok
	case c.Kind == il.SymAddr && w.frame.HasAddress(c.Sym):
		w.symbols = append(w.symbols, symbolUse{int64(len(w.bytes)) + 1, c.Bits, c.Sym})
		w.bytes = binary.LittleEndian.AppendUint64(append(w.bytes, opAddr), 0)
		return true
	}
	return false
}

func (w *expressionWriter) operation(t *il.Term) bool {
	if !t.Type.IsInt() || !w.push(t.X) {
		return false
	}
	op := arithmetic[t.Op]
	switch t.Op {
	case il.Load:
		w.bytes = append(w.bytes, opDerefSize, byte(t.Type.Size()))
	case il.SExt:
		w.extend(t.X.Type, opShrA)
	case il.ZExt:
		w.extend(t.X.Type, opShr)
	case il.ShrS:
		op = opShrA
		w.extend(t.Type, op)
	case il.ShrU:
		op = opShr
		w.extend(t.Type, op)
	}
	if t.Y != nil && !w.push(t.Y) {
		return false
	}
	if op != 0 {
		w.bytes = append(w.bytes, op)
	}
	return true
}

// extend fills the word on the stack above its first t, as the given shift does.
func (w *expressionWriter) extend(t il.Type, shiftRight byte) {
	if spare := 8*wordSize - t.Bits(); spare > 0 {
		w.withSigned(opConstS, spare)
		w.bytes = append(w.bytes, opShl)
		w.withSigned(opConstS, spare)
		w.bytes = append(w.bytes, shiftRight)
	}
}
