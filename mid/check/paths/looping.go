package paths

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/objects"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Looping checks a step that [annot.Looping] describes. The invariant is that the procedure will return
//
//	accumulator ⊕ what the old one returns from here
//
// for an operation ⊕ that is associative and commutative, and that the accumulator starts as the identity of.
// Nothing reads a frame after its last call, so the callee may have it, if it cannot tell.
func Looping(old *shadow.Proc, memory *objects.Facts, p *il.Proc, w annot.Looping) error {
	lp := looping{old: old, memory: memory, p: p, Looping: w}
	if !lp.canShareFrame() {
		return check.Site{Proc: p}.Violates("own frame", "a call might run another body, or tell that it has its caller's frame")
	}
	if !isJump(p.Entry()) || !lp.isListed(lp.header()) || !lp.starts(p.Entry()) {
		return check.Site{Proc: p}.Violates("same path", "the entry does not just start the loop")
	}
	for _, b := range p.Blocks[1:] {
		if original := lp.original(b); original == nil || !slices.Equal(b.Params, original.Params) || !lp.isSame(original, b) && !lp.goesRound(original, b) {
			return check.Site{Proc: p, Block: b}.Violates("same lets", "the block differs from its original, and not by a last call")
		}
	}
	return nil
}

type looping struct {
	annot.Looping
	old    *shadow.Proc
	memory *objects.Facts
	p      *il.Proc
}

func (lp *looping) header() *il.Block { return lp.p.Entry().Succs[0].To }

func (lp *looping) isListed(b *il.Block) bool {
	return b.ID > 0 && b.ID < len(lp.p.Blocks) && lp.p.Blocks[b.ID] == b
}

func (lp *looping) original(b *il.Block) *il.Block {
	if b == lp.header() {
		return lp.old.Entry()
	}
	return lp.old.Block(b.Mark)
}

func (lp *looping) canShareFrame() bool {
	if !lp.old.Sym.IsFinal() || lp.old.CallsReturnsTwice() || slices.ContainsFunc(lp.old.Sig.Params, func(param il.Param) bool { return param.Agg != nil }) {
		return false
	}
	for _, b := range lp.old.Blocks {
		if slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return seesFrame(l) || l.Op == il.Alloca }) {
			return false
		}
	}
	for v := range il.Value(lp.old.NumHandles()) {
		if lp.old.Values[v].Kind == il.SlotAddr && !lp.memory.IsPrivate(lp.memory.Of(v)) {
			return false
		}
	}
	return true
}

func (lp *looping) starts(entry *il.Block) bool {
	if !slices.Equal(entry.Params, lp.old.Entry().Params) || !lp.jumpsToHeader(entry, entry.Params) {
		return false
	}
	if lp.Combine == il.Invalid {
		return len(entry.Lets) == 0
	}
	identity, hasOne := map[il.Op]int64{il.Add: 0, il.Or: 0, il.Xor: 0, il.Mul: 1, il.And: -1}[lp.Combine]
	return hasOne && lp.isNew(lp.Accumulator) && len(entry.Lets) == 1 && lp.p.IsInt(copied(entry.Lets[0], lp.Accumulator), identity)
}

func (lp *looping) isNew(v il.Value) bool { return int(v) >= lp.old.NumHandles() && lp.p.IsVar(v) }

func (lp *looping) jumpsToHeader(b *il.Block, args []il.Value) bool {
	return isJump(b) && b.Succs[0].To == lp.header() && slices.Equal(b.Succs[0].Args, args)
}

// copied returns x if l is v := x, and otherwise None.
func copied(l *il.Let, v il.Value) il.Value {
	if l.Op != il.Copy || l.Dst() != v {
		return il.None
	}
	return l.Args[0]
}

