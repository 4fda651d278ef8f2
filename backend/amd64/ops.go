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
	opLoadSwapped
	opLea
	opAtomicLoad
	opExchange
	opExchangeAdd
	opCompareExchange
	opFence
	opPrefetch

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
	opFMulAdd
	opFMulSub
	opFMulSubFrom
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
	opPShlEach
	opPShrEach
	opPSarEach
	opBytesLeft
	opBytesRight
	opUnpackLow
	opUnpackHigh
	opUnpackLowSingles
	opUnpackHighSingles
	opPackWords
	opPackBytes
	opLoadLow
	opLoadHigh
	opLoadToAll
	opShuffle
	opShuffle2
	opShuffleDoubles
	opShuffleLowWords
	opShuffleHighWords
	opShuffleBytes
	opMoveSingle
	opBlendSingles
	opBlendWords
	opInsert
	opExtract
	opAlignBytes
	opBroadcast
	opPSignExtend
	opPZeroExtend
	opUpperHalf
	opSetHalf
	opMixHalves
	opPermute
	opPermuteDwords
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
	sseFused           // z op= x*y, for y a register or memory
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
	// forms holds one encoding, or one for each size of integer lane, one for each of ss, sd, ps and pd, or one for integers and one for floats.
	forms  []encoding
	family family
	// immediates holds the forms of a shift of lanes by a constant.
	immediates []encoding
	// narrow marks what is an xmm register even in a 32-byte operation. With a narrow result, From is the type of the operand.
	narrow narrowness
}

type family uint8

const (
	oneForm family = iota
	byLane
	byFloat
	byDomain
)

type narrowness uint8

const (
	narrowResult narrowness = 1 << iota
	narrowOperand
)

func laneIndex(t il.Type) int { return bits.TrailingZeros64(uint64(t.Elem().Size())) }

