package il

// Op is an operation. Those below FirstMachineOp are the same on every target;
// the others index the table of the procedure's [Machine]. Their order means
// nothing: to ask for a class of them, use a flag.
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

	Overestimate  // an arbitrary integer that is no less than x, as signed numbers
	Underestimate // one that is no more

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

	Shl // the count is a scalar of any integer type, or a T with one for each lane; it is taken modulo the width of T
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
	Shuffle  // lane i is lane z[i] of x and then y, which are alike; z is a constant vector of I8s, and AnyLane gives an arbitrary lane
	Permute  // lane i is lane y[i] of x, modulo their number; y is the integer vector of the same shape

	Load    // the T at address x, at any alignment
	Store   // address x, value y of type T
	MemCopy // to x, from y, z bytes; the ranges are disjoint or the same
	MemSet  // at x, the I8 y, z times

	Prefetch // does nothing, but tells the processor that address x is soon used; y is a constant I32, a [Locality] and perhaps [ForWriting]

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

	Asm      // runs the [Assembly] of the Code x on the other operands; it may read and write what a system call may
	PureAsm  // as Asm, but its results depend on its operands alone, and it has no effect unless it is stuck
	TotalAsm // as PureAsm, but it is never stuck, and has one result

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
type Flags uint32

// The properties, then the classes, and last three that concern only machine operations.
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

	Computes   // a function of its operands alone, which interp.Eval defines
	Identity   // gives its operand, and needs no instruction
	Modular    // the low bits of an integer result depend only on the low bits of the operands
	Overflows  // may promise not to wrap
	Divides    // an integer's quotient or remainder
	Signed     // reads its integer operands with their signs
	Rounds     // on floats, it may round or raise an exception
	MovesLanes // a lane of the result does not come from the same lane of the operands
	Atomic     // other processors see it happen at once, and in order
	System     // concerns the stack, threads or the kernel
	Assembles  // runs text for the assembler, which one of its operands holds

	Tied     // computes in place: the first result prefers the first operand's register, and unless Commutative avoids the others'
	EarlyOut // writes a result before it has read its operands, so they share no register
	Leaves   // calls a procedure, so the frame must be complete
)

// The parts of the hint of a Prefetch.
const (
	Locality   = 3 // a mask: from 0, for one use, to 3, for as near a cache as there is
	ForWriting = 4
)

// Variadic is the arity of an operation that takes any number of operands.
const Variadic = -1

// OpInfo is a row of a table of operations.
type OpInfo struct {
	Name  string
	Arity int8
	Shape Shape
	Flags Flags
	// What the operation takes on a typical processor, for scalars. Size is in instructions. Cost is
	// the time that it takes from other work, in additions. Latency is the cycles until its result is
	// ready. [Proc.Cost] and [Proc.Latency] also look at the operands. Machine operations have none.
	Size, Cost, Latency uint8
	// InFrame has bit i set if operand i of a machine operation may be a spilled variable.
	InFrame uint8
}

const (
	onAny  = OnInts | OnFloats
	monoid = Commutative | Associative
	effect = Reads | Writes | Action
)

func operation(name string, arity int8, shape Shape, size, cost, latency uint8, flags Flags) OpInfo {
	return OpInfo{Name: name, Arity: arity, Shape: shape, Flags: flags, Size: size, Cost: cost, Latency: latency}
}

func computation(name string, arity int8, shape Shape, size, cost, latency uint8, flags Flags) OpInfo {
	return operation(name, arity, shape, size, cost, latency, flags|Computes)
}

