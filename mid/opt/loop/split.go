package loop

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// Split runs a loop in pieces if it reads one element of the row that it writes.
//
//	for j in 0..n:                       for each of 0..k, k..k+1, k+1..n:
//	  a[j] = a[j] + a[k]          =>       for j in that range:
//	                                         a[j] = a[j] + a[k]
//
// The element changes on one trip only. In the other two pieces, the run-time
// checks of the vectoriser and of Promote pass, where for the whole loop they never would.
// The trips are the same and in the same order, wherever the cuts fall.
func Split(p *il.Proc, env *Env) bool {
	return rewrite(p, env, 1, func(f *facts, l *form.Loop) bool {
		if len(l.Inner) > 0 || !isCountable(l) || l.Size() > maxVersionedSize {
			return false
		}
		hit, ok := findHit(f, l)
		if !ok {
			return false
		}
		count := f.affine().Count(l)
		if trips, known := count.Trips(); count == nil || known && trips < minSplitTrips {
			return false
		}
		setup := form.Before(l, f.affine())
		split(l, setup, setup.Value(hit), setup.Value(setup.Repeats(count).Offset(1)))
		return true
	})
}

// minSplitTrips is the least count at which three pieces can beat one.
const minSplitTrips = 48

// findHit returns the trip on which a store that walks along a row comes to what an invariant load reads.
func findHit(f *facts, l *form.Loop) (trip affine.Poly, ok bool) {
	var fixed []affine.Poly
	var rows []affine.Series
	for _, let := range l.Lets() {
		if !isAccess(let) {
			continue
		}
		switch series, ok := f.affine().Series(l, let.Args[0], affine.Wrapping); {
		case !ok:
			return trip, false
		case let.Op == il.Load && series.Step.IsZero():
			fixed = append(fixed, series.Start)
		case let.Op == il.Store && let.Type != il.I8 && series.Step.Equal(affine.Constant(let.Type.Size())):
			rows = append(rows, series)
		}
	}
	for _, row := range rows {
		for _, address := range fixed {
			// Only if the two have one base is their distance visibly a number of elements.
			if trip, rest := address.Minus(row.Start).Divide(row.Step); rest.IsZero() && trip.IsSimple() && (trip.Const >= 0 || !trip.IsConst()) {
				return trip, true
			}
		}
	}
	return trip, false
}

// split puts a loop over the pieces around l, which then counts down the trips of one piece.
func split(l *form.Loop, setup *form.Setup, hit, trips il.Value) {
	p := l.Proc
	setup.Commit()
	pieces, between := l.Proc.At(l.Preheader), l.Proc.At(l.Latch)
	pieces.Block, between.Block = p.NewBlock(""), p.NewBlock("")
	for _, param := range l.Header.Params {
		pieces.Block.Params = append(pieces.Block.Params, p.NewVarLike(param))
	}
	resumed, done := slices.Clone(pieces.Block.Params), p.NewVar(il.I64, "")
	pieces.Block.Params = append(pieces.Block.Params, done)
	end := pieces.Select(pieces.Cmp(il.Eq, done, hit), pieces.BinaryInt(il.Add, done, 1), trips)
	end = pieces.Select(pieces.Cmp(il.LtU, done, hit), pieces.Binary(il.MinU, hit, trips), end)
	pieces.Jump(l.Header, append(resumed, pieces.Binary(il.Sub, end, done))...)

	again := il.Edge{To: pieces.Block, Args: append(slices.Clone(l.Back().Args), end)}
	between.End(il.If, []il.Value{between.Cmp(il.Ne, end, trips)}, again, *l.LatchExit())
	*l.LatchExit() = il.Edge{To: between.Block}

	left := p.NewVar(il.I64, "")
	next := l.Proc.At(l.Latch).BinaryInt(il.Add, left, -1)
	form.AddParam(l, left, p.Int(il.I64, 0), next) // the preheader's argument serves as done
	form.ContinueIf(l, il.Ne, next, p.Int(il.I64, 0))
	l.Entry().To = pieces.Block
}
