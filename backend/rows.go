package backend

import (
	"minicc/backend/emit"
	"minicc/backend/isel"
	"minicc/backend/lower"
	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/check/lowering"
	"minicc/mid/il"
	"minicc/mid/pipeline"
	"minicc/mid/track"
)

// rows is the back end's part of the pass table. Orderings that must hold are in package pipeline's order.go.
func (g *generator) rows() pipeline.Backend {
	return pipeline.Backend{
		Start:    pipeline.Rows{pipeline.Required("generator", g.start)},
		LowerABI: pipeline.Rows{pipeline.Required("abi", g.lowerABI)},
		Legalize: pipeline.Rows{pipeline.Required("legalize", g.legalize).Audited(annot.BlockOperations)},
		Select: pipeline.Rows{
			pipeline.Required("labels", func(u *pipeline.Unit) bool { return lower.Labels(u.Proc) }).Audited(annot.Labels),
			pipeline.Required("switches", func(u *pipeline.Unit) bool { return lower.Switches(u.Proc) }).Audited(annot.Moves{}),
			pipeline.Required("expand", g.expand),
			g.decision("hoist-constants", func(f *function) { f.selection.HoistConstants = true }).CheckedBy("selection"),
			g.decision("sibling-calls", func(f *function) { f.selection.SiblingCalls = true }).CheckedBy("selection"),
			pipeline.Optional("callee-clobbers", g.learnClobbers).CheckedBy("lowering"),
			pipeline.Required("select", g.selectInstructions).Audited(annot.Selection{}),
			pipeline.Optional("combine-accesses", g.combineAccesses).Audited(annot.Combination{}),
			pipeline.Optional("shrink-wrap", g.shrinkWrap).Audited(annot.Reassignments),
		},
		// These are no passes on IL, since they depend on where the blocks end up.
		Encode: pipeline.Rows{
			g.decision("duplicate-tails", func(f *function) { f.plan.DuplicateTails = true }),
			g.decision("align-loops", func(f *function) { f.plan.AlignLoops = true }),
			pipeline.Required("encode", g.encode),
		},
	}
}

// generator is the state of the rows in one run of a Compiler.
type generator struct {
	*Compiler
	lowering  *lower.Module
	code      *emit.Module
	functions map[*il.Proc]*function
}

// function is what the rows know of a procedure beyond its IL.
type function struct {
	selection isel.Options
	facts     *lower.Facts
	profile   *analysis.Profile // as selection found it
	plan      emit.Plan
	// Once it is encoded: what a call of it changes, as the encoder and as the checker find.
	clobbers, changes il.RegSet
	isEncoded         bool
}

// decision returns a row that changes no IL, but allows a later row to do something for the procedure.
func (g *generator) decision(name string, record func(*function)) pipeline.Row {
	return pipeline.Optional(name, func(u *pipeline.Unit) bool { record(g.functions[u.Proc]); return false })
}

func (g *generator) start(u *pipeline.Unit) bool {
	g.lowering, g.code = lower.NewModule(g.Target, u.Module), emit.NewModule(g.Target, u.Module, g.Output)
	g.functions = map[*il.Proc]*function{}
	if g.Output.Debug {
		track.MarkLent(u.Module)
	}
	for _, p := range u.Module.Procs() {
		g.functions[p] = &function{selection: isel.Options{Addressing: g.Output.Addressing}}
	}
	return false
}

// targetOf returns the target with the extensions of the procedure.
func (g *generator) targetOf(u *pipeline.Unit) Target { return g.Target.For(u.Proc.Sym.Extensions) }

func (g *generator) lowerABI(u *pipeline.Unit) bool { return lower.Aggregates(g.targetOf(u), u.Proc) }

func (g *generator) legalize(u *pipeline.Unit) bool {
	u.Env.Legalized = true
	return g.lowering.On(g.targetOf(u)).Legalize(u.Proc)
}

// learnClobbers lets a call keep values in the registers that its callee, if that is encoded already, leaves alone.
func (g *generator) learnClobbers(u *pipeline.Unit) bool {
	finished := u.Finished()
	g.functions[u.Proc].selection.Clobbers = func(callee *il.Proc) (il.RegSet, bool) {
		if !finished(callee) {
			return 0, false
		}
		return g.functions[callee].clobbers, true
	}
	return false
}

func (g *generator) expand(u *pipeline.Unit) bool {
	f := g.functions[u.Proc]
	f.plan.Canary = g.Output.Protector.Covers(u.Proc)
	f.facts = g.lowering.On(g.targetOf(u)).Expand(u.Proc)
	u.Proc.Machine = g.targetOf(u).Machines()[0] // it now takes and gives what registers hold; selection chooses the table
	if f.facts.FramePointer = f.facts.FramePointer || g.FramePointer; f.facts.HasAsm {
		g.lowering.On(g.targetOf(u)).PlaceOperands(u.Proc, f.facts, g.Output.Addressing)
	}
	return true
}

func (g *generator) selectInstructions(u *pipeline.Unit) bool {
	f := g.functions[u.Proc]
	f.selection.Fired = g.Fired
	track.AddFormulas(u.Proc)
	f.plan.Tables, f.profile = isel.Select(g.targetOf(u), u.Proc, f.facts, f.selection)
	return true
}

func (g *generator) combineAccesses(u *pipeline.Unit) bool { return g.Target.CombineAccesses(u.Proc) }

func (g *generator) shrinkWrap(u *pipeline.Unit) bool {
	f := g.functions[u.Proc]
	f.plan.ShrinkWrap = !f.facts.FramePointer && !f.plan.Canary
	return f.plan.ShrinkWrap && emit.SplitAtPrologues(u.Proc, f.profile)
}

func (g *generator) encode(u *pipeline.Unit) bool {
	f := g.functions[u.Proc]
	var changes il.RegSet
	check.Enforce(u.Proc, func() (err error) {
		changes, err = lowering.Clobbers(u.Proc, func(callee *il.Proc) (il.RegSet, bool) {
			return g.functions[callee].changes, g.functions[callee].isEncoded
		})
		return err
	})
	*f = function{clobbers: g.code.Encode(u.Proc, f.facts, f.plan), changes: changes, isEncoded: true} // its callers need no more
	return false
}
