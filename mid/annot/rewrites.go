package annot

import "minicc/mid/il"

// Rewrites is the witness of a step that keeps the blocks, the edges and the order of
// the lets, and replaces some lets by what refines them. A pass either logs its
// Steps, or changes lets where they stand and gives one reason for all of them.
type Rewrites struct {
	// Steps are in the order of the lets. Those of a new let follow the step that has made it.
	Steps []Step
	// Made holds the new lets of all steps as they were made, before any was rewritten in its turn.
	Made []Made
	// Legalized is the word of that name in the simplifier's rules.
	Legalized bool
	// InPlace is why a let that has no step may differ from what it was, or is empty.
	InPlace Justification
}

// Checker implements [il.Witness].
func (Rewrites) Checker() string { return "rewrites" }

// Step replaces the result of a let, which then goes, or one of its operands.
type Step struct {
	Why Justification
	// Mark and Dst are those of the let. A new one has no mark, and a store no result.
	Mark il.Mark
	Dst  il.Value
	// By is the replacement, or None for a let without a result.
	By il.Value
	// Operand is the position of what is replaced, or Result.
	Operand int8
	// Made is the number of new lets that compute By.
	Made uint8
}

// Result is the Operand of a step that replaces the let itself.
const Result = -1

// Made is a new let. Args ends early with None.
type Made struct {
	Op     il.Op
	Type   il.Type
	Cond   il.Cond
	NoWrap bool
	Outs   [1]il.Value
	Args   [3]il.Value
}

// A Justification is one of those below, or the name of a rule.
type Justification string

// The reasons for steps.
const (
	ByCopy       Justification = "a copy"
	ByFolding    Justification = "constant operands"
	ByAddresses  Justification = "constant addresses"
	ByData       Justification = "constant data"
	ByBits       Justification = "known bits"
	ByIdleness   Justification = "an idle access"
	ByUndef      Justification = "an undef"
	ByTruth      Justification = "the same truth"
	ByLanes      Justification = "the same lanes"
	ByIdentity   Justification = "an identity of vectors"
	ByExchanging Justification = "commuted operands" // replaces the first operand by the second, and the other way round
)

// The reasons for changes in place.
const (
	BySettling    Justification = "settling undef"
	ByRegrouping  Justification = "regrouping"
	ByContracting Justification = "contracting"
	ByEstimating  Justification = "an estimate"
	ByLibrary     Justification = "the C library"
)
