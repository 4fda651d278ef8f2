package isa

import (
	"debug/elf"
	"strings"

	"minicc/backend/asm"
)

// use is a field that the linker can fill in.
type use uint8

const (
	inPage use = iota
	inAddition
	inHalfword
	inLiteral
	inAccess // plus the size

	inDoubleword = inAccess + use(doubleSize)
)

// relocations is the table of "ELF for the Arm 64-bit Architecture".
var relocations = [...]struct {
	modifier string
	use      use
	reloc    elf.R_AARCH64
}{
	{"", inPage, elf.R_AARCH64_ADR_PREL_PG_HI21},
	{"pg_hi21", inPage, elf.R_AARCH64_ADR_PREL_PG_HI21},
	{"pg_hi21_nc", inPage, elf.R_AARCH64_ADR_PREL_PG_HI21_NC},
	{"lo12", inAddition, elf.R_AARCH64_ADD_ABS_LO12_NC},
	{"lo12", inAccess + use(byteSize), elf.R_AARCH64_LDST8_ABS_LO12_NC},
	{"lo12", inAccess + use(halfSize), elf.R_AARCH64_LDST16_ABS_LO12_NC},
	{"lo12", inAccess + use(singleSize), elf.R_AARCH64_LDST32_ABS_LO12_NC},
	{"lo12", inDoubleword, elf.R_AARCH64_LDST64_ABS_LO12_NC},
	{"lo12", inAccess + use(quadSize), elf.R_AARCH64_LDST128_ABS_LO12_NC},
	{"abs_g0", inHalfword, elf.R_AARCH64_MOVW_UABS_G0},
	{"abs_g0_nc", inHalfword, elf.R_AARCH64_MOVW_UABS_G0_NC},
	{"abs_g1", inHalfword, elf.R_AARCH64_MOVW_UABS_G1},
	{"abs_g1_nc", inHalfword, elf.R_AARCH64_MOVW_UABS_G1_NC},
	{"abs_g2", inHalfword, elf.R_AARCH64_MOVW_UABS_G2},
	{"abs_g2_nc", inHalfword, elf.R_AARCH64_MOVW_UABS_G2_NC},
	{"abs_g3", inHalfword, elf.R_AARCH64_MOVW_UABS_G3},

	{"got", inPage, elf.R_AARCH64_ADR_GOT_PAGE},
	{"got", inLiteral, elf.R_AARCH64_GOT_LD_PREL19},
	{"got_lo12", inDoubleword, elf.R_AARCH64_LD64_GOT_LO12_NC},
	{"gotpage_lo15", inDoubleword, elf.R_AARCH64_LD64_GOTPAGE_LO15},

	{"tprel_hi12", inAddition, elf.R_AARCH64_TLSLE_ADD_TPREL_HI12},
	{"tprel_lo12", inAddition, elf.R_AARCH64_TLSLE_ADD_TPREL_LO12},
	{"tprel_lo12_nc", inAddition, elf.R_AARCH64_TLSLE_ADD_TPREL_LO12_NC},
	{"tprel_g0", inHalfword, elf.R_AARCH64_TLSLE_MOVW_TPREL_G0},
	{"tprel_g0_nc", inHalfword, elf.R_AARCH64_TLSLE_MOVW_TPREL_G0_NC},
	{"tprel_g1", inHalfword, elf.R_AARCH64_TLSLE_MOVW_TPREL_G1},
	{"tprel_g1_nc", inHalfword, elf.R_AARCH64_TLSLE_MOVW_TPREL_G1_NC},
	{"tprel_g2", inHalfword, elf.R_AARCH64_TLSLE_MOVW_TPREL_G2},
	{"gottprel", inPage, elf.R_AARCH64_TLSIE_ADR_GOTTPREL_PAGE21},
	{"gottprel", inLiteral, elf.R_AARCH64_TLSIE_LD_GOTTPREL_PREL19},
	{"gottprel_lo12", inDoubleword, elf.R_AARCH64_TLSIE_LD64_GOTTPREL_LO12_NC},
	{"tlsdesc", inPage, elf.R_AARCH64_TLSDESC_ADR_PAGE21},
	{"tlsdesc_lo12", inAddition, elf.R_AARCH64_TLSDESC_ADD_LO12_NC},
	{"tlsdesc_lo12", inDoubleword, elf.R_AARCH64_TLSDESC_LD64_LO12_NC},
	{"tlsgd", inPage, elf.R_AARCH64_TLSGD_ADR_PAGE21},
	{"tlsgd_lo12", inAddition, elf.R_AARCH64_TLSGD_ADD_LO12_NC},
}

// Prefix returns what stands before a symbol in assembly to ask for a relocation, such as ":lo12:".
func Prefix(reloc elf.R_AARCH64) string {
	for _, r := range &relocations {
		if r.reloc == reloc && r.modifier != "" {
			return ":" + r.modifier + ":"
		} else if r.reloc == reloc {
			break
		}
	}
	return ""
}

// relocate leaves a field to the linker.
func (m *match) relocate(o *operand, u use) bool {
	e := *o.value
	if _, isKnown := e.Constant(); !isKnown {
		for _, r := range &relocations {
			if r.modifier == e.Modifier && r.use == u {
				isThreadLocal := strings.Contains(r.modifier, "tprel") || strings.HasPrefix(r.modifier, "tls")
				m.open, m.fixup = o, asm.Fixup{Value: e, Reloc: uint32(r.reloc), ForLinker: true, ThreadLocal: isThreadLocal}
				return true
			}
		}
	}
	m.err = asm.Unknown("a relocation for '%s' in this instruction", o.text)
	return false
}
