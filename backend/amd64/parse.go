package amd64

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"minicc/backend/amd64/isa"
	"minicc/backend/asm"
)

// parser assembles instructions in AT&T syntax. It reads the operands (parse_operand.go), takes the
// first form of the table that fits them (parse_match.go), and encodes it (parse_encode.go).
type parser struct {
	out asm.Stream
	// The instruction so far.
	code   []byte
	fixups []asm.Fixup
}

func (*target) Dialect() asm.Dialect {
	return asm.Dialect{HashComments: true, WordSize: 2, InstructionAlign: 1, ArgumentMarks: `"\%*-([{`, NopBytes: []byte(nops[1]), SkipPadding: skipPadding}
}

func (*target) NewParser(out asm.Stream) asm.Parser { return &parser{out: out} }

// A statement is an instruction as it is written.
type statement struct {
	// args are in Intel's order.
	args []argument
	// The prefixes that are written before the mnemonic.
	segment                            byte
	repeat                             string
	lock, address32, data16, rex, rexW bool
	// isLong asks for a jump with a distance of four bytes.
	isLong bool
}

const longJumpPrefix = "{disp32} "

func (p *parser) Instruction(mnemonic, operands string) error {
	if strings.HasPrefix(mnemonic, ".") {
		return directive(mnemonic, strings.TrimSpace(operands))
	}
	var s statement
	if rest, ok := strings.CutPrefix(operands, longJumpPrefix+"j"); ok && mnemonic == "" {
		end := strings.IndexAny(rest+" ", " \t")
		s.isLong, mnemonic, operands = true, "j"+strings.ToLower(rest[:end]), rest[end:]
	}
	for {
		if isPrefix, err := s.takePrefix(mnemonic); err != nil {
			return err
		} else if !isPrefix {
			break
		}
		if operands = strings.TrimSpace(operands); operands == "" {
			p.out.Emit(s.lonePrefixes())
			return nil
		}
		end := strings.IndexAny(operands+" ", " \t")
		mnemonic, operands = strings.ToLower(operands[:end]), operands[end:]
	}
	return p.instruction(&s, mnemonic, operands)
}

// instruction assembles what follows the prefixes of s.
func (p *parser) instruction(s *statement, mnemonic, operands string) error {
	if mnemonic == "" || strings.HasPrefix(operands, ",p") { // as in "{vex} vpdpbusd" and "jne,pt"
		return asm.Unknown("the instruction '%s%s'", mnemonic, operands)
	}
	exact, suffixed, size := lookUp(mnemonic)
	if exact == nil && suffixed == nil {
		return asm.Unknown("the instruction '%s'", mnemonic)
	}
	texts := asm.SplitOperands(operands)
	s.args = make([]argument, len(texts))
	for i, text := range texts {
		if err := p.argument(&s.args[len(texts)-1-i], text); err != nil {
			return err
		}
	}
	m, found := s.choose(exact, 0)
	if !found {
		m, found = s.choose(suffixed, size)
	}
	switch {
	case !found && len(texts) == 0:
		return asm.Unknown("a form of '%s' without operands", mnemonic)
	case !found:
		return asm.Unknown("a form of '%s' that takes '%s'", mnemonic, strings.Join(texts, ", "))
	case s.isLong && !(m.form.Has(isa.Relative) && m.form.Operands[0].Size == 'v'):
		return asm.Unknown("the instruction '%s%s%s'", longJumpPrefix, mnemonic, operands)
	case m.isGuess && m.form.Traits&isa.SSE == 0:
		p.out.Warnf("neither a suffix nor a register gives the size of '%s', so it works on 4 bytes", mnemonic)
	}
	if err := s.checkPrefixes(m.form, m.size); err != nil {
		return err
	}
	return p.encode(s, m.form, m.size)
}

// lookUp returns the forms of a mnemonic, and those that it has if its last letter is the suffix for size.
func lookUp(mnemonic string) (exact, suffixed []isa.Form, size int64) {
	forms := isa.Forms()
	if last := len(mnemonic) - 1; last > 0 {
		if i := strings.IndexByte(isa.Suffixes, mnemonic[last]); i >= 0 {
			suffixed, size = forms[mnemonic[:last]], 1<<i
		}
	}
	return forms[mnemonic], suffixed, size
}

func directive(name, operands string) error {
	switch {
	case name == ".code64" && operands == "", name == ".att_syntax" && (operands == "" || operands == "prefix"):
		return nil
	case name == ".att_syntax":
		name += " " + operands
	}
	return asm.Unknown("the directive '%s'", name)
}

// segmentNames and segmentPrefixes are in the order of the registers' numbers.
var (
	segmentNames    = [...]string{"es", "cs", "ss", "ds", "fs", "gs"}
	segmentPrefixes = [...]byte{0x26, 0x2e, 0x36, 0x3e, fsPrefix, 0x65}
)

