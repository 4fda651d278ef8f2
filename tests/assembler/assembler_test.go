package assembler

import (
	"debug/elf"
	"flag"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	stride = flag.Int("stride", 30, "take one in so many of the C programs")
	texts  = flag.String("texts", "", "a pattern for more .s files, to compare on the target that -run chooses")
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

// agrees compares what the two assemblers make of a file.
func agrees(t *testing.T, target toolchain.Target, dir, file string) {
	t.Helper()
	ours, theirs := filepath.Join(dir, "ours.o"), filepath.Join(dir, "theirs.o")
	toolchain.Run(t, dir, target.Tool(t, "gcc"), "-c", file, "-o", theirs)
	minicc.Compile(t, dir, "--target="+target.Name, "-c", file, "-o", ours)
	if diff := cmp.Diff(open(t, theirs).describe(), open(t, ours).describe()); diff != "" {
		t.Fatalf("the objects differ (-GNU +minicc):\n%s", diff)
	}
	if diff := cmp.Diff(unwindingRules(t, target, theirs), unwindingRules(t, target, ours)); diff != "" {
		t.Errorf("the unwinding rules differ (-GNU +minicc):\n%s", diff)
	}
}

func TestTextsAgreeWithGNU(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		dir := t.TempDir()
		for _, f := range slices.Concat(toolchain.Archive(t, "common.txtar"), toolchain.Archive(t, target.Name+".txtar")) {
			if toolchain.Write(t, dir, f.Name, string(f.Data)); strings.EqualFold(filepath.Ext(f.Name), ".s") {
				t.Run(f.Name, func(t *testing.T) { agrees(t, target, dir, f.Name) })
			}
		}
		more, _ := filepath.Glob(*texts)
		for _, path := range more {
			t.Run(filepath.Base(path), func(t *testing.T) { agrees(t, target, dir, path) })
		}
	})
}

// forSomePrograms runs test on kernels and test programs, each with one of the choices of flags in turn.
func forSomePrograms(t *testing.T, choices []string, test func(t *testing.T, target toolchain.Target, dir string, args []string)) {
	var paths []string
	for _, pattern := range []string{"../bench/*.c", "../programs/testdata/*/*.c"} {
		absolute, err := filepath.Abs(pattern)
		toolchain.Check(t, err)
		found, _ := filepath.Glob(absolute)
		if paths = append(paths, found...); len(found) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
	}
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for i := 0; i < len(paths); i += *stride {
			args := append(strings.Fields(choices[i / *stride % len(choices)]), toolchain.ProgramArguments(t, paths[i])...)
			name := filepath.Base(filepath.Dir(paths[i])) + "/" + filepath.Base(paths[i])
			t.Run(name, func(t *testing.T) { test(t, target, t.TempDir(), append(args, "-w")) })
		}
	})
}

func TestOutputOfGCCAgreesWithGNU(t *testing.T) {
	choices := []string{"-O2 -g", "-O0 -fPIC", "-O1 -fno-pie -fcommon", "-Os -fexceptions -ffunction-sections -fdata-sections"}
	forSomePrograms(t, choices, func(t *testing.T, target toolchain.Target, dir string, args []string) {
		if harness.Run(t, dir, slices.Concat([]string{target.Tool(t, "gcc"), "-S", "-o", "program.s"}, args)...).Status != 0 {
			t.Skip("the program is for a later gcc")
		}
		agrees(t, target, dir, "program.s")
	})
}

func TestOwnOutputGivesTheSameCode(t *testing.T) {
	forSomePrograms(t, []string{"-O1", "-g", "-fPIC", "-O0 -g -fPIC"}, func(t *testing.T, target toolchain.Target, dir string, args []string) {
		args = append(args, "--target="+target.Name)
		minicc.Compile(t, dir, append(args, "-c", "-o", "direct.o")...)
		minicc.Compile(t, dir, append(args, "-S", "-o", "program.s")...)
		agrees(t, target, dir, "program.s")
		direct, assembled := open(t, filepath.Join(dir, "direct.o")), open(t, filepath.Join(dir, "ours.o"))
		for _, s := range direct.Symbols {
			if s.Size > 0 && s.Section < elf.SHN_LORESERVE && !strings.HasPrefix(s.Name, ".L") {
				sameContents(t, direct, assembled, s)
			}
		}
	})
}

// Only an executable has code that is not position-independent, which -S never prints.
func TestProgramsRunWhenAssembled(t *testing.T) {
	forSomePrograms(t, []string{"-O1", "-g", "-O0"}, func(t *testing.T, target toolchain.Target, dir string, args []string) {
		if strings.Contains(t.Name(), "/bench/") {
			t.Skip("a kernel runs for long")
		}
		run := func(more ...string) harness.Result {
			minicc.Compile(t, dir, slices.Concat(args, more, []string{"--target=" + target.Name, "-o", "program"})...)
			return harness.Run(t, dir, target.Command(t, "./program")...)
		}
		header := toolchain.Write(t, dir, "assembled.h", `__asm__(".text");`)
		if diff := cmp.Diff(run(), run("-include", header)); diff != "" {
			t.Errorf("the runs differ (-encoder +assembler):\n%s", diff)
		}
	})
}

// sameContents compares the bytes of a symbol, but for the calls that only the assembler can settle:
// it has all functions in one section.
func sameContents(t *testing.T, direct, assembled object, s elf.Symbol) {
	i := slices.IndexFunc(assembled.Symbols, func(other elf.Symbol) bool { return other.Name == s.Name })
	if i < 0 || assembled.Symbols[i].Size != s.Size {
		t.Fatalf("%s is missing or has another size", s.Name)
	}
	want, relocations := direct.Contents(s)
	got, left := assembled.Contents(assembled.Symbols[i])
	for _, r := range relocations {
		if !slices.ContainsFunc(left, func(other elf.Rela64) bool { return other.Off == r.Off }) {
			copy(want[r.Off:r.Off+4], got[r.Off:])
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s differs (-encoder +assembler):\n%s", s.Name, diff)
	}
}
