// Package inline says what the words of GNU C's asm statements mean on a target: the letters of
// constraints, the names of registers, and the modifiers in a template. Each target's asmwords has the facts, and
// both ends of the compiler ask it: sema to check a statement, and the back end to place and spell its operands.
package inline

import (
	"fmt"
	"strconv"
	"strings"

	"minicc/mid/il"
)

// Target holds the facts of one machine. Its registers are Numbered as the back end numbers them.
type Target struct {
	// Ints, Vectors and Stack are its register files, with the registers that the compiler keeps back. Stack is the x87's.
	Ints, Vectors, Stack       il.RegSet
	StackPointer, FramePointer il.Location
	// VectorLetter is the constraint for any of Vectors.
	VectorLetter string
	// Modifiers holds the letters that may stand between % and the number of an operand.
	Modifiers string
	// Whole is the modifier for all of a general register.
	Whole byte
	// HasDialects is set if a template may have alternatives, as in {att|intel}.
	HasDialects bool
	// MarksRegisters is set if the name of a register follows a %.
	MarksRegisters bool
	// AddressesFreely is set if an instruction reaches the frame, a symbol, or the sum of two registers by itself.
	AddressesFreely bool
	// Idioms are the instructions that the compiler adds around a template.
	Idioms Idioms

	// Letter returns what the first letter of s allows, and its length, which is 0 if there is no such letter.
	Letter func(s string) (Places, int)
	// LetterAccepts reports whether a letter for constants allows n.
	LetterAccepts func(letter byte, n int64) bool
	// Lookup returns the register that has a bare name.
	Lookup func(name string) (il.Location, bool)
	// Conditions lists those of flag outputs, each between spaces.
	Conditions string

	// After returns the register that follows reg in a pair or a list. It is Nowhere if none can start at reg.
	After func(reg il.Location) il.Location
	// Register spells reg, which holds a t. It returns "" if the modifier, which may be 0, does not apply.
	Register func(reg il.Location, t il.Type, modifier byte) string
	// Constant does so for a number or a symbol, given its bare text.
	Constant func(text string, t il.Type, modifier byte) string
	// Memory does so for a t at an offset from a register, given the text of the register.
	Memory func(base string, offset int64, t il.Type, modifier byte) string
	// Reaches reports whether that offset fits any instruction that accesses a t.
	Reaches func(offset int64, t il.Type) bool
}

// Idioms are formats of pieces of templates. In each, an operand is given by its number.
type Idioms struct {
	// Test sets operand 1 to whether the flags meet the condition 2.
	Test string
	// Set sets operand 1 to the number 2, and leaves the flags alone. Jump goes to a label.
	Set, Jump string
	// MoveInt and MoveVector copy all of the register 2 to the register 1. If the target AddressesFreely, one may be memory.
	MoveInt, MoveVector string
	// SaveFramePointer and RestoreFramePointer keep it on the stack meanwhile.
	SaveFramePointer, RestoreFramePointer string
}

// Places is what one alternative of a constraint allows.
type Places struct {
	Registers il.RegSet
	// Memory allows memory; with BaseOnly, only at the address in one register.
	Memory, BaseOnly bool
	// Symbol allows the address of a symbol as a constant; with PrefersSymbol, even rather than a register.
	Symbol, PrefersSymbol bool
	// Numbers holds the letters that allow integer constants.
	Numbers string
	// Tie and After are one more than the number of the operand whose register it must have, or follow. They may be zero.
	Tie, After int
	// Condition is that of a flag output.
	Condition string
}

// AllowsConstants reports whether some constant may stand in the text.
func (p Places) AllowsConstants() bool { return p.Symbol || p.Numbers != "" }

// Add allows what q does too.
func (p *Places) Add(q Places) {
	if q.Memory {
		p.BaseOnly = q.BaseOnly && (p.BaseOnly || !p.Memory)
	}
	p.Registers, p.Memory, p.Numbers = p.Registers|q.Registers, p.Memory || q.Memory, p.Numbers+q.Numbers
	p.Symbol, p.PrefersSymbol = p.Symbol || q.Symbol, p.PrefersSymbol || q.PrefersSymbol
	p.Tie, p.After, p.Condition = max(p.Tie, q.Tie), max(p.After, q.After), max(p.Condition, q.Condition)
}

