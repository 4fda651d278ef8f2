package link

import (
	"debug/elf"
	"encoding/binary"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// arm64 applies the relocations of "ELF for the Arm 64-bit Architecture".
type arm64 struct{}

// The instructions that the linker writes, with zero operands.
const (
	nop             = 0xd503201f
	addImmediate    = 0x91000000 // add xd, xn, #imm12
	moveHighToX0    = 0xd2a00000 // movz x0, #imm16, lsl #16
	insertLowIntoX0 = 0xf2800000 // movk x0, #imm16
	twoRegisters    = 0x3ff      // the fields of xd and xn
)

// A field is a run of bits in an instruction.
type field struct{ shift, width int }

var (
	imm26       = field{0, 26}
	imm19       = field{5, 19}
	imm16       = field{5, 16}
	imm14       = field{5, 14}
	imm12       = field{10, 12}
	adrLowBits  = field{29, 2}
	adrHighBits = imm19
)

func (arm64) pageSize() int64 { return 64 << 10 }

// The thread pointer is at a 16-byte control block that comes before the data.
func (arm64) threadPointer(block elffile.Segment) int64 {
	return block.Address - elffile.AlignUp(16, block.Align)
}

func (arm64) relocName(typ uint32) string { return elf.R_AARCH64(typ).String() }

func (arm64) span(obj.Reloc) int { return 1 }

func (arm64) tableUse(_ *obj.Atom, r obj.Reloc) (tableUse, int64) {
	switch elf.R_AARCH64(r.Type) {
	case elf.R_AARCH64_ADR_GOT_PAGE, elf.R_AARCH64_LD64_GOT_LO12_NC:
		return optionalSlot, r.Addend
	case elf.R_AARCH64_LD64_GOTPAGE_LO15, elf.R_AARCH64_GOT_LD_PREL19:
		return addressSlot, r.Addend
	case elf.R_AARCH64_TLSIE_ADR_GOTTPREL_PAGE21, elf.R_AARCH64_TLSIE_LD64_GOTTPREL_LO12_NC:
		return threadOffsetSlot, r.Addend
	}
	return noSlot, 0
}

func (m arm64) apply(f *fixup) error {
	switch elf.R_AARCH64(f.typ) {
	case elf.R_AARCH64_ABS64:
		return f.put(8, f.value)
	case elf.R_AARCH64_ABS32:
		return f.putIf(fitsSigned(f.value, 32) || fitsUnsigned(f.value, 32), 4, f.value)
	case elf.R_AARCH64_PREL64:
		return f.put(8, f.value-f.place)
	case elf.R_AARCH64_PREL32:
		return f.putSigned32(f.value - f.place)
	}
	code := f.bytes(0, 4)
	if code == nil {
		return errOutside
	}
	i := instruction{word: binary.LittleEndian.Uint32(code)}
	if !m.patchDirect(f, &i) && !m.patchTableLoad(f, &i) && !m.patchThreadLocal(f, &i) {
		return errUnsupported
	}
	binary.LittleEndian.PutUint32(code, i.word)
	return i.err
}

func (arm64) patchDirect(f *fixup, i *instruction) bool {
	switch elf.R_AARCH64(f.typ) {
	case elf.R_AARCH64_CALL26, elf.R_AARCH64_JUMP26:
		i.setDistance(imm26, f.value-f.place)
	case elf.R_AARCH64_CONDBR19, elf.R_AARCH64_LD_PREL_LO19:
		i.setDistance(imm19, f.value-f.place)
	case elf.R_AARCH64_TSTBR14:
		i.setDistance(imm14, f.value-f.place)
	case elf.R_AARCH64_ADR_PREL_LO21:
		i.setADR(f.value - f.place)
	case elf.R_AARCH64_ADR_PREL_PG_HI21:
		i.setPage(f.value, f.place)
	case elf.R_AARCH64_ADD_ABS_LO12_NC, elf.R_AARCH64_LDST8_ABS_LO12_NC:
		i.setPageOffset(f.value, 1)
	case elf.R_AARCH64_LDST16_ABS_LO12_NC:
		i.setPageOffset(f.value, 2)
	case elf.R_AARCH64_LDST32_ABS_LO12_NC:
		i.setPageOffset(f.value, 4)
	case elf.R_AARCH64_LDST64_ABS_LO12_NC:
		i.setPageOffset(f.value, 8)
	case elf.R_AARCH64_LDST128_ABS_LO12_NC:
		i.setPageOffset(f.value, 16)
	case elf.R_AARCH64_MOVW_UABS_G0_NC:
		i.set(imm16, f.value)
	case elf.R_AARCH64_MOVW_UABS_G1_NC:
		i.set(imm16, f.value>>16)
	case elf.R_AARCH64_MOVW_UABS_G2_NC:
		i.set(imm16, f.value>>32)
	case elf.R_AARCH64_MOVW_UABS_G3:
		i.set(imm16, f.value>>48)
	default:
		return false
	}
	return true
}

func (arm64) patchTableLoad(f *fixup, i *instruction) bool {
	switch t := elf.R_AARCH64(f.typ); {
	case t == elf.R_AARCH64_ADR_GOT_PAGE && f.slot == 0:
		i.setPage(f.value, f.place)
	case t == elf.R_AARCH64_LD64_GOT_LO12_NC && f.slot == 0:
		i.word = addImmediate | i.word&twoRegisters
		i.setPageOffset(f.value, 1)
	case t == elf.R_AARCH64_ADR_GOT_PAGE, t == elf.R_AARCH64_TLSIE_ADR_GOTTPREL_PAGE21:
		i.setPage(f.slot, f.place)
	case t == elf.R_AARCH64_LD64_GOT_LO12_NC, t == elf.R_AARCH64_TLSIE_LD64_GOTTPREL_LO12_NC:
		i.setPageOffset(f.slot, slotSize)
	case t == elf.R_AARCH64_LD64_GOTPAGE_LO15:
		i.setUnsigned(imm12, (f.slot-f.table>>pageBits<<pageBits)/slotSize)
	case t == elf.R_AARCH64_GOT_LD_PREL19:
		i.setDistance(imm19, f.slot-f.place)
	default:
		return false
	}
	return true
}

// patchThreadLocal also rewrites the descriptor call with which a shared library finds
// thread-local data: adrp, ldr, add, blr become movz, movk, nop, nop.
func (arm64) patchThreadLocal(f *fixup, i *instruction) bool {
	switch offset := f.threadOffset(); elf.R_AARCH64(f.typ) {
	case elf.R_AARCH64_TLSLE_ADD_TPREL_HI12:
		i.setUnsigned(imm12, offset>>12)
	case elf.R_AARCH64_TLSLE_ADD_TPREL_LO12:
		i.setUnsigned(imm12, offset)
	case elf.R_AARCH64_TLSLE_ADD_TPREL_LO12_NC:
		i.set(imm12, offset)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G1:
		i.setUnsigned(imm16, offset>>16)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G0_NC:
		i.set(imm16, offset)
	case elf.R_AARCH64_TLSDESC_ADR_PAGE21:
		i.word = moveHighToX0
		i.setUnsigned(imm16, offset>>16)
	case elf.R_AARCH64_TLSDESC_LD64_LO12_NC:
		i.word = insertLowIntoX0
		i.set(imm16, offset)
	case elf.R_AARCH64_TLSDESC_ADD_LO12_NC, elf.R_AARCH64_TLSDESC_CALL:
		i.word = nop
	default:
		return false
	}
	return true
}

// An instruction is being patched; err records an operand that did not fit.
type instruction struct {
	word uint32
	err  error
}

// pageBits gives the size of the pages that adrp counts, whatever the kernel's are.
const pageBits = 12

func (i *instruction) require(ok bool, err error) {
	if !ok {
		i.err = err
	}
}

// set stores the low bits of v.
func (i *instruction) set(f field, v int64) {
	mask := uint32(1)<<f.width - 1
	i.word = i.word&^(mask<<f.shift) | (uint32(v)&mask)<<f.shift
}

func (i *instruction) setUnsigned(f field, v int64) {
	i.require(fitsUnsigned(v, f.width), errRange)
	i.set(f, v)
}

// setDistance stores a distance in bytes as a signed number of instructions.
func (i *instruction) setDistance(f field, distance int64) {
	i.require(distance%4 == 0, errMisaligned)
	i.require(fitsSigned(distance/4, f.width), errRange)
	i.set(f, distance/4)
}

func (i *instruction) setADR(v int64) {
	i.require(fitsSigned(v, adrLowBits.width+adrHighBits.width), errRange)
	i.set(adrLowBits, v)
	i.set(adrHighBits, v>>adrLowBits.width)
}

func (i *instruction) setPage(address, place int64) { i.setADR(address>>pageBits - place>>pageBits) }

// setPageOffset stores the address's offset in its page, in units of the size of the access.
func (i *instruction) setPageOffset(address, size int64) {
	i.require(address%size == 0, errMisaligned)
	i.set(imm12, address&(1<<pageBits-1)/size)
}
