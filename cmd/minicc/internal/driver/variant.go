package driver

import (
	"maps"
	"strings"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/mid/il"
	"minicc/runtime"
)

// chooseVariant returns the variant of the runtime that the flags, the objects and the sources call for.
func (j *job) chooseVariant(inputs []link.Input, parts []program) (variant runtime.Variant) {
	if j.bringsOwnLibrary() {
		return variant
	}
	variant.CheckedHeap = j.ChecksHeap
	for name := range tellingNames(inputs, parts) {
		variant.Threaded = variant.Threaded || runtime.IsOfThreads(name)
		variant.CheckedHeap = variant.CheckedHeap || isOfHardening(name)
	}
	return variant
}

// isOfHardening reports whether only hardened code uses a name. By this an object asks for
// the checked heap even if the link has no such flag.
func isOfHardening(name string) bool {
	return name == "__stack_chk_fail" || strings.HasPrefix(name, "__") && strings.HasSuffix(name, "_chk")
}

// tellingNames returns the names that bear on the variant, and that the program needs but does not define.
func tellingNames(inputs []link.Input, parts []program) map[string]bool {
	needed, defined := map[string]bool{}, map[string]bool{}
	note := func(name string, isDefined, isWeak bool) {
		if runtime.IsOfThreads(name) || isOfHardening(name) {
			defined[name] = defined[name] || isDefined
			needed[name] = needed[name] || !isWeak
		}
	}
	for s := range sharedSymbols(inputs) {
		note(s.Name, s.Atom != obj.Undefined, s.Binding == obj.Weak)
	}
	for _, part := range parts {
		for _, sym := range part.module.Symbols {
			if sym.Linkage != il.Local {
				note(sym.Name, sym.IsDefined(), sym.Linkage == il.Weak)
			}
		}
	}
	maps.DeleteFunc(needed, func(name string, isNeeded bool) bool { return !isNeeded || defined[name] })
	return needed
}
