package inline

import (
	"strconv"
	"strings"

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

	amd64Ints    il.RegSet = 1<<xmm0 - 1 - 1<<rsp
	amd64Vectors il.RegSet = 1<<st0 - 1<<xmm0
	amd64Stack   il.RegSet = 0xff << st0
)

// AMD64 returns the facts of x86-64, with AT&T's syntax.
func AMD64() *Target {
	return &Target{
		Ints: amd64Ints, Vectors: amd64Vectors, Stack: amd64Stack, StackPointer: rsp, FramePointer: rbp,
		VectorLetter: "x", Modifiers: "bhwkqxtVcnpPaAzHyX", Whole: 'q', HasDialects: true, MarksRegisters: true, AddressesFreely: true,
		Idioms: Idioms{
			Test: "set%[2]s %%b%[1]d", Set: "movl $%[2]d, %%k%[1]d", Jump: "jmp %s",
			MoveInt: "movq %[2]s, %[1]s", MoveVector: "movups %[2]s, %[1]s",
			SaveFramePointer: "pushq %%rbp; pushq %%rbp", RestoreFramePointer: "popq %%rbp; popq %%rbp",
		},
		letter: amd64Letter, accepts: amd64Accepts, register: amd64Named,
		conditions: " a ae b be c e g ge l le na nae nb nbe nc ne ng nge nl nle no np ns nz o p s z pe po ",
		After:      amd64After, Register: amd64Register, Constant: amd64Constant, Memory: amd64Memory,
		Reaches: func(offset int64, _ il.Type) bool { return -1<<30 < offset && offset < 1<<30 },
	}
}

func amd64Letter(s string) (Places, int) {
	only := func(regs ...il.Location) (Places, int) { return Places{Registers: il.Regs(regs...)}, 1 }
	if i := strings.IndexByte("acdb..SD", s[0]); i >= 0 && s[0] != '.' {
		return only(il.Location(i))
	}
	switch s[0] {
	case 'q', 'l':
		return Places{Registers: amd64Ints}, 1
	case 'Q':
		return only(rax, rbx, rcx, rdx)
	case 'R':
		return Places{Registers: amd64Ints & (1<<r8 - 1)}, 1
	case 'A':
		return only(rax, rdx)
	case 'U':
		return only(rax, rcx, rdx, rsi, rdi, r8, r8+1, r8+2, r8+3)
	case 'x', 'v':
		return Places{Registers: amd64Vectors}, 1
	case 'f':
		return Places{Registers: amd64Stack}, 1
	case 't':
		return only(st0)
	case 'u':
		return only(st0 + 1)
	case 'I', 'J', 'K', 'L', 'M', 'N', 'O', 'e', 'Z':
		return Places{Numbers: s[:1]}, 1
	case 'G', 'C': // constants of the x87 and of SSE, for which the other letters must do
		return Places{}, 1
	}
	if strings.HasPrefix(s, "Yz") {
		return Places{Registers: il.Regs(xmm0)}, 2
	}
	return Places{}, 0
}

func amd64Accepts(letter byte, n int64) bool {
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

func amd64Named(name string) (il.Location, bool) {
	for reg := rax; reg < xmm0; reg++ {
		for _, modifier := range [...]byte{'q', 'k', 'w', 'b', 'h'} {
			if name != "" && amd64Part(reg, modifier) == name {
				return reg, true
			}
		}
	}
	for _, prefix := range [...]string{"xmm", "ymm", "zmm"} {
		if n, ok := numbered(name, prefix, 16); ok {
			return xmm0 + n, true
		}
	}
	if n, ok := numbered(name, "mm", 8); ok { // MMX has the x87's registers
		return st0 + n, true
	}
	n, ok := numbered(strings.TrimSuffix(name, ")"), "st(", 8)
	if name == "st" {
		n, ok = 0, true
	}
	return st0 + n, ok
}

// amd64Part returns the name of the part of a general register that a modifier asks for, or "".
func amd64Part(reg il.Location, modifier byte) string {
	i := strings.IndexByte("qkwbh", modifier)
	if i < 0 {
		return ""
	}
	return amd64Parts[reg][i]
}

var amd64Parts = [xmm0][5]string{
	{"rax", "eax", "ax", "al", "ah"}, {"rcx", "ecx", "cx", "cl", "ch"}, {"rdx", "edx", "dx", "dl", "dh"}, {"rbx", "ebx", "bx", "bl", "bh"},
	{"rsp", "esp", "sp", "spl"}, {"rbp", "ebp", "bp", "bpl"}, {"rsi", "esi", "si", "sil"}, {"rdi", "edi", "di", "dil"},
	{"r8", "r8d", "r8w", "r8b"}, {"r9", "r9d", "r9w", "r9b"}, {"r10", "r10d", "r10w", "r10b"}, {"r11", "r11d", "r11w", "r11b"},
	{"r12", "r12d", "r12w", "r12b"}, {"r13", "r13d", "r13w", "r13b"}, {"r14", "r14d", "r14w", "r14b"}, {"r15", "r15d", "r15w", "r15b"},
}

// amd64After pairs the general registers as gcc does.
func amd64After(reg il.Location) il.Location {
	if reg < r8 {
		return [...]il.Location{rax: rdx, rdx: rcx, rcx: rbx, rbx: rsi, rsi: rdi, rdi: il.Nowhere, rsp: il.Nowhere, rbp: il.Nowhere}[reg]
	}
	return reg + 1
}

// amd64Suffix returns the letter that ends a mnemonic which works on a t.
func amd64Suffix(t il.Type) string {
	return [il.F128 + 1]string{il.I8: "b", il.I16: "w", il.I32: "l", il.I64: "q", il.F32: "s", il.F64: "l", il.F80: "t"}[min(t, il.F128)]
}

func amd64Register(reg il.Location, t il.Type, modifier byte) string {
	switch {
	case modifier == 'z':
		return amd64Suffix(t)
	case modifier == 'V':
		return strings.TrimPrefix(amd64Register(reg, t, 0), "%")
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
		return "(%" + amd64Part(reg, 'q') + ")"
	case modifier == 'A':
		return "*%" + amd64Part(reg, 'q')
	case modifier == 0 || modifier == 'P' || modifier == 'p' || modifier == 'X':
		modifier = "qbwqk"[t.Size()%8%5]
	}
	if part := amd64Part(reg, modifier); part != "" {
		return "%" + part
	}
	return ""
}

func amd64Constant(text string, t il.Type, modifier byte) string {
	switch isNumber := negated(text) != ""; {
	case modifier == 'z':
		return amd64Suffix(t)
	case modifier == 'n':
		return negated(text)
	case modifier == 'a' && !isNumber:
		return text + "(%rip)"
	case strings.IndexByte("cpPa", modifier) >= 0:
		return text
	case modifier == 'H' || modifier == 'A':
		return ""
	}
	return "$" + text
}

func amd64Memory(base string, offset int64, t il.Type, modifier byte) string {
	text := "(" + base + ")"
	if offset != 0 {
		text = strconv.FormatInt(offset, 10) + text
	}
	return AMD64Address(text, t, modifier)
}

// AMD64Address applies a modifier to the text of any address.
func AMD64Address(text string, t il.Type, modifier byte) string {
	switch modifier {
	case 'z':
		return amd64Suffix(t)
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
