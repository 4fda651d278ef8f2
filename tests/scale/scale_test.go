package main

import (
	"flag"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

func TestVerdict(t *testing.T) {
	for large, want := range map[cost]string{
		{3, 150}:   "0.20 | 3.00 | 15.0 | 10 | 150 | 15.0 | ok",
		{3.1, 100}: "0.20 | 3.10 | 15.5 | 10 | 100 | 10.0 | too steep",
		{2, 151}:   "0.20 | 2.00 | 10.0 | 10 | 151 | 15.1 | too steep",
	} {
		if got := (growth{cost{0.2, 10}, large}).String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// TestPrograms measures a small program of each dimension, and runs it beside gcc's build.
func TestPrograms(t *testing.T) {
	gcc := toolchain.Find(t, "gcc", "gcc")
	toolchain.Find(t, "time", "time")
	o := options{minicc: minicc.Path(t), flags: []string{"--check=all", "--target=" + runtime.GOARCH}, limit: 60, dir: t.TempDir()}
	minicc.Setenv(t)
	for _, d := range dimensions() {
		c, err := o.measure(t.Context(), d, 60)
		if err != nil || c.seconds <= 0 || c.megabytes < 1 {
			t.Errorf("%s: cost %v, error %v", d.name, c, err)
			continue
		}
		toolchain.Run(t, o.dir, gcc, d.name+"-60.c", "-o", "reference")
		if got, want := toolchain.Run(t, o.dir, "./"+d.name+"-60"), toolchain.Run(t, o.dir, "./reference"); got != want {
			t.Errorf("%s prints %q, not %q", d.name, got, want)
		}
	}
}

// TestSlowCompilerFails has a stand-in for minicc that does not end on the larger program.
func TestSlowCompilerFails(t *testing.T) {
	toolchain.Find(t, "time", "time")
	slow := toolchain.Write(t, t.TempDir(), "slow", "#!/bin/sh\ncase $1 in *-500.c) while :; do :; done;; esac\n")
	var out strings.Builder
	err := scale(t.Context(), []string{"--minicc", slow, "--limit=1", "--runs=1", "nested-loops"}, &out)
	if err == nil || !strings.Contains(out.String(), "at 500: no end within 1 s") {
		t.Errorf("error %v, table:\n%s", err, &out)
	}
}

var liveAcross = flag.Int("live", 2000, "how many values TestManyLiveValues keeps live, across as many branches")

// TestManyLiveValues has more live values than the register allocator can list for each block. 8,000 must take under 1 GB.
func TestManyLiveValues(t *testing.T) {
	gcc := toolchain.Find(t, "gcc", "gcc")
	toolchain.Find(t, "time", "time")
	o := options{minicc: minicc.Path(t), flags: []string{"--target=" + runtime.GOARCH}, limit: 60, dir: t.TempDir()}
	minicc.Setenv(t)
	c, err := o.measure(t.Context(), dimension{name: "live", write: liveBlocks}, *liveAcross)
	if most := 360 + 0.08*float64(*liveAcross); err != nil || c.megabytes > most {
		t.Fatalf("%.0f MB, where %.0f are allowed; error %v", c.megabytes, most, err)
	}
	program := fmt.Sprint("./live-", *liveAcross)
	toolchain.Run(t, o.dir, gcc, program+".c", "-o", "reference")
	if got, want := toolchain.Run(t, o.dir, program), toolchain.Run(t, o.dir, "./reference"); got != want {
		t.Errorf("it prints %q, not %q", got, want)
	}
}
