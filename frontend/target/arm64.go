package target

import (
	_ "embed"

	"minicc/frontend/ctype"
)

//go:embed arm64.h
var arm64Macros string

// ARM64 returns AArch64 with AAPCS64.
func ARM64() Target {
	return Target{
		Name:                  "arm64",
		CPU:                   "aarch64",
		catalogue:             &arm64Catalogue,
		Macros:                arm64Macros,
		CharKind:              ctype.CharU,
		WideCharKind:          ctype.UInt,
		LongDoubleKind:        ctype.Float128,
		BitIntChunk:           16,
		UnnamedBitFieldsAlign: true,
		VaList: VaList{Tag: "__va_list", Members: []Member{
			{"__stack", ctype.Pointer}, {"__gr_top", ctype.Pointer}, {"__vr_top", ctype.Pointer}, {"__gr_offs", ctype.Int}, {"__vr_offs", ctype.Int},
		}},
		MaxVectorAlign:   16,
		Records:          ByHomogeneity,
		Idioms:           &arm64Idioms,
		BranchProtection: "-mbranch-protection", FullBranchProtection: "standard",
		LandingPadsMacro: "__ARM_FEATURE_BTI_DEFAULT", SignedReturnsMacro: "__ARM_FEATURE_PAC_DEFAULT",
		FramePointer:    29,
		AllInstructions: "-march=all",
	}
}
