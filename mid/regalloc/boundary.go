package regalloc

import (
	"cmp"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// This file holds the spiller's decisions at the boundaries of blocks: which
// variables a block expects in registers, and the code that makes it so.

// measurePressure finds how many registers each block would use if there were
// no end of them. A clobbered register counts as used.
func (s *spiller) measurePressure() {
	s.pressure = make([][numClasses]int32, len(s.p.Blocks))
	for _, b := range s.p.Blocks {
		var live [numClasses]int
		peak := &s.pressure[b.ID]
		s.startAtEnd(b, func(v il.Value) { live[classOf(s.p, v)]++ })
		for i := len(b.Lets); i >= 0; i-- {
			l := letAt(b, i)
			if l.Op == il.Copy && s.p.IsConst(l.Args[0]) {
				s.vars[l.Dst()].constant = l.Args[0]
			}
			for c := range numClasses {
				peak[c] = max(peak[c], int32(live[c]))
			}
			for _, v := range l.Outs {
				if s.next[v] != dead {
					live[classOf(s.p, v)]--
					s.next[v] = dead
				}
			}
			if l.Regs != nil {
				s.measureClobbers(b, l, live)
			}
			for _, v := range l.Args {
				if s.p.IsVar(v) && s.next[v] == dead {
					live[classOf(s.p, v)]++
					s.next[v] = 0
				}
			}
		}
		for c := range numClasses {
			peak[c] = max(peak[c], int32(live[c]))
		}
		for _, v := range s.liveIn[b.ID] {
			s.next[v] = dead
		}
	}
}

func (s *spiller) measureClobbers(b *il.Block, l *il.Let, live [numClasses]int) {
	for c := range numClasses {
		if live[c] > 0 {
			s.pressure[b.ID][c] = max(s.pressure[b.ID][c], int32(live[c]+(l.Regs.Clobbers&s.regs[c]).Len()))
		}
		if s.p.Info(l.Op).Is(il.Leaves) && !s.isRare(b) {
			s.survivors[c] = max(s.survivors[c], live[c])
		}
	}
}

// candidate is a global or a parameter of a block, as its predecessors leave it.
type candidate struct {
	resident
	isParam  bool
	distance distance
	// share is the fraction of the block's entries at which it is in a register.
	share float64
	// weight is the frequency of its uses in the loop that the block heads.
	weight float64
}

// chooseEntry decides which variables b expects in registers.
func (s *spiller) chooseEntry(b *il.Block) []resident {
	if len(b.Preds) == 1 && len(b.Params) == 0 {
		return s.exit[b.Preds[0].From.ID]
	}
	loop := s.loops.HeadedBy(b)
	all := s.candidates(b)
	if loop != nil {
		s.weighUses(loop, all)
	}
	for _, v := range b.Params {
		s.vars[v].inFrame = true
	}
	var chosen []resident
	for c := range numClasses {
		candidates := s.ofClass[:0]
		for _, x := range all {
			if classOf(s.p, x.v) == c {
				candidates = append(candidates, x)
			}
		}
		if s.ofClass = candidates; len(candidates) == 0 {
			continue
		}
		if loop != nil {
			candidates = s.keepInLoop(loop, c, candidates)
		} else {
			candidates = keepAtJoin(candidates)
		}
		for _, x := range candidates[:min(len(candidates), s.regs[c].Len())] {
			chosen = append(chosen, x.resident)
			if x.isParam { // a global may be another block's parameter, and stay in the frame there
				s.vars[x.v].inFrame = false
			}
		}
	}
	for _, v := range b.Params {
		s.changed = s.changed || s.vars[v].inFrame
	}
	return chosen
}

// candidates surveys the predecessors of b that have been spilled already. Its result lasts until the next call.
func (s *spiller) candidates(b *il.Block) []candidate {
	liveIn := s.liveIn[b.ID]
	firstParam := len(liveIn) - len(b.Params)
	s.surveyed = slices.Grow(s.surveyed[:0], len(liveIn))
	all := s.surveyed[:len(liveIn)]
	for i, v := range liveIn {
		all[i] = candidate{resident: resident{v, i < firstParam}, isParam: i >= firstParam, distance: s.atEntry[b.ID][i]}
	}
	total := 0.0
	for _, pred := range b.Preds {
		if !s.done[pred.From.ID] {
			continue
		}
		frequency := s.profile.Block(pred.From)
		total += frequency
		s.load(s.exit[pred.From.ID])
		for i := range all {
			source := all[i].v
			if i >= firstParam {
				source = pred.Edge().Args[i-firstParam]
			}
			switch state := &s.vars[source]; {
			case state.inRegister:
				all[i].share += frequency
				all[i].saved = all[i].saved && state.saved
			case i >= firstParam && (s.p.IsConst(source) || state.constant != il.None):
				all[i].share += frequency
			}
		}
		s.unload()
	}
	for i := range all {
		all[i].share /= total
	}
	return all
}

// keepAtJoin keeps what nearly always arrives in a register, and what is needed
// so soon that the paths which lack it may as well reload it. The best come first.
func keepAtJoin(candidates []candidate) []candidate {
	const nearlyAlways, often, soon = 0.85, 0.45, 64
	candidates = slices.DeleteFunc(candidates, func(x candidate) bool {
		wanted := x.distance < loopExitDistance && x.share >= nearlyAlways || x.share > 0.999 ||
			x.distance < soon && (x.share >= often || x.isParam)
		return !wanted
	})
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.distance, y.distance) })
	return candidates
}

