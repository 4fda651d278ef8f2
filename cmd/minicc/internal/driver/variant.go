package driver

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"minicc/backend/link"
	"minicc/backend/obj"
	"minicc/mid/il"
	"minicc/runtime"
)

// chooseVariant returns the variant of the runtime that the flags, the objects and the sources call for.
func (j *job) chooseVariant(inputs []link.Input, parts []program) (variant runtime.Variant) {
	if variant.Movable = j.linking.Movable; j.linking.ownLibrary {
		return variant
	}
	variant.GuardedBranches = j.Hardening.Features != 0 || allHaveFeatures(inputs)
	variant.CheckedHeap = j.ChecksHeap || variant.GuardedBranches
	for name := range neededNames(inputs, parts, func(name string) bool { return runtime.IsOfThreads(name) || isOfHardening(name) }) {
		variant.Threaded = variant.Threaded || runtime.IsOfThreads(name)
		variant.CheckedHeap = variant.CheckedHeap || isOfHardening(name)
	}
	return variant
}

// allHaveFeatures reports whether there are objects, and the runtime alone would cost the executable their note.
func allHaveFeatures(inputs []link.Input) bool {
	return slices.ContainsFunc(inputs, func(in link.Input) bool { return in.Object != nil }) &&
		!slices.ContainsFunc(inputs, func(in link.Input) bool { return in.Object != nil && in.Object.Features == 0 })
}

// isOfHardening reports whether only hardened code uses a name. By this an object asks for
// the checked heap even if the link has no such flag.
func isOfHardening(name string) bool {
	return name == "__stack_chk_fail" || strings.HasPrefix(name, "__") && strings.HasSuffix(name, "_chk")
}

// noteSkippedCleanups speaks up if a thread may end early in a program whose -fexceptions promises that cleanups then run.
func (j *job) noteSkippedCleanups(inputs []link.Input, parts []program) {
	needsAny := func(names ...string) bool {
		return len(neededNames(inputs, parts, func(name string) bool { return slices.Contains(names, name) })) > 0
	}
	if j.variant.Threaded && needsAny("_Unwind_GetLanguageSpecificData", "__gcc_personality_v0") && needsAny("pthread_exit", "pthread_cancel", "thrd_exit") {
		fmt.Fprintf(j.stderr, "minicc: note: despite -fexceptions, a thread that ends early skips the attribute 'cleanup', for the built-in runtime does not unwind; %s\n", systemHint)
	}
}

// neededNames returns the names of a kind that the program needs but does not define.
func neededNames(inputs []link.Input, parts []program, isOfKind func(name string) bool) map[string]bool {
	needed, defined := map[string]bool{}, map[string]bool{}
	note := func(name string, isDefined, isWeak bool) {
		if isOfKind(name) {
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
