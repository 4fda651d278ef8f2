package library

import (
	"os"
	"strings"
	"testing"

	"minicc/tests/toolchain"
)

// onHost returns the target that needs no emulator. An emulator ignores advice
// about memory, and its own memory counts as the program's.
func onHost(t testing.TB) toolchain.Target {
	for _, target := range toolchain.Targets() {
		if target.IsNative() {
			return target
		}
	}
	t.Skip("the host is neither of the targets")
	panic("unreachable")
}

func TestUntouchedMemoryIsNotResident(t *testing.T) {
	const cases = 8
	target := onHost(t)
	if got := output(t, target, withMinicc(t, target, "residency")); strings.Count(got, "(status 0)") != cases {
		t.Errorf("too much is resident:\n%s", got)
	}
}

func TestDenseMemoryGetsHugePages(t *testing.T) {
	for _, needed := range []string{"/sys/kernel/mm/transparent_hugepage", "/proc/self/pagemap"} {
		if _, err := os.Stat(needed); err != nil {
			t.Skip(err)
		}
	}
	const want = `small_blocks: nh hg (status 0)
medium_blocks: nh hg (status 0)
large_blocks: hg nh (status 0)
filled_by_library: nh hg hg (status 0)
doubled: hg (status 0)
not_the_heaps: none (status 0)
static_array: none nh (status 0)
`
	target := onHost(t)
	if got := output(t, target, withMinicc(t, target, "huge_pages")); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
