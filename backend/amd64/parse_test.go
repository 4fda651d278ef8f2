package amd64

import (
	"bytes"
	"cmp"
	"debug/elf"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"minicc/backend/amd64/isa"
	"minicc/backend/asm"
	ctarget "minicc/frontend/target"
	"minicc/tests/toolchain"
)

var perForm = flag.Int("samples", 4, "instructions to try for each size of each form")

func assemblerTarget() asm.Target { return newTarget(Options{}.Extensions) }

// Each form of the table, at each size, with and without its suffix, is assembled as GNU as does it.
func TestEveryFormAgreesWithGNU(t *testing.T) {
	var lines []string
	for _, s := range samples(2 * *perForm) {
		lines = append(lines, s.String())
	}
	compareWithGNU(t, lines)
}

// What is still accepted after an operand, a suffix or a prefix has changed at random is what GNU as takes it for.
func TestNothingIsTakenForAnotherInstruction(t *testing.T) {
	all, target, random := samples(*perForm), assemblerTarget(), rand.New(rand.NewPCG(1, 2))
	var accepted []string
	for _, s := range all {
		donor := pick(random, all)
		switch i := random.IntN(len(s.operands) + 1); {
		case i < len(s.operands) && len(donor.operands) > 0:
			s.operands = slices.Clone(s.operands)
			s.operands[i] = pick(random, donor.operands)
		case random.IntN(3) == 0:
			s.operands = donor.operands
		case random.IntN(2) == 0:
			s.mnemonic += pick(random, strings.Split(isa.Suffixes, ""))
		default:
			s.mnemonic = pick(random, []string{"lock ", "rep ", "repne "}) + s.mnemonic
		}
		if _, err := asm.Assemble(target, "", s.String(), asm.Options{}); err == nil {
			accepted = append(accepted, s.String())
		}
	}
	if len(accepted) < len(all)/20 || len(accepted) > len(all)/2 {
		t.Errorf("%d of %d were accepted", len(accepted), len(all))
	}
	compareWithGNU(t, accepted)
}

func TestSpellingsAgreeWithGNU(t *testing.T) { compareWithGNU(t, readLines(t, "accepted.s")) }

func TestRefusals(t *testing.T) {
	for _, line := range readLines(t, "refused.s") {
		text, want, _ := strings.Cut(line, "#")
		want = strings.TrimSpace(want)
		_, err := asm.Assemble(assemblerTarget(), "", text, asm.Options{})
		if err == nil || want == "" || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
		if _, isUnknown := errors.AsType[*asm.UnknownError](err); isUnknown != strings.HasPrefix(want, "not know") {
			t.Errorf("%s gives the wrong kind of error: %v", text, err)
		}
	}
}

func TestGuessedSizeGetsAWarning(t *testing.T) {
	const text = "incl (%rax)\ninc (%rax)\npush (%rax)\ncvtsi2sd (%rax), %xmm0\nshl %cl, (%rax)\nsete (%rax)"
	var lines []int
	warn := func(at asm.Position, _ string) { lines = append(lines, at.Line) }
	if _, err := asm.Assemble(assemblerTarget(), "", text, asm.Options{Warn: warn}); err != nil || !slices.Equal(lines, []int{2, 5}) {
		t.Errorf("warnings in lines %v, and the error %v", lines, err)
	}
}

func readLines(t *testing.T, name string) []string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return line == "" || line[0] == '#' })
}

// slot is the room for the code of one line.
const slot = 32

// compareWithGNU checks that both assemblers give each line the same bytes and relocations.
func compareWithGNU(t *testing.T, lines []string) {
	gnu := toolchain.Target{Target: ctarget.AMD64()}.Tool(t, "as")
	var text strings.Builder
	for _, line := range lines {
		fmt.Fprintf(&text, "%s; .balign %d, 0xcc\n", line, slot)
	}
	blame := func(messages string) {
		for _, m := range regexp.MustCompile(`(?i):(\d+): error: (.*)`).FindAllStringSubmatch(messages, 50) {
			n, _ := strconv.Atoi(m[1])
			t.Errorf("%s: %s", lines[n-1], m[2])
		}
	}
	path := filepath.Join(t.TempDir(), "gnu.o")
	command := exec.Command(gnu, "--no-warn", "-o", path)
	command.Stdin = strings.NewReader(text.String())
	if messages, err := command.CombinedOutput(); err != nil {
		blame(string(messages))
		t.Fatal("GNU as: ", err)
	}
	theirs, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	ours, err := asm.Assemble(assemblerTarget(), "", text.String(), asm.Options{})
	if err != nil {
		blame(err.Error())
		t.Fatal(err)
	}
	got, want, failures := describeSlots(t, ours), describeSlots(t, theirs), 0
	if len(got) != len(lines) || len(want) != len(lines) {
		t.Fatalf("%d lines give %d slots, and %d with GNU as", len(lines), len(got), len(want))
	}
	for i := 0; i < len(lines) && failures < 50; i++ {
		if got[i] != want[i] {
			t.Errorf("%s: got %s, want %s", lines[i], got[i], want[i])
			failures++
		}
	}
}

// describeSlots returns the bytes and the relocations of each slot of an object's code.
func describeSlots(t *testing.T, object []byte) (slots []string) {
	file, err := elf.NewFile(bytes.NewReader(object))
	if err != nil {
		t.Fatal(err)
	}
	code, err := file.Section(".text").Data()
	if err != nil {
		t.Fatal(err)
	}
	for bytes := range slices.Chunk(code, slot) {
		slots = append(slots, strings.TrimSuffix(strings.ReplaceAll(fmt.Sprintf("% x ", bytes), "cc cc ", ""), "cc "))
	}
	section := file.Section(".rela.text")
	if section == nil {
		return slots
	}
	relocs := make([]elf.Rela64, section.Size/section.Entsize)
	symbols, err := file.Symbols()
	if err = errors.Join(err, binary.Read(section.Open(), binary.LittleEndian, relocs)); err != nil {
		t.Fatal(err)
	}
	slices.SortStableFunc(relocs, func(a, b elf.Rela64) int { return cmp.Compare(a.Off, b.Off) })
	for _, r := range relocs {
		var sym elf.Symbol
		if i := elf.R_SYM64(r.Info); i > 0 {
			sym = symbols[i-1]
		}
		slots[r.Off/slot] += fmt.Sprintf("[%d: %v %s%+d %v]", r.Off%slot, elf.R_X86_64(elf.R_TYPE64(r.Info)), sym.Name, r.Addend, elf.ST_TYPE(sym.Info))
	}
	return slots
}
