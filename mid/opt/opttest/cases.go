package opttest

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/pipeline"
)

// Run runs passes on m by their names in the pass table, after making its summaries.
// The procedure @f and main are all that other modules name. It reports whether a procedure has changed.
func Run(t *testing.T, m *il.Module, features *il.Features, passes ...string) bool {
	t.Helper()
	pl := pipeline.Pipeline{Features: *features, Check: pipeline.CheckAll, Exported: func(name string) bool { return name == "f" || name == "main" }}
	changed, err := pl.RunOnly(m, append([]string{"summarise"}, passes...)...)
	if err != nil {
		t.Fatalf("%v\n%s", err, text.Module(m))
	}
	CheckModule(t, m)
	return changed
}

// Machine describes a target that has every vector operation but integer
// division, with addressing modes like those of amd64.
func Machine(vectorBytes int) *il.Features {
	return &il.Features{
		IntRegisters: 14, FloatRegisters: 16, VectorBytes: vectorBytes, IndexWithOffset: true,
		ScaledIndex: func(_ il.Type, scale int64) bool { return scale <= 8 },
		VectorCost:  func(op il.Op, _, _ il.Type) int { return int(il.Truth(!op.Is(il.Divides))) },
	}
}

// CheckModule ends the test unless all of m is well-formed IL/F.
func CheckModule(t *testing.T, m *il.Module) {
	t.Helper()
	for _, p := range m.Procs() {
		if err := check.WellFormed(p); err != nil {
			t.Fatalf("%v\n%s", err, text.Proc(p))
		}
	}
}

// RunCases runs the cases in testdata/*.il. A case is
//
//	== what it shows | the passes to run
//	the IL before
//	=>
//	the IL after, up to names; or the word unchanged
//
// The IL after must also refine the IL before, when both run from the procedure @f.
// Its parameters p and q get addresses that may overlap, r gets one apart from
// them, and the others get numbers.
func RunCases(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.il")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		src, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range strings.Split("\n"+string(src), "\n== ")[1:] {
			heading, body, _ := strings.Cut(c, "\n")
			title, passes, _ := strings.Cut(heading, " | ")
			before, after, _ := strings.Cut(body, "=>")
			if strings.TrimSpace(after) == "unchanged" {
				after = before
			}
			t.Run(filepath.Base(file)+"/"+title, func(t *testing.T) { runCase(t, strings.Fields(passes), before, after) })
		}
	}
}

// ParseModule reads IL text, and nests it.
func ParseModule(t *testing.T, src string) *il.Module {
	t.Helper()
	file, err := text.Parse("case", src)
	if err != nil {
		t.Fatalf("%v\n%s", err, src)
	}
	for _, p := range file.Procs() {
		// The parser makes a block of the lets that follow a definition.
		if p.Nest(); len(p.Entry().Succs) == 1 && p.Entry().Succs[0].To.Name == "" && len(p.Entry().Succs[0].Args) == 0 {
			entry, next := p.Entry(), p.Entry().Succs[0].To
			entry.Lets, entry.Term, entry.Succs = append(entry.Lets, next.Lets...), next.Term, next.Succs
			p.Nest()
		}
	}
	return file.Module
}

func runCase(t *testing.T, passes []string, before, after string) {
	got, want := ParseModule(t, before), ParseModule(t, after)
	Run(t, got, Machine(16), append(passes, "compact")...)
	if !SameModule(got, want) {
		t.Errorf("got\n%s\nwant\n%s", text.Module(got), text.Module(want))
	}
	rng, source := rand.New(rand.NewPCG(7, 7)), ParseModule(t, before)
	if slices.Contains(passes, "internalise") { // its caller vouches that no other module names what it hides
		Run(t, source, Machine(16), "internalise")
	}
	var original interp.Original
	complete := 0
	for range 60 {
		seed := rng.Uint64()
		original = interp.Record(observed(source, seed), 20000)
		if err := original.RefinedBy(observed(got, seed)); err != nil {
			t.Fatalf("%v\n%s", err, text.Module(got))
		}
		complete += int(il.Truth(original.IsComplete()))
	}
	if complete == 0 {
		t.Errorf("no run came to a certain end: %v, %+v", original, original.Dependence)
	}
}

// SameModule compares the procedures up to names, and the data in full.
func SameModule(x, y *il.Module) bool {
	defined := func(m *il.Module) []*il.Symbol {
		symbols := slices.DeleteFunc(slices.Clone(m.Symbols), func(s *il.Symbol) bool { return !s.IsDefined() })
		slices.SortFunc(symbols, func(a, b *il.Symbol) int { return strings.Compare(a.Name, b.Name) })
		return symbols
	}
	return slices.EqualFunc(defined(x), defined(y), func(a, b *il.Symbol) bool {
		if a.Proc != nil && b.Proc != nil {
			return a.Name == b.Name && a.Linkage == b.Linkage && check.AlphaEquivalent(a.Proc, b.Proc)
		}
		return text.Module(&il.Module{Symbols: []*il.Symbol{a}}) == text.Module(&il.Module{Symbols: []*il.Symbol{b}})
	})
}

// observed calls @f on arguments that the seed chooses. The trace ends with its results.
func observed(m *il.Module, seed uint64) interp.Run {
	const memorySize = 64
	rng, f, b := rand.New(rand.NewPCG(seed, 8)), m.Lookup("f"), NewExpression()
	data := &il.Symbol{Name: "memory", Data: &il.Data{Size: memorySize, Align: 8}}
	for range memorySize {
		data.Data.Bytes = append(data.Data.Bytes, byte(rng.Uint32()))
	}
	var args []il.Value
	for _, v := range f.Proc.Entry().Params {
		switch info := f.Proc.Values[v]; {
		case info.Name == "p":
			args = append(args, b.Addr(data, 0))
		case info.Name == "r":
			args = append(args, b.Addr(data, memorySize/2))
		case info.Name == "q":
			args = append(args, b.Addr(data, Pick[int64](rng, 0, 0, 1, 4, 8)))
		default:
			args = append(args, b.FromBits(info.Type, Pick(rng, rng.Int64N(12), rng.Int64N(130)-2, SomeNumber(rng, Boundaries(info.Type)))))
		}
	}
	results := b.Call(f.Proc.Sig, b.Addr(f, 0), args...).Outs
	b.Op(il.Extern, il.I64, append([]il.Value{b.Addr(&il.Symbol{Name: "observe"}, 0)}, results...)...)
	return Calling(FinishExpression(b, b.Int(il.I32, 0)), interp.Functional)
}
