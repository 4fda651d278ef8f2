package il

// Op is an operation. Those below FirstMachineOp are the same on every target;
// the others index the table of the procedure's [Machine].
type Op uint16

// FirstMachineOp is the Op of the first row of [Machine.Ops].
const FirstMachineOp Op = 256

// The operations. T is the let's Type. Arithmetic on integers wraps, arithmetic
// on floats is IEEE's, and both work on vectors lane by lane. docs/meaning.md
// has the rules for poison, pointers and memory.
const (
	Invalid Op = iota

	Copy   // x
	Opaque // x, but it belongs to no object: a cast between pointer and integer
	Freeze // x, or an arbitrary value if that is poison

	Add
	Sub
	Mul
	Div    // floats
	DivS   // stuck on a zero divisor and on overflow
	DivU   // stuck on a zero divisor
	RemS   // as DivS
	RemU   // as DivU
	MulHiS // the upper half of the double-width product
	MulHiU
	And
	Or
	Xor
	MinS
	MaxS
	MinU
	MaxU
	Min    // floats: x < y ? x : y
	Max    // floats: x > y ? x : y
	MulAdd // floats: x*y + z, rounded once

	Shl // the count is a scalar of any integer type, taken modulo the width of T
	ShrS
	ShrU
	RotL

	Neg
	Not
	Abs
	Sqrt
	Floor // F32 and F64: to a whole number, downwards
	Ceil  // upwards
	Chop  // towards zero
	Clz   // arbitrary for zero
	Ctz   // arbitrary for zero
	Popcount
	Bswap

	Cmp    // x Cond y: 1 or 0 in any integer type; for vectors, all ones or zero in integer lanes of the same width
	Select // c != 0 ? x : y, for c of any integer type; for vectors, c is a Cmp's mask

	SExt // conversions keep the number of lanes
	ZExt
	Trunc
	FConv // between floating-point types
	SToF
	UToF
	FToS // towards zero; arbitrary out of range
	FToU
	Bitcast // between types of one size

	Splat    // a vector with the scalar x in every lane
	Lane     // lane y of the vector x; y is a constant
	SetLane  // the vector x with lane y replaced by z; y is a constant
	WidenS   // half y (0 or 1, a constant) of the lanes of x, each at twice the width; floats are converted
	WidenU   // as WidenS, with zeros
	Narrow   // the lanes of x and then of y, each cut to half the width; floats are converted
	Signs    // an I32 whose bit i is the top bit of lane i of x, which is a vector of 16 bytes
	SlideOut // the vector x with lane i+y in lane i; y is a constant, and the top y lanes are arbitrary

	Load    // the T at address x, at any alignment
	Store   // address x, value y of type T
	MemCopy // to x, from y, z bytes; the ranges are disjoint or the same
	MemSet  // at x, the I8 y, z times

	Call    // callee x, then the arguments; Let.Sig describes both them and the results
	Extern  // the papers' action: its name is that of the symbol x, and the arguments follow
	Syscall // the number and up to six arguments, all I64

	Alloca       // x bytes of stack, aligned to the constant y
	StackSave    // the current end of the stack
	StackRestore // frees all that Alloca gave since StackSave gave x
	VaStart      // initialises the va_list at x
	VaArg        // the address of the next argument in the va_list at x; Sig.Params[0] describes the argument
	ThreadAddr   // the address of this thread's copy of the thread-local symbol x
	FrameAddr    // the procedure's frame address
	ReturnAddr   // the procedure's return address

	AtomicLoad  // all atomic operations are sequentially consistent, and on integers
	AtomicStore // address x, value y
	AtomicSwap  // stores y at x, and gives the old value
	AtomicAdd   // adds y at x, and gives the old value
	AtomicCAS   // stores z at x if y is there, and gives the old value
	Fence       // orders memory for other processors
	Barrier     // orders memory for the compiler; uses any operands, and makes no code

	Jump        // applies Succs[0]
	If          // applies Succs[0] if the integer x is not zero, and otherwise Succs[1]
	Switch      // applies the successor of the case that holds x, and otherwise Succs[0]
	Return      // the procedure's results
	Trap        // ends the program abnormally
	Unreachable // stuck

	// NumOps is the number of target-independent operations.
	NumOps
)

// Shape is the typing rule of an operation.
type Shape uint8

// The shapes. An operation whose shape is Special has the rule in its comment.
const (
	Special Shape = iota
	Uniform       // the operands and the result have the type T
	Shift         // as Uniform, but for the count
	Convert       // one operand, whose type differs from T
)

// Flags are the properties of an operation.
type Flags uint16

