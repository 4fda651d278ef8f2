// Package certify is the subcommand "minicc certify".
//
// In goes a compiler's command line. The compile is the usual one, but before any code is written, its
// certificate goes to the checkers that are extracted from mid/proofs. Out comes a count of the steps.
package certify

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/driver"
)

const help = `minicc certify compiles as minicc does, and has the checkers that are proved in Coq decide
each step of SSA construction, UCE, DVE, SCCP, GVN and register allocation. If they reject one,
no code is written for it, and the exit status is 3. docs/proofs.md says what that proves.

Usage: minicc certify [compiler options] file...

It needs the program ` + Program + `, next to minicc or on the PATH. "make checkers" builds it.

Examples:
  minicc certify prog.c -o prog
  minicc certify --target=arm64 -c prog.c --certificate=prog.cert
`

// Program is the name of the extracted checkers' executable.
const Program = "minicc-checkers"

// Main runs the subcommand and returns its exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if slices.Contains(args, "--help") || slices.Contains(args, "-h") {
		fmt.Fprint(stdout, help)
		return 0
	}
	checkers, err := find()
	if err != nil {
		return driver.Report(stderr, err)
	}
	counts := make(map[string]int)
	status := driver.Certify(args, func(certificate []byte) error {
		verdicts, err := Decide(checkers, certificate)
		for _, v := range verdicts {
			if counts[v.Kind]++; !v.Proved {
				return fmt.Errorf("%w: the proved checker rejects the %v.\nThis is a bug in minicc. Please report it with the command line and the output of -E", driver.ErrNotCertified, v)
			}
		}
		return err
	}, stdin, stdout, stderr)
	if status == 0 && len(counts) > 0 {
		fmt.Fprintln(stderr, summary(counts))
	}
	return status
}

func summary(counts map[string]int) string {
	total, kinds := 0, []string(nil)
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		total, kinds = total+counts[kind], append(kinds, fmt.Sprint(counts[kind], " ", kind))
	}
	return fmt.Sprintf("certified: %d steps (%s)", total, strings.Join(kinds, ", "))
}

// find returns the path of the checkers.
func find() (string, error) {
	if self, err := os.Executable(); err == nil {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), Program)); err == nil {
			return path, nil
		}
	}
	path, err := exec.LookPath(Program)
	if err != nil {
		return "", errors.New(Program + " is neither next to minicc nor on the PATH\n" +
			"to build it, install Coq and OCaml (apt-get install coq ocaml-nox ocaml-findlib), and run 'make checkers' in minicc's sources")
	}
	return path, nil
}

// A Verdict tells whether each side has accepted a step.
type Verdict struct {
	Pass, Proc, Kind string
	Go, Proved       bool
}

func (v Verdict) String() string {
	return fmt.Sprintf("%s step of pass '%s', in '%s'", v.Kind, v.Pass, v.Proc)
}

// Decide runs the checkers at a path on a certificate, and returns a verdict for each of its steps.
func Decide(checkers string, certificate []byte) (verdicts []Verdict, err error) {
	const exitRejected = 3
	var messages strings.Builder
	cmd := exec.Command(checkers, "-")
	cmd.Stdin, cmd.Stderr = bytes.NewReader(certificate), &messages
	printed, err := cmd.Output()
	for line := range strings.Lines(string(printed)) {
		if words := strings.Fields(line); len(words) == 5 {
			verdicts = append(verdicts, Verdict{words[0], words[1], words[2], words[3] == "go:accepted", words[4] == "coq:accepted"})
		}
	}
	if err != nil && (cmd.ProcessState.ExitCode() != exitRejected || !slices.ContainsFunc(verdicts, func(v Verdict) bool { return !v.Proved })) {
		return nil, fmt.Errorf("%s: %w\n%s", checkers, err, strings.TrimSpace(messages.String()))
	}
	if steps := bytes.Count(certificate, []byte("\nstep ")); len(verdicts) != steps {
		return nil, fmt.Errorf("%s gives %d verdicts on %d steps", checkers, len(verdicts), steps)
	}
	return verdicts, nil
}
