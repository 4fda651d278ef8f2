// Package backend turns optimised IL/F into machine code. It holds all that
// the targets share; a [Target] supplies the rest.
//
//	LowerABI   passes small aggregates as scalars             generic IL to generic IL
//	Legalize   expands block copies                           generic IL to generic IL
//	Select     replaces generic operations by the machine's   generic IL to machine IL
//	           (package regalloc runs here)
//	Encode     lays out the frame and the blocks, and assembles
//	Finish     gathers code and data into an object
//
// Machine IL has no flags register: a comparison and the branch or conditional
// move that reads it are one let, so copies may go between any two lets.
package backend

import (
	"debug/elf"

	"minicc/mid/il"
)

// Target is one kind of machine. Its methods may be called from several threads.
type Target interface {
	Features() *il.Features
	// Machines lists the tables of operations that Select may give a procedure.
	Machines() []*il.Machine
	Format() *Format

	// Classify applies the calling convention. Once register aggregates have been
	// replaced by their pieces, it must place everything as it did before.
	Classify(sig *il.Signature) *Passing
	// Expand replaces a let that the machine cannot do by generic lets that come
	// closer, and reports whether it did. The new lets are expanded in turn.
	Expand(e *Expander, l *il.Let) bool
	// Select calls s.Run.
	Select(s *Selector)

	NewEmitter(a *Assembler, frame *Frame) Emitter
	BranchForms
	// Stubs returns the procedures of the runtime that cannot be written in C.
	Stubs() []Stub
}

// Format holds the plain facts about a target.
type Format struct {
	Machine elf.Machine
	// Absolute64 and Relative32 are the relocations for an address in data, and
	// for the distance from a datum to an address.
	Absolute64, Relative32 uint32
	// ArrayAlign, if not zero, is the least alignment of an array of at least that many bytes.
	ArrayAlign int64
	// IntArgs and FloatArgs are the argument registers, in order.
	IntArgs, FloatArgs []il.Location
	// Indirect is the register that holds the callee of an indirect call. It is
	// neither an argument register nor preserved.
	Indirect il.Location
}

// Emitter writes the instructions of one procedure, whose variables are locations.
type Emitter interface {
	// Prologue builds the frame. A let that leaves the procedure takes it down.
	Prologue()
	// Resume says whether the frame exists in the code that follows. It is called
	// when that differs from the code before, which does not run on into it.
	Resume(framed bool)
	// FromFramePointer returns the distance from the frame pointer to an address in a slot.
	FromFramePointer(address il.Value) int64
	// Let writes a let or a terminator, other than a jump or a two-way branch.
	Let(l *il.Let)
	// Branch goes to a label if the terminator l would take the given successor.
	Branch(l *il.Let, successor int, to Label)
	Jump(to Label)
}

// Stub is a procedure that the target writes instruction by instruction.
type Stub struct {
	Names []string
	Write func(a *Assembler)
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

// CombinesAccesses reports whether a target that has pairs of loads and stores, or ones that update their base, is to use them.
func (o *Options) CombinesAccesses() bool { return o.enabled(combineAccesses) }

// Refusal says why a valid procedure cannot be compiled. The back end panics with one.
type Refusal struct {
	Pos    il.Pos
	Reason string
}

func (r *Refusal) Error() string { return r.Reason }

// AlignUp rounds n up to a multiple of align, which is a power of two.
func AlignUp(n, align int64) int64 { return (n + align - 1) &^ (align - 1) }
