// Package toolchain gives tests the outside tools that minicc is checked against: each
// target's GNU compiler and binary utilities, and a way to run that target's executables.
// It also reads and writes the tests' files.
//
// A test that needs a missing tool is skipped, and says which package to install. Where the
// environment variable CI is set it fails instead.
package toolchain

import (
	"context"
	"debug/elf"
	"os"
	"os/exec"
	"testing"
	"time"

	"minicc/frontend/target"
)

// A Target is a machine for which minicc compiles.
type Target struct {
	target.Target
	Machine elf.Machine
}

// Targets returns every target.
func Targets() []Target {
	return []Target{{target.AMD64(), elf.EM_X86_64}, {target.ARM64(), elf.EM_AARCH64}}
}

// ForEach runs test as a parallel subtest for each target.
func ForEach(t *testing.T, test func(*testing.T, Target)) {
	for _, target := range Targets() {
		t.Run(target.Name, func(t *testing.T) {
			t.Parallel()
			test(t, target)
		})
	}
}

// Tool returns the path of a GNU tool for the target, such as "gcc" or "ar".
func (target Target) Tool(t testing.TB, name string) string {
	t.Helper()
	if target.IsNative() {
		return Find(t, name, "gcc")
	}
	return Find(t, target.Triple()+"-"+name, "crossbuild-essential-"+target.Name)
}

// Command returns the command line that runs an executable of the target.
func (target Target) Command(t testing.TB, executable string) []string {
	t.Helper()
	if target.IsNative() {
		return []string{executable}
	}
	return []string{Find(t, "qemu-"+target.CPU, "qemu-user"), "-L", target.CrossRoot(), executable}
}

// Find returns the path of a program that the named Debian package installs.
func Find(t testing.TB, program, debianPackage string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err == nil {
		return path
	}
	stop := t.Skipf
	if os.Getenv("CI") != "" {
		stop = t.Fatalf
	}
	stop("%s is missing: install the package %s", program, debianPackage)
	return ""
}

// Run runs a command in a folder and returns all that it printed. It ends the test if the
// command fails or takes more than five minutes.
func Run(t testing.TB, dir string, command ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", command, err, output)
	}
	return string(output)
}
