package tree

// Builtin applies an operation that C's operators cannot express. The builtins
// that they can express, or that name a library function, never get this far.
type Builtin struct {
	Node
	Op   BuiltinOp
	Args []Expr
}

// BuiltinOp is the operation of a [Builtin].
type BuiltinOp uint8

// The builtin operations, with their arguments.
const (
	// Clz, Ctz and Popcount (x) count bits of an unsigned integer of 32, 64 or over 128
	// bits, and give an int. The first two are undefined for 0.
	Clz BuiltinOp = iota
	Ctz
	Popcount
	// Bswap (x) reverses the bytes of an unsigned integer of 16, 32 or 64 bits.
	Bswap

	// Fabs (x) and Copysign (x, y) are of any real floating type.
	Fabs
	Copysign
	// Signbit (x) gives the int 0 or 1, for any real floating type.
	Signbit
	// Sqrt (x) is of a float or double, and never sets errno.
	Sqrt

	// Splat (x) is the short vector with x in every lane.
	Splat
	// ConvertLanes (x) converts each lane of a short vector, as Convert would.
	ConvertLanes
	// Reinterpret (x) keeps the bits. It goes between short vectors and integers of up to 64 bits.
	Reinterpret

	// Expect (x, likely) is the long x; likely is an IntConst.
	Expect
	// Unreachable () is never executed, and Trap () kills the program.
	Unreachable
	Trap
	// Barrier (pointers...) orders memory for the compiler: it may read and write any
	// memory that has escaped, and whatever its arguments point to.
	Barrier

	// ObjectSize (pointer, kind) is __builtin_object_size. The pointer has no effects, and the kind
	// is an IntConst from 0 to 3. DynamicObjectSize may give what is known only at run time.
	ObjectSize
	DynamicObjectSize

	// Alloca (size) takes an unsigned long number of bytes from the stack, aligned to 16.
	Alloca
	// StackSave () gives a pointer, with which StackRestore (pointer) frees all
	// that Alloca has taken since.
	StackSave
	StackRestore
	// FrameAddress () and ReturnAddress () are those of the current function.
	FrameAddress
	ReturnAddress

	// VaStart (list) and VaArg (list) take a pointer to the struct of a va_list.
	// VaArg fetches a value of the node's type.
	VaStart
	VaArg
	// VaPack () stands, as the last argument of a call, for all the variable arguments of the
	// function that it is in, and VaPackLength () is the int that counts them. See [Symbol.Forwarder].
	VaPack
	VaPackLength

	// CompareAndSwap (pointer, expected, desired) atomically stores desired if the
	// object holds expected, and gives what it held. The values are unsigned
	// integers of 1, 2, 4 or 8 bytes.
	CompareAndSwap
	// Fence () is a sequentially consistent fence.
	Fence

	// Prefetch (pointer, for writing, locality) is a hint. The last two are constant ints, up to 1 and 3.
	Prefetch
	// Syscall (number, up to six arguments) takes longs, and gives the kernel's long.
	Syscall
	// Match (pointer, byte or pointer) compares 16 bytes with one byte or with 16
	// others, and gives an unsigned int whose bit i is set if byte i is equal.
	Match
)
