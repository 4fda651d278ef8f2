package lower

import (
	"math"
	"slices"

	"minicc/mid/il"
)

// Expander rewrites generic lets that a target lacks in terms of others. Its
// methods are the expansions that serve more than one target.
type Expander struct {
	il.Builder
	// Unnamed is set in a procedure that has a VaStart.
	Unnamed UnnamedArguments

	m        *Module
	f        *Facts
	replaced il.Subst
}

func (e *Expander) run() {
	rewrite(&e.Builder, func(*il.Let) bool { return true }, func(l *il.Let) {
		if l.Mem.Volatile && e.UsesFloatEnvironment(l) {
			e.strict(l)
		} else {
			e.let(l)
		}
	})
	e.replaced.Apply(e.Proc)
}

func (e *Expander) let(l *il.Let) {
	e.Line = l.Pos
	e.replaced.Rewrite(l.Args)
	start := len(e.Block.Lets)
	if l.Op == il.Call {
		e.passOnStack(l)
		e.Append(l)
		return
	}
	if !e.expandShared(l) && !e.m.target.Expand(e, l) {
		e.Append(l)
		return
	}
	made := slices.Clone(e.Block.Lets[start:])
	e.Block.Lets = e.Block.Lets[:start]
	for _, m := range made {
		e.let(m)
	}
}

// strict expands a floating-point operation that is an action. The machine's lets
// for it are not, so a barrier keeps them even if nothing else uses the result.
func (e *Expander) strict(l *il.Let) {
	b := il.Builder{Proc: e.Proc, Block: &il.Block{Lets: []*il.Let{l}}, Line: l.Pos}
	b.Let(il.Barrier, il.Void, il.None, l.Dst())
	if l.Op == il.Cmp && l.Cond.Signals() && !l.Type.IsVector() { // The targets compare scalars quietly. Zero times infinity raises what a NaN should.
		factor := b.Op(il.SToF, il.F64, b.Cmp(il.Ordered, l.Args[0], l.Args[1]))
		b.Let(il.Barrier, il.Void, il.None, b.Binary(il.Mul, factor, b.Float(il.F64, math.Inf(1))))
	}
	for _, m := range b.Block.Lets {
		e.let(m)
	}
}

// Replace makes v the result of l, and returns true.
func (e *Expander) Replace(l *il.Let, v il.Value) bool {
	e.replaced.Set(l.Dst(), v)
	return true
}

// expandShared does what every target needs.
func (e *Expander) expandShared(l *il.Let) bool {
	switch l.Op {
	case il.Copy, il.Opaque, il.Freeze, il.Overestimate, il.Underestimate:
		return e.Replace(l, l.Args[0])
	case il.MemCopy, il.MemSet:
		e.blockOp(l)
		return true
	case il.Extern:
		sig := e.signatureOf(l.Args[1:], e.TypeOf(l.Dst()))
		l.Op, l.Sig = il.Call, sig
		e.Append(l)
		return true
	case il.Store:
		return e.storeFromVector(l)
	case il.Bitcast:
		if e.castInVector(l) {
			return true
		}
	case il.Signs:
		return !e.m.target.Features().Signs && e.Replace(l, e.signs(l.Args[0]))
	case il.Alloca:
		e.f.FramePointer = true
		if align, _ := e.IntValue(l.Args[1]); align > StackAlign {
			roomy := e.Op(il.Alloca, il.I64, e.BinaryInt(il.Add, l.Args[0], align), e.Int(il.I64, StackAlign))
			return e.Replace(l, e.AlignUp(roomy, align))
		}
	case il.ReturnAddr: // it lies above the caller's frame pointer
		return e.Replace(l, e.Load(il.I64, e.Offset(e.Op(il.FrameAddr, il.I64), 8), il.Access{}))
	case il.StackSave, il.StackRestore, il.FrameAddr:
		e.f.FramePointer = true
	case il.Asm, il.PureAsm, il.TotalAsm:
		e.f.HasAsm = true
		return false
	}
	if l.Op == il.Lane || l.Type.IsVector() && l.Op.Is(il.Computes) {
		return e.shareLanes(l)
	}
	return e.softFloat(l)
}

// signs gathers the top bits of the bytes of each half of x with a multiplication, which puts a copy of each in the top byte.
func (e *Expander) signs(x il.Value) il.Value {
	const tops, gather = ^0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	words := e.Op(il.Bitcast, il.Vector(il.I64, 2), x)
	half := func(i int64) il.Value {
		word := e.BinaryInt(il.And, e.Op(il.Lane, il.I64, words, e.Int(il.I32, i)), tops)
		return e.Op(il.Trunc, il.I32, e.BinaryInt(il.ShrU, e.BinaryInt(il.Mul, word, gather), 56))
	}
	return e.Binary(il.Or, half(0), e.BinaryInt(il.Shl, half(1), 8))
}

// AlignUp rounds an address up to a multiple of align.
func (e *Expander) AlignUp(address il.Value, align int64) il.Value {
	return e.BinaryInt(il.And, e.Offset(address, align-1), -align)
}

