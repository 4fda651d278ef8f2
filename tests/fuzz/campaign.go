package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// A generator returns the program of a seed, or "" for one that is too small to be worth running.
// It may write files in dir.
type generator func(dir string, seed uint64) (string, error)

// A campaign compares minicc with gcc on one generator's programs.
type campaign struct {
	*options
	name     string
	generate generator
	log      io.Writer

	mu         sync.Mutex
	nextSeed   uint64
	pending    int // seeds that workers have taken and not finished
	compared   int
	refined    int // programs that the interpreter ran to their end, before and after the passes
	skipped    map[string]int
	failures   []*failure
	lastReport time.Time
}

// run takes seeds in order until enough programs have been compared.
func (c *campaign) run(ctx context.Context) error {
	c.nextSeed, c.skipped, c.lastReport = c.seed, map[string]int{}, time.Now()
	group, ctx := errgroup.WithContext(ctx)
	for range c.jobs {
		group.Go(func() error {
			dir, err := os.MkdirTemp(c.scratch, "worker-")
			if err != nil {
				return err
			}
			w := &worker{options: c.options, ctx: ctx, dir: dir}
			for first, count := c.take(); count > 0; first, count = c.take() {
				if err := c.runBatch(w, first, count); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// take hands out the next seeds, but no more than could still be needed.
func (c *campaign) take() (first uint64, count int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.failures) >= c.maxFailures {
		return 0, 0
	}
	first, count = c.nextSeed, min(c.batch, c.count-c.compared-c.pending)
	c.nextSeed += uint64(count)
	c.pending += count
	return first, count
}

func (c *campaign) runBatch(w *worker, first uint64, count int) error {
	samples := make([]*sample, count)
	for i := range samples {
		seed := first + uint64(i)
		text, err := c.generate(w.dir, seed)
		if err != nil {
			return err
		}
		samples[i] = &sample{name: fmt.Sprintf("%s-%d", c.name, seed), text: text}
		if text == "" {
			samples[i].skip = trivial
		}
	}
	if err := w.answer(samples); err != nil {
		return err
	}
	failures, err := w.compare(samples)
	if err != nil {
		return err
	}
	breaches, refined, err := w.refine(slices.DeleteFunc(slices.Clone(samples), func(s *sample) bool {
		return s.skip != "" || slices.ContainsFunc(failures, func(f *failure) bool { return f.sample == s })
	}), first)
	if err != nil {
		return err
	}
	failures = append(failures, breaches...)
	for _, f := range failures {
		if err := w.keep(f); err != nil {
			return err
		}
	}
	c.record(samples, failures, refined)
	return nil
}

func (c *campaign) record(samples []*sample, failures []*failure, refined int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.refined += refined
	c.pending -= len(samples)
	for _, s := range samples {
		if s.skip == "" {
			c.compared++
		} else {
			c.skipped[s.skip]++
		}
		if s.skip == unspecified || s.skip == gccFails {
			fmt.Fprintf(c.log, "skipped %s, one of those that %s\n", s.name, s.skip)
		}
	}
	c.failures = append(c.failures, failures...)
	for _, f := range failures {
		fmt.Fprintln(c.log, "FAIL", f)
	}
	if time.Since(c.lastReport) > 30*time.Second {
		c.lastReport = time.Now()
		fmt.Fprintln(c.log, c.summary())
	}
}

func (c *campaign) summary() string {
	verb := "compared"
	if c.prepare {
		verb = "prepared"
	}
	parts := []string{fmt.Sprintf("%s: seeds %d to %d: %d %s, %d failed", c.name, c.seed, c.nextSeed-1, c.compared, verb, len(c.failures))}
	if c.refined > 0 {
		parts = append(parts, fmt.Sprintf("%d refined to their end", c.refined))
	}
	for _, reason := range slices.Sorted(maps.Keys(c.skipped)) {
		parts = append(parts, fmt.Sprintf("%d skipped (%s)", c.skipped[reason], reason))
	}
	return strings.Join(parts, "; ")
}
