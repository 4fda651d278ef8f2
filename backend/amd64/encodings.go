package amd64

import "minicc/mid/il"

// encoding is one form of an instruction, as Intel's manual tabulates it.
type encoding struct {
	mnemonic string
	// prefix is 0x66, 0xf2 or 0xf3 if the instruction needs one.
	prefix byte
	// opcode includes the escape bytes 0f, 0f38 or 0f3a.
	opcode uint32
	layout layout
	// digit is the opcode's extension in the layout digitRM.
	digit  byte
	traits traits
}

// layout says which fields hold the operands, in Intel's order. An immediate comes last.
type layout uint8

const (
	regRM    layout = iota // ModRM.reg, then VEX.vvvv if there are three, then ModRM.rm
	rmReg                  // ModRM.rm, ModRM.reg
	digitRM                // VEX.vvvv if there are two, then ModRM.rm
	regRMV                 // ModRM.reg, ModRM.rm, VEX.vvvv
	inOpcode               // a register in the opcode's low bits
	bare                   // none
)

type traits uint8

const (
	suffixed  traits = 1 << iota // the mnemonic ends in the operand size
	byteForm                     // the opcode before this one works on bytes
	sse                          // with AVX it is VEX-encoded, and its mnemonic starts with v
	vexOnly                      // it is always VEX-encoded
	always64                     // it works on eight bytes without REX.W
	locked                       // it takes the lock prefix
	indirect                     // its operand is written with a star
	anyLength = suffixed | byteForm
)

// The integer instructions. Those of the arithmetic group follow from their digit.
var (
	movLoad      = encoding{mnemonic: "mov", opcode: 0x8b, traits: anyLength}
	movStore     = encoding{mnemonic: "mov", opcode: 0x89, layout: rmReg, traits: anyLength}
	movImmediate = encoding{mnemonic: "mov", opcode: 0xc7, layout: digitRM, traits: anyLength}
	movToReg     = encoding{mnemonic: "mov", opcode: 0xb8, layout: inOpcode, traits: suffixed}
	movAbsolute  = encoding{mnemonic: "movabs", opcode: 0xb8, layout: inOpcode, traits: suffixed}
	lea          = encoding{mnemonic: "lea", opcode: 0x8d, traits: suffixed}
	push         = encoding{mnemonic: "pushq", opcode: 0x50, layout: inOpcode, traits: always64}
	pop          = encoding{mnemonic: "popq", opcode: 0x58, layout: inOpcode, traits: always64}

	zeroExtensions = [...]encoding{
		il.I8:  {mnemonic: "movzb", opcode: 0x0fb6, traits: suffixed},
		il.I16: {mnemonic: "movzw", opcode: 0x0fb7, traits: suffixed},
	}
	signExtensions = [...]encoding{
		il.I8:  {mnemonic: "movsb", opcode: 0x0fbe, traits: suffixed},
		il.I16: {mnemonic: "movsw", opcode: 0x0fbf, traits: suffixed},
		il.I32: {mnemonic: "movsl", opcode: 0x63, traits: suffixed},
	}

	testRegister    = encoding{mnemonic: "test", opcode: 0x85, layout: rmReg, traits: anyLength}
	testImmediate   = encoding{mnemonic: "test", opcode: 0xf7, layout: digitRM, traits: anyLength}
	testAccumulator = encoding{mnemonic: "test", opcode: 0xa9, layout: bare, traits: anyLength}
	bitTest         = encoding{mnemonic: "bt", opcode: 0x0fa3, layout: rmReg, traits: suffixed}
	imulShort       = encoding{mnemonic: "imul", opcode: 0x6b, traits: suffixed}
	imulLong        = encoding{mnemonic: "imul", opcode: 0x69, traits: suffixed}
	spreadSign      = [...]encoding{4: {mnemonic: "cltd", opcode: 0x99, layout: bare}, 8: {mnemonic: "cqto", opcode: 0x99, layout: bare}}

	callDirect   = encoding{mnemonic: "call", opcode: 0xe8, layout: bare}
	jumpDirect   = encoding{mnemonic: "jmp", opcode: 0xe9, layout: bare}
	callIndirect = encoding{mnemonic: "call", opcode: 0xff, layout: digitRM, digit: 2, traits: always64 | indirect}
	jumpIndirect = encoding{mnemonic: "jmp", opcode: 0xff, layout: digitRM, digit: 4, traits: always64 | indirect}
	ret          = encoding{mnemonic: "ret", opcode: 0xc3, layout: bare}
	leave        = encoding{mnemonic: "leave", opcode: 0xc9, layout: bare}
	ud2          = encoding{mnemonic: "ud2", opcode: 0x0f0b, layout: bare}
	syscall      = encoding{mnemonic: "syscall", opcode: 0x0f05, layout: bare}
)

// The groups of instructions that differ only in a digit.
const (
	addDigit, orDigit, adcDigit, sbbDigit, andDigit, subDigit, xorDigit, cmpDigit = 0, 1, 2, 3, 4, 5, 6, 7
	rolDigit, shlDigit, shrDigit, sarDigit                                        = 0, 4, 5, 7
)

var arithmeticNames = [8]string{"add", "or", "adc", "sbb", "and", "sub", "xor", "cmp"}

// arithmeticForms returns the forms of a member of the arithmetic group.
func arithmeticForms(digit byte) (toRM, toReg, accumulator, short, long encoding) {
	name, base := arithmeticNames[digit], uint32(digit)<<3
	return encoding{name, 0, base + 1, rmReg, 0, anyLength}, encoding{name, 0, base + 3, regRM, 0, anyLength},
		encoding{name, 0, base + 5, bare, 0, anyLength},
		encoding{name, 0, 0x83, digitRM, digit, suffixed}, encoding{name, 0, 0x81, digitRM, digit, anyLength}
}

