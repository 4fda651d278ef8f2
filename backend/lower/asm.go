package lower

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/inline"
	"minicc/mid/il"
)

// PlaceOperands settles where each operand of each asm let will be. It follows Expand. Afterwards no
// let has labels, each operand is in its type's own register file, the registers are sure to suffice, and
// each constraint is one of these:
//
//	r, or the letter for vectors   any register of the file; one input may add m, for memory too
//	{rax}                          that register, which the allocator may assign
//	2                              the register of that result
//	i                              a number or a symbol
//	*m                             any address, on a target that AddressesFreely
//	$rsp, or $                     a bare register, or an operand that the template no longer mentions
//
// All else is done by lets around the asm let, or by more instructions in its template:
//
//	"cmp %2, %1" ("=@ccz", "r", "m")   =>   store ($tmp, y); "cmp %2, %1; setz %b0" ("=r", "r", "*m")
func (m *Module) PlaceOperands(p *il.Proc, f *Facts, addressing Addressing) {
	target, machine := m.target.Inline(), p.Machine
	pl := &placer{
		Expander: &Expander{Builder: il.Builder{Proc: p}, m: m, f: f}, target: target, addressing: addressing,
		assignable: machine.Ints | machine.Floats, preserved: machine.Preserved, leftIn: map[il.Value]il.Location{},
		usesStack: slices.ContainsFunc(p.Values, func(v il.ValueInfo) bool { return v.Type == il.F80 }),
	}
	if f.FramePointer {
		pl.assignable &^= il.Regs(target.FramePointer)
	}
	rewrite(&pl.Builder, func(l *il.Let) bool { return l.Op.Is(il.Assembles) }, func(l *il.Let) {
		pl.replaced.Rewrite(l.Args)
		(&statement{placer: pl, l: l, source: p.AssemblyOf(l)}).place()
	})
	pl.replaced.Apply(p)
}

// placer is what the asm lets of one procedure share.
type placer struct {
	*Expander
	target                *inline.Target
	addressing            Addressing
	assignable, preserved il.RegSet
	usesStack             bool // the procedure may keep values on the x87 stack

	homes  []*il.Block              // by value; found when a constant is first looked for
	leftIn map[il.Value]il.Location // the fixed registers of earlier results
	turn   int                      // spreads the choices of fixed registers
}

// statement is one asm let, while its operands are placed.
type statement struct {
	*placer
	l        *il.Let
	source   *il.Assembly
	operands []*asmOperand
	clobbers il.RegSet
	// before and after are lines for the template, and later the lets that follow the asm let.
	before, after []string
	later         []*il.Let
	// borrowsFrame is set if the template changes the frame pointer, which then cannot reach any operand.
	borrowsFrame bool
}

// asmOperand is an operand of a template, on its way to one place.
type asmOperand struct {
	il.AsmOperand // as the source has it; Type is kept up to date
	inline.Places // the alternative that has been chosen
	index         int
	value         il.Value // the let's operand or result
	role          role
	early         bool
	// isCarrier marks one that the template only copies to or from a reserved register.
	isCarrier bool
	// isOwn marks the address of a slot that the source knows nothing of, and its base. No result may have that register.
	isOwn bool
	reg   il.Location // or Nowhere, if the allocator chooses
	// spell, if not nil, gives the text that replaces each mention in the template, or "" if the modifier does not apply.
	spell func(modifier byte) string
}

// A role is what an operand has become.
type role uint8

const (
	unused role = iota // the let has nothing for it
	bare
	immediate
	address
	input // in one of Registers; in memory too, if Memory is set
	tied
	result
)

func (s *statement) refuse(format string, args ...any) {
	panic(&Refusal{Pos: s.l.Pos, Reason: fmt.Sprintf(format, args...)})
}

func (s *statement) place() {
	s.read()
	s.chooseAlternative()
	s.landLabels()
	s.readFlags()
	s.useStack()
	for _, o := range s.operands {
		s.settle(o)
	}
	s.useReserved()
	s.allocate()
	s.write()
}

