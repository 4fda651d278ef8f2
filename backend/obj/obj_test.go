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

func TestCacheRoundTrip(t *testing.T) {
	got, err := ParseCache(MarshalCache(sample()), sample().Arch)
	toolchain.Check(t, err)
	if diff := cmp.Diff(sample(), got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestCacheDetectsDamage(t *testing.T) {
	good := MarshalCache(sample())
	if _, err := ParseCache(good, &Architecture{Machine: elf.EM_386}); err != ErrDamaged {
		t.Errorf("for another machine: got error %v", err)
	}
	for i := range good {
		flipped := bytes.Clone(good)
		flipped[i] ^= 1 << (i % 8)
		for _, data := range [][]byte{flipped, good[:i]} {
			if _, err := ParseCache(data, sample().Arch); err != ErrDamaged {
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
