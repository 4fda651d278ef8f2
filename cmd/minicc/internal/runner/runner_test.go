package runner

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/interp"
	"minicc/tests/fuzz/cgen"
	"minicc/tests/fuzz/program"
	"minicc/tests/toolchain"
)

var (
	programs = flag.String("programs", "../../../../tests/programs/testdata/*/*", "a pattern for the defined programs to run")
	seeds    = flag.Uint64("seeds", 8, "the number of random programs to run")
	fuel     = flag.Int64("fuel", 1_500_000, "the steps to take in each")
)

// A machine runs programs one after the other, without files.
type machine struct {
	target  string
	runtime *driver.RuntimeModules
}

func forEachMachine(t *testing.T, test func(*testing.T, machine)) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		test(t, machine{target.Name, driver.NewRuntimeModules(target.Name)})
	})
}

// run takes the source "-" from text. It returns the first line of any report.
func (m machine) run(t *testing.T, text string, args ...string) (outcome interp.Outcome, stdout, report string) {
	t.Helper()
	var output, messages strings.Builder
	runtime := func(string) *driver.RuntimeModules { return m.runtime }
	loaded, err := driver.Load(append([]string{"-w", "--target=" + m.target}, args...), runtime, strings.NewReader(text), &messages)
	if err != nil && strings.Contains(err.Error(), "minicc run cannot interpret") {
		return interp.Outcome{End: interp.Stuck, Unsupported: true}, "", err.Error()
	} else if err != nil {
		t.Errorf("%v: %v\n%s", args, err, &messages)
		return interp.Outcome{}, "", ""
	}
	outcome = interp.Program(loaded.Module, interp.Config{Semantics: interp.Imperative, AsC: true, Library: loaded.Library, Fuel: *fuel, Stdout: &output}, "prog")
	if outcome.End != interp.OutOfFuel {
		reporter{loaded, &messages}.conclude(outcome)
	}
	report, _, _ = strings.Cut(messages.String(), "\n")
	return outcome, output.String(), report
}

// runCase runs a line of cases.txtar, which is the body of main and stands on line 2.
func (m machine) runCase(t *testing.T, body string) (interp.Outcome, string, string) {
	const prelude = "testdata/prelude.h"
	return m.run(t, "int main(int argc, char **argv) {\n"+body+"\n}\n", "-include", prelude, "-x", "c", "-")
}

func TestUndefined(t *testing.T) {
	forEachMachine(t, func(t *testing.T, m machine) {
		for body, want := range toolchain.Cases(t, "undefined") {
			_, _, report := m.runCase(t, body)
			if got := strings.Replace(strings.TrimPrefix(report, "<stdin>:2:"), Undefined, ": ", 1); got != want || !strings.Contains(report, Undefined) {
				t.Errorf("%s\n got %s\nwant %s", body, got, want)
			}
		}
	})
}

func TestDefined(t *testing.T) {
	forEachMachine(t, func(t *testing.T, m machine) {
		for body, want := range toolchain.Cases(t, "defined") {
			if outcome, got, report := m.runCase(t, body); outcome.End != interp.Exited || outcome.Status != 0 || got != want {
				t.Errorf("%s\n got %q, %v %s\nwant %q", body, got, outcome, report, want)
			}
		}
	})
}

func TestProgramsRaiseNoAlarm(t *testing.T) {
	paths, _ := filepath.Glob(*programs)
	paths = slices.DeleteFunc(paths, func(path string) bool { return filepath.Ext(path) == ".out" })
	forEachMachine(t, func(t *testing.T, m machine) {
		complete := 0
		for _, path := range paths {
			outcome, got, report := m.run(t, "", toolchain.ProgramArguments(t, path)...)
			stem := strings.TrimSuffix(path, ".c")
			want, err := os.ReadFile(stem + "." + m.target + ".out")
			if err != nil {
				want, err = os.ReadFile(stem + ".out")
			}
			if outcome.End == interp.OutOfFuel || outcome.Unsupported {
				t.Log(path, outcome)
			} else if complete++; outcome.End != interp.Exited || outcome.Status != 0 || err == nil && got != string(want) {
				t.Errorf("%s: %v, after %d bytes of output\n%s", path, outcome, len(got), report)
			}
		}
		if 2*complete <= len(paths) {
			t.Errorf("only %d of %d programs ran to their end", complete, len(paths))
		}
	})
}

func TestRandomProgramsRaiseNoAlarm(t *testing.T) {
	forEachMachine(t, func(t *testing.T, m machine) {
		dir, complete := t.TempDir(), uint64(0)
		for seed := range *seeds {
			text := cgen.Generate(seed + 1)
			toolchain.Check(t, program.Write(dir, "prog.c", text))
			args := program.PlanOf(text).Flags
			for _, source := range program.PlanOf(text).Sources("prog.c") {
				args = append(args, filepath.Join(dir, source))
			}
			if outcome, _, report := m.run(t, "", args...); outcome.End == interp.Exited && outcome.Status == 0 {
				complete++
			} else if outcome.End != interp.OutOfFuel {
				t.Errorf("seed %d: %v\n%s", seed+1, outcome, report)
			}
		}
		if t.Log(complete, "ran to their end"); 2*complete < *seeds {
			t.Error("that is too few")
		}
	})
}
