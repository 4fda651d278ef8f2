package asm

import (
	"debug/elf"
	"encoding/binary"
	"math"
	"strings"

	"minicc/backend/obj"
)

// Call frame instructions (DWARF 4, §6.4.2). The last three hold an operand in their low 6 bits.
const (
	cfaAdvance1          = 0x02
	cfaAdvance2          = 0x03
	cfaAdvance4          = 0x04
	cfaRestoreExtended   = 0x06
	cfaUndefined         = 0x07
	cfaSameValue         = 0x08
	cfaRegister          = 0x09
	cfaRememberState     = 0x0a
	cfaRestoreState      = 0x0b
	cfaDefine            = 0x0c
	cfaDefineRegister    = 0x0d
	cfaDefineOffset      = 0x0e
	cfaOffsetSigned      = 0x11
	cfaDefineSigned      = 0x12
	cfaDefineOffsetSign  = 0x13
	cfaValueOffsetSigned = 0x15
	cfaNegateReturnState = 0x2d
	cfaAdvance           = 0x40
	cfaOffset            = 0x80
	cfaRestore           = 0xc0

	cfaOperandLimit = 0x40
)

// dataFactor multiplies the offsets in those. The bytes of a .cfi_escape count on its being that of GNU as.
const dataFactor = -8

// The encodings of pointers in .eh_frame.
const (
	pointerOmitted  = 0xff
	pointerRelative = 0x10
	pointerIndirect = 0x80
	pointerSigned4  = 0x0b
)

// A frame is the rules between .cfi_startproc and .cfi_endproc.
type frame struct {
	frameKind
	pos        Position
	start, end place
	data       pointer // for the personality routine
	rules      []rule
	offset     int64   // of the CFA from its register
	remembered []int64 // earlier offsets
}

// A frameKind is what the frames with one common entry share.
type frameKind struct {
	isSimple      bool   // it starts with no rules at all
	marks         string // letters of the augmentation that have no data
	returnAddress int64
	personality   pointer
	dataEncoding  byte
}

type pointer struct {
	encoding byte
	to       Expr
}

type rule struct {
	at   place
	code []byte
}

func (a *assembler) openFrame() *frame {
	if last := len(a.frames) - 1; last >= 0 && a.frames[last].end.fragment == nil {
		return a.frames[last]
	}
	return nil
}

func (a *assembler) frameDirective(name, operands string) bool {
	name, ok := strings.CutPrefix(name, ".cfi_")
	switch f := a.openFrame(); {
	case !ok:
		return false
	case name == "sections": // debuggers read .eh_frame too
	case name == "startproc" && f != nil:
		a.failf("the '.cfi_startproc' at %v has not ended", f.pos)
	case name == "startproc":
		a.startFrame(operands == "simple")
	case f == nil:
		a.failf("'.cfi_%s' has no '.cfi_startproc'", name)
	case a.frameProperty(f, name, operands):
	case a.current.section != f.start.section():
		a.check(Unknown("unwinding rules outside the section of their '.cfi_startproc'"))
	case name == "endproc":
		f.end = a.current.end()
	default:
		f.rules = append(f.rules, rule{a.current.end(), a.ruleCode(f, name, operands)})
		a.spend(recordWork)
	}
	return true
}

func (a *assembler) startFrame(isSimple bool) {
	f := &frame{pos: a.pos, start: a.current.end()}
	f.frameKind = frameKind{isSimple: isSimple, returnAddress: int64(a.arch.ReturnAddress), dataEncoding: pointerOmitted}
	if f.personality.encoding = pointerOmitted; !isSimple {
		f.offset = a.arch.AfterCall[0].Value
	}
	a.frames = append(a.frames, f)
	a.spend(4 * recordWork)
}

// frameProperty obeys the directives that are about a frame as a whole.
func (a *assembler) frameProperty(f *frame, name, operands string) bool {
	switch name {
	case "personality":
		f.personality = a.pointer(a.operands(operands, 1, 2))
	case "lsda":
		f.data = a.pointer(a.operands(operands, 1, 2))
		f.dataEncoding = f.data.encoding
	case "signal_frame":
		f.marks = strings.ReplaceAll(f.marks, "S", "") + "S"
	case "b_key_frame":
		f.marks = "B" + strings.ReplaceAll(f.marks, "B", "")
	case "return_column":
		if f.returnAddress = a.dwarfRegister(operands); f.returnAddress > math.MaxUint8 {
			a.check(Unknown("a return address in register %d", f.returnAddress))
		}
	default:
		return false
	}
	return true
}

