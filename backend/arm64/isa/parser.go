package isa

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"minicc/backend/asm"
)

// Parser is the [asm.Parser] for AArch64. It takes every instruction of the table, whatever .arch says.
type Parser struct {
	out     asm.Stream
	table   *table
	aliases map[string]register // by .req
	// unsettled holds the statements that wait for a value. The Kind of a fixup is an index in it.
	unsettled []unsettled
}

type statement struct {
	mnemonic string
	forms    []*form
	operands []operand
	implied  uint32 // bits that the mnemonic stands for, besides the opcode
}

// unsettled is a statement that is assembled again, when the value of one operand is known.
type unsettled struct {
	statement
	operand *operand
}

// NewParser returns a reader of instructions that writes to out.
func NewParser(out asm.Stream) *Parser { return &Parser{out: out, table: theTable()} }

// match is an attempt to put operands in the slots of a form.
type match struct {
	*Parser
	variant
	word uint32
	// previous is what a later slot needs to know of an earlier one: a register's number, a bit's, or the length of a list.
	previous int64
	laneSize size // of the latest vector
	// fixup is the relocation that the operand open needs. With only open set, the match has failed for want of its value.
	fixup asm.Fixup
	open  *operand
	err   error // ends the search
}

// Instruction implements [asm.Parser].
func (p *Parser) Instruction(mnemonic, operands string) (err error) {
	if name, isAlias := strings.CutPrefix(operands, ".req"); isAlias && name != strings.TrimSpace(name) {
		return p.alias(mnemonic, strings.TrimSpace(name))
	}
	if strings.HasPrefix(mnemonic, ".") {
		return p.directive(mnemonic, operands)
	}
	s := statement{mnemonic: mnemonic, forms: p.table.forms[mnemonic]}
	if s.forms == nil || mnemonic == branchOnCondition {
		name, isBranch := strings.CutPrefix(mnemonic, "b")
		bits, isCondition := p.table.names["condition"][strings.TrimPrefix(name, ".")]
		if !isBranch || !isCondition {
			return asm.Unknown("the instruction '%s'", mnemonic)
		}
		s.forms, s.implied = p.table.forms[branchOnCondition], bits>>conditionField
	}
	if s.operands, err = p.operands(operands); err != nil {
		return err
	}
	m, err := p.search(s)
	if err != nil {
		return err
	}
	var code [4]byte
	if binary.LittleEndian.PutUint32(code[:], m.word); m.open == nil {
		p.out.Emit(code[:])
		return nil
	}
	m.fixup.Kind, p.unsettled = uint32(len(p.unsettled)), append(p.unsettled, unsettled{s, m.open})
	p.out.Emit(code[:], m.fixup)
	return nil
}

const (
	branchOnCondition = "b.cond"
	conditionField    = 12
)

// search finds the first form that takes the operands. If none does, but one might once the value
// of an operand is known, the result has only a fixup for that.
func (p *Parser) search(s statement) (match, error) {
	var waiting *operand
	m := new(match)
	for _, f := range s.forms {
		if len(f.slots) != len(s.operands) {
			continue
		}
		for _, v := range f.variants {
			if m.try(p, s, f, v) == len(f.slots) || m.err != nil {
				return *m, m.err
			}
			if m.open != nil && m.fixup.Reloc == 0 {
				waiting = m.open
			}
		}
	}
	if waiting != nil {
		return match{fixup: asm.Fixup{Value: *waiting.value}, open: waiting}, nil
	}
	return match{}, p.mismatch(s)
}

// try returns the number of operands that fit before one does not.
func (m *match) try(p *Parser, s statement, f *form, v variant) int {
	*m = match{Parser: p, variant: v, word: f.opcode ^ v.bits | s.implied}
	for i := range f.slots {
		slot, o := &f.slots[i], &s.operands[i]
		if o.modifier.kind != unmodified && !slot.isModifiable || (o.address != nil) != slot.isAddress || o.count != slot.count || !slot.fill(m, o) {
			return i
		}
	}
	return len(f.slots)
}

