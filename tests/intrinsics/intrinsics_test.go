package intrinsics

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/frontend/intrinsic"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	every      = flag.Int("every", 17, "take one function in so many")
	immediates = flag.Int("immediates", 3, "the values of an immediate to try")
	only       = flag.String("only", "", "take the functions that match this regular expression, and no others")
	keep       = flag.String("keep", "", "leave the programs in this folder")
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

// A suite says how to test a table. Its strings, after the first two, are regular expressions for names.
type suite struct {
	table, prelude string
	// builds holds the flags of each of minicc's, and the features that those need.
	builds []build
	// skipped are those whose results are not a function of their arguments, or that gcc lacks.
	skipped string
	// Where a result is a NaN, any will do: the compiler may swap the operands.
	anySingleNaN, anyDoubleNaN string
	// halfDefined are those that define only 16 bytes.
	halfDefined string
	// lacks, unless nil, reports whether this machine cannot run gcc's code for features that minicc does without.
	lacks func(needs string) bool
	// attribute returns the argument of the attribute target that gives features.
	attribute func(needs string) string
	// argument, unless nil, may change the expression for a parameter.
	argument func(name string, i int, p intrinsic.Param, usual string) string
}

type build struct{ flags, needs string }

func matches(pattern, name string) bool {
	return pattern != "" && regexp.MustCompile("^("+pattern+")$").MatchString(name)
}

// isAvailable reports whether the machine that runs the target's programs has the features. An emulator has all.
func isAvailable(t *testing.T, target toolchain.Target, needs string) bool {
	needed, err := target.Retarget(0, needs)
	toolchain.Check(t, err)
	present, _ := target.Processor("native", func() string { return toolchain.Read(t, "/proc/cpuinfo") })
	return !target.IsNative() || present.Has(needed)
}

// immediate returns an expression for the nth value of p: its bounds, and then small and large ones in turn.
func immediate(p intrinsic.Param, n, salt int) string {
	switch n {
	case 0:
		return "(" + p.High + ")"
	case 1:
		n = salt * 37
	case 2:
		n = 1 + salt%17
	default:
		n = []int{(n - 3) / 2, salt + n*29}[(n-3)%2]
	}
	return fmt.Sprintf("(%s) + %d %% ((%s) - (%[1]s) + 1)", p.Low, n, p.High)
}

// program returns the text that tests the functions.
func (s *suite) program(functions []*intrinsic.Function) string {
	var code, cases strings.Builder
	for salt, f := range functions {
		result, params := f.Signature()
		versions := 1
		if slices.ContainsFunc(params, func(p intrinsic.Param) bool { return p.Low != "" }) {
			versions = *immediates
		}
		size, nanSize := 64, 0
		switch {
		case matches(s.halfDefined, f.Name):
			size = 16
		case matches(s.anySingleNaN, f.Name):
			nanSize = 4
		case matches(s.anyDoubleNaN, f.Name):
			nanSize = 8
		}
		for n := range versions {
			args, pointers := s.arguments(f.Name, params, n, salt)
			call := f.Name + "(" + args + ")"
			if result != "void" {
				call = "RESULT(" + result + ", " + call + ")"
			}
			if f.Needs != "" {
				fmt.Fprintf(&code, "__attribute__((target(%q))) ", s.attribute(f.Needs))
			}
			fmt.Fprintf(&code, "static void test%d_%s(void) { %s; }\n", n, f.Name, call)
			fmt.Fprintf(&cases, "  {\"%[2]s/%[1]d\", test%[1]d_%[2]s, %d, %d, %d, %d},\n", n, f.Name, len(params), pointers, size, nanSize)
		}
	}
	return fmt.Sprintf("#include \"driver.h\"\n%s\n%sstatic const Case cases[] = {\n%s};\n"+
		"int main(void) { for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) run(&cases[i]); }\n", s.prelude, &code, &cases)
}

// arguments returns those of the nth call of a function, and the set of the pointers among them.
func (s *suite) arguments(name string, params []intrinsic.Param, n, salt int) (list string, pointers int) {
	args := make([]string, len(params))
	for i, p := range params {
		switch {
		case p.Low != "":
			args[i] = immediate(p, n, salt+i)
		case strings.HasSuffix(p.Type, "*"):
			args[i], pointers = fmt.Sprintf("(void *)&memory[%d][1]", i), pointers|1<<i
		default:
			args[i] = fmt.Sprintf("VALUE(%s, %d)", p.Type, i)
		}
		if s.argument != nil {
			args[i] = s.argument(name, i, p, args[i])
		}
	}
	return strings.Join(args, ", "), pointers
}

func (s *suite) run(t *testing.T, target toolchain.Target) {
	var functions []*intrinsic.Function
	skipped, chosen, available := regexp.MustCompile("^(__minicc_.*|"+s.skipped+")$"), regexp.MustCompile(*only), map[string]bool{}
	for i, f := range intrinsic.Open(s.table).Functions {
		if _, isKnown := available[f.Needs]; !isKnown {
			available[f.Needs] = isAvailable(t, target, f.Needs) && (s.lacks == nil || !s.lacks(f.Needs))
		}
		if (i%*every == 0 || *only != "") && chosen.MatchString(f.Name) && !skipped.MatchString(f.Name) && available[f.Needs] {
			functions = append(functions, f)
		}
	}
	if len(functions) == 0 {
		t.Skip("no function is chosen")
	}
	dir := t.TempDir()
	if *keep != "" {
		dir = filepath.Join(*keep, s.table)
		toolchain.Check(t, os.MkdirAll(dir, 0o777))
	}
	toolchain.Write(t, dir, "driver.h", toolchain.Read(t, "testdata/driver.h"))
	toolchain.Write(t, dir, "all.c", s.program(functions))
	output := func(executable string) []string {
		return strings.Split(toolchain.Run(t, dir, target.Command(t, filepath.Join(dir, executable))...), "\n")
	}
	toolchain.Run(t, dir, target.Tool(t, "gcc"), "-O0", "-Werror=implicit-function-declaration", "all.c", "-o", "gcc")
	want := output("gcc")
	for _, b := range s.builds {
		if !isAvailable(t, target, b.needs) {
			continue
		}
		t.Run(b.flags, func(t *testing.T) {
			minicc.Compile(t, dir, append(strings.Fields(b.flags), "--target="+target.Name, "--check=all", "all.c", "-o", "minicc")...)
			got := output("minicc")
			for i := range want {
				if i >= len(got) || got[i] != want[i] {
					t.Errorf("%s differs from gcc's", strings.Fields(want[i] + " the-end")[0])
				}
			}
		})
	}
}
