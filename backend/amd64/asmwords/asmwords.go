// Package asmwords says what the constraints, registers and modifiers of an asm statement mean on amd64.
package asmwords

import (
	"strconv"
	"strings"

	"minicc/backend/inline"
	"minicc/mid/il"
)

// The registers of amd64, in the order of their encodings.
const (
	rax il.Location = iota
	rcx
	rdx
	rbx
	rsp
	rbp
	rsi
	rdi
	r8
	xmm0 il.Location = 16
	st0  il.Location = 32

	ints    il.RegSet = 1<<xmm0 - 1 - 1<<rsp
	vectors il.RegSet = 1<<st0 - 1<<xmm0
	stack   il.RegSet = 0xff << st0
)

// Facts returns the facts of x86-64, with AT&T's syntax.
func Facts() *inline.Target {
	return &inline.Target{
		Ints: ints, Vectors: vectors, Stack: stack, StackPointer: rsp, FramePointer: rbp,
		VectorLetter: "x", Modifiers: "bhwkqxtVcnpPaAzHyX", Whole: 'q', HasDialects: true, MarksRegisters: true, AddressesFreely: true,
		Idioms: inline.Idioms{
			Test: "set%[2]s %%b%[1]d", Set: "movl $%[2]d, %%k%[1]d", Jump: "jmp %s",
			MoveInt: "movq %[2]s, %[1]s", MoveVector: "movups %[2]s, %[1]s",
			SaveFramePointer: "pushq %%rbp; pushq %%rbp", RestoreFramePointer: "popq %%rbp; popq %%rbp",
		},
		Letter: placesOf, LetterAccepts: accepts, Lookup: named,
		Conditions: " a ae b be c e g ge l le na nae nb nbe nc ne ng nge nl nle no np ns nz o p s z pe po ",
		After:      after, Register: spellRegister, Constant: spellConstant, Memory: spellMemory,
		Reaches: func(offset int64, _ il.Type) bool { return -1<<30 < offset && offset < 1<<30 },
	}
}

func placesOf(s string) (inline.Places, int) {
	only := func(regs ...il.Location) (inline.Places, int) { return inline.Places{Registers: il.Regs(regs...)}, 1 }
	if i := strings.IndexByte("acdb..SD", s[0]); i >= 0 && s[0] != '.' {
		return only(il.Location(i))
	}
	switch s[0] {
	case 'q', 'l':
		return inline.Places{Registers: ints}, 1
	case 'Q':
		return only(rax, rbx, rcx, rdx)
	case 'R':
		return inline.Places{Registers: ints & (1<<r8 - 1)}, 1
	case 'A':
		return only(rax, rdx)
	case 'U':
		return only(rax, rcx, rdx, rsi, rdi, r8, r8+1, r8+2, r8+3)
	case 'x', 'v':
		return inline.Places{Registers: vectors}, 1
	case 'f':
		return inline.Places{Registers: stack}, 1
	case 't':
		return only(st0)
	case 'u':
		return only(st0 + 1)
	case 'I', 'J', 'K', 'L', 'M', 'N', 'O', 'e', 'Z':
		return inline.Places{Numbers: s[:1]}, 1
	case 'G', 'C': // constants of the x87 and of SSE, for which the other letters must do
		return inline.Places{}, 1
	}
	if strings.HasPrefix(s, "Yz") {
		return inline.Places{Registers: il.Regs(xmm0)}, 2
	}
	return inline.Places{}, 0
}

func accepts(letter byte, n int64) bool {
	switch letter {
	case 'K':
		return n == int64(int8(n))
	case 'L':
		return n == 0xff || n == 0xffff || n == 0xffffffff
	case 'e':
		return n == int64(int32(n))
	}
	return uint64(n) <= [...]uint64{31, 63, 3, 255, 127, 1<<32 - 1}[strings.IndexByte("IJMNOZ", letter)]
}

func named(name string) (il.Location, bool) {
	for reg := rax; reg < xmm0; reg++ {
		for _, modifier := range [...]byte{'q', 'k', 'w', 'b', 'h'} {
			if name != "" && partName(reg, modifier) == name {
				return reg, true
			}
		}
	}
	for _, prefix := range [...]string{"xmm", "ymm", "zmm"} {
		if n, ok := inline.Numbered(name, prefix, 16); ok {
			return xmm0 + n, true
		}
	}
	if n, ok := inline.Numbered(name, "mm", 8); ok { // MMX has the x87's registers
		return st0 + n, true
	}
	n, ok := inline.Numbered(strings.TrimSuffix(name, ")"), "st(", 8)
	if name == "st" {
		n, ok = 0, true
	}
	return st0 + n, ok
}

