package iltool

import (
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/il/random"
	"minicc/tests/toolchain"
)

var termCount = flag.Uint64("terms", 40, "how many random terms are compiled, and go through minicc il opt")

// tool runs "minicc il" on a term.
func tool(term string, args ...string) (stdout, stderr string, status int) {
	var out, messages strings.Builder
	status = Main(args, strings.NewReader(term), &out, &messages)
	return out.String(), messages.String(), status
}

const termNames = 20

func randomTerm(seed uint64, silent bool) (term string, inputs []string) {
	for i := range termNames {
		inputs = append(inputs, fmt.Sprintf("x%d=%d", i, int(seed*7+uint64(i*i))%23-5))
	}
	return random.Term(seed, random.Shape{Size: 20 + int(seed%4)*30, Names: []int{4, 9, termNames}[seed%3], Silent: silent}), inputs
}

func TestCompiledTermsPrintWhatTheyRunTo(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		executable, compared := filepath.Join(t.TempDir(), "term"), uint64(0)
		for seed := range *termCount {
			term, inputs := randomTerm(seed, true)
			semantics := []string{"--semantics=f", "--semantics=i"}[seed%2]
			want, _, status := tool(term, append([]string{"run", semantics, "--fuel=10000", "-"}, inputs...)...)
			if status != 0 {
				continue // it diverges
			}
			var stderr strings.Builder
			if driver.Main([]string{"--target=" + target.Name, "--check=all", semantics, "-x", "il", "-", "-o", executable}, strings.NewReader(term), io.Discard, &stderr) != 0 {
				t.Fatalf("seed %d: %s\n%s", seed, &stderr, term)
			}
			if got := toolchain.Run(t, "", append(target.Command(t, executable), inputs...)...); got != want {
				t.Fatalf("seed %d prints %s, but runs to %s\n%s", seed, got, want, term)
			}
			compared++
		}
		if compared < *termCount/5 {
			t.Errorf("only %d terms have a result", compared)
		}
	})
}

// What opt prints must have the traces of what it read, by the text alone.
func TestPassesKeepTheTracesThroughText(t *testing.T) {
	dir := t.TempDir()
	for seed := range *termCount {
		term, _ := randomTerm(seed, false)
		original := toolchain.Write(t, dir, "original.il", term)
		for _, test := range []struct{ passes, semantics, verdict string }{
			{"rename", "f,i", "equivalent"},
			{"uce,dve", "f", ""},
			{"dve,uce", "i", ""},
			{"ssa", "i,f", ""},
			{"sccp,gvn,dve", "f,i", ""},
			{"rassign", "f,i", ""},
			{"dessa", "i", ""},
			{"ssa,gvn,rassign,dessa,sccp,simplify,flow", "i,f", ""},
		} {
			result, stderr, status := tool(term, "opt", "--passes="+test.passes, "-")
			verdict, complaint, different := tool(result, "equiv", "--semantics="+test.semantics, "--runs=4", "--fuel=500", original, "-")
			if status != 0 || different != 0 || !strings.HasPrefix(verdict, test.verdict) {
				t.Fatalf("seed %d, %s: %s%s%s\n%s\n%s", seed, test.passes, stderr, complaint, verdict, term, result)
			}
		}
	}
}
