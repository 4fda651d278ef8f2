package arm64

import "minicc/mid/il"

// operation is a row of the table below. With a test it makes an il.Op.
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

	opPage
	// An access has its type in From, and moves two registers if it has two values.
	opLoad
	opLoadSigned
	opStore
	opLoadUpdate // its first result is the new base
	opStoreUpdate
	opAtomicLoad
	opAtomicStore
	opAtomicSwap
	opAtomicAdd
	opAtomicCAS
	opFence
	opPrefetch

	opAdd
	opSub
	opNeg
	opAnd
	opOr
	opXor
	opAndNot
	opOrNot
	opXorNot
	opNot
	opMul
	opMulAdd
	opMulSub
	opMulLongS
	opMulAddLongS
	opMulSubLongS
	opMulLongU
	opMulAddLongU
	opMulSubLongU
	opMulHiS
	opMulHiU
	opDivS
	opDivU
	opShl
	opShr
	opSar
	opRor
	opClz
	opReverseBits
	opReverseBytes
	opPopcount
	opFieldS  // x, lsb, width, shift: see bitField
	opFieldU  // likewise
	opInsert  // the rest of the result, then likewise
	opExtract // high, low, the first bit

	opBranchZero // with Eq or Ne
	opBranchBit  // x, bit; with Eq or Ne, as the bit compares with zero
	opBranch
	opSelect // gives its first operand if the test holds, and otherwise its second
	opSelectInc
	opSelectNot
	opSelectNeg
	opSelectFloat
	opSelectWide

	opFAdd
	opFSub
	opFMul
	opFDiv
	opFNeg
	opFAbs
	opFSqrt
	opFloor
	opCeil
	opChop
	opFMulAdd
	opFMulSub
	opFMulSubFrom
	opSToF
	opUToF
	opFToS
	opFToU
	opToDouble
	opToSingle
	opBitsToFloat
	opFloatToBits
	opRetype

	opVAdd
	opVSub
	opVMul
	opVMulAdd
	opVMulSub
	opVMinS
	opVMaxS
	opVMinU
	opVMaxU
	opVNeg
	opVAbs
	opVClz
	opVAnd
	opVAndNot
	opVOr
	opVOrNot
	opVXor
	opVNot
	opVCount
	opVAddPairs
	opVReverse16
	opVReverse32
	opVReverse64
	opVShl
	opVShr
	opVSar
	opVShlEach
	opVShrEach
	opVSarEach
	opVEq
	opVGtS
	opVGeS
	opVGtU
	opVGeU
	opVEvenLanes
	opVOddLanes
	opVZipLow
	opVZipHigh
	opVTransposeEven
	opVTransposeOdd
	opVWidenS
	opVWidenU
	opVMulLongS
	opVMulLongU
	opVBlend // mask, otherwise, then
	opVSplat
	opVLane
	opVSetLane
	opVSlide
	opVSpread   // one lane to all
	opVCopyLane // x, y, the lane of x, that of y
	opVTable

	opVFAdd
	opVFSub
	opVFMul
	opVFScale // by a scalar
	opVFDiv
	opVFMulAdd
	opVFNeg
	opVFAbs
	opVFSqrt
	opVFEq
	opVFGt
	opVFGe
	opVSToF
	opVUToF
	opVFToS
	opVFToU
	opVToDouble
	opVToSingle

	numOperations
)

// test is how a conditional operation sets the flags. Its operands come last,
// its relation is in Cond, and the type of its operands is in From.
type test uint8

const (
	noTest    test = iota
	intTest        // x, y, modifier
	maskTest       // x, y, modifier: compares x & y with zero
	floatTest      // x, y
	chainTest      // x, y, then the x and y of an earlier comparison, and a link

	numTests
)

var testSuffixes = [numTests]string{"", "_cmp", "_tst", "_fcmp", "_ccmp"}

