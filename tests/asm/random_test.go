package asm

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	functions = flag.Int("functions", 40, "how many functions to try on each target")
	first     = flag.Int("first", 0, "the seed of the first")
	withGCC   = flag.Bool("gcc", false, "leave gcc a few registers, and check the generator by its build of the asm statements")
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

func TestRandomStatements(t *testing.T) {
	const batchSize = 100
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for done := 0; done < *functions; done += batchSize {
			dir := t.TempDir()
			toolchain.Write(t, dir, "random.c", Machines()[target.Name].Generate(*first+done, min(batchSize, *functions-done), !*withGCC))
			outputOf := func(command ...string) []string {
				toolchain.Run(t, dir, append(command, "-w", "-c", "random.c")...)
				toolchain.Run(t, dir, target.Tool(t, "gcc"), "-no-pie", "random.o", "-o", "random")
				return strings.Split(toolchain.Run(t, dir, target.Command(t, "./random")...), "\n")
			}
			want := outputOf(target.Tool(t, "gcc"), "-DPLAIN")
			own := []string{minicc.Path(t), "--check=all", "--target=" + target.Name}
			// The statements use every register, and -O0 would keep one for the frame.
			builds := [][]string{slices.Concat(own, []string{"-O0", "-fomit-frame-pointer"}), slices.Concat(own, []string{"-fPIC", "-O1"})}
			if *withGCC {
				builds = [][]string{{target.Tool(t, "gcc"), "-O1"}}
			}
			for _, build := range builds {
				if diff := cmp.Diff(want, outputOf(build...)); diff != "" {
					t.Errorf("%s: seeds and sums (-want +got):\n%s", build[len(build)-1], diff)
				}
			}
		}
	})
}
