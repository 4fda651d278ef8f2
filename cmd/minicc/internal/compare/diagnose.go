package compare

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"minicc/cmd/minicc/blame"
	"minicc/cmd/minicc/internal/runner"
)

// diagnose says whose fault it is that minicc's executable differs from the baseline's:
// where the program is undefined, or else which pass first changes the result.
func (t *trial) diagnose(ctx context.Context) string {
	minicc := t.compilers[miniccIndex].Command
	flags := slices.DeleteFunc(slices.Clone(minicc[1:]), func(flag string) bool { return flag == "--libc=system" })
	interpreted := command{
		args:  slices.Concat(minicc[:1], []string{"run", "-w", "--workdir=" + t.workDir}, flags, t.sources, []string{"--"}, t.arguments),
		input: t.input, timeout: t.diagnosisTime,
	}.run(ctx)

	finding := "the interpreter finds no undefined behaviour"
	switch undefined, unsupported := interpreted.report(runner.ExitUndefined, runner.Undefined), interpreted.report(runner.ExitUnsupported, runner.Unsupported); {
	case undefined != "":
		return undefined
	case unsupported != "":
		finding = unsupported
	case interpreted.timedOut:
		finding += fmt.Sprint(" in ", t.diagnosisTime)
	case interpreted.report(1, "error: ") != "" && t.difference(interpreted) != "":
		finding = "the interpreter cannot run it: " + interpreted.complaint()
	}
	verdict := t.blame(ctx)
	switch {
	case verdict != blame.WrongAtO0:
	case t.difference(interpreted) == "":
		verdict = "wrong at -O0 and right in the interpreter, so in the back end"
	default:
		verdict = "it differs at -O0 too, so no optimisation is at fault; look for what C leaves unspecified, or for a difference between the libraries"
	}
	return finding + "; " + verdict
}

// report returns the last line of standard error that has some words, if the process has ended with the given status.
func (o *outcome) report(status int, words string) (found string) {
	for line := range strings.Lines(string(o.stderr.head)) {
		if o.ending == fmt.Sprint("exit status ", status) && strings.Contains(line, words) {
			found = strings.TrimSpace(line)
		}
	}
	return found
}

// blame has three times as long as the interpreter.
func (t *trial) blame(ctx context.Context) string {
	limit := 3 * t.diagnosisTime
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	minicc, il := t.compilers[miniccIndex], t.prefix+".il"
	defer os.Remove(il)
	with := func(flags ...string) compiler { return compiler{Command: slices.Concat(minicc.Command, flags)} }
	// A build that hangs must not use up the time, and one at -O0 may be much slower than the baseline's.
	runLimit := min(t.timeout, 2*time.Second+30*time.Duration(t.expected.took.Wall*float64(time.Second)))
	c := blame.Case{
		Listing: string(command{args: with("--list-passes").Command, timeout: limit}.run(ctx).stdout.head),
		Sources: t.sources,
		EmitIL: func(flags ...string) ([]string, bool) {
			_, _, err := t.build(ctx, with(append(flags, "-fwhole-program")...), t.sources, il, limit)
			return []string{il}, err == nil
		},
		IsRight: func(flag string, files []string) bool {
			_, _, err := t.build(ctx, with(flag), files, t.executable(miniccIndex), limit)
			return err == nil && t.difference(t.execute(ctx, miniccIndex, runLimit)) == ""
		},
	}
	verdict := c.FirstBadPass()
	if ctx.Err() != nil {
		return fmt.Sprint("no pass was found at fault in ", limit)
	}
	if verdict != blame.WrongAtO0 {
		verdict += c.Cures() // as many as there is time for
	}
	return verdict
}
