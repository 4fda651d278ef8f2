package il

// Features is all that the optimiser knows of a target.
type Features struct {
	// IntRegisters and FloatRegisters count the registers that can be assigned.
	IntRegisters, FloatRegisters int
	// VectorBytes is the size of the widest vector type that loops are given. It is 16 or 32.
	VectorBytes int
	// VectorRegisterBytes is the size of the widest that a register holds.
	VectorRegisterBytes int
	// VectorCost returns about how many instructions op takes when its result
	// (for a Store, its operand) has the vector type t and its first operand the
	// type from, or 0 if the target cannot do it. For Lane, t is the scalar.
	// A Mul or an SToF from lanes half as wide, in a vector of t's size, stands for
	// that operation on the results of WidenS.
	VectorCost func(op Op, t, from Type) int
	// ScaledIndex reports whether an access of type t can add a register, times
	// scale, to a base register at no cost.
	ScaledIndex func(t Type, scale int64) bool
	// IndexWithOffset is set if such an access can add a constant too.
	IndexWithOffset bool
	// FloatSelect is set if a Select of floats takes one instruction.
	FloatSelect bool
	// MulAdd is set if that operation takes one instruction, for scalars and for vectors.
	MulAdd bool
	// Signs is set if that operation takes one instruction.
	Signs bool
}
