package ctype

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Where members lie is compared with gcc by the checker's tests.

func TestBitFieldUnitsSpareTheirNeighbours(t *testing.T) {
	plain := func(k Kind) Member { return Member{Name: "m", Type: Basic(k)} }
	bits := func(k Kind, width int64) Member {
		return Member{Name: "b", Type: Basic(k), IsBitField: true, Width: width}
	}
	type unit struct {
		Offset int64
		Bits   BitField
	}
	for _, test := range []struct {
		name    string
		packing Packing
		members []Member
		want    []unit
	}{
		{"shared", Packing{}, []Member{bits(Int, 3), bits(Int, 20)}, []unit{{0, BitField{4, 0, 3}}, {0, BitField{4, 3, 20}}}},
		{"before a member", Packing{}, []Member{bits(Int, 9), plain(SChar)}, []unit{{0, BitField{2, 0, 9}}}},
		{"after a member", Packing{}, []Member{plain(SChar), bits(Int, 20)}, []unit{{1, BitField{3, 0, 20}}}},
		{"across a zero width", Packing{}, []Member{bits(Int, 3), bits(SChar, 0), bits(Int, 3)},
			[]unit{{0, BitField{1, 0, 3}}, {1, BitField{1, 0, 3}}}},
		{"packed", Packing{Packed: true}, []Member{bits(SChar, 1), bits(Long, 64)}, []unit{{0, BitField{1, 0, 1}}, {0, BitField{9, 1, 64}}}},
	} {
		record := NewRecord(Struct, "")
		record.Define(test.packing, test.members)
		var got []unit
		for _, f := range record.Record.Fields {
			if f.Bits.Unit != 0 {
				got = append(got, unit{f.Offset, f.Bits})
			}
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s: %s", test.name, diff)
		}
	}
}

func TestTypesPrintAsC(t *testing.T) {
	integer, text := Basic(Int), PointerTo(Basic(CharS).Qualified(Const))
	handler := PointerTo(FuncOf(Basic(Void), &Signature{Params: []*Type{integer}}))
	for want, typ := range map[string]*Type{
		"const char *const *":        PointerTo(text.Qualified(Const)),
		"int[2][3]":                  ArrayOf(ArrayOf(integer, 3), 2),
		"int (*)[]":                  PointerTo(ArrayOf(integer, Unknown)),
		"void (*[4])(int)":           ArrayOf(handler, 4),
		"void (*(void))(int)":        FuncOf(handler, &Signature{}),
		"int (const char *, ...)":    FuncOf(integer, &Signature{Params: []*Type{text}, Variadic: true}),
		"volatile union <anonymous>": NewRecord(Union, "").Qualified(Volatile),
	} {
		if got := typ.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
