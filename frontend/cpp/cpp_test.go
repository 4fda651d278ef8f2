package cpp

import (
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"minicc/frontend/diag"
	"minicc/frontend/target"
)

func preprocess(cfg Config, text string) (*Output, *diag.Log) {
	log := diag.NewLog(diag.Options{})
	return Preprocess(cfg, Source{Name: "t.c", Text: []byte(text)}, log), log
}

func words(o *Output) string {
	var list []string
	for _, t := range o.Tokens {
		list = append(list, o.Names.Text(t.Name))
	}
	return strings.Join(list, " ")
}

// expansions pairs sources, in which ; ends a line, with the tokens that gcc makes of them.
func expansions() [][2]string {
	return [][2]string{
		{"#define A A B;#define B A;A B", "A A A B"},
		{"#define f(x) x*g;#define g(x) f(x);f(2)(9)", "2 * 9 * g"},
		{"#define I(x) x;#define P I(P;P) I(I)(1) I;(2) I", "P I ( 1 ) 2 I"},
		{"#define I(x) x;I(1)I(2) I(-)- I(a)b I(1e)+ I(/)* I(.).. I(L)'x'", "1 2 - - a b 1e + / * . . . L 'x'"},
		{"#define C(a,b) a##b;C(,) C(x,) C(,y) C(+,=) C(1,e)C(L,'a') C(a b,c d)", "x y += 1e L'a' a bc d"},
		{"#define C(a,b,c) a##b##c;#define xz 1;C(x,,z) C(,,z) C(.,5,f)", "1 z .5f"},
		{"#define S(x) #x;S( a  +b/**/c;d ) S(\"\\n\" '\"') S()", `"a +b c d" "\"\\n\" '\"'" ""`},
		{"#define S(x) #x;#define X(x) S(x);#define E;#define N 1;X(a E+N) X( E a) X(-N)", `"a +1" "a" "-1"`},
		{"#define S(x) #x;#define X(x) S(x);#define F(x,y) X(a x+y ## 1 b ## x x##c);#define G(x) a x;F(,) X(G()+)", `"a +1 b c" "a +"`},
		{"#define F(...) __VA_ARGS__ ## __VA_ARGS__;F(a,)", "a , a ,"},
		{"#define S(...) #__VA_ARGS__;S(a,b , c)", `"a,b , c"`},
		{"#define F(f,...) g(f,##__VA_ARGS__);F(1) F(1,) F(1,2,3)", "g ( 1 ) g ( 1 , ) g ( 1 , 2 , 3 )"},
		{"#define F(f,rest...) g(f , ## rest);F(1) F(1,F(2))", "g ( 1 ) g ( 1 , F ( 2 ) )"},
		{"#define F(a,...) a __VA_OPT__(+ __VA_ARGS__) #__VA_OPT__(a);#define E;F(1) F(1,E) F(1,2)", `1 "" 1 "" 1 + 2 "1"`},
		{"#define F(a,...) a##__VA_OPT__(b c)##d;F(x) F(x,1)", "xd xb cd"},
		{"#define H # ## #;#define S(x) #x;#define X(x) S(x);X(a H b)", `"a ## b"`},
		{"#define F(x) x;F(;#ifdef F;1;#else;2;#endif;)", "1"},
		{"#define L __LINE__;L a\\;b \\  ;__LINE__ __COUNTER__ __COUNTER__", "2 ab 4 0 1"},
		{"#define N 70;#line N \"x/y.y\";__LINE__ __FILE__ __BASE_FILE__;# 50 \"f\";__LINE__ __FILE__", `70 "x/y.y" "t.c" 50 "f"`},
		{"#if 0;it's /*;/* ; #endif */ \"/*\";#error don't;#bogus;#if 1/0;#else;#endif;#elifndef X;1;#else;2;#endif", "1"},
		{"#if 1;1;#elif 1/0;#endif", "1"},
		{"%:define D(a) a%:%:a <::><%%>;D(\\u00e9)", "éé [ ] { }"},
		{"#define X 1;#pragma push_macro(\"X\");#undef X;X;_Pragma(\"pop_macro(\\\"X\\\")\") X", "X 1"},
		{"a // b \\;c;\fd ??/;e", "a d ? ? / e"},
		{"#if defined __has_builtin && defined(__has_attribute) && !__has_include(<no/such.h>);1;#endif", "1"},
	}
}

