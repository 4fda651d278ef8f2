// Package iltool is "minicc il": it runs, checks, transforms and compares IL text.
//
// It has no IL and no pass of its own. The terms of the papers are read into the
// structures that C is compiled to, and go through the same passes and checkers.
package iltool

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/interp"
)

//go:embed help.txt
var help string

// exitNo is the exit status when the answer is no: incoherent, different, or no result.
const exitNo = 1

// A command is one run of a subcommand.
type command struct {
	*pflag.FlagSet
	args           []string
	stdin          io.Reader
	stdout, stderr io.Writer
	status         int
	runtimes       runtimes
}

// Main runs "minicc il" with the given arguments, and returns the exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := &command{stdin: stdin, stdout: stdout, stderr: stderr, runtimes: runtimes{}}
	err := driver.Guard("il", "", func() error { return c.dispatch(args) })
	if errors.Is(err, pflag.ErrHelp) {
		_, err = io.WriteString(stdout, help)
	}
	if err != nil {
		return driver.Report(stderr, err)
	}
	return c.status
}

func (c *command) dispatch(args []string) error {
	const choices = "run, check, opt, equiv or refines; see 'minicc il --help'"
	if len(args) == 0 {
		return errors.New("minicc il needs a command: " + choices)
	}
	c.FlagSet, c.args = pflag.NewFlagSet("minicc il "+args[0], pflag.ContinueOnError), args[1:]
	c.SetOutput(io.Discard)
	switch args[0] {
	case "run":
		return c.run()
	case "check":
		return c.check()
	case "opt":
		return c.opt()
	case "equiv":
		return c.equiv()
	case "refines":
		return c.refines()
	case "help", "--help", "-h":
		return pflag.ErrHelp
	}
	return fmt.Errorf("'%s' is not a command of minicc il: use %s", args[0], choices)
}

// parseFlags reads the flags, and requires from least to most other arguments.
func (c *command) parseFlags(least, most int, usage string) error {
	if err := c.Parse(c.args); err != nil {
		return fmt.Errorf("%w; see 'minicc il --help'", err)
	}
	if c.NArg() < least || c.NArg() > most {
		return fmt.Errorf("usage: %s [flags] %s", c.Name(), usage)
	}
	return nil
}

// A reading is the value of --semantics, which may be left to the program.
type reading struct {
	semantics interp.Semantics
	given     bool
}

func (r *reading) Type() string { return "f|i" }

func (r *reading) String() string { return [...]string{"f", "i"}[r.semantics] }

func (r *reading) Set(value string) error {
	switch strings.ToLower(value) {
	case "f":
		*r = reading{interp.Functional, true}
	case "i":
		*r = reading{interp.Imperative, true}
	default:
		return errors.New("the semantics are f (functional) and i (imperative)")
	}
	return nil
}

// of returns the semantics for a file. Unless it is given, a bare term is IL/F,
// as in the papers, and a module is IL/I, which is right after every pass.
func (r reading) of(f *file) interp.Semantics {
	if r.given || f.term != nil {
		return r.semantics
	}
	return interp.Imperative
}
