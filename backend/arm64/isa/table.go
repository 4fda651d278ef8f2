// Package isa is the instruction set of AArch64: one table, instructions.txt, and the reader of GNU syntax that it drives.
//
// A statement goes in, and comes out as the word that GNU as makes of it, or as an error. The compiler's
// own encoder gets its rows from the same table when it is generated, so the table is only read at run time
// if a program has assembly in it.
//
//	table.go       the table's text to forms
//	syntax.go      a statement's text to operands
//	parser.go      the search for a form that takes them
//	slot.go        the kinds of operand that forms have; register.go, number.go and address.go encode them
//	relocation.go  the modifiers such as :lo12:
//	immediate.go   the constants that have special encodings, which the compiler needs to know too
//	encoder.go     the rows for the compiler
package isa

import (
	_ "embed"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed instructions.txt
var tableText string

// table is instructions.txt, once it has been read.
type table struct {
	forms map[string][]*form           // by mnemonic
	names map[string]map[string]uint32 // the bits of each name in each set
	// starred holds the forms for the compiler, and starredNames the sets and names, in the order of the text.
	starred      []*form
	starredNames [][2]string
}

var theTable = sync.OnceValue(readTable)

// form is one way to write an instruction.
type form struct {
	mnemonic string
	opcode   uint32
	*shape
}

// shape is what the forms under one heading share.
type shape struct {
	slots    []slot
	variants []variant
	field    string // that tells the size
	wideBits uint32
	suffix   string // of the compiler's names
}

// variant is one choice of the sizes that a shape leaves open.
type variant struct {
	size size
	long bool   // vectors have 128 bits
	wide bool   // R is an x register
	bits uint32 // that the choice flips in the opcode
}

// size is the logarithm of a number of bytes.
type size uint32

const (
	byteSize size = iota
	halfSize
	singleSize
	doubleSize
	quadSize

	sizeLetters = "bhsdq"
)

func (s size) bytes() int64 { return 1 << s }
func (s size) bits() int64  { return 8 << s }

const (
	wideBit    = 1 << 31
	longBit    = 1 << 30
	scalarBits = 0x50000000 // that make the scalar form of an instruction on vectors
)

// sizeBits returns the value of the named field for a size.
func sizeBits(field string, s size) uint32 {
	n := uint32(s)
	switch field {
	case "implied":
		return 0
	case "size":
		return n << 22
	case "size10":
		return n << 10
	case "sz":
		return n & 1 << 22
	case "ftype":
		return (n ^ 2) << 22
	case "sf+ftype":
		return n&1<<31 | n&1<<22
	case "access":
		return n<<30 | n>>2<<23
	case "opc":
		return (n - 2) << 30
	case "opc2":
		return (n - 2) << 31
	case "immh":
		return 8 << n << 16
	case "imm5":
		return 1 << n << 16
	case "cmode":
		return [...]uint32{0xe000, 0x8000, 0}[n]
	case "lane":
		return [...]uint32{0, 0x4000, 0x8000, 0x8400}[n]
	}
	panic("instructions.txt has no field " + field)
}

// A family is a shape that a heading stands for, and how its forms differ from the rows as they are written.
type family struct {
	*shape
	ending string // of the mnemonics
	bits   uint32
}

func readTable() *table {
	t := &table{forms: make(map[string][]*form, 1024), names: map[string]map[string]uint32{}}
	var families []family
	var set string
	for line := range strings.Lines(tableText) {
		switch text := strings.TrimSpace(line); {
		case text == "" || text[0] == '/':
		case line[0] == '=':
			set = text[len("= "):]
			t.names[set] = map[string]uint32{}
		case line[0] != '\t':
			set, families = "", readHeading(text)
		default:
			for entry := range strings.FieldsSeq(text) {
				t.addEntry(entry, set, families)
			}
		}
	}
	return t
}

func (t *table) addEntry(entry, set string, families []family) {
	entry, isStarred := strings.CutPrefix(entry, "*")
	name, value, _ := strings.Cut(entry, "=")
	bits, isSystem := systemRegister(value)
	if !isSystem {
		bits = number(value, 16)
	}
	if set != "" {
		if t.names[set][name] = bits; isStarred {
			t.starredNames = append(t.starredNames, [2]string{set, name})
		}
		return
	}
	for i, f := range families {
		form := &form{name + f.ending, bits | f.bits, f.shape}
		if t.forms[form.mnemonic] = append(t.forms[form.mnemonic], form); isStarred && i == 0 {
			t.starred = append(t.starred, form)
		}
	}
}

// number reads a number of the table.
func number(text string, base int) uint32 {
	n, err := strconv.ParseUint(text, base, 32)
	if err != nil {
		panic("instructions.txt: " + err.Error())
	}
	return uint32(n)
}

func readHeading(text string) []family {
	operands, options, _ := strings.Cut(text, " ; ")
	s := shape{field: "implied", wideBits: wideBit}
	sizes, scalarSizes, isSuffixed := "b", "", false
	for option := range strings.FieldsSeq(options) {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "as":
			s.suffix = value
		case "x":
			s.wideBits = number(value, 16)
		case "scalar":
			scalarSizes = value
		case "suffixed":
			isSuffixed = true
		default:
			s.field, sizes = key, value
		}
	}
	if isSuffixed {
		s.wideBits = 1 << 30
		narrow := s.taking(strings.ReplaceAll(operands, "R", "W"), sizes)
		return []family{{narrow, "b", 0}, {narrow, "h", 1 << 30}, {s.taking(operands, sizes), "", 2 << 30}}
	}
	families := []family{{shape: s.taking(operands, sizes)}}
	if strings.Contains(operands, ".H") {
		families = append(families, family{families[0].half(true), "2", 0})
		families[0].shape = families[0].half(false)
	}
	if scalarSizes != "" {
		families = append(families, family{s.taking(scalarOperands(operands), scalarSizes), "", scalarBits})
	}
	return families
}

