package cgen_test

import (
	"flag"
	"fmt"
	"runtime"
	"slices"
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
// must also print the same when the other target's gcc has optimised them, if it can be trusted to.
func TestProgramsAreDefined(t *testing.T) {
	for batch := range *batches {
		first := *firstSeed + uint64(batch*batchSize)
		t.Run(fmt.Sprint("from seed ", first), func(t *testing.T) {
			seeds, texts := map[bool][]uint64{}, map[bool][]string{}
			for seed := first; seed < first+batchSize; seed++ {
				if text := cgen.Generate(seed); program.PlanOf(text).Alone {
					compareBuilds(t, text, seed)
				} else {
					suits := program.SuitsOptimisingGCC(text)
					seeds[suits], texts[suits] = append(seeds[suits], seed), append(texts[suits], text)
				}
			}
			for suits := range texts {
				compareBuilds(t, program.Join(texts[suits]), seeds[suits]...)
			}
		})
	}
}

// compareBuilds runs a program that stands alone, or the joined programs of some seeds, on both targets.
func compareBuilds(t *testing.T, text string, seeds ...uint64) {
	t.Helper()
	dir := t.TempDir()
	toolchain.Check(t, program.Write(dir, "all.c", text))
	var outputs [][]string
	for _, target := range toolchain.Targets() {
		flags := append(program.GCCFlags(text, true), "-fstrict-aliasing")
		if target.Name == runtime.GOARCH {
			flags = append(program.GCCFlags(text, false), "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all")
		}
		toolchain.Run(t, dir, slices.Concat([]string{target.Tool(t, "gcc"), "-w", "-Wno-psabi"}, flags, program.PlanOf(text).Sources("all.c"), []string{"-o", "all", "-lm"})...)
		printed := toolchain.Run(t, dir, target.Command(t, "./all")...)
		outputs = append(outputs, strings.Split(strings.TrimSuffix(printed, program.Separator), program.Separator))
		if ran := len(outputs[len(outputs)-1]); ran != len(seeds) || printed == "" {
			t.Fatalf("%s: %d programs ran, not those of seeds %v", target.Name, ran, seeds)
		}
	}
	for i, seed := range seeds {
		if diff := cmp.Diff(outputs[0][i], outputs[1][i]); diff != "" {
			t.Errorf("seed %d differs between the targets:\n%s", seed, diff)
		}
	}
}

// TestFirstBatchHasEveryScene makes sure that no scene escapes TestProgramsAreDefined.
func TestFirstBatchHasEveryScene(t *testing.T) {
	var all strings.Builder
	for seed := range uint64(batchSize) {
		all.WriteString(cgen.Generate(1 + seed))
	}
	const scenes = "loops pressure jumps swaps records variadic recursion arithmetic guards bounds reuse " +
		"setjmp restrict pointers callbacks units fenv allocator exit"
	for name := range strings.FieldsSeq(scenes) {
		if !strings.Contains(all.String(), `report("`+name+":") {
			t.Errorf("no program has the scene %s", name)
		}
	}
}
