package scalar

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// timing estimates when each variable is ready, in cycles from the start of a
// trip round its loop, on a processor that runs whatever it can ahead of time.
type timing struct {
	p     *il.Proc
	loops *analysis.Loops
	home  []*il.Block
	ready []int32
}

// previousTrip is when a value from the trip before is ready, at the earliest.
// What depends only on counters and invariants has usually run ahead by then.
const previousTrip = 16

func newTiming(p *il.Proc) *timing {
	t := &timing{p, analysis.FindLoops(p), p.DefBlocks(), make([]int32, len(p.Values))}
	// A first trip tells which parameters come late to the next.
	for _, b := range p.Blocks {
		if len(t.loops.All) > 0 {
			t.enter(b)
			for _, l := range b.Lets {
				t.run(b, l)
			}
		}
	}
	return t
}

func (t *timing) isInvariant(b *il.Block, v il.Value) bool {
	loop := t.loops.Of(b)
	return t.p.IsConst(v) || loop != nil && !loop.Contains(t.home[v])
}

// at returns when v is ready, as seen from b.
func (t *timing) at(b *il.Block, v il.Value) int32 {
	if t.isInvariant(b, v) {
		return 0
	}
	return t.ready[v]
}

// enter times the parameters of b.
func (t *timing) enter(b *il.Block) {
	loop := t.loops.HeadedBy(b)
	times := make([]int32, 0, 16)
	for i, param := range b.Params {
		var latest int32
		for _, pred := range b.Preds {
			switch arg := pred.Edge().Args[i]; {
			case loop == nil:
				latest = max(latest, t.at(b, arg))
			case loop.Contains(pred.From) && !t.isStep(b, param, arg):
				latest = max(latest, previousTrip, t.at(b, arg))
			}
		}
		times = append(times, latest)
	}
	for i, param := range b.Params {
		t.ready[param] = times[i]
	}
}

// isStep reports whether next is param plus an invariant.
func (t *timing) isStep(header *il.Block, param, next il.Value) bool {
	sum := t.p.DefBy(next, il.Add)
	return sum != nil && slices.Contains(sum.Args, param) && slices.ContainsFunc(sum.Args, func(v il.Value) bool { return t.isInvariant(header, v) })
}

// run times the results of l, which is in b.
func (t *timing) run(b *il.Block, l *il.Let) {
	var start int32
	for _, v := range l.Args {
		start = max(start, t.at(b, v))
	}
	for _, v := range l.Outs {
		t.ready[v] = start + t.p.Latency(l)
	}
}
