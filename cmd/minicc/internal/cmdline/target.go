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
			p.Target = t
			return
		}
		names = append(names, t.Name+" ("+t.CPU+")")
	}
	p.failf("--target=%s: minicc compiles for Linux on %s", name, strings.Join(names, " and "))
}

// machineFlag reads a flag of the -m family, given without the "-m".
func (p *parser) machineFlag(flag string) {
	name, value, _ := strings.Cut(flag, "=")
	feature, isForbidden := strings.CutPrefix(name, "no-")
	switch {
	case p.hardeningMachineFlag(flag, name, value):
	case name == "arch":
		p.march = value
	case name == "cpu":
		p.mcpu = value
	case name == flag && target.HasFlag(feature, !isForbidden):
		p.featureFlags = append(p.featureFlags, flag)
	case slices.Contains([]string{"tune", "omit-leaf-frame-pointer", "outline-atomics", "prefer-vector-width", "vzeroupper",
		"tls-dialect", "accumulate-outgoing-args", "ieee-fp", "inline-all-stringops", "avx256-split-unaligned-load", "avx256-split-unaligned-store"}, feature):
		// Tuning.
	case !slices.Contains([]string{"64", "little-endian", "fpmath=sse", "abi=lp64", "abi=sysv", "cmodel=small"}, flag):
		p.failf("-m%s is not supported", flag)
	}
}

// chooseFeatures takes those of the processor, and then applies the flags for single features, wherever they stood.
func (p *parser) chooseFeatures() {
	t := &p.Target
	if p.march != "" {
		var err error
		if t.Features, err = t.Processor(p.march, readCPUInfo); err != nil {
			p.failf("-march=%s: %v", p.march, err)
		}
	} else if p.mcpu != "" && t.NamesFeaturesBySuffix() { // elsewhere it only tunes
		t.Features, _ = t.Processor(p.mcpu, readCPUInfo) // one that is not known has the baseline
	}
	for _, flag := range p.featureFlags {
		name, off := strings.CutPrefix(flag, "no-")
		t.Features, _ = t.Switch(t.Features, name, !off) // a flag of another target changes nothing
	}
}

// readCPUInfo describes this machine. Package cpu would know too, but it asks the processor at the start of every run.
func readCPUInfo() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // without it, the processor has the baseline
	return string(info)
}
