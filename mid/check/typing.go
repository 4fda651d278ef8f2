package check

import (
	"slices"

	"minicc/mid/il"
)

// WellTyped checks that p is a term at all, and that every operation gets
// operands of its types. Machine code has no types to speak of, so there only
// its shape is checked.
func WellTyped(p *il.Proc) error {
	for id, b := range p.Blocks {
		if b.ID != id || b.Term == nil {
			return Site{p, b, nil}.Violates("well-typed", "block %d has the wrong ID or no terminator", id)
		}
	}
	if p.Machine == nil && !haveTypes(p, p.Entry().Params, p.Sig.Params) {
		return Site{p, p.Entry(), nil}.Violates("well-typed", "the parameters do not match the signature")
	}
	for _, b := range p.Blocks {
		if err := (Site{p, b, nil}).bindsVariables(b.Params); err != nil {
			return err
		}
		for i := range len(b.Lets) + 1 {
			if err := (Site{p, b, letAt(b, i)}).WellTyped(); err != nil {
				return err
			}
		}
		for i := range b.Succs {
			if err := (Site{p, b, b.Term}).typeApplication(&b.Succs[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func haveTypes(p *il.Proc, values []il.Value, params []il.Param) bool {
	return slices.EqualFunc(values, params, func(v il.Value, param il.Param) bool { return p.TypeOf(v) == param.Type })
}

func (s Site) bindsVariables(binders []il.Value) error {
	for _, v := range binders {
		if uint(v) >= uint(len(s.Proc.Values)) || !s.Proc.IsVar(v) || s.Proc.TypeOf(v) == il.Void {
			return s.Violates("well-typed", "value %d is bound, but is not a variable with a type", int(v))
		}
	}
	return nil
}

func (s Site) readsValues(operands []il.Value) error {
	for _, v := range operands {
		if uint(v) >= uint(len(s.Proc.Values)) || v == il.None && s.Proc.Machine == nil {
			return s.Violates("well-typed", "an operand is missing")
		}
		if info := &s.Proc.Values[v]; info.Kind == il.SlotAddr && uint(info.Slot) >= uint(len(s.Proc.Slots)) {
			return s.Violates("well-typed", "slot %d does not exist", info.Slot)
		}
	}
	return nil
}

func (s Site) typeApplication(e *il.Edge) error {
	p, f := s.Proc, e.To
	if f == nil || f.ID <= 0 || f.ID >= len(p.Blocks) || p.Blocks[f.ID] != f {
		return s.Violates("well-typed", "an application of the entry, or of a block that is not in the procedure")
	}
	if len(e.Args) != len(f.Params) {
		return s.Violates("well-typed", "%v has %d parameters, but gets %d arguments", f, len(f.Params), len(e.Args))
	}
	if err := s.readsValues(e.Args); err != nil || p.Machine != nil {
		return err
	}
	for i, v := range e.Args {
		if got, want := p.TypeOf(v), p.TypeOf(f.Params[i]); got != want {
			return s.Violates("well-typed", "argument %d of %v has the type %v, not %v", i+1, f, got, want)
		}
	}
	return nil
}

// WellTyped checks the let of s alone.
func (s Site) WellTyped() error {
	p, l := s.Proc, s.Let
	isMachineOp := l.Op >= il.FirstMachineOp && p.Machine != nil && int(l.Op-il.FirstMachineOp) < len(p.Machine.Ops)
	if !isMachineOp && (l.Op == il.Invalid || l.Op >= il.NumOps) {
		return s.Violates("well-typed", "there is no operation %d", int(l.Op))
	}
	if err := s.readsValues(l.Args); err != nil {
		return err
	}
	if err := s.bindsVariables(l.Outs); err != nil {
		return err
	}
	switch info := p.Info(l.Op); {
	case info.Is(il.Terminator) != (l == s.Block.Term):
		return s.Violates("well-typed", "%v is misplaced: a block ends with a terminator, and has no other", l.Op)
	case !info.Is(il.Assembles) && slices.ContainsFunc(l.Args, func(v il.Value) bool { return p.Values[v].Kind == il.Code }):
		return s.Violates("well-typed", "%v cannot take the text of an asm let", l.Op)
	case isMachineOp:
		return nil
	case info.Arity != il.Variadic && len(l.Args) != int(info.Arity):
		return s.Violates("well-typed", "%v takes %d operands, not %d", l.Op, info.Arity, len(l.Args))
	case p.Machine != nil && l.Op == il.Copy && len(l.Outs) == 1:
		return nil
	case info.Is(il.Terminator):
		return s.typeTerminator()
	case info.Is(il.Assembles):
		return s.typeAsm()
	}
	if err := s.typeResults(); err != nil || typeOperands(p, l) {
		return err
	}
	types := make([]il.Type, len(l.Args))
	for i, v := range l.Args {
		types[i] = p.TypeOf(v)
	}
	return s.Violates("well-typed", "%v of the type %v does not apply to operands of the types %v", l.Op, l.Type, types)
}

func (s Site) typeResults() error {
	p, l := s.Proc, s.Let
	info, results := p.Info(l.Op), []il.Type{l.Type}
	switch {
	case l.Op == il.Call && l.Sig != nil:
		results = l.Sig.Results
	case !info.Is(il.OnInts|il.OnFloats) || l.Op == il.Store || l.Op == il.AtomicStore:
		results = nil
	case len(l.Outs) == 0 && p.IsAction(l):
	case !(l.Type.Elem().IsInt() && info.Is(il.OnInts) || l.Type.Elem().IsFloat() && info.Is(il.OnFloats)):
		return s.Violates("well-typed", "%v cannot have the type %v", l.Op, l.Type)
	}
	if len(l.Outs) > len(results) || len(l.Outs) == 0 && !p.IsAction(l) {
		return s.Violates("well-typed", "%v has %d results, but %d are bound", l.Op, len(results), len(l.Outs))
	}
	for i, v := range l.Outs {
		if p.TypeOf(v) != results[i] {
			return s.Violates("well-typed", "%v has the type %v, but gets a result of the type %v", v, p.TypeOf(v), results[i])
		}
	}
	return nil
}

// typeOperands is the typing rule of each operation, which has the right number of operands.
func typeOperands(p *il.Proc, l *il.Let) bool {
	var types [3]il.Type
	for i, v := range l.Args[:min(len(l.Args), len(types))] {
		types[i] = p.TypeOf(v)
	}
	const address = il.I64
	t, x, y, z := l.Type, types[0], types[1], types[2]
	allAre := func(t il.Type) bool {
		return !slices.ContainsFunc(l.Args, func(v il.Value) bool { return p.TypeOf(v) != t })
	}
	below := func(v il.Value, limit int) bool {
		n, ok := p.IntValue(v)
		return ok && 0 <= n && n < int64(limit)
	}
	switch l.Op.Info().Shape {
	case il.Uniform:
		return allAre(t)
	case il.Shift:
		return x == t && (y.IsInt() || y == t)
	case il.Convert:
		return converts(l.Op, x, t)
	}
	switch l.Op {
	case il.Cmp:
		return x == y && l.Cond != 0 && l.Cond < il.NumConds && l.Cond.IsFloat() == x.Elem().IsFloat() &&
			(t.IsInt() && !x.IsVector() || isMaskFor(t, x))
	case il.Select:
		return y == t && z == t && (x.IsInt() || isMaskFor(x, t))
	case il.Splat:
		return t.IsVector() && x == t.Elem()
	case il.Lane:
		return x.IsVector() && t == x.Elem() && below(l.Args[1], x.Lanes())
	case il.SetLane:
		return t.IsVector() && x == t && below(l.Args[1], t.Lanes()) && z == t.Elem()
	case il.WidenS, il.WidenU:
		return widens(x, t) && below(l.Args[1], 2)
	case il.Narrow:
		return x == y && widens(t, x)
	case il.Signs:
		return t == il.I32 && x == il.Vector(il.I8, 16)
	case il.SlideOut:
		return t.IsVector() && x == t && below(l.Args[1], t.Lanes())
	case il.Shuffle:
		return t.IsVector() && x.IsVector() && x == y && x.Elem() == t.Elem() && z == il.Vector(il.I8, t.Lanes()) && areIndices(&p.Values[l.Args[2]], 2*x.Lanes())
	case il.Permute:
		return x == t && isMaskFor(y, t)
	case il.Load, il.StackRestore, il.VaStart:
		return x == address
	case il.Store:
		return x == address && y == t
	case il.Prefetch:
		return x == address && y == il.I32 && below(l.Args[1], 1+il.Locality+il.ForWriting)
	case il.MemCopy:
		return x == address && y == address && z == il.I64
	case il.MemSet:
		return x == address && y == il.I8 && z == il.I64
	case il.Call:
		return x == address && l.Sig != nil && haveTypes(p, l.Args[1:], l.Sig.Params)
	case il.Extern:
		return x == address && p.Values[l.Args[0]].Kind == il.SymAddr && !t.IsVector()
	case il.Syscall:
		return 1 <= len(l.Args) && len(l.Args) <= 7 && allAre(il.I64) && !t.IsVector()
	case il.Alloca:
		align, _ := p.IntValue(l.Args[1])
		return x == il.I64 && below(l.Args[1], 1<<30) && align&(align-1) == 0
	case il.VaArg:
		return x == address && l.Sig != nil && len(l.Sig.Params) == 1
	case il.AtomicLoad, il.AtomicStore, il.AtomicSwap, il.AtomicAdd, il.AtomicCAS:
		return x == address && t.IsInt() && (y == t || len(l.Args) < 2) && (z == t || len(l.Args) < 3)
	}
	return true
}

func isMaskFor(mask, t il.Type) bool {
	return t.IsVector() && mask.Elem().IsInt() && mask.Lanes() == t.Lanes() && mask.Bits() == t.Bits()
}

// areIndices reports whether c is a constant whose lanes are below limit, or AnyLane.
func areIndices(c *il.ValueInfo, limit int) bool {
	for i := range c.Type.Lanes() {
		if !c.HasBytes() || c.Lane(i) < il.AnyLane || c.Lane(i) >= int64(limit) {
			return false
		}
	}
	return true
}

func widens(narrow, wide il.Type) bool {
	return wide.IsVector() && narrow.Lanes() == 2*wide.Lanes() && narrow.Size() == wide.Size() &&
		narrow.Elem().IsInt() == wide.Elem().IsInt()
}

func converts(op il.Op, from, to il.Type) bool {
	if op == il.Bitcast {
		return from.Size() == to.Size()
	}
	if from.Lanes() != to.Lanes() {
		return false
	}
	switch from, to := from.Elem(), to.Elem(); op {
	case il.SExt, il.ZExt:
		return from.IsInt() && from < to
	case il.Trunc:
		return from.IsInt() && from > to
	case il.SToF, il.UToF:
		return from.IsInt()
	default:
		return from.IsFloat() && from != to
	}
}

func (s Site) typeTerminator() error {
	p, l, successors := s.Proc, s.Let, len(s.Block.Succs)
	want := 0
	switch l.Op {
	case il.Jump:
		want = 1
	case il.If:
		want = 2
	case il.Switch:
		want = max(successors, 1)
	case il.Return:
		if p.Machine == nil && !slices.EqualFunc(l.Args, p.Sig.Results, func(v il.Value, t il.Type) bool { return p.TypeOf(v) == t }) {
			return s.Violates("well-typed", "the results must have the types %v", p.Sig.Results)
		}
	}
	if successors != want {
		return s.Violates("well-typed", "%v has %d successors, not %d", l.Op, successors, want)
	}
	if (l.Op == il.If || l.Op == il.Switch) && !p.TypeOf(l.Args[0]).IsInt() {
		return s.Violates("well-typed", "%v decides by an integer, not by the type %v", l.Op, p.TypeOf(l.Args[0]))
	}
	for i, c := range l.Cases {
		if c.Lo > c.Hi || i > 0 && l.Cases[i-1].Hi >= c.Lo || uint(c.Succ) >= uint(successors) {
			return s.Violates("well-typed", "the cases must be disjoint and ascending, and each needs a successor")
		}
		if t := p.TypeOf(l.Args[0]); t.Wrap(c.Lo) != c.Lo || t.Wrap(c.Hi) != c.Hi {
			return s.Violates("well-typed", "the case for %d is beyond the type %v", c.Hi, t)
		}
	}
	return nil
}
