package isel

import (
	"slices"

	"minicc/mid/il"
)

// Picks says where each byte of a vector is to come from. Targets look for the instructions that do that.
type Picks []Pick

// A Pick is byte At of the vector Of. The zero Pick stands for any byte. If At is negative, Of is a vector of zeros.
type Pick struct {
	Of il.Value
	At int
}

// IsZero reports whether the byte must be zero.
func (p Pick) IsZero() bool { return p.At < 0 }

// Moves reports whether the byte must be that of a vector other than zero.
func (p Pick) Moves() bool { return p.Of != il.None && p.At >= 0 }

// NewPicks returns those of a t whose lane i is lane from(i) of x and then y, or any for [il.AnyLane]. All three have one size.
func (s *Selector) NewPicks(t il.Type, x, y il.Value, from func(lane int) int) Picks {
	picks, size := make(Picks, t.Size()), int(t.Elem().Size())
	for i := range picks {
		index := from(i / size)
		switch v := [...]il.Value{x, y}[index/t.Lanes()]; {
		case index == il.AnyLane || s.Values[v].Kind == il.Undef:
		case s.Values[v].Kind == il.Number && s.Values[v].Bits == 0:
			picks[i] = s.ZeroPick(len(picks))
		default:
			picks[i] = Pick{v, index%t.Lanes()*size + i%size}
		}
	}
	return picks
}

// PicksOf returns those of a SlideOut, or of a Shuffle that keeps the size.
func (s *Selector) PicksOf(l *il.Let) Picks {
	if l.Op == il.Shuffle {
		indices := s.Indices(l)
		return s.NewPicks(l.Type, l.Args[0], l.Args[1], func(i int) int { return indices[i] })
	}
	return s.NewPicks(l.Type, l.Args[0], s.Undef(l.Type), func(i int) int { return i + int(s.Values[l.Args[1]].Bits) })
}

// ZeroPick returns a zero for a vector of the given size.
func (s *Selector) ZeroPick(size int) Pick { return Pick{s.FromBits(il.Vector(il.I8, size), 0), -1} }

// Type returns the vector of integers of the given size that is as long as the picks.
func (ps Picks) Type(laneSize int) il.Type {
	return il.Vector(il.IntOfSize(int64(laneSize)), len(ps)/laneSize)
}

// Bind returns the operands with which an instruction makes the picks, if there are any. The instruction
// has lanes of the given size, and takes its lane i from lane from(i) of x and then y, as they fill length bytes.
// If that is less than the picks, the rest must not matter. An operand that does not matter is the other one.
func (ps Picks) Bind(length, laneSize int, from func(lane int) int) (x, y il.Value, ok bool) {
	var operands [2]il.Value
	for i, p := range ps {
		if p.Of == il.None {
			continue
		} else if i >= length {
			return il.None, il.None, false
		}
		at := from(i/laneSize)*laneSize + i%laneSize
		operand := &operands[at/length]
		if *operand != il.None && *operand != p.Of || p.Moves() && p.At != at%length {
			return il.None, il.None, false
		}
		*operand = p.Of
	}
	if x, y = operands[0], operands[1]; x == il.None {
		x = y
	} else if y == il.None {
		y = x
	}
	return x, y, true
}

// Lane returns the source of the first byte that moves into a lane of the given size, and the number of the lane that has it.
func (ps Picks) Lane(laneSize, lane int) (of il.Value, index int) {
	for _, p := range ps[lane*laneSize:][:laneSize] {
		if p.Moves() {
			return p.Of, p.At / laneSize
		} else if p.IsZero() {
			of = p.Of
		}
	}
	return of, 0
}

// FirstMove returns the first byte that must be that of a vector other than zero, and its place, or -1.
func (ps Picks) FirstMove() (Pick, int) {
	if i := slices.IndexFunc(ps, Pick.Moves); i >= 0 {
		return ps[i], i
	}
	return Pick{}, -1
}

// Sources returns the vectors other than zero that some byte comes from.
func (ps Picks) Sources() (sources []il.Value) {
	for _, p := range ps {
		if p.Moves() && !slices.Contains(sources, p.Of) {
			sources = append(sources, p.Of)
		}
	}
	return sources
}

// All reports whether the condition holds of each byte that moves, and its place.
func (ps Picks) All(holds func(p Pick, i int) bool) bool {
	for i, p := range ps {
		if p.Moves() && !holds(p, i) {
			return false
		}
	}
	return true
}

// AreLanes reports whether whole lanes of the given size move.
func (ps Picks) AreLanes(size int) bool {
	return ps.All(func(p Pick, i int) bool {
		of, index := ps.Lane(size, i/size)
		return p == Pick{of, index*size + i%size} && !slices.ContainsFunc(ps[i-i%size:][:size], Pick.IsZero)
	})
}

// Map returns the picks with change applied to each one that moves.
func (ps Picks) Map(change func(p Pick, i int) Pick) Picks {
	changed := slices.Clone(ps)
	for i, p := range ps {
		if p.Moves() {
			changed[i] = change(p, i)
		}
	}
	return changed
}

// Split returns the picks for which the condition holds, and the others. Each of the two has gap where the other has a byte.
func (ps Picks) Split(gap Pick, holds func(p Pick, i int) bool) (those, others Picks) {
	those, others = slices.Clone(ps), slices.Clone(ps)
	for i, p := range ps {
		if p.Moves() && holds(p, i) {
			others[i] = gap
		} else if p.Of != il.None {
			those[i] = gap
		}
	}
	return those, others
}

// Table returns a constant with a byte for each pick: index(p) for one that moves, and otherwise rest.
func (s *Selector) Table(ps Picks, rest int64, index func(Pick) int) il.Value {
	return s.FromLanes(ps.Type(1), func(i int) int64 {
		if ps[i].Moves() {
			return int64(index(ps[i]))
		}
		return rest
	})
}

// Bare returns the vector of which v is a bitcast, if nothing else uses v, and otherwise v.
func (s *Selector) Bare(v il.Value) il.Value {
	for l := s.Single(v, il.Bitcast); l != nil && s.TypeOf(l.Args[0]).IsVector(); l = s.Single(v, il.Bitcast) {
		v = l.Args[0]
	}
	return v
}
