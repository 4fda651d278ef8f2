package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// mostGrowth is how much more ten times the input may cost.
const mostGrowth = 15

// A cost is the processor time of all threads, and the peak of resident memory.
type cost struct{ seconds, megabytes float64 }

// A growth is the costs at n and at 10n.
type growth struct{ small, large cost }

func (g growth) acceptable() bool {
	return g.large.seconds <= mostGrowth*g.small.seconds && g.large.megabytes <= mostGrowth*g.small.megabytes
}

func (g growth) String() string {
	verdict := "ok"
	if !g.acceptable() {
		verdict = "too steep"
	}
	return fmt.Sprintf("%.2f | %.2f | %.1f | %.0f | %.0f | %.1f | %s", g.small.seconds, g.large.seconds, g.large.seconds/g.small.seconds,
		g.small.megabytes, g.large.megabytes, g.large.megabytes/g.small.megabytes, verdict)
}

func (o *options) grow(ctx context.Context, d dimension) (g growth, err error) {
	if g.small, err = o.measure(ctx, d, d.n); err != nil {
		return g, err
	}
	g.large, err = o.measure(ctx, d, 10*d.n)
	return g, err
}

func (o *options) measure(ctx context.Context, d dimension, n int) (cost, error) {
	path := filepath.Join(o.dir, fmt.Sprintf("%s-%d.c", d.name, n))
	if err := os.WriteFile(path, []byte(d.source(n)), 0o666); err != nil {
		return cost{}, err
	}
	least := cost{math.Inf(1), math.Inf(1)}
	for range max(1, o.runs) {
		c, err := o.compile(ctx, path)
		if err != nil {
			return cost{}, fmt.Errorf("at %d: %w", n, err)
		}
		least = cost{min(least.seconds, c.seconds), min(least.megabytes, c.megabytes)}
	}
	return least, nil
}

// compile has GNU time read the peak of memory. A child of this process would be charged with the
// peak of this process, which has held the program's text.
func (o *options) compile(ctx context.Context, path string) (cost, error) {
	const limited, killed = `ulimit -t "$0"; exec "$@"`, 128 + int(syscall.SIGKILL)
	report := filepath.Join(o.dir, "peak")
	args := []string{"-f", "%M", "-o", report, "sh", "-c", limited, strconv.Itoa(o.limit), o.minicc, path, "-o", strings.TrimSuffix(path, ".c")}
	cmd := exec.CommandContext(ctx, "time", append(args, o.flags...)...)
	output, err := cmd.CombinedOutput()
	switch {
	case cmd.ProcessState == nil:
		return cost{}, fmt.Errorf("%w: install the package time", err)
	case cmd.ProcessState.ExitCode() == killed:
		return cost{}, fmt.Errorf("no end within %d s", o.limit)
	case err != nil:
		message, _, _ := strings.Cut(string(output), "\n")
		return cost{}, fmt.Errorf("%w: %s", err, message)
	}
	text, err := os.ReadFile(report)
	if err != nil {
		return cost{}, err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	return cost{(cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), kilobytes / 1024}, err
}
