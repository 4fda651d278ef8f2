package calls

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/ssa"
	"minicc/mid/track"
)

// LoopRecursion turns a procedure's last call of itself into a jump. If all
// that is left to do after the call is one associative operation, that is done
// beforehand, on an accumulator.
//
//	proc @fact (n) =                     proc @fact (n0) =
//	  if n == 0 then 1 else        =>      fun again (n, acc) =
//	  let r = @fact (n - 1) in               if n == 0 then acc * 1
//	  n * r                                  else again (n - 1, acc * n)
//	                                       in again (n0, 1)
func LoopRecursion(p *il.Proc) bool {
	if !p.Sym.IsFinal() || len(selfCalls(p)) == 0 || !canReuseFrame(p) {
		return false
	}
	var tails []tailCall
	combine := il.Invalid
	for _, b := range p.Blocks {
		tail, ok := findTailCall(p, b)
		if ok && (tail.combine == il.Invalid || combine == il.Invalid || tail.combine == combine) {
			tails, combine = append(tails, tail), max(combine, tail.combine)
		}
	}
	if len(tails) == 0 {
		return false
	}
	header := splitEntry(p)
	accumulator := il.None
	if combine != il.Invalid {
		accumulator = addAccumulator(p, combine)
	}
	for _, tail := range tails {
		if tail.block == p.Entry() {
			tail.block = header
		}
		tail.jump(p, header, accumulator)
	}
	if combine != il.Invalid {
		for _, b := range p.Blocks {
			if build := (il.Builder{Proc: p, Block: b, Line: b.Term.Pos}); b.Term.Op == il.Return {
				b.Term.Args[0] = build.Binary(combine, accumulator, b.Term.Args[0])
			}
		}
	}
	ssa.Reconstruct(p, annot.Looping{Combine: combine, Accumulator: accumulator})
	return true
}

// canReuseFrame reports whether an inner call could not tell that it has the outer one's frame.
func canReuseFrame(p *il.Proc) bool {
	if p.HasLet(il.Alloca) || p.CallsReturnsTwice() || p.HasLet(il.FrameAddr) || p.HasLet(il.ReturnAddr) {
		return false
	}
	if slices.ContainsFunc(p.Sig.Params, func(param il.Param) bool { return param.Agg != nil }) {
		return false
	}
	aliases := analysis.FindAliases(p, nil)
	for v := range il.Value(len(p.Values)) {
		if p.Values[v].Kind == il.SlotAddr && !aliases.IsPrivate(aliases.ObjectOf(v)) {
			return false
		}
	}
	return true
}

// tailCall is a recursive call after which the procedure returns its result,
// perhaps combined with other values.
type tailCall struct {
	block   *il.Block
	call    *il.Let
	combine il.Op
	// chain holds the lets that combine the result with other operands.
	chain []*il.Let
}

func findTailCall(p *il.Proc, b *il.Block) (tail tailCall, ok bool) {
	results, returns := returnedValues(b)
	at := len(b.Lets) - 1
	for at >= 0 && p.IsSpeculable(b.Lets[at]) {
		at--
	}
	if !returns || at < 0 || !isSelfCall(p, b.Lets[at]) || len(results) > 1 {
		return tail, false
	}
	tail = tailCall{block: b, call: b.Lets[at]}
	if p.Sig.ResultAgg != nil && tail.call.Args[1] != p.Entry().Params[0] {
		return tail, false
	}
	// Follow the result through a chain such as (r + x) + y.
	value := tail.call.Dst()
	derived := []il.Value{value}
	for _, l := range b.Lets[at+1:] {
		uses := 0
		for _, v := range l.Args {
			uses += int(il.Truth(slices.Contains(derived, v)))
		}
		if uses == 0 {
			continue
		}
		const maxLinks = 8
		_, hasIdentity := identity(l.Op)
		if uses > 1 || !slices.Contains(l.Args, value) || !hasIdentity || !l.Type.IsInt() ||
			tail.combine != il.Invalid && tail.combine != l.Op || len(derived) > maxLinks {
			return tail, false
		}
		value, tail.combine = l.Dst(), l.Op
		derived, tail.chain = append(derived, value), append(tail.chain, l)
	}
	return tail, len(results) == 0 || results[0] == value
}

// returnedValues returns the procedure's results if it has nothing more to do after the lets of b.
func returnedValues(b *il.Block) (results []il.Value, ok bool) {
	if b.Term.Op == il.Return {
		return b.Term.Args, true
	}
	if b.Term.Op != il.Jump || len(b.Succs[0].To.Lets) > 0 || b.Succs[0].To.Term.Op != il.Return {
		return nil, false
	}
	return b.Succs[0].AllThrough(b.Succs[0].To.Term.Args), true
}

func identity(op il.Op) (n int64, ok bool) {
	switch op {
	case il.Add, il.Or, il.Xor:
		return 0, true
	case il.Mul:
		return 1, true
	case il.And:
		return -1, true
	}
	return 0, false
}

// splitEntry moves the body of the entry into a block that can be applied, and
// returns it. The new block binds the entry's parameters a second time.
func splitEntry(p *il.Proc) *il.Block {
	entry, header := p.Entry(), p.NewBlock("again")
	header.Params, header.Lets, header.Term, header.Succs = slices.Clone(entry.Params), entry.Lets, entry.Term, entry.Succs
	entry.Lets = nil
	track.MoveBody(p, header)
	(&il.Builder{Proc: p, Block: entry, Line: p.Pos}).Jump(header, slices.Clone(entry.Params)...)
	return header
}

func addAccumulator(p *il.Proc, combine il.Op) il.Value {
	t := p.Sig.Results[0]
	accumulator := p.NewVar(t, "acc")
	start, _ := identity(combine)
	(&il.Builder{Proc: p, Block: p.Entry(), Line: p.Pos}).Assign(accumulator, p.Int(t, start))
	return accumulator
}

// jump replaces the call. The lets that used its result now update the accumulator.
func (tail *tailCall) jump(p *il.Proc, header *il.Block, accumulator il.Value) {
	b := &il.Builder{Proc: p, Block: tail.block, Line: tail.call.Pos}
	args := slices.Clone(tail.call.Args[1:])
	track.EndAt(p, tail.block, tail.call)
	if len(tail.chain) == 0 {
		tail.block.RemoveLets(func(l *il.Let) bool { return l == tail.call })
	} else {
		tail.call.Become(il.Copy, accumulator)
		for _, l := range tail.chain {
			l.NoWrap = false
		}
		b.Assign(accumulator, tail.chain[len(tail.chain)-1].Dst())
	}
	b.Jump(header, args...)
}
