package opt_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/control"
	"minicc/mid/opt/memory"
	"minicc/mid/opt/opttest"
	"minicc/mid/opt/scalar"
	"minicc/mid/opt/simplify"
)

var scale = flag.Int("scale", 1, "multiply the number of random tests")

// testPass runs a pass on all of a module.
type testPass struct {
	name string
	run  func(*il.Module)
}

func withEnv(name string, pass func(*il.Proc, *opt.Env) bool) testPass {
	return testPass{name, func(m *il.Module) {
		env := &opt.Env{Summaries: analysis.Summarise(m)}
		for _, p := range m.Procs() {
			pass(p, env)
		}
		m.Symbols = append(m.Symbols, env.NewData...)
	}}
}

func plain(name string, pass func(*il.Proc) bool) testPass {
	return testPass{name, func(m *il.Module) {
		for _, p := range m.Procs() {
			pass(p)
		}
	}}
}

func inlining(name string, pass func(*calls.Inliner, *il.Proc) bool) testPass {
	return testPass{name, func(m *il.Module) {
		graph := analysis.FindCallGraph(m)
		inliner := calls.NewInliner(graph)
		for _, node := range graph.Nodes {
			pass(inliner, node.Proc)
		}
	}}
}

func testPasses() []testPass {
	return []testPass{
		plain("uce", func(p *il.Proc) bool { defer p.Nest(); return opt.UCE(p) }),
		plain("compact", func(p *il.Proc) bool { opt.Compact(p); return true }),
		plain("dve", scalar.DVE), plain("sccp", scalar.SCCP), plain("gvn", scalar.GVN), plain("flow", control.CleanFlow),
		plain("settle-undef", opt.SettleUndef), plain("scalarise", memory.Scalarise), plain("divide", scalar.ExpandDivisions),
		plain("ranges", scalar.ApplyRanges), plain("signs", scalar.DropSignExtensions), plain("thread", control.ThreadJumps),
		plain("tail-recursion", calls.LoopRecursion), plain("inline-recursion", calls.InlineRecursion),
		withEnv("simplify", simplify.Simplify), withEnv("loads", memory.ForwardLoads), withEnv("stores", memory.RemoveDeadStores),
		withEnv("pure-calls", calls.RemovePureCalls), withEnv("if-convert", control.ConvertIfs),
		withEnv("gather-bytes", memory.GatherBytes), withEnv("merge-stores", memory.MergeStores), withEnv("switch-tables", control.TabulateSwitches),
		plain("sink", scalar.Sink), plain("join-returns", control.JoinReturns), plain("states", control.ThreadStates), plain("hoist-common", scalar.HoistCommon), plain("reassociate", scalar.Reassociate), plain("merge-tests", control.MergeTests),
		{"internalise", func(m *il.Module) {
			calls.Internalise(m, func(name string) bool { return name == "f" || name == "main" })
		}},
		{"arguments", calls.TrimArguments}, {"prune", calls.Prune},
		{"globals", func(m *il.Module) { memory.SettleGlobals(m, analysis.Summarise(m)) }},
		inlining("inline", (*calls.Inliner).Inline), inlining("always-inline", (*calls.Inliner).InlineRequired),
		inlining("inline-indirect", func(in *calls.Inliner, p *il.Proc) bool {
			in.Inline(p)
			control.CleanFlow(p)
			return in.InlineIndirect(p)
		}),
	}
}

func checkModule(t *testing.T, m *il.Module) {
	t.Helper()
	for _, p := range m.Procs() {
		if err := check.WellFormed(p); err != nil {
			t.Fatalf("%v\n%s", err, text.Proc(p))
		}
	}
}

// TestPasses runs the cases in testdata/*.il. A case is
//
//	== what it shows | the passes to run
//	the IL before
//	=>
//	the IL after, up to names; or the word unchanged
//
// The IL after must also refine the IL before, when both run from the procedure @f.
// Its parameters p and q get
// addresses that may overlap, r gets one apart from them, and the others get numbers.
func TestPasses(t *testing.T) {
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

func parseModule(t *testing.T, src string) *il.Module {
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
	got, want, all := parseModule(t, before), parseModule(t, after), testPasses()
	for _, name := range passes {
		all[slices.IndexFunc(all, func(pass testPass) bool { return pass.name == name })].run(got)
		checkModule(t, got)
	}
	for _, p := range got.Procs() {
		opt.Compact(p)
	}
	if !sameModule(got, want) {
		t.Errorf("got\n%s\nwant\n%s", text.Module(got), text.Module(want))
	}
	rng, source := rand.New(rand.NewPCG(7, 7)), parseModule(t, before)
	if slices.Contains(passes, "internalise") { // its caller vouches that no other module names what it hides
		all[slices.IndexFunc(all, func(pass testPass) bool { return pass.name == "internalise" })].run(source)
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

// sameModule compares the procedures up to names, and the data in full.
func sameModule(x, y *il.Module) bool {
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
	rng, f, b := rand.New(rand.NewPCG(seed, 8)), m.Lookup("f"), opttest.NewExpression()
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
			args = append(args, b.Addr(data, opttest.Pick[int64](rng, 0, 0, 1, 4, 8)))
		default:
			args = append(args, b.FromBits(info.Type, opttest.Pick(rng, rng.Int64N(12), rng.Int64N(130)-2, opttest.SomeNumber(rng, opttest.Boundaries(info.Type)))))
		}
	}
	results := b.Call(f.Proc.Sig, b.Addr(f, 0), args...).Outs
	b.Op(il.Extern, il.I64, append([]il.Value{b.Addr(&il.Symbol{Name: "observe"}, 0)}, results...)...)
	return opttest.Calling(opttest.FinishExpression(b, b.Int(il.I32, 0)), interp.Functional)
}
