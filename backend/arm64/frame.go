package arm64

import (
	"slices"

	"minicc/backend/emit"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// frame adds the saved registers to an emit.Frame. In a small frame without
// outgoing arguments they go at the bottom, so that one store builds it all. A canary
// would not guard them there.
//
//	| arguments       |               | arguments       |  <- the canonical frame address
//	| saved registers |               | emit.Frame      |
//	| x29, x30        |  <- x29       | saved registers |
//	| emit.Frame      |  <- sp        | x29, x30        |  <- x29 and sp
type frame struct {
	*emit.Frame
	// saves holds the registers in each 16 bytes, from the bottom up.
	saves [][]operand
	// depth is the size of it all. savesAt and localsAt count from the bottom.
	depth, savesAt, localsAt int64
	// moves is set if the stack pointer changes after the prologue.
	moves bool
}

const (
	// maxPush is the most that any store can take from the stack pointer, and any load give back.
	maxPush = 240
	// maxUntouched is how much of the stack above sp a procedure may leave untouched, which its callees allow for.
	maxUntouched = 1024
)

func newFrame(shared *emit.Frame) frame {
	f := frame{Frame: shared}
	var ints, floats []operand
	saved := shared.Saved
	if shared.Pointer {
		ints, saved = []operand{x(fp), x(lr)}, saved&^il.Regs(lr)
	} else if shared.Calls {
		saved |= il.Regs(lr)
	}
	for reg := range saved.All() {
		if isGeneral(reg) {
			ints = append(ints, x(reg))
		} else {
			floats = append(floats, register(reg, il.F64))
		}
	}
	f.saves = slices.AppendSeq(slices.Collect(slices.Chunk(ints, 2)), slices.Chunk(floats, 2))
	f.depth, f.savesAt = shared.Size+16*int64(len(f.saves)), shared.Size
	if len(f.saves) > 0 && shared.Outgoing == 0 && !shared.HasCanary && f.depth <= maxPush {
		f.savesAt, f.localsAt = 0, f.depth-shared.Size
	}
	f.moves = shared.Pointer && slices.ContainsFunc(shared.Proc.Blocks, func(b *il.Block) bool {
		return slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return l.Op == opAlloca.op() })
	})
	return f
}

// pushed returns the bytes from the frame address to the lowest saved register.
func (f *frame) pushed() int64 { return f.depth - f.savesAt }

// place returns the memory of a spilled variable, or at the address of a slot.
func (f *frame) place(v il.Value) operand { return f.inArea(f.Place(v)) }

func (f *frame) inArea(area emit.Area, offset int64) operand {
	switch area {
	case emit.Outgoing:
		return memory(sp, offset)
	case emit.Incoming:
		offset += f.depth
	default:
		offset += f.localsAt
	}
	if f.moves {
		return memory(fp, offset-f.savesAt)
	}
	return memory(sp, offset)
}

func (e *emitter) FromFramePointer(address il.Value) int64 {
	_, offset := e.frame.Place(address)
	return e.frame.localsAt + offset - e.frame.savesAt
}

func (e *emitter) LocalsFromCFA() int64 { return e.frame.localsAt - e.frame.depth }

func (*emitter) DwarfNumber(reg il.Location) uint8 { return dwarfNumber(reg) }

// frameAddressAt tells the unwinder how far the frame address is above a register.
func (e *emitter) frameAddressAt(reg il.Location, distance int64) {
	e.Unwind(obj.DefineCFA, dwarfNumber(reg), distance)
}

func (e *emitter) FrameRules() []obj.Unwind {
	f := &e.frame
	rules := []obj.Unwind{{Op: obj.DefineCFA, Register: dwarfNumber(sp), Value: f.depth}}
	if f.Pointer {
		rules[0].Register, rules[0].Value = dwarfNumber(fp), f.pushed()
	}
	for i, regs := range f.saves {
		for j, r := range regs {
			rules = append(rules, obj.Unwind{Op: obj.SaveRegister, Register: dwarfNumber(r.reg), Value: int64(16*i+8*j) - f.pushed()})
		}
	}
	return rules
}

func (e *emitter) Prologue() {
	f := &e.frame
	e.toggleSignature(paciasp)
	for i, regs := range f.saves {
		if i > 0 {
			e.transfer(false, memory(sp, 16*int64(i)), regs...)
			continue
		}
		e.transfer(false, updating(sp, -f.pushed(), preIndex), regs...)
		e.frameAddressAt(sp, f.pushed())
	}
	for _, saved := range e.FrameRules()[1:] {
		e.Unwind(saved.Op, saved.Register, saved.Value)
	}
	if f.Pointer {
		e.move(x(fp), x(sp))
		e.frameAddressAt(fp, f.pushed())
	}
	if f.savesAt > 0 {
		e.grow(f.savesAt)
	}
	if f.HasCanary {
		e.setCanary()
	}
}

// grow moves the stack pointer down to the bottom of the frame.
func (e *emitter) grow(size int64) {
	bottomAt := func(reg il.Location) {
		if !e.frame.Pointer {
			e.frameAddressAt(reg, e.frame.depth)
		}
	}
	if size > emit.PageSize-maxUntouched {
		e.addConstant(x(scratch), x(sp), -size)
		bottomAt(scratch)
		e.descend()
	} else {
		e.addConstant(x(sp), x(sp), -size)
	}
	if bottomAt(sp); size > maxUntouched {
		e.touchStack()
	}
}

// descend moves the stack pointer down to the scratch register, and touches each page on the way so that it cannot jump over the guard.
func (e *emitter) descend() {
	again := e.NewLabel()
	e.Bind(again)
	e.touchStack()
	e.addConstant(x(sp), x(sp), -emit.PageSize)
	e.compute(cmp, uxtx, x(sp), x(scratch))
	e.jump(hi.branch(), again)
	e.move(x(sp), x(scratch))
}

func (e *emitter) touchStack() { e.load(x(zr), memory(sp, 0)) }

func (e *emitter) epilogue() {
	if !e.Framed {
		return
	}
	f := &e.frame
	if f.HasCanary {
		e.checkCanary()
	}
	switch {
	case f.moves || f.Pointer && f.savesAt > 0:
		e.move(x(sp), x(fp))
	case f.savesAt > 0:
		e.shrink(f.savesAt)
	}
	for i, regs := range slices.Backward(f.saves) {
		if i > 0 {
			e.transfer(true, memory(sp, 16*int64(i)), regs...)
		} else {
			e.transfer(true, updating(sp, f.pushed(), postIndex), regs...)
		}
	}
	e.Resume(false)
	e.toggleSignature(autiasp)
}

// shrink moves the stack pointer up to the saved registers in one step, which keeps the unwinder's rule simple.
func (e *emitter) shrink(size int64) {
	if fitsAddition(size) {
		e.addConstant(x(sp), x(sp), size)
	} else {
		e.addConstant(x(scratch), x(sp), size)
		e.move(x(sp), x(scratch))
	}
	e.frameAddressAt(sp, e.frame.pushed())
}

// alloca moves the area for outgoing arguments down, and gives what it leaves behind.
func (e *emitter) alloca(dst, size operand) {
	e.compute(sub, uxtx, x(scratch), x(sp), size)
	e.computeWith(and, -16, x(scratch), x(scratch))
	e.descend()
	e.touchStack()
	e.addConstant(dst, x(sp), e.frame.Outgoing)
}
