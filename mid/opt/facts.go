package opt

import (
	"math/bits"

	"minicc/mid/il"
)

// facts walks a procedure from the top of the term down, and knows at each
// point what the branches on the way there imply: an interval for each integer,
// and relations between values. ApplyRanges and ThreadJumps are its clients.
type facts struct {
	p         *il.Proc
	known     []fact // by value
	relations []relation
	undo      []undoFact
	arrived   []interval // by parameter: the join of the arguments seen so far
}

type fact struct {
	interval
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

// walkFacts calls atBlock for each block once its parameters are known. That
// calls learn for each let. Then it calls atEdge, which may be nil, with the facts of each edge.
func walkFacts(p *il.Proc, atBlock func(*facts, *il.Block), atEdge func(*facts, il.Pred)) {
	f := &facts{p: p, known: make([]fact, len(p.Values)), relations: make([]relation, 1, 64), arrived: make([]interval, len(p.Values))}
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
				f.arrived[param] = f.arrived[param].join(f.rangeOf(e.Args[j]))
			}
			if atEdge != nil {
				atEdge(f, il.Pred{From: b, Index: i})
			}
			f.forget(scopeEnd[b.ID])
		}
	}
}

func (f *facts) forget(length int) {
	for ; len(f.undo) > length; f.undo = f.undo[:len(f.undo)-1] {
		last := &f.undo[len(f.undo)-1]
		f.known[last.v] = last.old
	}
}

func (f *facts) change(v il.Value) *fact {
	f.undo = append(f.undo, undoFact{v, f.known[v]})
	return &f.known[v]
}

// rangeOf returns an interval that holds v here. For what is not an integer it means nothing.
func (f *facts) rangeOf(v il.Value) interval {
	switch info := &f.p.Values[v]; {
	case !info.Type.IsInt():
		return interval{}
	case info.Kind == il.Number:
		return interval{info.Bits, info.Bits}
	case int(v) < len(f.known) && f.known[v].bounded:
		return f.known[v].interval
	default:
		return fullInterval(info.Type)
	}
}

// bound records an interval for v. An empty one marks code that never runs, and is ignored.
func (f *facts) bound(v il.Value, r interval) {
	if f.p.IsVar(v) && f.p.TypeOf(v).IsInt() && !r.isEmpty() && r != f.rangeOf(v) {
		known := f.change(v)
		known.interval, known.bounded = r, true
	}
}

func (f *facts) enter(b *il.Block) {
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
				r = r.join(f.rangeAround(pred, param, pred.Edge().Args[i], r))
			}
		}
		f.bound(param, r)
	}
}

// rangeAround bounds the argument that a backward edge passes for param, which starts within first.
func (f *facts) rangeAround(pred il.Pred, param, arg il.Value, first interval) interval {
	t := f.p.TypeOf(param)
	r := f.rangeOf(arg)
	if l := f.p.Def(arg); l != nil {
		r = r.meet(f.evaluate(l))
	}
	rises, falls := f.direction(param, arg)
	if rises {
		r.lo = max(r.lo, first.lo)
	}
	if falls {
		r.hi = min(r.hi, first.hi)
	}
	if c, ok := edgeCondition(f.p, pred); ok && c.x == arg {
		r = r.given(t, c.cond, f.rangeOf(c.y))
	}
	return r
}

// direction tells whether v is never below param, and whether it is never above.
func (f *facts) direction(param, v il.Value) (rises, falls bool) {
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
		step := f.rangeOf(sum.Args[1])
		v, rises, falls = sum.Args[0], rises && step.lo >= 0, falls && step.hi <= 0
	}
	return false, false
}

// condition is a relation between two values.
type condition struct {
	cond il.Cond
	x, y il.Value
}

// edgeCondition returns the comparison that holds on an edge of an If.
func edgeCondition(p *il.Proc, pred il.Pred) (c condition, ok bool) {
	term := pred.From.Term
	if term.Op != il.If {
		return c, false
	}
	cmp := p.DefBy(term.Args[0], il.Cmp)
	if cmp == nil {
		return c, false
	}
	c = condition{cmp.Cond, cmp.Args[0], cmp.Args[1]}
	if pred.Index == 1 {
		c.cond = c.cond.Negated()
	}
	return c, true
}

func (f *facts) assumeEdge(pred il.Pred) {
	const maxCases, depth = 16, 3
	switch term := pred.From.Term; {
	case term.Op == il.If:
		f.assumeTruth(term.Args[0], pred.Index == 0, depth)
	case term.Op == il.Switch && pred.Index > 0 && len(term.Cases) <= maxCases:
		r := noInterval()
		for _, c := range term.Cases {
			if c.Succ == pred.Index {
				r = r.join(interval{c.Lo, c.Hi})
			}
		}
		f.narrow(term.Args[0], r, depth)
	}
}

