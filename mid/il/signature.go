package il

import "slices"

// Signature says what a procedure takes and gives, in enough detail for any
// target's calling convention. Signatures are shared and never changed.
type Signature struct {
	// Params lists a procedure's parameters, or all the arguments of a call.
	Params []Param
	// Results is empty or one scalar, until the calling convention is lowered.
	Results []Type
	// ResultAgg, if not nil, is an aggregate result. Params[0] is then the
	// address to which the callee writes it, and there are no Results. The
	// callee cannot reach that memory in any other way.
	ResultAgg *Aggregate
	// Variadic marks a procedure that takes more than its Params, or a call of
	// one that might. In such a call, the first Fixed of Params are the named ones.
	Variadic bool
	Fixed    int
}

// Reaches reports whether each parameter of a procedure with the signature proc gets
// the argument at its position, in a call with this one. C programs also make calls
// that merely come out right in the registers.
func (call *Signature) Reaches(proc *Signature) bool {
	return len(call.Params) >= len(proc.Params) && call.ResultAgg.sameScalars(proc.ResultAgg) &&
		slices.EqualFunc(call.Params[:len(proc.Params)], proc.Params, func(x, y Param) bool { return x.Type == y.Type && x.Agg.sameScalars(y.Agg) })
}

// Matches reports whether a call with this signature passes and expects just what
// a procedure with the signature proc takes and gives.
func (call *Signature) Matches(proc *Signature) bool {
	return !proc.Variadic && len(call.Params) == len(proc.Params) && slices.Equal(call.Results, proc.Results) && call.Reaches(proc)
}

// Param is one parameter or argument.
type Param struct {
	Type Type
	// Agg, if not nil, is an aggregate passed by value. The operand is its I64
	// address, and the callee gets the address of a copy of its own.
	Agg *Aggregate
	// Restrict promises that what the procedure changes through this address,
	// it reaches in no other way, and that nothing else changes what it reads through it.
	Restrict bool
}

// Aggregate is the layout of an object that is passed by value.
type Aggregate struct {
	Size, Align int64
	// Fields lists the scalars of an aggregate of at most MaxListedSize bytes,
	// with nested aggregates flattened. Those of a union overlap. A bit-field
	// is listed as the I8s that it touches. Any scalars will do that the target's
	// convention treats as it does the real ones.
	Fields []Field
	// Complex marks a complex number, which some conventions treat apart.
	Complex bool
	// Hollow marks an aggregate whose bytes mean nothing. It uses up registers as
	// its Fields say, but takes no room on the stack, and the callee does not touch it.
	Hollow bool
	// InMemory marks an aggregate that amd64 passes and returns in memory, whatever its Fields, and for which arm64 has no more argument registers.
	InMemory bool
}

func (x *Aggregate) sameScalars(y *Aggregate) bool {
	return x == y || x != nil && y != nil && x.Size == y.Size && slices.Equal(x.Fields, y.Fields)
}

// MaxListedSize is the largest aggregate that any convention passes in registers.
const MaxListedSize = 64

// Field is a scalar within an Aggregate.
type Field struct {
	Offset int64
	Type   Type
}
