package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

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
			kept := filepath.Join(failures, "cgen-5")
			if result := harness.Run(t, kept, "env", "-u", "MINICC", "./fails.sh"); result.Status != 0 {
				t.Errorf("the script does not see the fault:\n%s", result.Stderr)
			}
			if result := harness.Run(t, kept, "env", "MINICC="+minicc.Path(t), "./fails.sh"); result.Status == 0 {
				t.Error("the script sees a fault in the sound compiler")
			}
		})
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
