package isa

import (
	"bytes"
	"fmt"
	"go/format"
	"slices"
	"strings"
)

// EncoderSource returns opcodes.go of package arm64: the rows of the table that have a star, as that package's encodings.
func EncoderSource() ([]byte, error) {
	var out bytes.Buffer
	out.WriteString("// Code generated from isa/instructions.txt. DO NOT EDIT.\n\npackage arm64\n\nvar (\n")
	t := theTable()
	for _, f := range t.starred {
		mnemonic, _, _ := strings.Cut(f.mnemonic, ".")
		fmt.Fprintf(&out, "%s%s = encoding{%q, %#08x, %s, %s}\n", mnemonic, f.suffix, mnemonic, f.opcode, f.sizing(), f.layout())
	}
	out.WriteString("\n")
	for _, n := range t.starredNames {
		name := strings.ReplaceAll(n[1], "_el", "EL")
		fmt.Fprintf(&out, "%s = operand{kind: keywordOperand, text: %q, bits: %#x}\n", name, n[1], t.names[n[0]][n[1]])
	}
	out.WriteString(")\n")
	return format.Source(out.Bytes())
}

// sizing names the fields that the encoder derives from the types of the operands. The others are its caller's task.
func (s *shape) sizing() string {
	var sizings []string
	add := func(name string, holds bool) {
		if holds {
			sizings = append(sizings, name)
		}
	}
	hasWidth := slices.ContainsFunc(s.slots, func(s slot) bool { return s.hasWidth })
	add("byWidth", hasWidth && s.wideBits&wideBit != 0 || s.field == "sf+ftype")
	add("byWidthTwice", hasWidth && s.wideBits == wideBit|1<<22)
	add("byPrecision", s.field == "sz" || strings.HasSuffix(s.field, "ftype"))
	add("byLane", s.field == "size")
	add("byLength", slices.ContainsFunc(s.slots, func(s slot) bool { return s.hasLength && !strings.HasSuffix(s.name, ".H") }))
	add("fixed", sizings == nil)
	return strings.Join(sizings, "|")
}

// layout names the order of the fields that hold registers.
func (s *shape) layout() string {
	var order []byte
	for _, slot := range s.slots {
		if slot.fields != "" {
			order = append(order, map[int]byte{0: 'd', 5: 'n', 10: 'a', 16: 'm'}[fieldOf(slot.fields[0])])
		}
	}
	for _, layout := range []string{"dnma", "nm"} {
		if strings.HasPrefix(layout, string(order)) {
			return layout
		}
	}
	return string(order)
}
