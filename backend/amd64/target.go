// Package amd64 is the target for x86-64 with the System V ABI.
//
// Its machine operations (ops.go) are three-address: `let z = sub x, y` becomes
// a move and a subtraction, and the allocator is asked to make the move needless.
// An address is four operands: base, index, scale and displacement. The x87
// stack serves as six ordinary registers: see emit_x87.go.
//
//	expand*.go     generic operations that have no instruction
//	*.rules        generic operations to the machine's; rules.go is made from them
//	ops.meanings   what each machine let means; meanings.go is made from it and words.rules
//	select*.go     their words and what is no pattern, with address.go and condition.go
//	emit*.go       machine operations to instructions, with frame.go and stubs.go
//	instruction.go instructions to bytes and text, by the forms that encodings.list takes from isa
//	parse*.go      the assembler's instructions, from text to bytes, by the table in isa
//	relocate.go    what objects and the linker need
package amd64

import (
	"math/bits"
	"strconv"
	"sync"

	"minicc/backend"
	"minicc/backend/amd64/asmwords"
	"minicc/backend/inline"
	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// The registers, in the order of their encodings.
const (
	rax il.Location = iota
	rcx
	rdx
	rbx
	rsp
	rbp
	rsi
	rdi
	r8
	r9
	r10
	r11
	r12
	r13
	r14
	r15
	xmm0
	xmm1

	// scratch is never assigned. Copies from memory to memory go through it.
	scratch = xmm0 + 15

	st0 = scratch + 1
)

const (
	intRegisters   il.RegSet = 1<<xmm0 - 1 - 1<<rsp
	floatRegisters il.RegSet = 1<<scratch - 1<<xmm0
	x87Registers   il.RegSet = 0b111111 << st0
	preserved      il.RegSet = 1<<rbx | 1<<rbp | 1<<r12 | 1<<r13 | 1<<r14 | 1<<r15
)

// Options choose among processors.
type Options struct {
	// Extensions hold for every procedure, beside its own.
	Extensions il.Extensions
}

type target struct {
	Options
	has      extensionSet
	variants sync.Map // *target by il.Extensions
	branchForms
	relocator
	registers   lower.Registers
	features    il.Features
	description machine.Description
	inline      *inline.Target
	// withPointer is for procedures that keep rbp as the frame pointer.
	plain, withPointer il.Machine
}

// New returns the target.
func New(options Options) backend.Target { return newTarget(options.Extensions) }

func newTarget(e il.Extensions) *target {
	t := &target{Options: Options{e}, has: extensionsIn(e)}
	t.registers = lower.Registers{
		IntArgs:   []il.Location{rdi, rsi, rdx, rcx, r8, r9},
		FloatArgs: []il.Location{xmm0, xmm0 + 1, xmm0 + 2, xmm0 + 3, xmm0 + 4, xmm0 + 5, xmm0 + 6, xmm0 + 7},
		Indirect:  r11,
	}
	ops := opTable(t.has.avx)
	t.inline = asmwords.Facts()
	t.description = machine.Description{
		Meaning: meaningOf, Lemma: lemmaOf, FloatCount: rax, Extensions: e,
		Enter: opEnter.op(), Return: opReturn.op(), Call: opCall.op(), TailCall: opTailCall.op(), Syscall: opSyscall.op(),
		Asm: il.FirstMachineOp + il.Op(len(ops)), AsmWords: t.inline, LoadsUnaligned: t.has.avx,
	}
	t.features = il.Features{
		IntRegisters: intRegisters.Len(), FloatRegisters: floatRegisters.Len(),
		VectorBytes: 16, VectorRegisterBytes: 16, VectorCost: t.vectorCost,
		ScaledIndex: func(_ il.Type, scale int64) bool { return scale == 1 || scale == 2 || scale == 4 || scale == 8 },
		MulAdd:      t.has.fma, IndexWithOffset: true, Signs: true,
	}
	t.plain = il.Machine{Name: "amd64", Ops: append(ops, machine.AsmOps()...), Ints: intRegisters, Floats: floatRegisters, Extended: x87Registers, Preserved: preserved}
	if t.has.avx {
		t.plain.Name, t.features.VectorRegisterBytes = "amd64_v3", 32
	}
	if t.has.avx2 {
		t.features.VectorBytes = 32
	}
	for reg := rax; reg <= scratch; reg++ {
		t.plain.Registers[reg] = registerName(reg, 8)
	}
	for reg := range x87Registers.All() {
		t.plain.Registers[reg] = "st" + strconv.Itoa(int(reg-st0))
	}
	t.withPointer = t.plain
	t.withPointer.Name += "_fp"
	t.withPointer.Ints &^= il.Regs(rbp)
	return t
}

func (t *target) Description() *machine.Description { return &t.description }
func (t *target) Inline() *inline.Target            { return t.inline }
func (t *target) Features() *il.Features            { return &t.features }
func (t *target) Registers() *lower.Registers       { return &t.registers }
func (t *target) Machines() []*il.Machine           { return []*il.Machine{&t.plain, &t.withPointer} }

// CombineAccesses finds nothing, since no instruction moves two registers or steps its base.
func (*target) CombineAccesses(*il.Proc) bool { return false }

// registerName returns the name of the low width bytes of a register.
func registerName(reg il.Location, width int64) string {
	switch {
	case reg >= st0:
		return "st(" + strconv.Itoa(int(reg-st0)) + ")"
	case reg >= xmm0 && width == 32:
		return "ymm" + strconv.Itoa(int(reg-xmm0))
	case reg >= xmm0:
		return "xmm" + strconv.Itoa(int(reg-xmm0))
	}
	return generalNames[bits.TrailingZeros64(uint64(width))][reg]
}

// generalNames holds the names of the low 1, 2, 4 and 8 bytes of the integer registers.
var generalNames = [4][16]string{
	{"al", "cl", "dl", "bl", "spl", "bpl", "sil", "dil", "r8b", "r9b", "r10b", "r11b", "r12b", "r13b", "r14b", "r15b"},
	{"ax", "cx", "dx", "bx", "sp", "bp", "si", "di", "r8w", "r9w", "r10w", "r11w", "r12w", "r13w", "r14w", "r15w"},
	{"eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi", "r8d", "r9d", "r10d", "r11d", "r12d", "r13d", "r14d", "r15d"},
	{"rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15"},
}

// dwarfReturnAddress is the number of rip in unwind tables.
const dwarfReturnAddress = 16

// dwarfNumber returns the number of an integer register in unwind tables.
func dwarfNumber(reg il.Location) uint8 {
	if reg >= r8 {
		return uint8(reg)
	}
	return [...]uint8{rax: 0, rdx: 1, rcx: 2, rbx: 3, rsi: 4, rdi: 5, rbp: 6, rsp: 7}[reg]
}
