package lower

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/il"
)

// Switches turns each Switch into a search tree whose leaves are
// comparisons, bit tests and jump tables. A jump table is a Switch on an I64
// that is known to lie between zero and the end of its last case.
func Switches(p *il.Proc) bool {
	var switches []*switchLowering
	for _, b := range p.Blocks {
		if b.Term.Op != il.Switch {
			continue
		}
		s := &switchLowering{Builder: il.Builder{Proc: p, Block: b, Line: b.Term.Pos}, x: b.Term.Args[0], succs: b.Succs, cases: b.Term.Cases}
		s.exhaustive, s.known = b.Succs[0].To.IsStuck(), rangeOf(p, s.x)
		switches = append(switches, s)
	}
	if switches == nil {
		return false
	}
	for _, s := range switches {
		var cases []il.Case
		for _, c := range s.cases {
			c.Lo, c.Hi = max(c.Lo, s.known.Lo), min(c.Hi, s.known.Hi)
			if last := len(cases) - 1; last >= 0 && cases[last].Succ == c.Succ && cases[last].Hi+1 == c.Lo && c.Lo <= c.Hi {
				cases[last].Hi = c.Hi
			} else if c.Lo <= c.Hi && c.Succ != 0 {
				cases = append(cases, c)
			}
		}
		s.search(clusters(cases), s.known)
	}
	p.Nest()
	p.Justify(annot.Moves{JumpTables: true})
	return true
}

type switchLowering struct {
	il.Builder
	x          il.Value
	succs      []il.Edge
	cases      []il.Case
	known      span
	exhaustive bool // some case always applies
}

type span = analysis.Interval

func extent(s span) uint64 { return uint64(s.Hi - s.Lo) }

// A cluster is a run of cases that one leaf of the tree decides.
type cluster []il.Case

func (c cluster) span() span { return span{Lo: c[0].Lo, Hi: c[len(c)-1].Hi} }

const (
	minTableCases  = 4
	entriesPerCase = 8   // the sparsest table that is worth having
	smallTable     = 256 // a table may grow to this size to do without its guard
)

// rangeOf knows of masks and of bytes without a sign. Those with one would only make tables larger.
func rangeOf(p *il.Proc, v il.Value) span {
	ofOperand := func(v il.Value) span {
		if n, ok := p.IntValue(v); ok {
			return analysis.Only(n)
		}
		return analysis.FullInterval(p.TypeOf(v))
	}
	if l := p.Def(v); l != nil && (l.Op == il.And || l.Op == il.ZExt) {
		r, _ := analysis.IntervalOfLet(p, l, ofOperand)
		return r
	}
	return ofOperand(v)
}

// clusters groups the cases greedily into dense runs and single cases.
func clusters(cases []il.Case) []cluster {
	var all []cluster
	for len(cases) > 0 {
		n := 1
		for n < len(cases) && extent(cluster(cases[:n+1]).span()) < max(64, entriesPerCase*uint64(n+1)) {
			n++
		}
		if run := cluster(cases[:n]); n < minTableCases && !run.suitsBitTests() {
			n = 1
		}
		all, cases = append(all, cases[:n]), cases[n:]
	}
	return all
}

// targets returns the successors of a cluster, or the first few of them.
func (c cluster) targets(limit int) []int {
	var targets []int
	for _, one := range c {
		if len(targets) < limit && !slices.Contains(targets, one.Succ) {
			targets = append(targets, one.Succ)
		}
	}
	return targets
}

func (c cluster) suitsBitTests() bool {
	targets := len(c.targets(3))
	return extent(c.span()) < 64 && targets <= 2 && len(c) > 2*targets
}

func (s *switchLowering) edge(succ int) il.Edge {
	e := s.succs[succ]
	e.Args = slices.Clone(e.Args)
	return e
}

// branch goes along e if c holds, and goes on in a new block otherwise.
func (s *switchLowering) branch(c il.Value, e il.Edge) {
	rest := s.NewBlock("")
	s.End(il.If, []il.Value{c}, e, il.Edge{To: rest})
	s.Block = rest
}

