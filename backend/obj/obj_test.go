package obj

import (
	"bytes"
	"debug/elf"
	"testing"

	"minicc/tests/toolchain"

	"github.com/google/go-cmp/cmp"
)

func sample() *Object {
	return &Object{
		Arch: &Architecture{Machine: elf.EM_AARCH64}, Files: []string{"a.c", "b.h"}, Dir: "/project",
		Atoms: []*Atom{
			{
				Kind: Text, Section: "boot", Retain: true, Align: 4, Size: 12, Bytes: []byte{1, 2, 3},
				Relocs: []Reloc{{Offset: 4, Type: 283, Symbol: 1, Addend: -1 << 40}},
				Lines:  []Line{{Offset: 4, File: 1, Line: 9}},
				Unwind: []Unwind{{Offset: 8, Op: SaveRegister, Register: 200, Value: -16}},
			},
			{Kind: InitArray, Priority: 101},
		},
		Symbols: []Symbol{
			{Name: "f", Offset: 4, Size: 8, Type: FuncSymbol, Binding: Global, Visibility: elf.STV_HIDDEN},
			{Name: "g", Atom: Undefined, Binding: Weak},
		},
	}
}

func cached(t *testing.T, o *Object) *Library {
	l, err := OpenLibrary(MarshalCache(o), o.Arch)
	toolchain.Check(t, err)
	return l
}

func TestCacheRoundTrip(t *testing.T) {
	if diff := cmp.Diff(sample(), Extract([]*Library{cached(t, sample())}, nil)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestExtractTakesWhatIsReached(t *testing.T) {
	arch := sample().Arch
	object := func(symbols []Symbol, uses ...[]int32) *Object {
		o := &Object{Arch: arch, Symbols: symbols}
		for _, used := range uses {
			a := &Atom{Size: 8}
			for _, s := range used {
				a.Relocs = append(a.Relocs, Reloc{Symbol: s})
			}
			o.Atoms = append(o.Atoms, a)
		}
		return o
	}
	global := func(name string, atom int32) Symbol { return Symbol{Name: name, Atom: atom, Binding: Global} }
	weakUse := Symbol{Name: "optional", Atom: Undefined, Binding: Weak}
	first := object([]Symbol{
		global("unused", 0), global("write", 1), global("alias", 1), {Name: "helper", Atom: 2}, weakUse, global("main", Undefined),
	}, []int32{1, 5}, []int32{3, 4}, []int32{1})
	second := object([]Symbol{global("optional", 0), global("write", Undefined), global("send", 1)}, nil, []int32{1})

	want := object([]Symbol{
		global("write", 0), global("alias", 0), {Name: "helper", Atom: 1}, weakUse, global("send", 2),
	}, []int32{2, 3}, []int32{0}, []int32{0})
	got := Extract([]*Library{cached(t, first), cached(t, second)}, []string{"send", "helper", "missing"})
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestCacheDetectsDamage(t *testing.T) {
	good := MarshalCache(sample())
	if _, err := OpenLibrary(good, &Architecture{Machine: elf.EM_386}); err != ErrDamaged {
		t.Errorf("for another machine: got error %v", err)
	}
	for i := range good {
		flipped := bytes.Clone(good)
		flipped[i] ^= 1 << (i % 8)
		for _, data := range [][]byte{flipped, good[:i]} {
			if _, err := OpenLibrary(data, sample().Arch); err != ErrDamaged {
				t.Errorf("damage at byte %d of %d: got error %v", i, len(data), err)
			}
		}
	}
}

func TestValidate(t *testing.T) {
	for name, damage := range map[string]func(*Object){
		"size":              func(o *Object) { o.Atoms[0].Size = 2 },
		"alignment":         func(o *Object) { o.Atoms[0].Align = 12 },
		"zero with bytes":   func(o *Object) { o.Atoms[0].Kind = Zero },
		"relocation offset": func(o *Object) { o.Atoms[0].Relocs[0].Offset = 12 },
		"relocation symbol": func(o *Object) { o.Atoms[0].Relocs[0].Symbol = 2 },
		"line file":         func(o *Object) { o.Files = o.Files[:1] },
		"unwind order":      func(o *Object) { o.Atoms[0].Unwind = append(o.Atoms[0].Unwind, Unwind{}) },
		"symbol atom":       func(o *Object) { o.Symbols[0].Atom = 2 },
	} {
		o := sample()
		if damage(o); o.Validate() == nil {
			t.Errorf("a bad %s is accepted", name)
		}
	}
}

func TestPlacement(t *testing.T) {
	one := []byte{1}
	tests := []struct {
		atom Atom
		want string
		kind Kind
	}{
		{Atom{Kind: Data, Size: 4}, ".bss", Zero},
		{Atom{Kind: ReadOnly, Size: 4}, ".rodata", ReadOnly},
		{Atom{Kind: ReadOnly, Size: 1 << 30}, ".bss", Zero},
		{Atom{Kind: Text, Section: ".text.hot", Bytes: one}, ".text", Text},
		{Atom{Kind: Text, Section: ".textual", Bytes: one}, ".textual", Text},
		{Atom{Kind: Zero, Section: "table"}, "table", Data},
		{Atom{Kind: Zero, Section: ".bss.table"}, ".bss", Zero},
		{Atom{Kind: Data, Section: ".init_array.200", Bytes: one}, ".init_array.00200", InitArray},
	}
	for _, test := range tests {
		if p := test.atom.Placement(); p.SectionName() != test.want || p.Kind != test.kind {
			t.Errorf("%+v is placed as %+v, want %s", test.atom, p, test.want)
		}
	}
}
