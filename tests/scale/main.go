// Scale measures how minicc's time and memory grow with its input.
//
// For each dimension it compiles a program of size n and one of size 10n to an executable, and prints
// a row of a Markdown table. The exit status is 1 if any grows more than 15 times.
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
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"
)

type options struct {
	minicc string
	flags  []string
	runs   int
	limit  int
	// dir holds the programs.
	dir string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := scale(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "scale:", err)
		os.Exit(1)
	}
}

func scale(ctx context.Context, args []string, out io.Writer) (err error) {
	var o options
	flags := pflag.NewFlagSet("scale [DIMENSION...]", pflag.ContinueOnError)
	flags.StringVar(&o.minicc, "minicc", "", "the compiler to measure (default: built from the working tree)")
	flags.StringSliceVar(&o.flags, "flags", nil, "more flags for minicc, such as --target=arm64")
	flags.IntVar(&o.runs, "runs", 3, "take the least of this many measurements")
	flags.IntVar(&o.limit, "limit", 60, "give up on one compile after this many seconds of processor time")
	flags.StringVar(&o.dir, "keep", "", "a folder in which to leave the programs")
	if err := flags.Parse(args); err != nil {
		return err
	}
	chosen, err := choose(flags.Args())
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "minicc-scale-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if o.dir == "" {
		o.dir = scratch
	} else if err := os.MkdirAll(o.dir, 0o777); err != nil {
		return err
	}
	if o.minicc == "" {
		o.minicc = filepath.Join(scratch, "minicc")
		if output, err := exec.CommandContext(ctx, "go", "build", "-o", o.minicc, "minicc/cmd/minicc").CombinedOutput(); err != nil {
			return fmt.Errorf("building minicc: %w\n%s", err, output)
		}
	}
	return o.table(ctx, chosen, out)
}

func choose(names []string) ([]dimension, error) {
	all := dimensions()
	if len(names) == 0 {
		return all, nil
	}
	var chosen []dimension
	for _, name := range names {
		i := slices.IndexFunc(all, func(d dimension) bool { return d.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no dimension called %q", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func (o *options) table(ctx context.Context, chosen []dimension, out io.Writer) error {
	if _, err := o.measure(ctx, chosen[0], 1); err != nil { // this also fills the runtime cache
		return err
	}
	fmt.Fprintln(out, "| dimension | n | seconds at n | at 10n | growth | MB at n | at 10n | growth | verdict |")
	fmt.Fprintln(out, "|---|--:|--:|--:|--:|--:|--:|--:|---|")
	var failed []string
	for _, d := range chosen {
		g, err := o.grow(ctx, d)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			fmt.Fprintf(out, "| %s | %d | | | | | | | %v |\n", d.name, d.n, err)
		default:
			fmt.Fprintf(out, "| %s | %d | %v |\n", d.name, d.n, g)
		}
		if err != nil || !g.acceptable() {
			failed = append(failed, d.name)
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("not within %d times: %s", mostGrowth, strings.Join(failed, ", "))
	}
	return nil
}
