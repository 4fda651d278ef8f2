// Package annot defines the annotations that pass from an analysis to its
// checker, and on to the transformation that relies on them. Each type's comment
// states the judgment that makes an annotation sound. The package holds no code,
// so that a checker shares none with what it checks.
package annot

import "minicc/mid/il"

// Reachability holds, by block ID, whether control may get to the block.
//
// It is sound if the entry is reachable, and so is each block that a reachable
// one may apply. An If or a Switch on a number may apply only the one successor
// that the number selects.
type Reachability []bool

// TrueLiveness says which variables may still affect a trace. A variable is
// live at a point if it is live Everywhere, or if the usual backward walk from
// the end of the block finds it so, starting from the Entry sets of the
// successors less their parameters, and those of the blocks defined there.
//
// It is sound if these operands are live where they are read: those of actions
// and of terminators; those of a let with a live result; and each argument whose
// parameter is live at its block's entry. What the walk finds at the top of a
// block must be in that block's Entry set, unless it is live Everywhere.
type TrueLiveness struct {
	// Everywhere is indexed by value. It is exact for a variable that is bound once.
	Everywhere []bool
	// Entry holds, by block ID, the other variables that are live once the
	// parameters are bound. It is nil if the procedure is renamed apart.
	Entry [][]il.Value
}

// Constants is the result of conditional constant propagation, on a procedure
// that is renamed apart.
//
// It is sound if it is a post-fixpoint. The entry is executable, and its
// parameters are not known. In an executable block, a let's known result is that
// of a Copy's operand, of the arm that a Select's known condition picks, or of a
// pure operation on known numbers. Each edge that the known operand of the
// terminator leaves possible leads to an executable block, and passes each known
// parameter that same constant, or undef.
type Constants struct {
	// Known holds, by variable, the constant that it always has, or None.
	Known []il.Value
	// Executable is indexed by block ID.
	Executable []bool
}

// Numbering is the result of global value numbering, on a procedure that is
// renamed apart. Both slices are indexed by value.
//
// It is sound if each value is congruent to its class's representative: it is
// that value; or both are the one result of pure lets with the same operation,
// type and relation, whose operands are pairwise in one class (the first two in
// either order, if the operation commutes); or both are parameters of one block,
// not the entry, of one type, and each edge passes them arguments of one class.
// A replacement must be in the same class, and in scope where the variable is
// bound. A let that replaces another keeps NoWrap only if both had it.
type Numbering struct {
	// Class holds the representative, which is its own representative.
	Class []il.Value
	// Replacement is None for a value that stays. A replacement stays.
	Replacement []il.Value
}