// read pairs the operands of the template with those of the let.
func (s *statement) read() {
	inputs, results := s.l.Args[1:], s.l.Outs
	for _, source := range s.source.Operands {
		o := s.add(bare, il.None, source.Type, 0)
		switch o.AsmOperand, o.early = source, source.IsEarly(); {
		case source.IsResult():
			o.role, o.value, results = result, results[0], results[1:]
		case source.IsAddress():
			o.role, o.value, inputs = address, inputs[0], inputs[1:]
		case source.IsInput():
			o.role, o.value, inputs = input, inputs[0], inputs[1:]
		default:
			o.reg = s.named(source.Places())
		}
	}
	for _, name := range s.source.Clobbers {
		s.clobbers |= il.Regs(s.named(name))
	}
	for piece := range inline.Pieces(s.source.Template) {
		if piece.Kind == inline.Malformed || piece.Kind == inline.Operand && piece.Index >= len(s.operands) || piece.Kind == inline.Label && piece.Index >= s.source.Labels {
			s.refuse("'%s' in the asm template is no operand", piece.Text)
		}
	}
}

func (s *statement) named(name string) il.Location {
	reg, ok := s.target.Named(name)
	if !ok {
		s.refuse("there is no register '%s'", name)
	}
	return reg
}

func (s *statement) add(role role, v il.Value, t il.Type, registers il.RegSet) *asmOperand {
	o := &asmOperand{index: len(s.operands), role: role, value: v, reg: il.Nowhere}
	o.Type, o.Registers = t, registers
	s.operands = append(s.operands, o)
	return o
}

// tiedTo returns the input that shares the place of the result o, or nil.
func (s *statement) tiedTo(o *asmOperand) *asmOperand {
	for _, other := range s.operands {
		if other.role == tied && other.Places.Tie == o.index+1 {
			return other
		}
	}
	return nil
}

// landLabels gives each label a landing pad at the end of the template, which sets the last result.
func (s *statement) landLabels() {
	if s.source.Labels == 0 {
		return
	}
	taken := s.add(result, s.l.Outs[len(s.l.Outs)-1], il.I32, s.target.Ints)
	idioms, done := &s.target.Idioms, landingPad(s.source.Labels)
	s.after = append(s.after, fmt.Sprintf(idioms.Set, taken.index, 0))
	for i := range s.source.Labels {
		s.after = append(s.after, fmt.Sprintf(idioms.Jump, done), landingPad(i)+":", fmt.Sprintf(idioms.Set, taken.index, i+1))
	}
	s.after = append(s.after, done+":")
}

func landingPad(label int) string { return ".Lgoto%=_" + strconv.Itoa(label) }

// readFlags makes each flag output a register that the template sets at its end.
func (s *statement) readFlags() {
	for _, o := range s.operands {
		if o.Condition != "" {
			s.after = append(s.after, fmt.Sprintf(s.target.Idioms.Test, o.index, o.Condition))
			o.Registers, o.spell = s.target.Ints, func(byte) string { return "" }
		}
	}
}

// useReserved lets the template have the registers that the allocator cannot assign.
func (s *statement) useReserved() {
	for _, o := range s.operands {
		if (o.role == input || o.role == result) && o.Registers.Len() == 1 && o.Registers&s.assignable == 0 {
			s.carryTo(o, o.Registers.First())
		}
	}
	if pointer := il.Regs(s.target.FramePointer); s.clobbers&pointer&^s.assignable != 0 {
		s.before = slices.Insert(s.before, 0, s.target.Idioms.SaveFramePointer)
		s.after = append(s.after, s.target.Idioms.RestoreFramePointer)
		s.clobbers, s.borrowsFrame = s.clobbers&^pointer, true
	}
}

