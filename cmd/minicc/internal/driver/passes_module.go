package driver

import (
	"minicc/mid/analysis"
	"minicc/mid/opt"
)

// The passes that look beyond one procedure.

func (u *unit) internalise() bool {
	if u.Exported != nil {
		opt.Internalise(u.module, u.Exported)
	}
	return true
}

func (u *unit) prune() bool {
	opt.Prune(u.module)
	return true
}

func (u *unit) trimArguments() bool {
	opt.TrimArguments(u.module)
	u.summaries = nil // they speak of parameters by number
	return true
}

func (u *unit) summarise() bool {
	u.summaries = analysis.Summarise(u.module)
	return true
}

func (u *unit) settleGlobals() bool {
	opt.SettleGlobals(u.module, u.summaries)
	return true
}

func (u *unit) pairSines() bool {
	if u.Exported != nil { // or else another object may have a sincos of its own
		opt.PairSines(u.module, u.Exported)
	}
	return true
}

func (u *unit) dropInlineBodies() bool {
	opt.DropInlineBodies(u.module)
	return true
}

func (u *unit) inlineRequired() bool { return u.inliner.InlineRequired(u.p) }

func (u *unit) inline() bool { return u.inliner.Inline(u.p) }

// As with gcc, -fno-inline switches off these two kinds of inlining as well.

func (u *unit) inlineIndirect() bool { return !u.Disabled["inline"] && u.inliner.InlineIndirect(u.p) }

func (u *unit) inlineRecursion() bool { return !u.Disabled["inline"] && opt.InlineRecursion(u.p) }
