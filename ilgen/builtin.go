package ilgen

import (
	"fmt"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// builtinOperations lists the builtins that are one IL operation on their arguments.
var builtinOperations = [...]il.Op{
	tree.Clz:            il.Clz,
	tree.Ctz:            il.Ctz,
	tree.Popcount:       il.Popcount,
	tree.Bswap:          il.Bswap,
	tree.Fabs:           il.Abs,
	tree.Sqrt:           il.Sqrt,
	tree.Unreachable:    il.Unreachable,
	tree.Trap:           il.Trap,
	tree.Barrier:        il.Barrier,
	tree.StackSave:      il.StackSave,
	tree.StackRestore:   il.StackRestore,
	tree.FrameAddress:   il.FrameAddr,
	tree.ReturnAddress:  il.ReturnAddr,
	tree.VaStart:        il.VaStart,
	tree.CompareAndSwap: il.AtomicCAS,
	tree.Fence:          il.Fence,
	tree.Syscall:        il.Syscall,
}

func (f *function) builtin(e *tree.Builtin) value {
	args := make([]il.Value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = f.scalar(arg)
	}
	switch e.Op {
	case tree.Expect:
		return scalar(args[0])
	case tree.Clz, tree.Ctz, tree.Popcount:
		if t := e.Args[0].Type(); t.IsWide() {
			return scalar(f.wideCount(e.Op, t, args[0]))
		}
	case tree.Fabs:
		if isHalf(e.T) {
			return scalar(f.BinaryInt(il.And, args[0], il.I16.Max()))
		}
	case tree.Copysign:
		return scalar(f.copySign(args[0], args[1], e.T))
	case tree.Signbit:
		return scalar(f.compareWithZero(il.LtS, f.signWord(args[0], e.Args[0].Type())))
	case tree.Prefetch:
		f.Let(il.Prefetch, il.Void, il.None, args[0], f.Int(il.I32, f.Values[args[1]].Bits*il.ForWriting|f.Values[args[2]].Bits))
		return value{}
	case tree.Match:
		return scalar(f.match(args[0], args[1]))
	case tree.Splat:
		return scalar(f.splat(scalarType(e.T), args[0]))
	case tree.ConvertLanes:
		return scalar(f.convertLanes(args[0], e.Args[0].Type(), e.T))
	case tree.Reinterpret:
		return scalar(f.Bitcast(scalarType(e.T), args[0]))
	case tree.Alloca:
		return scalar(f.alloca(args[0]))
	case tree.ObjectSize, tree.DynamicObjectSize:
		return scalar(f.objectSize(e, args[0]))
	case tree.VaArg:
		return f.vaArg(args[0], e.T)
	case tree.VaPackLength:
		return scalar(f.Int(il.I32, int64(len(f.pack))))
	}
	switch op := builtinOperations[e.Op]; {
	case op == il.Invalid:
		panic(fmt.Sprintf("ilgen: unknown builtin %d", e.Op))
	case op.Info().Is(il.Terminator):
		f.stop(op)
	case e.T.Kind == ctype.Void:
		f.Let(op, il.Void, il.None, args...)
	case op == il.Clz || op == il.Ctz || op == il.Popcount:
		return scalar(f.Resize(il.ZExt, il.I32, f.Op(op, f.TypeOf(args[0]), args...)))
	default:
		return scalar(f.Op(op, scalarType(e.T), args...))
	}
	return value{}
}

// match compares the 16 bytes at an address with other, which is a byte or another address.
func (f *function) match(address, other il.Value) il.Value {
	t := il.Vector(il.I8, 16)
	if f.TypeOf(other) == il.I8 {
		other = f.Op(il.Splat, t, other)
	} else {
		other = f.Load(t, other, il.Access{})
	}
	equal := f.Op(il.Cmp, t, f.Load(t, address, il.Access{}), other)
	f.Def(equal).Cond = il.Eq
	return f.Op(il.Signs, il.I32, equal)
}

func (f *function) alloca(size il.Value) il.Value {
	start := f.Op(il.Alloca, il.I64, size, f.Int(il.I64, stackAlign))
	if f.options.Prefill != NoPrefill {
		f.Let(il.MemSet, il.Void, il.None, start, f.filler(nil), size)
	}
	return start
}

// vaArg copies an aggregate, since the address may be that of a buffer which the next va_arg reuses.
func (f *function) vaArg(list il.Value, t *ctype.Type) value {
	if f.isEmpty(t) {
		return f.load(f.scratch(t))
	}
	address := f.Op(il.VaArg, il.I64, list)
	f.Def(address).Sig = &il.Signature{Params: []il.Param{convention{generator: f.generator}.parameter(t)}}
	v := f.load(placeAt(address, t))
	if shapeOf(t) != memoryShape {
		return v
	}
	duplicate := f.scratch(t)
	f.store(duplicate, v)
	return f.load(duplicate)
}

// signOffset returns the offset of the byte that holds the sign of a long double.
func signOffset(t *ctype.Type) int64 {
	if t.Kind == ctype.Float80 {
		return 9
	}
	return 15
}

// signWord returns an integer whose top bit is the sign of the floating-point x.
func (f *function) signWord(x il.Value, t *ctype.Type) il.Value {
	if isLongDouble(scalarType(t)) {
		return f.Load(il.I8, f.Offset(f.inMemory(scalar(x), t), signOffset(t)), il.Access{})
	}
	return f.toBits(scalar(x), t)
}

func (f *function) copySign(magnitude, sign il.Value, t *ctype.Type) il.Value {
	kept, signed := f.signWord(magnitude, t), f.signWord(sign, t)
	top := int64(1) << (f.TypeOf(kept).Bits() - 1)
	word := f.Binary(il.Or, f.BinaryInt(il.And, kept, ^top), f.BinaryInt(il.And, signed, top))
	if !isLongDouble(scalarType(t)) {
		return f.fromBits(word, t).first
	}
	result := f.inMemory(scalar(magnitude), t)
	f.Store(f.Offset(result, signOffset(t)), word, il.Access{})
	return f.Load(scalarType(t), result, il.Access{})
}