// carryTo gives o, and an input that is tied to it, another place. The template copies between that and reg.
func (s *statement) carryTo(o *asmOperand, reg il.Location) {
	move, file, whole := s.target.Idioms.MoveVector, s.target.Vectors, byte(0)
	if s.target.Ints.Has(reg) {
		move, file, whole = s.target.Idioms.MoveInt, s.target.Ints, s.target.Whole
	} else if o.Type.Size() > 16 {
		move = "v" + move
	}
	s.clobbers |= il.Regs(reg)
	for _, each := range [...]*asmOperand{o, s.tiedTo(o)} {
		if each == nil {
			continue
		}
		own, reserved := inline.Reference(each.index, whole), inline.Quote(s.target.Register(reg, each.Type, whole))
		if each.role == result {
			s.after = append(s.after, fmt.Sprintf(move, own, reserved))
		} else {
			s.before, each.role = append(s.before, fmt.Sprintf(move, reserved, own)), input
		}
		s.spellAs(each, reg)
		each.Places, each.early, each.isCarrier = inline.Places{Registers: file}, false, true
	}
}

func (s *statement) spellAs(o *asmOperand, reg il.Location) {
	t := o.Type
	o.spell = func(modifier byte) string { return inline.Quote(s.target.Register(reg, t, modifier)) }
}

// write replaces the let.
func (s *statement) write() {
	a := &il.Assembly{Template: s.template(), Operands: make([]il.AsmOperand, len(s.operands))}
	var args, outs []il.Value
	for i, o := range s.operands {
		a.Operands[i] = il.AsmOperand{Constraint: s.constraintOf(o), Type: o.Type}
		switch o.role {
		case unused, bare:
		case result:
			if outs = append(outs, o.value); o.reg != il.Nowhere {
				s.leftIn[o.value] = o.reg
			}
		default:
			args = append(args, o.value)
		}
	}
	if s.usesStack && s.l.Op != il.TotalAsm && strings.TrimSpace(a.Template) != "" {
		s.clobbers |= s.target.Stack & -s.target.Stack // it may count on room there, without saying so
	}
	for reg := range s.clobbers.All() {
		a.Clobbers = append(a.Clobbers, s.target.Name(reg))
	}
	code := s.l.Args[0]
	if !a.Equal(s.source) {
		code = s.Code(il.NewCode(a))
	}
	l := s.Let(s.l.Op, s.TypeOf(append(outs, il.None)[0]), il.None, code)
	l.Args = append(l.Args, args...)
	for _, v := range outs {
		s.Bind(l, v)
	}
	for _, l := range s.later {
		s.let(l)
	}
}

func (s *statement) template() string {
	if len(s.before)+len(s.after) == 0 && !slices.ContainsFunc(s.operands, func(o *asmOperand) bool { return o.spell != nil }) {
		return s.source.Template
	}
	var body strings.Builder
	for piece := range inline.Pieces(s.source.Template) {
		text := piece.Text
		if piece.Kind == inline.Label {
			text = landingPad(piece.Index)
		} else if piece.Kind == inline.Operand && s.operands[piece.Index].spell != nil {
			if text = s.operands[piece.Index].spell(piece.Modifier); text == "" {
				s.refuse("'%s' in the asm template cannot stand for that operand", piece.Text)
			}
		}
		body.WriteString(text)
	}
	return strings.Join(slices.Concat(s.before, []string{body.String()}, s.after), "\n\t")
}

func (s *statement) constraintOf(o *asmOperand) string {
	switch o.role {
	case unused:
		return "$"
	case bare:
		return "$" + s.target.Name(o.reg)
	case immediate:
		return "i"
	case address:
		return "*m"
	case tied:
		return strconv.Itoa(o.Places.Tie - 1)
	}
	place := s.target.VectorLetter
	if o.reg != il.Nowhere {
		place = s.target.Constraint(o.reg)
	} else if o.Type.IsInt() {
		place = "r"
	}
	switch {
	case o.role == result && o.early:
		return "=&" + place
	case o.role == result:
		return "=" + place
	case o.Memory:
		return place + "m"
	}
	return place
}
