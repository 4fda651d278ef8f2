package analysis_test

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

// parse returns a nested procedure, and its named blocks.
func parse(t *testing.T, src string) (*il.Proc, map[string]*il.Block) {
	t.Helper()
	p, err := text.ParseProc(src)
	if err != nil {
		t.Fatal(err)
	}
	p.Nest()
	blocks := map[string]*il.Block{}
	for _, b := range p.Blocks {
		blocks[b.Name] = b
	}
	return p, blocks
}

const nest = `
	fun outer (i, s) =
	  fun inner (j, u) =
	    fun step () = if i < n then outer (i + 1, u) else u in
	    if j < m then inner (j + 1, u + j) else step ()
	  in inner (0, s)
	in outer (0, 0)`

func TestLoopsNest(t *testing.T) {
	p, blocks := parse(t, nest)
	loops := analysis.FindLoops(p)
	outer, inner := loops.HeadedBy(blocks["outer"]), loops.HeadedBy(blocks["inner"])
	if len(loops.All) != 2 || outer == nil || inner == nil || inner.Parent != outer || inner.Depth != 2 {
		t.Fatalf("found %d loops: outer %+v, inner %+v", len(loops.All), outer, inner)
	}
	if step := blocks["step"]; loops.Of(step) != outer || inner.Contains(step) || !outer.Contains(inner.Header) {
		t.Error("step is not in the outer loop alone")
	}
	if len(outer.Exits()) != 1 || len(inner.Exits()) != 1 {
		t.Errorf("the loops have %d and %d exits", len(outer.Exits()), len(inner.Exits()))
	}
}

func TestCycleWithTwoEntriesIsNoLoop(t *testing.T) {
	p, _ := parse(t, `
		fun f (x) = if x then g (x - 1) else 0
		and g (y) = if y then f (y - 1) else 1
		in if n then f (n) else g (m)`)
	if loops := analysis.FindLoops(p); len(loops.All) != 0 || len(loops.Order) != len(p.Blocks) {
		t.Errorf("found %d loops, and ordered %d of %d blocks", len(loops.All), len(loops.Order), len(p.Blocks))
	}
}

func TestAsMuchLeavesALoopAsEntersIt(t *testing.T) {
	p, blocks := parse(t, nest)
	profile := analysis.Frequencies(p, analysis.FindLoops(p))
	outer, inner, step := profile.Block(blocks["outer"]), profile.Block(blocks["inner"]), profile.Block(blocks["step"])
	if outer <= 1 || inner <= outer || math.Abs(step-outer) > 1e-9 {
		t.Errorf("outer runs %g times, inner %g and step %g", outer, inner, step)
	}
}

func TestTheWayToATrapIsCold(t *testing.T) {
	p, blocks := parse(t, `
		fun fail () = trap in
		fun good () = n in
		if n < 0 then fail () else good ()`)
	profile := analysis.Frequencies(p, analysis.FindLoops(p))
	if !profile.Cold(blocks["fail"]) || profile.Cold(blocks["good"]) || profile.Block(blocks["good"]) < 0.99 {
		t.Errorf("fail runs %g times and good %g", profile.Block(blocks["fail"]), profile.Block(blocks["good"]))
	}
}

func TestGlobals(t *testing.T) {
	p, blocks := parse(t, nest)
	globals := analysis.Liveness(p)
	for name, want := range map[string][]string{"outer": {"m", "n"}, "inner": {"i", "m", "n"}, "step": {"i", "m", "n", "u"}} {
		var got []string
		for _, v := range globals[blocks[name].ID] {
			got = append(got, p.Values[v].Name)
		}
		slices.Sort(got)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the globals of %s (-want +got):\n%s", name, diff)
		}
	}
}