// form returns the encoding for values of type t.
func (r *row) form(t il.Type) encoding {
	switch {
	case r.family == byLane:
		return r.forms[laneIndex(t)]
	case r.family == byDomain && t.Elem().IsFloat():
		return r.forms[1]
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

// floating makes the row of an operation with an instruction for each of ss, sd, ps and pd, or for the first two.
func floating(name string, shape shape, flags il.Flags, forms ...encoding) row {
	return row{name: name, shape: shape, flags: flags, family: byFloat, forms: forms}
}

// packed makes the row of an operation with an instruction for each size of lane, or none.
func packed(name string, shape shape, flags il.Flags, forms ...encoding) row {
	return row{name: name, shape: shape, flags: flags, family: byLane, forms: forms}
}

// onHalves makes the row of an operation that moves the halves of ymm registers.
func onHalves(name string, shape shape, onInts, onFloats encoding) row {
	return row{name: name, shape: shape, family: byDomain, forms: []encoding{onInts, onFloats}}
}

// none stands for a size of lane that has no instruction.
var none encoding

func (r row) withImmediates(forms []encoding) row {
	r.immediates = forms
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
	opLoadSwapped:     single(special, il.Reads, movbe),
	opLea:             pseudo("lea", 0),
	opAtomicLoad:      pseudo("atomicload", effect),
	opExchange:        single(special, effect|il.EarlyOut, exchange),
	opExchangeAdd:     single(special, effect|il.EarlyOut, xadd.withLock()),
	opCompareExchange: single(special, effect, cmpxchg.withLock()),
	opFence:           single(special, effect, mfence),
	opPrefetch:        pseudo("prefetch", il.Action),

	opAdd:          single(intBinary, commutes, arithmeticLong[addDigit]),
	opOr:           single(intBinary, commutes, arithmeticLong[orDigit]),
	opAnd:          single(intBinary, commutes, arithmeticLong[andDigit]),
	opSub:          single(intBinary, 0, arithmeticLong[subDigit]),
	opXor:          single(intBinary, commutes, arithmeticLong[xorDigit]),
	opAddCarry:     single(special, il.Tied, arithmeticLong[adcDigit]), // x, then the operands of a comparison
	opSubBorrow:    single(special, il.Tied, arithmeticLong[sbbDigit]),
	opMul:          single(intBinary, commutes, imul),
	opMulImmediate: pseudo("imul3", 0),
	opMulWideS:     single(special, 0, imulWide).named("imulwide"),
	opMulWideU:     single(special, 0, mul).named("mulwide"),
	opDivS:         single(special, 0, idiv),
	opDivU:         single(special, 0, div),
	opNeg:          single(intInPlace, 0, neg),
	opNot:          single(intInPlace, 0, not),
	opBswap:        single(intInPlace, 0, bswap),
	opShl:          single(intShift, 0, shiftByImmediate[shlDigit]),
	opShr:          single(intShift, 0, shiftByImmediate[shrDigit]),
	opSar:          single(intShift, 0, shiftByImmediate[sarDigit]),
	opRol:          single(intShift, 0, shiftByImmediate[rolDigit]),
	opShlx:         single(intThree, 0, shlx),
	opShrx:         single(intThree, 0, shrx),
	opSarx:         single(intThree, 0, sarx),
	opRorx:         single(intThree, 0, rorx),
	opAndNot:       single(intThree, 0, andn),
	opZeroExtend:   {name: "movzx", shape: intUnary},
	opSignExtend:   {name: "movsx", shape: intUnary},
	opBsr:          single(intUnary, 0, bsr),
	opLzcnt:        single(intUnary, 0, lzcnt),
	opTzcnt:        single(intUnary, 0, tzcnt), // bsf on old processors
	opPopcnt:       single(intUnary, 0, popcnt),

	opCmp:           {name: "cmp", shape: comparison},
	opTest:          {name: "test", shape: comparison},
	opBitTest:       {name: "bt", shape: comparison},
	opCompareFloats: {name: "ucomis", shape: comparison},
	opCompareX87:    {name: "fucomi", shape: comparison},

	opFAdd:         floating("add_float", sseBinary, commutes, addss, addsd, addps, addpd),
	opFSub:         floating("sub_float", sseBinary, 0, subss, subsd, subps, subpd),
	opFMul:         floating("mul_float", sseBinary, commutes, mulss, mulsd, mulps, mulpd),
	opFDiv:         floating("div_float", sseBinary, 0, divss, divsd, divps, divpd),
	opFMulAdd:      floating("fmadd", sseFused, 0, vfmadd231ss, vfmadd231sd, vfmadd231ps, vfmadd231pd),
	opFMulSub:      floating("fmsub", sseFused, 0, vfmsub231ss, vfmsub231sd, vfmsub231ps, vfmsub231pd),
	opFMulSubFrom:  floating("fnmadd", sseFused, 0, vfnmadd231ss, vfnmadd231sd, vfnmadd231ps, vfnmadd231pd),
	opFMin:         floating("min_float", sseBinary, 0, minss, minsd, minps, minpd),
	opFMax:         floating("max_float", sseBinary, 0, maxss, maxsd, maxps, maxpd),
	opFMask:        floating("cmp_float", sseShuffle, 0, cmpss, cmpsd, cmpps, cmppd),
	opRound:        floating("round", sseShuffle, 0, roundss, roundsd),
	opSqrt:         floating("sqrt_float", sseMerging, 0, sqrtss, sqrtsd, sqrtps, sqrtpd),
	opSqrtPacked:   floating("sqrt_packed", sseUnary, 0, sqrtss, sqrtsd, sqrtps, sqrtpd),
	opIntToFloat:   floating("cvtsi2f", sseMerging, 0, cvtsi2ss, cvtsi2sd),
	opFloatToInt:   floating("cvttf2si", special, 0, cvttss2si, cvttsd2si),
	opToDouble:     single(sseMerging, 0, cvtss2sd),
	opToSingle:     single(sseMerging, 0, cvtsd2ss),
	opToVector:     pseudo("movd_in", 0),
	opFromVector:   pseudo("movd_out", 0),
	opSigns:        single(special, 0, pmovmskb),
	opRetype:       pseudo("retype", il.Tied),
	opScalarAnd:    single(sseShuffle, commutes, andps),
	opScalarAndNot: single(sseShuffle, 0, andnps),
	opScalarOr:     single(sseShuffle, commutes, orps),
	opScalarXor:    single(sseShuffle, commutes, xorps),

	opPAdd:              packed("padd", sseBinary, commutes, paddb, paddw, paddd, paddq),
	opPSub:              packed("psub", sseBinary, 0, psubb, psubw, psubd, psubq),
	opPMul:              packed("pmull", sseBinary, commutes, none, pmullw, pmulld),
	opPMulHiS:           single(sseBinary, commutes, pmulhw),
	opPMulHiU:           single(sseBinary, commutes, pmulhuw),
	opPMulEvenS:         single(sseBinary, commutes, pmuldq),
	opPMulEvenU:         single(sseBinary, commutes, pmuludq),
	opPMulAddWords:      single(sseBinary, commutes, pmaddwd),
	opPMinS:             packed("pmins", sseBinary, commutes, pminsb, pminsw, pminsd),
	opPMaxS:             packed("pmaxs", sseBinary, commutes, pmaxsb, pmaxsw, pmaxsd),
	opPMinU:             packed("pminu", sseBinary, commutes, pminub, pminuw, pminud),
	opPMaxU:             packed("pmaxu", sseBinary, commutes, pmaxub, pmaxuw, pmaxud),
	opPEqual:            packed("pcmpeq", sseBinary, commutes, pcmpeqb, pcmpeqw, pcmpeqd, pcmpeqq),
	opPGreater:          packed("pcmpgt", sseBinary, 0, pcmpgtb, pcmpgtw, pcmpgtd, pcmpgtq),
	opPAnd:              single(sseBinary, commutes, pand),
	opPAndNot:           single(sseBinary, 0, pandn),
	opPOr:               single(sseBinary, commutes, por),
	opPXor:              single(sseBinary, commutes, pxor),
	opPAbs:              packed("pabs", sseUnary, 0, pabsb, pabsw, pabsd),
	opPShl:              packed("psll", sseShift, 0, none, psllw, pslld, psllq).withImmediates(psllImmediate[:]),
	opPShr:              packed("psrl", sseShift, 0, none, psrlw, psrld, psrlq).withImmediates(psrlImmediate[:]),
	opPSar:              packed("psra", sseShift, 0, none, psraw, psrad).withImmediates(psraImmediate[:]),
	opPShlEach:          packed("psllv", sseShuffle, 0, none, none, vpsllvd, vpsllvq),
	opPShrEach:          packed("psrlv", sseShuffle, 0, none, none, vpsrlvd, vpsrlvq),
	opPSarEach:          packed("psrav", sseShuffle, 0, none, none, vpsravd),
	opBytesLeft:         single(sseShift, 0, pslldq),
	opBytesRight:        single(sseShift, 0, psrldq),
	opUnpackLow:         packed("punpckl", sseShuffle, 0, punpcklbw, punpcklwd, punpckldq, punpcklqdq),
	opUnpackHigh:        packed("punpckh", sseShuffle, 0, punpckhbw, punpckhwd, punpckhdq, punpckhqdq),
	opUnpackLowSingles:  single(sseShuffle, 0, unpcklps),
	opUnpackHighSingles: single(sseShuffle, 0, unpckhps),
	opPackWords:         single(sseShuffle, 0, packssdw),
	opPackBytes:         single(sseShuffle, 0, packuswb),
	opLoadLow:           pseudo("load_low", il.Reads),
	opLoadToAll:         packed("load_to_all", special, il.Reads, vpbroadcastb, vpbroadcastw, vpbroadcastd, vpbroadcastq),
	opLoadHigh:          single(sseBinary, 0, movhpsLoad),
	opShuffle:           single(sseUnary, 0, pshufd),
	opShuffle2:          single(sseShuffle, 0, shufps),
	opShuffleDoubles:    single(sseShuffle, 0, shufpd),
	opShuffleLowWords:   single(sseUnary, 0, pshuflw),
	opShuffleHighWords:  single(sseUnary, 0, pshufhw),
	opShuffleBytes:      single(sseShuffle, 0, pshufb),
	opMoveSingle:        single(sseShuffle, 0, movssMerge),
	opBlendSingles:      single(sseShuffle, 0, blendps),
	opBlendWords:        single(sseShuffle, 0, pblendw),
	opInsert:            packed("pinsr", sseShuffle, 0, pinsrb, pinsrw, pinsrd, pinsrq),
	opExtract:           packed("pextr", special, 0, pextrb, pextrw, pextrd, pextrq),
	opAlignBytes:        single(sseShuffle, 0, palignr),
	opBroadcast:         packed("pbroadcast", sseUnary, 0, vpbroadcastb, vpbroadcastw, vpbroadcastd, vpbroadcastq).narrowIn(narrowOperand),
	opPSignExtend:       packed("pmovsx", sseUnary, 0, none, pmovsxbw, pmovsxwd, pmovsxdq).narrowIn(narrowOperand),
	opPZeroExtend:       packed("pmovzx", sseUnary, 0, none, pmovzxbw, pmovzxwd, pmovzxdq).narrowIn(narrowOperand),
	opUpperHalf:         onHalves("extract128", sseUnary, vextracti128, vextractf128).narrowIn(narrowResult),
	opSetHalf:           onHalves("insert128", sseShuffle, vinserti128, vinsertf128).narrowIn(narrowOperand),
	opMixHalves:         onHalves("perm2x128", sseShuffle, vperm2i128, vperm2f128),
	opPermute:           single(sseUnary, 0, vpermq).named("permq"),
	opPermuteDwords:     single(sseShuffle, 0, vpermd).named("permd"),
	opIntsToSingles:     single(sseUnary, 0, cvtdq2ps),
	opIntsToDoubles:     single(sseUnary, 0, cvtdq2pd).narrowIn(narrowOperand),
	opSinglesToInts:     single(sseUnary, 0, cvttps2dq),
	opSinglesToDoubles:  single(sseUnary, 0, cvtps2pd).narrowIn(narrowOperand),
	opDoublesToSingles:  single(sseUnary, 0, cvtpd2ps).narrowIn(narrowResult),

	opX87Add:     single(x87Operation, 0, fadd),
	opX87Sub:     single(x87Operation, 0, fsub),
	opX87Mul:     single(x87Operation, 0, fmul),
	opX87Div:     single(x87Operation, 0, fdiv),
	opX87Neg:     single(x87Operation, 0, fchs),
	opX87Abs:     single(x87Operation, 0, fabs),
	opX87Sqrt:    single(x87Operation, 0, fsqrt),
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
		case sseFused:
			add(plain, il.Tied, 0b100)
			add(fromMemory, il.Tied|il.Reads, 0)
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
