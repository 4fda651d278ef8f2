//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// An outcome is what a process did.
type outcome struct {
	stdout, stderr string
	// ending is empty after exit status 0.
	ending string
	// overran is set if it was stopped at a limit.
	overran bool
	time    time.Duration // of the processor
}

func (o outcome) err(what string) error {
	if o.ending == "" {
		return nil
	}
	return fmt.Errorf("%s: %s\n%s", what, o.ending, o.stderr)
}

const (
	// patience is the limit on processor time for what has no fault in it.
	patience  = time.Minute
	maxMemory = 1 << 30
	maxOutput = 4 << 20
	// maxSleep bounds the time by the clock for which a process uses no processor. On a busy machine one may wait long for its turn.
	maxSleep = 3 * time.Minute
)

// run runs a command in a folder, with more variables in its environment. The limit
// is on processor time, so the machine's load does not change a verdict.
func run(ctx context.Context, dir string, limit time.Duration, env []string, command ...string) outcome {
	var stdout, stderr boundedBuffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, append(os.Environ(), env...), &stdout, &stderr, maxSleep
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // a wrong executable may signal its group
	if err := cmd.Start(); err != nil {
		return outcome{ending: err.Error()}
	}
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	var o outcome
	ticks, progress := time.Tick(50*time.Millisecond), time.Now()
	for {
		select {
		case err := <-ended:
			if o.overran {
				o.ending = "stopped at its limit of time or memory"
			} else if err != nil {
				o.ending = err.Error()
			}
			o.stdout, o.stderr, o.time = stdout.kept.String(), stderr.kept.String(), cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
			return o
		case <-ticks:
			used, memory := usage(cmd.Process.Pid)
			if used > o.time {
				o.time, progress = used, time.Now()
			}
			if used > limit || memory > maxMemory || time.Since(progress) > maxSleep {
				o.overran = cmd.Process.Kill() == nil || o.overran
			}
		}
	}
}

// usage returns the processor time and the resident bytes of a process, or zeros once it has ended.
func usage(pid int) (used time.Duration, memory int) {
	const userTime, systemTime, resident, tick = 11, 12, 21, 10 * time.Millisecond // as proc(5) has them, after the name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	field := func(i int) (n int) {
		if i < len(fields) {
			fmt.Sscan(fields[i], &n)
		}
		return n
	}
	return time.Duration(field(userTime)+field(systemTime)) * tick, field(resident) * os.Getpagesize()
}

// A boundedBuffer drops the rest of what a runaway program prints.
type boundedBuffer struct{ kept bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	b.kept.Write(p[:min(len(p), maxOutput-b.kept.Len())])
	return len(p), nil
}

// spent returns the processor time of this process and of those that it has waited for.
func spent() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var used syscall.Rusage
		if syscall.Getrusage(who, &used) == nil {
			total += time.Duration(used.Utime.Nano() + used.Stime.Nano())
		}
	}
	return total
}
