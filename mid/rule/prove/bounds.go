package main

import (
	"fmt"
	"slices"
)

// bound says how far some claims are proved: at types of at most so many bits, and perhaps only in miniature formats of floats.
type bound struct {
	bits        int64
	isMiniature bool
	claims      []string
}

// bounds has all that z3 cannot prove in full. docs/rules.md lists the same.
func bounds() []bound {
	return []bound{
		{64, true, []string{"simplify/single-unary", "simplify/single-binary", "flags/commutative-add", "flags/commutative-mul"}},
		{8, false, []string{"bits/mul", "bits/divu", "bits/remu", "arm64/field-and"}},
		{16, false, []string{
			"arm64/mul-add-shift", "arm64/joined",
			"arm64/field-shl", "arm64/field-across", "arm64/field-shru", "arm64/field-shrs", "arm64/field-trunc",
		}},
		{32, false, []string{"simplify/fdiv-power", "divide/divu-short", "flags/signed-stof", "flags/signed-utof", "amd64/step-down", "amd64/step-up"}},
		{0, false, []string{"flags/commutative-muladd", "amd64/rounded"}},
	}
}

func boundOf(claim string) bound {
	for _, b := range bounds() {
		if slices.Contains(b.claims, claim) {
			return b
		}
	}
	return bound{bits: 128}
}

func (b bound) String() string {
	if b.isMiniature {
		return "for all integers, but for miniature floats"
	} else if b.bits == 0 {
		return "not at all"
	}
	return fmt.Sprintf("up to %d bits", b.bits)
}
