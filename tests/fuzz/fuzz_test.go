package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"minicc/frontend/target"
	"minicc/tests/fuzz/program"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

// runFuzz runs a campaign with a cache of its own. It returns the log, and the folder of failures.
func runFuzz(t *testing.T, compiler string, args ...string) (log, failures string, err error) {
	t.Helper()
	for _, target := range toolchain.Targets() {
		target.Tool(t, "gcc")
		target.Command(t, "")
	}
	minicc.Setenv(t)
	var out strings.Builder
	failures = t.TempDir()
	err = fuzz(t.Context(), append([]string{"--minicc", compiler, "--cache", t.TempDir(), "--failures", failures, "--shrink=0"}, args...), &out)
	return out.String(), failures, err
}

// TestSlice is the part of the campaign that always runs.
func TestSlice(t *testing.T) {
	for generator, count := range map[string]int{"cgen": 24, "csmith": 12} {
		t.Run(generator, func(t *testing.T) {
			if generator == "csmith" {
				toolchain.Find(t, "csmith", "csmith")
			}
			log, _, err := runFuzz(t, minicc.Path(t), "--generators", generator, "-n", fmt.Sprint(count), "--batch=12")
			if want := fmt.Sprintf(": %d compared, 0 failed", count); err != nil || !strings.Contains(log, want) {
				t.Errorf("%v\n%s", err, log)
			}
		})
	}
}

// TestFaultIsFound shows that a campaign can fail, and what it then leaves.
func TestFaultIsFound(t *testing.T) {
	for _, test := range []struct{ name, damage, want string }{
		{"wrong code", `sed 's/checksum >> 29/checksum >> 28/'`, "first wrong after pass gvn; right with -fno-gvn"},
		{"crash", `sed 's/checksum = 0;/__builtin_trap();/'`, "the program ends with signal"},
		{"checker", `(echo 'minicc: pass gvn: rejected' >&2; exit 3)`, "minicc ends with exit status 3: minicc: pass gvn"},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Setenv("DAMAGE", test.damage)
			log, failures, err := runFuzz(t, standIn(t, "damages_source.sh"), "--generators=cgen", "--seed=5", "-n1", "--targets", runtime.GOARCH)
			if err == nil || !strings.Contains(log, test.want) {
				t.Fatalf("error %v; want one, and %q in\n%s", err, test.want, log)
			}
			checkScript(t, filepath.Join(failures, "cgen-5"))
		})
	}
}

// standIn returns a script of testdata that acts as a faulty minicc.
func standIn(t *testing.T, script string) string {
	t.Setenv("SOUND_MINICC", minicc.Path(t))
	return toolchain.Write(t, t.TempDir(), "faulty", toolchain.Read(t, filepath.Join("testdata", script)))
}

// findFault has a campaign try one program of testdata with a stand-in, and returns where it has kept the failure.
func findFault(t *testing.T, script string, plan program.Plan, source, want string) (kept string) {
	toolchain.Find(t, "gcc", "gcc")
	minicc.Setenv(t)
	o := &options{minicc: standIn(t, script), cache: cache(t.TempDir()), failureDir: t.TempDir(), configs: []config{{target: target.Host()}}, fuel: 1e5}
	var log strings.Builder
	text := plan.Line() + toolchain.Read(t, filepath.Join("testdata", source))
	c := &campaign{options: o, name: "fault", log: &log, generate: func(string, uint64) (string, error) { return text, nil }}
	toolchain.Check(t, c.runBatch(&worker{options: o, ctx: t.Context(), dir: t.TempDir()}, 1, 1))
	if !strings.Contains(log.String(), want) {
		t.Fatalf("want %q in\n%s", want, &log)
	}
	return filepath.Join(o.failureDir, "fault-1")
}

func TestFaultInSeparateUnitsIsFound(t *testing.T) {
	checkScript(t, findFault(t, "faulty_apart.sh", program.Plan{Alone: true, MoreUnits: 1, Flags: []string{"-fcommon"}}, "two_units.c",
		`-fcommon -c]: the program prints "22", not "21"; first wrong after pass gvn; right with -fno-gvn`))
}

func TestBreachOfRefinementIsFound(t *testing.T) {
	checkScript(t, findFault(t, "faulty_il.sh", program.Plan{Alone: true}, "invents_a_store.c",
		"it stores to byte 4 of @table, and the original does not; first seen after pass gvn\n"))
	findFault(t, "faulty_il.sh", program.Plan{Alone: true}, "reads_too_far.c",
		"an access to 1 bytes at offset 1 of $a, which has 1 (in @main); first seen after pass ilgen\n")
}

// checkScript runs the script of a kept failure as cvise does, in a folder that holds small.c alone.
func checkScript(t *testing.T, kept string) {
	t.Helper()
	dir, script := t.TempDir(), filepath.Join(kept, "fails.sh")
	toolchain.Check(t, os.Rename(filepath.Join(kept, "small.c"), filepath.Join(dir, "small.c")))
	if result := harness.Run(t, dir, "env", "-u", "MINICC", script); result.Status != 0 {
		t.Errorf("the script does not see the fault:\n%s", result.Stderr)
	}
	if result := harness.Run(t, dir, "env", "MINICC="+minicc.Path(t), script); result.Status == 0 {
		t.Error("the script sees a fault in the sound compiler")
	}
}

func TestEndlessProgramIsSkipped(t *testing.T) {
	toolchain.Find(t, "gcc", "gcc")
	library := program.NewLibrary(program.Checksum)
	samples := []*sample{
		{text: library.Complete(`int main(void) { for (;;) mix(1); }`)},
		{text: library.Complete(`int main(void) { report("next"); return 0; }`)},
		{text: library.Complete(`int main(void) { __builtin_trap(); }`)},
	}
	w := &worker{options: &options{cache: cache(t.TempDir())}, ctx: t.Context(), dir: t.TempDir()}
	for _, source := range []string{"gcc", "the cache"} {
		toolchain.Check(t, w.answer(samples))
		if samples[0].skip != endless || samples[1].want != "next 0\n" || samples[1].skip != "" || samples[2].skip != gccFails {
			t.Errorf("from %s: %+v", source, []sample{*samples[0], *samples[1], *samples[2]})
		}
		for _, s := range samples {
			s.want, s.skip = "", ""
		}
		w.dir = filepath.Join(w.dir, "missing") // gcc cannot be asked again
	}
}
