package cmdline

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/emit"
	"minicc/backend/obj"
	"minicc/frontend/cpp"
	"minicc/ilgen"
)

// hardeningFlags holds what depends on the target, or on other flags.
type hardeningFlags struct {
	all bool // -fhardened
	pie bool // unless another flag says what kind of file to link
	// given holds the last value of each flag that -fhardened would set, or that only one target has.
	given map[string]string
}

func (h *hardeningFlags) give(name, value string) {
	if h.given == nil {
		h.given = map[string]string{}
	}
	h.given[name] = value
}

// hardeningFlag reads a flag of the -f family, and reports whether it is about protection.
func (p *parser) hardeningFlag(flag, name, value string, on bool) bool {
	switch name {
	case "hardened":
		p.hardening.all = on
	case "stack-protector", "stack-protector-explicit", "stack-protector-strong", "stack-protector-all":
		if !on {
			name = "none"
		}
		p.hardening.give("-fstack-protector", name)
	case "stack-clash-protection", "stack-check":
		p.hardening.give("-fstack-clash-protection", strconv.FormatBool(on && value != "no"))
	case "trivial-auto-var-init":
		p.checkValue(flag, value, "uninitialized", "zero", "pattern")
		p.hardening.give("-f"+name, value)
	case "cf-protection":
		if value = cmp.Or(value, "full"); !on {
			value = "none"
		}
		p.checkValue(flag, value, "full", "branch", "return", "none", "check")
		p.hardening.give("-f"+name, value)
	case "zero-call-used-regs":
		p.setWipe(flag, value)
	case "sanitize-trap", "sanitize-undefined-trap-on-error", "sanitize-address-use-after-scope",
		"harden-compares", "harden-conditional-branches", "harden-control-flow-redundancy", "strub", "vtable-verify", "stack-limit-register", "stack-limit-symbol":
		if on {
			p.noteUnprotected("-f" + flag)
		}
	case "zero-init-padding-bits", "trampoline-impl": // an initialiser always clears the padding, and no code is on the stack
	case "strict-flex-arrays":
		if on && value != "0" {
			p.notef("-f%s has no effect: an array at the end of a struct may have any length", flag)
		}
	default:
		return false
	}
	return true
}

// hardeningMachineFlag is hardeningFlag for the -m family.
func (p *parser) hardeningMachineFlag(flag, name, value string) bool {
	name, off := strings.CutPrefix(name, "no-")
	switch name {
	case "branch-protection":
		p.hardening.give("-m"+name, value)
	case "sign-return-address":
		p.hardening.give("-mbranch-protection", cmp.Or(map[string]string{"non-leaf": "pac-ret", "all": "pac-ret+leaf"}[value], value))
	case "cet-switch": // a jump table always leads to landing pads
	case "indirect-branch", "function-return", "indirect-branch-register", "indirect-branch-cs-prefix", "harden-sls", "retpoline", "lvi-hardening", "lvi-cfi",
		"speculative-load-hardening", "track-speculation", "manual-endbr", "shstk":
		if !off && value != "keep" && value != "none" {
			p.noteUnprotected("-m" + flag)
		}
	case "stack-protector-guard", "stack-protector-guard-reg", "stack-protector-guard-offset", "stack-protector-guard-symbol":
		p.hardening.give("-m"+name, value)
	default:
		return false
	}
	return true
}

func (p *parser) noteUnprotected(flag string) {
	p.notef("%s has no effect: minicc does not have that protection", flag)
}

func (p *parser) setWipe(flag, value string) {
	p.checkValue(flag, value, "skip", "used-gpr-arg", "used-gpr", "used-arg", "used", "all-gpr-arg", "all-gpr", "all-arg", "all")
	p.hardening.give("-fzero-call-used-regs", value)
	has := func(word string) bool { return strings.Contains(value, word) }
	p.Hardening.Wipe = emit.Wipe{Ints: !has("skip"), Floats: !has("skip") && !has("gpr"), OnlyUsed: has("used"), OnlyArguments: has("arg")}
}

