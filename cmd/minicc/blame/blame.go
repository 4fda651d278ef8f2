// Package blame finds the pass after which a program first behaves wrongly.
//
// It knows minicc only as a command. It bisects the pass table: the IL after a pass is compiled
// at -O0 and run. Both `minicc compare` and the campaigns of random programs use it.
package blame

import (
	"slices"
	"sort"
	"strings"
)

// A Case is a program that minicc builds wrongly.
type Case struct {
	// Listing is what minicc --list-passes prints.
	Listing string
	Sources []string
	// EmitIL compiles the sources with more flags, which ask for IL, and returns the files that it has written.
	EmitIL func(flags ...string) (files []string, ok bool)
	// IsRight builds some files with one more flag, and reports whether the executable behaves as it should.
	IsRight func(flag string, files []string) bool
}

// LastPortablePass is the last row of the pass table whose output minicc can compile again.
const LastPortablePass = "optimised"

// WrongAtO0 is the verdict on a program that goes wrong without any optimisation.
const WrongAtO0 = "wrong at -O0, so in the front end, the back end or the runtime"

// FirstBadPass returns a verdict. It takes about eight builds.
func (c Case) FirstBadPass() string {
	passes, _ := Passes(c.Listing)
	passes = passes[:slices.Index(passes, LastPortablePass)+1]
	if !c.IsRight("-O0", c.Sources) {
		return WrongAtO0
	}
	first := sort.Search(len(passes), func(i int) bool {
		files, ok := c.EmitIL("--emit=il", "--after="+passes[i])
		return !ok || !c.IsRight("-O0", files)
	})
	if first == len(passes) {
		return "the optimised IL is right, so in the back end"
	}
	return "first wrong after pass " + passes[first]
}

// Cures returns what to add to a verdict about the flags that hide the fault, if any do. It takes a build for each optimisation.
func (c Case) Cures() string {
	_, switches := Passes(c.Listing)
	cures := slices.DeleteFunc(switches, func(flag string) bool { return !c.IsRight(flag, c.Sources) })
	if len(cures) == 0 {
		return ""
	}
	return "; right with " + strings.Join(cures, " or ")
}

// Passes reads what --list-passes prints: the rows of the pass table, and the flags that switch optimisations off.
func Passes(listing string) (passes, switches []string) {
	for line := range strings.Lines(listing) {
		for i, word := range strings.Fields(line) {
			if strings.HasPrefix(word, "-fno-") {
				switches = append(switches, word)
			} else if i == 0 {
				passes = append(passes, word)
			}
		}
	}
	return passes, switches
}
