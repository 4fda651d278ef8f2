package annot

import "minicc/mid/il"

// A Bound claims that a parameter of a loop lies between the signed numbers Lo and Hi,
// inclusive, unless it is poison. It is the part of a witness that a checker could not guess.
type Bound struct {
	Param  il.Value
	Lo, Hi int64
}
