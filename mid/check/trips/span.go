package trips

import (
	"slices"

	"minicc/mid/check/integers"
	"minicc/mid/il"
)

// span bounds the old integer v, unless it is poison. It relies on no branch and no promise not
// to wrap, so it holds in the lanes that a mask leaves out, and of the shares of a sum.
func (c *Checker) span(v il.Value) integers.Range { return c.spanOf(v).Range }

type span struct {
	integers.Range
	sound bool // the value is no poison
}

func (c *Checker) spanOf(v il.Value) span {
	if k, isConst := c.p.IntValue(v); isConst {
		return span{integers.Only(k), true}
	}
	s, known := c.spans[v]
	if known {
		return s
	}
	s.Range = integers.Full(min(c.p.TypeOf(v), il.I64))
	if l := c.p.Def(v); l == nil || !l.Op.Is(il.Computes) {
		s.sound = !c.polys.MayBePoison(v, nil)
	} else {
		x, y, fits := c.spanOf(l.Args[0]), c.spanOf(l.Args[len(l.Args)-1]), false
		switch from := c.p.TypeOf(l.Args[0]); {
		case !l.Type.IsInt():
		case l.Op == il.Cmp:
			s.Range = integers.Range{Hi: 1}
		case l.Op == il.Select:
			s.Range = c.span(l.Args[1]).Join(y.Range)
		case l.Op == il.Freeze && x.sound:
			s.Range = x.Range
		case from.IsInt():
			r, mayOverflow := integers.Transfer(l.Op, l.Type, from, x.Range, y.Range)
			if l.Op == il.Mul && l.Args[0] == l.Args[1] {
				r.Lo = max(r.Lo, 0)
			}
			if l.Op == il.MinU || l.Op == il.MaxU {
				r = r.Meet(x.Join(y.Range))
			}
			if fits = !mayOverflow; fits {
				s.Range = r
			}
		}
		s.sound = l.Op == il.Freeze || (fits || !l.NoWrap) && !slices.ContainsFunc(l.Args, func(v il.Value) bool { return !c.spanOf(v).sound })
	}
	c.spans[v] = s
	return s
}
