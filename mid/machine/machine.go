// Package machine says what a target's machine lets mean, in terms of IL's own operations.
//
// A target states that in text: words.rules defines each word of its rules, and ops.meanings
// says which word each machine let is. Command generate turns both into a [Meaning] for each
// operation. That builds its result in any [Algebra]: in the interpreter's values, to be
// tested against the processor, or in the terms of the checker of selection.
package machine

import "minicc/mid/il"

// Description is what a target says of its machine lets. Checkers trust it.
type Description struct {
	// Meaning returns that of the machine operation with the name, or nil.
	Meaning func(name string) Meaning
	// Lemma returns another way to compute the operation of IL with the name, or nil.
	Lemma func(name string) Meaning
	// The operations whose operands and results are those of the calling convention, or of the kernel's.
	Enter, Return, Call, TailCall, Syscall il.Op
	// Asm is the first AsmForm.
	Asm il.Op
	AsmWords
	// LoadsUnaligned is set if an instruction on vectors takes an operand in memory at any alignment.
	LoadsUnaligned bool
	// FloatCount is the register that tells a variadic callee how many floating-point registers hold arguments, or Nowhere.
	FloatCount il.Location
	// Extensions are those of the processor.
	Extensions il.Extensions
}

// A Meaning gives the results of a let with the operands, the type and the relation.
// An integer variable is the I64 in its register, and None is zero.
type Meaning func(*Reading, []Value, il.Type, il.Cond) Results

// Results are those of a let, in order, and then its stores. There may be more results than the let binds.
type Results [3]Value

// Value is a constant, or a term of an Algebra. It is the bits of its type, whichever operation made them.
type Value struct {
	// Bits are those of a constant: with the sign extended, or for a vector, those of its first eight bytes.
	Bits int64
	// Term is zero for a constant.
	Term int32
	Type il.Type
	// Kind and Home describe an operand of the let: what it is, and the register that it must be in.
	Kind Kind
	Home int8
}

// Kind is what an operand is.
type Kind uint8

// The kinds. A Real is a constant float or vector.
const (
	Other Kind = iota
	Absent
	Variable
	Integer
	Real
	Symbol
	Slot
)

// Constant returns the scalar with the given bits, or the vector that has them in each lane.
func Constant(t il.Type, bits int64) Value {
	if !t.IsVector() {
		return Value{Type: t, Bits: t.Wrap(bits)}
	}
	return Value{Type: t, Bits: int64(t.Unsigned(bits) * (^uint64(0) / t.AllOnes()))}
}

// An Algebra makes terms.
type Algebra interface {
	// Apply is an operation of IL, or an action. It gives a constant for a comparison of scalars.
	Apply(op il.Op, t il.Type, cond il.Cond, args [3]Value) Value
	// Pad returns the t that starts with v. The rest is arbitrary.
	Pad(v Value, t il.Type) Value
	// Gather returns the vector whose bytes come from x and y.
	Gather(t il.Type, x, y Value, sources Sources) Value
}

// Sources gives for each byte of a vector the number of a byte of the first operand, SecondOperand more for one of the second, or ZeroByte.
type Sources [il.MaxVectorSize]int8

// The numbers in Sources.
const SecondOperand, ZeroByte = il.MaxVectorSize, -1

// Reading is the state of a Meaning. Its methods are the built-in words.
type Reading struct {
	Algebra
	Target *Description
	Let    *il.Let
	// Failed is set if the let has no meaning.
	Failed bool
}

// Read returns what the results of l leave in their registers. An I32 result clears the upper half of its register.
func (r *Reading) Read(meaning Meaning, l *il.Let, operands []Value) (results Results, ok bool) {
	if meaning == nil {
		return results, false
	}
	r.Let, r.Failed = l, false
	results = meaning(r, operands, l.Type, l.Cond)
	for i := range l.Outs {
		if results[i].Type == il.I32 {
			results[i] = r.Apply(il.ZExt, il.I64, 0, [3]Value{results[i]})
		}
	}
	return results, !r.Failed
}

// Operand returns v as operand i of l, where info describes it.
func Operand(v Value, l *il.Let, i int, info *il.ValueInfo) Value {
	v.Kind = [...]Kind{il.Absent: Absent, il.Variable: Variable, il.Number: Real, il.SymAddr: Symbol, il.SlotAddr: Slot, il.Undef: Other, il.Packed: Real}[info.Kind]
	if v.Home = int8(l.Regs.Arg(i)); v.Kind == Real && info.Type.IsInt() {
		v.Kind = Integer
	}
	return v
}

// As returns the bottom of v as a t. An immediate is extended by its sign. An operand must be in the right kind of register.
func (r *Reading) As(v Value, t il.Type) Value {
	switch {
	case v.Type == t:
	case v.Kind != Other && (v.Type.IsInt() != t.IsInt() || v.Type == il.F80 || t == il.F80), v.Kind == Real && t.Size() > v.Type.Size():
		r.Failed = true
	case v.Term == 0 && !t.IsVector():
		v.Bits = t.Wrap(v.Bits)
	case t.Size() > v.Type.Size():
		return r.Pad(v, t)
	}
	v.Type = t
	return v
}

// Op applies an operation of IL. It reads each operand at the type that its place asks for.
func (r *Reading) Op(op il.Op, t il.Type, cond il.Cond, args ...Value) Value {
	var typed [3]Value
	for i, v := range args {
		switch shape := op.Info().Shape; {
		case i == 0 && (op == il.Load || op == il.Store || op.Is(il.Atomic)):
			v = r.As(v, il.I64)
		case shape == il.Shift && i == 1 && v.Type != t || shape == il.Shift && i == 1 && !t.IsVector():
			v = r.As(v, il.I8)
		case shape == il.Uniform, shape == il.Shift && i == 0, op == il.Select && i > 0, (op == il.Store || op.Is(il.Atomic)) && i > 0:
			v = r.As(v, t)
		case op == il.Cmp && i == 1:
			v = r.As(v, args[0].Type)
		}
		typed[i] = v
	}
	if from := typed[0].Type; op == il.Bitcast || from == t && (op == il.ZExt || op == il.SExt) {
		r.Failed, typed[0].Kind = r.Failed || from.Size() != t.Size(), Other
		return r.As(typed[0], t)
	} else if op == il.Cmp && (cond == 0 || cond >= il.NumConds || cond.IsFloat() != from.Elem().IsFloat()) {
		r.Failed = true
	}
	if r.Failed {
		return Value{Type: t}
	}
	return r.Apply(op, t, cond, typed)
}

// Gathered returns the vector of type t whose byte i is the one that source(i) names, as in [Sources].
func (r *Reading) Gathered(t il.Type, x, y Value, source func(i int64) int64) Value {
	var sources Sources
	for i := range t.Size() {
		n := source(i)
		sources[i] = int8(n)
		r.Failed = r.Failed || n < ZeroByte || n >= SecondOperand+y.Type.Size() || n < SecondOperand && n >= x.Type.Size()
	}
	if r.Failed = r.Failed || !t.IsVector(); r.Failed {
		return Value{Type: t}
	}
	return r.Gather(t, x, y, sources)
}

// Num returns the number that the constant v is.
func (r *Reading) Num(v Value) int64 {
	r.Failed = r.Failed || v.Term != 0
	return v.Bits
}
