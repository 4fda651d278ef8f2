package target

import "minicc/backend/amd64/asmwords"

// The features of amd64, beyond SSE2.
const (
	sse3 Features = 1 << iota
	ssse3
	sse41
	popcnt
	crc32
	sse42
	xsave
	// AVX gives vectors of 32 bytes registers of their own, and so decides how they are passed.
	AVX
	avx2
	// FMA makes an instruction of the function fma.
	FMA
	f16c
	bmi
	bmi2
	lzcnt
	movbe
	adx
	aesni
	pclmul
	sha
	rdrnd
	rdseed
	cx16

	firstARM64Feature
)

// The generations of processors.
const (
	levelV2     = sse42 | cx16
	levelV3     = levelV2 | avx2 | FMA | f16c | bmi | bmi2 | lzcnt | movbe
	westmere    = levelV2 | aesni | pclmul
	sandyBridge = westmere | AVX
	haswell     = levelV3 | westmere | rdrnd
	broadwell   = haswell | adx | rdseed
)

var amd64Catalogue = catalogue{
	asm: asmwords.Facts,
	features: []feature{
		{sse3, "sse3", 0, "pni", "__SSE3__"},
		{ssse3, "ssse3", sse3, "ssse3", "__SSSE3__"},
		{sse41, "sse4.1", ssse3, "sse4_1", "__SSE4_1__"},
		{popcnt, "popcnt", 0, "popcnt", "__POPCNT__"},
		{crc32, "crc32", 0, "sse4_2", "__CRC32__"},
		{sse42, "sse4.2", sse41, "sse4_2", "__SSE4_2__"},
		{xsave, "xsave", 0, "xsave", "__XSAVE__"},
		{AVX, "avx", sse42 | xsave, "avx", "__AVX__"},
		{avx2, "avx2", AVX, "avx2", "__AVX2__"},
		{FMA, "fma", AVX, "fma", "__FMA__ __FP_FAST_FMA __FP_FAST_FMAF"},
		{f16c, "f16c", AVX, "f16c", "__F16C__"},
		{bmi, "bmi", 0, "bmi1", "__BMI__"},
		{bmi2, "bmi2", 0, "bmi2", "__BMI2__"},
		{lzcnt, "lzcnt", 0, "abm", "__LZCNT__"},
		{movbe, "movbe", 0, "movbe", "__MOVBE__"},
		{adx, "adx", 0, "adx", "__ADX__"},
		{aesni, "aes", 0, "aes", "__AES__"},
		{pclmul, "pclmul", 0, "pclmulqdq", "__PCLMUL__"},
		{sha, "sha", 0, "sha_ni", "__SHA__"},
		{rdrnd, "rdrnd", 0, "rdrand", "__RDRND__"},
		{rdseed, "rdseed", 0, "rdseed", "__RDSEED__"},
		{cx16, "cx16", 0, "cx16", ""},
	},
	aliases: []alias{
		{"sse4", sse42, sse41},
		{"abm", lzcnt | popcnt, lzcnt},
		{"avx512* avx10* avxvnni* avxifma avxneconvert", avx2 | FMA | f16c, 0},
		{"vaes", avx2 | aesni, 0},
		{"vpclmulqdq", avx2 | pclmul, 0},
		{"fma4 xop", AVX, 0},
		{"sse4a", sse3, 0},
		{"xsave?*", xsave, 0},
		{"gfni sha512 sm3 sm4 amx-* evex512 3dnow 3dnowa prfchw prefetchwt1 clflushopt clwb clzero cldemote fsgsbase rdpid " +
			"rtm hle tbm lwp mwait mwaitx pku sgx shstk sahf waitpkg serialize movdiri movdir64b mmx fxsr", 0, 0},
	},
	processors: []processor{
		{"x86-64 k8 opteron athlon64 athlon-fx", 0},
		{"nocona k8-sse3 opteron-sse3 athlon64-sse3", sse3},
		{"amdfam10 barcelona", sse3 | popcnt | lzcnt | cx16},
		{"core2", ssse3 | cx16},
		{"atom bonnell", ssse3 | cx16 | movbe},
		{"x86-64-v2 nehalem corei7", levelV2},
		{"westmere", westmere},
		{"silvermont slm", westmere | movbe | rdrnd},
		{"goldmont goldmont-plus tremont", westmere | movbe | rdrnd | rdseed | sha | xsave},
		{"sandybridge corei7-avx", sandyBridge},
		{"ivybridge core-avx-i", sandyBridge | f16c | rdrnd},
		{"bdver1", sandyBridge | lzcnt},
		{"btver2", sandyBridge | lzcnt | f16c | bmi | movbe},
		{"bdver[23]", sandyBridge | lzcnt | f16c | bmi | FMA},
		{"x86-64-v[34]", levelV3},
		{"haswell core-avx2 bdver4", haswell},
		{"broadwell skylake skylake-avx512 cascadelake cooperlake knl knm", broadwell},
		{"cannonlake icelake-* tigerlake rocketlake alderlake raptorlake meteorlake arrowlake lunarlake " +
			"sapphirerapids emeraldrapids graniterapids sierraforest znver[1-5]", broadwell | sha},
	},
	host: sse42, companions: popcnt | crc32,
	essential:  "sse sse2 80387",
	cpuinfoKey: "flags",
}
