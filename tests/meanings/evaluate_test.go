package meanings

import (
	"cmp"
	"encoding/binary"
	"slices"

	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/machine"
)

// A record is what one run reads and writes. The test program keeps it at a fixed address.
type record [recordSize]byte

const (
	recordAddress = 0x10000000
	cell          = 32 // the room for one value

	// The offsets of its parts, after the number of the form.
	operandsAt = cell
	resultsAt  = operandsAt + maxOperands*cell
	memoryAt   = resultsAt + 3*cell
	recordSize = memoryAt + 3*cell

	maxOperands = 7
)

var wholeCell = il.Vector(il.I64, cell/8)

func cast(v interp.Value, t il.Type) interp.Value {
	v, _ = interp.Eval(il.Bitcast, t, 0, v)
	return v
}

// get returns the t at an offset.
func (r *record) get(at int64, t il.Type) interp.Value {
	var bytes [cell]byte
	copy(bytes[:], r[at:][:t.StoredSize()])
	v := interp.Int(int64(binary.LittleEndian.Uint64(bytes[:])))
	for i := int64(1); 8*i < t.Size(); i++ {
		v, _ = interp.Eval(il.SetLane, wholeCell, 0, cast(v, wholeCell), interp.Int(i), interp.Int(int64(binary.LittleEndian.Uint64(bytes[8*i:]))))
	}
	return cast(v, t)
}

func (r *record) set(at int64, v interp.Value) {
	bytes := make([]byte, 0, cell)
	for i := range cell / 8 {
		bytes = binary.LittleEndian.AppendUint64(bytes, uint64(cast(v, wholeCell).Lane(i).Bits()))
	}
	copy(r[at:], bytes[:v.Type.StoredSize()])
}

// evaluator is the algebra of the interpreter's values.
type evaluator struct {
	terms []term
	// memory may be nil. Then nothing is computed but what the meaning asks about.
	memory *record
	// addresses are those of the accesses. isVague is set if a result is not determined.
	addresses []int64
	isVague   bool
	// The flags that the operation should have.
	flags il.Flags
}

type term struct {
	interp.Value // of its own type, which may be less than a machine.Value reads
	isStore      bool
}

func (e *evaluator) make(t term) machine.Value {
	e.terms = append(e.terms, t)
	return machine.Value{Term: int32(len(e.terms) - 1), Type: t.Type}
}

// known returns as much of v as is determined.
func (e *evaluator) known(v machine.Value) interp.Value {
	x := e.terms[v.Term].Value
	if v.Term == 0 {
		x = interp.FromBits(wholeCell, v.Bits)
	}
	if x.Type.Size() < v.Type.Size() {
		return x
	}
	return cast(x, v.Type)
}

func (e *evaluator) Pad(v machine.Value, t il.Type) machine.Value {
	padded := e.make(term{Value: e.known(v)})
	padded.Type, e.isVague = t, e.isVague || !t.IsInt()
	return padded
}

func (e *evaluator) Gather(t il.Type, x, y machine.Value, sources machine.Sources) machine.Value {
	operands, bytes := [...]interp.Value{e.known(x), e.known(y)}, make([]byte, t.Size())
	e.isVague = e.isVague || operands[0].Type != x.Type || operands[1].Type != y.Type
	for i := range bytes {
		if n := int(sources[i]); n != machine.ZeroByte {
			bytes[i] = byte(cast(operands[n/machine.SecondOperand], il.Vector(il.I8, cell)).Lane(n % machine.SecondOperand).Bits())
		}
	}
	return e.make(term{Value: interp.FromBytes(t, string(bytes))})
}

