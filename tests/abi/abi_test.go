package abi

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	signatures = flag.Int("signatures", 60, "how many signatures to try on each target")
	first      = flag.Int("first", 0, "the number of the first")
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

const batchSize = 100

// A compiler is a command line that lacks only the files.
type compiler []string

// A batch is signatures that are compiled together.
type batch struct {
	*testing.T
	target toolchain.Target
	dir    string
	gcc    compiler
}

func (b batch) write(numbers []int) {
	callers, callees, calls := Prelude, Prelude, "-DCALLS="
	for _, n := range numbers {
		s := Generate(n)
		callers, callees, calls = callers+s.Caller, callees+s.Callee, calls+fmt.Sprintf("X(%d)", n)
	}
	toolchain.Write(b, b.dir, "caller.c", callers)
	toolchain.Write(b, b.dir, "callee.c", callees)
	toolchain.Run(b, "testdata", append(b.gcc, calls, "harness.c", "-c", "-o", filepath.Join(b.dir, "harness.o"))...)
}

func (b batch) compile(c compiler, label string) {
	for _, side := range []string{"caller", "callee"} {
		toolchain.Run(b, b.dir, append(c, "-w", "-c", side+".c", "-o", label+"-"+side+".o")...)
	}
}

// faults runs one compiler's callers with another's callees, and returns the messages by signature.
func (b batch) faults(caller, callee string) map[int]string {
	toolchain.Run(b, b.dir, append(b.gcc, "harness.o", caller+"-caller.o", callee+"-callee.o", "-o", "pair")...)
	faults := map[int]string{}
	for line := range strings.Lines(toolchain.Run(b, b.dir, b.target.Command(b, "./pair")...)) {
		number, _, _ := strings.Cut(line, ":")
		if n, err := strconv.Atoi(number); err == nil {
			faults[n] += line
		}
	}
	return faults
}

func (b batch) check(own compiler, numbers []int) {
	b.write(numbers)
	for _, side := range []string{"caller", "callee"} {
		result := harness.Run(b.T, b.dir, append(b.gcc, "-w", "-c", side+".c", "-o", "gcc-"+side+".o")...)
		switch crashed := strings.Contains(result.Stderr, "internal compiler error"); {
		case crashed && len(numbers) == 1:
			b.Logf("signature %d has no right answer, since gcc crashes on it", numbers[0])
			return
		case crashed:
			b.check(own, numbers[:len(numbers)/2])
			b.check(own, numbers[len(numbers)/2:])
			return
		case result.Status != 0:
			b.Fatal(result.Stderr)
		}
	}
	b.compile(own, "minicc")
	for _, pair := range [][2]string{{"minicc", "gcc"}, {"gcc", "minicc"}} {
		faults := b.faults(pair[0], pair[1])
		if len(faults) == 0 {
			continue
		}
		ownFaults := b.faults("gcc", "gcc")
		for _, n := range numbers {
			switch s := Generate(n); {
			case ownFaults[n] != "":
				b.Logf("signature %d has no right answer, since gcc disagrees with itself", n)
			case faults[n] != "":
				b.Errorf("%s calls %s:\n%s/* caller.c */\n%s/* callee.c */\n%s", pair[0], pair[1], faults[n], s.Caller, s.Callee)
			}
		}
	}
}

func numbersFrom(first, count int) (numbers []int) {
	for i := range count {
		numbers = append(numbers, first+i)
	}
	return numbers
}

// hardCases are signatures with rare features, which every run tries: a bit-field
// of no width in a union, and a struct of nothing but unnamed bit-fields, both
// just as the registers run out and too large for them; such a struct that is misaligned
// within; and a complex number beside an array of no elements.
func hardCases() []int { return []int{575, 1610, 674, 1273, 944, 1342, 4068, 183} }

func TestCallsBetweenCompilers(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		b := batch{t, target, t.TempDir(), compiler{target.Tool(t, "gcc"), "-O1", "-Wno-psabi", "-Wno-packed-bitfield-compat"}}
		numbers := append(hardCases(), numbersFrom(*first, *signatures)...)
		slices.Sort(numbers)
		level, nextLevel := "-O1", "-O0"
		for part := range slices.Chunk(slices.Compact(numbers), batchSize) {
			b.check(compiler{minicc.Path(t), "--target=" + target.Name, "--check=all", level}, part)
			level, nextLevel = nextLevel, level
		}
	})
}

// With AVX, amd64 passes 32 bytes in a register.
func TestCallsWithVectors(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		variants := [][]string{nil}
		if target.Name == "amd64" && target.IsNative() && cpu.X86.HasAVX {
			variants = append(variants, []string{"-mavx"})
		}
		for _, flags := range variants {
			b := batch{t, target, t.TempDir(), slices.Concat([]string{target.Tool(t, "gcc"), "-O0", "-Wno-psabi", "-Wno-packed-bitfield-compat"}, flags)}
			// Hard cases: 32 bytes after an empty unnamed argument, and one integer beside an array of no elements.
			numbers := append(numbersFrom(FirstWithVectors+*first, *signatures/2), FirstWithVectors+288, FirstWithVectors+587)
			slices.Sort(numbers)
			for part := range slices.Chunk(slices.Compact(numbers), batchSize) {
				b.check(slices.Concat([]string{minicc.Path(t), "--target=" + target.Name, "--check=all"}, flags), part)
			}
		}
	})
}

func TestHarnessFindsFaults(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		b := batch{t, target, t.TempDir(), compiler{target.Tool(t, "gcc")}}
		b.write(numbersFrom(0, 8))
		b.compile(b.gcc, "gcc")
		b.compile(append(b.gcc, "-fpack-struct"), "packed")
		if same, mixed := b.faults("gcc", "gcc"), b.faults("gcc", "packed"); len(same) > 0 || len(mixed) == 0 {
			t.Errorf("faults with one convention: %v; with two: %v", same, mixed)
		}
	})
}

func TestDefaultSliceHasEveryFeature(t *testing.T) {
	count := map[string]int{}
	for n := range 60 {
		for feature := range Generate(n).Features {
			count[feature]++
		}
	}
	for _, feature := range []string{
		"registers run out", "variadic", "indirect", "dirty upper bits", "homogeneous aggregate", "union", "empty",
		"packed", "over-aligned", "over-aligned member", "bit-field", "unnamed bit-field", "nested", "array",
		"long double", "__int128", "float _Complex", "double _Complex", "long double _Complex",
		"flexible array", "array of no elements", "array of arrays", "empty member", "packed member", "pragma pack", "wide bit-field",
	} {
		if count[feature] < 3 {
			t.Errorf("only %d signatures have the feature %q", count[feature], feature)
		}
	}
}
