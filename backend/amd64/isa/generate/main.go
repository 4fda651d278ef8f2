// Generate writes encodings_table.go in the current directory: the forms of package isa that
// encodings.list names, as static data for the compiler's encoder.
package main

import (
	"fmt"
	"go/format"
	"os"
	"slices"
	"strings"

	"minicc/backend/amd64/isa"
)

const source, output = "encodings.list", "encodings_table.go"

func main() {
	list, err := os.ReadFile(source)
	var src []byte
	if err == nil {
		src, err = generate(string(list))
	}
	if err == nil {
		err = os.WriteFile(output, src, 0o666)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func generate(list string) ([]byte, error) {
	var src strings.Builder
	fmt.Fprintf(&src, "// Code generated from %s and the table in isa. DO NOT EDIT.\n\npackage amd64\n\n", source)
	for i, line := range strings.Split(list, "\n") {
		if words := strings.Fields(line); len(words) > 0 && words[0] != "#" {
			if err := declare(&src, words); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", source, i+1, err)
			}
		}
	}
	return format.Source([]byte(src.String()))
}

// declare writes the variables of one line.
func declare(src *strings.Builder, words []string) error {
	name, isNamed := strings.CutSuffix(words[0], ":")
	notation, mnemonics := "", words
	if isNamed && len(words) > 2 {
		notation, mnemonics = words[1], words[2:]
	}
	var values []string
	for _, mnemonic := range mnemonics {
		value, err := encoding(mnemonic, notation)
		if err != nil {
			return err
		}
		values = append(values, value)
	}
	switch {
	case !isNamed:
		for i, mnemonic := range mnemonics {
			fmt.Fprintf(src, "var %s = encoding%s\n", strings.TrimSuffix(mnemonic, "+"), values[i])
		}
	case len(values) == 1:
		fmt.Fprintf(src, "var %s = encoding%s\n", name, values[0])
	default:
		fmt.Fprintf(src, "var %s = [...]encoding{\n%s,\n}\n", name, strings.Join(values, ",\n"))
	}
	return nil
}

// encoding returns the Go for the form of a mnemonic with the given operands, or for its first.
func encoding(mnemonic, notation string) (string, error) {
	if mnemonic == "-" {
		return "{}", nil
	}
	mnemonic, suffixed := strings.CutSuffix(mnemonic, "+")
	forms := isa.Forms()[mnemonic]
	if forms == nil {
		forms = isa.Forms()[strings.TrimSuffix(mnemonic, "q")]
	}
	// The compiler reaches bytes by the opcode before that of the larger sizes.
	i := slices.IndexFunc(forms, func(f isa.Form) bool {
		return (notation == "" || f.Notation == notation) && (!suffixed || f.Sizes > 1)
	})
	if i < 0 {
		return "", fmt.Errorf("the table has no %s %s", mnemonic, notation)
	}
	f := &forms[i]
	return fmt.Sprintf("{%q, %#x, %#x, %s, %d, %s}", mnemonic, f.Prefix, f.Opcode, layout(f), f.Digit, traits(f, suffixed)), nil
}

func layout(f *isa.Form) string {
	position := func(field isa.Field) int {
		return slices.IndexFunc(f.Operands, func(o isa.Operand) bool { return o.Field == field })
	}
	switch reg, rm := position(isa.Reg), position(isa.RM); {
	case position(isa.InOpcode) >= 0:
		return "inOpcode"
	case rm < 0:
		return "bare"
	case reg < 0:
		return "digitRM"
	case rm < reg:
		return "rmReg"
	case rm < position(isa.VVVV):
		return "regRMV"
	}
	return "regRM"
}

func traits(f *isa.Form, suffixed bool) string {
	var names []string
	for _, trait := range []struct {
		name  string
		holds bool
	}{
		{"suffixed", suffixed}, {"byteForm", f.HasByteOpcode()},
		{"sse", f.Traits&(isa.SSE|isa.VEX) == isa.SSE}, {"vexOnly", f.Traits&isa.VEX != 0},
		{"always64", f.Traits&isa.Default64 != 0}, {"alwaysWide", f.Traits&isa.Wide != 0},
		{"indirect", len(f.Operands) > 0 && f.Operands[0].Indirect},
	} {
		if trait.holds {
			names = append(names, trait.name)
		}
	}
	if names == nil {
		return "0"
	}
	return strings.Join(names, " | ")
}
