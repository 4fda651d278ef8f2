package isa

import (
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"minicc/backend/asm"
	"minicc/tests/toolchain"
)

func TestEncoderHasTheRowsOfTheTable(t *testing.T) {
	source, err := EncoderSource()
	toolchain.Check(t, err)
	if string(source) != toolchain.Read(t, "../opcodes.go") {
		t.Error("opcodes.go is out of date: run go generate")
	}
}

// oneWord is a stream that knows only plain numbers, and keeps the latest instruction.
type oneWord struct {
	asm.Stream
	word uint32
}

func (*oneWord) Expr(text string) (asm.Expr, error) {
	if n, err := strconv.ParseUint(text, 0, 64); err == nil {
		return asm.Number(int64(n)), nil
	}
	n, err := strconv.ParseInt(text, 0, 64)
	return asm.Number(n), err
}

func (s *oneWord) Emit(code []byte, _ ...asm.Fixup) { s.word = binary.LittleEndian.Uint32(code) }

func assembleLine(line string) (uint32, error) {
	var out oneWord
	mnemonic, operands, _ := strings.Cut(line, " ")
	err := NewParser(&out).Instruction(mnemonic, operands)
	return out.word, err
}

// gnuWords has GNU as assemble the lines in one run. The result lacks those that it refuses.
func gnuWords(t *testing.T, lines []string) map[string]uint32 {
	dir := t.TempDir()
	var text strings.Builder
	for i, line := range lines {
		fmt.Fprintf(&text, ".org %d; %s\n", 4*i, line)
	}
	fmt.Fprintf(&text, ".org %d\n", 4*len(lines))
	as := exec.Command(toolchain.Targets()[1].Tool(t, "as"), "-march=armv8.7-a+crypto+sha3+fp16+memtag+rng+sve+sme", "-Z", "-W",
		toolchain.Write(t, dir, "all.s", text.String()), "-o", filepath.Join(dir, "all.o"))
	messages, _ := as.CombinedOutput()
	file, err := elf.Open(filepath.Join(dir, "all.o"))
	toolchain.Check(t, err)
	defer file.Close()
	code, err := file.Section(".text").Data()
	toolchain.Check(t, err)
	words := map[string]uint32{}
	for i, line := range lines {
		words[line] = binary.LittleEndian.Uint32(code[4*i:])
	}
	for _, found := range regexp.MustCompile(`all\.s:(\d+): Error`).FindAllSubmatch(messages, -1) {
		n, _ := strconv.Atoi(string(found[1]))
		delete(words, lines[n-1])
	}
	return words
}

// samples returns operands for a slot: first one that fits, then some on each side of every limit, and some of other kinds.
func samples(s slot, v variant, position int) []string {
	r := [...]int{10, 21, 6, 25, 19}[position]
	class := strings.NewReplacer("R", string(v.generalClass()), "$", strconv.Itoa(r))
	each := func(list string) []string { return strings.Split(class.Replace(list), "; ") }
	switch name := s.name; {
	case name[0] == '[':
		return addressSamples(name, v)
	case name[0] == '#':
		return numberSamples(name, v)
	case name[0] == 'C':
		return each("c5; C15; c0; c16; 3")
	case name[0] == 'V':
		return vectorSamples(s, v, r)
	case name[0] < 'a':
		c := string(v.class(name[0]))
		return []string{c + strconv.Itoa(r), strings.ToUpper(c) + "30", c + "31", c + "zr", "sp", "wsp", "w2", "x2", "s2", "d2"}
	case name == "shifted" || name == "rotated":
		return each("R$; Rzr; sp; w3; x3; R3, lsl #0; R3, LSL 31; R3, lsr #32; R3, asr #63; R3, lsl #64; R3, ror #1; R3, lsl #-1; R3, msl #8")
	case name == "extended":
		return each("w$, uxtb; wzr, uxth #4; w3, uxtw #5; w3, sxtb 1; w3, sxth; w3, sxtw #2; x3, uxtx; x3, sxtx #3; x3, uxtw; w3, sxtx; R3, lsl #4; sp, uxtx")
	case name == "odd":
		return each(fmt.Sprintf("R%d; R4; Rzr", [...]int{1: 11, 3: 7}[position]))
	case strings.HasPrefix(name, "label") || strings.HasSuffix(name, "iteral"):
		return each("8; -4; 3; 32764; 32768; -32768; -32772; 1048572; 1048575; 1048576; -1048576; -1048580; 134217724; 134217728; -134217728")
	case name == "opposite":
		name = "condition"
		fallthrough
	default:
		names := slices.Sorted(maps.Keys(theTable().names[name]))
		slices.Reverse(names) // so that "al" is not the first
		return append(names, strings.ToUpper(names[0]), "s3_7_c15_c15_7", "S2_0_C0_C2_2", "s3_8_c0_c0_0", "#31", "#32")
	}
}

