package amd64

import (
	"math/bits"

	"minicc/mid/il"
)

// operation is a row of the table below. With a variant it makes an il.Op.
type operation uint8

const (
	opEnter operation = iota
	opCall
	opTailCall
	opReturn
	opSyscall
	opTableAddress
	opJumpTable
	opAlloca
	opGetRegister
	opSetStack
	opThreadAddress
	opSharedThreadAddress

	opLoad
	opStore
	opLea
	opAtomicLoad
	opExchange
	opExchangeAdd
	opCompareExchange
	opFence

	opAdd
	opOr
	opAnd
	opSub
	opXor
	opAddCarry
	opSubBorrow
	opMul
	opMulImmediate
	opMulWideS
	opMulWideU
	opDivS
	opDivU
	opNeg
	opNot
	opBswap
	opShl
	opShr
	opSar
	opRol
	opShlx
	opShrx
	opSarx
	opRorx
	opAndNot
	opZeroExtend
	opSignExtend
	opBsr
	opLzcnt
	opTzcnt
	opPopcnt

	opCmp
	opTest
	opBitTest
	opCompareFloats
	opCompareX87

	opFAdd
	opFSub
	opFMul
	opFDiv
	opFMin
	opFMax
	opFMask
	opRound
	opSqrt
	opSqrtPacked
	opIntToFloat
	opFloatToInt
	opToDouble
	opToSingle
	opToVector
	opFromVector
	opSigns
	opRetype
	opScalarAnd
	opScalarAndNot
	opScalarOr
	opScalarXor

	opPAdd
	opPSub
	opPMul
	opPMulHiS
	opPMulHiU
	opPMulEvenS
	opPMulEvenU
	opPMulAddWords
	opPMinS
	opPMaxS
	opPMinU
	opPMaxU
	opPEqual
	opPGreater
	opPAnd
	opPAndNot
	opPOr
	opPXor
	opPAbs
	opPShl
	opPShr
	opPSar
	opBytesLeft
	opBytesRight
	opUnpackLow
	opUnpackHigh
	opPackWords
	opPackBytes
	opLoadHigh
	opShuffle
	opShuffle2
	opShuffleDoubles
	opAlignBytes
	opBroadcast
	opPSignExtend
	opPZeroExtend
	opUpperHalf
	opMixHalves
	opPermute
	opIntsToSingles
	opIntsToDoubles
	opSinglesToInts
	opSinglesToDoubles
	opDoublesToSingles

	opX87Add
	opX87Sub
	opX87Mul
	opX87Div
	opX87Neg
	opX87Abs
	opX87Sqrt
	opX87Convert

	numOperations
)

// variant says how an operation is used.
type variant uint8

const (
	plain      variant = iota
	fromMemory         // an address stands for the last operand; a comparison of integers has it first
	toMemory           // value, address: the operation changes memory in place
	// A comparison has its relation in Cond and the type of its operands in From.
	branching
	branchingOnMemory
	setting // gives 1 or 0
	settingFromMemory
	choosing // its first two operands are the results if the relation does not hold, and if it does

	numVariants
)

var variantSuffixes = [numVariants]string{"", "_load", "_update", "_branch", "_load_branch", "_set", "_load_set", "_choose"}

func (o operation) with(v variant) il.Op {
	return il.FirstMachineOp + il.Op(o)*il.Op(numVariants) + il.Op(v)
}

func (o operation) op() il.Op { return o.with(plain) }

func split(op il.Op) (operation, variant) {
	i := op - il.FirstMachineOp
	return operation(i / il.Op(numVariants)), variant(i % il.Op(numVariants))
}

// shape groups the operations that have the same kinds of operand, and are emitted alike.
type shape uint8

