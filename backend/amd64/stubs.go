package amd64

import (
	"minicc/backend/emit"
	"minicc/backend/link"
	"minicc/mid/il"
)

func (*target) Stubs() []emit.Stub {
	return emit.Runtime[*assembler]{
		Start: start, Load: loadProgram,
		Setjmp: setjmp, Longjmp: longjmp, Vfork: vfork, SignalReturn: signalReturn, SetThreadPointer: setThreadPointer,
		GetFloatState: getFloatState, SetFloatState: setFloatState, DivideWide: divideWide,
	}.Stubs(func(a *emit.Assembler) *assembler { return &assembler{Assembler: a} })
}

func quad(reg il.Location) operand { return register(reg, 8) }

// start hands the kernel's stack, which begins with argc, to the runtime.
func start(a *assembler) {
	a.mov(4, quad(rbp), immediate(0, 4))
	a.mov(8, quad(rdi), stackPointer)
	a.arithmetic(andDigit, 8, stackPointer, immediate(-16, 0))
	a.put(callDirect, 0, callee(a.Symbol("__minicc_start")))
	a.put(ud2, 0)
}

// loadProgram prepares the runtime, and then starts a program that has its own entry point as the kernel would.
func loadProgram(a *assembler) {
	a.mov(8, quad(rdi), stackPointer)
	a.put(callDirect, 0, callee(a.Symbol("__minicc_prepare")))
	a.mov(4, quad(rdx), immediate(0, 4)) // no function for atexit
	a.put(jumpDirect, 0, callee(a.Symbol(link.EntryAlias)))
}

// A jmp_buf starts with the preserved registers, the stack pointer and the address to go on at.
const savedStack, savedAddress = 48, 56

func setjmp(a *assembler) {
	saveShadowStack(a)
	at := memory(rdi, 0)
	for reg := range preserved.All() {
		a.mov(8, at, quad(reg))
		at = at.plus(8)
	}
	a.put(lea, 8, quad(rax), memory(rsp, 8))
	a.mov(8, memory(rdi, savedStack), quad(rax))
	a.mov(8, quad(rax), memory(rsp, 0))
	a.mov(8, memory(rdi, savedAddress), quad(rax))
	a.mov(4, quad(rax), immediate(0, 4))
	a.put(ret, 0)
}

func longjmp(a *assembler) {
	unwindShadowStack(a)
	result, value := register(rax, 4), register(rsi, 4)
	a.mov(4, result, immediate(1, 4))
	a.put(testRegister, 4, value, value)
	a.put(moveIf[notEqual], 4, result, value)
	at := memory(rdi, 0)
	for reg := range preserved.All() {
		a.mov(8, quad(reg), at)
		at = at.plus(8)
	}
	a.mov(8, quad(rdx), memory(rdi, savedAddress))
	a.mov(8, stackPointer, memory(rdi, savedStack))
	a.put(jumpIndirect, 8, quad(rdx))
}

// vfork keeps its return address in a register, since the child overwrites the one on the stack that both share.
func vfork(a *assembler) {
	const number = 58
	a.put(pop, 8, quad(rdx))
	a.mov(4, quad(rax), immediate(number, 4))
	a.put(syscall, 0)
	a.put(push, 8, quad(rdx))
	a.mov(8, quad(rdi), quad(rax))
	a.put(jumpDirect, 0, callee(a.Symbol("__minicc_finish_vfork")))
}

func signalReturn(a *assembler) {
	const rtSigreturn = 15
	a.mov(4, quad(rax), immediate(rtSigreturn, 4))
	a.put(syscall, 0)
}

func setThreadPointer(a *assembler) {
	const archPrctl, setFS = 158, 0x1002
	a.mov(8, quad(rsi), quad(rdi))
	a.mov(4, quad(rdi), immediate(setFS, 4))
	a.mov(4, quad(rax), immediate(archPrctl, 4))
	a.put(syscall, 0)
	a.put(ret, 0)
}

// divideWide takes a divisor and the low and high halves of a dividend, and returns the quotient.
func divideWide(a *assembler) {
	a.mov(8, quad(rax), quad(rsi))
	a.put(rows[opDivU].forms[0], 8, quad(rdi))
	a.put(ret, 0)
}

// The state of floating point is MXCSR, then the x87 control word, then the x87 status word.

func getFloatState(a *assembler) {
	a.put(stmxcsr, 0, redZone)
	a.put(fnstcw, 0, redZone.plus(4))
	a.put(fnstsw, 0, redZone.plus(6))
	a.mov(8, quad(rax), redZone)
	a.put(ret, 0)
}

func setFloatState(a *assembler) {
	a.mov(8, redZone, quad(rdi))
	a.put(fnclex, 0)
	a.put(ldmxcsr, 0, redZone)
	a.put(fldcw, 0, redZone.plus(4))
	a.put(ret, 0)
}
