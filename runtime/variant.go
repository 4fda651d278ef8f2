package runtime

import (
	"slices"
	"strings"
)

// A Variant is one way to compile the library, so that a program pays only for what it needs.
// All parts of one executable are of one variant. Programs see the same headers in each.
type Variant struct {
	Threaded        bool // it has threads, and locks its own state
	CheckedHeap     bool // free and realloc stop at a pointer that the program does not hold
	Movable         bool // it runs at any address, and relocates the executable
	GuardedBranches bool // it is compiled for a processor that checks indirect branches and returns
}

// A choice is a field of a Variant, under the name of the macro by which the sources know it.
type choice struct {
	macro  string
	isMade bool
}

func (v Variant) choices() []choice {
	return []choice{
		{"THREADED", v.Threaded},
		{"CHECKED_HEAP", v.CheckedHeap},
		{"MOVABLE", v.Movable},
		{"GUARDED_BRANCHES", v.GuardedBranches},
	}
}

// Macros returns the definitions, as for -D, that the sources must be compiled with.
func (v Variant) Macros() (macros []string) {
	for _, c := range v.choices() {
		value := "=0"
		if c.isMade {
			value = "=1"
		}
		macros = append(macros, c.macro+value)
	}
	return macros
}

// Name tells a part of this variant from all others, and suits a file.
func (v Variant) Name(part Part) string {
	name := string(part)
	for _, c := range v.choices() {
		if c.isMade {
			name += "+" + strings.ToLower(c.macro)
		}
	}
	return name
}

// IsOfThreads reports whether a name is of the kind that only a Threaded library defines.
func IsOfThreads(name string) bool {
	prefixes := []string{"pthread_", "__pthread_", "sem_", "thrd_", "mtx_", "cnd_", "tss_"}
	return name == "call_once" || slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(name, p) })
}
