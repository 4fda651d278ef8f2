// Package opt holds the optimisations that are not about loops, one to a file.
//
// Unless its comment says otherwise, a pass takes a procedure that is renamed
// apart and nested, and in which no undef matters (see [SettleUndef]). It leaves
// it so, refines it as docs/meaning.md says, and reports whether it changed
// anything. A pass does one thing and leaves the litter: copies go in
// [Simplify], unused lets in [DVE] and empty blocks in [CleanFlow]. The order
// of the passes is the driver's business.
//
// UCE, DVE, SCCP and GVN each come in two halves, an analysis that makes an
// annotation and a transformation that trusts it, so that a checker can stand
// between them.
package opt

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Env is what a pass knows beyond its procedure. The zero Env knows nothing.
type Env struct {
	Features il.Features
	// Summaries may be nil.
	Summaries *analysis.Summaries
	// Legalized is set once the back end has removed what the target cannot do.
	// A pass then adds no arithmetic on narrow integers, and no operation that
	// not every target has.
	Legalized bool
	// NewData collects the objects that passes make, for the caller to add to the module.
	NewData []*il.Symbol
}

// removeLets drops the lets of b for which dead holds, and reports whether there were any.
func removeLets(b *il.Block, dead func(*il.Let) bool) bool {
	kept := b.Lets[:0]
	for _, l := range b.Lets {
		if !dead(l) {
			kept = append(kept, l)
		}
	}
	removed := len(kept) < len(b.Lets)
	b.Lets = kept
	return removed
}

// removeParams drops the parameters of b for which dead holds, with their
// arguments, and reports whether there were any.
func removeParams(b *il.Block, dead func(il.Value) bool) bool {
	kept := 0
	for i, v := range b.Params {
		if dead(v) {
			continue
		}
		if kept < i {
			b.Params[kept] = v
			for _, pred := range b.Preds {
				args := pred.Edge().Args
				args[kept] = args[i]
			}
		}
		kept++
	}
	if kept == len(b.Params) {
		return false
	}
	b.Params = b.Params[:kept]
	for _, pred := range b.Preds {
		e := pred.Edge()
		e.Args = e.Args[:kept]
	}
	return true
}

// closesCycle reports whether some edge goes backwards to b.
func closesCycle(b *il.Block) bool {
	for _, pred := range b.Preds {
		if pred.From.ID >= b.ID {
			return true
		}
	}
	return false
}

// HasCycle reports whether control can come back to some block of p.
func HasCycle(p *il.Proc) bool { return slices.ContainsFunc(p.Blocks, closesCycle) }

// isSpeculable reports whether l may run where it did not before.
func isSpeculable(p *il.Proc, l *il.Let) bool {
	return p.IsPure(l) && !p.Info(l.Op).Is(il.Partial)
}
