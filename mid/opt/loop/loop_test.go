package loop_test

import (
	"strings"
	"testing"

	"minicc/mid/il"
	"minicc/mid/opt/loop"
	"minicc/mid/opt/loop/looptest"
)

type pass struct {
	name string
	run  looptest.Pass
}

// passes lists the passes in an order that the driver might run them in.
func passes() []pass {
	return []pass{
		{"rotate", loop.Rotate}, {"hoist", loop.Hoist}, {"unswitch", loop.Unswitch}, {"delete", loop.Delete},
		{"unroll-fully", loop.UnrollFully}, {"hoist-bounds", loop.HoistBounds}, {"idioms", loop.RecogniseIdioms}, {"vectorise-nests", loop.VectoriseNests},
		{"vectorise", loop.Vectorise}, {"promote", loop.Promote}, {"unroll-rest", loop.UnrollRest},
		{"widen", loop.Widen}, {"unroll", loop.Unroll},
		{"strength", loop.ReduceStrength},
		{"sink-steps", func(p *il.Proc, _ *loop.Env) bool { return loop.SinkSteps(p) }},
	}
}

func TestPasses(t *testing.T) {
	for _, pass := range passes() {
		if !strings.HasPrefix(pass.name, "vectorise") { // those have their cases in package vector
			looptest.Cases(t, pass.name, pass.run)
		}
	}
}
