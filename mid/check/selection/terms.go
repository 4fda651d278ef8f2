package selection

import (
	"math/bits"

	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/machine"
)

type value = machine.Value

// A term is an operation of IL on values. A value may read just the bottom of its term, and as any type.
type term struct {
	op il.Op
	t  il.Type
	// k is the number of bits that an extension reads, the state of memory that a load sees, or a relation.
	k    int64
	args [3]value
	// unasked marks a load that only the new code is known to make.
	unasked bool
	// isArbitrary marks an unknown that any value refines.
	isArbitrary bool
}

// Two operations that terms have no other use for.
const (
	unknown = il.Invalid // equal only to itself, or if k is the handle of a constant, to that vector or to the start of that object
	padding = il.Freeze  // an extension by unknown bits
)

// algebra makes the terms for one case of one goal.
type algebra struct {
	values  []il.ValueInfo
	terms   []term
	loads   []int32
	sources []machine.Sources
	// state is that of memory, and isNew tells which code is being read.
	state int32
	isNew bool
	// Bit i of answers is the outcome that this case gives to questions[i].
	questions []question
	answers   uint
	summands  []summand
}

func (a *algebra) clear() {
	a.terms, a.loads, a.questions, a.sources = append(a.terms[:0], term{}), a.loads[:0], a.questions[:0], a.sources[:0]
}

func (a *algebra) make(op il.Op, t il.Type, k int64, x, y, z value) value {
	a.terms = append(a.terms, term{op: op, t: t, k: k, args: [3]value{x, y, z}})
	return value{Term: int32(len(a.terms) - 1), Type: t}
}

func (a *algebra) unknown(t il.Type) value { return a.make(unknown, t, 0, value{}, value{}, value{}) }

func isConstant(x value) bool { return x.Term == 0 }
func width(t il.Type) int64   { return 8 * t.StoredSize() }
func low(n int64) int64       { return 1<<n - 1 }
func number(n int64) value    { return value{Type: il.I64, Bits: n} }

// as reads the bottom of x as a t.
func as(x value, t il.Type) value {
	if x.Type = t; !t.IsVector() {
		x.Bits = t.Wrap(x.Bits)
	}
	return x
}

// Pad implements [machine.Algebra].
func (a *algebra) Pad(x value, t il.Type) value {
	return a.make(padding, t, width(x.Type), x, value{}, value{})
}

// extend returns the t that is the k lowest bits of x, extended by SExt or ZExt.
func (a *algebra) extend(op il.Op, t il.Type, x value, k int64) value {
	x = a.bare(x, k)
	switch inner := &a.terms[x.Term]; {
	case k >= t.Bits():
		return as(x, t)
	case isExtension(inner) && (inner.op == op || inner.op == il.ZExt):
		return a.make(inner.op, t, inner.k, inner.args[0], value{}, value{})
	case isConstant(x) && op == il.SExt:
		return machine.Constant(t, x.Bits<<(64-k)>>(64-k))
	case isConstant(x):
		return machine.Constant(t, x.Bits&low(k))
	}
	return a.make(op, t, k, x, value{}, value{})
}

// bare returns x without the extensions that leave its w lowest bits alone, and as a scalar if it is a vector whose lanes are known.
func (a *algebra) bare(x value, w int64) value {
	for t := &a.terms[x.Term]; isExtension(t) && t.k >= w; t = &a.terms[x.Term] {
		x = t.args[0]
	}
	if t := &a.terms[x.Term]; w <= 64 && t.t.IsVector() && (t.op.Is(il.Computes) && t.op != padding || a.isLiteral(t)) {
		return a.bare(a.piece(x, 0, 1<<bits.Len64(uint64(w-1)/8)), w)
	}
	return x
}

func isExtension(t *term) bool {
	return t.op == padding || (t.op == il.ZExt || t.op == il.SExt) && !t.t.IsVector()
}

func (a *algebra) binary(op il.Op, t il.Type, x, y value) value {
	return a.Apply(op, t, 0, [3]value{x, y})
}