// partName returns the name of the part of a general register that a modifier asks for, or "".
func partName(reg il.Location, modifier byte) string {
	i := strings.IndexByte("qkwbh", modifier)
	if i < 0 {
		return ""
	}
	return partNames[reg][i]
}

var partNames = [xmm0][5]string{
	{"rax", "eax", "ax", "al", "ah"}, {"rcx", "ecx", "cx", "cl", "ch"}, {"rdx", "edx", "dx", "dl", "dh"}, {"rbx", "ebx", "bx", "bl", "bh"},
	{"rsp", "esp", "sp", "spl"}, {"rbp", "ebp", "bp", "bpl"}, {"rsi", "esi", "si", "sil"}, {"rdi", "edi", "di", "dil"},
	{"r8", "r8d", "r8w", "r8b"}, {"r9", "r9d", "r9w", "r9b"}, {"r10", "r10d", "r10w", "r10b"}, {"r11", "r11d", "r11w", "r11b"},
	{"r12", "r12d", "r12w", "r12b"}, {"r13", "r13d", "r13w", "r13b"}, {"r14", "r14d", "r14w", "r14b"}, {"r15", "r15d", "r15w", "r15b"},
}

// after pairs the general registers as gcc does.
func after(reg il.Location) il.Location {
	if reg < r8 {
		return [...]il.Location{rax: rdx, rdx: rcx, rcx: rbx, rbx: rsi, rsi: rdi, rdi: il.Nowhere, rsp: il.Nowhere, rbp: il.Nowhere}[reg]
	}
	return reg + 1
}

// suffix returns the letter that ends a mnemonic which works on a t.
func suffix(t il.Type) string {
	return [il.F128 + 1]string{il.I8: "b", il.I16: "w", il.I32: "l", il.I64: "q", il.F32: "s", il.F64: "l", il.F80: "t"}[min(t, il.F128)]
}

func spellRegister(reg il.Location, t il.Type, modifier byte) string {
	switch {
	case modifier == 'z':
		return suffix(t)
	case modifier == 'V':
		return strings.TrimPrefix(spellRegister(reg, t, 0), "%")
	case reg == st0 && modifier != 'y':
		return "%st"
	case reg >= st0:
		return "%st(" + strconv.Itoa(int(reg-st0)) + ")"
	case reg >= xmm0 && strings.IndexByte("hacnAH", modifier) >= 0:
		return ""
	case reg >= xmm0 && (modifier == 't' || modifier != 'x' && t.Size() == 32):
		return "%ymm" + strconv.Itoa(int(reg-xmm0))
	case reg >= xmm0:
		return "%xmm" + strconv.Itoa(int(reg-xmm0))
	case modifier == 'a':
		return "(%" + partName(reg, 'q') + ")"
	case modifier == 'A':
		return "*%" + partName(reg, 'q')
	case modifier == 0 || modifier == 'P' || modifier == 'p' || modifier == 'X':
		modifier = "qbwqk"[t.Size()%8%5]
	}
	if part := partName(reg, modifier); part != "" {
		return "%" + part
	}
	return ""
}

func spellConstant(text string, t il.Type, modifier byte) string {
	switch isNumber := inline.Negated(text) != ""; {
	case modifier == 'z':
		return suffix(t)
	case modifier == 'n':
		return inline.Negated(text)
	case modifier == 'a' && !isNumber:
		return text + "(%rip)"
	case strings.IndexByte("cpPa", modifier) >= 0:
		return text
	case modifier == 'H' || modifier == 'A':
		return ""
	}
	return "$" + text
}

func spellMemory(base string, offset int64, t il.Type, modifier byte) string {
	text := "(" + base + ")"
	if offset != 0 {
		text = strconv.FormatInt(offset, 10) + text
	}
	return Address(text, t, modifier)
}

// Address applies a modifier to the text of any address.
func Address(text string, t il.Type, modifier byte) string {
	switch modifier {
	case 'z':
		return suffix(t)
	case 'A':
		return "*" + text
	case 'H':
		if strings.HasPrefix(text, "(") {
			return "8" + text
		}
		return "8+" + text
	case 'P', 'p':
		return strings.TrimSuffix(text, "(%rip)")
	case 'c', 'n':
		return ""
	}
	return text
}
