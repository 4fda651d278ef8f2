// Package program gives random programs a common form, so that many of them can be joined
// into one translation unit and share the cost of starting a compiler, a linker and an emulator.
//
// A program opens with the lines of a library that it uses, and then has a body of its own that
// defines int main(void). The few programs that cannot be joined say so in a [Plan].
package program

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// boundary stands between a program's library lines and its body.
const boundary = "/* The program's own part. */\n"

// Checksum is the part of a library with which programs show their results. mix adds a value to a
// checksum; report prints it and starts another.
const Checksum = `int printf(const char *, ...);
static unsigned long checksum;
__attribute__((__noinline__)) static void mix(unsigned long x) { checksum = (checksum + x + 1) * 0x9e3779b97f4a7c15; checksum ^= checksum >> 29; }
__attribute__((__noinline__)) static void report(const char *what) { printf("%s %lx\n", what, checksum); checksum = 0; }
`

// A Library is a list of definitions, each on one line and after those that it uses.
// A line may also include a header, and list the names that programs take from it:
//
//	#include <setjmp.h> // jmp_buf setjmp longjmp
type Library struct {
	lines []string
	// names holds what each line defines.
	names [][]string
}

var definedName = regexp.MustCompile(`^(?:__attribute__\S+ )?[^(;=]*?(\w+) ?[(;=]`)

// NewLibrary reads one definition from each line.
func NewLibrary(text string) *Library {
	l := &Library{}
	for line := range strings.Lines(text) {
		if _, names, ok := strings.Cut(line, "> // "); ok {
			l.lines, l.names = append(l.lines, line), append(l.names, strings.Fields(names))
		} else if match := definedName.FindStringSubmatch(line); match != nil {
			l.lines, l.names = append(l.lines, line), append(l.names, match[1:])
		}
	}
	return l
}

// Complete returns the program that has the given body.
func (l *Library) Complete(body string) string {
	used := map[string]bool{}
	addIdentifiers(used, body)
	parts := []string{body, boundary}
	for i, line := range slices.Backward(l.lines) {
		if slices.ContainsFunc(l.names[i], func(name string) bool { return used[name] }) {
			addIdentifiers(used, line)
			parts = append(parts, line)
		}
	}
	slices.Reverse(parts)
	return strings.Join(parts, "")
}

// Parts returns the lines that a program has from its library, and its body.
func Parts(text string) (library, body string) {
	library, body, _ = strings.Cut(text, boundary)
	return library, body
}

// Separator is the line that joined programs print after each one's output.
const Separator = "--\n"

// Join returns one program that runs all the given ones in order.
func Join(programs []string) string {
	return Table(programs) + `int printf(const char *, ...);
int main(void) {
	for (int i = 0; programs[i]; i++) {
		programs[i]();
		printf("--\n");
	}
}
`
}

// Table returns the programs renamed apart, and an array called programs of their main functions,
// which ends in a null pointer. The array is volatile, so each main is optimised on its own.
func Table(programs []string) string {
	var library, bodies, mains strings.Builder
	kept, written := map[string]bool{}, map[string]bool{}
	addIdentifiers(kept, keywords)
	for i, text := range programs {
		lines, body := Parts(text)
		for line := range strings.Lines(lines) {
			if !written[line] {
				written[line] = true
				library.WriteString(line)
				addIdentifiers(kept, strings.TrimPrefix(line, "#include"))
			}
		}
		prefix := fmt.Sprintf("p%d_", i)
		for piece, isIdentifier := range pieces(body) {
			if isIdentifier && !kept[piece] && !strings.HasPrefix(piece, "_") {
				bodies.WriteString(prefix)
			}
			bodies.WriteString(piece)
		}
		mains.WriteString(prefix + "main, ")
	}
	return fmt.Sprintf("%s%sstatic int (*volatile programs[])(void) = {%s0};\n", &library, &bodies, &mains)
}

const keywords = `auto break case char const continue default do double else enum extern float for goto
if inline int long register restrict return short signed sizeof static struct switch typedef union
unsigned void volatile while`
