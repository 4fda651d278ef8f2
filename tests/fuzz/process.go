package main

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// An outcome is what a process did.
type outcome struct {
	stdout, stderr string
	// ending is empty after exit status 0.
	ending string
}

func (o outcome) err(what string) error {
	if o.ending == "" {
		return nil
	}
	return fmt.Errorf("%s: %s\n%s", what, o.ending, o.stderr)
}

// Limits on processor time, in seconds. Unlike the clock, they do not depend on the machine's load.
const (
	compilerSeconds = 60
	programSeconds  = 5
)

// run runs a command in a folder, with a limit on its processor time.
func run(ctx context.Context, dir string, seconds int, command ...string) outcome {
	const limited = `ulimit -c 0; ulimit -t "$0"; exec "$@"`
	cmd := exec.CommandContext(ctx, "sh", append([]string{"-c", limited, strconv.Itoa(seconds)}, command...)...)
	var stdout, stderr boundedBuffer
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &stdout, &stderr, time.Minute
	var ending string
	if err := cmd.Run(); err != nil {
		ending = strings.TrimSuffix(err.Error(), " (core dumped)")
	}
	return outcome{stdout.kept.String(), stderr.kept.String(), ending}
}

// A boundedBuffer drops what a runaway program prints after its first megabytes.
type boundedBuffer struct{ kept bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if b.kept.Len() < 16<<20 {
		b.kept.Write(p)
	}
	return len(p), nil
}
