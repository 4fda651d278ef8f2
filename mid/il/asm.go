package il

import (
	"slices"
	"strconv"
	"strings"
)

// Assembly is what an Asm, a PureAsm or a TotalAsm runs: text for the target's assembler,
// and where that text expects its operands. It is shared and never changed.
type Assembly struct {
	// Template is the text. In it %N stands for Operands[N], perhaps with a modifier letter
	// before the N; %lN for label N; %= for a number that no other copy of the let has; and %% for %.
	// On amd64, %v at the start marks one instruction of SSE, which takes its VEX form in a procedure with AVX.
	Template string
	Operands []AsmOperand
	// Clobbers names the registers that it changes, besides those of its results and the flags.
	Clobbers []string
	// Labels counts the places to which it may jump. If there are any, the
	// last result is an I32 that is N+1 after a jump to label N, and otherwise 0.
	Labels int
}

// AsmOperand is a result or an operand of a let, in order, as the template sees it.
type AsmOperand struct {
	// Constraint says where the value may be. The letters are the target's, as in GNU C.
	//
	//	r  rm  r,m     an operand; commas separate alternatives
	//	{rax}          an operand in that register
	//	2              an operand that is where the result Operands[2] will be
	//	^2             an operand in the register after that of Operands[2]
	//	*m             an operand that is the address of the memory which the template means
	//	=r  ={rax}     a result; and so on, with = in front
	//	=&r            a result that is written before all operands have been read
	//	=@ccz          a result that is 1 if the flags meet that condition, and otherwise 0
	//	$rsp           neither: the template means that register, whatever it holds
	Constraint string
	// Type is that of the value. For an address it is an integer or a vector as large as the memory, or Void.
	Type Type
}

// IsResult reports whether the let binds a variable for o.
func (o AsmOperand) IsResult() bool { return strings.HasPrefix(o.Constraint, "=") }

// IsEarly reports whether o is a result that must share its register with no operand but one that is tied to it.
func (o AsmOperand) IsEarly() bool { return strings.HasPrefix(o.Constraint, "=&") }

// IsAddress reports whether the let's operand for o is the address of what the template means.
func (o AsmOperand) IsAddress() bool { return strings.HasPrefix(o.Constraint, "*") }

// IsBare reports whether o is a register for which the let has neither an operand nor a result.
func (o AsmOperand) IsBare() bool { return strings.HasPrefix(o.Constraint, "$") }

// IsInput reports whether the let has an operand for o.
func (o AsmOperand) IsInput() bool { return !o.IsResult() && !o.IsBare() }

// Places returns the constraint without the signs in front.
func (o AsmOperand) Places() string { return strings.TrimLeft(o.Constraint, "=&*$") }

// Tie returns the index of the result whose place o must have, if its constraint is only that.
func (o AsmOperand) Tie() (index int, ok bool) {
	if o.Constraint == "" || o.Constraint[0] < '0' || o.Constraint[0] > '9' {
		return 0, false
	}
	index, err := strconv.Atoi(o.Constraint)
	return index, err == nil
}

// ValueType returns the type of the let's operand or result.
func (o AsmOperand) ValueType() Type {
	if o.IsAddress() {
		return I64
	}
	return o.Type
}

// Results returns the types of the results of a let that runs a.
func (a *Assembly) Results() (types []Type) {
	for _, o := range a.Operands {
		if o.IsResult() {
			types = append(types, o.Type)
		}
	}
	if a.Labels > 0 {
		types = append(types, I32)
	}
	return types
}

// Equal reports whether the two are alike in all.
func (a *Assembly) Equal(b *Assembly) bool {
	return a.Template == b.Template && a.Labels == b.Labels && slices.Equal(a.Operands, b.Operands) && slices.Equal(a.Clobbers, b.Clobbers)
}

// String spells a as IL text does.
func (a *Assembly) String() string {
	text := append(strconv.AppendQuote(make([]byte, 0, 128), a.Template), " ("...)
	item := func(i int, s string) {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = strconv.AppendQuote(text, s)
	}
	for i, o := range a.Operands {
		if item(i, o.Constraint); o.Type != Void {
			text = append(append(text, ": "...), o.Type.String()...)
		}
	}
	if text = append(text, ')'); len(a.Clobbers) > 0 {
		text = append(text, " clobbers ("...)
		for i, name := range a.Clobbers {
			item(i, name)
		}
		text = append(text, ')')
	}
	if a.Labels > 0 {
		text = strconv.AppendInt(append(text, " labels "...), int64(a.Labels), 10)
	}
	return string(text)
}

// NewCode returns the symbol by which lets refer to a. It is in no module. Passes take two
// lets for the same only if they have the same symbol, so it pays to make just one for each Assembly.
func NewCode(a *Assembly) *Symbol { return &Symbol{Linkage: Local, Asm: a} }

// Code returns the constant that stands for a symbol which NewCode has made.
func (p *Proc) Code(sym *Symbol) Value { return p.Constant(ValueInfo{Kind: Code, Sym: sym}) }

// AssemblyOf returns what l runs, or nil if l is neither an asm let nor the machine's form of one.
func (p *Proc) AssemblyOf(l *Let) *Assembly {
	if p.Info(l.Op).Is(Assembles) {
		for _, v := range l.Args {
			if info := &p.Values[v]; info.Kind == Code {
				return info.Sym.Asm
			}
		}
	}
	return nil
}

// Asm adds an Asm, a PureAsm or a TotalAsm that binds a new variable for each result of code.
func (b *Builder) Asm(op Op, code *Symbol, args ...Value) *Let {
	l := b.Let(op, Void, None, b.Code(code))
	l.Args = append(l.Args, args...)
	for _, t := range code.Asm.Results() {
		b.Bind(l, b.NewVar(t, ""))
	}
	l.Type = b.TypeOf(l.Dst())
	return l
}
