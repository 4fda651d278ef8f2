package target

import (
	_ "embed"

	"minicc/frontend/ctype"
)

//go:embed amd64.h
var amd64Macros string

// AMD64 returns x86-64 with the System V psABI.
func AMD64() Target {
	return Target{
		Name:            "amd64",
		CPU:             "x86_64",
		catalogue:       &amd64Catalogue,
		Builtins:        "ia32",
		builtinPrefixes: []string{"__builtin_ia32_", "__builtin_cpu_"},
		Macros:          amd64Macros,
		CharKind:        ctype.CharS,
		WideCharKind:    ctype.Int,
		LongDoubleKind:  ctype.Float80,
		BitIntChunk:     8,
		VaList: VaList{Tag: "__va_list_tag", InArray: true, Members: []Member{
			{"gp_offset", ctype.UInt}, {"fp_offset", ctype.UInt}, {"overflow_arg_area", ctype.Pointer}, {"reg_save_area", ctype.Pointer},
		}},
		MaxVectorAlign:     1 << 28,
		WideVectors:        AVX,
		Records:            ByEightbytes,
		ArgumentsBackwards: true,
		UpdatesAreBarriers: true,
		Idioms:             &amd64Idioms,
		BranchProtection:   "-fcf-protection", FullBranchProtection: "full",
		FramePointer: 6,
	}
}
