package library

import (
	"debug/elf"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/tests/toolchain"
)

// withFlags builds a program of testdata on the built-in library.
func withFlags(t testing.TB, target toolchain.Target, name string, flags ...string) (executable string) {
	t.Helper()
	executable = filepath.Join(t.TempDir(), filepath.Base(name))
	minicc.Compile(t, "testdata", append([]string{"--target=" + target.Name, name + ".c", "-o", executable}, flags...)...)
	return executable
}

// TestOptimiserRespectsThreads leaves the builtins on, so that all that is known of the library applies.
func TestOptimiserRespectsThreads(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		const name = "thread_optimised"
		want := output(t, target, withGlibc(t, target, name))
		for _, flag := range []string{"-lpthread", "--libc=system"} {
			if got := output(t, target, withFlags(t, target, name, "-pthread", "-O2", "-lm", flag)); got != want {
				t.Errorf("with %s: %s", flag, firstDifferences(got, want))
			}
		}
	})
}

func TestNoLocksWithoutThreads(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for name, hasThreads := range map[string]bool{"heap": false, "thread_cancel": true} {
			symbols, err := toolchain.OpenELF(t, withFlags(t, target, name, "-pthread")).File.Symbols()
			toolchain.Check(t, err)
			hasLocks := slices.ContainsFunc(symbols, func(s elf.Symbol) bool { return s.Name == "__locks" })
			if hasLocks != hasThreads {
				t.Errorf("that %s has the library's locks is %t", name, hasLocks)
			}
		}
	})
}

func TestCheckedFree(t *testing.T) {
	const faults = 42
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		for _, flags := range [][]string{{"-fstack-clash-protection"}, {"-D_FORTIFY_SOURCE=1", "-DWITH_THREADS"}} {
			if got := output(t, target, withFlags(t, target, "bad_free", flags...)); got != strings.Repeat(".", faults) {
				t.Errorf("with %s, these went unnoticed:\n%s", flags, got)
			}
		}
		for _, name := range []string{"heap", "thread_stress"} { // which must raise no alarm
			got := output(t, target, withMinicc(t, target, name, "-D_FORTIFY_SOURCE=2"), *seed, *factor)
			if want := output(t, target, withGlibc(t, target, name), *seed, *factor); got != want {
				t.Errorf("%s: %s", name, firstDifferences(got, want))
			}
		}
	})
}
