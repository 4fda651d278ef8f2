package cgen_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/fuzz/cgen"
	"minicc/tests/fuzz/program"
	"minicc/tests/toolchain"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed to check")
	batches   = flag.Int("batches", 1, "how many batches of programs to check")
)

const batchSize = 24

func TestSameSeedSameProgram(t *testing.T) {
	for seed := range uint64(50) {
		if text := cgen.Generate(seed); text != cgen.Generate(seed) || text == cgen.Generate(seed+1) {
			t.Fatalf("seed %d does not decide the program", seed)
		}
	}
}

// TestProgramsAreDefined runs programs under gcc's sanitizers. They do not see a read of an
// uninitialised variable, a wrong restrict or a dependence on the order of evaluation, so the programs
// must also print the same when the other target's gcc has optimised them.
func TestProgramsAreDefined(t *testing.T) {
	for batch := range *batches {
		first := *firstSeed + uint64(batch*batchSize)
		t.Run(fmt.Sprint("from seed ", first), func(t *testing.T) {
			dir := t.TempDir()
			texts := make([]string, batchSize)
			for i := range texts {
				texts[i] = cgen.Generate(first + uint64(i))
			}
			if err := os.WriteFile(filepath.Join(dir, "all.c"), []byte(program.Join(texts)), 0o666); err != nil {
				t.Fatal(err)
			}
			var outputs [][]string
			for _, target := range toolchain.Targets() {
				flags := "-O1 -fstrict-aliasing"
				if target.Name == runtime.GOARCH {
					flags = "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
				}
				toolchain.Run(t, dir, strings.Fields(target.Tool(t, "gcc")+" "+flags+" -w -Wno-psabi -ffp-contract=off all.c -o all -lm")...)
				outputs = append(outputs, strings.Split(toolchain.Run(t, dir, target.Command(t, "./all")...), program.Separator))
			}
			if len(outputs[0]) != batchSize+1 {
				t.Errorf("%d programs ran, not %d", len(outputs[0])-1, batchSize)
			}
			for i := range texts {
				if diff := cmp.Diff(outputs[0][i], outputs[1][i]); diff != "" {
					t.Errorf("seed %d differs between the targets:\n%s", first+uint64(i), diff)
				}
			}
		})
	}
}
