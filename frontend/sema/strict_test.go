package sema_test

import (
	"strings"
	"testing"

	"minicc/frontend/tree"
)

func TestWhichFunctionsAreStrict(t *testing.T) {
	const on, off = ` _Pragma("STDC FENV_ACCESS ON") `, ` _Pragma("STDC FENV_ACCESS OFF") `
	for source, want := range map[string]string{
		"void f() {}" + on + "void g() {}" + off + "void h() {}":                 "g",
		"void f() { {" + on + "} } void g() {} void h() {" + on + "}":            "f h",
		on + "void f() { {" + off + "} } void g() {}":                            "f g",
		"void f() {} int fesetround(int); void g() {}":                           "f g",
		"#define UNUSED fesetround\nvoid f() {}":                                 "",
		`void f() __attribute__((optimize("-frounding-math"))); void f() {}`:     "f",
		"void f() {}\n#pragma GCC optimize \"trapping-math\"\nvoid g() {}":       "g",
		`__attribute__((optimize("no-trapping-math"))) void f() {} void g() { }`: "",
	} {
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
	isFolded := func(expression string) bool {
		unit := mustCompile(t, "amd64", "#pragma STDC FENV_ACCESS ON\nvoid f(void) { "+expression+"; }")
		switch unit.Functions[0].Body.Stmts[0].(*tree.Eval).X.(type) {
		case *tree.IntConst, *tree.FloatConst:
			return true
		}
		return false
	}
	for _, exact := range []string{"1.0 / 4", "1.5 + 2", "-0.1", "(float)0.5", "(long double)0.1", "(int)2.0", "(float)(1 << 30)",
		"__builtin_sqrt(2.25)", "0.1 < 0.2", "__builtin_inf() * 2", "sizeof(char[(int)(1.0 / 3 * 9)])"} {
		if !isFolded(exact) {
			t.Errorf("%s is not folded", exact)
		}
	}
	for _, inexact := range []string{"1.0 / 3", "1.0 / 0", "0.0 / 0", "1.0 - 1", "1 + 1e-300", "1e300 * 1e300", "1e-300 * 1e-300",
		"(float)0.1", "(float)1e300", "(int)2.5", "(long)0x1p63", "(unsigned)-1.0", "(float)16777217", "__builtin_sqrt(2)",
		`__builtin_nan("") < 1`, `__builtin_nans("") + 1`, `(float)__builtin_nans("")`} {
		if isFolded(inexact) {
			t.Errorf("%s is folded", inexact)
		}
	}
}

func TestStrictFunctionsStillHaveConstantExpressions(t *testing.T) {
	mustCompile(t, "amd64", `
		#pragma STDC FENV_ACCESS ON
		void f(int i) {
			const float third = -(1.0 / 3);
			static float table[] = {1.0 / 3, [(int)2.5] = third};
			enum { TWO = (int)2.5 };
			struct { char bytes[(int)2.5]; int bits : (int)2.5; } s;
			switch (i) { case (int)2.5:; }
		}`)
}
