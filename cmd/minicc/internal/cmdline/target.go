package cmdline

import (
	"os"
	"slices"
	"strings"

	"minicc/frontend/target"
)

// setTarget reads an architecture's name, or a triple such as aarch64-unknown-linux-gnu.
func (p *parser) setTarget(name string) {
	var names []string
	for _, t := range target.All() {
		spelt := strings.Replace(name, strings.ReplaceAll(t.CPU, "_", "-"), t.CPU, 1)
		parts := strings.Split(strings.TrimPrefix(spelt, "linux/"), "-")
		isLinux := len(parts) == 1 || slices.Contains(parts, "linux") && !strings.HasSuffix(name, "32")
		if isLinux && (parts[0] == t.Name || parts[0] == t.CPU) {
			p.Target.Target = t
			return
		}
		names = append(names, t.Name+" ("+t.CPU+")")
	}
	p.failf("--target=%s: minicc compiles for Linux on %s", name, strings.Join(names, " and "))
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
	if p.march == "" {
		return
	}
	t := &p.Target
	switch extended, known := t.Processor(p.march); {
	case p.march == "native":
		t.UsesExtended = !p.forbidsV3 && hostHas(t.ExtendedFlags)
	case known:
		t.UsesExtended = !p.forbidsV3 && extended
	default:
		usual := slices.Concat(t.Baseline[:1], t.Extended[:min(1, len(t.Extended))])
		p.failf("-march=%s is not known for %s, which has %s and native", p.march, t.Name, strings.Join(usual, ", "))
	}
}

// hostHas reports whether there are instructions, and this machine has them all. Package cpu
// would know too, but it asks the processor at the start of every run.
func hostHas(instructions []string) bool {
	info, _ := os.ReadFile("/proc/cpuinfo")
	_, flags, _ := strings.Cut(string(info), "\nflags")
	flags, _, _ = strings.Cut(flags, "\n")
	present := strings.Fields(flags)
	return len(instructions) > 0 && !slices.ContainsFunc(instructions, func(needed string) bool { return !slices.Contains(present, needed) })
}
