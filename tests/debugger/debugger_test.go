// Package debugger_test steps through programs in gdb, and compares each variable with that in gcc's -O0 build.
package debugger_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"minicc/tests/fuzz/cgen"
	"minicc/tests/fuzz/program"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	firstSeed  = flag.Uint64("seed", 1, "the first generated program")
	programs   = flag.Int("programs", 1, "how many generated programs to step through")
	hits       = flag.Int("hits", 2, "how often to stop on each line")
	everywhere = flag.Bool("everywhere", false, "stop at each instruction, not each statement")
	levels     = flag.String("levels", "-O0 -O2", "the options of each build")
	keep       = flag.String("keep", "", "a folder in which to leave the programs")
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

const (
	sourceName = "program.c"
	// The reference stops so many times as often, since optimised code passes some lines without a stop.
	referenceFactor = 4
	// minShown is the percentage of values that optimised code must show.
	minShown = 50
)

// unsetBool finds the declarations that gcc's pattern fills with 0, which would pass for a value.
var unsetBool = regexp.MustCompile(`(?m)^(\t+_Bool \w+);`)

func TestGeneratedPrograms(t *testing.T) {
	var all totals
	for i := range uint64(*programs) {
		// The C libraries call a program's own malloc at different times.
		if text := cgen.Generate(*firstSeed + i); !strings.Contains(text, `report("allocator:`) {
			t.Run(fmt.Sprint(*firstSeed+i), func(t *testing.T) { all.stepThrough(t, unsetBool.ReplaceAllString(text, "$1 = 0;")) })
		}
	}
	all.check(t)
}

// TestHazards has a function for each way in which an optimisation could falsify a variable.
func TestHazards(t *testing.T) {
	var all totals
	t.Run("hazards", func(t *testing.T) {
		all.stepThrough(t, program.NewLibrary(program.Checksum).Complete(toolchain.Read(t, "testdata/hazards.c")))
	})
	all.check(t)
	for build, found := range all.tallies {
		if found.lostArguments > 0 {
			t.Errorf("%s: %d values of arguments are not shown, though each is used", build, found.lostArguments)
		}
	}
}

// totals has a tally for each target and level.
type totals struct {
	sync.Mutex
	tallies map[string]*tally
}

func (all *totals) add(build string, found tally) {
	all.Lock()
	defer all.Unlock()
	if all.tallies == nil {
		all.tallies = map[string]*tally{}
	}
	if all.tallies[build] == nil {
		all.tallies[build] = &tally{}
	}
	all.tallies[build].add(found)
}

func (all *totals) check(t *testing.T) {
	for build, found := range all.tallies {
		if t.Logf("%s: %v", build, found); found.values == 0 || 100*found.shown < minShown*found.values || found.undecided > found.stops/10 {
			t.Errorf("%s: too little could be compared", build)
		}
	}
}

func (all *totals) stepThrough(t *testing.T, text string) {
	library, body := program.Parts(text)
	head := library + toolchain.Read(t, "testdata/clock.h")
	sources := program.PlanOf(text).Sources(sourceName)
	run := func(t *testing.T, target toolchain.Target, p plan, compile func(dir string)) recording {
		dir := folder(t)
		toolchain.Check(t, program.Write(dir, sourceName, head+body))
		compile(dir)
		executable := filepath.Join(dir, "a.out")
		p.Places = findPlaces(t, executable, strings.Count(head, "\n")+1, p.IsReference)
		return record(t, target, executable, p)
	}
	// The programs compute the same on both targets, so one reference serves.
	host := toolchain.Targets()[slices.IndexFunc(toolchain.Targets(), func(target toolchain.Target) bool { return target.IsNative() })]
	judge, factor := compare, referenceFactor
	if *everywhere {
		judge, factor = compareEverywhere, referenceFactor*referenceFactor
	}
	reference := run(t, host, plan{Hits: factor * *hits, IsReference: true}, func(dir string) {
		gcc := []string{host.Tool(t, "gcc"), "-g", "-w", "-no-pie", "-fno-stack-protector", "-ftrivial-auto-var-init=pattern"}
		toolchain.Run(t, dir, slices.Concat(gcc, program.GCCFlags(text, false), sources, []string{"-lm"})...)
	})
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, level := range strings.Fields(*levels) {
			t.Run(level, func(t *testing.T) {
				flags := []string{"--target=" + target.Name, level, "-g", "-w", "-ffp-contract=off"}
				found := judge(reference, run(t, target, plan{Hits: *hits, Everywhere: *everywhere}, func(dir string) {
					minicc.Compile(t, dir, slices.Concat(flags, program.PlanOf(text).Flags, sources)...)
				}))
				const maxReported = 8
				for _, fault := range found.wrong[:min(len(found.wrong), maxReported)] {
					t.Error(fault)
				}
				if level == "-O0" && !*everywhere && found.shown < found.values {
					t.Errorf("only %d of %d values are shown", found.shown, found.values)
				}
				t.Log(found)
				all.add(target.Name+" "+level, found)
			})
		}
	})
}

func folder(t *testing.T) string {
	if *keep == "" {
		return t.TempDir()
	}
	dir := filepath.Join(*keep, t.Name())
	toolchain.Check(t, os.MkdirAll(dir, 0o777))
	return dir
}
