package amd64

import (
	"debug/elf"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/emit"
	"minicc/mid/il"
)

// operand is an operand of an instruction.
type operand struct {
	kind operandKind
	// width is the size of a register, or the number of bytes in which an immediate is encoded.
	width uint8
	scale uint8
	// threadLocal puts a memory operand in the fs segment.
	threadLocal bool
	// reg is the register, or the base. Both it and index may be Nowhere.
	reg, index il.Location
	// reloc, if not zero, has the linker add the address of sym to value. A nil sym is the procedure's pool.
	reloc elf.R_X86_64
	sym   *il.Symbol
	value int64
}

type operandKind uint8

const (
	registerOperand operandKind = iota
	memoryOperand
	immediateOperand
	impliedOperand // a register that the opcode implies
)

func register(reg il.Location, width int64) operand { return operand{reg: reg, width: uint8(width)} }

func memory(base il.Location, displacement int64) operand {
	return operand{kind: memoryOperand, reg: base, index: il.Nowhere, value: displacement}
}

func indexed(base, index il.Location, scale int64) operand {
	return operand{kind: memoryOperand, reg: base, index: index, scale: uint8(scale)}
}

// relative is memory that is reached from the instruction pointer.
func relative(reloc elf.R_X86_64, ref emit.Ref) operand {
	m := memory(il.Nowhere, ref.Offset)
	m.reloc, m.sym = reloc, ref.Sym
	return m
}

func immediate(n, width int64) operand {
	return operand{kind: immediateOperand, value: n, width: uint8(width)}
}

func implied(reg il.Location, width int64) operand {
	return operand{kind: impliedOperand, reg: reg, width: uint8(width)}
}

func (o operand) isRegister() bool  { return o.kind == registerOperand }
func (o operand) isMemory() bool    { return o.kind == memoryOperand }
func (o operand) isImmediate() bool { return o.kind == immediateOperand }

// is reports whether both operands are parts of one register.
func (o operand) is(other operand) bool {
	return o.isRegister() && other.isRegister() && o.reg == other.reg
}

// reads reports whether o is the register, or an address that is formed from it.
func (o operand) reads(reg il.Location) bool {
	return !o.isImmediate() && o.reg == reg || o.isMemory() && o.index == reg
}

// sized returns another part of the same register.
func (o operand) sized(width int64) operand {
	if o.isRegister() {
		o.width = uint8(width)
	}
	return o
}

func (o operand) plus(n int64) operand {
	o.value += n
	return o
}

func (o operand) isRelative() bool {
	return o.reloc != 0 && o.reloc != elf.R_X86_64_32S && o.reloc != elf.R_X86_64_TPOFF32
}

func fits8(n int64) bool  { return n == int64(int8(n)) }
func fits32(n int64) bool { return n == int64(int32(n)) }

// assembler writes instructions.
type assembler struct {
	*emit.Assembler
	avx bool
}

// fields are the parts of an instruction that hold operands.
type fields struct {
	reg, vvvv  byte // four bits each
	rm, imm    *operand
	wide, long bool // REX.W, and VEX.L
	needsREX   bool // to reach the low byte of rsp, rbp, rsi or rdi
}

// put writes an instruction that works on size bytes, with its operands in Intel's order.
func (a *assembler) put(enc encoding, size int64, operands ...operand) {
	isVEX := enc.traits&vexOnly != 0 || enc.traits&sse != 0 && a.avx
	if a.Options.Assembly {
		a.Text(a.spell(enc, size, isVEX, operands))
	}
	f := assign(enc, operands)
	f.wide = size == 8 && enc.traits&always64 == 0 || enc.traits&alwaysWide != 0
	if f.rm != nil && f.rm.threadLocal {
		a.Code = append(a.Code, fsPrefix)
	}
	var displacement, trailing int
	if a.Code, displacement = f.appendHead(a.Code, &enc, size, isVEX); f.imm != nil {
		trailing = int(f.imm.width)
	}
	if displacement != 0 {
		a.field(f.rm, displacement, trailing)
	}
	if f.imm != nil {
		a.field(f.imm, trailing, 0)
	}
}

// appendHead appends an instruction up to its displacement, and returns the width that this must have.
func (f *fields) appendHead(code []byte, enc *encoding, size int64, isVEX bool) (_ []byte, displacement int) {
	opcode := enc.opcode
	if size == 1 && enc.traits&byteForm != 0 {
		opcode--
	}
	if isVEX {
		code = f.appendVEX(code, enc)
		opcode &= 0xff
	} else {
		code = f.appendLegacyPrefixes(code, enc, size)
	}
	if enc.layout == inOpcode {
		opcode += uint32(f.rm.reg & 7)
	}
	for shift := (bits.Len32(opcode|1) - 1) &^ 7; shift >= 0; shift -= 8 {
		code = append(code, byte(opcode>>shift))
	}
	if enc.layout == inOpcode || enc.layout == bare {
		return code, 0
	}
	return f.appendModRM(code)
}

