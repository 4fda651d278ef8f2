package arm64

import (
	"strings"

	"minicc/mid/il"
)

//go:generate go run ./isa/generate

// encoding is a row of isa/instructions.txt. Those that the compiler uses are in opcodes.go.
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
	byWidthTwice                    // the bit N, likewise
	byPrecision                     // doubleBit, if the first other register holds doubles
	byLane                          // the field size, from the lanes of the last register
	byLength                        // upperHalf, if the last register has 16 bytes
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
	zeroRn    = 31 << rn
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

// classBits are the part of an opcode of addition or logic that tells the kind of its last operand.
const classBits = 0x1f200000

func (enc encoding) isAddition() bool { return (enc.opcode^add.opcode)&classBits == 0 }

// like returns the form of enc whose last operand is of the same kind as the other's.
func (enc encoding) like(other encoding) encoding {
	enc.opcode = enc.opcode&^classBits | other.opcode&classBits
	return enc
}

// The bits that tell the size of a float that is loaded or stored, and the form of a pair's address.
const (
	singleAccess, doubleAccess, quadAccess      = 2 << 30, 3 << 30, 1 << 23
	doublePair, quadPair                        = 1 << 30, 2 << 30
	pairOffset, pairPostIndexed, pairPreIndexed = 0x01000000, 0x00800000, 0x01800000
	pairLoad                                    = 1 << 22
)

// Loads and stores, by the type that they move, in the form with an unscaled offset.
var (
	loads = [...]encoding{
		il.I8: ldrb, il.I16: ldrh, il.I32: ldrWord, il.I64: ldr,
		il.F32: ldrFloat.with(singleAccess), il.F64: ldrFloat.with(doubleAccess), il.F128: ldrFloat.with(quadAccess),
	}
	stores = [...]encoding{
		il.I8: strb, il.I16: strh, il.I32: strWord, il.I64: str,
		il.F32: strFloat.with(singleAccess), il.F64: strFloat.with(doubleAccess), il.F128: strFloat.with(quadAccess),
	}
	pairStores = [...]encoding{
		il.I32: stp, il.I64: stp.with(wideBit), il.F32: stpFloat, il.F64: stpFloat.with(doublePair), il.F128: stpFloat.with(quadPair),
	}
)

// signedLoad returns the load that extends the sign of one integer type to another.
func signedLoad(from, to il.Type) encoding {
	const extendsToW = 1 << 22
	enc := [...]encoding{il.I8: ldrsb, il.I16: ldrsh, il.I32: ldrsw}[from]
	if to == il.I64 {
		enc.opcode &^= extendsToW
	}
	return enc
}

// ordered returns the form for the integer type t of an atomic access to a byte.
func (enc encoding) ordered(t il.Type) encoding {
	name := strings.TrimSuffix(enc.mnemonic, "b") + [...]string{il.I8: "b", il.I16: "h", il.I64: ""}[t]
	return enc.as(name).with(uint32(log2(t.Size())) << 30)
}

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
