package text_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/tests/toolchain"
)

func toyMachine() *il.Machine {
	return &il.Machine{
		Name: "toy",
		Ops: []il.OpInfo{
			{Name: "enter", Flags: il.Action}, {Name: "add", Arity: 2, Flags: il.Tied}, {Name: "movsx", Arity: 1},
			{Name: "call", Arity: il.Variadic, Flags: il.Action}, {Name: "jcc", Arity: 2, Flags: il.Terminator},
			{Name: "ret", Arity: il.Variadic, Flags: il.Terminator},
		},
		Registers: [il.FirstSpillSlot]string{"r0", "r1", "r2", "r3", "f0", "f1"},
		Ints:      0b001111, Floats: 0b110000,
	}
}

func reprint(t *testing.T, src string, o text.Options) string {
	t.Helper()
	file, err := text.Parse("test.il", src, toyMachine())
	toolchain.Check(t, err)
	return o.Module(file.Module)
}

func TestCanonicalTextPrintsAsItself(t *testing.T) {
	for _, file := range toolchain.Archive(t, "canonical.txtar") {
		if diff := cmp.Diff(string(file.Data), reprint(t, string(file.Data), text.Options{})); diff != "" {
			t.Errorf("%s: %s", file.Name, diff)
		}
	}
}

func TestPositionsSurvive(t *testing.T) {
	const src = "il 1\nfile \"a.c\"\n\nproc @f () {at 1:3} =\n  fence() {at 1:4};\n  return () {at 1:5}\n"
	if diff := cmp.Diff(src, reprint(t, src, text.Options{Positions: true})); diff != "" {
		t.Error(diff)
	}
}

func TestShorthands(t *testing.T) {
	cases := toolchain.Cases(t, "shorthands")
	cases["data @s = \"\xe9\u00e9\""] = `il 1 data @s {size 3, align 1} = "\xe9\u00e9"` // not UTF-8
	for src, want := range cases {
		if got := strings.Join(strings.Fields(reprint(t, src, text.Options{})), " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", src, got, want)
		}
	}
}

func TestInputsAreTheFreeVariables(t *testing.T) {
	p, err := text.ParseProc("fun f (a) = a + b in let b = c in if b then let d = 1 in f d else f d")
	toolchain.Check(t, err)
	var got []string
	for _, v := range p.Entry().Params {
		got = append(got, p.Values[v].Name)
	}
	if diff := cmp.Diff([]string{"b", "c", "d"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestErrors(t *testing.T) {
	cases := toolchain.Cases(t, "errors")
	cases["1 \u00a0 2"] = "1:3: error: unexpected non-breaking space (U+00A0)"
	cases[strings.Repeat("(", 100_000)] = "1:10001: error: this expression is nested more than 10000 deep"
	for src, want := range cases {
		if _, err := text.Parse("f", src); err == nil || !strings.HasPrefix(err.Error(), "f:"+want) {
			t.Errorf("%.60q\n got %v\nwant %s", src, err, want)
		}
	}
}

func TestDeepTermsStayLinear(t *testing.T) {
	const depth = 30_000
	var src strings.Builder
	for i := range depth {
		fmt.Fprintf(&src, "if x then %d else ", i)
	}
	printed := reprint(t, src.String()+"x", text.Options{})
	if len(printed) > 200*depth {
		t.Errorf("%d nested conditionals print as %d bytes", depth, len(printed))
	}
	if reprint(t, printed, text.Options{}) != printed {
		t.Error("the text changes when it is parsed and printed again")
	}
}
