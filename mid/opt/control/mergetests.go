package control

import (
	"cmp"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// MergeTests makes one test of a chain that compares one integer with constants,
// and leaves for one place if any of them hits. The values that hit are a range,
// or else the bits of a mask.
//
//	if c < 48 then no ()                     let i = c - 48 in
//	else if c > 57 then no ()        =>      if leu (i, 9) then yes ()
//	else yes ()                              else no ()
func MergeTests(p *il.Proc) bool {
	var uses []int32
	absorbed := make([]bool, len(p.Blocks))
	changed := false
	for _, b := range p.Blocks {
		first, ok := readTest(p, b)
		for exit := 0; ok && exit < 2 && !absorbed[b.ID]; exit++ {
			if _, ok := readTest(p, b.Succs[1-exit].To); ok && uses == nil {
				uses = p.UseCounts()
			}
			chain := &testChain{p: p, uses: uses, head: b, x: first.x, exit: b.Succs[exit]}
			if chain.follow(first, exit); len(chain.blocks) > 1 && chain.merge() {
				for _, part := range chain.blocks {
					absorbed[part.ID], changed = true, true
				}
			}
		}
	}
	if changed {
		p.Nest()
	}
	return opt.Moved(p, changed, nil)
}

// valueSet is a set of integers, as intervals.
type valueSet []analysis.Interval

// normalised returns the set as the fewest intervals, in ascending order.
func (s valueSet) normalised() valueSet {
	slices.SortFunc(s, func(x, y analysis.Interval) int { return cmp.Compare(x.Lo, y.Lo) })
	var merged valueSet
	for _, r := range s {
		if last := len(merged) - 1; last >= 0 && (r.Lo <= merged[last].Hi || r.Lo-1 == merged[last].Hi) {
			merged[last].Hi = max(merged[last].Hi, r.Hi)
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

// complement returns the other integers of type t than those of a normalised set.
func (s valueSet) complement(t il.Type) (rest valueSet) {
	next := t.Min()
	for _, r := range s {
		if r.Lo > next {
			rest = append(rest, analysis.Interval{Lo: next, Hi: r.Lo - 1})
		}
		if next = r.Hi + 1; r.Hi == t.Max() {
			return rest
		}
	}
	return append(rest, analysis.Interval{Lo: next, Hi: t.Max()})
}

// arc returns the integers of type t from lo up to hi, going round from the greatest to the least if need be.
func arc(t il.Type, lo, hi int64) valueSet {
	if lo, hi = t.Wrap(lo), t.Wrap(hi); lo <= hi {
		return valueSet{{Lo: lo, Hi: hi}}
	}
	return valueSet{{Lo: t.Min(), Hi: hi}, {Lo: lo, Hi: t.Max()}}.normalised()
}

// test is an If that compares x + offset with n.
type test struct {
	x         il.Value
	cond      il.Cond
	offset, n int64
}

func readTest(p *il.Proc, b *il.Block) (t test, ok bool) {
	r, ok := p.RelationOn(il.Pred{From: b})
	if !ok {
		return t, false
	}
	if t.n, ok = p.IntValue(r.Y); ok {
		t.cond = r.Cond
		t.x, t.offset = p.SplitOffset(r.X)
	}
	return t, ok && p.TypeOf(t.x) >= il.I32
}

// takes returns the values of x for which the test takes the successor succ.
func (t test) takes(typ il.Type, succ int) valueSet {
	cond, least, greatest := t.cond, typ.Min(), typ.Max()
	if cond.IsUnsigned() {
		least, greatest = 0, -1
	}
	lo, hi := t.n, t.n
	switch cond {
	case il.Ne, il.LtS, il.LtU, il.GtS, il.GtU:
		cond, succ = cond.Negated(), 1-succ
	}
	if cond == il.LeS || cond == il.LeU {
		lo = least
	} else if cond != il.Eq {
		hi = greatest
	}
	set := arc(typ, lo-t.offset, hi-t.offset)
	if succ == 1 {
		return set.complement(typ)
	}
	return set
}

// testChain is blocks that each test x, and either take exit or go on to the next.
type testChain struct {
	p      *il.Proc
	uses   []int32
	head   *il.Block
	x      il.Value
	exit   il.Edge
	blocks []*il.Block
	hits   valueSet // what takes exit
	past   il.Edge  // where the rest goes
}

func (c *testChain) follow(t test, exit int) {
	const maxTests = 32
	for b := c.head; ; {
		c.blocks, c.hits, c.past = append(c.blocks, b), append(c.hits, t.takes(c.p.TypeOf(c.x), exit)...), b.Succs[1-exit]
		b = c.past.To
		var ok bool
		if t, ok = readTest(c.p, b); !ok || t.x != c.x || len(b.Preds) > 1 || len(c.blocks) == maxTests || !c.onlyTests(b) {
			return
		}
		if exit = slices.IndexFunc(b.Succs, func(e il.Edge) bool { return sameEdge(&e, &c.exit) }); exit < 0 {
			return
		}
	}
}

// onlyTests reports whether b binds nothing but what its test is made of.
func (c *testChain) onlyTests(b *il.Block) bool {
	r, _ := c.p.RelationOn(il.Pred{From: b})
	return len(b.Params) == 0 && !slices.ContainsFunc(b.Lets, func(l *il.Let) bool {
		return l.Dst() != b.Term.Args[0] && (l.Op != il.Add || l.Dst() != r.X) || c.uses[l.Dst()] > 1
	})
}

func (c *testChain) merge() bool {
	const minTestsForMask = 3
	t := c.p.TypeOf(c.x)
	inside, yes, no := c.hits.normalised(), c.exit, c.past
	if len(inside) > 0 && inside[0].Lo == t.Min() {
		inside, yes, no = inside.complement(t), no, yes
	}
	if len(inside) == 0 {
		return false
	}
	lo, hi := inside[0].Lo, inside[len(inside)-1].Hi
	b := c.p.At(c.head)
	switch {
	case len(inside) == 1:
		b.End(il.If, []il.Value{testRange(b, c.x, lo, hi)}, yes, no)
	case len(inside) == 2 && inside[0].Hi == lo && inside[1].Lo == hi && (lo^hi)&((lo^hi)-1) == 0: // they differ in one bit
		b.End(il.If, []il.Value{b.Cmp(il.Eq, b.BinaryInt(il.Or, c.x, lo^hi), b.Int(t, lo|hi))}, yes, no)
	case len(c.blocks) >= minTestsForMask && uint64(hi-lo) < 64:
		testMask(b, c.x, inside, yes, no)
	default:
		return false
	}
	return true
}

// testMask ends the block with a test of whether x is in a set that spans at most 64 values.
func testMask(b *il.Builder, x il.Value, set valueSet, yes, no il.Edge) {
	lo, hi := set[0].Lo, set[len(set)-1].Hi
	if lo > 0 && hi < 64 {
		lo = 0
	}
	var mask int64
	for _, r := range set {
		mask |= (2<<(r.Hi-r.Lo) - 1) << (r.Lo - lo)
	}
	index, near := b.BinaryInt(il.Sub, x, lo), b.NewBlock("")
	b.End(il.If, []il.Value{testRange(b, index, 0, hi-lo)}, il.Edge{To: near}, no)
	b.Block, no.Args = near, slices.Clone(no.Args)
	bit := b.BinaryInt(il.And, b.Binary(il.ShrU, b.Int(il.I64, mask), index), 1)
	b.End(il.If, []il.Value{b.Cmp(il.Ne, bit, b.Int(il.I64, 0))}, yes, no)
}
