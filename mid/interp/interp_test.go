package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

func runTerm(t *testing.T, src string, config interp.Config) interp.Outcome {
	t.Helper()
	p, err := text.ParseProc(src)
	toolchain.Check(t, err)
	return interp.Term(p, config, map[string]interp.Value{"n": interp.Int(5)})
}

func TestTheTwoReadings(t *testing.T) {
	for src, want := range toolchain.Cases(t, "as IL/F | as IL/I") {
		functional := runTerm(t, src, interp.Config{Semantics: interp.Functional, Fuel: 100})
		imperative := runTerm(t, src, interp.Config{Semantics: interp.Imperative, Fuel: 100})
		if got := fmt.Sprintf("%v | %v", functional, imperative); got != want {
			t.Errorf("%s gives %s, want %s", src, got, want)
		}
	}
}

func TestActionsAreTraced(t *testing.T) {
	results := []int64{3, 4}
	outcome := runTerm(t, "fun f (x) = let y = extern next (x, n) in f (x + y) in f (0)", interp.Config{
		Extern: func(string, []interp.Value) (result int64, ok bool) {
			if ok = len(results) > 0; ok {
				result, results = results[0], results[1:]
			}
			return result, ok
		},
	})
	const want = "[3 = next(0, 5) 4 = next(3, 5)] stuck: no result is left for the action next(7, 5)"
	if got := fmt.Sprint(outcome.Trace, outcome); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLoopsAreDetected(t *testing.T) {
	for src, want := range toolchain.Cases(t, "loops") {
		for _, semantics := range []interp.Semantics{interp.Functional, interp.Imperative} {
			if got := runTerm(t, src, interp.Config{Semantics: semantics, Fuel: 1000, DetectLoops: true}); got.String() != want {
				t.Errorf("%s as %s: %s", src, semantics, got)
			}
		}
	}
}

func TestAgreement(t *testing.T) {
	const loop, act = "fun f () = f () in f ()", "extern a (); "
	for _, test := range []struct {
		a, b   string
		agrees bool
	}{
		{"1", "1", true},
		{"1", "2", false},
		{act + "1", "1", false},
		{act + "1", "extern b (); 1", false},
		{loop, act + "1", true},
		{act + loop, "1", false},
		{"1 / 0", act + "1", false},
	} {
		a, b := runTerm(t, test.a, interp.Config{Fuel: 9}), runTerm(t, test.b, interp.Config{Fuel: 9})
		if a.Agrees(b) != test.agrees || b.Agrees(a) != test.agrees {
			t.Errorf("%+v: agrees %v", test, a.Agrees(b))
		}
	}
}

func TestPrograms(t *testing.T) {
	for _, test := range toolchain.Archive(t, "programs.txtar") {
		src, want, _ := strings.Cut(strings.TrimSpace(string(test.Data)), "\n==> ")
		file, err := text.Parse(test.Name, src)
		toolchain.Check(t, err)
		for _, semantics := range []interp.Semantics{interp.Functional, interp.Imperative} {
			var out strings.Builder
			outcome := interp.Program(file.Module, interp.Config{Semantics: semantics, Stdout: &out}, "prog")
			if got := out.String() + outcome.String(); got != want {
				t.Errorf("%s as %s: got %q, want %q", test.Name, semantics, got, want)
			}
		}
	}
}

func TestTolerance(t *testing.T) {
	for src, both := range toolchain.Cases(t, "strict | tolerant") {
		ifStrict, ifTolerant, _ := strings.Cut(both, " | ")
		for tolerant, want := range map[bool]string{false: ifStrict, true: ifTolerant} {
			got := runTerm(t, src, interp.Config{Tolerant: tolerant})
			if got.String() != want && (len(want) == 1 || got.End != interp.Stuck || !strings.Contains(got.Reason, want)) {
				t.Errorf("%s, tolerant %v: got %s, want %s", src, tolerant, got, want)
			}
		}
	}
}

func TestTheFirstDependenceIsRecorded(t *testing.T) {
	file, err := text.Parse("case", `
		proc @test (x) -> i64 = if x & 1 then (if x & 2 then 1 else 2) else 3
		proc @main () -> i64 = slot $s store($s, load($s) | 1); extern show (load($s)); call @test(load($s))`)
	toolchain.Check(t, err)
	outcome := interp.Call(file.Lookup("main").Proc, interp.Config{})
	describe := func(d *interp.Dependence) string {
		said := d.What
		for _, site := range d.Stack {
			said += fmt.Sprintf(", %s in @%s at %d", site.Let.Op.Info().Name, site.Proc.Sym.Name, file.Lets[site.Let].Column)
		}
		return said
	}
	const want = "2; an action, extern in @main at 59; a branch, if in @test at 42, call in @main at 83"
	if got := fmt.Sprintf("%v; %s; %s", outcome, describe(outcome.Dependence), describe(outcome.Fork)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
