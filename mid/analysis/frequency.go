package analysis

import "minicc/mid/il"

// Profile estimates how often blocks and edges run, for one run of the entry.
type Profile struct {
	block       []float64
	firstEdge   []int32
	probability []float64
	cold, calls []bool
}

// Block returns the estimated frequency of b.
func (pr *Profile) Block(b *il.Block) float64 { return pr.block[b.ID] }

// Probability returns the chance that b goes on to its successor i.
func (pr *Profile) Probability(b *il.Block, i int) float64 {
	return pr.probability[int(pr.firstEdge[b.ID])+i]
}

// Edge returns the estimated frequency of the edge from b to its successor i.
func (pr *Profile) Edge(b *il.Block, i int) float64 { return pr.Block(b) * pr.Probability(b, i) }

// Cold reports whether b lies on a path that is known to be rare: behind a
// hint, or on the way to abort and its like.
func (pr *Profile) Cold(b *il.Block) bool { return pr.cold[b.ID] }

// The weights of an edge, against 1 for one that nothing is known about. The
// heuristics are those of Ball and Larus.
const (
	coldWeight      = 1.0 / 256
	loopExitWeight  = 1.0 / 7
	equalWeight     = 0.7
	callWeight      = 0.5
	loopEntryWeight = 3

	tripCount          = 8
	remainderTripCount = 2

	// Frequencies stay within these bounds, however long or deep the procedure is.
	minFrequency, maxFrequency = 1e-6, 1e24
)

// Frequencies estimates the profile of p from its shape.
func Frequencies(p *il.Proc, loops *Loops) *Profile {
	n := len(p.Blocks)
	pr := &Profile{block: make([]float64, n), firstEdge: make([]int32, n), cold: make([]bool, n), calls: make([]bool, n)}
	pr.findCold(p)
	pr.probability = make([]float64, 0, 2*n)
	for _, b := range p.Blocks {
		first, total := len(pr.probability), 0.0
		for i := range b.Succs {
			w := pr.weight(p, loops, b, i)
			pr.probability, total = append(pr.probability, w), total+w
		}
		for i := range b.Succs {
			pr.probability[first+i] /= total
		}
		pr.firstEdge[b.ID] = int32(first)
	}
	pr.propagate(loops)
	return pr
}

// findCold marks a block that is bound to end badly when its predecessors had
// another choice, and a block that only cold blocks and hinted edges lead to.
func (pr *Profile) findCold(p *il.Proc) {
	doomed := make([]bool, len(p.Blocks))
	for i := len(p.Blocks) - 1; i >= 0; i-- {
		b := p.Blocks[i]
		doomed[i] = len(b.Succs) > 0
		for j := range b.Succs {
			doomed[i] = doomed[i] && doomed[b.Succs[j].To.ID]
		}
		var callsCold bool
		pr.calls[i], callsCold = findCalls(p, b)
		doomed[i] = doomed[i] || b.Term.Op == il.Trap || b.Term.Op == il.Unreachable || callsCold
	}
	for _, b := range p.Blocks[1:] {
		pr.cold[b.ID] = true
		for _, pred := range b.Preds {
			from := pred.From.ID
			if from < b.ID && !pr.cold[from] && !pred.Edge().Unlikely && (doomed[from] || !doomed[b.ID]) {
				pr.cold[b.ID] = false
			}
		}
	}
}

func findCalls(p *il.Proc, b *il.Block) (some, cold bool) {
	for _, l := range b.Lets {
		if l.Op == il.Call || p.Info(l.Op).Is(il.Leaves) {
			callee := p.Callee(l)
			some, cold = true, cold || callee != nil && callee.Is(il.Cold|il.NoReturn)
		}
	}
	return some, cold
}

func (pr *Profile) weight(p *il.Proc, loops *Loops, b *il.Block, i int) float64 {
	e := &b.Succs[i]
	if e.Unlikely || pr.cold[e.To.ID] && !pr.cold[b.ID] {
		return coldWeight
	}
	if loop := loops.Of(b); loop != nil && !loop.Contains(e.To) {
		return loopExitWeight
	}
	if len(b.Succs) != 2 {
		return 1
	}
	target := e.To
	if len(target.Succs) == 1 && loops.HeadedBy(target) == nil {
		target = target.Succs[0].To
	}
	if loop := loops.HeadedBy(target); loop != nil && !loop.Contains(b) && !target.Remainder {
		return loopEntryWeight
	}
	cond := b.Term.Cond
	if b.Term.Op == il.If {
		if cmp := p.DefBy(b.Term.Args[0], il.Cmp); cmp != nil {
			cond = cmp.Cond
		}
	}
	if i == 1 {
		cond = cond.Negated()
	}
	weight := 1.0
	if cond == il.Eq || cond == il.FEq {
		weight *= equalWeight
	}
	if pr.calls[e.To.ID] && len(e.To.Preds) == 1 {
		weight *= callWeight
	}
	return weight
}

// propagate pushes frequency along the forward edges. A header multiplies what
// enters its loop, and the exits are scaled so that as much leaves as entered.
func (pr *Profile) propagate(loops *Loops) {
	entered, left := make([]float64, len(loops.All)), make([]float64, len(loops.All))
	for _, b := range loops.Order {
		flow := 0.0
		if b.ID == 0 {
			flow = 1
		}
		for _, pred := range b.Preds {
			share := pr.Edge(pred.From, pred.Index) // still zero on an edge that goes backwards
			if loop := outermostLeft(loops, pred.From, b); loop != nil && share > 0 {
				share *= entered[loop.ID] / left[loop.ID]
			}
			flow += share
		}
		flow = max(flow, minFrequency)
		if loop := loops.HeadedBy(b); loop != nil {
			entered[loop.ID] = flow
			if b.Remainder {
				flow *= remainderTripCount
			} else {
				flow *= tripCount
			}
		}
		pr.block[b.ID] = min(flow, maxFrequency)
		for i := range b.Succs {
			if loop := outermostLeft(loops, b, b.Succs[i].To); loop != nil {
				left[loop.ID] += pr.Edge(b, i)
			}
		}
	}
}

// outermostLeft returns the largest loop that an edge leaves, or nil.
func outermostLeft(loops *Loops, from, to *il.Block) *Loop {
	var left *Loop
	for loop := loops.Of(from); loop != nil && !loop.Contains(to); loop = loop.Parent {
		left = loop
	}
	return left
}
