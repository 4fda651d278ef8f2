// Package scripts tests the minicc command as a user runs it. Each .txtar file is a
// script in the language of github.com/rogpeppe/go-internal/testscript, with three additions:
//
//	fails PROGRAM ARG...   runs a program, which must exit with status 1
//	exits N PROGRAM ARG... the same for status N, which is not 0
//	[have:PROGRAM]         holds if the program, or the file at an absolute path, is installed;
//	                       under CI its absence is an error
package scripts

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"minicc/tests/internal/harness"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

func TestScripts(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the scripts run Linux executables")
	}
	path := minicc.Path(t)
	testscript.Run(t, testscript.Params{
		Dir:                 ".",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(path)+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Vars = append(env.Vars, minicc.Env())
			env.Setenv("MINICC", path)
			return nil
		},
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"fails": fails, "exits": exits},
		Condition: have,
	})
}

func fails(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: fails PROGRAM ARG...")
	}
	exits(ts, false, append([]string{"1"}, args...))
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || fmt.Sprint(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

func have(condition string) (bool, error) {
	name, ok := strings.CutPrefix(condition, "have:")
	if !ok {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	_, err := exec.LookPath(name)
	if filepath.IsAbs(name) {
		_, err = os.Stat(name)
	}
	if os.Getenv("CI") != "" {
		return err == nil, err
	}
	return err == nil, nil
}
