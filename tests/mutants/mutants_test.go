//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/mutants/planted"
	"minicc/tests/toolchain"
)

const subject = "./tests/mutants/testdata/subject"

func subjectFaults(t *testing.T) (root string, faults []*fault) {
	root, err := filepath.Abs("../..")
	toolchain.Check(t, err)
	faults, err = listFaults(t.Context(), root, func(string) bool { return true }, subject)
	toolchain.Check(t, err)
	return root, slices.DeleteFunc(faults, func(f *fault) bool { return f.change.from < strings.Index(f.text, "func f(") })
}

func TestFaults(t *testing.T) {
	_, faults := subjectFaults(t)
	var got strings.Builder
	for _, f := range faults {
		_, mutated, _ := strings.Cut(f.diff(), "\n+ ")
		fmt.Fprintf(&got, "%s: %s", f.what, mutated)
	}
	if diff := cmp.Diff(toolchain.Read(t, "testdata/faults.txt"), got.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// A fault that is switched on must do what its diff does, and one that is off must do nothing.
func TestSwitchesMeanTheirDiffs(t *testing.T) {
	root, faults := subjectFaults(t)
	texts, s := plant(faults), faults[0].source
	copyOf := func(text string) string {
		_, function, _ := strings.Cut(text, "func f")
		return "func init() { copies = append(copies, func" + strings.TrimSpace(function) + ") }\n"
	}
	texts[s] += copyOf(s.text)
	for _, f := range faults {
		texts[s] += copyOf(f.mutated())
	}
	executable := filepath.Join(t.TempDir(), "subject")
	toolchain.Check(t, build(t.Context(), root, subject, executable, texts))
	for n := range len(faults) + 1 {
		ran := run(t.Context(), root, patience, []string{fmt.Sprint(planted.FaultVariable, "=", n)}, executable)
		toolchain.Check(t, ran.err("the subject"))
		if lines := strings.Split(ran.stdout, "\n"); lines[0] != lines[1+n] {
			t.Errorf("with fault %d: got %s, want %s", n, lines[0], lines[1+n])
		}
	}
}

func TestLimits(t *testing.T) {
	if ran := run(t.Context(), ".", allowance(0), nil, "sh", "-c", "while :; do :; done"); !ran.overran || ran.ending == "" {
		t.Errorf("an endless loop: %+v", ran)
	}
}

// The register allocator's checkers catch its faults, and the same faults survive without them.
func TestCampaign(t *testing.T) {
	toolchain.Find(t, "gcc", "gcc")
	for check, want := range map[string]string{"default": "100%", "none": "SURVIVES mid/regalloc/rename.go"} {
		var report strings.Builder
		err := measure(t.Context(), []string{"-n2", "--files=regalloc/rename.go", "--check=" + check, "--targets=" + runtime.GOARCH,
			"--cache=" + t.TempDir(), "--only", "../programs/testdata/calls/aggregates.c"}, &report)
		if !strings.Contains(report.String(), want) || (err == nil) != (check == "default") {
			t.Errorf("--check=%s: error %v; want %q in\n%s", check, err, want, &report)
		}
	}
}
