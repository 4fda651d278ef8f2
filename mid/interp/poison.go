package interp

import (
	"math"
	"slices"

	"minicc/mid/il"
)

// overflows reports whether an operation on x and y, which wraps to result, overflows as a signed one.
func overflows(o operation, x, y, result int64) bool {
	switch o.op {
	case il.Add:
		return (x^result)&(y^result) < 0
	case il.Sub:
		return (x^y)&(x^result) < 0
	case il.Neg:
		return x < 0 && result < 0
	case il.Mul:
		return x*y != result || x != 0 && result/x != y || x == -1 && y == math.MinInt64
	case il.Shl:
		return result>>(y&(o.t.Bits()-1)) != x
	}
	return false
}

// passedOn returns the flaws that a scalar operation's result has from its operands.
func (m *machine) passedOn(o operation, args []datum) flaws {
	f := flaws{arbitrary: dependentBits(o, args)}
	for i := range args {
		from := args[i].flawsOrNone()
		f.poison, f.risk = f.poison|from.poison, f.risk|from.risk
		if o.noWrap && args[i].isArbitrary() && !m.AsC {
			f.risk = 1
		}
	}
	return m.excuse(f)
}

// excuse lets a tolerant run forget poison that no bit depends on. All the bits of new poison count as arbitrary.
func (m *machine) excuse(f flaws) flaws {
	if m.Tolerant && f.arbitrary.isZero() {
		return flaws{}
	}
	return f
}

// mayBeUnswitched reports whether the branch of b stands a few blocks before a loop in SSA form, and outside
// it. It may then have been moved out of the loop, above its guard, and a tolerant run takes it to be frozen.
func mayBeUnswitched(p *il.Proc, b *il.Block) bool {
	const reach = 6
	isWithin := func(inner, outer *il.Block) bool {
		for inner != nil && inner != outer {
			inner = inner.Parent
		}
		return inner != nil
	}
	distance := map[*il.Block]int{b: 0}
	for queue := []*il.Block{b}; len(queue) > 0; queue = queue[1:] {
		for _, e := range queue[0].Succs {
			if _, seen := distance[e.To]; !seen && distance[queue[0]] < reach && !isWithin(b, e.To) {
				distance[e.To], queue = distance[queue[0]]+1, append(queue, e.To)
			}
		}
	}
	return slices.ContainsFunc(p.Blocks, func(latch *il.Block) bool {
		return slices.ContainsFunc(latch.Succs, func(e il.Edge) bool { return distance[e.To] > 0 && len(e.Args) > 0 && isWithin(latch, e.To) })
	})
}

func (m *machine) freeze(d datum) datum {
	if d.flaws == nil || d.flaws.poison|d.flaws.risk == 0 {
		return d
	}
	frozen := fromLanes(d.Type, func(i int) datum {
		switch lane := d.lane(i); {
		case d.flaws.poison>>i&1 != 0:
			return m.arbitrary(lane.Value)
		case d.flaws.risk>>i&1 != 0:
			return flawed(lane.Value, flaws{arbitrary: allBits(lane.Type)})
		default:
			return lane
		}
	})
	if !d.Type.IsVector() && d.Type.Size() > 8 { // wider than any lane
		frozen = m.arbitrary(d.Value)
	}
	return frozen.with(d.provenance)
}

// refusePoison is for the operands of a branch, a load, an action or a return. So poison never leaves a procedure's variables.
func (m *machine) refusePoison(operands []datum, op il.Op) {
	for i := range operands {
		f := operands[i].flaws
		if f != nil && f.risk != 0 {
			m.fork("an overflow")
		}
		if f != nil && f.poison != 0 {
			m.stuck("an operand of '%s' is poison, from a signed overflow", op.Info().Name)
		}
	}
}

// checkDivision looks at the flaws of a division's operands. Eval looks at their bits.
func (m *machine) checkDivision(o operation, args []datum) {
	if !o.op.Info().Is(il.Partial) {
		return
	}
	m.refusePoison(args[1:], o.op)
	if divisor := m.decide(&args[1], "a divisor"); divisor == -1 && (o.op == il.DivS || o.op == il.RemS) {
		m.refusePoison(args[:1], o.op)
		m.decide(&args[0], "an overflow")
	}
}