const (
	special      shape = iota
	intBinary          // x op= y, for y a register, memory or an immediate
	intInPlace         // op x
	intShift           // x op= y, for y an immediate or in cl
	intThree           // three operands under VEX
	intUnary           // z = op x
	comparison         // see variant
	sseBinary          // x op= y, for y a register or memory
	sseShuffle         // as sseBinary, on registers only, and perhaps with an immediate
	sseUnary           // z = op x, perhaps with an immediate
	sseMerging         // z = op x in the lowest lane; the rest of z stays, so it is cleared first
	sseShift           // x op= y, for y an immediate or the lowest lane of a register
	x87Operation       // on one or two operands
)

// row describes an operation.
type row struct {
	name  string
	shape shape
	flags il.Flags
	// forms holds one encoding, or one for each size of integer lane, or one for each of ss, sd, ps and pd.
	forms  []encoding
	family family
	// narrow marks the operands that are xmm registers even in a 32-byte operation.
	narrow narrowness
}

type family uint8

const (
	oneForm family = iota
	byLane
	byFloat
)

type narrowness uint8

const (
	narrowResult narrowness = 1 << iota
	narrowOperand
)

// form returns the encoding for values of type t.
func (r *row) form(t il.Type) encoding {
	switch {
	case r.family == byLane:
		return r.forms[bits.TrailingZeros64(uint64(t.Elem().Size()))]
	case r.family == byFloat && t.IsVector():
		return r.forms[2+t.Elem()-il.F32]
	case r.family == byFloat:
		return r.forms[t-il.F32]
	}
	return r.forms[0]
}

const (
	commutes = il.Commutative
	effect   = il.Reads | il.Writes | il.Action
)

func pseudo(name string, flags il.Flags) row { return row{name: name, flags: flags} }

func single(shape shape, flags il.Flags, enc encoding) row {
	return row{name: enc.mnemonic, shape: shape, flags: flags, forms: []encoding{enc}}
}

func grouped(name string, shape shape, flags il.Flags, opcode uint32, digit byte) row {
	return single(shape, flags, encoding{name, 0, opcode, digitRM, digit, anyLength})
}

func vector(name string, shape shape, flags il.Flags, prefix byte, opcode uint32) row {
	return single(shape, flags, encoding{mnemonic: name, prefix: prefix, opcode: opcode, traits: sse})
}

func bmi(name string, prefix byte, opcode uint32, layout layout) row {
	return single(intThree, 0, encoding{name, prefix, opcode, layout, 0, vexOnly | suffixed})
}

func x87(name string, layout layout, opcode uint32) row {
	return single(x87Operation, 0, encoding{mnemonic: name, opcode: opcode, layout: layout})
}

// floating makes the row of an operation whose prefix chooses among the four kinds of operand.
func floating(stem string, shape shape, flags il.Flags, opcode uint32) row {
	return row{name: stem + "_float", shape: shape, flags: flags, family: byFloat, forms: []encoding{
		{stem + "ss", 0xf3, opcode, regRM, 0, sse}, {stem + "sd", 0xf2, opcode, regRM, 0, sse},
		{stem + "ps", 0, opcode, regRM, 0, sse}, {stem + "pd", 0x66, opcode, regRM, 0, sse},
	}}
}

// packed makes the row of an operation with an opcode for each size of lane, or zero.
func packed(stem string, shape shape, flags il.Flags, opcodes ...uint32) row {
	return spelt(stem, shape, flags, [4]string{"b", "w", "d", "q"}, opcodes...)
}

func spelt(stem string, shape shape, flags il.Flags, suffixes [4]string, opcodes ...uint32) row {
	r := row{name: stem, shape: shape, flags: flags, family: byLane}
	for i, opcode := range opcodes {
		r.forms = append(r.forms, encoding{mnemonic: stem + suffixes[i], prefix: 0x66, opcode: opcode, traits: sse})
	}
	return r
}

// withDigit gives a shift the digit of its form with an immediate.
func (r row) withDigit(digit byte) row {
	for i := range r.forms {
		r.forms[i].digit = digit
	}
	return r
}

func (r row) narrowIn(n narrowness) row {
	r.narrow = n
	return r
}

func (r row) named(name string) row {
	r.name = name
	return r
}

