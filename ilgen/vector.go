package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A short vector has the scalar shape. Its IL type is a vector, or the type of its lane if it has only one.

// vector evaluates a list of lanes.
func (f *function) vector(e *tree.Vector) value {
	if !e.T.IsShortVector() {
		whole := f.scratch(e.T)
		for i, lane := range e.Lanes {
			f.store(placeAt(f.Offset(whole.address, int64(i)*e.T.Elem.Size()), e.T.Elem), f.expr(lane))
		}
		return f.load(whole)
	}
	t, lanes := scalarType(e.T), make([]il.Value, len(e.Lanes))
	for i, lane := range e.Lanes {
		lanes[i] = f.scalar(lane)
	}
	if !slices.ContainsFunc(lanes, func(v il.Value) bool { return v != lanes[0] }) {
		return scalar(f.splat(t, lanes[0]))
	}
	isNumber := func(i int) bool { return f.Values[lanes[i]].Kind == il.Number }
	whole := f.FromLanes(t, func(i int) int64 { return il.Truth(isNumber(i)) * f.Values[lanes[i]].Bits })
	for i, lane := range lanes {
		if !isNumber(i) {
			whole = f.SetLane(whole, i, lane)
		}
	}
	return scalar(whole)
}

func (f *function) splat(t il.Type, x il.Value) il.Value {
	switch info := &f.Values[x]; {
	case !t.IsVector():
		return x
	case info.Kind == il.Number:
		return f.FromBits(t, info.Bits)
	}
	return f.Op(il.Splat, t, x)
}

// vectorBinary makes no promise about overflow, which gcc's code for vectors lets wrap.
func (f *function) vectorBinary(e *tree.Binary) il.Value {
	op, x, y := operations[e.Op].on(e.T.Elem), f.scalar(e.X), f.scalar(e.Y)
	t := f.TypeOf(x)
	if !op.Is(il.Divides) || !t.IsVector() {
		return f.Binary(op, x, y)
	}
	if k, isPower := t.Log2(f.Values[y].Bits); isPower && f.Values[y].Kind == il.Number && op == il.DivU {
		return f.Binary(il.ShrU, x, f.Int(il.I32, k))
	} else if isPower && f.Values[y].Kind == il.Number && op == il.RemU {
		return f.BinaryInt(il.And, x, 1<<k-1)
	}
	// No target divides vectors of integers, and the optimiser knows better ways to divide scalars by constants.
	result := x
	for i := range t.Lanes() {
		wide := func(v il.Value) il.Value { return f.toPassed(f.Lane(v, i), e.T.Elem) }
		result = f.SetLane(result, i, f.fromPassed(f.Binary(op, wide(x), wide(y)), e.T.Elem))
	}
	return result
}

func (f *function) vectorCompare(e *tree.Compare) il.Value {
	return f.mask(relations[e.Op].on(e.X.Type().Elem), f.scalar(e.X), f.scalar(e.Y))
}

// mask gives -1 in each lane where the relation holds, and 0 elsewhere.
func (f *function) mask(cond il.Cond, x, y il.Value) il.Value {
	t := il.MaskType(f.TypeOf(x))
	result := f.Op(il.Cmp, t, x, y)
	if f.Def(result).Cond = cond; !t.IsVector() {
		return f.negate(result)
	}
	return result
}

func (f *function) shuffle(e *tree.Shuffle) il.Value {
	x := f.scalar(e.X)
	y := x
	if e.Y != nil {
		y = f.scalar(e.Y)
	}
	if e.Mask == nil {
		return f.Shuffle(x, y, len(e.Indices), func(i int) int { return e.Indices[i] })
	}
	indices := f.scalar(e.Mask)
	fromFirst := f.Binary(il.Permute, x, indices)
	if y == x {
		return fromFirst
	}
	isFirst := f.mask(il.Eq, f.BinaryInt(il.And, indices, e.T.Len), f.Int(f.TypeOf(indices), 0))
	return f.Select(isFirst, fromFirst, f.Binary(il.Permute, y, indices))
}

// convertLanes converts each lane of x, which is a vector of type from.
func (f *function) convertLanes(x il.Value, from, to *ctype.Type) il.Value {
	t, op := scalarType(to), il.FConv
	switch a, b := from.Elem, to.Elem; {
	case f.TypeOf(x) == t:
		return x
	case a.IsInteger() && b.IsInteger():
		if op = extension(a); a.Size() > b.Size() {
			op = il.Trunc
		}
	case a.IsInteger():
		op = byType[il.Op]{signed: il.SToF, unsigned: il.UToF}.on(a)
	case b.IsInteger():
		op = byType[il.Op]{signed: il.FToS, unsigned: il.FToU}.on(b)
	}
	return f.Op(op, t, x)
}

// laneOfVariable returns one more than the number of the lane that e is, if its vector is an IL variable, and otherwise zero.
func (f *function) laneOfVariable(e *tree.Member, at home) int {
	if at.address != il.None || !f.TypeOf(at.variables.first).IsVector() {
		return 0
	}
	return 1 + int(e.Field.Offset/e.Field.Type.Size())
}
