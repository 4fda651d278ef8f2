package lower

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/track"
)

// MaxOffset bounds the offset in a constant address that reaches the targets.
const MaxOffset = 1 << 28

// StackAlign is the alignment of the stack pointer at a call.
const StackAlign = 16

// Expand rewrites p until the target has a pattern for every let.
func (m *Module) Expand(p *il.Proc) *Facts {
	f := &Facts{}
	lowerAggregates(m.target, p, true)
	p.FindPreds()
	duplicateReturns(p)
	p.Nest()
	f.Incoming, f.Outgoing = p.NewSlot("incoming", 0, StackAlign), p.NewSlot("outgoing", 0, StackAlign)

	e := &Expander{Builder: il.Builder{Proc: p, Block: p.Entry(), Line: p.Pos}, m: m, f: f}
	e.fitVectors()
	e.Block, e.Line = p.Entry(), p.Pos
	body := p.Entry().Lets
	p.Entry().Lets = nil
	f.ParamRegs = e.receiveArguments(body)
	e.keepWordInFrame()
	e.computeAwkwardAddresses()
	p.Entry().Lets = append(p.Entry().Lets, body...)
	e.run()

	f.FramePointer = f.FramePointer || p.Slots[f.Outgoing].Align > StackAlign
	if f.Handler != nil {
		restoreWordOnReentry(p, f.Handler.Word)
	}
	f.Reentered = saveAcrossReentries(p)
	parkIdleVariables(p)
	splitCriticalEdges(p)
	return f
}

// duplicateReturns gives a return of its own to each path that only jumps to
// one. A path that needs no frame can then do without, and a call before the
// jump is seen to be the last thing that the procedure does.
func duplicateReturns(p *il.Proc) {
	for _, b := range slices.Backward(p.Blocks) {
		if b.Term.Op != il.Return || len(b.Lets) > 0 || len(b.Preds) < 2 {
			continue
		}
		for _, pred := range b.Preds {
			from := pred.From
			if from.Term.Op != il.Jump {
				from = p.SplitEdge(pred.Edge())
			}
			args := from.Succs[0].Args
			from.Term, from.Succs = p.CloneLet(b.Term), nil
			for i, v := range from.Term.Args {
				if param := slices.Index(b.Params, v); param >= 0 {
					from.Term.Args[i] = args[param]
				}
			}
		}
	}
}

// receiveArguments leaves the entry only the parameters that arrive in
// registers, and returns those registers.
func (e *Expander) receiveArguments(body []*il.Let) (regs []il.Location) {
	entry, passing := e.Entry(), e.m.target.Classify(e.Sig)
	params := entry.Params
	entry.Params = nil
	e.Slots[e.f.Incoming].Size = passing.StackSize
	onStack := map[il.Value]il.Value{}
	for i, v := range params {
		switch place := passing.Params[i]; {
		case place.Reg != il.Nowhere:
			entry.Params, regs = append(entry.Params, v), append(regs, place.Reg)
		case e.Sig.Params[i].Agg != nil:
			e.replaced.Set(v, e.SlotAddr(e.f.Incoming, place.Stack))
		default:
			onStack[v] = e.SlotAddr(e.f.Incoming, place.Stack)
			e.Let(il.Load, e.TypeOf(v), v, onStack[v])
		}
	}
	track.ArrivesAt(e.Proc, onStack)
	starts := slices.ContainsFunc(body, isVaStart)
	for _, b := range e.Blocks {
		starts = starts || e.Sig.Variadic && slices.ContainsFunc(b.Lets, isVaStart)
		if b.Term.Op == il.Return && e.Sig.ResultAgg != nil && passing.ResultAddress != il.Nowhere {
			b.Term.Args = append(b.Term.Args, params[0])
		}
	}
	if starts {
		regs = e.saveUnnamed(passing, regs)
	}
	return regs
}

func isVaStart(l *il.Let) bool { return l.Op == il.VaStart }

// UnnamedArguments says where a variadic procedure finds the arguments that it has no names for.
type UnnamedArguments struct {
	// Saved is the address of 8 bytes for each integer argument register, followed
	// by 16 for each floating-point one. Stack is that of the first one on the stack.
	Saved, Stack il.Value
	// Ints and Floats count the registers that the named parameters take.
	Ints, Floats int
}

