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
	name, value, _ := strings.Cut(minicc.Env(), "=")
	t.Setenv(name, value)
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

// faultyCompiler is minicc as if its pass gvn had a fault: it runs %[2]s on the source whenever that pass would run.
const faultyCompiler = `#!/bin/sh
case " $* " in
*" -O0 "* | *" -fno-gvn "* | *" --list-passes "*) exec %[1]s "$@" ;;
esac
for arg; do
	shift
	case $arg in
	--after=*) %[1]s --list-passes | sed '/^gvn /,$d' | cut -d' ' -f1 | grep -qxF "${arg#--after=}" && early=yes ;;
	*.c) source=$arg; continue ;;
	esac
	set -- "$@" "$arg"
done
if [ $early ]; then cp "$source" faulty.c; else %[2]s <"$source" >faulty.c || exit; fi
exec %[1]s "$@" faulty.c
`

// TestFaultIsFound shows that a campaign can fail, and what it then leaves.
func TestFaultIsFound(t *testing.T) {
	for _, test := range []struct{ name, damage, want string }{
		{"wrong code", `sed 's/checksum >> 29/checksum >> 28/'`, "first wrong after pass gvn; right with -fno-gvn"},
		{"crash", `sed 's/checksum = 0;/__builtin_trap();/'`, "the program ends with signal"},
		{"checker", `(echo 'minicc: pass gvn: rejected' >&2; exit 3)`, "minicc ends with exit status 3: minicc: pass gvn"},
	} {
		t.Run(test.name, func(t *testing.T) {
			faulty := filepath.Join(t.TempDir(), "faulty")
			if err := os.WriteFile(faulty, fmt.Appendf(nil, faultyCompiler, minicc.Path(t), test.damage), 0o777); err != nil {
				t.Fatal(err)
			}
			log, failures, err := runFuzz(t, faulty, "--generators=cgen", "--seed=5", "-n1", "--targets", runtime.GOARCH)
			if err == nil || !strings.Contains(log, test.want) {
				t.Fatalf("error %v; want one, and %q in\n%s", err, test.want, log)
			}
			checkScript(t, filepath.Join(failures, "cgen-5"))
		})
	}
}

// twoUnits has a tentative definition, and a static of the same name, in each unit.
var twoUnits = program.Plan{Alone: true, MoreUnits: 1, Flags: []string{"-fcommon"}}.Line() + `int printf(const char *, ...), other(void);
#ifndef FAULT
#define FAULT 0
#endif
int shared;
#if UNIT == 0
static int own = 1;
int main(void) { shared = own; printf("%d\n", other()); return 0; }
#else
static int own = 20;
int other(void) { return shared + own + FAULT; }
#endif
`

// faultyApart is minicc as if it had a fault that only a separate compile shows, from its pass gvn on.
const faultyApart = `#!/bin/sh
case " $* " in
*" -O0 "* | *" -fno-gvn "* | *" -fwhole-program "*) ;;
*" -c "*) fault=-DFAULT=1 ;;
*" --after="*)
	after=$(echo "$*" | sed 's/.*--after=\([^ ]*\).*/\1/')
	%[1]s --list-passes | sed '/^gvn /,$d' | cut -d' ' -f1 | grep -qxF "$after" || fault=-DFAULT=1 ;;
esac
exec %[1]s $fault "$@"
`

func TestFaultInSeparateUnitsIsFound(t *testing.T) {
	toolchain.Find(t, "gcc", "gcc")
	name, value, _ := strings.Cut(minicc.Env(), "=")
	t.Setenv(name, value)
	o := &options{minicc: filepath.Join(t.TempDir(), "faulty"), cache: cache(t.TempDir()), failureDir: t.TempDir(), configs: []config{{target: target.Host()}}}
	if err := os.WriteFile(o.minicc, fmt.Appendf(nil, faultyApart, minicc.Path(t)), 0o777); err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	c := &campaign{options: o, name: "units", log: &log, generate: func(string, uint64) (string, error) { return twoUnits, nil }}
	if err := c.runBatch(&worker{options: o, ctx: t.Context(), dir: t.TempDir()}, 1, 1); err != nil {
		t.Fatal(err)
	}
	if want := `-fcommon -c]: the program prints "22", not "21"; first wrong after pass gvn; right with -fno-gvn`; !strings.Contains(log.String(), want) {
		t.Fatalf("want %q in\n%s", want, &log)
	}
	checkScript(t, filepath.Join(o.failureDir, "units-1"))
}

// checkScript runs the script of a kept failure as cvise does, in a folder that holds small.c alone.
func checkScript(t *testing.T, kept string) {
	t.Helper()
	dir, script := t.TempDir(), filepath.Join(kept, "fails.sh")
	if err := os.Rename(filepath.Join(kept, "small.c"), filepath.Join(dir, "small.c")); err != nil {
		t.Fatal(err)
	}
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
		if err := w.answer(samples); err != nil {
			t.Fatal(err)
		}
		if samples[0].skip != endless || samples[1].want != "next 0\n" || samples[1].skip != "" || samples[2].skip != gccFails {
			t.Errorf("from %s: %+v", source, []sample{*samples[0], *samples[1], *samples[2]})
		}
		for _, s := range samples {
			s.want, s.skip = "", ""
		}
		w.dir = filepath.Join(w.dir, "missing") // gcc cannot be asked again
	}
}
