package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"minicc/mid/il/text"
	"minicc/mid/interp"
)

func runTerm(t *testing.T, src string, config interp.Config) interp.Outcome {
	t.Helper()
	p, err := text.ParseProc(src)
	if err != nil {
		t.Fatal(err)
	}
	return interp.Term(p, config, map[string]interp.Value{"n": interp.Int(5)})
}

func TestTheTwoReadings(t *testing.T) {
	for _, test := range []struct{ src, functional, imperative string }{
		{"let x = 7 in fun f () = x in let x = 5 in f ()", "7", "5"},
		{"fun f () = x in let x = 5 in f ()", "stuck: x has no value", "5"},
		{"fun f (a, b, i) = if i then f (b, a, i - 1) else a * 10 + b in f (1, 2, n)", "21", "21"},
		{"s := 0; fun f (i) = if i then s := s + i; f (i - 1) else s in f (n)", "0", "15"},
		{"fun e (i) = if i then o (i - 1) else 1 and o (i) = if i then e (i - 1) else 0 in e (n)", "0", "0"},
		{"n / (n - 5)", "stuck: division by zero", "stuck: division by zero"},
		{"fun f () = f () in f ()", "out of fuel after 100 steps", "out of fuel after 100 steps"},
		{"switch n case 1..4 then 0 case 5, 9 then 1 else 2", "1", "1"},
		{"switch n + 1 case 1..4 then 0 case 5, 9 then 1 else 2", "2", "2"},
	} {
		for semantics, want := range []string{interp.Functional: test.functional, interp.Imperative: test.imperative} {
			config := interp.Config{Semantics: interp.Semantics(semantics), Fuel: 100}
			if got := runTerm(t, test.src, config).String(); got != want {
				t.Errorf("%s: %s gives %s, want %s", test.src, config.Semantics, got, want)
			}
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
	for src, want := range map[string]interp.End{
		"fun f () = f () in f ()":                                  interp.Diverges,
		"fun f (i) = f ((i + 1) % 7) in f (n)":                     interp.Diverges,
		"fun f (i) = f (i + 1) in f (n)":                           interp.OutOfFuel,
		"fun f () = extern a (); f () in f ()":                     interp.OutOfFuel,
		"slot $s fun f () = store($s, load($s) + 1); f () in f ()": interp.OutOfFuel,
		"fun f (i) = if i then f (i - 1) else 0 in f (n * 10)":     interp.Returned,
	} {
		for _, semantics := range []interp.Semantics{interp.Functional, interp.Imperative} {
			if got := runTerm(t, src, interp.Config{Semantics: semantics, Fuel: 1000, DetectLoops: true}); got.End != want {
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
	for _, test := range []struct{ name, src, want string }{
		{"output and exit", `data @s {readonly} = "hi " data @p = @s
			proc @main () -> i32 = syscall(1, 1, load(@p), 3); syscall(231, 7); unreachable`, "hi exit status 7"},
		{"arm64 numbers", `target arm64 proc @main (argc: i32, argv) -> i32 = syscall(64, 1, load(argv), 4); return argc`,
			"progexit status 1"},
		{"aggregates are copied", `
			proc @change (s byval {size 8, align 8}) = store(s, 1); return
			proc @main () -> i32 = slot $s store($s, 9); call @change($s) {sig (i64 byval {size 8, align 8})}; load.i32($s)`,
			"exit status 9"},
		{"unnamed arguments", `
			proc @sum (first: i32, ...) -> i32 = slot $list {size 24}
			  vastart($list);
			  let a = vaarg($list) {sig (f64)} in let b = vaarg($list) {sig (i32)} in
			  first + ftos.i32(load.f64(a)) + load.i32(b)
			proc @main () -> i32 = call @sum(1, ..., 20.5, 100:i32)`, "exit status 121"},
		{"longjmp", `data @buffer {size 200}
			proc @leave () = call @longjmp(@buffer, 0:i32); unreachable
			proc @main () -> i32 = let r = call.i32 @setjmp(@buffer) in if r then r + 40 else call @leave(); 0`, "exit status 41"},
		{"hooks", `data @x {size 4} constructor @second 2 constructor @first 1
			proc @first () = store.i32(@x, 3); return
			proc @second () = store(@x, load.i32(@x) * 2); return
			proc @__minicc_start (stack) =
			  fun each (p) = if p == @__init_array_end then syscall(60, zext(load.i32(@x))); trap
			    else let f = load(p) in call f(); each (p + 8)
			  in each (@__init_array_start)`, "exit status 6"},
		{"mappings", `proc @main () -> i32 =
			  let p = syscall(9, 0, 100, 3, 0x22, -1, 0) in store(p, 1); syscall(11, p, 100); load.i32(p)`,
			"stuck: an access to 4 bytes at 0x3ac000003000, where there is no object"},
		{"protections", `proc @main () -> i32 =
			  let p = syscall(9, 0x50000, 100, 3, 0x32, -1, 0) in store(0x50000, 1); syscall(10, p, 100, 1); store(p, load(p)); 0`,
			"stuck: an access to memory from outside that the protection of its page forbids"},
		{"sections", `data @a {section "s"} = 20 data @other = 1 data @b {section "s"} = 22
			proc @main () -> i32 = trunc.i32(load(@__start_s) + load(@__stop_s + -8))`, "exit status 42"},
		{"read-only data", `data @s {readonly} = 1 proc @main () = store(@s, 2); return`, "stuck: a store to @s, which is read-only"},
		{"beyond an object", `data @s = 1 proc @main () = store(@s+1, 2); return`, "stuck: an access to 8 bytes at offset 1 of @s, which has 8"},
		{"endless recursion", `proc @main () = slot $s {size 4096} call @main(); return`, "stuck: stack overflow"},
		{"undefined procedure", `proc @main () = call @f(); return`, "stuck: @f is called, but not defined"},
		{"files", `proc @main () = syscall(257); return`, "stuck: system call 257 is not emulated"},
	} {
		file, err := text.Parse(test.name, test.src)
		if err != nil {
			t.Fatal(err)
		}
		for _, semantics := range []interp.Semantics{interp.Functional, interp.Imperative} {
			var out strings.Builder
			outcome := interp.Program(file.Module, interp.Config{Semantics: semantics, Stdout: &out}, "prog")
			if got := out.String() + outcome.String(); got != test.want {
				t.Errorf("%s as %s: got %q, want %q", test.name, semantics, got, test.want)
			}
		}
	}
}

func TestTolerance(t *testing.T) {
	const overflow, poison = "let x = n * 0x7fffffffffffffff {nowrap} in ", "is poison"
	for _, test := range []struct{ src, strict, tolerant string }{
		{overflow + "if (n < 0) & (x > 0) then 1 else 2", poison, "2"},
		{overflow + "if (n > 0) | (x > 0) then 1 else 2", poison, "1"},
		{overflow + "if (n > 0) & (x > 0) then 1 else 2", poison, poison},
		{overflow + "fun f (i) = (if i then f (i - 1) else 2) in if x > 0 then f (3) else f (4)", poison, "2"},
		{"fun f (i) = let j = i * 16 {nowrap} in (if j > 0 then f (j) else 2) in f (n)", poison, poison},
		{overflow + "x", poison, poison},
		{"slot $a slot $b store($b, 3); load($a + ($b - $a))", "of $a, which has 8", "3"},
		{"slot $a slot $b store($b, 3); load($a + 8)", "of $a, which has 8", "of $a, which has 8"},
		{"slot $a store($a, 3); lane(load.i64x2($a), 0)", "of $a, which has 8", "3"},
		{"slot $a lane(load.i64x2($a + 4096), 0)", "of $a, which has 8", "of $a, which has 8"},
		{"let top = stacksave() in let p = alloca(8, 8) in stackrestore(top); load(p)", "end of its life", "end of its life"},
	} {
		for tolerant, want := range map[bool]string{false: test.strict, true: test.tolerant} {
			got := runTerm(t, test.src, interp.Config{Tolerant: tolerant})
			if got.String() != want && (len(want) == 1 || got.End != interp.Stuck || !strings.Contains(got.Reason, want)) {
				t.Errorf("%s, tolerant %v: got %s, want %s", test.src, tolerant, got, want)
			}
		}
	}
}

func TestTheFirstDependenceIsRecorded(t *testing.T) {
	file, err := text.Parse("case", `
		proc @test (x) -> i64 = if x & 1 then (if x & 2 then 1 else 2) else 3
		proc @main () -> i64 = slot $s store($s, load($s) | 1); extern show (load($s)); call @test(load($s))`)
	if err != nil {
		t.Fatal(err)
	}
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
