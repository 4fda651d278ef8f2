package analysis

import (
	"math/bits"

	"minicc/mid/annot"
	"minicc/mid/il"
)

// Facts walks a procedure from the top of the term down, and knows at each
// point what the branches on the way there imply: an interval for each integer,
// and relations between values. ApplyRanges and ThreadJumps are its clients.
type Facts struct {
	p         *il.Proc
	known     []fact // by value
	relations []relation
	undo      []undoFact
	arrived   []Interval // by parameter: the join of the arguments seen so far
	bounds    []annot.Bound
}

type fact struct {
	Interval
	bounded  bool  // the interval is set
	zeros    uint8 // the number of low bits that a test has shown to be clear
	relation int32 // the head of a list in relations
}

// relation says that the value whose list it is in stands in cond to other.
type relation struct {
	cond  il.Cond
	other il.Value
	next  int32
}

type undoFact struct {
	v   il.Value
	old fact
}

// WalkFacts calls atBlock for each block once its parameters are known. That
// calls Learn for each let. Then it calls atEdge, which may be nil, with the facts of each edge.
// It returns what it has found for the parameters of loops, if a checker will want that.
func WalkFacts(p *il.Proc, atBlock func(*Facts, *il.Block), atEdge func(*Facts, il.Pred)) []annot.Bound {
	f := &Facts{p: p, known: make([]fact, len(p.Values)), relations: make([]relation, 1, 64), arrived: make([]Interval, len(p.Values))}
	for i := range f.arrived {
		f.arrived[i] = noInterval()
	}
	scopeEnd := make([]int, len(p.Blocks))
	for _, b := range p.NestingOrder() {
		if b.Parent != nil {
			f.forget(scopeEnd[b.Parent.ID])
			f.enter(b)
		}
		atBlock(f, b)
		scopeEnd[b.ID] = len(f.undo)
		for i, e := range b.Succs {
			if e.To.ID <= b.ID || len(e.To.Preds) == 1 && len(e.Args) == 0 || len(e.Args) == 0 && atEdge == nil {
				continue
			}
			f.assumeEdge(il.Pred{From: b, Index: i})
			for j, param := range e.To.Params {
				f.arrived[param] = f.arrived[param].Join(f.RangeOf(e.Args[j]))
			}
			if atEdge != nil {
				atEdge(f, il.Pred{From: b, Index: i})
			}
			f.forget(scopeEnd[b.ID])
		}
	}
	return f.bounds
}

func (f *Facts) forget(length int) {
	for ; len(f.undo) > length; f.undo = f.undo[:len(f.undo)-1] {
		last := &f.undo[len(f.undo)-1]
		f.known[last.v] = last.old
	}
}

func (f *Facts) change(v il.Value) *fact {
	f.undo = append(f.undo, undoFact{v, f.known[v]})
	return &f.known[v]
}

// RangeOf returns an interval that holds v here. For what is not an integer it means nothing.
func (f *Facts) RangeOf(v il.Value) Interval {
	switch info := &f.p.Values[v]; {
	case !info.Type.IsInt():
		return Interval{}
	case info.Kind == il.Number:
		return Only(info.Bits)
	case int(v) < len(f.known) && f.known[v].bounded:
		return f.known[v].Interval
	default:
		return FullInterval(info.Type)
	}
}

// ClearBits returns the number of low bits of v that a test has shown to be zero.
func (f *Facts) ClearBits(v il.Value) int64 {
	if int(v) >= len(f.known) {
		return 0
	}
	return int64(f.known[v].zeros)
}

// Bound records an interval for v. An empty one marks code that never runs, and is ignored.
func (f *Facts) Bound(v il.Value, r Interval) {
	if f.p.IsVar(v) && f.p.TypeOf(v).IsInt() && !r.IsEmpty() && r != f.RangeOf(v) {
		known := f.change(v)
		known.Interval, known.bounded = r, true
	}
}

