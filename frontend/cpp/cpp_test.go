package cpp

import (
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"minicc/frontend/diag"
	"minicc/frontend/target"
	"minicc/tests/toolchain"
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

// expansions returns the tokens that gcc makes of each source.
func expansions(t *testing.T) map[string]string {
	cases := toolchain.Cases(t, "expansions")
	cases["a // b \\\nc\n\fd ??/\ne"] = "a d ? ? / e"
	return cases
}

func TestExpansion(t *testing.T) {
	for source, want := range expansions(t) {
		o, log := preprocess(Config{}, source)
		if len(log.Diagnostics()) > 0 {
			t.Errorf("%s\n%s", source, log)
		} else if got := words(o); got != want {
			t.Errorf("%s\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestTextPreprocessesToTheSameTokens(t *testing.T) {
	for source, want := range expansions(t) {
		first, _ := preprocess(Config{ForText: true}, source)
		for _, markers := range []bool{true, false} {
			text := string(first.Text(markers))
			if again, log := preprocess(Config{}, text); log.Failed() || words(again) != want {
				t.Errorf("%s\nis printed as\n%s%s", source, text, log)
			}
		}
	}
}

func TestConditions(t *testing.T) {
	for expression, want := range toolchain.Cases(t, "conditions") {
		o, log := preprocess(Config{Target: target.AMD64()}, "#if "+expression+"\ntrue\n#else\nfalse\n#endif")
		if log.Failed() || words(o) != want {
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
	for source, want := range toolchain.Cases(t, "layout") {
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

func doubling(definition string) string {
	text := "#define M0(x) x\n"
	for i := 1; i <= 40; i++ {
		text += strings.NewReplacer("NEW", fmt.Sprint("M", i), "OLD", fmt.Sprint("M", i-1)).Replace(definition) + "\n"
	}
	return text + "M40(a)"
}

func TestDiagnostics(t *testing.T) {
	cfg := headers(map[string]string{"self.h": "#include <self.h>"})
	cases := map[string]string{
		"#define\u00a0A":                         "1:8: error: stray non-breaking space",
		doubling("#define NEW(x) OLD(x) OLD(x)"): "42:1: error: macro expansion exceeds the limit",
		"#define C(x) x##x\n" + doubling("#define NEW(x) OLD(D(x))\n#define D(x) C(x)"): "error: macro expansion exceeds the limit",
		"#if " + strings.Repeat("(", 100_000):                                           "1:2: error: the expression is nested deeper",
		"#define I(x) x\n" + strings.Repeat("I(", 1100) + strings.Repeat(")", 1100):     "error: macro arguments are nested deeper",
	}
	maps.Copy(cases, toolchain.Cases(t, "diagnostics"))
	for text, want := range cases {
		if _, log := preprocess(cfg, text); !strings.Contains(log.String(), want) {
			t.Errorf("%.60q\ngives %.300s\nwant %s", text, log, want)
		}
	}
}

func TestDiagnosticPragma(t *testing.T) {
	t.Chdir(t.TempDir())
	toolchain.Write(t, ".", "loud.h", "#warning in a header")
	toolchain.Write(t, ".", "quiet.h", "#pragma GCC diagnostic push\n#pragma GCC diagnostic ignored \"-Wcpp\"")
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