func (a *assembler) pointer(parts []string) pointer {
	p := pointer{encoding: byte(a.bounded(parts[0], pointerOmitted, 0, math.MaxUint8))}
	if p.encoding != pointerOmitted {
		if p.to = a.expr(parts[1]); pointerSize(p.encoding) == 0 || p.encoding&^(pointerIndirect|pointerRelative) > 0xf {
			a.check(Unknown("the encoding %#x of a pointer", p.encoding))
		}
	}
	return p
}

func pointerSize(encoding byte) int { return [8]int{0: 8, 2: 2, 3: 4, 4: 8}[encoding&7] }

func (a *assembler) dwarfRegister(text string) int64 {
	if number, ok := a.parser.DwarfRegister(text); ok {
		return number
	}
	if text == "" {
		a.failf("a register is missing")
	}
	return a.bounded(text, 0, 0, math.MaxInt32)
}

// ruleCode returns the call frame instruction for the directive .cfi_name.
func (a *assembler) ruleCode(f *frame, name, operands string) (code []byte) {
	registerAndNumber := func() (int64, int64) {
		parts := a.operands(operands, 2, 2)
		return a.dwarfRegister(parts[0]), a.constant(parts[1])
	}
	switch name {
	case "def_cfa":
		var register int64
		register, f.offset = registerAndNumber()
		return a.defineCFA(f.offset, cfaDefine, cfaDefineSigned, register)
	case "def_cfa_register":
		return unsigned(cfaDefineRegister, a.dwarfRegister(operands))
	case "def_cfa_offset":
		f.offset = a.constant(operands)
		return a.defineCFA(f.offset, cfaDefineOffset, cfaDefineOffsetSign)
	case "adjust_cfa_offset":
		f.offset += a.constant(operands)
		return a.defineCFA(f.offset, cfaDefineOffset, cfaDefineOffsetSign)
	case "offset":
		return a.saveRegister(registerAndNumber())
	case "rel_offset":
		register, offset := registerAndNumber()
		return a.saveRegister(register, offset-f.offset)
	case "val_offset":
		register, offset := registerAndNumber()
		return a.appendFactored(unsigned(cfaValueOffsetSigned, register), offset)
	case "register":
		parts := a.operands(operands, 2, 2)
		return unsigned(cfaRegister, a.dwarfRegister(parts[0]), a.dwarfRegister(parts[1]))
	case "restore", "undefined", "same_value":
		for _, operand := range SplitOperands(operands) {
			code = append(code, registerRule(name, a.dwarfRegister(operand))...)
		}
	case "remember_state":
		f.remembered = append(f.remembered, f.offset)
		return unsigned(cfaRememberState)
	case "restore_state":
		if last := len(f.remembered) - 1; last < 0 {
			a.failf("'.cfi_restore_state' has no '.cfi_remember_state'")
		} else {
			f.offset, f.remembered = f.remembered[last], f.remembered[:last]
		}
		return unsigned(cfaRestoreState)
	case "negate_ra_state", "window_save":
		return unsigned(cfaNegateReturnState)
	case "escape":
		for _, operand := range SplitOperands(operands) {
			code = append(code, byte(a.constant(operand)))
		}
	default:
		a.check(Unknown("the directive '.cfi_%s'", name))
	}
	return code
}

// unsigned returns an instruction whose operands have no sign.
func unsigned(opcode byte, operands ...int64) []byte {
	code := []byte{opcode}
	for _, n := range operands {
		code = binary.AppendUvarint(code, uint64(n))
	}
	return code
}

func (a *assembler) appendFactored(code []byte, offset int64) []byte {
	if offset%dataFactor != 0 {
		a.failf("the offset %d is not a multiple of %d", offset, -dataFactor)
	}
	return appendLEB128(code, offset/dataFactor, true, 0)
}

func (a *assembler) defineCFA(offset int64, plain, signed byte, register ...int64) []byte {
	if offset < 0 {
		return a.appendFactored(unsigned(signed, register...), offset)
	}
	return unsigned(plain, append(register, offset)...)
}

func (a *assembler) saveRegister(register, offset int64) []byte {
	if register < cfaOperandLimit && offset <= 0 && offset%dataFactor == 0 {
		return unsigned(cfaOffset|byte(register), offset/dataFactor)
	}
	return a.appendFactored(unsigned(cfaOffsetSigned, register), offset)
}

