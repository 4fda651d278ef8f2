package programs

import (
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"minicc/tests/toolchain"
)

// A probe is a generated program that checks itself, on both sides of some limit of an encoding.
type probe struct {
	name   string
	source string
	// span is the least size in bytes that the function "wide" must have for the probe to reach its limit.
	span uint64
	only string // the target that has the limit, if the probe is too costly for both
}

const probePrelude = `#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#define CHECK(c) ((c) ? (void)0 : (printf("line %d: %s\n", __LINE__, #c), exit(1)))
#define NOINLINE __attribute__((noinline))
static volatile long one = 1;
static void *volatile escaped;
`

func TestLimits(t *testing.T) {
	for _, p := range []probe{
		{name: "frames", source: frames()},
		{name: "offsets", source: offsets()},
		{name: "branches over 32 KB", source: farBranches(2500, 1), span: 32 << 10},
		{name: "branches over 1 MB", source: farBranches(800, 100), span: 1 << 20, only: "arm64"},
		{name: "switch table", source: switchTable(5000), span: 32 << 10},
		{name: "stack arguments", source: stackArguments(600)},
		{name: "static data", source: staticData},
	} {
		t.Run(p.name, p.test)
	}
}

func (p probe) test(t *testing.T) {
	t.Parallel()
	forEachBuild(t, func(t *testing.T, target toolchain.Target, level string) {
		if p.only != "" && (p.only != target.Name || level == "-O0") {
			return
		}
		source := filepath.Join(t.TempDir(), "probe.c")
		if err := os.WriteFile(source, []byte(probePrelude+p.source), 0o644); err != nil {
			t.Fatal(err)
		}
		executable := build(t, target, level, source)
		if p.span > 0 {
			if size := sizeOf(t, executable, "wide"); size <= p.span {
				t.Errorf("the function has only %d bytes, so the probe tests nothing", size)
			}
		}
		// The largest frames need more than the usual 8 MB of stack.
		command := append([]string{"sh", "-c", `ulimit -s 65536 && exec "$@"`, "sh"}, target.Command(t, executable)...)
		toolchain.Run(t, ".", command...)
	})
}

func sizeOf(t *testing.T, executable, name string) uint64 {
	file, err := elf.Open(executable)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	symbols, err := file.Symbols()
	i := slices.IndexFunc(symbols, func(s elf.Symbol) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("no symbol %s: %v", name, err)
	}
	return symbols[i].Size
}

// each formats a piece of text for the numbers below n, which it may mention as often as it likes.
func each(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(format, "#", fmt.Sprint(i)))
	}
	return b.String()
}

// frames makes functions with an array of fixed or variable size, stack
// arguments beyond it, and more values live across a call than there are registers.
func frames() string {
	const live = 34
	var functions, calls strings.Builder
	for i, size := range []string{
		"96", "240", "496", "3700", "4080", "4112", "32400", "32800", "65600", "(1 << 24) - 4096", "(1 << 24) + 16",
		"one * 4097", "one * (1 << 24) + 1",
	} {
		fmt.Fprintf(&functions, `NOINLINE long frame%d(long a, long b, long c, long d, long e, long f, long g, long h, long i, char j) {
	char array[%s];
	%s
	array[0] = a, array[sizeof array / 2] = j, array[sizeof array - 1] = i;
	scribble(array);
	CHECK(array[0] == 1 && array[sizeof array / 2] == 10 && array[sizeof array - 1] == 9);
	return a + b + c + d + e + f + g + h + i + j%s;
}
`, i, size, each(live, "long v# = one * #; "), each(live, " + (v# ^ #)"))
		fmt.Fprintf(&calls, "CHECK(frame%d(one, one + 1, 3, 4, 5, 6, 7, 8, one * 9, one * 10) == 55);\n", i)
	}
	return `NOINLINE void scribble(void *p) { volatile char junk[512]; escaped = p; for (int i = 0; i < 512; i++) junk[i] = -1; }
` + functions.String() + "int main(void) {\n" + calls.String() + "}\n"
}

