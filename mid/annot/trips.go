package annot

import "minicc/mid/il"

// Trips is the witness of a step that puts new code before some loops, to do several of their
// trips at once. It leaves IL/I. Of the old blocks only the preheaders change, and the new ones follow them.
type Trips struct{ Batches []Batch }

// Checker implements [il.Witness].
func (Trips) Checker() string { return "trips" }

// A Batch describes the new code for one loop. A new access or division has the
// mark of the let that it stands for, and so has a new block of a nest.
type Batch struct {
	Way Way
	// Preheader is the old loop's. Finish is the new block that leaves to that loop, or to its exit, when the work is done.
	Preheader, Finish *il.Block
	// Backwards is set if the first lane has the last trip of a chunk.
	Backwards bool
	// StandsFor gives the old parameter for each new one that holds some of its values.
	StandsFor map[il.Value]il.Value
}

// A Way is how new code does the trips of a loop.
type Way uint8

// The ways.
const (
	InLockstep Way = iota // a new loop does a chunk of them at a time, in the lanes of vectors
	InTurn                // a new loop does a chunk at a time, in copies of the old blocks
	AtOnce                // one MemSet or MemCopy does them all
)
