package scalar

import (
	"math"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// SettleEstimates chooses a constant for each Overestimate and Underestimate: the nearest that
// holds on all paths, or else the most or least of its type. Either is a result that the let may give.
//
//	fun f (x) = overestimate (x - 4)        =>     fun f (x) = 16
//	in if c then f (10) else f (20)                in if c then f (10) else f (20)
func SettleEstimates(p *il.Proc) bool { return settleEstimates(p, true) }

// SettleOwnEstimates leaves those that depend on a parameter of p, which inlining may yet make a constant.
func SettleOwnEstimates(p *il.Proc) bool { return settleEstimates(p, false) }

func settleEstimates(p *il.Proc, all bool) (changed bool) {
	var places map[il.Value]parameterPlace
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if l.Op != il.Overestimate && l.Op != il.Underestimate || l.Type != il.I64 {
				continue
			}
			if places == nil {
				places = parameterPlaces(p)
			}
			e := estimator{p: p, places: places, isOver: l.Op == il.Overestimate, onPath: map[il.Value]int64{}}
			if bound := e.bound(l.Args[0], 0); all || !e.seesParameter {
				l.Become(il.Copy, p.Int(il.I64, bound))
				changed = true
			}
		}
	}
	if changed {
		p.Justify(annot.Rewrites{InPlace: annot.ByEstimating})
	}
	return changed
}

type parameterPlace struct {
	block *il.Block
	index int
}

func parameterPlaces(p *il.Proc) map[il.Value]parameterPlace {
	places := map[il.Value]parameterPlace{}
	for _, b := range p.Blocks {
		for i, v := range b.Params {
			places[v] = parameterPlace{b, i}
		}
	}
	return places
}

// An estimator follows a value back along each path.
type estimator struct {
	p      *il.Proc
	places map[il.Value]parameterPlace
	isOver bool
	// onPath holds the offset with which each parameter is being followed.
	onPath        map[il.Value]int64
	steps         int
	seesParameter bool
}

// worse returns the bound that holds if either does.
func (e *estimator) worse(x, y int64) int64 {
	if e.isOver {
		return max(x, y)
	}
	return min(x, y)
}

// bound returns a bound for v + offset.
func (e *estimator) bound(v il.Value, offset int64) int64 {
	const mostSteps, largestStep = 400, 1 << 48 // so that no sum overflows
	none := e.worse(math.MinInt64, math.MaxInt64)
	if e.steps++; e.steps > mostSteps {
		return none
	}
	if n, isConstant := e.p.IntValue(v); isConstant && (n+offset > n) == (offset > 0) {
		return n + offset
	} else if place, isParameter := e.places[v]; isParameter {
		return e.boundOfParameter(v, place, offset, none)
	}
	switch l := e.p.Def(v); {
	case l == nil:
	case l.Op == il.Copy:
		return e.bound(l.Args[0], offset)
	case l.Op == il.Select:
		return e.worse(e.bound(l.Args[1], offset), e.bound(l.Args[2], offset))
	case l.Op == il.MinS:
		return min(e.bound(l.Args[0], offset), e.bound(l.Args[1], offset))
	case l.Op == il.Add || l.Op == il.Sub:
		if step, isConstant := e.p.IntValue(l.Args[1]); isConstant && l.NoWrap && -largestStep < step && step < largestStep {
			if l.Op == il.Sub {
				step = -step
			}
			return e.bound(l.Args[0], offset+step)
		}
		fallthrough
	default:
		for _, operand := range l.Args { // only to see what it depends on
			if l.Op.Is(il.Computes) {
				e.bound(operand, 0)
			}
		}
	}
	return none
}

func (e *estimator) boundOfParameter(v il.Value, place parameterPlace, offset, none int64) int64 {
	bound := ^none // which any other is worse than
	if earlier, isCycle := e.onPath[v]; isCycle && e.worse(offset, earlier) == earlier {
		return bound // a trip round the loop moves away from the bound
	} else if isCycle {
		return none
	} else if place.block == e.p.Entry() {
		e.seesParameter = true
		return none
	}
	e.onPath[v] = offset
	for _, pred := range place.block.Preds {
		bound = e.worse(bound, e.bound(pred.Edge().Args[place.index], offset))
	}
	delete(e.onPath, v)
	return bound
}
