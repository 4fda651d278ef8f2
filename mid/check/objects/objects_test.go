package objects_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/check/objects"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
)

// Each line of the file is an answer and the lets of a procedure. The question is whether the last action may change the load at the end.
func TestWhatMayChangeALoad(t *testing.T) {
	src, err := os.ReadFile("testdata/changes.txt")
	if err != nil {
		t.Fatal(err)
	}
	module, cases, _ := strings.Cut(string(src), "\n\n")
	for line := range strings.Lines(cases) {
		answer, lets, _ := strings.Cut(line, " ")
		m := opttest.ParseModule(t, strings.Replace(module, "LETS", lets, 1))
		summaries, err := objects.Verify(m, analysis.Summarise(m).Claims())
		var s shadow.Proc
		if err != nil || s.Take(m.Lookup("f").Proc) != nil {
			t.Fatal(line, err)
		}
		var facts objects.Facts
		facts.Reset(&s, summaries)
		body := slices.Clone(s.Entry().Lets)
		slices.Reverse(body)
		if got := facts.MayChange(body[slices.IndexFunc(body, s.IsAction)], facts.Target(body[0])); got != (answer == "yes") {
			t.Errorf("got %v for: %s", got, line)
		}
	}
}

// The claims about a procedure that does less must not pass for those about one that does more.
func TestFalseSummaries(t *testing.T) {
	const module = `data @own {local, size 8} data @other {local, size 8} data @open {size 8} declare @pure {nomemory}
		proc @set (p) {local} = store(p, 1); return
		proc @f (p, q) = slot $s {size 8, align 8} `
	for _, c := range [][2]string{
		{"store($s, 1); return", "store(p, 1); return"},
		{"store(p, 1); return", "store(q, 1); return"},
		{"store(p, 1); return", "store(p, load(p)); return"},
		{"store(p, 1); return", "store(p, q); return"},
		{"store(p, 1); return", "store(p, @own); return"},
		{"store(p, 1); return", "store(p, 1) {volatile}; return"},
		{"store(p, 1); return", "store(p, 1); trap"},
		{"store(p, 1) {class 3}; return", "store(p, 1) {class 4}; return"},
		{"store(p, load(p)); return", "store(load(p), 1); return"},
		{"store(@own, 1); return", "store(@other, 1); return"},
		{"store(@own, 1); return", "store(@open, 1); return"},
		{"call @k(); store(p, load(@own)); return", "call @k(); store(@own, load(p)); return"},
		{"call @k(); store(@own, p); return", "call @k(); store(@own, load(@own)); return"},
		{"call @set($s); return", "call @set(p); return"},
		{"call @set(@open); return", "call @set(@own); return"},
		{"call @pure(); return", "call @k(); return"},
		{"return", "fence(); return"},
		{"return", "fun spin () = spin () in spin ()"},
		{"return", "call @f(0, 0); return"},
		{"return", "return data @table = @own"},
	} {
		less, more := opttest.ParseModule(t, module+c[0]), opttest.ParseModule(t, module+c[1])
		claims := analysis.Summarise(less).Claims()
		if _, err := objects.Verify(less, claims); err != nil {
			t.Errorf("%s: %v", c[0], err)
		}
		ported := annot.Summaries{Procs: claims.Procs, Globals: map[*il.Symbol]annot.Global{}}
		for sym, g := range claims.Globals {
			ported.Globals[more.Lookup(sym.Name)] = g
		}
		for i, claim := range claims.Procs {
			ported.Procs[i].Sym = more.Lookup(claim.Sym.Name)
		}
		if _, err := objects.Verify(more, ported); err == nil {
			t.Errorf("the summaries of %q are accepted for %q", c[0], c[1])
		}
	}
}
