package backend

import (
	"minicc/backend/emit"
	"minicc/backend/isel"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// Generator takes the procedures of one module to machine code. Different
// procedures may be worked on at once.
type Generator struct {
	*emit.Module
	lower     *lower.Module
	target    Target
	options   Options
	functions map[*il.Proc]*function
}

// function is what the steps know of a procedure beyond its IL.
type function struct {
	facts    *lower.Facts
	tables   []*il.Block
	clobbers il.RegSet // what a call of the procedure changes
}

// NewGenerator prepares to compile m. From here on no procedure may be added or removed.
func NewGenerator(target Target, m *il.Module, options Options) *Generator {
	g := &Generator{lower: lower.NewModule(target, m), target: target, options: options, functions: map[*il.Proc]*function{}}
	g.Module = emit.NewModule(target, m, emit.Options{Addressing: options.addressing(), Debug: options.Debug, Assembly: options.Assembly})
	for _, p := range m.Procs() {
		g.functions[p] = &function{}
	}
	return g
}

func (o *Options) addressing() lower.Addressing {
	return lower.Addressing{PIC: o.PIC, Shared: o.Shared}
}

// LowerABI is [lower.Module.Aggregates].
func (g *Generator) LowerABI(p *il.Proc) bool { return g.lower.Aggregates(p) }

// Legalize is [lower.Module.Legalize].
func (g *Generator) Legalize(p *il.Proc) bool { return g.lower.Legalize(p) }

// Select finishes lowering p, and selects its instructions. finished reports whether a callee has been encoded.
func (g *Generator) Select(p *il.Proc, finished func(callee *il.Proc) bool) {
	f, o := g.functions[p], &g.options
	f.facts = g.lower.Expand(p)
	f.facts.FramePointer = f.facts.FramePointer || o.FramePointer
	if o.enabled(sinkSteps) {
		sinkIncrements(p)
	}
	lower.Settle(p, f.facts)
	options := isel.Options{
		Addressing: o.addressing(), HoistConstants: o.enabled(hoistConstants),
		SiblingCalls: o.enabled(siblingCalls), CombineAccesses: o.enabled(combineAccesses),
	}
	if o.enabled(calleeClobbers) && finished != nil {
		options.Clobbers = func(callee *il.Proc) (il.RegSet, bool) {
			if !finished(callee) {
				return 0, false
			}
			return g.functions[callee].clobbers, true
		}
	}
	tables, profile := isel.Select(g.target, p, f.facts, options)
	if f.tables = tables; o.enabled(shrinkWrap) && !f.facts.FramePointer {
		emit.SplitAtPrologues(p, profile)
	}
}

// Encode assembles a procedure whose variables are locations and whose blocks have no parameters.
func (g *Generator) Encode(p *il.Proc) {
	f, o := g.functions[p], &g.options
	f.clobbers = g.Module.Encode(p, f.facts, emit.Plan{
		Tables: f.tables, ShrinkWrap: o.enabled(shrinkWrap), DuplicateTails: o.enabled(duplicateTails), AlignLoops: o.enabled(alignLoops),
	})
}
