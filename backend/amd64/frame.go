package amd64

import (
	"slices"

	"minicc/backend/emit"
	"minicc/backend/obj"
	"minicc/mid/il"
)

//	| arguments        |
//	| return address   |  <- the canonical frame address is just above this
//	| rbp              |  <- rbp, with a frame pointer
//	| saved registers  |
//	| padding          |  to align what follows
//	| emit.Frame       |  <- rsp

var stackPointer = register(rsp, 8)

// pushed returns the registers that the prologue pushes, in order.
func (e *emitter) pushed() []il.Location {
	regs := slices.Collect(e.frame.Saved.All())
	if e.frame.Pointer {
		return slices.Insert(regs, 0, rbp)
	}
	return regs
}

// pushedSize returns the bytes from the frame address to the last saved register.
func (e *emitter) pushedSize() int64 {
	size := 8 + 8*int64(e.frame.Saved.Len())
	if e.frame.Pointer {
		size += 8
	}
	return size
}

// depth returns the bytes from the frame address to the bottom of the frame.
func (e *emitter) depth() int64 {
	if e.frame.Size == 0 && !e.frame.Calls && !e.frame.Pointer {
		return e.pushedSize()
	}
	return il.AlignUp(e.pushedSize(), 16) + e.frame.Size
}

// inFrame returns the memory of a spilled variable, or at the address of a slot.
func (e *emitter) inFrame(v il.Value) operand { return e.inArea(e.frame.Place(v)) }

func (e *emitter) inArea(area emit.Area, offset int64) operand {
	if area == emit.Incoming {
		offset += e.depth()
	}
	if e.frame.Pointer && area != emit.Outgoing {
		return memory(rbp, offset+16-e.depth())
	}
	return memory(rsp, offset)
}

func (e *emitter) FromFramePointer(address il.Value) int64 { return e.inFrame(address).value }

func (e *emitter) LocalsFromCFA() int64 { return -e.depth() }

func (*emitter) DwarfNumber(reg il.Location) uint8 {
	const firstVector = 17
	if reg >= xmm0 {
		return firstVector + uint8(reg-xmm0)
	}
	return dwarfNumber(reg)
}

// frameAddressAt tells the unwinder how far the frame address is above a register.
func (e *emitter) frameAddressAt(reg il.Location, distance int64) {
	e.Unwind(obj.DefineCFA, dwarfNumber(reg), distance)
}

func (e *emitter) Prologue() {
	for i, reg := range e.pushed() {
		depth := 16 + 8*int64(i)
		e.put(push, 8, register(reg, 8))
		if !e.frame.Pointer || i == 0 {
			e.frameAddressAt(rsp, depth)
		}
		if e.Unwind(obj.SaveRegister, dwarfNumber(reg), -depth); e.frame.Pointer && i == 0 {
			e.mov(8, register(rbp, 8), stackPointer)
			e.frameAddressAt(rbp, depth)
		}
	}
	e.grow(e.depth() - e.pushedSize())
	if e.frame.Align > 16 {
		e.arithmetic(andDigit, 8, stackPointer, immediate(-e.frame.Align, 0))
	}
	if e.frame.HasCanary {
		e.setCanary()
	}
}

// grow moves the stack pointer down, and touches each page on the way so that it cannot jump over the guard.
func (e *emitter) grow(size int64) {
	if pages := size &^ (emit.PageSize - 1); pages > 0 {
		limit, again := register(r11, 8), e.NewLabel()
		if e.put(lea, 8, limit, memory(rsp, -pages)); !e.frame.Pointer {
			e.frameAddressAt(r11, e.pushedSize()+pages)
		}
		e.Bind(again)
		e.arithmetic(subDigit, 8, stackPointer, immediate(emit.PageSize, 0))
		e.touchStack()
		e.arithmetic(cmpDigit, 8, stackPointer, limit)
		e.jumpIf(notEqual, again)
	}
	if rest := size % emit.PageSize; rest > 0 {
		e.arithmetic(subDigit, 8, stackPointer, immediate(rest, 0))
	}
	if size > 0 && !e.frame.Pointer {
		e.frameAddressAt(rsp, e.depth())
	}
}

func (e *emitter) touchStack() { e.arithmetic(orDigit, 8, memory(rsp, 0), immediate(0, 0)) }

func (e *emitter) epilogue() {
	if !e.Framed {
		return
	}
	if e.frame.HasCanary {
		e.checkCanary()
	}
	pushed := e.pushed()
	switch locals := e.depth() - e.pushedSize(); {
	case e.frame.Pointer && len(pushed) == 1:
		e.put(leave, 0)
		pushed = nil
	case e.frame.Pointer:
		e.put(lea, 8, stackPointer, memory(rbp, 16-e.pushedSize()))
	case locals > 0:
		e.arithmetic(addDigit, 8, stackPointer, immediate(locals, 0))
		e.frameAddressAt(rsp, e.pushedSize())
	}
	for i, reg := range slices.Backward(pushed) {
		if e.put(pop, 8, register(reg, 8)); !e.frame.Pointer && i > 0 {
			e.frameAddressAt(rsp, 8+8*int64(i))
		}
	}
	e.Resume(false)
}

func (e *emitter) FrameRules() []obj.Unwind {
	rules := []obj.Unwind{{Op: obj.DefineCFA, Register: dwarfNumber(rsp), Value: e.depth()}}
	if e.frame.Pointer {
		rules[0].Register, rules[0].Value = dwarfNumber(rbp), 16
	}
	for i, reg := range e.pushed() {
		rules = append(rules, obj.Unwind{Op: obj.SaveRegister, Register: dwarfNumber(reg), Value: -16 - 8*int64(i)})
	}
	return rules
}

// alloca moves the area for outgoing arguments down, a page at a time, and gives what it leaves behind.
func (e *emitter) alloca(dst, size operand) {
	test, again := e.NewLabel(), e.NewLabel()
	e.mov(8, dst, stackPointer)
	e.arithmetic(subDigit, 8, dst, size)
	e.arithmetic(andDigit, 8, dst, immediate(-e.frame.Align, 0))
	if !e.Options.ProbesStack { // otherwise it starts at the bottom of the frame, which nothing may have touched
		e.Jump(test)
	}
	e.Bind(again)
	e.touchStack()
	e.Bind(test)
	e.arithmetic(subDigit, 8, stackPointer, immediate(emit.PageSize, 0))
	e.arithmetic(cmpDigit, 8, stackPointer, dst)
	e.jumpIf(above, again)
	e.mov(8, stackPointer, dst)
	e.touchStack()
	if e.frame.Outgoing > 0 {
		e.put(lea, 8, dst, memory(rsp, e.frame.Outgoing))
	}
}
