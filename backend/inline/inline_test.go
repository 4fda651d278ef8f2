package inline_test

import (
	"testing"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/backend/inline"
	"minicc/mid/il"
)

func TestRegistersAreNumberedAsTheBackEndDoes(t *testing.T) {
	for _, target := range []backend.Target{amd64.New(amd64.Options{}), arm64.New()} {
		machine, words := target.Machines()[0], target.Inline()
		for reg := range (machine.Ints | machine.Floats).All() {
			if got, ok := words.Named(machine.Registers[reg]); !ok || got != reg || words.Allowed(words.Constraint(reg)) != il.Regs(reg) {
				t.Errorf("%s: %s is register %d, not %d", machine.Name, machine.Registers[reg], reg, got)
			}
		}
		if machine.Ints&^words.Ints|machine.Floats&^words.Vectors|machine.Extended&^words.Stack != 0 {
			t.Errorf("%s has registers outside their files", machine.Name)
		}
	}
}

// The ranges are those of gcc's manual.
func TestRangesOfConstants(t *testing.T) {
	x86, arm := amd64.New(amd64.Options{}).Inline(), arm64.New().Inline()
	for _, c := range []struct {
		target  *inline.Target
		letter  string
		in, out []int64
	}{
		{x86, "I", []int64{0, 31}, []int64{-1, 32}},
		{x86, "J", []int64{0, 63}, []int64{-1, 64}},
		{x86, "K", []int64{-128, 127}, []int64{-129, 128}},
		{x86, "L", []int64{0xff, 0xffff, 0xffffffff}, []int64{0, 0xfff}},
		{x86, "M", []int64{0, 3}, []int64{4}},
		{x86, "N", []int64{0, 255}, []int64{-1, 256}},
		{x86, "O", []int64{0, 127}, []int64{128}},
		{x86, "e", []int64{-1 << 31, 1<<31 - 1}, []int64{1 << 31}},
		{x86, "Z", []int64{0, 1<<32 - 1}, []int64{-1, 1 << 32}},
		{arm, "I", []int64{0, 4095, 4096, 0xfff000}, []int64{-1, 4097}},
		{arm, "J", []int64{0, -4095, -4096}, []int64{1, -4097}},
		{arm, "K", []int64{1, 0x55555555, 0xf000000f, -2}, []int64{0, -1, 5, 0x01010100, 1 << 32}},
		{arm, "L", []int64{1 << 32, 0x00ff00ff00ff00ff, -2}, []int64{0, -1, 0x00ff00ff, 0x0001000100010000}},
		{arm, "M", []int64{0, -1, 0x12340000, 0xffff1234, 0x55555555}, []int64{0x12345}},
		{arm, "N", []int64{0, -1, 0x1234 << 48, -0x1234}, []int64{0x12345, 0xffff1234}},
		{arm, "Z", []int64{0}, []int64{1}},
	} {
		places, err := c.target.Parse(c.letter)
		for i, n := range append(c.in, c.out...) {
			if want := i < len(c.in); err != nil || c.target.Accepts(places, n) != want {
				t.Errorf("%s with %#x: want %v (%v)", c.letter, n, want, err)
			}
		}
	}
}
