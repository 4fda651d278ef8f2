package main

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"minicc/cmd/minicc/blame"
	"minicc/tests/fuzz/program"
)

// The first row of the pass table, and the first whose output the interpreter cannot run.
const (
	firstPass        = "ilgen"
	firstMachinePass = "expand"
)

// interpreterSeconds is the limit for one comparison. The fuel ends it long before.
const interpreterSeconds = 300

// A verdict is what the interpreter says of the IL after some passes.
type verdict struct {
	// fault is a breach of refinement, or undefined behaviour in the IL that the passes start from.
	fault string
	// isComplete is set if the program ran to its end.
	isComplete bool
}

// refine tests that the passes refine the samples' IL, in one optimising configuration, which the turn chooses.
// It returns the failures and the number of samples that ran to their end.
func (w *worker) refine(samples []*sample, turn uint64) (failures []*failure, complete int, err error) {
	configs := slices.DeleteFunc(slices.Clone(w.configs), func(c config) bool { return slices.Contains(c.flags, "-O0") })
	if w.fuel == 0 || len(configs) == 0 {
		return nil, 0, nil
	}
	passes, _ := blame.Passes(w.listPasses())
	passes = passes[:slices.Index(passes, firstMachinePass)]
	for _, s := range samples {
		turn++
		c := configs[turn%uint64(len(configs))].with(s.plan().Flags...)
		if err := program.Write(w.dir, "program.c", s.text); err != nil {
			return nil, 0, err
		}
		v := w.interpret(c, s, blame.LastPortablePass, passes[len(passes)-1])
		if v.fault != "" {
			failures = append(failures, w.firstUnrefined(c, s, passes, v))
		} else if v.isComplete {
			complete++
		}
	}
	return failures, complete, w.ctx.Err()
}

// firstUnrefined bisects the pass table, for a sample that has the given verdict after some of it.
func (w *worker) firstUnrefined(c config, s *sample, passes []string, v verdict) *failure {
	last := len(passes) - 1
	if earlier := w.interpret(c, s, blame.LastPortablePass); earlier.fault != "" {
		last, v = slices.Index(passes, blame.LastPortablePass), earlier
	}
	first := sort.Search(last, func(i int) bool {
		earlier := w.interpret(c, s, passes[i])
		if earlier.fault != "" {
			v = earlier
		}
		return earlier.fault != ""
	})
	return &failure{sample: s, config: c, built: true, breach: v.fault, pass: passes[first]}
}

// interpret compares the IL after each of some passes with the front end's; program.c holds the sample.
func (w *worker) interpret(c config, s *sample, passes ...string) verdict {
	var o outcome
	for _, args := range w.refinementSteps(c, s.sources(), passes...) {
		if o = w.run(interpreterSeconds, append([]string{w.minicc}, args...)...); o.ending != "" {
			return verdict{fault: cmp.Or(strings.TrimSpace(o.stdout+o.stderr), o.ending)}
		}
	}
	if _, undefined, ok := strings.Cut(o.stdout, undefinedWords); ok {
		return verdict{fault: "the front end's IL is stuck: " + strings.TrimSpace(undefined)}
	}
	return verdict{isComplete: strings.Contains(o.stdout, "which is complete")}
}

// undefinedWords is what "minicc il refines" says of an original that is stuck.
const undefinedWords = "which is undefined: "

// refinementSteps returns minicc's arguments for writing the IL of each stage, and for comparing them.
func (o *options) refinementSteps(c config, sources []string, passes ...string) (steps [][]string) {
	compare := []string{"il", "refines", fmt.Sprint("--fuel=", o.fuel)}
	for _, pass := range append([]string{firstPass}, passes...) {
		steps = append(steps, slices.Concat(c.args(), []string{"-fwhole-program", "--emit=il", "--after=" + pass, "-o", pass + ".il"}, sources))
		compare = append(compare, pass+".il")
	}
	return append(steps, compare)
}

// unrefinedScript wants a breach after the same pass. The interpreter itself sees to it
// that cvise makes no program whose behaviour is undefined.
const unrefinedScript = `compile | grep -q '^does not refine'
`

// stuckScript wants IL that is stuck, for a program in which gcc's sanitizers find nothing.
const stuckScript = `compile | grep -q '` + undefinedWords + `' && gcc %s %s $sources -o want -lm && ./want >/dev/null
`
