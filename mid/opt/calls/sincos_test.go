package calls_test

import (
	"math"
	"testing"

	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/opt/calls"
	"minicc/mid/opt/opttest"
)

func TestSinesArePaired(t *testing.T) {
	const program = `
		declare @sin {library} declare @cos {library}
		proc @f (x: f64) -> f64 =
		  let c = call.f64 @cos(x) in let lone = call.f64 @sin(c) in let s = call.f64 @sin(x) in
		  return (s * 100.0 + c * 10.0) + lone`
	// A library whose results tell which function was called: only sincos gives 1 and 2.
	const library = `
		proc @sin (x: f64) -> f64 = return x + 5.0
		proc @cos (x: f64) -> f64 = return 9.0
		proc @sincos (x: f64, s, c) = store.f64(s, 1.0); store.f64(c, 2.0); return`
	m := opttest.ParseModule(t, program)
	calls.PairSines(m, func(string) bool { return false }, unaudited)
	opttest.CheckModule(t, m)
	whole, err := il.Merge(m, opttest.ParseModule(t, library))
	if err != nil {
		t.Fatal(err)
	}
	if got := interp.Call(whole.Lookup("f").Proc, interp.Config{}, interp.Float(il.F64, math.Pi)); got.End != interp.Returned || got.Results[0].Float() != 127 {
		t.Errorf("got %v, want 127", got)
	}
}

func TestSinesStayApart(t *testing.T) {
	const library = "declare @sin {library} declare @cos {library} "
	pair := func(between string) string {
		return "proc @f (x: f64) -> f64 = let s = call.f64 @sin(x) in " + between + " let c = call.f64 @cos(x) in return s + c"
	}
	for why, src := range map[string]string{
		"errno is cleared between them": library + "data @errno {size 4} " + pair("store.i32(@errno, 0);"),
		"the mode changes between them": library + pair("call @fesetround(1024);"),
		"cos is the program's own":      "declare @sin {library} " + pair(""),
		"so is sincos":                  library + "declare @sincos " + pair(""),
	} {
		m := opttest.ParseModule(t, src)
		calls.PairSines(m, func(string) bool { return false }, unaudited)
		if !opttest.SameModule(m, opttest.ParseModule(t, src)) {
			t.Errorf("the calls are paired although %s", why)
		}
	}
}

func unaudited(p *il.Proc, change func(*il.Proc)) { change(p) }
