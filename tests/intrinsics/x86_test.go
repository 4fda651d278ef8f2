package intrinsics

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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
		halfDefined: `_mm(256|512)_cast..(128_..256|..._..512)`,
		attribute:   x86Attribute, argument: x86Argument,
		lacks: func(needs string) bool { return x86Attribute(needs) != needs && !hasAVX512(t) },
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
		attribute: x86Attribute, argument: x86Argument,
	}
	s.run(t, toolchain.Target{Target: target.AMD64()})
}

// allOfAVX512 is what gcc needs for the functions that minicc does with AVX2.
const allOfAVX512 = "avx512f,avx512bw,avx512dq,avx512vl,avx512cd,avx512vbmi,avx512vbmi2,avx512ifma,avx512vnni,avx512bitalg,avx512vpopcntdq,avxvnni,vaes,vpclmulqdq,aes,pclmul"

func x86Attribute(needs string) string {
	if matches(`avx512.*|avxvnni|vaes.*|vpclmulqdq.*`, needs) {
		return allOfAVX512
	}
	return needs
}

func hasAVX512(t *testing.T) bool {
	present := strings.Fields(strings.ReplaceAll(toolchain.Read(t, "/proc/cpuinfo"), "_", ""))
	return !slices.ContainsFunc(strings.Split(allOfAVX512, ","), func(name string) bool { return name != "pclmul" && !slices.Contains(present, name) })
}

// x86Argument keeps an argument within what the function is defined for.
func x86Argument(name string, i int, p intrinsic.Param, usual string) string {
	index := 1 + strings.Count(name, "_mask_")
	if matches(`_mm512_i..gather.*`, name) {
		index = 0
	}
	switch name = strings.Replace(name, "scatter", "gather", 1); {
	case strings.Contains(name, "gather") && p.Low != "":
		return "1 << (" + usual + ") % 4"
	case strings.Contains(name, "i64gather") && i == index:
		return "(" + usual + " & 15) - 8"
	case strings.Contains(name, "i32gather") && i == index:
		return "({ typedef int lanes __attribute__((vector_size(sizeof(" + p.Type + ")))); (" + p.Type + ")(((lanes)" + usual + " & 15) - 8); })"
	case matches(`_mm512_reduce_m.._p.`, name): // which of a NaN and a number, or of two zeros, is not specified
		return "({ __auto_type v = " + usual + "; for (int i = 0; i < sizeof v / sizeof v[0]; i++) v[i] = v[i] == v[i] && v[i] ? v[i] : 1; v; })"
	case matches(`__bs[fr].|.*_bsr.i`, name):
		return usual + " | 64"
	case matches(`_mm_prefetch`, name) && p.Low != "":
		return "(" + usual + ") & 3"
	}
	return usual
}

// agreesWithGCC runs a program as gcc -O1 builds it, and as minicc does with each line of flags.
func agreesWithGCC(t *testing.T, source string, builds ...string) {
	amd64, dir := toolchain.Target{Target: target.AMD64()}, t.TempDir()
	gcc, executable := amd64.Tool(t, "gcc"), filepath.Join(dir, "program")
	toolchain.Write(t, dir, "program.c", source)
	toolchain.Run(t, dir, gcc, "-O1", "-frounding-math", "-fno-move-loop-invariants", "-fno-tree-loop-im", "program.c", "-o", executable)
	want := toolchain.Run(t, dir, amd64.Command(t, executable)...)
	for _, flags := range builds {
		minicc.Compile(t, dir, append(strings.Fields(flags), "--target=amd64", "--check=all", "--system-cc="+gcc, "program.c", "-o", executable)...)
		if diff := cmp.Diff(want, toolchain.Run(t, dir, amd64.Command(t, executable)...)); diff != "" {
			t.Errorf("with %s (-gcc +minicc):\n%s", flags, diff)
		}
	}
}

func TestX86Usage(t *testing.T) {
	t.Parallel()
	agreesWithGCC(t, toolchain.Read(t, "testdata/usage.c"), "-O0", "-O2", "-O2 -g -fPIC --libc=system")
}

func TestX86Processor(t *testing.T) {
	t.Parallel()
	program := "#include <stdio.h>\nint main(void) {\n__builtin_cpu_init();\n"
	spelling := strings.NewReplacer("sse4_", "sse4.", "lahf_lm", "lahf_lm", "_", "-") // the first that fits
	for _, f := range intrinsic.Open("ia32").Functions {
		if builtin, name, ok := strings.Cut(f.Name[2:], "__"); ok {
			program += fmt.Sprintf("printf(\"%[2]s %%d\\n\", !!__%[1]s(%[2]q));\n", builtin, spelling.Replace(name))
		}
	}
	agreesWithGCC(t, program+"}\n", "-O1")
}
