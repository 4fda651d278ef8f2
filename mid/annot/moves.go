package annot

import "minicc/mid/il"

// Moves is the witness of a step that moves, removes or merges lets and accesses to
// memory, selects where there was a branch, or joins and parts blocks. It copies no
// block, and the procedure stays nested and renamed apart.
//
// A variable that is bound before and after the step has the same value after, or
// one that is less poison. So has the replacement of a variable that is gone.
type Moves struct {
	// Replaced may be nil.
	Replaced *il.Subst
	// JumpTables is set if each Switch afterwards must be on a value from zero to the end of its last case.
	JumpTables bool
}

// Checker implements [il.Witness].
func (Moves) Checker() string { return "moves" }

// Construction says that SSA construction, whose own checkers have accepted it,
// has followed a step that left IL/I. Only package ssa gives it.
type Construction struct{}

// Checker implements [il.Witness].
func (Construction) Checker() string { return "construction" }

// Renumbering is the witness of a step that changes nothing but the handles of values and slots.
type Renumbering struct{}

// Checker implements [il.Witness].
func (Renumbering) Checker() string { return "renumbering" }
