//go:build linux

// Mutants measures the checkers: it plants faults of one line in the passes' own source, and
// counts those that yield a wrong executable although the checks are on.
//
// One compiler is built with a whole batch of faults, each behind a switch. A first compile of the
// corpus tells which programs each fault would touch. Those are compiled with the fault on and the
// checks off, and run if they come out differently; what misbehaves is compiled with the checks on.
// The exit status is 1 if too few are caught. docs/testing.md has more.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"minicc/frontend/target"
	"minicc/tests/mutants/planted"
)

type options struct {
	seed                        uint64
	count, effort, random, jobs int
	files                       *regexp.Regexp
	lines                       []int
	targets                     []target.Target
	check                       string
	verbose, onlyGiven          bool
	programs                    []string

	root, cache, scratch string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	_ = syscall.Setrlimit(syscall.RLIMIT_CORE, &syscall.Rlimit{}) // core files would only cost time
	err := measure(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "mutants:", err)
		os.Exit(1)
	}
}

func parseOptions(args []string) (o *options, err error) {
	o = &options{}
	flags := pflag.NewFlagSet("mutants [flags] [more programs.c]", pflag.ContinueOnError)
	cache, _ := os.UserCacheDir()
	flags.Uint64Var(&o.seed, "seed", 1, "chooses the faults")
	flags.IntVarP(&o.count, "count", "n", 100, "go on until this many faults have made wrong code with the checks off")
	files := flags.String("files", "", "plant only in the files whose paths match this regular expression")
	flags.IntSliceVar(&o.lines, "lines", nil, "plant only in the lines of these numbers")
	flags.IntVar(&o.effort, "effort", 12, "the most programs that a fault is tried on; three times as many if it seems caught")
	flags.IntVar(&o.random, "random", 48, "the seeds of cgen that the corpus has")
	flags.BoolVar(&o.onlyGiven, "only", false, "the corpus is only the programs on the command line")
	targets := flags.StringSlice("targets", []string{"amd64", "arm64"}, "the targets to compile for")
	flags.StringVar(&o.check, "check", "default", "the level of the checks when they are on")
	flags.IntVarP(&o.jobs, "jobs", "j", runtime.NumCPU(), "the faults to try at once")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "show every fault, and not only those that survive")
	flags.StringVar(&o.cache, "cache", filepath.Join(cache, "minicc-mutants"), "the folder for random programs and gcc's answers")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	for _, t := range []target.Target{target.AMD64(), target.ARM64()} {
		if slices.Contains(*targets, t.Name) {
			o.targets = append(o.targets, t)
		}
	}
	switch {
	case len(o.targets) != len(*targets) || len(o.targets) == 0:
		return nil, errors.New("--targets takes amd64, arm64 or both")
	case min(o.count, o.effort, o.jobs) < 1:
		return nil, errors.New("--count, --effort and --jobs must be at least 1")
	case o.onlyGiven && flags.NArg() == 0:
		return nil, errors.New("--only needs a program")
	}
	if o.files, err = regexp.Compile(*files); err != nil {
		return nil, err
	}
	for _, path := range flags.Args() {
		if path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
		o.programs = append(o.programs, path)
	}
	if o.cache, err = filepath.Abs(o.cache); err != nil {
		return nil, err
	}
	goMod, err := exec.Command("go", "env", "GOMOD").Output()
	o.root = filepath.Dir(strings.TrimSpace(string(goMod)))
	return o, err
}

func measure(ctx context.Context, args []string, w io.Writer) error {
	o, err := parseOptions(args)
	if err != nil {
		return err
	}
	if o.scratch, err = os.MkdirTemp("", "minicc-mutants-"); err != nil {
		return err
	}
	defer os.RemoveAll(o.scratch)
	wanted := func(path string) bool { return kindOf(path) != "" && o.files.MatchString(path) }
	faults, err := listFaults(ctx, o.root, wanted, passPackages()...)
	if err != nil {
		return err
	}
	faults = slices.DeleteFunc(faults, func(f *fault) bool { return o.lines != nil && !slices.Contains(o.lines, f.line) })
	if len(faults) == 0 {
		return errors.New("those files and lines have no place for a fault")
	}
	shuffle(faults, o.seed)
	samples, err := gather(ctx, o)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "seed %d: %d possible faults, %d programs\n", o.seed, len(faults), len(samples))

	c := &campaign{options: o, w: w, samples: samples, prover: prover{options: o}}
	// Most faults do not count, and each batch costs a build and a compile of the corpus.
	for batch := range slices.Chunk(faults, min(max(20*o.count, 500), planted.MaxFaults-1)) {
		if err = c.tryBatch(ctx, batch); err != nil || c.isDone() {
			break
		}
	}
	all := printTable(w, c.results)
	fmt.Fprintf(w, "%.0f s of processor time: %.0f s to prepare, and %.2f s for each fault\n",
		spent().Seconds(), (spent() - c.trying).Seconds(), c.trying.Seconds()/float64(max(len(c.results), 1)))
	if err == nil && 100*all.caught() < targetPercent*all.counting() {
		return fmt.Errorf("fewer than %d%% are caught", targetPercent)
	}
	return err
}

// A campaign has the results so far, in the seed's order whatever the number of jobs.
type campaign struct {
	*options
	w        io.Writer
	samples  []*sample
	prover   prover
	results  []result
	counting int
	trying   time.Duration
}

func (c *campaign) isDone() bool { return c.counting == c.count }

func (c *campaign) tryBatch(ctx context.Context, batch []*fault) error {
	b, err := newBench(ctx, c.options, batch, c.samples)
	if err != nil {
		return err
	}
	defer func(start time.Duration) { c.trying += spent() - start }(spent())
	for done := 0; done < len(batch) && !c.isDone(); {
		results := make([]result, min(1+8*(c.jobs-1), len(batch)-done))
		err := c.forEach(ctx, len(results), func(dir string, i int) (err error) {
			if results[i], err = b.try(ctx, dir, batch[done+i], done+i+1); err == nil {
				results[i], err = c.prover.judge(ctx, results[i])
			}
			return err
		})
		if err != nil {
			return err
		}
		for _, r := range results {
			if !c.isDone() {
				c.record(r)
			}
		}
		done += len(results)
	}
	return nil
}

func (c *campaign) record(r result) {
	c.results = append(c.results, r)
	if r.verdict >= checked {
		c.counting++
	}
	if c.verbose || r.verdict == survives {
		r.print(c.w)
	}
}

// forEach calls work for each number below n, from several threads that have a folder each.
func (o *options) forEach(ctx context.Context, n int, work func(dir string, i int) error) error {
	var next atomic.Int64
	group, failed := errgroup.WithContext(ctx)
	for job := range o.jobs {
		group.Go(func() error {
			dir := filepath.Join(o.scratch, fmt.Sprint("job-", job))
			err := os.MkdirAll(dir, 0o755)
			for i := int(next.Add(1)) - 1; i < n && err == nil && failed.Err() == nil; i = int(next.Add(1)) - 1 {
				err = work(dir, i)
			}
			return err
		})
	}
	if err := group.Wait(); ctx.Err() == nil {
		return err
	}
	return errors.New("interrupted")
}
