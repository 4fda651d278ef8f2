package cmdline

import (
	"os"
	"runtime"
	"slices"
	"strings"
)

func hostTarget() Target {
	if runtime.GOARCH == "arm64" {
		return Target{Arch: "arm64"}
	}
	return Target{Arch: "amd64"}
}

// setTarget reads an architecture's name, or a triple such as aarch64-unknown-linux-gnu.
func (p *parser) setTarget(name string) {
	parts := strings.Split(strings.TrimPrefix(strings.Replace(name, "x86-64", "x86_64", 1), "linux/"), "-")
	isLinux := len(parts) == 1 || slices.Contains(parts, "linux") && !strings.HasSuffix(name, "32")
	switch arch := parts[0]; {
	case isLinux && (arch == "amd64" || arch == "x86_64"):
		p.Target.Arch = "amd64"
	case isLinux && (arch == "arm64" || arch == "aarch64"):
		p.Target.Arch = "arm64"
	default:
		p.failf("--target=%s: minicc compiles for Linux on amd64 (x86_64) and arm64 (aarch64)", name)
	}
}

// machineFlag reads a flag of the -m family, given without the "-m".
func (p *parser) machineFlag(flag string) {
	name, value, _ := strings.Cut(flag, "=")
	extension, isForbidden := strings.CutPrefix(name, "no-")
	switch {
	case name == "arch":
		p.march = value
	case slices.Contains([]string{"sse3", "ssse3", "sse4", "sse4.1", "sse4.2", "popcnt", "avx", "avx2", "fma", "bmi", "bmi2", "lzcnt", "movbe"}, extension):
		// The parts of x86-64-v3. Permitting one obliges minicc to nothing; forbidding one rules out all.
		p.forbidsV3 = p.forbidsV3 || isForbidden
	case slices.Contains([]string{"aes", "pclmul", "sha", "f16c", "cx16", "adx", "rdrnd", "crc32"}, extension), strings.HasPrefix(extension, "avx512"):
		// Instructions that minicc never uses.
	case slices.Contains([]string{"tune", "cpu", "branch-protection", "omit-leaf-frame-pointer", "outline-atomics", "prefer-vector-width"}, extension):
		// Tuning and hardening.
	case !slices.Contains([]string{"64", "little-endian", "mmx", "sse", "sse2", "fpmath=sse", "abi=lp64", "abi=sysv", "cmodel=small"}, flag):
		p.failf("-m%s is not supported", flag)
	}
}

func (p *parser) applyMarch() {
	hasAVX2 := []string{"x86-64-v3", "x86-64-v4", "core-avx2", "haswell", "broadwell", "skylake", "skylake-avx512",
		"cascadelake", "icelake-client", "icelake-server", "alderlake", "sapphirerapids", "znver1", "znver2", "znver3", "znver4"}
	lacksAVX2 := []string{"x86-64", "x86-64-v2", "nocona", "core2", "nehalem", "corei7", "westmere", "sandybridge", "ivybridge", "k8"}
	switch isAMD64 := p.Target.Arch == "amd64"; {
	case p.march == "":
	case p.march == "native":
		p.Target.AVX2 = isAMD64 && !p.forbidsV3 && hostHasAVX2()
	case isAMD64 && slices.Contains(hasAVX2, p.march):
		p.Target.AVX2 = !p.forbidsV3
	case isAMD64 && slices.Contains(lacksAVX2, p.march), !isAMD64 && (strings.HasPrefix(p.march, "armv8") || strings.HasPrefix(p.march, "armv9")):
	default:
		p.failf("-march=%s is not known for %s; amd64 has x86-64, x86-64-v3 and native, and arm64 has armv8-a", p.march, p.Target.Arch)
	}
}

// hostHasAVX2 reports whether this machine runs x86-64-v3 code. Package cpu
// would know too, but it asks the processor at the start of every run.
func hostHasAVX2() bool {
	info, _ := os.ReadFile("/proc/cpuinfo")
	_, flags, _ := strings.Cut(string(info), "\nflags")
	flags, _, _ = strings.Cut(flags, "\n")
	present := strings.Fields(flags)
	for _, needed := range []string{"avx2", "bmi1", "bmi2", "fma", "abm", "movbe", "popcnt"} {
		if !slices.Contains(present, needed) {
			return false
		}
	}
	return true
}
