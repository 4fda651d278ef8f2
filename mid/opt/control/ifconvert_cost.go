package control

import (
	"cmp"
	"slices"

	"minicc/mid/il"
)

// The most instructions that may replace a branch, and one that looks hard to predict.
const ordinaryBudget, erraticBudget = 7, 11

// costOf returns the price of running l on a path that does not need it, if that is allowed.
func (c *ifConverter) costOf(l *il.Let) (cost int, ok bool) {
	switch cost = c.p.Cost(l); {
	case l.Op == il.Load:
		return cost, !l.Mem.Volatile && c.p.IsInsideObject(l.Args[0], l.Type.Size())
	case l.Op.Is(il.Divides):
		k, hasK := c.p.IntValue(l.Args[1])
		_, isPower := il.I64.Log2(k)
		return cost, hasK && k > 1 && isPower
	case cost > 0 && l.Type.IsFloat(): // fewer units can do it
		cost = max(cost, 2)
	}
	return cost, c.p.IsSpeculable(l) && l.Type.HasConstants() && (len(l.Args) == 0 || c.p.TypeOf(l.Args[0]).HasConstants())
}

func (c *ifConverter) pays(b *il.Block, then, otherwise *arm) bool {
	cost, test, leaps := then.cost+otherwise.cost, b.Term.Args[0], 0
	for i, x := range then.exit().Args {
		y := otherwise.exit().Args[i]
		if c.keepsRecord(test, x, y) || c.keepsRecord(test, y, x) || c.wrapsRound(test, x, y) || c.wrapsRound(test, y, x) {
			return false
		}
		if x != y && c.delaysRecurrence(test, then.exit().To.Params[i], x, y) {
			return false
		}
		if x != y && (c.guardsState(test, x, y) || c.guardsState(test, y, x)) {
			return false
		}
		// In a binary search, a guessed branch at least starts the next load early, half of the time.
		if leaps += int(il.Truth(c.leaps(test, x, y) || c.leaps(test, y, x))); leaps > 1 {
			return false
		}
		if cost += c.selectCost(b, x, y); cost > erraticBudget {
			return false
		}
	}
	if x, y := then.access, otherwise.access; x != nil && x.Op == il.Store {
		cost += c.selectCost(b, x.Args[1], y.Args[1])
	}
	return cost <= ordinaryBudget || cost <= erraticBudget && c.looksErratic(test)
}

func (c *ifConverter) selectCost(b *il.Block, x, y il.Value) int {
	t, comparison := c.p.TypeOf(x), c.p.DefBy(b.Term.Args[0], il.Cmp)
	switch {
	case x == y:
		return 0
	case t.IsInt() || t.HasConstants() && c.env.Features.FloatSelect:
		return 2
	case !t.HasConstants() || comparison == nil || c.p.TypeOf(comparison.Args[0]) != t:
	case c.isExtremum(comparison, x, y):
		return 1
	default:
		return 4 // a mask and three logical operations
	}
	return erraticBudget + 1
}

// isExtremum reports whether a choice by the comparison is a minimum or a maximum.
func (c *ifConverter) isExtremum(comparison *il.Let, x, y il.Value) bool {
	return comparison.Cond.Extremum() != il.Invalid && slices.Contains(comparison.Args, x) && slices.Contains(comparison.Args, y)
}

// looksErratic reports whether test looks at the lowest bit of a number, or orders two values from memory.
func (c *ifConverter) looksErratic(test il.Value) bool {
	comparison := c.p.DefBy(test, il.Cmp)
	if mask := c.p.DefBy(test, il.And); comparison == nil {
		return mask != nil && c.p.IsInt(mask.Args[1], 1)
	}
	if comparison.Cond.IsEquality() {
		return c.p.DefBy(comparison.Args[0], il.And) != nil && c.looksErratic(comparison.Args[0])
	}
	return c.p.DefBy(comparison.Args[0], il.Load) != nil && c.p.DefBy(comparison.Args[1], il.Load) != nil
}

