package libc

import (
	"strings"
	"testing"
)

func TestEachNameHasOneRow(t *testing.T) {
	seen := map[string]bool{}
	for _, r := range table {
		for name := range strings.FieldsSeq(r.names) {
			if got := Lookup(name); seen[name] || got != (Function{r.typ, 0, r.effect, r.role}) {
				t.Errorf("%s has two rows", name)
			}
			seen[name] = true
		}
		if r.typ == "" && (r.effect != Anything || r.role&Builtin != 0) {
			t.Errorf("%s: nothing can be assumed of a function without a type", r.names)
		}
	}
}

func TestSuffixes(t *testing.T) {
	for name, want := range map[string]Function{
		"erf":     {"FF", 0, Rounds, Builtin},
		"erff":    {"FF", 'f', Rounds, Builtin},
		"ceill":   {"FF", 'l', Rounds, Builtin},
		"printfl": {},
	} {
		if got := Lookup(name); got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
