package programs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"minicc/tests/toolchain"
)

// pagesSource uses each kind of segment and each way to get memory, and prints the size of a page.
const pagesSource = `#include <string.h>
#include <unistd.h>
static const char constant[70000] = {[69999] = 1};
static char data[70000] = {[69999] = 2}, zero[70000];
static _Thread_local char own[100] = {[99] = 3};
int main(void) {
	escaped = data, escaped = zero, escaped = own;
	CHECK(constant[69999 * one] + data[69999] + zero[69999] + own[99] == 6);
	for (long size = 100; size < 1 << 25; size = 3 * size + 1) {
		char *block = escaped = calloc(size, 1);
		CHECK(block && !block[0] && !block[size - 1]);
		memset(block, 7, size);
		escaped = block = realloc(block, 2 * size);
		CHECK(block && block[size - one] == 7);
		free(block);
	}
	printf("%ld\n", sysconf(_SC_PAGESIZE));
}
`

// Kernels for arm64 have pages of three sizes, and the emulator can pretend to each.
func TestPageSizes(t *testing.T) {
	arm64 := toolchain.Targets()[1]
	source := filepath.Join(t.TempDir(), "pages.c")
	if err := os.WriteFile(source, []byte(probePrelude+pagesSource), 0o644); err != nil {
		t.Fatal(err)
	}
	executable := build(t, arm64, "-O1", source)
	emulator := toolchain.Find(t, "qemu-aarch64", "qemu-user")
	for _, size := range []string{"4096", "16384", "65536"} {
		got := toolchain.Run(t, ".", emulator, "-p", size, executable)
		if strings.Contains(got, "deprecated") {
			t.Skipf("this emulator cannot change the size of a page: %s", got)
		}
		if got != size+"\n" {
			t.Errorf("with pages of %s bytes, the program printed %q", size, got)
		}
	}
}
