package selection

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/machine"
)

// Vectors that are not congruent are compared lane by lane. A lane, or any other aligned
// piece of up to eight bytes, is followed back through the terms and becomes a term of scalars.

// gathered is the operation of a term whose bytes come from its two operands, as algebra.sources[k] says.
const gathered = il.Shuffle

// anyByte, as the source of a byte, is one that the old code leaves arbitrary.
const anyByte = machine.ZeroByte - 1

// Gather implements [machine.Algebra].
func (a *algebra) Gather(t il.Type, x, y value, sources machine.Sources) value {
	k := slices.Index(a.sources, sources)
	if k < 0 {
		k, a.sources = len(a.sources), append(a.sources, sources)
	}
	return a.make(gathered, t, int64(k), x, y, value{})
}

// moveLanes makes a term for an operation of IL that only moves bytes. It reports whether op is one.
func (a *algebra) moveLanes(op il.Op, t il.Type, args [3]value) (value, bool) {
	x, y, size, n := args[0], args[0], t.Elem().Size(), args[1].Bits
	var from func(lane, at int64) int64
	switch op {
	case il.Lane:
		return as(a.piece(x, n*size, size), t), true
	case il.Splat:
		from = func(_, at int64) int64 { return at }
	case il.Bswap:
		from = func(lane, at int64) int64 { return (lane+1)*size - 1 - at }
	case il.SetLane:
		y, from = args[2], func(lane, at int64) int64 {
			return [...]int64{lane * size, machine.SecondOperand}[il.Truth(lane == n)] + at
		}
	case il.SlideOut:
		from = func(lane, at int64) int64 {
			return [...]int64{anyByte, (lane+n)*size + at}[il.Truth(lane+n < int64(t.Lanes()))]
		}
	case il.Shuffle:
		y, from = args[1], func(lane, at int64) int64 {
			index, lanes := a.piece(args[2], lane, 1).Bits, int64(x.Type.Lanes())
			return [...]int64{anyByte, index/lanes*machine.SecondOperand + index%lanes*size + at}[il.Truth(index != il.AnyLane)]
		}
	default:
		return value{}, false
	}
	var sources machine.Sources
	for i := range t.Size() {
		sources[i] = int8(from(i/size, i%size))
	}
	return a.Gather(t, x, y, sources), true
}

// refines reports whether the vector x has the bytes of the old one y, wherever those are not arbitrary.
func (a *algebra) refines(x, y value) bool {
	if a.equal(x, y, width(y.Type)) {
		return true
	}
	var agree func(at, size int64) bool
	agree = func(at, size int64) bool {
		old := a.piece(y, at, size)
		return a.terms[old.Term].isArbitrary || a.equal(a.piece(x, at, size), old, 8*size) || size > 1 && agree(at, size/2) && agree(at+size/2, size/2)
	}
	size := min(y.Type.Elem().Size(), 8)
	for at := int64(0); at < y.Type.Size(); at += size {
		if !agree(at, size) {
			return false
		}
	}
	return true
}

func (a *algebra) isLiteral(t *term) bool { return t.op == unknown && a.values[t.k].Kind == il.Packed }

func (a *algebra) arbitrary(t il.Type) value {
	v := a.unknown(t)
	a.terms[v.Term].isArbitrary = true
	return v
}

// piece returns some bytes of x as an integer. Their number is a power of two, up to eight, and divides their offset.
func (a *algebra) piece(x value, at, size int64) value {
	result, t := il.IntOfSize(size), a.terms[x.Term]
	switch lane := t.t.Elem().Size(); {
	case isConstant(x):
		return machine.Constant(result, x.Bits>>(at%8*8))
	case t.isArbitrary:
		return a.arbitrary(result)
	case a.isLiteral(&t):
		return machine.Constant(result, il.LaneOf(result, a.values[t.k].Bytes(), int(at/size)))
	case t.op == gathered:
		return a.gatheredPiece(t, x, at, size)
	case t.op == padding && 8*(at+size) <= t.k:
		return a.piece(t.args[0], at, size)
	case t.op == padding && 8*at >= t.k && t.t.IsVector():
		return a.unknown(result)
	case t.op == padding && t.t.IsVector():
		return a.joined(x, at, size)
	case t.t.Size() <= 8:
		return as(a.binary(il.ShrU, il.I64, as(x, il.I64), number(8*at)), result)
	case t.op == il.And || t.op == il.Or || t.op == il.Xor:
		return a.bitwise(t.op, result, a.piece(t.args[0], at, size), a.piece(t.args[1], at, size))
	case !t.t.IsVector() || !t.op.Is(il.Computes): // known only by its words
		word := a.make(il.Lane, il.I64, at/8, as(x, t.t), value{}, value{})
		if at < 8 {
			word = as(x, il.I64)
		}
		return as(a.binary(il.ShrU, il.I64, word, number(at%8*8)), result)
	case size > lane:
		return a.joined(x, at, size)
	default:
		return a.piece(a.settled(as(a.lane(t, at/lane), il.IntOfSize(lane))), at%lane, size)
	}
}