func (s *switchLowering) compare(cond il.Cond, x il.Value, n int64) il.Value {
	return s.Cmp(cond, x, s.Int(s.TypeOf(x), n))
}

// search ends the current block with the choice among clusters, for a value within known.
func (s *switchLowering) search(all []cluster, known span) {
	const longestChain = 3
	if len(all) > longestChain {
		half, low := len(all)/2, s.NewBlock("")
		pivot := all[half][0].Lo
		s.branch(s.compare(il.LtS, s.x, pivot), il.Edge{To: low})
		s.search(all[half:], span{Lo: pivot, Hi: known.Hi})
		s.Block = low
		s.search(all[:half], span{Lo: known.Lo, Hi: pivot - 1})
		return
	}
	// The cluster with the most cases is the likeliest.
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b cluster) int { return len(b) - len(a) })
	for i, c := range all {
		covered := c.span()
		if len(all) == 1 && len(c) > 1 && !c.suitsBitTests() && extent(known) < smallTable && !s.exhaustive {
			covered = known
		} else if len(all) == 1 && len(c) > 1 && covered.Lo > 0 && covered.Lo < 4 && (covered.Hi < 64 || !c.suitsBitTests()) {
			covered.Lo = 0 // a few more entries save a subtraction
		}
		if certain := covered == known || s.exhaustive && i == len(all)-1; certain {
			s.decide(c, s.offset(covered.Lo), covered)
			return
		}
		s.guard(c, covered)
	}
	s.End(il.Jump, nil, s.edge(0))
}

func (s *switchLowering) offset(lo int64) il.Value {
	if lo == 0 {
		return s.x
	}
	return s.BinaryInt(il.Add, s.x, -lo)
}

// guard decides c if the value is within covered, and goes on in a new block otherwise.
func (s *switchLowering) guard(c cluster, covered span) {
	if covered.Lo == covered.Hi {
		s.branch(s.compare(il.Eq, s.x, covered.Lo), s.edge(c[0].Succ))
		return
	}
	const manyCases = 12
	index, inside := s.offset(covered.Lo), s.NewBlock("")
	test := s.Block
	s.branch(s.compare(il.LeU, index, int64(extent(covered))), il.Edge{To: inside})
	test.Succs[1].Unlikely = len(c) >= manyCases && !c.suitsBitTests()
	rest := s.Block
	s.Block = inside
	s.decide(c, index, covered)
	s.Block = rest
}

// decide ends the current block for a value that lies index places into covered.
func (s *switchLowering) decide(c cluster, index il.Value, covered span) {
	if len(c) == 1 {
		s.End(il.Jump, nil, s.edge(c[0].Succ))
		return
	}
	index = s.Resize(il.ZExt, il.I64, index)
	if !c.suitsBitTests() {
		s.table(c, index, covered)
		return
	}
	for _, target := range c.targets(2) {
		var mask uint64
		for _, one := range c {
			if one.Succ == target {
				mask |= (2<<(one.Hi-one.Lo) - 1) << (one.Lo - covered.Lo)
			}
		}
		bit := s.BinaryInt(il.And, s.Binary(il.ShrU, s.Int(il.I64, int64(mask)), index), 1)
		s.branch(s.compare(il.Ne, bit, 0), s.edge(target))
	}
	s.End(il.Jump, nil, s.edge(0))
}

func (s *switchLowering) table(c cluster, index il.Value, covered span) {
	var succs []il.Edge
	var cases []il.Case
	position := map[int]int{}
	next := int64(0)
	add := func(hi int64, succ int) {
		if hi < next {
			return
		}
		if _, ok := position[succ]; !ok {
			position[succ], succs = len(succs), append(succs, s.edge(succ))
		}
		cases, next = append(cases, il.Case{Lo: next, Hi: hi, Succ: position[succ]}), hi+1
	}
	for _, one := range c {
		add(one.Lo-covered.Lo-1, 0)
		add(one.Hi-covered.Lo, one.Succ)
	}
	add(covered.Hi-covered.Lo, 0)
	s.End(il.Switch, []il.Value{index}, succs...).Cases = cases
}
