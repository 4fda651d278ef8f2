package amd64

import (
	"bytes"
	"debug/elf"
	"math"

	"minicc/backend/elffile"
	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// relocator applies the relocations of the System V AMD64 ABI.
type relocator struct{}

// The instructions that the linker recognises or writes, without their 32-bit operands.
const (
	opcodeLoad         = 0x8b                                   // mov r/m, reg
	opcodeLoadAddress  = 0x8d                                   // lea m, reg
	opcodeIndirect     = 0xff                                   // call or jmp *r/m
	modRMCallRelative  = 0x15                                   // call *x(%rip)
	directCall         = "\x67\xe8"                             // addr32 call x, as long as the above
	leaToRDI           = "\x48\x8d\x3d"                         // lea x(%rip), %rdi
	leaToRAX           = "\x48\x8d\x05"                         // lea x(%rip), %rax
	moveToRAX          = "\x48\xc7\xc0"                         // mov $x, %rax
	addToRAX           = "\x48\x8d\x80"                         // lea x(%rax), %rax
	threadPointerToRAX = "\x64\x48\x8b\x04\x25\x00\x00\x00\x00" // mov %fs:0, %rax
	callThroughRAX     = "\xff\x10"                             // call *(%rax)
	idlePrefix         = "\x66"                                 // a prefix that changes nothing here
)

func (relocator) Architecture() *obj.Architecture {
	return &obj.Architecture{
		Name: "amd64", Machine: elf.EM_X86_64, ArrayAlign: 16, PageSize: 4 << 10,
		Absolute64: uint32(elf.R_X86_64_64), Absolute32: uint32(elf.R_X86_64_32), Relative32: uint32(elf.R_X86_64_PC32),
		Moved: uint32(elf.R_X86_64_RELATIVE), ThreadOffset64: uint32(elf.R_X86_64_DTPOFF64), ThreadOffset32: uint32(elf.R_X86_64_DTPOFF32),
		FeaturesProperty: 0xc0000002, ReturnAddress: dwarfReturnAddress,
		AfterCall: []obj.Unwind{{Op: obj.DefineCFA, Register: dwarfNumber(rsp), Value: 8}, {Op: obj.SaveRegister, Register: dwarfReturnAddress, Value: -8}},
	}
}

// The thread pointer is just past the block.
func (relocator) ThreadPointer(block elffile.Segment) int64 {
	return block.Address + il.AlignUp(block.MemorySize, block.Align)
}

func (relocator) RelocName(typ uint32) string { return elf.R_X86_64(typ).String() }

func (relocator) IndirectJump(slot int32) (*obj.Atom, uint32) {
	code := []byte{0xf3, 0x0f, 0x1e, 0xfa, 0xff, 0x25, 0, 0, 0, 0} // endbr64; jmp *slot(%rip)
	return &obj.Atom{Kind: obj.Text, Align: 8, Size: int64(len(code)), Bytes: code, Relocs: []obj.Reloc{
		{Offset: 6, Type: uint32(elf.R_X86_64_PC32), Symbol: slot, Addend: -4},
	}}, uint32(elf.R_X86_64_IRELATIVE)
}

func (relocator) Span(r obj.Reloc) int {
	if t := elf.R_X86_64(r.Type); t == elf.R_X86_64_TLSGD || t == elf.R_X86_64_TLSLD {
		return 2 // with the call of __tls_get_addr
	}
	return 1
}

func (relocator) TableUse(a *obj.Atom, r obj.Reloc) (link.TableUse, int64) {
	switch elf.R_X86_64(r.Type) {
	case elf.R_X86_64_GOTPCRELX, elf.R_X86_64_REX_GOTPCRELX:
		if r.Addend == -4 && r.Offset >= 2 && r.Offset <= int64(len(a.Bytes)) {
			opcode, modRM := a.Bytes[r.Offset-2], a.Bytes[r.Offset-1]
			if opcode == opcodeLoad || opcode == opcodeIndirect && modRM == modRMCallRelative {
				return link.OptionalSlot, 0
			}
		}
		return link.AddressSlot, 0
	case elf.R_X86_64_GOTPCREL, elf.R_X86_64_GOTPCREL64, elf.R_X86_64_GOT32, elf.R_X86_64_GOT64, elf.R_X86_64_GOTPLT64:
		return link.AddressSlot, 0
	case elf.R_X86_64_GOTTPOFF:
		return link.ThreadOffsetSlot, 0
	}
	return link.NoSlot, 0
}

func (relocator) Measure(typ uint32) link.Measure {
	switch elf.R_X86_64(typ) {
	case elf.R_X86_64_64, elf.R_X86_64_32, elf.R_X86_64_32S, elf.R_X86_64_16, elf.R_X86_64_8:
		return link.Address
	case elf.R_X86_64_PC64, elf.R_X86_64_PC32, elf.R_X86_64_PC16, elf.R_X86_64_PC8, elf.R_X86_64_GOTOFF64:
		return link.Distance
	}
	return link.Steady
}

func (m relocator) Apply(f *link.Fixup) error {
	switch elf.R_X86_64(f.Type) {
	case elf.R_X86_64_64:
		return f.Put(8, f.Value)
	case elf.R_X86_64_32:
		return f.Put32(f.Value, 0, math.MaxUint32)
	case elf.R_X86_64_32S:
		return f.PutSigned32(f.Value)
	case elf.R_X86_64_PC32, elf.R_X86_64_PLT32:
		return f.PutSigned32(f.Value - f.Place)
	case elf.R_X86_64_PC64:
		return f.Put(8, f.Value-f.Place)
	case elf.R_X86_64_GOTPC32:
		return f.PutSigned32(f.Table + f.Addend - f.Place)
	case elf.R_X86_64_GOTOFF64, elf.R_X86_64_PLTOFF64:
		return f.Put(8, f.Value-f.Table)
	case elf.R_X86_64_GOTPCREL, elf.R_X86_64_GOTPCRELX, elf.R_X86_64_REX_GOTPCRELX, elf.R_X86_64_GOTTPOFF:
		return m.applyTableLoad(f)
	case elf.R_X86_64_TPOFF32, elf.R_X86_64_DTPOFF32:
		return f.PutSigned32(f.ThreadOffset())
	case elf.R_X86_64_TPOFF64, elf.R_X86_64_DTPOFF64:
		return f.Put(8, f.ThreadOffset())
	}
	return m.applyRare(f)
}

// applyRare applies the relocations of hand-written code and of the large code model.
func (m relocator) applyRare(f *link.Fixup) error {
	switch elf.R_X86_64(f.Type) {
	case elf.R_X86_64_8:
		return f.PutShort(1, f.Value, true)
	case elf.R_X86_64_16:
		return f.PutShort(2, f.Value, true)
	case elf.R_X86_64_PC8:
		return f.PutShort(1, f.Value-f.Place, false)
	case elf.R_X86_64_PC16:
		return f.PutShort(2, f.Value-f.Place, false)
	case elf.R_X86_64_SIZE32:
		return f.Put32(f.Size+f.Addend, 0, math.MaxUint32)
	case elf.R_X86_64_SIZE64:
		return f.Put(8, f.Size+f.Addend)
	case elf.R_X86_64_GOT32:
		return f.PutSigned32(f.Slot + f.Addend - f.Table)
	case elf.R_X86_64_GOT64, elf.R_X86_64_GOTPLT64:
		return f.Put(8, f.Slot+f.Addend-f.Table)
	case elf.R_X86_64_GOTPCREL64:
		return f.Put(8, f.Slot+f.Addend-f.Place)
	case elf.R_X86_64_GOTPC64:
		return f.Put(8, f.Table+f.Addend-f.Place)
	}
	return m.relaxDynamicTLS(f)
}

func (relocator) applyTableLoad(f *link.Fixup) error {
	if f.Slot != 0 {
		return f.PutSigned32(f.Slot + f.Addend - f.Place)
	}
	if instruction := f.Bytes(-2, 2); instruction[0] == opcodeLoad {
		instruction[0] = opcodeLoadAddress
	} else {
		copy(instruction, directCall)
	}
	return f.PutSigned32(f.Value - f.Place)
}

// relaxDynamicTLS rewrites the sequences with which a shared library finds thread-local data.
// In an executable the data is at a fixed offset from the thread pointer.
func (relocator) relaxDynamicTLS(f *link.Fixup) error {
	const fieldSize = 4 // which the addend of a PC-relative field allows for
	switch elf.R_X86_64(f.Type) {
	case elf.R_X86_64_TLSGD:
		offset := f.ThreadOffset() + fieldSize
		if err := replaceCode(f, -4, idlePrefix+leaToRDI, threadPointerToRAX+addToRAX); err != nil {
			return err
		}
		f.Offset += 8
		return f.PutSigned32(offset)
	case elf.R_X86_64_TLSLD:
		f.UsedAsThread = true
		replacement := idlePrefix + idlePrefix + idlePrefix + threadPointerToRAX
		if bytes.Equal(f.Bytes(fieldSize, 1), []byte{opcodeIndirect}) {
			replacement = idlePrefix + replacement // the call goes through the table, and is longer
		}
		return replaceCode(f, -3, leaToRDI, replacement)
	case elf.R_X86_64_GOTPC32_TLSDESC:
		offset := f.ThreadOffset() + fieldSize
		if err := replaceCode(f, -3, leaToRAX, moveToRAX); err != nil {
			return err
		}
		return f.PutSigned32(offset)
	case elf.R_X86_64_TLSDESC_CALL:
		f.UsedAsThread = true
		return replaceCode(f, 0, callThroughRAX, nops[2])
	}
	return link.ErrUnsupported
}

// replaceCode overwrites the code at a distance from the field, if it starts as expected.
func replaceCode(f *link.Fixup, distance int64, expected, replacement string) error {
	code := f.Bytes(distance, int64(len(replacement)))
	if !bytes.HasPrefix(code, []byte(expected)) {
		return link.ErrSequence
	}
	copy(code, replacement)
	return nil
}
