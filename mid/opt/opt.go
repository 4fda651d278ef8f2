// Package opt holds what the optimisations share. They stand in its
// subpackages by subject, one to a file.
//
// Unless its comment says otherwise, a pass takes a procedure that is renamed
// apart and nested, and in which no undef matters (see [SettleUndef]). It leaves
// it so, refines it as docs/meaning.md says, and reports whether it changed
// anything. A pass does one thing and leaves the litter: copies go in
// simplify, unused lets in DVE and empty blocks in flow. The order
// of the passes is package pipeline's business.
//
// UCE, DVE, SCCP and GVN each come in two halves, an analysis that makes an
// annotation, and a transformation that has it checked before it follows it.
package opt

import (
	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Edit is how a pass on the whole module changes one procedure: change must justify what it does to p.
type Edit func(p *il.Proc, change func(*il.Proc))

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
	// Fired, unless nil, is told the name of each rewrite rule that is applied.
	Fired func(rule string)
}

// Moved ends a step of the kind [annot.Moves], if it has changed p, and returns changed. The replacements may be nil.
func Moved(p *il.Proc, changed bool, replaced *il.Subst) bool {
	if changed {
		p.Justify(annot.Moves{Replaced: replaced})
	}
	return changed
}