// weighUses sets the weight of each candidate for the header of loop.
func (s *spiller) weighUses(loop *analysis.Loop, candidates []candidate) {
	for _, x := range candidates {
		s.vars[x.v].weight = 0
	}
	for _, b := range loop.Blocks {
		frequency := s.profile.Block(b)
		for l := range b.All() {
			for _, v := range l.Args {
				s.vars[v].weight += frequency
			}
		}
	}
	for i := range candidates {
		x := &candidates[i]
		x.weight = s.vars[x.v].weight
		if x.isParam {
			// It may be read under another name, and in the frame it must be stored too.
			if x.weight == 0 && x.distance < coldDistance {
				x.weight = s.profile.Block(loop.Header) / 2
			}
			x.weight *= 3
		} else if s.vars[x.v].constant != il.None {
			x.weight *= 0.75
		}
	}
}

// keepInLoop leaves a variable in the frame for the whole loop if reading it
// there costs less than the evictions that its register would save. The best
// of the rest come first.
func (s *spiller) keepInLoop(loop *analysis.Loop, c class, candidates []candidate) []candidate {
	// overflow[n] is the frequency of the blocks that lack more than n registers.
	overflow := make([]float64, len(candidates)+1)
	for _, b := range loop.Blocks {
		if lack := int(s.pressure[b.ID][c]) - s.regs[c].Len(); lack > 0 {
			overflow[min(lack-1, len(candidates))] += s.profile.Block(b)
		}
	}
	for n := len(overflow) - 2; n >= 0; n-- {
		overflow[n] += overflow[n+1]
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int {
		return cmp.Or(cmp.Compare(x.weight, y.weight), cmp.Compare(x.share, y.share), cmp.Compare(y.distance, x.distance))
	})
	iteration := s.profile.Block(loop.Header)
	kept, freed := candidates[:0], 0
	for _, x := range candidates {
		switch {
		case x.isParam && x.weight >= iteration:
			kept = append(kept, x) // it may well be dead where the pressure peaks
		case x.weight == 0 && x.share < 0.5, x.weight+iteration/32 < overflow[freed]:
			freed++
		default:
			kept = append(kept, x)
		}
	}
	slices.Reverse(kept)
	return kept
}

// couple adds to the end of b, which has one successor, the stores and reloads
// that turn its own exit state into the successor's entry state.
func (s *spiller) couple(b *il.Block) {
	e := &b.Succs[0]
	if len(e.To.Preds) == 1 && len(e.To.Params) == 0 {
		return
	}
	s.at, s.out, s.line = b, b.Lets, b.Term.Pos
	s.load(s.exit[b.ID])
	var demand [numClasses]int
	expected := s.entry[e.To.ID]
	for _, r := range expected {
		demand[classOf(s.p, r.v)]++
		s.vars[r.v].expected = !r.saved
	}
	for _, v := range s.globals(e.To) {
		if s.vars[v].inRegister && !s.vars[v].expected {
			s.save(v)
		}
	}
	for i, v := range e.Args {
		if !s.p.IsVar(v) {
			continue
		}
		c, state := classOf(s.p, v), &s.vars[v]
		toFrame := s.vars[e.To.Params[i]].inFrame
		switch {
		case !state.inRegister || state.constant != il.None && toFrame:
			e.Args[i] = s.inFrame(v)
		case toFrame && (state.saved || demand[c] >= s.regs[c].Len()):
			s.save(v)
			e.Args[i] = s.inFrame(v)
		case toFrame:
			demand[c]++
		}
	}
	for _, r := range expected {
		s.vars[r.v].expected = false
		if _, isGlobal := slices.BinarySearch(s.globals(e.To), r.v); isGlobal && !s.vars[r.v].inRegister {
			s.reload(r.v)
		}
	}
	b.Lets = s.out
	s.unload()
}
