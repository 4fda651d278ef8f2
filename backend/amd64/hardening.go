package amd64

import (
	"minicc/backend/emit"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// canaryScratch holds no argument, no result and no callee, so it is free where a procedure starts and leaves.
const canaryScratch = r10

func (*target) CanaryScratch() il.RegSet { return il.Regs(canaryScratch) }

// canarySecret is in the thread's control block, where glibc keeps it.
func canarySecret() operand {
	secret := memory(il.Nowhere, 0x28)
	secret.threadLocal = true
	return secret
}

func (e *emitter) canary() operand { return e.inArea(emit.Local, e.frame.Canary) }

func (e *emitter) setCanary() {
	e.mov(8, quad(canaryScratch), canarySecret())
	e.mov(8, e.canary(), quad(canaryScratch))
	e.Clear(canaryScratch)
}

func (e *emitter) checkCanary() {
	e.mov(8, quad(canaryScratch), e.canary())
	e.arithmetic(subDigit, 8, quad(canaryScratch), canarySecret())
	e.jumpIf(notEqual, e.frame.Smashed)
}

func (e *emitter) Abort(sym *il.Symbol) {
	e.put(callDirect, 0, callee(sym))
	e.put(ud2, 0)
}

func (e *emitter) Clear(reg il.Location) { e.clear(quad(reg)) }

// Without a shadow stack, or on a processor that does not know them, the first two do nothing.
var (
	endbr64 = encoding{mnemonic: "endbr64", prefix: 0xf3, opcode: 0x0f1efa, layout: bare}
	rdssp   = encoding{mnemonic: "rdsspq", prefix: 0xf3, opcode: 0x0f1e, layout: digitRM, digit: 1}
	incssp  = encoding{mnemonic: "incsspq", prefix: 0xf3, opcode: 0x0fae, layout: digitRM, digit: 5}
)

func (*target) LandingPad(a *emit.Assembler, _ emit.Arrival) {
	(&assembler{Assembler: a}).put(endbr64, 0)
}

// savedShadowStack is the offset of the last word of a jmp_buf.
const savedShadowStack = 192

// readShadowStack puts the pointer of the shadow stack in reg, or zero if there is none.
func (a *assembler) readShadowStack(reg il.Location) {
	a.mov(4, quad(reg), immediate(0, 4))
	a.put(rdssp, 8, quad(reg))
}

func saveShadowStack(a *assembler) {
	if a.Options.Features&obj.GuardedReturns != 0 {
		a.readShadowStack(rax)
		a.mov(8, memory(rdi, savedShadowStack), quad(rax))
	}
}

// unwindShadowStack drops the return addresses that longjmp skips, down to and with that of setjmp.
func unwindShadowStack(a *assembler) {
	if a.Options.Features&obj.GuardedReturns == 0 {
		return
	}
	top, one, again, done := quad(rdx), quad(rcx), a.NewLabel(), a.NewLabel()
	a.readShadowStack(top.reg)
	a.put(testRegister, 8, top, top)
	a.jumpIf(equal, done)
	a.mov(4, one, immediate(1, 4))
	a.Bind(again)
	a.put(incssp, 8, one)
	a.arithmetic(addDigit, 8, top, immediate(8, 0))
	a.arithmetic(cmpDigit, 8, top, memory(rdi, savedShadowStack))
	a.jumpIf(belowOrEqual, again)
	a.Bind(done)
}
