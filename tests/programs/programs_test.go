package programs

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	update = flag.Bool("update", false, "write the expected outputs with gcc, and do not test minicc")
	newGCC = flag.String("c23-gcc", "", "with -update, a gcc 15 or later for this machine, which writes the outputs in c23")
	minicc harness.Compiler
)

func TestMain(m *testing.M) { minicc.Main(m) }

// A program is some sources, and the place of their expected output.
type program struct {
	stem string   // the path of the expected output, less its extension
	args []string // the flags and the sources
	// unoptimised is set for a program that gcc -O1 itself does not compile as gcc -O0 does.
	unoptimised bool
}

func TestPrograms(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "*", "*"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs found: %v", err)
	}
	for _, path := range paths {
		if filepath.Ext(path) == ".out" {
			continue
		}
		p := readProgram(t, path)
		t.Run(strings.TrimPrefix(filepath.ToSlash(p.stem), "testdata/"), p.test)
	}
}

// readProgram takes a source file, or a folder of them.
func readProgram(t *testing.T, path string) program {
	sources := []string{path}
	if filepath.Ext(path) != ".c" {
		if sources, _ = filepath.Glob(filepath.Join(path, "*.c")); len(sources) == 0 {
			t.Fatalf("%s is not a program", path)
		}
	}
	p := program{stem: strings.TrimSuffix(path, ".c")}
	for _, source := range sources {
		text := toolchain.Read(t, source)
		firstLine, _, _ := strings.Cut(text, "\n")
		if flags, ok := strings.CutPrefix(firstLine, "// flags:"); ok {
			p.args = append(p.args, strings.Fields(flags)...)
		}
		p.args = append(p.args, source)
		p.unoptimised = p.unoptimised || strings.Contains(text, "\n// The reference is gcc -O0 alone.\n")
	}
	return p
}

func (p program) test(t *testing.T) {
	t.Parallel()
	if *update {
		p.record(t)
		return
	}
	compare := func(t *testing.T, target toolchain.Target, level string, args ...string) {
		got := output(t, target, build(t, target, level, slices.Concat(p.args, args)...))
		if diff := cmp.Diff(strings.Split(p.expected(t, target), "\n"), strings.Split(got, "\n")); diff != "" {
			t.Errorf("wrong output (-gcc +minicc):\n%s", diff)
		}
	}
	forEachBuild(t, func(t *testing.T, target toolchain.Target, level string) {
		compare(t, target, level)
		if topic := p.topic(); level != "-O0" && (topic == "meaning" || topic == "loops" || topic == "c23" || topic == "gnu") {
			t.Run("glibc", func(t *testing.T) {
				compare(t, target, level, "--libc=system", "--system-cc="+target.Tool(t, "gcc"), "-lm", "-latomic")
			})
		}
	})
}

// forEachBuild runs a subtest for each target and level of optimisation.
func forEachBuild(t *testing.T, test func(t *testing.T, target toolchain.Target, level string)) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, level := range []string{"-O0", "-O1"} {
			t.Run(level, func(t *testing.T) { test(t, target, level) })
		}
	})
}

func build(t *testing.T, target toolchain.Target, level string, args ...string) (executable string) {
	t.Helper()
	executable = filepath.Join(t.TempDir(), "program")
	minicc.Compile(t, ".", append([]string{"--target=" + target.Name, level, "--check=all", "-o", executable}, args...)...)
	return executable
}

func output(t *testing.T, target toolchain.Target, executable string) string {
	t.Helper()
	result := harness.Run(t, filepath.Dir(executable), target.Command(t, executable)...)
	if result.Status != 0 {
		t.Errorf("the program exited with status %d\n%s", result.Status, result.Stderr)
	}
	return result.Stdout
}

func (p program) topic() string { return filepath.Base(filepath.Dir(p.stem)) }

func (p program) sharedFile() string { return p.stem + ".out" }

func (p program) ownFile(target toolchain.Target) string { return p.stem + "." + target.Name + ".out" }

func (p program) expected(t *testing.T, target toolchain.Target) string {
	text, err := os.ReadFile(p.ownFile(target))
	if errors.Is(err, fs.ErrNotExist) {
		text, err = os.ReadFile(p.sharedFile())
	}
	if err != nil {
		t.Fatalf("%v (-update writes it)", err)
	}
	return string(text)
}

// record saves the first target's output, and that of any other that differs from it.
func (p program) record(t *testing.T) {
	var shared string
	targets := toolchain.Targets()
	if p.topic() == "c23" {
		targets = targets[:1] // these programs print the same on every target
	}
	for i, target := range targets {
		text, file := p.reference(t, target), p.ownFile(target)
		toolchain.Check(t, os.RemoveAll(file))
		if i == 0 {
			shared, file = text, p.sharedFile()
		} else if text == shared {
			continue
		}
		toolchain.Check(t, os.WriteFile(file, []byte(text), 0o644))
	}
}

// reference returns what gcc's build prints. A program whose output depends on
// gcc's level of optimisation probably has undefined behaviour, and is refused.
func (p program) reference(t *testing.T, target toolchain.Target) string {
	outputs, levels := []string{}, []string{"-O0", "-O1"}
	if p.unoptimised {
		levels = levels[:1]
	}
	for _, level := range levels {
		executable := filepath.Join(t.TempDir(), "program")
		command := []string{target.Tool(t, "gcc"), level, "-ffp-contract=off", "-o", executable}
		if p.topic() == "c23" {
			if *newGCC == "" {
				t.Skip("the reference is the gcc of -c23-gcc")
			}
			// The machine's C library may lack <stdbit.h>, whose macros only name gcc's builtins.
			command = append([]string{*newGCC, "-idirafter", "../../runtime/include/compiler"}, command[1:]...)
		}
		toolchain.Run(t, ".", slices.Concat(command, p.args, []string{"-lm", "-latomic"})...)
		outputs = append(outputs, output(t, target, executable))
	}
	if diff := cmp.Diff(outputs[0], outputs[len(outputs)-1]); diff != "" {
		t.Errorf("gcc's builds for %s disagree (-O0 +O1):\n%s", target.Name, diff)
	}
	if t.Failed() {
		t.FailNow()
	}
	return outputs[0]
}
