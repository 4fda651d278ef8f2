// Fuzz compares minicc with gcc on random programs, from Csmith and from package cgen.
//
// Each program is compiled for both targets, at -O0 and at the default level, with every checker
// on, and the IL after the passes must refine the IL before them.
// A failure is kept in a folder of its own, with the pass that is to blame and a script for
// cvise. The exit status is 1 if there was one. docs/testing.md has more.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"minicc/frontend/target"
	"minicc/tests/fuzz/cgen"
)

type options struct {
	generators  []string
	seed        uint64
	count       int
	configs     []config
	jobs, batch int
	maxFailures int
	fuel        int64
	prepare     bool
	shrinkTime  time.Duration
	show        bool

	minicc, csmithInclude string
	cache                 cache
	failureDir, scratch   string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := fuzz(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "fuzz:", err)
		os.Exit(1)
	}
}

func parseOptions(args []string) (*options, error) {
	o := &options{}
	userCache, _ := os.UserCacheDir()
	flags := pflag.NewFlagSet("fuzz", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.StringSliceVar(&o.generators, "generators", []string{"cgen", "csmith"}, "where programs come from")
	flags.Uint64Var(&o.seed, "seed", 1, "the first seed")
	flags.IntVarP(&o.count, "count", "n", 500, "programs to compare from each generator, not counting those skipped")
	var names []string
	for _, t := range target.All() {
		names = append(names, t.Name)
	}
	targets := flags.StringSlice("targets", names, "the targets to compile for")
	levels := flags.StringSlice("flags", []string{"-O0", "-O1"}, "minicc's flags for each build, such as '-O0,-O1 -march=x86-64-v3'")
	flags.IntVarP(&o.jobs, "jobs", "j", runtime.NumCPU(), "batches to work on at once")
	flags.IntVar(&o.batch, "batch", 16, "programs to compile as one")
	flags.IntVar(&o.maxFailures, "max-failures", 20, "stop a generator after this many")
	flags.Int64Var(&o.fuel, "fuel", 3_000_000, "the interpreter's steps for each program, in the test of refinement; 0 for no such test")
	flags.DurationVar(&o.shrinkTime, "shrink", 5*time.Minute, "how long cvise may work on each failure after the campaign; 0 for not at all")
	flags.BoolVar(&o.prepare, "prepare", false, "only fill the cache with programs and gcc's answers")
	flags.BoolVar(&o.show, "show", false, "only print the program of --seed")
	flags.StringVar(&o.minicc, "minicc", "", "the compiler to test (default: bin/minicc, built from the working tree)")
	flags.StringVar(&o.failureDir, "failures", "fuzz-failures", "where failures are kept")
	flags.StringVar((*string)(&o.cache), "cache", filepath.Join(cmp.Or(userCache, os.TempDir()), "minicc-fuzz"), "where programs and gcc's answers are kept")
	flags.StringVar(&o.csmithInclude, "csmith-include", "/usr/include/csmith", "the folder of csmith.h")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("unexpected argument %q; see --help", flags.Arg(0))
	}
	if min(o.count, o.jobs, o.batch, o.maxFailures, len(*targets), len(*levels), len(o.generators)) < 1 {
		return nil, errors.New("counts must be positive, and lists not empty")
	}
	for _, name := range *targets {
		target, known := target.Named(name)
		if !known {
			return nil, fmt.Errorf("there is no target called %q", name)
		}
		for _, level := range *levels {
			if !o.prepare {
				o.configs = append(o.configs, config{target: target, flags: strings.Fields(level)})
			}
		}
	}
	return o, nil
}

func fuzz(ctx context.Context, args []string, log io.Writer) error {
	o, err := parseOptions(args)
	if err != nil {
		return err
	}
	if o.scratch, err = os.MkdirTemp("", "minicc-fuzz-"); err != nil {
		return err
	}
	defer os.RemoveAll(o.scratch)
	if o.show {
		return o.showPrograms(ctx, log)
	}
	if !o.prepare {
		if err := o.findTools(ctx); err != nil {
			return err
		}
	}
	failures, err := o.runCampaigns(ctx, log)
	if err != nil || len(failures) == 0 {
		return cmp.Or(ctx.Err(), err)
	}
	for _, f := range failures {
		if o.shrinkTime > 0 && ctx.Err() == nil {
			o.shrink(ctx, f, log)
		}
	}
	return fmt.Errorf("%d failed; see %s", len(failures), o.failureDir)
}

func (o *options) runCampaigns(ctx context.Context, log io.Writer) (failures []*failure, err error) {
	for _, name := range o.generators {
		c := &campaign{options: o, name: name, log: log}
		if c.generate, err = o.newGenerator(ctx, name); err != nil {
			return nil, err
		}
		err := c.run(ctx)
		fmt.Fprintln(log, c.summary())
		if err != nil {
			return nil, err
		}
		failures = append(failures, c.failures...)
	}
	return failures, nil
}

func (o *options) showPrograms(ctx context.Context, log io.Writer) error {
	if len(o.generators) != 1 {
		return errors.New("--show needs one generator")
	}
	generate, err := o.newGenerator(ctx, o.generators[0])
	if err != nil {
		return err
	}
	text, err := generate(o.scratch, o.seed)
	fmt.Fprint(log, text)
	return err
}

// findTools says which package is missing, if any, and builds minicc if none was given.
func (o *options) findTools(ctx context.Context) (err error) {
	packages := map[string]string{"gcc": "gcc"}
	for _, c := range o.configs {
		if !c.target.IsNative() {
			packages["qemu-"+c.target.CPU], packages[c.gcc()] = "qemu-user", "crossbuild-essential-"+c.target.Name
		}
	}
	if slices.Contains(o.generators, "csmith") {
		packages["csmith"] = "csmith"
	}
	for _, tool := range slices.Sorted(maps.Keys(packages)) {
		if _, err := exec.LookPath(tool); err != nil {
			return fmt.Errorf("%s is missing: install the package %s", tool, packages[tool])
		}
	}
	if o.minicc == "" {
		o.minicc = filepath.Join("bin", "minicc")
		if err := run(ctx, "", 10*compilerSeconds, "go", "build", "-o", o.minicc, "minicc/cmd/minicc").err("building minicc"); err != nil {
			return err
		}
	}
	if o.minicc, err = exec.LookPath(o.minicc); err != nil {
		return err
	}
	o.minicc, err = filepath.Abs(o.minicc)
	return err
}

func (o *options) newGenerator(ctx context.Context, name string) (generator, error) {
	switch name {
	case "cgen":
		return func(_ string, seed uint64) (string, error) { return cgen.Generate(seed), nil }, nil
	case "csmith":
		return newCsmith(ctx, o.cache, o.scratch, o.csmithInclude)
	}
	return nil, fmt.Errorf("there is no generator called %q", name)
}
