package regalloc

import (
	"cmp"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// A web is a set of variables that would like one location, and could share it
// because no two are ever live together.
type web struct {
	merged   *web      // the web that has absorbed this one
	segments []segment // in order
	// recent holds more of them while webs are being joined, so that a long list is not shifted for each.
	recent []segment
	hints  []hint
	loc    il.Location
}

// hint says that a copy is saved if a web gets a given register, or the location of another variable.
type hint struct {
	reg    il.Location
	other  il.Value
	weight float64
}

// affinity is a copy that is needed unless two variables share a location.
type affinity struct {
	x, y   il.Value
	weight float64
}

// webs holds a web for each variable.
type webs []web

func (ws webs) of(v il.Value) *web {
	w := &ws[v]
	for w.merged != nil {
		if w.merged.merged != nil {
			w.merged = w.merged.merged
		}
		w = w.merged
	}
	return w
}

// findWebs joins variables along their affinities, the most frequent first.
// What it cannot join remains as hints.
func findWebs(p *il.Proc, ranges *liveRanges, profile *analysis.Profile) webs {
	ws := singletonWebs(p, ranges)
	var affinities []affinity
	relate := func(x, y il.Value, weight float64) {
		if a, b := &p.Values[x], &p.Values[y]; p.IsVar(y) && a.Spilled == b.Spilled &&
			classOf(p, x) == classOf(p, y) && (!a.Spilled || SpillType(a.Type) == SpillType(b.Type)) {
			affinities = append(affinities, affinity{x, y, weight})
		}
	}
	for _, b := range ranges.loops.Order {
		frequency := profile.Block(b)
		for l := range b.All() {
			ws.hintFixed(p, l, frequency)
			switch info := p.Info(l.Op); {
			case l.Op == il.Copy && p.IsVar(l.Args[0]):
				ws.hintPair(affinity{l.Dst(), l.Args[0], frequency / 2}) // it is there to split a live range
			case info.Is(il.Tied):
				relate(l.Dst(), l.Args[0], 0.9*frequency)
				if info.Is(il.Commutative) {
					relate(l.Dst(), l.Args[1], 0.8*frequency)
				}
			case info.Is(il.EarlyOut):
				for i, v := range l.Args {
					if result, isTied := l.Regs.Arg(i).Tie(); isTied {
						relate(l.Outs[result], v, 0.9*frequency)
					}
				}
			}
		}
		for _, e := range b.Succs {
			for i, v := range e.Args {
				relate(e.To.Params[i], v, frequency)
			}
		}
	}
	slices.SortStableFunc(affinities, func(a, b affinity) int { return cmp.Compare(b.weight, a.weight) })
	for _, a := range affinities {
		if !join(ws.of(a.x), ws.of(a.y)) {
			ws.hintPair(a)
		}
	}
	for v := range ws {
		ws[v].settle()
	}
	return ws
}

func singletonWebs(p *il.Proc, ranges *liveRanges) webs {
	ws := make(webs, len(p.Values))
	count, total := make([]int32, len(p.Values)), 0
	for _, segments := range ranges.segments {
		for _, s := range segments {
			count[s.v]++
		}
		total += len(segments)
	}
	pool := make([]segment, total)
	for v, n := range count {
		ws[v].segments, ws[v].loc, pool = pool[:0:n], il.Nowhere, pool[n:]
	}
	for _, b := range ranges.loops.Order {
		for _, s := range ranges.segments[b.ID] {
			ws[s.v].segments = append(ws[s.v].segments, s)
		}
	}
	return ws
}

func (ws webs) hintFixed(p *il.Proc, l *il.Let, frequency float64) {
	if l.Regs == nil {
		return
	}
	note := func(v il.Value, reg il.Location) {
		if reg.IsReg() && p.IsVar(v) {
			ws[v].hints = append(ws[v].hints, hint{reg: reg, weight: frequency})
		}
	}
	for i, v := range l.Args {
		note(v, l.Regs.Arg(i))
	}
	for i, v := range l.Outs {
		note(v, l.Regs.Out(i))
	}
}

func (ws webs) hintPair(a affinity) {
	x, y := ws.of(a.x), ws.of(a.y)
	x.hints = append(x.hints, hint{il.Nowhere, a.y, a.weight})
	y.hints = append(y.hints, hint{il.Nowhere, a.x, a.weight})
}

// firstEndingAfter returns the index of the first of the ordered segments that is not over at the given point.
func firstEndingAfter(segments []segment, at point) int {
	i, _ := slices.BinarySearchFunc(segments, at, func(s segment, at point) int { return cmp.Compare(s.to, at+1) })
	return i
}

func overlaps(segments []segment, s segment) bool {
	i := firstEndingAfter(segments, s.from)
	return i < len(segments) && segments[i].from < s.to
}

// join merges two webs, unless they overlap.
func join(large, small *web) bool {
	if large == small {
		return true
	}
	if len(large.segments) < len(small.segments) {
		large, small = small, large
	}
	small.settle()
	for _, s := range small.segments {
		if overlaps(large.segments, s) || overlaps(large.recent, s) {
			return false
		}
	}
	const short = 64
	if len(large.segments) < short {
		large.segments = merged(large.segments, small.segments)
	} else if large.recent = merged(large.recent, small.segments); len(large.recent)*len(large.recent) > len(large.segments) {
		large.settle()
	}
	large.hints = append(large.hints, small.hints...)
	*small = web{merged: large}
	return true
}

func (w *web) settle() { w.segments, w.recent = merged(w.segments, w.recent), w.recent[:0] }

// merged adds one ordered list of segments to another.
func merged(into, from []segment) []segment {
	rest := len(into)
	into = append(into, from...)
	for j, s := range slices.Backward(from) {
		i := firstEndingAfter(into[:rest], s.from)
		copy(into[i+j+1:], into[i:rest])
		into[i+j], rest = s, i
	}
	return into
}
