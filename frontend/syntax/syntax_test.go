package syntax

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"modernc.org/cc/v4"

	"minicc/frontend/diag"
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
	const function = `void f() { static const char __func__[] = "f"; `
	for _, c := range []struct{ in, want string }{
		{``, ``},
		{`int x A((__weak__, unused, aligned(8),, section("s")));`, `int x A((weak)) A((aligned(8))) A((section("s")));`},
		{`[[nodiscard]] [[gnu::weak, noreturn]] int f(void);`, `A((weak)) A((noreturn)) int f(void);`},
		{`enum A((packed)) e { a } x;`, `enum e { a } A((packed)) x;`},
		{`int (A((aligned(8))) *p);`, `int (* A((aligned(8))) _Nonnull *p);`},
		{`void f(int (A((noreturn)) *p)(void));`, `void f(int (* A((noreturn)) _Nonnull *p)(void));`},
		{`int * const A((aligned(16))) p;`, `int * A((aligned(16))) const p;`},
		{`struct s { long a A((packed)), *b, c A((aligned(2))); };`, `struct s { long a A((packed)); long *b, c A((aligned(2))); };`},
		{`struct s { struct t { int i; } a A((packed)), b; };`, `struct s { struct t { int i; } a A((packed)); struct t b; };`},
		{`int n = __builtin_offsetof(struct s, a.b[2]);`, `int n = __builtin_offsetof(sizeof(struct s), 0 .a.b[2]);`},
		{`int n = __builtin_types_compatible_p(int(int), const char);`,
			`int n = __builtin_types_compatible_p(sizeof(int (*_Nonnull)(int)), sizeof(char const));`},
		{`__builtin_va_list ap; int n = __builtin_va_arg(ap, int *);`, `__builtin_va_list ap; int n = __builtin_va_arg(ap, sizeof(int *));`},
		{`void *s = u"x", *t = "a" U"b" "c"; int c = U'x';`, `void *s = u"x", *t = U"abc"; int c = U'x';`},
		{`char *s = "\x1" "2" "\1" "" "7";`, `char *s = "\x1\062\1\067";`},
		{`void f(int[static 5], int[const], int a[const]);`, `void f(int[5], int[], int a[const]);`},
		{`void f(int a[*], int[][*]);`, `void f(int a[_Nonnull *], int[][(0, 1)]);`},
		{`int n = sizeof(int([3])) + sizeof(int((*)));`, `int n = sizeof(int(*_Nonnull[3])) + sizeof(int(*_Nonnull(*)));`},
		{`typedef int t; typeof(t *()) g;`, `typedef int t; __typeof__(t *(*_Nonnull)()) g;`},
		{`void g(int (*(*f)(void))(int), int (*(*p))[3]);`, `void g(int ((*(*f)(void)))(int), int ((*(*p)))[3]);`},
		{`void g(int (*(*)(void))(int));`, `void g(int ((*(*__unnamed8)(void)))(int));`},
		{`int n = _Generic(0, enum f: 1);`, `int n = _Generic(0, enum f A(()): 1);`},
		{`typedef int t; void f() { int (*t)(); if (t()) g(t((int)1), t(), (t * (*(p))), t(*(p), 1)); }`,
			`typedef int t$type; ` + function + `int (*t)(); if (t()) g(t((int)1), t(), (t * (*(p))), t(*(p), 1)); }`},
		{`int a[] = {x, ` + strings.Repeat("1, ", 20) + `2, 3 + 4};`, `int a[] = {x, 1, 2, 3 + 4};`},
		{`int a[] = {f(` + strings.Repeat("1, ", 20) + `2)};`, `int a[] = {f(` + strings.Repeat("1, ", 20) + `2)};`},
		{`_Static_assert(1);`, `_Static_assert(1, "");`},
		{`void f() { l: }`, function + `l: ; }`},
		{`void f() { ++(struct s){0}.x; __real__ (float)y; }`, function + `++((struct s){0}.x); __real__ ((float)y); }`},
		{`const __auto_type x = 1;`, `const __typeof__((void)0, 1) x = 1;`},
		{`int a[] = {[1] 5}, n = __alignof a[0] + 1;`, `int a[] = {[1] = 5}, n = _Alignof(a[0]) + 1;`},
		{`typedef float _Float32; _Float32 x;`, `typedef float _Float32$; _Float32$ x;`},
		{`__extension__ __const__ int \u00e9<:1:> = <%0%>;`, `const int é[1] = {0};`},
		{`f(a, b) char *b; { } static x;`, `f(a, b) char *b; { static const char __func__[] = "f"; } static x;`},
	} {
		spell := strings.NewReplacer("A((", "__attribute__((")
		u, log := parse(Config{}, spell.Replace(c.in))
		if u == nil {
			t.Errorf("%s\n%s", c.in, log)
		} else if got, want := treeText(u), strings.ReplaceAll(spell.Replace(c.want), " ", ""); got != want {
			t.Errorf("%s\n got %s\nwant %s", c.in, got, want)
		}
	}
}