// offsets stores and loads each type at constant distances from a pointer.
func offsets() string {
	var b strings.Builder
	b.WriteString(`static char memory[2 * (1 << 24) + 128];
#define AT(T, n) { \
	typedef T __attribute__((aligned(1), may_alias)) U; \
	*(volatile U *)(p + (n)) = 101; \
	CHECK(*(volatile U *)(p + one * (n)) == 101); \
	*(volatile U *)(p + one * (n)) = 77; \
	CHECK(*(volatile U *)(p + (n)) == 77); }
`)
	types := []string{"signed char", "short", "int", "long", "float", "double", "long double"}
	for i, t := range types {
		fmt.Fprintf(&b, "NOINLINE void at%d(char *p) {\n", i)
		for _, n := range []string{
			"-(1 << 24) - 1", "-4096", "-257", "-256", "-129", "-128", "127", "128", "255", "257",
			"4095 * sizeof(U)", "4095 * sizeof(U) + 1", "4096 * sizeof(U)", "(1 << 24) - 1", "1 << 24",
		} {
			fmt.Fprintf(&b, "AT(%s, %s)\n", t, n)
		}
		b.WriteString("}\n")
	}
	return b.String() + "int main(void) { escaped = memory + (1 << 24) + 64;" + each(len(types), " at#(escaped);") + " }\n"
}

// farBranches makes a run of steps. Each may branch to the end and to the
// start, so the branches have all lengths up to that of the function.
func farBranches(steps, padding int) string {
	return fmt.Sprintf(`#define PAD %s
static volatile long sink, count;
NOINLINE void wide(const volatile unsigned char *orders, int rounds) {
start:
	if (rounds-- == 0) return;
%s
end:
	count += 1000000;
}
int main(void) {
	static unsigned char orders[%d];
	for (int i = 0; i < sizeof orders; i++) {
		orders[i] = 2, count = 0;
		wide(orders, 3);
		CHECK(count == (i %% 2 ? 3 * (i + 1) : 1000000 + i + 1));
		orders[i] = 0;
	}
}
`, each(padding, "sink = 0x123456789abc1357 + #; "), branchSteps(steps), steps)
}

func branchSteps(steps int) string {
	var b strings.Builder
	for i := range steps {
		fmt.Fprintf(&b, "\tPAD count++; if (orders[%d] & 2) goto %s;\n", i, [...]string{"end", "start"}[i%2])
	}
	return b.String()
}

func switchTable(cases int) string {
	return fmt.Sprintf(`static volatile long sink;
NOINLINE void wide(int x) { switch (x) {
%s	default: sink = -1; } }
int main(void) { for (int i = -2; i < %d + 2; i++) { wide(one * i); CHECK(sink == (i < 0 || i >= %[2]d ? -1 : 7 * i + 1)); } }
`, each(cases, "\tcase #: sink = 7 * # + one; break;\n"), cases)
}

// stackArguments passes n pairs of arguments, named and variadic, and a struct of 40 KB before more.
func stackArguments(n int) string {
	arguments := each(n, ", (int)one * #, one * #.5")
	return fmt.Sprintf(`struct big { long words[5000]; };
NOINLINE void named(int first%s) { %s }
NOINLINE void variadic(int n, ...) {
	va_list list;
	va_start(list, n);
	for (int i = 0; i < n; i++) { CHECK(va_arg(list, int) == i); CHECK(va_arg(list, double) == i + 0.5); }
	CHECK(va_arg(list, struct big).words[4999] == 5);
	CHECK(va_arg(list, long double) == 2.5L);
	va_end(list);
}
int main(void) {
	static struct big big = {.words[4999] = 5};
	named(0%s);
	variadic(%d%[3]s, big, 2.5L);
}
`, each(n, ", int i#, double d#"), each(n, "CHECK(i# + d# == # + #.5);\n"), arguments, n)
}

const staticData = `static char before[1 << 30], initialised[3 << 20] = {1, [(3 << 20) - 1] = 2};
long after[1 << 26];
static char *const last = &before[(1 << 30) - 1];
int main(void) {
	escaped = before, escaped = after;
	before[(1 << 30) - 1] = 3 * one, after[(1 << 26) - 1] = 4 * one, after[0] = 5 * one;
	CHECK(last[one - 1] == 3 && after[(one << 26) - 1] == 4 && after[one - 1] == 5 && before[one << 29] == 0);
	CHECK(initialised[one - 1] == 1 && initialised[one * (3 << 20) - 1] == 2);
}
`
