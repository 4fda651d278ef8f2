package counters

import (
	"minicc/mid/annot"
	"minicc/mid/check/series"
	"minicc/mid/il"
)

// checkTwins proves by induction that, unless a narrow parameter is poison, its twin is its extension and no poison.
func (c *Checker) checkTwins(twins []annot.Twin) error {
	if c.twins == nil {
		c.twins = map[annot.Twin]bool{}
	}
	clear(c.twins)
	for _, t := range twins {
		c.twins[t] = true
	}
	for _, t := range twins {
		if !c.isInductive(t) {
			return c.at(c.now.Home(t.Wide)).Violates("twins", "%v is not known to be the %v of %v on every trip", t.Wide, t.Extension, t.Narrow)
		}
	}
	return nil
}

func (c *Checker) isInductive(t annot.Twin) bool {
	header := c.now.Home(t.Wide)
	if header == nil || header != c.now.Home(t.Narrow) || c.now.Def(t.Wide) != nil || c.now.Def(t.Narrow) != nil {
		return false
	}
	l := c.after.Around(header)
	if l == nil || l.Header != header || l.Entry.From == nil || l.Back.From == nil {
		return false
	}
	isPassed := func(e *il.Edge) bool { return c.isTwin(e.Through(t.Wide), e.Through(t.Narrow), t.Extension) }
	stepsAlike := func() bool {
		step, ok := c.after.Step(l, t.Narrow, series.ViewOf(t.Extension))
		sum := c.now.DefBy(l.Back.Edge().Through(t.Wide), il.Add)
		return ok && step.IsConst() && sum != nil && sum.Args[0] == t.Wide && c.now.IsInt(sum.Args[1], step.Const)
	}
	return isPassed(l.Entry.Edge()) && (isPassed(l.Back.Edge()) || stepsAlike())
}

// isTwin reports whether the I64 wide refines the extension of narrow. Sums, products
// and shifts of extensions from at most 32 bits do not overflow, so wide may promise that.
func (c *Checker) isTwin(wide, narrow il.Value, extension il.Op) bool {
	t := c.now.TypeOf(narrow)
	if c.now.TypeOf(wide) != il.I64 || !t.IsInt() || t == il.I64 || extension != il.SExt && extension != il.ZExt {
		return false
	}
	if _, isNumber := c.now.IntValue(narrow); isNumber {
		return c.now.IsInt(wide, c.after.Of(narrow, series.ViewOf(extension)).Const)
	}
	twin := annot.Twin{Wide: wide, Narrow: narrow, Extension: extension}
	is, known := c.twins[twin]
	if !known {
		is = c.computesTwin(c.now.Def(wide), narrow, extension)
		c.twins[twin] = is
	}
	return is
}

func (c *Checker) computesTwin(wide *il.Let, v il.Value, extension il.Op) bool {
	if wide != nil && wide.Op == extension {
		return wide.Args[0] == v
	}
	narrow := c.now.Def(v)
	if wide == nil || narrow == nil || wide.Op != narrow.Op || !wide.Op.Is(il.Overflows) || !c.isTwin(wide.Args[0], narrow.Args[0], extension) {
		return false
	}
	if narrow.NoWrap && extension == il.SExt {
		if narrow.Op == il.Shl {
			count, isConst := c.now.IntValue(narrow.Args[1])
			return isConst && c.now.IsInt(wide.Args[1], count&(narrow.Type.Bits()-1))
		}
		return narrow.Op == il.Neg || c.isTwin(wide.Args[1], narrow.Args[1], extension)
	}
	view := series.ViewOf(extension)
	step, isConst := c.after.Distance(c.after.Of(v, view), c.after.Of(narrow.Args[0], view), il.I64)
	return narrow.Op == il.Add && isConst && c.now.IsInt(wide.Args[1], step)
}

// isWidened reports whether now refines old because one is the twin, or the cut twin, of the other.
func (c *Checker) isWidened(old, now il.Value) bool {
	if len(c.twins) == 0 {
		return false
	}
	if x := c.now.Def(old); x != nil && (x.Op == il.SExt || x.Op == il.ZExt) && x.Type == il.I64 {
		return c.isTwin(now, x.Args[0], x.Op)
	}
	cut := c.now.DefBy(now, il.Trunc)
	return cut != nil && cut.Type == c.now.TypeOf(old) && (c.isTwin(cut.Args[0], old, il.SExt) || c.isTwin(cut.Args[0], old, il.ZExt))
}

// comparesTwins reports whether two changes give a comparison the twins of its operands.
func (c *Checker) comparesTwins(x, y change) bool {
	areTwins := func(extension il.Op) bool {
		return c.isTwin(x.now, x.old, extension) && c.isTwin(y.now, y.old, extension)
	}
	return x.let == y.let && x.let.Op == il.Cmp && (areTwins(il.SExt) || !x.let.Cond.IsSigned() && areTwins(il.ZExt)) // the first keeps both orders
}
