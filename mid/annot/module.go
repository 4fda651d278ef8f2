package annot

import "minicc/mid/il"

// Trims is a plan to take parameters and results away from procedures, and from all their calls.
//
// It is sound if each of the procedures is used only by calls that match its signature;
// if each call passes a parameter that has a Constant either that, or a parameter that
// has the same; and if all else that goes is used only in places that go.
type Trims map[*il.Symbol]*Trim

// Trim is the part of the plan for one procedure.
type Trim struct {
	// Sig is the new signature.
	Sig *il.Signature
	// Dropped and Constant are indexed by the old parameters. A Constant is Absent unless it takes the parameter's place.
	Dropped  []bool
	Constant []il.ValueInfo
}

// Sines is the witness of a step that computes the sine and the cosine of an angle in one call.
type Sines struct{}

// Checker implements [il.Witness].
func (Sines) Checker() string { return "sines" }

// Unread is the witness of a step that only removes writes to objects that nothing reads.
type Unread struct{}

// Checker implements [il.Witness].
func (Unread) Checker() string { return "unread" }
