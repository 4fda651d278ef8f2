package iltool

import (
	"flag"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/backend"
	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

var sources = flag.String("sources", "testdata/*.c", "a pattern for the C files whose IL is printed and parsed at every stage")

// inspect gives a test the module of a C file, and the pipeline that would compile it.
func inspect(t *testing.T, target toolchain.Target, path string, use func(*il.Module, *backend.Compiler) error) {
	t.Helper()
	var stderr strings.Builder
	status := driver.Inspect([]string{"--target=" + target.Name, "-w", "--threads=1", path, "-o", "-"}, "", func(m *il.Module, compiler *backend.Compiler) ([]byte, error) {
		return nil, use(m, compiler)
	}, nil, io.Discard, &stderr)
	if status != 0 {
		t.Errorf("%s: %s", path, &stderr)
	}
}

func TestEveryStageSurvivesPrinting(t *testing.T) {
	paths, err := filepath.Glob(*sources)
	if len(paths) == 0 {
		t.Fatal("no sources", err)
	}
	machines, options := driver.Machines(), text.Options{Positions: true}
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, path := range paths {
			inspect(t, target, path, func(m *il.Module, compiler *backend.Compiler) error {
				preamble, last, failed := strings.Repeat("file \"f\"\n", len(m.Files)), make(map[*il.Proc]string), false
				compiler.Observe = func(row string, p *il.Proc) {
					printed := options.Proc(p)
					if failed || printed == last[p] {
						return
					}
					last[p] = printed
					if problem := rereadProc(p, preamble+printed, machines); problem != "" {
						t.Errorf("%s, @%s after %s: %s", path, p.Sym.Name, row, problem)
						failed = true
					}
				}
				_, err := compiler.Run(m)
				return err
			})
		}
	})
}

// rereadProc says how the text of p fails to give p again.
func rereadProc(p *il.Proc, printed string, machines []*il.Machine) (problem string) {
	parsed, err := text.Parse("text", printed, machines...)
	if err == nil {
		err = parsed.Verify()
	}
	if err != nil {
		return err.Error() + "\n" + printed
	}
	again := parsed.Procs()[0]
	if diff := cmp.Diff(printed[strings.Index(printed, "proc "):], text.Options{Positions: true}.Proc(again)); diff != "" {
		return diff
	}
	if !check.AlphaEquivalent(p, again) {
		return "the text is of another program\n" + printed
	}
	return ""
}

// The stages of one module, each as --emit=il would print it, must all refine the first, which does what gcc's build does.
func TestEveryStageRuns(t *testing.T) {
	const path, status = "testdata/stages.c", 7
	want := toolchain.Read(t, "testdata/stages.out")
	rows := driver.PassNames()
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		cache := runtimes{}
		var source, last string
		var original interp.Original
		inspect(t, target, path, func(m *il.Module, _ *backend.Compiler) error { source = text.Module(m); return nil })
		inspect(t, target, path, func(_ *il.Module, compiler *backend.Compiler) error {
			for _, row := range rows[:slices.Index(rows, "expand")] {
				stage := mustParse(t, source)
				for _, p := range stage.Procs() {
					p.Nest()
				}
				compiler.StopAfter = row
				if _, err := compiler.Run(stage.Module); err != nil {
					return err
				}
				printed := text.Module(stage.Module)
				if printed == last {
					continue
				}
				stage, last = mustParse(t, printed), printed
				if diff := cmp.Diff(printed, text.Module(stage.Module)); diff != "" {
					t.Fatalf("after %s: %s", row, diff)
				}
				semantics := interp.Imperative
				if row == "ssa" || row == "optimised" {
					semantics = interp.Functional
				}
				stage.runtimes = cache
				run := wholeRun(t, side{stage, semantics})
				if row != rows[0] {
					if err := original.RefinedBy(run); err != nil {
						t.Fatalf("after %s: %v", row, err)
					}
					continue
				}
				var stdout string
				original, stdout = record(run, 1e7)
				if !original.IsComplete() || original.Status != status || stdout != want {
					t.Fatalf("after %s: %v, %+v\n%s", row, original, original.Dependence, stdout)
				}
			}
			return nil
		})
	})
}

func mustParse(t *testing.T, src string) *file {
	t.Helper()
	parsed, err := text.Parse("text", src)
	if err == nil {
		err = parsed.Verify()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, src)
	}
	return &file{File: parsed}
}
