package cmdline

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"minicc/ilgen"
)

// LTO is what -flto and -fno-lto ask for.
type LTO struct {
	Stores  bool // objects are to carry their IL
	Ignores bool // a link is to use only machine code
	// Flags stand for the options that act on IL after ilgen, and are stored with it. Options that only
	// ilgen obeys are in the IL itself. Each later release must take these flags.
	Flags []string
}

// Flags of [LTO.Flags] that need not keep two objects apart.
const (
	FlagPIC       = "-fPIC"
	FlagMathErrno = "-fmath-errno"
)

// ltoFlag reads -flto. The value would tell gcc or clang how to share out the work.
func (p *parser) ltoFlag(flag, value string, on bool) {
	if jobs, err := strconv.Atoi(value); value != "" && (err != nil || jobs < 0) {
		p.checkValue(flag, value, "auto", "jobserver", "full", "thin", "a number")
	}
	p.LTO.Stores, p.LTO.Ignores = on, !on
}

// WhyNoIL returns the reason why no object that is compiled with these options can carry its IL, or "".
func (o *Options) WhyNoIL() string {
	switch {
	case !o.Optimise:
		return "it is compiled with -O0"
	case o.CPP.Describe:
		return "IL has no text for the types and variables that -g describes; -g1 needs none"
	}
	return ""
}

// codeFlags returns [LTO.Flags], once all options are settled.
func (p *parser) codeFlags() (flags []string) {
	add := func(holds bool, flag string) {
		if holds {
			flags = append(flags, flag)
		}
	}
	given := p.hardening.given
	add(strings.HasPrefix(given["-fstack-protector"], "stack-"), "-f"+given["-fstack-protector"])
	add(p.Hardening.ProbesStack, "-fstack-clash-protection")
	add(p.Hardening.Features != 0, p.Target.BranchProtection+"="+given[p.Target.BranchProtection])
	add(p.Hardening.Wipe.Ints, "-fzero-call-used-regs="+given["-fzero-call-used-regs"])
	add(p.FramePointer, "-fno-omit-frame-pointer")
	add(p.FuseMultiplyAdd, "-ffp-contract=fast")
	add(p.Lower.PIC, FlagPIC)
	add(p.Lower.MathErrno == ilgen.MathErrnoOn, FlagMathErrno)
	add(p.Debug && p.DebugVersion != 0, "-gdwarf-"+strconv.Itoa(p.DebugVersion))
	add(p.Debug, "-g1")
	for _, pass := range slices.Sorted(maps.Keys(p.DisabledPasses)) {
		add(p.DisabledPasses[pass], "-fno-"+pass)
	}
	return flags
}
