package sema_test

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"minicc/frontend"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/tests/toolchain"
)

// compile takes the dialect from a first line such as "// -std=c23".
func compile(arch string, source []byte, warnings ...string) (*tree.Unit, *diag.Log) {
	var std string
	if rest, ok := strings.CutPrefix(string(source), "// -std="); ok {
		std, _, _ = strings.Cut(rest, "\n")
	}
	var options diag.Options
	for _, name := range warnings {
		options.Set(name)
	}
	log := diag.NewLog(options)
	machine, _ := target.Named(arch)
	return frontend.Compile(syntax.Config{Target: machine, Std: std}, syntax.Source{Name: "test.c", Text: source}, log), log
}

func mustCompile(t testing.TB, arch, source string) *tree.Unit {
	t.Helper()
	unit, log := compile(arch, []byte(source))
	if unit == nil {
		t.Fatal(log)
	}
	return unit
}

// referenceGCC returns the gcc for amd64, which judges what does not depend on the target.
func referenceGCC(t *testing.T) string { return toolchain.Targets()[0].Tool(t, "gcc") }

// A mark is a comment "// error: text" or "// warning: text" on the line at fault.
type mark struct {
	line           int
	severity, text string
}

func marks(source []byte) (list []mark) {
	pattern := regexp.MustCompile(`// (error|warning): (.*)`)
	for i, line := range strings.Split(string(source), "\n") {
		if m := pattern.FindStringSubmatch(line); m != nil {
			list = append(list, mark{i + 1, m[1], m[2]})
		}
	}
	return list
}

// checkMarks requires one diagnostic for each mark, and no other: no cascades.
func checkMarks(t *testing.T, arch string, source []byte) {
	t.Helper()
	unit, log := compile(arch, source)
	missing := marks(source)
	wantFailure := slices.ContainsFunc(missing, func(m mark) bool { return m.severity == "error" })
	if (unit == nil) != wantFailure {
		t.Errorf("%s: a unit was returned: %t", arch, unit != nil)
	}
	for _, d := range log.Diagnostics() {
		i := slices.IndexFunc(missing, func(m mark) bool {
			return m.line == log.Position(d.Pos).Line && m.severity == d.Severity.String() && strings.Contains(d.Message, m.text)
		})
		if i >= 0 {
			missing = slices.Delete(missing, i, i+1)
		} else if d.Severity != diag.Note {
			t.Errorf("%s: unexpected %s: %s: %s", arch, log.Position(d.Pos), d.Severity, d.Message)
		}
	}
	for _, m := range missing {
		t.Errorf("%s: line %d: missing %s: %s", arch, m.line, m.severity, m.text)
	}
}

func TestDiagnostics(t *testing.T) {
	for _, archive := range []string{"asm.txtar", "c23.txtar", "invalid.txtar", "warnings.txtar", "refused.txtar", "valid.txtar"} {
		for _, program := range toolchain.Archive(t, archive) {
			t.Run(archive+"/"+program.Name, func(t *testing.T) {
				for _, target := range target.All() {
					checkMarks(t, target.Name, program.Data)
				}
			})
		}
	}
}

// gccErrorLines returns, for each program, the lines on which gcc reports an error.
func gccErrorLines(t *testing.T, gcc string, files []txtar.File, mode string) [][]int {
	command := exec.Command(gcc, "-std=gnu17", "-w", mode, "-fno-diagnostics-show-caret")
	command.Dir, command.Env = t.TempDir(), append(os.Environ(), "LC_ALL=C")
	for i, file := range files {
		name := strconv.Itoa(i) + ".c"
		toolchain.Write(t, command.Dir, name, string(file.Data))
		command.Args = append(command.Args, name)
	}
	output, _ := command.CombinedOutput() // it fails if any program does
	lines := make([][]int, len(files))
	for _, m := range regexp.MustCompile(`(?m)^(\d+)\.c:(\d+):(?:\d+:)? error`).FindAllStringSubmatch(string(output), -1) {
		i, _ := strconv.Atoi(m[1])
		line, _ := strconv.Atoi(m[2])
		lines[i] = append(lines[i], line)
	}
	return lines
}

// The expectations in the test data are gcc's: it rejects each invalid program on the marked line.
func TestGCCRejectsTheInvalidPrograms(t *testing.T) {
	files := toolchain.Archive(t, "invalid.txtar")
	for i, lines := range gccErrorLines(t, referenceGCC(t), files, "-S") {
		for _, m := range marks(files[i].Data) {
			if m.severity == "error" && !slices.Contains(lines, m.line) {
				t.Errorf("%s: line %d is marked, and gcc's errors are on lines %v", files[i].Name, m.line, lines)
			}
		}
	}
}

func TestGCCAcceptsTheValidPrograms(t *testing.T) {
	files := slices.Concat(toolchain.Archive(t, "valid.txtar"), toolchain.Archive(t, "warnings.txtar"))
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for i, lines := range gccErrorLines(t, target.Tool(t, "gcc"), files, "-S") {
			if len(lines) > 0 {
				t.Errorf("%s: gcc reports errors on lines %v", files[i].Name, lines)
			}
		}
	})
}

// FuzzCheck requires that any text gives either errors or a well-formed tree.
func FuzzCheck(f *testing.F) {
	for _, archive := range []string{"asm.txtar", "c23.txtar", "invalid.txtar", "warnings.txtar", "refused.txtar", "valid.txtar", "data.txtar"} {
		for _, program := range toolchain.Archive(f, archive) {
			f.Add(program.Data, false)
		}
	}
	f.Fuzz(func(t *testing.T, source []byte, arm64 bool) {
		if strings.Contains(string(source), "include") || strings.Contains(string(source), "embed") {
			t.Skip("the result would depend on the machine's files")
		}
		arch := "amd64"
		if arm64 {
			arch = "arm64"
		}
		unit, log := compile(arch, source, "all", "extra", "shadow", "vla", "format=2", "switch-enum")
		if (unit == nil) != log.Failed() {
			t.Fatalf("a unit was returned: %t, with the messages:\n%s", unit != nil, log)
		}
		if unit != nil {
			checkWellFormed(t, unit)
		}
	})
}
