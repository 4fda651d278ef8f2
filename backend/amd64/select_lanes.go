package amd64

import (
	"slices"

	"minicc/backend/isel"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// This file selects the operations that move lanes: between scalars and vectors, and from one width to another.

// unpacks holds the operation for each half of the lanes.
var unpacks = [2]operation{opUnpackLow, opUnpackHigh}

// The immediates of shuffles: two bits for each 32-bit lane of the result.
const (
	evenLanes, oddLanes = 0b10_00_10_00, 0b11_01_11_01
	middleSwapped       = 0b11_01_10_00
)

// The immediates of vperm2i128.
const lowHalves, halvesSwapped = 0x20, 0x01

func (s *selector) moveLanes(l *il.Let) il.Value {
	t, x := l.Type, l.Args[0]
	switch l.Op {
	case il.Splat:
		if load := s.FoldableLoad(x); load != nil && s.has.avx2 {
			return s.make(opLoadToAll, t, s.addressOf(load.Args[0])...)
		}
		return s.splat(t, s.inVector(x))
	case il.Lane:
		return s.lane(s.TypeOf(x), s.Reg(x), int(s.Values[l.Args[1]].Bits))
	case il.SetLane:
		if lanes := s.allLanes(l); lanes != nil {
			return s.resized(t, s.gather(t, lanes))
		}
		return s.setLane(t, x, int(s.Values[l.Args[1]].Bits), l.Args[2])
	case il.Signs:
		return s.make(opSigns, t, s.Reg(x))
	case il.WidenS, il.WidenU:
		return s.widen(l)
	case il.Narrow:
		return s.narrow(t, s.TypeOf(x), s.Reg(x), s.Reg(l.Args[1]))
	case il.Permute:
		if t.Size() > group {
			return s.make(opPermuteDwords, t, s.Reg(l.Args[1]), s.Reg(x))
		}
		return s.make(opShuffleBytes, t, s.Reg(x), s.logic(il.And, t, l.Args[1], s.FromBits(t, group-1)))
	}
	// Package lower has left only two kinds of shuffle that change the size: a half, and two halves.
	switch from := s.TypeOf(x); {
	case from == t:
		return s.resized(t, s.shuffle(s.PicksOf(l), t.Elem().IsFloat()))
	case from.Size() > t.Size() && s.Indices(l)[0] > 0:
		return s.upperHalf(x)
	case from.Size() > t.Size() || s.Indices(l)[from.Lanes()] == il.AnyLane:
		return s.resized(t, x)
	}
	return s.joinHalves(t, x, l.Args[1])
}

// inVector returns an SSE register with the scalar x at the bottom. Above an integer of four or eight bytes are zeros.
func (s *selector) inVector(x il.Value) il.Value {
	t := s.TypeOf(x)
	if !t.IsInt() {
		return s.Reg(x)
	} else if load := s.FoldableLoad(x); load != nil && t.Size() >= 4 {
		return s.loadLow(load)
	}
	return s.MakeFrom(opToVector.op(), il.Vector(il.I64, 2), computed(t), s.Reg(x))
}

// loadLow does a load of four or eight bytes into a vector register, with zeros above them.
func (s *selector) loadLow(load *il.Let) il.Value {
	return s.MakeFrom(opLoadLow.op(), il.Vector(il.I64, 2), lower.FloatOfSize(load.Type.Size()), s.addressOf(load.Args[0])...)
}

func (s *selector) splat(t il.Type, x il.Value) il.Value {
	switch {
	case s.has.avx2:
		return s.make(opBroadcast, t, x)
	case t.Size() > group:
		half := s.splat(t.Resized(group), x)
		return s.joinHalves(t, half, half)
	case t.Elem() == il.F64:
		return s.make(opShuffleDoubles, t, x, x, s.byte(0))
	case t.Elem() == il.I64:
		return s.make(opShuffle, t, x, s.byte(0b01_00_01_00))
	}
	for lane := t.Elem(); lane < il.I32; lane++ {
		x = s.make(opUnpackLow, lane.Resized(group), x, x)
	}
	return s.make(opShuffle, t, x, s.byte(0))
}

// slideOut returns a register that starts with some bytes of x, from an offset on. They lie in one group.
func (s *selector) slideOut(x il.Value, offset, size int) il.Value {
	ps := make(isel.Picks, group)
	for i := range size {
		ps[i] = isel.Pick{Of: x, At: offset + i}
	}
	return s.shuffleHalf(ps, false)
}

// movesScalars reports whether one instruction goes between an integer register and any lane of the type elem.
func (s *selector) movesScalars(elem il.Type) bool {
	return elem == il.I16 || elem.IsInt() && s.has.sse41
}

// lane returns lane i of the t in x.
func (s *selector) lane(t il.Type, x il.Value, i int) il.Value {
	elem := t.Elem()
	size := int(elem.Size())
	if i*size >= group {
		x, i = s.upperHalf(x), i-group/size
	}
	switch {
	case i > 0 && s.movesScalars(elem):
		return s.MakeFrom(opExtract.op(), computed(elem), t.Resized(group), x, s.byte(int64(i)))
	case elem.IsInt():
		return s.make(opFromVector, computed(elem), s.slideOut(x, i*size, size))
	}
	return s.make(opRetype, elem, s.slideOut(x, i*size, size))
}

// allLanes returns the scalars of a vector, if l ends a chain that sets so many of its lanes that it is best made anew.
func (s *selector) allLanes(l *il.Let) []il.Value {
	t, base := l.Type, il.None
	if t.Lanes() == 2 || t.Size() == group && t.Bits() < 32 && s.movesScalars(t.Elem()) {
		return nil
	}
	lanes, set := make([]il.Value, t.Lanes()), 0
	for ; l != nil && set < len(lanes) && lanes[s.Values[l.Args[1]].Bits] == il.None; l = s.DefBy(base, il.SetLane) {
		lanes[s.Values[l.Args[1]].Bits], base, set = l.Args[2], l.Args[0], set+1
	}
	if rest := s.Values[base]; set < len(lanes) && (2*set < len(lanes) || !s.IsConst(base)) {
		return nil
	} else if rest.HasBytes() {
		for i := range lanes {
			if lanes[i] == il.None {
				lanes[i] = s.FromBits(t.Elem(), rest.Lane(i))
			}
		}
	}
	return lanes
}

// gather returns a register that starts with the given lanes of a t, of which None is any. It joins them in pairs, and the pairs likewise.
func (s *selector) gather(t il.Type, lanes []il.Value) il.Value {
	half := len(lanes) / 2
	isSet := func(v il.Value) bool { return v != il.None }
	switch {
	case !slices.ContainsFunc(lanes, isSet):
		return s.Reg(s.Undef(t.Resized(group)))
	case len(lanes) == 1:
		return s.inVector(lanes[0])
	case !slices.ContainsFunc(lanes[half:], isSet):
		return s.gather(t, lanes[:half])
	}
	low, high := s.gather(t, lanes[:half]), s.gather(t, lanes[half:])
	size := int64(half) * t.Elem().Size()
	if size == group {
		return s.joinHalves(t, low, high)
	}
	return s.make(opUnpackLow, il.IntOfSize(size).Resized(group), low, high)
}

// setLane returns the t in x, with z in lane i.
func (s *selector) setLane(t il.Type, x il.Value, i int, z il.Value) il.Value {
	elem, old := t.Elem(), s.Values[x]
	size := int(elem.Size())
	isPair := size == 8 && t.Lanes() == 2
	if setter := s.DefBy(x, il.SetLane); isPair && i == 1 && setter != nil && s.IsInt(setter.Args[1], 0) {
		x = s.resized(t, s.inVector(setter.Args[2]))
	}
	startsZeros := i == 0 && size >= 4 && old.Kind == il.Number && old.Bits == 0
	switch load := s.FoldableLoad(z); {
	case i == 0 && old.Kind == il.Undef:
		return s.resized(t, s.inVector(z))
	case t.Size() > group:
		half, lanes := t.Resized(group), t.Lanes()/2
		changed := s.setLane(half, s.resized(half, s.slideOut(s.Reg(x), i/lanes*group, group)), i%lanes, z)
		return s.make(opSetHalf, s.domain(t, false), s.Reg(x), changed, s.byte(int64(i/lanes)))
	case startsZeros && load != nil:
		return s.loadLow(load)
	case startsZeros && elem.IsInt():
		return s.inVector(z)
	case isPair && i == 1 && load != nil:
		return s.fromMemory(opLoadHigh, t, x, load.Args[0])
	case s.movesScalars(elem):
		return s.make(opInsert, t, s.Reg(x), s.Reg(z), s.byte(int64(i)))
	}
	return s.shuffle(s.NewPicks(t, x, s.resized(t, s.inVector(z)), func(lane int) int {
		if lane == i {
			return t.Lanes()
		}
		return lane
	}), elem.IsFloat())
}

// half returns a register that starts with the lanes that the WidenS or WidenU l takes.
func (s *selector) half(l *il.Let) il.Value {
	size := int(l.Type.Size() / 2)
	return s.slideOut(s.Reg(l.Args[0]), int(s.Values[l.Args[1]].Bits)*size, size)
}

func (s *selector) widen(l *il.Let) il.Value {
	t, from := l.Type, s.TypeOf(l.Args[0])
	switch {
	case t.Elem().IsFloat():
		return s.make(opSinglesToDoubles, t, s.half(l))
	case s.has.sse41 && l.Op == il.WidenS:
		return s.make(opPSignExtend, t, s.half(l))
	case s.has.sse41:
		return s.make(opPZeroExtend, t, s.half(l))
	}
	x, upper := s.Reg(l.Args[0]), s.Reg(s.FromBits(from, 0))
	if l.Op == il.WidenS {
		upper = s.make(opPGreater, from, upper, x)
	}
	return s.make(unpacks[s.Values[l.Args[1]].Bits], from, x, upper)
}

func (s *selector) narrow(t, from il.Type, x, y il.Value) il.Value {
	if t.Elem().IsInt() {
		return s.pack(t, x, y, false)
	}
	singles := func(v il.Value) il.Value { return s.MakeFrom(opDoublesToSingles.op(), t.Resized(group), from, v) }
	low := singles(x)
	high := low
	if y != x {
		high = singles(y)
	}
	if t.Size() > group {
		return s.joinHalves(t, low, high)
	}
	return s.make(opShuffleDoubles, t, low, high, s.byte(0))
}

// pack returns the t that has the even lanes of x and then y, or the odd ones.
func (s *selector) pack(t il.Type, x, y il.Value, odd bool) il.Value {
	pairs, bits := (t.Elem() + 1).Resized(t.Size()), s.byte(t.Bits())
	fitted := func(v il.Value) il.Value { // since packing saturates
		switch {
		case t.Elem() == il.I8 && odd:
			return s.make(opPShr, pairs, v, bits)
		case t.Elem() == il.I8:
			return s.make(opPAnd, pairs, v, s.Reg(s.FromBits(pairs, 0xff)))
		case !odd:
			v = s.make(opPShl, pairs, v, bits)
		}
		return s.make(opPSar, pairs, v, bits)
	}
	var result il.Value
	if t.Elem() == il.I32 {
		result = s.make(opShuffle2, t, x, y, s.byte(evenLanes))
	} else if o := [...]operation{il.I8: opPackBytes, il.I16: opPackWords}[t.Elem()]; x == y {
		x = fitted(x)
		result = s.make(o, t, x, x)
	} else {
		result = s.make(o, t, fitted(x), fitted(y))
	}
	if t.Size() > group { // each half was packed on its own
		return s.make(opPermute, t, result, s.byte(middleSwapped))
	}
	return result
}