var (
	interleavings = [4]string{"bw", "wd", "dq", "qdq"}
	extensions    = [4]string{"", "bw", "wd", "dq"}
)

var rows = [numOperations]row{
	opEnter:               pseudo("enter", il.Action),
	opCall:                pseudo("call", effect|il.Leaves),
	opTailCall:            pseudo("tailcall", effect|il.Terminator),
	opReturn:              pseudo("ret", il.Terminator),
	opSyscall:             pseudo("syscall", effect),
	opTableAddress:        pseudo("tableaddr", 0),
	opJumpTable:           pseudo("jumptable", il.Terminator),
	opAlloca:              pseudo("alloca", il.Action|il.EarlyOut),
	opGetRegister:         pseudo("getreg", il.Action),
	opSetStack:            pseudo("setstack", effect),
	opThreadAddress:       pseudo("threadaddr", 0),
	opSharedThreadAddress: pseudo("tlsgd", il.Leaves),

	opLoad:            pseudo("load", il.Reads),
	opStore:           pseudo("store", il.Writes|il.Action),
	opLea:             pseudo("lea", 0),
	opAtomicLoad:      pseudo("atomicload", effect),
	opExchange:        single(special, effect|il.EarlyOut, encoding{"xchg", 0, 0x87, rmReg, 0, anyLength}),
	opExchangeAdd:     single(special, effect|il.EarlyOut, encoding{"xadd", 0, 0x0fc1, rmReg, 0, anyLength | locked}),
	opCompareExchange: single(special, effect, encoding{"cmpxchg", 0, 0x0fb1, rmReg, 0, anyLength | locked}),
	opFence:           single(special, effect, encoding{mnemonic: "mfence", opcode: 0x0faef0, layout: bare}),

	opAdd:          grouped("add", intBinary, commutes, 0, addDigit),
	opOr:           grouped("or", intBinary, commutes, 0, orDigit),
	opAnd:          grouped("and", intBinary, commutes, 0, andDigit),
	opSub:          grouped("sub", intBinary, 0, 0, subDigit),
	opXor:          grouped("xor", intBinary, commutes, 0, xorDigit),
	opAddCarry:     grouped("adc", special, il.Tied, 0, adcDigit), // x, then the operands of a comparison
	opSubBorrow:    grouped("sbb", special, il.Tied, 0, sbbDigit),
	opMul:          single(intBinary, commutes, encoding{mnemonic: "imul", opcode: 0x0faf, traits: suffixed}),
	opMulImmediate: pseudo("imul3", 0),
	opMulWideS:     grouped("imul", special, 0, 0xf7, 5).named("imulwide"),
	opMulWideU:     grouped("mul", special, 0, 0xf7, 4).named("mulwide"),
	opDivS:         grouped("idiv", special, 0, 0xf7, 7),
	opDivU:         grouped("div", special, 0, 0xf7, 6),
	opNeg:          grouped("neg", intInPlace, 0, 0xf7, 3),
	opNot:          grouped("not", intInPlace, 0, 0xf7, 2),
	opBswap:        single(intInPlace, 0, encoding{mnemonic: "bswap", opcode: 0x0fc8, layout: inOpcode}),
	opShl:          grouped("shl", intShift, 0, shiftByImmediate, shlDigit),
	opShr:          grouped("shr", intShift, 0, shiftByImmediate, shrDigit),
	opSar:          grouped("sar", intShift, 0, shiftByImmediate, sarDigit),
	opRol:          grouped("rol", intShift, 0, shiftByImmediate, rolDigit),
	opShlx:         bmi("shlx", 0x66, 0x0f38f7, regRMV),
	opShrx:         bmi("shrx", 0xf2, 0x0f38f7, regRMV),
	opSarx:         bmi("sarx", 0xf3, 0x0f38f7, regRMV),
	opRorx:         bmi("rorx", 0xf2, 0x0f3af0, regRM),
	opAndNot:       bmi("andn", 0, 0x0f38f2, regRM),
	opZeroExtend:   {name: "movzx", shape: intUnary},
	opSignExtend:   {name: "movsx", shape: intUnary},
	opBsr:          single(intUnary, 0, encoding{mnemonic: "bsr", opcode: 0x0fbd, traits: suffixed}),
	opLzcnt:        single(intUnary, 0, encoding{mnemonic: "lzcnt", prefix: 0xf3, opcode: 0x0fbd, traits: suffixed}),
	opTzcnt:        single(intUnary, 0, encoding{mnemonic: "tzcnt", prefix: 0xf3, opcode: 0x0fbc, traits: suffixed}), // bsf on old processors
	opPopcnt:       single(intUnary, 0, encoding{mnemonic: "popcnt", prefix: 0xf3, opcode: 0x0fb8, traits: suffixed}),

	opCmp:           {name: "cmp", shape: comparison},
	opTest:          {name: "test", shape: comparison},
	opBitTest:       {name: "bt", shape: comparison},
	opCompareFloats: {name: "ucomis", shape: comparison},
	opCompareX87:    {name: "fucomi", shape: comparison},

	opFAdd:         floating("add", sseBinary, commutes, 0x0f58),
	opFSub:         floating("sub", sseBinary, 0, 0x0f5c),
	opFMul:         floating("mul", sseBinary, commutes, 0x0f59),
	opFDiv:         floating("div", sseBinary, 0, 0x0f5e),
	opFMin:         floating("min", sseBinary, 0, 0x0f5d),
	opFMax:         floating("max", sseBinary, 0, 0x0f5f),
	opFMask:        floating("cmp", sseShuffle, 0, 0x0fc2),
	opRound:        {name: "round", shape: sseShuffle, family: byFloat, forms: []encoding{{"roundss", 0x66, 0x0f3a0a, regRM, 0, sse}, {"roundsd", 0x66, 0x0f3a0b, regRM, 0, sse}}},
	opSqrt:         floating("sqrt", sseMerging, 0, 0x0f51),
	opSqrtPacked:   floating("sqrt", sseUnary, 0, 0x0f51).named("sqrt_packed"),
	opIntToFloat:   {name: "cvtsi2f", shape: sseMerging, family: byFloat, forms: []encoding{{"cvtsi2ss", 0xf3, 0x0f2a, regRM, 0, sse}, {"cvtsi2sd", 0xf2, 0x0f2a, regRM, 0, sse}}},
	opFloatToInt:   {name: "cvttf2si", family: byFloat, forms: []encoding{{"cvttss2si", 0xf3, 0x0f2c, regRM, 0, sse}, {"cvttsd2si", 0xf2, 0x0f2c, regRM, 0, sse}}},
	opToDouble:     vector("cvtss2sd", sseMerging, 0, 0xf3, 0x0f5a),
	opToSingle:     vector("cvtsd2ss", sseMerging, 0, 0xf2, 0x0f5a),
	opToVector:     pseudo("movd_in", 0),
	opFromVector:   pseudo("movd_out", 0),
	opSigns:        {name: "pmovmskb", forms: []encoding{{"pmovmskb", 0x66, 0x0fd7, regRM, 0, sse}}},
	opRetype:       pseudo("retype", il.Tied),
	opScalarAnd:    vector("andps", sseShuffle, commutes, 0, 0x0f54),
	opScalarAndNot: vector("andnps", sseShuffle, 0, 0, 0x0f55),
	opScalarOr:     vector("orps", sseShuffle, commutes, 0, 0x0f56),
	opScalarXor:    vector("xorps", sseShuffle, commutes, 0, 0x0f57),

	opPAdd:             packed("padd", sseBinary, commutes, 0x0ffc, 0x0ffd, 0x0ffe, 0x0fd4),
	opPSub:             packed("psub", sseBinary, 0, 0x0ff8, 0x0ff9, 0x0ffa, 0x0ffb),
	opPMul:             packed("pmull", sseBinary, commutes, 0, 0x0fd5, 0x0f3840),
	opPMulHiS:          vector("pmulhw", sseBinary, commutes, 0x66, 0x0fe5),
	opPMulHiU:          vector("pmulhuw", sseBinary, commutes, 0x66, 0x0fe4),
	opPMulEvenS:        vector("pmuldq", sseBinary, commutes, 0x66, 0x0f3828),
	opPMulEvenU:        vector("pmuludq", sseBinary, commutes, 0x66, 0x0ff4),
	opPMulAddWords:     vector("pmaddwd", sseBinary, commutes, 0x66, 0x0ff5),
	opPMinS:            packed("pmins", sseBinary, commutes, 0x0f3838, 0x0fea, 0x0f3839),
	opPMaxS:            packed("pmaxs", sseBinary, commutes, 0x0f383c, 0x0fee, 0x0f383d),
	opPMinU:            packed("pminu", sseBinary, commutes, 0x0fda, 0x0f383a, 0x0f383b),
	opPMaxU:            packed("pmaxu", sseBinary, commutes, 0x0fde, 0x0f383e, 0x0f383f),
	opPEqual:           packed("pcmpeq", sseBinary, commutes, 0x0f74, 0x0f75, 0x0f76, 0x0f3829),
	opPGreater:         packed("pcmpgt", sseBinary, 0, 0x0f64, 0x0f65, 0x0f66, 0x0f3837),
	opPAnd:             vector("pand", sseBinary, commutes, 0x66, 0x0fdb),
	opPAndNot:          vector("pandn", sseBinary, 0, 0x66, 0x0fdf),
	opPOr:              vector("por", sseBinary, commutes, 0x66, 0x0feb),
	opPXor:             vector("pxor", sseBinary, commutes, 0x66, 0x0fef),
	opPAbs:             packed("pabs", sseUnary, 0, 0x0f381c, 0x0f381d, 0x0f381e),
	opPShl:             packed("psll", sseShift, 0, 0, 0x0ff1, 0x0ff2, 0x0ff3).withDigit(6),
	opPShr:             packed("psrl", sseShift, 0, 0, 0x0fd1, 0x0fd2, 0x0fd3).withDigit(2),
	opPSar:             packed("psra", sseShift, 0, 0, 0x0fe1, 0x0fe2).withDigit(4),
	opBytesLeft:        vector("pslldq", sseShift, 0, 0x66, 0x0f73).withDigit(7),
	opBytesRight:       vector("psrldq", sseShift, 0, 0x66, 0x0f73).withDigit(3),
	opUnpackLow:        spelt("punpckl", sseShuffle, 0, interleavings, 0x0f60, 0x0f61, 0x0f62, 0x0f6c),
	opUnpackHigh:       spelt("punpckh", sseShuffle, 0, interleavings, 0x0f68, 0x0f69, 0x0f6a, 0x0f6d),
	opPackWords:        vector("packssdw", sseShuffle, 0, 0x66, 0x0f6b),
	opPackBytes:        vector("packuswb", sseShuffle, 0, 0x66, 0x0f67),
	opLoadHigh:         vector("movhps", sseBinary, 0, 0, 0x0f16),
	opShuffle:          vector("pshufd", sseUnary, 0, 0x66, 0x0f70),
	opShuffle2:         vector("shufps", sseShuffle, 0, 0, 0x0fc6),
	opShuffleDoubles:   vector("shufpd", sseShuffle, 0, 0x66, 0x0fc6),
	opAlignBytes:       vector("palignr", sseShuffle, 0, 0x66, 0x0f3a0f),
	opBroadcast:        packed("pbroadcast", sseUnary, 0, 0x0f3878, 0x0f3879, 0x0f3858, 0x0f3859).narrowIn(narrowOperand),
	opPSignExtend:      spelt("pmovsx", sseUnary, 0, extensions, 0, 0x0f3820, 0x0f3823, 0x0f3825).narrowIn(narrowOperand),
	opPZeroExtend:      spelt("pmovzx", sseUnary, 0, extensions, 0, 0x0f3830, 0x0f3833, 0x0f3835).narrowIn(narrowOperand),
	opUpperHalf:        single(sseUnary, 0, encoding{"extracti128", 0x66, 0x0f3a39, rmReg, 0, sse}).narrowIn(narrowResult),
	opMixHalves:        vector("perm2i128", sseShuffle, 0, 0x66, 0x0f3a46),
	opPermute:          vector("permq", sseUnary, 0, 0x66, 0x0f3a00),
	opIntsToSingles:    vector("cvtdq2ps", sseUnary, 0, 0, 0x0f5b),
	opIntsToDoubles:    vector("cvtdq2pd", sseUnary, 0, 0xf3, 0x0fe6).narrowIn(narrowOperand),
	opSinglesToInts:    vector("cvttps2dq", sseUnary, 0, 0xf3, 0x0f5b),
	opSinglesToDoubles: vector("cvtps2pd", sseUnary, 0, 0, 0x0f5a).narrowIn(narrowOperand),
	opDoublesToSingles: vector("cvtpd2ps", sseUnary, 0, 0x66, 0x0f5a).narrowIn(narrowResult),

	opX87Add:     x87("fadd", inOpcode, 0xd8c0),
	opX87Sub:     x87("fsub", inOpcode, 0xd8e0),
	opX87Mul:     x87("fmul", inOpcode, 0xd8c8),
	opX87Div:     x87("fdiv", inOpcode, 0xd8f0),
	opX87Neg:     x87("fchs", bare, 0xd9e0),
	opX87Abs:     x87("fabs", bare, 0xd9e1),
	opX87Sqrt:    x87("fsqrt", bare, 0xd9fa),
	opX87Convert: pseudo("fconvert", 0),
}

