package arm64

import (
	"debug/elf"

	"minicc/backend/emit"
	linker "minicc/backend/link"
	"minicc/mid/il"
)

func (*target) Stubs() []emit.Stub {
	return emit.Runtime[assembler]{
		Start: start, Load: loadProgram,
		Setjmp: setjmp, Longjmp: longjmp, Vfork: vfork, SignalReturn: signalReturn, SetThreadPointer: setThreadPointer,
		GetFloatState: getFloatState, SetFloatState: setFloatState,
	}.Stubs(func(a *emit.Assembler) assembler { return assembler{a} })
}

// start hands the kernel's stack, which begins with argc, to the runtime.
func start(a assembler) {
	a.setInteger(fp, 0)
	a.move(x(x0), x(sp))
	a.put(bl, symbol(elf.R_AARCH64_CALL26, emit.Ref{Sym: a.Symbol("__minicc_start")}))
	a.trap()
}

// loadProgram prepares the runtime, and then starts a program that has its own entry point as the kernel would.
func loadProgram(a assembler) {
	a.move(x(x0), x(sp))
	a.put(bl, symbol(elf.R_AARCH64_CALL26, emit.Ref{Sym: a.Symbol("__minicc_prepare")}))
	a.setInteger(x0, 0) // no function for atexit
	a.setInteger(lr, 0)
	a.put(b, symbol(elf.R_AARCH64_JUMP26, emit.Ref{Sym: a.Symbol(linker.EntryAlias)}))
}

// jumpBuffer loads or stores the registers in the jmp_buf at x0: x19 to x30, d8
// to d15, and the stack pointer by way of the scratch register.
func jumpBuffer(a assembler, isLoad bool) {
	at := memory(x0, 0)
	run := func(first, last il.Location, t il.Type) {
		for reg := first; reg < last; reg, at.value = reg+2, at.value+16 {
			a.pair(isLoad, register(reg, t), register(reg+1, t), at)
		}
	}
	run(x19, lr, il.I64)
	run(v8, v16-1, il.F64)
	a.transfer(isLoad, at, x(scratch))
}

func setjmp(a assembler) {
	a.move(x(scratch), x(sp))
	jumpBuffer(a, false)
	a.setInteger(x0, 0)
	a.put(ret)
}

func longjmp(a assembler) {
	jumpBuffer(a, true)
	a.move(x(sp), x(scratch))
	a.computeWith(cmp, 0, w(x1))
	a.put(csinc, w(x0), w(x1), w(zr), ne.operand())
	a.put(br, x(lr))
}

// vfork keeps nothing on the stack, which the child shares and overwrites.
func vfork(a assembler) {
	const clone, sharesMemory, suspendsParent, sigchld = 220, 0x100, 0x4000, 17
	a.setInteger(x0, sharesMemory|suspendsParent|sigchld)
	a.setInteger(x1, 0)
	a.setInteger(x8, clone)
	a.put(svc, decimal(0, 0))
	a.put(b, symbol(elf.R_AARCH64_JUMP26, emit.Ref{Sym: a.Symbol("__minicc_finish_vfork")}))
}

func signalReturn(a assembler) {
	const rtSigreturn = 139
	a.setInteger(x8, rtSigreturn)
	a.put(svc, decimal(0, 0))
}

func setThreadPointer(a assembler) {
	a.put(msr, tpidrEL0, x(x0))
	a.put(ret)
}

// The state of floating point is FPSR, then FPCR.

func getFloatState(a assembler) {
	a.put(mrs, x(x0), fpsr)
	a.put(mrs, x(x1), fpcr)
	a.compute(orr, lsl+32, x(x0), x(x0), x(x1))
	a.put(ret)
}

func setFloatState(a assembler) {
	a.compute(orr, lsr+32, x(x1), x(zr), x(x0))
	a.put(mov, w(x0), w(x0))
	a.put(msr, fpsr, x(x0))
	a.put(msr, fpcr, x(x1))
	a.put(ret)
}
