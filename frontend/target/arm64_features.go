package target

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
	features: []feature{
		{armCRC, "crc", 0, "crc32", ""},
		{armAES, "aes", 0, "aes", ""},
		{armSHA2, "sha2", 0, "sha2", ""},
		{armSHA3, "sha3", armSHA2, "sha3", ""},
		{armLSE, "lse", 0, "atomics", ""},
		{armRDMA, "rdma", 0, "asimdrdm", ""},
		{armDotProduct, "dotprod", 0, "asimddp", ""},
	},
	aliases: []alias{{"crypto", armCrypto, armCrypto}},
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
