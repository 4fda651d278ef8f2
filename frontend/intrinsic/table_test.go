package intrinsic

import (
	"strings"
	"testing"
)

// Package tests/intrinsics has what the functions do.

func TestNamesAreDistinct(t *testing.T) {
	entries, _ := files.ReadDir("tables")
	seen := map[string]bool{}
	for _, entry := range entries {
		name, _, _ := strings.Cut(entry.Name(), "_")
		if seen[name] {
			continue
		}
		seen[name] = true
		table := Open(name)
		for _, f := range table.Functions {
			if table.Lookup(f.Name) != f {
				t.Errorf("%s has two rows for %s", name, f.Name)
			}
		}
	}
}

func TestCalleesComeFirstAndOnce(t *testing.T) {
	table := Open("x86")
	text := table.Define(nil, table.Lookup("_mm_cmpngt_ps"), false)
	text = table.Define(text, table.Lookup("_mm_cmpnlt_ps"), false)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	if len(lines) != 2 || !strings.Contains(lines[0], " _mm_cmpnlt_ps(__m128 a, __m128 b) {") {
		t.Errorf("got\n%s", text)
	}
}
