package debugger_test

import (
	"debug/dwarf"
	"debug/elf"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/fuzz/cgen"
	"minicc/tests/fuzz/program"
	"minicc/tests/toolchain"
)

var stride = flag.Int("stride", 60, "compile one in so many of the programs in tests/programs")

// eachSource runs a test in a folder of its own, with the arguments that compile one file for a target.
func eachSource(t *testing.T, test func(t *testing.T, target toolchain.Target, dir string, args []string)) {
	paths, err := filepath.Glob("../programs/testdata/*/*.c")
	toolchain.Check(t, err)
	var chosen []string
	for i := 0; i < len(paths); i += *stride {
		path, err := filepath.Abs(paths[i])
		toolchain.Check(t, err)
		chosen = append(chosen, path)
	}
	for i := range uint64(*programs) {
		chosen = append(chosen, toolchain.Write(t, t.TempDir(), fmt.Sprint(*firstSeed+i, ".c"), cgen.Generate(*firstSeed+i)))
	}
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, path := range chosen {
			args := slices.Concat([]string{"-w", "--target=" + target.Name}, program.PlanOf(toolchain.Read(t, path)).Flags, toolchain.ProgramArguments(t, path))
			t.Run(filepath.Base(path), func(t *testing.T) { test(t, target, folder(t), args) })
		}
	})
}

func TestCodeIsUnchanged(t *testing.T) {
	eachSource(t, func(t *testing.T, _ toolchain.Target, dir string, args []string) {
		for _, flags := range [][]string{{"-O0"}, {"-O2"}, {"-O2", "-fPIC", "-fstack-protector-strong"}} {
			var loaded [2]map[string]string
			for i, debug := range []string{"-g0", "-g"} {
				minicc.Compile(t, dir, slices.Concat(args, flags, []string{debug, "--check=none", "-c", "-o", "a.o"})...)
				loaded[i] = sections(t, toolchain.OpenELF(t, filepath.Join(dir, "a.o")), func(s *elf.Section) bool { return s.Flags&elf.SHF_ALLOC != 0 })
			}
			if !cmp.Equal(loaded[0], loaded[1]) || len(loaded[0]) == 0 {
				t.Errorf("%v: -g changes the code or the data", flags)
			}
		}
	})
}

// sections returns the contents of some sections, by name.
func sections(t *testing.T, file toolchain.ELF, isWanted func(*elf.Section) bool) map[string]string {
	contents := map[string]string{}
	for _, s := range file.Sections {
		if isWanted(s) && s.Type != elf.SHT_NOBITS {
			data, err := s.Data()
			toolchain.Check(t, err)
			contents[s.Name] += string(data)
		}
	}
	return contents
}

// TestAssemblyTextSaysTheSame compares an object with those that both assemblers make of the output of -S.
func TestAssemblyTextSaysTheSame(t *testing.T) {
	eachSource(t, func(t *testing.T, target toolchain.Target, dir string, args []string) {
		minicc.Compile(t, dir, append(args, "-g", "--check=none", "-c", "-o", "direct.o")...)
		minicc.Compile(t, dir, append(args, "-g", "--check=none", "-S", "-o", "a.s")...)
		minicc.Compile(t, dir, "--target="+target.Name, "-c", "a.s", "-o", "own.o")
		toolchain.Run(t, dir, target.Tool(t, "gcc"), "-c", "a.s", "-o", "gnu.o")
		want := described(t, target, filepath.Join(dir, "direct.o"))
		for _, object := range []string{"own.o", "gnu.o"} {
			if diff := cmp.Diff(want, described(t, target, filepath.Join(dir, object))); diff != "" {
				t.Errorf("%s differs:\n%.2000s", object, diff)
			}
		}
	})
}

// described links an object alone, and returns its rows of lines and what gdb knows of the variables at some of them.
func described(t *testing.T, target toolchain.Target, object string) []string {
	var lines []string
	linked := object + ".out"
	defer os.Remove(linked)
	// GNU ld for arm64 crashes on an undefined thread-local symbol, unless some other is defined.
	storage := filepath.Join(t.TempDir(), "storage.o")
	toolchain.Run(t, "", target.Tool(t, "as"), toolchain.Write(t, t.TempDir(), "storage.s", ".section .tbss\n.zero 8\n"), "-o", storage)
	toolchain.Run(t, "", target.Tool(t, "ld"), "--unresolved-symbols=ignore-all", "--noinhibit-exec", "-e0", object, storage, "-o", linked)
	file := toolchain.OpenELF(t, linked)
	data, err := file.DWARF()
	toolchain.Check(t, err)
	unit, err := data.Reader().Next()
	toolchain.Check(t, err)
	rows, err := data.LineReader(unit)
	toolchain.Check(t, err)
	gdb := []string{toolchain.Find(t, "gdb-multiarch", "gdb-multiarch"), "-nx", "-batch", linked}
	for row := (dwarf.LineEntry{}); ; {
		if err = rows.Next(&row); err == io.EOF {
			break
		}
		if toolchain.Check(t, err); !row.EndSequence {
			lines = append(lines, fmt.Sprintf("%#x %s:%d %v", row.Address, filepath.Base(row.File.Name), row.Line, row.IsStmt))
		}
		const rowsPerQuestion = 16
		if !row.EndSequence && len(lines)%rowsPerQuestion == 1 {
			gdb = append(gdb, "-ex", fmt.Sprintf("info scope *%#x", row.Address))
		}
	}
	return strings.Split(symbolic(file, strings.Join(lines, "\n")+toolchain.Run(t, "", gdb...)), "\n")
}

var (
	baseAddress = regexp.MustCompile(`  Base address 0x\w+`)
	address     = regexp.MustCompile(`-?0x[0-9a-f]{6,}`)
)

// symbolic takes out of a text what depends on the places of functions and on the encoding of lists.
func symbolic(file toolchain.ELF, text string) string {
	return address.ReplaceAllStringFunc(baseAddress.ReplaceAllString(text, ""), func(number string) string {
		number, isEnd := strings.CutPrefix(number, "-")
		at, _ := strconv.ParseUint(number, 0, 64)
		if isEnd {
			at--
		}
		for _, s := range file.Symbols {
			if at-s.Value < s.Size && elf.ST_TYPE(s.Info) == elf.STT_FUNC {
				return fmt.Sprintf(" %#x", at-s.Value)
			}
		}
		return " data"
	})
}
