package dwarf

import (
	"bytes"
	"debug/dwarf"
	"encoding/binary"
	"math/rand/v2"
	"path"
	"slices"
	"testing"

	"minicc/backend/obj"
	"minicc/tests/toolchain"
)

// randomCode returns an object whose functions have lines and rules at distances on both sides of every encoding's limit.
func randomCode(seed uint64) *obj.Object {
	rng := rand.New(rand.NewPCG(seed, 0))
	some := func() int32 { return rng.Int32N(1 << rng.IntN(19)) }
	o := &obj.Object{Arch: &obj.Architecture{AfterCall: []obj.Unwind{{Op: obj.DefineCFA}}}, Files: []string{"a.c", "b c.h"}}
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

// placeOf is the address that the tests give to an atom.
func placeOf(atom int) uint64 { return uint64(atom+1) << 32 }

func TestGoReadsTheLines(t *testing.T) {
	for seed := range uint64(200) {
		o, named := randomCode(seed), map[string][]byte{}
		o.Source = &obj.Source{Version: 4 + int(seed%2)}
		for _, s := range Describe(o, nil) {
			for _, r := range s.Refs {
				if r.Atom != nil {
					binary.LittleEndian.PutUint64(s.Bytes[r.Offset:], placeOf(slices.Index(o.Atoms, r.Atom))+uint64(r.Addend))
				} else {
					binary.LittleEndian.PutUint32(s.Bytes[r.Offset:], uint32(r.Addend))
				}
			}
			named[s.Name] = s.Bytes
		}
		data, err := dwarf.New(named[".debug_abbrev"], nil, nil, named[".debug_info"], named[".debug_line"], nil, named[".debug_ranges"], nil)
		toolchain.Check(t, err)
		toolchain.Check(t, data.AddSection(".debug_rnglists", named[".debug_rnglists"]))
		for i, a := range o.Atoms {
			start := placeOf(i)
			unit, err := data.Reader().SeekPC(start + uint64(a.Size) - 1)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			rows, _ := data.LineReader(unit)
			var got []obj.Line
			for row := new(dwarf.LineEntry); rows.Next(row) == nil; {
				if offset := row.Address - start; offset < uint64(a.Size) {
					got = append(got, obj.Line{Offset: int32(offset), File: int32(slices.Index(o.Files, path.Clean(row.File.Name))), Line: int32(row.Line)})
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
		o, targets := randomCode(seed), map[int64]Place{}
		frames := EHFrame(o.Arch, o.Atoms)
		for _, r := range frames.Refs {
			targets[r.Offset] = Place{r.Atom, r.Addend}
		}
		ReadFrames(frames.Bytes, targets)
		for _, a := range o.Atoms {
			var want section
			writeFrameRecord(&want, a.Unwind, func() {})
			trim := func(b []byte) []byte { return bytes.TrimRight(b, "\x00") } // the padding
			if len(a.Frames) != 1 || a.Frames[0].Size != a.Size || !bytes.Equal(trim(a.Frames[0].Instructions), trim(want.Bytes[4:])) {
				t.Fatalf("seed %d: the rules differ", seed)
			}
		}
	}
}
