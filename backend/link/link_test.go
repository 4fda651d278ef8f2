package link_test

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/backend/elffile"
	"minicc/backend/internal/claims"
	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/tests/toolchain"
)

var onAMD64, onARM64 = amd64.New(amd64.Options{}), arm64.New()

// object makes an amd64 object from definitions such as "f: g h", which says that f holds the
// addresses of g and h. A name that starts with "?" is weak.
func object(definitions ...string) *obj.Object {
	o := &obj.Object{Arch: onAMD64.Architecture()}
	symbol := func(name string) int32 {
		name, weak := strings.CutPrefix(name, "?")
		i := slices.IndexFunc(o.Symbols, func(s obj.Symbol) bool { return s.Name == name })
		if i < 0 {
			i = len(o.Symbols)
			o.Symbols = append(o.Symbols, obj.Symbol{Name: name, Atom: obj.Undefined, Binding: obj.Global})
		}
		if weak {
			o.Symbols[i].Binding = obj.Weak
		}
		return int32(i)
	}
	for _, d := range definitions {
		name, uses, _ := strings.Cut(d, ":")
		a := &obj.Atom{Kind: obj.Text, Align: 8, Size: 8}
		for i, use := range strings.Fields(uses) {
			a.Relocs = append(a.Relocs, obj.Reloc{Offset: int64(8 * i), Type: uint32(elf.R_X86_64_64), Symbol: symbol(use)})
			a.Size += 8
		}
		s := &o.Symbols[symbol(name)]
		s.Atom, s.Size = int32(len(o.Atoms)), a.Size
		o.Atoms = append(o.Atoms, a)
	}
	return o
}

func input(name string, definitions ...string) link.Input {
	return link.Input{Name: name, Object: object(definitions...)}
}

func linkAMD64(runtime *obj.Object, inputs ...link.Input) ([]byte, error) {
	return link.Link(link.Config{Target: onAMD64, Runtime: runtime}, inputs)
}

func mustLink(t *testing.T, runtime *obj.Object, inputs ...link.Input) *elf.File {
	t.Helper()
	image, err := linkAMD64(runtime, inputs...)
	toolchain.Check(t, err)
	file, err := elf.NewFile(bytes.NewReader(image))
	toolchain.Check(t, err)
	return file
}

// graph describes an executable as object does its input. Local names start with a dot.
func graph(t *testing.T, file *elf.File) (definitions []string) {
	t.Helper()
	symbols, _ := file.Symbols()
	names := map[uint64]string{0: "0"}
	for _, s := range symbols {
		names[s.Value] = s.Name
		if elf.ST_BIND(s.Info) == elf.STB_LOCAL {
			names[s.Value] = "." + s.Name
		}
	}
	text := file.Section(".text")
	code, err := text.Data()
	toolchain.Check(t, err)
	for _, s := range symbols {
		d := names[s.Value] + ":"
		for word := range slices.Chunk(code[s.Value-text.Addr:][:s.Size-8], 8) {
			d += " " + names[binary.LittleEndian.Uint64(word)]
		}
		definitions = append(definitions, d)
	}
	slices.Sort(definitions)
	return definitions
}

func TestResolution(t *testing.T) {
	runtime := object("_start: main", "puts: write malloc", "write:", "?malloc:", "unused: absent")
	for _, c := range toolchain.Archive(t, "resolution.cases") {
		var inputs []link.Input
		lines, result, _ := strings.Cut(strings.TrimSpace(string(c.Data)), "\n=> ")
		for line := range strings.SplitSeq(lines, "\n") {
			kind, rest, _ := strings.Cut(line, " ")
			in := link.Input{Whole: kind != "archive"}
			for member := range strings.SplitSeq(rest, " | ") {
				in.Members = append(in.Members, input("a.o", strings.Split(member, ", ")...))
			}
			if kind == "object" {
				in = in.Members[0]
			}
			inputs = append(inputs, in)
		}
		want := slices.Sorted(strings.SplitSeq(result+", _start: main", ", "))
		if diff := cmp.Diff(want, graph(t, mustLink(t, runtime, inputs...))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.Name, diff)
		}
	}
}

