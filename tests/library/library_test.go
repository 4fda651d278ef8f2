// Package library tests the built-in C library against glibc. The programs in
// testdata print what the library makes of seeded random input; each is built
// with minicc and with gcc, and both must print the same.
//
// A longer campaign:
//
//	go test ./tests/library -timeout 1h -seed 7 -factor 50
package library

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"minicc/runtime"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	seed   = flag.String("seed", "1", "the seed of the random input")
	factor = flag.String("factor", "1", "multiplies the number of random cases")

	minicc harness.Compiler
)

func TestMain(m *testing.M) { minicc.Main(m) }

// withMinicc builds a program of testdata on the built-in library. Without
// builtins, every call in the source reaches the library.
func withMinicc(t testing.TB, target toolchain.Target, name string, flags ...string) (executable string) {
	t.Helper()
	return withFlags(t, target, name, append(flags, "-fno-builtin")...)
}

func withGlibc(t testing.TB, target toolchain.Target, name string, flags ...string) (executable string) {
	t.Helper()
	executable = filepath.Join(t.TempDir(), filepath.Base(name))
	command := []string{target.Tool(t, "gcc"), "-w", "-fno-builtin", "-ffp-contract=off", name + ".c", "-o", executable, "-lm", "-latomic"}
	toolchain.Run(t, "testdata", append(command, flags...)...)
	return executable
}

// output runs an executable in an empty folder, and returns all that it printed.
func output(t testing.TB, target toolchain.Target, executable string, args ...string) string {
	t.Helper()
	result := harness.Run(t, t.TempDir(), append(target.Command(t, executable), args...)...)
	if result.Status != 0 {
		t.Fatalf("%s: status %d after\n%s%s", executable, result.Status, result.Stdout[max(0, len(result.Stdout)-500):], result.Stderr)
	}
	return result.Stdout + result.Stderr
}

func TestAgreesWithGlibc(t *testing.T) {
	programs := []string{
		"address_space", "arithmetic", "calendar", "complex", "databases", "exact_math", "execute", "heap", "layouts",
		"lifetime", "memory_streams", "numbers", "options", "parsing", "own_variables", "posix", "printf", "regex", "replacement",
		"scanf", "sockets", "sort", "spawn", "special_math", "stream_errors", "streams", "strings", "thread_cancel",
		"thread_life", "thread_locks", "thread_stress", "unix", "wide", "wildcards", "writes",
	}
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, name := range programs {
			t.Run(name, func(t *testing.T) { requireAgreement(t, target, name) })
		}
	})
}

func requireAgreement(t *testing.T, target toolchain.Target, name string) {
	want := output(t, target, withGlibc(t, target, name), *seed, *factor)
	if got := output(t, target, withMinicc(t, target, name), *seed, *factor); got != want {
		t.Error(firstDifferences(got, want))
	}
}

func firstDifferences(got, want string) string {
	const most = 5
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	report := fmt.Sprintf("%d lines, and with glibc %d", len(gotLines), len(wantLines))
	for i, shown := 0, 0; i < min(len(gotLines), len(wantLines)) && shown < most; i++ {
		if gotLines[i] != wantLines[i] {
			report += fmt.Sprintf("\nline %d\n  minicc: %.900q\n  glibc:  %.900q", i+1, gotLines[i], wantLines[i])
			shown++
		}
	}
	return report
}

// allowedError returns a function's bound, in units in the last place.
func allowedError(name string, precision int, directed bool) float64 {
	switch {
	case precision == 113:
		return 8 // the reference has no more bits than the result, and errors of its own
	case directed:
		return 2
	case name == "erf" || name == "erfc":
		return 0.8
	}
	return 0.52
}

