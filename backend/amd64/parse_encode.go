package amd64

import (
	"debug/elf"
	"errors"

	"minicc/backend/amd64/isa"
	"minicc/backend/asm"
)

// start returns the encoding of a form with the prefixes of s, and its fields before any operand is in them.
func (s *statement) start(form *isa.Form) (encoding, fields) {
	enc := encoding{prefix: form.Prefix | s.repeatPrefix(), opcode: form.Opcode, layout: bare}
	if form.HasByteOpcode() {
		enc.traits |= byteForm
	}
	if s.lock {
		enc.traits |= locked
	}
	return enc, fields{reg: form.Digit, wide: s.rexW || form.Traits&isa.Wide != 0, long: form.Traits&isa.Long != 0, needsREX: s.rex}
}

// encode emits s in a form that fits it.
func (p *parser) encode(s *statement, form *isa.Form, size int64) error {
	const fwait = 0x9b
	p.code, p.fixups = p.code[:0], p.fixups[:0]
	enc, f := s.start(form)
	f.wide = f.wide || size == 8 && form.Traits&isa.Default64 == 0
	var rm operand
	f.rm = &rm
	address, err := s.fill(form, size, &enc, &f)
	if err != nil {
		return err
	}
	if form.Traits&isa.Waits != 0 {
		p.code = append(p.code, fwait)
	}
	p.code = s.appendOuterPrefixes(p.code)
	if form.Has(isa.Relative) && form.Operands[0].Size == 'v' {
		return p.relax(f.appendLegacyPrefixes(p.code, &enc, 0), form, s.args[0].value, s.isLong)
	}
	prefixedSize := size
	if size == 2 && form.Traits&isa.Default16 != 0 {
		prefixedSize = 0
	}
	var displacement int
	p.code, displacement = f.appendHead(p.code, &enc, prefixedSize, form.Traits&isa.VEX != 0)
	if address != nil {
		if err := p.displacement(address, displacement, form, size, &f); err != nil {
			return err
		}
	}
	if err := p.trailingFields(s, form, size); err != nil {
		return err
	}
	for i := range p.fixups { // the processor counts from the end of the instruction
		if fixup := &p.fixups[i]; fixup.Relative {
			fixup.Value = fixup.Value.Plus(int64(fixup.Offset - len(p.code)))
		}
	}
	p.out.Emit(p.code, p.fixups...)
	return nil
}

// fill puts the registers and the address of s into f, and the prefixes that an address needs into s.
// It returns the address in ModRM, if there is one.
func (s *statement) fill(form *isa.Form, size int64, enc *encoding, f *fields) (address *argument, err error) {
	hasHighByte := false
	for i, want := range form.Operands {
		a := &s.args[i]
		f.long = f.long || want.Size == 'y' || a.reg.size == 32 || a.index.size == 32
		f.needsREX = f.needsREX || a.reg.size == 1 && a.reg.location() >= rsp && !a.reg.high
		hasHighByte = hasHighByte || a.reg.high
		if a.kind == memoryArgument && want.Field != isa.Relative {
			if err := s.addPrefixes(want, a); err != nil {
				return nil, err
			}
		}
		switch want.Field {
		case isa.Reg:
			f.reg = a.reg.number
		case isa.VVVV:
			f.vvvv = a.reg.number
		case isa.InOpcode:
			enc.layout, *f.rm = inOpcode, register(a.reg.location(), 0)
		case isa.RegAndRM:
			f.reg = a.reg.number
			fallthrough
		case isa.RM, isa.VectorIndex:
			if enc.layout, *f.rm = regRM, register(a.reg.location(), 0); a.kind == memoryArgument {
				address, *f.rm = a, a.memoryOperand()
			}
		}
	}
	switch {
	case hasHighByte && f.rex() != 0:
		return nil, errors.New("%ah, %bh, %ch and %dh cannot be used in an instruction that needs a REX prefix")
	case address != nil && address.index.class == isa.Vector && (f.reg == f.vvvv || address.index.number == f.reg || address.index.number == f.vvvv):
		return nil, errors.New("the destination, the index and the mask of a gather must be different registers")
	}
	return address, nil
}

