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
)

// Target is one kind of machine. Its methods may be called from several threads.
type Target interface {
	lower.Target
	isel.Target
	emit.Target
	link.Target
	// Machines lists the tables of operations that Select may give a procedure.
	Machines() []*il.Machine
}

// Options are the choices that bear on the machine code.
type Options struct {
	// PIC makes code that runs at any address, and Shared makes it fit for a shared library too.
	PIC, Shared bool
	// Debug adds line tables. It does not change the code.
	Debug bool
	// Assembly keeps the text of the instructions, for [Generator.Assembly].
	Assembly     bool
	FramePointer bool
	// Optimise turns on the [Optimisations] that are not Disabled.
	Optimise bool
	Disabled map[string]bool
}

// The optimisations of the back end.
const (
	alignLoops      = "align-loops"
	calleeClobbers  = "callee-clobbers"
	combineAccesses = "combine-accesses"
	duplicateTails  = "duplicate-tails"
	hoistConstants  = "hoist-constants"
	shrinkWrap      = "shrink-wrap"
	siblingCalls    = "sibling-calls"
	sinkSteps       = "sink-steps"
)

// Optimisations lists the names that [Options.Disabled] can switch off.
func Optimisations() []string {
	return []string{alignLoops, calleeClobbers, combineAccesses, duplicateTails, hoistConstants, shrinkWrap, siblingCalls, sinkSteps}
}

func (o *Options) enabled(name string) bool { return o.Optimise && !o.Disabled[name] }
