// Package harness gives end-to-end tests a minicc that is built from the working
// tree, and runs programs with a time limit. Package toolchain has the outside
// tools and the emulator.
package harness

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// Compiler is a minicc with a runtime cache of its own. A test package keeps one:
//
//	var minicc harness.Compiler
//
//	func TestMain(m *testing.M) { minicc.Main(m) }
type Compiler struct {
	dir   string
	build func() (path string, err error)
}

// Main runs the tests, and then removes the compiler and its cache.
func (c *Compiler) Main(m *testing.M) {
	var err error
	if c.dir, err = os.MkdirTemp("", "minicc-test-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(c.dir)
	c.build = sync.OnceValues(func() (string, error) { return build(c.dir) })
	m.Run()
}

// Path returns the executable, which the first call builds.
func (c *Compiler) Path(t testing.TB) string {
	t.Helper()
	path, err := c.build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Env returns the variable that points minicc to its private runtime cache.
func (c *Compiler) Env() string { return "XDG_CACHE_HOME=" + filepath.Join(c.dir, "cache") }

// Setenv sets that variable for all that the test starts.
func (c *Compiler) Setenv(t testing.TB) { t.Setenv("XDG_CACHE_HOME", filepath.Join(c.dir, "cache")) }

// Run runs minicc in a folder.
func (c *Compiler) Run(t testing.TB, dir string, args ...string) Result {
	t.Helper()
	return run(t, dir, []string{c.Env()}, append([]string{c.Path(t)}, args...))
}

// Compile is Run for a command that must succeed.
func (c *Compiler) Compile(t testing.TB, dir string, args ...string) {
	t.Helper()
	if result := c.Run(t, dir, args...); result.Status != 0 {
		t.Fatalf("minicc %s: status %d\n%s", strings.Join(args, " "), result.Status, result.Stderr)
	}
}

func build(dir string) (string, error) {
	goMod, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		return "", fmt.Errorf("finding the module: %w", err)
	}
	root := filepath.Dir(strings.TrimSpace(string(goMod)))
	if err := touchSources(root); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "minicc")
	cmd := exec.Command("go", "build", "-o", path, "./cmd/minicc")
	cmd.Dir = root
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building minicc: %w\n%s", err, output)
	}
	return path, nil
}

// touchSources reads the folders of the compiler's sources. go test repeats a
// cached result unless something that the test itself has read has changed.
func touchSources(root string) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == ".git" || path == filepath.Join(root, "tests")) {
			return filepath.SkipDir
		}
		return err
	})
}

// Result is what a program did.
type Result struct {
	Stdout, Stderr string
	// Status is the exit status, or -1 if a signal ended the program.
	Status int
}

// timeLimit is generous, for the host may be busy and the program emulated.
const timeLimit = 2 * time.Minute

// Run runs a command in a folder. It ends the test if the command cannot start or does not end.
func Run(t testing.TB, dir string, command ...string) Result {
	t.Helper()
	return run(t, dir, nil, command)
}

func run(t testing.TB, dir string, env, command []string) Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), timeLimit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, append(os.Environ(), env...), &stdout, &stderr
	err := cmd.Run()
	if ctx.Err() != nil {
		t.Fatalf("%q did not end within %v", command, timeLimit)
	}
	if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
		t.Fatalf("%q: %v", command, err)
	} else if err != nil && !exit.Exited() {
		fmt.Fprintln(&stderr, err)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}
