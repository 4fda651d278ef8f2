package sema_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/frontend/diag"
	"minicc/frontend/sema"
	"minicc/frontend/syntax"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/tests/toolchain"
)

// describe lists the symbols of a unit in the manner of nm: T for a function, D
// for data, R for read-only data, A for an alias and U for an undefined symbol,
// in lower case if internal, and i for a body that is only for inlining.
func describe(unit *tree.Unit) string {
	var words []string
	for _, s := range unit.Symbols {
		letter := "U"
		switch {
		case s.Function != nil && s.Function.InlineOnly:
			letter = "i"
		case s.Function != nil:
			letter = "T"
		case s.Data != nil && s.Data.ReadOnly:
			letter = "R"
		case s.Data != nil:
			letter = "D"
		case s.AliasOf != nil:
			letter = "A"
		}
		if s.Linkage == tree.Internal {
			letter = strings.ToLower(letter)
		}
		if s.Weak {
			letter += "w"
		}
		stem, _, _ := strings.Cut(strings.TrimPrefix(s.Name, "."), ".")
		words = append(words, letter+":"+stem)
	}
	return strings.Join(words, " ")
}

func TestSymbols(t *testing.T) {
	for source, want := range toolchain.Cases(t, "symbols") {
		unit := mustCompile(t, "amd64", source)
		checkWellFormed(t, unit)
		if got := describe(unit); got != want {
			t.Errorf("%s\n got %q\nwant %q", source, got, want)
		}
	}
}

// outline lists the calls, stack operations, labels and jumps of the last function, in source order.
func outline(unit *tree.Unit) string {
	var words []string
	tree.Walk(unit.Functions[len(unit.Functions)-1].Body, func(e tree.Element) {
		switch e := e.(type) {
		case *tree.SymbolRef:
			words = append(words, e.Symbol.Name)
		case *tree.Builtin:
			words = append(words, map[tree.BuiltinOp]string{tree.StackSave: "save", tree.StackRestore: "restore", tree.Alloca: "alloca"}[e.Op])
		case *tree.Goto:
			words = append(words, "goto")
		case *tree.Return:
			words = append(words, "return")
		}
	})
	return strings.Join(words, " ")
}

func TestWaysOutOfAScope(t *testing.T) {
	const prelude = `
		void a(int *), b(int *); int value(void);
		#define A int x __attribute__((cleanup(a)));
		#define B int y __attribute__((cleanup(b)));
		int f(int n) {`
	for body, want := range toolchain.Cases(t, "ways out of a scope") {
		if got := outline(mustCompile(t, "amd64", prelude+body+"}")); got != want {
			t.Errorf("%s\n got %q\nwant %q", body, got, want)
		}
	}
}

func TestSwitchCasesAreSortedInTheirType(t *testing.T) {
	unit := mustCompile(t, "amd64", `
		void f(int i, unsigned u) {
			switch (i) { case 1 ... 3: case -1: ; }
			switch (u) { case -1: case 1: ; }
		}`)
	var got [][2]uint64
	tree.Walk(unit.Functions[0].Body, func(e tree.Element) {
		if s, ok := e.(*tree.Switch); ok {
			for _, c := range s.Cases {
				got = append(got, [2]uint64{c.Low, c.High})
			}
		}
	})
	want := [][2]uint64{{1<<64 - 1, 1<<64 - 1}, {1, 3}, {1, 1}, {1<<32 - 1, 1<<32 - 1}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestLabelsAreSmallIntegers(t *testing.T) {
	unit := mustCompile(t, "amd64", "void f(int i) { static const char at[] = {&&b - &&a, &&a - &&a, &&c - &&b}; goto *(&&a + at[i]); a: b: c: ; }")
	if got, want := unit.Data[0].Bytes, []byte{0xff, 0, 2}; !cmp.Equal(got, want) {
		t.Errorf("got the table %v, want %v", got, want)
	}
	if got := unit.Functions[0].AddressedLabels; len(got) != 3 || got[0].Name != "b" {
		t.Errorf("got the labels %v, want b, a and c", got)
	}
}

func TestTypesHaveLimits(t *testing.T) {
	mustCompile(t, "amd64", "int a"+strings.Repeat("[1]", 256)+";")
	checkMarks(t, "amd64", []byte("int a"+strings.Repeat("[1]", 257)+"; // error: too deep"))
	tower := "typedef int T0;"
	for i := range 14 {
		tower += fmt.Sprintf("typedef int (*T%d)(T%d, T%[2]d);", i+1, i)
	}
	checkMarks(t, "amd64", []byte(tower+" // error: too large"))
}

func TestZerosTakeNoSpace(t *testing.T) {
	unit := mustCompile(t, "amd64", "char a[1 << 30], b[1 << 30] = {0}, c[1 << 30] = {[0 ... (1 << 30) - 1] = 0}, d[1 << 30] = {1, [1 << 29] = 0};")
	for _, d := range unit.Data {
		if d.Size != 1<<30 || cap(d.Bytes) > 64 {
			t.Errorf("%s has size %d and holds %d bytes", d.Symbol.Name, d.Size, cap(d.Bytes))
		}
	}
}

func TestLargeAutomaticTableIsCopied(t *testing.T) {
	unit := mustCompile(t, "amd64", "int f(int i) { int a[] = {"+strings.Repeat("7, ", 100)+"i}; return a[i]; }")
	init := unit.Functions[0].Body.Stmts[0].(*tree.Init)
	if len(init.Stores) != 2 || init.Stores[0].Value.Type().Size() != 404 || init.Stores[1].Offset != 400 {
		t.Errorf("got %d stores, want a copy of the table and then the last element", len(init.Stores))
	}
}

// BenchmarkGrowth times the checker alone, on inputs of two sizes.
func BenchmarkGrowth(b *testing.B) {
	for _, shape := range []struct{ name, before, each, after string }{
		{"initialiser", "int a[] = {", "%d,", "};"},
		{"designators", "void f(int i) { int a[] = {", "[1000000 - %d] = i,", "}; }"},
		{"sum", "int f(int x) { return x", " + x * %d", "; }"},
		{"cases", "void f(int x) { switch (x) {", "case -%d: break;", "} }"},
		{"members", "struct S {", "int m%d;", "};"},
		{"locals", "void f(void) {", "int v%d = 1;", "}"},
		{"functions", "", "int f%[1]d(void) { return f%[1]d(); }", ""},
	} {
		for _, n := range []int{5000, 50000} {
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				source := []byte(shape.before)
				for i := range n {
					source = fmt.Appendf(source, shape.each+"\n", i)
				}
				log := diag.NewLog(diag.Options{})
				parsed := syntax.Parse(syntax.Config{Target: target.AMD64()}, syntax.Source{Name: "test.c", Text: append(source, shape.after...)}, log)
				for b.Loop() {
					if parsed == nil || sema.Check(parsed, sema.Options{Target: target.AMD64()}, log) == nil {
						b.Fatal(log)
					}
				}
			})
		}
	}
}
