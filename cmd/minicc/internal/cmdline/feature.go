package cmdline

import (
	"slices"
	"strings"

	"minicc/frontend/cpp"
	"minicc/frontend/tree"
)

// featureFlag reads a flag of the -f family, given without the "-f".
func (p *parser) featureFlag(flag string) {
	name, off := strings.CutPrefix(flag, "no-")
	name, value, _ := strings.Cut(name, "=")
	if p.dialectFlag(flag, name, value, !off) || p.floatFlag(flag, name, value, !off) || p.hardeningFlag(flag, name, value, !off) {
		return
	}
	switch on := !off; name {
	case "syntax-only":
		p.stopAt(Checked)
	case "whole-program":
		p.WholeProgram = on
	case "lto":
		p.ltoFlag(flag, value, on)
	case "common":
		p.Lower.Common = on
	case "exceptions":
		p.CPP.Exceptions, p.Lower.Exceptions = on, on
	case "PIC", "pic":
		p.CPP.PIC = on
	case "PIE", "pie":
		p.CPP.PIE = on
	case "keep-inline-functions":
		p.CPP.KeepInlineFunctions = on
	case "keep-static-functions":
		p.CPP.KeepStaticFunctions = on
	case "toplevel-reorder", "unit-at-a-time":
		p.CPP.KeepStaticObjects = off
	case "omit-frame-pointer":
		p.FramePointer, p.omitsFramePointer = off, !off
	case "visibility":
		p.checkValue(flag, value, "default", "hidden", "protected", "internal")
		p.Lower.Visibility = tree.VisibilityNamed(value)
	case "tls-model":
		p.checkValue(flag, value, "global-dynamic", "local-dynamic", "initial-exec", "local-exec")
		p.Lower.StaticTLS = strings.HasSuffix(value, "-exec")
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
	case "inline":
		p.CPP.NoInline = !on
	case "inline-functions":
		pass = "inline"
	case "optimize-sibling-calls":
		pass, p.DisabledPasses["tail-recursion"] = "sibling-calls", !on
	case "tree-loop-distribute-patterns":
		pass = "idioms"
	case "unswitch-loops":
		pass = "unswitch"
	case "unroll-loops":
		pass = "unroll"
	case "tree-vectorize", "tree-loop-vectorize", "vectorize":
		pass = "vectorise"
	}
	switch function, isBuiltin := strings.CutPrefix(name, "builtin-"); {
	case slices.Contains(p.passes(), pass):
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
	case "non-call-exceptions", "plan9-extensions", "openmp", "openacc",
		"sanitize", "profile-arcs", "profile-generate", "test-coverage", "instrument-functions", "split-stack",
		"pcc-struct-return", "leading-underscore":
		return true
	}
	return false
}
