package intrinsics

import (
	"strings"
	"testing"

	"minicc/frontend/intrinsic"
	"minicc/frontend/target"
	"minicc/tests/toolchain"
)

func TestX86(t *testing.T) {
	t.Parallel()
	s := suite{
		table: "x86", prelude: "#include <x86intrin.h>\n",
		builds: []build{{"-O0", ""}, {"-O2", ""}, {"-O2 -mavx", "avx"}, {"-O2 -march=x86-64-v3", "arch=x86-64-v3"}},
		// tests/programs has those with state. The casts are Intel's, and not in gcc 12.
		skipped:      `.*(undefined|_rdtsc|_rdpmc|_rdrand|_rdseed|_monitor|_mwait|_setcsr|_getcsr|_MM_|_xgetbv|xsave|xrstor).*|_cast.*`,
		anySingleNaN: `.*_(h?add|mul|dp|fn?m(add|sub)+)_[ps]s`, anyDoubleNaN: `.*_(h?add|mul|dp|fn?m(add|sub)+)_[ps]d`,
		halfDefined: `_mm256_cast..128_..256`,
		attribute:   func(needs string) string { return needs }, argument: x86Argument,
	}
	s.run(t, toolchain.Target{Target: target.AMD64()})
}

func TestX86Builtins(t *testing.T) {
	t.Parallel()
	s := suite{
		table: "ia32", builds: []build{{"-O2", ""}},
		prelude: "#define VECTOR(name, lane) typedef lane name __attribute__((vector_size(16)));\n" +
			"VECTOR(i64x2, i64) VECTOR(f32x4, f32) VECTOR(f64x2, f64)\n",
		skipped:   `__builtin_cpu_.*|.*_(rdtsc|rdrand|rdseed|..mxcsr|xgetbv).*`,
		attribute: func(needs string) string { return needs }, argument: x86Argument,
	}
	s.run(t, toolchain.Target{Target: target.AMD64()})
}

// x86Argument keeps an argument within what the function is defined for.
func x86Argument(name string, i int, p intrinsic.Param, usual string) string {
	switch isIndex := i == 1+strings.Count(name, "_mask_"); {
	case strings.Contains(name, "gather") && p.Low != "":
		return "1 << (" + usual + ") % 4"
	case strings.Contains(name, "i64gather") && isIndex:
		return "(" + usual + " & 15) - 8"
	case strings.Contains(name, "i32gather") && isIndex:
		return "({ typedef int lanes __attribute__((vector_size(sizeof(" + p.Type + ")))); (" + p.Type + ")(((lanes)" + usual + " & 15) - 8); })"
	case matches(`__bs[fr].|.*_bsr.i`, name):
		return usual + " | 64"
	case matches(`_mm_prefetch`, name) && p.Low != "":
		return "(" + usual + ") & 3"
	}
	return usual
}
