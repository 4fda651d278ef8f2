package ilgen

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// keepLatestValues lets the code after a setjmp see what has been assigned since.
//
//	x := 1;                           x := 1; store (&x, x);
//	let r = @setjmp (env) in    =>    let r = @setjmp (env) in x := load (&x);
//	... x := 2; ...                   ... x := 2; store (&x, x); ...
//
// When a call returns again, IL's variables are as they were at the call. C allows
// that (C11 7.13.2.1p3), but unoptimised code has the latest values, and programs count on them.
func keepLatestValues(p *il.Proc) {
	if !p.CallsReturnsTwice() {
		return
	}
	p.Nest()
	reentries, changes := analysis.FindReentries(p), assignedAfterReentry(p)
	homes := map[il.Value]il.Value{}
	for _, r := range reentries {
		for _, v := range r.Live {
			if t := p.TypeOf(v); changes[v] && homes[v] == il.None {
				homes[v] = p.SlotAddr(p.NewSlot(p.Values[v].Name, t.Size(), t.Size()), 0)
			}
		}
	}
	for _, block := range p.Blocks {
		lets := block.Lets
		b := il.Builder{Proc: p, Block: block, Line: p.Pos}
		record := func(assigned []il.Value) {
			for _, v := range assigned {
				if homes[v] != il.None {
					b.Store(homes[v], v, il.Access{})
				}
			}
		}
		block.Lets = nil
		record(block.Params)
		for _, l := range lets {
			b.Line = l.Pos
			b.Append(l)
			record(l.Outs)
			if at := slices.IndexFunc(reentries, func(r analysis.Reentry) bool { return r.Call == l }); at >= 0 {
				for _, v := range reentries[at].Live {
					if homes[v] != il.None {
						b.Let(il.Load, p.TypeOf(v), v, homes[v])
					}
				}
			}
		}
	}
}

// assignedAfterReentry tells, by variable, whether it may be assigned after a call that returns twice.
func assignedAfterReentry(p *il.Proc) []bool {
	assigned, reached := make([]bool, len(p.Values)), make([]bool, len(p.Blocks))
	var work []*il.Block
	follow := func(b *il.Block, lets []*il.Let) {
		for _, l := range lets {
			for _, v := range l.Outs {
				assigned[v] = true
			}
		}
		for _, e := range b.Succs {
			if !reached[e.To.ID] {
				reached[e.To.ID], work = true, append(work, e.To)
			}
		}
	}
	for _, b := range p.Blocks {
		if first := slices.IndexFunc(b.Lets, p.ReturnsTwice); first >= 0 {
			follow(b, b.Lets[first:])
		}
	}
	for i := 0; i < len(work); i++ {
		follow(work[i], work[i].Lets)
	}
	return assigned
}
