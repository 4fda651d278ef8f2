package arm64

import "minicc/mid/il"

// encoding is an instruction, or an alias of one, as Arm's manual tabulates it.
type encoding struct {
	mnemonic string
	// opcode is the instruction with zero in the fields of its operands and their sizes.
	opcode uint32
	sizing sizing
	layout layout
}

// with returns enc with more bits set.
func (enc encoding) with(bits uint32) encoding {
	enc.opcode |= bits
	return enc
}

// as returns enc under the name of an alias.
func (enc encoding) as(mnemonic string) encoding {
	enc.mnemonic = mnemonic
	return enc
}

// sizing says which bits tell the sizes of the operands.
type sizing uint8

const (
	byWidth      sizing = 1 << iota // wideBit, if the first general register is an x
	byWidthTwice                    // wideBit and the bit N, likewise
	byPrecision                     // doubleBit, if the first other register holds doubles
	byLane                          // the field size, from the lanes of the last register
	fixed        sizing = 0
)

// The positions of fields.
const (
	rd, rn, ra, rm = 0, 5, 10, 16
	sizeField      = 22

	wideBit   = 1 << 31
	nBit      = 1 << 22
	doubleBit = 1 << 22
	upperHalf = 1 << 30 // of a vector
	zeroRd    = 31 << rd
	zeroRn    = 31 << rn
	zeroRa    = 31 << ra
	zeroRm    = 31 << rm
)

// layout says which fields hold the registers among the operands.
type layout uint8

const (
	dnma layout = iota
	nm          // there is no result
	dm          // the first source is implied
	dan         // a pair of registers and their base
	mdn         // the status of an exclusive store, its value and its base
)

var layouts = [...][4]uint8{dnma: {rd, rn, rm, ra}, nm: {rn, rm}, dm: {rd, rm}, dan: {rd, ra, rn}, mdn: {rm, rd, rn}}

// Addition and logic, in the class whose last operand is a shifted register.
var (
	add = encoding{"add", 0x0b000000, byWidth, dnma}
	sub = encoding{"sub", 0x4b000000, byWidth, dnma}
	neg = encoding{"neg", 0x4b000000 | zeroRn, byWidth, dm}
	cmp = encoding{"cmp", 0x6b000000 | zeroRd, byWidth, nm}
	cmn = encoding{"cmn", 0x2b000000 | zeroRd, byWidth, nm}
	and = encoding{"and", 0x0a000000, byWidth, dnma}
	bic = encoding{"bic", 0x0a200000, byWidth, dnma}
	orr = encoding{"orr", 0x2a000000, byWidth, dnma}
	orn = encoding{"orn", 0x2a200000, byWidth, dnma}
	eor = encoding{"eor", 0x4a000000, byWidth, dnma}
	eon = encoding{"eon", 0x4a200000, byWidth, dnma}
	tst = encoding{"tst", 0x6a000000 | zeroRd, byWidth, nm}
	mov = encoding{"mov", 0x2a000000 | zeroRn, byWidth, dm}
	mvn = encoding{"mvn", 0x2a200000 | zeroRn, byWidth, dm}
)

// class is the part of such an opcode that tells the kind of its last operand.
type class uint32

const (
	classBits        class = 0x1f200000
	addShifted       class = 0x0b000000
	addExtended      class = 0x0b200000
	addImmediate     class = 0x11000000
	logicalImmediate class = 0x12000000
)

func (enc encoding) isAddition() bool { return class(enc.opcode)&classBits == addShifted }

func (enc encoding) in(c class) encoding {
	enc.opcode = enc.opcode&^uint32(classBits) | uint32(c)
	return enc
}

// The other instructions on integers that are not simply a row of the table of operations.
var (
	movn = encoding{"mov", 0x12800000, byWidth, dnma}
	movz = encoding{"mov", 0x52800000, byWidth, dnma}
	movk = encoding{"movk", 0x72800000, byWidth, dnma}
	adrp = encoding{"adrp", 0x90000000, fixed, dnma}

	sbfm = encoding{"sbfm", 0x13000000, byWidthTwice, dnma}
	bfm  = encoding{"bfm", 0x33000000, byWidthTwice, dnma}
	ubfm = encoding{"ubfm", 0x53000000, byWidthTwice, dnma}
	extr = encoding{"extr", 0x13800000, byWidthTwice, dnma}

	csel          = encoding{"csel", 0x1a800000, byWidth, dnma}
	csinc         = encoding{"csinc", 0x1a800400, byWidth, dnma}
	csinv         = encoding{"csinv", 0x5a800000, byWidth, dnma}
	csneg         = encoding{"csneg", 0x5a800400, byWidth, dnma}
	ccmp          = encoding{"ccmp", 0x7a400000, byWidth, nm}
	ccmpImmediate = encoding{"ccmp", 0x7a400800, byWidth, nm}
	ccmnImmediate = encoding{"ccmn", 0x3a400800, byWidth, nm}
)

