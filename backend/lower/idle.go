package lower

import (
	"cmp"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// The register allocator and its checkers list the variables that are live at each block.
// Together those lists may have so many entries, and so many more for each let.
const (
	liveBudget       = 1 << 16
	liveBudgetPerLet = 16
)

// parkIdleVariables keeps the live sets of a huge procedure within their budget. The variables that
// pass through most blocks for each that reads them would be spilled anyway, and wait in slots instead.
//
//	let x = ... in                let x = ... in
//	                              store (&idle, x);
//	... many blocks ...     =>    ... many blocks ...
//	                              let x1 = load (&idle) in
//	x + 1                         x1 + 1
//
// Nothing else has the slot's address, and every binding of x is followed by the store. So the load gives
// the latest binding, which is the one in scope, as a term that is renamed apart is coherent.
func parkIdleVariables(p *il.Proc) {
	budget := liveBudget + liveBudgetPerLet*p.Size()
	if len(p.Values)*len(p.Blocks) <= budget {
		return
	}
	if idle := findIdleVariables(p, budget); len(idle) > 0 {
		park(p, idle)
	}
}

// findIdleVariables returns those that must go for the live sets to fit the budget.
func findIdleVariables(p *il.Proc, budget int) (idle []il.Value) {
	const mostPerReader = 1024 // beyond which counting on would cost the square of the size
	type span struct {
		v               il.Value
		blocks, readers int
	}
	p.FindPreds()
	occurrences := analysis.FindOccurrences(p)
	var spans []span
	total := 0
	for v := range il.Value(len(p.Values)) {
		s := span{v: v}
		for range occurrences.Readers(v) {
			s.readers++
		}
		most := len(p.Blocks)
		if total > budget {
			most = mostPerReader * s.readers
		}
		if s.blocks = len(occurrences.LiveBlocks(v, most)); s.blocks > most {
			idle = append(idle, v)
		} else if s.blocks > 0 {
			spans, total = append(spans, s), total+s.blocks
		}
	}
	if total <= budget {
		return nil
	}
	slices.SortStableFunc(spans, func(s, t span) int { return cmp.Compare(t.blocks*s.readers, s.blocks*t.readers) })
	for i := 0; total > budget; i++ {
		idle, total = append(idle, spans[i].v), total-spans[i].blocks
	}
	return idle
}

// park stores each of the variables where it is bound, and loads it in each other block that reads it.
func park(p *il.Proc, variables []il.Value) {
	type parking struct {
		slot, held il.Value
		in         *il.Block // where held has the variable's value
	}
	parked := make([]parking, len(p.Values))
	for _, v := range variables {
		size := p.TypeOf(v).Size()
		parked[v].slot = p.SlotAddr(p.NewSlot("idle", size, min(size, StackAlign)), 0)
	}
	at := il.Builder{Proc: p}
	store := func(bound []il.Value) {
		for _, v := range bound {
			if x := &parked[v]; x.slot != il.None {
				at.Store(x.slot, v, il.Access{})
				x.held, x.in = v, at.Block
			}
		}
	}
	load := func(operands []il.Value) {
		for i, v := range operands {
			x := &parked[v]
			if x.slot == il.None {
				continue
			}
			if x.in != at.Block {
				x.held, x.in = p.NewVarLike(v), at.Block
				at.Let(il.Load, p.TypeOf(v), x.held, x.slot)
			}
			operands[i] = x.held
		}
	}
	for _, b := range p.Blocks {
		lets := b.Lets
		at.Block, at.Line, b.Lets = b, b.Term.Pos, make([]*il.Let, 0, len(lets))
		if len(lets) > 0 {
			at.Line = lets[0].Pos
		}
		store(b.Params)
		for _, l := range lets {
			at.Line = l.Pos
			load(l.Args)
			b.Lets = append(b.Lets, l)
			store(l.Outs)
		}
		at.Line = b.Term.Pos
		load(b.Term.Args)
		for i := range b.Succs {
			load(b.Succs[i].Args)
		}
	}
}
