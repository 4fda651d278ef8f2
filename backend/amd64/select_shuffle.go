package amd64

import (
	"iter"
	"slices"

	"minicc/backend/isel"
	"minicc/mid/il"
)

// This file finds instructions for moving the bytes of vectors to places that are known.

// group is the number of bytes beyond which most instructions move nothing. They treat both halves of a ymm register alike.
const group = 16

// A shuffle is an instruction that might make some picks.
type shuffle struct {
	operation operation
	laneSize  int
	// from is as for [isel.Picks.Bind].
	from func(lane int) int
	// immediate is negative if there is none.
	immediate int
}

// shuffles yields the instructions that are worth trying for the picks, the quickest first.
func (s *selector) shuffles(ps isel.Picks, isFloat bool) iter.Seq[shuffle] {
	size := len(ps)
	onInts := size == group || s.has.avx2
	// fields returns an immediate with a field of some bits for each lane of a period, which says where that comes from.
	fields := func(laneSize, period, bits int, field func(of il.Value, index int) int) (immediate int) {
		for lane := range size / laneSize {
			if of, index := ps.Lane(laneSize, lane); of != il.None {
				immediate |= field(of, index) & (1<<bits - 1) << (lane % period * bits)
			}
		}
		return immediate
	}
	index := func(_ il.Value, index int) int { return index }
	first, at := ps.FirstMove()
	isOther := func(of il.Value, _ int) int { return int(il.Truth(of != first.Of)) }

	return func(yield func(shuffle) bool) {
		goOn := true
		try := func(exists bool, o operation, laneSize, immediate int, from func(lane int) int) {
			goOn = goOn && (!exists || yield(shuffle{o, laneSize, from, immediate}))
		}
		dwords := fields(4, 4, 2, index)
		pickDword := func(i int) int { return i&^3 + dwords>>(i%4*2)&3 }
		try(onInts && !isFloat, opShuffle, 4, dwords, pickDword)
		for _, lanes := range []struct {
			size, period int
			blend        operation
		}{{4, 8, opBlendSingles}, {2, 8, opBlendWords}} {
			mask := fields(lanes.size, lanes.period, 1, isOther)
			try(s.has.sse41 && (onInts || lanes.size == 4), lanes.blend, lanes.size, mask, func(i int) int { return i + mask>>(i%8)&1*size/lanes.size })
		}
		for laneSize := 8; laneSize >= 1; laneSize /= 2 {
			n := group / laneSize
			for half := range 2 {
				from := func(i int) int { return i&^(n-1) + i%n/2 + half*n/2 + i%2*size/laneSize }
				try(laneSize == 4 && (isFloat || !onInts), [...]operation{opUnpackLowSingles, opUnpackHighSingles}[half], laneSize, -1, from)
				try(onInts && !(isFloat && laneSize == 8), unpacks[half], laneSize, -1, from)
			}
			try(s.has.avx2, opBroadcast, laneSize, -1, func(int) int { return 0 })
		}
		qwords := fields(8, 4, 1, index)
		try(true, opShuffleDoubles, 8, qwords, func(i int) int { return i&^1 + qwords>>i&1 + i%2*size/8 })
		try(true, opShuffle2, 4, dwords, func(i int) int { return pickDword(i) + i%4/2*size/4 })
		try(size == group, opMoveSingle, 4, -1, func(i int) int { return i + 4*int(il.Truth(i == 0)) })
		for half, o := range [...]operation{opShuffleLowWords, opShuffleHighWords} {
			words := 0
			for lane := range size / 2 {
				if _, index := ps.Lane(2, lane); lane/4%2 == half {
					words |= index & 3 << (lane % 4 * 2)
				}
			}
			try(onInts, o, 2, words, func(i int) int {
				if i/4%2 != half {
					return i
				}
				return i&^3 + words>>(i%4*2)&3
			})
		}
		distance := (first.At - at) & (group - 1)
		try(onInts, opAlignBytes, 1, distance, func(i int) int { return i&^(group-1) + (i+distance)%group + (i%group+distance)/group*size })
		if size > group {
			halves := fields(group, 2, 4, func(of il.Value, index int) int { return 2*isOther(of, index) + index })
			try(true, opMixHalves, group, halves, func(i int) int { return halves >> (4 * i) & 3 })
			all := fields(8, 4, 2, index)
			try(s.has.avx2, opPermute, 8, all, func(i int) int { return all >> (2 * i) & 3 })
		}
	}
}

