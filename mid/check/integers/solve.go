package integers

import (
	"math/bits"

	"minicc/mid/annot"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// solve finds the range that each variable has where it is bound, and reports whether the claims are
// inductive. A block comes after its parent, and after all who apply it unless it closes a cycle.
func (f *Facts) solve(claims []annot.Bound) (inductive bool) {
	f.start(claims)
	for _, b := range f.p.Blocks {
		f.At(b)
		for _, param := range b.Params {
			f.known[param].Range = f.assumed[param]
		}
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				f.known[v].Range = f.anyOf(v)
			}
			if l.Type.IsInt() && len(l.Outs) == 1 {
				f.known[l.Outs[0]].Range = f.result(l)
			}
		}
		for i := range b.Succs {
			if len(b.Succs[i].Args) > 0 && !f.arrive(il.Pred{From: b, Index: i}) {
				return false
			}
		}
	}
	return true
}

func (f *Facts) start(claims []annot.Bound) {
	if f.excluded == nil {
		f.excluded = map[pair]outcomes{}
	}
	f.undo(scope{})
	f.scopes = append(f.scopes[:0], scope{block: f.p.Entry()})
	f.known, f.assumed = shadow.Cleared(f.known, len(f.p.Values)), shadow.Cleared(f.assumed, len(f.p.Values))
	for _, b := range f.p.Blocks {
		isOpen := b.ID == 0 || b.ClosesCycle()
		for _, param := range b.Params {
			if f.assumed[param] = nothing(); isOpen {
				f.assumed[param] = f.anyOf(param)
			}
		}
	}
	for _, c := range claims {
		if home := f.p.Home(c.Param); home != nil && home.ID > 0 && f.p.Def(c.Param) == nil {
			f.assumed[c.Param] = f.anyOf(c.Param).Meet(Range{c.Lo, c.Hi})
		}
	}
}

// arrive passes the arguments of an edge. On one that goes backwards, it is too late to widen a parameter's range.
func (f *Facts) arrive(edge il.Pred) (inductive bool) {
	f.On(edge)
	e := edge.Edge()
	for i, param := range e.To.Params {
		r := f.Range(e.Args[i])
		if e.To.ID <= edge.From.ID && !r.Within(f.assumed[param]) {
			// More may be known of a let's operands than when it ran. They are still those that it had.
			if l := f.p.Def(e.Args[i]); l != nil && l.Type.IsInt() && len(l.Outs) == 1 {
				r = r.Meet(f.result(l))
			}
			if !r.Within(f.assumed[param]) {
				return false
			}
		}
		f.assumed[param] = f.assumed[param].Join(r)
	}
	return true
}

func (f *Facts) anyOf(v il.Value) Range {
	if t := f.p.TypeOf(v); t.IsInt() {
		return Full(t)
	}
	return Full(il.I64)
}

// result bounds the one integer that l binds.
func (f *Facts) result(l *il.Let) Range {
	switch {
	case l.Op == il.Cmp:
		return Range{il.Truth(f.Holds(Tested(l, true))), il.Truth(!f.Holds(Tested(l, false)))}
	case l.Op == il.Select:
		return f.Range(l.Args[1]).Join(f.Range(l.Args[2]))
	case l.Op == il.Freeze || !l.Op.Is(il.Computes) || !f.p.TypeOf(l.Args[0]).IsInt():
		return Full(l.Type)
	}
	r, mayOverflow := f.transfer(l)
	switch {
	case mayOverflow && !l.NoWrap:
		return Full(l.Type)
	case l.Op == il.Mul && l.Args[0] == l.Args[1]:
		return r.Meet(atLeast(0))
	}
	return r
}

func (f *Facts) transfer(l *il.Let) (r Range, mayOverflow bool) {
	x, y := l.Args[0], l.Args[len(l.Args)-1]
	return Transfer(l.Op, l.Type, f.p.TypeOf(x), f.Range(x), f.Range(y))
}

// How far a test is traced back, and the largest Switch that says anything. The passes go no further.
const maxDepth, maxCases = 3, 32

