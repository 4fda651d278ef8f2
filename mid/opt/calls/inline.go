package calls

import (
	"slices"

	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/track"
)

// Inline replaces the calls in p that are worth it by copies of their callees.
//
//	proc @sq (x) = x * x                fun back (r) = r + 1
//	...                          =>     and sq (x) = back (x * x)
//	let r = @sq (a) in r + 1            in sq (a)
//
// It takes only callees that come before p in the call graph, which must be
// finished and must not change meanwhile. Several procedures may then be
// worked on at once. What is worth it is decided in inline_cost.go.
func (in *Inliner) Inline(p *il.Proc) bool {
	sites := in.sites(p)
	chosen := in.choose(p, sites)
	moved := slices.DeleteFunc(sites, func(s site) bool { return chosen[s.call] == nil || !s.isOnlyUse() })
	changed := inlineCalls(p, chosen)
	for _, s := range moved {
		discardBody(s.callee.Proc)
	}
	return changed
}

// discardBody frees a procedure that nothing names any more. Until the next
// pruning, a chain of calls would otherwise keep a copy of each of its tails.
func discardBody(p *il.Proc) {
	empty := il.NewProc(&il.Symbol{}, p.Sig)
	(&il.Builder{Proc: empty, Block: empty.Entry()}).End(il.Unreachable, nil)
	empty.Nest()
	empty.Sym, empty.Pos = p.Sym, p.Pos
	*p = *empty
}

// InlineIndirect is Inline for the procedures whose addresses p has handed to a
// callee. Once that is inlined, its indirect calls turn into direct ones.
func (in *Inliner) InlineIndirect(p *il.Proc) bool {
	taken := in.graph.Node(p.Sym).Takes
	if len(taken) == 0 {
		return false
	}
	sites := slices.DeleteFunc(in.sites(p), func(s site) bool { return !slices.Contains(taken, s.node) })
	return inlineCalls(p, in.choose(p, sites))
}

// InlineRequired is Inline for only those callees that insist on it.
func (in *Inliner) InlineRequired(p *il.Proc) bool {
	chosen := make(map[*il.Let]*il.Proc)
	for _, site := range in.sites(p) {
		if site.callee.Sym.Is(il.AlwaysInline) {
			chosen[site.call] = site.callee.Proc
		}
	}
	return inlineCalls(p, chosen)
}

// InlineRecursion inlines a small recursive procedure into itself, a few levels
// deep. That saves most of the calls, since most are near the leaves.
func InlineRecursion(p *il.Proc) bool {
	const maxBody, maxResult, maxDepth, maxFrame = 70, 200, 3, 64
	if !p.Sym.IsFinal() || len(selfCalls(p)) == 0 {
		return false
	}
	body := measure(p)
	if !body.inlinable || body.allocates || body.size > maxBody || body.frame > maxFrame {
		return false
	}
	original, size, changed := p.Clone(), body.size, false
	track.Share(p, original)
	for range maxDepth {
		chosen := make(map[*il.Let]*il.Proc)
		for _, call := range selfCalls(p) {
			chosen[call] = original
		}
		if size += len(chosen) * body.size; size > maxResult {
			break
		}
		spliceAll(p, chosen)
		changed = true
	}
	if changed {
		p.Justify(annot.Inlining{Callees: []*il.Proc{p}})
	}
	return changed
}

func isSelfCall(p *il.Proc, l *il.Let) bool {
	return l.Op == il.Call && p.Callee(l) == p.Sym && l.Sig.Matches(p.Sig)
}

func selfCalls(p *il.Proc) []*il.Let {
	var calls []*il.Let
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if isSelfCall(p, l) {
				calls = append(calls, l)
			}
		}
	}
	return calls
}

func inlineCalls(p *il.Proc, chosen map[*il.Let]*il.Proc) bool {
	if len(chosen) == 0 {
		return false
	}
	callees := spliceAll(p, chosen)
	p.Justify(annot.Inlining{Callees: callees})
	return true
}

