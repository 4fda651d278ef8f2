// Package terms lets tests try properties on seeded random terms, and compare their traces.
package terms

import (
	"flag"
	"math/rand/v2"
	"runtime/debug"
	"testing"

	"minicc/mid/il"
	"minicc/mid/il/random"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/ssa"
)

var (
	termCount = flag.Uint64("terms", 500, "how many random terms each property is tried on")
	firstSeed = flag.Uint64("first", 0, "the seed of the first term")
)

// A Trial is one property on one term.
type Trial struct {
	*testing.T
	Seed uint64
	seen map[string]uint64
}

// ForAll tries a property on each term. So that it does not hold for want
// of cases, at least one term in a hundred must be noted as each of the kinds.
func ForAll(t *testing.T, kinds []string, property func(Trial, *il.Proc)) {
	t.Parallel()
	seen := make(map[string]uint64)
	for seed := *firstSeed; seed < *firstSeed+*termCount; seed++ {
		src := random.Term(seed, random.Shape{Size: []int{8, 16, 30, 60, 120}[seed%5], Names: []int{3, 6, 12, 24}[seed%4]})
		p, err := text.ParseProc(src)
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, src)
		}
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					t.Errorf("panic: %v\n%s", cause, debug.Stack())
				}
				if t.Failed() {
					t.Fatalf("seed %d:\n%s", seed, src)
				}
			}()
			property(Trial{t, seed, seen}, p)
		}()
	}
	t.Log(seen)
	for _, kind := range kinds {
		if seen[kind] < *termCount/100 {
			t.Errorf("only %d of %d terms are of the kind %q", seen[kind], *termCount, kind)
		}
	}
}

// Note counts the term as one of a kind, if it is.
func (t Trial) Note(kind string, is bool) {
	if is {
		t.seen[kind]++
	}
}

// Accepts ends the trial if a checker has rejected p.
func (t Trial) Accepts(err error, p *il.Proc) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v\n%s", err, text.Proc(p))
	}
}

// A Reading is a term under one semantics.
type Reading struct {
	*il.Proc
	interp.Semantics
}

// AsF reads p as IL/F.
func AsF(p *il.Proc) Reading { return Reading{p, interp.Functional} }

// AsI reads p as IL/I.
func AsI(p *il.Proc) Reading { return Reading{p, interp.Imperative} }

// Run takes the inputs and the results of actions from the world with the given number.
func (r Reading) Run(world uint64, fuel int64) interp.Outcome {
	inputs := make(map[string]interp.Value)
	for _, v := range r.Entry().Params {
		name, hash := r.Values[v].Name, world
		for _, c := range name {
			hash = 31*hash + uint64(c)
		}
		inputs[name] = interp.Int(rand.New(rand.NewPCG(hash, 1)).Int64N(40) - 8)
	}
	results := rand.New(rand.NewPCG(world, 2))
	extern := func(string, []interp.Value) (int64, bool) { return results.Int64N(40) - 8, true }
	return interp.Term(r.Proc, interp.Config{Semantics: r.Semantics, Fuel: fuel, Extern: extern}, inputs)
}

const (
	worlds = 3
	// Fuel bounds a run.
	Fuel = 300
)

// Difference returns two traces that tell a and b apart, if some world has them.
// The one that is behind gets far more fuel, so that it cannot agree by diverging.
func (t Trial) Difference(a, b Reading) (x, y interp.Outcome, found bool) {
	isBehind := func(x, y interp.Outcome) bool {
		return x.End == interp.OutOfFuel && (y.End != interp.OutOfFuel || len(x.Trace) < len(y.Trace))
	}
	for world := t.Seed * worlds; world < (t.Seed+1)*worlds; world++ {
		x, y = a.Run(world, Fuel), b.Run(world, Fuel)
		if isBehind(x, y) {
			x = a.Run(world, 30*Fuel)
			found = isBehind(x, y)
		} else if isBehind(y, x) {
			y = b.Run(world, 30*Fuel)
			found = isBehind(y, x)
		}
		if found || !x.Agrees(y) || x.End == interp.Stuck {
			return x, y, true
		}
	}
	return x, y, false
}

// SameTraces ends the trial if a and b differ.
func (t Trial) SameTraces(a, b Reading) {
	t.Helper()
	if x, y, found := t.Difference(a, b); found {
		t.Fatalf("as %s, %v %v:\n%s\nas %s, %v %v:\n%s", a.Semantics, x.Trace, x, text.Proc(a.Proc), b.Semantics, y.Trace, y, text.Proc(b.Proc))
	}
}

// After returns a copy of p that has been through the given passes.
func After(p *il.Proc, passes ...func(*il.Proc)) *il.Proc {
	p = p.Clone()
	for _, pass := range passes {
		pass(p)
	}
	return p
}

// InSSA returns p as nested IL/F that is renamed apart.
func InSSA(p *il.Proc) *il.Proc { return After(p, ssa.RenameApart, (*il.Proc).Nest) }
