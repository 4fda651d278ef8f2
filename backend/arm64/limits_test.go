package arm64

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"

	"minicc/backend/lower"
	"minicc/mid/il"
)

// These tests pin the instructions on each side of a limit. Those in tests/programs run such code.

func expect(t *testing.T, write func(assembler), want string) {
	t.Helper()
	if got := strings.Join(assemble(write).instructions, "; "); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestLimitsOfAddition(t *testing.T) {
	for n, want := range map[int64]string{
		4095:       "add x0, sp, #4095",
		4096:       "add x0, sp, #1, lsl #12",
		4097:       "add x0, sp, #1, lsl #12; add x0, x0, #1",
		-4095:      "sub x0, sp, #4095",
		-4097:      "sub x0, sp, #1, lsl #12; sub x0, x0, #1",
		4095 << 12: "add x0, sp, #4095, lsl #12",
		1<<24 - 1:  "add x0, sp, #4095, lsl #12; add x0, x0, #4095",
		1 << 24:    "mov w17, #0x1000000; add x0, sp, x17, uxtx",
		-1 << 24:   "mov w17, #0x1000000; sub x0, sp, x17, uxtx",
	} {
		expect(t, func(a assembler) { a.addConstant(x(x0), x(sp), n) }, want)
	}
}

func TestLimitsOfOffsets(t *testing.T) {
	for _, c := range []struct {
		t      il.Type
		offset int64
		want   string
	}{
		{il.I8, 4095, "ldrb w0, [x1, #4095]"},
		{il.I8, 4096, "add x17, x1, #1, lsl #12; ldrb w0, [x17]"},
		{il.I16, 8190, "ldrh w0, [x1, #8190]"},
		{il.I16, 8194, "add x17, x1, #2, lsl #12; ldrh w0, [x17, #2]"},
		{il.I64, 32760, "ldr x0, [x1, #32760]"},
		{il.I64, 32768, "add x17, x1, #8, lsl #12; ldr x0, [x17]"},
		{il.I64, 255, "ldur x0, [x1, #255]"},
		{il.I64, 257, "mov w17, #0x101; ldr x0, [x1, x17]"},
		{il.I64, -256, "ldur x0, [x1, #-256]"},
		{il.I64, -264, "sub x17, x1, #1, lsl #12; ldr x0, [x17, #3832]"},
		{il.I64, 1<<24 - 8, "add x17, x1, #4095, lsl #12; ldr x0, [x17, #4088]"},
		{il.I64, 1 << 24, "mov w17, #0x1000000; ldr x0, [x1, x17]"},
	} {
		expect(t, func(a assembler) { a.load(register(x0, c.t), memory(x1, c.offset)) }, c.want)
	}
	for offset, want := range map[int64]string{
		504:  "stp x0, x8, [x1, #504]",
		512:  "add x17, x1, #512; stp x0, x8, [x17]",
		-512: "stp x0, x8, [x1, #-512]",
		-520: "sub x17, x1, #520; stp x0, x8, [x17]",
		4:    "add x17, x1, #4; stp x0, x8, [x17]",
	} {
		expect(t, func(a assembler) { a.pair(false, x(x0), x(x8), memory(x1, offset)) }, want)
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