// isSame compares a block that has lost no call. If it returns, it combines its result with the accumulator.
func (lp *looping) isSame(old, b *il.Block) bool {
	if old.Term.Op != il.Return || lp.Combine == il.Invalid {
		sameEdge := func(x, y il.Edge) bool {
			return lp.isListed(y.To) && lp.original(y.To) == x.To && slices.Equal(x.Args, y.Args)
		}
		return slices.EqualFunc(old.Lets, b.Lets, shadow.SameLet) && shadow.SameLet(old.Term, b.Term) && slices.EqualFunc(old.Succs, b.Succs, sameEdge)
	}
	n := len(old.Lets)
	if len(b.Lets) != n+1 || len(old.Term.Args) != 1 || !slices.EqualFunc(old.Lets, b.Lets[:n], shadow.SameLet) {
		return false
	}
	last := b.Lets[n]
	return last.Op == lp.Combine && !last.NoWrap && isPair(last.Args, lp.Accumulator, old.Term.Args[0]) && lp.isNew(last.Dst()) &&
		b.Term.Op == il.Return && slices.Equal(b.Term.Args, last.Outs)
}

func isPair(args []il.Value, x, y il.Value) bool {
	return slices.Equal(args, []il.Value{x, y}) || slices.Equal(args, []il.Value{y, x})
}

// goesRound compares a block whose last action was a call of the procedure itself, and is now a jump.
func (lp *looping) goesRound(old, b *il.Block) bool {
	at := len(old.Lets) - 1
	for at >= 0 && lp.old.IsSpeculable(old.Lets[at]) {
		at--
	}
	results, returns := resultsAfter(old)
	if at < 0 || !returns || len(b.Lets) < at || !slices.EqualFunc(old.Lets[:at], b.Lets[:at], shadow.SameLet) {
		return false
	}
	call, after, lets := old.Lets[at], old.Lets[at+1:], b.Lets[at:]
	if call.Op != il.Call || lp.old.Callee(call) != lp.old.Sym || !call.Sig.Matches(lp.old.Sig) || !lp.jumpsToHeader(b, call.Args[1:]) ||
		slices.ContainsFunc(call.Args, func(v il.Value) bool { return lp.memory.InFrame(lp.memory.Of(v)) }) {
		return false
	}
	if slices.Equal(results, call.Outs) { // what else is computed after the call is of no use
		return slices.EqualFunc(after, lets, shadow.SameLet)
	}
	return lp.Combine != il.Invalid && len(results) == 1 && len(lets) == len(after)+2 && copied(lets[0], call.Dst()) == lp.Accumulator &&
		lp.combines(after, lets[1:], call.Dst(), results[0]) && copied(lets[len(lets)-1], lp.Accumulator) == results[0]
}

// resultsAfter returns those of the procedure, if it returns right after the lets of b.
func resultsAfter(b *il.Block) (results []il.Value, returns bool) {
	if isJump(b) && len(b.Succs[0].To.Lets) == 0 {
		e := &b.Succs[0]
		return e.AllThrough(e.To.Term.Args), e.To.Term.Op == il.Return
	}
	return b.Term.Args, b.Term.Op == il.Return
}

// combines reports whether the old lets make result as r ⊕ something that does not depend
// on r. The new ones are the same, but get the accumulator for r, and so must wrap.
func (lp *looping) combines(old, lets []*il.Let, r, result il.Value) bool {
	combined := []il.Value{r}
	isCombined := func(v il.Value) bool { return slices.Contains(combined, v) }
	for i, l := range old {
		if !slices.ContainsFunc(l.Args, isCombined) {
			if !shadow.SameLet(l, lets[i]) {
				return false
			}
			continue
		}
		now := lets[i]
		if l.Op != lp.Combine || isCombined(l.Args[0]) == isCombined(l.Args[1]) ||
			now.Op != l.Op || now.Type != l.Type || now.NoWrap || !slices.Equal(now.Args, l.Args) || !slices.Equal(now.Outs, l.Outs) {
			return false
		}
		combined = append(combined, l.Dst())
	}
	return isCombined(result)
}
