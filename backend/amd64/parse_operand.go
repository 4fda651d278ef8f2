package amd64

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/amd64/isa"
	"minicc/backend/asm"
	"minicc/mid/il"
)

// An argument is an operand as it is written.
type argument struct {
	kind    argumentKind
	starred bool
	// reg is the register, or the base. In an address, each of the three may be absent.
	reg, index, segment writtenRegister
	scale               uint8
	// value is the immediate, or the displacement.
	value asm.Expr
}

type argumentKind uint8

const (
	registerArgument  argumentKind = iota
	memoryArgument                 // or the target of a branch
	immediateArgument              // with a dollar sign
)

// A writtenRegister is a register by one of its names. The zero value is none.
type writtenRegister struct {
	class isa.Class
	// number is the one in encodings.
	number uint8
	// size is in bytes. Only general and vector registers, and the instruction pointer, have one.
	size uint8
	// high marks ah, ch, dh and bh.
	high bool
}

func (r writtenRegister) isPresent() bool { return r != writtenRegister{} }

// isPointer reports whether r is the instruction pointer.
func (r writtenRegister) isPointer() bool { return r.class == isa.NoRegister && r.size != 0 }

// location returns the number of r for an [operand].
func (r writtenRegister) location() il.Location {
	if r.class == isa.NoRegister {
		return il.Nowhere
	}
	return il.Location(r.number)
}

// numberedRegisters are the names that end in a number.
var numberedRegisters = [...]struct {
	stem        string
	class       isa.Class
	size, count uint8
}{
	{"xmm", isa.Vector, 16, 16}, {"ymm", isa.Vector, 32, 16}, {"mm", isa.Multimedia, 0, 8},
	{"cr", isa.Control, 0, 16}, {"dr", isa.Debug, 0, 8}, {"db", isa.Debug, 0, 8},
}

// namedRegister looks up a name that has no percent sign.
func namedRegister(name string) (r writtenRegister, ok bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	for _, file := range numberedRegisters {
		if digits, found := strings.CutPrefix(name, file.stem); found {
			number, ok := registerNumber(digits, file.count)
			return writtenRegister{class: file.class, number: number, size: file.size}, ok
		}
	}
	for i := range generalNames {
		if number := slices.Index(generalNames[i][:], name); number >= 0 {
			return writtenRegister{class: isa.General, number: uint8(number), size: 1 << i}, true
		}
	}
	if i := slices.Index([]string{"ah", "ch", "dh", "bh"}, name); i >= 0 {
		return writtenRegister{class: isa.General, number: uint8(4 + i), size: 1, high: true}, true
	}
	if number := slices.Index(segmentNames[:], name); number >= 0 {
		return writtenRegister{class: isa.Segment, number: uint8(number)}, true
	}
	switch name = strings.ReplaceAll(name, " ", ""); {
	case name == "rip":
		return writtenRegister{size: 8}, true
	case name == "eip":
		return writtenRegister{size: 4}, true
	case name == "st":
		return writtenRegister{class: isa.X87}, true
	case strings.HasPrefix(name, "st(") && strings.HasSuffix(name, ")"):
		number, ok := registerNumber(name[len("st("):len(name)-1], 8)
		return writtenRegister{class: isa.X87, number: number}, ok
	}
	return r, false
}

func registerNumber(digits string, count uint8) (uint8, bool) {
	n, err := strconv.ParseUint(digits, 10, 8)
	return uint8(n), err == nil && uint8(n) < count && (digits[0] != '0' || len(digits) == 1)
}

// readRegister reads a name with its percent sign.
func readRegister(text string) (writtenRegister, error) {
	text = strings.TrimSpace(text)
	name, found := strings.CutPrefix(text, "%")
	r, ok := namedRegister(name)
	if !found || !ok {
		return r, asm.Unknown("the register '%s'", text)
	}
	return r, nil
}

