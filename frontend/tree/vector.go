package tree

// Vector makes a vector from a value for each of its lanes.
//
// Unary, Binary and Compare also apply to short vectors (see [ctype.Type.IsShortVector]), lane by lane
// and without promotions. They wrap, the count of a shift may be an integer, and Compare gives -1 or 0 in
// each lane. No operator is applied to any other vector. A lane at a constant index is a Member.
type Vector struct {
	Node
	Lanes []Expr
}

// Shuffle makes a short vector from the lanes of X and then Y, which are short vectors
// of one type, and numbered from zero. All three have several lanes.
type Shuffle struct {
	Node
	X, Y Expr // Y is nil if there is one operand
	// Indices has the number of the source of each lane, or -1 for any value. If it is
	// nil, the lanes of Mask give those numbers, modulo how many there are.
	Indices []int
	Mask    Expr
}
