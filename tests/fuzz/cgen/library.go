package cgen

import (
	_ "embed"
	"strings"

	"minicc/tests/fuzz/program"
)

// zero is a 0 that no compiler can see through. A NaN's sign differs between the targets, so
// mix_real hides it. draw makes a number of the given width from a seed, often an extreme one.
//
//go:embed c/library.c
var commonLines string

// fill_T gives an array count different values from lo up, or any values if count is 0.
const (
	integerLines = `NOINLINE static void fill_$($ *p, int n, int seed, int lo, int count) { while (n--) { u64 x = draw(seed + n, 8 * sizeof *p); p[n] = count ? lo + x % count : x; } }
NOINLINE static void mix_all_$(const $ *p, int n) { while (n--) mix(p[n]); }
`
	realLines = `NOINLINE static void fill_$($ *p, int n, int seed, int lo, int count) { while (n--) { u64 x = draw(seed + n, 64); p[n] = count ? lo + x % (count * 7 - 6) / ($)7 : x % 61 ? (i8)x / ($)9 : (($)(x % 3) - 1) / (x & 64 ? ($)0 : ($)-1); } }
NOINLINE static void mix_all_$(const $ *p, int n) { while (n--) mix_real(p[n]); }
`
)

func library() *program.Library {
	text := strings.Replace(commonLines, "CHECKSUM\n", program.Checksum, 1)
	for _, t := range []scalar{i8, u8, i16, u16, i32, u32, i64, u64} {
		text += strings.ReplaceAll(integerLines, "$", t.name)
	}
	for _, t := range []scalar{f32, f64} {
		text += strings.ReplaceAll(realLines, "$", t.name)
	}
	return program.NewLibrary(strings.ReplaceAll(text, "NOINLINE", noinline))
}

const noinline = "__attribute__((__noinline__))"