func TestMathAccuracy(t *testing.T) {
	const functions = 4*27 + 1
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		samples := toolchain.Write(t, t.TempDir(), "samples", output(t, target, withMinicc(t, target, "math_samples"), *seed, *factor))
		verdicts := strings.Split(strings.TrimSpace(output(t, target, withGlibc(t, target, "math_judge"), samples)), "\n")
		if len(verdicts) != functions {
			t.Fatalf("%d functions were judged, not %d", len(verdicts), functions)
		}
		for _, verdict := range verdicts {
			var name, arguments string
			var precision int
			var directed bool
			var ulps float64
			if _, err := fmt.Sscan(verdict, &name, &precision, &directed, &ulps, &arguments); err != nil {
				t.Fatalf("%q: %v", verdict, err)
			}
			report := t.Logf
			if !(ulps <= allowedError(name, precision, directed)) {
				report = t.Errorf
			}
			report("%s is off by %v ulp at %s (directed rounding: %t)", name, ulps, arguments, directed)
		}
	})
}

// TestConstants prints every numeric macro of the headers.
func TestConstants(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		source := toolchain.Write(t, t.TempDir(), "constants.c", constantsProgram(t, target))
		requireAgreement(t, target, strings.TrimSuffix(source, ".c"))
	})
}

func constantsProgram(t *testing.T, target toolchain.Target) string {
	// These are complex, and dependent on the processor.
	skipped := []string{"I", "SIGSTKSZ"}
	definition := regexp.MustCompile(`(?m)^#define ([A-Z]\w*) +[-(0-9A-Z]`)
	includes, statements := "#define _GNU_SOURCE\n", ""
	visit := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if !strings.Contains(path, "/bits/") {
			includes += "#include <" + strings.TrimPrefix(path, runtime.HostedHeaders+"/") + ">\n"
		}
		text, err := fs.ReadFile(runtime.Files(), path)
		for _, match := range definition.FindAllStringSubmatch(string(text), -1) {
			if !slices.Contains(skipped, match[1]) {
				statements += fmt.Sprintf("printf(\"%s %%a %%ld\\n\", AS_REAL(%[1]s), AS_INTEGER(%[1]s));\n", match[1])
			}
		}
		return err
	}
	for _, folder := range []string{runtime.HostedHeaders, runtime.TargetFolder(target.Name, runtime.HostedHeaders)} {
		toolchain.Check(t, fs.WalkDir(runtime.Files(), folder, visit))
	}
	return includes + `#define AS_REAL(x) _Generic(x, float: x, double: x, default: 0.0)
#define AS_INTEGER(x) (long)_Generic(x, float: 0, double: 0, long double: 0, default: x)
int main(void) {
` + statements + "}\n"
}

// TestOwnPosixVariables covers what glibc does not offer: it ignores a program's definitions of these.
func TestOwnPosixVariables(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		const want = "TZ=EST5EDT 18000 1 EST EDT\n"
		if got := output(t, target, withMinicc(t, target, "own_posix_variables")); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestHelloWorldIsSmall(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		executable := withMinicc(t, target, "hello")
		if info, err := os.Stat(executable); err != nil {
			t.Fatal(err)
		} else if info.Size() > 32_000 {
			t.Errorf("hello world takes %d bytes", info.Size())
		}
		if got := output(t, target, executable); got != "hello 1.500000\n" {
			t.Errorf("hello world prints %q", got)
		}
	})
}

// BenchmarkFunctions reports the time of each call in testdata/speed.c, as a multiple of glibc's.
func BenchmarkFunctions(b *testing.B) {
	target := onHost(b)
	ours, theirs := withMinicc(b, target, "speed"), withGlibc(b, target, "speed", "-O1")
	for b.Loop() {
		got, want := strings.Fields(output(b, target, ours)), strings.Fields(output(b, target, theirs))
		for i := 0; i < len(want); i += 2 {
			time, err := strconv.ParseFloat(got[i+1], 64)
			reference, referenceErr := strconv.ParseFloat(want[i+1], 64)
			if err != nil || referenceErr != nil {
				b.Fatalf("%s took %q and %q", want[i], got[i+1], want[i+1])
			}
			b.ReportMetric(time/reference, want[i])
		}
	}
}