func TestUndefinedSymbols(t *testing.T) {
	_, err := linkAMD64(object("_start: main"), input("a.c", "main: f f g"), input("b.o", "g: h f"))
	undefined, ok := errors.AsType[*link.UndefinedError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	want := []link.Use{{Symbol: "f", File: "a.c", From: "main"}, {Symbol: "h", File: "b.o", From: "g"}}
	if diff := cmp.Diff(want, undefined.Uses); diff != "" {
		t.Error(diff)
	}
}

// withData returns a program whose code refers to one atom, called x, with one relocation.
func withData(target link.Target, relocType uint32, addend int64, data obj.Atom) link.Input {
	in := input("a.o", "_start: x", "x:")
	in.Object.Arch, in.Object.Atoms[1] = target.Architecture(), &data
	r := &in.Object.Atoms[0].Relocs[0]
	r.Type, r.Addend = relocType, addend
	return in
}

func TestErrors(t *testing.T) {
	zero := obj.Atom{Kind: obj.Zero, Size: 8}
	amd64 := func(r elf.R_X86_64, addend int64, data obj.Atom) []link.Input {
		return []link.Input{withData(onAMD64, uint32(r), addend, data)}
	}
	conflict := amd64(elf.R_X86_64_64, 0, obj.Atom{Kind: obj.Data, Section: "s", Size: 1})
	conflict[0].Object.Atoms[0].Section = "s"
	tests := []struct {
		inputs []link.Input
		want   string
	}{
		{nil, "undefined reference to '_start'"},
		{[]link.Input{input("a.o", "_start: __start_none")}, "a.o: undefined reference to '__start_none' in '_start'"},
		{[]link.Input{input("a.o", "_start:"), input("b.o", "_start:")}, "b.o: multiple definition of '_start', first defined in a.o"},
		{[]link.Input{withData(onARM64, 0, 0, zero)}, "a.o: the object is for arm64, but the target is amd64"},
		{amd64(elf.R_X86_64_PC32, 1<<31, zero), "a.o: the reference to 'x' in '_start' (R_X86_64_PC32) is out of range"},
		{amd64(elf.R_X86_64_32S, 1<<31, zero), "is out of range"},
		{amd64(elf.R_X86_64_32, 1<<32, zero), "is out of range"},
		{amd64(elf.R_X86_64_COPY, 0, zero), "(R_X86_64_COPY) is not supported"},
		{amd64(elf.R_X86_64_TPOFF32, 0, zero), "thread-local"},
		{amd64(elf.R_X86_64_PC32, 0, obj.Atom{Kind: obj.ThreadZero, Size: 8}), "thread-local"},
		{amd64(elf.R_X86_64_TLSGD, 0, obj.Atom{Kind: obj.ThreadZero, Size: 8}), "instruction sequence"},
		{amd64(elf.R_X86_64_64, 0, obj.Atom{Kind: obj.Data, Size: 1 << 32, Bytes: []byte{1}}), "larger than 2 GB"},
		{conflict, "section 's' would hold both code and writable data"},
	}
	for _, test := range tests {
		if _, err := linkAMD64(nil, test.inputs...); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got error %v, want %q", err, test.want)
		}
	}
}

func TestARM64Ranges(t *testing.T) {
	for r, limit := range map[elf.R_AARCH64]int64{
		elf.R_AARCH64_CALL26: 128 << 20, elf.R_AARCH64_CONDBR19: 1 << 20, elf.R_AARCH64_TSTBR14: 32 << 10,
		elf.R_AARCH64_ADR_PREL_LO21: 1 << 20,
	} {
		for distance, fits := range map[int64]bool{limit - 4: true, limit: false, -limit: true, -limit - 4: false} {
			const startSize = 16 // x follows _start
			in := withData(onARM64, uint32(r), distance-startSize, obj.Atom{Kind: obj.Text, Size: 4})
			if _, err := link.Link(link.Config{Target: onARM64}, []link.Input{in}); (err == nil) != fits {
				t.Errorf("%v over %d bytes: got error %v", r, distance, err)
			}
		}
	}
}

