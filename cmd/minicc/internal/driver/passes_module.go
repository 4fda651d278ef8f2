package driver

import (
	"minicc/mid/analysis"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/memory"
)

// The passes that look beyond one procedure.

func (u *unit) internalise() bool {
	if u.Exported != nil {
		calls.Internalise(u.module, u.Exported)
	}
	return true
}

func (u *unit) prune() bool {
	calls.Prune(u.module)
	return true
}

func (u *unit) trimArguments() bool {
	calls.TrimArguments(u.module)
	u.summaries = nil // they speak of parameters by number
	return true
}

func (u *unit) summarise() bool {
	u.summaries = analysis.Summarise(u.module)
	return true
}

func (u *unit) settleGlobals() bool {
	memory.SettleGlobals(u.module, u.summaries)
	return true
}

func (u *unit) pairSines() bool {
	if u.Exported != nil { // or else another object may have a sincos of its own
		calls.PairSines(u.module, u.Exported)
	}
	return true
}

func (u *unit) dropInlineBodies() bool {
	calls.DropInlineBodies(u.module)
	return true
}

func (u *unit) inlineRequired() bool { return u.inliner.InlineRequired(u.p) }

func (u *unit) inline() bool { return u.inliner.Inline(u.p) }

// As with gcc, -fno-inline switches off these two kinds of inlining as well.

func (u *unit) inlineIndirect() bool { return !u.Disabled["inline"] && u.inliner.InlineIndirect(u.p) }

func (u *unit) inlineRecursion() bool { return !u.Disabled["inline"] && calls.InlineRecursion(u.p) }
