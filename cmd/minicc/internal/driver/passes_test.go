package driver

import (
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"testing"

	"minicc/backend/amd64"
	"minicc/frontend/cpp"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
)

// sampleResult is what testdata/passes.c returns, as gcc compiles it.
const sampleResult = 543101

// optimiseSample takes a program that gives most passes something to do through the optimiser.
func optimiseSample(t *testing.T, pl Pipeline) *il.Module {
	t.Helper()
	src, err := os.ReadFile("testdata/passes.c")
	if err != nil {
		t.Fatal(err)
	}
	j, _ := runtimeJob("amd64")
	var sample translation
	if err := j.translateC(&sample, j.CPP, cpp.Source{Name: "passes.c", Text: src}); err != nil {
		t.Fatal(err, sample.log)
	}
	pl.Target, pl.Optimise, pl.Check, pl.StopAfter = amd64.New(amd64.Options{}), true, CheckAll, "optimised"
	pl.Exported = func(name string) bool { return name == "sample" }
	if _, err := pl.Run(sample.module); err != nil {
		t.Fatalf("without %v: %v", pl.Disabled, err)
	}
	return sample.module
}

func TestNoPassDependsOnAnOptionalOne(t *testing.T) {
	rng, optional := rand.New(rand.NewPCG(1, 1)), OptionalPasses()
	for round := range len(optional) + 20 {
		disabled := map[string]bool{}
		for i, name := range optional {
			if i == round || round >= len(optional) && rng.IntN(3) == 0 {
				disabled[name] = true
			}
		}
		got := interp.Call(optimiseSample(t, Pipeline{Disabled: disabled}).Lookup("sample").Proc, interp.Config{Fuel: 1e6}, interp.FromBits(il.I32, 20))
		if got.End != interp.Returned || got.Results[0].Bits() != sampleResult {
			t.Fatalf("without %v: got %v, want %d", disabled, got, sampleResult)
		}
	}
}

func TestEachPassOfTheSampleCanBeSwitchedOff(t *testing.T) {
	all := text.Module(optimiseSample(t, Pipeline{}))
	for _, name := range []string{
		"arguments", "divide", "gather-bytes", "globals", "gvn", "hoist-common", "if-convert", "inline", "inline-indirect",
		"inline-recursion", "internalise", "join-returns", "loads", "merge-stores", "merge-tests", "ranges", "reassociate", "scalarise",
		"simplify", "sink", "states", "stores", "summarise", "switch-tables", "tail-recursion", "thread",
	} {
		if text.Module(optimiseSample(t, Pipeline{Disabled: map[string]bool{name: true}})) == all {
			t.Errorf("the sample is the same without %s", name)
		}
	}
}

func TestNoInlineStopsEveryKindOfInlining(t *testing.T) {
	one := optimiseSample(t, Pipeline{Disabled: map[string]bool{"inline": true}})
	all := optimiseSample(t, Pipeline{Disabled: map[string]bool{"inline": true, "inline-indirect": true, "inline-recursion": true}})
	if text.Module(one) != text.Module(all) {
		t.Error("something was inlined")
	}
}

func TestATaskStartsOnlyAfterThoseItWaitsForSucceed(t *testing.T) {
	waitsFor := [][]int{{}, {}, {0}, {1, 2}, {3}, {2}}
	for threads := 1; threads <= 4; threads++ {
		var mu sync.Mutex
		var done []int
		schedule(threads, waitsFor, func(task int) bool {
			mu.Lock()
			defer mu.Unlock()
			if slices.ContainsFunc(waitsFor[task], func(earlier int) bool { return !slices.Contains(done, earlier) }) {
				t.Errorf("task %d starts after only %v", task, done)
			}
			done = append(done, task)
			return task != 3
		})
		if slices.Sort(done); !slices.Equal(done, []int{0, 1, 2, 3, 5}) {
			t.Errorf("with %d threads the tasks %v ran; want all but 4", threads, done)
		}
	}
}