// The columns are name, arity, shape, size, cost, latency and flags.
var ops = [NumOps]OpInfo{
	Invalid: operation("invalid", 0, Special, 0, 0, 0, 0),
	Copy:    computation("copy", 1, Uniform, 0, 0, 0, onAny|Identity),
	Opaque:  computation("opaque", 1, Uniform, 0, 0, 0, OnInts|Identity),
	Freeze:  computation("freeze", 1, Uniform, 0, 0, 0, onAny|Identity),

	Overestimate:  operation("overestimate", 1, Uniform, 0, 0, 0, OnInts),
	Underestimate: operation("underestimate", 1, Uniform, 0, 0, 0, OnInts),

	Add:    computation("add", 2, Uniform, 1, 1, 1, onAny|monoid|Modular|Overflows|Rounds),
	Sub:    computation("sub", 2, Uniform, 1, 1, 1, onAny|Modular|Overflows|Rounds),
	Mul:    computation("mul", 2, Uniform, 1, 2, 3, onAny|monoid|Modular|Overflows|Rounds),
	Div:    computation("div", 2, Uniform, 1, 12, 20, OnFloats|Rounds),
	DivS:   computation("divs", 2, Uniform, 1, 12, 20, OnInts|Partial|Divides|Signed),
	DivU:   computation("divu", 2, Uniform, 1, 12, 20, OnInts|Partial|Divides),
	RemS:   computation("rems", 2, Uniform, 1, 12, 20, OnInts|Partial|Divides|Signed),
	RemU:   computation("remu", 2, Uniform, 1, 12, 20, OnInts|Partial|Divides),
	MulHiS: computation("mulhis", 2, Uniform, 1, 2, 3, OnInts|Commutative|Signed),
	MulHiU: computation("mulhiu", 2, Uniform, 1, 2, 3, OnInts|Commutative),
	And:    computation("and", 2, Uniform, 1, 1, 1, OnInts|monoid|Modular),
	Or:     computation("or", 2, Uniform, 1, 1, 1, OnInts|monoid|Modular),
	Xor:    computation("xor", 2, Uniform, 1, 1, 1, OnInts|monoid|Modular),
	MinS:   computation("mins", 2, Uniform, 2, 2, 1, OnInts|monoid|Signed),
	MaxS:   computation("maxs", 2, Uniform, 2, 2, 1, OnInts|monoid|Signed),
	MinU:   computation("minu", 2, Uniform, 2, 2, 1, OnInts|monoid),
	MaxU:   computation("maxu", 2, Uniform, 2, 2, 1, OnInts|monoid),
	Min:    computation("min", 2, Uniform, 1, 1, 1, OnFloats|Rounds),
	Max:    computation("max", 2, Uniform, 1, 1, 1, OnFloats|Rounds),
	MulAdd: computation("muladd", 3, Uniform, 1, 1, 1, OnFloats|Commutative|Rounds),

	Shl:  computation("shl", 2, Shift, 1, 1, 1, OnInts|Overflows),
	ShrS: computation("shrs", 2, Shift, 1, 1, 1, OnInts|Signed),
	ShrU: computation("shru", 2, Shift, 1, 1, 1, OnInts),
	RotL: computation("rotl", 2, Shift, 1, 1, 1, OnInts),

	Neg:      computation("neg", 1, Uniform, 1, 1, 1, onAny|Modular|Overflows),
	Not:      computation("not", 1, Uniform, 1, 1, 1, OnInts|Modular),
	Abs:      computation("abs", 1, Uniform, 2, 2, 1, onAny|Signed),
	Sqrt:     computation("sqrt", 1, Uniform, 1, 12, 20, OnFloats|Rounds),
	Floor:    computation("floor", 1, Uniform, 1, 1, 1, OnFloats|Rounds),
	Ceil:     computation("ceil", 1, Uniform, 1, 1, 1, OnFloats|Rounds),
	Chop:     computation("chop", 1, Uniform, 1, 1, 1, OnFloats|Rounds),
	Clz:      computation("clz", 1, Uniform, 1, 1, 1, OnInts),
	Ctz:      computation("ctz", 1, Uniform, 1, 1, 1, OnInts),
	Popcount: computation("popcount", 1, Uniform, 1, 1, 1, OnInts),
	Bswap:    computation("bswap", 1, Uniform, 1, 1, 1, OnInts),

	Cmp:    computation("cmp", 2, Special, 1, 1, 1, OnInts),
	Select: computation("select", 3, Special, 1, 1, 1, onAny),

	SExt:    computation("sext", 1, Convert, 1, 1, 1, OnInts|Signed),
	ZExt:    computation("zext", 1, Convert, 0, 0, 0, OnInts),
	Trunc:   computation("trunc", 1, Convert, 0, 0, 0, OnInts),
	FConv:   computation("fconv", 1, Convert, 1, 2, 3, OnFloats|Rounds),
	SToF:    computation("stof", 1, Convert, 1, 2, 3, OnFloats|Signed|Rounds),
	UToF:    computation("utof", 1, Convert, 1, 2, 3, OnFloats|Rounds),
	FToS:    computation("ftos", 1, Convert, 1, 2, 3, OnInts|Rounds),
	FToU:    computation("ftou", 1, Convert, 1, 2, 3, OnInts|Rounds),
	Bitcast: computation("bitcast", 1, Convert, 1, 1, 1, onAny),

	Splat:    computation("splat", 1, Special, 1, 2, 3, onAny|MovesLanes),
	Lane:     computation("lane", 2, Special, 1, 1, 1, onAny|MovesLanes),
	SetLane:  computation("setlane", 3, Special, 1, 1, 1, onAny|MovesLanes),
	WidenS:   computation("widens", 2, Special, 1, 1, 1, onAny|Signed|MovesLanes),
	WidenU:   computation("widenu", 2, Special, 1, 1, 1, OnInts|MovesLanes),
	Narrow:   computation("narrow", 2, Special, 1, 1, 1, onAny|MovesLanes),
	Signs:    computation("signs", 1, Special, 1, 1, 1, OnInts|MovesLanes),
	SlideOut: computation("slideout", 2, Special, 1, 1, 1, onAny|MovesLanes),
	Shuffle:  computation("shuffle", 3, Special, 1, 1, 1, onAny|MovesLanes),
	Permute:  computation("permute", 2, Special, 1, 2, 3, onAny|MovesLanes),

	Load:    operation("load", 1, Special, 1, 1, 4, onAny|Reads|Partial),
	Store:   operation("store", 2, Special, 1, 1, 1, onAny|Writes|Action),
	MemCopy: operation("memcopy", 3, Special, 4, 16, 20, effect),
	MemSet:  operation("memset", 3, Special, 4, 16, 20, Writes|Action),

	Prefetch: operation("prefetch", 2, Special, 1, 1, 1, Action),

	Call:    operation("call", Variadic, Special, 4, 16, 20, onAny|effect),
	Extern:  operation("extern", Variadic, Special, 1, 1, 1, OnInts|effect),
	Syscall: operation("syscall", Variadic, Special, 1, 1, 1, OnInts|effect|System),

	Alloca:       operation("alloca", 2, Special, 1, 1, 1, OnInts|Action|System),
	StackSave:    operation("stacksave", 0, Special, 1, 1, 1, OnInts|Action|System),
	StackRestore: operation("stackrestore", 1, Special, 1, 1, 1, effect|System),
	VaStart:      operation("vastart", 1, Special, 1, 1, 1, effect|System),
	VaArg:        operation("vaarg", 1, Special, 1, 1, 1, OnInts|effect|System),
	ThreadAddr:   operation("threadaddr", 1, Uniform, 1, 1, 1, OnInts|System),
	FrameAddr:    operation("frameaddr", 0, Uniform, 1, 1, 1, OnInts|System),
	ReturnAddr:   operation("returnaddr", 0, Uniform, 1, 1, 1, OnInts|System),

	AtomicLoad:  operation("atomicload", 1, Special, 1, 1, 1, OnInts|effect|Atomic|System),
	AtomicStore: operation("atomicstore", 2, Special, 1, 1, 1, OnInts|effect|Atomic|System),
	AtomicSwap:  operation("atomicswap", 2, Special, 1, 1, 1, OnInts|effect|Atomic|System),
	AtomicAdd:   operation("atomicadd", 2, Special, 1, 1, 1, OnInts|effect|Atomic|System),
	AtomicCAS:   operation("atomiccas", 3, Special, 1, 1, 1, OnInts|effect|Atomic|System),
	Fence:       operation("fence", 0, Special, 1, 1, 1, effect|Atomic|System),
	Barrier:     operation("barrier", Variadic, Special, 1, 1, 1, effect|System),

	Asm:      operation("asm", Variadic, Special, 4, 4, 4, onAny|effect|System|Assembles),
	PureAsm:  operation("pureasm", Variadic, Special, 2, 3, 3, onAny|Partial|Assembles),
	TotalAsm: operation("totalasm", Variadic, Special, 1, 1, 2, onAny|Assembles),

	Jump:        operation("jump", 0, Special, 0, 0, 0, Terminator),
	If:          operation("if", 1, Special, 0, 0, 0, Terminator),
	Switch:      operation("switch", 1, Special, 4, 4, 1, Terminator),
	Return:      operation("return", Variadic, Special, 0, 0, 0, Terminator),
	Trap:        operation("trap", 0, Special, 1, 1, 1, Terminator|System),
	Unreachable: operation("unreachable", 0, Special, 0, 0, 0, Terminator),
}