// Apply implements [machine.Algebra]. It says some operations in terms of others.
func (a *algebra) Apply(op il.Op, t il.Type, cond il.Cond, args [3]value) value {
	if t.IsVector() || op == il.Lane {
		if moved, ok := a.moveLanes(op, t, args); ok {
			return moved
		}
	}
	x, y, z := args[0], args[1], args[2]
	switch op {
	case il.Copy, il.Bitcast:
		return as(x, t)
	case il.Trunc:
		if !t.IsVector() {
			return as(x, t)
		}
	case il.ZExt, il.SExt:
		if !t.IsVector() {
			return a.extend(op, t, x, x.Type.Bits())
		}
	case il.Cmp:
		if t.IsVector() {
			return a.mask(t, cond, x, y)
		}
		return machine.Constant(t, il.Truth(a.holds(cond, x, y)))
	case il.If:
		x = number(il.Truth(a.holds(il.Ne, x, as(value{}, x.Type))))
	case il.Select:
		if x.Type.IsVector() {
			return a.binary(il.Or, t, a.binary(il.And, t, x, y), a.binary(il.And, t, a.binary(il.Not, t, x, value{}), z))
		} else if a.holds(il.Ne, x, as(value{}, x.Type)) {
			return y
		}
		return z
	case il.Not:
		return a.bitwise(il.Xor, t, x, machine.Constant(t, -1))
	case il.Neg, il.Abs:
		if isFloat := t.Elem() == il.F32 || t.Elem() == il.F64; isFloat && op == il.Neg {
			return a.bitwise(il.Xor, t, x, machine.Constant(t, t.Min()))
		} else if isFloat {
			return a.bitwise(il.And, t, x, machine.Constant(t, t.Max()))
		}
	case il.And, il.Or, il.Xor:
		return a.bitwise(op, t, x, y)
	case il.Add, il.Mul:
		if isConstant(x) {
			x, y = y, x
		}
		if t.IsInt() && isConstant(y) && y.Bits == il.Truth(op == il.Mul) {
			return x
		}
	case il.Shl, il.ShrU, il.ShrS, il.RotL:
		if !isConstant(y) || y.Type.IsVector() {
			break
		}
		y = number(y.Bits & (t.Bits() - 1))
		switch inner := &a.terms[x.Term]; {
		case y.Bits == 0:
			return x
		case op == il.RotL:
			return a.bitwise(il.Or, t, a.binary(il.Shl, t, x, y), a.binary(il.ShrU, t, x, number(-y.Bits)))
		case op == il.ShrS && t.IsInt() && inner.op == il.Shl && inner.t == t && inner.args[1] == y:
			return a.extend(il.SExt, t, inner.args[0], t.Bits()-y.Bits)
		}
	case il.Load:
		return a.load(t, x)
	case il.AtomicStore:
		op = il.AtomicSwap
	case il.Alloca: // the stack is aligned anyway
		y = number(max(y.Bits, 16))
	}
	if t.HasConstants() && x.Type.IsInt() && op.Is(il.Computes) && op != il.Opaque && isConstant(x) && isConstant(y) {
		if y.Type == il.Void {
			y = x
		}
		if n, err := interp.Eval(op, t, 0, interp.FromBits(x.Type, x.Bits), interp.FromBits(y.Type, y.Bits)); err == nil {
			return machine.Constant(t, n.Bits())
		}
		y = args[1]
	}
	return a.make(op, t, 0, x, y, z)
}

// bitwise makes And, Or or Xor, which work alike at any type.
func (a *algebra) bitwise(op il.Op, t il.Type, x, y value) value {
	if isConstant(x) {
		x, y = y, x
	}
	x, y = as(x, t), as(y, t)
	switch inner := &a.terms[x.Term]; {
	case !isConstant(y):
	case isConstant(x):
		n, _ := interp.Eval(op, il.I64, 0, interp.Int(x.Bits), interp.Int(y.Bits))
		return value{Type: t, Bits: n.Bits()}
	case y.Bits == 0 && op == il.And:
		return y
	case y.Bits == -il.Truth(op == il.And):
		return x
	case op == il.And && !t.IsVector() && y.Bits&(y.Bits+1) == 0:
		return a.extend(il.ZExt, t, x, int64(bits.Len64(uint64(y.Bits))))
	case op == il.Xor && inner.op == il.Xor && isConstant(inner.args[1]):
		return a.bitwise(op, t, inner.args[0], a.bitwise(op, t, inner.args[1], y))
	}
	return a.make(op, t, 0, x, y, value{})
}

// load returns one term for all loads of the same bytes in the same state.
func (a *algebra) load(t il.Type, address value) value {
	for _, i := range a.loads {
		if l := &a.terms[i]; l.k == int64(a.state) && width(l.t) == width(t) && a.equal(l.args[0], address, 64) {
			l.unasked = l.unasked && a.isNew
			return value{Term: i, Type: t}
		}
	}
	v := a.make(il.Load, t, int64(a.state), address, value{}, value{})
	a.terms[v.Term].unasked, a.loads = a.isNew, append(a.loads, v.Term)
	return v
}
