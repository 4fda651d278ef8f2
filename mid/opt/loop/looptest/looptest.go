// Package looptest runs the cases of the loop passes: it compares the IL that a pass
// leaves with the text expected, and runs both versions on arrays that may overlap.
package looptest

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt"
	"minicc/mid/opt/control"
	"minicc/mid/opt/loop"
	"minicc/mid/opt/scalar"
	"minicc/mid/opt/simplify"
	"minicc/mid/ssa"
)

var update = flag.Bool("update", false, "rewrite the expected IL in testdata")

// Pass is a loop pass.
type Pass func(*il.Proc, *loop.Env) bool

// Machine describes a target that has every vector operation but integer
// division, with addressing modes like those of amd64.
func Machine(vectorBytes int) *il.Features {
	return &il.Features{
		IntRegisters: 14, FloatRegisters: 16, VectorBytes: vectorBytes, IndexWithOffset: true,
		ScaledIndex: func(_ il.Type, scale int64) bool { return scale <= 8 },
		VectorCost: func(op il.Op, _, _ il.Type) int {
			if op.Is(il.Divides) {
				return 0
			}
			return 1
		},
	}
}

// Cases runs those in testdata/NAME.txtar. A section holds a procedure. The next, whose name
// ends in " after", holds what the pass makes of it, unless it is to leave it alone.
func Cases(t *testing.T, name string, pass Pass) {
	path := filepath.Join("testdata", name+".txtar")
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, file := range archive.Files {
		if strings.HasSuffix(file.Name, " after") {
			continue
		}
		t.Run(name+"/"+file.Name, func(t *testing.T) {
			got, changed := runCase(t, pass, string(file.Data))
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

func runCase(t *testing.T, pass Pass, source string) (after string, changed bool) {
	file, err := text.Parse("case.il", "il 1\n"+source)
	if err != nil {
		t.Fatal(err)
	}
	p := file.Module.Procs()[0]
	ssa.Construct(p)
	before := p.Clone()
	Tidy(p)
	changed = pass(p, &loop.Env{Features: Machine(16)})
	if err := check.WellFormed(p); err != nil {
		t.Fatalf("%v\n%s", err, text.Proc(p))
	}
	Tidy(p)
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
func Tidy(p *il.Proc) {
	for range 2 {
		simplify.Simplify(p, &opt.Env{})
		scalar.GVN(p)
		scalar.DVE(p)
		control.CleanFlow(p)
	}
}
