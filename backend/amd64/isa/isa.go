// Package isa is the table of the instructions of x86-64. The assembler looks mnemonics up in it,
// and the compiler's encodings are generated from it.
//
// The table is the text files of this folder. A row has operands, traits, and the instructions that share
// them, each with its opcode. It goes on in the next line after a comma. A dash stands for nothing.
//
//	Ev,Gv    bwlq,lock    xchg 87, xadd 0fc1, cmpxchg 0fb1
//
// Mnemonics are AT&T's. Operands are in Intel's order and, by and large, in the notation of the opcode
// maps in Intel's manual: a capital from [codes], and then a size.
//
//	b w d q   1, 2, 4 or 8 bytes                 o y   an xmm register; a ymm register
//	v         the operand size                   x     either, but the same in the whole instruction
//	z         the same, but at most 4 bytes      s     a byte whose sign is extended to the operand size
//	e         4 or 8 bytes, with one encoding
//
// A star marks the target of an indirect branch. A register's name, or a number, stands for itself.
// Traits are the operand sizes, as suffixes, and the words of [traitWords]. Where there are bytes among
// other sizes, their opcode is one less. An opcode is in hexadecimal, and all its parts are optional:
//
//	66.w.0f3a44/2:10   prefixes, of which w is REX.W or VEX.W and l is VEX.L; the opcode with its
//	                   escape bytes; the digit in ModRM.reg; an immediate that the mnemonic implies
//
// A row whose operands are a <name> lists alternatives for that part of later mnemonics. Each adds to the opcode.
// Of the forms that fit some operands, the first is the one that GNU as chooses.
package isa

import "slices"

// A Form is one encoding of an instruction.
type Form struct {
	Mnemonic string
	Operands []Operand
	// Notation is the operands as the table has them.
	Notation string
	// Sizes is the set of operand sizes: the sum of some of 1, 2, 4 and 8.
	Sizes  uint8
	Traits Traits
	// Prefix is 0x66, 0xf2 or 0xf3 if the instruction needs one.
	Prefix byte
	// Opcode includes the escape bytes 0f, 0f38 or 0f3a.
	Opcode    uint32
	Digit     byte
	Immediate byte // if Traits has ImpliedImmediate
}

// HasByteOpcode reports whether the opcode before the form's works on bytes.
func (f *Form) HasByteOpcode() bool { return f.Sizes&1 != 0 && f.Sizes != 1 }

// Has reports whether an operand of the form goes into the field.
func (f *Form) Has(field Field) bool {
	return slices.ContainsFunc(f.Operands, func(o Operand) bool { return o.Field == field })
}

// Traits are a set of facts about a form.
type Traits uint16

const (
	VEX              Traits = 1 << iota // it is VEX-encoded
	SSE                                 // with a v before the mnemonic it is VEX-encoded; without, it lacks the operand H
	MMX                                 // without its prefix it works on mm registers
	Default64                           // it works on eight bytes without REX.W
	Default16                           // it works on two bytes without a prefix
	NoSuffix                            // the mnemonic never ends in the operand size
	Lockable                            // it takes the lock prefix, if it changes memory
	Repeatable                          // it takes the rep prefixes
	Swappable                           // a later form has the registers in each other's fields
	Relaxable                           // the linker may replace its load from the global offset table
	AddressOnly                         // it computes an address, cut to the operand size
	Waits                               // fwait precedes it
	Wide                                // REX.W or VEX.W is always set
	Long                                // VEX.L is always set
	ImpliedImmediate                    // see Form.Immediate
)

var traitWords = [...]struct {
	word  string
	trait Traits
}{
	{"-", 0}, {"vex", VEX}, {"sse", SSE}, {"mmx", MMX}, {"d64", Default64}, {"d16", Default16}, {"nosuffix", NoSuffix},
	{"lock", Lockable}, {"rep", Repeatable}, {"swap", Swappable}, {"relax", Relaxable}, {"address", AddressOnly},
}

// An Operand says what a form accepts in one position, and where that goes.
type Operand struct {
	Field Field
	// Class is that of the registers that it accepts.
	Class Class
	// Memory is set if it accepts memory.
	Memory bool
	// Indirect is set if it is written with a star.
	Indirect bool
	// Size is the letter of the notation, or 0.
	Size byte
	// Number is the register or the number that an Implied operand must be.
	Number uint8
}

// A Field is a part of an instruction that holds an operand.
type Field uint8

const (
	Implied     Field = iota
	Reg               // ModRM.reg
	RM                // ModRM.rm, with the SIB byte and the displacement
	RegAndRM          // both
	VectorIndex       // as RM, with a vector register as the index
	VVVV              // VEX.vvvv
	InOpcode          // the opcode's low bits
	InImmediate       // the high half of a last byte
	Immediate
	Relative    // the distance from the next instruction; with the size v, in one byte or four
	Absolute    // an address of eight bytes
	Source      // the implied (%rsi) of a string instruction
	Destination // its %es:(%rdi)
)

// A Class is a file of registers.
type Class uint8

const (
	NoRegister Class = iota
	General
	Vector
	Multimedia // mm0 to mm7
	X87
	Segment
	Control
	Debug
)

// codes gives the meaning of the capitals.
var codes = [...]Operand{
	'G': {Field: Reg, Class: General},
	'E': {Field: RM, Class: General, Memory: true},
	'R': {Field: RM, Class: General},
	'F': {Field: RegAndRM, Class: General},
	'B': {Field: VVVV, Class: General},
	'Z': {Field: InOpcode, Class: General},
	'A': {Field: Implied, Class: General},

	'V': {Field: Reg, Class: Vector},
	'W': {Field: RM, Class: Vector, Memory: true},
	'U': {Field: RM, Class: Vector},
	'H': {Field: VVVV, Class: Vector},
	'L': {Field: InImmediate, Class: Vector},

	'P': {Field: Reg, Class: Multimedia},
	'Q': {Field: RM, Class: Multimedia, Memory: true},
	'N': {Field: RM, Class: Multimedia},

	'T': {Field: InOpcode, Class: X87},
	'S': {Field: Reg, Class: Segment},
	'C': {Field: Reg, Class: Control},
	'D': {Field: Reg, Class: Debug},

	'M': {Field: RM, Memory: true},
	'K': {Field: VectorIndex, Memory: true},
	'O': {Field: Absolute, Memory: true},
	'X': {Field: Source, Memory: true},
	'Y': {Field: Destination, Memory: true},
	'I': {Field: Immediate},
	'J': {Field: Relative},
}

// literals are the operands that stand for themselves.
var literals = [...]struct {
	name    string
	operand Operand
}{
	{"1", Operand{Number: 1}}, {"3", Operand{Number: 3}},
	{"ax", Operand{Class: General, Size: 'w'}}, {"eax", Operand{Class: General, Size: 'd'}}, {"rax", Operand{Class: General, Size: 'q'}},
	{"cl", Operand{Class: General, Size: 'b', Number: 1}}, {"dx", Operand{Class: General, Size: 'w', Number: 2}},
	{"fs", Operand{Class: Segment, Number: 4}}, {"gs", Operand{Class: Segment, Number: 5}},
	{"xmm0", Operand{Class: Vector, Size: 'o'}}, {"st", Operand{Class: X87}},
}
