//go:build proofs

package certify

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/cmd/minicc/internal/driver"
	"minicc/tests/toolchain"
)

// These tests need the extracted checkers. "make proofs" builds those, and runs a slice.

var (
	seed     = flag.Uint64("seed", 1, "chooses the programs")
	programs = flag.Int("programs", 0, "how many programs to certify for each target, or 0 for all")
)

const root = "../../../.."

func checkers() string { return filepath.Join(root, "bin", Program) }

// certificateOf compiles a program, as a whole.
func certificateOf(t *testing.T, args ...string) (certificate []byte) {
	var stderr strings.Builder
	keep := func(c []byte) error { certificate = c; return nil }
	if driver.Certify(append(args, "-w", "-o", filepath.Join(t.TempDir(), "program")), keep, nil, &stderr, &stderr) != 0 {
		t.Fatalf("%v: %s", args, &stderr)
	}
	return certificate
}

func TestCheckersAgreeOnRealCompiles(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	kernels, _ := filepath.Glob(root + "/tests/bench/*.c")
	tests, _ := filepath.Glob(root + "/tests/programs/testdata/*/*")
	tests = slices.DeleteFunc(tests, func(path string) bool { return filepath.Ext(path) == ".out" })
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		paths := slices.Concat(kernels, tests)
		if *programs > 0 {
			random := rand.New(rand.NewPCG(*seed, uint64(target.Machine)))
			random.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
			paths = append(paths[:min(*programs-1, len(paths))], kernels[random.IntN(len(kernels))])
		}
		counts := make(map[string]int)
		for _, path := range paths {
			verdicts, err := Decide(checkers(), certificateOf(t, append(toolchain.ProgramArguments(t, path), "--target="+target.Name)...))
			toolchain.Check(t, err)
			for _, v := range verdicts {
				if counts[v.Kind]++; !v.Go || !v.Proved {
					t.Errorf("%s: the %v: Go accepts it: %t; Coq accepts it: %t", path, v, v.Go, v.Proved)
				}
			}
		}
		if t.Logf("%d programs; %s", len(paths), summary(counts)); len(counts) != 8 {
			t.Error("some kind of step was never made")
		}
	})
}

func TestDamagedCertificates(t *testing.T) {
	sound := string(certificateOf(t, "-c", toolchain.Write(t, t.TempDir(), "f.c", "int f(int x) { return x ? x + 1 : 2; }")))
	first := func(pattern, by string) string {
		at := regexp.MustCompile(pattern).FindStringIndex(sound)
		return sound[:at[0]] + by + sound[at[1]:]
	}
	for _, test := range []struct{ text, want string }{
		{"", "-:1: error: this is not a certificate of minicc"},
		{"\x7fELF\x00\x01", "this is not a certificate of minicc"},
		{first("certificate 1", "certificate 2"), "expected the version 1, found '2'"},
		{strings.TrimSuffix(sound, "end\n"), "expected 'step' or 'end', found the end of the file"},
		{sound[:strings.Index(sound, "pure")], "expected an effect, found the end of the file"},
		{sound + sound, "expected the end of the file, found 'minicc'"},
		{first(`\w+ accepted`, "cse accepted"), "-:2: error: expected a kind of step, found 'cse'"},
		{first("\n2 1 ", "\n1 1 "), "'input' has two entries for one key"},
		{first("\n2 1 ", "\n0 1 "), "expected a number from 1 to"},
		{first(`int 3 \d`, "int 3 99999999999999999999"), "expected an integer"},
		{first(`(?s)allocation accepted\nopcodes .*\nconstants`, "allocation accepted\nopcodes ()\nconstants"), "its 'opcodes' lacks"},
	} {
		if _, err := Decide(checkers(), []byte(test.text)); err == nil || !strings.Contains(err.Error(), "exit status 1") || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

// The verdict of Go that a certificate holds has no say, and each kind of step has its output read.
func TestForgedOutputsAreRejected(t *testing.T) {
	steps := strings.SplitAfter(string(certificateOf(t, "-c", root+"/tests/bench/primes.c")), "\nstep ")
	firstEdge := regexp.MustCompile(`(?s)(\noutput \(\n1 0 .*?\n  )(jump|return \d+) \([^)]*\) \(`)
	for i, step := range steps {
		if at := firstEdge.FindStringSubmatchIndex(step); at != nil && !strings.Contains(step[at[0]:at[1]], "\n2 ") {
			steps[i] = "forged-" + step[:at[3]] + "switch () (undef) (" + step[at[1]:] // the entry ends otherwise
		}
	}
	verdicts, err := Decide(checkers(), []byte(strings.Join(steps, "")))
	toolchain.Check(t, err)
	rejected := make(map[string]int)
	for _, v := range verdicts {
		if !v.Go || v.Proved == strings.HasPrefix(v.Pass, "forged-") {
			t.Errorf("the %v: Go accepts it: %t; Coq accepts it: %t", v, v.Go, v.Proved)
		} else if !v.Proved {
			rejected[v.Kind]++
		}
	}
	if len(rejected) != 7 { // an assignment has no output
		t.Errorf("only these were forged: %v", rejected)
	}
}