// joined is piece, from two of half the size.
func (a *algebra) joined(x value, at, size int64) value {
	t := il.IntOfSize(size)
	half := func(at int64) value { return a.extend(il.ZExt, t, a.piece(x, at, size/2), 4*size) }
	return a.bitwise(il.Or, t, half(at), a.binary(il.Shl, t, half(at+size/2), number(4*size)))
}

func (a *algebra) gatheredPiece(t term, x value, at, size int64) value {
	sources := a.sources[t.k][at:][:size]
	first := int64(sources[0])
	for i, source := range sources {
		if first < 0 && int64(source) != first || first >= 0 && (int64(source) != first+int64(i) || first%size != 0) {
			return a.joined(x, at, size)
		}
	}
	switch first {
	case machine.ZeroByte:
		return machine.Constant(il.IntOfSize(size), 0)
	case anyByte:
		return a.arbitrary(il.IntOfSize(size))
	}
	return a.piece(t.args[first/machine.SecondOperand], first%machine.SecondOperand, size)
}

// lane returns lane i of an operation on vectors.
func (a *algebra) lane(t term, i int64) value {
	elem := t.t.Elem()
	of := func(v value, i int64) value {
		if !v.Type.IsVector() {
			return v
		}
		return as(a.piece(v, i*v.Type.Elem().Size(), v.Type.Elem().Size()), v.Type.Elem())
	}
	lanes := int64(t.t.Lanes())
	switch t.op {
	case il.WidenS, il.WidenU:
		return a.resized(t.op == il.WidenS, elem, of(t.args[0], t.args[1].Bits*lanes+i))
	case il.Narrow:
		return a.resized(false, elem, of(t.args[2*i/lanes], i%(lanes/2)))
	case il.Permute:
		index := a.settled(a.bitwise(il.And, il.I8, of(t.args[1], i), number(lanes-1)))
		if isConstant(index) {
			return of(t.args[0], index.Bits)
		}
		return a.make(il.Permute, elem, 0, t.args[0], index, value{})
	}
	x, y := of(t.args[0], i), of(t.args[1], i)
	switch t.op {
	case il.Cmp:
		return a.laneMask(t, x, y)
	case il.MulHiS, il.MulHiU:
		if wide, signed := elem+1, t.op == il.MulHiS; wide.IsInt() {
			return a.binary(il.ShrU, wide, a.binary(il.Mul, wide, a.resized(signed, wide, x), a.resized(signed, wide, y)), number(elem.Bits()))
		}
	case il.MinS, il.MaxS, il.MinU:
		if lo, hi := a.bounds(x); isConstant(y) && (t.op == il.MaxS && lo >= y.Bits || t.op != il.MaxS && hi <= y.Bits && (t.op == il.MinS || lo >= 0)) {
			return x
		}
	}
	return a.Apply(t.op, elem, 0, [3]value{x, y, of(t.args[2], i)})
}

// resized converts a lane to another width.
func (a *algebra) resized(signed bool, t il.Type, x value) value {
	switch {
	case t.IsFloat():
		return a.Apply(il.FConv, t, 0, [3]value{x})
	case signed:
		return a.extend(il.SExt, t, x, x.Type.Bits())
	}
	return a.extend(il.ZExt, t, x, x.Type.Bits())
}

// laneMask returns a lane of the comparison t. It asks no question, since the cases would multiply with the lanes.
func (a *algebra) laneMask(t term, x, y value) value {
	mask, outcomes, isSigned := il.IntOfSize(x.Type.Size()), il.Outcomes(t.k>>1), t.k&1 != 0
	x, y = a.settled(x), a.settled(y)
	switch isZero := func(v value) bool { return isConstant(v) && v.Bits == 0 }; {
	case !x.Type.IsInt():
	case outcomes == il.Equal && isConstant(x) && isConstant(y):
		return machine.Constant(mask, -il.Truth(x.Bits == y.Bits))
	case isSigned && outcomes == il.Less && isZero(y):
		return a.binary(il.ShrS, mask, x, number(mask.Bits()-1))
	}
	return as(a.make(il.Cmp, x.Type, t.k, x, y, value{}), mask)
}

// settled returns the integer x as a constant, if all its bits are known.
func (a *algebra) settled(x value) value {
	if !x.Type.IsInt() {
		return x
	}
	bits := int64(0)
	for i := range x.Type.Bits() {
		b := a.bitOf(x, i)
		if b.term != 0 {
			return x
		}
		bits |= il.Truth(b.inverted) << i
	}
	return machine.Constant(x.Type, bits)
}

// bounds returns the least and the greatest that the integer x can be, by how many of its top bits are alike.
func (a *algebra) bounds(x value) (lo, hi int64) {
	n := x.Type.Bits() - 1
	sign := a.bitOf(x, n)
	for n > 0 && a.bitOf(x, n-1) == sign {
		n--
	}
	if sign == zero {
		return 0, low(n)
	}
	return ^low(n), low(n)
}
