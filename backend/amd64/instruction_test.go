package amd64

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"

	"minicc/backend/emit"
	"minicc/mid/il"
)

// decoded encodes one instruction and decodes it again.
func decoded(t *testing.T, avx bool, write func(*assembler)) x86asm.Inst {
	t.Helper()
	a := &assembler{&emit.Assembler{Options: &emit.Options{}}, avx}
	write(a)
	inst, err := x86asm.Decode(a.Code, 64)
	if err != nil || inst.Len != len(a.Code) {
		t.Fatalf("% x decodes to %v of length %d: %v", a.Code, inst, inst.Len, err)
	}
	return inst
}

func TestEveryAddressDecodes(t *testing.T) {
	name := func(reg il.Location) x86asm.Reg {
		if reg == il.Nowhere {
			return 0
		}
		return x86asm.RAX + x86asm.Reg(reg)
	}
	for base := il.Nowhere; base <= r15; base++ {
		for index := il.Nowhere; index <= r15; index++ {
			for i, displacement := range []int64{0, 127, 128, -128, -129, 1<<31 - 1, -1 << 31} {
				if index == rsp {
					continue
				}
				m := indexed(base, index, 1<<(i%4)).plus(displacement)
				inst := decoded(t, false, func(a *assembler) { a.put(lea, 8, register(r9, 8), m) })
				got := inst.Args[1].(x86asm.Mem)
				if inst.Args[0] != x86asm.R9 || got.Base != name(base) || got.Index != name(index) ||
					int32(got.Disp) != int32(displacement) || index != il.Nowhere && got.Scale != m.scale {
					t.Errorf("%+v decodes to %v", m, inst)
				}
			}
		}
	}
}

func TestEveryPartOfEveryRegisterDecodes(t *testing.T) {
	for _, size := range []int64{1, 2, 4, 8} {
		for dst := rax; dst <= r15; dst++ {
			for src := rax; src <= r15; src++ {
				inst := decoded(t, false, func(a *assembler) { a.arithmetic(subDigit, size, register(dst, size), register(src, size)) })
				want := fmt.Sprintf("sub %%%s,%%%s", registerName(src, size), registerName(dst, size))
				if got := x86asm.GNUSyntax(inst, 0, nil); got != want {
					t.Errorf("got %s, want %s", got, want)
				}
			}
		}
	}
}

func TestImmediatesAtTheirLimits(t *testing.T) {
	for _, n := range []int64{0, 127, 128, -128, -129, 1<<31 - 1, 1 << 31, -1 << 31, -1<<31 - 1, 1<<32 - 1, 1 << 32} {
		for _, reg := range []il.Location{rax, r13} {
			inst := decoded(t, false, func(a *assembler) { a.mov(8, register(reg, 8), immediate(n, 0)) })
			got := int64(inst.Args[1].(x86asm.Imm))
			if inst.DataSize == 32 {
				got = int64(uint32(got))
			}
			if got != n {
				t.Errorf("moving %d decodes to %v", n, inst)
			}
			if !fits32(n) {
				continue
			}
			inst = decoded(t, false, func(a *assembler) { a.arithmetic(cmpDigit, 8, register(reg, 8), immediate(n, 0)) })
			if inst.Op != x86asm.CMP || inst.Args[1] != x86asm.Imm(n) {
				t.Errorf("comparing with %d decodes to %v", n, inst)
			}
		}
	}
}

// Each opcode in the table of operations is the one that its mnemonic names.
func TestEveryVectorOpcodeDecodes(t *testing.T) {
	withImmediate := []operation{opFMask, opRound, opShuffle, opShuffle2, opShuffleDoubles, opAlignBytes, opUpperHalf, opMixHalves, opPermute,
		opShuffleLowWords, opShuffleHighWords, opBlendSingles, opBlendWords, opInsert, opExtract, opSetHalf}
	count := 0
	for o := range numOperations {
		for _, enc := range rows[o].forms {
			if enc.traits&sse == 0 && !strings.HasPrefix(enc.mnemonic, "v") || o == opBytesLeft || o == opBytesRight {
				continue
			}
			width := int64(16)
			if o == opUpperHalf || o == opSetHalf || o == opMixHalves || o == opPermute || o == opPermuteDwords {
				width = 32
			}
			operands := []operand{register(xmm0+9, width), memory(r12, 8)}
			if enc.mnemonic == "pmovmskb" || enc.mnemonic == "pextrw" {
				operands = []operand{register(r9, 4), register(xmm1, 16)}
			}
			if enc.layout == rmReg {
				operands[0], operands[1] = operands[1], operands[0]
			}
			for _, other := range withImmediate {
				if o == other {
					operands = append(operands, immediate(1, 1))
				}
			}
			inst := decoded(t, true, func(a *assembler) { a.put(enc, 0, operands...) })
			if got := strings.ToLower(inst.Op.String()); got != "v"+strings.TrimPrefix(enc.mnemonic, "v") {
				t.Errorf("%s decodes to %s", enc.mnemonic, got)
			}
			count++
		}
	}
	if count < 100 {
		t.Errorf("only %d opcodes were tried", count)
	}
}

func TestBranchesAtTheirLimits(t *testing.T) {
	var forms branchForms
	for kind := uint32(below); kind <= always; kind++ {
		for distance, reaches := range map[int64]bool{-127: false, -126: true, 129: true, 130: false} {
			br := emit.Branch{Kind: kind}
			if forms.Reaches(br, distance) != reaches {
				t.Errorf("Reaches(%d) = %v", distance, !reaches)
			}
			br.Long = !reaches
			inst := decoded(t, false, func(a *assembler) { a.Code = forms.AppendBranch(nil, br, distance) })
			mnemonic, _, _ := strings.Cut(forms.BranchText(br, ""), " ")
			if int64(inst.Args[0].(x86asm.Rel))+int64(inst.Len) != distance || !strings.EqualFold(inst.Op.String(), mnemonic) || int64(inst.Len) != forms.BranchSize(br) {
				t.Errorf("%s by %d decodes to %v", mnemonic, distance, inst)
			}
		}
	}
}

func TestPaddingDoesNothing(t *testing.T) {
	for n := int64(1); n < int64(len(nops)); n++ {
		if inst := decoded(t, false, func(a *assembler) { a.Code = branchForms{}.AppendPadding(nil, n) }); inst.Op != x86asm.NOP || int64(inst.Len) != n {
			t.Errorf("%d bytes of padding decode to %v", n, inst)
		}
	}
}
