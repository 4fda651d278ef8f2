// Package driver runs the compiler: from a command line to the files it asks for.
//
//	sources --frontend, ilgen--> IL modules --the pass table--> objects --linker--> executable
//
// Sources are compiled in parallel. For an executable they are merged into one
// module first, so that the optimiser sees the whole program. A run that fails
// leaves the output of the step that failed as it was.
package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/cmd/minicc/internal/output"
	"minicc/mid/check/audit"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/pipeline"
	"minicc/runtime"
)

// Exit statuses. Go itself exits with 2 when it runs out of memory.
const (
	exitBadInput = 1
	exitChecker  = 3
	exitInternal = 4
)

// errReported is the error of a step that has printed its own messages.
var errReported = errors.New("compilation failed")

// A job is one run of the compiler.
type job struct {
	*cmdline.Options
	stdin          io.Reader
	stdout, stderr io.Writer
	times          *pipeline.Times // nil without --time-passes
	forbidden      []forbiddenCall // in the sources that have been translated
	warning        sync.Mutex
	part           runtime.Part    // of the built-in runtime, if the sources are that
	variant        runtime.Variant // of the built-in runtime that is linked in, or that the sources are
	linking        linkOptions     // of the built-in linker, once that is to run
	judge          Judge           // nil unless the proved checkers have a say
	steps          []byte          // of the certificate
	judged         int             // how much of them the judge has seen
}

// Main runs the compiler with gcc's command line, and returns the exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return Certify(args, nil, stdin, stdout, stderr)
}

// Certify is Main, but that no code is written unless the judge, if there is one, accepts its certificate.
func Certify(args []string, judge Judge, stdin io.Reader, stdout, stderr io.Writer) int {
	options, err := cmdline.Parse(args, optionalPasses)
	if err != nil {
		return Report(stderr, err)
	}
	j := &job{Options: options, stdin: stdin, stdout: stdout, stderr: stderr, judge: judge}
	if j.TimePasses {
		j.times = new(pipeline.Times)
		defer j.times.Print(stderr)
	}
	return Report(stderr, Guard("driver", "", j.run))
}

func (j *job) run() error {
	if answered, err := j.answerQuery(); answered {
		return err
	}
	if err := j.checkInputs(); err != nil {
		return err
	}
	j.printNotes(j.Notes)
	if err := j.saveTemporaries(); err != nil {
		return err
	}
	if err := j.produce(); err != nil {
		return err
	}
	return j.writeCertificate()
}

// produce writes the output of the stage that was asked for.
func (j *job) produce() error {
	switch j.Stage {
	case cmdline.Preprocessed:
		return j.preprocess()
	case cmdline.Checked:
		_, err := j.translate(j.sources())
		return cmp.Or(err, j.assembleSeparately())
	case cmdline.IL:
		return j.emitIL()
	case cmdline.Assembly, cmdline.Object:
		return j.makeSeparately()
	}
	if err := j.precompileHeaders(); err != nil || j.hasOnlyHeaders() {
		return err
	}
	if j.CPP.SystemLibc {
		return j.linkWithSystem()
	}
	return j.linkWithRuntime()
}

// Report prints err, if there is one, and returns the exit status for it.
func Report(stderr io.Writer, err error) int {
	if err == nil {
		return 0
	}
	if failure, ok := errors.AsType[*pipeline.Error](err); ok {
		return reportBug(stderr, failure)
	}
	if errors.Is(err, ErrNotCertified) {
		fmt.Fprintf(stderr, "minicc: %v\n", err)
		return exitChecker
	}
	if errors.As(err, new(*text.Error)) || errors.As(err, new(refusal)) {
		fmt.Fprintln(stderr, err)
	} else if !errors.Is(err, errReported) {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintf(stderr, "minicc: error: %s\n", line)
		}
	}
	return exitBadInput
}

// warnOfUndoing tells of a step that was taken back. The program is right, but may be slower than it could be.
func (j *job) warnOfUndoing(failure *pipeline.Error) {
	j.warning.Lock()
	defer j.warning.Unlock()
	fmt.Fprintf(j.stderr, "minicc: warning: check failed after pass '%s', in '%s', so that step is undone: %v\n", failure.Pass, failure.Proc, failure.Err)
}

func reportBug(stderr io.Writer, failure *pipeline.Error) int {
	what, status := "internal error in", exitInternal
	if failure.IsRejection() {
		what, status = "check failed after", exitChecker
	}
	where := fmt.Sprintf("pass '%s'", failure.Pass)
	if failure.Proc != "" {
		where += fmt.Sprintf(", in '%s'", failure.Proc)
	}
	fmt.Fprintf(stderr, "minicc: %s %s: %v\n", what, where, failure.Err)
	fmt.Fprintln(stderr, "This is a bug in minicc, and nothing was written. Please report it to minicc's issue tracker\n"+
		"with the command line and the output of -E. MINICC_TRACE=1 shows where it happened.")
	if os.Getenv("MINICC_TRACE") != "" {
		stderr.Write(failure.Stack)
		if rejection := (*audit.Rejection)(nil); errors.As(failure, &rejection) {
			fmt.Fprintf(stderr, "\n// before the step\n%s\n// after it\n%s\n", numbered(rejection.Before), numbered(rejection.After))
		}
	}
	return status
}

// numbered prints p with the handle of each variable in its name, and the ID of each block, as verdicts give them.
func numbered(p *il.Proc) string {
	for v := range p.Values {
		p.Values[v].Name = fmt.Sprintf("%s_%d", p.Values[v].Name, v)
	}
	for _, b := range p.Blocks[1:] {
		b.Name = fmt.Sprintf("%s_%d", b.Name, b.ID)
	}
	return text.Proc(p)
}

// Guard calls step, and turns a panic into an internal error in the named pass. The subject, such as a file, may be empty.
func Guard(pass, subject string, step func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = pipeline.Recovered(pass, subject, r)
		}
	}()
	return step()
}

// step guards and times a step outside the pass table.
func (j *job) step(name, subject string, step func() error) error {
	if j.times != nil {
		defer func(start time.Time) { j.times.Add(name, time.Since(start)) }(time.Now())
	}
	return Guard(name, subject, step)
}

// inParallel calls work for each number below n.
func (j *job) inParallel(n int, work func(i int)) {
	var next atomic.Int64
	worker := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(n, j.Threads) - 1 {
		helpers.Go(worker)
	}
	worker()
	helpers.Wait()
}

// write writes a file that is not an executable. The path "-" is standard output.
func (j *job) write(path string, data []byte) error {
	if path != "-" {
		return output.Write(path, data, output.Plain)
	}
	_, err := j.stdout.Write(data)
	return err
}

func (j *job) useColour() bool {
	if j.Colour != "auto" {
		return j.Colour == "always"
	}
	f, ok := j.stderr.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

// printNotes tells of flags that have no effect.
func (j *job) printNotes(notes []string) {
	for _, note := range notes {
		if !j.Warnings.Silent {
			fmt.Fprintf(j.stderr, "minicc: note: %s\n", note)
		}
	}
}
