package paths

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Inliner checks that a procedure is the old one, but for calls that have become
//
//	memcopy (slot, argument, size)      for each aggregate, into a slot of its own
//	let end = stacksave () in           if the callee has an alloca
//	fun back (results) = stackrestore (end); ...
//	in entry (arguments)                a copy of the callee, which applies back where that returns
//
// A copy has variables and slots of its own. What no run reaches, after a callee that
// never returns, is left out. The zero Inliner is ready for use, and keeps its memory.
type Inliner struct {
	old, now *shadow.Proc
	callees  map[*il.Symbol]*callee
	// Each block and each new slot stands for one thing alone.
	blockTaken, slotTaken []bool
	// frames are by depth, which is more than one where a procedure is inlined into itself.
	frames []*frame
}

type callee struct {
	*il.Proc
	isMovable, allocates bool
}

// A frame relates one run of a procedure to its place in the new one. At depth 0 the handles stay.
type frame struct {
	from   *il.Proc
	depth  int
	values []il.Value
	slots  []int32     // one more than the new index
	copies []*il.Block // by ID
	todo   []*il.Block
	back   *il.Block
}

// Check checks a step that [annot.Inlining] describes.
func (in *Inliner) Check(old, now *shadow.Proc, w annot.Inlining) error {
	in.old, in.now, in.callees = old, now, map[*il.Symbol]*callee{}
	for _, p := range w.Callees {
		if p.Sym == old.Sym {
			in.callees[p.Sym] = survey(&old.Proc)
		} else if p.Sym.Proc == p && in.callees[p.Sym] == nil {
			in.callees[p.Sym] = survey(p)
		}
	}
	in.blockTaken, in.slotTaken = shadow.Cleared(in.blockTaken, len(now.Blocks)), shadow.Cleared(in.slotTaken, len(now.Slots))
	return in.body(in.newFrame(&old.Proc, 0), now.Entry())
}

// survey finds whether p is what a call of its symbol runs, and does not depend on having a frame of its own.
func survey(p *il.Proc) *callee {
	c := &callee{Proc: p}
	c.isMovable = (p.Sym.IsFinal() || p.Sym.Is(il.AlwaysInline)) && !p.Sym.Is(il.NoInline|il.ReturnsTwice) && !p.CallsReturnsTwice()
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			c.isMovable, c.allocates = c.isMovable && !seesFrame(l), c.allocates || l.Op == il.Alloca
		}
	}
	return c
}

func seesFrame(l *il.Let) bool {
	return l.Op == il.VaStart || l.Op == il.FrameAddr || l.Op == il.ReturnAddr
}

func (in *Inliner) newFrame(from *il.Proc, depth int) *frame {
	if depth == len(in.frames) {
		in.frames = append(in.frames, new(frame))
	}
	f := in.frames[depth]
	f.from, f.depth, f.back, f.copies = from, depth, nil, shadow.Cleared(f.copies, len(from.Blocks))
	if depth > 0 {
		f.values, f.slots = shadow.Cleared(f.values, len(from.Values)), shadow.Cleared(f.slots, len(from.Slots))
	}
	return f
}

func (in *Inliner) at(b *il.Block) check.Site { return check.Site{Proc: &in.now.Proc, Block: b} }

// body takes a block only after those on some path to it, so each variable is bound before it is read.
func (in *Inliner) body(f *frame, entry *il.Block) error {
	if f.todo = f.todo[:0]; !in.isCopy(f, f.from.Entry(), entry) {
		return in.at(entry).Violates("same path", "the block stands for two others")
	}
	for i := 0; i < len(f.todo); i++ {
		if err := in.block(f, f.todo[i], f.copies[f.todo[i].ID]); err != nil {
			return err
		}
	}
	return nil
}

func (in *Inliner) isCopy(f *frame, old, b *il.Block) bool {
	if f.copies[old.ID] == nil && in.take(b) {
		f.copies[old.ID], f.todo = b, append(f.todo, old)
	}
	return f.copies[old.ID] == b
}

func (in *Inliner) take(b *il.Block) (wasFree bool) {
	wasFree, in.blockTaken[b.ID] = !in.blockTaken[b.ID], true
	return wasFree
}

func (in *Inliner) block(f *frame, old, b *il.Block) (err error) {
	same, lets := in.binds(f, old.Params, b.Params), b.Lets
	for _, l := range old.Lets {
		switch {
		case !same:
		case l.Op == il.Call && (len(lets) == 0 || lets[0].Op != il.Call):
			if b, lets, err = in.call(f, l, b, lets); b == nil {
				return err
			}
		case len(lets) == 0:
			same = false
		default:
			same, lets = in.sameLet(f, l, lets[0]), lets[1:]
		}
	}
	if !same || len(lets) > 0 {
		return in.at(b).Violates("same lets", "the block differs from its original")
	}
	if !in.sameEnd(f, old, b) {
		return in.at(b).Violates("same path", "the block ends otherwise than its original")
	}
	return nil
}

func (in *Inliner) sameEnd(f *frame, old, b *il.Block) bool {
	if old.Term.Op != il.Return || f.depth == 0 {
		return in.sameLet(f, old.Term, b.Term) &&
			slices.EqualFunc(old.Succs, b.Succs, func(x, y il.Edge) bool { return in.isCopy(f, x.To, y.To) && in.reads(f, x.Args, y.Args) })
	}
	if !isJump(b) {
		return false
	}
	if f.back == nil && in.take(b.Succs[0].To) {
		f.back = b.Succs[0].To
	}
	return f.back == b.Succs[0].To && in.reads(f, old.Term.Args, b.Succs[0].Args)
}