func (o operation) with(t test) il.Op { return il.FirstMachineOp + il.Op(o)*il.Op(numTests) + il.Op(t) }

func (o operation) op() il.Op { return o.with(noTest) }

func split(op il.Op) (operation, test) {
	i := op - il.FirstMachineOp
	return operation(i / il.Op(numTests)), test(i % il.Op(numTests))
}

// shape groups the operations that have the same kinds of operand, and are emitted alike.
type shape uint8

const (
	special      shape = iota
	control            // may call, jump or move the stack, and so may change the flags
	uniform            // registers, all of the result's type
	converting         // the first two operands have the type From
	arranged           // registers, all read as the type From, which may have 8 bytes
	bytewise           // registers, all read as 16 bytes
	accumulating       // as uniform, and adds to its first operand
	flexible           // the last operand is an immediate, or a register and a modifier
	conditional        // see test
	laneShift          // by an immediate
	widening           // from half of each operand, which have the type From; the last operand says which
)

// row describes an operation.
type row struct {
	name  string
	shape shape
	flags il.Flags
	enc   encoding
}

const (
	effect = il.Reads | il.Writes | il.Action
	// inAnyOperand marks an operation that is quicker if its result shares the register of an operand.
	inAnyOperand = il.Tied | il.Commutative
)

func pseudo(name string, flags il.Flags) row { return row{name: name, flags: flags} }

func controlling(name string, flags il.Flags) row {
	return row{name: name, shape: control, flags: flags}
}

func plain(shape shape, enc encoding) row { return row{name: enc.mnemonic, shape: shape, enc: enc} }

func vector(shape shape, enc encoding) row {
	r := row{name: "v" + enc.mnemonic, shape: shape, enc: enc}
	if shape == accumulating {
		r.flags = il.Tied
	}
	return r
}

func (r row) named(name string) row {
	r.name = name
	return r
}