func (f *Facts) enter(b *il.Block) {
	if len(b.Preds) == 1 {
		f.assumeEdge(b.Preds[0])
	}
	for i, param := range b.Params {
		if !f.p.TypeOf(param).IsInt() {
			continue
		}
		r := f.arrived[param]
		for _, pred := range b.Preds {
			if pred.From.ID >= b.ID {
				r = r.Join(f.rangeAround(pred, param, pred.Edge().Args[i], r))
			}
		}
		f.Bound(param, r)
		if f.p.IsAudited() && f.known[param].bounded && b.ClosesCycle() {
			f.bounds = append(f.bounds, annot.Bound{Param: param, Lo: r.Lo, Hi: r.Hi})
		}
	}
}

// rangeAround bounds the argument that a backward edge passes for param, which starts within first.
func (f *Facts) rangeAround(pred il.Pred, param, arg il.Value, first Interval) Interval {
	t := f.p.TypeOf(param)
	r := f.RangeOf(arg)
	if l := f.p.Def(arg); l != nil && l.Dst() == arg {
		r = r.Meet(f.evaluate(l))
	}
	rises, falls := f.direction(param, arg)
	if rises {
		r.Lo = max(r.Lo, first.Lo)
	}
	if falls {
		r.Hi = min(r.Hi, first.Hi)
	}
	if c, ok := f.p.RelationOn(pred); ok && c.X == arg {
		r = r.Given(t, c.Cond, f.RangeOf(c.Y))
	}
	return r
}

// direction tells whether v is never below param, and whether it is never above.
func (f *Facts) direction(param, v il.Value) (rises, falls bool) {
	const maxSteps = 4
	rises, falls = true, true
	for range maxSteps {
		if v == param {
			return rises, falls
		}
		sum := f.p.DefBy(v, il.Add)
		if sum == nil || !sum.NoWrap {
			break
		}
		step := f.RangeOf(sum.Args[1])
		v, rises, falls = sum.Args[0], rises && step.Lo >= 0, falls && step.Hi <= 0
	}
	return false, false
}

func (f *Facts) assumeEdge(pred il.Pred) {
	const maxCases, depth = 16, 3
	switch term := pred.From.Term; {
	case term.Op == il.If:
		f.assumeTruth(term.Args[0], pred.Index == 0, depth)
	case term.Op == il.Switch && pred.Index > 0 && len(term.Cases) <= maxCases:
		r := noInterval()
		for _, c := range term.Cases {
			if c.Succ == pred.Index {
				r = r.Join(Interval{c.Lo, c.Hi})
			}
		}
		f.narrow(term.Args[0], r, depth)
	}
}

func (f *Facts) assumeTruth(v il.Value, holds bool, depth int) {
	cond := il.Eq
	if holds {
		cond = il.Ne
	}
	f.Bound(v, f.RangeOf(v).Given(f.p.TypeOf(v), cond, Interval{}))
	switch l := f.p.Def(v); {
	case l == nil || depth == 0:
	case l.Op == il.Cmp && holds:
		f.assume(l.Relation())
	case l.Op == il.Cmp:
		f.assume(l.Relation().Negated())
	case l.Op == il.And && holds || l.Op == il.Or && !holds:
		f.assumeTruth(l.Args[0], holds, depth-1)
		f.assumeTruth(l.Args[1], holds, depth-1)
	}
}