func (f *facts) assumeTruth(v il.Value, holds bool, depth int) {
	cond := il.Eq
	if holds {
		cond = il.Ne
	}
	f.bound(v, f.rangeOf(v).given(f.p.TypeOf(v), cond, interval{}))
	switch l := f.p.Def(v); {
	case l == nil || depth == 0:
	case l.Op == il.Cmp && holds:
		f.assume(condition{l.Cond, l.Args[0], l.Args[1]})
	case l.Op == il.Cmp:
		f.assume(condition{l.Cond.Negated(), l.Args[0], l.Args[1]})
	case l.Op == il.And && holds || l.Op == il.Or && !holds:
		f.assumeTruth(l.Args[0], holds, depth-1)
		f.assumeTruth(l.Args[1], holds, depth-1)
	}
}

func (f *facts) assume(c condition) {
	const depth = 2
	if masked := f.p.DefBy(c.x, il.And); masked != nil && c.cond == il.Eq && f.p.IsInt(c.y, 0) && f.p.IsVar(masked.Args[0]) {
		if mask, ok := f.p.IntValue(masked.Args[1]); ok {
			known := f.change(masked.Args[0])
			known.zeros = max(known.zeros, uint8(bits.TrailingZeros64(^uint64(mask))))
		}
	}
	for _, side := range [...]condition{c, {c.cond.Swapped(), c.y, c.x}} {
		if !f.p.IsVar(side.x) {
			continue
		}
		known := f.change(side.x)
		f.relations = append(f.relations, relation{side.cond, side.y, known.relation})
		known.relation = int32(len(f.relations) - 1)
		if !c.cond.IsFloat() {
			f.narrow(side.x, f.rangeOf(side.x).given(f.p.TypeOf(side.x), side.cond, f.rangeOf(side.y)), depth)
		}
	}
}

// narrow records that v lies in r, and what follows for the value that v is made of.
func (f *facts) narrow(v il.Value, r interval, depth int) {
	r = r.meet(f.rangeOf(v))
	f.bound(v, r)
	switch l := f.p.Def(v); {
	case l == nil || depth == 0 || r.isEmpty():
	case l.Op == il.SExt || l.Op == il.ZExt && r.within(interval{0, maxInt(f.p.TypeOf(l.Args[0]))}):
		f.narrow(l.Args[0], r, depth-1)
	case l.Op == il.Add:
		if k, ok := f.p.IntValue(l.Args[1]); ok {
			if before, fits := r.minus(l.Type, interval{k, k}); fits {
				f.narrow(l.Args[0], before, depth-1)
			}
		}
	}
}

// outcomes returns the results of a three-way comparison for which cond holds, as a set.
func outcomes(cond il.Cond) (set uint8) {
	const less, equal, greater, unordered = 1, 2, 4, 8
	switch cond {
	case il.Eq, il.FEq:
		return equal
	case il.LtS, il.LtU, il.FLt:
		return less
	case il.GtS, il.GtU, il.FGt:
		return greater
	case il.FLe:
		return less | equal
	case il.FGe:
		return greater | equal
	case il.Ordered:
		return less | equal | greater
	}
	if cond.IsFloat() {
		return (less | equal | greater | unordered) &^ outcomes(cond.Negated())
	}
	return (less | equal | greater) &^ outcomes(cond.Negated())
}

// decide tells whether c holds here.
func (f *facts) decide(c condition) (holds, known bool) {
	const maxRelations = 8
	if !c.cond.IsFloat() {
		if holds, known = f.rangeOf(c.x).decides(f.p.TypeOf(c.x), c.cond, f.rangeOf(c.y)); known {
			return holds, true
		}
		if isEquality(c.cond) && f.p.IsInt(c.y, 0) && isNonNull(&f.p.Values[c.x]) {
			return c.cond == il.Ne, true
		}
	}
	if int(c.x) >= len(f.known) {
		return false, false
	}
	possible := outcomes(c.cond) | outcomes(c.cond.Negated())
	for i, n := f.known[c.x].relation, 0; i != 0 && n < maxRelations; i, n = f.relations[i].next, n+1 {
		r := &f.relations[i]
		switch {
		case r.other != c.y:
		case isEquality(r.cond) || !isEquality(c.cond) && r.cond.IsSigned() == c.cond.IsSigned():
			possible &= outcomes(r.cond)
		case outcomes(r.cond)&outcomes(il.Eq) == 0: // of an order of the other kind, only inequality carries over
			possible &= outcomes(il.Ne)
		}
	}
	holds = possible&outcomes(c.cond) != 0
	return holds, !holds || possible&^outcomes(c.cond) == 0
}

// truth tells whether the integer v is other than zero here.
func (f *facts) truth(v il.Value) (holds, known bool) {
	if r := f.rangeOf(v); r.lo > 0 || r.hi < 0 || r == (interval{}) {
		return r != interval{}, true
	}
	if l := f.p.DefBy(v, il.Cmp); l != nil {
		return f.decide(condition{l.Cond, l.Args[0], l.Args[1]})
	}
	return false, false
}