// Parse reads one alternative of a constraint, in the form of [il.AsmOperand.Places].
func (t *Target) Parse(s string) (p Places, err error) {
	if condition, ok := strings.CutPrefix(s, "@cc"); ok {
		if condition == "" || strings.Contains(condition, " ") || !strings.Contains(t.Conditions, " "+condition+" ") {
			return p, fmt.Errorf("'%s' is no condition of the flags", condition)
		}
		return Places{Condition: condition}, nil
	}
	for n := 0; s != ""; s = s[n:] {
		var q Places
		if q, n = t.first(s); n == 0 {
			return p, fmt.Errorf("the asm constraint '%s' is not supported", s[:1])
		}
		p.Add(q)
	}
	return p, nil
}

func (t *Target) first(s string) (Places, int) {
	if index, n := leadingNumber(s); n > 0 {
		return Places{Tie: index + 1}, n
	}
	switch s[0] {
	case '^':
		if index, n := leadingNumber(s[1:]); n > 0 {
			return Places{After: index + 1}, 1 + n
		}
	case '{':
		name, _, isClosed := strings.Cut(s[1:], "}")
		if reg, ok := t.Named(name); ok && isClosed {
			return Places{Registers: il.Regs(reg)}, len(name) + 2
		}
	case 'r':
		return Places{Registers: t.Ints}, 1
	case 'm', 'o', 'V', '<', '>':
		return Places{Memory: true}, 1
	case 'i':
		return Places{Numbers: "n", Symbol: true}, 1
	case 'n':
		return Places{Numbers: "n"}, 1
	case 's':
		return Places{Symbol: true}, 1
	case 'p':
		return Places{Registers: t.Ints, Symbol: t.AddressesFreely, PrefersSymbol: t.AddressesFreely}, 1
	case 'g':
		return Places{Registers: t.Ints, Memory: true, Numbers: "n", Symbol: true}, 1
	case 'X':
		return Places{Registers: t.Ints | t.Vectors, Memory: true, Numbers: "n", Symbol: true, PrefersSymbol: true}, 1
	case 'E', 'F': // a floating-point constant, for which the other letters must do
		return Places{}, 1
	}
	return t.Letter(s)
}

// leadingNumber returns the number of at most three digits that s starts with, and its length.
func leadingNumber(s string) (number, length int) {
	for ; length < min(len(s), 3) && '0' <= s[length] && s[length] <= '9'; length++ {
		number = 10*number + int(s[length]-'0')
	}
	return number, length
}

// Accepts reports whether p allows the integer constant n.
func (t *Target) Accepts(p Places, n int64) bool {
	for i := range len(p.Numbers) {
		if p.Numbers[i] == 'n' || t.LetterAccepts(p.Numbers[i], n) {
			return true
		}
	}
	return false
}

// Named returns the register that has a name in a list of clobbers, or in the declaration of a register variable.
func (t *Target) Named(name string) (il.Location, bool) {
	return t.Lookup(strings.TrimLeft(name, "%#"))
}

// Name returns the usual name of a register.
func (t *Target) Name(reg il.Location) string {
	return strings.TrimPrefix(t.Register(reg, il.I64, 0), "%")
}

// Constraint returns the one that allows only reg.
func (t *Target) Constraint(reg il.Location) string { return "{" + t.Name(reg) + "}" }

// Allowed returns the registers that a valid constraint without alternatives allows.
func (t *Target) Allowed(constraint string) il.RegSet {
	p, _ := t.Parse(constraint)
	return p.Registers
}

// Clobbered returns the registers that are lost if the one with the name is. The x87's go together.
func (t *Target) Clobbered(name string) il.RegSet {
	switch reg, ok := t.Named(name); {
	case !ok:
		return 0
	case t.Stack.Has(reg):
		return t.Stack
	default:
		return il.Regs(reg)
	}
}

// Numbered returns n if name is the prefix and then n, which is below the limit.
func Numbered(name, prefix string, limit int) (il.Location, bool) {
	digits, ok := strings.CutPrefix(name, prefix)
	n, length := leadingNumber(digits)
	return il.Location(n), ok && length > 0 && n < limit && digits == strconv.Itoa(n)
}

// Negated returns the text of the negative of a number, or "" for a symbol.
func Negated(text string) string {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return ""
	}
	return strconv.FormatInt(-n, 10)
}