func addressSamples(name string, v variant) []string {
	n := v.size.bytes()
	all := []string{"[x7]", "[sp]", "[xzr]", "[w7]", "[x7, #0]", "[x7, #8]", "[x7, #8]!", "[x7], #8", "[x7], x9", "[x7, x9]"}
	offsets := func(offsets ...int64) {
		for _, offset := range offsets {
			all = append(all, fmt.Sprintf("[x7, #%d]", offset), fmt.Sprintf("[sp, %d]!", offset), fmt.Sprintf("[x7], #%d", offset))
		}
	}
	switch name {
	case "[address]", "[fixedAddress]", "[unscaled]":
		offsets(-257, -256, -1, 1, 255, 256, 257, 4095*n, 4096*n)
		for _, index := range []string{"xzr", "sp", "w9", "x9, lsl #0", "x9, lsl #$", "x9, lsl #5", "x9, lsr #$", "w9, uxtw", "w9, sxtw #$", "w9, uxtw #0",
			"x9, sxtx", "x9, uxtx", "x9, sxtw", "w9, uxtb"} {
			all = append(all, "[x7, "+strings.ReplaceAll(index, "$", fmt.Sprint(v.size))+"]")
		}
	case "[pair]", "[fixedPair]":
		offsets(-65*n, -64*n, 1, 63*n, 64*n)
	case "[structure]", "[element]":
		all = append(all[:6], "[x7], x30", "[x7], xzr", "[x7], w9")
		for count := range int64(4) {
			all = append(all, fmt.Sprintf("[x7], #%d", (count+1)*map[string]int64{"[structure]": v.length(), "[element]": n}[name]))
		}
	}
	return all
}

func numberSamples(name string, v variant) []string {
	var list string
	switch name {
	case "#addend":
		list = "1; 0; 4095; 4096; 4097; 0xfff000; 0x1000000; -1; -4095; -4096; -4097; 4095, lsl #12; 4096, lsl #12; 1, lsl #0; -3, lsl #12; 1, lsl #1; 1, lsr #12"
	case "#mask", "#invertedMask", "#wide", "#invertedWide":
		list = "0xff0; 0; -1; -2; 5; 0xffff; 0x10001; 0xffff0000; 0xffff1234; 0x1234ffff; 0xffffffff; 0x55555555; 0x5555555555555555; " +
			"0x100000000; 0x1234000000000000; 0xffff1234ffffffff; 0x8000000000000001; -0x80000000; 0x80000001; 0x0f0f0f0f0f0f0f0f"
	case "#halfword":
		list = "1; 65535; 65536; -1; 7, lsl #16; 7, lsl #32; 7, lsl #48; 7, lsl #64; 7, lsl #8"
	case "#0", "#0.0":
		list = name[1:] + "; 0; 0.0; 1; -0.0"
	case "#float@13", "#floats":
		list = "1.0; 2; -0.125; 31.0; 32.0; 0.1171875; 1.9375; 1.03125; 1.5e1; 0.0; 0x3f800000; 0x4004000000000000"
	case "#byte":
		list = "1; 0xa5; 255; 256; -128; -129; 3, lsl #0; 3, lsl #8; 3, lsl #16; 3, lsl #24; 3, lsl #32; 3, lsl #4"
	case "#byteOnOnes":
		list = "0xa5, msl #8; 255, msl #16; 1, msl #0; 1, msl #24; 256, msl #8"
	case "#bytes":
		list = "0; -1; 0xff00ff0000ffff00; 1; 0xfe"
	case "#lane":
		list = fmt.Sprint(v.size.bits()) + "; 0; 8; 16"
	case "#left", "#right":
		list = fmt.Sprintf("1; -1; 0; %d; %d; %d", v.size.bits()-1, v.size.bits(), v.size.bits()+1)
	default:
		list = "1; -1; 0; 2; 7; 8; 15; 16; 31; 32; 33; 63; 64; 65; 127; 128; 65535; 65536"
	}
	return strings.Split("#"+strings.ReplaceAll(list, "; ", "; #"), "; ")
}