// The opcodes of the shift group, by where the count is.
const shiftByImmediate, shiftByOne, shiftByCL = 0xc1, 0xd1, 0xd3

// conditionCode is the low four bits of a conditional instruction's opcode. Flipping the lowest negates it.
type conditionCode uint8

const (
	below conditionCode = iota + 2
	aboveOrEqual
	equal
	notEqual
	belowOrEqual
	above
	sign
	noSign
	parity
	noParity
	less
	greaterOrEqual
	lessOrEqual
	greater
)

func (cc conditionCode) String() string {
	return [...]string{"o", "no", "b", "ae", "e", "ne", "be", "a", "s", "ns", "p", "np", "l", "ge", "le", "g"}[cc]
}

var setIf, moveIf = conditional("set", 0x0f90, digitRM), conditional("cmov", 0x0f40, regRM)

func conditional(stem string, opcode uint32, layout layout) (forms [16]encoding) {
	for cc := range conditionCode(len(forms)) {
		forms[cc] = encoding{mnemonic: stem + cc.String(), opcode: opcode + uint32(cc), layout: layout}
	}
	return forms
}

// The SSE and AVX instructions that are not simply a row of the table of operations.
var (
	movaps       = encoding{mnemonic: "movaps", opcode: 0x0f28, traits: sse}
	movapsStore  = encoding{mnemonic: "movaps", opcode: 0x0f29, layout: rmReg, traits: sse}
	movssLoad    = encoding{mnemonic: "movss", prefix: 0xf3, opcode: 0x0f10, traits: sse}
	movsdLoad    = encoding{mnemonic: "movsd", prefix: 0xf2, opcode: 0x0f10, traits: sse}
	movupsLoad   = encoding{mnemonic: "movups", opcode: 0x0f10, traits: sse}
	movdToVector = [...]encoding{4: {"movd", 0x66, 0x0f6e, regRM, 0, sse}, 8: {"movq", 0x66, 0x0f6e, regRM, 0, sse}}
	movdToInt    = [...]encoding{4: {"movd", 0x66, 0x0f7e, rmReg, 0, sse}, 8: {"movq", 0x66, 0x0f7e, rmReg, 0, sse}}
	xorps        = encoding{mnemonic: "xorps", opcode: 0x0f57, traits: sse}
	pcmpeqd      = encoding{mnemonic: "pcmpeqd", prefix: 0x66, opcode: 0x0f76, traits: sse}
	ucomis       = [...]encoding{il.F32: {"ucomiss", 0, 0x0f2e, regRM, 0, sse}, il.F64: {"ucomisd", 0x66, 0x0f2e, regRM, 0, sse}}
	vzeroupper   = encoding{mnemonic: "vzeroupper", opcode: 0x0f77, layout: bare, traits: vexOnly}
	ldmxcsr      = encoding{mnemonic: "ldmxcsr", opcode: 0x0fae, layout: digitRM, digit: 2}
	stmxcsr      = encoding{mnemonic: "stmxcsr", opcode: 0x0fae, layout: digitRM, digit: 3}
)

// floatMove returns the instruction that loads or stores a t.
func floatMove(t il.Type, store bool) encoding {
	enc := movupsLoad
	switch t {
	case il.F32:
		enc = movssLoad
	case il.F64:
		enc = movsdLoad
	}
	if store {
		enc.opcode, enc.layout = enc.opcode+1, rmReg
	}
	return enc
}

// The x87 instructions.
var (
	x87Loads = [...]encoding{
		il.I32: {"fildl", 0, 0xdb, digitRM, 0, 0}, il.I64: {"fildll", 0, 0xdf, digitRM, 5, 0},
		il.F32: {"flds", 0, 0xd9, digitRM, 0, 0}, il.F64: {"fldl", 0, 0xdd, digitRM, 0, 0}, il.F80: {"fldt", 0, 0xdb, digitRM, 5, 0},
	}
	x87Stores = [...]encoding{
		il.I32: {"fistpl", 0, 0xdb, digitRM, 3, 0}, il.I64: {"fistpll", 0, 0xdf, digitRM, 7, 0},
		il.F32: {"fstps", 0, 0xd9, digitRM, 3, 0}, il.F64: {"fstpl", 0, 0xdd, digitRM, 3, 0}, il.F80: {"fstpt", 0, 0xdb, digitRM, 7, 0},
	}
	fld     = encoding{mnemonic: "fld", opcode: 0xd9c0, layout: inOpcode}
	fstp    = encoding{mnemonic: "fstp", opcode: 0xddd8, layout: inOpcode}
	ffree   = encoding{mnemonic: "ffree", opcode: 0xddc0, layout: inOpcode}
	fucomip = encoding{mnemonic: "fucomip", opcode: 0xdfe8, layout: inOpcode}
	fldz    = encoding{mnemonic: "fldz", opcode: 0xd9ee, layout: bare}
	fnclex  = encoding{mnemonic: "fnclex", opcode: 0xdbe2, layout: bare}
	fldcw   = encoding{mnemonic: "fldcw", opcode: 0xd9, layout: digitRM, digit: 5}
	fnstcw  = encoding{mnemonic: "fnstcw", opcode: 0xd9, layout: digitRM, digit: 7}
	fnstsw  = encoding{mnemonic: "fnstsw", opcode: 0xdd, layout: digitRM, digit: 7}
)
