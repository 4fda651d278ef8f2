package trips

import (
	"maps"
	"slices"

	"minicc/mid/il"
)

// A sum is a parameter of the header that each trip only combines with other values, by one
// operation that may be regrouped. The new loop has a lane for each trip of a chunk, which takes the
// parameter's place on that trip and so collects a share. The shares are combined in the end.
type sum struct {
	index int // among the header's parameters
	op    il.Op
}

// findSums finds the old parameters for which the new loop has vectors.
func (c *lockstep) findSums() error {
	for _, v := range c.head.Params {
		if param := c.StandsFor[v]; c.p.TypeOf(v).IsVector() && param != il.None {
			for i := range c.p.TypeOf(v).Lanes() {
				c.shares[param] = append(c.shares[param], lane{v, i})
			}
		}
	}
	for i, param := range c.loop.Header.Params {
		shares := c.shares[param]
		if shares == nil {
			continue
		}
		if c.Backwards {
			slices.Reverse(shares)
		}
		op := c.collects(i)
		if op == il.Invalid || len(shares) != c.size || c.isNest() {
			return c.refuse(sumRule, "%v may not be collected in shares", param)
		}
		c.sums = append(c.sums, sum{i, op})
	}
	return nil
}

// collects returns the operation by which the header's parameter with the given index is a sum, or Invalid. It notes the partial results.
func (c *lockstep) collects(index int) il.Op {
	chain, op := map[il.Value]bool{c.loop.Header.Params[index]: true}, il.Invalid
	isPartial := func(v il.Value) bool { return chain[v] }
	for _, b := range c.blocks {
		for i, param := range b.Params {
			for j, pred := range b.Preds {
				if passes := chain[pred.Edge().Args[i]]; b != c.loop.Header && j == 0 {
					chain[param] = passes
				} else if b != c.loop.Header && passes != chain[param] {
					return il.Invalid
				}
			}
		}
		for l := range b.All() {
			if !slices.ContainsFunc(l.Args, isPartial) {
				continue
			}
			chain[l.Dst()] = true
			if l.Op == il.Copy || l.Op == il.Select && !chain[l.Args[0]] && chain[l.Args[1]] && chain[l.Args[2]] {
				continue
			}
			step := c.regroupable(l, chain)
			if step == il.Invalid || op != il.Invalid && op != step {
				return il.Invalid
			}
			op = step
		}
	}
	for i, next := range c.back().Args {
		if chain[next] != (i == index) {
			return il.Invalid
		}
	}
	maps.DeleteFunc(chain, func(_ il.Value, isPartial bool) bool { return !isPartial })
	maps.Copy(c.partial, chain)
	return op
}

// regroupable returns the operation by which l takes a term into a partial result, if the order of the terms makes no difference.
func (c *lockstep) regroupable(l *il.Let, chain map[il.Value]bool) il.Op {
	switch {
	case len(l.Args) != 2 || chain[l.Args[0]] == chain[l.Args[1]]:
	case l.Type.IsInt() && l.Op == il.Sub && chain[l.Args[0]]:
		return il.Add
	case l.Type.IsInt() && l.Op.Is(il.Associative):
		return l.Op
	case (l.Op == il.Min || l.Op == il.Max) && chain[l.Args[1]] && c.p.DefBy(l.Args[0], il.Abs) != nil:
		// A term counts only if it beats the result so far. A NaN does not, and equal magnitudes have equal bits.
		return l.Op
	}
	return il.Invalid
}

// checkSum checks that the shares start from nothing, that each takes its trip, and that total combines them with the first value.
func (c *lockstep) checkSum(s sum, total il.Value) error {
	param, first := c.loop.Header.Params[s.index], c.join.Succs[0].Args[s.index]
	leaves := map[lane]int{{first, 0}: 1}
	for i, share := range c.shares[param] {
		j := slices.Index(c.head.Params, share.v)
		initial, next := lane{c.start.Succs[0].Args[j], share.i}, lane{c.latch.Succs[0].Args[j], share.i}
		isNeutral := false
		switch s.op {
		case il.Add, il.Xor:
			isNeutral = c.is(initial, 0)
		case il.Mul:
			isNeutral = c.is(initial, 1)
		default: // the first value may count many times
			isNeutral = c.on(0).same(initial, first)
		}
		if !isNeutral || !c.on(i).same(next, c.back().Args[s.index]) {
			return c.refuse(sumRule, "a share of %v does not collect what its trip does", param)
		}
		leaves[next]++
	}
	if !c.isTreeOf(lane{total, 0}, s.op, leaves) {
		return c.refuse(sumRule, "%v is not made of the shares of %v and its first value", total, param)
	}
	return nil
}

// isTreeOf reports whether n joins just the given lanes by op, each as often as it is counted.
func (c *lockstep) isTreeOf(n lane, op il.Op, lanes map[lane]int) bool {
	left, count := map[lane]int{}, 0
	for leaf, times := range lanes {
		left[c.term(leaf).lane] += times
		count += times
	}
	var takes func(n lane) bool
	takes = func(n lane) bool {
		x := c.term(n)
		if left[x.lane] > 0 {
			left[x.lane]--
			count--
			return true
		}
		return x.op == op && !x.let.NoWrap && takes(x.args[0]) && takes(x.args[1])
	}
	return takes(n) && count == 0
}
