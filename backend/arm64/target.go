// Package arm64 is the target for AArch64 with the procedure call standard AAPCS64.
//
// Its machine operations (ops.go) are close to instructions. The last operand of
// arithmetic may be followed by a modifier, which shifts or extends it. An
// address is three operands: base, offset or index, and modifier. Whatever does
// not fit an instruction once the frame is known goes through x16, x17 or v31,
// which are never assigned.
//
//	abi.go         the calling convention, with variadic.go
//	expand.go      generic operations that have no instruction
//	*.rules        generic operations to the machine's; rules.go is made from them
//	ops.meanings   what each machine let means; meanings.go is made from it and words.rules
//	select*.go     their words and what is no pattern, with address.go and condition.go
//	combine.go     pairs of accesses, and accesses that update their base
//	emit*.go       machine operations to instructions, with frame.go and stubs.go
//	immediate.go   which constants fit, and how the others are built; memory.go and branch.go, likewise for offsets
//	instruction.go instructions to bytes and text, with encodings.go; opcodes.go is made from the table in isa/
//	isa/           the table of instructions, and the parser of assembly
//	relocate.go    what objects and the linker need
package arm64

import (
	"minicc/backend"
	"minicc/backend/arm64/asmwords"
	"minicc/backend/arm64/isa"
	"minicc/backend/asm"
	"minicc/backend/inline"
	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// The registers. The low five bits of each are its encoding.
const (
	x0  il.Location = 0
	x1  il.Location = 1
	x8  il.Location = 8 // the address of a result in memory, or the number of a system call
	x9  il.Location = 9
	x19 il.Location = 19
	fp  il.Location = 29
	lr  il.Location = 30
	sp  il.Location = 31
	v0  il.Location = 32
	v8              = v0 + 8
	v16             = v0 + 16
	// zr reads as zero. It is no location, and shares its encoding with sp.
	zr = il.FirstSpillSlot + sp

	scratch        il.Location = 16 // holds a value for a moment
	addressScratch il.Location = 17 // holds an address or an offset for a moment
	platform       il.Location = 18 // belongs to the operating system
	floatScratch               = v0 + 31
)

const (
	intRegisters    il.RegSet = 1<<lr - 1 - 1<<scratch - 1<<addressScratch - 1<<platform
	floatRegisters  il.RegSet = 1<<floatScratch - 1<<v0
	preservedInts   il.RegSet = 1<<lr - 1<<x19
	preservedFloats il.RegSet = 1<<v16 - 1<<v8 // only their low halves

	// argumentRegisters is the number of each kind that a call may pass.
	argumentRegisters = 8
)

type target struct {
	branchForms
	relocator
	registers   lower.Registers
	features    il.Features
	description machine.Description
	inline      *inline.Target
	// withPointer is for procedures that keep x29 as the frame pointer.
	plain, withPointer il.Machine
}

// New returns the target.
func New() backend.Target {
	t := &target{registers: lower.Registers{Indirect: x9}}
	for i := range il.Location(argumentRegisters) {
		t.registers.IntArgs, t.registers.FloatArgs = append(t.registers.IntArgs, x0+i), append(t.registers.FloatArgs, v0+i)
	}
	ops := opTable()
	t.inline = asmwords.Facts()
	t.description = machine.Description{
		Meaning: meaningOf, Lemma: lemmaOf, FloatCount: il.Nowhere,
		Enter: opEnter.op(), Return: opReturn.op(), Call: opCall.op(), TailCall: opTailCall.op(), Syscall: opSyscall.op(),
		Asm: il.FirstMachineOp + il.Op(len(ops)), AsmWords: t.inline,
	}
	t.features = il.Features{
		IntRegisters: intRegisters.Len(), FloatRegisters: floatRegisters.Len(),
		VectorBytes: 16, VectorRegisterBytes: 16, VectorCost: vectorCost,
		ScaledIndex: func(t il.Type, scale int64) bool { return scale == 1 || scale == t.Size() },
		FloatSelect: true, MulAdd: true,
	}
	t.plain = il.Machine{Name: "arm64", Ops: append(ops, machine.AsmOps()...), Ints: intRegisters, Floats: floatRegisters, Preserved: preservedInts | preservedFloats | 1<<lr}
	for reg := range v0 {
		t.plain.Registers[x0+reg], t.plain.Registers[v0+reg] = registerName(x0+reg, il.I64), vectorName(v0+reg)
	}
	t.withPointer = t.plain
	t.withPointer.Name += "_fp"
	t.withPointer.Ints &^= il.Regs(fp)
	return t
}

// For returns t, since only assembly text uses an extension.
func (t *target) For(il.Extensions) backend.Target { return t }

func (t *target) Description() *machine.Description { return &t.description }
func (t *target) Inline() *inline.Target            { return t.inline }
func (t *target) Features() *il.Features            { return &t.features }
func (t *target) Registers() *lower.Registers       { return &t.registers }
func (t *target) Machines() []*il.Machine           { return []*il.Machine{&t.plain, &t.withPointer} }

func (*target) Dialect() asm.Dialect {
	return asm.Dialect{WordSize: 4, AlignIsExponent: true, InstructionAlign: instructionSize, ArgumentMarks: `"\#[{`}
}

func (*target) NewParser(out asm.Stream) asm.Parser { return isa.NewParser(out) }

func isGeneral(reg il.Location) bool { return reg < v0 || reg == zr }

// dwarfNumber returns the number of a register in unwind tables.
func dwarfNumber(reg il.Location) uint8 {
	const firstVector = 64
	if isGeneral(reg) {
		return uint8(reg)
	}
	return firstVector + uint8(reg-v0)
}
