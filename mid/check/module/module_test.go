package module_test

import (
	"slices"
	"strings"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/annot"
	"minicc/mid/check/checktest"
	"minicc/mid/check/module"
	"minicc/mid/check/objects"
	"minicc/mid/il"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/opttest"
)

func TestSteps(t *testing.T) {
	checktest.Run(t, func(c *checktest.Case) il.Witness {
		return map[string]il.Witness{"sines": annot.Sines{}, "unread": annot.Unread{}}[c.Words[0]]
	})
}

func isMain(name string) bool { return name == "main" }

func TestSymbols(t *testing.T) {
	const program = `
		data @table = @listed data @written {local, size 8} data @fixed {local, size 8} data @open {size 8} data @spare {weak, size 8}
		proc @listed () {local} = return
		proc @early () {local} = return
		proc @called () {local} = store(@written, load(@fixed)); return
		proc @dead () {local} = return
		proc @header () {inlineonly} = return
		proc @main () = call @called(); return
		constructor @early 101`
	changes := map[string]func(*il.Module, *il.Symbol){
		"remove": func(m *il.Module, sym *il.Symbol) {
			m.Symbols = slices.DeleteFunc(m.Symbols, func(other *il.Symbol) bool { return other == sym })
		},
		"hide":   func(_ *il.Module, sym *il.Symbol) { sym.Linkage = il.Local },
		"freeze": func(_ *il.Module, sym *il.Symbol) { sym.Data.ReadOnly = true },
		"empty":  func(_ *il.Module, sym *il.Symbol) { sym.Proc, sym.Traits = nil, 0 },
		"emit":   func(_ *il.Module, sym *il.Symbol) { sym.Traits = 0 },
		"repeat": func(m *il.Module, sym *il.Symbol) { m.NewSymbol(sym.Name, il.Global).Traits = il.Library },
	}
	for change, accepted := range map[string]bool{
		"remove dead": true, "remove called": false, "remove listed": false, "remove early": false, "remove open": false,
		"hide open": true, "hide main": false, "hide spare": false, "hide header": false,
		"freeze fixed": true, "freeze written": false, "freeze open": false,
		"empty header": true, "empty called": false, "emit header": false, "repeat dead": false,
	} {
		m := opttest.ParseModule(t, program)
		summaries, err := objects.Verify(m, analysis.Summarise(m).Claims())
		if err != nil {
			t.Fatal(err)
		}
		ledger := module.NewLedger(m, isMain)
		verb, name, _ := strings.Cut(change, " ")
		changes[verb](m, m.Lookup(name))
		if err := ledger.Symbols(summaries); (err == nil) != accepted {
			t.Errorf("%s: the verdict is %v", change, err)
		}
	}
}

func TestProceduresArePickedUpAsTheyWerePutDown(t *testing.T) {
	const program = `data @a {size 8} data @b {size 8}
		proc @f (x, y) -> i64 = slot $s {size 8, align 8} let z = load(@a) {class 3} in if x < y then return z + 1 {nowrap} else return $s`
	for _, edit := range [][2]string{
		{"(@a)", "(@a+4)"}, {"class 3", "class 4"}, {"x < y", "y < x"}, {"x < y", "x <= y"}, {"+ 1", "+ 2"}, {"+ 1", "- 1"},
		{"{nowrap}", ""}, {"size 8, align", "size 4, align"}, {"return $s", "unreachable"}, {"", ""},
	} {
		m := opttest.ParseModule(t, program)
		ledger, p := module.NewLedger(m, nil), m.Lookup("f").Proc
		other := opttest.ParseModule(t, strings.Replace(program, edit[0], edit[1], 1)).Lookup("f").Proc
		p.Blocks, p.Values, p.Slots = other.Blocks, other.Values, other.Slots
		for i := range p.Values {
			if info := &p.Values[i]; info.Sym != nil {
				info.Sym = m.Lookup(info.Sym.Name)
			}
		}
		if err := ledger.Vouch(&il.Proc{}, []*il.Proc{p}); (err == nil) != (edit[0] == "") {
			t.Errorf("%q for %q: the verdict is %v", edit[1], edit[0], err)
		}
	}
}

// The plan for one program is tried on others.
func TestTrims(t *testing.T) {
	const program = `
		proc @inner (k, x, idle) -> i64 {local} = return k * x
		proc @outer (k, x) -> i64 {local} = let r = call.i64 @inner(k, x, x) in return r
		proc @main (x) -> i64 = let a = call.i64 @outer(10, x) in let b = call.i64 @outer(10, 1) in return x`
	plan, _ := calls.PlanTrims(opttest.ParseModule(t, program))
	for _, c := range []struct{ old, now, verdict string }{
		{"", "", ""},
		{"(10, 1)", "(11, 1)", "something else"},
		{"(k, x, x)", "(x, x, x)", "something else"},
		{"k * x", "k * idle", "dropped"},
		{"return x", "return b", "dropped"},
		{"return x", "return @inner", "takes the address"},
		{"(10, 1)", "(10, 1, 2)", "another signature"},
		{"{local} = let", "= let", "may not get"},
		{"proc @main", "data @table = @inner proc @main", "may not get"},
	} {
		m, ported := opttest.ParseModule(t, strings.Replace(program, c.old, c.now, 1)), annot.Trims{}
		for sym, trim := range plan {
			ported[m.Lookup(sym.Name)] = trim
		}
		ledger := module.NewLedger(m, nil)
		changing, err := ledger.Trims(ported)
		if (err == nil) != (c.verdict == "") || err != nil && !strings.Contains(err.Error(), c.verdict) || err == nil && len(changing) != 3 {
			t.Errorf("%q for %q: the verdict is %v", c.now, c.old, err)
		}
		for _, p := range changing {
			if ledger.PickUp(p) == nil {
				t.Errorf("@%s is accepted, though the plan has not been carried out", p.Sym.Name)
			}
		}
	}
}
