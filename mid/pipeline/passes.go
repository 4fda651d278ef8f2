package pipeline

import (
	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/audit"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/control"
	"minicc/mid/opt/loop"
	"minicc/mid/opt/memory"
	"minicc/mid/opt/scalar"
	"minicc/mid/regalloc"
	"minicc/mid/ssa"
)

// The passes, each under the name by which the command line knows it. SSA
// construction, UCE, DVE, SCCP and GVN run their own checkers, whoever calls them.
var (
	uce           = Required("uce", plain(removeUnreachable)).CheckedBy("reachability")
	addParameters = Required("ssa", constructSSA).CheckedBy("construction")
	renameApart   = Required("rename-apart", func(u *Unit) bool { ssa.RenameApart(u.Proc); u.renamedApart = true; return true }).CheckedBy("construction")
	settleUndef   = Required("settle-undef", plain(opt.SettleUndef)).Audited(annot.Rewrites{})
	compact       = Optional("compact", func(u *Unit) bool { opt.Compact(u.Proc); return false }).Audited(annot.Renumbering{}) // no term changes
	optimised     = Required("optimised", func(u *Unit) bool { u.checkForm(); return false })

	simplify     = Optional("simplify", func(u *Unit) bool { return u.simplifier.Simplify(u.Proc, &u.Env) }).Audited(annot.Rewrites{})
	dve          = Optional("dve", plain(scalar.DVE)).Audited(annot.Moves{})
	sccp         = Optional("sccp", plain(scalar.SCCP)).Audited(annot.Moves{})
	gvn          = Optional("gvn", plain(scalar.GVN)).Audited(annot.Moves{})
	ranges       = Optional("ranges", plain(scalar.ApplyRanges)).Audited(annot.Ranges{})
	signs        = Optional("signs", plain(scalar.DropSignExtensions)).Audited(annot.Ranges{})
	divide       = Optional("divide", plain(scalar.ExpandDivisions)).Audited(annot.Rewrites{})
	reassociate  = Optional("reassociate", plain(scalar.Reassociate)).Audited(annot.Rewrites{})
	ownEstimates = Optional("own-estimates", plain(scalar.SettleOwnEstimates)).Audited(annot.Rewrites{})
	estimates    = Optional("estimates", plain(scalar.SettleEstimates)).Audited(annot.Rewrites{})
	hoistCommon  = Optional("hoist-common", plain(scalar.HoistCommon)).Audited(annot.Moves{})
	sink         = Optional("sink", plain(scalar.Sink)).Audited(annot.Moves{})
	contract     = Optional("contract", func(u *Unit) bool { return u.FuseMultiplyAdd && u.Env.Features.MulAdd && scalar.Contract(u.Proc) }).Audited(annot.Rewrites{})

	flow         = Optional("flow", plain(control.CleanFlow)).Audited(annot.Moves{})
	thread       = Optional("thread", plain(control.ThreadJumps)).Audited(annot.Paths{})
	states       = Optional("states", plain(control.ThreadStates)).Audited(annot.Paths{})
	joinReturns  = Optional("join-returns", plain(control.JoinReturns)).Audited(annot.Moves{})
	mergeTests   = Optional("merge-tests", plain(control.MergeTests)).Audited(annot.Moves{})
	switchTables = Optional("switch-tables", withEnv(control.TabulateSwitches)).Audited(annot.Moves{})
	ifConvert    = Optional("if-convert", withEnv(control.ConvertIfs)).Audited(annot.Moves{})

	scalarise   = Optional("scalarise", plain(memory.Scalarise)).Audited(annot.Pieces{})
	loads       = Optional("loads", withEnv(memory.ForwardLoads)).Audited(annot.Moves{})
	stores      = Optional("stores", withEnv(memory.RemoveDeadStores)).Audited(annot.Moves{})
	gatherBytes = Optional("gather-bytes", withEnv(memory.GatherBytes)).Audited(annot.Moves{})
	mergeStores = Optional("merge-stores", withEnv(memory.MergeStores)).Audited(annot.Moves{})

	// As with gcc, -fno-inline switches off the other optional kinds of inlining as well.
	alwaysInline    = Required("always-inline", func(u *Unit) bool { return u.inliner.InlineRequired(u.Proc) }).Audited(annot.Inlining{})
	inline          = Optional("inline", func(u *Unit) bool { return u.inliner.Inline(u.Proc) }).Audited(annot.Inlining{})
	inlineIndirect  = Optional("inline-indirect", func(u *Unit) bool { return !u.Disabled[inline.name] && u.inliner.InlineIndirect(u.Proc) }).Audited(annot.Inlining{})
	inlineRecursion = Optional("inline-recursion", func(u *Unit) bool { return !u.Disabled[inline.name] && calls.InlineRecursion(u.Proc) }).Audited(annot.Inlining{})
	tailRecursion   = Optional("tail-recursion", plain(calls.LoopRecursion)).Audited(annot.Looping{})
	pureCalls       = Optional("pure-calls", withEnv(calls.RemovePureCalls)).Audited(annot.Moves{})
	library         = Optional("library", plain(calls.ExpandLibraryCalls)).Audited(annot.Rewrites{})

	rotate         = Optional("rotate", onLoops(loop.Rotate)).Audited(annot.Paths{})
	unrollFully    = Optional("unroll-fully", onLoops(loop.UnrollFully)).Audited(annot.Paths{}).orUndone()
	hoist          = Optional("hoist", onLoops(loop.Hoist)).Audited(annot.Moves{}).orUndone()
	unswitch       = Optional("unswitch", onLoops(loop.Unswitch)).Audited(annot.Paths{})
	deleteLoops    = Optional("delete-loops", onLoops(loop.Delete)).Audited(annot.Counters{}).orUndone()
	hoistBounds    = Optional("hoist-bounds", onLoops(loop.HoistBounds)).Audited(annot.Invariants{}).orUndone()
	idioms         = Optional("idioms", func(u *Unit) bool { return !u.definesBlockFunctions() && onLoops(loop.RecogniseIdioms)(u) }).Audited(annot.Trips{}).orUndone()
	vectoriseNests = Optional("vectorise-nests", onLoops(loop.VectoriseNests)).Audited(annot.Trips{}).orUndone()
	vectorise      = Optional("vectorise", onLoops(loop.Vectorise)).Audited(annot.Trips{}).orUndone()
	promote        = Optional("promote", onLoops(loop.Promote)).Audited(annot.Promotion{}).orUndone()
	unrollRest     = Optional("unroll-rest", onLoops(loop.UnrollRest)).Audited(annot.Paths{}).orUndone()
	widen          = Optional("widen", onLoops(loop.Widen)).Audited(annot.Counters{}).orUndone()
	unroll         = Optional("unroll", onLoops(loop.Unroll)).Audited(annot.Trips{}).orUndone()
	strength       = Optional("strength", onLoops(loop.ReduceStrength)).Audited(annot.Counters{}).orUndone()
	sinkSteps      = Optional("sink-steps", plain(loop.SinkSteps)).Audited(annot.Counters{})

	prune       = Required("prune", onModule(calls.Prune)).CheckedBy("symbols")
	inlineOnly  = Required("inline-only", onModule(calls.DropInlineBodies)).CheckedBy("symbols")
	internalise = Optional("internalise", internaliseModule).CheckedBy("symbols")
	sincos      = Optional("sincos", pairSines).CheckedBy("sines")
	arguments   = Optional("arguments", trimArguments).CheckedBy("arguments")
	summarise   = Optional("summarise", summariseModule).CheckedBy("summaries")
	globals     = Optional("globals", func(u *Unit) bool { memory.SettleGlobals(u.Module, u.summaries, u.edit); return true }).CheckedBy("unread")

	spill   = Required("spill", spillVariables).CheckedBy("allocation")
	rassign = Required("rassign", assignRegisters).CheckedBy("assignment")
	rename  = Required("rename", func(u *Unit) bool { regalloc.Rename(u.Proc, u.assignment); u.renamedApart = false; return true }).CheckedBy("allocation")
	dessa   = Required("dessa", destructSSA).CheckedBy("allocation")
)