// specs takes the files of gcc's specs that Debian's and Fedora's build flags name. It knows them by name, and reads none.
func (p *parser) specs(file string) {
	switch path.Base(file) {
	case "pie-compile.specs", "redhat-hardened-cc1":
		p.CPP.PIE = true
	case "pie-link.specs", "redhat-hardened-ld":
		p.hardening.pie = true
	case "no-pie-compile.specs", "no-pie-link.specs", "redhat-hardened-ld-errors", "redhat-annobin-cc1", "redhat-package-notes": // these protect nothing
	default:
		p.failf("-specs=%s is not supported: minicc does not read the specs of gcc", file)
	}
}

// parameter reads the value of --param. The others tune gcc's optimiser.
func (p *parser) parameter(setting string) {
	if size, ok := strings.CutPrefix(setting, "ssp-buffer-size="); ok {
		if p.Lower.LeastBuffer, _ = strconv.ParseInt(size, 10, 64); p.Lower.LeastBuffer < 1 {
			p.failf("--param=%s: expected a number of at least 1", setting)
		}
	}
}

// settleHardening turns the flags into options, and into the macros that tell of them.
func (p *parser) settleHardening() {
	fortifies := p.settleFortification()
	if p.hardening.all {
		p.hardenByDefault()
	}
	if p.hardening.pie && p.Stage == Executable && !slices.ContainsFunc(p.Inputs, choosesKindOfFile) {
		p.Inputs = slices.Insert(p.Inputs, 0, Input{LinkFlag, "-pie"})
	}
	given, h := p.hardening.given, &p.Hardening
	p.settleProtector(given["-fstack-protector"])
	h.ProbesStack = given["-fstack-clash-protection"] == "true"
	switch given["-ftrivial-auto-var-init"] {
	case "zero":
		p.Lower.Prefill, p.CPP.Prefills = ilgen.PrefillZero, true
	case "pattern":
		p.Lower.Prefill, p.CPP.Prefills = ilgen.PrefillPattern, true
	}
	for _, flag := range [...]string{"-fcf-protection", "-mbranch-protection"} {
		switch value, ok := given[flag]; {
		case !ok || value == "none":
		case flag != p.Target.BranchProtection:
			p.notef("%s has no effect on %s, whose flag is %s", flag, p.Target.Name, p.Target.BranchProtection)
		case flag == "-fcf-protection":
			p.protectControlFlow(value)
		default:
			p.protectBranches(value)
		}
	}
	p.CPP.LandingPads, p.CPP.GuardedReturns = h.Features&obj.LandingPads != 0, h.Features&obj.GuardedReturns != 0
	p.ChecksHeap = fortifies || *h != emit.Hardening{} || p.CPP.Prefills
}

// predefine defines a macro before those of the command line.
func (p *parser) predefine(text string) {
	p.CPP.Defines = slices.Insert(p.CPP.Defines, 0, cpp.Define{Text: text})
}

// settleFortification reports whether the command line leaves _FORTIFY_SOURCE defined as other than 0.
func (p *parser) settleFortification() (on bool) {
	isMentioned := false
	for _, d := range p.CPP.Defines {
		if name, level, _ := strings.Cut(d.Text, "="); name == "_FORTIFY_SOURCE" {
			isMentioned, on = true, !d.Undefine && level != "0"
		}
	}
	if p.hardening.all && !isMentioned {
		p.predefine("_FORTIFY_SOURCE=3")
		on = true
	}
	switch { // glibc checks only if it is told that the code is optimised, which by default it is
	case !on || !p.CPP.SystemLibc:
	case !p.Optimise:
		p.notef("_FORTIFY_SOURCE has no effect under -O0: the system's headers ignore it")
	case p.CPP.Level == "":
		p.CPP.Level = "2"
	}
	return on
}

