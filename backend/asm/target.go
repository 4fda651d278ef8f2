package asm

import (
	"fmt"
	"strings"

	"minicc/backend/obj"
)

// Target is what the assembler needs to know of a machine.
type Target interface {
	Architecture() *obj.Architecture
	Dialect() Dialect
	// AppendPadding appends n bytes of instructions that do nothing.
	AppendPadding(code []byte, n int64) []byte
	// RelocName returns the ABI's name for a type of relocation.
	RelocName(typ uint32) string
	// NewParser returns a reader of instructions for one text.
	NewParser(out Stream) Parser
}

// A Dialect holds what GNU as does differently from machine to machine, apart from instructions.
type Dialect struct {
	HashComments     bool  // '#' starts a comment anywhere, and not only where a statement could; '/' does there
	WordSize         int   // of .word
	AlignIsExponent  bool  // .align is .p2align, and not .balign
	InstructionAlign int64 // also the unit of distances in unwinding rules
	// ArgumentMarks count as letters in telling whether a space separates two arguments of a macro.
	ArgumentMarks string
	// NopBytes, as the filling of an alignment in code, ask for the best padding.
	NopBytes []byte
	// SkipPadding, if not nil, appends a jump over n bytes of padding, itself included, if that is quicker.
	SkipPadding func(code []byte, n int64) []byte
}

// A Parser reads the instructions of one machine.
type Parser interface {
	// Instruction assembles a statement that has no labels or comments, and whose character
	// constants have become numbers. The mnemonic is its first word, in lower case. Directives
	// that the assembler does not know come here too, with their dot.
	Instruction(mnemonic, operands string) error
	// Patch puts the value of a fixup whose Size is 0 into the instruction at the start of code.
	Patch(code []byte, f Fixup, value int64) error
	// DataReloc returns the relocation for a datum of size bytes, or 0 if there is none.
	// A relative datum holds the distance from itself.
	DataReloc(size int, modifier string, relative bool) uint32
	// DwarfRegister returns the number by which unwinding rules know a register, as written.
	DwarfRegister(name string) (number int64, ok bool)
}

// A Stream reads expressions for a Parser, and takes its instructions.
type Stream interface {
	// Expr parses all of text. In it "." is the place of the next byte.
	Expr(text string) (Expr, error)
	// ExprPrefix parses as much of text as makes an expression: of "8+x(%rip)" it leaves "(%rip)".
	ExprPrefix(text string) (e Expr, rest string, err error)
	// Emit appends a copy of one instruction.
	Emit(code []byte, fixups ...Fixup)
	// Relax appends the short form if its fixup needs no relocation and fits, and else the long one.
	Relax(short, long Form)
	// Literal puts a datum of size bytes in the section's literal pool, and returns its address.
	Literal(value Expr, size int) Expr
	// Warnf reports what is doubtful but has a meaning.
	Warnf(format string, args ...any)
}

// A Form is one encoding of a branch. Its Fixup is Relative and has a Size.
type Form struct {
	Code  []byte
	Fixup Fixup
}

// A Fixup is a field of an instruction whose value is not known yet. The field holds zero.
type Fixup struct {
	Offset int // of the field in the instruction
	Value  Expr
	// Size is that of a field that is a plain little-endian number. [Parser.Patch] fills in the others.
	Size int
	// Signed is set if the processor extends the sign of such a field, as it does if it is Relative.
	Signed bool
	// Kind means what the Parser wants it to.
	Kind uint32
	// Relative is set if the field holds Value less the address of the field.
	Relative bool
	// Reloc is the relocation to leave if the assembler cannot settle Value. With 0 that is an error.
	Reloc uint32
	// ForLinker leaves the relocation even if Value is in the same section: for pages and table entries.
	ForLinker bool
	// ThreadLocal marks the symbol as thread-local, and implies ForLinker.
	ThreadLocal bool
}

// An Expr is a number, or something that will be a number or an address once all is laid out.
type Expr struct {
	// Modifier is that of "x@GOTPCREL" or ":lo12:x", in lower case and without the marks; or "".
	Modifier string

	term   *term // or nil
	addend int64
}

// Number returns n as an expression.
func Number(n int64) Expr { return Expr{addend: n} }

// Constant returns the value of e, apart from its Modifier, if that is known already.
func (e Expr) Constant() (int64, bool) { return e.addend, e.term == nil }

// Plus returns e + n.
func (e Expr) Plus(n int64) Expr {
	e.addend += n
	return e
}

// Names reports whether e is the symbol of that name, plus a number.
func (e Expr) Names(name string) bool {
	return e.term != nil && e.term.symbol != nil && e.term.symbol.name == name
}

// An UnknownError says that the text may be right, but has something that minicc does not know.
// Another assembler may be asked then. All other errors say that the text is wrong.
type UnknownError struct{ What string }

func (e *UnknownError) Error() string { return "the built-in assembler does not know " + e.What }

// Unknown returns an [UnknownError] for a phrase such as "the instruction 'vpermb'".
func Unknown(format string, args ...any) error { return &UnknownError{fmt.Sprintf(format, args...)} }

// SplitOperands cuts text at the commas that are outside all brackets and strings, and trims the parts.
func SplitOperands(text string) []string {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	parts := make([]string, 0, 4)
	depth, start := 0, 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i = endOfString(text, i) - 1
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ',':
			if depth == 0 {
				parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
			}
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

// endOfString returns the index after the string that opens at text[start], or the length of text.
func endOfString(text string, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}
