package ilgen_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/frontend"
	"minicc/frontend/diag"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/ilgen"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

func generate(t *testing.T, machine target.Target, source string, options ilgen.Options) *il.Module {
	t.Helper()
	log := diag.NewLog(diag.Options{})
	unit := frontend.Compile(syntax.Config{Target: machine}, syntax.Source{Name: "test.c", Text: []byte(source)}, log)
	if unit == nil {
		t.Fatal(log)
	}
	module := ilgen.Generate(unit, options, log)
	for _, p := range module.Procs() {
		p.Nest()
		toolchain.Check(t, check.WellTyped(p))
	}
	return module
}

// TestPromises checks what the IL tells later passes, which no run can show.
func TestPromises(t *testing.T) {
	for _, file := range toolchain.Archive(t, "promises.txtar") {
		t.Run(file.Name, func(t *testing.T) {
			has := func(flag string) bool { return strings.Contains(file.Name, flag) }
			mathErrno := ilgen.MathErrnoIfNamed
			if has("-fmath-errno") {
				mathErrno = ilgen.MathErrnoOn
			}
			got := text.Module(generate(t, target.AMD64(), string(file.Data), ilgen.Options{
				Wrapv: has("-fwrapv"), NoStrictAliasing: has("-fno-strict-aliasing"), NoBuiltin: has("-fno-builtin"),
				MathErrno: mathErrno, PIC: has("-fPIC"),
			}))
			marks := regexp.MustCompile(`// (has|lacks): (.*)`).FindAllStringSubmatch(string(file.Data), -1)
			if len(marks) == 0 {
				t.Fatal("nothing is expected")
			}
			for _, mark := range marks {
				if regexp.MustCompile(mark[2]).MatchString(got) != (mark[1] == "has") {
					t.Errorf("it is not so that the IL %s %q:\n%s", mark[1], mark[2], got)
				}
			}
		})
	}
}

// The variables are assigned many times, so only the imperative reading gives C's result.
func TestResultIsImperative(t *testing.T) {
	module := generate(t, target.AMD64(), `int main(void) { int x = 1; if (x) x = 42; return x; }`, ilgen.Options{})
	for semantics, want := range map[interp.Semantics]int{interp.Imperative: 42, interp.Functional: 1} {
		if outcome := interp.Program(module, interp.Config{Semantics: semantics, Fuel: 100}); outcome.Status != want {
			t.Errorf("under %v: %v, want the status %d", semantics, outcome, want)
		}
	}
	if check.Coherent(module.Procs()[0]) == nil {
		t.Error("the procedure is coherent")
	}
}

// Nested unions have exponentially many paths to the same few scalars.
func TestLayoutListsEachScalarOnce(t *testing.T) {
	const depth = 60
	union := strings.Repeat("union { ", depth) + "float x; int y;" + strings.Repeat(" } a, b;", depth-1) + " }"
	for arch, want := range map[string][]il.Field{"amd64": {{Type: il.I8}}, "arm64": {{Type: il.F32}, {Type: il.I32}}} {
		machine, _ := target.Named(arch)
		module := generate(t, machine, "typedef "+union+" U; void f(U u) {}", ilgen.Options{})
		if fields := module.Procs()[0].Sig.Params[0].Agg.Fields; !slices.Equal(fields, want) {
			t.Errorf("%s: got the fields %v, want %v", arch, fields, want)
		}
	}
}
