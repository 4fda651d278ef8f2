// Package runner is `minicc run`: it runs a C program in the reference interpreter, with the
// built-in library, and stops at the first undefined behaviour.
//
// The program is interpreted as the front end has translated it, so no optimisation and nothing
// of the back end has a say in what it does. Its files, streams and environment are the command's.
package runner

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/interp"
)

// The exit statuses that are not the program's own or the compiler's. They are those of sysexits.h.
const (
	// ExitUnsupported says that the program needs what the interpreter lacks.
	ExitUnsupported = 69
	// ExitUndefined says that the program has undefined behaviour.
	ExitUndefined = 70

	exitSignalled = 128 // plus the signal, as in a shell
)

// What stands between the position and the reason, in the first line of a report with each of those statuses.
const (
	Unsupported = ": cannot be interpreted: "
	Undefined   = ": undefined behaviour: "
)

//go:embed help.txt
var help string

// Main runs the subcommand with the arguments after its name, and returns the exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	flags, arguments, workDir := args, []string(nil), ""
	if i := slices.Index(args, "--"); i >= 0 {
		flags, arguments = args[:i:i], args[i+1:]
	}
	if slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		fmt.Fprint(stdout, help)
		return 0
	}
	if i := slices.IndexFunc(flags, func(flag string) bool { return strings.HasPrefix(flag, "--workdir=") }); i >= 0 {
		workDir, flags = strings.TrimPrefix(flags[i], "--workdir="), slices.Concat(flags[:i], flags[i+1:])
	}
	var status int
	err := driver.Guard("run", "", func() error {
		program, err := driver.Load(flags, driver.NewRuntimeModules, stdin, stderr)
		if err == nil && workDir != "" {
			err = os.Chdir(workDir)
		}
		if err != nil {
			return err
		}
		name := strings.TrimSuffix(filepath.Base(program.Name), filepath.Ext(program.Name))
		outcome := interp.Program(program.Module, interp.Config{
			Semantics: interp.Imperative, AsC: true, Library: program.Library,
			Stdin: stdin, Stdout: stdout, Stderr: stderr, Environment: os.Environ(), Kernel: newKernel(program.Target),
		}, append([]string{name}, arguments...)...)
		status = reporter{program, stderr}.conclude(outcome)
		return nil
	})
	return cmp.Or(driver.Report(stderr, err), status)
}