// delaysRecurrence reports whether test looks predictable, and itself depends on
// the last trip's choice between x and y. A processor guesses the branch and runs
// ahead, but with a selection each trip would wait for the test of the one before.
func (c *ifConverter) delaysRecurrence(test, chosen, x, y il.Value) bool {
	const tolerable = 4 // cycles
	comparison := c.p.DefBy(test, il.Cmp)
	if c.incoming == nil || comparison == nil || c.looksErratic(test) || c.isExtremum(comparison, x, y) ||
		!comparison.Cond.IsFloat() && !comparison.Cond.IsEquality() && !c.p.IsConst(comparison.Args[1]) {
		return false
	}
	paths := pathTimer{c.p, c.incoming, map[il.Value]int32{chosen: 0}}
	toTest, toX, toY := paths.to(test), paths.to(x), paths.to(y)
	unavoidable := max(0, toX, toY)
	if toX != unrelated && toY != unrelated {
		unavoidable = min(toX, toY)
	}
	return toTest-unavoidable >= tolerable-int32(il.Truth(c.p.TypeOf(x).IsFloat()))
}

// keepsRecord recognises "if a[i] < a[best] then best := i". Records are rarely
// broken, and with a selection each trip would wait for a load in the one before.
func (c *ifConverter) keepsRecord(test, old, candidate il.Value) bool {
	if old == candidate || !c.isCarried(old) {
		return false
	}
	_, load := c.dependsOn(test, old, maxDependence)
	related, _ := c.dependsOn(candidate, old, maxDependence)
	return load != nil && !related
}

// leaps reports whether next moves old, on which the address of the test's next
// load depends, to somewhere that may not be in the cache.
func (c *ifConverter) leaps(test, old, next il.Value) bool {
	const cacheSize = 512 << 10
	if base, _ := c.p.SplitOffset(next); base == old || !c.isCarried(old) {
		return false
	}
	_, load := c.dependsOn(test, old, maxDependence)
	if load == nil {
		return false
	}
	base, _ := c.p.SplitOffset(load.Args[0])
	sum := c.p.DefBy(base, il.Add)
	return sum == nil || !c.p.IsInsideObject(sum.Args[1], 1) || c.p.IsInsideObject(sum.Args[1], cacheSize)
}

// wrapsRound recognises "i := i + 1; if i == n then i := 0", which is rarely taken too.
func (c *ifConverter) wrapsRound(test, next, start il.Value) bool {
	comparison, step := c.p.DefBy(test, il.Cmp), c.p.DefBy(next, il.Add)
	return comparison != nil && step != nil && c.p.IsConst(start) && slices.Contains(comparison.Args, next) &&
		c.p.IsConst(step.Args[1]) && c.isCarried(step.Args[0])
}

// guardsState recognises a test for a special case of the very state that it
// then changes, such as "if k == last then k := 0" or "if x > period then x := x - period".
// Those are easy to predict, and a selection would make each trip wait for the test.
func (c *ifConverter) guardsState(test, next, other il.Value) bool {
	comparison := c.p.DefBy(test, il.Cmp)
	if comparison == nil || c.isExtremum(comparison, next, other) || c.looksErratic(test) || !comparison.Cond.IsEquality() && !c.p.TypeOf(next).IsFloat() {
		return false
	}
	state := next
	for range 2 {
		if l := c.p.Def(state); l != nil && (l.Op == il.Add || l.Op == il.Sub) {
			state = l.Args[0]
		}
	}
	// An integer may have come round the loop by way of a join.
	isState := c.isCarried(state) || c.p.TypeOf(state).IsInt() && int(state) < len(c.home) && c.p.Def(state) == nil && c.home[state] != nil && c.home[state].ID > 0
	depends, _ := c.dependsOn(test, state, maxDependence)
	return isState && depends
}

// isCarried reports whether v is a parameter of a loop.
func (c *ifConverter) isCarried(v il.Value) bool {
	if c.home == nil {
		c.home = c.p.DefBlocks()
	}
	return int(v) < len(c.home) && c.home[v] != nil && c.p.Def(v) == nil && c.home[v].ClosesCycle()
}

const maxDependence = 8

// dependsOn reports whether v is made from source within a few steps, and returns a load among those steps, if any.
func (c *ifConverter) dependsOn(v, source il.Value, steps int) (depends bool, load *il.Let) {
	l := c.p.Def(v)
	if v == source || l == nil || steps == 0 || c.p.IsAction(l) {
		return v == source, nil
	}
	for _, operand := range l.Args {
		if d, earlier := c.dependsOn(operand, source, steps-1); d {
			depends, load = true, cmp.Or(load, earlier)
		}
	}
	if depends && l.Op == il.Load {
		load = l
	}
	return depends, load
}