// saveUnnamed receives the remaining argument registers, and stores them.
func (e *Expander) saveUnnamed(passing *Passing, regs []il.Location) []il.Location {
	convention := e.m.target.Registers()
	floatsAt := 8 * int64(len(convention.IntArgs))
	saved := e.SlotAddr(e.NewSlot("unnamed", floatsAt+16*int64(len(convention.FloatArgs)), 16), 0)
	e.Unnamed = UnnamedArguments{saved, e.SlotAddr(e.f.Incoming, passing.StackSize), passing.Ints, passing.Floats}
	save := func(all []il.Location, first int, t il.Type, start int64) {
		for i := first; i < len(all); i++ {
			v := e.NewVar(t, "")
			e.Entry().Params, regs = append(e.Entry().Params, v), append(regs, all[i])
			e.Store(e.Offset(saved, start+int64(i)*t.Size()), v, il.Access{})
		}
	}
	save(convention.IntArgs, passing.Ints, il.I64, 0)
	save(convention.FloatArgs, passing.Floats, il.F128, floatsAt)
	return regs
}

// computeAwkwardAddresses makes variables of the constant addresses that no
// instruction can hold: those in a slot that is aligned more than the stack is,
// and those with an enormous offset.
func (e *Expander) computeAwkwardAddresses() {
	var awkward []il.Value
	for v := range e.Values {
		info := &e.Values[v]
		isAddress := info.Kind == il.SlotAddr || info.Kind == il.SymAddr
		if isAddress && (info.Bits >= MaxOffset || info.Bits <= -MaxOffset) || info.Kind == il.SlotAddr && e.Slots[info.Slot].Align > StackAlign {
			awkward = append(awkward, il.Value(v))
		}
	}
	aligned := map[int32]il.Value{}
	for _, v := range awkward {
		info := e.Values[v]
		base := e.Displaced(v, -info.Bits)
		if info.Kind == il.SlotAddr && e.Slots[info.Slot].Align > StackAlign {
			if slot := e.Slots[info.Slot]; aligned[info.Slot] == il.None {
				roomy := e.SlotAddr(e.NewSlot(slot.Name, slot.Size+slot.Align, StackAlign), 0)
				e.Slots[e.Values[roomy].Slot].Holds = slot.Holds
				aligned[info.Slot] = e.AlignUp(roomy, slot.Align)
				track.Realign(e.Proc, info.Slot, roomy)
			}
			base = aligned[info.Slot]
		}
		e.replaced.Set(v, e.BinaryInt(il.Add, base, info.Bits))
	}
}

// passOnStack stores the arguments of a call that travel on the stack, and
// leaves undef in their place.
func (e *Expander) passOnStack(l *il.Let) {
	const alwaysFit = 6
	if len(l.Args) <= alwaysFit && !slices.ContainsFunc(l.Sig.Params, func(p il.Param) bool { return p.Agg != nil || p.Type == il.F80 }) {
		return
	}
	passing := e.m.target.Classify(l.Sig)
	outgoing := &e.Slots[e.f.Outgoing]
	outgoing.Size, outgoing.Align = max(outgoing.Size, passing.StackSize), max(outgoing.Align, passing.StackAlign)
	for i, place := range passing.Params {
		if place.Reg != il.Nowhere {
			continue
		}
		v, to := l.Args[1+i], e.SlotAddr(e.f.Outgoing, place.Stack)
		if agg := l.Sig.Params[i].Agg; agg == nil {
			e.Store(to, v, il.Access{})
		} else if !agg.Hollow {
			e.blockOp(e.NewLet(il.MemCopy, il.Void, il.None, to, v, e.Int(il.I64, agg.Size)))
		}
		l.Args[1+i] = e.Undef(e.TypeOf(v))
	}
}

// splitCriticalEdges gives every copy that an edge may need a block to go in.
func splitCriticalEdges(p *il.Proc) {
	for _, b := range p.Blocks {
		if len(b.Preds) == 1 && len(b.Params) > 0 {
			e := b.Preds[0].Edge()
			for i, v := range b.Params {
				b.Lets = slices.Insert(b.Lets, i, p.NewLet(il.Copy, p.TypeOf(v), v, e.Args[i]))
			}
			b.Params, e.Args = nil, nil
		}
	}
	blocks := len(p.Blocks)
	for _, b := range p.Blocks {
		for i := range b.Succs {
			if e := &b.Succs[i]; b.Term.Op != il.Jump && len(e.To.Preds) > 1 {
				p.SplitEdge(e).Term.Pos = b.Term.Pos
			}
		}
	}
	if len(p.Blocks) > blocks {
		p.Nest()
	}
}
