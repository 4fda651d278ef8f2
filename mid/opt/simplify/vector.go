package simplify

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// The tables of rules are for scalars, and never see a let that takes or gives a vector. This file has what applies to those.

// vector is rewrite for such a let, which is pure.
func (s *simplifier) vector(l *il.Let) (il.Value, annot.Justification) {
	if !l.Op.Is(il.Computes) {
		return il.None, ""
	} else if c := analysis.FoldVector(s.Proc, l); c != il.None {
		return c, annot.ByFolding
	} else if s.picksLanes(l) {
		return s.repick(l), annot.ByLanes
	}
	s.orderOperands(l)
	return s.vectorIdentity(l), annot.ByIdentity
}

// vectorIdentity applies the few identities that matter for vectors. Each holds lane by lane, and leaves no more poison than there was.
func (s *simplifier) vectorIdentity(l *il.Let) il.Value {
	t, x, y := l.Type, l.Args[0], l.Args[len(l.Args)-1]
	inner := s.opened(x)
	switch {
	case l.Op == il.Bitcast && inner.Op == il.Bitcast && s.TypeOf(x).Elem().HasConstants():
		if s.TypeOf(inner.Args[0]) == t {
			return inner.Args[0]
		}
		return s.build(il.Bitcast, t, 0, false, inner.Args[0])
	case l.Op == il.Not && inner.Op == il.Not:
		return inner.Args[0]
	case len(l.Args) != 2 || !s.TypeOf(x).Elem().IsInt() || !t.IsVector():
		return il.None
	case x == y && (l.Op == il.Xor || l.Op == il.Sub):
		return s.FromBits(t, 0)
	case x == y && l.Op == il.Cmp && l.Cond == il.Eq:
		return s.FromBits(t, -1)
	case !s.isNumber(y):
		return il.None
	}
	k := s.Values[y].Bits
	switch {
	case k == 0 && (l.Op == il.Add || l.Op == il.Sub || l.Op == il.Or || l.Op == il.Xor || l.Op.Info().Shape == il.Shift),
		k == 1 && l.Op == il.Mul, k == -1 && l.Op == il.And:
		return x
	case k == 0 && (l.Op == il.And || l.Op == il.Mul), k == -1 && l.Op == il.Or:
		return y
	case k == -1 && l.Op == il.Xor:
		return s.build(il.Not, t, 0, false, x)
	case l.Op == il.Mul && s.IsPower(t, k):
		return s.build(il.Shl, t, 0, false, x, s.Int(il.I32, s.Log2(t, k)))
	}
	return il.None
}

// A pick is a lane of a vector, or a scalar. The zero pick is an arbitrary lane.
type pick struct {
	of   il.Value
	lane int
}

// picksLanes reports whether each lane of the result of l is known to be one of its operands.
func (s *simplifier) picksLanes(l *il.Let) bool {
	switch l.Op {
	case il.Permute:
		return s.Values[l.Args[1]].HasBytes()
	case il.Select:
		return s.Values[l.Args[0]].HasBytes()
	}
	return l.Op == il.Splat || l.Op == il.Lane || l.Op == il.SetLane || l.Op == il.Shuffle
}

// picked returns which one lane i is.
func (s *simplifier) picked(l *il.Let, i int) pick {
	x, lanes := l.Args[0], s.TypeOf(l.Args[0]).Lanes()
	switch l.Op {
	case il.Splat:
		return pick{x, 0}
	case il.Lane:
		return pick{x, int(s.Values[l.Args[1]].Bits)}
	case il.SetLane:
		if s.IsInt(l.Args[1], int64(i)) {
			return pick{l.Args[2], 0}
		}
		return pick{x, i}
	case il.Permute:
		return pick{x, int(s.Values[l.Args[1]].Lane(i)) & (lanes - 1)}
	case il.Select:
		return pick{l.Args[1+il.Truth(s.Values[x].Lane(i%lanes) == 0)], i}
	}
	if index := int(s.Values[l.Args[2]].Lane(i)); index != il.AnyLane {
		return pick{l.Args[index/lanes], index % lanes}
	}
	return pick{}
}

