package toolchain

import (
	"debug/elf"
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Check ends the test if there is an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Read returns the text of a file.
func Read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	Check(t, err)
	return string(text)
}

// Write makes a file in a folder, and returns its path. A script can be run.
func Write(t testing.TB, dir, name, text string) (path string) {
	t.Helper()
	path, mode := filepath.Join(dir, name), os.FileMode(0o644)
	if strings.HasPrefix(text, "#!") {
		mode = 0o755
	}
	Check(t, os.WriteFile(path, []byte(text), mode))
	return path
}

// Archive returns the files of a txtar archive in testdata.
func Archive(t testing.TB, name string) []txtar.File {
	t.Helper()
	return txtar.Parse([]byte(Read(t, filepath.Join("testdata", name)))).Files
}

// Cases returns what is expected of each input in one file of testdata/cases.txtar.
// A case is a line "INPUT ==> EXPECTED", in which ⏎ stands for a line break.
func Cases(t testing.TB, name string) map[string]string {
	t.Helper()
	cases := map[string]string{}
	for _, file := range Archive(t, "cases.txtar") {
		for line := range strings.Lines(string(file.Data)) {
			if line = strings.TrimSuffix(line, "\n"); file.Name != name || line == "" {
				continue
			}
			input, want, ok := strings.Cut(strings.ReplaceAll(line, "⏎", "\n"), " ==>")
			if _, seen := cases[input]; seen || !ok {
				t.Fatalf("%q is no case, or a second of its kind", line)
			}
			cases[input] = strings.TrimPrefix(want, " ")
		}
	}
	if len(cases) == 0 {
		t.Fatalf("there are no cases called %q", name)
	}
	return cases
}

// An ELF is a file with its symbols.
type ELF struct {
	*elf.File
	Symbols []elf.Symbol
	t       testing.TB
}

// OpenELF opens an object or an executable that has symbols.
func OpenELF(t testing.TB, path string) ELF {
	t.Helper()
	file, err := elf.NewFile(strings.NewReader(Read(t, path)))
	Check(t, err)
	symbols, err := file.Symbols()
	Check(t, err)
	return ELF{file, symbols, t}
}

// Contents returns the bytes of a symbol of an object, and the relocations at offsets within them.
func (f ELF) Contents(s elf.Symbol) (contents []byte, relocations []elf.Rela64) {
	contents = make([]byte, s.Size)
	if section := f.Sections[s.Section]; section.Type != elf.SHT_NOBITS && s.Size > 0 {
		_, err := section.ReadAt(contents, int64(s.Value))
		Check(f.t, err)
	}
	for _, section := range f.Sections {
		if section.Type != elf.SHT_RELA || section.Info != uint32(s.Section) {
			continue
		}
		all := make([]elf.Rela64, section.Size/section.Entsize)
		Check(f.t, binary.Read(section.Open(), binary.LittleEndian, all))
		for _, r := range all {
			if r.Off -= s.Value; r.Off < s.Size {
				relocations = append(relocations, r)
			}
		}
	}
	return contents, relocations
}

// ProgramArguments returns the flags and the sources of a file or a folder of tests/programs.
func ProgramArguments(t testing.TB, path string) (args []string) {
	sources := []string{path}
	if filepath.Ext(path) != ".c" {
		sources, _ = filepath.Glob(filepath.Join(path, "*.c"))
	}
	for _, source := range sources {
		firstLine, _, _ := strings.Cut(Read(t, source), "\n")
		if flags, ok := strings.CutPrefix(firstLine, "// flags:"); ok {
			args = append(args, strings.Fields(flags)...)
		}
	}
	return append(args, sources...)
}
