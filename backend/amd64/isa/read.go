package isa

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
)

var (
	//go:embed general.txt
	generalText string
	//go:embed x87.txt
	x87Text string
	//go:embed vector.txt
	vectorText string
)

// Forms returns the forms of each mnemonic, in the table's order. It reads the table when it is first
// called, and the caller must not change the result.
var Forms = sync.OnceValue(func() map[string][]Form {
	const roomForMnemonics = 1600
	r := reader{forms: make(map[string][]Form, roomForMnemonics), alternatives: map[string][]Form{}}
	for _, text := range [...]string{generalText, x87Text, vectorText} {
		r.read(text)
	}
	return r.forms
})

// A reader panics at a mistake in the table, which every test of the assembler then shows.
type reader struct {
	forms        map[string][]Form
	alternatives map[string][]Form // by <name>
}

func (r *reader) read(text string) {
	var row Form
	var add func(Form)
	continued := false
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "#" {
			continue
		}
		if !continued {
			row, add = r.startRow(words[0], words[1])
			words = words[2:]
		}
		for ; len(words) > 0; words = words[2:] {
			f, opcode := row, ""
			f.Mnemonic = strings.TrimPrefix(words[0], "-")
			opcode, continued = strings.CutSuffix(words[1], ",")
			f.setOpcode(opcode)
			r.expand(f, add)
		}
	}
}

// startRow returns what the forms of a row share, and the function that takes each of them.
func (r *reader) startRow(operands, traits string) (row Form, add func(Form)) {
	if operands[0] == '<' {
		return row, func(f Form) { r.alternatives[operands] = append(r.alternatives[operands], f) }
	}
	row.Notation = operands
	row.setTraits(traits)
	if operands != "-" {
		for code := range strings.SplitSeq(operands, ",") {
			row.Operands = append(row.Operands, readOperand(code))
		}
	}
	if row.Traits&SSE == 0 {
		return row, r.add
	}
	legacy, multimedia := withoutVEX(row.Operands, Vector), withoutVEX(row.Operands, Multimedia)
	return row, func(f Form) {
		vex := f
		vex.Mnemonic, vex.Traits = "v"+f.Mnemonic, f.Traits|VEX
		r.add(vex)
		f.Operands = legacy
		r.add(f)
		if f.Traits&MMX != 0 {
			f.Operands, f.Prefix, f.Traits = multimedia, 0, f.Traits&^SSE
			r.add(f)
		}
	}
}

func (r *reader) add(f Form) { r.forms[f.Mnemonic] = append(r.forms[f.Mnemonic], f) }

// withoutVEX returns the operands of the older encoding, with the given class in place of vector registers.
func withoutVEX(operands []Operand, class Class) []Operand {
	older := slices.DeleteFunc(slices.Clone(operands), func(o Operand) bool { return o.Field == VVVV })
	for i := range older {
		if o := &older[i]; o.Class == Vector && class == Vector {
			o.Size = 'o'
		} else if o.Class == Vector {
			o.Class, o.Size = class, 0
		}
	}
	return older
}

// expand adds a form for each choice among the alternatives in the mnemonic of f.
func (r *reader) expand(f Form, add func(Form)) {
	start, end := strings.IndexByte(f.Mnemonic, '<'), strings.IndexByte(f.Mnemonic, '>')+1
	if start < 0 {
		add(f)
		return
	}
	alternatives := r.alternatives[f.Mnemonic[start:end]]
	if alternatives == nil {
		panic("no alternatives for " + f.Mnemonic)
	}
	for _, part := range alternatives {
		whole := f
		whole.Mnemonic = f.Mnemonic[:start] + part.Mnemonic + f.Mnemonic[end:]
		whole.Traits |= part.Traits
		whole.Prefix += part.Prefix
		whole.Opcode += part.Opcode
		whole.Digit += part.Digit
		whole.Immediate += part.Immediate
		r.expand(whole, add)
	}
}

func readOperand(code string) Operand {
	for _, literal := range literals {
		if literal.name == code {
			return literal.operand
		}
	}
	code, indirect := strings.CutPrefix(code, "*")
	o := codes[code[0]]
	if o == (Operand{}) || len(code) > 2 {
		panic("no such operand: " + code)
	}
	if o.Indirect = indirect; len(code) == 2 {
		o.Size = code[1]
	}
	return o
}

// Suffixes are the letters for operands of 1, 2, 4 and 8 bytes.
const Suffixes = "bwlq"

func (f *Form) setTraits(text string) {
words:
	for word := range strings.SplitSeq(text, ",") {
		for _, known := range traitWords {
			if known.word == word {
				f.Traits |= known.trait
				continue words
			}
		}
		for _, suffix := range word {
			f.Sizes |= 1 << strings.IndexRune(Suffixes, suffix)
		}
	}
}

func (f *Form) setOpcode(text string) {
	const fwait = "9b"
	for {
		prefix, rest, found := strings.Cut(text, ".")
		if !found {
			break
		}
		switch text = rest; prefix {
		case "w":
			f.Traits |= Wide
		case "l":
			f.Traits |= Long
		case fwait:
			f.Traits |= Waits
		default:
			f.Prefix = byte(hexadecimal(prefix))
		}
	}
	text, immediate, implied := strings.Cut(text, ":")
	if implied {
		f.Traits |= ImpliedImmediate
	}
	opcode, digit, _ := strings.Cut(text, "/")
	f.Opcode, f.Digit, f.Immediate = hexadecimal(opcode), byte(hexadecimal(digit)), byte(hexadecimal(immediate))
}

func hexadecimal(text string) uint32 {
	if text == "" {
		return 0
	}
	n, err := strconv.ParseUint(text, 16, 32)
	if err != nil {
		panic(err)
	}
	return uint32(n)
}