// learn records the interval of the result of l.
func (f *facts) learn(l *il.Let) {
	if len(l.Outs) == 1 && l.Type.IsInt() {
		f.bound(l.Outs[0], f.evaluate(l))
	}
}

// evaluate returns an interval that holds the integer result of l.
func (f *facts) evaluate(l *il.Let) interval {
	full := fullInterval(l.Type)
	if !f.p.IsPure(l) || len(l.Args) == 0 {
		return full
	}
	if l.Op == il.Cmp {
		if holds, known := f.decide(condition{l.Cond, l.Args[0], l.Args[1]}); known {
			return interval{truth(holds), truth(holds)}
		}
		return interval{0, 1}
	}
	from := f.p.TypeOf(l.Args[0])
	if !from.IsInt() {
		return full
	}
	x, y := f.rangeOf(l.Args[0]), f.rangeOf(l.Args[len(l.Args)-1])
	switch l.Op {
	case il.Copy, il.SExt:
		return x
	case il.ZExt:
		if x.lo < 0 {
			return interval{0, int64(allOnes(from))}
		}
		return x
	case il.Trunc:
		if x.within(full) {
			return x
		}
	case il.Select:
		return f.rangeOf(l.Args[1]).join(y)
	case il.Add, il.Sub, il.Mul, il.Neg, il.Shl:
		if r, fits := f.arithmetic(l); fits || l.NoWrap {
			return r
		}
	default:
		return nonlinearRange(l.Op, l.Type, x, y)
	}
	return full
}

// arithmetic bounds the results of l that do not overflow, and reports whether that is all of them.
func (f *facts) arithmetic(l *il.Let) (r interval, fits bool) {
	t, x, y := l.Type, f.rangeOf(l.Args[0]), f.rangeOf(l.Args[len(l.Args)-1])
	switch {
	case l.Op == il.Add:
		return x.plus(t, y)
	case l.Op == il.Sub:
		return x.minus(t, y)
	case l.Op == il.Neg:
		return interval{}.minus(t, x)
	case l.Op == il.Mul:
		r, fits = x.times(t, y)
		if l.Args[0] == l.Args[1] {
			r.lo = max(r.lo, 0)
		}
		return r, fits
	case y.within(interval{0, t.Bits() - 2}):
		return x.times(t, interval{1 << y.lo, 1 << y.hi})
	}
	return fullInterval(t), false
}

func nonlinearRange(op il.Op, t il.Type, x, y interval) interval {
	isCount := y.within(interval{0, t.Bits() - 1})
	switch {
	case op == il.And && x.lo >= 0 && y.lo >= 0:
		return interval{0, min(x.hi, y.hi)}
	case (op == il.And || op == il.MinU) && y.lo >= 0:
		return interval{0, y.hi}
	case (op == il.And || op == il.MinU || op == il.RemU || op == il.DivU) && x.lo >= 0 && y.lo <= 0:
		return interval{0, x.hi}
	case (op == il.Or || op == il.Xor) && x.lo >= 0 && y.lo >= 0:
		return interval{0, 1<<bits.Len64(uint64(x.hi|y.hi)) - 1}
	case op == il.MinS:
		return interval{min(x.lo, y.lo), min(x.hi, y.hi)}
	case op == il.MaxS:
		return interval{max(x.lo, y.lo), max(x.hi, y.hi)}
	case (op == il.ShrS || op == il.ShrU && x.lo >= 0) && isCount:
		return interval{min(x.lo>>y.lo, x.lo>>y.hi), max(x.hi>>y.lo, x.hi>>y.hi)}
	case (op == il.ShrS || op == il.ShrU) && x.lo >= 0:
		return interval{0, x.hi}
	case op == il.ShrU && isCount && y.lo > 0:
		return interval{0, int64(allOnes(t) >> y.lo)}
	case (op == il.DivS || op == il.DivU && x.lo >= 0) && y.lo > 0:
		return interval{min(x.lo/y.lo, x.lo/y.hi), max(x.hi/y.lo, x.hi/y.hi)}
	case op == il.DivU && y.lo > 1:
		return interval{0, int64(allOnes(t) / uint64(y.lo))}
	case (op == il.RemU || op == il.RemS && x.lo >= 0) && y.lo >= 0 && y.hi > 0:
		return interval{0, y.hi - 1}
	case op == il.RemS && x.lo >= 0:
		return interval{0, x.hi}
	case op == il.RemS && y.lo >= 0 && y.hi > 0:
		return interval{1 - y.hi, y.hi - 1}
	case op == il.Abs && x.lo > minInt(t):
		return interval{0, max(-x.lo, x.hi)}
	case op == il.Popcount:
		return interval{0, t.Bits()}
	}
	return fullInterval(t)
}
