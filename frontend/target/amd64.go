package target

import (
	_ "embed"

	"minicc/frontend/ctype"
)

//go:embed amd64.h
var amd64Macros string

// AMD64 returns x86-64 with the System V psABI. Its optional instructions are those of x86-64-v3.
func AMD64() Target {
	return Target{
		Name:     "amd64",
		CPU:      "x86_64",
		Baseline: []string{"x86-64", "x86-64-v2", "nocona", "core2", "nehalem", "corei7", "westmere", "sandybridge", "ivybridge", "k8"},
		Extended: []string{"x86-64-v3", "x86-64-v4", "core-avx2", "haswell", "broadwell", "skylake", "skylake-avx512",
			"cascadelake", "icelake-client", "icelake-server", "alderlake", "sapphirerapids", "znver[1-4]"},
		ExtendedFlags:  []string{"avx2", "bmi1", "bmi2", "fma", "abm", "movbe", "popcnt"},
		Macros:         amd64Macros,
		CharKind:       ctype.CharS,
		WideCharKind:   ctype.Int,
		LongDoubleKind: ctype.Float80,
		VaList: VaList{Tag: "__va_list_tag", InArray: true, Members: []Member{
			{"gp_offset", ctype.UInt}, {"fp_offset", ctype.UInt}, {"overflow_arg_area", ctype.Pointer}, {"reg_save_area", ctype.Pointer},
		}},
		Records:            ByEightbytes,
		ArgumentsBackwards: true,
		UpdatesAreBarriers: true,
		FramePointer:       6,
	}
}