// mismatch says what the forms that came furthest want.
func (p *Parser) mismatch(s statement) error {
	furthest, m := -1, new(match)
	var wanted []string
	for _, f := range s.forms {
		if len(f.slots) != len(s.operands) {
			continue
		}
		for _, v := range f.variants {
			reached := m.try(p, s, f, v)
			if reached > furthest {
				furthest, wanted = reached, nil
			}
			if what := f.slots[reached].describe(m); reached == furthest && !slices.Contains(wanted, what) {
				wanted = append(wanted, what)
			}
		}
	}
	switch {
	case len(s.operands) > 0 && mayBeLater(s, furthest):
		return asm.Unknown("a form of '%s' with these operands", s.mnemonic)
	case furthest < 0:
		return fmt.Errorf("'%s' has no form with so many or so few operands", s.mnemonic)
	}
	return fmt.Errorf("operand %d of '%s' must be %s", furthest+1, s.mnemonic, strings.Join(wanted, ", or "))
}

// mayBeLater reports whether a later version of the architecture may give a meaning to s, whose nth operand fits no form.
// Those versions reuse mnemonics for other kinds of result, such as scalable vectors and vectors of half precision.
func mayBeLater(s statement, n int) bool {
	first := &s.operands[0]
	if slots := s.forms[0].slots; len(slots) == 1 && (slots[0].name[0] == '#' || strings.HasPrefix(slots[0].name, "label")) {
		return false
	}
	isScalable := first.class == 0 && strings.Contains(first.text, ".")
	isHalf := first.class == 'h' || first.class == 'v' && first.size == halfSize
	return n == 0 || isScalable || isHalf && (s.mnemonic[0] == 'f' || strings.HasSuffix(s.mnemonic, "cvtf"))
}

// Patch implements [asm.Parser].
func (p *Parser) Patch(code []byte, f asm.Fixup, value int64) error {
	s, e := p.unsettled[f.Kind], asm.Number(value)
	e.Modifier, s.operand.value = f.Value.Modifier, &e
	m, err := p.search(s.statement)
	if err == nil && m.open != nil {
		err = asm.Unknown("how to settle two operands of '%s' that are defined later", s.mnemonic)
	}
	binary.LittleEndian.PutUint32(code, m.word)
	return err
}

func (p *Parser) directive(name, operands string) error {
	switch name {
	case ".arch", ".arch_extension", ".cpu":
	case ".inst":
		for _, text := range asm.SplitOperands(operands) {
			n, err := p.constant(text)
			if err != nil {
				return err
			}
			if !fitsWord(n) {
				return fmt.Errorf("'%s' has more than 32 bits", text)
			}
			p.out.Emit(binary.LittleEndian.AppendUint32(nil, uint32(n)))
		}
	case ".unreq":
		if _, ok := p.aliases[strings.ToLower(operands)]; !ok {
			return fmt.Errorf("'%s' is not the alias of a register", operands)
		}
		delete(p.aliases, strings.ToLower(operands))
	case ".tlsdesccall":
		e, err := p.out.Expr(operands)
		if err != nil {
			return err
		}
		p.out.Emit(nil, asm.Fixup{Value: e, Reloc: uint32(elf.R_AARCH64_TLSDESC_CALL), ThreadLocal: true})
	default:
		return asm.Unknown("the directive '%s'", name)
	}
	return nil
}

// alias handles "name .req register".
func (p *Parser) alias(name, text string) error {
	r, err := p.register(text)
	if err != nil || r.class == 0 || r.isTyped {
		return fmt.Errorf("'%s' is not a register", text)
	}
	if earlier, _ := p.register(name); earlier.class != 0 && earlier != r {
		return fmt.Errorf("'%s' names another register already", name)
	}
	if p.aliases == nil {
		p.aliases = map[string]register{}
	}
	p.aliases[name] = r
	return nil
}

// DataReloc implements [asm.Parser].
func (*Parser) DataReloc(size int, modifier string, relative bool) uint32 {
	relocs := [...]elf.R_AARCH64{2: elf.R_AARCH64_ABS16, 4: elf.R_AARCH64_ABS32, 8: elf.R_AARCH64_ABS64}
	if relative {
		relocs = [...]elf.R_AARCH64{2: elf.R_AARCH64_PREL16, 4: elf.R_AARCH64_PREL32, 8: elf.R_AARCH64_PREL64}
	}
	if modifier != "" || size >= len(relocs) {
		return 0
	}
	return uint32(relocs[size])
}

// DwarfRegister implements [asm.Parser].
func (p *Parser) DwarfRegister(name string) (number int64, ok bool) {
	const firstVector = 64
	r, _ := p.register(name)
	if r.isGeneral() {
		return int64(r.number), r.number != lastRegister || r.isSP
	}
	return firstVector + int64(r.number), r.class != 0
}
