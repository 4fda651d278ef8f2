package lower

import (
	"slices"

	"minicc/mid/il"
)

// This file has the ways to do an operation on vectors that a target lacks.

// LaneByLane does an operation that keeps the number of lanes on scalars. It returns true.
func (e *Expander) LaneByLane(l *il.Let) bool {
	result := e.Undef(l.Type)
	for i := range l.Type.Lanes() {
		result = e.SetLane(result, i, e.onLane(l, func(v il.Value) il.Value {
			if e.TypeOf(v).IsVector() {
				return e.Lane(v, i)
			}
			return v
		}))
	}
	return e.Replace(l, result)
}

// onLane returns one lane of the result of l, given that of each operand.
func (e *Expander) onLane(l *il.Let, laneOf func(il.Value) il.Value) il.Value {
	args := slices.Clone(l.Args)
	for j, v := range args {
		args[j] = laneOf(v)
	}
	v := e.like(l, l.Op, l.Type.Elem(), args...)
	if l.Op == il.Cmp {
		return e.Op(il.Neg, l.Type.Elem(), v)
	}
	return v
}

// shareLanes does what every target needs for an operation that moves lanes or shifts them. It reports whether there was anything.
func (e *Expander) shareLanes(l *il.Let) bool {
	x := e.Values[l.Args[0]]
	switch {
	case l.Op == il.Splat && (x.Kind == il.Number || x.Kind == il.Undef):
		return e.Replace(l, e.Constant(il.ValueInfo{Kind: x.Kind, Type: l.Type, Bits: x.Bits}))
	case l.Op == il.Lane && x.HasBytes():
		return e.Replace(l, e.FromBits(l.Type, x.Lane(int(e.Values[l.Args[1]].Bits))))
	case l.Op == il.Lane: // so that operations that are done lane by lane stay in scalars
		setter := e.DefBy(l.Args[0], il.SetLane)
		for range x.Type.Lanes() {
			if setter != nil && e.Values[setter.Args[1]].Bits == e.Values[l.Args[1]].Bits {
				return e.Replace(l, setter.Args[2])
			} else if setter != nil {
				setter = e.DefBy(setter.Args[0], il.SetLane)
			}
		}
	case l.Op == il.SetLane && l.Type.Elem().IsInt(): // a float need not pass through a general register
		if cast := e.DefBy(l.Args[2], il.Bitcast); cast != nil && e.TypeOf(cast.Args[0]).IsFloat() {
			floats := e.Bitcast(e.TypeOf(cast.Args[0]).Resized(l.Type.Size()), l.Args[0])
			return e.Replace(l, e.Bitcast(l.Type, e.Op(il.SetLane, e.TypeOf(floats), floats, l.Args[1], cast.Args[0])))
		}
	case l.Op == il.Bitcast && x.Kind == il.Undef:
		return e.Replace(l, e.Undef(l.Type))
	case l.Op == il.Bitcast && x.HasBytes():
		return e.Replace(l, e.Bitcast(l.Type, l.Args[0]))
	case l.Op.Info().Shape == il.Shift && e.TypeOf(l.Args[1]).IsVector():
		if splat := e.DefBy(l.Args[1], il.Splat); splat != nil {
			return e.Replace(l, e.Binary(l.Op, l.Args[0], splat.Args[0]))
		} else if count := e.Values[l.Args[1]]; count.Kind == il.Number {
			return e.Replace(l, e.Binary(l.Op, l.Args[0], e.Int(il.I32, count.Bits)))
		}
	}
	return false
}

// castInVector does the Bitcast l of an integer lane to a float as one of its vector. It reports whether l is such.
func (e *Expander) castInVector(l *il.Let) bool {
	lane := e.DefBy(l.Args[0], il.Lane)
	if lane == nil || !l.Type.IsFloat() {
		return false
	}
	return e.Replace(l, e.Op(il.Lane, l.Type, e.Bitcast(l.Type.Resized(e.TypeOf(lane.Args[0]).Size()), lane.Args[0]), lane.Args[1]))
}

// FloatOfSize returns the floating-point type of four or eight bytes.
func FloatOfSize(size int64) il.Type { return il.F32 + il.Type(size/8) }

// storeFromVector spares an integer at the bottom of a vector the way through a general register. It reports whether the store l is of one.
func (e *Expander) storeFromVector(l *il.Let) bool {
	lane := e.DefBy(l.Args[1], il.Lane)
	if lane == nil || !e.IsInt(lane.Args[1], 0) || l.Type != il.I32 && l.Type != il.I64 {
		return false
	}
	floats := FloatOfSize(l.Type.Size()).Resized(e.TypeOf(lane.Args[0]).Size())
	e.Store(l.Args[0], e.Lane(e.Bitcast(floats, lane.Args[0]), 0), l.Mem)
	return true
}

// PermuteInMemory does a Permute with a load for each lane. It returns true.
func (e *Expander) PermuteInMemory(l *il.Let) bool {
	t, result := l.Type, e.Undef(l.Type)
	table := e.SlotAddr(e.NewSlot("lanes", t.Size(), StackAlign), 0)
	e.Store(table, l.Args[0], il.Access{})
	for i := range t.Lanes() {
		index := e.BinaryInt(il.And, e.Resize(il.ZExt, il.I64, e.Lane(l.Args[1], i)), int64(t.Lanes()-1))
		shift, _ := il.I64.Log2(t.Elem().Size())
		result = e.SetLane(result, i, e.Load(t.Elem(), e.Binary(il.Add, table, e.BinaryInt(il.Shl, index, shift)), il.Access{}))
	}
	return e.Replace(l, result)
}

// PermuteAs does a Permute as one of narrower lanes, which have the type elem. It returns true.
func (e *Expander) PermuteAs(l *il.Let, elem il.Type) bool {
	t, ratio := elem.Resized(l.Type.Size()), int(l.Type.Elem().Size()/elem.Size())
	shift, _ := il.I64.Log2(int64(ratio))
	firsts := e.Bitcast(t, e.Binary(il.Shl, l.Args[1], e.Int(il.I32, shift)))
	spread := e.Shuffle(firsts, firsts, t.Lanes(), func(i int) int { return i - i%ratio })
	indices := e.Binary(il.Or, spread, e.FromLanes(t, func(i int) int64 { return int64(i % ratio) }))
	return e.Replace(l, e.Bitcast(l.Type, e.Binary(il.Permute, e.Bitcast(t, l.Args[0]), indices)))
}
