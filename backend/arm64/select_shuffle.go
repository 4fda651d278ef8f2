package arm64

import (
	"minicc/backend/isel"
	"minicc/mid/il"
)

// shuffle returns a register with the picks. Most patterns have an instruction, and the others are looked up in tables.
func (s *selector) shuffle(ps isel.Picks) il.Value {
	sources := ps.Sources()
	if x, _, ok := ps.Bind(len(ps), 1, func(i int) int { return i }); ok && x == il.None {
		return s.Reg(s.Undef(bytes16))
	} else if ok {
		return s.Reg(x)
	}
	for _, length := range [...]int{16, 8} {
		if v := s.oneShuffle(ps, length); v != il.None {
			return v
		}
	}
	if v := s.insertLane(ps); v != il.None {
		return v
	}
	isFirst := func(p isel.Pick, _ int) bool { return p.Of == sources[0] }
	first, rest := ps.Split(s.ZeroPick(len(ps)), isFirst)
	isInPlace := ps.All(func(p isel.Pick, i int) bool { return p.At == i })
	mask := func() il.Value { return s.Reg(s.Table(first, 0, func(isel.Pick) int { return -1 })) }
	switch {
	case isInPlace && len(sources) == 1:
		return s.make(opVAnd, bytes16, s.Reg(sources[0]), mask())
	case isInPlace:
		return s.make(opVBlend, bytes16, mask(), s.Reg(sources[1]), s.Reg(sources[0]))
	case len(sources) == 1:
		return s.make(opVTable, bytes16, s.Reg(sources[0]), s.Reg(s.Table(ps, -1, func(p isel.Pick) int { return p.At })))
	}
	return s.make(opVOr, bytes16, s.shuffle(first), s.shuffle(rest))
}

// oneShuffle makes the picks with an instruction that works on 16 bytes or on 8, or returns None.
func (s *selector) oneShuffle(ps isel.Picks, length int) il.Value {
	first, at := ps.FirstMove()
	for size := length / 2; size >= 1; size /= 2 {
		n := length / size
		t, arrangement := ps.Type(size), ps[:length].Type(size)
		if x, _, ok := ps.Bind(len(ps), size, func(int) int { return first.At / size }); ok {
			return s.make(opVSpread, t, s.Reg(x), s.number(int64(first.At/size)))
		}
		for k := range 2 {
			for _, pattern := range [...]struct {
				operations [2]operation
				from       func(i int) int
			}{
				{[2]operation{opVZipLow, opVZipHigh}, func(i int) int { return i/2 + k*n/2 + i%2*n }},
				{[2]operation{opVEvenLanes, opVOddLanes}, func(i int) int { return 2*i + k }},
				{[2]operation{opVTransposeEven, opVTransposeOdd}, func(i int) int { return i&^1 + k + i%2*n }},
			} {
				if x, y, ok := ps.Bind(length, size, pattern.from); ok {
					return s.MakeFrom(pattern.operations[k].op(), t, arrangement, s.Reg(x), s.Reg(y))
				}
			}
		}
		for span := 2 * size; span <= 8; span *= 2 {
			if x, _, ok := ps.Bind(len(ps), size, func(i int) int { return i ^ (span/size - 1) }); ok {
				return s.make(reversals[span], t, s.Reg(x))
			}
		}
	}
	distance := (first.At - at) & (length - 1)
	if x, y, ok := ps.Bind(length, 1, func(i int) int { return i + distance }); ok {
		return s.MakeFrom(opVSlide.op(), bytes16, ps[:length].Type(1), s.Reg(x), s.Reg(y), s.number(int64(distance)))
	}
	return il.None
}

// reversals holds the operations that reverse the lanes within each span of so many bytes.
var reversals = [...]operation{2: opVReverse16, 4: opVReverse32, 8: opVReverse64}

// insertLane makes the picks if all but one lane of a vector stay where they are, or returns None.
func (s *selector) insertLane(ps isel.Picks) il.Value {
	for size := 8; size >= 1; size /= 2 {
		for lane := range len(ps) / size {
			_, index := ps.Lane(size, lane)
			x, y, ok := ps.Bind(len(ps), size, func(i int) int {
				if i == lane {
					return len(ps)/size + index
				}
				return i
			})
			if ok {
				return s.make(opVCopyLane, ps.Type(size), s.Reg(x), s.Reg(y), s.number(int64(lane)), s.number(int64(index)))
			}
		}
	}
	return il.None
}