// Lanes returns the constant of the integer or integer vector type t that has n in every lane.
func (e *Expander) Lanes(t il.Type, n int64) il.Value { return e.FromBits(t, n) }

func (e *Expander) signatureOf(args []il.Value, result il.Type) *il.Signature {
	sig := &il.Signature{}
	for _, v := range args {
		sig.Params = append(sig.Params, il.Param{Type: e.TypeOf(v)})
	}
	if result != il.Void {
		sig.Results = []il.Type{result}
	}
	return sig
}

// CallHelper calls a library function, and returns its result if it has one.
func (e *Expander) CallHelper(name string, result il.Type, args ...il.Value) il.Value {
	return e.Call(e.signatureOf(args, result), e.Addr(e.m.helper(name), 0), args...).Dst()
}

// IsNarrow reports whether t is I8 or I16. In a register, the bits above such a value are undefined.
func IsNarrow(t il.Type) bool { return t == il.I8 || t == il.I16 }

// Widen does an operation on narrow integers at 32 bits, if the bits above its
// operands would otherwise reach the result. It reports whether it did.
func (e *Expander) Widen(l *il.Let) bool {
	extend := il.ZExt
	if l.Op.Is(il.Signed) {
		extend = il.SExt
	}
	if (l.Op == il.SToF || l.Op == il.UToF) && IsNarrow(e.TypeOf(l.Args[0])) {
		return e.Replace(l, e.Op(il.SToF, l.Type, e.Resize(extend, il.I32, l.Args[0])))
	}
	if !IsNarrow(l.Type) {
		return false
	}
	width := l.Type.Bits()
	wide := func(i int) il.Value { return e.Resize(extend, il.I32, l.Args[i]) }
	var result il.Value
	switch l.Op {
	case il.MulHiS, il.MulHiU:
		result = e.BinaryInt(il.ShrU, e.Binary(il.Mul, wide(0), wide(1)), width)
	case il.Shl, il.ShrS, il.ShrU:
		result = e.Binary(l.Op, wide(0), e.ShiftCount(l))
	case il.RotL:
		shifted := e.Binary(il.Shl, wide(0), e.ShiftCount(l))
		result = e.Binary(il.Or, shifted, e.BinaryInt(il.ShrU, shifted, width))
	case il.Clz:
		result = e.BinaryInt(il.Add, e.Op(il.Clz, il.I32, wide(0)), width-32)
	case il.Bswap:
		result = e.BinaryInt(il.ShrU, e.Op(il.Bswap, il.I32, wide(0)), 32-width)
	case il.FToS, il.FToU:
		result = e.Op(il.FToS, il.I32, l.Args[0])
	default: // an operation whose result depends on the width needs a case above
		if l.Op.Info().Shape != il.Uniform || !l.Op.Is(il.Computes) || l.Op.Is(il.Modular|il.Identity) {
			return false
		}
		operands := make([]il.Value, len(l.Args))
		for i := range operands {
			operands[i] = wide(i)
		}
		result = e.Op(l.Op, il.I32, operands...)
	}
	return e.Replace(l, e.Op(il.Trunc, l.Type, result))
}

// ShiftCount returns the count of a shift as an I32 that is less than the width of a lane.
func (e *Expander) ShiftCount(l *il.Let) il.Value {
	count, mask := e.Resize(il.ZExt, il.I32, l.Args[1]), l.Type.Bits()-1
	if n, ok := e.IntValue(count); ok {
		return e.Int(il.I32, n&mask)
	}
	return e.BinaryInt(il.And, count, mask)
}

// Compare is Cmp for scalars and vectors alike.
func (e *Expander) Compare(cond il.Cond, x, y il.Value) il.Value {
	t := e.TypeOf(x)
	if !t.IsVector() {
		return e.Cmp(cond, x, y)
	}
	mask := e.Op(il.Cmp, il.MaskType(t), x, y)
	e.Def(mask).Cond = cond
	return mask
}

// BySelect does a minimum, a maximum or an integer's absolute value with a comparison. It returns true.
func (e *Expander) BySelect(l *il.Let) bool {
	x := l.Args[0]
	if l.Op == il.Abs {
		return e.Replace(l, e.Select(e.Compare(il.LtS, x, e.Lanes(l.Type, 0)), e.Op(il.Neg, l.Type, x), x))
	}
	conds := [...]il.Cond{il.MinS: il.LtS, il.MaxS: il.GtS, il.MinU: il.LtU, il.MaxU: il.GtU, il.Min: il.FLt, il.Max: il.FGt}
	return e.Replace(l, e.Select(e.Compare(conds[l.Op], x, l.Args[1]), x, l.Args[1]))
}

// RotateByShifts does a rotation with two shifts. It returns true.
func (e *Expander) RotateByShifts(l *il.Let) bool {
	x, count := l.Args[0], l.Args[1]
	var back il.Value
	if n, ok := e.IntValue(count); ok {
		back = e.Int(il.I32, -n)
	} else {
		back = e.Op(il.Neg, e.TypeOf(count), count)
	}
	return e.Replace(l, e.Binary(il.Or, e.Binary(il.Shl, x, count), e.Binary(il.ShrU, x, back)))
}
