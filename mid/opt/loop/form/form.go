// Package form puts loops in the canonical form that the loop passes work on,
// and has the ways of reshaping a loop that they share.
//
// A canonical loop is entered from one block, its preheader, which ends in a
// jump, and it has one edge back to its header, from its latch:
//
//	fun pre () = ...; head (0)            the preheader
//	fun head (i) = ...                    the header
//	  fun latch () =                      the latch
//	    if c then head (j) else done ()
//
// An exit gets a block of its own when a pass needs one.
package form

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/ssa"
)

// maxHeight bounds how many levels of loops a loop may contain and still be
// optimised. A pass looks at a block once for each loop around it, so this
// keeps it linear.
const maxHeight = 5

// Forest describes the loops of a procedure.
type Forest struct {
	Proc *il.Proc
	// Loops lists the canonical loops, each before those whose headers dominate it. So a
	// pass that goes in this order never reads the results of a loop that it has changed.
	Loops []*Loop

	natural *analysis.Loops
	byID    []*Loop
	profile *analysis.Profile
	home    []*il.Block // by value
	lastUse []int32     // by value: the greatest position in natural.Order where it is read
}

// Loop is a loop in canonical form.
type Loop struct {
	*analysis.Loop
	*Forest
	Preheader, Latch *il.Block
	// Inner lists the loops that this one contains directly.
	Inner []*Loop

	backIndex int
	height    int
}

// Find puts the loops of p, which is renamed apart and nested, in canonical
// form.
func Find(p *il.Proc) *Forest {
	f := &Forest{Proc: p}
	if !p.HasCycle() {
		return f
	}
	f.natural = analysis.FindLoops(p)
	blocks := len(p.Blocks)
	for _, natural := range f.natural.All {
		canonicalise(p, natural)
	}
	if len(p.Blocks) > blocks {
		p.Nest()
		f.natural = analysis.FindLoops(p)
	}
	f.home = p.DefBlocks()
	f.findLastUses()
	f.byID = make([]*Loop, len(f.natural.All))
	for _, natural := range f.natural.All {
		l := f.describe(natural)
		if f.byID[natural.ID] = l; l.height <= maxHeight {
			f.Loops = append(f.Loops, l)
		}
	}
	return f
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

func (f *Forest) describe(natural *analysis.Loop) *Loop {
	l := &Loop{Loop: natural, Forest: f}
	for _, pred := range natural.Header.Preds {
		if natural.Contains(pred.From) {
			l.Latch, l.backIndex = pred.From, pred.Index
		} else {
			l.Preheader = pred.From
		}
	}
	for _, child := range natural.Children {
		l.Inner = append(l.Inner, f.byID[child.ID])
		l.height = max(l.height, f.byID[child.ID].height+1)
	}
	return l
}

func (f *Forest) findLastUses() {
	f.lastUse = make([]int32, len(f.Proc.Values))
	note := func(operands []il.Value, position int) {
		for _, v := range operands {
			f.lastUse[v] = max(f.lastUse[v], int32(position))
		}
	}
	for position, b := range f.natural.Order {
		for l := range b.All() {
			note(l.Args, position)
		}
		own := f.natural.Of(b)
		for _, e := range b.Succs {
			at := position
			if own != nil && !own.Contains(e.To) {
				// The arguments of an exit are read after the loops that it leaves.
				at = max(f.natural.Position(e.To), f.end(outermostLeft(own, e.To)))
			}
			note(e.Args, at)
		}
	}
}

func outermostLeft(natural *analysis.Loop, to *il.Block) *analysis.Loop {
	for natural.Parent != nil && !natural.Parent.Contains(to) {
		natural = natural.Parent
	}
	return natural
}

// end returns the position that follows the blocks of a loop.
func (f *Forest) end(natural *analysis.Loop) int {
	return f.natural.Position(natural.Header) + len(natural.Blocks)
}

// Home returns the block that binds v. It is nil for a constant, and for a new
// variable that SetHome has not been told of.
func (f *Forest) Home(v il.Value) *il.Block {
	if int(v) < len(f.home) {
		return f.home[v]
	}
	return nil
}

// SetHome records that b now binds v.
func (f *Forest) SetHome(v il.Value, b *il.Block) {
	if missing := int(v) + 1 - len(f.home); missing > 0 {
		f.home = append(f.home, make([]*il.Block, missing)...)
	}
	f.home[v] = b
}

// Outlives reports whether v, when it is read in b, comes from a loop that has ended.
func (f *Forest) Outlives(v il.Value, b *il.Block) bool {
	home := f.Home(v)
	if home == nil {
		return false
	}
	natural := f.natural.Of(home)
	return natural != nil && !natural.Contains(b)
}

// Around returns the innermost loop around b, or nil.
func (f *Forest) Around(b *il.Block) *Loop {
	if natural := f.natural.Of(b); natural != nil {
		return f.byID[natural.ID]
	}
	return nil
}

// Profile returns the estimated frequencies. The first call must come before
// any change to the control flow.
func (f *Forest) Profile() *analysis.Profile {
	if f.profile == nil {
		f.profile = analysis.Frequencies(f.Proc, f.natural)
	}
	return f.profile
}

// Rewrite offers each loop to change, inner ones first, and reports whether it
// changed any. A loop is passed over once a loop within it has changed. What
// change leaves behind is IL/I: it may copy blocks and bind a variable many
// times, and Rewrite renames the procedure apart at the end.
func (f *Forest) Rewrite(change func(*Loop) bool) bool {
	if len(f.Loops) == 0 {
		return false
	}
	f.Profile()
	stale, changed := make([]bool, len(f.natural.All)), false
	for _, l := range f.Loops {
		if stale[l.ID] || change(l) {
			changed = true
			if l.Parent != nil {
				stale[l.Parent.ID] = true
			}
		}
	}
	if changed {
		ssa.Construct(f.Proc)
	}
	return changed
}
