// Package form puts loops in the form that the loop passes work on, that of
// [analysis.Canonical], and has the ways of reshaping a loop that they share:
// copies, set-up code with run-time checks, and loops that do several trips at
// a time. An exit gets a block of its own when a pass needs one.
package form

import (
	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Loop is a loop in canonical form.
type Loop = analysis.Canonical

// Find puts the loops of p, which is renamed apart and nested, in canonical form.
func Find(p *il.Proc) *analysis.Forest {
	if !p.HasCycle() {
		return &analysis.Forest{Proc: p}
	}
	loops, blocks := analysis.FindLoops(p), len(p.Blocks)
	for _, natural := range loops.All {
		canonicalise(p, natural)
	}
	if len(p.Blocks) > blocks {
		p.Nest()
		p.Justify(annot.Moves{})
		loops = analysis.FindLoops(p)
	}
	return analysis.NewForest(p, loops)
}

// canonicalise adds the blocks that a loop lacks. It changes only the edges to
// the loop's header, so it leaves the analysis of other loops usable.
func canonicalise(p *il.Proc, natural *analysis.Loop) {
	var entries, backs []il.Pred
	for _, pred := range natural.Header.Preds {
		if natural.Contains(pred.From) {
			backs = append(backs, pred)
		} else {
			entries = append(entries, pred)
		}
	}
	if len(entries) > 1 || entries[0].From.Term.Op != il.Jump {
		funnel(p, entries, natural.Header)
	}
	if len(backs) > 1 || leavesInnerLoop(natural, backs[0].From) {
		funnel(p, backs, natural.Header)
	}
}

func leavesInnerLoop(natural *analysis.Loop, latch *il.Block) bool {
	for _, inner := range natural.Children {
		if inner.Contains(latch) {
			return true
		}
	}
	return false
}

// funnel sends edges to a new block, which jumps on to header.
func funnel(p *il.Proc, edges []il.Pred, header *il.Block) {
	if len(edges) == 1 {
		p.SplitEdge(edges[0].Edge())
		return
	}
	b := il.Builder{Proc: p, Block: p.NewBlock("")}
	var args []il.Value
	for _, param := range header.Params {
		v := p.NewVarLike(param)
		b.Block.Params, args = append(b.Block.Params, v), append(args, v)
	}
	b.Jump(header, args...)
	for _, pred := range edges {
		pred.Edge().To = b.Block
	}
}

// Offer offers each loop to change, inner ones first, and reports whether it
// changed any. A loop is passed over once a loop within it has changed. What
// change leaves behind is IL/I: it may copy blocks and bind a variable many times.
func Offer(f *analysis.Forest, change func(*Loop) bool) bool {
	if len(f.Loops) == 0 {
		return false
	}
	f.Profile()
	stale, changed := map[*analysis.Loop]bool{}, false
	for _, l := range f.Loops {
		if stale[l.Loop] || change(l) {
			changed, stale[l.Parent] = true, true
		}
	}
	return changed
}

// ContinueIf makes the latch, which has a LatchExit, go round again while x cond y holds.
func ContinueIf(l *Loop, cond il.Cond, x, y il.Value) {
	if l.BackIndex == 1 {
		cond = cond.Negated()
	}
	b := l.Proc.At(l.Latch)
	l.Latch.Term.Args[0] = b.Cmp(cond, x, y)
}

// AddParam gives the header the parameter v, which is first on the first trip
// and next on the others.
func AddParam(l *Loop, v, first, next il.Value) {
	l.Header.Params = append(l.Header.Params, v)
	l.Entry().Args = append(l.Entry().Args, first)
	l.Back().Args = append(l.Back().Args, next)
	l.SetHome(v, l.Header)
}
