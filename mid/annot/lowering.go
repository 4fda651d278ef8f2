package annot

// Lowering is the witness of one of the back end's small steps, which need say no more than what they are.
type Lowering int

// The steps.
const (
	// BlockOperations become loads and stores, or calls of the C library.
	BlockOperations Lowering = iota
	// Labels: a Switch on an element of a constant array becomes one on the index.
	Labels
	// Reassignments give variables the values that they have. The step leaves IL/I.
	Reassignments
)

// Checker implements [il.Witness].
func (Lowering) Checker() string { return "lowering" }
