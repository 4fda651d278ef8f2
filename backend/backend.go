// Package backend turns optimised IL/F into machine code. What the targets share
// stands in three packages, and a [Target] supplies the rest.
//
//	lower   the calling convention, and what a machine lacks   generic IL to generic IL
//	isel    replaces generic operations by the machine's       generic IL to machine IL
//	        (package regalloc runs here)
//	emit    lays out frames and blocks, and assembles          machine IL to an object
//
// Packages obj, elffile, dwarf and link take the object from there.
package backend

import (
	"minicc/backend/emit"
	"minicc/backend/isel"
	"minicc/backend/link"
	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/mid/pipeline"
)

// Target is one kind of machine. Its methods may be called from several threads.
type Target interface {
	lower.Target
	isel.Target
	emit.Target
	link.Target
	// For returns the target for procedures that have these extensions as well.
	For(il.Extensions) Target
	// Machines lists the tables of operations that Select may give a procedure.
	Machines() []*il.Machine
	// CombineAccesses joins selected lets that one load or store can do together, and reports whether it may have.
	CombineAccesses(p *il.Proc) bool
}

// Compiler takes modules through the pass table, with the rows of one target.
type Compiler struct {
	pipeline.Pipeline
	Target Target
	Output emit.Options
	// FramePointer gives one to every procedure.
	FramePointer bool
}

// Run returns the code of m. With StopAfter there is none, and m is left as it is after that row.
func (c *Compiler) Run(m *il.Module) (*emit.Module, error) {
	g := &generator{Compiler: c}
	c.Features = *c.Target.Features()
	c.FeaturesWith = func(e il.Extensions) *il.Features { return c.Target.For(e).Features() }
	err := c.Pipeline.Run(m, g.rows())
	return g.code, err
}

// Passes lists the rows of the pass table, which are the same for all targets.
func Passes() []pipeline.Entry { return pipeline.List(new(generator).rows()) }