// assumeEdge adds what a run knows that has taken the edge.
func (f *Facts) assumeEdge(edge il.Pred) {
	switch term := edge.From.Term; {
	case term.Op == il.If:
		f.assumeTruth(term.Args[0], edge.Index == 0, maxDepth)
	case term.Op == il.Switch && edge.Index > 0 && len(term.Cases) <= maxCases:
		r := nothing()
		for _, c := range term.Cases {
			if c.Succ == edge.Index {
				r = r.Join(Range{c.Lo, c.Hi})
			}
		}
		f.narrow(term.Args[0], r, maxDepth)
	}
}

func (f *Facts) assumeTruth(v il.Value, truth bool, depth int) {
	f.restrict(v, f.Range(v).given(testOfZero(truth), Only(0)))
	switch l := f.p.Def(v); {
	case l == nil || depth == 0:
	case l.Op == il.Cmp:
		f.assume(Tested(l, truth))
	case l.Op == il.And && truth || l.Op == il.Or && !truth:
		f.assumeTruth(l.Args[0], truth, depth-1)
		f.assumeTruth(l.Args[1], truth, depth-1)
	}
}

func (f *Facts) assume(r il.Relation) {
	if f.p.Values[r.X].Kind != il.Undef && f.p.Values[r.Y].Kind != il.Undef { // the next read of one is another value
		if f.exclude(r.Negated()); r.X == r.Y {
			f.exclude(r.Negated().Swapped())
		}
	}
	if r.Cond.IsFloat() {
		return
	}
	f.narrow(r.X, f.Range(r.X).given(r.Cond, f.Range(r.Y)), maxDepth)
	f.narrow(r.Y, f.Range(r.Y).given(r.Cond.Swapped(), f.Range(r.X)), maxDepth)
	if and := f.p.DefBy(r.X, il.And); and != nil && r.Cond == il.Eq && f.p.IsInt(r.Y, 0) && f.p.IsVar(and.Args[0]) {
		if mask, ok := f.p.IntValue(and.Args[1]); ok {
			known := f.change(and.Args[0])
			known.clearBits = max(known.clearBits, bits.TrailingZeros64(^uint64(mask)))
		}
	}
}

// exclude records that r is false. Both orders agree on whether two values are equal.
func (f *Facts) exclude(r il.Relation) {
	key, cond := pairOf(r)
	old := f.excluded[key]
	signed, unsigned := cond.Outcomes(), cond.Outcomes()
	switch {
	case cond.IsSigned():
		unsigned &= il.Equal
	case cond.IsUnsigned():
		signed &= il.Equal
	}
	f.excluded[key] = outcomes{old.signed | signed, old.unsigned | unsigned}
	f.pairLog = append(f.pairLog, oldOutcomes{key, old})
}

// narrow records that v, which is no poison, lies in r, and what follows for the value that it is made of.
func (f *Facts) narrow(v il.Value, r Range, depth int) {
	r = r.Meet(f.Range(v))
	f.restrict(v, r)
	switch l := f.p.Def(v); {
	case l == nil || depth == 0:
	case l.Op == il.SExt || l.Op == il.ZExt && r.Within(Range{0, f.p.TypeOf(l.Args[0]).Max()}):
		f.narrow(l.Args[0], r, depth-1)
	case l.Op == il.Add && f.p.IsConst(l.Args[1]):
		if difference, mayOverflow := Transfer(il.Sub, l.Type, l.Type, r, f.Range(l.Args[1])); !mayOverflow {
			f.narrow(l.Args[0], difference, depth-1)
		}
	}
}

func (f *Facts) restrict(v il.Value, r Range) {
	if f.p.IsVar(v) && !f.known[v].Within(r) {
		known := f.change(v)
		known.Range = known.Meet(r)
	}
}

// change returns the fact of the variable v, for a change that lasts while the place does.
func (f *Facts) change(v il.Value) *fact {
	f.knownLog = append(f.knownLog, oldFact{v, f.known[v]})
	return &f.known[v]
}