func TestExpansion(t *testing.T) {
	for _, c := range expansions() {
		o, log := preprocess(Config{}, strings.ReplaceAll(c[0], ";", "\n"))
		if len(log.Diagnostics()) > 0 {
			t.Errorf("%s\n%s", c[0], log)
		} else if got := words(o); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestTextPreprocessesToTheSameTokens(t *testing.T) {
	for _, c := range expansions() {
		first, _ := preprocess(Config{ForText: true}, strings.ReplaceAll(c[0], ";", "\n"))
		for _, markers := range []bool{true, false} {
			text := string(first.Text(markers))
			if again, log := preprocess(Config{}, text); log.Failed() || words(again) != c[1] {
				t.Errorf("%s\nis printed as\n%s%s", c[0], text, log)
			}
		}
	}
}

func TestConditions(t *testing.T) {
	for expression, want := range map[string]bool{
		"1 + 2 * 3 == 7 && 8 - 2 - 1 == 5": true,
		"-1 < 0":                           true,
		"-1 < 0u":                          false,
		"(1 ? -1 : 0u) > 0":                true,
		"0 ? 1 : 0 ? 1 : 0":                false,
		"-7 / 2 == -3 && -7 % 2 == -1":     true,
		"-1 >> 70 == -1 && 1 << -1 == 0":   true,
		"~0u >> 63 == 1":                   true,
		"0xffffffffffffffff > 0":           true,
		"010 + 0b11 + 0X1fLLU == 42":       true,
		"1 || 1 / 0":                       true,
		"2 <= 2 && 3 >= 2 && !(2 >= 3)":    true,
		"(6 & 3 | 8 ^ 1) != 11":            false,
		"'\\377' < 0 && 'ab' == 0x6162":    true,
		"L'é' == 233 && '\\n' == 10":       true,
		"unknown || true":                  false,
	} {
		o, log := preprocess(Config{Target: target.AMD64()}, "#if "+expression+"\ntrue\n#else\nfalse\n#endif")
		if log.Failed() || words(o) != fmt.Sprint(want) {
			t.Errorf("#if %s is not %v\n%s", expression, want, log)
		}
	}
}

func TestOptions(t *testing.T) {
	for want, c := range map[string]struct {
		cfg  Config
		text string
	}{
		"1 2 3 + 3 D":          {Config{Defines: []Define{{Text: "A"}, {Text: "B=2"}, {Text: "C(x)=x+x"}, {Text: "D"}, {"D", true}}}, "A B C(3) D"},
		"199901L linux [ # ]":  {Config{Std: "c99"}, "__STDC_VERSION__ linux ??( ??= ??)"},
		"1 113 1 unsigned int": {Config{Target: target.ARM64()}, "__aarch64__ __LDBL_MANT_DIG__ __CHAR_UNSIGNED__ __WCHAR_TYPE__"},
		"1 0":                  {Config{HasAttribute: func(s string) bool { return s == "weak" }}, "__has_attribute(__weak__) __has_builtin(f)"},
		`"./.c"`:               {Config{FilePrefixMap: PrefixMap{{"t", "./"}}}, "__FILE__"},
	} {
		if o, log := preprocess(c.cfg, c.text); log.Failed() || words(o) != want {
			t.Errorf("%s: got %s, want %s\n%s", c.text, words(o), want, log)
		}
	}
}

func headers(folders ...map[string]string) Config {
	var cfg Config
	for _, files := range folders {
		folder := fstest.MapFS{}
		for name, text := range files {
			folder[name] = &fstest.MapFile{Data: []byte(text)}
		}
		cfg.Builtin = append(cfg.Builtin, fs.FS(folder))
	}
	return cfg
}

func TestIncludes(t *testing.T) {
	cfg := headers(map[string]string{
		"next.h":    "first\n#include_next <next.h>",
		"once.h":    "#pragma once\nonce",
		"guarded.h": "#ifndef G\n#define G\nguarded\n#endif",
		"else.h":    "#ifndef E\n#define E\n#else\nagain\n#endif",
		"after.h":   "#ifndef A\n#define A\n#endif\nafter",
		"d/a.h":     "#line 1 \"elsewhere/x.y\"\n#include \"b.h\"",
		"d/b.h":     "near __INCLUDE_LEVEL__",
	}, map[string]string{"next.h": "second"})
	var text strings.Builder
	for name := range strings.FieldsSeq("next once once guarded guarded else else after after d/a") {
		fmt.Fprintf(&text, "#include <%s.h>\n", name)
	}
	o, log := preprocess(cfg, text.String()+"#undef G\n#define H <guarded.h>\n#include H")
	if want := "first second once guarded again after after near 2 guarded"; log.Failed() || words(o) != want {
		t.Errorf("got %s\nwant %s\n%s", words(o), want, log)
	}
}

func TestText(t *testing.T) {
	cfg := headers(map[string]string{"h.h": "\nh"})
	cfg.ForText = true
	o, _ := preprocess(cfg,
		"#define F(a, ...) a+__VA_ARGS__\n  a\n#include <h.h>\nF(1,\n2) _Pragma(\"pack(1)\") b"+strings.Repeat("\n", 20)+"c")
	want := "# 1 \"t.c\"\n\n  a\n# 1 \"<h.h>\" 1 3\n\nh\n# 4 \"t.c\" 2\n1 +2\n#pragma pack(1)\n# 5 \"t.c\"\n b\n# 25 \"t.c\"\nc\n"
	if diff := cmp.Diff(want, string(o.Text(true))); diff != "" {
		t.Error(diff)
	}
	if definitions := string(o.Definitions()); !strings.Contains(definitions, "#define F(a,...) a+__VA_ARGS__\n") {
		t.Errorf("F is not in\n%s", definitions)
	}
}

// The expected text is that of gcc -E -P.
func TestLayout(t *testing.T) {
	const macros = "#define FIRST(x) x 1\n#define E\n#define SWAP(a, b) b a\n#define N 1\n#define UP ../x a+++b\n"
	for source, want := range map[string]string{
		"FIRST(word)":                "word 1\n",
		"   FIRST( word ) z":         "   word 1 z\n",
		"x SWAP(1,\n  2);\ny":        "x 2 1;\ny\n",
		"E a\n   E a\nE\nb":          " a\n   a\n\nb\n",
		"a /*\n*/ b \\\nc\n\n\n\nd":  "a b c\nd\n",
		"../x a===b N+N FIRST(-)E-1": "../x a===b 1 +1 - 1 -1\n",
		"UP":                         "../x a+++b\n",
	} {
		if o, _ := preprocess(Config{ForText: true}, macros+source); string(o.Text(false)) != want {
			t.Errorf("%q gives %q, want %q", source, o.Text(false), want)
		}
	}
}

func TestZeroBytes(t *testing.T) {
	o, log := preprocess(Config{}, "/* \x00\x01 */ a // \x00\n#if 0\n\x00 '\x00'\n#endif\nb\x00\x00c \"\x001\"")
	if want := `a b c "\0001"`; log.Failed() || words(o) != want {
		t.Errorf("got %s, want %s\n%s", words(o), want, log)
	}
}

func TestPoisonSparesEarlierMacrosAndSkippedText(t *testing.T) {
	o, log := preprocess(Config{}, "#define M p\n#pragma GCC poison p\n#pragma GCC poison p\n#if 0\np\n#endif\nM \"p\"")
	if len(log.Diagnostics()) > 0 || words(o) != `p "p"` {
		t.Errorf("got %s\n%s", words(o), log)
	}
}

func doubling(definition string) string {
	text := "#define M0(x) x\n"
	for i := 1; i <= 40; i++ {
		text += strings.NewReplacer("NEW", fmt.Sprint("M", i), "OLD", fmt.Sprint("M", i-1)).Replace(definition) + "\n"
	}
	return text + "M40(a)"
}

func TestDiagnostics(t *testing.T) {
	cfg := headers(map[string]string{"self.h": "#include <self.h>"})
	for text, want := range map[string]string{
		"#warning it's so":                               "1:2: warning: #warning it's so",
		"#error it's  so":                                "1:2: error: #error it's  so",
		"#pragma GCC poison a b\nb":                      "2:1: error: 'b' is poisoned",
		"#pragma GCC poison a\n#define M a":              "2:11: error: 'a' is poisoned",
		"_Pragma(\"GCC poison a\")\n#ifdef a\n#endif":    "2:8: error: 'a' is poisoned",
		"#pragma GCC poison ab\n#define C(x) x##b\nC(a)": "3:3: error: 'ab' is poisoned",
		"#bogus":                                 "1:2: error: invalid preprocessing directive #bogus",
		"#if 1":                                  "1:2: error: unterminated #if",
		"#if 0\n#else\n#else\n#endif":            "3:2: error: #else after #else",
		"#endif":                                 "1:2: error: #endif without #if",
		"#if 1 +\n#endif":                        "1:2: error: expected a value at the end of #if",
		"#if 1 / 0\n#endif":                      "1:7: error: division by zero",
		"#if 1.0\n#endif":                        "1:5: error: '1.0' is not a valid integer constant",
		"a /* b":                                 "1:3: error: unterminated comment",
		"#define F(a, b)\nF(1)":                  "2:1: error: macro 'F' takes 2 arguments, but is given 1",
		"#define F()\nF(1)":                      "2:1: error: macro 'F' takes 0 arguments, but is given 1",
		"#define F(a)\nF(1":                      "2:1: error: unterminated argument list",
		"#define F(a, a)":                        "1:14: error: duplicate macro parameter",
		"#define F(a) #b":                        "1:14: error: '#' is not followed by a macro parameter",
		"#define F a ##":                         "1:13: error: '##' cannot appear at either end",
		"#define F + ## /\nF":                    "2:1: error: pasting '+' and '/'",
		"#define A 1\n#define A 2":               "2:9: warning: 'A' redefined",
		"#define\u00a0A":                         "1:8: error: stray non-breaking space",
		"#include <pthread.h>":                   "--libc=system",
		"#include <iostream>":                    "C++ header",
		"#include <self.h>":                      "<self.h>:1:10: error: #include is nested deeper than the limit of 200",
		doubling("#define NEW(x) OLD(x) OLD(x)"): "42:1: error: macro expansion exceeds the limit",
		"#define C(x) x##x\n" + doubling("#define NEW(x) OLD(D(x))\n#define D(x) C(x)"): "error: macro expansion exceeds the limit",
		"#if " + strings.Repeat("(", 100_000):                                           "1:2: error: the expression is nested deeper",
		"#define I(x) x\n" + strings.Repeat("I(", 1100) + strings.Repeat(")", 1100):     "error: macro arguments are nested deeper",
	} {
		if _, log := preprocess(cfg, text); !strings.Contains(log.String(), want) {
			t.Errorf("%.60q\ngives %.300s\nwant %s", text, log, want)
		}
	}
}

func TestDiagnosticPragma(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"loud.h":  "#warning in a header",
		"quiet.h": "#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored \"-Wcpp\"",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_, log := preprocess(Config{}, `#warning first
#include "quiet.h"
#warning hidden
#include "loud.h"
#pragma GCC diagnostic error "-Wcpp"
#warning fatal
#pragma GCC diagnostic pop
#include "loud.h"`)
	var got []string
	for _, d := range log.Diagnostics() {
		got = append(got, fmt.Sprint(d.Severity, ": ", d.Message))
	}
	if diff := cmp.Diff([]string{"warning: #warning first", "error: #warning fatal", "warning: #warning in a header"}, got); diff != "" {
		t.Error(diff)
	}
	if _, log := preprocess(Config{Includes: []string{"quiet.h"}}, "#warning hidden"); len(log.Diagnostics()) > 0 {
		t.Errorf("with -include quiet.h: %s", log)
	}
}