func isJump(b *il.Block) bool { return b.Term.Op == il.Jump && len(b.Succs) == 1 }

// call checks that the last lets of b, and what it applies, do what l did. It returns where the caller goes on, if it does.
func (in *Inliner) call(f *frame, l *il.Let, b *il.Block, lets []*il.Let) (back *il.Block, rest []*il.Let, err error) {
	c := in.callees[f.from.Callee(l)]
	if c == nil || !c.isMovable || !l.Sig.Matches(c.Sig) {
		return nil, nil, in.at(b).Violates("inlinable", "a call is gone, whose callee is unknown, has another signature or needs its own frame")
	}
	if !in.now.Sym.Extensions.Includes(c.Sym.Extensions) {
		return nil, nil, in.at(b).Violates("inlinable", "a call is gone, whose callee is compiled for an extension that the caller lacks")
	}
	stackEnd := il.None
	if n := len(lets); c.allocates && n > 0 && lets[n-1].Op == il.StackSave {
		stackEnd, lets = lets[n-1].Dst(), lets[:n-1]
	}
	if !isJump(b) || !in.passes(f, l, lets, b.Succs[0].Args) {
		return nil, nil, in.at(b).Violates("same lets", "the copy of a callee does not get the call's arguments")
	}
	inner := in.newFrame(c.Proc, f.depth+1)
	if err := in.body(inner, b.Succs[0].To); err != nil || inner.back == nil {
		return nil, nil, err
	}
	back, rest = inner.back, inner.back.Lets
	if !in.binds(f, l.Outs, back.Params) {
		return nil, nil, in.at(back).Violates("same lets", "the call's results are not bound")
	}
	if !c.allocates {
		return back, rest, nil
	}
	if len(rest) == 0 || rest[0].Op != il.StackRestore || rest[0].Args[0] != stackEnd {
		return nil, nil, in.at(back).Violates("same lets", "what the callee has allocated is not freed")
	}
	return back, rest[1:], nil
}

// passes reports whether args are those of the call, once the lets have copied its aggregates.
func (in *Inliner) passes(f *frame, call *il.Let, lets []*il.Let, args []il.Value) bool {
	if len(args) != len(call.Args)-1 {
		return false
	}
	for i, arg := range args {
		if agg := f.from.Callee(call).Proc.Sig.Params[i].Agg; agg != nil {
			private := &in.now.Values[arg]
			if len(lets) == 0 || lets[0].Op != il.MemCopy || lets[0].Mem != (il.Access{}) || lets[0].Args[0] != arg || !in.now.IsInt(lets[0].Args[2], agg.Size) ||
				private.Kind != il.SlotAddr || private.Bits != 0 || !in.takeSlot(private.Slot, agg.Size, agg.Align) {
				return false
			}
			arg, lets = lets[0].Args[1], lets[1:]
		}
		if !in.isValue(f, call.Args[1+i], arg) {
			return false
		}
	}
	return len(lets) == 0
}

func (in *Inliner) takeSlot(slot int32, size, align int64) (wasFree bool) {
	wasFree, in.slotTaken[slot] = int(slot) >= len(in.old.Slots) && !in.slotTaken[slot], true
	return wasFree && in.now.Slots[slot].Size >= size && in.now.Slots[slot].Align >= align
}

func (in *Inliner) sameLet(f *frame, old, l *il.Let) bool {
	return shadow.SameOperation(old, l) && in.reads(f, old.Args, l.Args) && in.binds(f, old.Outs, l.Outs)
}

// binds pairs variables. The new procedure is renamed apart, so no two get one partner.
func (in *Inliner) binds(f *frame, old, vars []il.Value) bool {
	if f.depth == 0 || len(old) != len(vars) {
		return slices.Equal(old, vars)
	}
	for i, v := range old {
		if f.values[v] = vars[i]; f.from.TypeOf(v) != in.now.TypeOf(vars[i]) {
			return false
		}
	}
	return true
}

func (in *Inliner) reads(f *frame, old, operands []il.Value) bool {
	if f.depth == 0 || len(old) != len(operands) {
		return slices.Equal(old, operands)
	}
	for i, v := range old {
		if f.values[v] != operands[i] && !in.isValue(f, v, operands[i]) {
			return false
		}
	}
	return true
}

// isValue reports whether v stands for the operand old.
func (in *Inliner) isValue(f *frame, old, v il.Value) bool {
	x, y := &f.from.Values[old], &in.now.Values[v]
	switch {
	case f.depth == 0:
		return old == v
	case x.Kind == il.Variable:
		return f.values[old] == v
	case x.Kind != y.Kind || x.Type != y.Type || x.Bits != y.Bits || x.Sym != y.Sym || !x.SameLanes(y):
		return false
	case x.Kind != il.SlotAddr:
		return true
	}
	if slot := f.from.Slots[x.Slot]; f.slots[x.Slot] == 0 && in.takeSlot(y.Slot, slot.Size, slot.Align) {
		f.slots[x.Slot] = y.Slot + 1
	}
	return f.slots[x.Slot] == y.Slot+1
}
