package link

import (
	"bytes"
	"debug/elf"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// amd64 applies the relocations of the System V AMD64 ABI.
type amd64 struct{}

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
	padding            = "\x66"                                 // a prefix that changes nothing here
	twoByteNop         = "\x66\x90"
)

func (amd64) pageSize() int64 { return 4 << 10 }

// The thread pointer is just past the block.
func (amd64) threadPointer(block elffile.Segment) int64 {
	return block.Address + elffile.AlignUp(block.MemorySize, block.Align)
}

func (amd64) relocName(typ uint32) string { return elf.R_X86_64(typ).String() }

func (amd64) span(r obj.Reloc) int {
	if t := elf.R_X86_64(r.Type); t == elf.R_X86_64_TLSGD || t == elf.R_X86_64_TLSLD {
		return 2 // with the call of __tls_get_addr
	}
	return 1
}

func (amd64) tableUse(a *obj.Atom, r obj.Reloc) (tableUse, int64) {
	switch elf.R_X86_64(r.Type) {
	case elf.R_X86_64_GOTPCRELX, elf.R_X86_64_REX_GOTPCRELX:
		if r.Addend == -4 && r.Offset >= 2 && r.Offset <= int64(len(a.Bytes)) {
			opcode, modRM := a.Bytes[r.Offset-2], a.Bytes[r.Offset-1]
			if opcode == opcodeLoad || opcode == opcodeIndirect && modRM == modRMCallRelative {
				return optionalSlot, 0
			}
		}
		return addressSlot, 0
	case elf.R_X86_64_GOTPCREL:
		return addressSlot, 0
	case elf.R_X86_64_GOTTPOFF:
		return threadOffsetSlot, 0
	}
	return noSlot, 0
}

func (m amd64) apply(f *fixup) error {
	switch elf.R_X86_64(f.typ) {
	case elf.R_X86_64_64:
		return f.put(8, f.value)
	case elf.R_X86_64_32:
		return f.putIf(fitsUnsigned(f.value, 32), 4, f.value)
	case elf.R_X86_64_32S:
		return f.putSigned32(f.value)
	case elf.R_X86_64_PC32, elf.R_X86_64_PLT32:
		return f.putSigned32(f.value - f.place)
	case elf.R_X86_64_PC64:
		return f.put(8, f.value-f.place)
	case elf.R_X86_64_GOTPC32:
		return f.putSigned32(f.table + f.addend - f.place)
	case elf.R_X86_64_GOTOFF64:
		return f.put(8, f.value-f.table)
	case elf.R_X86_64_GOTPCREL, elf.R_X86_64_GOTPCRELX, elf.R_X86_64_REX_GOTPCRELX, elf.R_X86_64_GOTTPOFF:
		return m.applyTableLoad(f)
	case elf.R_X86_64_TPOFF32, elf.R_X86_64_DTPOFF32:
		return f.putSigned32(f.threadOffset())
	case elf.R_X86_64_TPOFF64, elf.R_X86_64_DTPOFF64:
		return f.put(8, f.threadOffset())
	}
	return m.relaxDynamicTLS(f)
}

func (amd64) applyTableLoad(f *fixup) error {
	if f.slot != 0 {
		return f.putSigned32(f.slot + f.addend - f.place)
	}
	if instruction := f.bytes(-2, 2); instruction[0] == opcodeLoad {
		instruction[0] = opcodeLoadAddress
	} else {
		copy(instruction, directCall)
	}
	return f.putSigned32(f.value - f.place)
}

// relaxDynamicTLS rewrites the sequences with which a shared library finds thread-local data.
// In an executable the data is at a fixed offset from the thread pointer.
func (amd64) relaxDynamicTLS(f *fixup) error {
	const fieldSize = 4 // which the addend of a PC-relative field allows for
	switch elf.R_X86_64(f.typ) {
	case elf.R_X86_64_TLSGD:
		offset := f.threadOffset() + fieldSize
		if !f.replace(-4, padding+leaToRDI, threadPointerToRAX+addToRAX) {
			return errSequence
		}
		f.offset += 8
		return f.putSigned32(offset)
	case elf.R_X86_64_TLSLD:
		f.usedAsThread = true
		replacement := padding + padding + padding + threadPointerToRAX
		if bytes.Equal(f.bytes(fieldSize, 1), []byte{opcodeIndirect}) {
			replacement = padding + replacement // the call goes through the table, and is longer
		}
		if !f.replace(-3, leaToRDI, replacement) {
			return errSequence
		}
		return nil
	case elf.R_X86_64_GOTPC32_TLSDESC:
		offset := f.threadOffset() + fieldSize
		if !f.replace(-3, leaToRAX, moveToRAX) {
			return errSequence
		}
		return f.putSigned32(offset)
	case elf.R_X86_64_TLSDESC_CALL:
		f.usedAsThread = true
		if !f.replace(0, callThroughRAX, twoByteNop) {
			return errSequence
		}
		return nil
	}
	return errUnsupported
}

// replace overwrites the code at a distance from the field, if it starts as expected.
func (f *fixup) replace(distance int64, expected, replacement string) bool {
	code := f.bytes(distance, int64(len(replacement)))
	if !bytes.HasPrefix(code, []byte(expected)) {
		return false
	}
	copy(code, replacement)
	return true
}
