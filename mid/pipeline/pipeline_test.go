package pipeline_test

import (
	"math/rand/v2"
	"os"
	"testing"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/frontend"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/ilgen"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/pipeline"
)

// sampleResult is what testdata/passes.c returns, as gcc compiles it.
const sampleResult = 543101

// optimiseSample takes a program that gives most passes something to do through the optimiser.
func optimiseSample(t *testing.T, disabled ...string) *il.Module {
	t.Helper()
	src, err := os.ReadFile("testdata/passes.c")
	if err != nil {
		t.Fatal(err)
	}
	log := diag.NewLog(diag.Options{})
	unit := frontend.Compile(syntax.Config{Target: target.AMD64()}, syntax.Source{Name: "passes.c", Text: src}, log)
	if unit == nil {
		t.Fatal(log)
	}
	m := ilgen.Generate(unit, ilgen.Options{}, log)
	for _, p := range m.Procs() {
		p.Nest()
	}
	c := backend.Compiler{Target: amd64.New(amd64.Options{}), Pipeline: pipeline.Pipeline{
		Optimise: true, Disabled: map[string]bool{}, Check: pipeline.CheckAll,
		Exported: func(name string) bool { return name == "sample" }, StopAfter: "optimised",
	}}
	for _, name := range disabled {
		c.Disabled[name] = true
	}
	if _, err := c.Run(m); err != nil {
		t.Fatalf("without %v: %v", disabled, err)
	}
	return m
}

func TestNoPassDependsOnAnOptionalOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	optional := pipeline.Names(pipeline.List(pipeline.Backend{}), func(e pipeline.Entry) bool { return e.Optional })
	for round := range len(optional) + 20 {
		var disabled []string
		for i, name := range optional {
			if i == round || round >= len(optional) && rng.IntN(3) == 0 {
				disabled = append(disabled, name)
			}
		}
		got := interp.Call(optimiseSample(t, disabled...).Lookup("sample").Proc, interp.Config{Fuel: 1e6}, interp.FromBits(il.I32, 20))
		if got.End != interp.Returned || got.Results[0].Bits() != sampleResult {
			t.Fatalf("without %v: got %v, want %d", disabled, got, sampleResult)
		}
	}
}

func TestEachPassOfTheSampleCanBeSwitchedOff(t *testing.T) {
	all := text.Module(optimiseSample(t))
	for _, name := range []string{
		"arguments", "divide", "gather-bytes", "globals", "gvn", "hoist-common", "if-convert", "inline", "inline-indirect",
		"inline-recursion", "internalise", "join-returns", "loads", "merge-stores", "merge-tests", "ranges", "reassociate", "scalarise",
		"simplify", "sink", "states", "stores", "summarise", "switch-tables", "tail-recursion", "thread",
	} {
		if text.Module(optimiseSample(t, name)) == all {
			t.Errorf("the sample is the same without %s", name)
		}
	}
}

func TestNoInlineStopsEveryKindOfInlining(t *testing.T) {
	one := optimiseSample(t, "inline")
	all := optimiseSample(t, "inline", "inline-indirect", "inline-recursion")
	if text.Module(one) != text.Module(all) {
		t.Error("something was inlined")
	}
}
