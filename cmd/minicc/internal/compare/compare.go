// Package compare is `minicc compare`: it builds programs with minicc and with reference
// compilers, checks that they behave alike, and measures run time, compile time and size.
//
// It knows minicc only as a command, by running its own executable, so it measures what a user
// gets. Every program that it is given ends as one row of the report, whatever happens to it.
package compare

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"

	"github.com/spf13/pflag"

	"minicc/cmd/minicc/internal/output"
	"minicc/frontend/target"
)

// Main runs the subcommand with the arguments after its name, and returns the exit status:
// 0 if every program was built and agreed, and 1 otherwise.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	self, err := os.Executable()
	if err == nil {
		err = run(ctx, self, args, stdin, stdout, stderr)
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "minicc compare: interrupted")
	case !errors.Is(err, errDisagreement):
		fmt.Fprintln(stderr, "minicc compare: error:", err)
	}
	return 1
}

// errDisagreement says that the report, which has been printed, has a row that is not in order.
var errDisagreement = errors.New("not every program agrees")

// A session is one run of the subcommand.
type session struct {
	*options
	target    target.Target
	emulator  string     // the command that runs the target's executables, or "" if the host does
	compilers []compiler // minicc, then the references
	input     []byte     // the programs' standard input
	scratch   string     // a folder for the executables
	progress  *progress
}

func run(ctx context.Context, self string, args []string, stdin io.Reader, stdout, stderr io.Writer) error {
	o, err := parseOptions(args, stdout)
	if errors.Is(err, pflag.ErrHelp) {
		return nil
	}
	if err != nil {
		return err
	}
	programs, err := o.findPrograms()
	if err != nil {
		return err
	}
	s := &session{options: o, progress: newProgress(stderr, len(programs))}
	if s.input, err = o.readInput(stdin); err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp("", "minicc-compare-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch)
	if err := s.findCompilers(ctx, self); err != nil {
		return err
	}
	rows := s.examineAll(ctx, programs)
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.publish(s.summarise(rows), stdout)
}

// examineAll makes the row of each program. Only checks run in parallel: timings would disturb
// each other.
func (s *session) examineAll(ctx context.Context, programs []program) []row {
	defer s.progress.clear()
	rows := make([]row, len(programs))
	vacancies := make(chan struct{}, 1)
	if s.checkOnly {
		vacancies = make(chan struct{}, s.jobs)
	}
	var running sync.WaitGroup
	for i, p := range programs {
		if vacancies <- struct{}{}; ctx.Err() != nil {
			break
		}
		running.Go(func() {
			s.progress.start(p.name)
			rows[i] = s.examine(ctx, p, filepath.Join(s.scratch, strconv.Itoa(i)))
			s.progress.finish(rows[i].Status == agrees)
			<-vacancies
		})
	}
	running.Wait()
	return rows
}

func (s *session) publish(r *report, stdout io.Writer) error {
	write := r.writeTable
	if s.json {
		write = r.writeJSON
	}
	if err := write(stdout); err != nil {
		return err
	}
	if s.svg != "" {
		if err := output.Write(s.svg, r.chart(), output.Plain); err != nil {
			return err
		}
	}
	if r.Agreed < len(r.Programs) {
		return errDisagreement
	}
	return nil
}