// spliceAll replaces the chosen calls, and returns their callees.
func spliceAll(p *il.Proc, chosen map[*il.Let]*il.Proc) (callees []*il.Proc) {
	var order track.Order
	for _, b := range p.Blocks {
		if !slices.ContainsFunc(b.Lets, func(l *il.Let) bool { return l.Op == il.Call && chosen[l] != nil }) {
			continue
		}
		lets, term, succs, stops := b.Lets, b.Term, b.Succs, track.NewSplicer(p, b, &order)
		b.Lets = nil
		build := &il.Builder{Proc: p, Block: b}
		for i, l := range lets {
			if stops.Before(build.Block, i, l); l.Op == il.Call && chosen[l] != nil {
				splice(build, l, chosen[l], stops)
				callees = append(callees, chosen[l])
			} else {
				build.Append(l)
			}
		}
		stops.Before(build.Block, len(lets), term)
		build.Block.Term, build.Block.Succs = term, succs
	}
	p.Nest()
	return callees
}

// splice ends the builder's block with a copy of callee, and goes on in the block that the copy returns to.
func splice(b *il.Builder, call *il.Let, callee *il.Proc, stops *track.Splicer) {
	b.Line = call.Pos
	args := slices.Clone(call.Args[1:])
	for i, param := range callee.Sig.Params {
		if param.Agg != nil {
			private := b.SlotAddr(b.NewSlot("", param.Agg.Size, param.Agg.Align), 0)
			b.Let(il.MemCopy, il.Void, il.None, private, args[i], b.Int(il.I64, param.Agg.Size))
			args[i] = private
		}
	}
	back := b.NewBlock("")
	back.Params = slices.Clone(call.Outs)
	for _, v := range back.Params {
		b.Values[v].Def = nil
	}
	c := &bodyCopier{to: b.Proc, from: callee, values: make([]il.Value, len(callee.Values)), slots: make([]int32, len(callee.Slots))}
	copies := c.copyBlocks(back)
	stops.Inline(call, b.Block, back, track.Body{Callee: callee, Blocks: copies, Values: c.values, Slots: c.slots})
	stackEnd := il.None
	if c.allocates {
		stackEnd = b.Op(il.StackSave, il.I64)
	}
	b.Jump(copies[0], args...)
	b.Block = back
	if c.allocates {
		b.Let(il.StackRestore, il.Void, il.None, stackEnd)
	}
}

// bodyCopier copies the blocks of one procedure into another, with new variables and slots.
type bodyCopier struct {
	to, from  *il.Proc
	values    []il.Value
	slots     []int32 // one more than the new index
	allocates bool
}

// copyBlocks returns the copies, the entry first. Where the original returns, the copy applies back.
func (c *bodyCopier) copyBlocks(back *il.Block) []*il.Block {
	first := len(c.to.Blocks)
	for _, b := range c.from.Blocks {
		code := *b
		code.Stops = nil // they are in the callee's terms
		c.to.CloneBlock(&code)
	}
	copies := c.to.Blocks[first:]
	for _, b := range copies {
		c.rename(b.Params)
		for operands := range b.Operands() {
			c.rename(operands)
		}
		for _, l := range b.Lets {
			c.rename(l.Outs)
			for _, v := range l.Outs {
				c.to.Values[v].Def = l
			}
			c.allocates = c.allocates || l.Op == il.Alloca
		}
		for i := range b.Succs {
			b.Succs[i].To = copies[b.Succs[i].To.ID]
		}
		if b.Term.Op == il.Return {
			b.JumpTo(il.Edge{To: back, Args: slices.Clone(b.Term.Args)})
		}
	}
	return copies
}

func (c *bodyCopier) rename(list []il.Value) {
	for i, v := range list {
		if c.values[v] == il.None {
			c.values[v] = c.counterpart(c.from.Values[v])
		}
		list[i] = c.values[v]
	}
}

func (c *bodyCopier) counterpart(info il.ValueInfo) il.Value {
	switch info.Kind {
	case il.Variable:
		return c.to.NewVar(info.Type, info.Name)
	case il.SlotAddr:
		if c.slots[info.Slot] == 0 {
			slot := c.from.Slots[info.Slot]
			c.slots[info.Slot] = 1 + c.to.NewSlot(slot.Name, slot.Size, slot.Align)
			c.to.Slots[c.slots[info.Slot]-1].Holds = slot.Holds
		}
		info.Slot = c.slots[info.Slot] - 1
	}
	return c.to.Constant(info)
}
