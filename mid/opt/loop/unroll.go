package loop

import (
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// UnrollFully replaces a loop that makes a few trips, as known at compile time, by its trips.
//
//	fun body (i) =                       i := 0; store (a + i, 0);
//	  store (a + i, 0);           =>     i := i + 8; store (a + i, 0);
//	  if i + 8 < 24 then body (i + 8)    i := i + 8; store (a + i, 0);
//	  else done ()                       done ()
//	in body (0)
//
// The counter becomes a constant in each copy. So do the addresses in a local
// array, which can then be taken apart into variables. Only the
// tests at the latch go, whose outcomes the count gives.
func UnrollFully(p *il.Proc, env *Env) bool { return unrollFully(p, env, true) }

// UnrollRest is UnrollFully for after the vectoriser. It takes the loops that
// were left for that in vain, and the short ones that it has made.
func UnrollRest(p *il.Proc, env *Env) bool { return unrollFully(p, env, false) }

func unrollFully(p *il.Proc, env *Env, leaveRows bool) bool {
	const rounds = 3
	budget, decided := maxUnrolledGrowth+p.Size(), annot.Decisions{}
	return rewrite(p, env, rounds, func(f *facts, l *form.Loop) bool {
		if len(l.Inner) > 0 || l.LatchExit() == nil || l.Size() > maxUnrolledSize {
			return false
		}
		trips, ok := f.affine().Count(l).Trips()
		if !ok || trips > maxUnrolledTrips {
			return false
		}
		growth := int(trips-1) * l.Size()
		if trips > 1 && (growth > budget || !paysToUnroll(f, l, int(trips), leaveRows)) {
			return false
		}
		budget -= growth
		unroll(l, int(trips), decided)
		f.witness = annot.Paths{Decided: decided}
		return true
	})
}

const (
	maxUnrolledTrips = 16
	// maxUnrolledSize bounds the lets that remain of one loop once its counter is folded.
	maxUnrolledSize = 200
	// maxUnrolledGrowth bounds what all loops add, beyond doubling the procedure.
	maxUnrolledGrowth = 800
	// minVectorTrips is the least count at which a loop is better left to the vectoriser.
	minVectorTrips = 8
)

func paysToUnroll(f *facts, l *form.Loop, trips int, leaveRows bool) bool {
	size, branches := 0, len(l.Blocks) > 1
	var indexesFrame, walksMemory bool
	for _, let := range l.Lets() {
		if let.Op == il.Call {
			return false
		}
		if isAccess(let) {
			series, ok := f.affine().Series(l, let.Args[0], affine.Wrapping)
			if ok && !series.Step.IsZero() {
				aliases := f.aliases()
				object := aliases.ObjectOf(let.Args[0])
				indexesFrame = indexesFrame || aliases.InFrame(object) && aliases.IsPrivate(object)
				walksMemory = walksMemory || let.Op == il.Store && series.Step.Equal(affine.Constant(let.Type.Size()))
			}
		} else if _, folds := f.affine().Series(l, let.Dst(), affine.Wrapping); folds {
			continue
		}
		size++
	}
	size = trips * (size + len(l.Blocks) - 2) // the test goes too
	switch {
	case !l.IsHot():
		return trips <= 2 && size <= maxUnrolledSize/8
	case leaveRows && walksMemory && !branches && trips >= minVectorTrips:
		return false
	case indexesFrame:
		return size <= maxUnrolledSize
	}
	return size <= maxUnrolledSize/2
}

func unroll(l *form.Loop, trips int, decided annot.Decisions) {
	exit, into := *l.LatchExit(), l.Entry()
	for k := range trips - 1 {
		trip := form.Duplicate(l)
		into.To = trip.Of(l.Header)
		latch := trip.Of(l.Latch)
		latch.JumpTo(*trip.Back())
		decided[latch] = annot.Decision{Succ: l.BackIndex, Reason: annot.ByCount, Trip: k}
		into = &latch.Succs[0]
	}
	into.To = l.Header
	l.Latch.JumpTo(exit)
	decided[l.Latch] = annot.Decision{Succ: 1 - l.BackIndex, Reason: annot.ByCount, Trip: trips - 1}
}

// Unroll makes a short counted loop test for its end only once in several trips.
//
//	fun body (i) =                       fun twice (i) =
//	  A(i);                       =>       A(i); A(i + 1);
//	  if i + 1 < n then body (i + 1)       if i + 2 != n & -2 then twice (i + 2)
//	  else ...                             else ... body (i + 2)
//
// The trips and their other exits stay in order. The count is frozen, since the
// first trip may leave before the test that reads the limit.
func Unroll(p *il.Proc, env *Env) bool {
	budget := maxUnrolledGrowth + p.Size()/8
	return rewrite(p, env, 1, func(f *facts, l *form.Loop) bool {
		if len(l.Inner) > 0 || !l.IsHot() || !l.IsPlain() || l.LatchExit() == nil || l.HasIrreducibleCycle() {
			return false
		}
		factor, count := unrollFactor(f, l), f.affine().Guess(l)
		if trips, known := count.Trips(); factor < 2 || count == nil || known && trips < 4*factor {
			return false
		}
		setup := form.Before(l, f.affine())
		if budget -= int(factor) * l.Size(); budget < 0 || !setup.Confirm(count) {
			return false
		}
		f.addBatch(unrollBy(setup, count, factor))
		return true
	})
}

// unrollFactor returns how many trips make the counting a small share of the work.
func unrollFactor(f *facts, l *form.Loop) int64 {
	const maxWork, factor = 8, 4
	if slices.ContainsFunc(l.Header.Params, func(v il.Value) bool { return l.Proc.TypeOf(v).IsFloat() }) {
		return 1 // each trip waits for the one before
	}
	work := len(l.Blocks) - 1
	for _, let := range l.Lets() {
		if let.Type.IsVector() || let.Type > il.F64 {
			return 1
		}
		if _, counts := f.affine().Series(l, let.Dst(), affine.Wrapping); !counts && let.Dst() != l.Latch.Term.Args[0] {
			work += min(l.Proc.Cost(let), 2)
		}
	}
	if work > maxWork {
		return 1
	}
	return factor
}

func unrollBy(setup *form.Setup, count *affine.Count, factor int64) annot.Batch {
	l, chunks := setup.Loop, setup.Chunks(count, factor, false)
	var params []il.Value
	resume := slices.Clone(l.Back().Args)
	for i, param := range l.Header.Params {
		// If the old loop works out where to resume, the new one need not keep a counter for it.
		if series, ok := setup.Counter(l, param, affine.Wrapping); ok {
			after := &il.Builder{Proc: l.Proc, Block: chunks.Finish, Line: setup.Line}
			resume[i] = chunks.At(after, series, l.Proc.TypeOf(param), chunks.Covered)
		}
		params = append(params, l.Proc.NewVarLike(param))
		chunks.AddParam(params[i], l.Entry().Args[i], l.Back().Args[i])
	}
	b := &il.Builder{Proc: l.Proc, Block: chunks.Head, Line: l.Latch.Term.Pos}
	for range factor {
		trip := form.Duplicate(l)
		b.Jump(trip.Of(l.Header), params...)
		b.Block, params = trip.Of(l.Latch), trip.Back().Args
	}
	chunks.Install(b.Block, resume)
	return annot.Batch{Way: annot.InTurn, Preheader: l.Preheader, Finish: chunks.Finish}
}