// argument reads one operand into a.
func (p *parser) argument(a *argument, text string) (err error) {
	if text, a.starred = strings.CutPrefix(text, "*"); a.starred {
		text = strings.TrimSpace(text)
	}
	switch {
	case text == "":
		return errors.New("an operand is missing")
	case text[0] == '{' || text[len(text)-1] == '}':
		return asm.Unknown("the operand '%s' of AVX-512", text)
	case text[0] == '$':
		a.kind = immediateArgument
		a.value, err = p.out.Expr(text[1:])
		return err
	case text[0] != '%':
		return p.address(a, text)
	}
	name, address, hasSegment := strings.Cut(text, ":")
	r, err := readRegister(name)
	switch {
	case err != nil:
		return err
	case !hasSegment:
		a.kind, a.reg = registerArgument, r
		return nil
	case r.class != isa.Segment:
		return fmt.Errorf("'%s' is not a segment register", name)
	}
	a.segment = r
	return p.address(a, strings.TrimSpace(address))
}

// address reads "displacement(base, index, scale)", of which parts may be missing.
func (p *parser) address(a *argument, text string) (err error) {
	a.kind, a.scale = memoryArgument, 1
	displacement, registers := splitAddress(text)
	if registers == "" || displacement != "" {
		if a.value, err = p.out.Expr(displacement); err != nil || registers == "" {
			return err
		}
	}
	base, rest, _ := strings.Cut(registers, ",")
	index, scale, _ := strings.Cut(rest, ",")
	if base != "" {
		if a.reg, err = readRegister(base); err != nil {
			return err
		}
	}
	if index = strings.TrimSpace(index); strings.HasPrefix(index, "%") {
		if a.index, err = readRegister(index); err != nil {
			return err
		}
	} else if rest != "" && strings.TrimSpace(rest) != "1" {
		return fmt.Errorf("'%s' is not an address", text)
	}
	if strings.TrimSpace(scale) != "" {
		if a.scale, err = p.scale(scale); err != nil {
			return err
		}
	}
	if a.reg == (writtenRegister{class: isa.General, number: uint8(rdx), size: 2}) && text[0] == '(' && rest == "" {
		a.kind = registerArgument // a port
	} else if !a.isAddress() {
		return fmt.Errorf("'%s' is not an address", text)
	}
	return nil
}

// splitAddress returns the displacement, and what is within the brackets around the registers.
func splitAddress(text string) (displacement, registers string) {
	if !strings.HasSuffix(text, ")") {
		return text, ""
	}
	open, depth := len(text)-1, 1
	for depth > 0 && open > 0 {
		if open--; text[open] == ')' {
			depth++
		} else if text[open] == '(' {
			depth--
		}
	}
	if depth > 0 {
		return text, ""
	}
	registers = strings.TrimSpace(text[open+1 : len(text)-1])
	if !strings.HasPrefix(registers, "%") && !strings.HasPrefix(registers, ",") {
		return text, ""
	}
	// Templates say "8+%0", and the operand may have no displacement of its own.
	return strings.TrimSuffix(strings.TrimSpace(text[:open]), "+"), registers
}

func (p *parser) scale(text string) (uint8, error) {
	e, err := p.out.Expr(text)
	if err != nil {
		return 0, err
	}
	if n, ok := known(e); ok && (n == 1 || n == 2 || n == 4 || n == 8) {
		return uint8(n), nil
	}
	return 0, fmt.Errorf("the scale '%s' is not 1, 2, 4 or 8", strings.TrimSpace(text))
}

// isAddress reports whether the base and the index of a can be encoded.
func (a *argument) isAddress() bool {
	base, index := a.reg, a.index
	canAddress := func(r writtenRegister) bool { return r.class == isa.General && r.size >= 4 }
	switch {
	case base.isPointer():
		return !index.isPresent()
	case base.isPresent() && !canAddress(base):
		return false
	case !index.isPresent() || index.class == isa.Vector:
		return true
	}
	return canAddress(index) && index.location() != rsp && (!base.isPresent() || base.size == index.size)
}

func (a *argument) hasShortAddress() bool { return a.reg.size == 4 || a.index.size == 4 }

// isBare reports whether a is an expression and no more.
func (a *argument) isBare() bool {
	return a.kind == memoryArgument && !a.reg.isPresent() && !a.index.isPresent()
}

// known returns the value of e if it needs no fixup.
func known(e asm.Expr) (int64, bool) {
	n, ok := e.Constant()
	return n, ok && e.Modifier == ""
}
