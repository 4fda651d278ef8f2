package rewrites

import (
	"math"

	"minicc/mid/il"
)

// estimates reports whether now copies a constant that the estimate old may give.
func (c *Checker) estimates(old, now *il.Let) bool {
	if old.Op != il.Overestimate && old.Op != il.Underestimate || old.Type != il.I64 || now.Op != il.Copy {
		return false
	}
	if c.arguments == nil {
		c.arguments = map[il.Value][]il.Value{}
		for _, b := range c.old.Blocks {
			for _, e := range b.Succs {
				for i, v := range e.Args {
					c.arguments[e.To.Params[i]] = append(c.arguments[e.To.Params[i]], v)
				}
			}
		}
	}
	limit, isConstant := c.now.IntValue(now.Args[0])
	b := bounding{Checker: c, isUpper: old.Op == il.Overestimate, limit: limit, assumed: map[il.Value]int64{}}
	return isConstant && (b.within(math.MinInt64, limit) && b.within(math.MaxInt64, limit) || b.holds(old.Args[0], 0))
}

// A bounding proves that sums lie on one side of a limit, as whole numbers, unless they are poison.
type bounding struct {
	*Checker
	isUpper bool
	limit   int64
	// assumed holds, by induction over the run, an offset with which the earlier values of each parameter did.
	assumed map[il.Value]int64
	steps   int
}

func (b *bounding) within(x, limit int64) bool { return x == limit || (x < limit) == b.isUpper }

func exactSum(x, y int64) (sum int64, fits bool) { return x + y, (x+y > x) == (y > 0) }

// holds reports whether v + offset is within the limit.
func (b *bounding) holds(v il.Value, offset int64) bool {
	const mostSteps = 2000
	if b.steps++; b.steps > mostSteps {
		return false
	}
	if n, isConstant := b.old.IntValue(v); isConstant {
		sum, fits := exactSum(n, offset)
		return fits && b.within(sum, b.limit)
	}
	if earlier, isAssumed := b.assumed[v]; isAssumed {
		return b.within(offset, earlier)
	}
	if arguments := b.arguments[v]; arguments != nil {
		b.assumed[v] = offset
		defer delete(b.assumed, v)
		return b.allHold(arguments, offset)
	}
	switch l := b.old.Def(v); {
	case l == nil:
	case l.Op == il.Copy, l.Op == il.MinS && !b.isUpper:
		return b.allHold(l.Args, offset)
	case l.Op == il.Select:
		return b.allHold(l.Args[1:], offset)
	case l.Op == il.MinS:
		return b.holds(l.Args[0], offset) || b.holds(l.Args[1], offset)
	case (l.Op == il.Add || l.Op == il.Sub) && l.NoWrap:
		step, isConstant := b.old.IntValue(l.Args[1])
		if l.Op == il.Sub {
			step = -step
		}
		sum, fits := exactSum(offset, step)
		return isConstant && step != math.MinInt64 && fits && b.holds(l.Args[0], sum)
	}
	return false
}

func (b *bounding) allHold(values []il.Value, offset int64) bool {
	for _, v := range values {
		if !b.holds(v, offset) {
			return false
		}
	}
	return true
}