func registerRule(name string, register int64) []byte {
	switch {
	case name == "undefined":
		return unsigned(cfaUndefined, register)
	case name == "same_value":
		return unsigned(cfaSameValue, register)
	case register < cfaOperandLimit:
		return unsigned(cfaRestore | byte(register))
	}
	return unsigned(cfaRestoreExtended, register)
}

// writeFrames makes .eh_frame, once the code is laid out.
func (a *assembler) writeFrames() {
	if len(a.frames) == 0 {
		return
	}
	form := standardSection(".eh_frame")
	form.flags = elf.SHF_ALLOC
	a.current = a.subsection(a.section(form), math.MaxInt64)
	a.current.align = max(a.current.align, 8)
	commonEntries := map[frameKind]int64{}
	for _, f := range a.frames {
		a.pos = f.pos
		if _, ok := commonEntries[f.frameKind]; !ok {
			commonEntries[f.frameKind] = a.current.end().offset
			a.frameRecord(func() { a.commonEntry(f.frameKind) })
		}
		a.frameRecord(func() { a.frameEntry(f, commonEntries[f.frameKind]) })
	}
	a.setOffsets(a.current.section)
}

// frameRecord writes a length, and then what body writes, with padding.
func (a *assembler) frameRecord(body func()) {
	f := a.current.last()
	a.write(make([]byte, 4))
	start := len(f.bytes)
	body()
	if a.write(make([]byte, -len(f.bytes)&7)); a.err == nil {
		binary.LittleEndian.PutUint32(f.bytes[start-4:], uint32(len(f.bytes)-start))
	}
}

func (a *assembler) commonEntry(k frameKind) {
	const version = 1
	augmentation, length := "z", int64(1)
	if k.personality.encoding != pointerOmitted {
		augmentation, length = augmentation+"P", length+1+int64(pointerSize(k.personality.encoding))
	}
	if k.dataEncoding != pointerOmitted {
		augmentation, length = augmentation+"L", length+1
	}
	header := append([]byte{0, 0, 0, 0, version}, augmentation+"R"+k.marks+"\x00"...)
	header = appendLEB128(append(header, byte(a.dialect.InstructionAlign)), dataFactor, true, 0)
	a.write(append(header, byte(k.returnAddress), byte(length)))
	if k.personality.encoding != pointerOmitted {
		a.write([]byte{k.personality.encoding})
		a.writePointer(k.personality)
	}
	if k.dataEncoding != pointerOmitted {
		a.write([]byte{k.dataEncoding})
	}
	a.write([]byte{pointerRelative | pointerSigned4})
	for _, u := range a.arch.AfterCall {
		switch {
		case k.isSimple:
		case u.Op == obj.DefineCFA:
			a.write(unsigned(cfaDefine, int64(u.Register), u.Value))
		default:
			a.write(a.saveRegister(int64(u.Register), u.Value))
		}
	}
}

func (a *assembler) writePointer(p pointer) {
	size, isRelative := pointerSize(p.encoding), p.encoding&pointerRelative != 0
	a.write(make([]byte, size), Fixup{Value: p.to, Size: size, Relative: isRelative, Reloc: a.parser.DataReloc(size, "", isRelative)})
}

func (a *assembler) frameEntry(f *frame, commonEntry int64) {
	a.write(littleEndian(a.current.end().offset-commonEntry, 4))
	a.writePointer(pointer{pointerRelative | pointerSigned4, a.temporary(f.start).expr()})
	a.write(littleEndian(f.end.address()-f.start.address(), 4))
	if f.dataEncoding == pointerOmitted {
		a.write([]byte{0})
	} else {
		a.write([]byte{byte(pointerSize(f.dataEncoding))})
		a.writePointer(f.data)
	}
	address := f.start.address()
	for _, r := range f.rules {
		if r.at.address() < address || r.at.address() > f.end.address() {
			a.check(Unknown("unwinding rules in several subsections"))
		}
		a.write(advance((r.at.address() - address) / a.dialect.InstructionAlign))
		a.write(r.code)
		address = r.at.address()
	}
}

// advance returns the instruction that moves on by so many units of code.
func advance(units int64) []byte {
	switch {
	case units == 0:
		return nil
	case units < cfaOperandLimit:
		return []byte{cfaAdvance | byte(units)}
	case units <= math.MaxUint8:
		return []byte{cfaAdvance1, byte(units)}
	case units <= math.MaxUint16:
		return append([]byte{cfaAdvance2}, littleEndian(units, 2)...)
	}
	return append([]byte{cfaAdvance4}, littleEndian(units, 4)...)
}
