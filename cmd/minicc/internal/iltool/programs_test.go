package iltool

import (
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

var (
	programs    = flag.String("programs", "../../../../tests/programs/testdata/*/*", "a pattern for the programs that the interpreter runs")
	programFuel = flag.Int64("fuel", 500_000, "the steps that it takes in each")
)

// The programs of the test suite have no undefined behaviour. So their IL must not be
// stuck, must print what gcc's build does, and must be refined by what the optimiser makes of it.
func TestProgramsAreDefinedAndRefined(t *testing.T) {
	paths, _ := filepath.Glob(*programs)
	paths = slices.DeleteFunc(paths, func(path string) bool { return filepath.Ext(path) == ".out" })
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		cache, complete := runtimes{}, 0
		for _, path := range paths {
			t.Run(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), func(t *testing.T) {
				if checkProgram(t, cache, target, path) {
					complete++
				}
			})
		}
		if 2*complete < len(paths) || len(paths) == 0 {
			t.Errorf("only %d of %d programs ran to their end", complete, len(paths))
		}
	})
}

func checkProgram(t *testing.T, cache runtimes, target toolchain.Target, path string) (complete bool) {
	source := emit(t, cache, target, path, "ilgen")
	original, stdout := record(wholeRun(t, side{source, interp.Imperative}), *programFuel)
	if t.Log(source.extent(original)); original.End == interp.Stuck && !original.Unsupported {
		t.Fatal(source.locate(original.Stack, original.String()))
	}
	stem := strings.TrimSuffix(path, ".c")
	want, err := os.ReadFile(stem + "." + target.Name + ".out")
	if err != nil {
		want, _ = os.ReadFile(stem + ".out")
	}
	if original.IsComplete() && original.Dependence == nil && (original.Status != 0 || stdout != string(want)) {
		t.Errorf("%v after this output:\n%s", original, stdout)
	}
	if err := original.RefinedBy(wholeRun(t, side{emit(t, cache, target, path, "optimised"), interp.Imperative})); err != nil {
		t.Errorf("optimised: %v", err)
	}
	return original.IsComplete()
}

// record is interp.Record, and also returns what the run prints.
func record(run interp.Run, fuel int64) (interp.Original, string) {
	var stdout strings.Builder
	original := interp.Record(func(config interp.Config) interp.Outcome { config.Stdout = &stdout; return run(config) }, fuel)
	return original, stdout.String()
}

func wholeRun(t *testing.T, s side) interp.Run {
	run, err := s.wholeRun()
	toolchain.Check(t, err)
	return run
}

// emit returns the IL of a source file, or a folder of them, after a pass.
func emit(t *testing.T, cache runtimes, target toolchain.Target, path, pass string) *file {
	args := []string{"--target=" + target.Name, "-w", "-fwhole-program", "--emit=il", "--after=" + pass, "-o", "-"}
	var stdout, stderr strings.Builder
	if driver.Main(append(args, toolchain.ProgramArguments(t, path)...), io.MultiReader(), &stdout, &stderr) != 0 {
		t.Fatal(&stderr)
	}
	f := mustParse(t, stdout.String())
	f.name, f.runtimes = pass, cache
	return f
}