func vectorSamples(s slot, v variant, r int) (all []string) {
	name, _, _ := strings.Cut(s.name, "*")
	add := func(first, count int, arrangement, index string) {
		registers := make([]string, max(count, 1))
		for i := range registers {
			registers[i] = fmt.Sprintf("v%d.%s", (first+i)%32, arrangement)
		}
		if text := strings.Join(registers, ", "); count > 0 {
			all = append(all, "{"+text+"}"+index)
		} else {
			all = append(all, text+index)
		}
	}
	if _, arrangement, isWhole := strings.Cut(name, "."); isWhole {
		lanes, size := v.arrangement(arrangement)
		fits := fmt.Sprintf("%d%c", lanes, sizeLetters[size])
		add(r, s.count, fits, "")
		add(31, s.count, fits, "")
		add(r, s.count, []string{"8b", "16b", "4h", "8h", "2s", "4s", "1d", "2d"}[(int64(r)+lanes+int64(s.count))%8], "")
		if s.count > 1 {
			all = append(all, fmt.Sprintf("{v3.%s-v%d.%[1]s}", fits, 2+s.count), fmt.Sprintf("{v3.%s, v5.%[1]s}", fits))
		}
		return all
	}
	letter := sizeLetters[v.size:][:1]
	if strings.HasSuffix(name, "[HL]") {
		letter = "4b"
	}
	for _, index := range []int{1, 0, 15 >> v.size, 16 >> v.size, 10 >> v.size, -1} {
		add(r&15, s.count, letter, fmt.Sprintf("[%d]", index))
	}
	add(16, s.count, letter, "[1]")
	add(r, s.count, sizeLetters[v.size^1:][:1], "[1]")
	return all
}

// sampleLines returns a line that fits f in the variant v, and then that line with each operand changed.
func sampleLines(f *form, v variant) []string {
	mnemonic := strings.Replace(f.mnemonic, branchOnCondition, "b.le", 1)
	choices, fitting := make([][]string, len(f.slots)), make([]string, len(f.slots))
	for i, s := range f.slots {
		choices[i] = samples(s, v, i)
		fitting[i] = choices[i][0]
	}
	lines := []string{mnemonic + " " + strings.Join(fitting, ", ")}
	for i := range choices {
		for _, choice := range choices[i][1:] {
			operands := slices.Clone(fitting)
			operands[i] = choice
			lines = append(lines, mnemonic+" "+strings.Join(operands, ", "))
		}
	}
	return lines
}

// onlyGNU matches the lines that GNU as takes, although the manual has no such form.
var onlyGNU = regexp.MustCompile(`^cm[pn] sp, w\d+$`)

func TestEveryFormAgreesWithGNU(t *testing.T) {
	isFitting := map[string]bool{}
	for _, forms := range theTable().forms {
		for _, f := range forms {
			if f.mnemonic == "adrp" { // which takes only symbols
				continue
			}
			for _, v := range f.variants {
				for i, line := range sampleLines(f, v) {
					isFitting[line] = isFitting[line] || i == 0
				}
			}
		}
	}
	lines := slices.Sorted(maps.Keys(isFitting))
	theirs, taken := gnuWords(t, lines), 0
	for _, line := range lines {
		word, err := assembleLine(line)
		want, isValid := theirs[line]
		_, isUnknown := errors.AsType[*asm.UnknownError](err)
		switch {
		case err == nil && !isValid:
			t.Errorf("%s is %08x, but as refuses it", line, word)
		case err == nil && word != want:
			t.Errorf("%s is %08x, but as makes it %08x", line, word, want)
		case err == nil:
			taken++
		case isFitting[line] || isValid && !isUnknown && !onlyGNU.MatchString(line):
			t.Errorf("%s: %v", line, err)
		}
	}
	t.Logf("of %d lines, %d are instructions", len(lines), taken)
}