func assign(enc encoding, operands []operand) (f fields) {
	var explicit [3]*operand
	n := 0
	for i := range operands {
		switch o := &operands[i]; o.kind {
		case immediateOperand:
			f.imm = o
		case registerOperand:
			f.long = f.long || o.width == 32
			f.needsREX = f.needsREX || o.width == 1 && o.reg >= rsp
			fallthrough
		case memoryOperand:
			explicit[n], n = o, n+1
		}
	}
	number := func(i int) byte {
		if !explicit[i].isRegister() {
			panic(enc.mnemonic + " cannot have that operand in memory")
		}
		return byte(explicit[i].reg & 15)
	}
	switch enc.layout {
	case regRM:
		if f.reg, f.rm = number(0), explicit[n-1]; n == 3 {
			f.vvvv = number(1)
		}
	case rmReg:
		f.rm, f.reg = explicit[0], number(1)
	case digitRM:
		if f.reg, f.rm = enc.digit, explicit[n-1]; n == 2 {
			f.vvvv = number(0)
		}
	case regRMV:
		f.reg, f.rm, f.vvvv = number(0), explicit[1], number(2)
	case inOpcode:
		f.rm = explicit[0]
	}
	return f
}

// extensions returns the bits R, X and B, which reach the upper eight registers.
func (f *fields) extensions() (rxb byte) {
	rxb = f.reg >> 3 << 2
	if f.rm != nil && f.rm.isMemory() && f.rm.index >= r8 {
		rxb |= 2
	}
	if f.rm != nil && f.rm.reg != il.Nowhere {
		rxb |= byte(f.rm.reg & 8 >> 3)
	}
	return rxb
}

func bit(set bool, position int) byte {
	if set {
		return 1 << position
	}
	return 0
}

// The prefixes.
const (
	rexPrefix         = 0x40
	fsPrefix          = 0x64
	operandSizePrefix = 0x66
	addressSizePrefix = 0x67
	lockPrefix        = 0xf0
	repnePrefix       = 0xf2
	repPrefix         = 0xf3
)

// rex returns the REX prefix, or 0 if the instruction needs none.
func (f *fields) rex() byte {
	if wrxb := bit(f.wide, 3) | f.extensions(); wrxb != 0 || f.needsREX {
		return rexPrefix | wrxb
	}
	return 0
}

func (f *fields) appendLegacyPrefixes(code []byte, enc *encoding, size int64) []byte {
	if size == 2 {
		code = append(code, operandSizePrefix)
	}
	if enc.prefix != 0 {
		code = append(code, enc.prefix)
	}
	if enc.traits&locked != 0 {
		code = append(code, lockPrefix)
	}
	if rex := f.rex(); rex != 0 {
		code = append(code, rex)
	}
	return code
}

func (f *fields) appendVEX(code []byte, enc *encoding) []byte {
	const twoByte, threeByte = 0xc5, 0xc4
	opcodeMap := byte(1 + slices.Index([]uint32{0x0f, 0x0f38, 0x0f3a}, enc.opcode>>8))
	last := ^f.vvvv&15<<3 | bit(f.long, 2) | byte(slices.Index([]byte{0, operandSizePrefix, repPrefix, repnePrefix}, enc.prefix))
	rxb := f.extensions()
	if rxb&3 == 0 && !f.wide && opcodeMap == 1 {
		return append(code, twoByte, ^rxb&4<<5|last)
	}
	return append(code, threeByte, ^rxb<<5|opcodeMap, bit(f.wide, 7)|last)
}

func (f *fields) appendModRM(code []byte) (_ []byte, displacement int) {
	const direct, hasSIB, noIndex, noBase = 3, 4, 4, 5
	pack := func(mode, middle, low byte) byte { return mode<<6 | middle&7<<3 | low&7 }
	m := f.rm
	switch {
	case m.isRegister():
		return append(code, pack(direct, f.reg, byte(m.reg))), 0
	case m.isRelative():
		return append(code, pack(0, f.reg, noBase)), 4
	case !fits32(m.value):
		panic("a displacement does not fit in 32 bits")
	}
	mode, width, base := byte(2), 4, byte(m.reg)
	switch {
	case m.reg == il.Nowhere:
		mode, base = 0, noBase
	case m.reloc != 0:
	case m.value == 0 && base&7 != noBase:
		mode, width = 0, 0
	case fits8(m.value):
		mode, width = 1, 1
	}
	switch {
	case m.index != il.Nowhere:
		return append(code, pack(mode, f.reg, hasSIB), pack(byte(bits.TrailingZeros8(m.scale)), byte(m.index), base)), width
	case m.reg == il.Nowhere || base&7 == hasSIB:
		return append(code, pack(mode, f.reg, hasSIB), pack(0, noIndex, base)), width
	}
	return append(code, pack(mode, f.reg, base)), width
}

