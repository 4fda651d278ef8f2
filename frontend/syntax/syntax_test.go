package syntax

import (
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"modernc.org/cc/v4"

	"minicc/frontend/diag"
	"minicc/tests/toolchain"
)

func parse(cfg Config, text string) (*Unit, *diag.Log) {
	log := diag.NewLog(diag.Options{})
	return Parse(cfg, Source{Name: "t.c", Text: []byte(text)}, log), log
}

// treeTokens returns the tokens that are really in the tree, so that one the parser dropped is missed.
func treeTokens(u *Unit) []cc.Token {
	if u.AST.TranslationUnit == nil {
		return nil
	}
	return cc.NodeTokens(u.AST.TranslationUnit)
}

func treeText(u *Unit) string {
	var b strings.Builder
	for _, t := range treeTokens(u) {
		b.WriteString(u.Spelling(t))
	}
	return b.String()
}

func TestRewrites(t *testing.T) {
	cases, ones := toolchain.Cases(t, "rewrites"), strings.Repeat("1, ", 20)
	cases[""] = ""
	cases["int a[] = {x, "+ones+"2, 3 + 4};"] = "int a[] = {x, 1, 2, 3 + 4};"
	cases["int a[] = {f("+ones+"2)};"] = "int a[] = {f(" + ones + "2)};"
	for in, want := range cases {
		spell := strings.NewReplacer("A((", "__attribute__((")
		u, log := parse(Config{}, spell.Replace(in))
		if u == nil {
			t.Errorf("%s\n%s", in, log)
		} else if got, want := treeText(u), strings.ReplaceAll(spell.Replace(want), " ", ""); got != want {
			t.Errorf("%s\n got %s\nwant %s", in, got, want)
		}
	}
}

func TestKeywordsFollowTheDialect(t *testing.T) {
	for in, want := range toolchain.Cases(t, "dialects") {
		std, source, _ := strings.Cut(in, ": ")
		if u, log := parse(Config{Std: std}, source); u == nil || treeText(u) != want {
			t.Errorf("-std=%s does not give %s\n%s", in, want, log)
		}
	}
}

func TestErrors(t *testing.T) {
	cases := map[string]string{
		"int\u00a0x;": `1:4: stray non-breaking space (U+00A0) in program`,
		"int x = " + strings.Repeat("(", 100_000):             "1:2009: brackets are nested deeper than the limit of 2000",
		"int x = " + strings.Repeat("(int)-", 100_000) + "0;": "1:300007: operators, labels or statements are chained beyond the limit of 50000",
		"int x = " + strings.Repeat("!", 100_000) + "0;":      "1:50008: operators, labels or statements are chained beyond the limit of 50000",
	}
	maps.Copy(cases, toolchain.Cases(t, "errors"))
	for in, want := range cases {
		u, log := parse(Config{}, in)
		var got []string
		for _, d := range log.Diagnostics() {
			if p := log.Position(d.Pos); d.Severity == diag.Error {
				got = append(got, fmt.Sprintf("%d:%d: %s", p.Line, p.Column, d.Message))
			}
		}
		if diff := cmp.Diff(strings.Split(want, "\n"), got); diff != "" || u != nil {
			t.Errorf("%.40q: (-want +got)\n%s", in, diff)
		}
	}
}

func TestTokensKnowTheirPositionAndPragmas(t *testing.T) {
	u, log := parse(Config{}, toolchain.Read(t, "testdata/pragmas.c"))
	var got []string
	for _, tok := range treeTokens(u) {
		if tok.Ch == rune(cc.IDENTIFIER) {
			got = append(got, fmt.Sprintf("%s %v %d %s", tok.Src(), log.Position(u.Pos(tok)), u.Pack(tok), u.Visibility(tok)))
		}
	}
	want := []string{"a t.c:1:19 0 ", "b t.c:5:3 1 hidden", "c t.c:5:6 0 hidden", "d t.c:9:2 0 "}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if len(u.Weak) != 1 || u.Weak[0].Name != "d" || u.Weak[0].Alias != "a" {
		t.Errorf("weak pragmas: %v", u.Weak)
	}
}

func TestOptimizePragmasAddUp(t *testing.T) {
	u, _ := parse(Config{}, toolchain.Read(t, "testdata/optimize.c"))
	var got []string
	for _, tok := range treeTokens(u) {
		if tok.Ch == rune(cc.IDENTIFIER) {
			got = append(got, u.Optimize(tok))
		}
	}
	if diff := cmp.Diff([]string{"O2 -fwrapv", "O2 -fwrapv no-strict-aliasing 3", "O2 -fwrapv", ""}, got); diff != "" {
		t.Error(diff)
	}
}

func TestUnreachableSystemDeclarationsAreDropped(t *testing.T) {
	header := fstest.MapFS{"h.h": {Data: []byte(`
		typedef int used_t; typedef int unused_t; struct unused { unused_t m; };
		used_t used(void); unused_t unused(void); int puts(void); int used(void) __asm__("other");
		enum { first, second }; enum { never };
		int defined; extern int declared, also; int aliased(void) __attribute__((alias("x")));
		static inline int helper(void) { return unused(); }`)}}
	u, log := parse(Config{Builtin: []fs.FS{header}}, "#include <h.h>\nint x = used() + second + __builtin_puts();")
	want := `typedef int used_t; used_t used(void); int puts(void); int used(void) __asm__("other"); enum { first, second };
		int defined; int aliased(void) __attribute__((alias("x"))); int x = used() + second + __builtin_puts();`
	if u == nil {
		t.Fatal(log)
	}
	if diff := cmp.Diff(strings.Join(strings.Fields(want), ""), treeText(u)); diff != "" {
		t.Error(diff)
	}
}

// FuzzParse checks that any text gives either a tree or an error, and no panic.
func FuzzParse(f *testing.F) {
	f.Add("#define F(a, ...) #a __VA_OPT__(a ## a)\n#if defined F && 1 ? 2 : 'c'\nchar *s = F(L, 1);\n#endif\n")
	f.Add("typedef struct s { int a __attribute__((packed, aligned(2))), b : 3; } t; [[gnu::weak]] t (*(*f)(int[static 1]))(t);")
	f.Add("int f(int a[*]) { const __auto_type x = ++(t){[1] 2}.a; l: } _Static_assert(__builtin_offsetof(t, a));")
	f.Add("# 1 \"h\" 3\nenum __attribute__((packed)) e : int { a }; static inline int g() { return sizeof(const int (int)); }\n")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "include") || strings.Contains(text, "import") {
			t.Skip("would read the machine's files")
		}
		if u, log := parse(Config{}, text); (u == nil) != log.Failed() {
			t.Errorf("tree %v, but the log says %q", u != nil, log)
		}
	})
}