func TestZeroDataTakesNoRoom(t *testing.T) {
	for _, kind := range []obj.Kind{obj.Zero, obj.Data, obj.ReadOnly} {
		in := withData(onAMD64, uint32(elf.R_X86_64_PC32), 0, obj.Atom{Kind: kind, Size: 1 << 36})
		image, err := linkAMD64(nil, in)
		if err != nil || len(image) > 1024 {
			t.Errorf("%s: %d bytes, error %v", kind.SectionName(), len(image), err)
		}
	}
}

func TestDebugInformationLeavesTheProgramAlone(t *testing.T) {
	in := withData(onAMD64, uint32(elf.R_X86_64_PC32), 0, obj.Atom{Kind: obj.Data, Size: 1, Bytes: []byte{7}})
	in.Object.Files, in.Object.Atoms[0].Lines = []string{"a.c"}, []obj.Line{{Line: 1}}
	debug := mustLink(t, nil, in)
	image, err := link.Link(link.Config{Target: onAMD64, Strip: true}, []link.Input{in})
	toolchain.Check(t, err)
	stripped, err := elf.NewFile(bytes.NewReader(image))
	toolchain.Check(t, err)
	for _, name := range []string{".debug_line", ".debug_frame", ".symtab"} {
		if debug.Section(name) == nil || stripped.Section(name) != nil {
			t.Errorf("%s should be in the executable exactly if that is not stripped", name)
		}
	}
	before, _ := debug.Section(".text").Data()
	after, _ := stripped.Section(".text").Data()
	if len(before) == 0 || !bytes.Equal(before, after) {
		t.Errorf("code with debug information %x, without %x", before, after)
	}
}

func archiveOf(members ...string) []byte {
	data := []byte("!<arch>\n")
	for pair := range slices.Chunk(members, 2) {
		data = fmt.Appendf(data, "%-48s%-10d`\n%s%s", pair[0], len(pair[1]), pair[1], "\n"[:len(pair[1])%2])
	}
	return data
}

func sampleArchive(t testing.TB) (archive, member []byte) {
	o := object("_start: f", "f: ?g")
	o.Files, o.Atoms[0].Lines = []string{"a.c"}, []obj.Line{{Line: 3}, {Offset: 4, Line: 90}}
	o.Atoms[0].Unwind = []obj.Unwind{{Offset: 1, Op: obj.DefineCFA, Register: 7, Value: 16}}
	member, err := elffile.Marshal(o)
	toolchain.Check(t, err)
	m := string(member)
	return archiveOf("/", "index", "//", "long_gnu_name.o/\n", "short.o/", m, "/0", m, "#1/8", "bsd.o\x00\x00\x00"+m), member
}

func TestArchiveNames(t *testing.T) {
	data, _ := sampleArchive(t)
	archive, err := link.ReadInput("lib.a", data, onAMD64.Architecture(), onARM64.Architecture())
	toolchain.Check(t, err)
	var names []string
	for _, m := range archive.Members {
		names = append(names, m.Name)
	}
	if diff := cmp.Diff([]string{"lib.a(short.o)", "lib.a(long_gnu_name.o)", "lib.a(bsd.o)"}, names); diff != "" {
		t.Error(diff)
	}
	if _, err := link.ReadInput("lib.a", data[:len(data)-9], onAMD64.Architecture(), onARM64.Architecture()); err == nil || err.Error() != "lib.a: damaged archive" {
		t.Errorf("a truncated archive gave error %v", err)
	}
}

// FuzzInput checks that whatever is accepted as an object or an archive either links to a
// well-formed executable or is refused.
func FuzzInput(f *testing.F) {
	archive, member := sampleArchive(f)
	f.Add(archive)
	f.Add(member)
	f.Fuzz(func(t *testing.T, data []byte) {
		if bytes.HasPrefix(data, []byte("!<thin>")) {
			t.Skip("a thin archive names files outside the test")
		}
		in, err := link.ReadInput("input", data, onAMD64.Architecture(), onARM64.Architecture())
		if err != nil {
			return
		}
		for _, target := range claims.Targets() {
			image, err := link.Link(link.Config{Target: target}, []link.Input{in})
			if err == nil && !elffile.Is(image) {
				t.Error("the output is not an ELF file")
			}
		}
	})
}
