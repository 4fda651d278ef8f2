package simplify_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt"
	"minicc/mid/opt/opttest"
	"minicc/mid/rule"
	"minicc/tests/toolchain"
)

func load(t *testing.T, pattern string) []*rule.Table {
	set, err := rule.Load(".", pattern)
	toolchain.Check(t, err)
	return set.Tables
}

// A rewriter makes an instance of r. It returns that, what becomes of it, and whether r had a part in that.
// After is nil if the instance is ill typed.
type rewriter func(r *rule.Rule, in *instance) (before, after *il.Proc, fired bool)

// bySimplify runs the table as the compiler does, and has the checker follow it.
func bySimplify(r *rule.Rule, in *instance) (before, after *il.Proc, fired bool) {
	if before = in.procedure(r.Pattern, in.typeNamed("T")); before != nil {
		env := &opt.Env{Legalized: chooseFrom(in, "legalized", false, false, true), Fired: func(name string) { fired = fired || name == r.Name }}
		inAddress := chooseFrom(in, "address", false, true)
		before.Checks.Off = true // most attempts come to nothing
		if after = simplified(before, env, inAddress); fired {
			before.Checks.Off = false
			after = simplified(before, env, inAddress)
		}
	}
	return before, after, fired
}

// byReading takes the result from the rule's text, which must have no words and no condition of soundness.
func byReading(r *rule.Rule, in *instance) (before, after *il.Proc, fired bool) {
	in.exact = true
	if before = in.procedure(r.Pattern, in.typeNamed("T")); before != nil {
		after = in.procedure(r.Result, before.Sig.Results[0])
	}
	return before, after, after != nil
}

// explore looks for instances on which r fires. From each it walks to nearby ones, and steps back
// whenever r does not fire, so it crosses the edge of what is sound if r's conditions let it.
// It returns the number of different instances, and the first that was not refined.
func explore(r *rule.Rule, rewrite rewriter) (instances int, err error) {
	const maxAttempts, steps = 100000, 50
	rng, seen, triedPairs := rand.New(rand.NewPCG(4, 4)), map[string]bool{}, false
	try := func(choices recipe) bool {
		before, after, fired := rewrite(r, newInstance(rng, choices))
		if !fired || err != nil || seen[text.Proc(before)] {
			return fired
		}
		seen[text.Proc(before)] = true
		exhaustiveBits := int64(8)
		isQuick := !slices.ContainsFunc(after.Entry().Lets, func(l *il.Let) bool { return l.NoWrap })
		if isQuick && !triedPairs && slices.Equal(before.Sig.Params, []il.Param{{Type: il.I8}, {Type: il.I8}}) {
			exhaustiveBits, triedPairs = 16, true
		}
		err = opttest.Counterexample(rng, before, after, exhaustiveBits)
		return true
	}
	for attempt, walks := 0, 0; attempt < maxAttempts && walks < *scale*7 && err == nil; attempt++ {
		if choices := (recipe{}); try(choices) {
			walks++
			for range steps {
				if next := choices.nearby(rng); try(next) {
					choices = next
				}
			}
		}
	}
	return len(seen), err
}

func TestEachRuleRefines(t *testing.T) {
	for _, table := range load(t, "*.rules") {
		rewrite := bySimplify
		if table.Name == "update" { // it fires only between a load and a store
			rewrite = byReading
		}
		for _, r := range table.Rules {
			t.Run(r.Name, func(t *testing.T) {
				t.Parallel()
				if instances, err := explore(r, rewrite); err != nil || instances == 0 {
					t.Errorf("%s: fired on %d instances: %v", r.Pos, instances, err)
				}
			})
		}
	}
}

func TestFalseRulesFail(t *testing.T) {
	for _, r := range load(t, "testdata/false.rules")[0].Rules {
		if _, err := explore(r, byReading); err == nil {
			t.Errorf("%s: %s passes", r.Pos, r.Name)
		}
	}
}
