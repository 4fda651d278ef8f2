package cmdline

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"minicc/frontend/cpp"
	"minicc/frontend/ctype"
	"minicc/frontend/target"
	"minicc/tests/toolchain"
)

func passes() []string { return []string{"gvn"} }

func parse(t *testing.T, line string) *Options {
	t.Helper()
	options, err := Parse(strings.Fields(line), passes)
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return options
}

func TestSpellingsThatMeanTheSame(t *testing.T) {
	for one, other := range toolchain.Cases(t, "spellings that mean the same") {
		if diff := cmp.Diff(parse(t, one), parse(t, other), cmpopts.IgnoreUnexported(target.Target{})); diff != "" {
			t.Errorf("%s differs from %s\n%s", one, other, diff)
		}
	}
}

func TestInputsKeepTheirOrder(t *testing.T) {
	got := parse(t, "a.c -lm b.o -Wl,-E -x c c.txt - -x none d.il -shared e.i").Inputs
	want := []Input{{C, "a.c"}, {Library, "m"}, {LinkerFile, "b.o"}, {LinkerOption, "-E"}, {C, "c.txt"}, {C, "-"},
		{ILText, "d.il"}, {LinkFlag, "-shared"}, {PreprocessedC, "e.i"}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSettings(t *testing.T) {
	o := parse(t, "--target=arm64 -std=gnu89 -O0 -fno-gvn -DA=x,y -UA -Ia,b -o -o -ffp-contract=fast")
	if o.CPP.Target.CharKind != ctype.CharU || !o.CPP.GNU89Inline || o.Optimise || !o.DisabledPasses["gvn"] || !o.FuseMultiplyAdd || o.Output != "-o" ||
		!slices.Equal(o.CPP.Defines, []cpp.Define{{Text: "A=x,y"}, {Text: "A", Undefine: true}}) || !slices.Equal(o.CPP.IncludeDirs, []string{"a,b"}) {
		t.Errorf("got %+v", o)
	}
	if o := parse(t, "--target=x86_64 -march=x86-64-v3"); !o.Target.Features.Has(target.AVX) || o.CPP.Target.CharKind != ctype.CharS {
		t.Errorf("got %+v", o)
	}
}

func TestRefusals(t *testing.T) {
	for line, want := range toolchain.Cases(t, "refusals") {
		if _, err := Parse(strings.Fields(line), passes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestSplitWords(t *testing.T) {
	got, err := SplitWords(" a\\ b\n'c \"d' \"\" e\"f g\"\t")
	if want := []string{"a b", `c "d`, "", "ef g"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

// FuzzResponseFile checks that words survive quoting, and that no command line causes a panic.
func FuzzResponseFile(f *testing.F) {
	f.Add(`-o 'a b' -Wl,-z,"x y" -Wp,-MD,\d --target= -f -- -std=iso9899:1999`)
	f.Fuzz(func(t *testing.T, text string) {
		words, err := SplitWords(text)
		if err != nil || strings.Contains(text, "@") {
			return
		}
		var quoted string
		for _, word := range words {
			quoted += `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `" `
		}
		if again, err := SplitWords(quoted); err != nil || !slices.Equal(words, again) {
			t.Errorf("%q became %q, %v", words, again, err)
		}
		_, _ = Parse(words, passes)
	})
}
