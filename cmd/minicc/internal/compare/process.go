package compare

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"os/exec"
	"strings"
	"time"
)

// A command is a process to run.
type command struct {
	args    []string
	name    string // what the process sees as argv[0], if not args[0]
	dir     string
	input   []byte
	timeout time.Duration
}

// An outcome is what a process did.
type outcome struct {
	stdout, stderr capture
	ending         string // "exit status 0", "signal: aborted", or why it did not run to its end
	ended          bool   // by itself
	timedOut       bool
	took           sample
}

// A sample is one measurement, in seconds.
type sample struct {
	Wall float64 `json:"wall"`
	CPU  float64 `json:"cpu"`
}

const success = "exit status 0"

func (o *outcome) succeeded() bool { return o.ending == success }

func (c command) run(ctx context.Context) *outcome {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	o := &outcome{}
	cmd := exec.CommandContext(ctx, c.args[0], c.args[1:]...)
	cmd.Args[0] = cmp.Or(c.name, cmd.Args[0])
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.dir, &o.stdout, &o.stderr
	if c.input != nil {
		cmd.Stdin = bytes.NewReader(c.input)
	}
	cmd.WaitDelay = time.Second // for a child that outlives the process and holds its pipes
	cancelWithChildren(cmd)
	start := time.Now()
	err := cmd.Run()
	o.took.Wall = time.Since(start).Seconds()
	switch state := cmd.ProcessState; {
	case err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded):
		o.ending, o.timedOut = fmt.Sprintf("still running after %v", c.timeout), true
	case state == nil:
		o.ending = err.Error()
	default:
		o.ending, o.ended = strings.TrimSuffix(state.String(), " (core dumped)"), true
		o.took.CPU = (state.UserTime() + state.SystemTime()).Seconds()
	}
	return o
}

// complaint returns the line that best says why a compiler failed.
func (o *outcome) complaint() string {
	if !o.ended {
		return o.ending
	}
	text := strings.TrimSpace(string(o.stderr.head))
	for line := range strings.Lines(text) {
		if strings.Contains(line, "error") || strings.Contains(line, "undefined reference") {
			return strings.TrimSpace(line)
		}
	}
	first, _, _ := strings.Cut(text, "\n")
	return cmp.Or(first, o.ending)
}

// A capture stands for all that a process wrote to a stream, in bounded memory.
type capture struct {
	head []byte // the first captureLimit bytes
	size int64
	rest uint32 // the checksum of the others
}

const captureLimit = 32 << 20

func (c *capture) Write(p []byte) (int, error) {
	kept := min(len(p), captureLimit-len(c.head))
	c.head = append(c.head, p[:kept]...)
	c.rest = crc32.Update(c.rest, crc32.IEEETable, p[kept:])
	c.size += int64(len(p))
	return len(p), nil
}

// difference describes the first place where c is not what was wanted, or returns "".
func (c *capture) difference(want *capture) string {
	if bytes.Equal(c.head, want.head) {
		if c.size == want.size && c.rest == want.rest {
			return ""
		}
		return fmt.Sprintf("differs after the first %d bytes", len(c.head))
	}
	at := 0
	for at < len(c.head) && at < len(want.head) && c.head[at] == want.head[at] {
		at++
	}
	line := bytes.Count(c.head[:at], []byte("\n")) + 1
	return fmt.Sprintf("line %d is %s, not %s", line, excerpt(c.head, at), excerpt(want.head, at))
}

// excerpt quotes the part of a line around a position.
func excerpt(text []byte, at int) string {
	const reach = 24
	start := max(bytes.LastIndexByte(text[:at], '\n')+1, at-reach)
	end := min(len(text), at+reach)
	if i := bytes.IndexByte(text[at:end], '\n'); i >= 0 {
		end = at + i + 1
	}
	if start == end {
		return "the end"
	}
	return fmt.Sprintf("%q", text[start:end])
}