// The properties. The last three concern only machine operations.
const (
	OnInts      Flags = 1 << iota // T, or its lanes, may be an integer type
	OnFloats                      // T, or its lanes, may be a floating-point type
	Commutative                   // in the first two operands
	Associative                   // for integers
	Partial                       // may be stuck, so it must not run where it did not before
	Reads                         // the result depends on memory
	Writes                        // may change memory
	Action                        // stays, and in order, even if no result is used
	Terminator                    // ends a block

	Tied     // computes in place: the first result prefers the first operand's register, and unless Commutative avoids the others'
	EarlyOut // writes a result before it has read its operands, so they share no register
	Leaves   // calls a procedure, so the frame must be complete
)

// Variadic is the arity of an operation that takes any number of operands.
const Variadic = -1

// OpInfo is a row of a table of operations.
type OpInfo struct {
	Name  string
	Arity int8
	Shape Shape
	Flags Flags
	// InFrame has bit i set if operand i of a machine operation may be a spilled variable.
	InFrame uint8
}

const (
	onAny  = OnInts | OnFloats
	monoid = Commutative | Associative
	effect = Reads | Writes | Action
)

var ops = [NumOps]OpInfo{
	Invalid: {"invalid", 0, Special, 0, 0},
	Copy:    {"copy", 1, Uniform, onAny, 0},
	Opaque:  {"opaque", 1, Uniform, OnInts, 0},
	Freeze:  {"freeze", 1, Uniform, onAny, 0},

	Add:    {"add", 2, Uniform, onAny | monoid, 0},
	Sub:    {"sub", 2, Uniform, onAny, 0},
	Mul:    {"mul", 2, Uniform, onAny | monoid, 0},
	Div:    {"div", 2, Uniform, OnFloats, 0},
	DivS:   {"divs", 2, Uniform, OnInts | Partial, 0},
	DivU:   {"divu", 2, Uniform, OnInts | Partial, 0},
	RemS:   {"rems", 2, Uniform, OnInts | Partial, 0},
	RemU:   {"remu", 2, Uniform, OnInts | Partial, 0},
	MulHiS: {"mulhis", 2, Uniform, OnInts | Commutative, 0},
	MulHiU: {"mulhiu", 2, Uniform, OnInts | Commutative, 0},
	And:    {"and", 2, Uniform, OnInts | monoid, 0},
	Or:     {"or", 2, Uniform, OnInts | monoid, 0},
	Xor:    {"xor", 2, Uniform, OnInts | monoid, 0},
	MinS:   {"mins", 2, Uniform, OnInts | monoid, 0},
	MaxS:   {"maxs", 2, Uniform, OnInts | monoid, 0},
	MinU:   {"minu", 2, Uniform, OnInts | monoid, 0},
	MaxU:   {"maxu", 2, Uniform, OnInts | monoid, 0},
	Min:    {"min", 2, Uniform, OnFloats, 0},
	Max:    {"max", 2, Uniform, OnFloats, 0},
	MulAdd: {"muladd", 3, Uniform, OnFloats | Commutative, 0},

	Shl:  {"shl", 2, Shift, OnInts, 0},
	ShrS: {"shrs", 2, Shift, OnInts, 0},
	ShrU: {"shru", 2, Shift, OnInts, 0},
	RotL: {"rotl", 2, Shift, OnInts, 0},

	Neg:      {"neg", 1, Uniform, onAny, 0},
	Not:      {"not", 1, Uniform, OnInts, 0},
	Abs:      {"abs", 1, Uniform, onAny, 0},
	Sqrt:     {"sqrt", 1, Uniform, OnFloats, 0},
	Floor:    {"floor", 1, Uniform, OnFloats, 0},
	Ceil:     {"ceil", 1, Uniform, OnFloats, 0},
	Chop:     {"chop", 1, Uniform, OnFloats, 0},
	Clz:      {"clz", 1, Uniform, OnInts, 0},
	Ctz:      {"ctz", 1, Uniform, OnInts, 0},
	Popcount: {"popcount", 1, Uniform, OnInts, 0},
	Bswap:    {"bswap", 1, Uniform, OnInts, 0},

	Cmp:    {"cmp", 2, Special, OnInts, 0},
	Select: {"select", 3, Special, onAny, 0},

	SExt:    {"sext", 1, Convert, OnInts, 0},
	ZExt:    {"zext", 1, Convert, OnInts, 0},
	Trunc:   {"trunc", 1, Convert, OnInts, 0},
	FConv:   {"fconv", 1, Convert, OnFloats, 0},
	SToF:    {"stof", 1, Convert, OnFloats, 0},
	UToF:    {"utof", 1, Convert, OnFloats, 0},
	FToS:    {"ftos", 1, Convert, OnInts, 0},
	FToU:    {"ftou", 1, Convert, OnInts, 0},
	Bitcast: {"bitcast", 1, Convert, onAny, 0},

	Splat:    {"splat", 1, Special, onAny, 0},
	Lane:     {"lane", 2, Special, onAny, 0},
	SetLane:  {"setlane", 3, Special, onAny, 0},
	WidenS:   {"widens", 2, Special, onAny, 0},
	WidenU:   {"widenu", 2, Special, OnInts, 0},
	Narrow:   {"narrow", 2, Special, onAny, 0},
	Signs:    {"signs", 1, Special, OnInts, 0},
	SlideOut: {"slideout", 2, Special, onAny, 0},

	Load:    {"load", 1, Special, onAny | Reads | Partial, 0},
	Store:   {"store", 2, Special, onAny | Writes | Action, 0},
	MemCopy: {"memcopy", 3, Special, effect, 0},
	MemSet:  {"memset", 3, Special, Writes | Action, 0},

	Call:    {"call", Variadic, Special, onAny | effect, 0},
	Extern:  {"extern", Variadic, Special, OnInts | effect, 0},
	Syscall: {"syscall", Variadic, Special, OnInts | effect, 0},

	Alloca:       {"alloca", 2, Special, OnInts | Action, 0},
	StackSave:    {"stacksave", 0, Special, OnInts | Action, 0},
	StackRestore: {"stackrestore", 1, Special, effect, 0},
	VaStart:      {"vastart", 1, Special, effect, 0},
	VaArg:        {"vaarg", 1, Special, OnInts | effect, 0},
	ThreadAddr:   {"threadaddr", 1, Uniform, OnInts, 0},
	FrameAddr:    {"frameaddr", 0, Uniform, OnInts, 0},
	ReturnAddr:   {"returnaddr", 0, Uniform, OnInts, 0},

	AtomicLoad:  {"atomicload", 1, Special, OnInts | effect, 0},
	AtomicStore: {"atomicstore", 2, Special, OnInts | effect, 0},
	AtomicSwap:  {"atomicswap", 2, Special, OnInts | effect, 0},
	AtomicAdd:   {"atomicadd", 2, Special, OnInts | effect, 0},
	AtomicCAS:   {"atomiccas", 3, Special, OnInts | effect, 0},
	Fence:       {"fence", 0, Special, effect, 0},
	Barrier:     {"barrier", Variadic, Special, effect, 0},

	Jump:        {"jump", 0, Special, Terminator, 0},
	If:          {"if", 1, Special, Terminator, 0},
	Switch:      {"switch", 1, Special, Terminator, 0},
	Return:      {"return", Variadic, Special, Terminator, 0},
	Trap:        {"trap", 0, Special, Terminator, 0},
	Unreachable: {"unreachable", 0, Special, Terminator, 0},
}