func TestKeywordsFollowTheDialect(t *testing.T) {
	for _, c := range []struct{ std, in, want string }{
		{"c99", `int asm, typeof, bool; inline int f();`, `intasm,typeof,bool;__inline__intf();`},
		{"c89", `int inline;`, `intinline;`},
		{"c23", `bool b = true; typeof(nullptr) p;`, `_Boolb=((_Bool)1);__typeof__(((void*)0))p;`},
	} {
		if u, log := parse(Config{Std: c.std}, c.in); u == nil || treeText(u) != c.want {
			t.Errorf("-std=%s: %s does not give %s\n%s", c.std, c.in, c.want, log)
		}
	}
}

func TestErrors(t *testing.T) {
	for in, want := range map[string][]string{
		"int x\nint y;":           {"1:6: expected ';' before 'int'"},
		"int x":                   {"1:6: expected ';' at the end of the input"},
		"int *":                   {"1:6: expected an identifier at the end of the input"},
		"int * __attribute__":     {"1:7: attributes must stand in a double pair of brackets"},
		"size_t n;":               {"1:1: unknown type name 'size_t'"},
		"void f(FILE *p);":        {"1:8: unknown type name 'FILE'"},
		"void f() { g(1; }":       {"1:15: expected ')' before ';'"},
		"void f() { if (1 { } }":  {"1:18: expected ')' before '{'"},
		"void f() {\n":            {"1:10: expected '}' at the end of the input"},
		"int x = 1);":             {"1:10: unmatched ')'"},
		"int a[] = {,1,2};":       {"1:12: expected an expression before ','"},
		"void f() { goto l; }":    {"1:17: label 'l' is used but not defined"},
		"void f() { 1 + 2 = 3; }": {"1:18: the left operand of '=' is not an lvalue"},
		"char c = 'a;":            {"1:10: missing terminating ' character"},
		"int\u00a0x;":             {`1:4: stray non-breaking space (U+00A0) in program`},
		"char *s = “a”;":          {"1:11: stray curly double quote (U+201C '“') in program", "1:13: stray curly double quote (U+201D '”') in program"},
		`void *s = L"a" u"b";`:    {"1:16: cannot join string literals with the prefixes L and u"},
		"class c { };":            {"1:7: syntax error before 'c': this looks like C++, and minicc compiles only C"},
		"#pragma scalar_storage_order big-endian":             {"1:2: #pragma scalar_storage_order is not supported"},
		"#pragma STDC FLOAT_CONST_DECIMAL64 ON":               {"1:2: #pragma STDC FLOAT_CONST_DECIMAL64 ON is not supported"},
		"int f() { 1 +; }\nint g() { - * ; }":                 {"1:14: expected an expression before ';'", "2:15: expected an expression before ';'"},
		"int f() { a()\nb()\n}":                               {"1:14: expected ';' before 'b'", "2:4: expected ';' before '}'"},
		"int x = " + strings.Repeat("(", 100_000):             {"1:2009: brackets are nested deeper than the limit of 2000"},
		"int x = " + strings.Repeat("(int)-", 100_000) + "0;": {"1:300007: operators, labels or statements are chained beyond the limit of 50000"},
		"int x = " + strings.Repeat("!", 100_000) + "0;":      {"1:50008: operators, labels or statements are chained beyond the limit of 50000"},
	} {
		u, log := parse(Config{}, in)
		var got []string
		for _, d := range log.Diagnostics() {
			if p := log.Position(d.Pos); d.Severity == diag.Error {
				got = append(got, fmt.Sprintf("%d:%d: %s", p.Line, p.Column, d.Message))
			}
		}
		if diff := cmp.Diff(want, got); diff != "" || u != nil {
			t.Errorf("%.40q: (-want +got)\n%s", in, diff)
		}
	}
}

func TestTokensKnowTheirPositionAndPragmas(t *testing.T) {
	u, log := parse(Config{}, `__extension__ int a;
#pragma pack(push, outer, 2)
#pragma GCC visibility push(hidden)
#define M(x) _Pragma("pack(push, 1)") int x; _Pragma("pack(pop, outer)") int
M(b) c __attribute__((unused));
#pragma GCC visibility pop
#pragma weak d = a
  int \
 d;`)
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
	u, _ := parse(Config{}, `#pragma GCC optimize("O2,-fwrapv")
int a;
#pragma GCC push_options
#pragma GCC optimize "no-strict-aliasing", 3
int b;
#pragma GCC pop_options
int c;
#pragma GCC reset_options
int d;`)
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