// origin follows a pick back through the lets that open allows. It stops at an arbitrary lane, which must stay one choice.
func (s *simplifier) origin(p pick, open func(*il.Let) bool) pick {
	const maxSteps = 2 * il.MaxVectorSize
	for range maxSteps {
		l := s.opened(p.of)
		if !s.picksLanes(l) || !open(l) || s.picked(l, p.lane).of == il.None {
			break
		}
		p = s.picked(l, p.lane)
	}
	return p
}

// repick returns a simpler way to the lanes that l picks, or None.
func (s *simplifier) repick(l *il.Let) il.Value {
	origins := func(open func(*il.Let) bool) []pick {
		all := make([]pick, l.Type.Lanes())
		for i := range all {
			all[i] = s.origin(s.picked(l, i), open)
		}
		return all
	}
	all := origins(func(*il.Let) bool { return true })
	if v := s.withoutMoves(l, all); v != il.None || l.Op == il.Lane {
		return v
	}
	if v := s.intoConstant(l, all); v != il.None {
		return v
	}
	// Two shuffles that each have an instruction need not have one together. So l takes in
	// an earlier one only if it leaves each lane where it is, and nothing else needs the earlier one.
	isBlend := l.Op == il.SetLane || l.Op == il.Select
	return s.asShuffle(l, origins(func(inner *il.Let) bool {
		return inner.Op == il.Lane || isBlend && s.once(inner.Dst())
	}))
}

// withoutMoves returns the picks of l if they are constants, one scalar, or a vector as it is. Otherwise it returns None.
func (s *simplifier) withoutMoves(l *il.Let, picks []pick) il.Value {
	t, first := l.Type, picks[0]
	isConstant, isFirst, isInPlace := true, true, s.TypeOf(first.of) == t
	for i, p := range picks {
		isConstant = isConstant && (p.of == il.None || s.Values[p.of].HasBytes())
		isFirst, isInPlace = isFirst && p == first, isInPlace && p == pick{first.of, i}
	}
	switch {
	case isConstant:
		return s.FromLanes(t, func(i int) int64 { return s.Values[picks[i].of].Lane(picks[i].lane) })
	case s.Values[first.of].Kind == il.Undef:
	case isInPlace:
		return first.of
	case l.Op == il.Lane && first != s.picked(l, 0):
		return s.build(il.Lane, t, 0, false, first.of, s.Int(il.I32, int64(first.lane)))
	case l.Op != il.Splat && isFirst && s.TypeOf(first.of) == t.Elem() && t.IsVector():
		return s.build(il.Splat, t, 0, false, first.of)
	}
	return il.None
}

// intoConstant returns one SetLane for a chain of them whose picks are one scalar and otherwise constants, or None.
func (s *simplifier) intoConstant(l *il.Let, picks []pick) il.Value {
	varies := func(p pick) bool { return !s.Values[p.of].HasBytes() }
	at := slices.IndexFunc(picks, varies)
	if l.Op != il.SetLane || s.IsConst(l.Args[0]) || slices.ContainsFunc(picks[at+1:], varies) || !s.IsVar(picks[at].of) || s.TypeOf(picks[at].of).IsVector() {
		return il.None
	}
	rest := s.FromLanes(l.Type, func(i int) int64 {
		if i == at {
			return 0
		}
		return s.Values[picks[i].of].Lane(picks[i].lane)
	})
	return s.build(il.SetLane, l.Type, 0, false, rest, s.Int(il.I32, int64(at)), picks[at].of)
}

// asShuffle returns a Shuffle for the picks of l, if they come from two vectors of one type and l is not that already.
func (s *simplifier) asShuffle(l *il.Let, picks []pick) il.Value {
	var sources []il.Value
	for _, p := range picks {
		if p.of != il.None && !slices.Contains(sources, p.of) {
			sources = append(sources, p.of)
		}
	}
	x, y := sources[0], sources[len(sources)-1]
	from := s.TypeOf(x)
	if l.Op == il.Shuffle || len(sources) > 2 || !from.IsVector() || from != s.TypeOf(y) || s.Values[x].Kind == il.Undef || s.Values[y].Kind == il.Undef {
		return il.None
	}
	indices := s.FromLanes(il.Vector(il.I8, len(picks)), func(i int) int64 {
		return int64(slices.Index(sources, picks[i].of)*from.Lanes() + picks[i].lane)
	})
	return s.build(il.Shuffle, l.Type, 0, false, x, y, indices)
}