// Info returns the row of a target-independent operation. [Proc.Info] knows
// machine operations too.
func (op Op) Info() *OpInfo { return &ops[op] }

// Is reports whether the operation has any of the flags.
func (info *OpInfo) Is(flags Flags) bool { return info.Flags&flags != 0 }

// Info returns the row of op.
func (p *Proc) Info(op Op) *OpInfo {
	if op >= FirstMachineOp {
		return &p.Machine.Ops[op-FirstMachineOp]
	}
	return &ops[op]
}

// IsAction reports whether l must run even if none of its results is used.
func (p *Proc) IsAction(l *Let) bool { return l.Mem.Volatile || p.Info(l.Op).Is(Action) }

// IsPure reports whether the result of l depends on its operands alone, and l
// has no effect. A pure let may still be Partial.
func (p *Proc) IsPure(l *Let) bool { return !l.Mem.Volatile && !p.Info(l.Op).Is(effect|Terminator) }

// IsSpeculable reports whether l may run where it did not before.
func (p *Proc) IsSpeculable(l *Let) bool { return p.IsPure(l) && !p.Info(l.Op).Is(Partial) }

// IsDivision reports whether op gives the quotient or the remainder of integers.
func (op Op) IsDivision() bool { return op == DivS || op == DivU || op == RemS || op == RemU }

// UsesFloatEnvironment reports whether l is an operation that may round, or raise a floating-point exception.
func (p *Proc) UsesFloatEnvironment(l *Let) bool {
	switch l.Op {
	case Add, Sub, Mul, Div, Min, Max, MulAdd, Sqrt, Floor, Ceil, Chop:
		return l.Type.Elem().IsFloat()
	case Cmp:
		return l.Cond.IsFloat()
	}
	return l.Op == FConv || l.Op == SToF || l.Op == UToF || l.Op == FToS || l.Op == FToU
}