// Control and the system. The short branches are in branch.go.
var (
	b   = encoding{"b", 0x14000000, fixed, nm}
	bl  = encoding{"bl", 0x94000000, fixed, nm}
	br  = encoding{"br", 0xd61f0000, fixed, nm}
	blr = encoding{"blr", 0xd63f0000, fixed, nm}
	ret = encoding{"ret", 0xd65f03c0, fixed, nm}
	svc = encoding{"svc #0", 0xd4000001, fixed, nm}
	brk = encoding{"brk #0x3e8", 0xd4207d00, fixed, nm}
	dmb = encoding{"dmb ish", 0xd5033bbf, fixed, nm}
	nop = encoding{"nop", 0xd503201f, fixed, nm}
	mrs = encoding{"mrs", 0xd5300000, fixed, dnma}
	msr = encoding{"msr", 0xd5100000, fixed, dnma}

	threadPointer = keyword("tpidr_el0", 0x5e82<<5)
	floatControl  = keyword("fpcr", 0x5a20<<5)
	floatStatus   = keyword("fpsr", 0x5a21<<5)
)

// Loads and stores, by the type that they move, in the form with an unscaled offset.
var (
	loads = [...]encoding{
		il.I8: {"ldrb", 0x38400000, fixed, dnma}, il.I16: {"ldrh", 0x78400000, fixed, dnma},
		il.I32: {"ldr", 0xb8400000, fixed, dnma}, il.I64: {"ldr", 0xf8400000, fixed, dnma},
		il.F32: {"ldr", 0xbc400000, fixed, dnma}, il.F64: {"ldr", 0xfc400000, fixed, dnma}, il.F128: {"ldr", 0x3cc00000, fixed, dnma},
	}
	stores = [...]encoding{
		il.I8: {"strb", 0x38000000, fixed, dnma}, il.I16: {"strh", 0x78000000, fixed, dnma},
		il.I32: {"str", 0xb8000000, fixed, dnma}, il.I64: {"str", 0xf8000000, fixed, dnma},
		il.F32: {"str", 0xbc000000, fixed, dnma}, il.F64: {"str", 0xfc000000, fixed, dnma}, il.F128: {"str", 0x3c800000, fixed, dnma},
	}
	signedLoads = [...]encoding{
		il.I8: {"ldrsb", 0x38800000, fixed, dnma}, il.I16: {"ldrsh", 0x78800000, fixed, dnma}, il.I32: {"ldrsw", 0xb8800000, fixed, dnma},
	}
	pairStores = [...]encoding{
		il.I32: {"stp", 0x28000000, fixed, dan}, il.I64: {"stp", 0xa8000000, fixed, dan},
		il.F32: {"stp", 0x2c000000, fixed, dan}, il.F64: {"stp", 0x6c000000, fixed, dan}, il.F128: {"stp", 0xac000000, fixed, dan},
	}

	ldar  = encoding{"ldar", 0x08dffc00, fixed, dnma}
	stlr  = encoding{"stlr", 0x089ffc00, fixed, dnma}
	ldaxr = encoding{"ldaxr", 0x085ffc00, fixed, dnma}
	stlxr = encoding{"stlxr", 0x0800fc00, fixed, mdn}
)

// The bits that make the other forms.
const (
	scaledOffset, registerOffset, postIndexed, preIndexed = 0x01000000, 0x00200800, 0x400, 0xc00
	pairOffset, pairPostIndexed, pairPreIndexed           = 0x01000000, 0x00800000, 0x01800000
	pairLoad                                              = 1 << 22
	extendsToW                                            = 1 << 22 // in a signed load
)

// ordered returns the form of an atomic access for the integer type t.
func (enc encoding) ordered(t il.Type) encoding {
	return enc.as(enc.mnemonic + [...]string{il.I8: "b", il.I16: "h", il.I64: ""}[t]).with(uint32(log2(t.Size())) << 30)
}