var rows = [numOperations]row{
	opEnter:               controlling("enter", il.Action),
	opCall:                controlling("call", effect|il.Leaves),
	opTailCall:            controlling("tailcall", effect|il.Terminator),
	opReturn:              controlling("ret", il.Terminator),
	opSyscall:             controlling("syscall", effect),
	opTableAddress:        controlling("tableaddr", 0),
	opJumpTable:           controlling("jumptable", il.Terminator),
	opAlloca:              controlling("alloca", il.Action),
	opGetRegister:         controlling("getreg", il.Action),
	opSetStack:            controlling("setstack", effect),
	opThreadAddress:       controlling("threadaddr", 0),
	opSharedThreadAddress: controlling("tlsdesc", il.Leaves),

	opPage:        plain(special, adrp),
	opLoad:        pseudo("ldr", il.Reads),
	opLoadSigned:  pseudo("ldrs", il.Reads),
	opStore:       pseudo("str", il.Writes|il.Action),
	opLoadUpdate:  pseudo("ldr_update", il.Reads|il.Tied),
	opStoreUpdate: pseudo("str_update", il.Writes|il.Action|il.Tied),
	opAtomicLoad:  pseudo("ldar", effect),
	opAtomicStore: pseudo("stlr", effect),
	opAtomicSwap:  pseudo("atomicswap", effect|il.EarlyOut),
	opAtomicAdd:   pseudo("atomicadd", effect|il.EarlyOut),
	opAtomicCAS:   pseudo("atomiccas", effect|il.EarlyOut),
	opFence:       pseudo("dmb", effect),
	opPrefetch:    pseudo("prfm", il.Action),

	opAdd:          plain(flexible, add),
	opSub:          plain(flexible, sub),
	opNeg:          plain(flexible, neg),
	opAnd:          plain(flexible, and),
	opOr:           plain(flexible, orr),
	opXor:          plain(flexible, eor),
	opAndNot:       plain(flexible, bic),
	opOrNot:        plain(flexible, orn),
	opXorNot:       plain(flexible, eon),
	opNot:          plain(flexible, mvn),
	opMul:          plain(uniform, mul),
	opMulAdd:       plain(uniform, madd),
	opMulSub:       plain(uniform, msub),
	opMulLongS:     plain(converting, smull),
	opMulAddLongS:  plain(converting, smaddl),
	opMulSubLongS:  plain(converting, smsubl),
	opMulLongU:     plain(converting, umull),
	opMulAddLongU:  plain(converting, umaddl),
	opMulSubLongU:  plain(converting, umsubl),
	opMulHiS:       plain(uniform, smulh),
	opMulHiU:       plain(uniform, umulh),
	opDivS:         plain(uniform, sdiv),
	opDivU:         plain(uniform, udiv),
	opShl:          plain(uniform, lslRegister),
	opShr:          plain(uniform, lsrRegister),
	opSar:          plain(uniform, asrRegister),
	opRor:          plain(uniform, rorRegister),
	opClz:          plain(uniform, clz),
	opReverseBits:  plain(uniform, rbit),
	opReverseBytes: plain(special, rev),
	opPopcount:     pseudo("popcount", 0),
	opFieldS:       plain(special, sbfm),
	opFieldU:       plain(special, ubfm),
	opInsert:       {name: "bfm", flags: il.Tied, enc: bfm},
	opExtract:      plain(special, extr),

	opBranchZero:  pseudo("cbz", il.Terminator),
	opBranchBit:   pseudo("tbz", il.Terminator),
	opBranch:      {name: "b", shape: conditional, flags: il.Terminator},
	opSelect:      plain(conditional, csel),
	opSelectInc:   plain(conditional, csinc),
	opSelectNot:   plain(conditional, csinv),
	opSelectNeg:   plain(conditional, csneg),
	opSelectFloat: plain(conditional, fcsel),
	opSelectWide:  {name: "vsel", shape: conditional, flags: inAnyOperand},

	opFAdd:        plain(uniform, fadd),
	opFSub:        plain(uniform, fsub),
	opFMul:        plain(uniform, fmul),
	opFDiv:        plain(uniform, fdiv),
	opFNeg:        plain(uniform, fneg),
	opFAbs:        plain(uniform, fabs),
	opFSqrt:       plain(uniform, fsqrt),
	opFloor:       plain(uniform, frintm),
	opCeil:        plain(uniform, frintp),
	opChop:        plain(uniform, frintz),
	opFMulAdd:     plain(uniform, fmadd),
	opFMulSub:     plain(uniform, fnmsub),
	opFMulSubFrom: plain(uniform, fmsub),
	opSToF:        plain(converting, scvtf),
	opUToF:        plain(converting, ucvtf),
	opFToS:        plain(converting, fcvtzs),
	opFToU:        plain(converting, fcvtzu),
	opToDouble:    plain(converting, fcvtToDouble).named("fcvt_double"),
	opToSingle:    plain(converting, fcvtToSingle).named("fcvt_single"),
	opBitsToFloat: plain(converting, fmovToFloat).named("fmov_in"),
	opFloatToBits: plain(converting, fmovToInt).named("fmov_out"),
	opRetype:      pseudo("retype", il.Tied),

	opVAdd:           vector(uniform, addVector),
	opVSub:           vector(uniform, subVector),
	opVMul:           vector(uniform, mulVector),
	opVMulAdd:        vector(accumulating, mlaVector),
	opVMulSub:        vector(accumulating, mlsVector),
	opVMinS:          vector(uniform, sminVector),
	opVMaxS:          vector(uniform, smaxVector),
	opVMinU:          vector(uniform, uminVector),
	opVMaxU:          vector(uniform, umaxVector),
	opVNeg:           vector(uniform, negVector),
	opVAbs:           vector(uniform, absVector),
	opVClz:           vector(uniform, clzVector),
	opVAnd:           vector(bytewise, andVector),
	opVAndNot:        vector(bytewise, bicVector),
	opVOr:            vector(bytewise, orrVector),
	opVOrNot:         vector(bytewise, ornVector),
	opVXor:           vector(bytewise, eorVector),
	opVNot:           vector(bytewise, mvnVector),
	opVCount:         vector(bytewise, cntVector),
	opVAddPairs:      vector(converting, uaddlpVector),
	opVReverse16:     vector(uniform, rev16Vector),
	opVReverse32:     vector(uniform, rev32Vector),
	opVReverse64:     vector(uniform, rev64Vector),
	opVShl:           vector(laneShift, shlVector),
	opVShr:           vector(laneShift, ushrVector),
	opVSar:           vector(laneShift, sshrVector),
	opVShlEach:       vector(special, ushlVector).named("vshl_each"),
	opVShrEach:       vector(special, ushlVector).named("vushr_each"),
	opVSarEach:       vector(special, sshlVector).named("vsshr_each"),
	opVEq:            vector(uniform, cmeqVector),
	opVGtS:           vector(uniform, cmgtVector),
	opVGeS:           vector(uniform, cmgeVector),
	opVGtU:           vector(uniform, cmhiVector),
	opVGeU:           vector(uniform, cmhsVector),
	opVEvenLanes:     vector(arranged, uzp1Vector),
	opVOddLanes:      vector(arranged, uzp2Vector),
	opVZipLow:        vector(arranged, zip1Vector),
	opVZipHigh:       vector(arranged, zip2Vector),
	opVTransposeEven: vector(arranged, trn1Vector),
	opVTransposeOdd:  vector(arranged, trn2Vector),
	opVWidenS:        vector(widening, sxtlVector),
	opVWidenU:        vector(widening, uxtlVector),
	opVMulLongS:      vector(widening, smullVector),
	opVMulLongU:      vector(widening, umullVector),
	opVBlend:         pseudo("vbsl", inAnyOperand),
	opVSplat:         pseudo("vdup", 0),
	opVLane:          pseudo("vlane", 0),
	opVSetLane:       pseudo("vins", il.Tied),
	opVSlide:         pseudo("vext", 0),
	opVSpread:        pseudo("vspread", 0),
	opVCopyLane:      pseudo("vcopylane", il.Tied),
	opVTable:         pseudo("vtbl", 0),

	opVFAdd:     vector(uniform, faddVector),
	opVFSub:     vector(uniform, fsubVector),
	opVFMul:     vector(uniform, fmulVector),
	opVFScale:   vector(special, fmulByLane).named("vfscale"),
	opVFDiv:     vector(uniform, fdivVector),
	opVFMulAdd:  vector(accumulating, fmlaVector),
	opVFNeg:     vector(uniform, fnegVector),
	opVFAbs:     vector(uniform, fabsVector),
	opVFSqrt:    vector(uniform, fsqrtVector),
	opVFEq:      vector(uniform, fcmeqVector),
	opVFGt:      vector(uniform, fcmgtVector),
	opVFGe:      vector(uniform, fcmgeVector),
	opVSToF:     vector(uniform, scvtfVector),
	opVUToF:     vector(uniform, ucvtfVector),
	opVFToS:     vector(uniform, fcvtzsVector),
	opVFToU:     vector(uniform, fcvtzuVector),
	opVToDouble: vector(widening, fcvtlVector),
	opVToSingle: pseudo("vfcvtn", il.EarlyOut),
}

// opTable describes the operations to the register allocator. A test that an operation lacks has no name.
func opTable() []il.OpInfo {
	table := make([]il.OpInfo, int(numOperations)*int(numTests))
	for o := range numOperations {
		for t := range numTests {
			if r := &rows[o]; (r.shape == conditional) == (t != noTest) {
				table[o.with(t)-il.FirstMachineOp] = il.OpInfo{Name: r.name + testSuffixes[t], Arity: il.Variadic, Flags: r.flags}
			}
		}
	}
	return table
}
