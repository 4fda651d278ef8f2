package target

// Idioms holds the assembly behind the builtins and attributes that are nothing but instructions.
// The texts are templates of asm statements.
type Idioms struct {
	// ThreadPointer puts the thread pointer in %0.
	ThreadPointer string
	// SpeculationBarrier lets nothing after it start until all branches before it are decided.
	SpeculationBarrier string
	// LandingPad starts a function that may be called through a pointer, if the processor checks that.
	LandingPad string
	// StripSignature, if return addresses can have one, puts %1 in %0 without it, and changes the register Link.
	StripSignature, Link string
	// Trap ends the program.
	Trap string
	// PublishCode makes the bytes from %0 up to %1 fit to be run, and changes the Scratch registers.
	PublishCode string
	Scratch     []string
	// Preserved names the registers that a function leaves as it found them.
	Preserved []string
}

var amd64Idioms = Idioms{
	ThreadPointer:      "movq %%fs:0, %0",
	SpeculationBarrier: "lfence",
	LandingPad:         "endbr64",
	Trap:               "ud2",
	Preserved:          []string{"rbx", "rbp", "r12", "r13", "r14", "r15"},
}

var arm64Idioms = Idioms{
	ThreadPointer:      "mrs %0, tpidr_el0",
	SpeculationBarrier: "isb\n\tdsb sy",
	LandingPad:         "bti c",
	StripSignature:     "mov x30, %1\n\txpaclri\n\tmov %0, x30",
	Link:               "x30",
	Trap:               "brk #1000",
	// CTR_EL0 has the logarithms of the lines' sizes, in words: of the data cache in bits 16 to 19, of the other in 0 to 3.
	PublishCode: `mrs x9, ctr_el0
	mov x10, #4
	ubfx x11, x9, #16, #4
	lsl x11, x10, x11
	neg x12, x11
	and x12, x12, %0
	b 2f
1:	dc cvau, x12
	add x12, x12, x11
2:	cmp x12, %1
	b.lo 1b
	dsb ish
	and x11, x9, #15
	lsl x11, x10, x11
	neg x12, x11
	and x12, x12, %0
	b 4f
3:	ic ivau, x12
	add x12, x12, x11
4:	cmp x12, %1
	b.lo 3b
	dsb ish
	isb`,
	Scratch: []string{"x9", "x10", "x11", "x12"},
	Preserved: []string{"x19", "x20", "x21", "x22", "x23", "x24", "x25", "x26", "x27", "x28",
		"v8", "v9", "v10", "v11", "v12", "v13", "v14", "v15"},
}