func (e *evaluator) Apply(op il.Op, t il.Type, cond il.Cond, operands [3]machine.Value) machine.Value {
	args, isConstant := make([]interp.Value, 0, 3), true
	for _, v := range operands {
		if v.Type != il.Void {
			args, isConstant = append(args, e.known(v)), isConstant && v.Term == 0
			e.isVague = e.isVague || args[len(args)-1].Type != v.Type || e.terms[v.Term].isStore
		}
	}
	switch {
	case op == il.If:
		e.flags |= il.Terminator
		return e.make(term{Value: interp.Int(args[0].Bits())})
	case op == il.Load || op == il.Store || op.Is(il.Atomic) && op != il.Fence:
		return e.access(op, t, args)
	case op == il.Fence || op == il.Prefetch:
		e.flags |= il.Action
		return machine.Value{}
	case e.isVague || !op.Is(il.Computes) || !isWellTyped(op, t, args):
		e.isVague = true
		return e.make(term{Value: interp.Value{Type: t}})
	}
	result, err := interp.Eval(op, t, cond, args...)
	if e.isVague = e.isVague || err != nil && e.memory != nil; t.IsInt() && (isConstant || op == il.Cmp) {
		return machine.Constant(t, result.Bits())
	}
	result.Type = t
	return e.make(term{Value: result})
}

// isWellTyped leaves out the terms that no IL has, and so that the checker cannot find equal to any.
func isWellTyped(op il.Op, t il.Type, args []interp.Value) bool {
	if len(args) == 0 || op == il.Cmp && (args[0].Type.Lanes() != t.Lanes() || t.IsVector() && args[0].Type.Size() != t.Size()) {
		return false
	}
	return op == il.Cmp || op.Is(il.OnInts) && t.Elem().IsInt() || op.Is(il.OnFloats) && t.Elem().IsFloat()
}

func (e *evaluator) access(op il.Op, t il.Type, args []interp.Value) machine.Value {
	e.addresses, e.flags = append(e.addresses, args[0].Bits()), e.flags|op.Info().Flags&(il.Reads|il.Writes|il.Action)
	at, old := args[0].Bits()-recordAddress, interp.Value{Type: t}
	if e.isVague = e.isVague || op.Is(il.Atomic) && !t.IsInt(); e.memory != nil && memoryAt <= at && at <= recordSize-t.Size() {
		switch old = e.memory.get(at, t); {
		case op == il.AtomicAdd:
			e.memory.set(at, interp.FromBits(t, old.Bits()+args[1].Bits()))
		case len(args) == 2 || op == il.AtomicCAS && old == args[1]:
			e.memory.set(at, args[len(args)-1])
		}
	}
	return e.make(term{old, op == il.Store || op == il.AtomicStore})
}

// An outcome is what a meaning says of one run.
type outcome struct {
	// results are as much of each register as is determined. That of a branch is 1 if it is taken.
	results   []interp.Value
	addresses []int64
	flags     il.Flags
}

// evaluate applies the meaning of f to the operands and the memory in r, which may be nil.
func (f *form) evaluate(r *record) (_ outcome, ok bool) {
	e, operands := &f.evaluator, f.buffer[:f.arity]
	*e = evaluator{terms: append(e.terms[:0], term{}), memory: r}
	for i, info := range f.operands[:f.arity] {
		switch {
		case info.Kind == il.Variable && r != nil:
			operands[i] = e.make(term{Value: r.get(operandsAt+int64(f.source(i))*cell, info.Type)})
		case info.Kind == il.Variable:
			operands[i] = e.make(term{Value: interp.Value{Type: info.Type}})
		default:
			operands[i] = machine.Constant(cmp.Or(info.Type, il.I64), info.Bits)
		}
		operands[i] = machine.Operand(operands[i], &f.let, i, &info)
	}
	reading := machine.Reading{Algebra: e, Target: f.target}
	results, ok := reading.Read(f.meaning, &f.let, operands)
	if !ok || e.isVague {
		return outcome{addresses: e.addresses}, false
	}
	o := outcome{addresses: e.addresses, flags: e.flags}
	for _, v := range results {
		if v.Type != il.Void && !e.terms[v.Term].isStore {
			o.results = append(o.results, e.known(v))
		}
	}
	isBranch := e.flags&il.Terminator != 0
	ok = len(o.results) == len(f.let.Outs)+int(il.Truth(isBranch))
	return o, ok && !slices.ContainsFunc(o.results, func(v interp.Value) bool { return !slices.Contains(f.types, v.Type) })
}