func (f *Facts) assume(c il.Relation) {
	const depth = 2
	if masked := f.p.DefBy(c.X, il.And); masked != nil && c.Cond == il.Eq && f.p.IsInt(c.Y, 0) && f.p.IsVar(masked.Args[0]) {
		if mask, ok := f.p.IntValue(masked.Args[1]); ok {
			known := f.change(masked.Args[0])
			known.zeros = max(known.zeros, uint8(bits.TrailingZeros64(^uint64(mask))))
		}
	}
	for _, side := range [...]il.Relation{c, c.Swapped()} {
		if !f.p.IsVar(side.X) || f.p.Values[side.Y].Kind == il.Undef {
			continue
		}
		known := f.change(side.X)
		f.relations = append(f.relations, relation{side.Cond, side.Y, known.relation})
		known.relation = int32(len(f.relations) - 1)
		if !c.Cond.IsFloat() {
			f.narrow(side.X, f.RangeOf(side.X).Given(f.p.TypeOf(side.X), side.Cond, f.RangeOf(side.Y)), depth)
		}
	}
}

// narrow records that v lies in r, and what follows for the value that v is made of.
func (f *Facts) narrow(v il.Value, r Interval, depth int) {
	r = r.Meet(f.RangeOf(v))
	f.Bound(v, r)
	switch l := f.p.Def(v); {
	case l == nil || depth == 0 || r.IsEmpty():
	case l.Op == il.SExt || l.Op == il.ZExt && r.Within(Interval{0, f.p.TypeOf(l.Args[0]).Max()}):
		f.narrow(l.Args[0], r, depth-1)
	case l.Op == il.Add:
		if k, ok := f.p.IntValue(l.Args[1]); ok {
			if before, fits := r.minus(l.Type, Only(k)); fits {
				f.narrow(l.Args[0], before, depth-1)
			}
		}
	}
}

// Decide tells whether c holds here.
func (f *Facts) Decide(c il.Relation) (holds, known bool) {
	const maxRelations = 8
	if !c.Cond.IsFloat() {
		if holds, known = f.RangeOf(c.X).Decides(f.p.TypeOf(c.X), c.Cond, f.RangeOf(c.Y)); known {
			return holds, true
		}
		if c.Cond.IsEquality() && f.p.IsInt(c.Y, 0) && f.p.Values[c.X].IsNonNull() {
			return c.Cond == il.Ne, true
		}
	}
	if int(c.X) >= len(f.known) {
		return false, false
	}
	possible := c.Cond.Outcomes() | c.Cond.Negated().Outcomes()
	for i, n := f.known[c.X].relation, 0; i != 0 && n < maxRelations; i, n = f.relations[i].next, n+1 {
		r := &f.relations[i]
		switch {
		case r.other != c.Y:
		case r.cond.IsEquality() || !c.Cond.IsEquality() && r.cond.IsSigned() == c.Cond.IsSigned():
			possible &= r.cond.Outcomes()
		case r.cond.Outcomes()&il.Equal == 0: // of an order of the other kind, only inequality carries over
			possible &^= il.Equal
		}
	}
	holds = possible&c.Cond.Outcomes() != 0
	return holds, !holds || possible&^c.Cond.Outcomes() == 0
}

// Truth tells whether the integer v is other than zero here.
func (f *Facts) Truth(v il.Value) (holds, known bool) {
	if r := f.RangeOf(v); r.Lo > 0 || r.Hi < 0 || r == (Interval{}) {
		return r != Interval{}, true
	}
	if l := f.p.DefBy(v, il.Cmp); l != nil {
		return f.Decide(l.Relation())
	}
	return false, false
}

// Learn records the interval of the result of l.
func (f *Facts) Learn(l *il.Let) {
	if len(l.Outs) == 1 && l.Type.IsInt() {
		f.Bound(l.Outs[0], f.evaluate(l))
	}
}

// evaluate returns an interval that holds the integer result of l, unless that is poison.
func (f *Facts) evaluate(l *il.Let) Interval {
	if !f.p.IsPure(l) {
		return FullInterval(l.Type)
	}
	if l.Op == il.Cmp {
		if holds, known := f.Decide(l.Relation()); known {
			return Only(il.Truth(holds))
		}
	}
	if r, fits := IntervalOfLet(f.p, l, f.RangeOf); fits || l.NoWrap {
		return r
	}
	return FullInterval(l.Type)
}
