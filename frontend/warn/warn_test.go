package warn_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/frontend"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/tests/toolchain"
)

// withHeaders returns a new folder that holds the headers of the test data.
func withHeaders(t *testing.T) (dir string) {
	dir = t.TempDir()
	toolchain.Check(t, os.Mkdir(filepath.Join(dir, "system"), 0o777))
	for _, h := range toolchain.Archive(t, "headers.txtar") {
		toolchain.Write(t, dir, h.Name, string(h.Data))
	}
	return dir
}

// compile returns the diagnostics for a program, which may include the headers of dir.
func compile(dir, source string, flags []string) *diag.Log {
	var options diag.Options
	cfg := syntax.Config{QuoteDirs: []string{dir}, SystemDirs: []string{filepath.Join(dir, "system")}}
	cfg.Target, _ = target.Named("amd64")
	for _, flag := range flags {
		switch value := flag[len("-W"):]; flag[1] {
		case 'W':
			options.Set(value)
		case 'O':
			cfg.Level = value
		case 'w':
			options.Silent = true
		case 's':
			cfg.Std = strings.TrimPrefix(flag, "-std=")
		case 'f':
			cfg.Wrapv = flag == "-fwrapv"
		}
	}
	log := diag.NewLog(options)
	frontend.Compile(cfg, syntax.Source{Name: "test.c", Text: []byte(source)}, log)
	return log
}

// gccFindings returns a line for each diagnostic of gcc's that minicc has a name for.
// One in a macro counts for the line that uses the macro, as it does in minicc.
func gccFindings(t *testing.T, dir string, flags []string) (findings []string) {
	gcc := exec.Command(toolchain.Targets()[0].Tool(t, "gcc"), "-S", "-o", os.DevNull, "-isystem", "system", "-fno-diagnostics-show-caret", "test.c")
	gcc.Args, gcc.Dir, gcc.Env = append(gcc.Args, flags...), dir, append(os.Environ(), "LC_ALL=C")
	output, _ := gcc.CombinedOutput() // it fails under -Werror
	message := regexp.MustCompile(`(?m)^\S+?:(\d+):\d+: (warning|error): .*?(?: \[-W(?:error=)?(\S+?)=?\])?\n(?:.*:(\d+):\d+: note: in (?:expansion|definition) of macro.*\n)*`)
	for _, m := range message.FindAllStringSubmatch(string(output), -1) {
		line, severity, name := m[1], m[2], m[3]
		if m[4] != "" {
			line = m[4]
		}
		if name == "" || diag.Has(name) {
			findings = append(findings, fmt.Sprintf("line %3s: %s %s", line, severity, name))
		}
	}
	return findings
}

// Each program begins with lines of flags. For each line, minicc must give the same warnings as gcc, on the same lines.
func TestWarningsAreThoseOfGCC(t *testing.T) {
	for _, archive := range []string{"names.txtar", "expressions.txtar", "flow.txtar", "control.txtar"} {
		for _, program := range toolchain.Archive(t, archive) {
			t.Run(program.Name, func(t *testing.T) {
				t.Parallel()
				dir, source, total := withHeaders(t), string(program.Data), 0
				toolchain.Write(t, dir, "test.c", source)
				for _, line := range regexp.MustCompile(`(?m)^// flags:(.*)`).FindAllStringSubmatch(source, -1) {
					flags := strings.Fields(line[1])
					want, log := gccFindings(t, dir, flags), compile(dir, source, flags)
					var got []string
					for _, d := range log.Diagnostics() {
						if d.Severity != diag.Note {
							got = append(got, fmt.Sprintf("line %3d: %s %s", log.Position(d.Pos).Line, d.Severity, d.Name))
						}
					}
					slices.Sort(want)
					slices.Sort(got)
					if diff := cmp.Diff(slices.Compact(want), slices.Compact(got)); diff != "" {
						t.Errorf("%s (-gcc +minicc):\n%s", flags, diff)
					}
					total += len(want)
				}
				if total == 0 {
					t.Error("gcc has no warning for this program")
				}
			})
		}
	}
}

// Here minicc is quieter than gcc 12.
func TestASpareEnumeratorNeedsNoCase(t *testing.T) {
	log := compile(t.TempDir(), "enum e { A, B, COUNT [[maybe_unused]] }; void f(enum e e) { switch (e) { case A:; } }", []string{"-Wall"})
	if got := log.Diagnostics(); len(got) != 1 || !strings.Contains(got[0].Message, "'B'") {
		t.Errorf("want one warning, about B:\n%s", log)
	}
}

func TestSuggestions(t *testing.T) {
	dir := withHeaders(t)
	for source, want := range toolchain.Cases(t, "suggestions") {
		diagnostics := compile(dir, source, nil).Diagnostics()
		if len(diagnostics) == 0 {
			t.Errorf("%s: no message", source)
			continue
		}
		_, got, _ := strings.Cut(diagnostics[0].Message, "did you mean ")
		if got = strings.Trim(got, "'?"); got != want {
			t.Errorf("%s: got %q, want %q", source, diagnostics[0].Message, want)
		}
	}
}
