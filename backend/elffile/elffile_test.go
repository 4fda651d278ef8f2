package elffile_test

import (
	"bytes"
	"debug/elf"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"minicc/backend/elffile"
	"minicc/backend/internal/claims"
	"minicc/backend/obj"
	"minicc/tests/toolchain"
)

var architectures = []*obj.Architecture{architecture("amd64"), architecture("arm64")}

func architecture(name string) *obj.Architecture { return claims.Targets()[name].Architecture() }

func sample(arch *obj.Architecture) *obj.Object {
	pointer := func(symbol int32) []obj.Reloc {
		return []obj.Reloc{{Type: arch.Absolute64, Symbol: symbol, Addend: -3}}
	}
	word := []byte{1, 2, 3, 4, 5, 6, 7, 8}
	return &obj.Object{
		Arch: arch, Files: []string{"src/main.c", "/usr/include/a b.h"}, Dir: "/project",
		Atoms: []*obj.Atom{
			{
				Kind: obj.Text, Align: 16, Size: 400, Bytes: bytes.Repeat(word, 50), Relocs: pointer(1),
				Lines: []obj.Line{{Line: 10}, {Offset: 4, Line: 11}, {Offset: 8, File: 1, Line: 5000}, {Offset: 300, Line: 7}},
				Unwind: []obj.Unwind{
					{Offset: 4, Op: obj.DefineCFA, Register: 6, Value: 4096},
					{Offset: 4, Op: obj.SaveRegister, Register: 72, Value: -1000},
					{Offset: 100, Op: obj.RememberState},
					{Offset: 104, Op: obj.RestoreRegister, Register: 72},
					{Offset: 108, Op: obj.RestoreState},
				},
			},
			{Kind: obj.ReadOnly, Align: 1, Size: 8, Bytes: word, Retain: true},
			{Kind: obj.RelRO, Align: 8, Size: 8, Bytes: word, Relocs: pointer(2)},
			{Kind: obj.Data, Section: "table", Align: 1 << 16, Size: 8, Bytes: word},
			{Kind: obj.Zero, Align: 32, Size: 1 << 40},
			{Kind: obj.ThreadData, Align: 4, Size: 8, Bytes: word},
			{Kind: obj.ThreadZero, Align: 4, Size: 4},
			{Kind: obj.InitArray, Priority: 101, Align: 8, Size: 8, Bytes: word, Relocs: pointer(0)},
			{Kind: obj.FiniArray, Align: 8, Size: 8, Bytes: word, Relocs: pointer(0)},
		},
		Symbols: []obj.Symbol{
			{Name: "main", Size: 400, Type: obj.FuncSymbol, Binding: obj.Global, Visibility: elf.STV_HIDDEN},
			{Name: "maybe", Atom: obj.Undefined, Binding: obj.Weak},
			{Atom: 1},
			{Name: "counter", Atom: 5, Offset: 4, Size: 4, Type: obj.ThreadLocalSymbol},
		},
	}
}

func marshal(t testing.TB, o *obj.Object) []byte {
	t.Helper()
	data, err := elffile.Marshal(o)
	toolchain.Check(t, err)
	return data
}

func roundTrip(t *testing.T, o *obj.Object) *obj.Object {
	t.Helper()
	parsed, err := elffile.Parse(marshal(t, o), architectures...)
	toolchain.Check(t, err)
	return parsed
}

func TestRoundTrip(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		want := sample(architecture(target.Name))
		got := roundTrip(t, want)
		// The file has more symbols, in another order: number them as the original does.
		for _, a := range got.Atoms {
			for i, r := range a.Relocs {
				a.Relocs[i].Symbol = int32(slices.Index(want.Symbols, got.Symbols[r.Symbol]))
			}
		}
		got.Symbols = slices.DeleteFunc(slices.Clone(want.Symbols), func(s obj.Symbol) bool { return !slices.Contains(got.Symbols, s) })
		// Debug information comes back as it is in the file.
		if len(got.Debug) == 0 || len(got.Atoms[0].Frames) != 1 {
			t.Errorf("%d debug sections and %d frames", len(got.Debug), len(got.Atoms[0].Frames))
		}
		debug := cmp.Options{
			cmpopts.IgnoreFields(obj.Object{}, "Files", "Dir", "Debug"), cmpopts.IgnoreFields(obj.Atom{}, "Lines", "Unwind", "IsForeign", "Frames"),
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), debug); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	})
}

func readELF(t *testing.T, target toolchain.Target, o *obj.Object, options ...string) string {
	t.Helper()
	dir := t.TempDir()
	toolchain.Write(t, dir, "a.o", string(marshal(t, o)))
	output := toolchain.Run(t, dir, append([]string{target.Tool(t, "readelf"), "-W", "a.o"}, options...)...)
	return strings.Join(strings.Fields(output), " ")
}

func TestGNUToolsReadIt(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		output := readELF(t, target, sample(architecture(target.Name)), "--all", "--debug-dump=info,decodedline,frames,Ranges")
		for _, want := range []string{".init_array.00101 INIT_ARRAY", "FUNC GLOBAL HIDDEN 1 main", "a b.h 5000 0x8", "ofs 4096", "at cfa-1000"} {
			if !strings.Contains(output, want) {
				t.Errorf("readelf does not print %q", want)
			}
		}
		if strings.Contains(output, "readelf:") {
			t.Errorf("readelf complains:\n%s", output)
		}
	})
}

func TestManySections(t *testing.T) {
	const count = 66000
	target := toolchain.Targets()[0]
	o := &obj.Object{Arch: architecture(target.Name)}
	for i := range int32(count) {
		o.Atoms = append(o.Atoms, &obj.Atom{Kind: obj.Zero, Size: 1})
		o.Symbols = append(o.Symbols, obj.Symbol{Name: fmt.Sprint("v", i), Atom: i, Binding: obj.Global})
	}
	got := roundTrip(t, o).Symbols
	if !slices.Equal(got[len(got)-count:], o.Symbols) {
		t.Error("the symbols changed")
	}
	if output := readELF(t, target, o, "--symbols"); !strings.HasSuffix(output, "DEFAULT 66000 v65999") {
		t.Errorf("readelf ends with %q", output[len(output)-100:])
	}
}

func TestRefusals(t *testing.T) {
	good := marshal(t, sample(architectures[0]))
	with := func(offset int, value byte) []byte {
		data := bytes.Clone(good)
		data[offset] = value
		return data
	}
	for want, data := range map[string][]byte{
		"not an ELF object":       []byte("int main;"),
		"header is cut short":     good[:20],
		"table is cut short":      good[:len(good)-1],
		"neither amd64 nor arm64": with(elf.EI_CLASS, byte(elf.ELFCLASS32)),
		"shared library":          with(elf.EI_NIDENT, byte(elf.ET_DYN)),
	} {
		if _, err := elffile.Parse(data, architectures...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

// FuzzParse checks that whatever is accepted can be written and read again.
func FuzzParse(f *testing.F) {
	f.Add(marshal(f, sample(architectures[0])))
	f.Add(marshal(f, sample(architectures[1])))
	f.Fuzz(func(t *testing.T, data []byte) {
		o, err := elffile.Parse(data, architectures...)
		if err != nil {
			return
		}
		for _, a := range o.Atoms {
			if a.Section != "" && a.Size > int64(len(data)) {
				t.Skip("zero data in a named section is written out in full")
			}
		}
		if again := roundTrip(t, o); len(again.Symbols) < len(o.Atoms) {
			t.Errorf("%d atoms have only %d symbols", len(o.Atoms), len(again.Symbols))
		}
	})
}
