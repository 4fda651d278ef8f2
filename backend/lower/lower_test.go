package lower_test

import (
	"math/rand/v2"
	"testing"

	"minicc/backend"
	"minicc/backend/internal/claims"
	"minicc/backend/lower"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt/opttest"
)

// TestSteps shows the module after the step that a claim names. The procedure @f, if there is one, must do what it did before.
func TestSteps(t *testing.T) {
	claims.Check(t, func(t *testing.T, target backend.Target, words []string, module func() *il.Module) string {
		before, after := module(), module()
		lowering := lower.NewModule(target, after)
		steps := map[string]func(*il.Proc){
			"aggregates": func(p *il.Proc) { lower.Aggregates(target, p) },
			"legalize":   func(p *il.Proc) { lowering.Legalize(p) },
			"expand":     func(p *il.Proc) { lower.Labels(p); lower.Switches(p); lowering.Expand(p) },
		}
		for _, p := range after.Procs() {
			steps[words[0]](p)
		}
		if f := before.Lookup("f"); f != nil {
			compare(t, f.Proc, after.Lookup("f").Proc)
		}
		return text.Module(after)
	})
}

func compare(t *testing.T, before, after *il.Proc) {
	rng, complete := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		var args []int64
		for _, param := range before.Sig.Params {
			args = append(args, opttest.Pick(rng, rng.Int64N(70)-2, opttest.SomeNumber(rng, opttest.Boundaries(param.Type))))
		}
		opttest.RefineOn(t, before, after, args...)
		complete += int(il.Truth(interp.Record(opttest.Calling(before, interp.Imperative, args...), 0).IsComplete()))
	}
	if complete < 100 {
		t.Errorf("only %d runs come to a certain end", complete)
	}
}
