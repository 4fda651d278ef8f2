package arm64

import (
	"debug/elf"
	"encoding/binary"
	"math"
	"slices"

	"minicc/backend/elffile"
	linker "minicc/backend/link"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// relocator applies the relocations of "ELF for the Arm 64-bit Architecture".
type relocator struct{}

// A wordField is a run of bits in an instruction.
type wordField struct{ shift, width int }

var (
	imm26       = wordField{0, 26}
	imm19       = wordField{5, 19}
	imm16       = wordField{5, 16}
	imm14       = wordField{5, 14}
	imm12       = wordField{10, 12}
	adrLowBits  = wordField{29, 2}
	adrHighBits = imm19
)

func (relocator) Architecture() *obj.Architecture {
	return &obj.Architecture{
		Name: "arm64", Machine: elf.EM_AARCH64, PageSize: 64 << 10,
		Absolute64: uint32(elf.R_AARCH64_ABS64), Absolute32: uint32(elf.R_AARCH64_ABS32), Relative32: uint32(elf.R_AARCH64_PREL32),
		Moved: uint32(elf.R_AARCH64_RELATIVE), FeaturesProperty: 0xc0000000, SignsReturns: true,
		ReturnAddress: dwarfNumber(lr), AfterCall: []obj.Unwind{{Op: obj.DefineCFA, Register: dwarfNumber(sp)}},
	}
}

// The thread pointer is at a 16-byte control block that comes before the data.
func (relocator) ThreadPointer(block elffile.Segment) int64 {
	return block.Address - il.AlignUp(16, block.Align)
}

func (relocator) RelocName(typ uint32) string { return elf.R_AARCH64(typ).String() }

func (relocator) IndirectJump(slot int32) (*obj.Atom, uint32) {
	var code []byte
	for _, word := range [...]uint32{btiC.opcode, 0x90000010, 0xf9400211, 0xd61f0220} { // bti c; adrp x16, slot; ldr x17, [x16, :lo12:slot]; br x17
		code = binary.LittleEndian.AppendUint32(code, word)
	}
	return &obj.Atom{Kind: obj.Text, Align: 4, Size: int64(len(code)), Bytes: code, Relocs: []obj.Reloc{
		{Offset: 4, Type: uint32(elf.R_AARCH64_ADR_PREL_PG_HI21), Symbol: slot},
		{Offset: 8, Type: uint32(elf.R_AARCH64_LDST64_ABS_LO12_NC), Symbol: slot},
	}}, uint32(elf.R_AARCH64_IRELATIVE)
}

func (relocator) Span(obj.Reloc) int { return 1 }

func (relocator) TableUse(_ *obj.Atom, r obj.Reloc) (linker.TableUse, int64) {
	switch elf.R_AARCH64(r.Type) {
	case elf.R_AARCH64_ADR_GOT_PAGE, elf.R_AARCH64_LD64_GOT_LO12_NC:
		return linker.OptionalSlot, r.Addend
	case elf.R_AARCH64_LD64_GOTPAGE_LO15, elf.R_AARCH64_GOT_LD_PREL19:
		return linker.AddressSlot, r.Addend
	case elf.R_AARCH64_TLSIE_ADR_GOTTPREL_PAGE21, elf.R_AARCH64_TLSIE_LD64_GOTTPREL_LO12_NC, elf.R_AARCH64_TLSIE_LD_GOTTPREL_PREL19:
		return linker.ThreadOffsetSlot, r.Addend
	}
	return linker.NoSlot, 0
}

func (relocator) Measure(typ uint32) linker.Measure {
	switch elf.R_AARCH64(typ) {
	case elf.R_AARCH64_ABS64, elf.R_AARCH64_ABS32, elf.R_AARCH64_ABS16,
		elf.R_AARCH64_MOVW_UABS_G0, elf.R_AARCH64_MOVW_UABS_G1, elf.R_AARCH64_MOVW_UABS_G2, elf.R_AARCH64_MOVW_UABS_G3,
		elf.R_AARCH64_MOVW_UABS_G0_NC, elf.R_AARCH64_MOVW_UABS_G1_NC, elf.R_AARCH64_MOVW_UABS_G2_NC:
		return linker.Address
	case elf.R_AARCH64_PREL64, elf.R_AARCH64_PREL32, elf.R_AARCH64_PREL16, elf.R_AARCH64_LD_PREL_LO19,
		elf.R_AARCH64_ADR_PREL_LO21, elf.R_AARCH64_ADR_PREL_PG_HI21, elf.R_AARCH64_ADR_PREL_PG_HI21_NC:
		return linker.Distance
	}
	return linker.Steady
}

func (m relocator) Apply(f *linker.Fixup) error {
	switch elf.R_AARCH64(f.Type) {
	case elf.R_AARCH64_ABS64:
		return f.Put(8, f.Value)
	case elf.R_AARCH64_ABS32:
		return f.Put32(f.Value, math.MinInt32, math.MaxUint32)
	case elf.R_AARCH64_ABS16:
		return f.PutShort(2, f.Value, true)
	case elf.R_AARCH64_PREL16:
		return f.PutShort(2, f.Value-f.Place, false)
	case elf.R_AARCH64_PREL64:
		return f.Put(8, f.Value-f.Place)
	case elf.R_AARCH64_PREL32:
		return f.PutSigned32(f.Value - f.Place)
	}
	code := f.Bytes(0, 4)
	if code == nil {
		return linker.ErrOutside
	}
	i := patch{word: binary.LittleEndian.Uint32(code)}
	if !m.patchDirect(f, &i) && !m.patchTableLoad(f, &i) && !m.patchThreadLocal(f, &i) {
		return linker.ErrUnsupported
	}
	binary.LittleEndian.PutUint32(code, i.word)
	return i.err
}

func (relocator) patchDirect(f *linker.Fixup, i *patch) bool {
	switch elf.R_AARCH64(f.Type) {
	case elf.R_AARCH64_CALL26, elf.R_AARCH64_JUMP26:
		i.setDistance(imm26, f.Value-f.Place)
	case elf.R_AARCH64_CONDBR19, elf.R_AARCH64_LD_PREL_LO19:
		i.setDistance(imm19, f.Value-f.Place)
	case elf.R_AARCH64_TSTBR14:
		i.setDistance(imm14, f.Value-f.Place)
	case elf.R_AARCH64_ADR_PREL_LO21:
		i.setADR(f.Value - f.Place)
	case elf.R_AARCH64_ADR_PREL_PG_HI21, elf.R_AARCH64_ADR_PREL_PG_HI21_NC:
		i.setPage(f.Value, f.Place)
	case elf.R_AARCH64_ADD_ABS_LO12_NC:
		i.setPageOffset(f.Value, 1)
	case elf.R_AARCH64_MOVW_UABS_G0:
		i.setUnsigned(imm16, f.Value)
	case elf.R_AARCH64_MOVW_UABS_G1:
		i.setUnsigned(imm16, f.Value>>16)
	case elf.R_AARCH64_MOVW_UABS_G2:
		i.setUnsigned(imm16, f.Value>>32)
	case elf.R_AARCH64_MOVW_UABS_G0_NC:
		i.set(imm16, f.Value)
	case elf.R_AARCH64_MOVW_UABS_G1_NC:
		i.set(imm16, f.Value>>16)
	case elf.R_AARCH64_MOVW_UABS_G2_NC:
		i.set(imm16, f.Value>>32)
	case elf.R_AARCH64_MOVW_UABS_G3:
		i.set(imm16, f.Value>>48)
	default:
		scale := slices.Index(pageOffsets[:], elf.R_AARCH64(f.Type))
		if scale < 0 {
			return false
		}
		i.setPageOffset(f.Value, 1<<scale)
	}
	return true
}

func (relocator) patchTableLoad(f *linker.Fixup, i *patch) bool {
	switch t := elf.R_AARCH64(f.Type); {
	case t == elf.R_AARCH64_ADR_GOT_PAGE && f.Slot == 0:
		i.setPage(f.Value, f.Place)
	case t == elf.R_AARCH64_LD64_GOT_LO12_NC && f.Slot == 0:
		i.word = addImmediate.opcode | wideBit | i.word&(31<<rd|31<<rn)
		i.setPageOffset(f.Value, 1)
	case t == elf.R_AARCH64_ADR_GOT_PAGE, t == elf.R_AARCH64_TLSIE_ADR_GOTTPREL_PAGE21:
		i.setPage(f.Slot, f.Place)
	case t == elf.R_AARCH64_LD64_GOT_LO12_NC, t == elf.R_AARCH64_TLSIE_LD64_GOTTPREL_LO12_NC:
		i.setPageOffset(f.Slot, linker.SlotSize)
	case t == elf.R_AARCH64_LD64_GOTPAGE_LO15:
		i.setUnsigned(imm12, (f.Slot-f.Table>>pageBits<<pageBits)/linker.SlotSize)
	case t == elf.R_AARCH64_GOT_LD_PREL19, t == elf.R_AARCH64_TLSIE_LD_GOTTPREL_PREL19:
		i.setDistance(imm19, f.Slot-f.Place)
	default:
		return false
	}
	return true
}

// patchThreadLocal also rewrites the descriptor call with which a shared library finds
// thread-local data: adrp, ldr, add, blr become movz, movk, nop, nop.
func (relocator) patchThreadLocal(f *linker.Fixup, i *patch) bool {
	const secondHalfword = 1 << 21
	switch offset := f.ThreadOffset(); elf.R_AARCH64(f.Type) {
	case elf.R_AARCH64_TLSLE_ADD_TPREL_HI12:
		i.setUnsigned(imm12, offset>>12)
	case elf.R_AARCH64_TLSLE_ADD_TPREL_LO12:
		i.setUnsigned(imm12, offset)
	case elf.R_AARCH64_TLSLE_ADD_TPREL_LO12_NC:
		i.set(imm12, offset)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G2:
		i.setUnsigned(imm16, offset>>32)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G1_NC:
		i.set(imm16, offset>>16)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G0:
		i.setUnsigned(imm16, offset)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G1:
		i.setUnsigned(imm16, offset>>16)
	case elf.R_AARCH64_TLSLE_MOVW_TPREL_G0_NC:
		i.set(imm16, offset)
	case elf.R_AARCH64_TLSDESC_ADR_PAGE21:
		i.word = movWide.opcode | wideBit | secondHalfword
		i.setUnsigned(imm16, offset>>16)
	case elf.R_AARCH64_TLSDESC_LD64_LO12_NC:
		i.word = movk.opcode | wideBit
		i.set(imm16, offset)
	case elf.R_AARCH64_TLSDESC_ADD_LO12_NC, elf.R_AARCH64_TLSDESC_CALL:
		i.word = nop.opcode
	default:
		return false
	}
	return true
}

// A patch is an instruction that is being patched; err records an operand that did not fit.
type patch struct {
	word uint32
	err  error
}

// pageBits gives the size of the pages that adrp counts, whatever the kernel's are.
const pageBits = 12

func (i *patch) require(ok bool, err error) {
	if !ok {
		i.err = err
	}
}

// set stores the low bits of v.
func (i *patch) set(f wordField, v int64) {
	mask := uint32(1)<<f.width - 1
	i.word = i.word&^(mask<<f.shift) | (uint32(v)&mask)<<f.shift
}

func (i *patch) setUnsigned(f wordField, v int64) {
	i.require(v>>f.width == 0, linker.ErrRange)
	i.set(f, v)
}

// setDistance stores a distance in bytes as a signed number of instructions.
func (i *patch) setDistance(f wordField, distance int64) {
	i.require(distance%4 == 0, linker.ErrMisaligned)
	i.require(fitsSigned(distance/4, f.width), linker.ErrRange)
	i.set(f, distance/4)
}

func (i *patch) setADR(v int64) {
	i.require(fitsSigned(v, adrLowBits.width+adrHighBits.width), linker.ErrRange)
	i.set(adrLowBits, v)
	i.set(adrHighBits, v>>adrLowBits.width)
}

func (i *patch) setPage(address, place int64) { i.setADR(address>>pageBits - place>>pageBits) }

// setPageOffset stores the address's offset in its page, in units of the size of the access.
func (i *patch) setPageOffset(address, size int64) {
	i.require(address%size == 0, linker.ErrMisaligned)
	i.set(imm12, address&(1<<pageBits-1)/size)
}