// oneShuffle returns a function that selects the one instruction which makes the picks, or nil if there is none.
func (s *selector) oneShuffle(ps isel.Picks, isFloat bool) func() il.Value {
	size, sources := len(ps), ps.Sources()
	onInts := size == group || s.has.avx2
	if x, _, ok := ps.Bind(size, 1, func(i int) int { return i }); ok && x == il.None {
		return func() il.Value { return s.Reg(s.Undef(ps.Type(1))) }
	} else if ok {
		return func() il.Value { return s.Reg(x) }
	}
	if len(sources) == 1 && ps.All(func(p isel.Pick, i int) bool { return p.At == i }) {
		return func() il.Value {
			return s.logic(il.And, s.domain(ps.Type(4), isFloat), sources[0], s.Table(ps, 0, func(isel.Pick) int { return -1 }))
		}
	}
	for how := range s.shuffles(ps, isFloat) {
		if x, y, ok := ps.Bind(size, how.laneSize, how.from); ok {
			if apply := s.shuffleBy(how, ps, isFloat, x, y); apply != nil {
				return apply
			}
		}
	}
	switch {
	case len(sources) > 1 || !onInts:
	case size > group && ps.AreLanes(4) && !slices.ContainsFunc(ps, isel.Pick.IsZero):
		return func() il.Value {
			indices := s.FromLanes(ps.Type(4), func(i int) int64 { _, index := ps.Lane(4, i); return int64(index) })
			return s.make(opPermuteDwords, ps.Type(4), s.Reg(indices), s.Reg(sources[0]))
		}
	case s.has.ssse3 && staysInGroups(ps):
		return func() il.Value {
			return s.make(opShuffleBytes, ps.Type(1), s.Reg(sources[0]), s.floatOperand(s.Table(ps, -1, func(p isel.Pick) int { return p.At % group })))
		}
	}
	return nil
}

func staysInGroups(ps isel.Picks) bool {
	return ps.All(func(p isel.Pick, i int) bool { return p.At/group == i/group })
}

// domain returns t, or floats of its size if those are wanted or the processor has no other instructions for that size.
func (s *selector) domain(t il.Type, isFloat bool) il.Type {
	if isFloat || t.Size() > group && !s.has.avx2 {
		return il.F32.Resized(t.Size())
	}
	return t
}

// shuffleBy is oneShuffle for an instruction that fits the picks with the given operands.
func (s *selector) shuffleBy(how shuffle, ps isel.Picks, isFloat bool, x, y il.Value) func() il.Value {
	o, t, n := how.operation, ps.Type(min(how.laneSize, 8)), int64(how.immediate)
	operands := []il.Value{x, y}
	switch zero := s.ZeroPick(len(ps)).Of; {
	case rows[o].shape == sseUnary:
		operands = operands[:1]
	case o == opAlignBytes && (y == zero || x == y && ps.All(func(p isel.Pick, i int) bool { return p.At > i })):
		o, operands = opBytesRight, operands[:1]
	case o == opAlignBytes && (x == zero || x == y && ps.All(func(p isel.Pick, i int) bool { return p.At < i })):
		o, operands, n = opBytesLeft, operands[1:], group-n
	case o == opAlignBytes && !s.has.ssse3:
		return nil
	case o == opAlignBytes:
		operands = []il.Value{y, x}
	case o == opMixHalves && n == lowHalves:
		o, t, n = opSetHalf, s.domain(t, isFloat), 1
	case o == opMixHalves:
		t = s.domain(t, isFloat)
	}
	return func() il.Value {
		for i, v := range operands {
			operands[i] = s.Reg(v)
		}
		if n >= 0 {
			operands = append(operands, s.byte(n))
		}
		return s.make(o, t, operands...)
	}
}

