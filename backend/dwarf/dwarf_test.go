package dwarf

import (
	"debug/dwarf"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"minicc/backend/obj"
	"minicc/tests/toolchain"
)

// randomCode returns an object whose functions have lines and rules at distances on both sides of every encoding's limit.
func randomCode(seed uint64) *obj.Object {
	rng := rand.New(rand.NewPCG(seed, 0))
	some := func() int32 { return rng.Int32N(1 << rng.IntN(19)) }
	o := &obj.Object{Arch: &obj.Architecture{AfterCall: []obj.Unwind{{Op: obj.DefineCFA}}}, Files: []string{"/a.c", "/b c.h"}}
	for range 3 {
		a, at := &obj.Atom{Kind: obj.Text}, int32(0)
		for range 20 {
			rule := obj.Unwind{Offset: at, Op: obj.DefineCFA, Register: uint8(some()), Value: int64(some())}
			if rng.IntN(2) == 0 {
				rule.Op, rule.Value = obj.SaveRegister, rule.Value-int64(some())
			}
			a.Unwind, a.Lines = append(a.Unwind, rule), append(a.Lines, obj.Line{Offset: at, File: rng.Int32N(2), Line: 1 + some()})
			at += some()
		}
		a.Size, o.Atoms = int64(at)+1, append(o.Atoms, a)
	}
	return o
}

func TestGoReadsTheLines(t *testing.T) {
	for seed := range uint64(200) {
		o := randomCode(seed)
		sections := Describe([]Unit{{o, o.Atoms}})
		for _, s := range sections {
			for _, r := range s.Refs {
				if r.Kind == Address { // with one unit, every offset in a section is zero
					binary.LittleEndian.PutUint64(s.Bytes[r.Offset:], PlaceAddress(int32(slices.Index(o.Atoms, r.Atom)))+uint64(r.Addend))
				}
			}
		}
		data, err := dwarf.New(sections[1].Bytes, nil, nil, sections[0].Bytes, sections[2].Bytes, nil, sections[3].Bytes, nil)
		toolchain.Check(t, err)
		for i, a := range o.Atoms {
			start := PlaceAddress(int32(i))
			unit, err := data.Reader().SeekPC(start + uint64(a.Size) - 1)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			rows, _ := data.LineReader(unit)
			var got []obj.Line
			for row := new(dwarf.LineEntry); rows.Next(row) == nil; {
				if offset := row.Address - start; offset < uint64(a.Size) {
					got = append(got, obj.Line{Offset: int32(offset), File: int32(slices.Index(o.Files, row.File.Name)), Line: int32(row.Line)})
				}
			}
			if !slices.Equal(got, a.Lines) {
				t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, a.Lines)
			}
		}
	}
}

// Package elffile has readelf judge the frames, and package link a debugger.
func TestFramesAreReadBack(t *testing.T) {
	for seed := range uint64(200) {
		want, got, addresses := randomCode(seed), randomCode(seed), map[int64]uint64{}
		section := EHFrame(want.Arch, want.Atoms)
		for i, r := range section.Refs {
			addresses[r.Offset], got.Atoms[i].Unwind = PlaceAddress(int32(i)), nil
		}
		ReadFrames(got, section.Bytes, addresses)
		if !slices.EqualFunc(got.Atoms, want.Atoms, func(a, b *obj.Atom) bool { return slices.Equal(a.Unwind, b.Unwind) }) {
			t.Fatalf("seed %d: the rules differ", seed)
		}
	}
}
