// Package released tests that the objects, archives and IL text that earlier releases wrote still work.
//
// Each release has a folder in testdata, named for its commit. It holds the C sources, their
// output under gcc, the script make.sh that says how the files were made, those files by target,
// and the list of its passes.
package released

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

const firstRelease = "testdata/1a743e9"

func TestStoredFilesLinkAndRun(t *testing.T) {
	want := toolchain.Read(t, filepath.Join(firstRelease, "output.txt"))
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, inputs := range []string{
			"program.o library.a",
			"program-debug.o library.a",
			"program.o library.il",
			"program.o -fcommon ../library.c",
			"-fcommon ../program.c library.a",
			"ilgen.il library.il",
			"-O0 ilgen.il library.a",
			"optimised.il library.a",
			"legalize.il library.a",
			"legalize.il library.il",
			// The tentative definitions in these objects are weak ones, of which GNU ld takes the first.
			"--libc=system -Wl,--whole-archive library.a -Wl,--no-whole-archive program.o -lm",
			"--libc=system optimised.il library.il -lm",
		} {
			t.Run(inputs, func(t *testing.T) {
				if strings.Contains(inputs, "--libc=system") {
					target.Tool(t, "gcc")
				}
				dir, program := filepath.Join(firstRelease, target.Name), filepath.Join(t.TempDir(), "program")
				minicc.Compile(t, dir, slices.Concat([]string{"--target=" + target.Name, "-w", "-o", program}, strings.Fields(inputs))...)
				if diff := cmp.Diff(want, toolchain.Run(t, dir, target.Command(t, program)...)); diff != "" {
					t.Errorf("output (-want +got):\n%s", diff)
				}
			})
		}
	})
}

// IL over machine operations cannot be run, but it can be read and checked.
func TestStoredMachineILIsRead(t *testing.T) {
	for _, target := range toolchain.Targets() {
		dir := filepath.Join(firstRelease, target.Name)
		for _, file := range []string{"spill.il", "dessa.il"} {
			if result := minicc.Run(t, dir, "il", "equiv", file, file); !strings.HasPrefix(result.Stdout, "equivalent") {
				t.Errorf("%s/%s: status %d\n%s%s", dir, file, result.Status, result.Stdout, result.Stderr)
			}
		}
	}
}

// passes.txt is what the release's --list-passes printed: a row for --after, and perhaps a flag.
func TestNamesOfPassesStayAccepted(t *testing.T) {
	dir := t.TempDir()
	toolchain.Write(t, dir, "f.c", "int f(int x) { return x + 1; }")
	for line := range strings.Lines(toolchain.Read(t, filepath.Join(firstRelease, "passes.txt"))) {
		words := strings.Fields(line)
		if result := minicc.Run(t, dir, append([]string{"f.c", "--emit=il", "--after=" + words[0]}, words[1:]...)...); result.Status != 0 || result.Stderr != "" {
			t.Errorf("%s: status %d\n%s", words, result.Status, result.Stderr)
		}
	}
}
