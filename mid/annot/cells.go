package annot

import "minicc/mid/il"

// Pieces is the witness of a step that moves slots into variables, and leaves IL/I.
type Pieces struct {
	// Slots is indexed by slot, and holds nil for one that stays. The pieces of a slot ascend.
	Slots [][]Piece
	// Lengths has, for each let that accesses a slot that goes, the number of lets in its place.
	Lengths []int32
}

// A Piece is a new variable that holds the bytes of a slot from Offset on.
type Piece struct {
	Offset int64
	Var    il.Value
}

// Checker implements [il.Witness].
func (Pieces) Checker() string { return "cells" }

// Promotion is the witness of a step that keeps memory in variables while loops run, and leaves IL/I.
// The marks of the lets tell all: an access that becomes a copy keeps its mark.
type Promotion struct{}

// Checker implements [il.Witness].
func (Promotion) Checker() string { return "cells" }
