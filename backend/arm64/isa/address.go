package isa

import (
	"debug/elf"
	"strings"

	"minicc/backend/asm"
)

// The bits that make the other forms of a load or a store from that with an unscaled offset.
const (
	ScaledOffset   = 0x01000000
	RegisterOffset = 0x00200800
	PostIndexed    = 0x400
	PreIndexed     = 0xc00
)

// single takes any address of a load or a store of one register.
func (m *match) single(o *operand) bool {
	a := o.address
	switch {
	case a.update != never:
		return m.unscaled(a) && m.set([...]int64{before: PreIndexed, after: PostIndexed}[a.update], 0)
	case a.offset == nil:
		return m.set(ScaledOffset, 0)
	case a.offset.class != 0:
		return m.indexed(a.offset)
	}
	if e, ok := m.number(a.offset); ok && e.Modifier != "" {
		return a.offset.modifier.kind == unmodified && m.relocate(a.offset, inAccess+use(m.size)) && m.set(ScaledOffset, 0)
	}
	if n, ok := m.offset(a); ok && n%m.size.bytes() == 0 && within(n>>m.size, 0, 0xfff) {
		return m.set(ScaledOffset, 0) && m.set(n>>m.size, 10)
	}
	return m.unscaled(a)
}

// offset returns the constant that is added to the base.
func (m *match) offset(a *address) (int64, bool) {
	if a.offset == nil {
		return 0, true
	}
	if a.offset.modifier.kind != unmodified || a.offset.address != nil || a.offset.count > 0 {
		return 0, false
	}
	return m.constant(a.offset)
}

func (m *match) setSigned(n int64, at, width int) bool {
	return within(n, -1<<(width-1), 1<<(width-1)-1) && m.set(n&(1<<width-1), at)
}

func (m *match) unscaled(a *address) bool {
	n, ok := m.offset(a)
	return ok && m.setSigned(n, 12, 9)
}

func (m *match) pair(a *address) bool {
	n, ok := m.offset(a)
	return ok && n%m.size.bytes() == 0 && m.setSigned(n>>m.size, 15, 7)
}

func (m *match) indexed(index *operand) bool {
	kind, amount, class := index.modifier.kind, index.modifier.amount, byte('x')
	switch kind {
	case unmodified, lsl:
		kind = uxtx
	case uxtw, sxtw:
		class = 'w'
	case sxtx:
	default:
		return false
	}
	if index.modifier.hasAmount && amount == int64(m.size) {
		m.set(1, 12)
	} else if amount != 0 {
		return false
	}
	return m.general(index.register, class, false, 'm') && m.set(int64(kind-uxtb), 13) && m.set(RegisterOffset, 0)
}

// structure takes the address of a list of vectors, or of their lanes, which fill so many bytes.
func (m *match) structure(a *address, bytes int64) bool {
	const steps = 23
	switch {
	case a.update != after:
		return a.offset == nil
	case a.offset.class != 0 && a.offset.address == nil:
		return a.offset.number != lastRegister && m.general(a.offset.register, 'x', false, 'm') && m.set(1, steps)
	}
	n, ok := m.offset(a)
	return ok && n == bytes && m.set(lastRegister, fieldOf('m')) && m.set(1, steps)
}

// distance returns that of a label from the instruction, or else zero, with a fixup. A plain number is a distance already.
func (m *match) distance(o *operand, reloc elf.R_AARCH64) (int64, bool) {
	e, ok := m.value(o)
	if !ok || e.Modifier != "" {
		return 0, false
	}
	n, isKnown := e.Constant()
	if !isKnown {
		n, m.open, m.fixup = 0, o, asm.Fixup{Value: e, Relative: true, Reloc: uint32(reloc)}
	}
	return n, true
}

// label takes a place whose distance is counted in instructions.
func (m *match) label(o *operand, at, width int, reloc elf.R_AARCH64) bool {
	n, ok := m.distance(o, reloc)
	return ok && n%4 == 0 && m.setSigned(n/4, at, width)
}

func (m *match) nearAddress(o *operand) bool {
	n, ok := m.distance(o, elf.R_AARCH64_ADR_PREL_LO21)
	return ok && m.setSigned(n>>2, 5, 19) && m.set(n&3, 29)
}

func (m *match) page(o *operand) bool {
	_, ok := m.value(o)
	return ok && m.relocate(o, inPage)
}

// literal takes a label, or "=value", which is put in the pool.
func (m *match) literal(o *operand) bool {
	if text, isPooled := strings.CutPrefix(o.text, "="); isPooled && o.value == nil {
		e, err := m.expression(text)
		if m.err = err; err != nil || e.Modifier != "" {
			return false
		}
		e = m.out.Literal(e, int(m.size.bytes()))
		o.value = &e
	}
	if e, ok := m.value(o); ok && e.Modifier != "" {
		return m.relocate(o, inLiteral)
	}
	return m.label(o, 5, 19, elf.R_AARCH64_LD_PREL_LO19)
}
