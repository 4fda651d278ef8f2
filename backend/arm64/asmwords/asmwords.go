// Package asmwords says what the constraints, registers and modifiers of an asm statement mean on arm64.
package asmwords

import (
	"math/bits"
	"strconv"
	"strings"

	"minicc/backend/inline"
	"minicc/mid/il"
)

// The registers of arm64.
const (
	x29 il.Location = 29
	x30 il.Location = 30
	sp  il.Location = 31
	v0  il.Location = 32

	ints    il.RegSet = 1<<sp - 1
	vectors il.RegSet = 1<<64 - 1<<v0
)

// Facts returns the facts of AArch64.
func Facts() *inline.Target {
	return &inline.Target{
		Ints: ints, Vectors: vectors, StackPointer: sp, FramePointer: x29,
		VectorLetter: "w", Modifiers: "wxbhsdqcnaHSTUVAL", Whole: 'x',
		Idioms: inline.Idioms{
			Test: "cset %%w%[1]d, %[2]s", Set: "mov %%w%[1]d, %[2]d", Jump: "b %s",
			MoveInt: "mov %[1]s, %[2]s", MoveVector: "mov %[1]s.16b, %[2]s.16b",
			SaveFramePointer: "str x29, [sp, -16]!", RestoreFramePointer: "ldr x29, [sp], 16",
		},
		Letter: placesOf, LetterAccepts: accepts, Lookup: named,
		Conditions: " eq ne cs hs cc lo mi pl vs vc hi ls ge lt gt le ",
		After:      after, Register: spellRegister, Constant: spellConstant, Memory: spellMemory,
		Reaches: func(offset int64, t il.Type) bool {
			size := t.Size()
			return size > 0 && size <= 16 && offset%size == 0 && 0 <= offset && offset < 64*size
		},
	}
}

func placesOf(s string) (inline.Places, int) {
	switch s[0] {
	case 'w':
		return inline.Places{Registers: vectors}, 1
	case 'x':
		return inline.Places{Registers: 0xffff << v0}, 1
	case 'y':
		return inline.Places{Registers: 0xff << v0}, 1
	case 'k': // the stack pointer, for which the other letters must do
		return inline.Places{}, 1
	case 'Q':
		return inline.Places{Memory: true, BaseOnly: true}, 1
	case 'I', 'J', 'K', 'L', 'M', 'N', 'Z':
		return inline.Places{Numbers: s[:1]}, 1
	case 'Y': // the floating-point zero
		return inline.Places{}, 1
	case 'S':
		return inline.Places{Symbol: true}, 1
	}
	switch s[:min(len(s), 3)] {
	case "Ump", "Utv", "Utq":
		return inline.Places{Memory: true, BaseOnly: true}, 3
	case "Ush", "Usa":
		return inline.Places{Symbol: true}, 3
	}
	return inline.Places{}, 0
}

func accepts(letter byte, n int64) bool {
	isAddend := func(n int64) bool { return n&^0xfff == 0 || n&^0xfff000 == 0 }
	isHalfword := func(n uint64) bool { return n>>(bits.TrailingZeros64(n)&48) <= 0xffff }
	word, isWord := uint64(uint32(n)), n == int64(int32(n)) || n == int64(uint32(n))
	switch letter {
	case 'I':
		return isAddend(n)
	case 'J':
		return isAddend(-n)
	case 'K':
		return isWord && isBitmask(word<<32|word)
	case 'L':
		return isBitmask(uint64(n))
	case 'M':
		return isWord && (isHalfword(word) || isHalfword(word^0xffffffff) || isBitmask(word<<32|word))
	case 'N':
		return isHalfword(uint64(n)) || isHalfword(^uint64(n)) || isBitmask(uint64(n))
	}
	return n == 0
}

// isBitmask reports whether n repeats an element that has one run of ones, as the immediate of a logical instruction does.
func isBitmask(n uint64) bool {
	runs := bits.OnesCount64(n^bits.RotateLeft64(n, 1)) / 2
	return bits.OnesCount(uint(runs)) == 1 && bits.RotateLeft64(n, 64/runs) == n
}

func named(name string) (il.Location, bool) {
	for _, prefix := range [...]string{"x", "w", "r"} {
		if n, ok := inline.Numbered(name, prefix, int(sp)); ok {
			return n, true
		}
	}
	for _, prefix := range [...]string{"v", "q", "d", "s", "h", "b"} {
		if n, ok := inline.Numbered(name, prefix, 32); ok {
			return v0 + n, true
		}
	}
	switch name {
	case "sp", "wsp":
		return sp, true
	case "fp":
		return x29, true
	case "lr":
		return x30, true
	case "ip0", "ip1":
		return 16 + il.Location(name[2]-'0'), true
	}
	return il.Nowhere, false
}

// after starts a pair of general registers at an even one.
func after(reg il.Location) il.Location {
	if reg < v0 && reg%2 != 0 {
		return il.Nowhere
	}
	return reg + 1
}

func spellRegister(reg il.Location, _ il.Type, modifier byte) string {
	if reg >= v0 {
		switch later := strings.IndexByte("STUV", modifier); {
		case modifier == 0 || later >= 0:
			return "v" + strconv.Itoa((int(reg-v0)+max(later, 0))%32)
		case strings.IndexByte("bhsdq", modifier) >= 0:
			return string(modifier) + strconv.Itoa(int(reg-v0))
		}
		return ""
	}
	switch {
	case modifier == 'a':
		return "[" + spellRegister(reg, il.I64, 0) + "]"
	case reg == sp && modifier == 'w':
		return "wsp"
	case reg == sp:
		return "sp"
	case modifier == 'w':
		return "w" + strconv.Itoa(int(reg))
	case modifier == 0 || modifier == 'x':
		return "x" + strconv.Itoa(int(reg))
	case modifier == 'H':
		return "x" + strconv.Itoa(int(reg)+1)
	}
	return ""
}

func spellConstant(text string, _ il.Type, modifier byte) string {
	switch modifier {
	case 'w', 'x':
		if text == "0" {
			return string(modifier) + "zr"
		}
		return text
	case 0, 'c', 'a', 'A':
		return text
	case 'n':
		return inline.Negated(text)
	case 'L':
		return ":lo12:" + text
	}
	return ""
}

func spellMemory(base string, offset int64, _ il.Type, modifier byte) string {
	switch {
	case modifier != 0 && strings.IndexByte("wxa", modifier) < 0:
		return ""
	case offset == 0:
		return "[" + base + "]"
	}
	return "[" + base + ", " + strconv.FormatInt(offset, 10) + "]"
}
