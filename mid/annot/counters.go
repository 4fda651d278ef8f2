package annot

import "minicc/mid/il"

// Counters is the witness of a step that keeps the actions, and changes how the values in
// loops are computed. It adds parameters and speculable lets, and replaces operands by equal
// values. What computed the old operands stays. The procedure stays nested and renamed apart.
//
// It may also move sums and comparisons, bypass a loop that ends and has no
// action, and add before a loop a load that the first trip is sure to make.
type Counters struct {
	Twins []Twin
	// Renamed has new variables that are read only where the old ones were meant, by new lets too.
	Renamed []Replacement
}

// Checker implements [il.Witness].
func (Counters) Checker() string { return "counters" }

// A Twin says that one parameter of a loop is the extension of another.
type Twin struct {
	Wide, Narrow il.Value
	// Extension is SExt or ZExt.
	Extension il.Op
}

// A Replacement says that New is read in the place of Old.
type Replacement struct{ Old, New il.Value }

// Invariants is the witness of a step that removes loads, other lets and parameters from
// loops in which they do not change. The procedure stays nested and renamed apart.
type Invariants struct {
	// Replaced has, for each, the value from before the loop that it equals on every trip.
	Replaced []Replacement
}

// Checker implements [il.Witness].
func (Invariants) Checker() string { return "counters" }