// field writes a displacement or an immediate that is followed by trailing more bytes of the instruction.
func (a *assembler) field(o *operand, width, trailing int) {
	value := o.value
	if o.reloc != 0 {
		if o.isRelative() {
			value -= int64(width + trailing)
		}
		a.Relocate(uint32(o.reloc), emit.Ref{Sym: o.sym, Offset: value})
		value = 0
	}
	a.Code = appendNumber(a.Code, value, width)
}

func appendNumber(code []byte, n int64, width int) []byte {
	for i := range width {
		code = append(code, byte(n>>(8*i)))
	}
	return code
}

// spell returns an instruction in AT&T syntax.
func (a *assembler) spell(enc encoding, size int64, isVEX bool, operands []operand) string {
	var text strings.Builder
	if enc.traits&locked != 0 {
		text.WriteString("lock ")
	}
	if isVEX && enc.traits&sse != 0 {
		text.WriteByte('v')
	}
	text.WriteString(enc.mnemonic)
	if enc.traits&suffixed != 0 {
		text.WriteByte("bwlq"[bits.TrailingZeros64(uint64(size))])
	}
	separator := " "
	if enc.traits&indirect != 0 {
		separator = " *"
	}
	for _, o := range slices.Backward(operands) {
		text.WriteString(separator + a.spellOperand(o))
		separator = ", "
	}
	return text.String()
}

var relocSuffixes = map[elf.R_X86_64]string{
	elf.R_X86_64_PLT32: "@PLT", elf.R_X86_64_REX_GOTPCRELX: "@GOTPCREL",
	elf.R_X86_64_TPOFF32: "@tpoff", elf.R_X86_64_GOTTPOFF: "@gottpoff", elf.R_X86_64_TLSGD: "@tlsgd",
}

func (a *assembler) spellOperand(o operand) string {
	text := strconv.FormatInt(o.value, 10)
	if o.reloc != 0 {
		text = a.Name(emit.Ref{Sym: o.sym, Offset: o.value}, relocSuffixes[o.reloc])
	}
	switch {
	case o.isImmediate() && o.isRelative():
		return text
	case o.isImmediate():
		return "$" + text
	case !o.isMemory():
		return "%" + registerName(o.reg, int64(o.width))
	case o.isRelative():
		return text + "(%rip)"
	case o.threadLocal:
		return "%fs:" + text
	case o.reg == il.Nowhere && o.index == il.Nowhere:
		return text
	case text == "0" && o.reg != il.Nowhere:
		text = ""
	}
	if text += "("; o.reg != il.Nowhere {
		text += "%" + registerName(o.reg, 8)
	}
	if o.index != il.Nowhere {
		text += ",%" + registerName(o.index, 8) + "," + strconv.Itoa(int(o.scale))
	}
	return text + ")"
}

// arithmetic writes a member of the arithmetic group in its shortest form.
func (a *assembler) arithmetic(digit byte, size int64, dst, src operand) {
	switch {
	case src.isMemory():
		a.put(arithmeticToReg[digit], size, dst, src)
	case src.isRegister():
		a.put(arithmeticToRM[digit], size, dst, src)
	case size > 1 && fits8(src.value):
		a.put(arithmeticShort[digit], size, dst, immediate(src.value, 1))
	case dst.is(register(rax, size)):
		a.put(arithmeticAccumulator[digit], size, implied(rax, size), immediate(src.value, min(size, 4)))
	default:
		a.put(arithmeticLong[digit], size, dst, immediate(src.value, min(size, 4)))
	}
}

// mov copies size bytes between integer operands. It leaves the flags alone.
func (a *assembler) mov(size int64, dst, src operand) {
	dst, src = dst.sized(size), src.sized(size)
	switch {
	case src.isRegister():
		a.put(movStore, size, dst, src)
	case src.isMemory():
		a.put(movLoad, size, dst, src)
	case dst.isRegister() && (size == 4 || src.value == int64(uint32(src.value))):
		a.put(movToReg, 4, dst.sized(4), immediate(src.value, 4))
	case !fits32(src.value):
		a.put(movAbsolute, 8, dst, immediate(src.value, 8))
	default:
		a.put(movImmediate, size, dst, immediate(src.value, min(size, 4)))
	}
}
