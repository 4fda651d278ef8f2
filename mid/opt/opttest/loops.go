package opttest

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/ssa"
)

var update = flag.Bool("update", false, "rewrite the expected IL in testdata")

// RunLoopCases runs those in each testdata/PASS.txtar. A section holds a procedure. The next, whose
// name ends in " after", holds what the pass makes of it, unless it is to leave it alone.
// Both versions run on arrays that may overlap.
func RunLoopCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		runArchive(t, path, strings.TrimSuffix(filepath.Base(path), ".txtar"))
	}
}

func runArchive(t *testing.T, path, pass string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, file := range archive.Files {
		if strings.HasSuffix(file.Name, " after") {
			continue
		}
		t.Run(pass+"/"+file.Name, func(t *testing.T) {
			got, changed := runLoopCase(t, pass, string(file.Data))
			if expected := i+1 < len(archive.Files) && archive.Files[i+1].Name == file.Name+" after"; changed != expected {
				t.Fatalf("the pass reports %v, and leaves:\n%s", changed, got)
			}
			if changed && *update {
				archive.Files[i+1].Data = []byte(got)
			} else if changed {
				if diff := cmp.Diff(string(archive.Files[i+1].Data), got); diff != "" {
					t.Error(diff)
				}
			}
		})
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func runLoopCase(t *testing.T, pass, source string) (after string, changed bool) {
	file, err := text.Parse("case.il", "il 1\n"+source)
	if err != nil {
		t.Fatal(err)
	}
	p := file.Module.Procs()[0]
	ssa.Construct(p)
	before := p.Clone()
	Tidy(t, p)
	changed = Run(t, file.Module, Machine(16), pass)
	Tidy(t, p)
	finished := 0
	for _, in := range WithFitted(Inputs(rand.New(rand.NewPCG(1, 2)), 40), before) {
		original := in.Record(before)
		if original.IsComplete() {
			finished++
		}
		if err := original.RefinedBy(in.Run(p)); err != nil {
			t.Fatalf("on %v: %v\n%s", in, err, text.Proc(p))
		}
	}
	if finished < 10 {
		t.Fatalf("only %d runs of the source come to a certain end", finished)
	}
	return text.Proc(p), changed
}

// Tidy does what the general optimiser does between the loop passes.
func Tidy(t *testing.T, p *il.Proc) {
	Run(t, &il.Module{Symbols: []*il.Symbol{p.Sym}}, Machine(16), slices.Repeat([]string{"simplify", "gvn", "dve", "flow"}, 2)...)
}
