package scalar

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// Sink moves a let down to a block that runs less often, if all its uses are there.
//
//	let q = x * y in                  if c then
//	if c then q + 1 else 0     =>       let q = x * y in q + 1
//	                                  else 0
//
// It never moves a let into a loop. A load moves only into a successor, and only
// if nothing after it in its block writes memory.
func Sink(p *il.Proc) bool {
	if len(p.Blocks) < 3 {
		return false
	}
	loops := analysis.FindLoops(p)
	s := &sinker{p: p, loops: loops, profile: analysis.Frequencies(p, loops), users: make([]*il.Block, len(p.Values))}
	arrivals := make([][]*il.Let, len(p.Blocks)) // last first
	changed := false
	// Backwards, so that the uses of a let have found their places before it looks for its own.
	for _, b := range slices.Backward(p.Blocks) {
		s.use(b, b.Term.Args)
		for i := range b.Succs {
			s.use(b, b.Succs[i].Args)
		}
		memoryChanges := false
		for i, l := range slices.Backward(b.Lets) {
			to := s.destination(b, l, memoryChanges)
			if s.use(to, l.Args); to != b {
				arrivals[to.ID], b.Lets[i], changed = append(arrivals[to.ID], l), nil, true
			}
			memoryChanges = memoryChanges || p.IsAction(l)
		}
		b.RemoveLets(func(l *il.Let) bool { return l == nil })
	}
	for id, lets := range arrivals {
		if slices.Reverse(lets); len(lets) > 0 {
			p.Blocks[id].Lets = append(lets, p.Blocks[id].Lets...)
		}
	}
	return opt.Moved(p, changed, nil)
}

// maxClimb bounds a walk up the nesting.
const maxClimb = 32

type sinker struct {
	p       *il.Proc
	loops   *analysis.Loops
	profile *analysis.Profile
	users   []*il.Block // by variable: a block that all its uses so far are nested in
}

func (s *sinker) use(b *il.Block, operands []il.Value) {
	for _, v := range operands {
		around := s.users[v]
		if around == nil {
			around = b
		}
		for steps := 0; !around.Dominates(b); steps++ {
			if around = around.Parent; steps == maxClimb {
				around = s.p.Entry()
			}
		}
		s.users[v] = around
	}
}

// destination returns the best block for l, which is in home.
func (s *sinker) destination(home *il.Block, l *il.Let, memoryChanges bool) *il.Block {
	const worthwhile = 0.9 // of the present frequency
	latest := s.users[l.Dst()]
	isLoad := l.Op == il.Load && !l.Mem.Volatile && !memoryChanges
	if len(l.Outs) != 1 || latest == nil || !home.Dominates(latest) || !s.p.IsPure(l) && !isLoad {
		return home
	}
	best, homeLoop := home, s.loops.Of(home)
	for b, steps := latest, 0; b != home && steps < maxClimb; b, steps = b.Parent, steps+1 {
		loop := s.loops.Of(b)
		switch {
		case loop != nil && !loop.Contains(home) || b.ClosesCycle():
		case isLoad && (b.Parent != home || len(b.Preds) > 1):
		case loop != homeLoop && s.variables(l) > 1: // they would all stay live round the loop's last trip
		case s.profile.Block(b) < worthwhile*s.profile.Block(best):
			best = b
		}
	}
	return best
}

func (s *sinker) variables(l *il.Let) (n int) {
	for _, v := range l.Args {
		n += int(il.Truth(s.p.IsVar(v)))
	}
	return n
}