// Info returns the row of a target-independent operation. [Proc.Info] knows
// machine operations too.
func (op Op) Info() *OpInfo { return &ops[op] }

// Is reports whether op is target-independent and has any of the flags.
func (op Op) Is(flags Flags) bool { return op < NumOps && ops[op].Is(flags) }

// OpsWith returns the target-independent operations that have all the flags.
func OpsWith(flags Flags) (list []Op) {
	for op := range NumOps {
		if op != Invalid && ops[op].Flags&flags == flags {
			list = append(list, op)
		}
	}
	return list
}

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
func (p *Proc) IsSpeculable(l *Let) bool {
	if l.Op.Is(Divides) {
		divisor, isConst := p.IntValue(l.Args[1])
		return isConst && divisor > 0
	}
	return p.IsPure(l) && !p.Info(l.Op).Is(Partial)
}

// UsesFloatEnvironment reports whether l is an operation that may round, or raise a floating-point exception.
func (p *Proc) UsesFloatEnvironment(l *Let) bool {
	if l.Op == Cmp {
		return l.Cond.IsFloat()
	}
	return l.Op.Is(Rounds) && (l.Type.Elem().IsFloat() || l.Op.Info().Shape == Convert)
}

// Cost returns the time that l takes from other work, in additions.
func (p *Proc) Cost(l *Let) int {
	switch {
	case l.Op.Is(Divides) && p.IsConst(l.Args[1]):
		return 3 // a multiplication, or a shift and a correction
	case l.Op == SExt && p.DefBy(l.Args[0], Load) != nil:
		return 0 // the load does it
	}
	return int(p.Info(l.Op).Cost)
}

// Latency returns the cycles from the last operand of l to its result.
func (p *Proc) Latency(l *Let) int32 {
	const floatUnit = 3
	cycles := int32(p.Info(l.Op).Latency)
	if cycles > 0 && len(l.Args) > 0 && p.TypeOf(l.Args[0]).IsFloat() {
		return max(cycles, floatUnit)
	}
	return cycles
}
