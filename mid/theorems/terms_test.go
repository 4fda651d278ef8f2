package theorems

import (
	"flag"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"minicc/mid/check"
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

const (
	ilF = interp.Functional
	ilI = interp.Imperative
)

// A trial is one property on one term.
type trial struct {
	*testing.T
	seed uint64
	seen map[string]uint64
}

// forAllTerms tries a property on each term. So that it does not hold for want
// of cases, at least one term in a hundred must be noted as each of the kinds.
func forAllTerms(t *testing.T, kinds []string, property func(trial, *il.Proc)) {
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
			property(trial{t, seed, seen}, p)
		}()
	}
	t.Log(seen)
	for _, kind := range kinds {
		if seen[kind] < *termCount/100 {
			t.Errorf("only %d of %d terms are of the kind %q", seen[kind], *termCount, kind)
		}
	}
}

func (t trial) note(kind string, is bool) {
	if is {
		t.seen[kind]++
	}
}

// accepts ends the trial if a checker has rejected p.
func (t trial) accepts(err error, p *il.Proc) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v\n%s", err, text.Proc(p))
	}
}

// A reading is a term under one semantics.
type reading struct {
	*il.Proc
	interp.Semantics
}

// run takes the inputs and the results of actions from the world with the given number.
func (r reading) run(world uint64, fuel int64) interp.Outcome {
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
	fuel   = 300
)

// difference returns two traces that tell a and b apart, if some world has them.
// The one that is behind gets far more fuel, so that it cannot agree by diverging.
func (t trial) difference(a, b reading) (x, y interp.Outcome, found bool) {
	isBehind := func(x, y interp.Outcome) bool {
		return x.End == interp.OutOfFuel && (y.End != interp.OutOfFuel || len(x.Trace) < len(y.Trace))
	}
	for world := t.seed * worlds; world < (t.seed+1)*worlds; world++ {
		x, y = a.run(world, fuel), b.run(world, fuel)
		if isBehind(x, y) {
			x = a.run(world, 30*fuel)
			found = isBehind(x, y)
		} else if isBehind(y, x) {
			y = b.run(world, 30*fuel)
			found = isBehind(y, x)
		}
		if found || !x.Agrees(y) || x.End == interp.Stuck {
			return x, y, true
		}
	}
	return x, y, false
}

func (t trial) sameTraces(a, b reading) {
	t.Helper()
	if x, y, found := t.difference(a, b); found {
		t.Fatalf("as %s, %v %v:\n%s\nas %s, %v %v:\n%s", a.Semantics, x.Trace, x, text.Proc(a.Proc), b.Semantics, y.Trace, y, text.Proc(b.Proc))
	}
}

// after returns a copy of p that has been through the given passes.
func after(p *il.Proc, passes ...func(*il.Proc)) *il.Proc {
	p = p.Clone()
	for _, pass := range passes {
		pass(p)
	}
	return p
}

// inSSA returns p as nested IL/F that is renamed apart.
func inSSA(p *il.Proc) *il.Proc { return after(p, ssa.RenameApart, (*il.Proc).Nest) }

// reached returns, by ID, the blocks that b leads to without passing through avoided. They include b only if it is on a cycle.
func reached(p *il.Proc, b, avoided *il.Block) []bool {
	seen := make([]bool, len(p.Blocks))
	for work := []*il.Block{b}; len(work) > 0; work = work[1:] {
		for _, e := range work[0].Succs {
			if work[0] != avoided && !seen[e.To.ID] {
				seen[e.To.ID], work = true, append(work, e.To)
			}
		}
	}
	return seen
}

// dominance returns whether a dominates b, by the definition. All blocks must be reachable.
func dominance(p *il.Proc) func(a, b *il.Block) bool {
	without := make([][]bool, len(p.Blocks))
	for _, a := range p.Blocks {
		without[a.ID] = reached(p, p.Entry(), a)
	}
	return func(a, b *il.Block) bool { return a == b || b.ID != 0 && !without[a.ID][b.ID] }
}

// binders returns the blocks that bind each variable, once for each binding.
func binders(p *il.Proc) map[il.Value][]*il.Block {
	blocks := make(map[il.Value][]*il.Block)
	for _, b := range p.Blocks {
		for _, v := range b.Params {
			blocks[v] = append(blocks[v], b)
		}
		for _, l := range b.Lets {
			blocks[l.Dst()] = append(blocks[l.Dst()], b)
		}
	}
	return blocks
}

func rebinds(p *il.Proc) bool {
	for _, blocks := range binders(p) {
		if len(blocks) > 1 {
			return true
		}
	}
	return false
}

func hasMutualRecursion(p *il.Proc) bool {
	return slices.ContainsFunc(p.Blocks, func(f *il.Block) bool {
		fromF := reached(p, f, f.Parent)
		return f.Name != "" && slices.ContainsFunc(p.Blocks, func(g *il.Block) bool {
			return g != f && g.Name != "" && g.Parent == f.Parent && fromF[g.ID] && reached(p, g, f.Parent)[f.ID]
		})
	})
}

// isIrreducible reports whether some loop can be entered other than through its header.
func isIrreducible(p *il.Proc) bool {
	p = after(p, (*il.Proc).Nest)
	dominates := dominance(p)
	return slices.ContainsFunc(p.Blocks, func(b *il.Block) bool {
		return slices.ContainsFunc(b.Succs, func(e il.Edge) bool { return e.To.ID <= b.ID && !dominates(e.To, b) })
	})
}

func TestTheGeneratorMakesEveryKindOfTerm(t *testing.T) {
	kinds := []string{
		"shadowing", "mutual recursion", "irreducible", "unreachable code", "acts", "returns", "diverges silently",
		"diverges with actions", "coherent", "incoherent", "the readings differ",
	}
	forAllTerms(t, kinds, func(t trial, p *il.Proc) {
		t.accepts(check.WellTyped(p), p)
		t.note("shadowing", rebinds(p))
		t.note("mutual recursion", hasMutualRecursion(p))
		t.note("irreducible", isIrreducible(p))
		t.note("unreachable code", slices.Contains(reached(p, p.Entry(), nil)[1:], false))
		t.note("coherent", check.Coherent(p) == nil)
		t.note("incoherent", check.Coherent(p) != nil)
		_, _, differ := t.difference(reading{p, ilF}, reading{p, ilI})
		t.note("the readings differ", differ)
		short, long := reading{p, ilF}.run(t.seed, fuel), reading{p, ilF}.run(t.seed, 2*fuel)
		t.note("acts", len(long.Trace) > 0)
		t.note("returns", long.End == interp.Returned)
		t.note("diverges silently", long.End == interp.OutOfFuel && len(long.Trace) == len(short.Trace))
		t.note("diverges with actions", long.End == interp.OutOfFuel && len(long.Trace) > len(short.Trace))
	})
}

func TestPrintingAndParsingGivesTheSameTerm(t *testing.T) {
	forAllTerms(t, nil, func(t trial, p *il.Proc) {
		for _, p := range []*il.Proc{p, inSSA(p), after(p, ssa.Construct)} {
			printed := text.Proc(p)
			again, err := text.ParseProc(printed)
			t.accepts(err, p)
			if !check.AlphaEquivalent(p, again) || text.Proc(again) != printed {
				t.Fatalf("%s\nis read as\n%s", printed, text.Proc(again))
			}
		}
	})
}
