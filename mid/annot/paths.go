package annot

import "minicc/mid/il"

// Paths is the witness of a step that copies blocks, and leaves IL/I. A block with a mark
// is a copy of that one, and binds the same variables. One without stands on an old edge.
//
// After the old lets of a block, and on an edge, the step may add speculable lets that bind new
// variables, and repeat pure ones. Where there was a jump it may branch, to copies of the same target.
// What the ranges of integers allow, it may change in a let, and drop from a Switch.
type Paths struct {
	// Decided has the copies that jump where their originals branch.
	Decided Decisions
	// Bounds are for what depends on the ranges of integers.
	Bounds []Bound
}

// Checker implements [il.Witness].
func (Paths) Checker() string { return "paths" }

// Ranges is [Paths] for a step that copies no block, so that the procedure stays nested and renamed apart.
type Ranges struct{ Paths }

// Decisions are by block.
type Decisions map[*il.Block]Decision

// A Decision says which successor of a branch every run takes that gets to one copy of it, and why.
type Decision struct {
	Succ   int
	Reason Reason
	// Trip is for ByCount: how often the run has gone round the loop.
	Trip int
}

// Reason tells a checker where to look.
type Reason uint8

// The reasons.
const (
	ByRanges   Reason = iota // what is known of integers in the original decides it
	ByArrival                // what is known of them on each edge into the copy does
	ByConstant               // it tests a parameter, to which every path has passed a number
	ByTest                   // every path has passed a new branch on the same test
	ByCount                  // it is the latch of a loop that makes a known number of trips
)

// Inlining is the witness of a step that replaces calls by copies of their callees, which
// it may do again within the copies. The procedure stays nested and renamed apart.
type Inlining struct {
	// Callees has each at least once. For a call of the procedure itself, the body is the one before the step.
	Callees []*il.Proc
}

// Checker implements [il.Witness].
func (Inlining) Checker() string { return "paths" }

// Looping is the witness of a step that turns a procedure's last calls of itself into
// jumps, and leaves IL/I. The entry jumps to a new block, which has its old contents.
type Looping struct {
	// Combine, unless it is Invalid, is the operation that was left to do after some of the calls. It is now done on Accumulator.
	Combine     il.Op
	Accumulator il.Value
}

// Checker implements [il.Witness].
func (Looping) Checker() string { return "paths" }