// The instructions on floats and vectors that are not simply a row of the table of operations.
var (
	fmov          = encoding{"fmov", 0x1e204000, byPrecision, dnma}
	fmovToFloat   = encoding{"fmov", 0x1e270000, byWidth | byPrecision, dnma}
	fmovToInt     = encoding{"fmov", 0x1e260000, byWidth | byPrecision, dnma}
	fmovImmediate = encoding{"fmov", 0x1e201000, byPrecision, dnma}
	fcmp          = encoding{"fcmp", 0x1e202000, byPrecision, nm}
	fcmpZero      = encoding{"fcmp", 0x1e202008, byPrecision, nm}
	fcsel         = encoding{"fcsel", 0x1e200c00, byPrecision, dnma}

	vectorMov = encoding{"mov", 0x4ea01c00, fixed, dnma}
	movi      = encoding{"movi", 0x4f000400, fixed, dnma}
	mvni      = encoding{"mvni", 0x6f000400, fixed, dnma}
	moviMask  = encoding{"movi", 0x6f00e400, fixed, dnma}
	fmovLanes = [...]encoding{il.F32: {"fmov", 0x4f00f400, fixed, dnma}, il.F64: {"fmov", 0x6f00f400, fixed, dnma}}
	bsl       = encoding{"bsl", 0x6e601c00, fixed, dnma}
	bit       = encoding{"bit", 0x6ea01c00, fixed, dnma}
	bif       = encoding{"bif", 0x6ee01c00, fixed, dnma}
	ext       = encoding{"ext", 0x6e000000, fixed, dnma}
	cntHalf   = encoding{"cnt", 0x0e205800, fixed, dnma}
	addvHalf  = encoding{"addv", 0x0e31b800, fixed, dnma}
	fcvtn     = encoding{"fcvtn", 0x0e616800, fixed, dnma}

	dupGeneral = encoding{"dup", 0x4e000c00, fixed, dnma}
	dupLane    = encoding{"dup", 0x4e000400, fixed, dnma}
	dupScalar  = encoding{"mov", 0x5e000400, fixed, dnma}
	insGeneral = encoding{"mov", 0x4e001c00, fixed, dnma}
	insLane    = encoding{"mov", 0x6e000400, fixed, dnma}
	umov       = encoding{"umov", 0x0e003c00, fixed, dnma}
)

// onHalf returns the form of a widening or narrowing instruction for half 0 or 1 of the narrow lanes.
func (enc encoding) onHalf(half int64) encoding {
	if half == 0 {
		return enc
	}
	return enc.as(enc.mnemonic + "2").with(upperHalf)
}

// conditionCode is the field of a conditional instruction. Flipping the lowest bit negates it.
type conditionCode uint8

const (
	eq conditionCode = iota
	ne
	hs
	lo
	mi
	pl
	vs
	vc
	hi
	ls
	ge
	lt
	gt
	le
)

func (cc conditionCode) String() string {
	return [...]string{"eq", "ne", "cs", "cc", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"}[cc]
}

func (cc conditionCode) negated() conditionCode { return cc ^ 1 }

// flags returns a value of the four flags for which cc holds.
func (cc conditionCode) flags() int64 {
	const n, z, c, v = 8, 4, 2, 1
	return [...]int64{eq: z, hs: c, mi: n, vs: v, hi: c, lt: n, le: z}[cc]
}

// modifier says what happens to a register operand before it is used. The zero modifier does nothing.
type modifier uint16

// The kinds of modifier. A number of bits to shift by may be added to each.
const (
	lsl modifier = iota << 8
	lsr
	asr
	ror
	preIndex // of an address: the offset is added to the base before the access
	postIndex
	_
	_
	uxtb
	uxth
	uxtw
	uxtx
	sxtb
	sxth
	sxtw
)

func (m modifier) kind() modifier    { return m &^ 0xff }
func (m modifier) amount() int64     { return int64(m & 0xff) }
func (m modifier) isExtension() bool { return m >= uxtb }

// option returns the field that tells the kind of a shift or an extension.
func (m modifier) option() uint32 { return uint32(m>>8) & 7 }

func (m modifier) name() string {
	return [...]string{"lsl", "lsr", "asr", "ror", uxtb >> 8: "uxtb", "uxth", "uxtw", "uxtx", "sxtb", "sxth", "sxtw"}[m>>8]
}

// extension returns the modifier that extends an integer of type from.
func extension(from il.Type, signed bool) modifier {
	m := uxtb + modifier(from-il.I8)<<8
	if signed {
		m += sxtb - uxtb
	}
	return m
}

// applied returns the type in which an instruction on t reads a register with this modifier.
func (m modifier) applied(t il.Type) il.Type {
	if m.isExtension() && m.kind() != uxtx {
		return il.I32
	}
	return t
}
