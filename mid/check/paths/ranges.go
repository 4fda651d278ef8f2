package paths

import (
	"minicc/mid/check/integers"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// refines reports whether l may stand for the let old of the old block b: it is the same, or gives
// the same for the values that the operands have there. Where one is poison, so is the old result.
func (c *Checker) refines(b *il.Block, old, l *il.Let) bool {
	if shadow.SameLet(old, l) {
		return true
	}
	if !c.old.IsPure(old) || len(old.Args) == 0 || len(l.Outs) != 1 || l.Dst() != old.Dst() || l.Type != old.Type || l.Mem != old.Mem {
		return false
	}
	f := c.integers.At(b)
	x, y := f.Range(old.Args[0]), f.Range(old.Args[len(old.Args)-1])
	becomes := func(op il.Op, noWrap bool) bool {
		return shadow.SameLet(l, &il.Let{Op: op, Type: old.Type, NoWrap: noWrap, Outs: old.Outs, Args: old.Args})
	}
	switch {
	case l.Op == il.Copy:
		return len(l.Args) == 1 && c.p.TypeOf(l.Args[0]) == l.Type && c.equals(f, old, l.Args[0])
	case old.Op == il.DivS && l.Op == il.ShrS:
		count, isNumber := c.p.IntValue(l.Args[1])
		return isNumber && l.Args[0] == old.Args[0] && 0 <= count && count < l.Type.Bits()-1 &&
			y.Within(integers.Only(1<<count)) && int64(f.ClearBits(l.Args[0])) >= count
	case old.Op == il.DivS && becomes(il.DivU, false), old.Op == il.RemS && becomes(il.RemU, false),
		old.Op == il.SExt && becomes(il.ZExt, false), old.Op == il.UToF && becomes(il.SToF, false):
		return x.IsNatural() && y.IsNatural()
	}
	return old.Op.Is(il.Overflows) && old.Type.IsInt() && becomes(old.Op, true) && f.NeverOverflows(old)
}

// equals reports whether the result of the pure let l is v, or poison.
func (c *Checker) equals(f *integers.Facts, l *il.Let, v il.Value) bool {
	if n, isNumber := c.p.IntValue(v); isNumber && f.Range(l.Dst()).Within(integers.Only(n)) || f.Range(l.Dst()).IsEmpty() {
		return true
	}
	x, y := l.Args[0], l.Args[len(l.Args)-1]
	holds := func(cond il.Cond) bool { return f.Holds(il.Relation{Cond: cond, X: x, Y: y}) }
	switch l.Op {
	case il.Select:
		return v == l.Args[1] && f.Is(x, true) || v == l.Args[2] && f.Is(x, false)
	case il.MinS:
		return v == x && holds(il.LeS) || v == y && holds(il.GeS)
	case il.MaxS:
		return v == x && holds(il.GeS) || v == y && holds(il.LeS)
	case il.Abs:
		return v == x && f.Range(x).IsNatural()
	case il.RemS, il.RemU:
		return v == x && f.Range(x).IsNatural() && holds(il.LtS)
	case il.And:
		mask := f.Range(y)
		return v == x && mask.Lo == mask.Hi && mask.Lo&(mask.Lo+1) == 0 && f.Range(x).Within(integers.Range{Hi: mask.Lo})
	case il.SExt, il.ZExt:
		kept, cut := integers.Full(c.old.TypeOf(x)), c.old.DefBy(x, il.Trunc)
		if l.Op == il.ZExt {
			kept = integers.Range{Hi: int64(c.old.TypeOf(x).AllOnes())}
		}
		return cut != nil && v == cut.Args[0] && f.Range(v).Within(kept)
	}
	return false
}

// isTrimmed reports whether l is the Switch of the old block b, without some cases that cannot occur.
func (c *Checker) isTrimmed(b *il.Block, l *il.Let) bool {
	if b.Term.Op != il.Switch || l.Op != il.Switch || l.Args[0] != b.Term.Args[0] {
		return false
	}
	r, kept := c.integers.At(b).Range(l.Args[0]), l.Cases
	for _, old := range b.Term.Cases {
		if len(kept) > 0 && kept[0] == old {
			kept = kept[1:]
		} else if !r.Meet(integers.Range{Lo: old.Lo, Hi: old.Hi}).IsEmpty() {
			return false
		}
	}
	return len(kept) == 0
}

// isIdleDefault reports whether the old edge is the default of a Switch that has another case for each value.
func (c *Checker) isIdleDefault(edge il.Pred) bool {
	term := edge.From.Term
	if term.Op != il.Switch || edge.Index != 0 {
		return false
	}
	left := c.integers.At(edge.From).Range(term.Args[0])
	for _, k := range term.Cases {
		if k.Succ != 0 && k.Lo <= left.Lo && left.Lo <= k.Hi {
			if left.Hi <= k.Hi {
				return true
			}
			left.Lo = k.Hi + 1
		}
	}
	return left.IsEmpty()
}
