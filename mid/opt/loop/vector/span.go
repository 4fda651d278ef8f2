package vector

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// maxSpanDepth bounds the lets that are looked at for one span.
const maxSpanDepth = 32

// spanOf bounds the integer v. It takes no branch and no promise not to wrap into
// account, so the bounds also hold in the lanes that a mask leaves out.
func (b *body) spanOf(v il.Value) analysis.Interval { return b.spanAt(v, 0) }

func (b *body) spanAt(v il.Value, depth int) analysis.Interval {
	if n, ok := b.Proc.IntValue(v); ok {
		return analysis.Only(n)
	}
	info := b.value(v)
	if info.span == nil {
		x := analysis.FullInterval(b.Proc.TypeOf(v))
		info.sound = !b.Polys.Poison.May(v)
		if let := b.Proc.Def(v); let != nil && depth < maxSpanDepth {
			operand := func(v il.Value) analysis.Interval { return b.spanAt(v, depth+1) }
			y, fits := analysis.IntervalOfLet(b.Proc, let, operand)
			isSound := fits && !slices.ContainsFunc(let.Args, b.mayBePoison)
			if let.Op == il.Freeze && isSound {
				x = operand(let.Args[0])
			} else if fits {
				x = y
			}
			info.sound = info.sound || isSound
		}
		info.span = &x
	}
	return *info.span
}

// mayBePoison is more exact for a value whose span has been asked for.
func (b *body) mayBePoison(v il.Value) bool { return b.Polys.Poison.May(v) && !b.value(v).sound }