// scalarOperands puts scalars in the place of whole vectors.
func scalarOperands(operands string) string {
	parts := strings.Split(operands, ", ")
	for i, part := range parts {
		switch name, arrangement, _ := strings.Cut(part[1:], "."); arrangement {
		case "T", "H":
			parts[i] = "F" + name
		case "W":
			parts[i] = "L" + name
		}
	}
	return strings.Join(parts, ", ")
}

// taking returns s with the given operands, in each of the given sizes.
func (s shape) taking(operands, sizes string) *shape {
	hasLength, hasWidth := false, false
	if operands != "-" {
		for name := range strings.SplitSeq(operands, ", ") {
			slot := newSlot(name)
			s.slots, hasLength, hasWidth = append(s.slots, slot), hasLength || slot.hasLength, hasWidth || slot.hasWidth
		}
	}
	for name := range strings.SplitSeq(sizes, ",") {
		v := variant{size: size(strings.IndexByte(sizeLetters, name[len(name)-1]))}
		v.bits = sizeBits(s.field, v.size)
		long, wide := variant{v.size, true, false, v.bits | longBit}, variant{v.size, false, true, v.bits | s.wideBits}
		switch {
		case hasWidth:
			s.variants = append(s.variants, wide, v)
		case !hasLength:
			s.variants = append(s.variants, v)
		case len(name) == 1 && v.size < doubleSize:
			s.variants = append(s.variants, long, v)
		case len(name) == 1 || bits.TrailingZeros32(number(name[:len(name)-1], 10))+int(v.size) == int(quadSize):
			s.variants = append(s.variants, long)
		default:
			s.variants = append(s.variants, v)
		}
	}
	return &s
}

// half returns s with only the variants that work on the upper half of a vector, or only the others.
func (s shape) half(upper bool) *shape {
	s.variants = slices.DeleteFunc(slices.Clone(s.variants), func(v variant) bool { return v.long != upper })
	return &s
}
