package arm64

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"

	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/tests/toolchain"
)

// These tests pin the instructions on each side of a limit. Those in tests/programs run such code.

func TestLimitsOfOffsets(t *testing.T) {
	writers := map[string]func(a assembler, n int64){
		"add":   func(a assembler, n int64) { a.addConstant(x(x0), x(sp), n) },
		"byte":  func(a assembler, n int64) { a.load(register(x0, il.I8), memory(x1, n)) },
		"short": func(a assembler, n int64) { a.load(register(x0, il.I16), memory(x1, n)) },
		"long":  func(a assembler, n int64) { a.load(x(x0), memory(x1, n)) },
		"pair":  func(a assembler, n int64) { a.pair(false, x(x0), x(x8), memory(x1, n)) },
	}
	for name, write := range writers {
		for number, want := range toolchain.Cases(t, name) {
			n, err := strconv.ParseInt(number, 0, 64)
			toolchain.Check(t, err)
			if got := strings.Join(assemble(func(a assembler) { write(a, n) }).instructions, "; "); got != want {
				t.Errorf("%s %s:\n got %s\nwant %s", name, number, got, want)
			}
		}
	}
}

// branchOver returns code with a branch that, if short, covers the given distance, and the branch's position.
func branchOver(kind branch, distance int64) (out assembled, at int64) {
	return assemble(func(a assembler) {
		to := a.NewLabel()
		pad := func(bytes int64) {
			for range bytes / instructionSize {
				a.put(nop)
			}
		}
		if distance < 0 {
			a.Bind(to)
			pad(-distance)
			a.jump(kind, to)
			return
		}
		a.jump(kind, to)
		pad(distance - instructionSize)
		a.Bind(to)
	}), max(0, -distance)
}

// destination returns where the branch at an offset leads.
func (out assembled) destination(t *testing.T, at int64) int64 {
	inst, err := arm64asm.Decode(out.code[at:])
	for _, arg := range inst.Args {
		if distance, ok := arg.(arm64asm.PCRel); ok {
			return at + int64(distance)
		}
	}
	t.Fatalf("%v is no branch: %v", inst, err)
	return 0
}

func TestLimitsOfBranches(t *testing.T) {
	for _, c := range []struct {
		kind        branch
		reach       int64
		short, long string
	}{
		{ifBitClear(x19, 45), 32 << 10, "tbz x19, #45,", "tbnz x19, #45,"},
		{ifBitClear(x9, 3).opposite(), 32 << 10, "tbnz w9, #3,", "tbz w9, #3,"},
		{ifZero(x(x19)), 1 << 20, "cbz x19,", "cbnz x19,"},
		{hi.branch(), 1 << 20, "b.hi", "b.ls"},
	} {
		for distance, isLong := range map[int64]bool{c.reach - 4: false, c.reach: true, -c.reach: false, -c.reach - 4: true} {
			t.Run(fmt.Sprint(c.short, distance), func(t *testing.T) {
				out, at := branchOver(c.kind, distance)
				want, label, last := c.short, int64(0), at
				if distance > 0 {
					label = int64(len(out.code))
				}
				if isLong {
					if want, last = c.long, at+instructionSize; out.destination(t, at) != last+instructionSize {
						t.Errorf("the opposite branch goes to %d, not over the jump at %d", out.destination(t, at), last)
					}
				}
				if got := out.instructions[at/instructionSize]; !strings.HasPrefix(got, want) || out.destination(t, last) != label {
					t.Errorf("%s goes to %d; want %s to %d", got, out.destination(t, last), want, label)
				}
				out.check(t)
			})
		}
	}
}

func TestJumpBeyondReachIsRefused(t *testing.T) {
	always.append(nil, 128<<20-instructionSize)
	defer func() {
		if _, ok := recover().(*lower.Refusal); !ok {
			t.Error("a jump of 128 MB is not refused")
		}
	}()
	always.append(nil, 128<<20)
}
