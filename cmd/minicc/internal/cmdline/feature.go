package cmdline

import (
	"slices"
	"strings"

	"minicc/frontend/cpp"
	"minicc/frontend/tree"
	"minicc/ilgen"
)

// featureFlag reads a flag of the -f family, given without the "-f".
func (p *parser) featureFlag(flag string) {
	name, off := strings.CutPrefix(flag, "no-")
	name, value, _ := strings.Cut(name, "=")
	switch on := !off; name {
	case "syntax-only":
		p.stopAt(Checked)
	case "wrapv":
		p.Lower.Wrapv = on
	case "strict-overflow":
		p.Lower.Wrapv = off
	case "strict-aliasing":
		p.Lower.NoStrictAliasing = off
	case "signed-char", "unsigned-char":
		if p.charSign = "unsigned"; on == (name == "signed-char") {
			p.charSign = "signed"
		}
	case "builtin":
		p.Lower.NoBuiltin = off
	case "freestanding", "hosted":
		p.CPP.Freestanding = on == (name == "freestanding")
		p.Lower.NoBuiltin = p.CPP.Freestanding
	case "signed-bitfields":
		if off {
			p.otherFeatureFlag(flag, "unsigned-bitfields", true)
		}
	case "whole-program":
		p.WholeProgram = on
	case "common":
		p.Lower.Common = on
	case "gnu89-inline":
		p.CPP.GNU89Inline = on
	case "math-errno":
		if p.Lower.MathErrno = ilgen.MathErrnoOff; on {
			p.Lower.MathErrno = ilgen.MathErrnoOn
		}
	case "trapping-math":
		p.CPP.TrappingMath = on
	case "rounding-math":
		p.CPP.RoundingMath = on
	case "signaling-nans":
		p.CPP.SignallingNaNs = on
	case "PIC", "pic":
		p.CPP.PIC = on
	case "omit-frame-pointer":
		p.FramePointer = off
	case "visibility":
		p.checkValue(flag, value, "default", "hidden", "protected", "internal")
		p.Lower.Visibility = tree.VisibilityNamed(value)
	case "tls-model":
		p.checkValue(flag, value, "global-dynamic", "local-dynamic", "initial-exec", "local-exec")
		p.Lower.StaticTLS = strings.HasSuffix(value, "-exec")
	case "fp-contract":
		p.checkValue(flag, value, "off", "on", "fast")
		p.FuseMultiplyAdd = value == "fast"
	case "diagnostics-color", "color-diagnostics":
		p.setColour(flag, value, on)
	case "file-prefix-map", "macro-prefix-map", "debug-prefix-map":
		p.addPrefixMapping(name, value)
	case "use-ld":
		p.Inputs = append(p.Inputs, Input{LinkFlag, "-f" + flag})
	case "input-charset", "exec-charset":
		p.checkValue(flag, strings.ToUpper(value), "UTF-8", "UTF8")
	default:
		p.otherFeatureFlag(flag, name, on)
	}
}

func (p *parser) otherFeatureFlag(flag, name string, on bool) {
	pass := name
	switch name {
	case "inline-functions":
		pass = "inline"
	case "optimize-sibling-calls":
		pass = "sibling-calls"
	case "unswitch-loops":
		pass = "unswitch"
	case "unroll-loops":
		pass = "unroll"
	case "tree-vectorize", "tree-loop-vectorize", "vectorize":
		pass = "vectorise"
	}
	switch function, isBuiltin := strings.CutPrefix(name, "builtin-"); {
	case slices.Contains(p.passes, pass):
		p.DisabledPasses[pass] = !on
	case isBuiltin && !on:
		p.Lower.NoBuiltinNames = append(p.Lower.NoBuiltinNames, function)
	case changesMeaning(name):
		if on {
			p.failf("-f%s is not supported, and ignoring it would change what the program does", flag)
		}
	case pass == name && !isHarmless(name):
		p.failf("%w", unknownFlag("-f"+flag))
	}
}

func (p *parser) checkValue(flag, value string, choices ...string) {
	if !slices.Contains(choices, value) {
		p.failf("-f%s is not supported: the choices are %s", flag, strings.Join(choices, ", "))
	}
}

func (p *parser) setColour(flag, when string, on bool) {
	switch {
	case !on:
		p.Colour = "never"
	case when == "":
		p.Colour = "always"
	default:
		p.checkValue(flag, when, "always", "never", "auto")
		p.Colour = when
	}
}

func (p *parser) addPrefixMapping(name, value string) {
	from, to, ok := strings.Cut(value, "=")
	if !ok {
		p.failf("-f%s needs OLD=NEW", name)
	}
	if name != "debug-prefix-map" {
		p.CPP.FilePrefixMap = append(p.CPP.FilePrefixMap, cpp.PrefixMapping{From: from, To: to})
	}
	if name != "macro-prefix-map" {
		p.DebugPrefixMap = append(p.DebugPrefixMap, cpp.PrefixMapping{From: from, To: to})
	}
}

// changesMeaning reports whether -fNAME asks for behaviour that minicc lacks. Its opposite is the default.
func changesMeaning(name string) bool {
	switch name {
	case "trapv", "short-enums", "short-wchar", "pack-struct", "unsigned-bitfields", "single-precision-constant",
		"non-call-exceptions", "ms-extensions", "plan9-extensions", "openmp", "openacc",
		"sanitize", "profile-arcs", "profile-generate", "test-coverage", "instrument-functions", "split-stack",
		"pcc-struct-return", "leading-underscore", "trivial-auto-var-init":
		return true
	}
	return false
}

// isHarmless reports whether -fNAME and -fno-NAME only steer gcc's optimiser or its
// messages, permit something, or harden code that is correct without it.
func isHarmless(name string) bool {
	switch name {
	case "PIE", "pie", "plt", "semantic-interposition", "function-sections", "data-sections", "ident", "verbose-asm",
		"exceptions", "unwind-tables", "asynchronous-unwind-tables", "dwarf2-cfi-asm",
		"fast-math", "unsafe-math-optimizations", "finite-math-only", "associative-math", "reciprocal-math",
		"signed-zeros", "excess-precision", "float-store", "cx-limited-range",
		"delete-null-pointer-checks", "wrapv-pointer", "strict-flex-arrays", "aggressive-loop-optimizations",
		"cf-protection", "stack-clash-protection", "stack-check", "permissive", "dollars-in-identifiers",
		"lto", "fat-lto-objects", "use-linker-plugin", "random-seed", "pch-preprocess",
		"working-directory", "jump-tables", "merge-constants", "merge-all-constants",
		"zero-initialized-in-bss", "expensive-optimizations", "strength-reduce", "peel-loops",
		"unroll-all-loops", "crossjumping", "defer-pop", "tracer", "web", "rename-registers", "prefetch-loop-arrays",
		"toplevel-reorder", "unit-at-a-time", "record-gcc-switches", "message-length", "max-errors", "error-limit", "show-column",
		"tabstop", "track-macro-expansion", "extended-identifiers", "visibility-inlines-hidden", "asm", "gnu-unique", "openmp-simd",
		"zero-call-used-regs", "conserve-stack", "caller-saves", "guess-branch-probability", "predictive-commoning", "optimize-strlen":
		return true
	}
	for _, family := range []string{"stack-protector", "diagnostics-", "tree-", "ipa-", "inline", "align-", "gcse",
		"sched", "graphite", "devirtualize", "if-conversion", "reorder-", "loop-", "var-tracking", "debug-", "lto-", "vect-"} {
		if strings.HasPrefix(name, family) {
			return true
		}
	}
	return false
}
