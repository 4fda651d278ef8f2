package sema_test

import (
	"strings"
	"testing"

	"minicc/frontend/tree"
	"minicc/tests/toolchain"
)

func TestWhichFunctionsAreStrict(t *testing.T) {
	for source, want := range toolchain.Cases(t, "strict functions") {
		var strict []string
		for _, f := range mustCompile(t, "amd64", source).Functions {
			if f.StrictFloat {
				strict = append(strict, f.Symbol.Name)
			}
		}
		if got := strings.Join(strict, " "); got != want {
			t.Errorf("%s\n got %q, want %q", source, got, want)
		}
	}
}

func TestStrictFunctionsFoldOnlyWhatIsExact(t *testing.T) {
	for expression, want := range toolchain.Cases(t, "strict folding") {
		unit, got := mustCompile(t, "amd64", "#pragma STDC FENV_ACCESS ON\nvoid f(void) { "+expression+"; }"), "kept"
		switch unit.Functions[0].Body.Stmts[0].(*tree.Eval).X.(type) {
		case *tree.IntConst, *tree.FloatConst:
			got = "folded"
		}
		if got != want {
			t.Errorf("%s is %s", expression, got)
		}
	}
}
