package analysis_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

func nestedModule(t *testing.T, src string) *il.Module {
	t.Helper()
	file, err := text.Parse("test.il", src)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range file.Procs() {
		p.Nest()
	}
	return file.Module
}

func TestCallGraphPutsCalleesFirst(t *testing.T) {
	graph := analysis.FindCallGraph(nestedModule(t, `
		data @hook {local} = @stored
		proc @main () = call @even(@passed); call @leaf(); return
		proc @even (f) {local} = call @odd(f); return
		proc @odd (f) {local} = call @even(f); call @leaf(); return
		proc @leaf () {local} = return
		proc @passed () {local} = return
		proc @stored () {local} = return`))
	var got []string
	for _, n := range graph.Nodes {
		got = append(got, fmt.Sprintf("%s cycle=%d recursive=%t exposed=%t calls=%d takes=%d", n.Sym.Name, n.Cycle, n.Recursive, n.Exposed, len(n.Calls), len(n.Takes)))
	}
	want := []string{
		"leaf cycle=0 recursive=false exposed=false calls=2 takes=0",
		"odd cycle=1 recursive=true exposed=false calls=1 takes=0",
		"even cycle=1 recursive=true exposed=false calls=2 takes=0",
		"passed cycle=3 recursive=false exposed=true calls=0 takes=0",
		"main cycle=4 recursive=false exposed=true calls=0 takes=1",
		"stored cycle=5 recursive=false exposed=true calls=0 takes=0",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestWhatACallMayTouch(t *testing.T) {
	const prelude = `
		declare @unknown declare @library {leaf}
		data @private {local, size 8} data @public {size 8} data @kept {local, size 8}
		proc @reads (a) {local} = let v = load(a) in return
		proc @writes (a) {local} = store(a, 1); return
		proc @keeps (a) {local} = store(@kept, a); return
		proc @counts () {local} = store(@private, 1); return
		proc @ping (a) {local} = call @pong(a); return
		proc @pong (a) {local} = call @ping(a); call @counts(); call @writes(a); return
		proc @replaceable () {weak} = return
		proc @f (p) = slot $s {size 8} `
	for _, c := range []struct {
		calls, address string
		reads, writes  bool
	}{
		{"call @unknown()", "$s", false, false},
		{"call @unknown($s)", "$s", true, true},
		{"call @unknown()", "@private", true, true},
		{"call @library()", "@private", false, false},
		{"call @library()", "@public", true, true},
		{"call @reads($s)", "$s", true, false},
		{"call @writes($s)", "$s", false, true},
		{"call @writes($s)", "p", false, false},
		{"call @writes(p)", "@public", false, true},
		{"call @writes(p)", "@private", false, false},
		{"call @writes($s); call @unknown()", "$s", false, false},
		{"call @keeps($s); call @unknown()", "$s", true, true},
		{"call @counts()", "p", false, false},
		{"call @ping(p)", "@private", false, true},
		{"call @ping($s)", "$s", false, true},
		{"call @replaceable()", "@public", true, true},
	} {
		m := nestedModule(t, fmt.Sprintf("%s %s; let v = load(%s) in return", prelude, c.calls, c.address))
		p := m.Lookup("f").Proc
		lets, aliases := p.Entry().Lets, analysis.FindAliases(p, analysis.Summarise(m))
		call, ref := lets[len(lets)-2], aliases.Ref(lets[len(lets)-1])
		if reads, writes := aliases.MayObserve(ref, call), aliases.MayWrite(call, ref); reads != c.reads || writes != c.writes {
			t.Errorf("%s reads %s: %t, and writes it: %t; want %t and %t", c.calls, c.address, reads, writes, c.reads, c.writes)
		}
	}
}