// shuffle returns a register that starts with the picks. It takes them apart until each part has an instruction.
func (s *selector) shuffle(ps isel.Picks, isFloat bool) il.Value {
	if len(ps) > group && !slices.ContainsFunc(ps[group:], func(p isel.Pick) bool { return p.Of != il.None }) {
		return s.shuffleHalf(ps[:group], isFloat)
	} else if apply := s.oneShuffle(ps, isFloat); apply != nil {
		return apply()
	}
	sources, hasZeros := ps.Sources(), slices.ContainsFunc(ps, isel.Pick.IsZero)
	x := sources[0]
	switch {
	case len(ps) > group && !s.has.avx2:
		return s.joinHalves(il.F32.Resized(2*group), s.shuffleHalf(ps[:group], isFloat), s.shuffleHalf(ps[group:], isFloat))
	case len(sources) == 1 && !staysInGroups(ps):
		swapped := s.make(opMixHalves, s.domain(ps.Type(8), isFloat), s.Reg(x), s.Reg(x), s.byte(halvesSwapped))
		return s.shuffle(ps.Map(func(p isel.Pick, i int) isel.Pick {
			if p.At/group == i/group {
				return p
			}
			return isel.Pick{Of: swapped, At: p.At ^ group}
		}), isFloat)
	case len(sources) == 2 && len(ps) == group && ps.AreLanes(4) && !hasZeros:
		return s.shuffleDwords(ps)
	}
	if v := s.everyOtherLane(ps); v != il.None {
		return v
	} else if len(sources) == 1 && !hasZeros {
		return s.shuffleWords(ps, x)
	}
	isFirst := func(p isel.Pick, _ int) bool { return p.Of == x }
	first, rest := ps.Split(s.ZeroPick(len(ps)), isFirst)
	if makeFirst, makeRest := s.oneShuffle(first, isFloat), s.oneShuffle(rest, isFloat); makeFirst != nil && makeRest != nil {
		return s.logic(il.Or, s.domain(ps.Type(4), isFloat), makeFirst(), makeRest())
	}
	return s.shuffleApart(ps, isFloat, isFirst)
}

// shuffleApart makes the picks for which a condition holds apart from the others, and blends the two.
func (s *selector) shuffleApart(ps isel.Picks, isFloat bool, holds func(isel.Pick, int) bool) il.Value {
	those, others := ps.Split(isel.Pick{}, holds)
	made := map[bool]il.Value{true: s.shuffleWhole(those, isFloat)}
	if len(others.Sources()) > 0 {
		made[false] = s.shuffleWhole(others, isFloat)
	}
	return s.shuffleWhole(ps.Map(func(p isel.Pick, i int) isel.Pick { return isel.Pick{Of: made[holds(p, i)], At: i} }), isFloat)
}

// shuffleWhole is shuffle, for a variable of just the size of the picks.
func (s *selector) shuffleWhole(ps isel.Picks, isFloat bool) il.Value {
	return s.resized(ps.Type(1), s.shuffle(ps, isFloat))
}

// shuffleHalf makes 16 bytes from vectors of 32.
func (s *selector) shuffleHalf(ps isel.Picks, isFloat bool) il.Value {
	uppers := map[il.Value]il.Value{}
	half := ps.Map(func(p isel.Pick, _ int) isel.Pick {
		if p.At < group {
			return p
		} else if uppers[p.Of] == il.None {
			uppers[p.Of] = s.upperHalf(p.Of)
		}
		return isel.Pick{Of: uppers[p.Of], At: p.At - group}
	})
	for i, p := range half {
		if p.IsZero() {
			half[i] = s.ZeroPick(group)
		}
	}
	return s.shuffle(half, isFloat)
}

func (s *selector) upperHalf(x il.Value) il.Value {
	t := s.domain(s.TypeOf(x), false)
	return s.MakeFrom(opUpperHalf.op(), t.Resized(group), t, s.Reg(x), s.byte(1))
}

func (s *selector) joinHalves(t il.Type, low, high il.Value) il.Value {
	return s.make(opSetHalf, s.domain(t, false), s.Reg(low), s.Reg(high), s.byte(1))
}