// addPrefixes gives s the prefixes for the size and the segment of the address a.
func (s *statement) addPrefixes(want isa.Operand, a *argument) error {
	if first := s.memory(); first.hasShortAddress() != a.hasShortAddress() || s.address32 && (a.reg.size == 8 || a.index.size == 8) {
		return errors.New("the addresses of an instruction must have one size")
	}
	s.address32 = s.address32 || a.hasShortAddress()
	usual := uint8(dataSegment)
	if base := a.reg.location(); base == rsp || base == rbp {
		usual = stackSegment
	}
	if !a.segment.isPresent() || a.segment.number == usual || want.Field == isa.Destination {
		return nil
	}
	prefix := segmentPrefixes[a.segment.number]
	if s.segment != 0 && s.segment != prefix {
		return errors.New("an instruction can have only one segment prefix")
	}
	s.segment = prefix
	return nil
}

// memoryOperand returns the address a for the encoder, which asks only whether it has a relocation, and if
// that is relative.
func (a *argument) memoryOperand() operand {
	m := indexed(a.reg.location(), a.index.location(), int64(a.scale))
	n, isKnown := known(a.value)
	switch {
	case a.reg.isPointer():
		m.reloc = elf.R_X86_64_PC32
	case isKnown:
		m.value = int64(int32(n))
	case a.value.Modifier != descriptorCall:
		m.reloc = elf.R_X86_64_32S
	}
	return m
}

// displacement appends that of the address a, in n bytes.
func (p *parser) displacement(a *argument, n int, form *isa.Form, size int64, f *fields) error {
	if a.value.Modifier == descriptorCall {
		if n != 0 || form.Mnemonic != "call" {
			return errors.New("@tlscall marks only a call through a register")
		}
		p.fixups = append(p.fixups, asm.Fixup{Value: a.value, Reloc: uint32(elf.R_X86_64_TLSDESC_CALL), ThreadLocal: true})
		return nil
	}
	use := fieldUse{size: n, signed: !wraps(form, size, a), relative: a.reg.isPointer()}
	if form.Traits&isa.Relaxable != 0 && size >= 4 {
		if use.tableLoad = elf.R_X86_64_GOTPCRELX; f.rex() != 0 {
			use.tableLoad = elf.R_X86_64_REX_GOTPCRELX
		}
	}
	return p.field(a.value, use)
}

// trailingFields appends what follows the address. Two immediates come in the order in which they are written.
func (p *parser) trailingFields(s *statement, form *isa.Form, size int64) (err error) {
	for i := len(s.args) - 1; i >= 0 && err == nil; i-- {
		switch a, want := &s.args[i], form.Operands[i]; want.Field {
		case isa.Immediate:
			err = p.field(a.value, fieldUse{size: width(want.Size, size), signed: want.Size == 'z' && size == 8})
		case isa.Absolute:
			use := fieldUse{size: 8}
			if s.address32 {
				use.size = 4
			}
			err = p.field(a.value, use)
		case isa.InImmediate:
			p.code = append(p.code, a.reg.number<<4)
		case isa.Relative:
			var fixup asm.Fixup
			fixup, err = fieldUse{size: width(want.Size, size), relative: true, branch: true}.fixup(a.value, len(p.code))
			p.code, p.fixups = appendNumber(p.code, 0, fixup.Size), append(p.fixups, fixup)
		}
	}
	if form.Traits&isa.ImpliedImmediate != 0 {
		p.code = append(p.code, form.Immediate)
	}
	return err
}

// field appends a displacement or an immediate.
func (p *parser) field(value asm.Expr, use fieldUse) error {
	n, isKnown := known(value)
	if !isKnown {
		fixup, err := use.fixup(value, len(p.code))
		if err != nil {
			return err
		}
		n, p.fixups = 0, append(p.fixups, fixup)
	}
	p.code = appendNumber(p.code, n, use.size)
	return nil
}

// relax emits a jump whose distance takes one byte or four, after its prefixes.
func (p *parser) relax(prefixes []byte, form *isa.Form, to asm.Expr, isLong bool) error {
	fixup, err := fieldUse{size: 4, relative: true, branch: true}.fixup(to, 0)
	if err != nil {
		return err
	}
	kind := uint32(always)
	if form.Opcode != shortJump.opcode {
		kind = form.Opcode - shortJumpIf.opcode
	}
	var forms [2]asm.Form
	for i, size := range [...]int{1, 4} {
		code := appendJumpOpcode(prefixes[:len(prefixes):len(prefixes)], kind, size == 4)
		fixup.Offset, fixup.Value, fixup.Size = len(code), to.Plus(int64(-size)), size
		forms[i] = asm.Form{Code: appendNumber(code, 0, size), Fixup: fixup}
	}
	if isLong {
		forms[0] = forms[1]
	}
	p.out.Relax(forms[0], forms[1])
	return nil
}