func plain(run func(*il.Proc) bool) func(*Unit) bool {
	return func(u *Unit) bool { return run(u.Proc) }
}

func withEnv(run func(*il.Proc, *opt.Env) bool) func(*Unit) bool {
	return func(u *Unit) bool { return run(u.Proc, &u.Env) }
}

// onLoops adapts a loop pass. The empty blocks of its canonical form do not count
// as a change: the rows that follow would find nothing new, and the next loop pass needs them too.
func onLoops(run func(*il.Proc, *loop.Env) bool) func(*Unit) bool {
	return func(u *Unit) bool {
		if !u.Proc.HasCycle() {
			return false
		}
		if u.loops == nil || u.loopsAt != u.version {
			u.loops, u.loopsAt = &loop.Env{Features: &u.Env.Features, Summaries: u.Env.Summaries}, u.version
		}
		u.loops.Unchanged = true // a new Env remembers nothing
		return run(u.Proc, u.loops)
	}
}

func removeUnreachable(p *il.Proc) bool {
	changed := opt.UCE(p)
	if changed {
		p.Nest()
	}
	return changed
}

func constructSSA(u *Unit) bool {
	u.Proc.Nest()
	ssa.AddParameters(u.Proc)
	return true
}

// One checker covers spilling, renaming and de-SSA: it compares their result with the code before them.

func spillVariables(u *Unit) bool {
	const huge = 1 << 16
	if u.auditor.Room() > huge { // the audit is over, and its copies would raise the peak of memory
		u.auditor = audit.New()
	}
	u.selected = check.Record(u.Proc, (*il.Proc).Clone)
	u.allocation = certificate.Allocation(u.Proc)
	regalloc.Spill(u.Proc)
	return true
}

func assignRegisters(u *Unit) bool {
	u.assignment = regalloc.Assign(u.Proc)
	certificate.Assignment(u.Proc, u.assignment).End()
	check.Enforce(u.Proc, func() error { return check.Assignment(u.Proc, u.assignment) })
	if u.Assigned != nil {
		u.Assigned(u.Proc, u.assignment)
	}
	return false
}

func destructSSA(u *Unit) bool {
	regalloc.Destruct(u.Proc)
	u.allocation.End()
	check.Enforce(u.Proc, func() error { return check.Allocation(u.selected, u.Proc) })
	return true
}
