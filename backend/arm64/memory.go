package arm64

import (
	"debug/elf"

	"minicc/backend/arm64/isa"
	"minicc/backend/emit"
	"minicc/mid/il"
)

// memory is the operand at base + offset, for any offset.
func memory(base il.Location, offset int64) operand {
	return operand{kind: memoryOperand, reg: base, index: il.Nowhere, value: offset}
}

func indexed(base, index il.Location, mod modifier) operand {
	return operand{kind: memoryOperand, reg: base, index: index, mod: mod}
}

// updating is the operand that adds step to its base, at the time that mod says.
func updating(base il.Location, step int64, mod modifier) operand {
	m := memory(base, step)
	m.mod = mod
	return m
}

// inPage is the operand at ref, for a base that holds ref's page.
func inPage(base il.Location, reloc elf.R_AARCH64, ref emit.Ref) operand {
	m := memory(base, ref.Offset)
	m.reloc, m.sym = reloc, ref.Sym
	return m
}

// pageOffsets holds the relocations for an access within a page, by the logarithm of its size.
var pageOffsets = [...]elf.R_AARCH64{
	elf.R_AARCH64_LDST8_ABS_LO12_NC, elf.R_AARCH64_LDST16_ABS_LO12_NC, elf.R_AARCH64_LDST32_ABS_LO12_NC,
	elf.R_AARCH64_LDST64_ABS_LO12_NC, elf.R_AARCH64_LDST128_ABS_LO12_NC,
}

// accessed returns the type as which a load or a store moves a t.
func accessed(t il.Type) il.Type {
	if t.IsVector() {
		return il.F128
	}
	return t
}

func fitsScaled(offset, size int64) bool { return offset%size == 0 && uint64(offset/size) < 1<<12 }
func fitsUnscaled(offset int64) bool     { return fitsSigned(offset, 9) }
func fitsOffset(offset, size int64) bool { return fitsScaled(offset, size) || fitsUnscaled(offset) }
func fitsPair(offset, size int64) bool   { return offset%size == 0 && fitsSigned(offset/size, 7) }

func (a assembler) load(r, m operand)  { a.access(loads[accessed(r.t)], r.t, r.as(accessed(r.t)), m) }
func (a assembler) store(r, m operand) { a.access(stores[accessed(r.t)], r.t, r.as(accessed(r.t)), m) }

// access writes the load or the store enc, which moves a t between r and m.
func (a assembler) access(enc encoding, t il.Type, r, m operand) {
	size := t.Size()
	if m.index == il.Nowhere && m.reloc == 0 && !fitsOffset(m.value, size) {
		m = a.approach(m, size)
	}
	unscaled := uint32(m.value) & 0x1ff << 12
	switch {
	case m.reloc != 0:
		m.bits = isa.ScaledOffset
	case m.index != il.Nowhere:
		const shifts = 1 << 12
		option := uxtx.option()
		if m.mod.isExtension() {
			option = m.mod.option()
		}
		if m.bits = isa.RegisterOffset | uint32(m.index)<<rm | option<<13; m.mod.amount() > 0 {
			m.bits |= shifts
		}
	case m.mod == preIndex:
		m.bits = isa.PreIndexed | unscaled
	case m.mod == postIndex:
		m.bits = isa.PostIndexed | unscaled
	case fitsScaled(m.value, size):
		m.bits = isa.ScaledOffset | uint32(m.value/size)<<10
	default:
		m.bits, enc.mnemonic = unscaled, enc.mnemonic[:2]+"u"+enc.mnemonic[2:]
	}
	a.put(enc, r, m)
}

// approach returns the same memory as m, whose offset is out of reach, by way of the scratch register.
func (a assembler) approach(m operand, size int64) operand {
	if rest := m.value & 0xfff; fitsOffset(rest, size) && fitsEitherWay(m.value-rest) {
		a.addConstant(x(addressScratch), x(m.reg), m.value-rest)
		return memory(addressScratch, rest)
	}
	a.setInteger(addressScratch, uint64(m.value))
	return indexed(m.reg, addressScratch, 0)
}

// transfer loads or stores one register, or two of one type that lie side by side at m.
func (a assembler) transfer(isLoad bool, m operand, regs ...operand) {
	switch {
	case len(regs) == 2:
		a.pair(isLoad, regs[0], regs[1], m)
	case isLoad:
		a.load(regs[0], m)
	default:
		a.store(regs[0], m)
	}
}

func (a assembler) pair(isLoad bool, first, second, m operand) {
	t := accessed(first.t)
	enc := pairStores[t]
	if isLoad {
		enc = enc.as("ldp").with(pairLoad)
	}
	if !fitsPair(m.value, t.Size()) {
		a.addConstant(x(addressScratch), x(m.reg), m.value)
		m = memory(addressScratch, 0)
	}
	switch m.bits = uint32(m.value/t.Size()) & 0x7f << 15; m.mod {
	case preIndex:
		m.bits |= pairPreIndexed
	case postIndex:
		m.bits |= pairPostIndexed
	default:
		m.bits |= pairOffset
	}
	a.put(enc, first.as(t), second.as(t), m)
}

func (a assembler) setPage(reg il.Location, ref emit.Ref) {
	a.put(adrp, x(reg), symbol(elf.R_AARCH64_ADR_PREL_PG_HI21, ref))
}

// setAddress puts the address ref in a register.
func (a assembler) setAddress(reg il.Location, ref emit.Ref) {
	if ref.Sym != nil && a.Options.NeedsGOT(ref.Sym) {
		a.loadFromTable(reg, ref.Sym, elf.R_AARCH64_ADR_GOT_PAGE, elf.R_AARCH64_LD64_GOT_LO12_NC)
		a.addConstant(x(reg), x(reg), ref.Offset)
		return
	}
	a.setPage(reg, ref)
	a.put(add.like(addImmediate), x(reg), x(reg), symbol(elf.R_AARCH64_ADD_ABS_LO12_NC, ref))
}

// loadFromTable loads an entry that the linker makes for sym in the global offset table.
func (a assembler) loadFromTable(reg il.Location, sym *il.Symbol, page, offset elf.R_AARCH64) {
	a.put(adrp, x(reg), symbol(page, emit.Ref{Sym: sym}))
	a.load(x(reg), inPage(reg, offset, emit.Ref{Sym: sym}))
}

// atRef returns the memory at ref, which is a multiple of size, by way of the scratch register.
func (a assembler) atRef(ref emit.Ref, size int64) operand {
	a.setPage(addressScratch, ref)
	return inPage(addressScratch, pageOffsets[log2(size)], ref)
}
