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
	opVShiftS
	opVShiftU
	opVEq
	opVGtS
	opVGeS
	opVGtU
	opVGeU
	opVEvenLanes
	opVOddLanes
	opVWidenS
	opVWidenU
	opVMulLongS
	opVMulLongU
	opVBlend // mask, otherwise, then
	opVSplat
	opVLane
	opVSetLane
	opVSlide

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

func scalar(mnemonic string, shape shape, opcode uint32, sizing sizing) row {
	return plain(shape, encoding{mnemonic, opcode, sizing, dnma})
}

func vector(mnemonic string, shape shape, opcode uint32, sizing sizing) row {
	r := scalar(mnemonic, shape, opcode, sizing)
	if r.name = "v" + mnemonic; shape == accumulating {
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
	opMul:          scalar("mul", uniform, 0x1b000000|zeroRa, byWidth),
	opMulAdd:       scalar("madd", uniform, 0x1b000000, byWidth),
	opMulSub:       scalar("msub", uniform, 0x1b008000, byWidth),
	opMulLongS:     scalar("smull", converting, 0x9b200000|zeroRa, fixed),
	opMulAddLongS:  scalar("smaddl", converting, 0x9b200000, fixed),
	opMulSubLongS:  scalar("smsubl", converting, 0x9b208000, fixed),
	opMulLongU:     scalar("umull", converting, 0x9ba00000|zeroRa, fixed),
	opMulAddLongU:  scalar("umaddl", converting, 0x9ba00000, fixed),
	opMulSubLongU:  scalar("umsubl", converting, 0x9ba08000, fixed),
	opMulHiS:       scalar("smulh", uniform, 0x9b400000|zeroRa, fixed),
	opMulHiU:       scalar("umulh", uniform, 0x9bc00000|zeroRa, fixed),
	opDivS:         scalar("sdiv", uniform, 0x1ac00c00, byWidth),
	opDivU:         scalar("udiv", uniform, 0x1ac00800, byWidth),
	opShl:          scalar("lsl", uniform, 0x1ac02000, byWidth),
	opShr:          scalar("lsr", uniform, 0x1ac02400, byWidth),
	opSar:          scalar("asr", uniform, 0x1ac02800, byWidth),
	opRor:          scalar("ror", uniform, 0x1ac02c00, byWidth),
	opClz:          scalar("clz", uniform, 0x5ac01000, byWidth),
	opReverseBits:  scalar("rbit", uniform, 0x5ac00000, byWidth),
	opReverseBytes: scalar("rev", special, 0x5ac00800, byWidth),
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

	opFAdd:        scalar("fadd", uniform, 0x1e202800, byPrecision),
	opFSub:        scalar("fsub", uniform, 0x1e203800, byPrecision),
	opFMul:        scalar("fmul", uniform, 0x1e200800, byPrecision),
	opFDiv:        scalar("fdiv", uniform, 0x1e201800, byPrecision),
	opFNeg:        scalar("fneg", uniform, 0x1e214000, byPrecision),
	opFAbs:        scalar("fabs", uniform, 0x1e20c000, byPrecision),
	opFSqrt:       scalar("fsqrt", uniform, 0x1e21c000, byPrecision),
	opFloor:       scalar("frintm", uniform, 0x1e254000, byPrecision),
	opCeil:        scalar("frintp", uniform, 0x1e24c000, byPrecision),
	opChop:        scalar("frintz", uniform, 0x1e25c000, byPrecision),
	opFMulAdd:     scalar("fmadd", uniform, 0x1f000000, byPrecision),
	opFMulSub:     scalar("fnmsub", uniform, 0x1f208000, byPrecision),
	opFMulSubFrom: scalar("fmsub", uniform, 0x1f008000, byPrecision),
	opSToF:        scalar("scvtf", converting, 0x1e220000, byWidth|byPrecision),
	opUToF:        scalar("ucvtf", converting, 0x1e230000, byWidth|byPrecision),
	opFToS:        scalar("fcvtzs", converting, 0x1e380000, byWidth|byPrecision),
	opFToU:        scalar("fcvtzu", converting, 0x1e390000, byWidth|byPrecision),
	opToDouble:    scalar("fcvt", converting, 0x1e22c000, fixed).named("fcvt_double"),
	opToSingle:    scalar("fcvt", converting, 0x1e624000, fixed).named("fcvt_single"),
	opBitsToFloat: plain(converting, fmovToFloat).named("fmov_in"),
	opFloatToBits: plain(converting, fmovToInt).named("fmov_out"),
	opRetype:      pseudo("retype", il.Tied),

	opVAdd:       vector("add", uniform, 0x4e208400, byLane),
	opVSub:       vector("sub", uniform, 0x6e208400, byLane),
	opVMul:       vector("mul", uniform, 0x4e209c00, byLane),
	opVMulAdd:    vector("mla", accumulating, 0x4e209400, byLane),
	opVMulSub:    vector("mls", accumulating, 0x6e209400, byLane),
	opVMinS:      vector("smin", uniform, 0x4e206c00, byLane),
	opVMaxS:      vector("smax", uniform, 0x4e206400, byLane),
	opVMinU:      vector("umin", uniform, 0x6e206c00, byLane),
	opVMaxU:      vector("umax", uniform, 0x6e206400, byLane),
	opVNeg:       vector("neg", uniform, 0x6e20b800, byLane),
	opVAbs:       vector("abs", uniform, 0x4e20b800, byLane),
	opVClz:       vector("clz", uniform, 0x6e204800, byLane),
	opVAnd:       vector("and", bytewise, 0x4e201c00, fixed),
	opVAndNot:    vector("bic", bytewise, 0x4e601c00, fixed),
	opVOr:        vector("orr", bytewise, 0x4ea01c00, fixed),
	opVOrNot:     vector("orn", bytewise, 0x4ee01c00, fixed),
	opVXor:       vector("eor", bytewise, 0x6e201c00, fixed),
	opVNot:       vector("mvn", bytewise, 0x6e205800, fixed),
	opVCount:     vector("cnt", bytewise, 0x4e205800, fixed),
	opVAddPairs:  vector("uaddlp", converting, 0x6e202800, byLane),
	opVReverse16: vector("rev16", bytewise, 0x4e201800, fixed),
	opVReverse32: vector("rev32", bytewise, 0x6e200800, fixed),
	opVReverse64: vector("rev64", bytewise, 0x4e200800, fixed),
	opVShl:       vector("shl", laneShift, 0x4f005400, fixed),
	opVShr:       vector("ushr", laneShift, 0x6f000400, fixed),
	opVSar:       vector("sshr", laneShift, 0x4f000400, fixed),
	opVShiftS:    vector("sshl", uniform, 0x4e204400, byLane),
	opVShiftU:    vector("ushl", uniform, 0x6e204400, byLane),
	opVEq:        vector("cmeq", uniform, 0x6e208c00, byLane),
	opVGtS:       vector("cmgt", uniform, 0x4e203400, byLane),
	opVGeS:       vector("cmge", uniform, 0x4e203c00, byLane),
	opVGtU:       vector("cmhi", uniform, 0x6e203400, byLane),
	opVGeU:       vector("cmhs", uniform, 0x6e203c00, byLane),
	opVEvenLanes: vector("uzp1", uniform, 0x4e001800, byLane),
	opVOddLanes:  vector("uzp2", uniform, 0x4e005800, byLane),
	opVWidenS:    vector("sxtl", widening, 0x0f00a400, fixed),
	opVWidenU:    vector("uxtl", widening, 0x2f00a400, fixed),
	opVMulLongS:  vector("smull", widening, 0x0e20c000, byLane),
	opVMulLongU:  vector("umull", widening, 0x2e20c000, byLane),
	opVBlend:     pseudo("vbsl", inAnyOperand),
	opVSplat:     pseudo("vdup", 0),
	opVLane:      pseudo("vlane", 0),
	opVSetLane:   pseudo("vins", il.Tied),
	opVSlide:     pseudo("vext", 0),

	opVFAdd:     vector("fadd", uniform, 0x4e20d400, byPrecision),
	opVFSub:     vector("fsub", uniform, 0x4ea0d400, byPrecision),
	opVFMul:     vector("fmul", uniform, 0x6e20dc00, byPrecision),
	opVFScale:   vector("fmul", special, 0x4f809000, byPrecision).named("vfscale"),
	opVFDiv:     vector("fdiv", uniform, 0x6e20fc00, byPrecision),
	opVFMulAdd:  vector("fmla", accumulating, 0x4e20cc00, byPrecision),
	opVFNeg:     vector("fneg", uniform, 0x6ea0f800, byPrecision),
	opVFAbs:     vector("fabs", uniform, 0x4ea0f800, byPrecision),
	opVFSqrt:    vector("fsqrt", uniform, 0x6ea1f800, byPrecision),
	opVFEq:      vector("fcmeq", uniform, 0x4e20e400, byPrecision),
	opVFGt:      vector("fcmgt", uniform, 0x6ea0e400, byPrecision),
	opVFGe:      vector("fcmge", uniform, 0x6e20e400, byPrecision),
	opVSToF:     vector("scvtf", uniform, 0x4e21d800, byPrecision),
	opVUToF:     vector("ucvtf", uniform, 0x6e21d800, byPrecision),
	opVFToS:     vector("fcvtzs", uniform, 0x4ea1b800, byPrecision),
	opVFToU:     vector("fcvtzu", uniform, 0x6ea1b800, byPrecision),
	opVToDouble: vector("fcvtl", widening, 0x0e617800, fixed),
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
