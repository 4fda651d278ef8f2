package amd64

import (
	"debug/elf"
	"fmt"

	"minicc/backend/asm"
)

// A modifier is what follows the at sign in "x@GOTPCREL".
type modifier struct {
	name string
	// The relocations for fields of four and of eight bytes, or 0.
	long, quad  elf.R_X86_64
	threadLocal bool
}

var modifiers = [...]modifier{
	{"plt", elf.R_X86_64_PLT32, 0, false},
	{"gotpcrel", elf.R_X86_64_GOTPCREL, elf.R_X86_64_GOTPCREL64, false},
	{"got", elf.R_X86_64_GOT32, elf.R_X86_64_GOT64, false},
	{"gotoff", 0, elf.R_X86_64_GOTOFF64, false},
	{"gotplt", 0, elf.R_X86_64_GOTPLT64, false},
	{"pltoff", 0, elf.R_X86_64_PLTOFF64, false},
	{"size", elf.R_X86_64_SIZE32, elf.R_X86_64_SIZE64, false},
	{"tpoff", elf.R_X86_64_TPOFF32, elf.R_X86_64_TPOFF64, true},
	{"dtpoff", elf.R_X86_64_DTPOFF32, elf.R_X86_64_DTPOFF64, true},
	{"gottpoff", elf.R_X86_64_GOTTPOFF, 0, true},
	{"tlsgd", elf.R_X86_64_TLSGD, 0, true},
	{"tlsld", elf.R_X86_64_TLSLD, 0, true},
	{"tlsdesc", elf.R_X86_64_GOTPC32_TLSDESC, 0, true},
}

// descriptorCall is the modifier that marks an instruction, and fills no field.
const descriptorCall = "tlscall"

func modifierNamed(name string) (modifier, bool) {
	for _, m := range modifiers {
		if m.name == name {
			return m, true
		}
	}
	return modifier{}, false
}

func (m modifier) reloc(size int) elf.R_X86_64 {
	switch size {
	case 4:
		return m.long
	case 8:
		return m.quad
	}
	return 0
}

// hasField reports whether a field of size bytes is worth trying for an expression with the modifier.
func hasField(name string, size int) bool {
	m, ok := modifierNamed(name)
	return !ok || m.reloc(size) != 0
}

func (*parser) DataReloc(size int, name string, relative bool) uint32 {
	if name != "" {
		m, _ := modifierNamed(name)
		if relative && m.long != elf.R_X86_64_PLT32 {
			return 0
		}
		return uint32(m.reloc(size))
	}
	return uint32(plainReloc(size, relative))
}

// plainReloc returns the relocation for an address or a distance in size bytes, or 0.
func plainReloc(size int, relative bool) elf.R_X86_64 {
	if size > 8 {
		return 0
	}
	relocs := [...]elf.R_X86_64{1: elf.R_X86_64_8, 2: elf.R_X86_64_16, 4: elf.R_X86_64_32, 8: elf.R_X86_64_64}
	if relative {
		relocs = [...]elf.R_X86_64{1: elf.R_X86_64_PC8, 2: elf.R_X86_64_PC16, 4: elf.R_X86_64_PC32, 8: elf.R_X86_64_PC64}
	}
	return relocs[size]
}

// A fieldUse says how the processor reads a displacement or an immediate.
type fieldUse struct {
	size                     int
	signed, relative, branch bool
	// tableLoad, if not zero, is the relocation for @GOTPCREL that lets the linker change the instruction.
	tableLoad elf.R_X86_64
}

// fixup returns the fixup for such a field at an offset in its instruction.
func (use fieldUse) fixup(value asm.Expr, offset int) (asm.Fixup, error) {
	f := asm.Fixup{Offset: offset, Value: value, Size: use.size, Signed: use.signed, Relative: use.relative}
	reloc := plainReloc(use.size, use.relative)
	switch m, isKnown := modifierNamed(value.Modifier); {
	case value.Modifier != "" && !isKnown:
		return f, asm.Unknown("the relocation '@%s'", value.Modifier)
	case value.Modifier != "":
		if reloc = m.reloc(use.size); reloc == 0 || use.branch && m.name != "plt" || !use.relative && m.name == "plt" {
			return f, fmt.Errorf("@%s cannot be used in this operand", m.name)
		}
		if reloc == elf.R_X86_64_GOTPCREL && use.relative && use.tableLoad != 0 {
			reloc = use.tableLoad
		}
		f.ForLinker, f.ThreadLocal = reloc != elf.R_X86_64_PLT32, m.threadLocal
	case value.Names("_GLOBAL_OFFSET_TABLE_"):
		if reloc != elf.R_X86_64_PC32 {
			return f, asm.Unknown("this use of _GLOBAL_OFFSET_TABLE_")
		}
		reloc = elf.R_X86_64_GOTPC32
	case reloc == elf.R_X86_64_PC32 && use.branch:
		if addend, isNumber := value.Constant(); !isNumber && addend == 0 {
			reloc = elf.R_X86_64_PLT32
		}
	case reloc == elf.R_X86_64_32 && use.signed:
		reloc = elf.R_X86_64_32S
	}
	f.Reloc = uint32(reloc)
	return f, nil
}
