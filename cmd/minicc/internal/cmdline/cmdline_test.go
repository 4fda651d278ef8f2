package cmdline

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/frontend/cpp"
	"minicc/frontend/ctype"
)

func parse(t *testing.T, line string) *Options {
	t.Helper()
	options, err := Parse(strings.Fields(line), []string{"gvn"})
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return options
}

func TestSpellingsThatMeanTheSame(t *testing.T) {
	for _, c := range [][2]string{
		{"-o out -I dir -D A=1 -U B -L lib -l m -x c -MF f -isystem s", "-oout -Idir -DA=1 -UB -Llib -lm -xc -MFf -isystems"},
		{"-std=c99 --target=aarch64-unknown-linux-gnu --libc=system", "--std c99 -target arm64 --libc system"},
		{"-Wl,-z,now", "-Xlinker -z -Xlinker now"},
		{"-Wp,-MD,x.d,-DA", "-MD -MF x.d -DA"},
		{"-c -E -S", "-E"},
		{"--emit=il:gvn", "--emit=il --after=gvn"},
		{"-O0 -O -g -g0 -pipe -fstack-protector-strong -mtune=generic -Wa,--noexecstack -fno-trapv", ""},
		{"--target=amd64 -march=haswell -mno-avx2 -maes -mno-avx512f -fsigned-bitfields -Wl, -Xassembler --noexecstack", "--target=amd64"},
		{"-fno-signed-char -fno-strict-overflow -fno-signed-bitfields", "-funsigned-char -fwrapv -fwrapv-pointer -funsigned-bitfields"},
		{"-ftrapping-math -Ofast", "-ffast-math"},
	} {
		if diff := cmp.Diff(parse(t, c[0]), parse(t, c[1])); diff != "" {
			t.Errorf("%s differs from %s\n%s", c[0], c[1], diff)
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
	if o := parse(t, "--target=x86_64 -march=x86-64-v3"); !o.Target.UsesExtended || o.CPP.Target.CharKind != ctype.CharS {
		t.Errorf("got %+v", o)
	}
}

func TestRefusals(t *testing.T) {
	for line, want := range map[string]string{
		"--frob":                        "--frob is unknown",
		"-ffrob":                        "-ffrob is unknown",
		"-pg":                           "-pg is unknown",
		"-Wa,-x":                        "-Wa,-x is unknown",
		"-o":                            "-o needs a value",
		"-m32":                          "-m32 is not supported",
		"-mno-sse":                      "-mno-sse is not supported",
		"-I-":                           "use -iquote",
		"-fpack-struct=3":               "the choices are 1, 2",
		"-ftrapv":                       "would change what the program does",
		"-fsanitize=address":            "would change what the program does",
		"-std=c++17":                    "not a version of C",
		"--target=x86_64-apple-darwin":  "compiles for Linux",
		"--target=arm64 -march=haswell": "not known for arm64",
		"--check=some":                  "none, default, all",
		"--threads=0":                   "at least 1",
		"-Ox":                           "not an optimisation level",
		"a.cpp":                         "a.cpp is a C++ file",
		"-x ada a":                      "-x ada",
		"@no-such-file":                 "@no-such-file: no such file",
	} {
		if _, err := Parse(strings.Fields(line), nil); err == nil || !strings.Contains(err.Error(), want) {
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
		_, _ = Parse(words, nil)
	})
}