const extraSegment, stackSegment, dataSegment = 0, 2, 3

// takePrefix records word if it is a prefix.
func (s *statement) takePrefix(word string) (isPrefix bool, err error) {
	var hasOne bool
	switch word {
	case "lock":
		hasOne, s.lock = s.lock, true
	case "rep", "repe", "repz", "repne", "repnz", "xacquire", "xrelease", "bnd":
		hasOne, s.repeat = s.repeat != "", word
	case "cs", "ds", "fs", "gs":
		hasOne, s.segment = s.segment != 0, segmentPrefixes[slices.Index(segmentNames[:], word)]
	case "notrack":
		hasOne, s.segment = s.segment != 0, segmentPrefixes[dataSegment]
	case "addr32":
		hasOne, s.address32 = s.address32, true
	case "data16":
		hasOne, s.data16 = s.data16, true
	case "rex", "rex64", "rex.w":
		hasOne, s.rex, s.rexW = s.rex, true, word != "rex"
	default:
		return false, nil
	}
	if hasOne {
		return true, fmt.Errorf("'%s' is the second prefix of its kind", word)
	}
	return true, nil
}

// repeatPrefix returns the byte for s.repeat, or 0.
func (s *statement) repeatPrefix() byte {
	switch s.repeat {
	case "":
		return 0
	case "repne", "repnz", "xacquire", "bnd":
		return repnePrefix
	}
	return repPrefix
}

// appendOuterPrefixes appends the prefixes that come before all that the form itself may need.
func (s *statement) appendOuterPrefixes(code []byte) []byte {
	if s.segment != 0 {
		code = append(code, s.segment)
	}
	if s.address32 {
		code = append(code, addressSizePrefix)
	}
	if s.data16 {
		code = append(code, operandSizePrefix)
	}
	return code
}

// lonePrefixes returns the code of a statement that has only prefixes, as in "lock; incl (%rax)".
func (s *statement) lonePrefixes() []byte {
	enc, f := s.start(&isa.Form{})
	return f.appendLegacyPrefixes(s.appendOuterPrefixes(nil), &enc, 0)
}

// checkPrefixes refuses a prefix that would make the form trap, or turn it into another.
func (s *statement) checkPrefixes(form *isa.Form, size int64) error {
	changesMemory := form.Traits&isa.Lockable != 0 && s.memory() != nil
	allowed := true
	switch s.repeat {
	case "":
	case "xacquire", "xrelease":
		allowed = changesMemory || s.repeat == "xrelease" && form.Mnemonic == "mov" && s.args[0].kind == memoryArgument
	case "bnd":
		allowed = form.Mnemonic == "call" || form.Mnemonic == "ret" || form.Mnemonic[0] == 'j'
	default:
		allowed = form.Traits&isa.Repeatable != 0
	}
	switch {
	case !allowed:
		return fmt.Errorf("'%s' cannot take the prefix '%s'", form.Mnemonic, s.repeat)
	case s.lock && !changesMemory:
		return errors.New("'lock' needs an instruction that reads and writes memory atomically")
	case form.Traits&isa.VEX != 0 && s.rex, s.data16 && (size == 2 || form.Prefix != 0 || form.Traits&(isa.VEX|isa.SSE|isa.MMX) != 0):
		return fmt.Errorf("'%s' cannot take a prefix for the operand size", form.Mnemonic)
	case s.data16 && form.Has(isa.Immediate), form.Has(isa.Relative) && (s.data16 || s.address32 || s.segment >= fsPrefix):
		return asm.Unknown("'%s' with these prefixes", form.Mnemonic)
	}
	return nil
}

// memory returns the operand that is in memory, or nil.
func (s *statement) memory() *argument {
	for i := range s.args {
		if s.args[i].kind == memoryArgument {
			return &s.args[i]
		}
	}
	return nil
}

// Patch is never needed, since every field is a plain number.
func (*parser) Patch([]byte, asm.Fixup, int64) error { return errors.New("a field has no size") }

func (*parser) DwarfRegister(name string) (int64, bool) {
	const firstVector, firstX87, firstMultimedia, firstSegment = 17, 33, 41, 50
	r, ok := namedRegister(strings.TrimPrefix(name, "%"))
	switch number := int64(r.number); {
	case !ok:
	case r.isPointer():
		return dwarfReturnAddress, true
	case r.class == isa.General && r.size == 8:
		return int64(dwarfNumber(r.location())), true
	case r.class == isa.Vector:
		return firstVector + number, true
	case r.class == isa.X87:
		return firstX87 + number, true
	case r.class == isa.Multimedia:
		return firstMultimedia + number, true
	case r.class == isa.Segment:
		return firstSegment + number, true
	}
	return 0, false
}
