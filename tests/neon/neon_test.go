// Package neon compares the functions of <arm_neon.h> and <arm_acle.h> with gcc's.
package neon

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/frontend/intrinsic"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

var laneType = regexp.MustCompile(`(float)?(8|16|32|64)`)

// pool returns the driver's name for the values that suit a type.
func pool(t string) string {
	if lane := laneType.FindStringSubmatch(t); lane[1] == "" || lane[2] == "16" {
		return "INT" + lane[2]
	}
	return strings.ToUpper(laneType.FindString(t))
}

// call returns a call of f. Its immediates are at the low end of their range, in the middle or at the high end, as step says.
func call(f *intrinsic.Function, step int) (text string, hasImmediate bool) {
	_, params := f.Signature()
	var args []string
	for i, p := range params {
		switch {
		case p.Low != "":
			args = append(args, [...]string{p.Low, fmt.Sprintf("(%s + %s) / 2", p.Low, p.High), p.High}[(step+i)%3])
			hasImmediate = true
		case strings.HasSuffix(p.Type, "*"):
			args = append(args, "POINTER("+p.Type+")")
		default:
			args = append(args, fmt.Sprintf("ARGUMENT(%s, %s, %d)", p.Type, pool(p.Type), i))
		}
	}
	return f.Name + "(" + strings.Join(args, ", ") + ")", hasImmediate
}

// cases returns the text of the driver's cases.h. The assignments check the types of the results.
func cases(functions []*intrinsic.Function) string {
	var text, list strings.Builder
	for _, f := range functions {
		result, _ := f.Signature()
		fmt.Fprintf(&text, "CASE(%s) {", f.Name)
		for step, again := 0, true; step < 3 && again; step++ {
			if result != "void" {
				fmt.Fprintf(&text, " RESULT(%s, %d) =", result, step)
			}
			var each string
			each, again = call(f, step)
			fmt.Fprintf(&text, " %s;", each)
		}
		text.WriteString(" }\n")
		fmt.Fprintf(&list, "{%q, test_%[1]s},\n", f.Name)
	}
	return text.String() + "static const struct test_case cases[] = {\n" + list.String() + "};\n"
}

// notInGCC matches the tables' helpers, the functions of the standard that gcc 12 lacks,
// and two that it only fuses if it may contract expressions.
var notInGCC = regexp.MustCompile(`^__(minicc|ror|clz|cls|rbit|rev|nop|yield|wf|sev)|^vfm[as]_n_f64`)

func TestFunctionsAgreeWithGCC(t *testing.T) {
	var functions []*intrinsic.Function
	for _, f := range slices.Concat(intrinsic.Open("neon").Functions, intrinsic.Open("acle").Functions) {
		if !notInGCC.MatchString(f.Name) {
			functions = append(functions, f)
		}
	}
	dir, arm64 := t.TempDir(), toolchain.Targets()[1]
	toolchain.Write(t, dir, "cases.h", cases(functions))
	toolchain.Write(t, dir, "driver.c", toolchain.Read(t, "testdata/driver.c"))
	flags := []string{"-march=armv8.4-a+crypto+sha3", "-ffp-contract=off", "-fno-strict-aliasing", "driver.c", "-o", "driver"}
	output := func() []string {
		return strings.Split(toolchain.Run(t, dir, arm64.Command(t, filepath.Join(dir, "driver"))...), "\n")
	}
	toolchain.Run(t, dir, append([]string{arm64.Tool(t, "gcc"), "-O0"}, flags...)...)
	want := output()
	for _, level := range []string{"-O0", "-O2"} {
		minicc.Compile(t, dir, append([]string{"--target=arm64", "--check=all", level}, flags...)...)
		got := output()
		for i, f := range functions {
			if got[i] != want[i] {
				t.Errorf("at %s, %s differs from gcc's", level, f.Name)
			}
		}
	}
}

func TestFunctionsThatGCCLacks(t *testing.T) {
	dir := t.TempDir()
	minicc.Compile(t, ".", "--target=arm64", "testdata/standard.c", "-o", filepath.Join(dir, "standard"))
	toolchain.Run(t, dir, toolchain.Targets()[1].Command(t, filepath.Join(dir, "standard"))...)
}
