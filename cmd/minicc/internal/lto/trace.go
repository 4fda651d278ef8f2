package lto

import (
	"cmp"
	"debug/elf"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"minicc/backend/elffile"
	"minicc/backend/link"
	"minicc/backend/obj"
)

// TraceFlag has the system's linker list each file that it opens, and each member of an archive that it takes.
const TraceFlag = "-Wl,--trace,--trace"

// A Trial is what a link of the objects' own machine code by the system's linker has shown. To ask that
// linker spares minicc from knowing its folders, its scripts, and its rules for archives and dynamic symbols.
type Trial struct {
	Taken    []Taken         // the objects, in the order of the link
	Archives []string        // their paths
	Names    map[string]bool // that the dynamic linker sees, or that a script may use
	IsShared bool

	arch    *obj.Architecture
	members map[string][]link.Member // by the path of the archive
	thin    map[string]string        // the archive that has each file as a member
	// namesakes counts the members that have not been taken, but share their name with one that has.
	namesakes map[string]int
}

// Taken is an object that the linker took.
type Taken struct {
	link.Input
	From string // the path of its archive, or its own
}

// ReadTrial takes what the linker has printed for [TraceFlag], and the path of its output. It fails unless it understands all.
func ReadTrial(trace, output string, arch *obj.Architecture) (*Trial, error) {
	t := &Trial{Names: map[string]bool{}, arch: arch, members: map[string][]link.Member{}, thin: map[string]string{}, namesakes: map[string]int{}}
	for line := range strings.Lines(trace) {
		if err := t.readLine(strings.TrimSuffix(line, "\n")); err != nil {
			return nil, err
		}
	}
	if len(t.namesakes) > 0 {
		return nil, fmt.Errorf("several members are called %s, and the linker does not say which it takes", slices.Min(slices.Collect(maps.Keys(t.namesakes))))
	}
	return t, t.readOutput(output)
}

// readLine takes a path, GNU ld's "(ARCHIVE)MEMBER", or the other linkers' "ARCHIVE(MEMBER)".
func (t *Trial) readLine(line string) error {
	if isFile(line) {
		return t.open(line)
	}
	for i, c := range line {
		switch {
		case c == ')' && line[0] == '(' && isFile(line[1:i]):
			return t.takeMember(line[1:i], line[i+1:])
		case c == '(' && strings.HasSuffix(line, ")") && isFile(line[:i]):
			return t.takeMember(line[:i], line[i+1:len(line)-1])
		}
	}
	return fmt.Errorf("the linker has printed '%s', which is no file", line)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// open notes that the linker has read a file.
func (t *Trial) open(path string) error {
	if _, isOpen := t.members[path]; isOpen {
		return nil
	}
	if isSharedLibrary(path) {
		return nil // the output tells what it needs
	}
	data, err := os.ReadFile(path)
	switch {
	case err != nil:
		return err
	case elffile.Is(data):
		if archive, isMember := t.thin[filepath.Clean(path)]; isMember { // GNU ld names only the file
			return t.take(path, archive, data)
		}
		return t.take(path, path, data)
	case !link.IsInput(data):
		t.NoteWords(string(data))
		return nil
	}
	t.Archives = append(t.Archives, path)
	t.members[path], err = link.ReadMembers(path, data)
	for _, m := range t.members[path] {
		if m.Path != "" {
			t.thin[filepath.Clean(m.Path)] = path
		}
	}
	return err
}

func isSharedLibrary(path string) bool {
	file, err := elf.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return file.Type == elf.ET_DYN
}

// NoteScript takes the words of an input, if it is a script. Not every linker lists those.
func (t *Trial) NoteScript(path string) {
	if isFile(path) && !isSharedLibrary(path) {
		if data, _ := os.ReadFile(path); !link.IsInput(data) {
			t.NoteWords(string(data))
		}
	}
}

// NoteWords takes each word of a script or an option for the name of a symbol.
func (t *Trial) NoteWords(text string) {
	for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return c <= unicode.MaxASCII && !isInName(c) }) {
		t.Names[word] = true
	}
}

func isInName(c rune) bool {
	return unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune("_.$", c)
}

func (t *Trial) takeMember(archive, name string) error {
	if err := t.open(archive); err != nil {
		return err
	}
	var found []link.Member
	for _, m := range t.members[archive] {
		if m.Name == name || m.Path != "" && filepath.Clean(m.Path) == filepath.Clean(name) {
			found = append(found, m)
		}
	}
	full := archive + "(" + name + ")"
	left := cmp.Or(t.namesakes[full], len(found))
	if left == 0 {
		return fmt.Errorf("%s has no member %s", archive, name)
	}
	if t.namesakes[full] = left - 1; left == 1 {
		delete(t.namesakes, full)
	}
	return t.take(full, archive, found[len(found)-left].Data)
}

func (t *Trial) take(name, from string, data []byte) error {
	object, err := link.ReadInput(name, data, t.arch)
	t.Taken = append(t.Taken, Taken{object, from})
	return err
}

func (t *Trial) readOutput(path string) error {
	file, err := elf.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if file.Type != elf.ET_EXEC && file.Type != elf.ET_DYN {
		return errors.New("the output will be linked again")
	}
	flags, err := file.DynValue(elf.DT_FLAGS_1)
	if err != nil {
		return err
	}
	t.IsShared = file.Type == elf.ET_DYN && (len(flags) == 0 || elf.DynFlag1(flags[0])&elf.DF_1_PIE == 0)
	symbols, err := file.DynamicSymbols()
	if err != nil && !errors.Is(err, elf.ErrNoSymbols) {
		return err
	}
	for _, s := range symbols {
		t.Names[s.Name] = true
	}
	return nil
}
