package amd64

import "minicc/mid/il"

//go:generate go run ./isa/generate

// encoding is one form of an instruction, as the encoder needs it. Those that encodings.list names are variables.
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
	suffixed   traits = 1 << iota // the mnemonic ends in the operand size
	byteForm                      // the opcode before this one works on bytes
	sse                           // with AVX it is VEX-encoded, and its mnemonic starts with v
	vexOnly                       // it is always VEX-encoded
	always64                      // it works on eight bytes without REX.W
	alwaysWide                    // it has REX.W or VEX.W at any size
	locked                        // it takes the lock prefix
	indirect                      // its operand is written with a star
)

func (enc encoding) withLock() encoding {
	enc.traits |= locked
	return enc
}

// The groups of instructions that differ only in a digit.
const (
	addDigit, orDigit, adcDigit, sbbDigit, andDigit, subDigit, xorDigit, cmpDigit = 0, 1, 2, 3, 4, 5, 6, 7
	rolDigit, shlDigit, shrDigit, sarDigit                                        = 0, 4, 5, 7
)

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

// The instructions that a type or a size chooses.
var (
	zeroExtensions = [...]encoding{il.I8: movzb, il.I16: movzw}
	signExtensions = [...]encoding{il.I8: movsb, il.I16: movsw, il.I32: movsl}
	spreadSign     = [...]encoding{4: cltd, 8: cqto}
	movdToVector   = [...]encoding{4: movdIn, 8: movqIn}
	movdToInt      = [...]encoding{4: movdOut, 8: movqOut}
	ucomis         = [...]encoding{il.F32: ucomiss, il.F64: ucomisd}
	x87Loads       = [...]encoding{il.I32: fildl, il.I64: fildll, il.F32: flds, il.F64: fldl, il.F80: fldt}
	x87Stores      = [...]encoding{il.I32: fistpl, il.I64: fistpll, il.F32: fstps, il.F64: fstpl, il.F80: fstpt}
)

// floatMove returns the instruction that loads or stores a t.
func floatMove(t il.Type, stores bool) encoding {
	load, store := &movupsLoad, &movupsStore
	switch t {
	case il.F32:
		load, store = &movssLoad, &movssStore
	case il.F64:
		load, store = &movsdLoad, &movsdStore
	}
	if stores {
		return *store
	}
	return *load
}
