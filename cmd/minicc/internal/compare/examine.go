package compare

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// A status says how a program fared.
type status string

const (
	agrees            status = "ok"
	differs           status = "differs"
	notBuilt          status = "does not build"
	timedOut          status = "timed out"
	referenceNotBuilt status = "reference does not build"
	referenceTimedOut status = "reference timed out"
	referenceDiffers  status = "reference differs" // from the first, or from its own first run
)

// The first two compilers.
const (
	miniccIndex   = 0
	baselineIndex = 1 // the reference whose behaviour counts as right
)

const (
	defaultRuns  = 5
	maxRuns      = 50
	enoughTime   = 0.25 // seconds of samples after which defaultRuns will do
	timedBuilds  = 5
	setUpTimeout = 2 * time.Minute
	// leastBuildTimeout keeps a limit that is meant for a short run from cutting off its build.
	leastBuildTimeout = time.Minute
)

// A row is what was found out about one program.
type row struct {
	Name   string `json:"name"`
	Path   string `json:"path"`
	Status status `json:"status"`
	Detail string `json:"detail,omitempty"`
	// Diagnosis says whose fault it is that minicc's executable differs or does not end.
	Diagnosis string   `json:"diagnosis,omitempty"`
	Results   []result `json:"results"` // for each compiler
}

// A result is what one compiler made of a program.
type result struct {
	Compiler string   `json:"compiler"`
	OK       bool     `json:"ok"` // it built, and every run agreed with the baseline's first
	Size     int64    `json:"size,omitempty"`
	Compile  []sample `json:"compile,omitempty"`
	Run      []sample `json:"run,omitempty"`
	Ratios   *ratios  `json:"ratios,omitempty"` // of a reference: minicc's figures over these
}

// A trial is the work on one program.
type trial struct {
	*session
	row
	sources  []string
	prefix   string   // of the executables' paths
	expected *outcome // the baseline's first run
}

// examine builds and runs a program with every compiler. The compilers take turns, in a different
// order each round, so that a change in the machine's speed falls on all alike.
func (s *session) examine(ctx context.Context, p program, prefix string) row {
	t := &trial{session: s, row: row{Name: p.name, Path: p.path, Status: agrees}, prefix: prefix}
	t.sources = append([]string{p.path}, s.extra...)
	for i, c := range s.compilers {
		t.Results = append(t.Results, result{Compiler: c.Name, OK: true})
		defer os.Remove(t.executable(i))
	}
	for round := 0; t.wantsAnotherRound(round) && ctx.Err() == nil; round++ {
		if round < timedBuilds {
			t.inTurn(round, func(i int) { t.buildWith(ctx, i) })
		}
		t.inTurn(round, func(i int) { t.runBuildOf(ctx, i) })
	}
	if t.Status == agrees && t.expected != nil && !t.expected.succeeded() {
		t.Detail = "all end with " + t.expected.ending
	}
	if (t.Status == differs || t.Status == timedOut) && t.diagnosisTime > 0 {
		t.Diagnosis = t.diagnose(ctx)
	}
	return t.row
}

// comparable reports whether there is still something to compare.
func (r *row) comparable() bool { return r.Results[miniccIndex].OK && r.Results[baselineIndex].OK }

func (t *trial) wantsAnotherRound(done int) bool {
	switch {
	case !t.comparable():
		return false
	case t.checkOnly:
		return done < 1
	case t.runs > 0:
		return done < t.runs
	}
	return done < defaultRuns || done < maxRuns && float64(done)*t.expected.took.Wall < enoughTime
}

// inTurn does a step for each compiler that has not failed. Round 0 starts with the baseline.
func (t *trial) inTurn(round int, step func(compiler int)) {
	for n := range t.Results {
		if i := (baselineIndex + round + n) % len(t.Results); t.Results[i].OK && t.comparable() {
			step(i)
		}
	}
}

func (t *trial) executable(compiler int) string { return fmt.Sprintf("%s-%d", t.prefix, compiler) }

// fail takes a compiler out of the trial. A failure of minicc or the baseline ends the trial, so
// it is the one that the row reports.
func (t *trial) fail(compiler int, ofMinicc, ofReference status, detail string) {
	t.Results[compiler].OK = false
	t.Status, t.Detail = ofMinicc, detail
	if compiler != miniccIndex {
		t.Status, t.Detail = ofReference, t.compilers[compiler].Name+": "+detail
	}
}

func (t *trial) buildWith(ctx context.Context, compiler int) {
	r := &t.Results[compiler]
	size, took, err := t.build(ctx, t.compilers[compiler], t.sources, t.executable(compiler), max(t.timeout, leastBuildTimeout))
	if err != nil {
		t.fail(compiler, notBuilt, referenceNotBuilt, err.Error())
		return
	}
	r.Size = size
	if !t.checkOnly {
		r.Compile = append(r.Compile, took)
	}
}

func (s *session) build(ctx context.Context, c compiler, sources []string, executable string, timeout time.Duration) (size int64, took sample, err error) {
	if err := os.RemoveAll(executable); err != nil {
		return 0, took, err
	}
	o := command{args: c.arguments(sources, executable), timeout: timeout}.run(ctx)
	if !o.succeeded() {
		return 0, took, errors.New(o.complaint())
	}
	info, err := os.Stat(executable)
	if err != nil {
		return 0, took, errors.New("the compiler wrote no executable")
	}
	return info.Size(), o.took, nil
}

func (t *trial) runBuildOf(ctx context.Context, compiler int) {
	o := t.execute(ctx, compiler, t.timeout)
	if t.expected == nil {
		t.expected = o
	}
	difference := t.difference(o)
	switch {
	case o.timedOut:
		t.fail(compiler, timedOut, referenceTimedOut, o.ending)
	case !o.ended:
		t.fail(compiler, notBuilt, referenceNotBuilt, o.ending)
	case difference == "":
		if r := &t.Results[compiler]; !t.checkOnly {
			r.Run = append(r.Run, o.took)
		}
	case compiler == baselineIndex || t.difference(t.execute(ctx, baselineIndex, t.timeout)) != "":
		t.fail(baselineIndex, differs, referenceDiffers, "the program behaves differently each time it runs")
	default:
		t.fail(compiler, differs, referenceDiffers, difference)
	}
}

// execute runs a compiler's executable. All of them get the same argv[0], in case they print it.
func (t *trial) execute(ctx context.Context, compiler int, timeout time.Duration) *outcome {
	executable, _ := filepath.Abs(t.executable(compiler))
	c := command{args: []string{executable}, name: t.Name, dir: t.workDir, input: t.input, timeout: timeout}
	if t.emulator != "" {
		c.args, c.name = []string{t.emulator, "-L", t.target.CrossRoot(), "-0", t.Name, executable}, ""
	}
	c.args = slices.Concat(c.args, t.arguments)
	return c.run(ctx)
}

// difference says how a run differs from the expected one, or returns "".
func (t *trial) difference(o *outcome) string {
	if o.ending != t.expected.ending {
		return o.ending + ", not " + t.expected.ending
	}
	if d := o.stdout.difference(&t.expected.stdout); d != "" {
		return "standard output " + d
	}
	if d := o.stderr.difference(&t.expected.stderr); d != "" && !t.ignoreStderr {
		return "standard error " + d
	}
	return ""
}