// hardenByDefault gives the flags that -fhardened stands for, unless the command line has others in their place.
func (p *parser) hardenByDefault() {
	defaults := map[string]string{"-fstack-protector": "stack-protector-strong", "-fstack-clash-protection": "true", "-ftrivial-auto-var-init": "zero"}
	defaults[p.Target.BranchProtection] = p.Target.FullBranchProtection
	for flag, value := range defaults {
		p.hardening.give(flag, cmp.Or(p.hardening.given[flag], value))
	}
	if p.hardening.pie = true; p.Stage == Executable {
		p.Inputs = append([]Input{{LinkerOption, "-z"}, {LinkerOption, "relro"}, {LinkerOption, "-z"}, {LinkerOption, "now"}}, p.Inputs...)
	}
}

func choosesKindOfFile(in Input) bool {
	return in.Kind == LinkFlag && slices.Contains([]string{"-static", "-static-pie", "-shared", "-pie", "-no-pie", "-r", "-nostdlib"}, in.Text)
}

func (p *parser) settleProtector(flag string) {
	level, macro := emit.ProtectNone, ""
	switch flag {
	case "stack-protector":
		level, macro = emit.ProtectBuffers, "__SSP__=1"
	case "stack-protector-all":
		level, macro = emit.ProtectAll, "__SSP_ALL__=2"
	case "stack-protector-strong":
		level, macro = emit.ProtectStrong, "__SSP_STRONG__=3"
	case "stack-protector-explicit":
		level, macro = emit.ProtectMarked, "__SSP_EXPLICIT__=4"
	default:
		p.Lower.LeastBuffer = 0
		return
	}
	const usualLeastBuffer = 8
	p.Hardening.Protector, p.Lower.LeastBuffer = level, cmp.Or(p.Lower.LeastBuffer, usualLeastBuffer)
	p.predefine(macro)
	for _, detail := range [...]string{"", "-reg", "-offset", "-symbol"} {
		if _, ok := p.hardening.given["-mstack-protector-guard"+detail]; ok {
			p.notef("-mstack-protector-guard%s has no effect: the canary's secret is where glibc keeps it", detail)
		}
	}
}

// protectControlFlow carries out -fcf-protection.
func (p *parser) protectControlFlow(value string) {
	features := map[string]obj.Features{"branch": obj.LandingPads, "return": obj.GuardedReturns, "full": obj.LandingPads | obj.GuardedReturns}[value]
	if p.Hardening.Features = features; features != 0 {
		p.predefine("__CET__=" + strconv.Itoa(int(features)))
	}
}

// protectBranches carries out -mbranch-protection.
func (p *parser) protectBranches(value string) {
	h := &p.Hardening
	for word := range strings.SplitSeq(value, "+") {
		switch signs := h.Features&obj.GuardedReturns != 0; {
		case value == "standard":
			h.Features = obj.LandingPads | obj.GuardedReturns
		case word == "bti":
			h.Features |= obj.LandingPads
		case word == "pac-ret":
			h.Features |= obj.GuardedReturns
		case word == "leaf" && signs:
			h.SignsLeaves = true
		case word == "b-key" && signs:
			p.notef("b-key has no effect: return addresses are signed with the key A")
		case word == "gcs" || word == "pc" && signs:
			p.noteUnprotected("-mbranch-protection=" + word)
		default:
			p.failf("-mbranch-protection=%s is not supported: the choices are none, standard, bti, pac-ret, pac-ret+leaf, and bti+ before the last two", value)
		}
	}
	if h.Features&obj.LandingPads != 0 {
		p.predefine(p.Target.LandingPadsMacro + "=1")
	}
	if h.SignsLeaves {
		p.predefine(p.Target.SignedReturnsMacro + "=5")
	} else if h.Features&obj.GuardedReturns != 0 {
		p.predefine(p.Target.SignedReturnsMacro + "=1")
	}
}
