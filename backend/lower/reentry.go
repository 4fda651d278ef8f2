package lower

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/ssa"
)

// saveAcrossReentries makes explicit what a call that returns twice does to variables:
// each return finds them as they were at the call. They wait in slots that nothing else uses.
//
//	                                     store (&saved, x);
//	let r = @setjmp (env) in      =>     let r = @setjmp (env) in
//	... x ...                            barrier (&saved);
//	                                     let x1 = load (&saved) in ... x1 ...
//
// No variable is then live across the call, so the later steps need not know of
// the hidden edges that lead back to it. The barrier shows that the frame is in use
// until the procedure returns, even if nothing is saved.
func saveAcrossReentries(p *il.Proc) (found bool) {
	reentries := analysis.FindReentries(p)
	for _, r := range reentries {
		before := il.Builder{Proc: p, Block: &il.Block{}, Line: r.Call.Pos}
		after := il.Builder{Proc: p, Block: &il.Block{}, Line: r.Call.Pos}
		after.Let(il.Barrier, il.Void, il.None, p.SlotAddr(p.NewSlot("reentry", 0, 1), 0))
		for _, v := range r.Live {
			t := p.TypeOf(v)
			saved := p.SlotAddr(p.NewSlot("saved", t.Size(), min(t.Size(), StackAlign)), 0)
			before.Store(saved, v, il.Access{Volatile: true})
			after.Let(il.Load, t, v, saved).Mem.Volatile = true
		}
		at := slices.Index(r.Block.Lets, r.Call)
		r.Block.Lets = slices.Concat(r.Block.Lets[:at], before.Block.Lets, []*il.Let{r.Call}, after.Block.Lets, r.Block.Lets[at+1:])
	}
	if len(reentries) > 0 {
		ssa.Construct(p)
	}
	return len(reentries) > 0
}
