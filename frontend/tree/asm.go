package tree

// Asm is an asm statement within a function.
type Asm struct {
	At
	// Template has the form that [minicc/mid/il.Assembly] describes: operands and labels are numbers in it.
	Template string
	// Operands holds the outputs, and then the inputs.
	Operands []AsmOperand
	// Clobbers names registers.
	Clobbers []string
	// Acts is set unless the statement only computes its outputs from the values of its inputs.
	Acts bool
	// Labels counts those of an asm goto. Taken, an int, gets N+1 for a jump to label N, and otherwise 0.
	Labels int
	Taken  Lvalue
}

// AsmOperand is an output or an input.
type AsmOperand struct {
	// Constraint is that of an [minicc/mid/il.AsmOperand], and its first sign says what X is. For = it is
	// an Lvalue, for * an Lvalue or a value that needs a place in memory, for $ nil, and otherwise a value.
	Constraint string
	X          Expr
	// IsRead marks an output that is an input too.
	IsRead bool
	// IsGeneral marks one that can be in no register but a general one, and IsPair one that takes two of those.
	IsGeneral, IsPair bool
}
