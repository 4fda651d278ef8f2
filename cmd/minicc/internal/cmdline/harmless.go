package cmdline

import (
	"slices"
	"strings"
)

// isHarmless reports whether -fNAME and -fno-NAME only steer gcc's optimiser or its
// messages, or permit something.
func isHarmless(name string) bool {
	switch name {
	case "plt", "semantic-interposition", "function-sections", "data-sections", "ident", "verbose-asm",
		"unwind-tables", "asynchronous-unwind-tables", "dwarf2-cfi-asm",
		"unsafe-math-optimizations", "associative-math", "reciprocal-math",
		"signed-zeros", "excess-precision", "float-store", "cx-limited-range",
		"aggressive-loop-optimizations",
		"permissive", "dollars-in-identifiers",
		"fat-lto-objects", "linker-output", "use-linker-plugin", "random-seed", "pch-preprocess",
		"working-directory", "jump-tables", "merge-constants", "merge-all-constants",
		"zero-initialized-in-bss", "expensive-optimizations", "strength-reduce", "peel-loops",
		"unroll-all-loops", "crossjumping", "defer-pop", "tracer", "web", "rename-registers", "prefetch-loop-arrays",
		"keep-static-consts", "allow-store-data-races", "record-gcc-switches", "message-length", "max-errors", "error-limit", "show-column",
		"tabstop", "track-macro-expansion", "extended-identifiers", "visibility-inlines-hidden", "gnu-unique", "openmp-simd",
		"conserve-stack", "caller-saves", "guess-branch-probability", "predictive-commoning", "optimize-strlen",
		"allocation-dce", "auto-inc-dec", "bit-tests", "branch-count-reg", "branch-probabilities", "code-hoisting", "combine-stack-adjustments",
		"compare-elim", "cprop-registers", "cx-fortran-rules", "dce", "dse", "delete-dead-exceptions", "early-inlining", "indirect-inlining",
		"partial-inlining", "finite-loops", "forward-propagate", "fp-int-builtin-inexact", "function-cse", "hoist-adjacent-loads", "ivopts",
		"lifetime-dse", "limit-function-alignment", "live-range-shrinkage", "lra-remat", "peephole", "peephole2", "printf-return-value", "ree",
		"rerun-cse-after-loop", "section-anchors", "shrink-wrap-separate", "split-ivs-in-unroller", "split-loops", "split-paths", "split-wide-types",
		"stdarg-opt", "store-merging", "strict-enums", "thread-jumps", "unconstrained-commons", "unsafe-loop-optimizations", "vpt",
		"variable-expansion-in-unroller", "version-loops-for-strides", "reg-struct-return", "trampolines", "canonical-system-headers",
		"large-source-files", "merge-debug-strings", "profile-use", "profile-correction", "profile-partial-training", "simd-cost-model",
		"stack-reuse", "force-addr", "regmove", "rerun-loop-opt", "rtti", "threadsafe-statics", "sanitize-recover", "profile-update", "report-bug", "pch-deps":
		return true
	}
	families := []string{"diagnostics-", "tree-", "ipa-", "inline", "align-", "gcse",
		"sched", "graphite", "devirtualize", "if-conversion", "reorder-", "loop-", "var-tracking", "debug-", "lto-", "vect-",
		"analyzer", "cse-", "eliminate-", "ira-", "isolate-erroneous-", "modulo-sched", "move-loop-", "opt-info", "sel-sched", "selective-sched", "ssa-"}
	return slices.ContainsFunc(families, func(family string) bool { return strings.HasPrefix(name, family) })
}
