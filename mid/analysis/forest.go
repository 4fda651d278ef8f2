package analysis

import "minicc/mid/il"

// maxHeight bounds how many levels of loops a loop may contain and still be
// optimised. A pass looks at a block once for each loop around it, so this
// keeps it linear.
const maxHeight = 5

// Forest describes the loops of a procedure.
type Forest struct {
	Proc *il.Proc
	// Loops lists the canonical loops, each before those whose headers dominate it. So a
	// pass that goes in this order never reads the results of a loop that it has changed.
	Loops []*Canonical

	natural *Loops
	byID    []*Canonical
	profile *Profile
	home    []*il.Block // by value
	lastUse []int32     // by value: the greatest position in natural.Order where it is read
}

// NewForest describes the loops of p, which all have a preheader and one latch.
func NewForest(p *il.Proc, loops *Loops) *Forest {
	f := &Forest{Proc: p, natural: loops}
	f.home = p.DefBlocks()
	f.findLastUses()
	f.byID = make([]*Canonical, len(f.natural.All))
	for _, natural := range f.natural.All {
		l := f.describe(natural)
		if f.byID[natural.ID] = l; l.height <= maxHeight {
			f.Loops = append(f.Loops, l)
		}
	}
	return f
}

func (f *Forest) describe(natural *Loop) *Canonical {
	l := &Canonical{Loop: natural, Forest: f}
	for _, pred := range natural.Header.Preds {
		if natural.Contains(pred.From) {
			l.Latch, l.BackIndex = pred.From, pred.Index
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
				at = max(f.natural.Position(e.To), f.end(outermostLeft(f.natural, b, e.To)))
			}
			note(e.Args, at)
		}
	}
}

// end returns the position that follows the blocks of a loop.
func (f *Forest) end(natural *Loop) int {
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
func (f *Forest) Around(b *il.Block) *Canonical {
	if natural := f.natural.Of(b); natural != nil {
		return f.byID[natural.ID]
	}
	return nil
}

// Profile returns the estimated frequencies. The first call must come before
// any change to the control flow.
func (f *Forest) Profile() *Profile {
	if f.profile == nil {
		f.profile = Frequencies(f.Proc, f.natural)
	}
	return f.profile
}
