package target

import "minicc/backend/arm64/asmwords"

// The features of arm64, beyond Armv8.0-A with NEON.
const (
	armCRC = firstARM64Feature << iota
	armAES
	armSHA2
	armSHA3
	armLSE
	armRDMA
	armDotProduct
)

// The generations of processors.
const (
	armCrypto = armAES | armSHA2
	armV81    = armCRC | armLSE | armRDMA
	armV84    = armV81 | armDotProduct
)

var arm64Catalogue = catalogue{
	asm: asmwords.Facts,
	features: []feature{
		{armCRC, "crc", 0, "crc32", "__ARM_FEATURE_CRC32"},
		{armAES, "aes", 0, "aes", "__ARM_FEATURE_AES"},
		{armSHA2, "sha2", 0, "sha2", "__ARM_FEATURE_SHA2"},
		{armSHA3, "sha3", armSHA2, "sha3", "__ARM_FEATURE_SHA3 __ARM_FEATURE_SHA512"},
		{armLSE, "lse", 0, "atomics", "__ARM_FEATURE_ATOMICS"},
		{armRDMA, "rdma", 0, "asimdrdm", "__ARM_FEATURE_QRDMX"},
		{armDotProduct, "dotprod", 0, "asimddp", "__ARM_FEATURE_DOTPROD"},
	},
	aliases: []alias{{"crypto", armCrypto, armCrypto}},
	joint:   []feature{{bit: armCrypto, macros: "__ARM_FEATURE_CRYPTO"}},
	processors: []processor{
		{"armv8-a generic", 0},
		{"armv8.[1-3]-a", armV81},
		{"armv8.[4-9]-a armv8-r armv9*", armV84},
		{"armv8*", 0},
		{"cortex-a3[45] cortex-a5[37] cortex-a7[23]", armCRC},
		{"cortex-a[567]* cortex-x* neoverse-* ampere1*", armV84},
		{"apple-*", armV84 | armCrypto | armSHA3},
	},
	essential:  "fp simd",
	cpuinfoKey: "Features",
	suffixes:   true,
}
