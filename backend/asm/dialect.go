package asm

import (
	"debug/elf"
	"encoding/binary"
	"math"
)

// A dialect holds what GNU as does differently from machine to machine, apart from instructions.
type dialect struct {
	hashComments     bool  // '#' starts a comment anywhere, and not only where a statement could
	wordSize         int   // of .word
	alignIsExponent  bool  // .align is .p2align, and not .balign
	instructionAlign int64 // also the unit of distances in unwinding rules
	// argumentStarts holds the marks before which a space separates two arguments of a macro.
	argumentStarts string
	// nopByte, as the filling of an alignment in code, asks for the best padding. It is -1 if there is none.
	nopByte int64
	// skipPadding, if not nil, appends a jump over n bytes of padding, itself included, if that is quicker.
	skipPadding func(code []byte, n int64) []byte
}

func dialectOf(machine elf.Machine) dialect {
	if machine == elf.EM_X86_64 {
		return dialect{hashComments: true, wordSize: 2, instructionAlign: 1, argumentStarts: `"\%*-([{`, nopByte: 0x90, skipPadding: skipX86Padding}
	}
	return dialect{wordSize: 4, alignIsExponent: true, instructionAlign: 4, argumentStarts: `"\#[{`, nopByte: -1}
}

func skipX86Padding(code []byte, n int64) []byte {
	const eightLongestNops, shortJump, longJump = 88, 0xeb, 0xe9
	switch {
	case n < eightLongestNops:
		return code
	case n-2 <= math.MaxInt8:
		return append(code, shortJump, byte(n-2))
	}
	return binary.LittleEndian.AppendUint32(append(code, longJump), uint32(n-5))
}

// appendPadding appends n bytes that execution may run through.
func (a *assembler) appendPadding(code []byte, n int64) []byte {
	end := int64(len(code)) + n
	code = append(code, make([]byte, n%a.dialect.instructionAlign)...)
	if a.dialect.skipPadding != nil {
		code = a.dialect.skipPadding(code, n)
	}
	return a.target.AppendPadding(code, end-int64(len(code)))
}