// opTable describes the operations to the register allocator. A variant that an operation lacks has no name.
func opTable(avx bool) []il.OpInfo {
	table := make([]il.OpInfo, int(numOperations)*int(numVariants))
	for o := range numOperations {
		r := &rows[o]
		add := func(v variant, flags il.Flags, inFrame uint8) {
			table[o.with(v)-il.FirstMachineOp] = il.OpInfo{Name: r.name + variantSuffixes[v], Arity: il.Variadic, Flags: flags, InFrame: inFrame}
		}
		sseTied := il.Tied
		if avx {
			sseTied = 0
		}
		switch r.shape {
		case intBinary:
			add(plain, r.flags|il.Tied, 0b11)
			add(fromMemory, il.Tied|il.Reads, 0b1)
			add(toMemory, effect, 0)
		case intInPlace, intShift:
			add(plain, il.Tied, 0b1)
		case intUnary, sseMerging:
			add(plain, 0, 0b1)
			add(fromMemory, il.Reads, 0)
		case comparison:
			inFrame := map[operation]uint8{opCmp: 0b11, opTest: 0b01, opCompareFloats: 0b10}[o]
			add(branching, il.Terminator, inFrame)
			add(branchingOnMemory, il.Terminator|il.Reads, 0)
			add(setting, 0, inFrame)
			add(settingFromMemory, il.Reads, 0)
			add(choosing, il.Tied|commutes, 0b11|inFrame&0b10<<2)
		case sseBinary:
			inFrame := uint8(0b11)
			if avx && r.flags&commutes == 0 {
				inFrame = 0b10
			}
			add(plain, r.flags|sseTied, inFrame)
			add(fromMemory, sseTied|il.Reads, 0)
		case sseShuffle, sseShift:
			add(plain, r.flags|sseTied, 0)
		default:
			add(plain, r.flags, specialInFrame(o))
		}
	}
	return table
}

// specialInFrame returns the operands of a special operation that may be spilled variables.
func specialInFrame(o operation) uint8 {
	switch o {
	case opMulImmediate, opFloatToInt:
		return 0b01
	case opMulWideS, opMulWideU, opDivS, opDivU:
		return 0b10
	}
	return 0
}