// resized returns a variable of the size of t that starts as x does.
func (s *selector) resized(t il.Type, x il.Value) il.Value {
	if x = s.Reg(x); s.TypeOf(x).Size() == t.Size() {
		return x
	}
	return s.make(opRetype, t, x)
}

// shuffleDwords makes four lanes from two vectors. shufps needs one source for each half of its result, so it first gives each half one.
func (s *selector) shuffleDwords(ps isel.Picks) il.Value {
	for lane := 0; lane < 4; lane += 2 {
		x, i := ps.Lane(4, lane)
		if y, j := ps.Lane(4, lane+1); x != y && x != il.None && y != il.None {
			pair := s.make(opShuffle2, ps.Type(4), s.Reg(x), s.Reg(y), s.byte(int64(i|j<<4)))
			ps = ps.Map(func(p isel.Pick, at int) isel.Pick {
				if at/8 != lane/2 {
					return p
				}
				return isel.Pick{Of: pair, At: at/4%2*8 + at%4}
			})
		}
	}
	return s.oneShuffle(ps, true)()
}

// everyOtherLane makes the picks by packing if they are the even or the odd bytes or words of two vectors. Otherwise it returns None.
func (s *selector) everyOtherLane(ps isel.Picks) il.Value {
	for laneSize := 1; laneSize <= 2; laneSize++ {
		for odd := range 2 {
			if x, y, ok := ps.Bind(len(ps), laneSize, func(i int) int { return 2*i + odd }); ok {
				return s.pack(ps.Type(laneSize), s.Reg(x), s.Reg(y), odd == 1)
			}
		}
	}
	return il.None
}

// shuffleWords makes picks from the one vector x, with no more than SSE2.
func (s *selector) shuffleWords(ps isel.Picks, x il.Value) il.Value {
	t := ps.Type(2)
	switch {
	case !ps.All(func(p isel.Pick, i int) bool { return p.At%2 == i%2 }):
		swapped := s.logic(il.Or, t, s.make(opPShl, t, s.Reg(x), s.byte(8)), s.make(opPShr, t, s.Reg(x), s.byte(8)))
		return s.shuffle(ps.Map(func(p isel.Pick, i int) isel.Pick {
			if p.At%2 == i%2 {
				return p
			}
			return isel.Pick{Of: swapped, At: p.At ^ 1}
		}), false)
	case !ps.AreLanes(2):
		return s.shuffleApart(ps, false, func(_ isel.Pick, i int) bool { return i%2 == 0 })
	}
	if v := s.shuffleInHalves(ps, x); v != il.None {
		return v
	}
	result := s.Reg(x)
	for lane := range t.Lanes() {
		if of, index := ps.Lane(2, lane); of != il.None && index != lane {
			result = s.make(opInsert, t, result, s.MakeFrom(opExtract.op(), il.I32, t, s.Reg(x), s.byte(int64(index))), s.byte(int64(lane)))
		}
	}
	return result
}

// shuffleInHalves is shuffleWords if each half of the result has the words of two pairs at most. Otherwise it returns None.
func (s *selector) shuffleInHalves(ps isel.Picks, x il.Value) il.Value {
	const unchanged = 0b11_10_01_00
	var pairs [2][]int
	var dwords int
	var words [2]int
	for lane := range 8 {
		of, index := ps.Lane(2, lane)
		half := &pairs[lane/4]
		if of == il.None {
			words[lane/4] |= lane % 4 << (lane % 4 * 2)
			continue
		} else if !slices.Contains(*half, index/2) {
			*half = append(*half, index/2)
		}
		place := slices.Index(*half, index/2)
		if place > 1 {
			return il.None
		} else if ps.All(func(p isel.Pick, i int) bool { return p.At/8 == i/8 }) {
			place, dwords = index/2%2, unchanged
		}
		dwords |= index / 2 << ((lane/4*2 + place) * 2)
		words[lane/4] |= (2*place + index%2) << (lane % 4 * 2)
	}
	x = s.Reg(x)
	for i, immediate := range [...]int{dwords, words[0], words[1]} {
		if immediate != unchanged {
			x = s.make([...]operation{opShuffle, opShuffleLowWords, opShuffleHighWords}[i], ps.Type(2), x, s.byte(int64(immediate)))
		}
	}
	return x
}
