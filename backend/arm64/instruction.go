package arm64

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"minicc/backend/arm64/isa"
	"minicc/backend/emit"
	"minicc/mid/il"
)

// operand is an operand of an instruction: how it is spelt, and what it adds to the opcode.
type operand struct {
	kind operandKind
	// t is the type as which a register is read, or that of a lane.
	t   il.Type
	mod modifier
	// bits are the operand's fields, apart from that of reg, which the layout places.
	bits uint32
	// reg is the register or the base. In memory, index may be Nowhere.
	reg, index il.Location
	// reloc, if not zero, has the linker fill in the address of sym plus value. A nil sym is the procedure's pool.
	reloc elf.R_AARCH64
	sym   *il.Symbol
	value int64
	text  string
}

type operandKind uint8

// The kinds up to memoryOperand have a register.
const (
	registerOperand operandKind = iota
	laneOperand
	memoryOperand
	decimalOperand
	hexOperand
	floatOperand
	modifierOperand
	symbolOperand
	keywordOperand
)

// register returns reg, read as a t. All integers narrower than an I64 are read as a w register.
func register(reg il.Location, t il.Type) operand { return operand{reg: reg, t: t} }

func x(reg il.Location) operand { return register(reg, il.I64) }
func w(reg il.Location) operand { return register(reg, il.I32) }

// bytes16 is the type as which bitwise instructions read a vector.
var bytes16 = il.Vector(il.I8, 16)

func (o operand) as(t il.Type) operand { return register(o.reg, t) }

// lane returns one lane of a vector register. The instruction encodes which.
func lane(reg il.Location, t il.Type, index int64) operand {
	return operand{kind: laneOperand, reg: reg, t: t, value: index}
}

// decimal is the immediate n, which the instruction holds as bits.
func decimal(n int64, bits uint32) operand {
	return operand{kind: decimalOperand, value: n, bits: bits}
}

func hex(n uint64, bits uint32) operand {
	return operand{kind: hexOperand, value: int64(n), bits: bits}
}

func float(f float64, bits uint32) operand {
	return operand{kind: floatOperand, value: int64(math.Float64bits(f)), bits: bits}
}

func modified(m modifier, bits uint32) operand {
	return operand{kind: modifierOperand, mod: m, bits: bits}
}

func keyword(text string, bits uint32) operand {
	return operand{kind: keywordOperand, text: text, bits: bits}
}

func (cc conditionCode) operand() operand { return keyword(cc.String(), uint32(cc)<<12) }

func symbol(reloc elf.R_AARCH64, ref emit.Ref) operand {
	return operand{kind: symbolOperand, reloc: reloc, sym: ref.Sym, value: ref.Offset}
}

func log2(n int64) int64 { return int64(bits.TrailingZeros64(uint64(n))) }

// assembler writes instructions.
type assembler struct{ *emit.Assembler }

// put writes an instruction.
func (a assembler) put(enc encoding, operands ...operand) {
	if a.Options.Assembly {
		a.Text(a.spell(enc, operands))
	}
	word, fields := enc.opcode|sizeBits(enc.sizing, operands), layouts[enc.layout][:]
	for i := range operands {
		o := &operands[i]
		if word |= o.bits; o.kind <= memoryOperand {
			word, fields = word|uint32(o.reg&31)<<fields[0], fields[1:]
		}
		if o.reloc != 0 {
			a.Relocate(uint32(o.reloc), emit.Ref{Sym: o.sym, Offset: o.value})
		}
	}
	a.Code = binary.LittleEndian.AppendUint32(a.Code, word)
}

// trap writes the breakpoint that gcc uses for the same end.
func (a assembler) trap() { a.put(brk, hex(0x3e8, 0x3e8<<5)) }

func sizeBits(s sizing, operands []operand) (bits uint32) {
	var general, other, last il.Type
	for i := len(operands) - 1; i >= 0; i-- {
		switch o := &operands[i]; {
		case o.kind != registerOperand:
		case isGeneral(o.reg):
			general = o.t
		case last == il.Void:
			other, last = o.t, o.t
		default:
			other = o.t
		}
	}
	if s&byWidth != 0 && general == il.I64 {
		if bits |= wideBit; s&byWidthTwice != 0 {
			bits |= nBit
		}
	}
	if s&byPrecision != 0 && other.Bits() == 64 {
		bits |= doubleBit
	}
	if s&byLane != 0 {
		bits |= uint32(log2(last.Elem().Size())) << sizeField
	}
	if s&byLength != 0 && last.Size() == 16 {
		bits |= upperHalf
	}
	return bits
}

func (a assembler) spell(enc encoding, operands []operand) string {
	var text strings.Builder
	text.WriteString(enc.mnemonic)
	separator := " "
	for _, o := range operands {
		text.WriteString(separator + a.spellOperand(o))
		separator = ", "
	}
	return text.String()
}

func (a assembler) spellOperand(o operand) string {
	switch o.kind {
	case registerOperand:
		if o.text != "" {
			return o.text
		}
		return registerName(o.reg, o.t)
	case laneOperand:
		return fmt.Sprintf("%s.%s[%d]", vectorName(o.reg), sizeLetter(o.t), o.value)
	case memoryOperand:
		return a.spellMemory(o)
	case decimalOperand:
		return "#" + strconv.FormatInt(o.value, 10)
	case hexOperand:
		return "#0x" + strconv.FormatUint(uint64(o.value), 16)
	case floatOperand:
		text := strconv.FormatFloat(math.Float64frombits(uint64(o.value)), 'f', -1, 64)
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return "#" + text
	case modifierOperand:
		if o.mod.isExtension() && o.mod.amount() == 0 {
			return o.mod.name()
		}
		return fmt.Sprintf("%s #%d", o.mod.name(), o.mod.amount())
	case symbolOperand:
		return isa.Prefix(o.reloc) + a.Name(emit.Ref{Sym: o.sym, Offset: o.value}, "")
	}
	return o.text
}

func (a assembler) spellMemory(m operand) string {
	text := "[" + registerName(m.reg, il.I64)
	switch {
	case m.reloc != 0:
		m.kind = symbolOperand
		return text + ", " + a.spellOperand(m) + "]"
	case m.mod == preIndex:
		return fmt.Sprintf("%s, #%d]!", text, m.value)
	case m.mod == postIndex:
		return fmt.Sprintf("%s], #%d", text, m.value)
	case m.index != il.Nowhere:
		if text += ", " + registerName(m.index, m.mod.applied(il.I64)); m.mod != 0 {
			text += ", " + a.spellOperand(modified(m.mod, 0))
		}
	case m.value != 0:
		text += fmt.Sprintf(", #%d", m.value)
	}
	return text + "]"
}

func sizeLetter(t il.Type) string { return [...]string{"b", "h", "s", "d", "q"}[log2(t.Elem().Size())] }

func vectorName(reg il.Location) string { return "v" + strconv.Itoa(int(reg-v0)) }

func registerName(reg il.Location, t il.Type) string {
	number := strconv.Itoa(int(reg & 31))
	switch {
	case t.IsVector():
		return vectorName(reg) + "." + strconv.Itoa(t.Lanes()) + sizeLetter(t)
	case !isGeneral(reg):
		return sizeLetter(t) + number
	case reg == sp:
		return "sp"
	case reg == zr:
		number = "zr"
	}
	if t == il.I64 {
		return "x" + number
	}
	return "w" + number
}
